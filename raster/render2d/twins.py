"""The 2D kernels under the signatures of their NumPy twins. Call these only while the engine is compiled."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from raster.formulas import methods
from raster.formulas.precision import TOLERANCE
from raster.geometry.figures import Figures
from raster.geometry.outlines import KINDS, arc_angles, box_extremes
from raster.geometry.paths import Paths, from_xy
from raster.scan.coverage import Coverage, Runs, Window, joined, without_overlaps
from raster.scan.primitives import Primitives
from raster.style.colors import packed
from raster.style.gradients import Shader
from raster.support.arrays import Bytes, Flags, Floats, group_sizes, group_starts

_STRAIGHT, _EMPTY = np.empty(0, bool), np.empty(0)
_NO_SHADING = np.empty((0, 13)), np.empty(0, np.uint32)
_USUAL_TOLERANCE = np.array([TOLERANCE])
_SHARED_FROM = 150_000  # nanoseconds or so; below this, threads cost more than they save


@cache
def kernels() -> Any:
    from raster.compiled import render2d

    return render2d


def outlines(figures: Figures, guides: int) -> Paths:
    name, control, numbers, matrices = figures
    kind, code = KINDS[name], kernels().FLATTENED.get(name)
    if name == "path":
        tolerance = figures.tolerances()[control.owner]
        points, counts, smooth = kernels().flatten_chains(control.points, control.counts, tolerance, guides)
        paths = Paths(points, counts, control.owner, False, smooth)
    elif code is None:
        paths = kind.outline(
            control, numbers, figures.tolerances() if kind.curved else _USUAL_TOLERANCE, guides
        )
    else:
        if name in ("arc", "pie"):
            low, high = box_extremes(control)
            whole = np.abs(numbers[:, 1] - numbers[:, 0]) >= 360
            numbers = np.array([*arc_angles((high - low) * 0.5, numbers), whole]).T
        tolerance = _USUAL_TOLERANCE if matrices is None else figures.tolerances()
        points, counts, smooth = kernels().flatten(
            code, control.points, control.counts, np.ascontiguousarray(numbers), tolerance, guides
        )
        paths = Paths(points, counts, control.owner, kind.closed, smooth if kind.curved else None)
    return paths if matrices is None else moved(paths, matrices)


def moved(paths: Paths, matrices: Floats) -> Paths:
    points = kernels().move(np.ascontiguousarray(matrices), paths.points, paths.counts, paths.owner)
    return paths._replace(points=points)


def dashed(paths: Paths, marks: Floats, widths: Floats, view: Window) -> Paths:
    points, counts, owner, smooth = kernels().dash(
        *_arrays(paths), marks, np.ascontiguousarray(widths), *view
    )
    return Paths(points, counts, owner, False, None if paths.smooth is None else smooth)


def stroke_outline(paths: Paths, widths: Floats, cap: int, join: int, miter_limit: float) -> Paths:
    points, counts, owner = kernels().stroke(
        *_arrays(paths), np.ascontiguousarray(widths), cap, join, miter_limit
    )
    return Paths(points, counts, owner, True)


def chain_paths(paths: Paths, window: Window) -> Paths:
    points, counts, _ = kernels().thin_pixels(*_arrays(paths), -1, _EMPTY, *window)
    return Paths(points, counts, paths.owner, paths.closed)


def thin_dots(paths: Paths, line_flags: int, marks: Floats, window: Window) -> Paths | None:
    """The pixels in the window that fall in a dash; or None if there are too many to list at once."""
    points, counts, fits = kernels().thin_pixels(*_arrays(paths), line_flags, marks, *window)
    return Paths(points, counts, paths.owner) if fits else None


def paint_lines(lines: Primitives, colors: Bytes, pixels: Bytes, band: Window) -> None:
    kernels().paint_lines(pixels, *band, *lines[:4], packed(np.ascontiguousarray(colors)))


def sampled(source: Bytes, inverse: Floats, smooth: bool, band: Window) -> Bytes:
    patch: Bytes = kernels().sampled(packed(source), inverse, smooth, *band)
    return patch


def shade(pixels: Bytes, column: int, row: int, mask: Bytes, area: Window, shader: Shader) -> None:
    kernels().shade(pixels, column, row, mask, area.left, area.top, np.array(_numbers(shader)), shader.ramp)


def _numbers(shader: Shader) -> tuple[float, ...]:
    (first, second, third), *rest, _ = shader
    return *first, *second, *third, *rest


class Scene:
    """One round of work in the order of its layers, ready to be painted a band at a time.

    `shaders` are by layer, and only for polygons. `depth` is the most patches that its steps hold open.
    """

    top: int
    bottom: int

    def __init__(
        self,
        parts: Sequence[Primitives | Coverage],
        window: Window,
        colors: Bytes,
        shaders: Mapping[int, Shader] | None = None,
        depth: int = 0,
    ) -> None:
        made = [part for part in parts if isinstance(part, Primitives)]
        made += _as_primitives([part.as_runs() for part in parts if not isinstance(part, Primitives)], window)
        self._colors, self._shading, self.depth = packed(np.ascontiguousarray(colors)), _NO_SHADING, depth
        self._points = np.concatenate([each.points for each in made]) if made[1:] else made[0].points
        self._counts = np.concatenate([each.counts for each in made]) if made[1:] else made[0].counts
        self._shapes, self._needs = np.empty(len(self._counts), kernels().SHAPE), np.zeros(1, kernels().NEEDS)
        for owner, counts, points, method, widths in made:
            frames = np.ascontiguousarray(widths) if method & methods.METHOD == methods.FRAME else _EMPTY
            kernels().survey(self._shapes, self._needs, owner, counts, points, method, frames, *window)
        count, self.top, self.bottom, nanoseconds = self._needs[["shapes", "top", "bottom", "time"]].item()
        self._shapes, self.is_large = self._shapes[:count], nanoseconds * (4 if shaders else 1) > _SHARED_FROM
        if made[1:]:
            self._shapes = self._shapes.take(self._shapes["layer"].argsort(kind="stable"))
        if shaders:
            self._shade(shaders)

    def _shade(self, shaders: Mapping[int, Shader]) -> None:
        layers, flags = list(shaders), np.zeros(len(self._colors), np.int32)
        self._colors = self._colors.copy()
        self._colors[layers], flags[layers] = np.arange(len(layers)), methods.SHADED
        self._shapes["method"] |= flags.take(self._shapes["layer"])
        ramps = np.concatenate([shader.ramp for shader in shaders.values()])
        self._shading = np.array(list(map(_numbers, shaders.values())), float), ramps

    def paint(self, pixels: Bytes, band: Window) -> None:
        geometry = self._shapes, self._needs, self._counts, self._points
        kernels().paint(pixels, *band, *geometry, self._colors, *self._shading, self.depth)


def _as_primitives(parts: list[Runs], window: Window) -> list[Primitives]:
    whole = [runs for runs in parts if runs.coverage is None]
    made = []
    for runs in [runs for runs in parts if runs.coverage is not None] + [
        without_overlaps(joined(whole)) for _ in whole[:1]
    ]:
        points = np.empty((len(runs.owner), 2), np.complex128)
        points[:, 0] = from_xy(*window.position(runs.start))
        points[:, 1] = from_xy(runs.length, np.array(255) if runs.coverage is None else runs.coverage)
        starts = group_starts(runs.owner)
        counts = 2 * group_sizes(starts, len(runs.owner))
        made.append(Primitives(runs.owner[starts], counts, points.ravel(), methods.RUNS, _EMPTY))
    return made


def _arrays(paths: Paths) -> tuple[Any, Any, Any, bool, Flags]:
    return (
        paths.points,
        paths.counts,
        paths.owner,
        paths.closed,
        _STRAIGHT if paths.smooth is None else paths.smooth,
    )
