"""Loading and saving mesh files."""

import os
from collections.abc import Callable
from pathlib import Path

from meshes.mesh import Mesh
from meshes.textfile import FileFormatError, read_text


def load(path: str | os.PathLike[str], *, progress: Callable[[float], object] | None = None) -> Mesh:
    """Read a mesh. `progress` is called with the share done, 0 to 1; an exception from it cancels."""
    rows = [words for line in read_text(path).split("\n") if (words := line.partition("#")[0].split())]
    try:
        vertex_count, face_count = map(int, rows[1][:2])
        vertices = [[float(word) for word in row[:3]] for row in rows[2 : 2 + vertex_count]]
        records = rows[2 + vertex_count :][:face_count]
        faces = [[int(word) for word in row[1 : 1 + int(row[0])]] for row in records]
        mesh = Mesh(vertices, faces, name=Path(path).name)
    except (ValueError, IndexError) as error:
        raise FileFormatError(path, None, str(error)) from None
    if progress:
        progress(1.0)
    return mesh
