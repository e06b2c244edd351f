"""Which shape is at a place, judged by the pixels that it paints."""

import math

import numpy as np

from raster.arrays import Floats
from raster.drawing.base import Shape
from raster.drawing.document import Drawing
from raster.drawing.group import visible_leaves
from raster.drawing.pixel_shapes import Image, Region, Text
from raster.drawing.rendering import Layers, overlapping
from raster.drawing.shapes import Polygon
from raster.pipeline import streams
from raster.scan.coverage import Window
from raster.style import Style


def shape_at(drawing: Drawing, bounds: Floats, x: float, y: float, reach: float) -> int | None:
    """The index of the shape whose outline is nearest within `reach`, or else whose fill is at the point.

    An outline below a fill that is at the point does not count; the gaps between dashes do. `bounds` is
    `LivePicture.bounds`.
    """
    column, row = math.floor(x + 0.5), math.floor(y + 0.5)
    window = Window(column, row, column + 1, row + 1).grown(math.ceil(reach))
    near = np.flatnonzero(overlapping(bounds, window)).tolist()
    found = [(index, leaf) for index in near for leaf in visible_leaves([drawing.shapes[index]])]
    to_fill, to_stroke = _distances(Layers([_solid(leaf) for _, leaf in found]), x, y, window)
    # A fill that is right there yields to strokes on or above it. One that is merely near counts as an
    # outline.
    # A seed fill flowed round the outlines below it, so it hides none of them.
    hides = (to_fill == 0) & np.array([not isinstance(leaf, Region) for _, leaf in found], bool)
    floor = int(np.flatnonzero(hides).max(initial=0))
    is_text = np.array([isinstance(leaf, Text) for _, leaf in found], bool)
    distance = np.minimum(to_stroke, np.where((to_fill == 0) & ~is_text, reach, to_fill))
    hits = [(distance[leaf], -leaf) for leaf in np.flatnonzero(distance <= reach).tolist() if leaf >= floor]
    return found[-min(hits)[1]][0] if hits else None


def _solid(leaf: Shape) -> Shape:
    """A stand-in that is easier to hit: text and images by their whole frame."""
    if isinstance(leaf, Text | Image):
        return Polygon(leaf.frame, style=Style(None, (0, 0, 0)), clips=leaf.clips)
    return leaf


def _distances(layers: Layers, x: float, y: float, window: Window) -> Floats:
    """(2, N) how far the point is from the nearest pixel of each leaf's fill, and of its stroke."""
    distance = np.full((2, len(layers.leaves)), np.inf)
    for _, members in layers.families(np.arange(len(layers.leaves))):
        batch = layers.batch(members)
        for stream in streams(batch._replace(pen=batch.pen._replace(dash="solid")), window):
            for chunk in stream:
                runs = chunk.as_runs()
                left, row = window.position(runs.start)
                across = np.maximum(np.maximum(left - x, x - (left + runs.length - 1)) - 0.5, 0)
                away = np.hypot(across, np.maximum(np.abs(row - y) - 0.5, 0))
                is_stroke = runs.owner % 2 + (not batch.pen.filled)
                np.minimum.at(distance, (is_stroke, runs.owner // 2), away)
    return distance
