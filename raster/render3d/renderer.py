"""The software renderer, top to bottom: find what is visible, then shade each visible pixel once."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from meshes import Mesh
from raster.arrays import Array, Bytes, Flags, Ints, chunks
from raster.render3d import checks
from raster.render3d.blocks import BLOCK
from raster.render3d.camera import Camera
from raster.render3d.checks import Size
from raster.render3d.depth_buffer import EMPTY, ID_MASK, DepthBuffer, window_depths
from raster.render3d.frame import Frame
from raster.render3d.scene import Scene
from raster.render3d.settings import RenderSettings, rgba
from raster.render3d.shading import colors_at, normals_at
from raster.render3d.supersampling import averaged
from raster.render3d.visibility import find_visible


def render_mesh(
    mesh: Mesh,
    size: Size = (1280, 720),
    yaw: float | None = None,
    pitch: float | None = None,
    *,
    camera: Camera | None = None,
    settings: RenderSettings | None = None,
    **options: Any,
) -> Frame:
    """Draw a mesh, centred and fitted, with NumPy alone. `size` is (width, height).

    Any field of `Camera` or `RenderSettings` may be given by name, and overrides that of `camera` or
    `settings`. Yaw and pitch are 30 and 20 degrees unless given either way.

    >>> render_mesh(mesh, size=(640, 480), yaw=90, shading="flat", wireframe=True).save("side.png")
    """
    checks.instance("mesh", mesh, Mesh)
    options |= {name: value for name, value in (("yaw", yaw), ("pitch", pitch)) if value is not None}
    camera, settings = _with_options(camera or Camera(), settings or RenderSettings(), options)
    scale = settings.supersample
    picture = _Picture(Scene(mesh, camera, settings, size))
    if scale == 1:
        color = picture.color()
    else:
        color = averaged(_Picture(Scene(mesh, camera, settings, size, scale)).color(), scale)
    return Frame(color, picture.depth, picture.normals, picture.face_ids, picture.primitive_ids)


def _with_options(
    camera: Camera, settings: RenderSettings, options: dict[str, Any]
) -> tuple[Camera, RenderSettings]:
    checks.instance("camera", camera, Camera)
    checks.instance("settings", settings, RenderSettings)
    known = [*vars(camera), *vars(settings)]
    for name in options:
        checks.choice("an option of render_mesh", name, known)
    of_camera = {name: value for name, value in options.items() if name in vars(camera)}
    of_settings = {name: value for name, value in options.items() if name in vars(settings)}
    return replace(camera, **of_camera), replace(settings, **of_settings)


class _Picture:
    """The layers of a scene, each made from the one depth buffer."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._shape = scene.size[::-1]

    @cached_property
    def _buffer(self) -> DepthBuffer:
        return find_visible(self._scene.groups(), self._scene.size)

    def color(self) -> Bytes:
        background = np.array(rgba(self._scene.settings.background), np.uint8).view("<u4")
        pixels = np.full(self._shape, background[0], "<u4")
        for rows, covered, primitives, x, y in self._bands():
            red, green, blue = (colors_at(self._scene, primitives, x, y) + 0.5).astype(np.int32)
            pixels[self._buffer.box][rows][covered] = (red | green << 8 | blue << 16 | -1 << 24).view(
                np.uint32
            )
        return pixels.view(np.uint8).reshape(*self._shape, 4)

    def normals(self) -> Array:
        normals = np.zeros((*self._shape, 3), np.float32)
        for rows, covered, primitives, x, y in self._bands():
            normals[self._buffer.box][rows][covered] = normals_at(self._scene, primitives, x, y).T
        return normals

    def primitive_ids(self) -> Array:
        ids, keys = np.full(self._shape, -1, np.int32), self._buffer.keys
        np.copyto(ids[self._buffer.box], keys & ID_MASK, "unsafe", where=keys != EMPTY)
        return ids

    def face_ids(self) -> Array:
        return self._scene.face_ids(self.primitive_ids())

    def depth(self) -> Array:
        depth, covered = np.full(self._shape, np.inf, np.float32), self._buffer.keys != EMPTY
        keys = self._buffer.keys[covered]
        depth[self._buffer.box][covered] = self._scene.depths(keys & ID_MASK, window_depths(keys))
        return depth

    def _bands(self) -> Iterator[tuple[slice, Flags, Ints, Array, Array]]:
        """Rows of the buffer, their covered pixels, and the primitive, x and y of each of those."""
        buffer = self._buffer
        covered = buffer.keys != EMPTY
        counts = np.count_nonzero(covered, axis=1)
        y, x = (np.arange(side.start, side.stop, dtype=np.float32) for side in buffer.box)
        for rows in chunks(counts, BLOCK):
            band = covered[rows]
            columns = np.broadcast_to(x, band.shape)[band]
            yield rows, band, buffer.keys[rows][band] & ID_MASK, columns, y[rows].repeat(counts[rows])
