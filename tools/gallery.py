"""Draws the manual's gallery into docs/images: `python -m tools.gallery`."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from raster import Canvas, Clip, Transform, clip_lines, clip_polygon

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
TILE_WIDTH, TILE_HEIGHT, LABEL_HEIGHT, GAP, COLUMNS = 150, 110, 22, 8, 6
INK, BLUE, RED, GOLD, FAINT = "#26324a", "#3f8fb5", "#e4572e", "#ffd166", "#ccd2de"

Tile = tuple[str, int, Callable[[Canvas], object]]
"""A label, a magnification, and what to draw on a canvas that many times smaller than the tile."""

BOX = [(20, 18, 130, 92)]
ZIGZAG = [(22, 85), (50, 28), (90, 82), (128, 30)]
WAVE = [(10, 90), (40, -30), (95, 150), (140, 20)]
STAR = [(75 + 50 * np.sin(t), 59 - 50 * np.cos(t)) for t in np.arange(5) * 0.8 * np.pi]
FLAG = [(55, 85), (55, 25), (100, 25), (100, 38), (69, 38), (69, 50), (92, 50), (92, 62), (69, 62), (69, 85)]
CENTER, WINDOW = (75, 55), (45, 32, 105, 78)
FAN = [(2, 19, 27, 15), (2, 17, 26, 5), (2, 15, 7, 1)]
SPOKES = [
    (75 + 62 * np.cos(t), 55 + 50 * np.sin(t), 70 - 62 * np.cos(t + 0.6), 55 - 50 * np.sin(t + 0.6))
    for t in np.arange(9) * 0.7
]
PICTURE = np.stack([*np.meshgrid(np.arange(8) * 36, np.arange(6) * 50), np.full((6, 8), 170)], axis=2)


def curve(method: str, points: list[tuple[int, int]]) -> Callable[[Canvas], None]:
    def draw(canvas: Canvas) -> None:
        canvas.polyline(points, FAINT)
        canvas.points(points, RED, 5, True)
        getattr(canvas, method)(points, INK)

    return draw


def stroked(points: list[tuple[int, int]], **options: object) -> Callable[[Canvas], None]:
    def draw(canvas: Canvas) -> None:
        canvas.polyline(points, BLUE, width=18, antialias=True, **options)
        canvas.polyline(points, "white")

    return draw


def seeded(method: str, *arguments: object, **options: object) -> Callable[[Canvas], None]:
    def draw(canvas: Canvas) -> None:
        canvas.lines([(15, 1, 15, 20)], (235, 235, 235))
        canvas.rectangles([(1, 1, 28, 20)], BLUE)
        canvas.circles([(15, 11, 7)], INK)
        getattr(canvas, method)(12, 11, GOLD, *arguments, **options)
        canvas.points([(12, 11)], RED)

    return draw


def moved(transform: Transform) -> Callable[[Canvas], None]:
    def draw(canvas: Canvas) -> None:
        canvas.polygons([FLAG], FAINT)
        canvas.polygons([FLAG], INK, 1.5, True, fill=(63, 143, 181, 170), transform=transform)
        canvas.ellipses([(40, 15, 115, 95)], RED, antialias=True, transform=transform)

    return draw


def clipped(draw_inside: Callable[[Canvas], object]) -> Callable[[Canvas], None]:
    def draw(canvas: Canvas) -> None:
        draw_inside(canvas)
        canvas.rectangles([WINDOW], RED, dash=(2, 2))

    return draw


def cut_lines(algorithm: str, keep: str) -> Callable[[Canvas], None]:
    return clipped(
        lambda c: (c.lines(SPOKES, FAINT), c.lines(clip_lines(SPOKES, WINDOW, algorithm, keep=keep)[0], INK))
    )


SHAPES: list[Tile] = [
    *(
        (name, 5, lambda c, name=name: c.lines(FAN, INK, name))
        for name in ("naive", "dda", "bresenham", "midpoint")
    ),
    ("circle", 5, lambda c: c.circles([(15, 11, 9), (15, 11, 4)], INK)),
    ("ellipse, even size", 5, lambda c: c.ellipses([(2, 3, 27, 18)], INK)),
    ("points", 2, lambda c: [c.points([(10 + 13 * i, 27)], INK, 1 + 2 * i) for i in range(5)]),
    ("polyline", 1, lambda c: c.polyline(ZIGZAG, INK)),
    ("elbow", 1, lambda c: c.elbows(BOX, INK, 3)),
    (
        "freehand",
        2,
        lambda c: c.freehand(
            [(10 + 1.4 * t + 7 * np.cos(t / 2), 27 + 16 * np.sin(t / 2)) for t in range(40)], INK
        ),
    ),
    ("polygon", 1, lambda c: c.polygons([STAR], INK)),
    ("rectangle", 1, lambda c: c.rectangles(BOX, INK, fill=GOLD)),
    ("rounded rectangle", 1, lambda c: c.rectangles(BOX, INK, radius=20, fill=GOLD)),
    (
        "turned ellipses",
        1,
        lambda c: c.ellipses([(25, 38, 125, 72)] * 3, [INK, BLUE, RED], angle=[25, 85, 145]),
    ),
    ("arcs", 1, lambda c: c.arcs([*BOX, (50, 30, 100, 80)], [150, -90], [30, 180], [INK, BLUE], 3)),
    (
        "pie slices",
        1,
        lambda c: c.arcs(BOX * 3, [0, 110, 200], [110, 200, 320], INK, pie=True, fill=[GOLD, BLUE, RED]),
    ),
    ("Bézier", 1, curve("beziers", [(12, 95), (35, 12), (85, 100), (138, 15)])),
    ("B-spline", 1, curve("bsplines", [(10, 90), (25, 15), (60, 98), (90, 12), (120, 95), (140, 25)])),
    ("text", 1, lambda c: c.text(14, 18, "Pixels\n光栅化", INK, 28)),
    ("text, aliased", 2, lambda c: c.text(8, 8, "Pixels\n光栅化", INK, 16, antialias=False)),
    (
        "text, turned",
        1,
        lambda c: c.text(20, 38, "rasterlab", BLUE, 28, transform=Transform.rotate(-25, CENTER)),
    ),
    (
        "image",
        1,
        lambda c: c.image(0, 0, PICTURE, transform=Transform.translate(33, 25) @ Transform.scale(12)),
    ),
    (
        "image, interpolated",
        1,
        lambda c: c.image(
            0,
            0,
            PICTURE,
            True,
            transform=Transform.translate(46, 17) @ Transform.rotate(15) @ Transform.scale(11),
        ),
    ),
]

STROKES: list[Tile] = [
    *(
        (
            f"{name} brush",
            3,
            lambda c, name=name: c.polyline([(7, 28), (20, 9), (42, 20)], INK, width=6, brush=name),
        )
        for name in ("line", "square", "geometric")
    ),
    ("anti-aliased", 3, lambda c: c.polyline([(7, 28), (20, 9), (42, 20)], INK, width=6, antialias=True)),
    ("anti-aliased, thin", 5, lambda c: c.lines(FAN, INK, antialias=True)),
    (
        "translucent",
        1,
        lambda c: c.beziers([(15, 90), (230, -20), (-80, -20), (135, 90)], (228, 87, 46, 140), 14, True),
    ),
    *((f"{name} cap", 1, stroked([(35, 75), (115, 35)], cap=name)) for name in ("butt", "round", "square")),
    *(
        (f"{name} join", 1, stroked([(35, 92), (75, 32), (115, 92)], join=name))
        for name in ("miter", "round", "bevel")
    ),
    *(
        (
            name,
            1,
            lambda c, name=name: (
                c.rectangles([(8, 8, 141, 101)], INK, dash=name),
                c.beziers(WAVE, BLUE, 4, True, dash=name),
            ),
        )
        for name in ("dashed", "dotted", "dash-dot")
    ),
    ("dotted, round caps", 1, lambda c: c.ellipses(BOX, BLUE, 0, 6, True, dash="dotted", cap="round")),
    ("dash=(34, 6, 4, 6)", 1, lambda c: c.polyline(ZIGZAG, INK, False, 6, True, dash=(34, 6, 4, 6))),
    ("wide arc", 1, lambda c: c.arcs([(40, 22, 110, 92)], 130, 50, BLUE, 30)),
]

FILLS: list[Tile] = [
    *((name, 1, lambda c, name=name: c.fill_polygons([STAR], BLUE, name)) for name in ("evenodd", "nonzero")),
    (
        "edge fill, with a hole",
        1,
        lambda c: c.fill_polygons(
            [[[(10, 8), (140, 8), (140, 102), (10, 102)], FLAG]], BLUE, fill_algorithm="edge"
        ),
    ),
    ("by pixel centres", 5, lambda c: c.fill_polygons([np.divide(STAR, 5) - 0.5], INK)),
    ("by exact area", 5, lambda c: c.fill_polygons([np.divide(STAR, 5) - 0.5], INK, antialias=True)),
    (
        "alpha",
        1,
        lambda c: c.circles(
            [(60, 43, 30), (90, 43, 30), (75, 69, 30)],
            None,
            1,
            True,
            fill=[(228, 87, 46, 150), (63, 143, 181, 150), (255, 209, 102, 150)],
        ),
    ),
    ("flood, 4-connected", 5, seeded("flood_fill")),
    ("flood, 8-connected", 5, seeded("flood_fill", 8)),
    ("flood, tolerance 30", 5, seeded("flood_fill", tolerance=30)),
    ("boundary (blue)", 5, seeded("boundary_fill", BLUE)),
]

TRANSFORMS_AND_CLIPS: list[Tile] = [
    ("translate", 1, moved(Transform.translate(25, 8))),
    ("rotate", 1, moved(Transform.rotate(40, CENTER))),
    ("scale", 1, moved(Transform.scale(1.7, 0.6, CENTER))),
    ("shear", 1, moved(Transform.shear(-0.8, 0, CENTER))),
    ("mirror in y = x", 1, moved(Transform.mirror("y=x", CENTER))),
    (
        "perspective",
        1,
        moved(
            Transform.translate(75, 48)
            @ Transform([(1.2, 0, 0), (0, 0.8, 0), (0, -0.009, 1)])
            @ Transform.translate(-75, -55)
        ),
    ),
    ("Cohen–Sutherland", 1, cut_lines("cohen-sutherland", "inside")),
    ("Liang–Barsky, outside", 1, cut_lines("liang-barsky", "outside")),
    (
        "Sutherland–Hodgman",
        1,
        clipped(
            lambda c: (c.polygons([STAR], FAINT), c.polygons([clip_polygon(STAR, WINDOW)], INK, 2, fill=GOLD))
        ),
    ),
    (
        "Clip, inside",
        1,
        clipped(lambda c: c.ellipses([(15, 10, 95, 70)], INK, 0, 5, True, fill=GOLD, clip=WINDOW)),
    ),
    (
        "Clip, outside",
        1,
        clipped(
            lambda c: c.ellipses([(15, 10, 95, 70)], INK, 0, 5, True, fill=GOLD, clip=Clip(WINDOW, "outside"))
        ),
    ),
    ("Clip, on text", 1, clipped(lambda c: c.text(28, 2, "Ag", BLUE, 76, clip=WINDOW))),
]

SHEETS = {"shapes": SHAPES, "strokes": STROKES, "fills": FILLS, "transforms": TRANSFORMS_AND_CLIPS}


def sheet(tiles: list[Tile]) -> Canvas:
    pitch_x, pitch_y = TILE_WIDTH + GAP, TILE_HEIGHT + LABEL_HEIGHT + GAP
    canvas = Canvas(COLUMNS * pitch_x + GAP, -(-len(tiles) // COLUMNS) * pitch_y + GAP, "#eef0f5")
    for index, (label, zoom, draw) in enumerate(tiles):
        x, y = GAP + index % COLUMNS * pitch_x, GAP + index // COLUMNS * pitch_y
        tile = Canvas(-(-TILE_WIDTH // zoom), -(-TILE_HEIGHT // zoom))
        draw(tile)
        canvas.image(x, y, tile.pixels.repeat(zoom, axis=0).repeat(zoom, axis=1)[:TILE_HEIGHT, :TILE_WIDTH])
        canvas.text(x + 2, y + TILE_HEIGHT + 2, label + f"  ({zoom}×)" * (zoom > 1), INK, 13)
    return canvas


if __name__ == "__main__":
    for name, tiles in SHEETS.items():
        sheet(tiles).save(IMAGES / f"gallery-{name}.png")
