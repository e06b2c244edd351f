"""Which pixels a triangle covers, as a span in each of its rows, and its depth along them.

A triangle has the rows from its top up to but not including its bottom, and in each the columns from its
left edge up to but not including its right. That is the top-left rule; `textbook.py` has it as a plain loop.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from raster.arrays import Array, Floats, Ints, chunks, owners, starts_of
from raster.render3d.arguments import Size
from raster.render3d.blocks import BLOCK, gather
from raster.render3d.screen import SUBPIXELS, Screen

_GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass(frozen=True, eq=False)
class Spans:
    """Each array is (S,). A span may have no pixels."""

    triangles: Ints
    """The place of each span's triangle among those given."""
    rows: Ints
    lefts: Ints
    lengths: Ints
    depths: Floats
    """Window depth at the leftmost pixel."""
    slopes: Floats
    """What the depth gains with each pixel to the right."""


def spans_of(screen: Screen, corners: Ints, size: Size) -> Iterator[Spans]:
    """The spans of triangles (3, n) of the screen's vertices, a cache-sized batch at a time."""
    corners = _top_to_bottom(screen, corners)
    x, y, z = (gather(values, corners) for values in (screen.x, screen.y, screen.z))
    top, middle, bottom = np.ceil(y * (1 / SUBPIXELS)).clip(0, size[1]).astype(np.int32)
    x, y, z = (values.astype(np.float64) for values in (x, y, z))
    crossings, steps = _edge_lines(x, y)
    depth_at_origin, depth_per_x, depth_per_y = _depth_plane(x, y, z)
    heights = bottom - top
    count = len(heights)
    # In a scrambled order, a stack of large triangles listed from back to front is mostly found hidden.
    for batch in sorted(chunks(heights, BLOCK // 2), key=lambda batch: batch.start * _GOLDEN_RATIO % 1):
        local = owners(heights[batch])
        rows = (top[batch] - starts_of(heights[batch])).take(local) + np.arange(len(local))
        triangles = local + batch.start
        row = rows.astype(np.float64)
        short = triangles + count * (rows >= middle.take(triangles))
        one = np.ceil(crossings[2].take(triangles) + steps[2].take(triangles) * row)
        other = np.ceil(crossings.take(short) + steps.take(short) * row)
        left, right = np.minimum(one, other).clip(0, size[0]), np.maximum(one, other).clip(0, size[0])
        slopes = depth_per_x.take(triangles)
        depths = depth_at_origin.take(triangles) + depth_per_y.take(triangles) * row + slopes * left
        yield Spans(triangles, rows, left.astype(np.int64), (right - left).astype(np.int64), depths, slopes)


def _top_to_bottom(screen: Screen, corners: Ints) -> Ints:
    a, b, c = gather(screen.y, corners).astype(np.int32).astype(np.int64) << 32 | corners
    top, bottom = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    ordered: Ints = np.array([top, a ^ b ^ c ^ top ^ bottom, bottom]) & 0xFFFFFFFF
    return ordered


def _edge_lines(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The upper, lower and long edges (3, n) as `column = crossing + step * row`.

    An edge dy sub-pixels high meets each row at a multiple of 1 / (256 dy) of a pixel. The line is moved left
    by half of that, which is far more than float64's error here, so rounding it up gives the exact column.
    """
    crossings, steps = np.empty((2, *x.shape))
    for edge, (start, end) in enumerate([(0, 1), (1, 2), (0, 2)]):
        dy = (y[end] - y[start]).clip(1, np.inf)  # a level edge has no rows
        np.divide(x[end] - x[start], dy, out=steps[edge])
        np.multiply(x[start] - steps[edge] * y[start] - 0.5 / dy, 1 / SUBPIXELS, out=crossings[edge])
    return crossings, steps


def _depth_plane(x: Floats, y: Floats, z: Floats) -> tuple[Array, Array, Array]:
    """Depth at pixel (0, 0), and its gain for each pixel in x and in y."""
    (dx1, dx2), (dy1, dy2), (dz1, dz2) = x[1:] - x[0], y[1:] - y[0], z[1:] - z[0]
    area = dx1 * dy2 - dx2 * dy1
    scale = SUBPIXELS / np.where(area == 0, np.inf, area)
    per_x, per_y = (dz1 * dy2 - dz2 * dy1) * scale, (dz2 * dx1 - dz1 * dx2) * scale
    return z[0] - (per_x * x[0] + per_y * y[0]) * (1 / SUBPIXELS), per_x, per_y
