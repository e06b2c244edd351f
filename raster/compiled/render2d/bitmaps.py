"""The twin of `scan/bitmaps.py`."""

import math
from typing import Annotated, Any

import numpy as np

from raster.compiled.jit import FloatRows, array, inlined, kernel, step
from raster.compiled.render2d.basics import Buffer

Texels = Annotated[Any, array(np.uint32, 2)]


@step
def _crisp_rim(t: float, size: int, row: Buffer, last_row: Buffer, w: float) -> float:
    pace = min(max(math.hypot(row[0] - t * last_row[0], row[1] - t * last_row[1]) / abs(w), 1e-9), 1.0)
    inner = min(max(t, 0.0), size - 1.0)
    return inner + math.copysign(max((abs(t - inner) - 0.5) / pace + 0.5, 0.0), t - inner)


@inlined
def _look_up(source: Buffer, column: int, row: int) -> Any:
    is_inside = (column >= 0) & (column < source.shape[1]) & (row >= 0) & (row < len(source))
    return source[np.uint64(row), np.uint64(column)] if is_inside else np.uint32(0)


@step
def _blend(out: Buffer, texels: Buffer, shares: Buffer) -> None:
    """Apart from the looking up, so that it runs in vector registers."""
    real, whole, one, half = np.float32, np.int32, np.float32(1), np.float32(0.5)
    for index in range(len(out)):
        across, down = shares[0, index], shares[1, index]
        red = green = blue = alpha = real(0)
        for corner in range(4):
            texel = texels[corner, index]
            weight = (across if corner & 1 else one - across) * (down if corner & 2 else one - down)
            weight *= real(whole(texel >> 24))
            red += real(whole(texel & 255)) * weight
            green += real(whole(texel >> 8 & 255)) * weight
            blue += real(whole(texel >> 16 & 255)) * weight
            alpha += weight
        total = max(alpha, real(1e-20))
        color = (
            whole(red / total + half) | whole(green / total + half) << 8 | whole(blue / total + half) << 16
        )
        out[index] = color | whole(alpha + half) << 24


@kernel
def sampled(source: Texels, m: FloatRows, smooth: bool, left: int, top: int, right: int, bottom: int) -> Any:
    (height, width), size = source.shape, right - left
    patch = np.empty((bottom - top, size, 4), np.uint8)
    out, places = patch.reshape(-1).view(np.uint32), np.empty((3, size))
    texels, shares = np.empty((4, size), np.uint32), np.empty((2, size), np.float32)
    for y in range(top, bottom):
        ux, vx, wx, line = m[0, 0], m[1, 0], m[2, 0], out[(y - top) * size :][:size]
        u0, v0, w0 = m[0, 1] * y + m[0, 2], m[1, 1] * y + m[1, 2], m[2, 1] * y + m[2, 2]
        for index in range(size):
            x = np.int32(left + index)
            places[2, index] = w = 1e-100 if wx * x + w0 == 0 else wx * x + w0
            places[0, index], places[1, index] = (ux * x + u0) / w, (vx * x + v0) / w
        for index in range(size):
            u, v = places[0, index], places[1, index]
            if smooth and not 0 <= u <= width - 1:
                u = _crisp_rim(u, width, m[0], m[2], places[2, index])
            if smooth and not 0 <= v <= height - 1:
                v = _crisp_rim(v, height, m[1], m[2], places[2, index])
            u, v = min(max(u + 1e-9, -2.0), width + 1.0), min(max(v + 1e-9, -2.0), height + 1.0)
            if not smooth:
                line[index] = _look_up(source, int(np.floor(u + 0.5)), int(np.floor(v + 0.5)))
                continue
            column, row = int(np.floor(u)), int(np.floor(v))
            shares[0, index], shares[1, index] = u - np.floor(u), v - np.floor(v)
            for corner in range(4):
                texels[corner, index] = _look_up(source, column + (corner & 1), row + (corner >> 1))
        if smooth:
            _blend(line, texels, shares)
    return patch
