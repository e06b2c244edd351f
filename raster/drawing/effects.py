"""Paints leaves that cannot all go into one batch: images, gradients and isolated groups lie among them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from operator import attrgetter

import numpy as np

from raster import engines
from raster.drawing.base import Leaf, Shape
from raster.drawing.group import Group, Isolated
from raster.drawing.pixel_shapes import Image
from raster.geometry.paths import Paths, merged
from raster.paint.compositing import fade, lightness
from raster.render2d.bands import paint_bands, paint_scene
from raster.render2d.patches import area_of, paint_isolated, paint_shaded
from raster.render2d.pictures import paint_image, placement
from raster.render2d.steps import Steps
from raster.scan.coverage import Bounds, Coverage, Window
from raster.scan.primitives import Primitives, Work
from raster.style.gradients import Gradient, Shader, shader_of
from raster.support.arrays import Array, Bytes, Ints

_MOST_SHADERS, _MOST_CLIP_BYTES = 1 << 10, 1 << 22  # of one scene
_MOST_POINTS = 1 << 22
_START = attrgetter("start")


class Painting:
    """Paints in turn each run of plain layers, and each thing that breaks the runs.

    The outlines of paths are made once for all, and shared out. Clip art breaks its runs thousands of times,
    and to go through the geometry stages for each would cost more than the pixels. The compiled engine
    goes further, and takes a stretch of paths with their gradients and groups as one scene.
    """

    def __init__(
        self,
        leaves: Sequence[Leaf],
        groups: Sequence[Isolated],
        table: Array,
        colors: Bytes,
        work_of: Callable[[Ints, Window], list[Work]],
        window: Window,
        paint_others: Callable[[Sequence[Shape], Bytes, Window], None],
    ) -> None:
        self._paint_others = paint_others
        self._leaves, self._bounds, self._colors, self._work_of = leaves, table["bounds"], colors, work_of
        seen = Bounds(*self._bounds.T).meet(window)
        breaks = table["is_shaded"] & seen[:, None]
        breaks[:, 0] |= table["is_image"] & seen
        self._breaks = np.flatnonzero(breaks)
        is_outlined = table["is_outlined"] & ~table["is_clipped"]
        made = _unless_vast(work_of(np.flatnonzero(seen & is_outlined), window))
        self._unsorted, is_outlined = made or [], is_outlined & (made is not None)
        self._others = np.flatnonzero(seen & ~is_outlined & ~table["is_image"])
        self._shaded = np.flatnonzero(table["is_shaded"] & seen[:, None])
        self._seen_before, self._aside = [0, *seen.cumsum().tolist()], None
        if engines.is_compiled("render2d"):
            self._aside = _set_aside(np.flatnonzero(seen & ~is_outlined), self._shaded, groups)

    @cached_property
    def _outlines(self) -> list["_Sliced"]:
        """Needless where one scene holds all."""
        unsorted, self._unsorted = self._unsorted, []
        return _by_method(unsorted)

    def paint(self, first: int, stop: int, groups: Sequence[Isolated], pixels: Bytes, window: Window) -> None:
        """The layers from `first` up to `stop`, among which these are the outermost isolated groups."""
        for start, end in self._scenes(first, stop, groups):
            self._paint_in_turn(first, start, _among(groups, first, start), pixels, window)
            self._paint_scene(start, end, _among(groups, start, end), pixels, window)
            first = end
        self._paint_in_turn(first, stop, _among(groups, first, stop), pixels, window)

    def _scenes(self, first: int, stop: int, groups: Sequence[Isolated]) -> Iterator[tuple[int, int]]:
        """The stretches of layers that have gradients or whole groups, and no leaf that is set aside."""
        if self._aside is None:
            return
        for leaf in [*_within(self._aside, first // 2, stop // 2), stop // 2]:
            start, end = leaf, leaf + 1
            if (index := bisect_right(groups, leaf, key=_START)) and leaf < groups[index - 1].stop:
                start, end = groups[index - 1][:2]
            if first < 2 * start and (
                _among(groups, first, 2 * start) or _within(self._shaded, first, 2 * start)
            ):
                yield first, 2 * start
            first = 2 * end

    def _paint_scene(
        self, first: int, stop: int, groups: Sequence[Isolated], pixels: Bytes, window: Window
    ) -> None:
        def note(groups: Sequence[Isolated]) -> None:
            for start, end, group, inner in groups:
                if self._seen_before[end] > self._seen_before[start]:
                    steps.open(2 * start - first, group.bounds, group.clip)
                    note(inner)
                    steps.lay(2 * end - first, group.clip, group.opacity)

        parts = self._unsorted
        if not parts or stop - first < len(self._colors):
            found = (outlines.between(first, stop) for outlines in self._outlines)
            parts = [part._replace(owner=part.owner - first) for part in found if part]
        if parts:
            steps = Steps()
            note(groups)
            shaders = {layer - first: self._shader(layer) for layer in _within(self._shaded, first, stop)}
            paint_scene(pixels, window, steps.scene(parts, self._colors[first:stop], shaders, window))

    def _paint_in_turn(
        self, first: int, stop: int, groups: Sequence[Isolated], pixels: Bytes, window: Window
    ) -> None:
        for start, end, group, inner in groups:
            self._paint_ungrouped(first, 2 * start, pixels, window)
            draw, first = partial(self.paint, 2 * start, 2 * end, inner), 2 * end
            if group.erased or group.mask:
                draw = partial(self._paint_masked, draw, group)
            paint_isolated(pixels, window, area_of(group.bounds, window), draw, group.clip, group.opacity)
        self._paint_ungrouped(first, stop, pixels, window)

    def _paint_masked(
        self, draw: Callable[[Bytes, Window], None], group: Group, patch: Bytes, window: Window
    ) -> None:
        draw(patch, window)
        if group.erased:
            self._paint_others(group.erased, rubbed := np.zeros_like(patch), window)
            fade(patch, ~rubbed[..., 3])
        if group.mask:
            self._paint_others(group.mask, shown := np.zeros_like(patch), window)
            fade(patch, lightness(shown))

    def _paint_ungrouped(self, first: int, stop: int, pixels: Bytes, window: Window) -> None:
        for layer in _within(self._breaks, first, stop):
            self._paint_plain(first, layer, pixels, window)
            leaf, first = self._leaves[layer // 2], layer + 1
            if isinstance(leaf, Image):
                _paint_image(leaf, pixels, window)
            else:
                area, work_in = self._area(layer, window), partial(self._alone, layer)
                paint_shaded(pixels, window, area, self._shader(layer), work_in)
        self._paint_plain(first, stop, pixels, window)

    def _shader(self, layer: int) -> Shader:
        leaf = self._leaves[layer // 2]
        gradient = leaf._paints()[layer % 2]
        assert isinstance(gradient, Gradient)
        return shader_of(gradient, leaf.transform)

    def _paint_plain(self, first: int, stop: int, pixels: Bytes, window: Window) -> None:
        if first < stop and self._work(first, stop, window):
            bounds = Bounds(*self._bounds[first // 2 : (stop + 1) // 2].T)
            paint_bands(pixels, window, self._colors, bounds, partial(self._work, first, stop))

    def _area(self, layer: int, window: Window) -> Window:
        """An outline that is there already gives a closer fit than its leaf's bounds."""
        for outlines in self._outlines:
            if part := outlines.between(layer, layer + 1):
                x, y = part.points.real, part.points.imag
                return area_of((x.min() - 1, y.min() - 1, x.max(), y.max()), window)
        return area_of(self._leaves[layer // 2].bounds, window)

    def _alone(self, layer: int, window: Window) -> list[Work]:
        return [
            (chunk._replace(owner=chunk.owner - layer) for chunk in work)
            for work in self._work(layer, layer + 1, window)
        ]

    def _work(self, first: int, stop: int, window: Window) -> list[Work]:
        found: list[Work] = [iter([part]) for each in self._outlines if (part := each.between(first, stop))]
        if len(self._others):
            others = self._others[slice(*self._others.searchsorted((first // 2, (stop + 1) // 2)))]
            others = others[Bounds(*self._bounds[others].T).meet(window)]
            found += [_between(work, first, stop) for work in self._work_of(others, window)]
        return found


def _unless_vast(work: Sequence[Work]) -> list[Primitives] | None:
    """All of the outlines at once. Too many are better made as they are painted."""
    parts, room = [], _MOST_POINTS
    for part in chain(*work):
        assert isinstance(part, Primitives)
        if (room := room - len(part.points)) < 0:
            return None
        parts += [part] * (len(part.owner) > 0)
    return parts


def _within(rising: Ints, first: int, stop: int) -> list[int]:
    found: list[int] = rising[slice(*rising.searchsorted((first, stop)))].tolist()
    return found


def _among(groups: Sequence[Isolated], first: int, stop: int) -> Sequence[Isolated]:
    """Those that begin in these layers."""
    return groups[bisect_left(groups, first // 2, key=_START) : bisect_left(groups, stop // 2, key=_START)]


def _set_aside(not_outlined: Ints, shaded: Ints, groups: Sequence[Isolated]) -> Ints:
    """The leaves that no scene may hold. They also break up masked groups, and scenes that grow too large."""
    found, waiting, clip_size = [], list(groups), 0
    while waiting:
        start, _, group, inner = waiting.pop()
        waiting += inner
        clip_size += sum(part._size for part in group.clip)
        if group.erased or group.mask or clip_size > _MOST_CLIP_BYTES:
            found.append(start)
            clip_size = 0
    return np.union1d(
        np.append(not_outlined, shaded[_MOST_SHADERS::_MOST_SHADERS] // 2), np.array(found, int)
    )


class _Sliced:
    """Primitives, from which a range of layers is taken at little cost."""

    def __init__(self, whole: Primitives) -> None:
        self._whole, self._starts = whole, np.append(0, whole.counts.cumsum())

    def between(self, first: int, stop: int) -> Primitives | None:
        owner, counts, points, method, widths = self._whole
        a, b = owner.searchsorted((first, stop)).tolist()
        if a == b:
            return None
        return Primitives(
            owner[a:b], counts[a:b], points[self._starts[a] : self._starts[b]], method, widths[a:b]
        )


def _by_method(chunks: Sequence[Primitives]) -> list[_Sliced]:
    found: dict[int, list[Paths]] = {}
    for chunk in chunks:
        found.setdefault(chunk.method, []).append(Paths(chunk.points, chunk.counts, chunk.owner))
    joined = {method: merged(parts) if parts[1:] else parts[0] for method, parts in found.items()}
    return [
        _Sliced(Primitives(paths.owner, paths.counts, paths.points, method, np.empty(0)))
        for method, paths in joined.items()
    ]


def _between(work: Work, first: int, stop: int) -> Work:
    for chunk in work:
        part: Primitives | Coverage | None = chunk
        if len(chunk.owner) and not first <= chunk.owner[0] <= chunk.owner[-1] < stop:
            if isinstance(chunk, Primitives):
                part = _Sliced(chunk).between(first, stop)
            else:
                runs = chunk.as_runs()
                part = runs.pick(slice(*runs.owner.searchsorted((first, stop))))
        if part is not None:
            yield part


def _paint_image(image: Image, pixels: Bytes, window: Window) -> None:
    def draw(patch: Bytes, band: Window) -> None:
        matrix = placement(image.position, image.transform)
        paint_image(patch, band, image.pixels, matrix, image.style.antialias, image.clips)

    if image.opacity == 1:
        draw(pixels, window)
    else:
        paint_isolated(pixels, window, area_of(image.bounds, window), draw, opacity=image.opacity)
