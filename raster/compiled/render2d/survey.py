"""The table of a scene's shapes: where each lies, and how much room and time they need."""

from typing import Annotated, Any

import numpy as np

from raster.compiled.jit import Floats, Ints, array, inlined, kernel, step
from raster.compiled.render2d.basics import Buffer, Points, clamped
from raster.formulas import methods as m

SHAPE = np.dtype(
    [
        (name, "i4")
        for name in ("top", "bottom", "left", "right", "layer", "method", "path", "paths", "point", "points")
    ]
    + [("half_width", "f8")]
)
NEEDS = np.dtype(
    [
        (name, "i8")
        for name in ("shapes", "paths", "points", "top", "bottom", "time", "edges", "width", "height")
    ]
)
"""Totals of the shapes surveyed so far, and the most that any one of them needs."""

Shapes = Annotated[Any, array(SHAPE, written=True)]
Needs = Annotated[Any, array(NEEDS, written=True)]


@inlined
def half_width_of(flags: int, width: float) -> float:
    return 0.0 if flags & m.METHOD != m.FRAME else 0.5 if flags & m.SNAPPED else width / 2


@step
def _reach(points: Buffer, method: int, half_width: float) -> tuple[float, float, float, float]:
    """A box round all that the shape can paint."""
    if method == m.CONIC:
        center, rates, half_height = points[0], points[1], points[2].real
        across, down = (abs(rates.real) + rates.imag) * half_height + 1, half_height + 1
        return center.real - across, center.imag - down, center.real + across, center.imag + down
    left = top = np.inf
    right = bottom = -np.inf
    stride = 2 if method == m.RUNS else 1
    for index in range(0, len(points), stride):
        x, y = points[index].real, points[index].imag
        left, top, bottom = min(left, x), min(top, y), max(bottom, y)
        right = max(right, x + points[index + 1].real if method == m.RUNS else x)
    margin = half_width + (1 if method == m.OVAL or method == m.ELLIPSE else 0.5)
    return left - margin, top - margin, right + margin, bottom + margin


@kernel
def survey(
    shapes: Shapes,
    totals: Needs,
    owner: Ints,
    counts: Ints,
    points: Points,
    flags: int,
    widths: Floats,
    left: int,
    top: int,
    right: int,
    bottom: int,
) -> None:
    """Adds those of these primitives that reach into the window to the table, but for layers below 0.

    The steps of patches are always added, since they come in pairs.
    """
    needs, method, path, point = totals[0], flags & m.METHOD, 0, 0
    while path < len(counts):
        first_path, first_point = path, point
        while path < len(counts) and owner[path] == owner[first_path]:
            path, point = path + 1, point + counts[path]
        if owner[first_path] < 0:
            continue
        shape = shapes[needs["shapes"]]
        shape["half_width"] = half_width_of(flags, widths[first_path] if method == m.FRAME else 0.0)
        x0, y0, x1, y1 = _reach(points[first_point:point], method, shape["half_width"])
        shape["left"], shape["right"] = (
            clamped(np.floor(x0), left, right),
            clamped(np.floor(x1) + 1, left, right),
        )
        shape["top"], shape["bottom"] = (
            clamped(np.floor(y0), top, bottom),
            clamped(np.floor(y1) + 1, top, bottom),
        )
        width, height = shape["right"] - shape["left"], shape["bottom"] - shape["top"]
        if (width > 0 and height > 0) or method >= m.OPEN:
            shape["layer"], shape["method"] = owner[first_path], flags
            shape["path"], shape["paths"] = needs["paths"] + first_path, path - first_path
            shape["point"], shape["points"] = needs["points"] + first_point, point - first_point
            needs["top"] = min(needs["top"], shape["top"]) if needs["shapes"] else shape["top"]
            needs["bottom"] = max(needs["bottom"], shape["bottom"]) if needs["shapes"] else shape["bottom"]
            needs["width"], needs["height"] = max(needs["width"], width), max(needs["height"], height)
            needs["edges"] = max(needs["edges"], shape["points"] * (method == m.AREA))
            outline = (width + height + 2 * shape["points"]) * (20 if method == m.AREA else 3)
            needs["time"] += outline + (0 if method == m.LINES else width * height // 32)
            needs["shapes"] += 1
    needs["paths"], needs["points"] = needs["paths"] + len(counts), needs["points"] + len(points)
