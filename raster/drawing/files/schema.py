"""What a .rlab file holds. A shape's keys are its class's fields, and one at its default is left out."""

import base64
import dataclasses
from typing import Any

from raster import limits
from raster.drawing.kinds import DECLARED
from raster.drawing.pictures import JPEG, PNG, media_type
from raster.geometry.clip import Clip
from raster.geometry.clip_paths import ClipPath
from raster.style.gradients import LinearGradient, RadialGradient
from raster.style.pens import Style

FORMAT = "rasterlab"
VERSION = 2
PREFIXES = {name: f"data:{name};base64," for name in (PNG, JPEG)}
MAX_IMAGE_PIXELS = limits.MAX_PIXELS
"""Of all the different pictures in one drawing together."""

KINDS = {declaration.name: kind for kind, declaration in DECLARED.items()}
GRADIENTS: dict[str, type] = {"linear": LinearGradient, "radial": RadialGradient}
KEYS_SINCE = dict.fromkeys(("locked", "opacity", "clip", "align", "degree", "clamped"), 2)
KEYS_SINCE |= dict.fromkeys(("dash_offset", "scale_stroke", "erased", "mask", "arrows"), 2)
"""The version that brought each later key. Gradients and JPEG pictures came with version 2 as well."""
REQUIRED = dataclasses.MISSING


def _defaults_of(kind: type) -> dict[str, Any]:
    """Each field's default, or REQUIRED. The geometry comes before the fields that all shapes have."""
    fields = sorted(dataclasses.fields(kind), key=lambda field: (field.name != "name", bool(field.kw_only)))
    return {field.name: field.default for field in fields if field.init}


DEFAULTS = {
    kind: _defaults_of(kind) for kind in (*KINDS.values(), *GRADIENTS.values(), Style, Clip, ClipPath)
}


def check_image_pixels(total: int) -> None:
    if total > MAX_IMAGE_PIXELS:
        raise ValueError(f"a drawing's pictures can have at most {MAX_IMAGE_PIXELS:,} pixels in all")


def address_of(file: bytes) -> str:
    """A PNG or JPEG file as a data URL."""
    return PREFIXES[media_type(file) or PNG] + base64.b64encode(file).decode()
