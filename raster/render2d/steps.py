"""Polygons, gradients and isolated groups as one compiled scene, which threads paint a band at a time.

It takes the steps of `patches.py` in the same order, so the pixels are the same.
"""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from raster.formulas import methods
from raster.geometry.clip import Box
from raster.geometry.clip_paths import ClipPath, clip_bounds
from raster.render2d.patches import clip_work
from raster.render2d.twins import Scene
from raster.scan.coverage import Window
from raster.scan.primitives import Primitives
from raster.style.gradients import Shader
from raster.support.arrays import Bytes


class Steps:
    """What is done between layers, noted in order. Each step comes just before the layer that it names."""

    def __init__(self) -> None:
        self._before: list[int] = []
        self._levels: list[int] = []
        self._boxes: dict[int, dict[int, Box]] = {}
        self._clips: dict[int, ClipPath] = {}
        self._open: list[Box] = []
        self._depth = 0

    def open(self, layer: int, bounds: Box, clip: Sequence[ClipPath] = ()) -> None:
        """From here on, paint on a clear patch that holds what the clip keeps of the bounds."""
        if clip:
            kept = clip_bounds(clip)
            left, top = max(bounds[0], kept[0]), max(bounds[1], kept[1])
            bounds = left, top, max(min(bounds[2], kept[2]), left), max(min(bounds[3], kept[3]), top)
        self._open.append(bounds)
        self._depth = max(self._depth, len(self._open))
        self._boxes.setdefault(methods.OPEN, {})[self._add(layer)] = bounds

    def lay(self, layer: int, clip: Sequence[ClipPath], opacity: float = 1) -> None:
        """Lay the last patch on what is under it."""
        if clip:
            self.open(layer, self._open[-1])
            for part in clip:
                if part.within:
                    self.open(layer, self._open[-1], [part])
                self._clips[self._add(layer)] = part
                if part.within:
                    self.lay(layer, part.within)
            self._open.pop()
        step = self._add(layer, round(opacity * 255))
        self._boxes.setdefault(methods.LAY_CLIPPED if clip else methods.LAY, {})[step] = self._open.pop()

    def _add(self, layer: int, level: int = 255) -> int:
        """The step's place among layers and steps together."""
        self._before.append(layer)
        self._levels.append(level)
        return layer + len(self._before) - 1

    def scene(
        self, parts: Sequence[Primitives], colors: Bytes, shaders: Mapping[int, Shader], window: Window
    ) -> Scene:
        if not self._before:
            return Scene(parts, window, colors, shaders)
        before, layers = np.array(self._before), np.arange(len(colors))
        places = layers + before.searchsorted(layers, "right")
        palette = np.full((len(colors) + len(before), 4), 255, np.uint8)
        palette[places], palette[before + np.arange(len(before)), 3] = colors, self._levels
        steps = [
            Primitives(
                np.array(list(boxes)),
                np.full(len(boxes), 2),
                np.array(list(boxes.values()), float).view(np.complex128).ravel(),
                method,
                np.empty(0),
            )
            for method, boxes in self._boxes.items()
        ]
        moved = [part._replace(owner=places.take(part.owner)) for part in parts]
        shaders = dict(zip(places[list(shaders)].tolist(), shaders.values(), strict=True))
        everything = [*moved, *steps, *chain(*clip_work(self._clips, window))]
        return Scene(everything, window, palette, shaders, self._depth)
