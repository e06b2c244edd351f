"""Vertices that lie at the same place, and whether polygons leave a border."""

import numpy as np
from numpy.typing import NDArray

from meshes.support.arrays import Array, Flags, Ints, batches, starts_of

_Hashes = NDArray[np.uint64]

_GOLDEN = 0x9E3779B97F4A7C15


def coincident(positions: Array) -> tuple[Ints, Array]:
    """The first of the (V, 3) float positions at each different place, in order; and (V,) the place of each.

    A hash table proposes for each position the first that shares its slot. The few for which that is another
    place go round again, with another hash. It takes a fifth of the time of sorting.
    """
    bits = (positions + 0).view(f"u{positions.itemsize}")  # adding 0 turns -0 into 0
    leaders, unsettled = _first_in_slot(bits, 1)
    salt = 1
    while len(unsettled):
        salt += 2
        found, wrong = _first_in_slot(bits.take(unsettled, axis=0), salt)
        leaders[unsettled] = unsettled[found]
        unsettled = unsettled[wrong]
    firsts = np.flatnonzero(leaders == np.arange(len(leaders), dtype=np.int32))
    places = np.empty(len(leaders), np.int32)
    places[firsts] = np.arange(len(firsts), dtype=np.int32)
    return firsts, places.take(leaders)


def _first_in_slot(bits: Array, salt: int) -> tuple[Array, Ints]:
    """For each row, the first with the same hash; and the rows that differ from that one."""
    width = max((len(bits) // 2).bit_length(), 8)
    table, slots = np.empty(1 << width, np.int32), np.empty(len(bits), np.int32)
    parts = list(batches(len(bits)))
    for part in reversed(parts):  # the last write to a slot stays
        x, y, z = bits[part].T
        hashes = _mixed(_mixed(_mixed(x + np.uint64(salt)) + y) + z) >> np.uint64(64 - width)
        slots[part] = hashes
        table[hashes.view(np.int64)[::-1]] = np.arange(part.stop - 1, part.start - 1, -1, dtype=np.int32)
    wrong = [np.empty(0, np.int64)]
    for part in parts:
        slots[part] = table.take(slots[part])
        x, y, z = (bits.take(slots[part], axis=0) != bits[part]).T
        wrong.append(np.flatnonzero(x | y | z) + part.start)
    return slots, np.concatenate(wrong)


def _mixed(values: _Hashes) -> _Hashes:
    """Scrambles in place, so that every bit bears on the highest ones."""
    values ^= values >> np.uint64(32)
    values *= np.uint64(_GOLDEN)
    return values


def is_closed(vertices: Array, sizes: Ints, indices: Ints) -> bool:
    """Whether an even number of these polygons meet at every edge, with or without those that are repeats.

    A polygon that is given twice does not close its own border.
    """
    edges, real = _edges(coincident(vertices)[1].take(indices), sizes)
    outlines = _outlines(edges, real, sizes)
    even = not (_multiplicities(edges[real]) & 1).any()
    if _multiplicities(outlines.copy()).max() == 1:
        return even
    is_original = np.zeros(len(sizes), bool)
    is_original[np.unique(outlines, return_index=True)[1]] = True
    counts = _multiplicities(edges[real & is_original.repeat(sizes)])
    return not (counts == 1 if even else counts & 1).any()


def _edges(starts: Array, sizes: Ints) -> tuple[Ints, Flags]:
    """For each corner, a key of the edge to the next, either way round; and whether it has a length."""
    firsts, ends = starts_of(sizes), np.roll(starts, -1)
    ends[firsts + sizes - 1] = starts[firsts]
    return np.minimum(starts, ends).astype(np.int64) << 32 | np.maximum(starts, ends), starts != ends


def _outlines(edges: Ints, real: Flags, sizes: Ints) -> _Hashes:
    """For each polygon, a hash of its edges in any order."""
    hashes = edges.astype(np.uint64)
    for part in batches(len(hashes)):
        hashes[part] = _mixed(_mixed(_mixed(hashes[part]))) * real[part]
    return np.add.reduceat(hashes, starts_of(sizes))


def _multiplicities(keys: Array) -> Ints:
    """How often each different key occurs. The keys are sorted in place."""
    keys.sort()
    is_last = np.ones(len(keys), bool)
    is_last[:-1] = keys[:-1] != keys[1:]
    return np.diff(np.flatnonzero(is_last), prepend=-1)
