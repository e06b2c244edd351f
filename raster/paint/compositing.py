"""Lays gradients and whole pictures over pixels. A mask is a picture of which only the alpha counts."""

import numpy as np

from raster.formulas.shading import RAMP, radial_share, spread_share
from raster.paint.painter import OPAQUE, over
from raster.style.colors import packed
from raster.style.gradients import Shader
from raster.support.arrays import Array, Bytes


def shade(words: Array, mask: Bytes, left: int, top: int, shader: Shader) -> None:
    """Paint the gradient through the mask, on (H, W) packed pixels whose first is at (left, top)."""
    covered = mask[..., 3] > 0
    rows, columns = covered.nonzero()
    xs, ys = np.arange(left, left + mask.shape[1]), np.arange(top, top + len(mask))
    x, y, w = ((a * xs).take(columns) + (b * ys + c).take(rows) for a, b, c in shader.matrix)
    if any(shader.matrix[2][:2]):
        w += (w == 0) * 1e-30
        x, y = x / w, y / w
    t, exists = radial_share(x, y, shader.across, shader.first_radius) if shader.is_radial else (x, True)
    place = (spread_share(t, shader.spread) * RAMP).clip(0, RAMP - 1).astype(np.int64)
    _lay(words, covered, shader.ramp.take(np.where(exists, place, RAMP)), mask[..., 3][covered])


def composite(words: Array, picture: Bytes, mask: Bytes | None, opacity: int) -> None:
    """Lay the picture over packed pixels of its shape, with its alpha scaled by the mask and the opacity."""
    covered = picture[..., 3] > 0
    level = np.uint32(opacity) if mask is None else (mask[..., 3][covered] * np.uint32(opacity) + 127) // 255
    _lay(words, covered, packed(picture)[covered], level)


def fade(picture: Bytes, levels: Bytes) -> None:
    """Scale the picture's alpha by these (H, W) levels."""
    picture[..., 3] = (picture[..., 3] * levels.astype(np.uint16) + 127) // 255


def lightness(picture: Bytes) -> Bytes:
    """(H, W) of the picture laid on black, with the weights of SVG's masks."""
    words = packed(picture)
    grey = (words & 255) * 13926 + (words >> 8 & 255) * 46885 + (words >> 16 & 255) * 4725 + 32768 >> 16
    levels: Bytes = ((grey * (words >> 24) + 127) // 255).astype(np.uint8)
    return levels


def _lay(words: Array, covered: Array, colors: Array, level: Array | np.uint32) -> None:
    shown = colors & 0xFFFFFF | ((colors >> 24) * level + 127) // 255 << 24
    sheer = np.flatnonzero(shown < OPAQUE)
    shown[sheer] = over(shown[sheer], words[covered][sheer])
    words[covered] = shown
