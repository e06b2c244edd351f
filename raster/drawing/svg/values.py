"""The values of attributes and properties. Each parser raises ValueError for text that is not one."""

import math
import re
from typing import NamedTuple, NoReturn

from raster.geometry.clip import Box
from raster.geometry.path_data import NUMBER
from raster.geometry.transform import IDENTITY, Transform, times_affine
from raster.style.colors import RGBA

CURRENT = "currentcolor"
_QUANTITY = re.compile(rf"\s*+({NUMBER})([a-zA-Z]*+|%)\s*+")
_ITEM = re.compile(rf"[\s,]*+({NUMBER})(%|[a-zA-Z]*+)")
_FUNCTION = re.compile(r"[\s,]*+([a-zA-Z]++)\s*+\(([^()]*+)\)")
_URL = re.compile(r"""url\(\s*+(?:"([^"]*+)"|'([^']*+)'|([^)\s]*+))\s*+\)\s*+(.*+)""", re.I | re.DOTALL)
_HEX = re.compile(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})")
_FIT = re.compile(r"\s*+(?:defer\s++)?(?:none|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s++(meet|slice))?\s*+")
_PIXELS = {"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6, "pt": 4 / 3, "pc": 16}
_EMS = {"em": 1, "ex": 0.5, "ch": 0.5}
_RELATIVE = ("%", "rem", "vw", "vh", "vmin", "vmax", *_EMS)
_DEGREES = {"": 1, "deg": 1, "grad": 0.9, "rad": 180 / math.pi, "turn": 360}
_SHARES = {"Min": 0, "Mid": 0.5, "Max": 1}
_LONGEST_COLOR = 200


class Length(NamedTuple):
    value: float
    unit: str = ""
    """Empty for user units, into which absolute units are converted."""

    def with_font(self, size: float) -> "Length":
        return Length(self.value * size * _EMS[self.unit]) if self.unit in _EMS else self


class Viewport(NamedTuple):
    """What relative lengths are measured against."""

    width: float
    height: float
    root_font_size: float = 16

    def measure(self, length: Length, axis: str, font_size: float) -> float:
        """`axis` is "x", "y", or anything else for a length in no direction."""
        value, unit = length.with_font(font_size)
        if not unit:
            return value
        width, height, _ = self
        if unit == "%":
            return value / 100 * {"x": width, "y": height}.get(axis, math.hypot(width, height) / math.sqrt(2))
        sides = {"vw": width, "vh": height, "vmin": min(width, height), "vmax": max(width, height)}
        return value * (self.root_font_size if unit == "rem" else sides[unit] / 100)


class Reference(NamedTuple):
    target: str
    fallback: RGBA | str | None = None


def number(text: str) -> float:
    value, unit = _quantity(text)
    return value if not unit else _refuse()


def share(text: str) -> float:
    """A number or a percentage, brought into 0..1."""
    value, unit = _quantity(text)
    return min(max(value / 100 if unit else value, 0), 1) if unit in ("", "%") else _refuse()


def length(text: str) -> Length:
    return _length(*_quantity(text))


def size(text: str) -> Length:
    found = length(text)
    return found if found.value >= 0 else _refuse()


def lengths(text: str) -> tuple[Length, ...]:
    items, is_whole = quantities(text)
    return tuple(_length(*item) for item in items) if is_whole else _refuse()


def quantities(text: str) -> tuple[list[tuple[float, str]], bool]:
    """Numbers with their units up to the first fault, and whether there was none."""
    items, position = [], 0
    while (found := _ITEM.match(text, position)) and abs(value := float(found[1])) < 1e30:
        items.append((value, found[2].lower()))
        position = found.end()
    return items, not text[position:].replace(",", "").strip()


def color(text: str) -> RGBA | str:
    """A colour of CSS, or `CURRENT`."""
    text = text.lower().partition("icc-color")[0].strip()
    if _HEX.fullmatch(text):
        digits = text[1:] if len(text) > 5 else "".join(2 * digit for digit in text[1:])
        red, green, blue, alpha = bytes.fromhex(digits.ljust(8, "f"))
        return red, green, blue, alpha
    if text == CURRENT:
        return CURRENT
    from tinycss2 import color4

    try:
        found = color4.parse_color(text) if len(text) < _LONGEST_COLOR else None
        if isinstance(found, color4.Color) and found.space == "hsl":
            hue, *shares = (each or 0 for each in found.coordinates)
            found = color4.Color("hsl", (hue, *(min(max(each, 0), 100) for each in shares)), found.alpha)
        channels = (*found.to("srgb").coordinates, found.alpha) if isinstance(found, color4.Color) else ()
        red, green, blue, alpha = (math.floor(min(max(each or 0, 0), 1) * 255 + 0.5) for each in channels)
    except (ArithmeticError, NotImplementedError, TypeError):
        raise ValueError from None
    return red, green, blue, alpha


def paint(text: str) -> Reference | RGBA | str | None:
    if found := _URL.fullmatch(text):
        fallback = None if found[4].lower() in ("", "none") else color(found[4])
        return Reference((found[1] or found[2] or found[3] or "").strip(), fallback)
    return None if text.lower() in ("none", "context-fill", "context-stroke") else color(text)


def link(text: str) -> str:
    """What `url()` names; or else the text itself, such as a CSS function; or nothing for none."""
    found = _URL.fullmatch(text)
    return (found[1] or found[2] or found[3] or "").strip() if found else text * (text.lower() != "none")


def transform(text: str) -> Transform:
    total, position = IDENTITY, 0
    while found := _FUNCTION.match(text, position):
        step = _step(found[1].lower(), *quantities(found[2]))
        total, position = Transform(times_affine(total.rows, step.rows)) if position else step, found.end()
    return total if text[position:].strip() in ("", "none") else _refuse()


def view_box(text: str) -> Box:
    """Left, top, width and height."""
    x, y, width, height = (value if not unit else _refuse() for value, unit in lengths(text))
    return x, y, width, height if min(width, height) >= 0 else _refuse()


def fitting(box: Box, port: Box, preserve: str) -> Transform:
    """From a view box to a viewport, each a corner and a size, as `preserveAspectRatio` says."""
    found = _FIT.fullmatch(preserve)
    across, down, way = found.groups() if found else ("Mid", "Mid", "meet")
    sx, sy = port[2] / box[2], port[3] / box[3]
    if across:
        sx = sy = max(sx, sy) if way == "slice" else min(sx, sy)
    x = port[0] - box[0] * sx + (port[2] - box[2] * sx) * _SHARES[across or "Min"]
    y = port[1] - box[1] * sy + (port[3] - box[3] * sy) * _SHARES[down or "Min"]
    return Transform(((sx, 0, x), (0, sy, y), (0, 0, 1)))


def _step(name: str, items: list[tuple[float, str]], is_whole: bool) -> Transform:
    units = [
        _DEGREES if name.startswith("skew") or (name == "rotate" and not n) else _PIXELS for n in range(7)
    ]
    numbers = [
        value * (known.get(unit) or _refuse()) for (value, unit), known in zip(items, units, strict=False)
    ]
    match name if is_whole else "", *numbers:
        case "matrix", _, _, _, _, _, _:
            return Transform((numbers[::2], numbers[1::2], (0, 0, 1)))
        case "translate" | "translatex", _:
            return Transform.translate(numbers[0], 0)
        case "translatey", _:
            return Transform.translate(0, numbers[0])
        case "translate", _, _:
            return Transform.translate(*numbers)
        case ("scale", _) | ("scale", _, _):
            return Transform.scale(numbers[0], numbers[-1])
        case "scalex" | "scaley", _:
            return Transform.scale(numbers[0], 1) if name == "scalex" else Transform.scale(1, numbers[0])
        case ("rotate", _) | ("rotate", _, _, _):
            return Transform.rotate(numbers[0], numbers[1:] or (0, 0))
        case "skewx" | "skewy", _:
            slope = math.tan(math.radians(numbers[0]))
            return Transform.shear(slope, 0) if name == "skewx" else Transform.shear(0, slope)
    raise ValueError


def _quantity(text: str) -> tuple[float, str]:
    found = _QUANTITY.fullmatch(text)
    if found is None or not abs(value := float(found[1])) < 1e30:
        raise ValueError
    return value, found[2].lower()


def _length(value: float, unit: str) -> Length:
    return Length(value, unit) if unit in _RELATIVE else Length(value * (_PIXELS.get(unit) or _refuse()))


def _refuse() -> NoReturn:
    raise ValueError
