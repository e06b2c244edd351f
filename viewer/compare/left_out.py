"""What a drawing holds that OpenGL has no counterpart for.

It is taken out of both pictures, not masked in the verdict, so that what lies under it is still judged.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from raster.drawing import Drawing, Group, Image, Region, Shape, Text
from raster.drawing.group import visible_leaves
from raster.drawing.rendering import Layers
from raster.geometry.paths import nearest_pixels
from raster.scan.coverage import Window
from raster.style.gradients import Gradient, plain_color
from raster.style.pens import pen_of
from viewer.gpu.drawing_geometry import batches, segments_of


@dataclass(frozen=True)
class Omission:
    name: str
    explanation: str


TEXT = Omission("text", "Glyphs exist only as pixels, so neither side draws them.")
IMAGES = Omission("images", "An image exists only as pixels, so neither side draws it.")
REGIONS = Omission("seed fills", "The region that a seed fill found is pixels, so neither side draws it.")
ANTIALIASING = Omission(
    "anti-aliasing", "OpenGL has no exact-area coverage, so both sides draw these shapes with hard edges."
)
BRUSHES = Omission(
    "classic brushes", "The line and square brushes stamp pixels, so neither side draws these strokes."
)
NAIVE_LINES = Omission(
    "steep naive lines",
    "OpenGL cannot leave the naive algorithm's gaps, so neither side draws these strokes.",
)
GRADIENTS = Omission(
    "gradients", "A gradient decides colour and not coverage, so both sides paint its middle colour."
)
CLIP_PATHS = Omission(
    "clip paths", "Clipping by a path is anti-aliased, so both sides draw these groups uncut."
)
ERASURES = Omission("erasures", "They mask a finished picture, so both sides draw these shapes whole.")
MASKS = Omission("masks", ERASURES.explanation)
GROUP_OPACITY = Omission(
    "group opacity", "It fades a finished picture, so both sides draw these groups' shapes as they are."
)
DASH_OFFSETS = Omission(
    "dash offsets of thin lines",
    "OpenGL's stipple starts with its line, so both sides start these dashes there.",
)
_PIXEL_SHAPES = {Text: TEXT, Image: IMAGES, Region: REGIONS}


def comparable(drawing: Drawing) -> tuple[Drawing, dict[Omission, int]]:
    """The drawing that both sides can draw, and how many shapes each omission touched."""
    counts = Counter(_of_groups(drawing.shapes))
    kept: list[Shape] = []
    for leaf in visible_leaves(drawing.shapes):
        if omission := _PIXEL_SHAPES.get(type(leaf)):
            counts[omission] += 1
            continue
        style = leaf.style
        if style.stroke is not None and style.brush != "geometric" and style.width > 1:
            counts[BRUSHES] += 1
            leaf = leaf.restyled(stroke=None)
        if style.antialias:
            counts[ANTIALIASING] += 1
            leaf = leaf.restyled(antialias=False)
        paints = {"stroke": leaf.style.stroke, "fill": style.fill}
        if plain := {
            name: plain_color(paint) for name, paint in paints.items() if isinstance(paint, Gradient)
        }:
            counts[GRADIENTS] += 1
            leaf = leaf.restyled(**plain)
        if style.dash_offset and style.dash != "solid" and pen_of(leaf.style).thin:
            counts[DASH_OFFSETS] += 1
            leaf = leaf.restyled(dash_offset=0)
        kept.append(leaf)
    for index in _with_gaps(Layers(kept), Window(0, 0, drawing.width, drawing.height)):
        counts[NAIVE_LINES] += 1
        kept[index] = kept[index].restyled(stroke=None)
    return drawing.replace(shapes=kept) if counts else drawing, dict(counts)


def _of_groups(shapes: Sequence[Shape]) -> Iterator[Omission]:
    for group in (shape for shape in shapes if isinstance(shape, Group) and not shape.hidden):
        yield from [CLIP_PATHS] * bool(group.clip) + [GROUP_OPACITY] * (group.opacity < 1)
        yield from [ERASURES] * bool(group.erased) + [MASKS] * bool(group.mask)
        yield from _of_groups(group.shapes)


def _with_gaps(layers: Layers, window: Window) -> set[int]:
    """The leaves whose thin outline has a segment that the naive algorithm leaves gaps in."""
    found: set[int] = set()
    if not any(leaf.style.algorithm == "naive" for leaf in layers.leaves):
        return found
    for batch in batches(layers, window):
        if batch.pen.stroked and batch.pen.thin and batch.pen.algorithm == "naive":
            paths = batch.figures.outlines()
            lines = segments_of(paths._replace(points=nearest_pixels(paths.points)))
            found.update((batch.layers[lines.layer[lines.is_steep_and_slanted()]] // 2).tolist())
    return found
