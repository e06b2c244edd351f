"""The compiled stages of `raster.render2d`: geometry (`curves`, `dashes`, `strokes`, `chains`), then scan
conversion into a buffer of runs (`lines`, `ovals`, `fills`, `antialias`), which `painter` writes out.
"""

from raster.compiled.render2d.bitmaps import sampled
from raster.compiled.render2d.chains import thin_pixels
from raster.compiled.render2d.compositing import composite, shade
from raster.compiled.render2d.curves import FLATTENED, flatten, flatten_chains, move
from raster.compiled.render2d.dashes import dash
from raster.compiled.render2d.glyphs import added_stamps
from raster.compiled.render2d.lines import paint_lines
from raster.compiled.render2d.painter import paint_mask, paint_runs
from raster.compiled.render2d.scene import paint, paint_one
from raster.compiled.render2d.seeds import connected_runs
from raster.compiled.render2d.strokes import stroke
from raster.compiled.render2d.survey import NEEDS, SHAPE, survey

__all__ = [
    "FLATTENED",
    "NEEDS",
    "SHAPE",
    "added_stamps",
    "composite",
    "connected_runs",
    "dash",
    "flatten",
    "flatten_chains",
    "move",
    "paint",
    "paint_lines",
    "paint_mask",
    "paint_one",
    "paint_runs",
    "sampled",
    "shade",
    "stroke",
    "survey",
    "thin_pixels",
]
