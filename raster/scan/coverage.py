"""What scan conversion hands to the painter.

Pixels are numbered row by row within a window. A stream yields chunks of one type, with owners (shapes) that
never decrease, and holds only pixels of the window. Which pixels a shape covers never depends on the window.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from raster.arrays import Array, Bytes, Flags, Ints


class Window(NamedTuple):
    """The pixels with left <= x < right and top <= y < bottom."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def grown(self, margin: int) -> "Window":
        return Window(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def holds(self, x: Array, y: Array) -> Flags:
        return (x >= self.left) & (x < self.right) & (y >= self.top) & (y < self.bottom)

    def number(self, x: Array, y: Array) -> Ints:
        return ((y - self.top) * self.width + (x - self.left)).astype(np.int64, copy=False)

    def position(self, number: Ints) -> tuple[Ints, Ints]:
        row = number // self.width
        return number - row * self.width + self.left, row + self.top


class Runs(NamedTuple):
    """Horizontal runs of pixels, none of them empty."""

    owner: Ints
    start: Ints
    length: Ints
    coverage: Bytes | None = None
    """How much of each run's pixels is covered, out of 255; None for all. Such runs never overlap in a shape."""

    def pick(self, chosen: Array | slice) -> "Runs":
        if isinstance(chosen, np.ndarray) and chosen.dtype == bool:
            if chosen.all():
                return self
            chosen = np.flatnonzero(chosen)
        coverage = None if self.coverage is None else self.coverage[chosen]
        return Runs(self.owner[chosen], self.start[chosen], self.length[chosen], coverage)

    def as_runs(self) -> "Runs":
        return self


class Dots(NamedTuple):
    """Single pixels, in groups that share an owner. A shape may name a pixel twice."""

    owner: Ints
    counts: Ints
    number: Ints

    def as_runs(self) -> Runs:
        return Runs(self.owner.repeat(self.counts), self.number, np.ones(len(self.number), np.int64))


Coverage = Runs | Dots
Stream = Iterator[Coverage]


class Trail(NamedTuple):
    """The pixels of thin outlines in walking order, with what dashes and brushes need to know."""

    owner: Ints
    x: Ints
    y: Ints
    steep: Flags
    distance: Array
    """Steps from the start of the path."""

    def pick(self, chosen: Flags) -> "Trail":
        return Trail(
            self.owner[chosen], self.x[chosen], self.y[chosen], self.steep[chosen], self.distance[chosen]
        )

    def dots(self, window: Window) -> Dots:
        seen = window.holds(self.x, self.y)
        owner = self.owner[seen]
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        return Dots(owner[firsts], np.diff(firsts, append=len(owner)), window.number(self.x, self.y)[seen])


def runs_between(owner: Ints, y: Array, x0: Array, x1: Array, window: Window) -> Runs:
    """The runs x0 <= x < x1 on rows of the window, cut to its sides."""
    x0, x1 = np.clip(x0, window.left, window.right), np.clip(x1, window.left, window.right)
    return Runs(owner, window.number(x0, y), (x1 - x0).astype(np.int64, copy=False)).pick(x1 > x0)


def joined(parts: list[Runs]) -> Runs:
    if len(parts) == 1:
        return parts[0]
    owner, start, length = (np.concatenate([part[column] for part in parts]) for column in range(3))  # type: ignore[misc]
    if all(part.coverage is None for part in parts):
        return Runs(owner, start, length)
    coverage = [np.full(len(p.owner), 255, np.uint8) if p.coverage is None else p.coverage for p in parts]
    return Runs(owner, start, length, np.concatenate(coverage))


def without_overlaps(runs: Runs) -> Runs:
    """The same fully covered pixels, each named once by its owner."""
    if not len(runs.owner):
        return runs
    begin = (runs.owner << 32) + runs.start
    begin, end = np.sort(begin), np.sort(begin + runs.length)
    # With both sorted, a gap shows wherever a run begins no earlier than all before it have ended.
    is_first = np.append(True, begin[1:] >= end[:-1])
    begin, end = begin[is_first], end[np.append(is_first[1:], True)]
    return Runs(begin >> 32, begin & 0xFFFFFFFF, end - begin)
