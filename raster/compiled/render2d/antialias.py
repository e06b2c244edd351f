"""The twin of `scan/antialias/`, as a scanline loop over a table of active edges."""

import numpy as np

from raster.compiled.jit import inlined, step
from raster.compiled.render2d.basics import Buffer, View
from raster.compiled.render2d.boundary import go_on, sort_anew
from raster.compiled.render2d.cells import add_piece, rows_in_cells, summed
from raster.compiled.render2d.edges import NEVER, Tables, list_edges
from raster.compiled.render2d.sampling import crowded_row
from raster.formulas.areas import ROW
from raster.formulas.methods import CONVEX, NONZERO
from raster.formulas.precision import CROWD


@inlined
def _rows(view: View, top: int, bottom: int) -> View:
    return View(view.left, top, view.right, min(bottom, view.bottom), view.origin, view.stride, view.address)


@step
def area(runs: Buffer, points: Buffer, counts: Buffer, flags: int, view: View, tables: Tables) -> int:
    """Pieces go to the cells as late as can be, and the cells are summed when their tile is full."""
    edges, starting, active, slab, _, gains, bits = tables
    rows, convex, nonzero = rows_in_cells(view, gains, bits), flags & CONVEX > 0, flags & NONZERO > 0
    tile = _rows(view, view.top, view.top + rows)
    list_edges(points, counts, flags, view, convex and tile.bottom == view.bottom, tables)
    if convex and tile.bottom == view.bottom:
        return summed(runs, 0, tile, gains, bits)
    count, size, known_to, first_end = 0, 0, NEVER, NEVER
    slab_size, steady_to = 0, NEVER
    for row in range(view.top, view.bottom):
        entering, starting[row - view.top] = starting[row - view.top], 0
        while entering:
            edge = edges[np.uint64(entering - 1)]
            active[np.uint64(size)], size, entering = entering - 1, size + 1, edge["next"]
            known_to, first_end = min(known_to, edge["top"]), min(first_end, edge["bottom"])
            steady_to = min(steady_to, NEVER if edge["follows"] else edge["top"])
        bottom = (row + 1) * ROW
        is_crowded = size > CROWD and not convex
        while known_to < bottom and not (convex or is_crowded):
            y = max(known_to, row * ROW)
            if y < steady_to:
                known_to, steady_to = go_on(y, steady_to, edges, slab[:slab_size])
            else:
                slab_size, known_to, steady_to = sort_anew(y, size, nonzero, tile, tables)
        if is_crowded or row + 1 == tile.bottom:
            tile = _rows(view, tile.top, row + (not is_crowded))
            for index in active[: size * (tile.top < tile.bottom)]:
                add_piece(edges[index], tile.bottom * ROW, tile, gains, bits)
            count, tile = summed(runs, count, tile, gains, bits), _rows(view, row + 1, row + 1 + rows)
        if is_crowded:
            count = crowded_row(runs, count, size, nonzero, _rows(view, row, row + 1), tables)
            known_to = steady_to = bottom
        if first_end <= bottom:
            staying, first_end = 0, NEVER
            for index in active[:size]:
                edge = edges[np.uint64(index)]
                if edge["bottom"] <= bottom:
                    add_piece(edge, bottom, tile, gains, bits)
                else:
                    active[np.uint64(staying)], staying, first_end = (
                        index,
                        staying + 1,
                        min(first_end, edge["bottom"]),
                    )
            size = staying
    return count
