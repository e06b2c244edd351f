"""Anti-aliased fills: the exact area of each pixel's square that is inside.

Summing signed areas is exact only where the winding is 0 or 1. So the polygon is first cut into horizontal
slabs in which no edges cross. There the fill rule tells which pieces of edges truly bound the inside, and only
those are summed. Self-crossing polygons and overlapping strokes are then exact too.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from raster.arrays import CHUNK, Floats, Ints, chunks, owners, ranges, stable_order
from raster.geometry.paths import Paths
from raster.scan.coverage import Runs, Window
from raster.scan.edges import Edges, edge_table, jobs

_UNIT = 1 << 24  # heights are whole multiples of 1/_UNIT pixel, so that they sort in one key with a group
_HEIGHT_BITS = 40
_HEIGHT_MASK = (1 << _HEIGHT_BITS) - 1


class _Pieces(NamedTuple):
    """Parts of edges, between two heights below the top of the window."""

    edge: Ints
    top: Ints
    bottom: Ints
    sign: Ints
    """1 where the inside begins, going right; -1 where it ends."""


def area_runs(paths: Paths, rule: str, window: Window) -> Iterator[Runs]:
    table = edge_table(paths, window)
    cells_a_row = 1 + np.minimum(np.abs(table.slope), window.width / np.maximum(table.bottom - table.top, 1))
    for job, first, stop in jobs(table, window, cells_a_row):
        # From here on, pixel (0, 0) of the window is the unit square.
        edges = job._replace(x=job.x + (0.5 - window.left), top=job.top + (0.5 - window.top))
        top, bottom = (
            np.rint(np.clip(y + (0.5 - window.top), first - window.top, stop - window.top) * _UNIT).astype(
                np.int64
            )
            for y in (job.top, job.bottom)
        )
        edge = np.flatnonzero(top < bottom)
        if len(edge):
            group = (edges.owner[edge] - edges.owner[0]) << _HEIGHT_BITS
            found = list(_boundary(edges, edge, group + top[edge], group + bottom[edge], rule))
            yield _sum_cells(edges, _Pieces(*map(np.concatenate, zip(*found, strict=True))), window)


def _x_at(edges: Edges, edge: Ints, height: Ints) -> Floats:
    return edges.x[edge] + (height * (1 / _UNIT) - edges.top[edge]) * edges.slope[edge]


def _boundary(edges: Edges, edge: Ints, top: Ints, bottom: Ints, rule: str) -> Iterator[_Pieces]:
    """The bounding pieces. `top` and `bottom` carry, above their heights, the group that is cut together."""
    pending = [(edge, top, bottom, top[:0])]
    while pending:
        edge, top, bottom, extra_cuts = pending.pop()
        cuts = np.sort(np.concatenate([top, bottom, extra_cuts]))
        cuts = cuts[np.append(True, cuts[1:] != cuts[:-1])]
        first, stop = cuts.searchsorted(top), cuts.searchsorted(bottom)
        crowds = (np.bincount(first, minlength=len(cuts)) - np.bincount(stop, minlength=len(cuts))).cumsum()
        for part in chunks(crowds, 4 * CHUNK):
            low = first.clip(part.start, part.stop)
            counts = stop.clip(part.start, part.stop) - low
            done, tangled = _untangle(
                edges, edge.repeat(counts), ranges(low, counts), cuts & _HEIGHT_MASK, rule
            )
            yield done
            if len(tangled[0]):
                pending.append(tangled)


def _untangle(
    edges: Edges, edge: Ints, slab: Ints, heights: Ints, rule: str
) -> tuple[_Pieces, tuple[Ints, Ints, Ints, Ints]]:
    """The bounding pieces of slabs with no crossing; and the other slabs, with cuts at crossings found."""
    x_top, x_bottom = _x_at(edges, edge, heights[slab]), _x_at(edges, edge, heights[slab + 1])
    by_x = np.argsort(x_top + x_bottom)
    order = by_x[stable_order(slab[by_x])]
    edge, slab = edge[order], slab[order]
    top, bottom = heights[slab], heights[slab + 1]

    # If any two pieces of a slab cross, then some two that are neighbours at its middle do.
    gap_top, gap_bottom = np.diff(x_top[order]), np.diff(x_bottom[order])
    crossed = (np.minimum(gap_top, gap_bottom) < -1e-9) & (gap_top * gap_bottom < 0)
    pair = np.flatnonzero(crossed & (slab[1:] == slab[:-1]))
    share = gap_top[pair] / (gap_top[pair] - gap_bottom[pair])
    cut = top[pair] + np.rint(share * (bottom[pair] - top[pair])).astype(np.int64)
    within = (cut > top[pair]) & (cut < bottom[pair])
    is_tangled = np.zeros(len(heights), bool)
    is_tangled[slab[pair[within]]] = True
    group = is_tangled.cumsum() << _HEIGHT_BITS

    winding = edges.winding[edge].cumsum()
    sign = np.diff(winding & 1 if rule == "evenodd" else (winding != 0).astype(np.int64), prepend=0)
    done, again = np.flatnonzero((sign != 0) & ~is_tangled[slab]), np.flatnonzero(is_tangled[slab])
    new_cuts = (group[slab[pair]] + cut)[within]
    tangled = edge[again], group[slab[again]] + top[again], group[slab[again]] + bottom[again], new_cuts
    return _Pieces(edge[done], top[done], bottom[done], sign[done]), tangled


def _sum_cells(edges: Edges, pieces: _Pieces, window: Window) -> Runs:
    """Each piece adds its height to all pixels right of it, and to its own pixel the share right of it."""
    first_row = pieces.top // _UNIT
    rows = (pieces.bottom - 1) // _UNIT - first_row + 1
    piece, row = owners(rows), ranges(first_row, rows)
    top, bottom = (
        np.maximum(pieces.top[piece], row * _UNIT),
        np.minimum(pieces.bottom[piece], (row + 1) * _UNIT),
    )
    edge = pieces.edge[piece]
    x_top, x_bottom = _x_at(edges, edge, top), _x_at(edges, edge, bottom)
    low, high = np.minimum(x_top, x_bottom), np.maximum(x_top, x_bottom)
    height = (bottom - top) * pieces.sign[piece] * (1 / _UNIT)

    # Columns -1 and `width` stand for everything left and right of the window.
    first_column = np.floor(low).clip(-1, window.width).astype(np.int64)
    columns = np.floor(high).clip(-1, window.width).astype(np.int64) - first_column + 1
    column, lasts = ranges(first_column, columns), columns.cumsum() - 1
    low, high = low.repeat(columns), high.repeat(columns)
    passed = np.minimum((column + 1 - low) / np.maximum(high - low, 1e-12), 1)
    passed[lasts] = 1
    cover = np.diff(passed, prepend=0)
    cover[lasts[:-1] + 1] += 1
    cover *= height.repeat(columns)
    missed = cover * ((np.maximum(low - column, 0) + np.minimum(high - column, 1)) / 2).clip(0, 1)

    stride = window.width + 2
    line = (edges.owner[edge] - edges.owner[0]) * window.height + row
    keys = (line * stride + 1).repeat(columns) + column
    order = stable_order(keys)
    keys = keys[order]
    ends = np.flatnonzero(np.diff(keys, append=-1))
    keys, after = keys[ends], cover[order].cumsum()[ends]
    within = after - np.diff(missed[order].cumsum()[ends], prepend=0)

    # Every cell is followed by a run of even coverage that reaches to the next cell.
    line = keys // stride
    shape, column = line // window.height, keys - line * stride
    start = (line - shape * window.height) * window.width + column - 1
    lengths = np.stack([(column > 0) & (column <= window.width), np.diff(keys, append=keys[-1:]) - 1], axis=1)
    coverage = (np.stack([within, after], axis=1) * 255 + (0.5 + 1e-6)).clip(0, 255).astype(np.uint8)
    runs = Runs(
        (shape + edges.owner[0]).repeat(2),
        np.stack([start, start + 1], axis=1).ravel(),
        lengths.ravel(),
        coverage.ravel(),
    )
    return runs.pick(((lengths > 0) & (coverage > 0)).ravel())
