"""Shapes that are edited as one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from numpy.typing import ArrayLike

from raster import limits
from raster.drawing.base import Leaf, Shape
from raster.geometry.clip import Box, Clip
from raster.geometry.transform import Transform


@dataclass(frozen=True)
class Group(Shape):
    """Has no style or transform of its own: an edit is passed on to each of its shapes."""

    shapes: Sequence[Shape]

    _depth: ClassVar[int]
    _bounds: ClassVar[Box]

    def __post_init__(self) -> None:
        super().__post_init__()
        shapes = checked_shapes(self.shapes)
        if not shapes:
            raise ValueError("a group needs at least one shape")
        depth = 1 + max(shape._depth if isinstance(shape, Group) else 0 for shape in shapes)
        if depth > limits.MAX_GROUP_DEPTH:
            raise ValueError(f"groups can be nested at most {limits.MAX_GROUP_DEPTH} deep")
        lefts, tops, rights, bottoms = zip(*(shape.bounds for shape in shapes), strict=True)
        self._set(shapes=shapes, _depth=depth, _bounds=(min(lefts), min(tops), max(rights), max(bottoms)))

    @property
    def bounds(self) -> Box:
        return self._bounds

    def transformed(self, transform: Transform | ArrayLike) -> Self:
        return self.replace(shapes=[shape.transformed(transform) for shape in self.shapes])

    def restyled(self, **changes: Any) -> Self:
        return self.replace(shapes=[shape.restyled(**changes) for shape in self.shapes])

    def masked(self, clip: Clip | ArrayLike) -> Self:
        return self.replace(shapes=[shape.masked(clip) for shape in self.shapes])


def checked_shapes(shapes: Any) -> tuple[Shape, ...]:
    found = tuple(shapes) if isinstance(shapes, Iterable) else (None,)
    if not all(issubclass(kind, Leaf | Group) for kind in set(map(type, found))):
        raise ValueError("shapes must be a list of shapes")
    return found


def visible_leaves(shapes: Sequence[Shape]) -> list[Leaf]:
    """What is drawn, from the bottom up, with all groups opened."""
    shown: list[Any] = [shape for shape in shapes if not shape.hidden]
    if all(issubclass(kind, Leaf) for kind in set(map(type, shown))):
        return shown
    return [
        leaf
        for shape in shown
        for leaf in (visible_leaves(shape.shapes) if isinstance(shape, Group) else (shape,))
    ]
