"""A batch of shapes of one kind, each with its own transform."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from raster import limits
from raster.formulas.plane import cross
from raster.formulas.precision import TOLERANCE
from raster.geometry.outlines import KINDS, box_corners, box_extremes
from raster.geometry.paths import Paths, Points, as_xy, from_xy
from raster.geometry.transform import depths, largest_singular_value, move, moved, stretches
from raster.support.arrays import Floats, Ints, owners, ranges, starts_of


class Conics(NamedTuple):
    """Ellipses in any position: the points center + u·cos(t) + v·sin(t)."""

    center: Points
    u: Points
    v: Points

    @property
    def reach(self) -> Points:
        """Half the width and height of the upright box round each."""
        return from_xy(np.hypot(self.u.real, self.v.real), np.hypot(self.u.imag, self.v.imag))

    @property
    def lean(self) -> Floats:
        """Zero where the axes are upright."""
        return self.u.real * self.u.imag + self.v.real * self.v.imag

    def terms(self) -> Points:
        """(N, 3) for filling: the centre; the middle's drift a row + i·girth; and half the height."""
        half_height = self.reach.imag
        squared = half_height * half_height + 1e-30
        rates = from_xy(self.lean / squared, np.abs(cross(self.u, self.v)) / squared)
        return np.stack([self.center, rates, half_height], axis=1)


class Figures(NamedTuple):
    """N shapes, each with at least one control path. `kind` is a key of `outlines.KINDS`."""

    kind: str
    control: Paths
    numbers: Floats
    """(N, 2) what the kind needs besides points: a corner radius, or an arc's two angles."""
    matrices: Floats | None = None
    """(N, 3, 3), or None where no shape is transformed."""

    @property
    def size(self) -> int:
        return len(self.numbers)

    def take(self, chosen: Ints) -> "Figures":
        """Only these shapes, numbered afresh."""
        if len(self.control.owner) == self.size:
            control = self.control.take(chosen)._replace(owner=np.arange(len(chosen)))
        else:
            paths = np.bincount(self.control.owner, minlength=self.size)
            control = self.control.take(ranges(starts_of(paths)[chosen], paths[chosen]))
            control = control._replace(owner=owners(paths[chosen]))
        matrices = None if self.matrices is None else self.matrices[chosen]
        return Figures(self.kind, control, self.numbers.take(chosen, axis=0), matrices)

    def sections(self, parts: Iterable[slice]) -> Iterator[tuple[slice, "Figures"]]:
        """These consecutive parts, from the first shape on, each numbered afresh."""
        whole, point = self.control, 0
        for shapes in parts:
            paths = slice(*whole.owner.searchsorted([shapes.start, shapes.stop]))
            counts, owner = whole.counts[paths], whole.owner[paths] - shapes.start
            control = Paths(whole.points[point : point + counts.sum()], counts, owner)
            matrices = None if self.matrices is None else self.matrices[shapes]
            yield shapes, Figures(self.kind, control, self.numbers[shapes], matrices)
            point += len(control.points)

    def own_extremes(self) -> tuple[Points, Points]:
        """Corners of the box round each shape's control points, before its transform."""
        control = self.control
        if len(control.counts) == self.size and 0 < (each := control.common_count()) <= 8:
            columns = control.points.reshape(-1, each).T
            low, high = (
                from_xy(reduce(pick, columns.real), reduce(pick, columns.imag))
                for pick in (np.minimum, np.maximum)
            )
            return low, high
        firsts = control.firsts
        if len(firsts) != self.size:
            firsts = firsts[control.owner.searchsorted(np.arange(self.size))]
        x, y = control.points.real, control.points.imag
        low = from_xy(np.minimum.reduceat(x, firsts), np.minimum.reduceat(y, firsts))
        return low, from_xy(np.maximum.reduceat(x, firsts), np.maximum.reduceat(y, firsts))

    def extremes(self) -> tuple[Points, Points]:
        """Corners of a box that holds each transformed shape."""
        low, high = self.own_extremes()
        if self.matrices is None:
            return low, high
        corners = move(self.matrices, box_corners(low, high).ravel(), np.full(self.size, 4)).reshape(-1, 4)
        x, y = corners.real, corners.imag
        return from_xy(x.min(axis=1), y.min(axis=1)), from_xy(x.max(axis=1), y.max(axis=1))

    def check_transforms(self) -> None:
        if self.matrices is None or not self.size:
            return
        corners = box_corners(*self.own_extremes()).ravel()
        w = depths(self.matrices, corners, np.full(self.size, 4)).reshape(-1, 4)
        if not ((w > 1e-30).all(axis=1) | (w < -1e-30).all(axis=1)).all():
            raise ValueError("transform sends part of the shape to infinity: the shape crosses its horizon")
        if np.abs(as_xy(np.concatenate(self.extremes()))).max() > limits.MAX_COORDINATE:
            raise ValueError(f"transform takes the shape past the limit of ±{limits.MAX_COORDINATE:g}")

    def stretches(self) -> Floats:
        """(N,) the most by which each shape's transform lengthens anything in it."""
        if self.matrices is None:
            return np.ones(self.size)
        if (self.matrices[:, 2] == (0, 0, 1)).all():
            (a, b), (c, d) = self.matrices[:, :2, :2].transpose(1, 2, 0)
            return np.maximum(largest_singular_value(a, b, c, d), 1e-12)
        return np.maximum(stretches(self.matrices, box_corners(*self.own_extremes())), 1e-12)

    def tolerances(self) -> Floats:
        """(N,) how far flattening may stray, in each shape's own units."""
        own = np.full(self.size, TOLERANCE)
        if self.matrices is not None and KINDS[self.kind].curved:
            own /= self.stretches()
        return own

    def outlines(self, guides: int = 0) -> Paths:
        """The shapes flattened and transformed. `guides` is explained in `outlines.py`."""
        paths = KINDS[self.kind].outline(self.control, self.numbers, self.tolerances(), guides)
        return paths if self.matrices is None else moved(paths, self.matrices)

    def conics(self) -> Conics:
        """Ellipses or circles under the affine part of their transforms."""
        low, high = box_extremes(self.control)
        center, radii = (low + high) / 2, (high - low) / 2
        if self.matrices is None:
            return Conics(center, radii.real.astype(np.complex128), radii - radii.real)
        m = self.matrices
        u, v = from_xy(m[:, 0, 0], m[:, 1, 0]) * radii.real, from_xy(m[:, 0, 1], m[:, 1, 1]) * radii.imag
        return Conics(move(m, center, np.ones(self.size, np.int64)), u, v)
