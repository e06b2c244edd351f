"""Every kind of shape and every option: what version1.rlab and version2.rlab must load as, for good."""

import numpy as np

from raster import Clip, ClipPath, LinearGradient, RadialGradient, Style, Transform
from raster.drawing import (
    Arc,
    Bezier,
    BSpline,
    Circle,
    Drawing,
    Elbow,
    Ellipse,
    Freehand,
    Group,
    Image,
    Line,
    PathShape,
    Point,
    Polygon,
    Polyline,
    Rectangle,
    Region,
    Text,
)

PICTURE = np.array(
    [
        [(255, 0, 0, 255), (0, 160, 0, 255), (0, 0, 255, 255)],
        [(255, 200, 0, 255), (10, 20, 30, 0), (0, 0, 0, 128)],
    ],
    np.uint8,
)
STAR = [(50, 10), (74, 85), (10, 38), (90, 38), (26, 85)]
ZIGZAG = [(15, 80), (35, 25), (60, 75), (85, 20)]
BOX = [(12, 20), (88, 80)]
SLANT = Transform([(0.75, 0.25, 0), (-0.25, 0.75, 25), (0, 0, 1)])
PERSPECTIVE = Transform([(1.25, 0, 0), (0.25, 1, 0), (1 / 256, 0, 1)])


def style(stroke, fill=None, width=1, **options):
    """Every field is stated, so that a change of `Style`'s defaults cannot pass unnoticed."""
    stated = {
        "algorithm": "bresenham",
        "brush": "geometric",
        "cap": "butt",
        "join": "miter",
        "miter_limit": 4,
    }
    stated |= {"dash": "solid", "antialias": False, "rule": "evenodd", "fill_algorithm": "scanline"}
    return Style(stroke, fill, width, **stated | options)


def cells():
    """Each fits a square of 100 pixels."""
    ink, paper = "#203060", "#ffd166"
    outlined, smooth = style(ink, paper, 4), style(ink, paper, 3, antialias=True)
    return [
        Group(
            [
                Point((20, 20), style=style("black")),
                Point((40, 40), style=style("red", width=15)),
                Point((70, 70), style=style("blue", width=15, cap="square")),
            ],
            name="points",
        ),
        Group(
            [
                Line([(10, 10 + 20 * row), (90, 30 + 20 * row)], style=style("black", algorithm=algorithm))
                for row, algorithm in enumerate(("bresenham", "midpoint", "dda", "naive"))
            ]
        ),
        Polyline(ZIGZAG, style=style(ink, width=11, miter_limit=2.5)),
        Polyline(ZIGZAG, style=style(ink, width=11, cap="round", join="round")),
        Polyline(ZIGZAG, style=style("#20306080", width=11, cap="square", join="bevel")),
        Polyline(ZIGZAG, style=style(ink, width=9, brush="line")),
        Polyline(ZIGZAG, style=style(ink, width=8, brush="square")),
        Polyline(ZIGZAG, style=style(ink, width=3, brush="square", dash="dashed")),
        Elbow(BOX, style=style(ink, dash="dash-dot")),
        Elbow(BOX, True, style=style(ink, width=5, cap="round", dash="dotted")),
        Freehand(ZIGZAG, style=style(ink, width=6, cap="round")),
        Polygon(STAR, style=style(ink, paper)),
        Polygon(STAR, style=style("#20306080", "#ff000080", 7, rule="nonzero", fill_algorithm="edge")),
        Polygon([(10, 10), (90, 10), (50, 90)], [[(35, 25), (50, 60), (65, 25)]], style=style(None, ink)),
        Rectangle(BOX, style=outlined, name='矩形 <"&"> \\ é'),
        Rectangle(BOX, 15, style=smooth, transform=SLANT),
        Rectangle(BOX, 15, style=style(ink, width=3, dash=(12, 4, 2.5))),
        Circle((50, 50), 35.5, style=smooth),
        Circle((50, 50), 35, style=style(ink, algorithm="midpoint")),
        Ellipse(BOX, style=outlined, transform=Transform([(1, -0.5, 25), (0, 1, 0), (0, 0, 1)])),
        Ellipse(BOX, style=style(ink, width=3, dash="dashed"), transform=SLANT),
        Arc(BOX, 30, 300, style=style(ink, width=9)),
        Arc(BOX, -60, 200, True, style=smooth, transform=Transform([(-1, 0, 100), (0, 1, 0), (0, 0, 1)])),
        Bezier(ZIGZAG, style=style(ink, width=3)),
        Bezier([(10, 90), (0, -40), (190, 60), (-80, 120), (60, -30), (90, 80)], style=style(ink, width=3)),
        BSpline([(0, 90), *ZIGZAG, (100, 90)], style=style(ink, width=3)),
        Text((8, 20), "Text <&>\n中文", 20, style=style(ink, antialias=True)),
        Text((8, 30), "Slant", 30, "Roboto", style=style("#ff000080"), transform=SLANT),
        Text((5, 20), "Far", 52, style=style(ink, antialias=True), transform=PERSPECTIVE),
        Image(PICTURE, (1, 1), transform=Transform([(24, 0, 0), (0, 24, 12), (0, 0, 1)])),
        Image(PICTURE, (1, 1), style=style("black", antialias=True), transform=SLANT @ Transform.scale(24)),
        Image(PICTURE, (1, 1), transform=PERSPECTIVE @ Transform.scale(25)),
        Region([(10, 10, 60, 30), (10, 30, 30, 90), (50, 50, 90, 70)], style=style(None, "teal")),
        Circle((50, 45), 35, style=smooth, transform=PERSPECTIVE),
        Circle(
            (50, 50), 40, style=outlined, clips=[Clip((25, 5, 95, 70)), Clip((40, 30, 60, 50), "outside")]
        ),
        Group(
            [
                Group([Rectangle(BOX, style=outlined, clips=[Clip((30, 0, 70, 99), "outside", SLANT)])]),
                Line(BOX, style=style("red", width=20), hidden=True),
                Group([Point((50, 50), style=style("red", width=60))], hidden=True),
            ],
            name="nested",
        ),
    ]


def everything():
    shapes = [
        shape.transformed(Transform.translate(index % 9 * 100, index // 9 * 100))
        for index, shape in enumerate(cells())
    ]
    return Drawing(900, 400, "#f8f8f0", shapes)


HEART = "M50 85C5 55 15 5 50 32C85 5 95 55 50 85Z"
RING = "M10 50a40 40 0 0 0 80 0a40 40 0 0 0-80 0zM30 30h40v40h-40z"
STOPS = [(0, "#d00000"), (0.5, "#ffba08"), (1, "#3f88c5")]


def new_cells():
    """Each fits a square of 100 pixels, and needs version 2 for one reason or more."""

    def smooth(stroke, fill=None, width=1, **options):
        return style(stroke, fill, width, antialias=True, **options)

    ink, paper = "#203060", "#ffd166"
    squares = [
        Rectangle(box, style=smooth(None, color)) for box, color in ((BOX, ink), ([(30, 5), (70, 95)], "red"))
    ]
    sheer = LinearGradient((10, 0), (90, 0), [(0.1, "#0000ff00"), (0.9, "#008000")])
    return [
        PathShape(HEART, style=smooth(ink, paper, 6, join="round")),
        PathShape(RING + "M5 95L30 85", style=smooth(ink, paper, 3)),
        PathShape("M10 80Q30 0 50 50T90 20", style=style(ink)),
        PathShape(HEART, style=smooth(ink, paper, 3), transform=PERSPECTIVE),
        Rectangle(BOX, style=smooth(None, LinearGradient((20, 30), (80, 60), STOPS))),
        Rectangle(BOX, style=smooth(ink, LinearGradient((40, 0), (60, 0), STOPS, "reflect", SLANT), 4)),
        Circle(
            (50, 50),
            40,
            style=smooth(None, RadialGradient((50, 50), 40, STOPS, focus=(35, 40), focus_radius=5)),
        ),
        Ellipse(BOX, style=smooth(RadialGradient((50, 50), 25, STOPS, "repeat"), None, 14), transform=SLANT),
        Polygon(STAR, style=smooth(sheer, sheer, 5, join="bevel")),
        Polyline(ZIGZAG, style=smooth(ink, None, 5, dash=(14, 8), dash_offset=-9)),
        Circle(
            (25, 100),
            18,
            style=smooth(ink, sheer, 6, dash=(12, 5), dash_offset=3, scale_stroke=True),
            transform=Transform.scale(2, 0.5),
        ),
        Line([(5, 5), (25, 25)], style=smooth(ink, None, 4, scale_stroke=True), transform=Transform.scale(3)),
        Group(squares, opacity=0.5),
        Group(squares, clip=[ClipPath(RING, "evenodd", SLANT)]),
        Group(
            squares, clip=[ClipPath(HEART, within=[ClipPath("M0 0h100v50H0z")]), ClipPath("M0 70h100v8H0z")]
        ),
        Image(PICTURE, opacity=0.5, transform=Transform.scale(20).then(Transform.translate(30, 30))),
        BSpline(STAR, 2, style=smooth(ink, None, 3)),
        BSpline(STAR, 4, True, style=smooth(ink, None, 3)),
        Point((50, 50), style=style(ink, None, 9), locked=True),
        Text((10, 10), "Two\nlines here", style=smooth(ink), align="right"),
        Polyline(ZIGZAG, style=smooth(ink, None, 3), arrows="both"),
    ]


def everything_new():
    placed = [
        shape.transformed(Transform.translate(n % 5 * 100, n // 5 * 100))
        for n, shape in enumerate(new_cells())
    ]
    rubbed = Freehand([(410, 310), (490, 390)], style=Style(width=9, cap="round"))
    lit = Group([Rectangle([(300, 300), (380, 399)], style=Style(None, "silver"))])
    masked = [Group([Circle((450, 350), 45)], erased=[rubbed]), Group([Circle((350, 350), 45)], mask=[lit])]
    return Drawing(500, 400, "white", [*placed, *masked])
