"""From .rlab text to a drawing. The shapes check their own values; this says where a wrong one stands."""

import base64
import os
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from meshes.support.codepages import stating
from meshes.support.textfile import FileFormatError, decode, read_bytes
from raster import limits
from raster.drawing.base import Shape, filled_only_if_closed
from raster.drawing.document import Drawing
from raster.drawing.files import schema
from raster.drawing.files.jsontext import REPEATED, Place, line_of, parse, spelt
from raster.drawing.pictures import decoded
from raster.drawing.spelling import quoted, suggestion
from raster.drawing.svg.tree import SVG_SUFFIXES, looks_like_svg
from raster.geometry.clip import Clip
from raster.geometry.clip_paths import ClipPath
from raster.style.pens import Style
from raster.support import checks
from raster.support.arrays import Bytes
from raster.support.imagefile import FilePath, picture_size

Value = TypeVar("Value")

_TOP_KEYS = ("format", "version", "width", "height", "background", "shapes", "images")
_FLAGS = frozenset({"hidden", "antialias", "pie", "vertical_first", "locked", "clamped", "scale_stroke"})


class _PlaceError(ValueError):
    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(f"{spelt(place)}: {cause}" if place else cause)
        self.place = place


def load(path: FilePath, *, size: tuple[int, int] | None = None, encoding: str | None = None) -> Drawing:
    """The drawing in a .rlab, .svg or .svgz file. A fault's ValueError names file, line and cause.

    An SVG is fitted into `size`, a width and a height, if that is given. One warning names all that it loses.
    `encoding`, such as "big5", is for a file that is not Unicode and names none; by default it is detected.
    """
    data, name = read_bytes(path), os.fspath(path)
    with stating(encoding):
        if Path(name).suffix.lower() in SVG_SUFFIXES or looks_like_svg(data):
            from raster.drawing.svg.reader import read_svg

            return read_svg(data, name, Path(name).parent, _checked_size(size))
        return loads(decode(data, name), name=name, size=size)


def _checked_size(size: Any) -> tuple[int, int] | None:
    return None if size is None else checks.size(*checks.fixed("size", size, 2))


def loads(text: str, *, name: str = "<drawing>", size: tuple[int, int] | None = None) -> Drawing:
    """`load` for the text of a file. `name` is what errors call it. Such an SVG can open no picture files."""
    if looks_like_svg(checks.string("text", text)[: 1 << 16].encode(errors="replace")):
        from raster.drawing.svg.reader import read_svg

        return read_svg(text.lstrip("\ufeff"), name, None, _checked_size(size))
    if size is not None:
        raise ValueError(f"{name}: only an SVG can be given a size; a drawing has its own")
    document, text = parse(text, name)
    try:
        return _drawing(document)
    except _PlaceError as error:
        raise FileFormatError(name, line_of(text, error.place), str(error)) from None


def _drawing(document: Any) -> Drawing:
    _check_version(document)
    top = _fields(document, (), _TOP_KEYS, ("width", "height", "shapes"))
    blank = _made(("width",), Drawing, top["width"], top["height"])
    blank = _made(("background",), blank.replace, background=top.get("background", "white"))
    pictures = _pictures(_items(top.get("images", []), ("images",)))
    return blank.added(*_ShapeReader(pictures, top["version"]).shapes(top["shapes"], ("shapes",)))


def _check_version(document: Any) -> None:
    label = document.get("format") if isinstance(document, dict) else None
    if not isinstance(label, str) or label.strip().lower() != schema.FORMAT:
        raise _PlaceError((), f'this is not a rasterlab drawing, which has "format": "{schema.FORMAT}"')
    version = _made(("version",), checks.number, "version", document.get("version"))
    if version > schema.VERSION:
        raise _PlaceError(
            (),
            f"this drawing was saved by a newer rasterlab: it has format version {version:g}, and this "
            f"rasterlab reads up to version {schema.VERSION}. Update rasterlab to open it",
        )
    if version not in range(1, schema.VERSION + 1):
        raise _PlaceError(("version",), f"there is no version {version:g} of the format")


def _pictures(addresses: list[Any]) -> list[Bytes]:
    """All the sizes are added up before any picture is unpacked."""
    files = [_made(("images", index), _picture_file, address) for index, address in enumerate(addresses)]
    sizes = [_made(("images", index), picture_size, file) for index, file in enumerate(files)]
    _made(("images",), schema.check_image_pixels, sum(width * height for width, height in sizes))
    return [_made(("images", index), decoded, file, "its data") for index, file in enumerate(files)]


def _picture_file(address: Any) -> bytes:
    if not isinstance(address, str) or not address.startswith(tuple(schema.PREFIXES.values())):
        beginnings = " or ".join(f'"{prefix}"' for prefix in schema.PREFIXES.values())
        raise ValueError(f"a picture must be text that begins with {beginnings}")
    try:
        return base64.b64decode(address.partition(",")[2], validate=True)
    except ValueError:
        raise ValueError("the picture's base64 text is damaged") from None


class _ShapeReader:
    def __init__(self, pictures: list[Bytes], version: int) -> None:
        self._pictures, self._version = pictures, version
        self._styles: dict[tuple[type, str], Style] = {}

    def shapes(self, value: Any, place: Place) -> list[Shape]:
        if len(place) // 2 > limits.MAX_GROUP_DEPTH:
            raise _PlaceError(place, f"groups can be nested at most {limits.MAX_GROUP_DEPTH} deep")
        return [self._shape(item, (*place, index)) for index, item in enumerate(_items(value, place))]

    def _shape(self, record: Any, place: Place) -> Shape:
        kind = _kind(record, place, schema.KINDS, "shape")
        defaults = {"image" if key == "pixels" else key: v for key, v in schema.DEFAULTS[kind].items()}
        fields = _of_a_kind(record, place, defaults)
        for key in ("shapes", "erased", "mask"):
            if key in fields:
                fields[key] = self.shapes(fields[key], (*place, key))
        if "style" in fields:
            fields["style"] = self._style(fields["style"], (*place, "style"), kind)
        if "clips" in fields:
            fields["clips"] = _clips(fields["clips"], (*place, "clips"))
        if "clip" in fields:
            fields["clip"] = _clip_paths(fields["clip"], (*place, "clip"))
        if "image" in fields:
            fields["pixels"] = self._picture(fields.pop("image"), (*place, "image"))
        shape: Shape = _made(place, kind, **fields)
        return filled_only_if_closed(shape) if self._version == 1 else shape

    def _style(self, record: Any, place: Place, kind: type) -> Style:
        changes = _fields(record, place, schema.DEFAULTS[Style])
        key = kind, repr(changes)
        if key not in self._styles:
            changes |= {k: _gradient(v, (*place, k)) for k, v in changes.items() if isinstance(v, dict)}
            self._styles[key] = _made(place, replace, schema.DEFAULTS[kind]["style"], **changes)
        return self._styles[key]

    def _picture(self, number: Any, place: Place) -> Bytes:
        if type(number) is not int or not 0 <= number < len(self._pictures):
            count = len(self._pictures)
            raise _PlaceError(place, f'it must be an index into "images", which has {count} pictures')
        return self._pictures[number]


def _kind(record: Any, place: Place, kinds: dict[str, type], what: str) -> type:
    name = record.get("kind") if isinstance(record, dict) else None
    if not isinstance(name, str):
        raise _PlaceError(place, f'a {what} must be an object with one "kind"')
    if name.strip().lower() not in kinds:
        raise _PlaceError(place, f"unknown kind of {what} {quoted(name)}{suggestion(name, kinds)}")
    return kinds[name.strip().lower()]


def _of_a_kind(record: Any, place: Place, defaults: dict[str, Any]) -> dict[str, Any]:
    required = [key for key, default in defaults.items() if default is schema.REQUIRED]
    fields = _fields(record, place, ("kind", *defaults), required)
    del fields["kind"]
    return fields


def _gradient(record: Any, place: Place) -> Any:
    kind = _kind(record, place, schema.GRADIENTS, "gradient")
    return _made(place, kind, **_of_a_kind(record, place, schema.DEFAULTS[kind]))


def _clip_paths(value: Any, place: Place, depth: int = 0) -> list[ClipPath]:
    if depth > limits.MAX_CLIP_DEPTH:
        raise _PlaceError(place, f"clip paths can lie within each other at most {limits.MAX_CLIP_DEPTH} deep")
    found = []
    for index, item in enumerate(_items(value, place)):
        fields = _fields(item, (*place, index), schema.DEFAULTS[ClipPath], ("path",))
        fields["within"] = _clip_paths(fields.get("within", []), (*place, index, "within"), depth + 1)
        found.append(_made((*place, index), ClipPath, **fields))
    return found


def _clips(value: Any, place: Place) -> list[Clip]:
    return [
        _made((*place, index), Clip, **_fields(item, (*place, index), schema.DEFAULTS[Clip], ("box",)))
        for index, item in enumerate(_items(value, place))
    ]


def _fields(
    record: Any, place: Place, known: Collection[str], required: Collection[str] = ()
) -> dict[str, Any]:
    """An object's entries. An unknown key is refused: to skip it would lose it at the next save."""
    if not isinstance(record, dict):
        raise _PlaceError(place, "it must be an object, in { }")
    for key, value in record.items():
        if key not in known:
            raise _PlaceError(place, f"unknown key {quoted(key)}{suggestion(key, known)}")
        if value is REPEATED:
            raise _PlaceError((*place, key), "it is given twice")
        if isinstance(value, bool) and key not in _FLAGS:
            raise _PlaceError((*place, key), "it cannot be true or false")
    for key in required:
        if key not in record:
            raise _PlaceError(place, f'"{key}" is missing')
    return dict(record)


def _items(value: Any, place: Place) -> list[Any]:
    if not isinstance(value, list):
        raise _PlaceError(place, "it must be a list, in [ ]")
    return value


def _made(place: Place, make: Callable[..., Value], /, *arguments: Any, **keywords: Any) -> Value:
    try:
        return make(*arguments, **keywords)
    except ValueError as error:
        raise _PlaceError(place, str(error)) from None
