"""Pictures under a transform: each canvas pixel looks up the place that it came from."""

import math
from collections.abc import Iterator

import numpy as np

from raster.scan.coverage import Window
from raster.support.arrays import CHUNK, Bytes, Floats


def whole_shift(matrix: Floats) -> tuple[int, int] | None:
    """By how many whole pixels the matrix moves things, if it does no more."""
    whole = np.rint(matrix)
    if np.abs(matrix - whole).max() < 1e-9 and (whole[:, :2] == np.eye(3, 2)).all() and whole[2, 2] == 1:
        return int(whole[0, 2]), int(whole[1, 2])
    return None


def sampled(source: Bytes, inverse: Floats, smooth: bool, band: Window) -> Bytes:
    """The band's values. `source` is (H, W, 4), and `inverse` leads to its pixel [y, x] as (x, y)."""
    height, width = source.shape[:2]
    xs, ys = np.arange(band.left, band.right), np.arange(band.top, band.bottom)[:, None]
    u, v, w = (a * xs + (b * ys + c) for a, b, c in inverse)
    w[w == 0] = 1e-100
    u, v = u / w, v / w
    if smooth:
        u, v = (
            _crisp_rim(u, width, inverse[0], inverse[2], w),
            _crisp_rim(v, height, inverse[1], inverse[2], w),
        )
    u, v = (u + 1e-9).clip(-2, width + 1), (v + 1e-9).clip(-2, height + 1)
    return _bilinear(source, u, v) if smooth else _look_up(source, np.floor(u + 0.5), np.floor(v + 0.5))


def _crisp_rim(t: Floats, size: int, row: Floats, last_row: Floats, w: Floats) -> Floats:
    """Stretch a coordinate past the outer centres, so that an enlarged picture fades within one pixel."""
    rim = (t < 0) | (t > size - 1)
    outer, inner = t[rim], t[rim].clip(0, size - 1)
    pace = np.hypot(row[0] - outer * last_row[0], row[1] - outer * last_row[1]) / np.abs(w[rim])
    stretch = np.maximum((np.abs(outer - inner) - 0.5) / pace.clip(1e-9, 1) + 0.5, 0)
    t[rim] = inner + np.sign(outer - inner) * stretch
    return t


def reach_of(matrix: Floats, width: int, height: int, window: Window) -> Window:
    x, y, w = matrix @ np.array([(-1, width, width, -1), (-1, -1, height, height), (1, 1, 1, 1)])
    if not ((w > 1e-100).all() or (w < -1e-100).all()):
        return window
    x, y = x / w, y / w
    return Window(math.floor(x.min()), math.floor(y.min()), math.ceil(x.max()) + 1, math.ceil(y.max()) + 1)


def bands_of(reach: Window, window: Window) -> Iterator[Window]:
    left, top, right, bottom = reach.cut_to(window)
    if left < right:
        rows = max(CHUNK // (right - left), 1)
        for first in range(top, bottom, rows):
            yield Window(left, first, right, min(first + rows, bottom))


def _look_up(source: Bytes, column: Floats, row: Floats) -> Bytes:
    height, width, channels = source.shape
    inside = (column >= 0) & (column < width) & (row >= 0) & (row < height)
    words = source.view(f"u{channels}").ravel()
    found: Bytes = words.take((row * width + column).astype(np.int64), mode="clip") * inside
    return found[..., None].view(np.uint8)


def _bilinear(source: Bytes, u: Floats, v: Floats) -> Bytes:
    """Colours are weighed by their alpha, so that hidden ones do not bleed into an edge."""
    column, row = np.floor(u), np.floor(v)
    across, down = (u - column).astype(np.float32), (v - row).astype(np.float32)
    total = np.zeros((source.shape[2], *u.shape), np.float32)
    for dx, dy in ((0, 0), (1, 0), (0, 1), (1, 1)):
        texel = np.moveaxis(_look_up(source, column + dx, row + dy), -1, 0)
        weight = (across if dx else 1 - across) * (down if dy else 1 - down) * texel[-1]
        total[:-1] += texel[:-1] * weight
        total[-1] += weight
    total[:-1] /= np.maximum(total[-1], 1e-20)
    return np.ascontiguousarray(np.moveaxis((total + 0.5).astype(np.uint8), 0, -1))
