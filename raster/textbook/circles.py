"""Circles, of which one octant is computed, and ellipses, of which one quadrant is."""

from collections.abc import Iterator
from typing import NamedTuple

from raster.textbook.points import Pixel


class ArcStep(NamedTuple):
    """Offsets are from the centre. An ellipse's are doubled."""

    offset: Pixel
    pixels: tuple[Pixel, ...]
    """The pixel at that offset, then its mirror images."""
    candidates: tuple[Pixel, ...] = ()
    """The offsets that it was chosen from: straight on, and diagonal."""
    decision: int | None = None
    following: int | None = None
    """A circle's decision variable for the next step."""
    region: int = 1
    """Of an ellipse: 1 where it is flatter than 45°, 2 where it is steeper, 3 at the tip of a flat one."""


def midpoint_circle(cx: int, cy: int, radius: int) -> Iterator[ArcStep]:
    """p is x² + y² - r² at the midpoint between the candidates, less the 1/4 that never changes its sign."""
    x, y, p = 0, radius, 1 - radius
    yield ArcStep((x, y), _eight(cx, cy, x, y), following=p)
    while x < y:
        candidates, decision = ((x + 1, y), (x + 1, y - 1)), p
        if p < 0:
            p += 2 * x + 3
        else:
            p += 2 * (x - y) + 5
            y -= 1
        x += 1
        yield ArcStep((x, y), _eight(cx, cy, x, y), candidates, decision, p)


def bresenham_circle(cx: int, cy: int, radius: int) -> Iterator[ArcStep]:
    """d is the sum of x² + y² - r² over both candidates: negative where the outer one errs less."""
    x, y, d = 0, radius, 3 - 2 * radius
    yield ArcStep((x, y), _eight(cx, cy, x, y), following=d)
    while x < y:
        candidates, decision = ((x + 1, y), (x + 1, y - 1)), d
        if d < 0:
            d += 4 * x + 6
        else:
            d += 4 * (x - y) + 10
            y -= 1
        x += 1
        yield ArcStep((x, y), _eight(cx, cy, x, y), candidates, decision, d)


CIRCLES = {"midpoint": midpoint_circle, "bresenham": bresenham_circle}


def midpoint_ellipse(left: int, top: int, right: int, bottom: int) -> Iterator[ArcStep]:
    """The ellipse in a box that spans a by b. d is b²x² + a²y² - a²b² at the midpoint between the candidates.

    Offsets are doubled, so that they are whole even where the centre lies between pixels.
    """
    a, b, center = right - left, bottom - top, (left + right, top + bottom)
    aa, bb = a * a, b * b
    x, y = a % 2, b
    yield ArcStep((x, y), _four(*center, x, y))
    d = bb * (x + 2) ** 2 + aa * (y - 1) ** 2 - aa * bb
    while bb * x < aa * y and x < a and y > b % 2:
        candidates, decision = ((x + 2, y), (x + 2, y - 2)), d
        x += 2
        if d >= 0:
            y -= 2
            d -= 4 * aa * y
        d += 4 * bb * (x + 1)
        yield ArcStep((x, y), _four(*center, x, y), candidates, decision, region=1)
    d = bb * (x + 1) ** 2 + aa * (y - 2) ** 2 - aa * bb
    while y > b % 2:
        candidates, decision = ((x, y - 2), (x + 2, y - 2)), d
        y -= 2
        if d <= 0:
            x += 2
            d += 4 * bb * x
        d -= 4 * aa * (y - 1)
        yield ArcStep((x, y), _four(*center, x, y), candidates, decision, region=2)
    while x < a:  # a flat ellipse reaches its last row short of its tip
        x += 2
        yield ArcStep((x, y), _four(*center, x, y), region=3)


def _eight(cx: int, cy: int, x: int, y: int) -> tuple[Pixel, ...]:
    return _four(2 * cx, 2 * cy, 2 * x, 2 * y) + _four(2 * cx, 2 * cy, 2 * y, 2 * x)


def _four(cx: int, cy: int, x: int, y: int) -> tuple[Pixel, ...]:
    """All four arguments are doubled."""
    return tuple(((cx + dx) // 2, (cy + dy) // 2) for dy in (y, -y) for dx in (x, -x))
