"""Finds the nearest triangle at each pixel: cull, clip, cover, and test depth."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from raster.arrays import Array, Ints
from raster.render3d.blocks import blocks
from raster.render3d.checks import Size
from raster.render3d.clipping import clip_triangles
from raster.render3d.coverage import spans_of
from raster.render3d.depth_buffer import DepthBuffer
from raster.render3d.screen import Screen, snap


@dataclass(frozen=True, eq=False)
class Triangles:
    screen: Screen
    corners: Ints
    """(3, T): each triangle's vertices on the screen."""
    clip_positions: Callable[[Ints], Array]
    """Vertex indices (...) to clip space (4, ...)."""
    first_id: int = 0

    def clip_corners(self, triangles: Ints) -> Array:
        """(4, 3, n) for n of these triangles."""
        return self.clip_positions(self.corners.take(triangles, axis=1))


def find_visible(groups: Sequence[Triangles], size: Size) -> DepthBuffer:
    buffer = DepthBuffer(*_box_round([group.screen for group in groups], size))
    for group in groups:
        for block in blocks(group.corners.shape[1]):
            corners = group.corners[:, block]
            cells = group.screen.cells.view(np.int32).take(corners).view(np.int16)
            low, high = cells.min(axis=0), cells.max(axis=0)
            clipped = low[::2] < 0
            kept = np.flatnonzero(((low < high).view(np.uint16) == 0x0101) & ~clipped)
            for spans in spans_of(group.screen, corners.take(kept, axis=1), size):
                buffer.draw(spans, kept + (group.first_id + block.start))
            if clipped.any():
                which = np.flatnonzero(clipped)
                pieces, parents = clip_triangles(group.clip_positions(corners[:, which]), size)
                screen = snap(pieces.reshape(4, -1), size, clipped=True)
                for spans in spans_of(screen, np.arange(pieces[0].size).reshape(3, -1), size):
                    buffer.draw(spans, which[parents] + (group.first_id + block.start))
    return buffer


def _box_round(screens: Sequence[Screen], size: Size) -> tuple[int, int, int, int]:
    cells = [screen.cells for screen in screens if len(screen.cells)]
    left, top = (min((int(each[:, axis].min()) for each in cells), default=0) for axis in (0, 1))
    right, bottom = (max((int(each[:, axis].max()) for each in cells), default=0) for axis in (0, 1))
    return (0, 0, *size) if left < 0 else (left, top, right, bottom)
