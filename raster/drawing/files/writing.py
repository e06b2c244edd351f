"""A drawing as .rlab text: JSON with one shape a line, so that it reads and compares well."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from meshes.support.atomic import write_bytes
from meshes.support.paths import path_text
from meshes.support.textfile import MAX_FILE_BYTES, is_likelier_gbk
from raster.drawing.base import Shape, is_filled_though_open
from raster.drawing.document import Drawing, check_drawing
from raster.drawing.files import schema
from raster.drawing.files.export import EXPORT_SUFFIXES
from raster.drawing.group import Group
from raster.drawing.kinds import DECLARED
from raster.drawing.pictures import JPEG, encoded, media_type
from raster.drawing.pixel_shapes import Image
from raster.geometry import path_data
from raster.geometry.clip import Clip
from raster.geometry.clip_paths import ClipPath
from raster.geometry.transform import IDENTITY, Transform
from raster.style.colors import hex_color
from raster.style.gradients import Gradient
from raster.style.pens import Style
from raster.support.arrays import Bytes
from raster.support.imagefile import FilePath

_GRADIENT_NAMES = {kind: name for name, kind in schema.GRADIENTS.items()}
_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def save(drawing: Drawing, path: FilePath) -> None:
    """Write a .rlab file, which `load` gives back equal. A failure leaves an older file whole."""
    data = dumps(drawing).encode()
    if Path(path_text(path)).suffix.lower() in (*EXPORT_SUFFIXES, ".svgz"):
        raise ValueError(f"{os.fspath(path)}: a drawing is saved as .rlab; export it to get this format")
    if len(data) > MAX_FILE_BYTES:
        raise ValueError(f"{path}: the file would be larger than the limit of {MAX_FILE_BYTES >> 20:,} MiB")
    write_bytes(path, data)


def dumps(drawing: Drawing) -> str:
    """The text of the drawing's .rlab file, in the oldest version that can hold it."""
    check_drawing(drawing)
    writer = _Writer()
    shapes = writer.shape_list(drawing.shapes, "  ")
    schema.check_image_pixels(sum(pixels.size // 4 for _, pixels in writer.pictures.values()))
    files = [encoded(pixels) for _, pixels in writer.pictures.values()]
    entries = {
        "format": _json(schema.FORMAT),
        "version": max(writer.version, 2 if JPEG in map(media_type, files) else 1),
        "width": drawing.width,
        "height": drawing.height,
        "background": _json(hex_color(drawing.background)),
        "shapes": shapes,
    }
    if files:
        entries["images"] = _listing([f'"{schema.address_of(file)}"' for file in files], "  ")
    text = "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in entries.items()) + "\n}\n"
    if not is_likelier_gbk(text):
        return text
    # The UTF-8 of a few rare letters would be taken for GBK when the file is read.
    return re.sub(r"[^\0-\x7f]+", lambda run: json.dumps(run[0])[1:-1], text)


def _listing(items: list[str], indent: str) -> str:
    return "[" + ",".join(f"\n{indent}  {item}" for item in items) + f"\n{indent}]" if items else "[]"


class _Writer:
    """Notes the pictures and the version that the shapes need."""

    def __init__(self) -> None:
        self.pictures: dict[object, tuple[int, Bytes]] = {}
        """The number and pixels of each different picture, by its content."""
        self.version = 1

    def shape_list(self, shapes: Sequence[Shape], indent: str) -> str:
        lines = []
        for shape in shapes:
            line = _json(self._record(shape))
            if isinstance(shape, Group):
                line = f'{line[:-1]}, "shapes": {self.shape_list(shape.shapes, indent + "  ")}}}'
            lines.append(line)
        return _listing(lines, indent)

    def _whole_record(self, shape: Shape) -> dict[str, Any]:
        members = {"shapes": list(map(self._whole_record, shape.shapes))} if isinstance(shape, Group) else {}
        return self._record(shape) | members

    def _record(self, shape: Shape) -> dict[str, Any]:
        """All of a shape but a group's members."""
        kind = type(shape)
        if kind not in DECLARED:
            raise ValueError(f"a {kind.__name__} is not one of the kinds of shape that a .rlab file can hold")
        self.version = max(self.version, DECLARED[kind].since, 1 + is_filled_though_open(shape))
        record = {"kind": DECLARED[kind].name} | self._fields(shape, schema.DEFAULTS[kind])
        if isinstance(shape, Image):
            record["image"] = self.pictures.setdefault(shape._content, (len(self.pictures), shape.pixels))[0]
        return record

    def _fields(self, owner: object, defaults: dict[str, Any]) -> dict[str, Any]:
        """Those that differ from their defaults."""
        record: dict[str, Any] = {}
        for key, default in defaults.items():
            value = getattr(owner, key)
            if key == "pixels":
                record["image"] = None  # holds its place
            elif key != "shapes" and (default is schema.REQUIRED or value != default):
                self.version = max(self.version, schema.KEYS_SINCE.get(key, 1))
                record[key] = self._value(key, value, default)
        return record

    def _value(self, key: str, value: Any, default: Any) -> Any:
        if isinstance(value, Style):
            return self._fields(value, {name: getattr(default, name) for name in schema.DEFAULTS[Style]})
        if isinstance(value, Gradient):
            self.version = max(self.version, 2)
            return {"kind": _GRADIENT_NAMES[type(value)]} | self._fields(value, schema.DEFAULTS[type(value)])
        if key in ("clip", "within"):
            return [self._fields(part, schema.DEFAULTS[ClipPath]) for part in value]
        if key in ("erased", "mask"):
            return list(map(self._whole_record, value))
        if key == "stops":
            return [[_plain(offset), hex_color(color)] for offset, color in value]
        return hex_color(value) if key in ("stroke", "fill") and value else _plain(value)


def _plain(value: Any) -> Any:
    """JSON's types, with whole numbers written without a point."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Transform):
        return _plain(value.rows)
    if isinstance(value, path_data.Path):
        return value.data
    if isinstance(value, Clip):
        moved = {} if value.transform == IDENTITY else {"transform": _plain(value.transform)}
        return {"box": _plain(value.box), "keep": value.keep, **moved}
    return value.tolist() if isinstance(value, np.ndarray) else value
