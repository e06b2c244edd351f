"""Twins of `paint/painter.py` and `paint/masks.py`: the only kernels that write colour."""

from typing import Annotated, Any

import numba
import numpy as np

from raster.compiled.jit import Ints, inlined, kernel, step
from raster.compiled.render2d.basics import Buffer, Picture
from raster.compiled.render2d.memory import prefetch, write_4, write_16

OPAQUE, _LANES = 0xFF000000, 0x00FF00FF
Mask = Annotated[Any, numba.types.Array(numba.uint8, 2, "A", readonly=True)]


@inlined
def over_opaque(color: int, alpha: int, behind: int) -> Any:
    """Red and blue share a word; (t + (t >> 8)) >> 8 divides both by 255."""
    word = np.uint32  # narrow, so that many pixels fit in a vector register
    pair = word((color & _LANES) * alpha + 0x00800080 + (behind & _LANES) * (255 - alpha))
    green = word((color & 0xFF00) * alpha + 0x8000 + (behind & 0xFF00) * (255 - alpha))
    pair, green = word(pair + (pair >> 8 & _LANES)), word(green + (green >> 8 & 0xFF00))
    return word(pair >> 8 & _LANES | green >> 8 & 0xFF00 | OPAQUE)


@inlined
def over(color: int, alpha: int, behind: int) -> Any:
    return over_opaque(color, alpha, behind) if behind >= OPAQUE else _over_translucent(color, alpha, behind)


@step
def _over_translucent(color: int, alpha: int, behind: int) -> Any:
    if alpha == 0:
        return np.uint32(behind)
    if behind >> 24 == 0:
        return np.uint32(color & 0xFFFFFF | alpha << 24)
    return over_anything(color, alpha, behind)


@inlined
def over_anything(color: int, alpha: int, behind: int) -> Any:
    """With no branch, for vector registers. Every sum is below 2²⁴, so float32 finds the whole quotients."""
    real, whole = np.float32, np.int32
    front, back = real(whole(alpha)) * real(255), real(whole(behind >> 24)) * real(whole(255 - alpha))
    total = max(front + back, real(1))
    half, blended = np.floor(total * real(0.5)), np.uint32(whole((total + real(127)) / real(255)) << 24)
    for shift in (0, 8, 16):
        mixed = real(whole(color >> shift & 255)) * front + real(whole(behind >> shift & 255)) * back + half
        blended = np.uint32(blended | whole(mixed / total) << shift)
    return blended if alpha else np.uint32(behind)


@inlined
def _alpha_of(color: int, level: int) -> int:
    return int(np.uint32((color >> 24) * level + 127) // np.uint32(255))


@step
def _blend_span(span: Buffer, color: int, alpha: int) -> None:
    least = np.uint32(OPAQUE)
    for index in range(len(span)):
        least = np.uint32(least & span[index])
    if least == OPAQUE:
        for index in range(len(span)):
            span[index] = over_opaque(color, alpha, span[index])
        return
    # Over translucent pixels blending divides. But mostly a pixel is like the one before it.
    behind, blended = span[0], over(color, alpha, span[0])
    for first in range(0, len(span), 32):
        block, unlike = span[first : first + 32], np.uint32(0)
        for index in range(len(block)):
            unlike = np.uint32(unlike | block[index] ^ behind)
        if not unlike:
            _fill_span(block, 0, len(block), blended)
            continue
        behind = block[len(block) - 1]
        for index in range(len(block)):
            block[index] = over_anything(color, alpha, block[index])
        blended = block[len(block) - 1]


@inlined
def _fill_span(pixels: Buffer, start: int, length: int, color: int) -> None:
    """In blocks that may overlap, as a loop's odd end would cost more than the pixels do."""
    last = start + length - 1
    pixels[np.uint64(start)] = pixels[np.uint64(last)] = color
    if length < 4:
        pixels[np.uint64(start + last >> 1)] = color
    elif length <= 16:
        for offset in (0, 4, 8, 12):
            write_4(pixels, min(start + offset, last - 3), color)
    else:
        for index in range(start, last, 32):
            write_16(pixels, min(index, last - 15), color)
            write_16(pixels, min(index + 16, last - 15), color)


@step
def write_solid_runs(pixels: Buffer, runs: Buffer, color: int) -> None:
    for run in runs:
        _fill_span(pixels, run >> 32, run >> 8 & 0xFFFFFF, color)


@step
def write_runs(pixels: Buffer, runs: Buffer, color: int) -> None:
    for run in runs:
        start, length, alpha = run >> 32, run >> 8 & 0xFFFFFF, _alpha_of(color, run & 255)
        if length == 1:
            pixels[np.uint64(start)] = over(color, alpha, pixels[np.uint64(start)])
        elif alpha == 255:
            _fill_span(pixels, start, length, color)
        elif length < 8:
            for index in range(start, start + length):
                pixels[np.uint64(index)] = over(color, alpha, pixels[np.uint64(index)])
        else:
            _blend_span(pixels[start : start + length], color, alpha)


@inlined
def write_dot(pixels: Buffer, number: int, color: int, seen: Buffer) -> None:
    """`seen` has a bit for each pixel, so that a translucent one that is named twice blends once."""
    if color >= OPAQUE:
        pixels[np.uint64(number)] = color
    elif not seen[number >> 6] >> (number & 63) & 1:
        seen[number >> 6] |= 1 << (number & 63)
        pixels[number] = over(color, color >> 24, pixels[number])


@kernel
def paint_runs(picture: Picture, runs: Ints, color: int) -> None:
    write_runs(picture.reshape(-1).view(np.uint32), runs, color)


@kernel
def paint_mask(picture: Picture, left: int, top: int, mask: Mask, color: int) -> None:
    height, width = picture.shape[:2]
    pixels = picture.reshape(-1).view(np.uint32)
    rows = range(max(top, 0), min(top + mask.shape[0], height))
    for y in rows:
        for x in range(max(left, 0), min(left + mask.shape[1], width, left + 256), 16):
            prefetch(int(np.int64(picture.ctypes.data)) + 4 * (y * width + x))
    for y in rows:
        for x in range(max(left, 0), min(left + mask.shape[1], width)):
            level, number = mask[np.uint64(y - top), np.uint64(x - left)], np.uint64(y * width + x)
            pixels[number] = over(color, _alpha_of(color, level), pixels[number])
