"""Shapes that are edited as one."""

from collections.abc import Iterable, Sequence
from dataclasses import field
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple, Self

from numpy.typing import ArrayLike

from raster import limits
from raster.drawing.base import Leaf, Shape, with_fields
from raster.drawing.kinds import kind
from raster.drawing.shapes import Freehand
from raster.geometry.clip import Box, Clip
from raster.geometry.clip_paths import ClipPath, as_clip_paths
from raster.geometry.transform import Transform
from raster.support import checks

_PIECES = attrgetter("_pieces")


@kind("group")
@with_fields
class Group(Shape):
    """Has no style or transform of its own: an edit is passed on to each of its shapes."""

    shapes: Sequence[Shape]
    opacity: float = field(default=1, kw_only=True)
    """Of the shapes as one picture: they do not show through each other."""
    clip: Sequence[ClipPath] = field(default=(), kw_only=True)
    """If there are any, the shapes show only where one of these keeps them. A bare path will do."""
    erased: Sequence[Freehand] = field(default=(), kw_only=True)
    """The shapes do not show under these strokes, whose own colours are dropped."""
    mask: Sequence[Shape] = field(default=(), kw_only=True)
    """If there are any, the shapes show only as far as these, drawn on black, are light."""

    _depth: ClassVar[int]
    _bounds: ClassVar[Box]

    def __post_init__(self) -> None:
        super().__post_init__()
        shapes, mask = checked_shapes(self.shapes), checked_shapes(self.mask, "mask")
        if not shapes:
            raise ValueError("a group needs at least one shape")
        depth = 1 + max(shape._depth if isinstance(shape, Group) else 0 for shape in shapes + mask)
        if depth > limits.MAX_GROUP_DEPTH:
            raise ValueError(f"groups can be nested at most {limits.MAX_GROUP_DEPTH} deep")
        self._set(opacity=checks.number("opacity", self.opacity, 0, 1), clip=as_clip_paths(self.clip))
        self._set(erased=_erasers(self.erased), mask=mask)
        lefts, tops, rights, bottoms = zip(*(shape.bounds for shape in shapes), strict=True)
        self._set(shapes=shapes, _depth=depth, _bounds=(min(lefts), min(tops), max(rights), max(bottoms)))

    @property
    def bounds(self) -> Box:
        return self._bounds

    def transformed(self, transform: Transform | ArrayLike) -> Self:
        clip = [part.transformed(transform) for part in self.clip]
        shapes, erased, mask = (
            [each.transformed(transform) for each in part] for part in (self.shapes, self.erased, self.mask)
        )
        return self.replace(shapes=shapes, clip=clip, erased=erased, mask=mask)

    def restyled(self, **changes: Any) -> Self:
        return self.replace(shapes=[shape.restyled(**changes) for shape in self.shapes])

    def masked(self, clip: Clip | ArrayLike) -> Self:
        return self.replace(shapes=[shape.masked(clip) for shape in self.shapes])


def _erasers(strokes: Any) -> tuple[Freehand, ...]:
    """In black, which is how the masks of SVG and PDF take them."""
    if not isinstance(strokes, list | tuple) or not all(isinstance(each, Freehand) for each in strokes):
        raise ValueError("erased must be a list of freehand strokes")
    black = 0, 0, 0, 255
    return tuple(each if each.style.stroke == black else each.restyled(stroke=black) for each in strokes)


class Isolated(NamedTuple):
    """A group that is painted apart and then laid down as one, and the range of its leaves."""

    start: int
    stop: int
    group: Group
    inner: list["Isolated"]


def is_isolated(shape: Shape) -> bool:
    return isinstance(shape, Group) and (shape.opacity < 1 or bool(shape.clip or shape.erased or shape.mask))


def opened(group: Group) -> list[Shape]:
    """The group's shapes. Each of several keeps its opacity, clip and masks, in a group of its own."""
    shapes = list(group.shapes)
    if is_isolated(group) and shapes[1:]:
        shapes = [group.replace(shapes=[shape], name=shape.name) for shape in shapes]
    flags = {flag: True for flag in ("hidden", "locked") if getattr(group, flag)}
    return [shape.replace(**flags) for shape in shapes] if flags else shapes


def checked_shapes(shapes: Any, name: str = "shapes") -> tuple[Shape, ...]:
    found = tuple(shapes) if isinstance(shapes, Iterable) else (None,)
    if not all(issubclass(each, Leaf | Group) for each in set(map(type, found))):
        raise ValueError(f"{name} must be a list of shapes")
    return found


def visible_leaves(shapes: Sequence[Shape]) -> list[Leaf]:
    """What is drawn, from the bottom up, with all groups opened and arrowheads as shapes of their own."""
    leaves: list[Leaf] = []
    gather_leaves(shapes, leaves)
    return leaves


def gather_leaves(shapes: Sequence[Shape], leaves: list[Leaf]) -> list[Isolated]:
    """Adds the visible leaves to the list, and returns the outermost isolated groups that have any."""
    shown: list[Any] = [shape for shape in shapes if not shape.hidden]
    if all(issubclass(each, Leaf) for each in set(map(type, shown))) and not any(map(_PIECES, shown)):
        leaves += shown
        return []
    found: list[Isolated] = []
    for shape in shown:
        if isinstance(shape, Leaf):
            leaves += shape._pieces or (shape,)
            continue
        start, inner = len(leaves), gather_leaves(shape.shapes, leaves)
        found += (
            [Isolated(start, len(leaves), shape, inner)]
            if is_isolated(shape) and len(leaves) > start
            else inner
        )
    return found
