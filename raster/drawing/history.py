"""Undo and redo.

A step holds only what differs from its neighbour, so long histories of large drawings stay small.
"""

from typing import Generic, NamedTuple, TypeVar

from raster.drawing.base import Shape
from raster.drawing.document import Drawing, common_ends

State = TypeVar("State")


class _Step(NamedTuple):
    label: str
    blank: Drawing
    """The size and background to go back to."""
    recipe: tuple[range | Shape, ...]
    """The shapes to go back to: ranges of the neighbour's, and those that it lacks."""
    version: int


class History(Generic[State]):
    """The current drawing, with a state such as the selection that is restored along with it."""

    def __init__(self, drawing: Drawing, state: State) -> None:
        self.drawing = drawing
        self.state = state
        self.version = 0
        """Equal versions are equal drawings: compare it with the saved one's to tell unsaved changes."""
        self._latest_version = 0
        self._undo: list[tuple[_Step, State]] = []
        self._redo: list[tuple[_Step, State]] = []

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1][0].label if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1][0].label if self._redo else None

    def commit(self, label: str, drawing: Drawing, state: State) -> None:
        """Make one step. An edit that changed nothing makes none."""
        if drawing != self.drawing:
            self._undo.append((self._way_back(label, drawing), self.state))
            self._redo.clear()
            self._latest_version += 1
            self.drawing, self.version = drawing, self._latest_version
        self.state = state

    def undo(self) -> None:
        self._travel(self._undo, self._redo)

    def redo(self) -> None:
        self._travel(self._redo, self._undo)

    def _travel(self, source: list[tuple[_Step, State]], trail: list[tuple[_Step, State]]) -> None:
        if not source:
            return
        step, state = source.pop()
        shapes: list[Shape] = []
        for item in step.recipe:
            shapes += self.drawing.shapes[item.start : item.stop] if isinstance(item, range) else [item]
        drawing = step.blank.added(*shapes)
        trail.append((self._way_back(step.label, drawing), self.state))
        self.drawing, self.state, self.version = drawing, state, step.version

    def _way_back(self, label: str, neighbour: Drawing) -> _Step:
        own, other = self.drawing.shapes, neighbour.shapes
        below, above = common_ends(own, other)
        places = {id(other[index]): index for index in range(below, len(other) - above)}
        recipe: list[range | Shape] = []
        start, stop = 0, below
        for shape in own[below : len(own) - above]:
            index = places.get(id(shape))
            if index != stop:
                recipe += [range(start, stop)] * (start < stop) + [shape] * (index is None)
                start = stop = index or 0
            stop += index is not None
        recipe += [range(start, stop), range(len(other) - above, len(other))]
        return _Step(label, self.drawing.replace(shapes=()), tuple(recipe), self.version)
