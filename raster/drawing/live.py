"""Keeps a picture of a drawing up to date by redrawing only what changed."""

import math
import operator
from collections.abc import Sequence

import numpy as np

from raster.arrays import Bytes, Floats
from raster.canvas import Canvas
from raster.drawing.base import Shape
from raster.drawing.document import Drawing
from raster.drawing.rendering import Layers, overlapping, render
from raster.scan.coverage import Window


class LivePicture:
    """`pixels` always equals `render(drawing).pixels`. It is a new array only after a change of size."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.pixels: Bytes = render(drawing).pixels
        self.bounds = _bounds_of(drawing.shapes)
        """(N, 4) the bounds of each of the drawing's shapes."""

    def update(self, drawing: Drawing) -> Window | None:
        """Show this drawing instead, and say which pixels may differ. After an error the old one still shows."""
        old = self.drawing
        if drawing is old:
            return None
        if (drawing.width, drawing.height, drawing.background) != (old.width, old.height, old.background):
            self.pixels, self.bounds = render(drawing).pixels, _bounds_of(drawing.shapes)
            self.drawing = drawing
            return Window(0, 0, drawing.width, drawing.height)
        below, above = _common_ends(old.shapes, drawing.shapes)
        before, after = (
            old.shapes[below : len(old.shapes) - above],
            drawing.shapes[below : len(drawing.shapes) - above],
        )
        bounds = np.concatenate(
            [self.bounds[:below], _bounds_of(after), self.bounds[len(old.shapes) - above :]]
        )
        dirty = _window_round(_bounds_of(_differing(before, after)), drawing)
        if dirty is not None:
            patch = Canvas(dirty.width, dirty.height, drawing.background).pixels
            Layers([drawing.shapes[i] for i in np.flatnonzero(overlapping(bounds, dirty)).tolist()]).paint(
                patch, dirty
            )
            self.pixels[dirty.top : dirty.bottom, dirty.left : dirty.right] = patch
        self.drawing, self.bounds = drawing, bounds
        return dirty


def _bounds_of(shapes: Sequence[Shape]) -> Floats:
    return np.array([shape.bounds for shape in shapes], float).reshape(-1, 4)


def _common_ends(old: Sequence[Shape], new: Sequence[Shape]) -> tuple[int, int]:
    """How many shapes at the bottom, and how many more at the top, are the same objects in both."""
    below = (bytes(map(operator.is_, old, new)) + b"\0").index(0)
    return below, (bytes(map(operator.is_, reversed(old[below:]), reversed(new[below:]))) + b"\0").index(0)


def _differing(before: Sequence[Shape], after: Sequence[Shape]) -> list[Shape]:
    if len(before) == len(after):
        return [shape for pair in zip(before, after, strict=True) if pair[0] is not pair[1] for shape in pair]
    return [*before, *after]


def _window_round(bounds: Floats, drawing: Drawing) -> Window | None:
    whole = Window(0, 0, drawing.width, drawing.height)
    seen = bounds[overlapping(bounds, whole)]
    if not len(seen):
        return None
    (left, top), (right, bottom) = seen[:, :2].min(axis=0), seen[:, 2:].max(axis=0)
    return Window(
        max(math.floor(left), 0),
        max(math.floor(top), 0),
        min(math.floor(right) + 1, drawing.width),
        min(math.floor(bottom) + 1, drawing.height),
    )
