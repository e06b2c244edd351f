"""The shapes that are made of pixels: text, a placed image, and the region that a seed fill found."""

import dataclasses
import os
from dataclasses import field
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from meshes.support.textfile import read_bytes
from raster import limits
from raster.drawing.base import XY, Leaf, with_fields
from raster.drawing.kinds import kind
from raster.drawing.pictures import decoded, frozen
from raster.style.pens import Style
from raster.support import checks
from raster.support.arrays import Array, Bytes, Floats
from raster.support.imagefile import FilePath, as_rgba

if TYPE_CHECKING:
    from raster.text.layout import Layout


@kind("text")
@with_fields
class Text(Leaf):
    """Drawn in the style's stroke colour, with the top left of its lines at `position`."""

    position: XY
    text: str
    size: float = 16
    font: str = ""
    """A family name or a font file. Where it is not installed the default stands in, with a FontWarning."""
    style: Style = field(default=Style(antialias=True), kw_only=True)
    align: str = field(default="left", kw_only=True)
    """Where shorter lines lie beside the longest: "left", "center" or "right"."""

    _layout: ClassVar["Layout"]

    def _checked_geometry(self) -> list[Floats]:
        from raster.text.layout import ALIGNMENTS, lay_out

        position, size = (
            checks.point("position", self.position),
            checks.number("size", self.size, 1, limits.MAX_FONT_SIZE),
        )
        font, align = checks.font(self.font), checks.choice("align", self.align, ALIGNMENTS)
        layout = lay_out(checks.text("text", self.text), size, font, align)
        self._set(position=position, size=size, font=font, align=align, _layout=layout)
        layout.warn(stacklevel=6)
        return [np.reshape(layout.box, (2, 2)) + position]

    def _kind(self) -> tuple[str, float, float]:
        return "text", 0, 0


@kind("image")
@with_fields
class Image(Leaf):
    """A picture whose first pixel is at `position`.

    The style's `antialias` interpolates it when transformed.
    """

    pixels: Bytes = field(compare=False, repr=False)
    """(H, W, 4) RGBA, read-only; the shape keeps a copy of what it is given."""
    position: XY = (0, 0)
    opacity: float = field(default=1, kw_only=True)
    _content: Any = field(init=False, repr=False)

    @classmethod
    def open(cls, path: FilePath, position: XY = (0, 0), **options: Any) -> Self:
        """From a picture file. A PNG or JPEG keeps its bytes, and is saved and exported as it came."""
        return cls(decoded(read_bytes(path), os.fspath(path)), position, **options)

    def _checked_geometry(self) -> list[Floats]:
        pixels, buffer = frozen(as_rgba("pixels", self.pixels))
        self._set(opacity=checks.number("opacity", self.opacity, 0, 1))
        self._set(
            pixels=pixels, _content=(pixels.shape, buffer), position=checks.point("position", self.position)
        )
        return [np.array([(0, 0), pixels.shape[1::-1]]) - 0.5 + self.position]

    def _kind(self) -> tuple[str, float, float]:
        return "image", 0, 0


@kind("region", "Bucket fill")
@with_fields
class Region(Leaf):
    """A set of pixels, drawn in the style's fill colour. It transforms as the squares that they are."""

    boxes: Array = field(compare=False, repr=False)
    """(N, 4) int32, read-only: left, top, right and bottom, the last two just past the box."""
    style: Style = field(default=Style(None, (0, 0, 0)), kw_only=True)
    _content: Any = field(init=False, repr=False)

    def _checked_geometry(self) -> list[Floats]:
        given = checks.rows("boxes", self.boxes, 4)
        if not len(given) or (given % 1).any() or (given[:, 2:] <= given[:, :2]).any():
            raise ValueError(
                "boxes must be one or more rows of whole numbers with left < right and top < bottom"
            )
        boxes, buffer = frozen(given.astype(np.int32))
        self._set(boxes=boxes, _content=buffer)
        return [given.reshape(-1, 2) - 0.5]

    def _kind(self) -> tuple[str, float, float]:
        return "boxes", 0, 0

    def _drawn_style(self) -> Style:
        return dataclasses.replace(self.style, stroke=None, rule="nonzero")
