"""A drawing with its selection: what every edit takes and returns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from raster.drawing import Drawing, Group, Image, Region, Shape
from raster.drawing.base import Leaf
from viewer.draw.model.frame import Frame, frame_round
from viewer.draw.model.plane import rounded


@dataclass(frozen=True)
class Selection:
    indices: tuple[int, ...] = ()
    """Into the drawing's shapes, rising."""
    pivot: complex | None = None
    """None until it is needed: the centre of the frame."""
    pinned: bool = False
    """The user has placed the pivot, so it stays where it is even when the shapes are moved."""
    angle: float = 0
    """How far these shapes have been turned together."""


@dataclass(frozen=True, eq=False)
class Scene:
    drawing: Drawing
    selection: Selection = Selection()
    label: str = ""
    """The edit that led here, as Undo will name it."""

    @cached_property
    def shapes(self) -> list[Shape]:
        """The selected ones."""
        return [self.drawing.shapes[index] for index in self.selection.indices]

    @cached_property
    def leaves(self) -> list[Leaf]:
        return leaves_of(self.shapes)

    @cached_property
    def kinds(self) -> frozenset[type[Leaf]]:
        return frozenset(map(type, self.leaves))

    @cached_property
    def clipped(self) -> bool:
        return any(map(_is_clipped, self.shapes))

    @property
    def only(self) -> Leaf | None:
        """The selected shape, if there is just one and it is no group."""
        return self.shapes[0] if len(self.shapes) == 1 and isinstance(self.shapes[0], Leaf) else None

    @property
    def can_enter(self) -> bool:
        """Whether the selection is one visible group."""
        return len(self.shapes) == 1 and isinstance(self.shapes[0], Group) and not self.shapes[0].hidden

    @cached_property
    def frame(self) -> Frame:
        """Something must be selected."""
        return frame_round(self.leaves, self.selection.angle)

    @property
    def position(self) -> complex:
        """The frame's own top-left corner or, for images and bucket fills, the centre of the pixel there."""
        inset = (0.5 + 0.5j) * self.frame.turn if self.kinds <= {Image, Region} else 0
        return self.frame.corners[0] + inset

    @property
    def pivot(self) -> complex:
        if self.selection.pivot is not None:
            return self.selection.pivot
        # About a whole or half pixel, a flip takes pixel centres to pixel centres.
        return self.frame.centre if self.frame.angle else rounded(self.frame.centre, 0.5)

    def selecting(self, indices: Iterable[int]) -> "Scene":
        """Those of them that are not locked."""
        shapes = self.drawing.shapes
        chosen = tuple(sorted({index for index in indices if not shapes[index].locked}))
        return self if chosen == self.selection.indices else replace(self, selection=Selection(chosen))

    def adding(self, label: str, *shapes: Shape) -> "Scene":
        """With these shapes on top, and selected."""
        count = len(self.drawing.shapes)
        return Scene(self.drawing.added(*shapes), label=label).selecting(range(count, count + len(shapes)))

    def changing(self, label: str, change: Callable[[Shape], Shape]) -> "Scene":
        """With each selected shape exchanged."""
        changes = dict(zip(self.selection.indices, map(change, self.shapes), strict=True))
        return Scene(self.drawing.updated(changes), self.selection, label)

    def changing_leaves(self, label: str, change: Callable[[Leaf], Leaf]) -> "Scene":
        return self.changing(label, lambda shape: with_leaves(shape, change))

    def with_selection(self, **changes: object) -> "Scene":
        return replace(self, selection=replace(self.selection, **changes))  # type: ignore[arg-type]


Edit = Callable[[Scene], Scene]


def _is_clipped(shape: Shape) -> bool:
    if isinstance(shape, Group):
        return bool(shape.clip or shape.mask) or any(map(_is_clipped, shape.shapes))
    return isinstance(shape, Leaf) and bool(shape.clips)


def leaves_of(shapes: Sequence[Shape]) -> list[Leaf]:
    """All groups opened, with what is hidden too."""
    found: list[Leaf] = []
    for shape in shapes:
        if isinstance(shape, Leaf):
            found.append(shape)
        elif isinstance(shape, Group):
            found += leaves_of(shape.shapes)
    return found


def with_leaves(shape: Shape, change: Callable[[Leaf], Leaf]) -> Shape:
    if isinstance(shape, Leaf):
        return change(shape)
    assert isinstance(shape, Group)
    parts = [with_leaves(part, change) for part in shape.shapes]
    unchanged = all(new is old for new, old in zip(parts, shape.shapes, strict=True))
    return shape if unchanged else shape.replace(shapes=parts)
