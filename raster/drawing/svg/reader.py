"""Walks an SVG's elements, and makes a drawing of them."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path as Folder

from meshes.support.textfile import FileFormatError
from raster import limits
from raster.drawing.base import Shape
from raster.drawing.document import Drawing
from raster.drawing.group import Group, visible_leaves
from raster.drawing.pictures import decoded
from raster.drawing.pixel_shapes import Image
from raster.drawing.shapes import PathShape
from raster.drawing.svg import values
from raster.drawing.svg.cascade import INITIAL
from raster.drawing.svg.clipping import Area, clip_of, holds, upright_box
from raster.drawing.svg.context import Document, Place
from raster.drawing.svg.copies import circular_uses
from raster.drawing.svg.figures import FIGURES, outline_of, rectangle
from raster.drawing.svg.images import image_file
from raster.drawing.svg.masks import mask_frame, whitened
from raster.drawing.svg.paints import Paints
from raster.drawing.svg.report import MAX_DEPTH, Report
from raster.drawing.svg.styling import painted
from raster.drawing.svg.text import text_outlines
from raster.drawing.svg.tree import Node, looks_like_svg, text_of
from raster.drawing.svg.values import Viewport
from raster.geometry.clip import Box
from raster.geometry.clip_paths import ClipPath
from raster.geometry.path_data import Path
from raster.geometry.transform import IDENTITY, Transform
from raster.support import checks
from raster.support.arrays import Bytes
from raster.support.imagefile import picture_size

_DRAWN = frozenset((*FIGURES, "g", "a", "switch", "svg", "use", "text", "image"))
_LEFT_OUT = {"foreignObject": "foreign objects", "flowRoot": "flowed text", "script": "scripts"}
_LEFT_OUT |= dict.fromkeys(
    ("animate", "animateTransform", "animateMotion", "animateColor", "set"), "animation"
)
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_UNSTATED = 300, 150  # what browsers give a picture that states no size
_EVERYWHERE = (-math.inf, -math.inf, math.inf, math.inf)


def read_svg(data: bytes | str, name: str, folder: Folder | None, size: tuple[int, int] | None) -> Drawing:
    """With a size, the picture is scaled to fit it, and centred."""
    report = Report(name)
    try:
        document = Document(data if isinstance(data, str) else text_of(data, report), report, folder)
        drawing = _drawing(document, size)
    except RecursionError:
        raise report.refusal(None, "its elements or its CSS are nested too deeply") from None
    except FileFormatError:
        raise
    except ValueError as error:
        raise report.refusal(None, str(error)) from None
    report.warn()
    return drawing


def _drawing(document: Document, size: tuple[int, int] | None) -> Drawing:
    own_width, own_height = _own_size(document)
    try:
        width, height = size or checks.size(
            *(max(math.ceil(side - 1e-3), 1) for side in (own_width, own_height))
        )
    except ValueError as error:
        raise document.report.refusal(
            document.tree.root.line, f"{error}; give a size to draw it at"
        ) from None
    scales = width / own_width, height / own_height
    fills_canvas = abs(scales[0] - scales[1]) * max(own_width, own_height) < 1.5  # but for rounding
    zoom = 1 if size is None else max(scales) if fills_canvas else min(scales)
    x, y = ((width - own_width * zoom) / 2, (height - own_height * zoom) / 2) if size else (0, 0)
    # SVG's first pixel lies between 0 and 1, and a drawing's round 0.
    to_canvas = Transform(((zoom, 0, x - 0.5), (0, zoom, y - 0.5), (0, 0, 1)))
    shapes = _Reader(document, zoom, (-0.5, -0.5, width - 0.5, height - 0.5)).root(
        to_canvas, own_width, own_height
    )
    if size and not fills_canvas:
        shapes = _clipped(
            shapes, (ClipPath(rectangle((0, 0, own_width, own_height)).transformed(to_canvas)),)
        )
    if isinstance(background := document.cascade.in_place(document.tree.root)["background-color"], tuple):
        return Drawing(width, height, background, shapes)
    if shapes and isinstance(first := shapes[0], PathShape) and not first.style.stroke:
        is_backdrop = upright_box(first.path) == (-0.5, -0.5, width - 0.5, height - 0.5)
        if is_backdrop and first.transform == IDENTITY and isinstance(first.style.fill, tuple):
            return Drawing(width, height, first.style.fill, shapes[1:])
    return Drawing(width, height, "transparent", shapes)


def _own_size(document: Document) -> tuple[float, float]:
    """As stated; else from the view box; else as far as the shapes reach."""
    root = document.tree.root
    box, style = document.attribute(root, "viewBox", values.view_box), document.cascade.in_place(root)
    stated = [document.attribute(root, name, values.size) for name in ("width", "height")]
    width, height = (
        None
        if side is None or side.unit == "%"
        else Viewport(*_UNSTATED).measure(side, "", style["font-size"].value)
        for side in stated
    )
    if 0 in (width, height):
        raise document.report.refusal(root.line, "its width or height is 0, so there is nothing to draw")
    if box and min(box[2:]) > 0:
        width = width or (height * box[2] / box[3] if height else box[2])
        return width, height or width * box[3] / box[2]
    if width and height:
        return width, height
    reader = _Reader(document, 1, _EVERYWHERE)
    reader.root(IDENTITY, width or _UNSTATED[0], height or _UNSTATED[1])
    _, _, right, bottom = reader.box_since(0, IDENTITY, with_strokes=True)
    return width or (right if right > 0 else _UNSTATED[0]), height or (bottom if bottom > 0 else _UNSTATED[1])


class _Reader:
    def __init__(self, document: Document, zoom: float, canvas: Box) -> None:
        self._document, self._report, self._zoom, self._canvas = document, document.report, zoom, canvas
        self._paints, self._circular = Paints(document), circular_uses(document)
        self._outlines: list[tuple[Path, Transform, float]] = []
        """All geometry so far, painted or not, with its stroke's width: bounding boxes are made of it."""
        self._pictures: dict[str, Bytes | _Reader] = {}
        self._open_masks: set[Node] = set()
        for node in document.tree.nodes:
            if node.kind in _LEFT_OUT and _applies(node):
                self._report.leave_out(_LEFT_OUT[node.kind])

    def root(self, to_canvas: Transform, width: float, height: float, depth: int = 0) -> list[Shape]:
        root = self._document.tree.root
        viewport = Viewport(width, height, self._document.cascade.in_place(root)["font-size"].value)
        return self._element(Place(self._document, root, INITIAL, to_canvas, viewport, depth), root)

    def box_since(self, first: int, to_canvas: Transform, with_strokes: bool = False) -> Box:
        """The box round these outlines, in the units that the transform starts from."""
        back, boxes = to_canvas.inverse().matrix, []
        self._report.spend("elements drawn, counting every copy", len(self._outlines) - first, None)
        for outline, placing, width in self._outlines[first:]:
            left, top, right, bottom = outline.transformed(step := back @ placing.matrix).bounds
            half = width / 2 * abs(step[:2, :2]).max() if with_strokes else 0
            boxes.append((left, top, right + half, bottom + half))
        lefts, tops, rights, bottoms = zip(*boxes or [(0, 0, 0, 0)], strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    def _element(self, parent: Place, node: Node, user: Place | None = None) -> list[Shape]:
        """`user` is the `use` that shows it."""
        if not (node.kind in _DRAWN or (user and node.kind == "symbol")) or not _applies(node):
            return []
        try:
            place, first = parent.entered(node), len(self._outlines)
            style, name = place.style, _name(node)
            if (style["display"] == "none" and node.kind != "symbol") or place.is_flattened:
                return []
            opacity = style["opacity"]
            if node.kind in FIGURES:
                # With only one paint, the opacity can be that paint's.
                is_single = style["fill"] is None or style["stroke"] is None
                shapes = self._painted([(place, outline_of(place))], opacity if is_single else 1, name, first)
                opacity = 1 if is_single else opacity
            elif node.kind == "text":
                shapes = self._painted(
                    text_outlines(place), 1, " ".join("".join(node.itertext()).split())[:80], first
                )
            elif node.kind == "image":
                shapes = self._image(place, name)
            elif node.kind == "use":
                place = place.moved(Transform.translate(place.length("x"), place.length("y")))
                target = None if node in self._circular else self._document.tree.target(node.href)
                shapes = [] if target is None else self._element(place, target, place)
            else:
                inside, edge = (
                    self._viewport(place, user) if node.kind in ("svg", "symbol") else (place, None)
                )
                shapes = []
                for child in _shown_children(node) if inside else ():
                    shapes += self._element(inside or place, child)
                shapes = _clipped(shapes, edge, self._canvas)
                place = inside if inside and node.parent is None else place
            if not shapes or not opacity:
                return []
            self._note_effects(place)
            box = partial(self.box_since, first, place.to_canvas)
            if style["clip-path"]:
                shapes = _clipped(shapes, clip_of(place, box), self._canvas)
            if style["mask"]:
                shapes = self._masked(shapes, place, box)
            return _grouped(shapes, opacity, name, node.parent is None)
        except FileFormatError:
            raise
        except (ValueError, OverflowError) as error:
            self._report.fault(node.line, f"<{node.kind}> is left out: {error}")
            return []

    def _masked(self, shapes: list[Shape], place: Place, box: Callable[[], Box]) -> list[Shape]:
        name = place.style["mask"]
        if "(" in name and not name.startswith("#"):
            self._report.leave_out("masks by CSS images")
            return shapes
        node = self._document.tree.target(name)
        if not shapes or node is None or node.kind != "mask" or node in self._open_masks:
            return shapes
        self._report.check_depth(place.depth + 4, node.line)
        mask = place._replace(node=node, style=self._document.cascade.in_place(node), depth=place.depth + 4)
        (inside, region), first = mask_frame(mask, box), len(self._outlines)
        self._open_masks.add(node)
        try:
            content = [shape for child in node.children if region for shape in self._element(inside, child)]
            del self._outlines[first:]  # they add to no bounding box
            if mask.style["mask-type"] == "alpha":
                for shape in visible_leaves(content):
                    pixels = shape.pixels.size // 4 if isinstance(shape, Image) else 0
                    self._report.spend("pixels of pictures", pixels, node.line)
                content = list(map(whitened, content))
            content = self._masked(_clipped(content, region, self._canvas), mask, box)
        finally:
            self._open_masks.remove(node)
        return [Group(shapes, mask=content)] if content else []

    def _painted(
        self, outlines: list[tuple[Place, Path]], opacity: float, name: str, first: int
    ) -> list[Shape]:
        outlines = [(place, outline) for place, outline in outlines if outline]
        self._outlines += [(outline, place.to_canvas, place.stroke_width) for place, outline in outlines]
        box = cache(
            lambda: self.box_since(first, outlines[0][0].to_canvas) if outlines[1:] else outlines[0][1].bounds
        )
        return [
            shape
            for place, outline in outlines
            if place.style["visibility"] == "visible"
            for shape in painted(place, outline, box, self._paints, opacity, name, self._zoom)
        ]

    def _viewport(self, place: Place, user: Place | None) -> tuple[Place | None, Area]:
        """The place inside an `svg` or a `symbol`, if it has room for anything, and the clip at its edge."""
        node, (width, height, _) = place.node, place.viewport
        port: Box = 0, 0, width, height
        if node.parent is not None:
            sides = [
                (user and user.given(name, values.size), place.given(name, values.size))
                for name in ("width", "height")
            ]
            width, height = (
                next(s for s in (*given, whole) if s is not None)
                for given, whole in zip(sides, port[2:], strict=True)
            )
            port = place.length("x"), place.length("y"), width, height
        box = self._document.attribute(node, "viewBox", values.view_box) or (0, 0, width, height)
        if min(*box[2:], width, height) <= 0:
            return None, None
        inside = place.moved(values.fitting(box, port, node.get("preserveAspectRatio", "")))
        edge = None if node.parent is None else _edge(place, port)
        return inside._replace(viewport=place.viewport._replace(width=box[2], height=box[3])), edge

    def _image(self, place: Place, name: str) -> list[Shape]:
        content, style = self._picture(place), place.style
        own_width, own_height = (
            _own_size(content._document) if isinstance(content, _Reader) else content.shape[1::-1]
        )
        width, height = place.given("width", values.size), place.given("height", values.size)
        if width is None:
            width = own_width if height is None else height * own_width / own_height
        port = (
            place.length("x"),
            place.length("y"),
            width,
            width * own_height / own_width if height is None else height,
        )
        if not (frame := rectangle(port)):
            return []
        self._outlines.append((frame, place.to_canvas, 0))
        if style["visibility"] != "visible":
            return []
        fit = place.node.get("preserveAspectRatio", "")
        inside = place.moved(values.fitting((0, 0, own_width, own_height), port, fit))
        if isinstance(content, _Reader):
            shapes = content.root(inside.to_canvas, own_width, own_height, place.depth + MAX_DEPTH // 5)
            shapes = _clipped(shapes, _edge(inside, (0, 0, own_width, own_height)), self._canvas)
        else:
            image = Image(content, transform=inside.moved(Transform.translate(0.5, 0.5)).to_canvas, name=name)
            is_crisp = style["image-rendering"] in ("optimizespeed", "pixelated", "crisp-edges")
            shapes = [image.restyled(antialias=not is_crisp)]
        return _clipped(shapes, _edge(place, port) if "slice" in fit else None, self._canvas)

    def _picture(self, place: Place) -> "Bytes | _Reader":
        address = place.node.href
        if address not in self._pictures:
            file = image_file(address, self._document.folder)
            if looks_like_svg(file):  # as in browsers, it may open no files of its own
                text = text_of(file, self._report)
                self._report.spend("characters from entities", len(text), place.node.line)
                self._pictures[address] = _Reader(
                    Document(text, self._report, None), self._zoom, self._canvas
                )
            else:
                self._report.spend("pixels of pictures", math.prod(picture_size(file)), place.node.line)
                self._pictures[address] = decoded(file, "its data")
        return self._pictures[address]

    def _note_effects(self, place: Place) -> None:
        style = place.style
        markers = style["marker"] or style["marker-start"] or style["marker-mid"] or style["marker-end"]
        has_markers = markers and place.node.kind in ("path", "line", "polyline", "polygon")
        effects = style["filter"], has_markers, style["mix-blend-mode"] != "normal"
        for feature, is_used in zip(("filters", "markers", "blend modes"), effects, strict=True):
            if is_used:
                self._report.leave_out(feature)


def _applies(node: Node) -> bool:
    """SVG's conditions, for a reader of English with no extensions."""
    languages = node.get("systemLanguage")
    is_understood = languages is None or any(
        each.strip().split("-")[0] == "en" for each in languages.split(",")
    )
    return is_understood and "requiredExtensions" not in node.attrib


def _shown_children(node: Node) -> list[Node]:
    if node.kind != "switch":
        return node.children
    return [child for child in node.children if child.kind in _DRAWN and _applies(child)][:1]


def _name(node: Node) -> str:
    title = next((child.text for child in node[:2] if child.tag.endswith("}title")), None)
    return (title or node.get(_LABEL) or node.get("id") or "")[: limits.MAX_TEXT_LENGTH]


def _edge(place: Place, port: Box) -> Area:
    if place.style["overflow"] in ("visible", "auto"):
        return None
    return (ClipPath(rectangle(port).transformed(place.to_canvas)),)


def _clipped(shapes: list[Shape], area: Area, canvas: Box = _EVERYWHERE) -> list[Shape]:
    """A clip that cuts nothing off the shapes, or nothing off the canvas, is not kept."""
    if area is None or not shapes or holds(area, canvas):
        return shapes
    if not area:
        return []
    group = Group(shapes, clip=area)
    return shapes if holds(area, group.bounds) else [group]


def _grouped(shapes: Sequence[Shape], opacity: float, name: str, is_root: bool) -> list[Shape]:
    """One shape for the element, where that takes a group and there is room to nest one."""
    only = shapes[0] if len(shapes) == 1 else None
    if isinstance(only, Group | Image) and (opacity < 1 or (name and not (only.name or is_root))):
        return [only.replace(opacity=only.opacity * opacity, name=only.name or name)]
    is_deep = any(
        isinstance(shape, Group) and shape._depth >= limits.MAX_GROUP_DEPTH // 2 for shape in shapes
    )
    if opacity == 1 and (len(shapes) < 2 or is_root or is_deep):
        return list(shapes)
    return [Group(shapes, opacity=opacity, name=name)] if shapes else []
