"""The array moves that the vectorised algorithms share."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Array = NDArray[Any]

CHUNK = 1 << 16
"""Elements worked on at once: temporaries of this size stay in the processor's cache."""


def starts_of(counts: Array) -> Ints:
    """Where each run begins when runs of these lengths are laid end to end: [2, 0, 3] -> [0, 2, 2]."""
    starts: Ints = counts.cumsum(dtype=np.int64)
    starts -= counts
    return starts


def ranges(firsts: Array | int, counts: Array) -> Ints:
    """`arange(first, first + count)` for each pair, end to end: [5, 9], [2, 3] -> [5, 6, 9, 10, 11]."""
    values: Ints = (firsts - starts_of(counts)).repeat(counts)
    values += np.arange(len(values))
    return values


def owners(counts: Array) -> Ints:
    """The run that each element belongs to: [2, 0, 3] -> [0, 0, 2, 2, 2]."""
    return np.arange(len(counts)).repeat(counts)


def chunks(costs: Array, budget: int = CHUNK) -> Iterator[slice]:
    """Consecutive slices whose costs add up to about the budget; a costlier item gets a slice to itself."""
    totals = costs.cumsum()
    start, spent = 0, 0
    while start < len(totals):
        stop = max(int(totals.searchsorted(spent + budget, "right")), start + 1)
        yield slice(start, stop)
        start, spent = stop, totals[stop - 1]
