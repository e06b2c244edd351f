"""Loading a large text OFF file, against libigl and trimesh."""

import tempfile
from functools import cache, partial
from pathlib import Path

import numpy as np

import meshes
from benchmarks.harness import Budget, Case, Contest, best_times, peak_megabytes

LARGE = 8  # subdivisions: 1,310,720 triangles


@cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="rasterlab-bench-")


@cache
def _sphere_file(number_format: str, share: float = 1.0) -> str:
    """A file with this share of the sphere's triangles, and the vertices that they use."""
    sphere = meshes.sphere(LARGE)
    used, triangles = np.unique(sphere.triangles[: round(len(sphere.triangles) * share)], return_inverse=True)
    path = Path(_folder().name, f"sphere-{number_format[2:]}-{share}.off")
    with path.open("w") as file:
        file.write(f"OFF\n{len(used)} {triangles.size // 3} 0\n")
        np.savetxt(file, sphere.vertices[used], number_format)
        np.savetxt(file, triangles.reshape(-1, 3), "3 %d %d %d")
    return str(path)


def _contest(number_format: str) -> Contest:
    import igl
    import trimesh

    path = _sphere_file(number_format)

    def with_trimesh():
        mesh = trimesh.load_mesh(path, process=False)
        return mesh.vertices, mesh.faces

    return Contest(
        ours=lambda: meshes.load(path),
        peers={"libigl": lambda: igl.read_triangle_mesh(path), "trimesh": with_trimesh},
        agreement=_same_triangles,
        least_agreement=1.0,
        shown_only=frozenset({"trimesh"}),
    )


def _same_triangles(ours, theirs) -> float:
    vertices, triangles = theirs
    return float((ours.vertices[ours.triangles] == vertices[triangles]).all(axis=(1, 2)).mean())


def _growth() -> float:
    small, large = best_times([partial(meshes.load, _sphere_file("%.6f", share)) for share in (0.1, 1.0)])
    return large / small


def _peak() -> float:
    return peak_megabytes(partial(meshes.load, _sphere_file("%.6f")))


CASES = [
    Case("Load OFF, 1.3 million triangles, 6 decimals", 1.3, partial(_contest, "%.6f")),
    Case("Load OFF, 1.3 million triangles, 17 digits", 1.3, partial(_contest, "%.17g")),
    Budget("Load OFF: ten times the triangles", 12, "times as long", _growth),
    Budget("Load OFF: memory for 1.3 million triangles", 500, "MB", _peak),
]
