"""Argument checks that the camera, the settings and the renderer share."""

import math
import operator
from collections.abc import Collection
from numbers import Real

Size = tuple[int, int]

MAX_SIDE = 16384
"""Samples on a side of a picture: its pixels times the supersampling."""


def number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    if not low <= float(value) <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, not {value}")
    return float(value)


def choice(name: str, value: object, choices: Collection[object]) -> None:
    if not isinstance(value, str | Real) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be a {kind.__name__}, not {type(value).__name__}")


def picture_size(size: Size, supersample: int = 1) -> Size:
    try:
        width, height = map(operator.index, size)
    except (TypeError, ValueError):
        raise ValueError(f"size must be two whole numbers, (width, height), not {size!r}") from None
    if min(width, height) < 1 or max(width, height) * supersample > MAX_SIDE:
        condition = f" with supersample={supersample}" if supersample > 1 else ""
        raise ValueError(
            f"size must be from 1 to {MAX_SIDE // supersample} pixels a side{condition}, not {width}x{height}"
        )
    return width, height
