"""Argument checks. Each raises a ValueError that names the argument, or returns the value in plain form."""

import math
import os
import sys
from collections.abc import Collection, Iterable, Iterator
from numbers import Real
from typing import Any

import numpy as np

from raster import limits
from raster.support.arrays import Flags, Floats


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    try:
        plain = float(value) if type(value) in (int, float) or isinstance(value, Real) else math.nan
    except OverflowError:
        plain = math.inf
    if not math.isfinite(plain):
        raise ValueError(f"{name} must be a finite number, not {_brief(value)}")
    if not low <= plain <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, not {plain:g}")
    return plain


def coordinate(name: str, value: Any) -> float:
    return number(name, value, -limits.MAX_COORDINATE, limits.MAX_COORDINATE)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise ValueError(f"{name} must be True or False, not {_brief(value)}")
    return bool(value)


def string(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be text, not {_brief(value)}")
    return value


def text(name: str, value: Any) -> str:
    """A string that can be laid out and saved."""
    if len(string(name, value)) > limits.MAX_TEXT_LENGTH:
        raise ValueError(f"{name} has {len(value):,} characters; the limit is {limits.MAX_TEXT_LENGTH:,}")
    if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
        raise ValueError(f"{name} holds half of a surrogate pair, which is no character")
    return str(value)


def choice(name: str, value: Any, choices: Collection[str]) -> str:
    """One of the choices, given in any letter case."""
    if isinstance(value, str) and value.lower() in choices:
        return value.lower()
    raise ValueError(f"{name} must be one of {', '.join(choices)}; not {_brief(value)}")


def options(given: Iterable[str], known: Collection[str]) -> None:
    """The names of keyword arguments."""
    for name in given:
        if name not in known:
            raise ValueError(f"there is no option {name!r}; there are {', '.join(known)}")


def font(value: Any) -> str:
    """A family's name, or the path of a font file."""
    return text("font", os.fspath(value) if isinstance(value, os.PathLike) else value)


def size(width: Any, height: Any) -> tuple[int, int]:
    for name, side in (("width", width), ("height", height)):
        if number(name, side, 1, limits.MAX_SIDE) != int(side):
            raise ValueError(f"{name} must be a whole number of pixels, not {side}")
    if int(width) * int(height) > limits.MAX_PIXELS:
        raise ValueError(f"{int(width)} x {int(height)} is past the limit of {limits.MAX_PIXELS:,} pixels")
    return int(width), int(height)


def masked_types() -> Any:
    """For `isinstance`, without the cost of importing `numpy.ma`: until then there are no masked arrays."""
    kind = getattr(sys.modules.get("numpy.ma"), "MaskedArray", None)
    return (kind,) if kind else ()


def hidden_entries(value: Any) -> Flags | None:
    """The mask of a masked array, or of a list of them, if it hides anything. `np.asarray` would drop it."""
    kinds = masked_types()
    if kinds and isinstance(value, list | tuple) and value and isinstance(value[0], np.ndarray):
        value = np.ma.stack(value) if any(isinstance(item, kinds) for item in value) else None
    return np.ma.getmaskarray(value) if isinstance(value, kinds) and np.ma.is_masked(value) else None


def numbers(name: str, value: Any) -> tuple[Floats, Flags | None]:
    """An array of any real numbers, and its `hidden_entries`."""
    try:
        value = list(value) if isinstance(value, Iterator) else value
        array = np.asarray(value)
        if array.dtype.kind == "O" and array.ndim == 1:  # a data frame's column of rows
            array = np.array(array.tolist())
        if array.dtype.kind not in "fiuO":
            raise TypeError
        return np.asarray(array, np.float64, order="C"), hidden_entries(value)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a regular array of numbers, not {_brief(value)}") from None


def floats(name: str, value: Any, limit: float = limits.MAX_COORDINATE) -> Floats:
    """An array of finite numbers within the limit."""
    array, hidden = numbers(name, value)
    if hidden is not None:
        raise ValueError(f"{name} has masked entries; fill them or leave them out")
    if array.size and not -limit <= array.min() <= array.max() <= limit:
        if not np.isfinite(array).all():
            raise ValueError(f"{name} must be finite, but holds NaN or infinity")
        raise ValueError(f"{name} must lie within ±{limit:g}, but holds {abs(array).max():g}")
    return array


def rows(name: str, value: Any, columns: int) -> Floats:
    return as_rows(name, floats(name, value), columns)


def as_rows(name: str, array: Floats, columns: int) -> Floats:
    """An (N, columns) array; one bare row, an empty list, or OpenCV's (N, 1, columns) will do."""
    if array.shape[1:] not in ((columns,), (1, columns)) and array.shape not in ((columns,), (0,)):
        raise ValueError(f"{name} must have shape (N, {columns}), not {array.shape}")
    return array.reshape(-1, columns)


def is_picture_like(value: Any) -> bool:
    """Whether a clip is meant as a mask rather than as the four numbers of a box."""
    try:
        array = np.asarray(value)
    except ValueError:
        return False
    return array.dtype == bool or (array.ndim > 1 and array.size > 4)


def mask(name: str, value: Any, shape: tuple[int, int]) -> Flags:
    """Other dtypes are refused, as their 1 may be a label, all of the paint or next to none."""
    array, hidden = np.asarray(value), hidden_entries(value)
    if array.dtype != bool:
        raise ValueError(f"{name} must be a boolean array, such as mask > 0, not one of {array.dtype}")
    if array.shape != shape:
        raise ValueError(f"{name} must have the canvas's shape, {shape}, not {array.shape}")
    return array if hidden is None else array & ~hidden


def fixed(name: str, value: Any, length: int) -> tuple[float, ...]:
    array = floats(name, value)
    if array.shape != (length,):
        raise ValueError(f"{name} must be {length} numbers, not {_brief(value)}")
    return tuple(array.tolist())


def point(name: str, value: Any) -> tuple[float, float]:
    if type(value) is tuple and len(value) == 2 and {type(value[0]), type(value[1])} <= {int, float}:
        x, y = value
        if abs(x) <= limits.MAX_COORDINATE >= abs(y):
            return float(x), float(y)
    x, y = fixed(name, value, 2)
    return x, y


def box(name: str, value: Any) -> tuple[float, float, float, float]:
    """Left, top, right and bottom, from any two opposite corners."""
    x0, y0, x1, y1 = fixed(name, value, 4)
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def each(
    name: str,
    value: Any,
    count: int,
    low: float = -math.inf,
    high: float = math.inf,
    limit: float = limits.MAX_COORDINATE,
) -> Floats:
    """A number for each of `count` shapes, from one number or as many."""
    array = floats(name, value, limit)
    if array.shape not in ((), (count,)):
        raise ValueError(f"{name} must be one number or {count}, one a shape; not shape {array.shape}")
    if array.size and array.min() < low:
        raise ValueError(f"{name} must be at least {low:g}, not {array.min():g}")
    if array.size and high < limit and array.max() > high:
        raise ValueError(f"{name} must be at most {high:g}, not {array.max():g}")
    return np.full(count, array)


def _brief(value: Any) -> str:
    import reprlib

    return "a huge number" if isinstance(value, int) and value.bit_length() > 128 else reprlib.repr(value)
