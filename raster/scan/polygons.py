"""Polygon fills that take the pixels whose centres are inside; left and top edges count as inside."""

from collections.abc import Iterator

import numpy as np

from raster.arrays import Ints, owners, ranges, sort_within_groups, stable_order, starts_of
from raster.geometry.paths import Paths
from raster.scan.coverage import Runs, Window
from raster.scan.edges import Edges, edge_table, jobs

TIE_REACH = 1e-9
"""A centre this near to an edge is on it: float64 cannot hold a slope of 1/3."""
_STRIP = 40  # rows; with up to six edges on a row, a strip's crossings still sort in registers


def scanline_runs(paths: Paths, rule: str, window: Window) -> Iterator[Runs]:
    """The ordered-edge-table fill: all crossings are sorted by shape, row and x at once, and then paired."""
    x_bits = window.width.bit_length()
    for edges, first, stop in jobs(edge_table(paths, window), window):
        top, counts = _rows_crossed(edges, first, stop)
        edge, top, counts, strip = _in_strips(edges.owner, top, counts)
        if not len(edge):
            continue
        # One small number says all of a crossing: its strip, its row in the strip, its column and its winding.
        starts = np.flatnonzero(np.diff(strip, prepend=-1))
        strip_top, strip_size = np.minimum.reduceat(top, starts), np.add.reduceat(counts, starts)
        strip = owners(np.diff(starts, append=len(edge)))
        line = ranges(strip * _STRIP + top - strip_top[strip], counts)
        keys = _columns(edges.pick(edge), top, counts, window)
        keys += line << x_bits
        if rule == "nonzero":
            keys = 2 * keys + (edges.winding[edge] > 0).repeat(counts)
        if (len(starts) * _STRIP) << x_bits < 1 << 30:
            keys = keys.astype(np.int32)
        sort_within_groups(keys, int(strip_size.max()))
        if rule == "nonzero":
            inside = (2 * (keys & 1) - 1).cumsum() != 0
            keys = keys.take(np.flatnonzero(np.diff(inside, prepend=False))) >> 1
        length = keys[1::2] - keys[0::2]
        real = np.flatnonzero(length > 0)
        begin = keys.take(2 * real).astype(np.int64)
        line = begin >> x_bits
        strip = line // _STRIP
        origin = (strip_top - window.top - np.arange(len(starts)) * _STRIP) * window.width
        begin += line * (window.width - (1 << x_bits)) + origin.take(strip)
        yield Runs(edges.owner[edge[starts]].take(strip), begin, length.take(real).astype(np.int64))


def _in_strips(owner: Ints, top: Ints, counts: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Cut each shape into strips of rows, so that only a strip's few crossings need sorting among themselves.

    Returns the edge, first row, number of rows and strip of each piece, in the order of the strips.
    """
    edge = np.flatnonzero(counts > 0)
    top, stop = top[edge], (top + counts)[edge]
    starts = np.flatnonzero(np.diff(owner[edge], prepend=-1))
    if not len(edge):
        return edge, edge, edge, edge
    shape, shape_top = owners(np.diff(starts, append=len(edge))), np.minimum.reduceat(top, starts)
    strips = (np.maximum.reduceat(stop, starts) - shape_top - 1) // _STRIP + 1
    if strips.max() == 1:
        return edge, top, stop - top, shape
    first = (top - shape_top[shape]) // _STRIP
    pieces = (stop - 1 - shape_top[shape]) // _STRIP - first + 1
    piece, level = owners(pieces), ranges(first, pieces)
    strip = starts_of(strips)[shape[piece]] + level
    order = stable_order(strip)
    piece = piece[order]
    border = shape_top[shape[piece]] + level[order] * _STRIP
    top = np.maximum(top[piece], border)
    return edge[piece], top, np.minimum(stop[piece], border + _STRIP) - top, strip[order]


def edge_fill_runs(paths: Paths, rule: str, window: Window) -> Iterator[Runs]:
    """The edge fill, which sorts nothing: each crossing inverts every pixel to its right.

    All inversions of a row are one running XOR over flags. For the non-zero rule it is a running sum.
    """
    table = edge_table(paths, window)
    for edges, first, stop in jobs(table, window, row_costs=1 + window.width / 64):
        top, counts = _rows_crossed(edges, first, stop)
        row, column = ranges(top - window.top, counts), _columns(edges, top, counts, window)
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


def _rows_crossed(edges: Edges, first: int, stop: int) -> tuple[Ints, Ints]:
    top = np.ceil(edges.top).clip(first, stop).astype(np.int64)
    return top, np.ceil(edges.bottom).clip(first, stop).astype(np.int64) - top


def _columns(edges: Edges, top: Ints, counts: Ints, window: Window) -> Ints:
    """For each row that each edge crosses from `top` on, the window's first column that is not left of it."""
    x = edges.x - (TIE_REACH + 1e-15 * np.abs(edges.x))
    at = (top - starts_of(counts)).astype(float).repeat(counts)
    at += np.arange(len(at), dtype=float)
    at -= edges.top.repeat(counts)
    at *= edges.slope.repeat(counts)
    at += x.repeat(counts)
    columns = np.ceil(at, out=at).clip(window.left, window.right, out=at).astype(np.int32).astype(np.int64)
    columns -= window.left
    return columns
