"""Finds the nearest triangle at each pixel: cull, clip, cover, and test depth.

Real meshes are open or mix their windings, so a triangle that faces away cannot simply be dropped. It waits
until those that face the camera are drawn, and is dropped if they hide it. That changes no pixel.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from raster.arrays import Array, Flags, Ints
from raster.render3d.arguments import Size
from raster.render3d.blocks import BLOCK, blocks, gather
from raster.render3d.clipping import clip_triangles
from raster.render3d.coverage import Coverage
from raster.render3d.depth_buffer import DepthBuffer
from raster.render3d.occlusion import Occluders
from raster.render3d.screen import Screen, snap
from raster.workers import in_parallel


@dataclass(frozen=True, eq=False)
class Triangles:
    screen: Screen
    corners: Ints
    """(3, T): each triangle's vertices on the screen."""
    clip_positions: Callable[[Ints], Array]
    """Vertex indices (...) to clip space (4, ...)."""
    first_id: int = 0
    facing_away: Callable[[slice], Flags] = lambda block: np.zeros(block.stop - block.start, bool)
    """Which of a block of triangles had better wait. It sets only the order of drawing."""

    def clip_corners(self, triangles: Ints) -> Array:
        """(4, 3, n) for n of these triangles."""
        return self.clip_positions(self.corners.take(triangles, axis=1))


class _Waiting(NamedTuple):
    """n triangles that face away, and the least and greatest cells (n, 4) of their corners."""

    triangles: Ints
    low: Array
    high: Array


def find_visible(groups: Sequence[Triangles], size: Size) -> DepthBuffer:
    buffer = DepthBuffer(*_box_round([group.screen for group in groups], size))
    for group in groups:
        waiting = in_parallel(partial(_draw_fronts, group, buffer, size), blocks(group.corners.shape[1]))
        if waiting := [each for each in waiting if len(each.triangles)]:
            showing = np.concatenate(in_parallel(partial(_not_hidden, Occluders(buffer)), waiting))
            in_parallel(partial(_draw, group, buffer, size), [showing[each] for each in blocks(len(showing))])
    return buffer


def _draw_fronts(group: Triangles, buffer: DepthBuffer, size: Size, block: slice) -> _Waiting:
    a, b, c = (group.screen.cells.take(corner[block], axis=0) for corner in group.corners)
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    # Read as one number, the comparisons of column and of row are tested together.
    holds_a_centre = (low < high).view("<u4")[:, 0] & 0x0101 == 0x0101
    if low.min() < 0:
        crossing = low[:, 0] < 0
        holds_a_centre &= ~crossing
        _draw_clipped(group, buffer, size, np.flatnonzero(crossing) + block.start)
    away = group.facing_away(block)
    _draw(group, buffer, size, np.flatnonzero(holds_a_centre & ~away) + block.start)
    backs = np.flatnonzero(holds_a_centre & away)
    return _Waiting(backs + block.start, low.take(backs, axis=0), high.take(backs, axis=0))


def _not_hidden(occluders: Occluders, waiting: _Waiting) -> Ints:
    return waiting.triangles.compress(~occluders.hide(waiting.low, waiting.high))


def _draw(group: Triangles, buffer: DepthBuffer, size: Size, triangles: Ints) -> None:
    for block in blocks(len(triangles), BLOCK // 2):
        coverage = Coverage(group.screen, gather(group.corners, triangles[block]), size)
        buffer.draw(coverage, triangles[block] + group.first_id)


def _draw_clipped(group: Triangles, buffer: DepthBuffer, size: Size, triangles: Ints) -> None:
    for block in blocks(len(triangles), BLOCK // 8):
        pieces, parents = clip_triangles(group.clip_corners(triangles[block]), size)
        screen = snap(pieces.reshape(4, -1), size, clipped=True)
        coverage = Coverage(screen, np.arange(3 * len(parents)).reshape(3, -1), size)
        buffer.draw(coverage, triangles[block][parents] + group.first_id)


def _box_round(screens: Sequence[Screen], size: Size) -> tuple[int, int, int, int]:
    cells = [screen.cells for screen in screens if len(screen.cells)]
    left, top = (min((int(each[:, axis].min()) for each in cells), default=0) for axis in (0, 1))
    right, bottom = (max((int(each[:, axis].max()) for each in cells), default=0) for axis in (0, 1))
    return (0, 0, *size) if left < 0 else (left, top, right, bottom)
