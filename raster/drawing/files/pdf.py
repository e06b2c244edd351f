"""A drawing as a one-page vector PDF, one point to a pixel. pydyf writes the file's objects."""

import io
import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pydyf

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
from raster.drawing.files.pdf_fonts import EmbeddedFont, embedded_fonts
from raster.drawing.files.pdf_paints import Stream, image_streams, shading
from raster.drawing.group import Group, gather_leaves, is_isolated
from raster.drawing.pictures import frozen
from raster.geometry.clip_paths import ClipPath, clip_figures
from raster.scan.coverage import Window
from raster.style.gradients import Gradient, Paint, gradient_matrix
from raster.support.arrays import Floats
from raster.text.fonts import Face

_LONGEST_PAGE = 14_400  # points; the most that PDF readers accept
_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}


def pdf_of(drawing: Drawing, title: str = "") -> bytes:
    canvas = Window(0, 0, drawing.width, drawing.height)
    marks = {id(leaf): marks_of(leaf, canvas) for leaf in _drawn_leaves(drawing.shapes)}
    document = pydyf.PDF()
    document.info["Creator"] = pydyf.String("rasterlab")
    document.info["Title"] = pydyf.String(title.encode(errors="replace").decode())
    layouts = [mark.layout for each in marks.values() for mark in each if isinstance(mark, Writing)]
    page = _Page(document, canvas, marks, embedded_fonts(document, layouts))
    if drawing.background[3]:
        page.paint(f"-1 -1 {drawing.width + 1} {drawing.height + 1} re", drawing.background, "rg", "f")
    page.draw(drawing.shapes)
    page.finish()
    file = io.BytesIO()
    document.write(file)
    return file.getvalue()


def _drawn_leaves(shapes: Sequence[Shape]) -> list[Leaf]:
    """With those of masks, whose text needs its fonts too."""
    leaves: list[Leaf] = []
    groups = gather_leaves(shapes, leaves)
    for _, _, group, inner in groups:
        groups += inner
        leaves += _drawn_leaves(group.mask)
    return leaves


class _Page:
    """Gathers PDF's operators, and the resources that they name. `marks` has each visible leaf's, by `id`."""

    def __init__(
        self, document: Any, canvas: Window, marks: dict[int, list[Mark]], fonts: dict[Face, EmbeddedFont]
    ) -> None:
        scale = min(1, _LONGEST_PAGE / max(canvas.width, canvas.height))
        self._document, self._canvas, self._marks, self._fonts = document, canvas, marks, fonts
        self._size = canvas.width * scale, canvas.height * scale
        self._resources = pydyf.Dictionary(
            {kind: pydyf.Dictionary() for kind in ("ExtGState", "Pattern", "XObject")}
            | {"Font": pydyf.Dictionary({font.name: font.reference for font in fonts.values()})}
        )
        document.add_object(self._resources)
        self._images: dict[object, str] = {}
        self._base = np.array([(scale, 0, scale / 2), (0, -scale, (canvas.height - 0.5) * scale), (0, 0, 1)])
        """From the canvas to the space of the page or form that is being written, in which patterns lie."""
        self._content = [_transform(self._base)]

    def draw(self, shapes: Iterable[Shape]) -> None:
        for shape in (shape for shape in shapes if not shape.hidden):
            if isinstance(shape, Leaf):
                for piece in shape._pieces or (shape,):
                    self._leaf(piece)
            elif isinstance(shape, Group) and (shape.erased or shape.mask):
                self._masked(shape)
            elif isinstance(shape, Group) and is_isolated(shape):
                self._isolated(partial(self.draw, shape.shapes), shape.clip, shape.opacity)
            elif isinstance(shape, Group):
                self.draw(shape.shapes)

    def paint(
        self, operators: str, paint: Paint, setter: str, painter: str = "", matrix: Floats | None = None
    ) -> None:
        placing = "" if matrix is None else f"{_transform(matrix)} "
        if isinstance(paint, Gradient):
            paint = paint if matrix is None else paint.replace(transform=paint.transform.then(matrix))
            color = self._sheerness(paint) + self._pattern(paint, slice(0, 3), setter)
        else:
            channels = " ".join(number(channel / 255, 5) for channel in paint[:3])
            color = f"{self._opacity(paint[3])}{channels} {setter}"
        self._content.append(f"q {color} {placing}{operators} {painter} Q")

    def finish(self) -> None:
        page = {
            "Type": "/Page",
            "Parent": self._document.pages.reference,
            "MediaBox": pydyf.Array([0, 0, *self._size]),
            "Contents": self._stream(self._compressed_content()).reference,
            "Resources": self._resources.reference,
        }
        self._document.add_page(pydyf.Dictionary(page))

    def _leaf(self, leaf: Leaf) -> None:
        clips = [clip_contours(clip, self._canvas) for clip in leaf.clips]
        if all(clips):
            self._content += ["q", *(f"{_operators(area)} W* n" for area in clips)]
            for mark in self._marks.get(id(leaf)) or marks_of(leaf, self._canvas):
                if isinstance(mark, Path):
                    self._path(mark)
                elif isinstance(mark, Writing):
                    self._writing(mark)
                else:
                    self._picture(mark)
            self._content.append("Q")

    def _isolated(self, draw: Callable[[], None], clip: Sequence[ClipPath], opacity: float = 1) -> None:
        """PDF clips only to one path at a time, so a union of them is a soft mask."""
        self._content.append("q")
        while len(clip) == 1:
            self._content.append(f"{_area(clip[0])} W{'*' * (clip[0].rule == 'evenodd')} n")
            clip = clip[0].within
        mask = self._soft_mask(partial(self._cover, clip)) if clip else ""
        name = self._named("XObject", self._form(draw))
        self._content.append(f"{mask}{self._opacity(round(opacity * 255))}/{name} Do Q")

    def _masked(self, group: Group) -> None:
        def unerased() -> None:
            whole = f"-1 -1 {self._canvas.width + 2} {self._canvas.height + 2} re"
            self.paint(whole, (255, 255, 255, 255), "rg", "f")
            self.draw(group.erased)

        rest = group.replace(erased=()) if group.erased else group.replace(mask=())
        name = self._named("XObject", self._form(partial(self.draw, [rest])))
        mask = self._soft_mask(unerased if group.erased else partial(self.draw, group.mask))
        self._content.append(f"q {mask}/{name} Do Q")

    def _cover(self, clip: Sequence[ClipPath]) -> None:
        for part in clip:
            fill = partial(
                self.paint, _area(part), (255, 255, 255, 255), "rg", "f" + "*" * (part.rule == "evenodd")
            )
            self._isolated(fill, part.within) if part.within else fill()

    def _form(self, draw: Callable[[], None]) -> Any:
        """A transparency group of what `draw` writes."""
        outer, self._content, self._base = (self._content, self._base), [], np.eye(3)
        draw()
        data, entries = self._compressed_content()
        self._content, self._base = outer
        group = pydyf.Dictionary({"S": "/Transparency", "I": "true", "CS": "/DeviceRGB"})
        entries |= {"Type": "/XObject", "Subtype": "/Form", "BBox": pydyf.Array(self._canvas.grown(1))}
        return self._stream(
            (data, entries | {"Group": group, "Resources": self._resources.reference})
        ).reference

    def _soft_mask(self, draw: Callable[[], None]) -> str:
        mask = pydyf.Dictionary({"S": "/Luminosity", "G": self._form(draw)})
        return f"/{self._named('ExtGState', pydyf.Dictionary({'SMask': mask}))} gs "

    def _sheerness(self, gradient: Gradient) -> str:
        """A shading has no alpha, so that is a second one, in a mask."""
        levels = {color[3] for _, color in gradient.stops}
        if len(levels) == 1:
            return self._opacity(levels.pop())
        whole = f"-1 -1 {self._canvas.width + 2} {self._canvas.height + 2} re f"
        return self._soft_mask(
            lambda: self._content.append(f"{self._pattern(gradient, slice(3, 4), 'rg')} {whole}")
        )

    def _pattern(self, gradient: Gradient, channels: slice, setter: str) -> str:
        matrix = pydyf.Array(
            [number(each, 10) for each in affine_numbers(self._base @ gradient_matrix(gradient))]
        )
        colors = shading(self._document, gradient, self._canvas, channels)
        self._document.add_object(
            pattern := pydyf.Dictionary({"PatternType": 2, "Shading": colors, "Matrix": matrix})
        )
        name = self._named("Pattern", pattern.reference)
        return f"/Pattern cs /{name} scn" if setter == "rg" else f"/Pattern CS /{name} SCN"

    def _opacity(self, level: int) -> str:
        if level == 255:
            return ""
        self._resources["ExtGState"][f"A{level}"] = pydyf.Dictionary({"ca": level / 255, "CA": level / 255})
        return f"/A{level} gs "

    def _named(self, kind: str, resource: Any) -> str:
        self._resources[kind][name := f"{kind[0]}{len(self._resources[kind])}"] = resource
        return name

    def _path(self, path: Path) -> None:
        """In two steps: under PDF's joint operator, the fill would not show through a translucent stroke."""
        operators = _operators(path.contours)
        if path.fill:
            self.paint(operators, path.fill, "rg", "f*" if path.rule == "evenodd" else "f", path.matrix)
        if path.stroke:
            self.paint(f"{_pen(path.stroke)} {operators}", path.stroke.color, "RG", "S", path.matrix)

    def _writing(self, writing: Writing) -> None:
        layout, color, matrix = writing
        shown = [
            self._fonts[span.face].show(span, line, layout.size)
            for line in layout.lines
            for span in line.spans
        ]
        mode = "0 Tr" if color else "3 Tr"  # filled, or unseen
        self.paint("\n".join([_transform(matrix), mode, *shown]), color or (0, 0, 0, 255), "rg")

    def _picture(self, picture: Picture) -> None:
        pixels, buffer = frozen(picture.pixels)
        (colors, alpha, unit_square), key = image_streams(pixels), (pixels.shape, buffer, picture.smooth)
        if key not in self._images:
            smooth = "true" if picture.smooth else "false"
            mask = {"SMask": self._stream(alpha, Interpolate=smooth).reference} if alpha else {}
            self._images[key] = self._named(
                "XObject", self._stream(colors, Interpolate=smooth, **mask).reference
            )
        placing = self._opacity(round(picture.opacity * 255)) + _transform(picture.matrix @ unit_square)
        self._content.append(f"q {placing} /{self._images[key]} Do Q")

    def _compressed_content(self) -> Stream:
        """Compressed here, as pydyf would take the slowest level."""
        return zlib.compress("\n".join(self._content).encode()), {"Filter": "/FlateDecode"}

    def _stream(self, content: Stream, **entries: Any) -> Any:
        self._document.add_object(stream := pydyf.Stream([content[0]], content[1] | entries))
        return stream


def _area(part: ClipPath) -> str:
    return _operators(path_contours(clip_figures([part])))


def _transform(matrix: Floats) -> str:
    return " ".join(number(entry, 8) for entry in affine_numbers(matrix)) + " cm"


def _pen(stroke: Stroke) -> str:
    shape = f"{_CAPS[stroke.cap]} J {_JOINS[stroke.join]} j {number(stroke.miter_limit)} M"
    dashes = f"[{' '.join(map(number, stroke.dashes))}] {number(stroke.dash_offset)} d"
    return f"{number(stroke.width)} w {shape} {dashes}"


def _operators(contours: list[Contour]) -> str:
    return "\n".join(
        " ".join([f"{numbers(start)} m", *map(_piece, pieces), *["h"] * closed])
        for start, pieces, closed in contours
    )


def _piece(piece: Piece) -> str:
    if isinstance(piece, Bow):
        return " ".join(map(_piece, piece.cubics()))
    return f"{numbers(*piece)} c" if isinstance(piece, Cubic) else f"{numbers(piece)} l"
