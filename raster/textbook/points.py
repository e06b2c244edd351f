"""The plain values that the loops work on."""

import math
from fractions import Fraction

Pixel = tuple[int, int]
XY = tuple[float, float]
Exact = tuple[Fraction, Fraction]


def nearest(value: float | Fraction) -> int:
    """Round half up, as every pixel rule does."""
    return math.floor(2 * value + 1) // 2


def exact(value: float) -> Fraction:
    """The number as it is written: 0.1 is a tenth, not the binary fraction next to it."""
    return Fraction(str(value))
