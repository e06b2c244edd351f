"""GLSL 330 core sources, shipped as package data."""

from importlib.resources import files


def read(name: str) -> str:
    """The text of the shader file with this name, such as "mesh_surface.vert"."""
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
