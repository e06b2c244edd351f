"""Meshes and their files.

>>> mesh = meshes.load("cow.off")
>>> meshes.save(meshes.Mesh(mesh.vertices * 2, mesh.triangles), "big cow.off")

Names are imported on first use, so that a program which only needs the text decoder does not pay for NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from meshes.files import load, save
    from meshes.finding import find_meshes, is_mesh_file
    from meshes.mesh import Mesh, MeshWarning
    from meshes.samples import SAMPLE_NAMES, sample, sphere
    from meshes.textfile import FileFormatError

__all__ = [
    "SAMPLE_NAMES",
    "FileFormatError",
    "Mesh",
    "MeshWarning",
    "find_meshes",
    "is_mesh_file",
    "load",
    "sample",
    "save",
    "sphere",
]

_MODULES = {
    "files": ("load", "save"),
    "finding": ("find_meshes", "is_mesh_file"),
    "mesh": ("Mesh", "MeshWarning"),
    "samples": ("SAMPLE_NAMES", "sample", "sphere"),
    "textfile": ("FileFormatError",),
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one that this supplies

    def __getattr__(name):
        for module, names in _MODULES.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"meshes.{module}"), name)
                return value
        raise AttributeError(f"module 'meshes' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
