"""Paths, gradients, clips by paths and group opacity, on both engines."""

import numpy as np
import pytest

import raster
from raster import ClipPath, LinearGradient, Path, RadialGradient, Style, Transform
from raster.drawing import Drawing, Group, Image, Line, PathShape, Polygon, Polyline, Rectangle, render
from raster.drawing.live import LivePicture
from raster.drawing.picking import shape_at
from raster.drawing.rendering import Layers
from raster.scan.coverage import Window
from tests.raster.drawing.files.everything import HEART, RING, STOPS, everything_new

pytestmark = pytest.mark.usefixtures("each_engine")
GREYS = [(0, "black"), (1, "white")]
WHOLE = [(-1, -1), (101, 101)]


def pixels(*shapes, background="white"):
    return render(Drawing(100, 100, background, shapes)).pixels.astype(int)


def smooth(stroke, fill=None, width=1, **options):
    return Style(stroke, fill, width, antialias=True, **options)


def random_shape(rng, depth=0):
    def place():
        return rng.uniform(-10, 110, 2).round(int(rng.integers(3)))

    def paint():
        colors = rng.integers(0, 256, (3, 4 - rng.integers(2))).tolist()
        stops, spread = (
            list(zip((0.1, 0.5, 0.9), colors, strict=True)),
            rng.choice(["pad", "reflect", "repeat"]),
        )
        radial = RadialGradient(
            place(), rng.uniform(5, 60), stops, spread, focus=place(), focus_radius=rng.integers(9)
        )
        return [None, colors[0], LinearGradient(place(), place(), stops, spread), radial][rng.integers(4)]

    sizes = {"M": 1, "L": 1, "Q": 2, "C": 3, "S": 2, "Z": 0}
    data = "".join(
        letter + " ".join("{} {}".format(*place()) for _ in range(sizes[letter]))
        for letter in ["M", "C", *rng.choice(list(sizes), 4)]
    )
    if depth < 2 and rng.random() < 0.3:
        clip = [ClipPath(data, within=[HEART] * rng.integers(2)), RING][: rng.integers(3)]
        return Group(
            [random_shape(rng, depth + 1) for _ in range(3)], opacity=rng.choice([1, 0.6]), clip=clip
        )
    style = Style(
        paint(),
        paint(),
        rng.choice([1, 2.5, 9]),
        antialias=rng.random() < 0.7,
        dash=[(), (7, 4)][rng.integers(2)],
        dash_offset=rng.choice([0, -3, 20.5]),
        scale_stroke=rng.random() < 0.5,
        cap=rng.choice(["butt", "round"]),
    )
    steps = [Transform(), Transform.shear(0.4, -0.2), Transform([(1, 0, 0), (0, 1, 0), (0.002, 0.001, 1)])]
    shape = PathShape(data, style=style) if rng.random() < 0.7 else Rectangle([place(), place()], style=style)
    shape = shape.transformed(steps[rng.integers(3)])
    return shape.masked((20, 10, 80, 70)) if rng.random() < 0.2 else shape


def random_shapes(seed):
    rng = np.random.default_rng(seed)
    return [random_shape(rng) for _ in range(6)]


@pytest.mark.parametrize("seed", range(8))
def test_a_window_or_one_shape_at_a_time_gives_the_pixels_of_the_whole(seed):
    shapes, background = random_shapes(seed), ["white", "transparent"][seed % 2]
    whole, window = pixels(*shapes, background=background), Window(31, 17, 77, 64)
    patch = raster.Canvas(window.width, window.height, background).pixels
    for shape in shapes:
        Layers([shape]).paint(patch, window)
    assert (patch == whole[17:64, 31:77]).all()


def numpy_pixels(drawing):
    raster.set_engine("numpy")
    try:
        return render(drawing).pixels
    finally:
        raster.set_engine("numba")


only_compiled = pytest.mark.parametrize("each_engine", ["numba"], indirect=True)


@only_compiled
def test_both_engines_give_the_same_pixels(each_engine):
    drawings = [Drawing(100, 100, (9, 99, 199, n % 2 * 255), random_shapes(n)) for n in range(8, 28)]
    for drawing in [everything_new(), *drawings]:
        assert (render(drawing).pixels == numpy_pixels(drawing)).all()


def as_clip_art(shape, rng):
    """Smooth paths, which go into one scene, with now and then something that cannot."""
    if isinstance(shape, Group):
        mask = [random_shape(rng, 2).restyled(fill="white")] * (rng.random() < 0.15)
        return shape.replace(shapes=[as_clip_art(part, rng) for part in shape.shapes], mask=mask)
    if rng.random() < 0.1:
        texels, style = rng.integers(0, 256, (5, 7, 4), np.uint8), Style(antialias=rng.random() < 0.7)
        placing = Transform.scale(9).then(Transform.rotate(20)).then(shape.transform)
        return Image(texels, style=style, transform=placing)
    path = shape.path if isinstance(shape, PathShape) else RING
    return PathShape(path, style=shape.style, transform=shape.transform).restyled(antialias=True)


@only_compiled
@pytest.mark.parametrize("seed", range(12))
def test_scenes_give_numpys_pixels_however_they_are_cut(each_engine, seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr("raster.drawing.effects._MOST_SHADERS", 3)
        monkeypatch.setattr("raster.drawing.effects._MOST_CLIP_BYTES", 999)
        monkeypatch.setattr("raster.render2d.bands._PATCH_PIXELS", 999)
    if seed == 4:
        monkeypatch.setattr("raster.drawing.effects._MOST_POINTS", 99)
    rng = np.random.default_rng(seed)
    shapes = [as_clip_art(shape, rng) for shape in random_shapes(seed + 50) + random_shapes(seed + 70)]
    beyond = Group(shapes[:2], clip=Path("M200 0h9v9z"))
    drawing = Drawing(150, 100, (9, 99, 199, seed % 3 * 127), [beyond, *shapes])
    assert (render(drawing).pixels == (whole := numpy_pixels(drawing))).all()
    patch = raster.Canvas(46, 47, drawing.background).pixels
    Layers(drawing.shapes).paint(patch, Window(31, 17, 77, 64))
    assert (patch == whole[17:64, 31:77]).all()


@only_compiled
@pytest.mark.parametrize("seed", range(12))
def test_tangled_curves_give_numpys_pixels(each_engine, seed):
    """On a coarse grid, so that many edges meet, end together or lie on each other."""
    rng, grid = np.random.default_rng(seed), [1, 10, 25][seed % 3]
    shapes = []
    for count in (3, 8, 20, 45):
        numbers = rng.integers(-10 // grid, 110 // grid + 1, (count, 6)) * grid
        data = "M50 50" + "".join(rng.choice(list("CCLM")) + " ".join(map(str, row)) for row in numbers)
        style = smooth("#00800080", "#0000ff80", rng.choice([0.5, 6]), rule=["evenodd", "nonzero"][seed % 2])
        shapes.append(PathShape(data, style=style))
    drawing = Drawing(100, 100, "transparent", shapes)
    assert (render(drawing).pixels == numpy_pixels(drawing)).all()


def test_a_mask_moves_with_its_group_and_hides_it_from_picking():
    boxes = [Rectangle([(0, y), (99, y + 50)], style=Style(None, "red")) for y in (0, 50)]
    bars = [
        Rectangle([(x, 0), (x + 20, 99)], style=Style(None, ink)) for x, ink in ((10, "white"), (40, "black"))
    ]
    group = Group(boxes, mask=bars).transformed(Transform.translate(40, 0))
    drawing = Drawing(100, 100, shapes=[group])
    assert pixels(group)[30, [45, 60, 90], 1].tolist() == [255, 0, 255]
    assert [shape_at(drawing, LivePicture(drawing).bounds, x, 30, 2) for x in (45, 60, 90)] == [None, 0, None]
    assert (render(drawing.ungrouped([0])).pixels == pixels(group)).all()


def test_a_live_picture_follows_edits_under_and_over_gradients_and_groups(monkeypatch):
    monkeypatch.setattr("raster.drawing.live._FRAME_SECONDS", -1)  # so that every gesture gets a backdrop
    live = LivePicture(Drawing(100, 100, shapes=random_shapes(3)))
    for index in (0, 0, 0, 3, 3, 3, 5, 5, 5):
        moved = live.drawing.shapes[index].transformed(Transform.translate(3.25, -2))
        live.update(live.drawing.updated({index: moved}))
        assert (live.pixels == render(live.drawing).pixels).all()


@pytest.mark.parametrize("style", [smooth("navy", "gold", 7), Style("navy", "gold", 4, dash=(9, 5))])
def test_a_path_of_lines_is_the_polygon_or_the_polyline(style):
    corners = [(10, 12), (88, 30), (40, 85)]
    assert (
        pixels(PathShape("M10 12 88 30 40 85z", style=style)) == pixels(Polygon(corners, style=style))
    ).all()
    unfilled = PathShape("M10 12 88 30 40 85", style=style).restyled(fill=None)
    assert (pixels(unfilled) == pixels(Polyline(corners, style=style))).all()


def test_open_and_closed_subpaths_are_one_stroke_that_blends_once():
    shown = pixels(PathShape("M20 20h60v60h-60zM0 50h100", style=smooth((0, 0, 0, 128), None, 11)))
    assert shown[50, 20, 0] == shown[50, 50, 0] == shown[16, 16, 0] == 127


def test_a_linear_gradient_takes_each_pixel_at_its_centre():
    def row(spread):
        return pixels(Rectangle(WHOLE, style=Style(None, LinearGradient((20, 0), (40, 0), GREYS, spread))))[
            9, :, 0
        ]

    t = (np.arange(100) - 20) / 20
    assert np.abs(row("pad") - 255 * t.clip(0, 1)).max() < 0.6
    assert np.abs(row("repeat") - 255 * (t % 1)).max() < 0.6
    assert np.abs(row("reflect") - 255 * (1 - abs(t % 2 - 1))).max() < 0.6


def test_a_radial_gradient_runs_from_its_focus_to_its_circle_and_moves_with_its_shape():
    shape = Rectangle(WHOLE, style=Style(None, RadialGradient((50, 50), 40, GREYS, focus=(30, 50))))
    assert (
        np.abs(pixels(shape)[50, [5, 10, 20, 30, 60, 90], 0] - [255, 255, 127.5, 0, 127.5, 255]).max() < 0.6
    )
    turned = shape.transformed(Transform.rotate(90, (49.5, 49.5)))
    assert np.abs(pixels(turned) - np.rot90(pixels(shape), -1)).max() <= 1


@pytest.mark.parametrize(("focus", "first"), [((50, 50), 10), ((50, 50), 45), ((10, 40), 5), ((10, 40), 35)])
def test_a_radial_gradient_shows_the_last_of_its_circles_through_a_pixel(focus, first):
    gradient = RadialGradient((50, 50), 20, GREYS, focus=focus, focus_radius=first)
    shown, t = (
        pixels(Rectangle(WHOLE, style=Style(None, gradient)), background="red"),
        np.linspace(-9, 9, 18001),
    )
    centres, radii = complex(*focus) + t * (50 + 50j - complex(*focus)), first + t * (20 - first)
    for x, y in [(30, 45), (45, 60), (66, 50), (78, 52), (60, 5)]:
        crossings = np.flatnonzero(np.diff(abs(complex(x, y) - centres) < radii))
        expected = [255 * t[crossings[-1]].clip(0, 1)] * 3 if len(crossings) else [255, 0, 0]
        assert np.abs(shown[y, x, :3] - expected).max() < 1.5


def test_a_gradient_with_no_extent_is_its_last_colour():
    for gradient in (LinearGradient((5, 5), (5, 5), STOPS), RadialGradient((5, 5), 0, STOPS)):
        assert (pixels(Rectangle(WHOLE, style=Style(None, gradient))) == (0x3F, 0x88, 0xC5, 255)).all()


def test_clipping_by_a_path_is_filling_that_path():
    clipped = Group([Rectangle(WHOLE, style=Style(None, "navy"))], clip=ClipPath(RING, "evenodd"))
    assert (pixels(clipped) == pixels(PathShape(RING, style=smooth(None, "navy")))).all()


def test_a_groups_shapes_do_not_show_through_each_other():
    boxes = [
        Rectangle([(x, 0), (x + 60, 99)], style=Style(None, color)) for x, color in ((0, "red"), (30, "blue"))
    ]
    shown = pixels(Group(boxes, opacity=0.4))[50]
    assert shown[[10, 45, 80], :3].tolist() == [[255, 153, 153], [153, 153, 255], [153, 153, 255]]
    assert pixels(Image(np.zeros((9, 9), np.uint8), opacity=0.4))[4, 4].tolist() == [153, 153, 153, 255]


def test_a_clip_moves_with_its_group_hides_it_from_picking_and_outlasts_ungrouping():
    boxes = [Rectangle([(0, y), (99, y + 50)], style=Style(None, "red")) for y in (0, 50)]
    group = Group(boxes, clip=Path("M10 10h20v80h-20z")).transformed(Transform.translate(40, 0))
    drawing = Drawing(100, 100, shapes=[group])
    assert [shape_at(drawing, LivePicture(drawing).bounds, x, 30, 2) for x in (20, 60, 90)] == [None, 0, None]
    assert (render(drawing.ungrouped([0])).pixels == pixels(group)).all()


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize("offset", [3, -4, 27])
def test_a_dash_offset_slides_the_pattern_back(offset, width):
    def row(offset):
        return pixels(Line([(0, 9), (99, 9)], style=Style(width=width, dash=(6, 4), dash_offset=offset)))[9]

    assert (row(offset)[:80] == row(0)[offset % 10 :][:80]).all()


def test_a_scaling_stroke_is_transformed_with_its_shape():
    style = smooth("black", None, 4, dash=(5, 3), dash_offset=1, scale_stroke=True)
    stretched = Line([(5, 10), (25, 10)], style=style, transform=Transform.scale(3, 5))
    plain = Line([(15, 50), (75, 50)], style=smooth("black", None, 20, dash=(15, 9), dash_offset=3))
    assert np.abs(pixels(stretched) - pixels(plain)).max() <= 1
    assert stretched.bounds[1] <= 40


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: LinearGradient((0, 0), (1, 1), []), "from 1 to"),
        (lambda: LinearGradient((0, 0), (1, 1), ["red", "blue"]), "pairs"),
        (lambda: LinearGradient((0, 0), (1, 1), [(1, "red"), (0, "blue")]), "must not fall"),
        (lambda: RadialGradient((0, 0), -1, GREYS), "radius"),
        (lambda: PathShape("M1 1"), "at least one"),
        (lambda: Group([PathShape(HEART)], opacity=2), "opacity"),
        (lambda: Group([PathShape(HEART)], clip=(0, 0, 5, 5)), "clip must be"),
    ],
)
def test_a_wrong_argument_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
