"""Clipping by paths. Unlike a `Clip`, it is anti-aliased."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from raster import limits
from raster.geometry.clip import Box
from raster.geometry.figures import Figures
from raster.geometry.path_data import Path
from raster.geometry.paths import Paths
from raster.geometry.transform import IDENTITY, Transform, as_transform
from raster.support import checks
from raster.support.arrays import owners


@dataclass(frozen=True, init=False)
class ClipPath:
    """Keeps the inside of a path, by the rule "nonzero" or "evenodd". A list of them keeps what any keeps.

    `transform` moves the path. `within` is another such list, to which this one is cut.
    """

    path: Path
    rule: str = "nonzero"
    transform: Transform = IDENTITY
    within: tuple["ClipPath", ...] = ()

    _bounds: ClassVar[Box]
    _parts: ClassVar[int]
    _depth: ClassVar[int]
    _size: ClassVar[int]
    """Bytes of points, with those of `within`."""

    def __init__(
        self,
        path: Path | str,
        rule: str = "nonzero",
        transform: Transform | ArrayLike = IDENTITY,
        within: "ClipPath | Path | Sequence[ClipPath]" = (),
    ) -> None:
        vars(self).update(
            path=Path(path),
            rule=checks.choice("rule", rule, ("nonzero", "evenodd")),
            transform=as_transform(transform),
            within=as_clip_paths(within),
        )
        if not self.path:
            raise ValueError("a clip's path must not be empty")
        depth = 1 + max((part._depth for part in self.within), default=0)
        if depth > limits.MAX_CLIP_DEPTH:
            raise ValueError(f"clip paths can lie within each other at most {limits.MAX_CLIP_DEPTH} deep")
        figures = clip_figures([self])
        figures.check_transforms()
        low, high = (complex(corner[0]) for corner in figures.extremes())
        parts = 1 + sum(part._parts for part in self.within)
        vars(self).update(_bounds=(low.real, low.imag, high.real, high.imag), _parts=parts, _depth=depth)
        vars(self).update(_size=len(self.path._points) + sum(part._size for part in self.within))

    def transformed(self, transform: Transform | ArrayLike) -> "ClipPath":
        within = [part.transformed(transform) for part in self.within]
        return ClipPath(self.path, self.rule, self.transform.then(transform), within)


def clip_figures(parts: Sequence[ClipPath]) -> Figures:
    """Their own paths as a batch."""
    points, counts = (b"".join(map(attrgetter(name), parts)) for name in ("path._points", "path._counts"))
    owner = owners(np.array([len(part.path._counts) // 8 for part in parts]))
    control = Paths(np.frombuffer(points, np.complex128), np.frombuffer(counts, np.int64), owner)
    is_moved = any(part.transform.rows != IDENTITY.rows for part in parts)
    matrices = np.array([part.transform.rows for part in parts]) if is_moved else None
    return Figures("path", control, np.zeros((len(parts), 2)), matrices)


def as_clip_paths(value: Any) -> tuple[ClipPath, ...]:
    """From a `ClipPath`, a path or its data, or a list of those."""
    given = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(part, ClipPath | Path | str) for part in given):
        raise ValueError("clip must be a ClipPath, a Path, or a list of them")
    parts = tuple(part if isinstance(part, ClipPath) else ClipPath(part) for part in given)
    if sum(part._parts for part in parts) > limits.MAX_CLIP_PATHS:
        raise ValueError(f"a clip can be made of at most {limits.MAX_CLIP_PATHS:,} paths")
    return parts


def clip_bounds(clip: Sequence[ClipPath]) -> Box:
    """A box round all that the clip keeps."""
    if len(clip) == 1:
        return clip[0]._bounds
    lefts, tops, rights, bottoms = zip(*(part._bounds for part in clip), strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def intersection(clip: Sequence[ClipPath], other: Sequence[ClipPath]) -> tuple[ClipPath, ...]:
    """What both keep."""
    return as_clip_paths(
        [
            ClipPath(each.path, each.rule, each.transform, intersection(each.within, other) or other)
            for each in clip
        ]
    )
