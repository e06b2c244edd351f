"""A hierarchical depth buffer: tells, in one look-up, that a triangle is behind what has been drawn."""

import numpy as np

from raster.arrays import Array, Flags, starts_of
from raster.render3d.depth_buffer import DepthBuffer, window_depths
from raster.render3d.screen import COARSE_DEPTHS

_FINEST = 2  # tiles of 4 x 4 pixels
_MARGIN = 2.0**-16  # more than the rounding of a depth key along the longest span


class Occluders:
    """At level k, the farthest depth in each square of 2 x 2 tiles of 2**k pixels a side.

    A box of at most 2**k pixels a side lies within the square that starts at the tile of its top-left corner.
    """

    def __init__(self, buffer: DepthBuffer) -> None:
        self._corner = buffer.left, buffer.top
        tiles, levels = buffer.keys, []
        for _ in range(_FINEST):
            tiles = _halved(tiles)
        tiles = ((window_depths(tiles) + _MARGIN) * COARSE_DEPTHS).astype(np.int32)
        while True:
            levels.append(_with_next(_with_next(tiles).T).T)
            if tiles.size == 1:
                break
            tiles = _halved(tiles)
        self._farthest = np.concatenate([level.ravel() for level in levels])
        # Three tables, each indexed by the longer side of a box.
        sides = np.arange(max(buffer.keys.shape) + 1)
        level = np.maximum(np.frexp(np.maximum(sides - 1, 0))[1] - _FINEST, 0)
        self._shifts = (level + _FINEST).astype(np.int32)
        self._starts = starts_of(np.array([each.size for each in levels])).astype(np.int32)[level]
        self._widths = np.array([each.shape[1] for each in levels], np.int32)[level]

    def hide(self, low: Array, high: Array) -> Flags:
        """For n triangles, given the least and greatest `Screen.cells` (n, 4) of their corners."""
        extent = high - low
        sides = np.maximum(extent[:, 0], extent[:, 1]).astype(np.int64)
        shifts = self._shifts.take(sides)
        column, row = ((low[:, axis] - self._corner[axis]) >> shifts for axis in (0, 1))
        places = self._starts.take(sides) + row * self._widths.take(sides) + column
        return np.asarray(low[:, 2] > self._farthest.take(places))


def _halved(tiles: Array) -> Array:
    """The greatest of each 2 x 2 block. An odd last row or column stands alone."""
    rows = tiles[::2].copy()
    np.maximum(rows[: len(tiles) // 2], tiles[1::2], out=rows[: len(tiles) // 2])
    halved, pairs = rows[:, ::2].copy(), tiles.shape[1] // 2
    np.maximum(halved[:, :pairs], rows[:, 1::2], out=halved[:, :pairs])
    return halved


def _with_next(tiles: Array) -> Array:
    """The greater of each row and the one after it."""
    greater = tiles.copy(order="K")
    np.maximum(tiles[:-1], tiles[1:], out=greater[:-1])
    return greater
