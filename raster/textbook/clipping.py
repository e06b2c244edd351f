"""Clipping to a box given as left, top, right and bottom. Its border counts as inside."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from raster.textbook.points import XY, Exact, exact

SIDES = ("left", "right", "top", "bottom")
"""In the order of their outcode bits, from the lowest."""


class OutcodeStep(NamedTuple):
    ends: tuple[Exact, Exact]
    codes: tuple[int, int]
    verdict: str
    """"accept", "reject", or the side on to which an end is moved."""
    moved: int | None = None
    """Which end that is, 0 or 1."""
    crossing: Exact | None = None


class ParameterStep(NamedTuple):
    side: str
    p: Fraction
    q: Fraction
    enter: Fraction
    leave: Fraction
    ends: tuple[Exact, Exact] | None
    """What is left of the segment; None once it is rejected."""


class VertexStep(NamedTuple):
    side: str
    polygon: tuple[Exact, ...]
    """What this side is given to clip."""
    edge: tuple[Exact, Exact]
    inside: tuple[bool, bool]
    emitted: tuple[Exact, ...]


def cohen_sutherland(start: XY, end: XY, box: Sequence[float]) -> Iterator[OutcodeStep]:
    """Move an outside end on to a side that it is beyond, until the outcodes accept or reject the segment."""
    a, b, sides = _exact(start), _exact(end), _sides(box)
    while True:
        codes = _outcode(a, sides), _outcode(b, sides)
        if codes == (0, 0) or codes[0] & codes[1]:
            yield OutcodeStep((a, b), codes, "accept" if codes == (0, 0) else "reject")
            return
        moved = 0 if codes[0] else 1
        side = next(side for bit, side in enumerate(sides) if codes[moved] >> bit & 1)
        crossing = side.crossing(a, b)
        yield OutcodeStep((a, b), codes, side.name, moved, crossing)
        a, b = (a, crossing) if moved else (crossing, b)


def liang_barsky(start: XY, end: XY, box: Sequence[float]) -> Iterator[ParameterStep]:
    """Narrow the range of t in start + t·(end - start): each side asks that p·t <= q."""
    (x, y), (x1, y1) = _exact(start), _exact(end)
    left, top, right, bottom = map(exact, box)
    dx, dy = x1 - x, y1 - y
    enter, leave = Fraction(0), Fraction(1)
    for side, p, q in zip(SIDES, (-dx, dx, -dy, dy), (x - left, right - x, y - top, bottom - y), strict=True):
        if p < 0:
            enter = max(enter, q / p)
        elif p > 0:
            leave = min(leave, q / p)
        if enter > leave or (p == 0 and q < 0):
            yield ParameterStep(side, p, q, enter, leave, None)
            return
        ends = (x + enter * dx, y + enter * dy), (x + leave * dx, y + leave * dy)
        yield ParameterStep(side, p, q, enter, leave, ends)


def sutherland_hodgman(points: Sequence[XY], box: Sequence[float]) -> Iterator[VertexStep]:
    """Clip the whole polygon to one side after another. The result is what the last side emits."""
    polygon = tuple(map(_exact, points))
    for side in _sides(box):
        output: list[Exact] = []
        for index, current in enumerate(polygon):
            previous, emitted = polygon[index - 1], []
            if side.depth(previous) * side.depth(current) < 0:  # a vertex on the side is its own crossing
                emitted.append(side.crossing(previous, current))
            if side.depth(current) >= 0:
                emitted.append(current)
            output += emitted
            inside = side.depth(previous) >= 0, side.depth(current) >= 0
            yield VertexStep(side.name, polygon, (previous, current), inside, tuple(emitted))
        polygon = tuple(output)


class _Side(NamedTuple):
    name: str
    axis: int
    limit: Fraction
    inward: int

    def depth(self, point: Exact) -> Fraction:
        """How far inside the point is; negative beyond this side."""
        return (point[self.axis] - self.limit) * self.inward

    def crossing(self, a: Exact, b: Exact) -> Exact:
        t = (self.limit - a[self.axis]) / (b[self.axis] - a[self.axis])
        return a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])


def _sides(box: Sequence[float]) -> list[_Side]:
    left, top, right, bottom = map(exact, box)
    return list(map(_Side, SIDES, (0, 0, 1, 1), (left, right, top, bottom), (1, -1, 1, -1)))


def _outcode(point: Exact, sides: list[_Side]) -> int:
    return sum(1 << bit for bit, side in enumerate(sides) if side.depth(point) < 0)


def _exact(point: XY) -> Exact:
    return exact(point[0]), exact(point[1])
