"""Which shape is at a place, judged by the pixels that it paints."""

import math

import numpy as np

from raster.arrays import Floats
from raster.drawing.base import Shape
from raster.drawing.document import Drawing
from raster.drawing.group import visible_leaves
from raster.drawing.pixel_shapes import Image, Text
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
    found = [(index, _solid(leaf)) for index in near for leaf in visible_leaves([drawing.shapes[index]])]
    distance, is_under = _distances(Layers([leaf for _, leaf in found]), x, y, window)
    floor = int(np.flatnonzero(is_under).max(initial=0))
    # Nearest first and then highest. A fill with no outline is hit near its edge too.
    hits = [(distance[leaf], -leaf) for leaf in np.flatnonzero(distance <= reach).tolist() if leaf >= floor]
    on_top = [hit for hit in hits if not is_under[-hit[1]]]
    return found[-min(on_top or hits)[1]][0] if hits else None


def _solid(leaf: Shape) -> Shape:
    """A stand-in that is easier to hit: text and images by their whole frame."""
    if isinstance(leaf, Text | Image):
        return Polygon(leaf.frame, style=Style(None, "black"), clips=leaf.clips)
    return leaf


def _distances(layers: Layers, x: float, y: float, window: Window) -> tuple[Floats, Floats]:
    """For each leaf, how far the point is from its nearest pixel, and whether its fill or stroke is right there."""
    distance = np.full(len(layers.leaves), np.inf)
    for _, members in layers.families(np.arange(len(layers.leaves))):
        batch = layers.batch(members)
        for stream in streams(batch._replace(pen=batch.pen._replace(dash="solid")), window):
            for chunk in stream:
                runs = chunk.as_runs()
                left, row = window.position(runs.start)
                across = np.maximum(np.maximum(left - x, x - (left + runs.length - 1)) - 0.5, 0)
                np.minimum.at(
                    distance, runs.owner // 2, np.hypot(across, np.maximum(np.abs(row - y) - 0.5, 0))
                )
    return distance, distance == 0
