"""Which shape is at a place, judged by the pixels that it paints."""

import math

import numpy as np

from raster.drawing.base import Leaf, Shape
from raster.drawing.document import Drawing
from raster.drawing.group import Group, visible_leaves
from raster.drawing.pixel_shapes import Image, Region, Text
from raster.drawing.rendering import Layers, alpha_of, overlapping, picture_of
from raster.drawing.shapes import Polygon
from raster.paint.compositing import lightness
from raster.render2d.batch import Batch
from raster.render2d.patches import clip_mask
from raster.render2d.pipeline import streams
from raster.scan.coverage import Window
from raster.style.pens import Style
from raster.support.arrays import Floats


def shape_at(
    drawing: Drawing, bounds: Floats, x: float, y: float, reach: float, *, skip_locked: bool = False
) -> int | None:
    """The index of the shape whose outline is nearest within `reach`, or else whose fill is at the point.

    An outline below a fill that is at the point does not count; the gaps between dashes do. `bounds` is
    `LivePicture.bounds`.
    """
    column, row = math.floor(x + 0.5), math.floor(y + 0.5)
    window = Window(column, row, column + 1, row + 1).grown(math.ceil(reach))
    near = np.flatnonzero(overlapping(bounds, window)).tolist()
    near = [index for index in near if not (skip_locked and drawing.shapes[index].locked)]
    found = [(index, leaf) for index in near for leaf in _leaves_in(drawing.shapes[index], window)]
    layers = Layers([_solid(leaf) for _, leaf in found])
    # A seed fill flowed round the outlines below it, so it hides none of them.
    can_hide = np.array([not isinstance(leaf, Region) for _, leaf in found], bool)
    to_fill, to_stroke = distances = np.full((2, len(found)), np.inf)
    floor = 0  # the highest leaf that is right at the point: nothing below it can win
    for _, members in sorted(layers.families(np.arange(len(found))), key=lambda family: -family[1][-1]):
        if members[-1] >= floor:
            _measure(layers.batch(members[members >= floor]), x, y, window, distances)
            floor = int(np.flatnonzero((to_fill == 0) & can_hide | (to_stroke == 0)).max(initial=0))
    # A fill that is right there yields to strokes on or above it. One that is merely near counts as an
    # outline.
    is_text = np.array([isinstance(leaf, Text) for _, leaf in found], bool)
    distance = np.minimum(to_stroke, np.where((to_fill == 0) & ~is_text, reach, to_fill))
    hits = [(distance[leaf], -leaf) for leaf in np.flatnonzero(distance <= reach).tolist() if leaf >= floor]
    return found[-min(hits)[1]][0] if hits else None


def _leaves_in(shape: Shape, window: Window) -> list[Leaf]:
    """The visible leaves near the window, without those that are clipped, erased or masked in all of it."""
    left, top, right, bottom = shape.bounds
    if right < window.left or left >= window.right or bottom < window.top or top >= window.bottom:
        return []
    if shape.hidden or not isinstance(shape, Group):
        return visible_leaves([shape])
    if shape.clip and not clip_mask(shape.clip, window).any():
        return []
    if shape.erased and alpha_of(shape.erased, window).all():
        return []
    if shape.mask and not lightness(picture_of(shape.mask, window)).any():
        return []
    return [leaf for part in shape.shapes for leaf in _leaves_in(part, window)]


def _solid(leaf: Shape) -> Shape:
    """A stand-in that is easier to hit: text and images by their whole frame."""
    if isinstance(leaf, Text | Image):
        return Polygon(leaf.frame, style=Style(None, (0, 0, 0)), clips=leaf.clips)
    return leaf


def _measure(batch: Batch, x: float, y: float, window: Window, distances: Floats) -> None:
    """Note in (2, N) how far the point is from the nearest pixel of each leaf's fill, and of its stroke."""
    for stream in streams(batch._replace(pen=batch.pen._replace(dash="solid")), window):
        for chunk in stream:
            runs = chunk.as_runs()
            left, row = window.position(runs.start)
            across = np.maximum(np.maximum(left - x, x - (left + runs.length - 1)) - 0.5, 0)
            away = np.hypot(across, np.maximum(np.abs(row - y) - 0.5, 0))
            np.minimum.at(distances, (runs.owner % 2 + (not batch.pen.filled), runs.owner // 2), away)
