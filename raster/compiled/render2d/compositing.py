"""The twin of `paint/compositing.py`. Each kernel works on a patch at (column, row) of a larger picture.

A shader comes as one row of numbers: the nine of its matrix, and then its other fields but the ramp.
"""

from typing import Any

import numpy as np

from raster.compiled.jit import Floats, Words, inlined, kernel, share, step
from raster.compiled.render2d.basics import Buffer, Picture, View
from raster.compiled.render2d.painter import OPAQUE, over, over_anything, over_opaque
from raster.formulas.shading import RAMP, radial_share, spread_share

share(radial_share, spread_share)
_BLOCK, _SHORT = 128, 8


@inlined
def _some_and_all(words: Buffer) -> tuple[int, int]:
    """The bits of alpha that some of the pixels have, and those that all have."""
    some, every = np.uint32(0), np.uint32(OPAQUE)
    for index in range(len(words)):
        some, every = np.uint32(some | words[index]), np.uint32(every & words[index])
    return int(some >> 24), int(every >> 24)


@inlined
def _faded(color: int, level: int) -> Any:
    product = np.uint32((color >> 24) * level + 128)
    return np.uint32(color & 0xFFFFFF | np.uint32(product + (product >> 8)) >> 8 << 24)


@step
def _lay(behind: Buffer, front: Buffer) -> None:
    """Pixels that lie together are mostly of one sort, which has a quicker way than the general one."""
    if len(front) < _SHORT:
        for index in range(len(front)):
            behind[index] = over(front[index], front[index] >> 24, behind[index])
        return
    some_front, all_front = _some_and_all(front)
    if all_front == 255:
        for index in range(len(front)):
            behind[index] = front[index]
    elif some_front:
        some_behind, all_behind = _some_and_all(behind)
        if not some_behind:
            for index in range(len(front)):
                behind[index] = front[index] if front[index] >> 24 else behind[index]
        elif all_behind == 255:
            for index in range(len(front)):
                behind[index] = over_opaque(front[index], front[index] >> 24, behind[index])
        else:
            for index in range(len(front)):
                behind[index] = over_anything(front[index], front[index] >> 24, behind[index])


@step
def lay_row(pixels: Buffer, colors: Buffer, mask: Buffer, opacity: int) -> None:
    """An empty mask stands for none. The colours are used up."""
    for start in range(0, len(colors), _BLOCK):
        front, covers = colors[start : start + _BLOCK], mask[start : start + _BLOCK]
        some, every = _some_and_all(covers) if len(covers) else (255, 255)
        if every < 255:
            for index in range(len(front) * (some > 0)):
                front[index] = _faded(front[index], _faded(covers[index], opacity) >> 24)
        elif opacity < 255:
            for index in range(len(front)):
                front[index] = _faded(front[index], opacity)
        if some:
            _lay(pixels[start : start + _BLOCK], front)


@inlined
def _place(t: float, spread: int) -> np.int32:
    return np.int32(min(max(spread_share(t, spread) * RAMP, 0.0), RAMP - 1.0))


@step
def _shades(colors: Buffer, places: Buffer, left: int, y: int, shader: Buffer, ramp: Buffer) -> None:
    """The gradient's colours along a row. `places` is room for where in the ramp they lie."""
    is_radial, across, first_radius, spread = shader[9] > 0, shader[10], shader[11], int(shader[12])
    ux, vx, wx = shader[0], shader[3], shader[6]
    u0, v0, w0 = shader[1] * y + shader[2], shader[4] * y + shader[5], shader[7] * y + shader[8]
    is_affine = wx == 0 and shader[7] == 0
    if is_affine and not is_radial:
        for index in range(len(colors)):
            places[index] = _place(ux * np.int32(left + index) + u0, spread)
    elif is_affine:
        for index in range(len(colors)):
            x = np.int32(left + index)
            t, exists = radial_share(ux * x + u0, vx * x + v0, across, first_radius)
            places[index] = _place(t, spread) if exists else RAMP
    else:
        for index in range(len(colors)):
            w = wx * (left + index) + w0
            w += (w == 0) * 1e-30
            u, v = (ux * (left + index) + u0) / w, (vx * (left + index) + v0) / w
            t, exists = radial_share(u, v, across, first_radius) if is_radial else (u, True)
            places[index] = _place(t, spread) if exists else RAMP
    for index in range(len(colors)):
        colors[index] = ramp[places[index]]


@step
def shade_runs(
    pixels: Buffer, runs: Buffer, left: int, view: View, shader: Buffer, ramp: Buffer, room: Buffer
) -> None:
    """Runs that meet are shaded as one span. The first pixel is at (left, view.top)."""
    colors, first = room[0], 0
    while first < len(runs):
        start = stop = runs[first] >> 32
        row, last = start // view.stride, first
        while last < len(runs) and runs[last] >> 32 == stop < (row + 1) * view.stride:
            stop, last = stop + (runs[last] >> 8 & 0xFFFFFF), last + 1
        _shades(
            colors[: stop - start], room[1], left + start - row * view.stride, view.top + row, shader, ramp
        )
        for run in runs[first:last]:
            offset, length, level = (run >> 32) - start, run >> 8 & 0xFFFFFF, run & 255
            front, behind = colors[offset : offset + length], pixels[start + offset : start + offset + length]
            if length >= _SHORT:
                lay_row(behind, front, front[:0], level)
                continue
            for index in range(length):
                behind[index] = over(front[index], _faded(front[index], level) >> 24, behind[index])
        first = last


@kernel
def shade(
    picture: Picture, column: int, row: int, mask: Picture, left: int, top: int, shader: Floats, ramp: Words
) -> None:
    pixels, levels = picture.reshape(-1).view(np.uint32), mask.reshape(-1).view(np.uint32)
    width, places, colors = mask.shape[1], np.empty(_BLOCK, np.uint32), np.empty(_BLOCK, np.uint32)
    for y in range(len(mask)):
        for x in range(0, width, _BLOCK):
            covers, first = levels[y * width + x :][: min(width - x, _BLOCK)], (row + y) * picture.shape[1]
            if _some_and_all(covers)[0]:
                _shades(colors[: len(covers)], places, left + x, top + y, shader, ramp)
                lay_row(pixels[first + column + x :][: len(covers)], colors[: len(covers)], covers, 255)


@kernel
def composite(picture: Picture, column: int, row: int, patch: Picture, mask: Picture, opacity: int) -> None:
    """An empty mask stands for none. The patch is used up."""
    pixels, width = picture.reshape(-1).view(np.uint32), patch.shape[1]
    colors, levels = patch.reshape(-1).view(np.uint32), mask.reshape(-1).view(np.uint32)
    for y in range(len(patch)):
        start, first = y * width, (row + y) * picture.shape[1] + column
        lay_row(
            pixels[first : first + width],
            colors[start : start + width],
            levels[start : start + width],
            opacity,
        )
