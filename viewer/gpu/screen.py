"""Puts textures on the window: crisp when enlarged, smooth when reduced, over a checkerboard."""

import math
from dataclasses import dataclass

import moderngl

import shaders

Box = tuple[int, int, int, int]
"""Left, top, right, bottom; the last two are outside."""


@dataclass(frozen=True)
class Placement:
    """Where a picture goes, in screen pixels from the window's top-left corner."""

    x: float
    y: float
    zoom: float
    """Screen pixels to one of the picture's."""
    clip: Box


def intersection(a: Box, b: Box) -> Box | None:
    left, top, right, bottom = max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])
    return (left, top, right, bottom) if left < right and top < bottom else None


def covered_pixels(placement: Placement, box: Box) -> Box:
    """The screen pixels whose centres lie in this box of the picture. Neighbouring boxes share none."""
    corner = (placement.x, placement.y) * 2
    left, top, right, bottom = (
        math.ceil(start + edge * placement.zoom - 0.5) for start, edge in zip(corner, box, strict=True)
    )
    return left, top, right, bottom


class Screen:
    def __init__(self, gl: moderngl.Context, target: moderngl.Framebuffer | None = None) -> None:
        self._gl = gl
        self._target = target or gl.screen
        self._size = (1, 1)
        self._triangles: dict[bool, moderngl.VertexArray] = {}

    def begin(self, size: tuple[int, int], color: tuple[float, float, float, float]) -> None:
        """Start a frame of this many pixels."""
        self._size = size
        self.use()
        self._target.clear(*color)

    def use(self) -> None:
        """Draw to the whole window again, after rendering off screen."""
        self._target.use()
        self._target.viewport = self._target.scissor = (0, 0, *self._size)

    def draw(self, texture: moderngl.Texture, placement: Placement) -> None:
        box = intersection(covered_pixels(placement, (0, 0, texture.width, texture.height)), placement.clip)
        if box is None:
            return
        left, top, right, bottom = box
        self.use()
        self._target.viewport = (left, self._size[1] - bottom, right - left, bottom - top)
        self._gl.enable_only(moderngl.NOTHING)
        texture.use(0)
        triangle = self._triangle(reduced=placement.zoom < 1)
        triangle.program["corner"] = (placement.x, self._size[1] - placement.y)
        triangle.program["zoom"] = placement.zoom
        triangle.render(moderngl.TRIANGLES, vertices=3)

    def _triangle(self, *, reduced: bool) -> moderngl.VertexArray:
        """Two programs rather than one with a branch, which a software driver would run both ways."""
        if reduced not in self._triangles:
            version, _, body = shaders.read("picture.frag").partition("\n")
            fragment = "\n".join([version, "#define REDUCED" if reduced else "", body])
            program = self._gl.program(shaders.read("whole_viewport.vert"), fragment)
            self._triangles[reduced] = self._gl.vertex_array(program, [])
        return self._triangles[reduced]
