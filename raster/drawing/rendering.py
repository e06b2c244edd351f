"""Paints shapes through the same batch paths as `Canvas`, whatever the order of its kinds of shape."""

from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter
from typing import cast

import numpy as np

from raster.drawing.base import Leaf, Shape
from raster.drawing.effects import Painting
from raster.drawing.group import Isolated, gather_leaves
from raster.drawing.pixel_shapes import Text
from raster.drawing.records import BITMAPS, FAMILIES, RECORD
from raster.geometry.figures import Figures
from raster.geometry.paths import Paths
from raster.render2d.bands import paint_bands
from raster.render2d.batch import Batch
from raster.render2d.pictures import placement
from raster.render2d.pipeline import work_of
from raster.scan.coverage import Bounds, Stream, Window
from raster.scan.masking import clipped
from raster.scan.primitives import Work, coverage_of
from raster.support.arrays import Array, Bytes, Flags, Ints, owners

_OWN_RECORD = attrgetter("_own_record")


def overlapping(bounds: Array, window: Window) -> Flags:
    """Which of the (N, 4) bounds reach into the window."""
    return Bounds(*bounds.T).meet(window)


class Layers:
    """The visible shapes with their groups opened. Leaf i paints on the layers 2i and 2i + 1."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self.leaves: list[Leaf] = []
        self.isolated: list[Isolated] = []
        try:  # each pass over thousands of objects misses the cache, so the usual drawing gets just one
            records = b"".join(map(_OWN_RECORD, shapes))
            self.leaves += cast(Sequence[Leaf], shapes)
        except TypeError:
            self.isolated = gather_leaves(shapes, self.leaves)
            records = b"".join([leaf._record for leaf in self.leaves])
        self.table = np.frombuffer(records, RECORD)
        self.colors: Bytes = np.ascontiguousarray(self.table["colors"]).reshape(-1, 4)

    @property
    def is_plain(self) -> bool:
        """Whether each layer is one colour, painted straight on the pixels: `work` is then all there is."""
        return not (self.isolated or self.table["is_image"].any() or self.table["is_shaded"].any())

    def paint(self, pixels: Bytes, window: Window) -> None:
        """Paint over the window's contiguous pixels."""
        if not self.is_plain:
            painting = Painting(
                self.leaves, self.isolated, self.table, self.colors, self.work_of, window, paint_shapes
            )
            painting.paint(0, 2 * len(self.leaves), self.isolated, pixels, window)
        elif self.leaves:
            paint_bands(pixels, window, self.colors, Bounds(*self.table["bounds"].T), self.work)

    def streams(self, window: Window) -> list[Stream]:
        """The coverage of all leaves but images."""
        return [coverage_of(work, window) for work in self.work(window)]

    def work(self, window: Window) -> list[Work]:
        """What the leaves paint, but for images."""
        return self.work_of(np.flatnonzero(overlapping(self.table["bounds"], window)), window)

    def work_of(self, seen: Ints, window: Window) -> list[Work]:
        found: list[Work] = []
        for family, members in self.families(seen):
            kind, pen = FAMILIES[family]
            if kind == "text" and pen.stroked:
                found.append(self._text(members, window))
            elif kind not in BITMAPS:
                found += work_of(self.batch(members), window)
        return found

    def families(self, indices: Ints) -> list[tuple[int, Ints]]:
        """These leaves, parted into those that share a kind and a pen."""
        family = self.table["family"][indices]
        order = family.argsort(kind="stable")
        family, indices = family[order], indices[order]
        bounds = np.flatnonzero(np.diff(family, prepend=-1, append=-1)).tolist()
        return [(int(family[first]), indices[first:stop]) for first, stop in pairwise(bounds)]

    def batch(self, members: Ints) -> Batch:
        """Leaves of one family as a batch."""
        rows, leaves, indices = self.table.take(members), self.leaves, members.tolist()
        kind, pen = FAMILIES[rows["family"][0]]
        parts = [leaves[index]._control_points for index in indices]
        points = np.frombuffer(b"".join(parts), np.complex128)
        if rows["paths"].max() == 1:
            counts = np.fromiter(map(len, parts), np.int64, len(parts)) // points.itemsize
        else:
            counts = np.frombuffer(b"".join([leaves[index]._control_counts for index in indices]), np.int64)
        matrices = rows["matrix"] if rows["is_moved"].any() else None
        figures = Figures(kind, Paths(points, counts, owners(rows["paths"])), rows["numbers"], matrices)
        clips = {2 * index: self.leaves[index].clips for index in members[rows["is_clipped"]].tolist()}
        return Batch(figures, pen, rows["width"], 2 * members, clips)

    def _text(self, members: Ints, window: Window) -> Stream:
        from raster.text.glyphs import text_runs

        for index in members.tolist():
            text = self.leaves[index]
            assert isinstance(text, Text)
            stream = text_runs(
                text._layout, placement(text.position, text.transform), text.style.antialias, window
            )
            for runs in clipped(stream, text.clips, window) if text.clips else stream:
                yield runs._replace(owner=runs.owner + 2 * index)


def paint_shapes(shapes: Sequence[Shape], pixels: Bytes, window: Window) -> None:
    Layers(shapes).paint(pixels, window)


def picture_of(shapes: Sequence[Shape], window: Window) -> Bytes:
    """On a clear ground."""
    paint_shapes(shapes, pixels := np.zeros((window.height, window.width, 4), np.uint8), window)
    return pixels


def alpha_of(shapes: Sequence[Shape], window: Window) -> Bytes:
    """(H, W) how much of each pixel the shapes hide."""
    return picture_of(shapes, window)[..., 3]
