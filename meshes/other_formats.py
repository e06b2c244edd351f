"""OBJ, STL, PLY and glTF, read through trimesh where that is installed."""

import io
from pathlib import Path
from typing import Any

import numpy as np

from meshes.arrays import Bytes, offsets
from meshes.checking import UNCOLORED
from meshes.mesh import Mesh
from meshes.seams import coincident
from meshes.textfile import FileFormatError, decode, plain_spaces


def read_other(data: bytes, name: str, suffix: str) -> Mesh:
    """All the file's parts as one mesh of triangles. Textures and materials become vertex colours."""
    kind = suffix[1:].upper().replace("GLTF", "glTF")
    try:
        import trimesh
    except ImportError:
        advice = """run pip install ".[formats]" in rasterlab's source folder"""
        cause = f"reading {kind} needs trimesh, which comes with the extra 'formats': {advice}"
        raise FileFormatError(name, None, cause) from None
    if suffix == ".obj":
        data = plain_spaces(decode(data, name)).encode()
    try:
        resolver = trimesh.resolvers.FilePathResolver(name)
        with np.errstate(all="ignore"):
            scene = trimesh.load(io.BytesIO(data), suffix[1:], resolver, force="scene", process=False)
            parts = _parts(scene)
            if suffix == ".stl":
                parts = [_welded(part) for part in parts]
            return _combine(parts, Path(name).name)
    except MemoryError:
        raise
    except Exception as error:  # trimesh reports a bad file by whatever went wrong inside it
        cause = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        raise FileFormatError(name, None, f"cannot be read as {kind}: {cause}") from error


def _parts(scene: Any) -> list[Any]:
    """Each mesh and point cloud, where the scene places it."""
    parts = [part for part in scene.dump() if hasattr(part, "visual") and len(part.vertices)]
    if not parts:
        raise ValueError("no vertices were found in it")
    return parts


def _welded(part: Any) -> Any:
    """STL lists three corners for each triangle: those at exactly the same place are one vertex."""
    firsts, places = coincident(part.vertices)
    colors = part.visual.face_colors if part.visual.kind == "face" else None
    return type(part)(part.vertices[firsts], places[part.faces], face_colors=colors, process=False)


def _combine(parts: list[Any], name: str) -> Mesh:
    counts = np.array([len(part.vertices) for part in parts])
    faces = [np.reshape(getattr(part, "faces", ()), (-1, 3)).astype(np.int64) for part in parts]
    tints = [_vertex_colors(part) for part in parts]
    paints = [part.visual.face_colors if part.visual.kind == "face" else None for part in parts]
    face_counts = [len(each) for each in faces]
    return Mesh(
        np.concatenate([part.vertices for part in parts]),
        np.concatenate([each + first for each, first in zip(faces, offsets(counts), strict=True)]),
        vertex_colors=_joined(tints, counts.tolist()),
        face_colors=_joined(paints, face_counts),
        face_colored=np.repeat([paint is not None for paint in paints], face_counts),
        name=name,
    )


def _vertex_colors(part: Any) -> Bytes | None:
    visual = part.visual
    if visual.kind == "texture":
        if "color" in visual.vertex_attributes:  # glTF's own vertex colours, beside a material
            from trimesh.visual.color import to_rgba

            return np.asarray(to_rgba(visual.vertex_attributes["color"]), np.uint8)
        image = getattr(visual.material, "image", None) or getattr(visual.material, "baseColorTexture", None)
        textured = image is not None and visual.uv is not None
        return np.asarray(
            visual.material.to_color(visual.uv) if textured else visual.material.main_color, np.uint8
        )
    colored = visual.kind == "vertex" and len(visual.vertex_colors)
    return np.asarray(visual.vertex_colors, np.uint8) if colored else None


def _joined(groups: list[Bytes | None], counts: list[int]) -> Bytes | None:
    if all(group is None for group in groups):
        return None
    filled = (np.array(UNCOLORED, np.uint8) if group is None else group for group in groups)
    return np.concatenate([np.broadcast_to(group, (n, 4)) for group, n in zip(filled, counts, strict=True)])
