"""Polygon fills that take the pixels whose centres are inside; left and top edges count as inside."""

from collections.abc import Iterator

import numpy as np

from raster.arrays import Ints, ranges, starts_of
from raster.geometry.paths import Paths
from raster.scan.coverage import Runs, Window
from raster.scan.edges import Edges, edge_table, jobs

TIE_REACH = 1e-9
"""A centre this near to an edge is on it: float64 cannot hold a slope of 1/3."""


def scanline_runs(paths: Paths, rule: str, window: Window) -> Iterator[Runs]:
    """The ordered-edge-table fill: all crossings are sorted by shape, row and x at once, then paired."""
    for edges, first, stop in jobs(edge_table(paths, window), window):
        counts, row, column = _crossings(edges, first, stop, window)
        keys = row * window.width + column
        keys += row  # a crossing may lie just past the last column, so rows are one wider here
        keys += (edges.owner << 32).repeat(counts)
        if rule == "evenodd":
            keys.sort()
        else:
            keys = np.sort(2 * keys + (edges.winding > 0).repeat(counts))
            inside = (2 * (keys & 1) - 1).cumsum() != 0
            keys = keys[np.diff(inside, prepend=False)] >> 1
        begin, length = keys[0::2], keys[1::2] - keys[0::2]
        start = begin & 0xFFFFFFFF
        start -= start // (window.width + 1)
        yield Runs(begin >> 32, start, length).pick(length > 0)


def edge_fill_runs(paths: Paths, rule: str, window: Window) -> Iterator[Runs]:
    """The edge fill, which sorts nothing: each crossing inverts every pixel to its right.

    All inversions of a row are one running XOR over flags. For the non-zero rule it is a running sum.
    """
    table = edge_table(paths, window)
    for edges, first, stop in jobs(table, window, row_costs=1 + window.width / 64):
        counts, row, column = _crossings(edges, first, stop, window)
        if not len(row):
            continue
        # Each shape gets a scratch box just large enough for its crossings.
        owner = edges.owner.repeat(counts)
        is_first = np.diff(owner, prepend=-1) != 0
        firsts, shape = np.flatnonzero(is_first), is_first.cumsum() - 1
        left, top = np.minimum.reduceat(column, firsts), np.minimum.reduceat(row, firsts)
        widths = np.maximum.reduceat(column, firsts) - left + 1
        areas = widths * (np.maximum.reduceat(row, firsts) - top + 1)
        offsets = starts_of(areas)
        cell = offsets[shape] + (row - top[shape]) * widths[shape] + column - left[shape]
        if rule == "evenodd":
            flags = np.zeros(areas.sum(), bool)
            np.logical_xor.at(flags, cell, True)
            inside = np.logical_xor.accumulate(flags)
        else:
            windings = np.zeros(areas.sum(), np.int32)
            np.add.at(windings, cell, edges.winding.astype(np.int32).repeat(counts))
            inside = windings.cumsum(out=windings) != 0
        changes = np.flatnonzero(np.diff(inside, prepend=False))
        shape = offsets.searchsorted(changes[0::2], "right") - 1
        row, column = np.divmod(changes[0::2] - offsets[shape], widths[shape])
        start = (row + top[shape]) * window.width + column + left[shape]
        yield Runs(owner[firsts][shape], start, changes[1::2] - changes[0::2])


def _crossings(edges: Edges, first: int, stop: int, window: Window) -> tuple[Ints, Ints, Ints]:
    """How many rows each edge crosses; and for each crossing, its row and the first column not left of it."""
    top = np.clip(np.ceil(edges.top), first, stop).astype(np.int64)
    counts = np.clip(np.ceil(edges.bottom), first, stop).astype(np.int64) - top
    y = ranges(top, counts)
    reach = TIE_REACH + 1e-15 * np.abs(edges.x)
    x = y - edges.top.repeat(counts)
    x *= edges.slope.repeat(counts)
    x += (edges.x - reach).repeat(counts)
    column = np.ceil(x, out=x).clip(window.left, window.right, out=x).astype(np.int64)
    return counts, y - window.top, column - window.left
