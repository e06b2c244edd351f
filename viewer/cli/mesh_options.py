"""The options that say how a mesh is seen and drawn, for each subcommand that renders one."""

import argparse
import re
from dataclasses import fields
from typing import Any

from raster.render3d import PROJECTIONS, SHADINGS, UP_AXES, Camera, RenderSettings
from raster.render3d.arguments import Size, picture_size

DEFAULT_SIZE = (1280, 720)


def add_mesh_options(parser: argparse.ArgumentParser) -> None:
    """Each option is named after the field of `Camera` or `RenderSettings` that it sets."""
    camera, settings = Camera(), RenderSettings()
    add = parser.add_argument_group("camera").add_argument
    add("--size", type=_size, metavar="WxH", help="pixels (default: {}x{})".format(*DEFAULT_SIZE))
    add("--yaw", type=float, metavar="D", help=f"degrees round the up axis (default: {camera.yaw:g})")
    add("--pitch", type=float, metavar="D", help=f"degrees above the horizon (default: {camera.pitch:g})")
    add("--zoom", type=float, metavar="Z", help="1 fits the mesh from every side; 2 is twice as large")
    add("--projection", choices=PROJECTIONS, help=f"default: {camera.projection}")
    add("--up", choices=UP_AXES, metavar="AXIS", help="x, y (default) or z; for the reverse, --up=-y")

    add = parser.add_argument_group("look").add_argument
    add("--shading", choices=SHADINGS, help=f"default: {settings.shading}")
    add(
        "--crease-angle",
        type=float,
        metavar="D",
        help=f"sharper edges stay sharp (default: {settings.crease_angle:g})",
    )
    add("--color", metavar="COLOR", help="for what the mesh does not colour: a CSS name or #rrggbb")
    add("--no-mesh-colors", dest="mesh_colors", action="store_false", default=None, help="use --color alone")
    add("--background", metavar="COLOR", help="a colour, or transparent (default: white)")
    add("--wireframe", action="store_true", default=None, help="draw the faces' edges over them")
    add("--line-width", type=float, metavar="PX", help=f"default: {settings.line_width:g}")
    add("--points", action="store_true", default=None, help="mark every vertex")
    add("--point-size", type=float, metavar="PX", help=f"default: {settings.point_size:g}")
    add("--back-face-tint", action="store_true", default=None, help="show faces seen from behind in red")


def mesh_options(arguments: argparse.Namespace) -> tuple[Camera, RenderSettings, Size]:
    settings = RenderSettings(**_given(arguments, RenderSettings))
    size = picture_size(arguments.size or DEFAULT_SIZE, settings.supersample)
    return Camera(**_given(arguments, Camera)), settings, size


def _given(arguments: argparse.Namespace, kind: type[Camera | RenderSettings]) -> dict[str, Any]:
    values = {field.name: getattr(arguments, field.name, None) for field in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}


def _size(text: str) -> Size:
    if not (match := re.fullmatch(r"\s*(\d{1,9})\s*[xX×*,]\s*(\d{1,9})\s*", text)):
        raise argparse.ArgumentTypeError(f"must be WIDTHxHEIGHT, such as 1280x720, not {text!r}")
    return int(match[1]), int(match[2])
