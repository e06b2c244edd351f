"""Takes each shape in turn through its method of scan conversion, and paints it."""

from typing import NamedTuple

import numpy as np

from raster.compiled.jit import FloatRows, Floats, Ints, Words, inlined, kernel, step
from raster.compiled.render2d.antialias import area
from raster.compiled.render2d.basics import Buffer, Picture, Points, View, put_run
from raster.compiled.render2d.compositing import lay_row, shade_runs
from raster.compiled.render2d.edges import Tables, new_tables
from raster.compiled.render2d.fills import polygon
from raster.compiled.render2d.lines import outline
from raster.compiled.render2d.ovals import box, ellipse, oval
from raster.compiled.render2d.painter import OPAQUE, write_dot, write_runs, write_solid_runs
from raster.compiled.render2d.survey import NEEDS, SHAPE, Needs, Shapes, half_width_of, survey
from raster.formulas import methods as m
from raster.formulas.ellipses import pixel_box, upright_girth
from raster.formulas.plane import extremes
from raster.formulas.shading import RAMP

_STRIP_PIXELS = 1 << 18  # a large shape is scanned in strips, so that its runs fit in the buffer


@step
def _in_a_box(runs: Buffer, points: Buffer, flags: int, half_width: float, view: View) -> int:
    method, snapped = flags & m.METHOD, flags & m.SNAPPED > 0
    if method == m.CONIC:
        return oval(runs, points[0], points[1].real, points[1].imag, points[2].real, view)
    low, high = (
        pixel_box(points[0], points[1], flags & m.CIRCULAR > 0) if snapped else extremes(points[0], points[1])
    )
    if method == m.OVAL:
        radii = (high - low) * 0.5
        return oval(runs, (low + high) * 0.5, 0.0, upright_girth(radii.real, radii.imag), radii.imag, view)
    if method == m.ELLIPSE:
        return ellipse(runs, low, high, flags & m.CIRCULAR > 0, view)
    return box(runs, low, high, half_width, snapped, view)


@step
def _given_runs(runs: Buffer, points: Buffer, view: View) -> int:
    count = 0
    for index in range(0, len(points), 2):
        x, y, run = int(points[index].real), int(points[index].imag), points[index + 1]
        if view.top <= y < view.bottom:
            count = put_run(runs, count, view, x, y, int(run.real), int(run.imag))
    return count


@inlined
def _paint_thin(
    pixels: Buffer,
    dots: Buffer,
    points: Buffer,
    counts: Buffer,
    flags: int,
    color: int,
    view: View,
    seen: Buffer,
) -> None:
    if flags & m.METHOD == m.ELLIPSE:
        for number in dots[: _in_a_box(dots, points, flags, 0.0, view)]:
            write_dot(pixels, number, color, seen)
    elif flags & m.METHOD == m.DOTS:
        for point in points:
            if view.top <= point.imag < view.bottom and view.left <= point.real < view.right:
                write_dot(pixels, view.origin + int(point.imag) * view.stride + int(point.real), color, seen)
    else:
        first = 0
        for size in counts:
            outline(pixels, points, first, size, flags, view, color, seen)
            first += size


@step
def _forget(seen: Buffer, view: View) -> None:
    for y in range(view.top, view.bottom):
        row = view.origin + y * view.stride
        for word in range(row + view.left >> 6, (row + view.right - 1 >> 6) + 1):
            seen[word] = 0


class _Scratch(NamedTuple):
    runs: Buffer
    changes: Buffer
    bits: Buffer
    seen: Buffer
    tables: Tables
    rows: int
    """Of a strip."""
    span: Buffer
    """Two rows of words."""
    patches: Buffer
    """Those that are open, each as large as the band."""
    boxes: Buffer
    """The part in use of the band, and then of each patch: left, top, right and bottom."""


@inlined
def _paint_shape(
    pixels: Buffer,
    band: View,
    box: tuple[int, int, int, int],
    shape: Buffer,
    counts: Buffer,
    points: Buffer,
    color: int,
    shading: tuple[Buffer, Buffer],
    scratch: _Scratch,
) -> None:
    runs, changes, bits, seen, tables, rows, span, _, _ = scratch
    flags, method = int(shape["method"]), shape["method"] & m.METHOD
    left, y, right, stop = box
    while y < stop:
        strip, origin = pixels[(y - band.top) * band.stride :], -y * band.stride - band.left
        address = int(np.int64(strip.ctypes.data))
        view = View(left, y, right, min(y + rows, stop), origin, band.stride, address)
        y += rows
        if method == m.LINES or method == m.DOTS or method == m.ELLIPSE:
            if color < OPAQUE:
                _forget(seen, view)
            _paint_thin(strip, runs, points, counts, flags, color, view, seen)
            continue
        if method <= m.CONIC:
            count = _in_a_box(runs, points, flags, shape["half_width"], view)
        elif method == m.AREA:
            count = area(runs, points, counts, flags, view, tables)
        elif method == m.RUNS:
            count = _given_runs(runs, points, view)
        else:
            count = polygon(
                runs,
                points,
                counts,
                flags & (m.NONZERO | m.CONVEX) == m.NONZERO,
                flags & m.SNAPPED > 0,
                view,
                bits,
                changes,
            )
        if flags & m.SHADED:
            ramp = shading[1][color * (RAMP + 1) :]
            shade_runs(strip, runs[:count], band.left, view, shading[0][color], ramp, span)
        elif color >= OPAQUE and method < m.AREA:
            write_solid_runs(strip, runs[:count], color)
        else:
            write_runs(strip, runs[:count], color)


@step
def _patch_step(pixels: Buffer, band: View, method: int, color: int, depth: int, scratch: _Scratch) -> int:
    """On the patch at this depth. Returns the depth after it."""
    front = depth - (method == m.LAY_CLIPPED)
    box, patch, mask = scratch.boxes[front], scratch.patches[front - 1], scratch.patches[depth - 1]
    behind = scratch.patches[front - 2] if front > 1 else pixels
    for y in range(box[1], box[3] if box[0] < box[2] else 0):
        start = (y - band.top) * band.stride + box[0] - band.left
        stop = start + box[2] - box[0]
        row = patch[start:stop]
        if method == m.OPEN:
            for index in range(len(row)):
                row[index] = 0
        else:
            lay_row(behind[start:stop], row, mask[start : stop if front < depth else start], color >> 24)
    return depth if method == m.OPEN else front - 1


@step
def _paint_shapes(
    pixels: Buffer,
    band: View,
    shapes: Buffer,
    counts: Buffer,
    points: Buffer,
    colors: Buffer,
    shading: tuple[Buffer, Buffer],
    scratch: _Scratch,
) -> None:
    boxes, depth, target = scratch.boxes, 0, pixels
    boxes[0, 0], boxes[0, 1], boxes[0, 2], boxes[0, 3] = room = band.left, band.top, band.right, band.bottom
    for shape in shapes:
        top, bottom = max(shape["top"], room[1]), min(shape["bottom"], room[3])
        method = shape["method"] & m.METHOD
        if (top >= bottom) & (method < m.OPEN):
            continue
        box = max(shape["left"], room[0]), top, min(shape["right"], room[2]), bottom
        color = int(colors[shape["layer"]])
        if method >= m.OPEN:
            if method == m.OPEN:
                depth += 1
                boxes[depth, 0], boxes[depth, 1], boxes[depth, 2], boxes[depth, 3] = box
            depth = _patch_step(pixels, band, method, color, depth, scratch)
            target = scratch.patches[depth - 1] if depth else pixels
            room = boxes[depth, 0], boxes[depth, 1], boxes[depth, 2], boxes[depth, 3]
        elif box[0] < box[2]:
            rings = counts[shape["path"] : shape["path"] + shape["paths"]]
            own = points[shape["point"] : shape["point"] + shape["points"]]
            _paint_shape(target, band, box, shape, rings, own, color, shading, scratch)


@kernel
def paint(
    picture: Picture,
    left: int,
    top: int,
    right: int,
    bottom: int,
    shapes: Shapes,
    totals: Needs,
    counts: Ints,
    points: Points,
    colors: Words,
    shaders: FloatRows,
    ramps: Words,
    depth: int,
) -> None:
    """The picture holds the window's pixels, which is the surveyed one or a band of it.

    `depth` is the most patches that are open at once.
    """
    needs, band = totals[0], View(left, top, right, bottom, 0, right - left, 0)
    pixels = picture.reshape(-1).view(np.uint32)
    width, smooth = needs["width"], needs["edges"] > 0
    rows = min(needs["height"], bottom - top, _STRIP_PIXELS // max(width, 1))
    scratch = _Scratch(
        np.empty((width + 9) * (rows + 8), np.int64),
        np.empty((width + 1) * rows, np.int32),
        np.zeros((width // 64 + 1) * rows, np.int64),
        np.empty((rows * band.stride >> 6) + 1, np.int64),
        new_tables(needs["edges"], width * smooth, rows * smooth),
        rows,
        np.empty((2, width * (len(shaders) > 0)), np.uint32),
        np.empty((depth, len(pixels)), np.uint32),
        np.empty((depth + 1, 4), np.int64),
    )
    _paint_shapes(pixels, band, shapes[: needs["shapes"]], counts, points, colors, (shaders, ramps), scratch)


@kernel
def paint_one(picture: Picture, xy: Floats, counts: Ints, flags: int, width: float, color: int) -> None:
    """One shape on a whole canvas, in one call."""
    points, (bottom, right) = xy.view(np.complex128), picture.shape[:2]
    pixels, method = picture.reshape(-1).view(np.uint32), flags & m.METHOD
    view = View(0, 0, right, bottom, 0, right, int(np.int64(picture.ctypes.data)))
    # These need no tables, which would take longer to allocate than a small shape takes to paint.
    if method <= m.OVAL:
        runs = np.empty(2 * bottom + 1, np.int64)
        write_runs(pixels, runs[: _in_a_box(runs, points, flags, half_width_of(flags, width), view)], color)
        return
    if method == m.LINES and color >= OPAQUE:
        outline(pixels, points, 0, len(points), flags, view, color, pixels)
        return
    shapes, totals = np.empty(1, SHAPE), np.zeros(1, NEEDS)
    owner, widths = np.zeros(len(counts), np.int64), np.full(1, width)
    survey(shapes, totals, owner, counts, points, flags, widths, 0, 0, right, bottom)
    colors, no_shaders = np.full(1, color, np.uint32), widths[:0].reshape(0, 1)
    paint(picture, 0, 0, right, bottom, shapes, totals, counts, points, colors, no_shaders, colors, 0)
