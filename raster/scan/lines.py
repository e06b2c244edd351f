"""Thin lines by the naive, DDA, Bresenham and midpoint algorithms.

All four walk the major axis u from its smaller end. After i of n steps, with a rise of d on the minor axis,

    v = v0 + floor((2·i·d + n - down) / (2·n))

which is the nearest pixel. They differ in `down`, which is 1 where an exact tie goes to the smaller v, and in
that the naive one walks along x however steep the line is.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from raster.arrays import Flags, Floats, Ints, chunks, ranges, starts_of
from raster.geometry.paths import Paths, Points
from raster.scan.coverage import Dots, Trail, Window


class _Walks(NamedTuple):
    """The visible part of each line: pixel j is at u + j, v + floor(fraction + j·slope)."""

    steep: Flags
    u: Ints
    v: Ints
    fraction: Floats
    slope: Floats
    counts: Ints

    def steps(self, part: slice) -> tuple[Ints, Ints]:
        """For each pixel of these lines, how far it is from its line's first on the major and minor axis."""
        counts = self.counts[part]
        along = ranges(0, counts)
        across = self.slope[part].repeat(counts)
        across *= along
        across += self.fraction[part].repeat(counts)
        return along, np.floor(across, out=across).astype(np.int64)


def line_dots(paths: Paths, algorithm: str, window: Window) -> Iterator[Dots]:
    first, second, counts = paths.segments()
    owner = paths.owner.repeat(counts)
    walks = _walks(*_pixels(paths.points[first]), *_pixels(paths.points[second]), algorithm, window)
    major, minor = np.where(walks.steep, window.width, 1), np.where(walks.steep, 1, window.width)
    origin = walks.u * major + walks.v * minor - (window.top * window.width + window.left)
    for part in chunks(walks.counts):
        counts = walks.counts[part]
        along, across = walks.steps(part)
        along *= major[part].repeat(counts)
        across *= minor[part].repeat(counts)
        along += across
        along += origin[part].repeat(counts)
        yield Dots(owner[part], counts, along)


def line_trails(paths: Paths, algorithm: str, window: Window) -> Iterator[Trail]:
    first, second, counts = paths.segments()
    owner = paths.owner.repeat(counts)
    (x0, y0), (x1, y1) = _pixels(paths.points[first]), _pixels(paths.points[second])
    walks = _walks(x0, y0, x1, y1, algorithm, window)
    before = starts_of(np.abs(np.where(walks.steep, y1 - y0, x1 - x0)))
    before -= before[starts_of(counts)].repeat(counts)
    u_start = np.where(walks.steep, y0, x0)
    for part in chunks(walks.counts):
        counts = walks.counts[part]
        along, across = walks.steps(part)
        u, v = along + walks.u[part].repeat(counts), across + walks.v[part].repeat(counts)
        steep = walks.steep[part].repeat(counts)
        distance = np.abs(u - u_start[part].repeat(counts)) + before[part].repeat(counts)
        yield Trail(owner[part].repeat(counts), np.where(steep, v, u), np.where(steep, u, v), steep, distance)


def one_line(x0: int, y0: int, x1: int, y1: int, algorithm: str, stride: int) -> Ints:
    """The pixel numbers of a line that needs no clipping, in the fewest NumPy calls."""
    steep = _is_steep(x1 - x0, y1 - y0, algorithm)
    u0, v0, u1, v1, major, minor = (y0, x0, y1, x1, stride, 1) if steep else (x0, y0, x1, y1, 1, stride)
    if u1 < u0:
        u0, v0, u1, v1 = u1, v1, u0, v0
    step, n = np.arange(u1 - u0 + 1), max(u1 - u0, 1)
    across = (step * (2 * (v1 - v0)) + (n - _tie_goes_down(v1 - v0, algorithm))) // (2 * n)
    numbers: Ints = across * minor + step * major + (u0 * major + v0 * minor)
    return numbers


def _pixels(points: Points) -> tuple[Ints, Ints]:
    return np.floor(points.real + 0.5).astype(np.int64), np.floor(points.imag + 0.5).astype(np.int64)


def _is_steep(dx: Any, dy: Any, algorithm: str) -> Any:
    return dx == 0 if algorithm == "naive" else abs(dy) > abs(dx)


def _tie_goes_down(rise: Any, algorithm: str) -> Any:
    if algorithm == "bresenham":  # steps towards the far end
        return rise < 0
    return rise > 0 if algorithm == "midpoint" else 0


def _walks(x0: Ints, y0: Ints, x1: Ints, y1: Ints, algorithm: str, window: Window) -> _Walks:
    steep = _is_steep(x1 - x0, y1 - y0, algorithm)
    u0, v0, u1, v1 = (
        np.where(steep, y0, x0),
        np.where(steep, x0, y0),
        np.where(steep, y1, x1),
        np.where(steep, x1, y1),
    )
    backwards = u1 < u0
    u, v, rise = np.minimum(u0, u1), np.where(backwards, v1, v0), np.where(backwards, v0 - v1, v1 - v0)
    counts = np.abs(u1 - u0) + 1
    n = np.maximum(counts - 1, 1)
    remainder = n - _tie_goes_down(rise, algorithm)
    cut = np.flatnonzero(~(window.holds(x0, y0) & window.holds(x1, y1)))
    if len(cut):
        skipped, counts[cut] = _visible_steps(
            steep[cut], u[cut], v[cut], rise[cut], remainder[cut], counts[cut], window
        )
        risen, remainder[cut] = np.divmod(2 * skipped * rise[cut] + remainder[cut], 2 * n[cut])
        u[cut] += skipped
        v[cut] += risen
    # Half a unit more keeps float64 clear of the exact ties, which the remainder has settled already.
    return _Walks(steep, u, v, (remainder + 0.5) / (2 * n), rise / n, counts)


def _visible_steps(
    steep: Flags, u: Ints, v: Ints, rise: Ints, remainder: Ints, counts: Ints, window: Window
) -> tuple[Ints, Ints]:
    """The first step in the window and the number in it, by solving the closed form for i."""
    n = np.maximum(counts - 1, 1)
    low = 2 * n * (np.where(steep, window.left, window.top) - v) - remainder
    high = 2 * n * (np.where(steep, window.right, window.bottom) - v) - remainder - 1
    low, high = np.where(rise < 0, -high, low), np.where(rise < 0, -low, high)  # low <= 2·i·|rise| <= high
    pace = np.maximum(2 * np.abs(rise), 1)
    first = np.maximum(-(-low // pace), np.maximum(np.where(steep, window.top, window.left) - u, 0))
    last = np.minimum(counts - 1, np.where(steep, window.bottom, window.right) - 1 - u)
    last = np.where(rise == 0, np.where((low <= 0) & (high >= 0), last, -1), np.minimum(last, high // pace))
    return np.where(first <= last, first, 0), np.maximum(last - first + 1, 0)
