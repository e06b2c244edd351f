"""`Path`: outlines of lines and curves, and SVG's notation for them.

Every subpath is held as a chain of cubics, so one routine flattens them all. A chain of n cubics has 3n + 1
points. A line is a cubic whose handles lie on its ends. A closed chain returns to its start, and then names
that point once more: its count alone tells that it is closed.
"""

import cmath
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from raster import limits
from raster.geometry.clip import Box
from raster.geometry.paths import Paths, Points, as_xy
from raster.geometry.transform import Transform, as_transform
from raster.support import checks
from raster.support.arrays import ranges

NUMBER = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+"
_GAP = r"[\s,]*+"
_COMMAND = re.compile(r"\s*+([MmZzLlHhVvCcSsQqTtAa])([-+0-9.eE,\s]*+)")
_NUMBERS, _NUMBER = re.compile(rf"(?:{_GAP}{NUMBER})*+{_GAP}"), re.compile(NUMBER)
_ARC = re.compile(_GAP + _GAP.join([f"({NUMBER})"] * 3 + ["([01])"] * 2 + [f"({NUMBER})"] * 2))
_ARGUMENTS = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7, "z": 0}
_ARGUMENTS |= {letter.upper(): count for letter, count in _ARGUMENTS.items()}
_ARC_STEP = math.pi / 4  # a cubic strays from such an arc by four millionths of the radius
_NO_POINTS = np.empty(0, np.complex128)

Chain = Sequence[complex] | Points


class Path:
    """Subpaths of lines, quadratics, cubics and arcs, from SVG path data such as "M0 0h40v40z".

    It is immutable. Quadratics and arcs are kept as cubics.
    """

    __slots__ = ("_counts", "_points")
    _points: bytes
    _counts: bytes

    def __init__(self, data: "str | Path" = "") -> None:
        if isinstance(data, Path):
            self._points, self._counts = data._points, data._counts
            return
        chains, fault = read_chains(checks.string("path data", data))
        if fault:
            raise ValueError(f"path data {fault}")
        Path.__init__(self, path_of(chains))

    @property
    def data(self) -> str:
        """As absolute M, L, C and Z commands, with all digits, so that `Path(path.data) == path`."""
        return "".join(map(_written, chains_of(self)))

    @property
    def bounds(self) -> Box:
        """Left, top, right and bottom of the curves themselves, not of their control points."""
        if not self:
            raise ValueError("an empty path has no bounds")
        control = control_of(self)
        first = ranges(0, cubics := (control.counts - 1) // 3) * 3 + control.firsts.repeat(cubics)
        p, q, r, s = as_xy(control.points).T.take(first + np.arange(4)[:, None], axis=1).swapaxes(0, 1)
        a, b, c = s - p + 3 * (q - r), p - 2 * q + r, q - p  # the velocity is 3(at² + 2bt + c)
        root = -b - np.copysign(np.sqrt(np.maximum(b * b - a * c, 0)), b)
        with np.errstate(all="ignore"):
            t = np.fmin(np.fmax((root / a, c / root), 0), 1)
        reached = np.concatenate([p, s, *(p + t * (3 * c + t * (3 * b + t * a)))], axis=1)
        (left, top), (right, bottom) = reached.min(axis=1).tolist(), reached.max(axis=1).tolist()
        return left, top, right, bottom

    def transformed(self, transform: Transform | ArrayLike) -> "Path":
        """The path with its points moved. The transform must be free of perspective."""
        step = as_transform(transform)
        if not step.is_affine:
            raise ValueError("perspective does not keep a path's curves; give the transform to its shape")
        (a, b, c), (d, e, f), _ = step.rows
        points = np.frombuffer(self._points, np.complex128)
        return _holding(
            points.real * complex(a, d) + points.imag * complex(b, e) + complex(c, f), self._counts
        )

    def __bool__(self) -> bool:
        return bool(self._counts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Path) and (self._points, self._counts) == (other._points, other._counts)

    def __hash__(self) -> int:
        return hash(self._points)

    def __repr__(self) -> str:
        return f"Path({self.data!r})"

    def __reduce__(self) -> Any:
        return Path, (self.data,)


def path_of(chains: Iterable[Chain]) -> Path:
    chains = list(chains)
    points = np.concatenate([_NO_POINTS, *(np.asarray(chain, np.complex128) for chain in chains)])
    return _holding(points, np.array([len(chain) for chain in chains], np.int64).tobytes())


def control_of(path: Path) -> Paths:
    """The chains, all owned by shape 0."""
    counts = np.frombuffer(path._counts, np.int64)
    return Paths(np.frombuffer(path._points, np.complex128), counts, np.zeros(len(counts), np.int64))


def chains_of(path: Path) -> list[list[complex]]:
    control = control_of(path)
    return [chain.tolist() for chain in np.split(control.points, control.firsts[1:])] if path else []


def is_closed_chain(count: Any) -> Any:
    return count % 3 == 2


def _holding(points: Points, counts: bytes) -> Path:
    if len(points) > limits.MAX_SHAPE_POINTS:
        raise ValueError(f"a path can have at most {limits.MAX_SHAPE_POINTS:,} points")
    path = object.__new__(Path)
    numbers = as_xy(points) + 0.0  # which turns -0.0 into 0.0, so that equal paths have equal bytes
    if not np.abs(numbers).max(initial=0) <= limits.MAX_COORDINATE:
        checks.floats("a path's points", numbers)
    path._points, path._counts = numbers.tobytes(), counts
    return path


def _written(chain: list[complex]) -> str:
    def pair(point: complex) -> str:
        return f"{repr(point.real).removesuffix('.0')} {repr(point.imag).removesuffix('.0')}"

    pieces = [
        f"L{pair(end)}" if (first, second) == (start, end) else f"C{pair(first)} {pair(second)} {pair(end)}"
        for start, first, second, end in zip(chain[::3], chain[1::3], chain[2::3], chain[3::3], strict=False)
    ]
    if is_closed_chain(len(chain)):
        is_implied = pieces[-1].startswith("L") and chain[-5] != chain[0]
        pieces[len(pieces) - is_implied :] = "Z"
    return f"M{pair(chain[0])}{''.join(pieces)}"


def read_chains(data: str) -> tuple[list[list[complex]], str]:
    """The chains up to the first fault, which is what SVG draws; and that fault, or ""."""
    chains: list[list[complex]] = []
    fault = ""
    try:
        _follow(_commands(data), chains)
    except ValueError as error:
        fault = str(error)
    return [chain for chain in chains if len(chain) > 1], fault


def _commands(data: str) -> Iterator[tuple[str, list[float]]]:
    """Each letter with whole sets of numbers."""
    position = 0
    while found := _COMMAND.match(data, position):
        letter, text = found.groups()
        if not position and letter not in "Mm":
            raise ValueError(f"must begin with M, not {letter}")
        each = _ARGUMENTS[letter]
        numbers, is_whole = _arc_numbers(text) if each == 7 else _numbers(text)
        if numbers and not max(map(abs, numbers)) < 1e30:
            raise ValueError(f"has too large a number after the {letter} at character {found.start(1) + 1}")
        spare = len(numbers) % each if each else len(numbers)
        if len(numbers) > spare or not each:
            yield letter, numbers[:-spare] if spare else numbers
        if spare or (each and not numbers) or not is_whole:
            wanted = f"numbers in sets of {each}{', with flags of 0 or 1' * (each == 7)}"
            place = f"at character {found.start(1) + 1}"
            raise ValueError(f"is wrong {place}: {letter} takes {wanted if each else 'no numbers'}")
        position = found.end()
    if rest := data[position:].lstrip():
        raise ValueError(f"is wrong at character {len(data) - len(rest) + 1}: {rest[0]!r} is no command")


def _numbers(text: str) -> tuple[list[float], bool]:
    """Those up to the first fault, and whether there is none."""
    try:  # mostly they are set apart, and splitting is several times sooner
        return list(map(float, text.replace(",", " ").replace("-", " -").split())), True
    except ValueError:
        read = valid.end() if (valid := _NUMBERS.match(text)) else 0
        return list(map(float, _NUMBER.findall(text, 0, read))), read == len(text)


def _arc_numbers(text: str) -> tuple[list[float], bool]:
    """The same for arcs, whose flags need nothing between them."""
    numbers: list[float] = []
    read = 0
    while arc := _ARC.match(text, read):
        numbers += map(float, arc.groups())
        read = arc.end()
    return numbers, not text[read:].replace(",", "").strip()


def _follow(commands: Iterable[tuple[str, list[float]]], chains: list[list[complex]]) -> None:
    chain: list[complex] = []
    at = handle = 0j
    previous = ""
    for letter, numbers in commands:
        kind, relative = letter.lower(), letter.islower()
        if kind == "m" or (previous == "z" and kind != "z"):
            if kind == "m":
                at, numbers = complex(*numbers[:2]) + at * relative, numbers[2:]
            chains.append(chain := [at])
        if kind == "z":
            if previous != "z":
                start = chain[0]
                chain += (at, start, start, start) if at != start or len(chain) == 1 else (start,)
                at = start
            previous = kind
            continue
        coordinates = iter(numbers)
        points: Iterator[complex] = map(complex, coordinates, coordinates)
        if kind == "c":
            for first, handle, end in zip(points, points, points, strict=True):
                if relative:
                    first, handle, end = first + at, handle + at, end + at
                chain += first, handle, (at := end)
        elif kind in "ml":
            for end in points:
                chain += at, (at := end + at if relative else end), at
        elif kind in "hv":
            for number in numbers:
                origin = at if relative else 0j
                x, y = (number + origin.real, at.imag) if kind == "h" else (at.real, number + origin.imag)
                chain += at, (at := complex(x, y)), at
        elif kind == "a":
            for index in range(0, len(numbers), 7):
                end = complex(*numbers[index + 5 : index + 7]) + at * relative
                chain += _arc(at, (at := end), *numbers[index : index + 5])
        else:
            for point in points:
                origin = at if relative else 0j
                mirrored = 2 * at - handle if previous in ("cs" if kind == "s" else "qt") else at
                handle, end = (mirrored, point) if kind == "t" else (point + origin, next(points))
                end += origin
                if kind == "s":
                    chain += mirrored, handle, end
                else:
                    chain += at + (handle - at) * (2 / 3), end + (handle - end) * (2 / 3), end
                at, previous = end, kind
        previous = kind


def _arc(start: complex, end: complex, *form: float) -> list[complex]:
    """The cubics of SVG's arc. It is worked out where the ellipse is the unit circle."""
    rx, ry, degrees, is_large, is_clockwise = abs(form[0]), abs(form[1]), *form[2:]
    if start == end:
        return []
    tilt = cmath.rect(1, math.radians(degrees))
    chord = (end - start) / tilt
    if min(rx, ry) < 1e-30 or abs(half := complex(chord.real / rx, chord.imag / ry) / 2) < 1e-12:
        return [start, end, end]
    if (size := abs(half)) > 1:  # radii that are too short grow until they reach
        rx, ry, half, size = rx * size, ry * size, half / size, 1
    way = 1 if is_clockwise else -1
    center = half + half / size * 1j * math.sqrt(1 - size * size) * (-way if is_large else way)
    sweep = 2 * (math.pi - math.asin(size) if is_large else math.asin(size))
    count = max(math.ceil(sweep / _ARC_STEP - 1e-9), 1)
    step = way * sweep / count
    reach, points = 4j / 3 * math.tan(step / 4), []
    for index in range(count):
        a, b = -center * cmath.rect(1, step * index), -center * cmath.rect(1, step * (index + 1))
        points += [a + a * reach + center, b - b * reach + center, b + center]
    return [start + complex(point.real * rx, point.imag * ry) * tilt for point in points[:-1]] + [end]
