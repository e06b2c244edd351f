"""Goes from one differing pixel to the next, the gravest kind first."""

import numpy as np

from raster.support.arrays import Ints
from viewer.compare.verdict import COLOR_ROUNDING, Reason, Verdict

Pixel = tuple[int, int]

_MOST_CLUSTERS = 40
_MOST_EXTENT = 400  # points on the screen, adding up the clusters' widths and heights


def pixels_with(verdict: Verdict, reasons: list[Reason]) -> Ints:
    """The pixels with one of these reasons, numbered row by row."""
    chosen = np.array([False, *(reason in reasons for reason in verdict.reasons)])
    return np.flatnonzero(chosen.take(verdict.codes))


def nearest(numbers: Ints, width: int, pixel: Pixel, reach: float) -> Pixel | None:
    """Of these numbered pixels, the nearest within reach."""
    first, stop = numbers.searchsorted([(pixel[1] - reach) * width, (pixel[1] + reach + 1) * width])
    y, x = np.divmod(numbers[first:stop], width)
    distances = np.hypot(x - pixel[0], y - pixel[1])
    if not (distances <= reach).any():
        return None
    return int(x[distances.argmin()]), int(y[distances.argmin()])


def clusters(numbers: Ints, width: int, side: float) -> Ints:
    """(K, 4) the left, top, right and bottom pixel of those that share a square of a grid of this side."""
    y, x = np.divmod(numbers, width)
    squares = (y // side * (width // side + 1) + x // side).astype(np.int64)
    order = squares.argsort()
    firsts = np.flatnonzero(np.diff(squares[order], prepend=-1))
    return np.stack([pick.reduceat(v[order], firsts) for pick in (np.minimum, np.maximum) for v in (x, y)], 1)


def are_few(boxes: Ints, zoom: float) -> bool:
    """Whether circles would point these clusters out. Round whole shapes, they hide the picture."""
    return len(boxes) <= _MOST_CLUSTERS and int((boxes[:, 2:] - boxes[:, :2]).sum()) * zoom <= _MOST_EXTENT


def gravest(verdict: Verdict) -> list[Reason]:
    """The wrong reasons that came up, or else the permitted ones; colour rounding only if it is alone."""
    found = [reason for reason, count in verdict.counts.items() if count]
    wrong = [reason for reason in found if not reason.permitted]
    return wrong or [reason for reason in found if reason is not COLOR_ROUNDING] or found


def next_difference(
    verdict: Verdict, start: Pixel | None, step: int = 1, only: Reason | None = None
) -> tuple[Pixel, int, int] | None:
    """The one after or before `start` in reading order, its place counted from 1, and their number."""
    numbers, width = pixels_with(verdict, [only] if only else gravest(verdict)), verdict.codes.shape[1]
    if not len(numbers):
        return None
    here = -1 if start is None else start[1] * width + start[0]
    found = numbers.searchsorted(here, "right") if step > 0 else numbers.searchsorted(here) - 1
    place = int(found) % len(numbers)
    y, x = divmod(int(numbers[place]), width)
    return (x, y), place + 1, len(numbers)
