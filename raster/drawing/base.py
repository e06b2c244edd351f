"""What all shapes of a drawing share: they are frozen, checked when made, and edited by making new ones."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from operator import attrgetter
from typing import Any, ClassVar, Self, TypeVar, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

from raster import limits
from raster.drawing import records
from raster.geometry.clip import Box, Clip, as_clip
from raster.geometry.figures import Figures
from raster.geometry.outlines import KINDS
from raster.geometry.paths import Paths, as_points
from raster.geometry.transform import IDENTITY, Transform, as_transform
from raster.style.gradients import Paint
from raster.style.pens import STYLE_FIELDS, Style
from raster.support import checks
from raster.support.arrays import Floats

XY = Sequence[float]
Kind = TypeVar("Kind", bound="Shape")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Shape:
    """The base of every kind of shape, for annotations and `isinstance`. It cannot be drawn itself."""

    name: str = ""
    """A label for people and scripts; it need not be unique."""
    hidden: bool = False
    locked: bool = False
    """A note for editors, which leave such a shape alone. It changes no pixel."""

    _own_record: ClassVar[bytes | None] = None
    """Its record, if it is drawn as just that: if it is visible, and has no shapes or pieces within."""

    def __post_init__(self) -> None:
        self._set(name=checks.text("name", self.name), hidden=checks.flag("hidden", self.hidden))
        self._set(locked=checks.flag("locked", self.locked))

    @property
    def bounds(self) -> Box:
        """Left, top, right and bottom of a box that holds every pixel that the shape can paint."""
        raise NotImplementedError

    def replace(self, **changes: Any) -> Self:
        """The shape with these of its constructor's arguments changed."""
        checks.options(changes, [each.name for each in dataclasses.fields(self) if each.init])
        return dataclasses.replace(self, **changes)

    def transformed(self, transform: Transform | ArrayLike) -> Self:
        """The shape moved by the transform, after those it had. Stroke widths stay, unless they scale."""
        raise NotImplementedError

    def restyled(self, **changes: Any) -> Self:
        """The shape with these fields of its `Style` changed."""
        raise NotImplementedError

    def masked(self, clip: Clip | ArrayLike) -> Self:
        """The whole shape still, but showing only the pixels that the clip, or a bare box, keeps."""
        raise NotImplementedError

    def _set(self, **values: Any) -> None:
        self.__dict__.update(values)

    # Written once here, as having `dataclass` generate these for each kind would slow every start.
    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        compared = _compared(type(self))
        return bool(compared(self) == compared(other))

    def __hash__(self) -> int:
        return hash(_compared(type(self))(self))

    def __repr__(self) -> str:
        shown = (
            f"{each.name}={getattr(self, each.name)!r}" for each in dataclasses.fields(self) if each.repr
        )
        return f"{type(self).__qualname__}({', '.join(shown)})"

    def __reduce__(self) -> Any:
        """Copies and pickles go through the constructor: what it derives holds in one process only."""
        return _rebuild, (
            type(self),
            {each.name: getattr(self, each.name) for each in dataclasses.fields(self) if each.init},
        )


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def with_fields(kind: type[Kind]) -> type[Kind]:
    """The decorator of a shape class that declares fields."""
    return dataclass(frozen=True, eq=False, repr=False)(kind)


_compared: Callable[[Any], Callable[[Any], Any]] = cache(
    lambda kind: attrgetter(*(each.name for each in dataclasses.fields(kind) if each.compare))
)


def _rebuild(kind: type[Shape], values: dict[str, Any]) -> Shape:
    return kind(**values)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Leaf(Shape):
    """Any shape but a group. It keeps the geometry that it was made with, and a transform to the canvas."""

    style: Style = field(default=Style())
    transform: Transform = IDENTITY
    clips: Sequence[Clip] = ()

    _record: ClassVar[bytes]
    _control_points: ClassVar[bytes]
    _control_counts: ClassVar[bytes]
    _own_box: ClassVar[Box]
    _bounds: ClassVar[Box]
    _pieces: ClassVar[tuple["Leaf", ...]] = ()
    """What is drawn in its place, if it has arrowheads."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.style, Style):
            raise ValueError(f"style must be a Style, not {type(self.style).__name__}")
        if not isinstance(self.clips, list | tuple) or not all(isinstance(clip, Clip) for clip in self.clips):
            raise ValueError("clips must be a list of Clip")
        if len(self.clips) > limits.MAX_CLIPS:
            raise ValueError(f"a shape can have at most {limits.MAX_CLIPS} clips")
        self._set(transform=as_transform(self.transform), clips=tuple(self.clips))
        points, counts = self._packed_geometry()
        across_and_down = np.frombuffer(points).reshape(-1, 2).T.copy()  # NumPy is slow on rows of two
        if across_and_down.shape[1] > limits.MAX_SHAPE_POINTS:
            raise ValueError(f"a shape can have at most {limits.MAX_SHAPE_POINTS:,} points")
        box = *across_and_down.min(axis=1).tolist(), *across_and_down.max(axis=1).tolist()
        self._set(_control_points=points, _control_counts=counts, _own_box=box)
        self._place()

    def _packed_geometry(self) -> tuple[bytes, bytes]:
        """The control points, and how many each path has."""
        rings = self._checked_geometry()
        counts = np.array([len(ring) for ring in rings], np.int64)
        return b"".join([ring.tobytes() for ring in rings]), counts.tobytes()

    def _checked_geometry(self) -> list[Floats]:
        """Check the subclass's fields, put them in plain form, and return its (K, 2) control paths."""
        raise NotImplementedError

    def _kind(self) -> tuple[str, float, float]:
        """The key in `outlines.KINDS` (or "text" or "image"), and that kind's two numbers."""
        raise NotImplementedError

    def _drawn_style(self) -> Style:
        return self.style

    def _paints(self) -> list[Paint]:
        return records.paints(self._kind()[0], self._drawn_style())

    def _stroke_scale(self) -> float:
        """The most by which the transform widens the stroke."""
        return self._stretch() if self.style.scale_stroke and self.style.brush == "geometric" else 1

    def _stretch(self) -> float:
        """The most by which the transform lengthens anything in the shape."""
        if not self.transform.is_affine:
            return float(figures_of(self).stretches()[0])
        (a, b, _), (c, d, _), _ = self.transform.rows
        return max((math.hypot(a + d, c - b) + math.hypot(a - d, c + b)) / 2, 1e-12)

    def _place(self) -> None:
        xs, ys = zip(*self.frame, strict=True)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
        if max(-left, -top, right, bottom) > limits.MAX_COORDINATE:
            raise ValueError(f"the shape reaches past the coordinate limit of ±{limits.MAX_COORDINATE:g}")
        style, (kind, *numbers) = self._drawn_style(), self._kind()
        scale = self._stroke_scale()
        margin = records.margin(kind, style, self._own_box, max(right - left, bottom - top), scale)
        if style.stroke and style.width * scale > limits.MAX_SCALED_WIDTH:
            raise ValueError(
                f"the stroke grows past the limit of {limits.MAX_SCALED_WIDTH:,} pixels in width"
            )
        bounds = left - margin, top - margin, right + margin, bottom + margin
        record = records.pack(
            kind, style, numbers, bounds, self.transform, bool(self.clips), len(self._control_counts) // 8
        )
        self._set(_bounds=bounds, _record=record, _own_record=None if self.hidden else record)

    @property
    def bounds(self) -> Box:
        return self._bounds

    @property
    def frame(self) -> list[tuple[float, float]]:
        """The corners of the box round the shape's own geometry, as the transform places them."""
        left, top, right, bottom = self._own_box
        (a, b, c), (d, e, f), (g, h, i) = self.transform.rows
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        depths = [g * x + h * y + i for x, y in corners]
        if min(math.copysign(1, depths[0]) * w for w in depths) <= 1e-30:
            raise ValueError(
                "the transform sends part of the shape to infinity: the shape crosses its horizon"
            )
        return [
            ((a * x + b * y + c) / w, (d * x + e * y + f) / w)
            for (x, y), w in zip(corners, depths, strict=True)
        ]

    def outline(self) -> list[Floats]:
        """The shape flattened into (K, 2) paths on the canvas. Text and images give their frame."""
        return figures_of(self).outlines().split()

    def transformed(self, transform: Transform | ArrayLike) -> Self:
        step = as_transform(transform)
        clips = tuple(
            Clip(clip.box, clip.keep, _facing(clip.transform.then(step), self.frame, step))
            for clip in self.clips
        )
        return self._with_placing(transform=self.transform.then(step), clips=clips)

    def restyled(self, **changes: Any) -> Self:
        checks.options(changes, STYLE_FIELDS)
        return self._with_placing(style=dataclasses.replace(self.style, **changes))

    def masked(self, clip: Clip | ArrayLike) -> Self:
        return self.replace(clips=(*self.clips, as_clip(clip)))

    def _with_placing(self, **changes: Any) -> Self:
        """A copy that skips the checking of geometry, which has not changed."""
        copy = object.__new__(type(self))
        copy._set(**self.__dict__ | changes)
        copy._place()
        return copy


def _facing(transform: Transform, frame: list[tuple[float, float]], step: Transform) -> Transform:
    """A matrix and its negative move points alike, but a clip's sides need w > 0 where the shape is."""
    (x, y), (g, h, i) = frame[0], step.rows[2]
    return transform if g * x + h * y + i > 0 else Transform(-transform.matrix)


def is_filled_though_open(shape: Shape) -> bool:
    if not isinstance(shape, Leaf) or shape.style.fill is None:
        return False
    kind = shape._kind()[0]
    return records.can_fill(kind) and not KINDS[kind].closed


def filled_only_if_closed(shape: Kind) -> Kind:
    """For scripts and version 1 files, where a Bézier curve's fill does not show."""
    return shape.restyled(fill=None) if is_filled_though_open(shape) else shape


def figures_of(shape: Leaf) -> Figures:
    """The shape as a batch of one."""
    kind, *numbers = shape._kind()
    counts = np.frombuffer(shape._control_counts, np.int64)
    control = Paths(as_points(np.frombuffer(shape._control_points)), counts, np.zeros(len(counts), np.int64))
    matrices = None if shape.transform == IDENTITY else shape.transform.matrix[None]
    return Figures(
        "rectangle" if kind in records.BITMAPS else kind, control, np.array([numbers], float), matrices
    )
