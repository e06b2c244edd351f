"""What every part of the reader works with: the file, and an element at the place where it is drawn."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from raster.drawing.spelling import quoted
from raster.drawing.svg import values
from raster.drawing.svg.cascade import Cascade, Properties
from raster.drawing.svg.report import Report
from raster.drawing.svg.tree import Node, Tree
from raster.drawing.svg.values import Length, Viewport
from raster.geometry.transform import IDENTITY, Transform, times_affine

_Value = TypeVar("_Value")
_AXES = dict.fromkeys(("x", "x1", "x2", "cx", "fx", "dx", "rx", "width"), "x")
_AXES |= dict.fromkeys(("y", "y1", "y2", "cy", "fy", "dy", "ry", "height"), "y")


class Document:
    def __init__(self, text: str, report: Report, folder: Path | None) -> None:
        self.report, self.folder = report, folder
        self.tree = Tree(text, report)
        self.cascade = Cascade(self.tree, report)
        self._parsed: dict[tuple[object, str], object] = {}

    def attribute(self, node: Node, name: str, parse: Callable[[str], _Value]) -> _Value | None:
        """None if it is missing or wrong."""
        text = node.get(name)
        if text is None:
            return None
        if (parse, text) not in self._parsed:
            try:
                self._parsed[parse, text] = None if text.strip() in ("", "auto") else parse(text)
            except ValueError:
                self._parsed[parse, text] = None
                self.report.fault(node.line, f"{name} cannot be {quoted(text)}")
        return self._parsed[parse, text]  # type: ignore[return-value]


class Place(NamedTuple):
    document: Document
    node: Node
    style: Properties
    to_canvas: Transform
    viewport: Viewport
    depth: int

    def entered(self, node: Node) -> "Place":
        """The place of a child, or of what a `use` shows."""
        self.document.report.check_depth(self.depth + 1, node.line)
        self.document.report.spend("elements drawn, counting every copy", 1, node.line)
        style = self.document.cascade.computed(node, self.style)
        place = Place(self.document, node, style, self.to_canvas, self.viewport, self.depth + 1)
        return place if node.kind == "symbol" else place.transformed()

    def transformed(self) -> "Place":
        """Under the element's own `transform`."""
        step, origin = self.style["transform"], self.style["transform-origin"]
        if step is not IDENTITY and self.style["transform-box"] != "view-box":
            self.document.report.leave_out("transform-box")
        if origin and step is not IDENTITY:
            x, y = (self.measure(each, axis) for each, axis in zip(origin, "xy", strict=True))
            step = Transform.translate(-x, -y).then(step).then(Transform.translate(x, y))
        return self.moved(step)

    def moved(self, step: Transform) -> "Place":
        if step is IDENTITY:
            return self
        return self._replace(to_canvas=Transform(times_affine(self.to_canvas.rows, step.rows)))

    @property
    def is_flattened(self) -> bool:
        (a, b, _), (c, d, _), _ = self.to_canvas.rows
        return abs(a * d - b * c) <= 1e-14 * (abs(a * d) + abs(b * c)) + 1e-40

    @property
    def stroke_width(self) -> float:
        """In user units; 0 if there is no stroke."""
        return 0 if self.style["stroke"] is None else self.measure(self.style["stroke-width"])

    def measure(self, length: Length, axis: str = "") -> float:
        return self.viewport.measure(length, axis, self.style["font-size"].value)

    def given(self, name: str, parse: Callable[[str], Length] = values.length) -> float | None:
        """An attribute that is a length, in user units."""
        length = self.document.attribute(self.node, name, parse)
        return None if length is None else self.measure(length, _AXES.get(name, ""))

    def length(self, name: str, default: float = 0) -> float:
        given = self.given(name)
        return default if given is None else given

    def fault(self, cause: str) -> None:
        self.document.report.fault(self.node.line, cause)
