"""The twin of `scan/antialias/boundary.py`: which of the active edges bound the inside, and on which side.

At most corners a chain merely goes on. Its next edge then takes the last one's place and sign, and only its
two neighbours are looked at. All edges are sorted anew where a chain begins or ends, or where two cross.
"""

import numpy as np

from raster.compiled.jit import inlined
from raster.compiled.render2d.basics import Buffer, View
from raster.compiled.render2d.cells import add_piece, x_at
from raster.compiled.render2d.edges import NEVER, Tables
from raster.formulas.areas import crossing_height


@inlined
def _crossing(left: Buffer, right: Buffer) -> int:
    start = max(left["top"], right["top"])
    height: int = crossing_height(
        start, x_at(right, start) - x_at(left, start), left["slope"] - right["slope"]
    )
    return height


@inlined
def _in_order_to(left: Buffer, right: Buffer, y: int) -> int:
    """From y, how far the two stay in this order; for good, if one ends before they cross."""
    end = min(left["bottom"], right["bottom"])
    if x_at(right, y) - x_at(left, y) < -1e-9:
        return y
    return min(_crossing(left, right), end) if x_at(right, end) - x_at(left, end) < -1e-9 else NEVER


@inlined
def _untangled_to(top: int, bottom: int, edges: Buffer, slab: Buffer) -> int:
    """Sorts the slab's edges from the left, and raises its bottom until none of them cross."""
    while True:
        least_gap, last_above, last_below = 0.0, -np.inf, -np.inf
        for entry in slab:
            edge = edges[np.uint64(entry["edge"])]
            entry["above"], entry["below"] = above, below = x_at(edge, top), x_at(edge, bottom)
            least_gap, last_above, last_below = (
                min(least_gap, above - last_above, below - last_below),
                above,
                below,
            )
        if least_gap == 0:
            return bottom
        for index in range(1, len(slab)):
            above, below, number, place = (
                slab[index]["above"],
                slab[index]["below"],
                slab[index]["edge"],
                index,
            )
            while place and slab[place - 1]["above"] + slab[place - 1]["below"] > above + below:
                one, other = slab[place - 1], slab[place]
                other["above"], other["below"], other["edge"] = one["above"], one["below"], one["edge"]
                one["above"], one["below"], one["edge"], place = above, below, number, place - 1
        lowest = bottom
        for index in range(1, len(slab)):
            one, other = slab[index - 1], slab[index]
            if min(other["above"] - one["above"], other["below"] - one["below"]) < -1e-9:
                cut = _crossing(edges[one["edge"]], edges[other["edge"]])
                bottom = cut if top < cut < bottom else bottom
        if bottom == lowest:
            return bottom


@inlined
def sort_anew(y: int, count: int, nonzero: bool, tile: View, tables: Tables) -> tuple[int, int, int]:
    """Finds the signs at the height y, among so many active edges.

    Returns the size of the slab, the next height to look at, and the one down to which `go_on` will do.
    """
    edges, _, active, slab, _, gains, bits = tables
    bottom, steady_to, size = NEVER, NEVER, 0
    for slot in range(count):
        edge, entry = edges[np.uint64(active[slot])], slab[np.uint64(size)]
        event, is_mild = (
            (edge["top"], edge["follows"]) if edge["top"] > y else (edge["bottom"], edge["goes_on"])
        )
        event = event if event > y else NEVER
        bottom, steady_to = min(bottom, event), min(steady_to, NEVER if is_mild else event)
        entry["edge"], entry["slot"] = active[slot], slot
        size += (edge["top"] <= y) & (edge["bottom"] > y)
    untangled_to, winding, was_inside = _untangled_to(y, bottom, edges, slab[:size]), 0, 0
    steady_to = steady_to if untangled_to == bottom else untangled_to
    for index in range(size):
        entry = slab[index]
        edge = edges[np.uint64(entry["edge"])]
        active[np.uint64(entry["slot"])] = entry["edge"]  # so that the next slab is nearly sorted
        entry["until"], winding = edge["bottom"], winding + edge["winding"]
        inside = int(winding != 0) if nonzero else winding & 1
        if edge["sign"] and inside - was_inside != edge["sign"]:
            add_piece(edge, y, tile, gains, bits)
        edge["since"] = edge["since"] if inside - was_inside == edge["sign"] else y
        edge["sign"], was_inside = inside - was_inside, inside
        if index and steady_to > bottom:
            steady_to = min(steady_to, _in_order_to(edges[np.uint64(slab[index - 1]["edge"])], edge, y))
    return size, untangled_to, max(steady_to, untangled_to)


@inlined
def go_on(y: int, steady_to: int, edges: Buffer, slab: Buffer) -> tuple[int, int]:
    """Takes the chains round their corners at the height y. Returns the two heights, as `sort_anew` does."""
    bottom = NEVER
    for index in range(len(slab)):
        entry = slab[index]
        if entry["until"] == y:
            old = edges[np.uint64(entry["edge"])]
            entry["edge"] += old["winding"]
            edge = edges[np.uint64(entry["edge"])]
            edge["sign"], entry["until"] = old["sign"], edge["bottom"]
            steady_to = min(steady_to, NEVER if edge["goes_on"] else edge["bottom"])
            if index:
                steady_to = min(steady_to, _in_order_to(edges[np.uint64(slab[index - 1]["edge"])], edge, y))
            if index + 1 < len(slab):
                steady_to = min(steady_to, _in_order_to(edge, edges[np.uint64(slab[index + 1]["edge"])], y))
        bottom = min(bottom, entry["until"])
    return max(min(bottom, steady_to), y), steady_to
