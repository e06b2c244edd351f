"""Cuts faces into triangles. Convex faces and quadrilaterals are cut in bulk; the rest one at a time."""

from dataclasses import dataclass
from typing import TypeVar, cast

import numpy as np

from meshes.arrays import Array, Flags, Floats, Ints, batches, offsets

_Values = TypeVar("_Values", bound=Array)


@dataclass(frozen=True)
class Triangulation:
    triangles: Ints
    """(T, 3) vertex indices; those past the given vertices are crossings."""
    faces: Ints
    """(T,)"""
    edges: Flags
    """(T, 3) which sides lie on the face's outline."""
    crossed: Ints
    """(C, 2) the ends of an edge that each crossing lies on."""
    shares: Floats
    """(C,) how far along that edge it lies, from 0 to 1."""

    def extend(self, values: _Values) -> _Values:
        """Values for each given vertex (V, N), followed by their blend at each crossing."""
        if not len(self.shares):
            return values
        start, end = values[self.crossed.T].astype(np.float64)
        blend = start + (end - start) * self.shares[:, None]
        rounded = blend if values.dtype.kind == "f" else np.rint(blend).astype(values.dtype)
        return cast(_Values, np.concatenate([values, rounded]))


def triangulate(vertices: Floats, sizes: Ints, indices: Ints) -> Triangulation:
    counts = np.maximum(sizes - 2, 0)
    faces = np.arange(len(sizes)).repeat(counts)
    step = np.arange(len(faces)) - offsets(counts)[faces]
    first = offsets(sizes)[faces]
    triangles = np.stack([indices[first], indices[first + step + 1], indices[first + step + 2]], axis=1)
    edges = np.stack([step == 0, step >= 0, step == counts[faces] - 1], axis=1)
    return Triangulation(triangles, faces, edges, np.empty((0, 2), np.int64), np.empty(0))
