"""The shapes that are outlines. All take `style`, `transform`, `clips`, `name`, `hidden` and `locked`."""

import dataclasses
from collections.abc import Sequence
from dataclasses import field
from typing import Any, ClassVar

import numpy as np

from raster import limits
from raster.drawing.base import XY, Leaf, with_fields
from raster.drawing.kinds import kind
from raster.geometry.curves import spline_chain
from raster.geometry.path_data import Path
from raster.geometry.paths import Points, as_points, as_xy
from raster.style.gradients import Gradient, plain_color
from raster.style.pens import Style
from raster.support import checks
from raster.support.arrays import Floats

LINES = "[DDA|Bresenham|Midpoint|Naive]"
ARROWS = ("none", "start", "end", "both")


@kind("point", command="drawPoint id x y")
@with_fields
class Point(Leaf):
    """One pixel; when wide, a disc, or a square under square caps."""

    position: XY

    def _checked_geometry(self) -> list[Floats]:
        self._set(position=checks.point("position", self.position))
        return [np.array([self.position])]

    def _kind(self) -> tuple[str, float, float]:
        return "line", 0, 0

    def _drawn_style(self) -> Style:
        return dataclasses.replace(self.style, cap="round") if self.style.cap == "butt" else self.style


@with_fields
class ThroughPoints(Leaf):
    """A shape that is given by a list of points."""

    points: Sequence[XY]

    _KIND: ClassVar[str] = "polyline"
    _POINT_COUNTS: ClassVar[tuple[int, int]] = 1, limits.MAX_SHAPE_POINTS

    def _checked_geometry(self) -> list[Floats]:
        points = self._ring("points", self.points)
        self._set(points=_plain(points))
        return [points]

    def _kind(self) -> tuple[str, float, float]:
        return self._KIND, 0, 0

    def _fewest_and_most(self) -> tuple[int, int]:
        return self._POINT_COUNTS

    def _ring(self, name: str, value: Any) -> Floats:
        points, (fewest, most) = checks.rows(name, value, 2), self._fewest_and_most()
        if not fewest <= len(points) <= most:
            bound = f"at least {fewest}" if len(points) < fewest else f"at most {most:,}"
            wanted = fewest if fewest == most else bound
            raise ValueError(f"{name} of a {type(self).__name__} must number {wanted}, not {len(points):,}")
        return points


@with_fields
class Pointing(ThroughPoints):
    """An open shape, which may have arrowheads."""

    arrows: str = field(default="none", kw_only=True)
    """The ends that have a head: "none", "start", "end" or "both". Its size follows the stroke's width."""

    def _checked_geometry(self) -> list[Floats]:
        if not (isinstance(self.arrows, str) and self.arrows == "none"):
            self._set(arrows=checks.choice("arrows", self.arrows, ARROWS))
        return super()._checked_geometry()

    def _place(self) -> None:
        super()._place()
        if self.arrows == "none":
            return
        shaft = self._with_placing(arrows="none", _pieces=())
        pieces: list[Leaf] = [shaft]
        if self.style.stroke and self._kind()[0] != "pie":
            line = as_points(np.concatenate(shaft.outline())).ravel()
            ways = {"start": [line], "end": [line[::-1]], "both": [line, line[::-1]]}[self.arrows]
            pieces += filter(None, map(self._head, ways))
        lefts, tops, rights, bottoms = zip(*(piece.bounds for piece in pieces), strict=True)
        self._set(_own_record=None)
        self._set(_pieces=tuple(pieces), _bounds=(min(lefts), min(tops), max(rights), max(bottoms)))

    def _head(self, line: Points) -> Leaf | None:
        """At the line's first point, and just far enough past it to cover the stroke's cap."""
        width, ink = self.style.width * self._stroke_scale(), self.style.stroke
        length, away = 6 + 4 * width, np.abs(line - line[0])
        if not away.any():
            return None
        way = line[0] - line[np.argmax(away >= min(length / 2, away.max()))]
        reach = width * {"butt": 1.25, "round": 1.35, "square": 1.75}[self.style.cap]
        corners = line[0] + way / abs(way) * (reach - length * np.array([0, 1 + 0.4j, 1 - 0.4j]))
        if isinstance(ink, Gradient):
            is_affine = self.transform.is_affine
            ink = ink.replace(transform=ink.transform.then(self.transform)) if is_affine else plain_color(ink)
        style = Style(None, ink, antialias=self.style.antialias)
        return Polygon(as_xy(corners).round(6).tolist(), style=style, clips=self.clips)


def _plain(points: Floats) -> tuple[tuple[float, ...], ...]:
    return tuple(map(tuple, points.tolist()))


@kind("line", command=f"drawLine id x0 y0 x1 y1 {LINES}")
class Line(Pointing):
    """Straight, between two points."""

    _KIND = "line"
    _POINT_COUNTS = 2, 2


@kind("polyline", command=f"drawPolyline id points... {LINES}")
class Polyline(Pointing):
    """Straight lines through its points, left open."""


@kind("freehand", "Pencil stroke", command="drawFreehand id points...")
@with_fields
class Freehand(ThroughPoints):
    """A pencil stroke: no doubled corners when thin, round joins when wide."""

    style: Style = field(default=Style(cap="round"), kw_only=True)

    _KIND = "freehand"


@kind("bezier", "Bézier curve")
class Bezier(Pointing):
    """One curve over all its control points."""

    _KIND = "bezier"
    _POINT_COUNTS = 1, limits.MAX_BEZIER_POINTS


@kind("bspline", "B-spline")
@with_fields
class BSpline(Pointing):
    """Uniform, with more points than its degree. It reaches its first and last only if `clamped`."""

    degree: int = 3
    clamped: bool = False

    def _checked_geometry(self) -> list[Floats]:
        if (degree := checks.number("degree", self.degree, 1, limits.MAX_SPLINE_DEGREE)) % 1:
            raise ValueError(f"degree must be a whole number, not {degree:g}")
        self._set(degree=int(degree), clamped=checks.flag("clamped", self.clamped))
        (points,) = super()._checked_geometry()
        if self._kind()[0] == "bspline":
            return [points]
        return [as_xy(spline_chain(as_points(points).ravel(), self.degree, self.clamped))]

    def _fewest_and_most(self) -> tuple[int, int]:
        return self.degree + 1, limits.MAX_SHAPE_POINTS // (1 if self.degree == 3 else 48)

    def _kind(self) -> tuple[str, float, float]:
        return "bspline" if self.degree == 3 and not self.clamped else "path", 0, 0

    def _drawn_style(self) -> Style:
        if self._kind()[0] == "bspline":
            return self.style
        return dataclasses.replace(self.style, fill=None)


@kind("elbow", "Right-angle line")
@with_fields
class Elbow(Pointing):
    """A right-angle line between two points."""

    vertical_first: bool = False

    _POINT_COUNTS = 2, 2

    def _checked_geometry(self) -> list[Floats]:
        self._set(vertical_first=checks.flag("vertical_first", self.vertical_first))
        return super()._checked_geometry()

    def _kind(self) -> tuple[str, float, float]:
        return "elbow", self.vertical_first, 0


@kind("polygon", command=f"drawPolygon id points... [holes...] {LINES}")
@with_fields
class Polygon(ThroughPoints):
    """Under the non-zero rule, a hole must run the other way round."""

    holes: Sequence[Sequence[XY]] = ()

    _KIND = "polygon"

    def _checked_geometry(self) -> list[Floats]:
        if not isinstance(self.holes, list | tuple | np.ndarray):
            raise ValueError("holes must be a list of point lists")
        holes = [self._ring("holes", hole) for hole in self.holes]
        self._set(holes=tuple(map(_plain, holes)))
        return super()._checked_geometry() + holes


@kind("rectangle", command="drawRectangle id x0 y0 x1 y1 [radius]")
@with_fields
class Rectangle(ThroughPoints):
    """Given by two opposite corners. `radius` rounds all four."""

    radius: float = 0

    _POINT_COUNTS = 2, 2

    def _checked_geometry(self) -> list[Floats]:
        self._set(radius=checks.number("radius", self.radius, 0, limits.MAX_COORDINATE))
        return super()._checked_geometry()

    def _kind(self) -> tuple[str, float, float]:
        return "rounded rectangle" if self.radius else "rectangle", self.radius, 0


@kind("ellipse")
class Ellipse(ThroughPoints):
    """Given by two opposite corners of its box."""

    _KIND = "ellipse"
    _POINT_COUNTS = 2, 2


@kind("arc")
@with_fields
class Arc(Pointing):
    """Part of the ellipse between two opposite corners, clockwise from the direction `start` to `end`."""

    start: float
    end: float
    pie: bool = False

    _POINT_COUNTS = 2, 2

    def _checked_geometry(self) -> list[Floats]:
        start, end = checks.coordinate("start", self.start), checks.coordinate("end", self.end)
        self._set(start=start, end=end, pie=checks.flag("pie", self.pie))
        return super()._checked_geometry()

    def _kind(self) -> tuple[str, float, float]:
        return "pie" if self.pie else "arc", self.start, self.end


@kind("circle")
@with_fields
class Circle(Leaf):
    """A thin one rounds its centre and radius to whole pixels."""

    center: XY
    radius: float

    def _checked_geometry(self) -> list[Floats]:
        center, radius = (
            checks.point("center", self.center),
            checks.number("radius", self.radius, 0, limits.MAX_COORDINATE),
        )
        self._set(center=center, radius=radius)
        return [center + np.array([[-radius], [radius]])]

    def _kind(self) -> tuple[str, float, float]:
        return "circle", 0, 0


@kind("path", command="drawPath id path", since=2)
@with_fields
class PathShape(Leaf):
    """A `raster.Path`, or SVG path data. A fill closes every subpath; a stroke only those that end in Z."""

    path: Path

    def _packed_geometry(self) -> tuple[bytes, bytes]:
        self._set(path=Path(self.path))
        if not self.path:
            raise ValueError("path must have at least one line or curve")
        return self.path._points, self.path._counts

    def _kind(self) -> tuple[str, float, float]:
        return "path", 0, 0
