"""Everything that makes pixels on the CPU.

The names in `__all__` are public; the modules behind them are not. `raster.drawing` holds the editable
document.
"""

import importlib
from typing import TYPE_CHECKING, Any

from raster.canvas import Canvas
from raster.errors import FontWarning
from raster.geometry.clip import Clip, clip_lines, clip_polygon
from raster.geometry.transform import Transform
from raster.style import Style

if TYPE_CHECKING:
    from raster.render3d import Camera, Frame, RenderSettings, render_mesh
    from raster.scan.fonts import font_families

__all__ = [
    "Camera",
    "Canvas",
    "Clip",
    "FontWarning",
    "Frame",
    "RenderSettings",
    "Style",
    "Transform",
    "clip_lines",
    "clip_polygon",
    "font_families",
    "render_mesh",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Meshes, fonts and drawings load on first use, which keeps start-up short."""
        if name == "drawing":
            return importlib.import_module("raster.drawing")
        if name not in __all__:
            raise AttributeError(f"module 'raster' has no attribute {name!r}")
        return getattr(
            importlib.import_module("raster.scan.fonts" if name == "font_families" else "raster.render3d"),
            name,
        )
