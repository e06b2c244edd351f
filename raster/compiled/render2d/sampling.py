"""The twin of `scan/antialias/sampling.py`, for one crowded row at a time.

A sample is one key: its place along the row, its line and its edge's winding. Samples lie only in cells that
have a gain, so no other column is visited.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from raster.compiled.jit import allocating_step, inlined, step
from raster.compiled.render2d.basics import Buffer, View, put_run
from raster.compiled.render2d.cells import add_piece
from raster.compiled.render2d.edges import Tables
from raster.compiled.render2d.memory import prefetch
from raster.formulas.areas import ROW, SAMPLE_AREA, SAMPLE_STEP, crowded_area, first_sample_from, level_of
from raster.formulas.precision import PLACE_BITS, SAMPLE_BITS

_PLACES, _SAMPLES = 1 << PLACE_BITS, 1 << SAMPLE_BITS
_PLACE_SHIFT = SAMPLE_BITS + 1
_COLUMN_SHIFT = _PLACE_SHIFT + PLACE_BITS


@step
def _sample(keys: Buffer, size: int, view: View, tables: Tables) -> int:
    """Adds the active edges to the cells, and their samples to the keys. Returns how many keys there are."""
    edges, _, active, _, _, gains, bits = tables
    found, left, right, origin = 0, float(view.left), float(view.right), float(view.left * _PLACES)
    for slot in range(size):
        edge = edges[np.uint64(active[slot])]
        prefetch(int(np.int64(edges.ctypes.data)) + edges.itemsize * active[min(slot + 8, size - 1)])
        edge["sign"], edge["since"] = edge["winding"], edge["top"]
        top, bottom = max(edge["top"], view.top * ROW), min(edge["bottom"], view.bottom * ROW)
        add_piece(edge, bottom, view, gains, bits)
        first, stop = first_sample_from(top), first_sample_from(bottom)
        down, x, slope = float(first * SAMPLE_STEP + SAMPLE_STEP // 2 - edge["top"]), edge["x"], edge["slope"]
        low_bits, own = (first & _SAMPLES - 1) << 1 | (edge["winding"] > 0), keys[found:]
        for line in range(_SAMPLES):  # always all, which the processor takes several at a time
            place = np.rint(min(max(x + (down + line * SAMPLE_STEP) * slope, left), right) * _PLACES)
            own[line] = np.int32(place - origin) << _PLACE_SHIFT | low_bits + 2 * line
        found += stop - first
    return found


@inlined
def _turn(key: int, shift: int, mask: int, starts: Buffer) -> Any:
    pile = np.uint64(key >> shift & mask)
    place = starts[pile]
    starts[pile] = place + 1
    return np.uint64(place)


@inlined
def _deal(keys: Buffer, into: Buffer, shift: int, mask: int, starts: Buffer) -> None:
    """One pass of a radix sort. It takes four keys at once, as reads can wait on the writes before them."""
    whole = len(keys) & -4
    for first in range(0, whole, 4):
        four = keys[first:]
        a, b, c, d = four[0], four[1], four[2], four[3]
        p, q = _turn(a, shift, mask, starts), _turn(b, shift, mask, starts)
        r, s = _turn(c, shift, mask, starts), _turn(d, shift, mask, starts)
        into[p], into[q], into[r], into[s] = a, b, c, d
    for key in keys[whole:]:
        into[_turn(key, shift, mask, starts)] = key


@step
def _sort(keys: Buffer, spare: Buffer, fine: Buffer, piles: Buffer, words: Buffer) -> None:
    """`piles` is left with where each marked column's keys end."""
    for key in keys:
        fine[np.uint64(key >> _PLACE_SHIFT & _PLACES - 1)] += 1
        piles[np.uint64(key >> _COLUMN_SHIFT)] += 1
    total = 0
    for place in range(_PLACES):
        fine[place], total = total, total + fine[place]
    total = 0
    for nth in range(len(words)):
        marks = words[nth]
        while marks:
            column, marks = np.uint64(64 * nth + trailing_zeros(marks)), marks & marks - 1
            piles[column], total = total, total + piles[column]
    _deal(keys, spare, _PLACE_SHIFT, _PLACES - 1, fine)
    _deal(spare[: len(keys)], keys, _COLUMN_SHIFT, -1, piles)


@allocating_step
def crowded_row(runs: Buffer, count: int, size: int, nonzero: bool, view: View, tables: Tables) -> int:
    """The view is the one row, and `size` edges are active."""
    _, _, _, _, piles, gains, bits = tables
    keys, words = np.empty(_SAMPLES * size, np.uint32), bits[: (view.right - view.left >> 6) + 1]
    keys = keys[: _sample(keys, size, view, tables)]
    _sort(keys, np.empty_like(keys), np.zeros(_PLACES, np.uint32), piles, words)

    windings, inside_bits = np.zeros(_SAMPLES, np.int64), -1 if nonzero else 1
    signed = all_windings = all_inside = done = since = old_level = 0
    for nth in range(len(words)):
        marks, words[nth] = words[nth], 0
        while marks:
            column, marks = 64 * nth + trailing_zeros(marks), marks & marks - 1
            cell = np.uint64(column)
            signed, stop = signed + gains[cell], piles[cell]
            gains[cell] = piles[cell] = missed_windings = missed_inside = 0
            while done < stop:
                key, done = int(np.int64(keys[np.uint64(done)])), done + 1
                line, place = np.uint64(key >> 1 & _SAMPLES - 1), key >> _PLACE_SHIFT & _PLACES - 1
                old, winding = windings[line], 2 * (key & 1) - 1
                sign = (old + winding & inside_bits != 0) - (old & inside_bits != 0)
                windings[line], all_windings, all_inside = (
                    old + winding,
                    all_windings + winding,
                    all_inside + sign,
                )
                missed_windings, missed_inside = (
                    missed_windings + winding * place,
                    missed_inside + sign * place,
                )
            sampled_signed = (all_windings * _PLACES - missed_windings) * SAMPLE_AREA
            sampled = (all_inside * _PLACES - missed_inside) * SAMPLE_AREA
            level = level_of(crowded_area(signed, sampled_signed, sampled, nonzero))
            if level != old_level:
                count = put_run(runs, count, view, view.left + since, view.top, column - since, old_level)
                since, old_level = column, level
    return count
