"""From an outline and its properties to a drawing's shapes."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from raster import limits
from raster.drawing.base import Shape
from raster.drawing.shapes import PathShape
from raster.drawing.svg.context import Place
from raster.drawing.svg.paints import Paints
from raster.formulas.precision import TOLERANCE
from raster.geometry.clip import Box
from raster.geometry.path_data import Path, control_of
from raster.geometry.transform import IDENTITY, Transform
from raster.style.pens import Style

_style = lru_cache(maxsize=256)(Style)


def painted(
    place: Place,
    outline: Path,
    box: Callable[[], Box],
    paints: Paints,
    opacity: float,
    name: str,
    zoom: float,
) -> list[Shape]:
    """Its points move to the canvas, unless that would change the stroke. `zoom` is the picture's."""
    style = place.style
    step, rest, pen = _stroking(place, zoom)
    fill = paints.of(place, "fill", opacity, box, step) if place.node.kind != "line" else None
    stroke = paints.of(place, "stroke", opacity, box, step) if pen else None
    if not (fill or stroke):
        return []
    looks = {
        "antialias": style["shape-rendering"] not in ("crispedges", "optimizespeed"),
        "rule": style["fill-rule"],
    }
    path = outline.transformed(step)
    parts = [(stroke, None), (None, fill)] if stroke and fill and style["paint-order"] else [(stroke, fill)]
    shapes = [
        PathShape(path, style=_style(ink, paint, **looks, **(pen if ink else {})), transform=rest, name=name)
        for ink, paint in parts
    ]
    for shape in shapes:
        count_vertices(place, shape)
    return [*shapes]


def count_vertices(place: Place, shape: PathShape) -> None:
    """A few bytes can ask for vast curves or countless dashes, so their cost is reckoned first."""
    points, style, scale = control_of(shape.path).points, shape.style, shape._stroke_scale()
    place.document.report.spend("control points and gradient stops", len(points), place.node.line)
    legs = np.abs(points[1:] - points[:-1]) * shape._stretch()
    of_long_curves = float(np.sqrt(legs[legs > 64]).sum()) * math.sqrt(0.2 / TOLERANCE)
    vertices = len(legs) / 3 + of_long_curves + len(legs) * bool(style.stroke)
    if style.stroke:
        round_end = 4 + math.sqrt(style.width * scale / TOLERANCE) * ("round" in (style.cap, style.join))
        period = math.inf if isinstance(style.dash, str) else 2 * scale * sum(style.dash) / len(style.dash)
        vertices += round_end * (len(legs) / 12 + float(legs.sum()) / period)
    place.document.report.spend(
        "vertices of flattened curves, strokes and dashes", int(vertices), place.node.line
    )


def _stroking(place: Place, zoom: float) -> tuple[Transform, Transform, dict[str, Any]]:
    """The step from user units to the shape's own, the one from there to the canvas, and the pen."""
    style, step, rest = place.style, place.to_canvas, IDENTITY
    if (width := place.stroke_width) <= 0:
        return step, rest, {}
    (a, b, _), (c, d, _), _ = step.rows
    turning, mirroring = math.hypot(a + d, c - b), math.hypot(a - d, c + b)
    scales = style["vector-effect"] != "non-scaling-stroke"
    scale = (turning + mirroring) / 2 if scales else zoom
    if scales and (min(turning, mirroring) > 1e-5 * scale or width * scale > limits.MAX_WIDTH):
        scale = min(scale, limits.MAX_WIDTH / width)
        rest = Transform(tuple([(x / scale, y / scale, w) for x, y, w in step.rows]))
        step = Transform.scale(scale)
    pen = {"width": min(max(width * scale, 0.01), limits.MAX_WIDTH), "scale_stroke": scales}
    pen |= {"cap": style["stroke-linecap"], "join": style["stroke-linejoin"]}
    if style["stroke-linejoin"] == "miter":
        pen["miter_limit"] = min(style["stroke-miterlimit"], limits.MAX_MITER_LIMIT)
    if len(style["stroke-dasharray"]) > limits.MAX_DASH_LENGTHS:
        place.fault(f"only the first {limits.MAX_DASH_LENGTHS} lengths of stroke-dasharray are used")
    dashes = [place.measure(each) * scale for each in style["stroke-dasharray"][: limits.MAX_DASH_LENGTHS]]
    if sum(dashes) > 1e-9 and (len(dashes) % 2 or any(dashes[1::2])):
        growth = max(1.001 * limits.MIN_DASH_PERIOD / sum(dashes), 1)  # finer dashes are the same grey
        pen["dash"] = tuple(min(each * growth, limits.MAX_COORDINATE) for each in dashes)
        pen["dash_offset"] = place.measure(style["stroke-dashoffset"]) * scale
    return step, rest, pen
