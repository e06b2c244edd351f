"""Scans and paints a window in bands of rows. A shape's pixels do not depend on the window, so bands are
independent: they bound the working memory, and threads share them with no effect on the result.
"""

import operator
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, cast

import numpy as np

from raster import engines
from raster.formulas import methods
from raster.paint.layering import rounds
from raster.paint.painter import are_opaque, paint, paint_dots
from raster.render2d import twins
from raster.render2d.batch import Batch
from raster.render2d.pipeline import work_of
from raster.render2d.routes import GENERAL, PLAIN, routes
from raster.scan.coverage import Bounds, Window
from raster.scan.primitives import Primitives, Work, coverage_of
from raster.support.arrays import Bytes
from raster.support.workers import in_parallel, thread_count

_BAND_PIXELS = 1 << 22
_PATCH_PIXELS = 1 << 18  # a band's patches then stay in the cache
_SHARED_FROM = 100_000  # pixels of outline; below this, threads cost more than they save
_SHARED_LINES_FROM = 2_000  # points
_COMPILED_ROUND = 1 << 17


def paint_batch(pixels: Bytes, window: Window, colors: Bytes, batch: Batch) -> None:
    thin = _thin_method(batch) if are_opaque(colors) else None
    if engines.is_compiled("render2d"):
        (_paint_lines if thin == methods.LINES else _paint_compiled)(
            pixels, window, colors, work_of(batch, window)
        )
    elif thin in (methods.LINES, methods.ELLIPSE):
        start = time.perf_counter()
        paint_dots(pixels, colors, coverage_of(work_of(batch, window)[0], window, by_band=True))
        engines.count_numpy_time("render2d", time.perf_counter() - start)
    else:
        bounds = batch.bounds()
        paint_bands(pixels, window, colors, bounds, lambda band: work_of(batch.pick(bounds.meet(band)), band))


def paint_bands(
    pixels: Bytes, window: Window, colors: Bytes, bounds: Bounds, work_in: Callable[[Window], Sequence[Work]]
) -> None:
    """`work_in` gives what there is to paint in a band, of shapes with these bounds."""
    if engines.is_compiled("render2d"):
        _paint_compiled(pixels, window, colors, work_in(window))
        return
    start = time.perf_counter()
    first = int(max(bounds.top.min(initial=window.bottom), window.top))
    stop = int(min(bounds.bottom.max(initial=window.top) + 1, window.bottom))
    if stop <= first:
        return
    threads = thread_count() if _outline_pixels(bounds, window) > _SHARED_FROM else 1
    count = min(threads * ((stop - first) * window.width // (threads * _BAND_PIXELS) + 1), stop - first)

    def paint_band(band: Window) -> None:
        streams = [coverage_of(work, band) for work in work_in(band)]
        paint(pixels[band.top - window.top : band.bottom - window.top], colors, streams)

    in_parallel(paint_band, _bands(window, first, stop, count), threads)
    engines.count_numpy_time("render2d", time.perf_counter() - start)


def _paint_compiled(pixels: Bytes, window: Window, colors: Bytes, work: Sequence[Work]) -> None:
    """While one round is painted, a thread works out the next one's geometry."""
    scenes = (twins.Scene(parts, window, colors) for parts in rounds(work, _COMPILED_ROUND))
    scene = next(scenes, None)
    while scene:
        scene = paint_scene(pixels, window, scene, partial(next, scenes, None))


def paint_scene(
    pixels: Bytes, window: Window, scene: twins.Scene, meanwhile: Callable[[], Any] = lambda: None
) -> Any:
    """Returns what `meanwhile` does, which is called on one of the threads."""
    threads = thread_count() if scene.is_large else 1
    for_patches = scene.depth and (scene.bottom - scene.top) * window.width // _PATCH_PIXELS + 1
    bands = _bands(window, scene.top, scene.bottom, max(2 * threads if threads > 1 else 1, for_patches))
    painting: list[Callable[[], Any]] = [
        partial(scene.paint, pixels[band.within(window)[0]], band) for band in bands
    ]
    return in_parallel(operator.call, [meanwhile, *painting], threads)[0]


def _paint_lines(pixels: Bytes, window: Window, colors: Bytes, work: Sequence[Work]) -> None:
    """Each thread goes through all lines, and draws what lies in its band."""
    sections = cast(list[Primitives], list(work[0]))
    threads = thread_count() if sum(len(lines.points) for lines in sections) > _SHARED_LINES_FROM else 1

    def paint_band(band: Window) -> None:
        for lines in sections:
            twins.paint_lines(lines, colors, pixels[band.within(window)[0]], band)

    in_parallel(paint_band, _bands(window, window.top, window.bottom, threads), threads)


def _bands(window: Window, first: int, stop: int, count: int) -> list[Window]:
    cuts = [first + (stop - first) * band // count for band in range(count + 1)]
    return [Window(window.left, top, window.right, bottom) for top, bottom in pairwise(cuts) if top < bottom]


def _thin_method(batch: Batch) -> int | None:
    """The one method that draws all of the batch. Opaque thin outlines can be written as they are found."""
    found = routes(batch.figures.kind, batch.pen, PLAIN if batch.figures.matrices is None else GENERAL)
    return found[0].method & methods.METHOD if len(found) == 1 and not batch.clips else None


def _outline_pixels(bounds: Bounds, window: Window) -> float:
    """Roughly, from a sample of the shapes."""
    every = len(bounds.top) // 256 + 1
    sample = Bounds(*(side[::every] for side in bounds))
    extents = np.minimum(
        sample.right - sample.left + sample.bottom - sample.top, window.width + window.height
    )
    return float(extents[sample.meet(window)].sum()) * every
