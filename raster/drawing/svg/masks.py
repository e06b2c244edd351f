"""Where a `mask` element's content lies, and what of it counts."""

from collections.abc import Callable

import numpy as np

from raster.drawing.base import Leaf, Shape
from raster.drawing.group import Group
from raster.drawing.pixel_shapes import Image
from raster.drawing.svg import values
from raster.drawing.svg.clipping import Area
from raster.drawing.svg.context import Place
from raster.drawing.svg.figures import rectangle
from raster.drawing.svg.paints import unit_square_to
from raster.drawing.svg.values import Length, Viewport
from raster.geometry.clip import Box
from raster.geometry.clip_paths import ClipPath
from raster.style.gradients import Gradient, Paint

_REGION = {"x": -10, "y": -10, "width": 120, "height": 120}  # per cent


def mask_frame(mask: Place, box: Callable[[], Box]) -> tuple[Place, Area]:
    """The place of its children, and its region. `box` gives the masked element's bounds in user units."""
    is_boxed = mask.node.get("maskUnits", "").strip() != "userSpaceOnUse"
    is_content_boxed = mask.node.get("maskContentUnits", "").strip() == "objectBoundingBox"
    boxed = mask
    if is_boxed or is_content_boxed:
        if (space := unit_square_to(box())) is None:
            return mask, ()
        boxed = mask.moved(space)._replace(viewport=Viewport(1, 1))
    frame = boxed if is_boxed else mask
    x, y, width, height = (
        frame.measure(mask.document.attribute(mask.node, name, values.length) or Length(share, "%"), axis)
        for (name, share), axis in zip(_REGION.items(), "xyxy", strict=True)
    )
    outline = rectangle((x, y, width, height)).transformed(frame.to_canvas)
    return boxed if is_content_boxed else mask, (ClipPath(outline),) if outline else ()


def whitened(shape: Shape) -> Shape:
    """Its lightness is then its alpha."""
    if isinstance(shape, Group):
        return shape.replace(shapes=list(map(whitened, shape.shapes)))
    if isinstance(shape, Image):
        return shape.replace(pixels=shape.pixels | np.array((255, 255, 255, 0), np.uint8))
    assert isinstance(shape, Leaf)
    return shape.restyled(fill=_white(shape.style.fill), stroke=_white(shape.style.stroke))


def _white(paint: Paint | None) -> Paint | None:
    if isinstance(paint, Gradient):
        return paint.replace(stops=[(offset, _white(color)) for offset, color in paint.stops])
    return paint and (255, 255, 255, paint[3])
