"""Exports for a report: enlarged, cut to some shapes, or with lines between the pixels."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from raster import drawing as drawings
from raster import limits
from raster.drawing import Drawing, Shape
from raster.drawing.base import Leaf
from raster.geometry.transform import Transform
from raster.style.pens import pen_of
from raster.support.arrays import Bytes
from raster.support.imagefile import write_image
from viewer.draw.model.arranging import cropped
from viewer.draw.model.scene import with_leaves

SMALLEST_GRID_SCALE = 3
_GRID = (160, 160, 160, 255)


@dataclass(frozen=True)
class Export:
    drawing: Drawing
    scale: int = 1
    redrawn: bool = False
    """Draw the shapes larger, instead of making each pixel a square."""
    grid: bool = False

    def __post_init__(self) -> None:
        if self.scale < 1:
            raise ValueError("the scale must be 1 or more")
        check_size(*self.size)
        if self.grid and (self.redrawn or self.scale < SMALLEST_GRID_SCALE):
            raise ValueError(f"the pixel grid needs pixels enlarged {SMALLEST_GRID_SCALE} times or more")

    @property
    def size(self) -> tuple[int, int]:
        return self.drawing.width * self.scale + self.grid, self.drawing.height * self.scale + self.grid

    @property
    def needs_pixels(self) -> bool:
        """Whether SVG and PDF cannot hold it."""
        return self.scale > 1 and not self.redrawn

    def write(self, path: Path) -> None:
        if self.needs_pixels:
            write_image(path, self._enlarged(drawings.render(self.drawing).pixels))
        elif self.scale == 1:
            drawings.export(self.drawing, path)
        else:
            step = Transform.scale(self.scale, about=(-0.5, -0.5))
            shapes = [with_leaves(shape, self._widened).transformed(step) for shape in self.drawing.shapes]
            drawings.export(Drawing(*self.size, self.drawing.background, shapes), path)

    def _enlarged(self, pixels: Bytes) -> Bytes:
        large = pixels.repeat(self.scale, 0).repeat(self.scale, 1)
        if self.grid:
            large = np.pad(large, ((0, 1), (0, 1), (0, 0)))
            large[:: self.scale] = large[:, :: self.scale] = _GRID
        return large

    def _widened(self, leaf: Leaf) -> Leaf:
        style, scale = leaf.style, self.scale
        if pen_of(style).scaled:
            return leaf
        dash = style.dash if isinstance(style.dash, str) else tuple(length * scale for length in style.dash)
        return leaf.restyled(width=style.width * scale, dash=dash, dash_offset=style.dash_offset * scale)


def check_size(width: int, height: int) -> None:
    """The library's limits, worded here, where the catalogue of translations can find them."""
    longest, most = limits.MAX_SIDE, limits.MAX_PIXELS
    if not (1 <= width <= longest and 1 <= height <= longest):
        raise ValueError(f"the width and height must be from 1 to {longest:,} pixels")
    if width * height > most:
        raise ValueError(f"{width} × {height} is past the limit of {most:,} pixels")


def only(drawing: Drawing, shapes: list[Shape]) -> Drawing:
    """These shapes on the drawing's background, with no margin."""
    return cropped(drawing.replace(shapes=shapes))
