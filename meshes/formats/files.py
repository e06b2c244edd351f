"""Loading and saving mesh files."""

import os
import warnings
from pathlib import Path

from meshes.formats.contents import Contents
from meshes.formats.finding import SNIFFED_BYTES, sniff
from meshes.formats.known import BY_SUFFIX, FORMATS
from meshes.mesh import Mesh, MeshWarning
from meshes.support import atomic
from meshes.support.codepages import stating
from meshes.support.paths import path_text
from meshes.support.progress import Progress, stage, unwatched
from meshes.support.textfile import FileFormatError, read_bytes, refuse_stand_in


def load(
    path: str | os.PathLike[str], *, progress: Progress | None = None, encoding: str | None = None
) -> Mesh:
    """Read an OFF, OBJ, PLY, STL or XYZ file; or glTF, with the extra `formats`.

    `progress` is called now and then with the share done, from 0 to 1; an exception from it cancels the load
    and comes out unchanged. A bad file raises `FileFormatError`, and one that cannot be opened `OSError`.
    Whatever was odd but readable is issued as a `MeshWarning`, and kept in the mesh's `notes`.
    `encoding`, such as "big5", is that of names in files that are not Unicode; by default it is detected.
    """
    name, progress = path_text(path), progress or unwatched
    progress(0.0)
    with stating(encoding):
        contents = _read(read_bytes(path), name, stage(progress, 0, 0.7))
    progress(0.8)
    mesh = contents.to_mesh(name, stage(progress, 0.8, 1))
    progress(1.0)
    for note in mesh.notes:
        warnings.warn(f"{name}: {note}", MeshWarning, stacklevel=2)
    return mesh


def _read(data: bytes, name: str, progress: Progress) -> Contents:
    refuse_stand_in(data, name)
    named = BY_SUFFIX.get(Path(name).suffix.lower())
    if not data and named not in (None, "OFF"):
        raise FileFormatError(name, None, f"cannot be read as {named}: the file is empty")
    # Content outranks the suffix, except where it has no keyword to go by.
    kind = sniff(data[:SNIFFED_BYTES], keyword_only=named not in (None, "OFF")) or named
    if named is None and kind in (None, "OFF") and not sniff(data[:SNIFFED_BYTES], keyword_only=True):
        return _read_bare_numbers(data, name, progress, like_off=kind == "OFF")
    return _read_as(kind or "OFF", data, name, progress)


def _read_as(kind: str, data: bytes, name: str, progress: Progress) -> Contents:
    contents: Contents = FORMATS[kind].function("read")(data, name, progress)
    return contents


def _read_bare_numbers(data: bytes, name: str, progress: Progress, *, like_off: bool) -> Contents:
    """OFF with no keyword if the first numbers fit the rest as its counts, and otherwise a list of points."""
    as_off: Contents | FileFormatError
    try:
        as_off = _read_as("OFF", data, name, stage(progress, 0, 0.5))
        if not as_off.notes:
            return as_off
    except FileFormatError as error:
        as_off = error
    try:
        points = _read_as("XYZ", data, name, stage(progress, 0.5, 1))
    except FileFormatError as error:
        if not isinstance(as_off, FileFormatError):
            if error.line is not None and not len(as_off.positions):  # "0 0 0" was the first point
                raise
            return as_off
        has_rows = error.line is not None and as_off.cause.startswith("not an OFF file")
        raise (error if has_rows else as_off) from None
    if like_off:
        points.notes.append("read as a list of points: as OFF's counts, the first line does not fit the rest")
    return points


def save(mesh: Mesh, path: str | os.PathLike[str], *, text: bool = False) -> None:
    """Write OBJ, PLY, STL or XYZ where the suffix says so, and otherwise OFF. Each file's save is atomic.

    PLY and STL are binary unless `text` is true. Materials and pictures go into files beside the mesh's.
    """
    if not isinstance(mesh, Mesh):
        raise ValueError(f"save takes a Mesh and then a path, but was given a {type(mesh).__name__} first")
    file = Path(path_text(path))
    kind = BY_SUFFIX.get(file.suffix.lower(), "OFF")
    if FORMATS[kind].writer is None:
        written = ", ".join(each.suffixes[0] for each in FORMATS.values() if each.writer)
        raise ValueError(f"{os.fspath(path)}: {kind} is only read; meshes are saved as {written}")
    for target, data in FORMATS[kind].function("write")(mesh, file, text).items():
        atomic.write_bytes(path if target == file else target, data)
