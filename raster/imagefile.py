"""Picture files to and from (H, W, 4) RGBA arrays, through Pillow."""

import io
import os
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from meshes.atomic import write_bytes
from raster import checks
from raster.arrays import Bytes

FilePath = str | os.PathLike[str]

FORMATS = {
    ".png": "PNG",
    ".bmp": "BMP",
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".gif": "GIF",
    ".tif": "TIFF",
    ".tiff": "TIFF",
    ".webp": "WEBP",
}
_SIGNATURES = rb"\x89PNG|\xff\xd8\xff|BM.{12}[\x0c-\x7c]\0\0\0|GIF8[79]a|II[*+]\0|MM\0[*+]|RIFF.{4}WEBP"
_WITHOUT_ALPHA = ("BMP", "JPEG")
_OPTIONS: dict[str, dict[str, Any]] = {"JPEG": {"quality": 95, "subsampling": 0}, "WEBP": {"lossless": True}}


def read_image(path: FilePath) -> Bytes:
    """The picture upright, whatever its mode and whatever its name's suffix."""
    with Path(path).open("rb") as file:
        return decode_image(file, os.fspath(path))


def decode_image(file: Any, name: str) -> Bytes:
    from PIL import ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # our own limit follows
            image = Image.open(file, formats=tuple(dict.fromkeys(FORMATS.values())))
            checks.size(*image.size)
            return as_rgba(name, ImageOps.exif_transpose(image))
    except Image.UnidentifiedImageError:
        raise ValueError(f"{name}: not a PNG, JPEG, BMP, GIF, TIFF or WebP picture") from None
    except MemoryError:
        raise
    except Exception as error:  # Pillow's decoders raise many types on damaged data
        raise ValueError(f"{name}: cannot read this picture: {error}") from None


def png_size(data: bytes) -> tuple[int, int]:
    """The width and height that a PNG file's header states, without unpacking it."""
    if not data.startswith(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR") or len(data) < 24:
        raise ValueError("this is not a PNG picture")
    return checks.size(int.from_bytes(data[16:20]), int.from_bytes(data[20:24]))


def is_picture(head: bytes) -> bool:
    """Whether a file that begins with these bytes is in one of the `FORMATS`."""
    return re.match(_SIGNATURES, head, re.DOTALL) is not None


def as_rgba(name: str, image: Any) -> Bytes:
    """From a Pillow image, or from an (H, W), (H, W, 3) or (H, W, 4) array of whole numbers in 0..255."""
    if isinstance(image, Image.Image):
        if image.mode.startswith("I"):  # 16-bit grey, which Pillow would clip rather than scale
            levels = np.asarray(image).astype(np.int32).clip(0, 65535)
            rgba = as_rgba(name, (levels + 128) // 257)
            rgba[levels == image.info.get("transparency", -1), 3] = 0
            return rgba
        image = image.convert("RGBA")
    array = np.asarray(image)
    if (
        array.dtype.kind not in "iu"
        or array.ndim < 2
        or array.shape[2:] not in ((), (3,), (4,))
        or not array.size
    ):
        raise ValueError(f"{name} must be an (H, W), (H, W, 3) or (H, W, 4) array of whole numbers")
    if array.dtype != np.uint8 and not 0 <= array.min() <= array.max() <= 255:
        raise ValueError(f"{name} must be in 0..255")
    if array.shape[2:] == (4,):
        return np.ascontiguousarray(array, np.uint8)
    rgba = np.full((*array.shape[:2], 4), 255, np.uint8)
    rgba[..., :3] = array if array.ndim == 3 else array[..., None]
    return rgba


def write_image(path: FilePath, pixels: Bytes) -> None:
    """Save atomically, in the format that the suffix names."""
    suffix = Path(path).suffix.lower()
    if suffix not in FORMATS:
        raise ValueError(f"{os.fspath(path)}: a picture's name must end in one of {', '.join(FORMATS)}")
    write_bytes(path, encode_image(pixels, FORMATS[suffix]))


def encode_image(pixels: Bytes, kind: str = "PNG") -> bytes:
    """BMP and JPEG hold no alpha, so there the picture is laid on white."""
    image = Image.fromarray(as_rgba("pixels", pixels))
    if kind in _WITHOUT_ALPHA:
        if image.getextrema()[3] != (255, 255):
            image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
        image = image.convert("RGB")
    data = io.BytesIO()
    image.save(data, kind, **_OPTIONS.get(kind, {}))
    return data.getvalue()
