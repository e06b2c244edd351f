"""Turns the words of ASCII text into numbers, all at once, each exactly as `float` would.

Eight digits are read as one 64-bit integer and folded into their value by three multiplications. That covers
words such as "12" and "-0.125"; whatever is left, such as "1e-7" or "nan", goes to `float`.
"""

import numpy as np
from numpy.typing import NDArray

from meshes.arrays import Bytes, Flags, Floats, Ints, spread

_Words = NDArray[np.uint64]

MARGIN = b" " * 24
"""Put before the text, so that reading backwards from the end of a word stays inside it."""

_EACH_BYTE = 0x0101010101010101
_LAST_BYTES = np.array([(1 << 64) - (1 << 8 * (8 - count)) for count in range(9)], np.uint64)
_MOST_DIGITS = 19
_POWERS = np.array([10**power for power in range(_MOST_DIGITS + 1)], np.uint64)


def parse(text: bytes, starts: Ints, ends: Ints) -> tuple[Floats, Flags]:
    """The values of these words, and whether each has a decimal point or an exponent.

    The text begins with `MARGIN` and ends with white space. The results stop before the first word that
    is not a number.
    """
    characters = np.frombuffer(text, np.uint8)
    eights = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))
    if b"." in text or b"-" in text:
        values, fractional, read = _decimals(characters, eights, starts, ends)
    else:
        wholes, read = _digits(eights, ends, ends - starts)
        values, fractional = wholes.astype(np.float64), np.zeros(len(ends), bool)
    if read.all():
        return values, fractional
    rest = np.flatnonzero(~read)
    others = _floats(characters[spread(starts[rest], ends[rest] - starts[rest] + 1)].tobytes())
    values[rest[: len(others)]], fractional[rest] = others, True
    count = len(values) if len(others) == len(rest) else rest[len(others)]
    return values[:count], fractional[:count]


def _digits(eights: _Words, ends: Ints, lengths: Ints) -> tuple[_Words, Flags]:
    """The values of the runs of characters that finish at `ends`, and whether each is all digits."""
    total, read = np.zeros(len(ends), np.uint64), lengths <= _MOST_DIGITS
    for done in range(0, min(int(lengths.max(initial=0)), _MOST_DIGITS), 8):
        digits = eights[ends - (done + 8)] ^ (ord("0") * _EACH_BYTE)
        digits &= _LAST_BYTES.take(lengths - done, mode="clip")
        read &= ((digits + 0x76 * _EACH_BYTE) | digits) & (0x80 * _EACH_BYTE) == 0  # no byte is above 9
        digits = (digits * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF
        digits = (digits * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF
        total += (digits * (10_000 << 32 | 1) >> 32) * 10**done
    return total, read


def _decimals(characters: Bytes, eights: _Words, starts: Ints, ends: Ints) -> tuple[Floats, Flags, Flags]:
    """Values, whether each has a point, and whether each was a plain decimal that could be read here."""
    signs = characters[starts]
    negative = signs == ord("-")
    starts = starts + (negative | (signs == ord("+")))
    points = _points(characters, starts, ends)
    fractional = points < ends
    before, after = points - starts, ends - points - fractional
    whole, whole_read = _digits(eights, points, before)
    fraction, fraction_read = _digits(eights, ends, after)
    read = (
        whole_read & fraction_read & (before + after > 0) & ((before + after <= _MOST_DIGITS) | (whole == 0))
    )
    scale = _POWERS.take(after, mode="clip")
    values, sure = _divide((whole * scale + fraction) * read, scale.astype(np.float64))
    return np.copysign(values, 0.5 - negative), fractional, read & sure


def _points(characters: Bytes, starts: Ints, ends: Ints) -> Ints:
    """Where each word has a decimal point, or else its end."""
    found = np.flatnonzero(characters == ord("."))
    if len(found) == len(starts) and ((starts <= found) & (found < ends)).all():
        return found
    points = ends.copy()
    points[ends.searchsorted(found)] = found
    return points


def _divide(numerators: _Words, scales: Floats) -> tuple[Floats, Flags | bool]:
    """Correctly rounded quotients, and whether each is sure to be so.

    Below 2**53 a numerator is an exact float, and one division rounds rightly. Above, the quotient is
    corrected by its remainder, which Dekker's splitting gives exactly.
    """
    rounded = numerators.astype(np.float64)
    quotients = rounded / scales
    if rounded.max(initial=0) < 2.0**53:
        return quotients, True
    lost = (numerators - rounded.astype(np.uint64)).view(np.int64)
    (a, b), (c, d) = _halves(quotients), _halves(scales)
    product = quotients * scales
    error = a * c - product + a * d + b * c + b * d
    correction = (rounded - product - error + lost) / scales
    low, high = quotients + correction * (1 - 1e-9), quotients + correction * (1 + 1e-9)
    return low, low == high


def _halves(values: Floats) -> tuple[Floats, Floats]:
    stretched = values * (2.0**27 + 1)
    high = stretched - (stretched - values)
    return high, values - high


def _floats(text: bytes) -> list[float]:
    """The words' values, up to the first that is not a number."""
    # `float` would accept "1_0". Fortran writes "1D-3", and Windows's C library "-nan(ind)".
    words = text.replace(b"(ind)", b"").translate(bytes.maketrans(b"_Dd", b"?ee")).split()
    values: list[float] = []
    try:
        values.extend(map(float, words))
    except ValueError:  # `extend` has kept the values before the bad word
        return values
    return values
