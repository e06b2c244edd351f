"""Plane transforms as 3×3 homogeneous matrices."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from raster.geometry.paths import Paths, Points, as_points, as_xy, from_xy, settle
from raster.support import checks
from raster.support.arrays import Flags, Floats, Ints

_MIRROR_DIRECTIONS = {"x": (1, 0), "y": (0, 1), "y=x": (1, 1), "y=-x": (1, -1)}
MIRROR_AXES = (*_MIRROR_DIRECTIONS, "origin")
Rows = tuple[tuple[float, ...], ...]


@dataclass(frozen=True, init=False, slots=True)
class Transform:
    """A map of the plane: the column (x, y, 1) is multiplied by the matrix and divided by its last entry.

    `a.then(b)`, or `b @ a`, does a first. Angles are in degrees, clockwise on screen.
    """

    rows: Rows
    """The matrix as three tuples. An affine one is scaled so that its last row is (0, 0, 1)."""

    def __init__(self, matrix: ArrayLike = ((1, 0, 0), (0, 1, 0), (0, 0, 1))) -> None:
        object.__setattr__(self, "rows", _affine_rows(matrix) or _checked_rows(matrix))

    @classmethod
    def translate(cls, dx: float, dy: float) -> "Transform":
        return cls(((1, 0, checks.number("dx", dx)), (0, 1, checks.number("dy", dy)), (0, 0, 1)))

    @classmethod
    def rotate(cls, degrees: float, about: ArrayLike = (0, 0)) -> "Transform":
        radians = math.radians(checks.number("degrees", degrees) % 360)
        cos, sin = math.cos(radians), math.sin(radians)
        if degrees % 90 == 0:
            cos, sin = round(cos), round(sin)
        return cls._about(about, cos, -sin, sin, cos)

    @classmethod
    def scale(cls, sx: float, sy: float | None = None, about: ArrayLike = (0, 0)) -> "Transform":
        return cls._about(about, checks.number("sx", sx), 0, 0, checks.number("sy", sx if sy is None else sy))

    @classmethod
    def shear(cls, kx: float = 0, ky: float = 0, about: ArrayLike = (0, 0)) -> "Transform":
        """x grows by kx·y, and y by ky·x."""
        return cls._about(about, 1, checks.number("kx", kx), checks.number("ky", ky), 1)

    @classmethod
    def mirror(cls, axis: str | ArrayLike, about: ArrayLike = (0, 0)) -> "Transform":
        """Reflect in the line (x0, y0, x1, y1), or in "x", "y", "y=x", "y=-x" or "origin" moved to `about`.

        Mirroring in "x", the horizontal axis, swaps up and down.
        """
        dx: float
        dy: float
        if isinstance(axis, str):
            name = checks.choice("axis", axis.replace(" ", ""), MIRROR_AXES)
            if name == "origin":
                return cls.scale(-1, about=about)
            dx, dy = _MIRROR_DIRECTIONS[name]
        else:
            x0, y0, x1, y1 = checks.fixed("axis", axis, 4)
            dx, dy, about = x1 - x0, y1 - y0, (x0, y0)
        length = dx * dx + dy * dy
        if length == 0:
            raise ValueError("axis must run through two different points")
        cos, sin = (dx * dx - dy * dy) / length, 2 * dx * dy / length
        return cls._about(about, cos, sin, sin, -cos)

    @classmethod
    def _about(cls, about: ArrayLike, a: float, b: float, c: float, d: float) -> "Transform":
        x, y = checks.point("about", about)
        return cls(((a, b, x - a * x - b * y), (c, d, y - c * x - d * y), (0, 0, 1)))

    @property
    def matrix(self) -> Floats:
        """(3, 3), a new array."""
        return np.array(self.rows)

    @property
    def is_affine(self) -> bool:
        """Whether it is free of perspective."""
        return self.rows[2] == (0, 0, 1)

    def then(self, other: "Transform | ArrayLike") -> "Transform":
        """This transform, followed by the other."""
        other = as_transform(other)
        product = other.matrix @ self.matrix
        if self.is_affine and other.is_affine:
            # Rounding errors would pile up over many edits; a full turn must come back to the identity.
            whole = np.rint(product)
            slack = np.array([1e-12 * min(1, np.abs(product[:2, :2]).max())] * 2 + [1e-8])
            product = np.where(np.abs(product - whole) < slack, whole, product)
        return Transform(product)

    def __matmul__(self, other: "Transform | ArrayLike") -> "Transform":
        return as_transform(other).then(self)

    def __repr__(self) -> str:
        return f"Transform({self.rows})"

    def inverse(self) -> "Transform":
        try:
            return Transform(np.linalg.inv(self.matrix))
        except ValueError:
            raise ValueError("this transform flattens the plane, so it cannot be undone") from None

    def apply(self, points: ArrayLike) -> Floats:
        """Move (..., 2) points."""
        xy = checks.floats("points", points)
        if xy.shape[-1:] != (2,):
            raise ValueError(f"points must have shape (..., 2), not {xy.shape}")
        flat = as_points(xy).ravel()
        if not depths(self.matrix[None], flat, np.array([len(flat)])).all():
            raise ValueError("this transform sends one of the points to infinity")
        return as_xy(move(self.matrix[None], flat, np.array([len(flat)]))).reshape(xy.shape)


def _affine_rows(matrix: Any) -> Rows | None:
    """Of the usual matrix, which is sooner checked without NumPy."""
    if type(matrix) is not tuple:
        return None
    try:
        (a, b, c), (d, e, f), last = matrix
    except (TypeError, ValueError):
        return None
    if not (type(last) is tuple and {*map(type, (a, b, c, d, e, f, *last))} <= {int, float}):
        return None
    if last == (0, 0, 1) and all(map((1e30).__gt__, map(abs, (a, b, c, d, e, f)))):
        return (a + 0.0, b + 0.0, c + 0.0), (d + 0.0, e + 0.0, f + 0.0), (0.0, 0.0, 1.0)
    return None


def _checked_rows(matrix: ArrayLike) -> Rows:
    try:
        array = np.array(matrix, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError("a transform's matrix must be 3 rows of 3 numbers") from None
    if array.shape != (3, 3):
        raise ValueError(f"a transform's matrix must have shape (3, 3), not {array.shape}")
    if not np.abs(array).max() < 1e30:
        raise ValueError("a transform's matrix must hold finite numbers below 1e30")
    if not array[2].any():
        raise ValueError("a transform's matrix must not have a last row of zeros")
    if not array[2, :2].any() and array[2, 2] != 1:
        if abs(array[2, 2]) < 1e-30:
            raise ValueError("a transform's matrix must not have a last row of nearly zeros")
        array /= array[2, 2]
    return tuple(map(tuple, (array + 0.0).tolist()))


IDENTITY = Transform()


def times_affine(rows: Rows, affine: Rows) -> Rows:
    """The matrix product, of which the second factor has no perspective."""
    (a, b, c), (d, e, f), _ = affine
    return tuple([(x * a + y * d, x * b + y * e, x * c + y * f + w) for x, y, w in rows])


def as_transform(value: Any) -> Transform:
    return value if isinstance(value, Transform) else Transform(value)


def move(matrices: Floats, points: Points, counts: Ints) -> Points:
    """Apply each of the (N, 3, 3) matrices to its own run of points."""
    x, y = _row_times(matrices[:, 0], points, counts), _row_times(matrices[:, 1], points, counts)
    if (matrices[:, 2] != (0, 0, 1)).any():
        w = depths(matrices, points, counts)
        x, y = x / w, y / w
    return settle(from_xy(x, y))


def moved(paths: Paths, matrices: Floats) -> Paths:
    """Each path under its owner's matrix."""
    return paths._replace(points=move(matrices[paths.owner], paths.points, paths.counts))


def are_skewed(matrices: Floats) -> Flags:
    """Which of the (N, 3, 3) matrices are affine, and turn circles into other ellipses."""
    (a, b), (c, d) = matrices[:, 0, :2].T, matrices[:, 1, :2].T
    turning, mirroring = np.hypot(a + d, c - b), np.hypot(a - d, c + b)
    is_uneven = np.minimum(turning, mirroring) > 1e-9 * np.maximum(turning, mirroring)
    skewed: Flags = is_uneven & (matrices[:, 2] == (0, 0, 1)).all(axis=1)
    return skewed


def depths(matrices: Floats, points: Points, counts: Ints) -> Floats:
    """The homogeneous w of each point. Where it passes through zero, a shape is torn at the horizon."""
    return _row_times(matrices[:, 2], points, counts)


def stretches(matrices: Floats, corners: Points) -> Floats:
    """(N,) at least how much each matrix lengthens anything inside its (N, 4) convex corners."""
    flat, counts = corners.ravel(), np.full(len(corners), 4)
    moved = move(matrices, flat, counts).reshape(-1, 4)
    x, y, m = moved.real, moved.imag, matrices[..., None]
    a, b = m[:, 0, 0] - x * m[:, 2, 0], m[:, 0, 1] - x * m[:, 2, 1]
    c, d = m[:, 1, 0] - y * m[:, 2, 0], m[:, 1, 1] - y * m[:, 2, 1]
    nearest = np.abs(depths(matrices, flat, counts)).reshape(-1, 4).min(axis=1)
    stretch: Floats = largest_singular_value(a, b, c, d).max(axis=1) / nearest
    return stretch


def largest_singular_value(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Of the matrices with the rows (a, b) and (c, d)."""
    largest: Floats = (np.hypot(a + d, c - b) + np.hypot(a - d, c + b)) / 2
    return largest


def _row_times(rows: Floats, points: Points, counts: Ints) -> Floats:
    a, b, c = rows[0] if len(rows) == 1 else (column.repeat(counts) for column in rows.T)
    product: Floats = a * points.real + b * points.imag + c
    return product
