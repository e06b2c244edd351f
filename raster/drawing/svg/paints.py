"""What fills and strokes are painted with: colours, and gradients with all that they inherit."""

from collections.abc import Callable
from typing import NamedTuple

from raster.drawing.svg import values
from raster.drawing.svg.context import Document, Place
from raster.drawing.svg.tree import Node
from raster.drawing.svg.values import CURRENT, Length, Reference, Viewport
from raster.geometry.clip import Box
from raster.geometry.transform import IDENTITY, Transform, times_affine
from raster.style.colors import RGBA
from raster.style.gradients import SPREADS, LinearGradient, Paint, RadialGradient, Stops

_GRADIENTS = ("linearGradient", "radialGradient")
_SHARED = ("gradientUnits", "gradientTransform", "spreadMethod")
_GEOMETRY = {
    "linearGradient": ("x1", "y1", "x2", "y2"),
    "radialGradient": ("cx", "cy", "r", "fx", "fy", "fr"),
}
_HALF, _UNIT_SQUARE = Length(50, "%"), Viewport(1, 1)


class _Template(NamedTuple):
    owners: dict[str, Node]
    """For each attribute, the nearest gradient in the chain of references that has it."""
    stops: Stops


class Paints:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._templates: dict[Node, _Template] = {}

    def of(
        self, place: Place, name: str, opacity: float, box: Callable[[], Box], step: Transform
    ) -> Paint | None:
        """The "fill" or "stroke", or None for nothing. `step` leads from user units to the shape's."""
        value, opacity = place.style[name], opacity * place.style[f"{name}-opacity"]
        if isinstance(value, Reference):
            server = self._document.tree.target(value.target)
            if server is not None and server.kind in _GRADIENTS:
                space = self._space(server, box)
                if space is not None:
                    return self._gradient(server, place, opacity, space, step) if opacity else None
            elif server is not None and server.kind in ("pattern", "meshgradient", "hatch"):
                self._document.report.leave_out(
                    "mesh gradients" if server.kind == "meshgradient" else "patterns"
                )
            elif value.fallback is None and value.target.startswith("#"):
                place.fault(f"its {name} names {value.target[:40]}, which is no gradient in this file")
            value = value.fallback
        color = value and _faded(place.style["color"] if value == CURRENT else value, opacity)
        return color if color and color[3] else None

    def _space(self, server: Node, box: Callable[[], Box]) -> Transform | None:
        """From the gradient's units to the user's. A box with no area gives none."""
        if self._word(server, "gradientUnits") == "userSpaceOnUse":
            return IDENTITY
        return unit_square_to(box())

    def _word(self, server: Node, name: str) -> str:
        owner = self._template(server).owners.get(name)
        return "" if owner is None else owner.get(name, "").strip()

    def _gradient(
        self, server: Node, place: Place, opacity: float, space: Transform, step: Transform
    ) -> Paint | None:
        owners, stops = self._template(server)
        self._document.report.spend("control points and gradient stops", 8 * len(stops), place.node.line)
        stops = tuple((offset, _faded(color, opacity)) for offset, color in stops)
        if len({color for _, color in stops}) < 2:
            return stops[0][1] if stops else None
        viewport = place.viewport if space is IDENTITY else _UNIT_SQUARE
        font_size = self._document.cascade.in_place(server)["font-size"].value

        def given(name: str) -> Length | None:
            return self._document.attribute(owners[name], name, values.length) if name in owners else None

        def measured(name: str, default: Length) -> float:
            return viewport.measure(
                given(name) or default, "x" if "x" in name else "y" * ("y" in name), font_size
            )

        owner = owners.get("gradientTransform", server)
        own = self._document.attribute(owner, "gradientTransform", values.transform) or IDENTITY
        (a, b, _), (c, d, _), _ = own.rows
        if a * d == b * c:
            return None
        spread = word if (word := self._word(server, "spreadMethod")) in SPREADS else "pad"
        matrix, zero = times_affine(times_affine(step.rows, space.rows), own.rows), Length(0)
        if server.kind == "linearGradient":
            start, end = (
                (measured("x1", zero), measured("y1", zero)),
                (measured("x2", Length(100, "%")), measured("y2", zero)),
            )
            return LinearGradient(start, end, stops, spread, matrix) if start != end else stops[-1][1]
        center, radius = (measured("cx", _HALF), measured("cy", _HALF)), measured("r", _HALF)
        focus = measured("fx", Length(center[0])), measured("fy", Length(center[1]))
        if radius <= 0:
            return stops[-1][1]
        return RadialGradient(
            center,
            radius,
            stops,
            spread,
            matrix,
            focus=None if focus == center else focus,
            focus_radius=max(measured("fr", zero), 0),
        )

    def _template(self, server: Node) -> _Template:
        if server not in self._templates:
            chain: dict[Node, None] = {}
            node: Node | None = server
            while node is not None and node.kind in _GRADIENTS and node not in chain:
                chain[node], node = None, self._document.tree.target(node.href)
                self._document.report.check_depth(len(chain), server.line)
            owners = {
                name: each
                for each in reversed(chain)
                for name in _SHARED + _GEOMETRY[each.kind]
                if name in each.attrib
            }
            with_stops = next(
                (each for each in chain if any(c.kind == "stop" for c in each.children)), server
            )
            stops = self._stops(server) if with_stops is server else self._template(with_stops).stops
            self._templates[server] = _Template(owners, stops)
        return self._templates[server]

    def _stops(self, gradient: Node) -> Stops:
        stops, offset = [], 0.0
        for stop in (child for child in gradient.children if child.kind == "stop"):
            style = self._document.cascade.in_place(stop)
            offset = max(offset, self._document.attribute(stop, "offset", values.share) or 0)
            color = style["color"] if style["stop-color"] == CURRENT else style["stop-color"]
            stops.append((offset, _faded(color, style["stop-opacity"])))
        return tuple(stops)


def unit_square_to(box: Box) -> Transform | None:
    left, top, right, bottom = box
    has_area = min(right - left, bottom - top) > 1e-12 * max(map(abs, box))
    return Transform(((right - left, 0, left), (0, bottom - top, top), (0, 0, 1))) if has_area else None


def _faded(color: RGBA, opacity: float) -> RGBA:
    return color[0], color[1], color[2], int(color[3] * opacity + 0.5)
