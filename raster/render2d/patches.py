"""What one colour a layer cannot give: gradients, clipping by paths, and the opacity of a whole group.

Each is painted into a clear patch no larger than its bounds, which is then laid over the pixels. For paths
alone, `steps.py` has the compiled engine do the same without coming back to Python.
"""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from raster import engines
from raster.geometry.clip_paths import ClipPath, clip_bounds, clip_figures
from raster.paint import compositing
from raster.paint.layering import rounds
from raster.paint.painter import paint
from raster.render2d import twins
from raster.render2d.batch import Batch
from raster.render2d.pipeline import work_of
from raster.scan.coverage import Window
from raster.scan.primitives import Work, coverage_of
from raster.style.colors import packed
from raster.style.gradients import Shader
from raster.style.pens import RULES, Style, pen_of
from raster.support.arrays import Bytes
from raster.support.workers import in_parallel

_SHADED_PIXELS = 1 << 18  # a mask then stays in a core's own cache
_GROUP_PIXELS = 1 << 21  # every level of nested groups holds a patch or two of this size
_WHITE, _NO_MASK = np.full((1, 4), 255, np.uint8), np.empty((0, 0, 4), np.uint8)
_CLIPPING = {rule: pen_of(Style(None, (0, 0, 0), antialias=True, rule=rule)) for rule in RULES}


def area_of(box: Sequence[float], window: Window) -> Window:
    """The window's pixels within the bounds. It may be empty, with a width or height of 0 or less."""
    left, top, right, bottom = (int(side // 1) for side in box)
    return Window(left, top, right + 2, bottom + 2).cut_to(window)


def paint_shaded(
    pixels: Bytes,
    window: Window,
    area: Window,
    shader: Shader,
    work_in: Callable[[Window], Sequence[Work]],
    layers: int = 1,
) -> None:
    """Paint a gradient on what `work_in` covers in each band of the area. It has so many layers."""

    def paint_band(band: Window) -> None:
        mask = _clear(band)
        _cover(mask, band, work_in(band), layers)
        shade(pixels, window, mask, band, shader)

    start, compiled = time.perf_counter(), engines.is_compiled("render2d")
    in_parallel(paint_band, _bands(area, _SHADED_PIXELS))
    if not compiled:
        engines.count_numpy_time("render2d", time.perf_counter() - start)


def shade(pixels: Bytes, window: Window, mask: Bytes, area: Window, shader: Shader) -> None:
    """Paint a gradient through the alpha of a picture of the area."""
    if engines.is_compiled("render2d"):
        twins.shade(pixels, *_corner(area, window), mask, area, shader)
    else:
        compositing.shade(packed(pixels)[area.within(window)], mask, area.left, area.top, shader)


def paint_isolated(
    pixels: Bytes,
    window: Window,
    area: Window,
    draw: Callable[[Bytes, Window], None],
    clip: Sequence[ClipPath] = (),
    opacity: float = 1,
) -> None:
    """`draw` paints a clear patch, which then shows as one picture: inside the clip, and at this opacity."""
    level = round(opacity * 255)
    for band in _bands(area_of(clip_bounds(clip), area) if clip else area, _GROUP_PIXELS) if level else ():
        draw(patch := _clear(band), band)
        composite(pixels, window, patch, band, clip, level)


def composite(
    pixels: Bytes, window: Window, patch: Bytes, area: Window, clip: Sequence[ClipPath], level: int = 255
) -> None:
    """Lay a picture of the area over the pixels. It is used up."""
    mask = clip_mask(clip, area) if clip else None
    if engines.is_compiled("render2d"):
        twins.kernels().composite(
            pixels, *_corner(area, window), patch, _NO_MASK if mask is None else mask, level
        )
    else:
        compositing.composite(packed(pixels)[area.within(window)], patch, mask, level)


def clip_mask(clip: Sequence[ClipPath], window: Window) -> Bytes:
    """A picture whose alpha is the share of each pixel that any of these keeps."""
    mask = _clear(window)
    for part in clip:

        def draw(patch: Bytes, band: Window, part: ClipPath = part) -> None:
            _cover(patch, band, clip_work({0: part}, band))

        if part.within:
            paint_isolated(mask, window, area_of(clip_bounds([part]), window), draw, part.within)
        else:
            draw(mask, window)
    return mask


def clip_work(parts: Mapping[int, ClipPath], window: Window) -> list[Work]:
    """The insides of these paths, each on its layer. What they lie `within` is left to the caller."""
    found: list[Work] = []
    for rule, pen in _CLIPPING.items():
        if layers := [layer for layer, part in parts.items() if part.rule == rule]:
            figures = clip_figures([parts[layer] for layer in layers])
            found += work_of(Batch(figures, pen, np.ones(len(layers)), np.array(layers)), window)
    return found


def _cover(mask: Bytes, window: Window, work: Sequence[Work], layers: int = 1) -> None:
    whites = _WHITE.repeat(layers, axis=0)
    if engines.is_compiled("render2d"):
        for parts in rounds(work):
            twins.Scene(parts, window, whites).paint(mask, window)
    else:
        paint(mask, whites, [coverage_of(each, window) for each in work])


def _clear(window: Window) -> Bytes:
    return np.zeros((window.height, window.width, 4), np.uint8)


def _corner(inner: Window, outer: Window) -> tuple[int, int]:
    return inner.left - outer.left, inner.top - outer.top


def _bands(area: Window, most_pixels: int) -> Iterator[Window]:
    if area.width > 0 and area.height > 0:
        rows = -(-area.height // (area.width * area.height // most_pixels + 1))
        for top in range(area.top, area.bottom, rows):
            yield Window(area.left, top, area.right, min(top + rows, area.bottom))
