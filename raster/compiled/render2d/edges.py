"""The tables of the anti-aliasing scanline loop, and the listing of a shape's edges in them."""

from typing import NamedTuple

import numpy as np

from raster.compiled.jit import allocating_step, inlined, step
from raster.compiled.render2d.basics import Buffer, View
from raster.compiled.render2d.cells import add_piece, new_cells
from raster.formulas.areas import ROW, height_of
from raster.formulas.methods import CONVEX, SNAPPED
from raster.formulas.plane import nearest_pixel
from raster.formulas.precision import CROWD, HEIGHT_BITS

_EDGE = np.dtype(
    [
        *(("x", "f8"), ("slope", "f8"), ("top", "i8"), ("bottom", "i8")),
        *(("since", "i8"), ("sign", "i1")),  # from which height it has bounded the inside, and on which side
        *(("winding", "i1"), ("goes_on", "?"), ("follows", "?")),  # whether its chain does, below and above
        ("next", "i4"),
    ]
)
_SLAB = np.dtype([("above", "f8"), ("below", "f8"), ("until", "i8"), ("edge", "i4"), ("slot", "i4")])
NEVER = 1 << 62


class Tables(NamedTuple):
    """`starting` is all zero between uses, like the last three. The last two are those of `cells.py`."""

    edges: Buffer
    starting: Buffer
    """For each row, 1 + the first of the list of edges that start in it."""
    active: Buffer
    slab: Buffer
    """The edges that a height passes through, from the left."""
    piles: Buffer
    """For each column, a count of samples."""
    gains: Buffer
    bits: Buffer


@allocating_step
def new_tables(edges: int, width: int, height: int) -> Tables:
    rows, slab = np.zeros(height, np.int32), np.empty(CROWD, _SLAB)
    active, piles = np.empty(edges, np.int32), np.zeros(width + 1, np.int32)
    return Tables(np.empty(edges, _EDGE), rows, active, slab, piles, *new_cells(width, height))


@inlined
def _link(last: Buffer, edge: Buffer) -> None:
    """Edges that are listed in turn, and meet at a height, form a chain. Its next one is `winding` away."""
    edge["goes_on"] = edge["follows"] = False
    if last["winding"] == edge["winding"] > 0:
        last["goes_on"] = edge["follows"] = last["bottom"] == edge["top"]
    elif last["winding"] == edge["winding"]:
        edge["goes_on"] = last["follows"] = edge["bottom"] == last["top"]


@step
def list_edges(
    points: Buffer, counts: Buffer, flags: int, view: View, is_direct: bool, tables: Tables
) -> None:
    """Edges that are known to bound go straight to the cells, if the whole view fits in those."""
    edges, starting, _, _, _, gains, bits = tables
    first = count = 0
    for size in counts:
        b = nearest_pixel(points[first + size - 1]) if flags & SNAPPED else points[first + size - 1]
        y1 = height_of(b.imag)
        for point in points[first : first + size]:
            a, b = b, nearest_pixel(point) if flags & SNAPPED else point
            y0, y1 = y1, height_of(b.imag)
            top, bottom = min(y0, y1), max(y0, y1)
            if max(top, view.top * ROW) < min(bottom, view.bottom * ROW):
                edge, row = edges[np.uint64(count)], max(top >> HEIGHT_BITS, view.top) - view.top
                edge["x"] = (a.real if y1 > y0 else b.real) + 0.5
                edge["slope"] = ((b.real + 0.5) - (a.real + 0.5)) / (y1 - y0)
                edge["top"], edge["bottom"], edge["since"] = top, bottom, top
                edge["winding"] = 1 if y1 > y0 else -1
                edge["sign"] = edge["winding"] * (flags & CONVEX > 0)
                if is_direct:
                    add_piece(edge, view.bottom * ROW, view, gains, bits)
                else:
                    _link(edges[np.uint64(max(count - 1, 0))], edge)
                    count += 1
                    edge["next"], starting[np.uint64(row)] = starting[np.uint64(row)], count
        first += size
