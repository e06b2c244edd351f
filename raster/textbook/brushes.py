"""Wide lines by a stamp on each pixel of a thin one. An even width has its extra pixel left and above."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from raster.textbook.points import Pixel


class BrushStep(NamedTuple):
    center: Pixel
    pixels: tuple[Pixel, ...]


def line_brush(path: Iterable[Pixel], width: int, steep: bool) -> Iterator[BrushStep]:
    """A bar along the minor axis. It is cheap, but a diagonal comes out thinner by √2."""
    offsets = range(-(width // 2), width - width // 2)
    for x, y in path:
        yield BrushStep((x, y), tuple((x + k, y) if steep else (x, y + k) for k in offsets))


def square_brush(path: Iterable[Pixel], width: int) -> Iterator[BrushStep]:
    """A square. It paints most pixels many times, and a diagonal comes out thicker by √2."""
    offsets = range(-(width // 2), width - width // 2)
    for x, y in path:
        yield BrushStep((x, y), tuple((x + dx, y + dy) for dy in offsets for dx in offsets))
