"""Colours that change from place to place. They lie in their shape's own coordinates, and move with it."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from raster import limits
from raster.formulas.shading import RAMP
from raster.geometry.transform import IDENTITY, Rows, Transform, as_transform, times_affine
from raster.style.colors import RGBA, Color, packed, parse_color
from raster.support import checks
from raster.support.arrays import Array

SPREADS = ("pad", "reflect", "repeat")
Stops = tuple[tuple[float, RGBA], ...]


class Gradient:
    """The base of both kinds of gradient.

    `stops` are pairs of an offset from 0 to 1, never falling, and a colour. `spread` says what lies past the
    ends: "pad", "reflect" or "repeat". `transform`, which must be affine, moves the gradient.
    """

    stops: Stops
    spread: str
    transform: Transform

    def replace(self, **changes: Any) -> Self:
        """The gradient with these of its constructor's arguments changed."""
        checks.options(changes, vars(self))
        return type(self)(**vars(self) | changes)

    def _keep(self, stops: Any, spread: Any, transform: Any, **geometry: Any) -> None:
        if not as_transform(transform).is_affine:
            raise ValueError("a gradient's transform must be free of perspective")
        vars(self).update(
            geometry,
            stops=_checked_stops(stops),
            spread=checks.choice("spread", spread, SPREADS),
            transform=as_transform(transform),
        )


@dataclass(frozen=True, init=False)
class LinearGradient(Gradient):
    """Offset 0 lies at `start`, and 1 at `end`."""

    start: tuple[float, float]
    end: tuple[float, float]
    stops: Stops
    spread: str = "pad"
    transform: Transform = IDENTITY

    def __init__(
        self,
        start: ArrayLike,
        end: ArrayLike,
        stops: Sequence[tuple[float, Color]],
        spread: str = "pad",
        transform: Transform | ArrayLike = IDENTITY,
    ) -> None:
        self._keep(stops, spread, transform, start=checks.point("start", start), end=checks.point("end", end))


@dataclass(frozen=True, init=False)
class RadialGradient(Gradient):
    """Offset 1 lies on the circle, and 0 at `focus` (by default the centre), or `focus_radius` round it."""

    center: tuple[float, float]
    radius: float
    stops: Stops
    spread: str = "pad"
    transform: Transform = IDENTITY
    focus: tuple[float, float] | None = dataclasses.field(default=None, kw_only=True)
    focus_radius: float = dataclasses.field(default=0, kw_only=True)

    def __init__(
        self,
        center: ArrayLike,
        radius: float,
        stops: Sequence[tuple[float, Color]],
        spread: str = "pad",
        transform: Transform | ArrayLike = IDENTITY,
        *,
        focus: ArrayLike | None = None,
        focus_radius: float = 0,
    ) -> None:
        self._keep(
            stops,
            spread,
            transform,
            center=checks.point("center", center),
            radius=checks.number("radius", radius, 0, limits.MAX_COORDINATE),
            focus=None if focus is None else checks.point("focus", focus),
            focus_radius=checks.number("focus_radius", focus_radius, 0, limits.MAX_COORDINATE),
        )


Paint = RGBA | Gradient


def parse_paint(value: Any, name: str) -> Paint | None:
    return value if value is None or isinstance(value, Gradient) else parse_color(value, name)


def plain_color(paint: Paint) -> RGBA:
    """A colour itself, or the one half way along a gradient: for where only one can be shown."""
    if not isinstance(paint, Gradient):
        return paint
    red, green, blue, alpha = int(ramp_of(paint.stops)[RAMP // 2]).to_bytes(4, "little")
    return red, green, blue, alpha


class Shader(NamedTuple):
    """A gradient on the canvas, in the form that `formulas.shading` takes."""

    matrix: Rows
    """From the canvas to where a linear gradient's t is x, or a radial one's circles are in place."""
    is_radial: bool
    across: float
    first_radius: float
    spread: int
    ramp: Array


def shader_of(gradient: Gradient, transform: Transform = IDENTITY) -> Shader:
    """One with no extent shows its last colour, as in SVG."""
    _, _, across, first_radius = unit_frame(gradient)
    (a, b, c), (d, e, f), (g, h, i) = times_affine(transform.rows, gradient_matrix(gradient))
    adjugate = [
        (e * i - f * h, c * h - b * i, b * f - c * e),
        (f * g - d * i, a * i - c * g, c * d - a * f),
        (d * h - e * g, b * g - a * h, a * e - b * d),
    ]
    scale, ramp = a * adjugate[0][0] + b * adjugate[1][0] + c * adjugate[2][0], ramp_of(gradient.stops)
    if abs(scale) < 1e-40:
        return Shader(((0, 0, 1.0),) * 3, False, 0.0, 0.0, 0, ramp)
    scale = adjugate[2][2] if transform.is_affine else scale
    matrix = tuple([(x / scale, y / scale, w / scale) for x, y, w in adjugate])
    is_radial = isinstance(gradient, RadialGradient)
    return Shader(matrix, is_radial, across, first_radius, SPREADS.index(gradient.spread), ramp)


def gradient_matrix(gradient: Gradient) -> Rows:
    """From the space of `unit_frame` to the shape's."""
    origin, unit, _, _ = unit_frame(gradient)
    frame = (unit.real, -unit.imag, origin.real), (unit.imag, unit.real, origin.imag), (0, 0, 1)
    return times_affine(gradient.transform.rows, frame)


def unit_frame(gradient: Gradient) -> tuple[complex, complex, float, float]:
    """The origin and x axis of a `Shader`'s space, before any transform; `across`; and the first radius."""
    if isinstance(gradient, LinearGradient):
        return complex(*gradient.start), complex(*gradient.end) - complex(*gradient.start), 0.0, 0.0
    assert isinstance(gradient, RadialGradient)
    origin, radius = complex(*gradient.focus or gradient.center), gradient.radius
    way = complex(*gradient.center) - origin
    if radius < 1e-20:
        return origin, 0j, 0.0, 0.0
    return origin, radius * (way / abs(way) if way else 1), abs(way) / radius, gradient.focus_radius / radius


@lru_cache(maxsize=1024)
def ramp_of(stops: Stops) -> Array:
    """(RAMP + 1,) packed colours. Colour and alpha are interpolated apart, as in SVG and PDF."""
    offsets, colors = zip(*stops, strict=True)
    places = (np.arange(RAMP) + 0.5) / RAMP
    table = np.zeros((RAMP + 1, 4), np.uint8)
    for channel, levels in enumerate(zip(*colors, strict=True)):
        table[:RAMP, channel] = np.interp(places, offsets, levels) + 0.5
    table[0], table[RAMP - 1] = colors[0], colors[-1]
    table.flags.writeable = False
    return packed(table)


def _checked_stops(stops: Any) -> Stops:
    try:
        pairs = [(offset, color) for offset, color in stops]
    except (TypeError, ValueError):
        raise ValueError("stops must be a list of (offset, colour) pairs") from None
    if not 1 <= len(pairs) <= limits.MAX_STOPS:
        raise ValueError(f"a gradient must have from 1 to {limits.MAX_STOPS:,} stops, not {len(pairs):,}")
    offsets = [checks.number("a stop's offset", offset, 0, 1) for offset, _ in pairs]
    if offsets != sorted(offsets):
        raise ValueError("the offsets of stops must not fall")
    return tuple(zip(offsets, (parse_color(color, "a stop's colour") for _, color in pairs), strict=True))
