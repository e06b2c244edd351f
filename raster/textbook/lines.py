"""Four ways to draw a thin line between two pixels.

Each is written for one octant: u is the major axis, walked from its smaller end, and v the minor one.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from raster.textbook.points import Pixel, nearest


class LineStep(NamedTuple):
    pixel: Pixel
    candidates: tuple[Pixel, ...] = ()
    """The two pixels that it was chosen from; none for the first."""
    decision: int | Fraction | None = None
    """What chose it: the decision variable, or else the exact v that was rounded."""
    following: int | None = None
    """The decision variable for the next step."""


def naive(x0: int, y0: int, x1: int, y1: int) -> Iterator[LineStep]:
    """y = m·x + b in every column, which leaves gaps in a steep line. A vertical one has no m."""
    if x0 == x1:
        for y in range(min(y0, y1), max(y0, y1) + 1):
            yield LineStep((x0, y))
        return
    m = Fraction(y1 - y0, x1 - x0)
    b = y0 - m * x0
    for x in range(min(x0, x1), max(x0, x1) + 1):
        v = m * x + b
        yield LineStep((x, nearest(v)), ((x, v // 1), (x, v // 1 + 1)), v)


def dda(x0: int, y0: int, x1: int, y1: int) -> Iterator[LineStep]:
    """The digital differential analyser: add the slope at each step, and round."""
    u0, v0, u1, v1, pixel = _along_major_axis(x0, y0, x1, y1)
    slope = Fraction(v1 - v0, max(u1 - u0, 1))
    v = Fraction(v0)
    for u in range(u0, u1 + 1):
        yield LineStep(pixel(u, nearest(v)), (pixel(u, v // 1), pixel(u, v // 1 + 1)), v)
        v += slope


def bresenham(x0: int, y0: int, x1: int, y1: int) -> Iterator[LineStep]:
    """p is du times how much nearer the line is to the diagonal pixel than to the straight one."""
    u0, v, u1, v1, pixel = _along_major_axis(x0, y0, x1, y1)
    du, dv, sign = u1 - u0, abs(v1 - v), 1 if v1 >= v else -1
    p = 2 * dv - du
    yield LineStep(pixel(u0, v), following=p)
    for u in range(u0 + 1, u1 + 1):
        candidates, decision = (pixel(u, v), pixel(u, v + sign)), p
        if p >= 0:
            v += sign
            p += 2 * dv - 2 * du
        else:
            p += 2 * dv
        yield LineStep(pixel(u, v), candidates, decision, p)


def midpoint(x0: int, y0: int, x1: int, y1: int) -> Iterator[LineStep]:
    """d is twice the line's equation, a·u + b·v + c, at the midpoint between the two candidates."""
    u0, v, u1, v1, pixel = _along_major_axis(x0, y0, x1, y1)
    a, b, sign = -abs(v1 - v), u1 - u0, 1 if v1 >= v else -1
    d = 2 * a + b
    yield LineStep(pixel(u0, v), following=d)
    for u in range(u0 + 1, u1 + 1):
        candidates, decision = (pixel(u, v), pixel(u, v + sign)), d
        if d < 0:
            v += sign
            d += 2 * (a + b)
        else:
            d += 2 * a
        yield LineStep(pixel(u, v), candidates, decision, d)


LINES = {"naive": naive, "dda": dda, "bresenham": bresenham, "midpoint": midpoint}


def is_steep(x0: int, y0: int, x1: int, y1: int) -> bool:
    return abs(y1 - y0) > abs(x1 - x0)


def _along_major_axis(
    x0: int, y0: int, x1: int, y1: int
) -> tuple[int, int, int, int, Callable[[int, int], Pixel]]:
    """The ends as u0, v0, u1, v1 with u0 <= u1, and the way back from (u, v) to a pixel."""
    if is_steep(x0, y0, x1, y1):
        first, last = sorted([(y0, x0), (y1, x1)])
        return *first, *last, lambda u, v: (v, u)
    first, last = sorted([(x0, y0), (x1, y1)])
    return *first, *last, lambda u, v: (u, v)
