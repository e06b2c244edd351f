"""Gradients and pictures as PDF's shadings and images."""

import math
import zlib
from itertools import pairwise
from typing import Any

import numpy as np
import pydyf

from raster.drawing.pictures import JPEG, PNG, frozen, media_type, without_orientation
from raster.formulas.shading import radial_share
from raster.scan.coverage import Window
from raster.style.gradients import Gradient, RadialGradient, Stops, shader_of, unit_frame
from raster.support.arrays import Bytes, Floats
from raster.support.imagefile import stored_form

_MOST_REPEATS = 4096
_SPACES = {"L": ("/DeviceGray", 1), "RGB": ("/DeviceRGB", 3)}

Stream = tuple[bytes, dict[str, Any]]
"""Compressed data, and the entries of its dictionary."""


def shading(document: Any, gradient: Gradient, canvas: Window, channels: slice) -> Any:
    """Of the colours or of the alpha. PDF can only pad, so a spread is written out as far as the canvas."""
    _, _, across, first_radius = unit_frame(gradient)
    function, (first, last) = _ramp(gradient.stops, channels), _laps(gradient, canvas)
    if (first, last) != (0, 1):
        document.add_object(function)
        laps = range(first, last)
        ways = [(1, 0) if lap % 2 and gradient.spread == "reflect" else (0, 1) for lap in laps]
        function = _stitched([function.reference] * len(laps), list(range(first, last + 1)), ways)
    is_radial = isinstance(gradient, RadialGradient)
    radius = first_radius + last * (1 - first_radius)
    return pydyf.Dictionary(
        {
            "ShadingType": 3 if is_radial else 2,
            "ColorSpace": "/DeviceGray" if channels.start else "/DeviceRGB",
            "Coords": pydyf.Array(
                [0, 0, first_radius, across * last, 0, max(radius, 0)] if is_radial else [first, 0, last, 0]
            ),
            "Domain": pydyf.Array([first, last]),
            "Extend": pydyf.Array(["true", "true"]),
            "Function": function,
        }
    )


def _laps(gradient: Gradient, canvas: Window) -> tuple[int, int]:
    """The whole values of t between which the canvas lies."""
    if gradient.spread == "pad":
        return 0, 1
    shader = shader_of(gradient)
    left, top, right, bottom = canvas.grown(1)
    corners = np.array([(left, right, right, left), (top, top, bottom, bottom), (1, 1, 1, 1)])
    x, y = np.array(shader.matrix[:2]) @ corners
    if shader.is_radial:
        t = radial_share(x, y, shader.across, shader.first_radius)[0]
        return 0, math.ceil(min(max(t.max(), 1), _MOST_REPEATS))
    first = math.floor(x.min())
    return first, first + math.floor(min(x.max() - first, _MOST_REPEATS)) + 1


def _ramp(stops: Stops, channels: slice) -> Any:
    whole: Stops = ((0.0, stops[0][1]), *stops, (1.0, stops[-1][1]))
    spans = [(low, high) for low, high in pairwise(whole) if high[0] - low[0] > 1e-5]
    pieces = [
        pydyf.Dictionary(
            {"FunctionType": 2, "Domain": pydyf.Array([0, 1]), "N": 1}
            | {
                f"C{n}": pydyf.Array([c / 255 for c in bytes(color)[channels]])
                for n, (_, color) in enumerate(span)
            }
        )
        for span in spans
    ]
    return _stitched(pieces, [0, *(high[0] for _, high in spans[:-1]), 1], [(0, 1)] * len(spans))


def _stitched(functions: list[Any], bounds: list[Any], ways: list[tuple[int, int]]) -> Any:
    return pydyf.Dictionary(
        {
            "FunctionType": 3,
            "Domain": pydyf.Array([bounds[0], bounds[-1]]),
            "Functions": pydyf.Array(functions),
            "Bounds": pydyf.Array(bounds[1:-1]),
            "Encode": pydyf.Array([end for way in ways for end in way]),
        }
    )


def image_streams(pixels: Bytes) -> tuple[Stream, Stream | None, Floats]:
    """The colours; the alpha, if any; and the matrix from the unit square to the upright picture."""
    buffer = frozen(pixels)[1]
    if "pdf" not in buffer.notes:
        buffer.notes["pdf"] = (buffer.file and _as_it_came(buffer.file)) or _compressed(pixels)
    found: tuple[Stream, Stream | None, Floats] = buffer.notes["pdf"]
    return found


def _as_it_came(file: bytes) -> tuple[Stream, None, Floats] | None:
    """PDF reads JPEG, and the rows of a plain PNG without alpha."""
    (width, height), mode, to_upright = stored_form(file)
    if mode not in _SPACES:
        return None
    entries, matrix = _entries(width, height, mode), to_upright @ _unit_square(width, height)
    if media_type(file) == JPEG:
        return (without_orientation(file), entries | {"Filter": "/DCTDecode"}), None, matrix
    chunks = _png_chunks(file)
    if media_type(file) != PNG or (file[24], file[28]) != (8, 0) or b"tRNS" in chunks:  # depth, interlacing
        return None
    rows = pydyf.Dictionary({"Predictor": 15, "Colors": _SPACES[mode][1], "Columns": width})
    return (b"".join(chunks[b"IDAT"]), entries | {"DecodeParms": rows}), None, matrix


def _png_chunks(file: bytes) -> dict[bytes, list[bytes]]:
    chunks: dict[bytes, list[bytes]] = {}
    position = 8
    while position < len(file):
        stop = position + 8 + int.from_bytes(file[position : position + 4])
        chunks.setdefault(file[position + 4 : position + 8], []).append(file[position + 8 : stop])
        position = stop + 4
    return chunks


def _compressed(pixels: Bytes) -> tuple[Stream, Stream | None, Floats]:
    height, width = pixels.shape[:2]
    colors = zlib.compress(pixels[..., :3].tobytes()), _entries(width, height, "RGB")
    is_sheer = pixels[..., 3].min() < 255
    alpha = (zlib.compress(pixels[..., 3].tobytes()), _entries(width, height, "L")) if is_sheer else None
    return colors, alpha, _unit_square(width, height)


def _entries(width: int, height: int, mode: str) -> dict[str, Any]:
    form = {"ColorSpace": _SPACES[mode][0], "BitsPerComponent": 8, "Filter": "/FlateDecode"}
    return {"Type": "/XObject", "Subtype": "/Image", "Width": width, "Height": height, **form}


def _unit_square(width: int, height: int) -> Floats:
    return np.array([(width, 0, 0), (0, -height, height), (0, 0, 1)], float)
