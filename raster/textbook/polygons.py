"""Two polygon fills. Both take a pixel whose centre is inside, or exactly on a left or top edge."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from raster.textbook.points import XY, exact

Rings = Sequence[Sequence[XY]]
Span = tuple[int, int]
"""The first column, and the one after the last."""

# Vertices that were computed carry rounding errors, which must not break ties.
_TIE_REACH = Fraction(1, 10**9)


class Edge(NamedTuple):
    number: int
    """Its place in the outline: it leads from this vertex to the next."""
    rows: range
    """The scanlines that it crosses: from its upper end, up to but without its lower one."""
    x: Fraction
    """Where it crosses the current scanline; in the edge table, its first."""
    slope: Fraction
    """What x gains from one scanline to the next."""
    winding: int
    """1 where the outline runs down, -1 where it runs up."""


class ScanlineStep(NamedTuple):
    y: int
    active: tuple[Edge, ...]
    spans: tuple[Span, ...]
    entered: tuple[Edge, ...]
    finished: tuple[Edge, ...]


class EdgeFillStep(NamedTuple):
    y: int
    edge: Edge
    changed: Span
    spans: tuple[Span, ...]
    """What is filled on this row so far."""


def edge_table(rings: Rings) -> list[Edge]:
    """The edges that cross a scanline, in the outline's order. Horizontal ones never do."""
    sides = [side for ring in rings for side in pairwise([*ring, *ring[:1]])]
    edges = []
    for number, (start, end) in enumerate(sides):
        winding = 1 if end[1] > start[1] else -1
        (x0, y0), (x1, y1) = ((exact(x), exact(y)) for x, y in (start, end)[::winding])
        if rows := range(math.ceil(y0), math.ceil(y1)):
            slope = (x1 - x0) / (y1 - y0)
            edges.append(Edge(number, rows, x0 + (rows.start - y0) * slope, slope, winding))
    return edges


def scanline_fill(rings: Rings, rule: str = "evenodd") -> Iterator[ScanlineStep]:
    """The ordered edge table: keep the edges that cross the scanline sorted by x, and fill between them."""
    waiting = defaultdict(list)
    for edge in edge_table(rings):
        waiting[edge.rows.start].append(edge)
    active: list[Edge] = []
    y = min(waiting, default=0)
    while waiting or active:
        entered, finished = waiting.pop(y, []), [edge for edge in active if y not in edge.rows]
        active = sorted([edge for edge in active if y in edge.rows] + entered, key=lambda edge: edge.x)
        spans, winding = [], 0
        for edge, following in pairwise(active):
            winding += edge.winding
            if _is_inside(winding, rule) and _column(edge.x) < _column(following.x):
                spans.append((_column(edge.x), _column(following.x)))
        yield ScanlineStep(y, tuple(active), tuple(spans), tuple(entered), tuple(finished))
        active = [edge._replace(x=edge.x + edge.slope) for edge in active]
        y += 1


def edge_fill(rings: Rings, rule: str = "evenodd") -> Iterator[EdgeFillStep]:
    """Each edge in turn inverts all pixels to its right; for the non-zero rule, it adds its direction."""
    xs = [x for ring in rings for x, _ in ring]
    left, right = math.floor(min(xs)), math.ceil(max(xs)) + 1
    rows: dict[int, list[int]] = defaultdict(lambda: [0] * (right - left))
    for edge in edge_table(rings):
        for y in edge.rows:
            row, first = rows[y], _column(edge.x)
            for x in range(first - left, right - left):
                row[x] = row[x] ^ 1 if rule == "evenodd" else row[x] + edge.winding
            yield EdgeFillStep(y, edge, (first, right), _spans(row, left))
            edge = edge._replace(x=edge.x + edge.slope)


def _is_inside(winding: int, rule: str) -> bool:
    return winding % 2 == 1 if rule == "evenodd" else winding != 0


def _column(x: Fraction) -> int:
    """The first pixel whose centre is not left of x."""
    return math.ceil(x - _TIE_REACH)


def _spans(row: list[int], x: int) -> tuple[Span, ...]:
    spans = []
    for filled, run in groupby(row, bool):
        start, x = x, x + len(list(run))
        if filled:
            spans.append((start, x))
    return tuple(spans)
