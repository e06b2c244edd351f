"""A drawing as SVG, in the drawing's own coordinates: the view box starts half a pixel before the origin."""

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

import numpy as np

from raster.drawing.base import Leaf, Shape
from raster.drawing.document import Drawing
from raster.drawing.files.contours import Bow, Contour, Cubic, Piece, number, numbers, path_contours
from raster.drawing.files.marks import (
    Mark,
    Path,
    Picture,
    Stroke,
    Writing,
    affine_numbers,
    clip_contours,
    marks_of,
)
from raster.drawing.files.schema import address_of
from raster.drawing.group import Group
from raster.drawing.pictures import encoded, without_orientation
from raster.drawing.shapes import Rectangle
from raster.geometry.clip import Clip
from raster.geometry.clip_paths import ClipPath, clip_figures
from raster.scan.coverage import Window
from raster.style.colors import RGBA, hex_color
from raster.style.gradients import Gradient, LinearGradient, Paint, RadialGradient
from raster.support.arrays import Floats
from raster.support.imagefile import stored_form
from raster.text.fonts import names_of
from raster.text.items import runs_right_to_left
from raster.text.layout import Line

Attributes = dict[str, Any]
Element = tuple[str, Attributes]

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def svg_of(drawing: Drawing) -> str:
    size = {"width": drawing.width, "height": drawing.height}
    root = {
        "xmlns": "http://www.w3.org/2000/svg",
        "xmlns:xlink": "http://www.w3.org/1999/xlink",
        **size,
        "viewBox": f"-0.5 -0.5 {drawing.width} {drawing.height}",
    }
    background = _tag("rect", {"x": -0.5, "y": -0.5, **size, **_color("fill", drawing.background)})
    body = [background] if drawing.background[3] else []
    writer = _Writer(Window(0, 0, drawing.width, drawing.height))
    body += writer.shapes(drawing.shapes)
    body = _wrapped("defs", {}, writer.definitions) + body if writer.definitions else body
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *_wrapped("svg", root, body), ""])


class _Writer:
    """Remembers the clips, gradients and pictures written so far. Its methods give lines of text."""

    def __init__(self, canvas: Window) -> None:
        self._canvas = canvas
        self._clips: dict[Clip, str] = {}
        self._pictures: dict[tuple[bytes, bool], str] = {}
        self._defined: dict[object, str] = {}
        self.definitions: list[str] = []

    def shapes(self, shapes: Sequence[Shape]) -> Iterator[str]:
        for shape in shapes:
            title = _tag("title", {}, _text(shape.name)) if shape.name else ""
            if isinstance(shape, Group) and not shape.hidden:
                effects = _opacity("opacity", shape.opacity) | self._clipping(shape.clip)
                lines = [*self.shapes(shape.shapes)]
                if shape.mask and shape.erased:
                    lines = _wrapped("g", self._masking(shape.mask, False), lines)
                effects |= self._masking(shape.erased or shape.mask, bool(shape.erased))
                yield from _wrapped("g", effects, [*filter(None, [title]), *lines])
            elif isinstance(shape, Leaf) and not shape.hidden:
                yield from self._leaf(shape, title)

    def _leaf(self, shape: Leaf, title: str) -> Iterator[str]:
        if shape._pieces:
            yield from _wrapped("g", {}, [*filter(None, [title]), *self.shapes(shape._pieces)])
            return
        marks = marks_of(shape, self._canvas)
        if len(marks) == 1 and isinstance(marks[0], Path):
            lines = [self._path(marks[0], shape, title)]
        else:
            lines = [*filter(None, [title]), *(self._mark(mark, shape) for mark in marks)]
            lines = _wrapped("g", {}, lines) if len(lines) > 1 else lines if marks else []
        for clip in shape.clips if lines else ():
            if clip not in self._clips:
                self._clips[clip] = f"clip{len(self._clips) + 1}"
                area = {"d": _path_data(clip_contours(clip, self._canvas)) or "M0 0Z", "clip-rule": "evenodd"}
                yield _tag("clipPath", {"id": self._clips[clip]}, _tag("path", area))
        yield from (f'<g clip-path="url(#{self._clips[clip]})">' for clip in shape.clips if lines)
        yield from lines
        yield from ("</g>" for _ in shape.clips if lines)

    def _mark(self, mark: Mark, shape: Leaf) -> str:
        if isinstance(mark, Path):
            return self._path(mark, shape)
        return _writing(mark) if isinstance(mark, Writing) else self._picture(mark)

    def _picture(self, picture: Picture) -> str:
        file = encoded(picture.pixels)
        (width, height), _, to_upright = stored_form(file)
        key, placing = (file, picture.smooth), _placing(picture.matrix @ to_upright)
        placing |= _opacity("opacity", picture.opacity)
        if key in self._pictures:
            return _tag("use", {"xlink:href": f"#{self._pictures[key]}", **placing})
        self._pictures[key] = f"image{len(self._pictures) + 1}"
        crisp = {"image-rendering": "optimizeSpeed", "style": "image-rendering:pixelated"}
        image = {"id": self._pictures[key], "width": width, "height": height} | (
            {} if picture.smooth else crisp
        )
        return _tag(
            "g", placing, _tag("image", {**image, "xlink:href": address_of(without_orientation(file))})
        )

    def _path(self, path: Path, shape: Leaf, title: str = "") -> str:
        ink, element = path.stroke and path.stroke.color, _native(path, shape)
        is_placed = path.matrix is not None or isinstance(path.fill, Gradient) or isinstance(ink, Gradient)
        if element is None or (is_placed and "transform" in element[1]):
            element = "path", {"d": _path_data(path.contours)}
        name, attributes = element
        attributes |= self._paint("fill", path.fill) | ({} if path.matrix is None else _placing(path.matrix))
        if path.fill and path.rule == "evenodd" and name in ("path", "polygon", "polyline"):
            attributes["fill-rule"] = "evenodd"
        if path.stroke:
            attributes |= self._paint("stroke", path.stroke.color) | _stroke(path.stroke)
        return _tag(name, attributes, title)

    def _paint(self, name: str, paint: Paint | None) -> Attributes:
        if not isinstance(paint, Gradient):
            return _color(name, paint)
        if paint not in self._defined:
            self._defined[paint] = f"gradient{len(self._defined) + 1}"
            self.definitions.append(_gradient(paint, self._defined[paint]))
        return {name: f"url(#{self._defined[paint]})"}

    def _masking(self, shapes: Sequence[Shape], on_white: bool) -> Attributes:
        key = shapes, on_white
        if shapes and key not in self._defined:
            self._defined[key] = f"{'erased' if on_white else 'mask'}{len(self._defined) + 1}"
            box = {"x": -1, "y": -1, "width": self._canvas.width + 2, "height": self._canvas.height + 2}
            lines = [*[_tag("rect", box | {"fill": "#ffffff"})] * on_white, *self.shapes(shapes)]
            mask = {"id": self._defined[key], "maskUnits": "userSpaceOnUse", **box}
            self.definitions += _wrapped("mask", mask, lines)
        return {"mask": f"url(#{self._defined[key]})"} if shapes else {}

    def _clipping(self, clip: Sequence[ClipPath]) -> Attributes:
        if clip and clip not in self._defined:
            areas = [
                {"d": _path_data(path_contours(clip_figures([part]))), "clip-rule": part.rule}
                | self._clipping(part.within)
                for part in clip
            ]
            self._defined[clip] = f"area{len(self._defined) + 1}"
            paths = "".join(_tag("path", area) for area in areas)
            self.definitions.append(_tag("clipPath", {"id": self._defined[clip]}, paths))
        return {"clip-path": f"url(#{self._defined[clip]})"} if clip else {}


def _native(path: Path, shape: Leaf) -> Element | None:
    """The element made for this figure, if there is one. Some start elsewhere, which would move dashes."""
    if len(path.contours) != 1:
        return None
    start, pieces, closed = path.contours[0]
    bows = [piece for piece in pieces if isinstance(piece, Bow)]
    if closed and not (path.stroke and path.stroke.dashes):
        if len(bows) == len(pieces) == 4:
            return _ellipse(bows[0])
        if isinstance(shape, Rectangle) and (element := _rectangle(path.contours[0], bows)):
            return element
    points = [start, *(piece for piece in pieces if isinstance(piece, complex))]
    if len(points) <= len(pieces):
        return None
    if len(points) == 2 and not closed:
        return "line", {"x1": start.real, "y1": start.imag, "x2": points[1].real, "y2": points[1].imag}
    return "polygon" if closed else "polyline", {"points": numbers(*points)}


def _ellipse(bow: Bow) -> Element | None:
    rx, ry, degrees = bow.axes()
    center = {"cx": bow.center.real, "cy": bow.center.imag}
    if number(ry) == "0":  # an element with no area is not drawn at all
        return None
    if number(rx) == number(ry):
        return "circle", {**center, "r": rx}
    if number(abs(degrees), 6) == "90":
        rx, ry, degrees = ry, rx, 0
    return "ellipse", {**center, "rx": rx, "ry": ry, **_turning(degrees, bow.center)}


def _rectangle(contour: Contour, bows: list[Bow]) -> Element | None:
    if bows:
        corners = [bow.center + (bow.at(bow.start) + bow.at(bow.stop) - 2 * bow.center) for bow in bows]
    else:
        corners = [contour.start, *(piece for piece in contour.pieces if isinstance(piece, complex))]
    if len(corners) != 4 or abs(corners[0] + corners[2] - corners[1] - corners[3]) > 1e-6:
        return None
    across, down, center = corners[1] - corners[0], corners[3] - corners[0], (corners[0] + corners[2]) / 2
    if min(abs(across), abs(down)) < 1e-3 or abs((down / across).real * abs(across)) > 1e-4:
        return None
    box = {"x": center.real - abs(across) / 2, "y": center.imag - abs(down) / 2}
    box |= {"width": abs(across), "height": abs(down)}
    radii = {"rx": abs(bows[0].u), "ry": abs(bows[0].v)} if bows else {}
    return "rect", {**box, **radii, **_turning(math.degrees(cmath.phase(across)) % 180, center)}


def _turning(degrees: float, center: complex) -> Attributes:
    return (
        {} if number(degrees, 6) == "0" else {"transform": f"rotate({number(degrees, 6)} {numbers(center)})"}
    )


def _path_data(contours: list[Contour]) -> str:
    return "".join(
        f"M{numbers(start)}{''.join(map(_piece, pieces))}{'Z' * closed}" for start, pieces, closed in contours
    )


def _piece(piece: Piece) -> str:
    if isinstance(piece, Cubic):
        return f"C{numbers(*piece)}"
    if not isinstance(piece, Bow):
        return f"L{numbers(piece)}"
    rx, ry, degrees = piece.axes()
    if ry < max(rx / 50, 0.1):  # the rounded ends and radii of so flat an arc no longer fix its course
        return "".join(map(_piece, piece.cubics()))
    clockwise = (piece.v / piece.u).imag > 0
    return f"A{number(rx)} {number(ry)} {number(degrees, 6)} 0 {clockwise:d} {numbers(piece.at(piece.stop))}"


def _color(name: str, color: RGBA | None) -> Attributes:
    if color is None:
        return {name: "none"}
    return {name: hex_color((*color[:3], 255))} | _opacity(
        f"{name.removesuffix('-color')}-opacity", color[3] / 255
    )


def _opacity(name: str, share: float) -> Attributes:
    return {name: share} if share < 1 else {}


def _gradient(gradient: Gradient, name: str) -> str:
    if isinstance(gradient, LinearGradient):
        tag, geometry = (
            "linear",
            dict(zip(("x1", "y1", "x2", "y2"), gradient.start + gradient.end, strict=True)),
        )
    else:
        assert isinstance(gradient, RadialGradient)
        tag, geometry = (
            "radial",
            dict(zip(("cx", "cy", "r"), (*gradient.center, gradient.radius), strict=True)),
        )
        geometry |= dict(zip(("fx", "fy"), gradient.focus or (), strict=False))
        geometry |= {"fr": gradient.focus_radius} if gradient.focus_radius else {}
    attributes = {"id": name, "gradientUnits": "userSpaceOnUse", "spreadMethod": gradient.spread}
    attributes |= {key: number(value, 8) for key, value in geometry.items()}
    attributes["gradientTransform"] = _placing(gradient.transform.matrix)["transform"]
    stops = (
        _tag("stop", {"offset": number(at, 6), **_color("stop-color", color)}) for at, color in gradient.stops
    )
    return _tag(f"{tag}Gradient", attributes, "".join(stops))


def _stroke(stroke: Stroke) -> Attributes:
    options = {
        "width": (stroke.width, 1),
        "linecap": (stroke.cap, "butt"),
        "linejoin": (stroke.join, "miter"),
        "miterlimit": (stroke.miter_limit if stroke.join == "miter" else 4, 4),
        "dasharray": (" ".join(map(number, stroke.dashes)), ""),
        "dashoffset": (stroke.dash_offset, 0),
    }
    return {f"stroke-{key}": value for key, (value, default) in options.items() if value != default}


def _writing(writing: Writing) -> str:
    """Outlines, which look the same whatever fonts the viewer has, under clear text to select and search."""
    contours = writing.contours() if writing.color else []
    glyphs = _tag("path", {"d": _path_data(contours), **_color("fill", writing.color)}) if contours else ""
    lines = "".join(_line(line, writing.layout.size) for line in writing.layout.lines if line.spans)
    return _tag("g", _placing(writing.matrix), glyphs + lines)


def _line(line: Line, size: float) -> str:
    family = re.sub(r"['\\\n]", "", names_of(line.spans[0].face)[0])
    start = (
        {"x": line.left + line.width, "direction": "rtl"}
        if runs_right_to_left(line.text)
        else {"x": line.left}
    )
    fit = {"y": line.baseline, "textLength": line.width, "lengthAdjust": "spacingAndGlyphs"}
    font = {"font-family": f"'{family}', sans-serif", "font-size": size}
    return _tag(
        "text", {**start, **fit, **font, "fill-opacity": 0, "xml:space": "preserve"}, _text(line.text)
    )


def _placing(matrix: Floats) -> Attributes:
    if (matrix[:2, :2] == np.eye(2)).all():
        return {"transform": f"translate({numbers(complex(*matrix[:2, 2]))})"}
    return {"transform": f"matrix({' '.join(number(entry, 8) for entry in affine_numbers(matrix))})"}


def _text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text), quote=False)


def _opening(name: str, attributes: Attributes) -> str:
    texts = {key: v if isinstance(v, str) else number(v) for key, v in attributes.items()}
    return (
        "<" + name + "".join(' {}="{}"'.format(k, _text(v).replace('"', "&quot;")) for k, v in texts.items())
    )


def _tag(name: str, attributes: Attributes, content: str = "") -> str:
    return _opening(name, attributes) + (f">{content}</{name}>" if content else "/>")


def _wrapped(name: str, attributes: Attributes, lines: list[str]) -> list[str]:
    return [_opening(name, attributes) + ">", *(f"  {line}" for line in lines), f"</{name}>"]
