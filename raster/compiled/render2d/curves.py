"""Twins of `geometry/outlines.py`, `geometry/curves.py` and `transform.move`."""

from typing import Annotated, Any

import numpy as np

from raster.compiled.jit import FloatRows, Floats, Ints, array, kernel, share, step
from raster.compiled.render2d.basics import Buffer, Points, put, settled
from raster.formulas.cubics import is_line, is_tangent, leaving
from raster.formulas.curves import arc_steps, bezier_steps, ellipse_steps, on_ellipse, share_along, span_net
from raster.formulas.plane import extremes, length

share(is_line, is_tangent, leaving)
_RECTANGLE, _ELBOW, _ELLIPSE, _ARC, _PIE, _ROUNDED, _BEZIER, _BSPLINE = range(8)
FLATTENED = {
    "rectangle": _RECTANGLE,
    "elbow": _ELBOW,
    "circle": _ELLIPSE,
    "ellipse": _ELLIPSE,
    "arc": _ARC,
    "pie": _PIE,
    "rounded rectangle": _ROUNDED,
    "bezier": _BEZIER,
    "bspline": _BSPLINE,
}
Matrices = Annotated[Any, array(np.float64, 3)]


@step
def _ellipse(out: Buffer, n: int, low: complex, high: complex, tolerance: float, guides: int) -> int:
    radii = (high - low) * 0.5
    steps, center = ellipse_steps(radii, tolerance), low + radii
    for index in range(-guides, steps):
        point = settled(on_ellipse(center, radii, (index + 0.5) * (2 * np.pi / steps)))
        n = put(out, n, point if index >= 0 else complex(point.real, center.imag))
    return n


@step
def _arc(
    out: Buffer, n: int, low: complex, high: complex, angles: Buffer, tolerance: float, guides: int
) -> int:
    radii, start, sweep = (high - low) * 0.5, angles[0], angles[1]
    steps = arc_steps(max(radii.real, radii.imag), sweep, tolerance) + 1
    for index in range(steps + 1 + 2 * guides):
        angle = start + share_along(index, steps, guides, guides) * sweep
        n = put(out, n, settled(on_ellipse(low + radii, radii, angle)))
    return n


@step
def _corner(low: complex, high: complex, nth: int) -> complex:
    """Clockwise from the top left."""
    return complex(high.real if nth == 1 or nth == 2 else low.real, high.imag if nth > 1 else low.imag)


@step
def _rounded(out: Buffer, n: int, low: complex, high: complex, radius: float, tolerance: float) -> int:
    radii, steps = radius * (1 + 1j), arc_steps(radius, np.pi / 2, tolerance)
    for nth in range(4):
        center = _corner(low + radii, high - radii, nth)
        for index in range(steps + 1):
            n = put(out, n, settled(on_ellipse(center, radii, ((nth + 2 & 3) + index / steps) * (np.pi / 2))))
    return n


@step
def _bezier(
    out: Buffer, n: int, net: Buffer, tolerance: float, first_guide: int, last_guide: int, with_end: bool
) -> int:
    degree, bend = len(net) - 1, 0.0
    for k in range(1, degree):
        bend = max(bend, length((net[k + 1] - net[k]) - (net[k] - net[k - 1])))
    steps = bezier_steps(bend, degree, tolerance)
    for index in range(steps + with_end + first_guide + last_guide):
        t = share_along(index, steps, first_guide, last_guide)
        weight, total = 1.0, 0j
        for k in range(1, degree + 1):
            weight *= t * ((degree - k + 1) / k)
            total = total * (1 - t) + weight * (net[k] - net[0])
        n = put(out, n, settled(total + net[0]))
    return n


@step
def _outline(
    out: Buffer, n: int, kind: int, net: Buffer, numbers: Buffer, tolerance: float, guides: int, span: Buffer
) -> int:
    if kind == _BEZIER:
        return _bezier(out, n, net, tolerance, guides, guides, True)
    if kind == _BSPLINE:
        for k in range(len(net) - 3):
            span[0], span[1], span[2], span[3] = span_net(net[k], net[k + 1], net[k + 2], net[k + 3])
            is_last = k == len(net) - 4
            n = _bezier(out, n, span, tolerance, guides * (k == 0), guides * is_last, is_last)
        return n
    a, b = net[0], net[1]
    low, high = extremes(a, b)
    if kind == _ELBOW:
        bend = complex(a.real, b.imag) if numbers[0] > 0 else complex(b.real, a.imag)
        return put(out, put(out, put(out, n, a), bend), b)
    if kind == _RECTANGLE:
        for nth in range(4):
            n = put(out, n, _corner(low, high, nth))
        return n
    if kind == _ELLIPSE:
        return _ellipse(out, n, low, high, tolerance, guides)
    if kind == _ROUNDED:
        radius = min(numbers[0], min((high - low).real, (high - low).imag) / 2)
        return _rounded(out, n, low, high, radius, tolerance)
    stop = _arc(out, n + (kind == _PIE), low, high, numbers, tolerance, guides)
    if kind == _PIE and stop <= len(out):
        out[n] = out[n + 1] if numbers[2] else (a + b) * 0.5
    return stop


@kernel
def flatten(
    kind: int, control: Points, sizes: Ints, numbers: FloatRows, tolerances: Floats, guides: int
) -> Any:
    """One path a shape. An arc's numbers are its start, its sweep and whether it is whole."""
    counts, span = np.empty(len(sizes), np.int64), np.empty(4, np.complex128)
    n = 64 * len(sizes) + 64
    while True:
        out = np.empty(n, np.complex128)
        n = first = 0
        for shape in range(len(sizes)):
            net, tolerance = (
                control[first : first + sizes[shape]],
                tolerances[min(shape, len(tolerances) - 1)],
            )
            counts[shape] = _outline(out, n, kind, net, numbers[shape], tolerance, guides, span) - n
            n, first = n + counts[shape], first + sizes[shape]
        if n <= len(out):
            break
    smooth = np.ones(n, np.bool_)
    n = 0
    for shape in range(len(sizes)):
        stop = n + counts[shape]
        if kind == _PIE:
            smooth[n] = smooth[n + 1] = smooth[stop - 1] = numbers[shape, 2] > 0
        if kind == _ROUNDED:
            way = control[2 * shape + 1] - control[2 * shape]
            for index in range(n, stop):
                smooth[index] = min(numbers[shape, 0], min(abs(way.real), abs(way.imag)) / 2) > 0
        n = stop
    return out[:n], counts, smooth


@step
def _chain(out: Buffer, smooth: Buffer, n: int, chain: Buffer, tolerance: float, guides: int) -> int:
    cubics, flows_in = (len(chain) - 1) // 3, False
    for k in range(0, 3 * cubics, 3):
        a, b, c, d = chain[k], chain[k + 1], chain[k + 2], chain[k + 3]
        flows_on = k + 3 < 3 * cubics and is_tangent(
            leaving(d, c, b, a), leaving(d, chain[k + 4], chain[k + 5], chain[k + 6])
        )
        put(smooth, n, flows_in)
        if is_line(a, b, c, d):
            n = put(out, n, settled(a))
        else:
            first_guide, last_guide = 0 if flows_in else guides, 0 if flows_on else guides
            n = _bezier(out, n, (a, b, c, d), tolerance, first_guide, last_guide, False)
        flows_in = flows_on
    put(smooth, n, False)
    return put(out, n, settled(chain[3 * cubics]))


@kernel
def flatten_chains(control: Points, sizes: Ints, tolerances: Floats, guides: int) -> Any:
    counts, n = np.empty(len(sizes), np.int64), 8 * len(control) + 64
    while True:
        out, smooth = np.empty(n, np.complex128), np.ones(n, np.bool_)
        n = first = 0
        for path in range(len(sizes)):
            stop = _chain(out, smooth, n, control[first : first + sizes[path]], tolerances[path], guides)
            counts[path], n, first = stop - n, stop, first + sizes[path]
        if n <= len(out):
            return out[:n], counts, smooth[:n]


@kernel
def move(matrices: Matrices, points: Points, counts: Ints, owner: Ints) -> Any:
    moved, first = np.empty(len(points), np.complex128), 0
    for path in range(len(counts)):
        m = matrices[owner[path]]
        for index in range(first, first + counts[path]):
            x, y = points[index].real, points[index].imag
            w = m[2, 0] * x + m[2, 1] * y + m[2, 2]
            across, down = m[0, 0] * x + m[0, 1] * y + m[0, 2], m[1, 0] * x + m[1, 1] * y + m[1, 2]
            moved[index] = settled(complex(across / w, down / w))
        first += counts[path]
    return moved
