"""Text and pictures: the shapes that are made of pixels rather than of outlines."""

import time
from collections.abc import Sequence

import numpy as np

from raster import engines
from raster.geometry.clip import Clip
from raster.geometry.transform import Transform
from raster.paint.masks import paint_mask
from raster.paint.painter import paint_patch
from raster.render2d import twins
from raster.render2d.patches import composite
from raster.scan.bitmaps import bands_of, reach_of, sampled, whole_shift
from raster.scan.coverage import Runs, Window
from raster.scan.masking import clipped
from raster.style.colors import RGBA, word_of
from raster.support.arrays import Bytes, Floats, ranges
from raster.support.workers import in_parallel


def placement(position: Sequence[float], transform: Transform) -> Floats:
    """The matrix that moves the origin to `position`, and then transforms."""
    matrix: Floats = transform.matrix @ np.array([(1, 0, position[0]), (0, 1, position[1]), (0, 0, 1)], float)
    return matrix


def stamp(pixels: Bytes, left: int, top: int, mask: Bytes, rgba: RGBA) -> None:
    """`paint_mask`, on either engine."""
    if engines.is_compiled("render2d"):
        twins.kernels().paint_mask(pixels, left, top, mask, word_of(rgba))
    else:
        paint_mask(pixels, left, top, mask, rgba)


def paint_image(
    pixels: Bytes, window: Window, image: Bytes, matrix: Floats, smooth: bool, clips: Sequence[Clip]
) -> None:
    (height, width), compiled = image.shape[:2], engines.is_compiled("render2d")
    if shift := whole_shift(matrix):
        reach = Window(*shift, shift[0] + width, shift[1] + height)
    else:
        try:
            inverse = Transform(matrix).inverse().matrix
        except ValueError:  # flattened to a line
            return
        reach, image = reach_of(matrix, width, height, window), np.ascontiguousarray(image)

    def paint_band(band: Window) -> None:
        sample = twins.sampled if compiled else sampled
        patch = image[band.within(reach)] if shift else sample(image, inverse, smooth, band)
        patch = patch * _kept(clips, band) if clips else patch
        if compiled:
            composite(pixels, window, patch.copy() if shift else patch, band, ())
        else:
            paint_patch(pixels[band.within(window)], patch)

    start, bands = time.perf_counter(), bands_of(reach, window)
    in_parallel(paint_band, bands, 1 if np.may_share_memory(image, pixels) else 0)
    if not compiled:
        engines.count_numpy_time("render2d", time.perf_counter() - start)


def _kept(clips: Sequence[Clip], band: Window) -> Bytes:
    """(H, W, 1) ones where the clips keep a pixel of the band."""
    rows = np.arange(band.height)
    kept = np.zeros(band.width * band.height, np.uint8)
    for runs in clipped(iter([Runs(0 * rows, rows * band.width, 0 * rows + band.width)]), clips, band):
        kept[ranges(runs.start, runs.length)] = 1
    return kept.reshape(band.height, band.width, 1)
