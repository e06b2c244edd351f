"""Midpoint ellipses and circles, and the exact fill of any ellipse.

Offsets from the centre are doubled, so that they are whole for even sizes too: in a box that spans A by B, a
pixel's (X, Y) has the parity of (A, B). Where the outline is flatter than 45°, the midpoint test leaves column
X with the least Y for which (X, Y + 1) is not inside, that is Y >= B·sqrt(A² - X²)/A - 1. Where it is steeper,
rows and columns change places. Only the step or two between these regions has to be walked.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from raster.arrays import CHUNK, Array, Floats, Ints, chunks, owners, ranges
from raster.geometry.figures import Conics
from raster.scan.coverage import Dots, Runs, Window, runs_between


class _Stretches(NamedTuple):
    """(N, 3) parts of a quadrant: along X, along Y, and the tip of a flat ellipse. Along each, U is walked."""

    first: Floats
    last: Floats
    least: Floats
    """The other offset is at least this..."""
    lead: Floats
    """...and at most `lead - U`, as it can gain only a pixel a step."""


_ALONG_Y = np.array([False, True, False])


def ellipse_dots(boxes: Ints, window: Window) -> Iterator[Dots]:
    """The outlines in (N, 4) boxes: left, top, right and bottom pixel."""
    a, b = (boxes[:, 2] - boxes[:, 0]).astype(float), (boxes[:, 3] - boxes[:, 1]).astype(float)
    x, y = _end_of_flat_region(a, b)
    tip = np.where(y < b % 2, x, _steep_offset(a, b, b % 2, x, x + y) + 2)
    stretches = _Stretches(
        first=np.stack([a % 2, b % 2, tip], axis=1),
        last=np.stack([x - 2, y, a], axis=1),
        least=np.stack([y, x, b % 2], axis=1),
        lead=np.stack([b + a + 2, x + y, b + a + 2], axis=1),
    )
    return _mirrored(boxes, stretches, window, circles=False)


def circle_dots(boxes: Ints, window: Window) -> Iterator[Dots]:
    """Circles about whole pixels. The midpoint test and Bresenham's differ by 1/4, so on integers they agree."""
    d = (boxes[:, 2] - boxes[:, 0]).astype(float)
    last = 2 * np.floor(d / np.sqrt(8)) + 2
    last -= 2 * (_nearest(d, d, np.minimum(last, d), False) < last)
    zero = np.zeros_like(d)
    free = np.stack([2 * d + 2] * 3, axis=1)
    stretches = _Stretches(0 * free, np.stack([last, last, zero - 2], axis=1), 0 * free, free)
    return _mirrored(boxes, stretches, window, circles=True)


def _nearest(a: Array, b: Array, x: Array, tie_outwards: bool | Array) -> Floats:
    """The Y, of B's parity, that is nearest to the outline in column X."""
    inset = (b - b * np.sqrt((a - x) * (a + x)) / np.maximum(a, 1)) / 2
    nearest: Floats = b - 2 * np.where(tie_outwards, np.ceil(inset - 0.5), np.floor(inset + 0.5))
    return nearest


def _steep_offset(a: Floats, b: Floats, y: Floats, least: Floats, lead: Floats) -> Floats:
    return np.maximum(np.minimum(_nearest(b, a, y, True), lead - y), least)


def _end_of_flat_region(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """The first pixel at which B²X >= A²Y, reached from the last column before the 45° point."""
    x = np.maximum(a % 2 + 2 * np.floor((a * a / np.maximum(np.hypot(a, b), 1) - a % 2) / 2) - 2, a % 2)
    y = np.where(x > a % 2, np.maximum(_nearest(a, b, x, False), b % 2), b)
    while (walking := (b * b * x < a * a * y) & (x < a) & (y > b % 2)).any():
        x = x + 2 * walking
        y = y - 2 * (walking & (_nearest(a, b, np.minimum(x, a), False) < y))
    return x, y


def _mirrored(boxes: Ints, stretches: _Stretches, window: Window, circles: bool) -> Iterator[Dots]:
    left, top, right, bottom = (boxes[:, side, None].astype(float) for side in range(4))
    u_span, v_span = (
        np.where(_ALONG_Y, bottom - top, right - left),
        np.where(_ALONG_Y, right - left, bottom - top),
    )
    # Of each stretch, walk only the offsets at which one mirror image or the other is in the window.
    low = np.where(_ALONG_Y, 2 * window.top - top - bottom, 2 * window.left - left - right)
    high = np.where(_ALONG_Y, 2 * window.bottom - top - bottom, 2 * window.right - left - right) - 2
    first = np.maximum(stretches.first, np.maximum(low, -high))
    counts = np.maximum((np.minimum(stretches.last, np.maximum(high, -low)) - first) / 2 + 1, 0).astype(
        np.int64
    )
    for part in chunks(counts.sum(axis=1), CHUNK // 4):
        stretch = owners(counts[part].ravel())
        shape, along_y = stretch // 3 + part.start, stretch % 3 == 1
        u = first[part].ravel()[stretch] + 2 * ranges(0, counts[part].ravel())
        v = _nearest(u_span[part].ravel()[stretch], v_span[part].ravel()[stretch], u, along_y & (not circles))
        v = np.maximum(
            np.minimum(v, stretches.lead[part].ravel()[stretch] - u), stretches.least[part].ravel()[stretch]
        )
        v = np.where(stretch % 3 == 2, v_span[part].ravel()[stretch] % 2, v)
        dx, dy = np.where(along_y, v, u), np.where(along_y, u, v)
        x = ((left + right)[shape] + dx[:, None] * (-1, 1, -1, 1)) / 2
        y = ((top + bottom)[shape] + dy[:, None] * (-1, -1, 1, 1)) / 2
        seen = window.holds(x, y)
        yield Dots(shape, seen.sum(axis=1), window.number(x[seen], y[seen]))


def ellipse_runs(conics: Conics, window: Window) -> Iterator[Runs]:
    """The pixels whose centres are strictly inside, so that a filled ellipse equals its mirror images."""
    center, half_height = conics.center, conics.reach.imag
    first = np.maximum(np.floor(center.imag - half_height + 1e-9) + 1, window.top)
    stop = np.minimum(np.ceil(center.imag + half_height - 1e-9), window.bottom)
    rows = np.maximum(stop - first, 0).astype(np.int64)
    squared = np.maximum(half_height * half_height, 1e-30)
    drift, girth = conics.lean / squared, np.abs((conics.u.conj() * conics.v).imag) / squared
    for part in chunks(rows):
        shape = owners(rows[part]) + part.start
        y = ranges(first[part].astype(np.int64), rows[part])
        dy, height = y - center.imag[shape], half_height[shape]
        middle = center.real[shape] + dy * drift[shape]
        half = girth[shape] * np.sqrt(np.maximum((height - dy) * (height + dy), 0)) - 1e-9
        yield runs_between(shape, y, np.floor(middle - half) + 1, np.ceil(middle + half), window)
