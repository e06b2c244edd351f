"""The mesh shaders, put together for a choice of settings, and the values of their uniforms."""

from typing import TYPE_CHECKING, Any

import numpy as np

import shaders
from raster.render3d import RenderSettings, lighting, marks
from raster.render3d.scene import Scene
from raster.render3d.settings import rgba

if TYPE_CHECKING:
    from moderngl import Context, Program

_SHADING_SWITCHES = {"phong": ("LIGHT_PIXELS",), "flat": ("LIGHT_PIXELS",), "gouraud": ("LIGHT_CORNERS",)}


def surface_switches(settings: RenderSettings) -> tuple[str, ...]:
    """The names that mesh_surface.vert and .frag test with #ifdef."""
    return _SHADING_SWITCHES.get(settings.shading, ()) + (("WIREFRAME",) if settings.wireframe else ())


def compile_program(context: "Context", name: str, switches: tuple[str, ...] = ()) -> "Program":
    """`name` is "surface", "marks" or "resolve"."""
    head = "#version 330 core\n" + "".join(f"#define {switch}\n" for switch in switches)
    if name == "resolve":
        return context.program(shaders.read("whole_viewport.vert"), head + shaders.read("mesh_resolve.frag"))
    if name == "surface":
        head += shaders.read("mesh_lighting.glsl")
    return context.program(
        vertex_shader=head + shaders.read(f"mesh_{name}.vert"),
        fragment_shader=head + shaders.read("mesh_outputs.glsl") + shaders.read(f"mesh_{name}.frag"),
    )


def set_uniforms(program: "Program", scene: Scene) -> None:
    """Give the program each value that it uses; the compiler has dropped the others."""
    settings, view = scene.settings, scene.view
    values: dict[str, Any] = {
        "matrix": view.matrix.T.ravel().tolist(),
        "rotation": view.rotation.T.ravel().tolist(),
        "light_directions": [tuple(row) for row in lighting.light_directions(view.rotation).tolist()],
        "light_strengths": (lighting.AMBIENT, lighting.KEY, lighting.FILL, lighting.GLOSS),
        "shininess": lighting.SHININESS,
        "base_color": fractions(settings.color)[:3],
        "back_color": fractions(settings.back_color)[:3],
        "line_color": fractions(settings.line_color)[:3],
        "line_width": settings.line_width * scene.scale,
        "mesh_colors": settings.mesh_colors,
        "back_face_tint": settings.back_face_tint,
        "half_size": tuple(np.divide(scene.pixel_view.size, 2)),
        "lift_terms": marks.lift_terms(scene.pixel_view),
        "background": fractions(settings.background)[:3],
        "dimming": marks.DIMMING,
        "fade": marks.FADE,
        "shortest": marks.SHORTEST,
        "first_mark": scene.first_mark,
        "scale": scene.scale,
    }
    for name in values.keys() & set(program):
        program[name] = values[name]


def fractions(color: object) -> tuple[float, float, float, float]:
    red, green, blue, alpha = rgba(color)
    return red / 255, green / 255, blue / 255, alpha / 255
