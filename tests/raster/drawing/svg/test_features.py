import base64
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image as Pillow

from raster import LinearGradient, Style, Transform
from raster.drawing import (
    Circle,
    Drawing,
    Freehand,
    Group,
    PathShape,
    Rectangle,
    Text,
    dumps,
    export,
    load,
    loads,
    render,
)
from raster.drawing.files.svg import svg_of
from raster.support.imagefile import encode_image, read_image
from tests.raster.drawing.files.everything import cells, everything_new, new_cells
from tests.support import rasterlab

pytestmark = pytest.mark.filterwarnings("error", "ignore::raster.FontWarning")
GREEN = '<rect x="10" y="10" width="20" height="20" fill="green"/>'
BOX = 'x="10" y="10" width="20" height="20"'
FADE = '<stop stop-color="red"/><stop offset="1" stop-color="blue"/>'
DOT = base64.b64encode(encode_image(np.array([[(0, 128, 0)]], np.uint8))).decode()


def svg(body, root='viewBox="0 0 40 40"'):
    names = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f"<svg {names} {root}>{body}</svg>"


INNER = base64.b64encode(svg(GREEN, 'viewBox="10 10 20 20"').encode()).decode()


def pixels(body, **options):
    return render(loads(svg(body), **options).replace(background="white")).pixels.astype(int)


def strays(a, b):
    """How many pixels of either lie well outside the range of their neighbours in the other."""

    def one_way(a, b):
        padded = np.pad(b.astype(int), ((1, 1), (1, 1), (0, 0)), "edge")
        around = np.stack([padded[y : y + len(a), x : x + a.shape[1]] for y, x in np.ndindex(3, 3)])
        return int(((a < around.min(0) - 24) | (a > around.max(0) + 24)).any(axis=2).sum())

    return max(one_way(a, b), one_way(b, a))


def test_a_unit_square_is_exactly_one_pixel():
    alpha = render(loads(svg('<rect x="1" width="1" height="1"/>', 'width="3" height="2"'))).pixels[..., 3]
    assert alpha.tolist() == [[0, 255, 0], [0, 0, 0]]


@pytest.mark.parametrize(
    "body",
    [
        '<polygon points="10,10 30,10 30,30 10,30" fill="#008000"/>',
        '<line x1="10" x2="30" y1="20" y2="20" stroke="rgb(0%,50.2%,0%)" stroke-width="20"/>',
        '<rect x="25%" y="7.5pt" width="2em" height="1.25pc" font-size="10" fill="hsl(120,200%,25.1%)"/>',
        f'<g color="green" fill="currentColor"><rect {BOX} fill="inherit"/></g>',
        f'<rect {BOX} fill="url(#missing) green"/>',
        '<rect width="1" height="2" fill="green" transform="translate(30,10) rotate(90) scale(20 10)"/>',
        '<rect x="15" y="15" width="10" height="10" fill="green"'
        ' style="transform:scale(2);transform-origin:center"/>',
        '<path d="M1 10h2" stroke="green" stroke-width="10" transform="scale(10 2)"/>',
        '<path d="M1 2h2" stroke="green" stroke-width="20" transform="scale(10)"'
        ' vector-effect="non-scaling-stroke"/>',
        '<path d="M0 20h40" stroke="green" stroke-width="20" stroke-dasharray="20" stroke-dashoffset="-10"/>',
        '<path d="M20 20z" stroke="green" stroke-width="20" stroke-linecap="square"/>',
        f'<style>rect{{fill:red}} g>.a{{fill:green}}</style><g><rect class="a" fill="blue" {BOX}/></g>',
        f'<style>rect{{fill:green!important}}</style><rect style="fill:red" {BOX}/>',
        f"<style>@media print{{*{{fill:red}}}} :root{{--ink:green}}</style>"
        f'<rect style="fill:var(--ink,red)" {BOX}/>',
        f'<rect style="/* ; */ FILL : green" fill="red" {BOX}/>',
        '<defs><rect id="a" width="20" height="20"/></defs><use xlink:href="#a" x="10" y="10" fill="green"/>',
        f'<symbol id="a" viewBox="0 0 1 1"><circle r="9" fill="green"/></symbol><use href="#a" {BOX}/>',
        f'<svg {BOX} viewBox="0 0 2 1" preserveAspectRatio="xMaxYMin slice">'
        '<path d="M1 0h5v5h-5z" fill="green"/></svg>',
        f'<clipPath id="a"><rect {BOX}/></clipPath><circle r="99" fill="green" clip-path="url(#a)"/>',
        '<clipPath id="a" clipPathUnits="objectBoundingBox"><rect width=".5" height=".5"/></clipPath>'
        '<g clip-path="url(#a)"><rect x="10" y="10" width="40" height="40" fill="green"/></g>',
        '<clipPath id="a"><rect x="10" width="20" height="40"/></clipPath>'
        '<clipPath id="b"><rect y="10" width="40" height="20" clip-path="url(#a)"/></clipPath>'
        '<circle r="99" fill="green" clip-path="url(#b)"/>',
        f'<switch><rect systemLanguage="xx" width="40" height="40"/>{GREEN}<circle r="99"/></switch>',
        f'<g display="none"><circle r="99"/></g>'
        f'<g visibility="hidden"><circle r="99"/><a visibility="visible">{GREEN}</a></g>',
        f'<image {BOX} href="data:image/png;base64,{DOT}"/>',
        f'<image {BOX} href="data:image/svg+xml;base64,{INNER}"/>',
    ],
)
def test_each_way_of_saying_a_green_square_gives_it(body):
    assert np.abs(pixels(body) - pixels(GREEN)).max() <= 1


def test_a_gradient_inherits_stops_and_attributes_and_fits_the_bounding_box():
    chain = f'<radialGradient id="a" spreadMethod="reflect">{FADE}</radialGradient>'
    chain += '<linearGradient id="b" href="#a" x2="50%"/>'
    blue = pixels(f'{chain}<rect {BOX} fill="url(#b)"/>')[20, 10:30, 2]
    assert np.abs(blue - 255 * (1 - abs(np.arange(20) - 9.5) / 10)).max() < 0.6


def test_paint_order_and_opacity_say_what_lies_on_top():
    box = f'<rect {BOX} fill="red" stroke="blue" stroke-width="8" '
    assert pixels(box + "/>")[20, 12, :3].tolist() == [0, 0, 255]
    assert pixels(box + 'paint-order="stroke"/>')[20, 12, :3].tolist() == [255, 0, 0]
    assert pixels(box + 'opacity=".4"/>')[20, 12, :3].tolist() == [153, 153, 255]


def test_text_stands_on_its_baseline_at_its_anchor():
    def ink(text):
        return np.array(Group(loads(svg(text)).shapes).shapes[0].path.bounds) + 0.5

    start, end = (
        ink(f'<text x="20" y="30" text-anchor="{anchor}">\n  HH </text>') for anchor in ("start", "end")
    )
    assert 20 < start[0] < 22.5
    assert 17.5 < end[2] < 20
    assert start[3] == pytest.approx(30)
    assert ink('<text><tspan x="15" dx="5" y="30">HH</tspan></text>') == pytest.approx(start)


@pytest.mark.parametrize(
    ("root", "size"),
    [
        ('width="1in" height="25.4mm"', (96, 96)),
        ('viewBox="5 5 30 20" width="100%"', (30, 20)),
        ('viewBox="0 0 30 20" height="10"', (15, 10)),
        ('width="10.2" height="7"', (11, 7)),
        ("", (30, 30)),
    ],
)
def test_the_size_is_as_stated_or_else_follows_from_the_view_box_or_the_shapes(root, size):
    drawing = loads(svg(GREEN, root))
    assert (drawing.width, drawing.height) == size


def test_a_size_fits_the_picture_in_the_middle_and_shows_nothing_beyond_its_edge():
    shown = render(loads(svg('<circle r="999"/>'), size=(120, 80))).pixels[..., 3]
    assert shown[40].tolist() == [0] * 20 + [255] * 80 + [0] * 20


def test_a_background_colour_of_the_whole_picture_is_the_drawings():
    assert loads(svg(GREEN, 'style="background-color: ivory"')).background == (255, 255, 240, 255)


def test_groups_and_names_are_kept_and_the_drawing_saves_whole():
    drawing = loads(svg(f'<g id="pair">{GREEN}<circle r="3"><title>Dot</title></circle></g>'))
    (group,) = drawing.shapes
    assert (group.name, [type(each) for each in group.shapes], group.shapes[1].name) == (
        "pair",
        [PathShape] * 2,
        "Dot",
    )
    assert loads(dumps(drawing)) == drawing


def test_our_own_export_opens_again_with_the_same_picture():
    for shape in cells() + new_cells():
        drawing = Drawing(100, 100, "ivory", [shape.restyled(antialias=True, brush="geometric")])
        again = loads(svg_of(drawing))
        assert again.background == drawing.background
        is_hinted = isinstance(shape, Text) and shape.size < 20  # its exported outlines are not
        assert strays(render(again).pixels, render(drawing).pixels) <= (12 if is_hinted else 3), shape


WHITE, WIDE = GREEN.replace("green", "white"), 'width="40" height="40" fill="green"'


@pytest.mark.parametrize(
    "body",
    [
        f'<mask id="m">{WHITE}</mask><rect {WIDE} mask="url(#m)"/>',
        f'<mask id="m" mask-type="alpha"><g>{GREEN}</g></mask><rect {WIDE} mask="url(#m)"/>',
        f'<mask id="m" style="mask-type:alpha"><image {BOX} image-rendering="pixelated"'
        f' href="data:image/png;base64,{DOT}"/></mask><rect {WIDE} mask="url(#m)"/>',
        f'<mask id="m" maskUnits="userSpaceOnUse" {BOX} fill="white"><circle r="99"/></mask>'
        f'<rect {WIDE} mask="url(#m)"/>',
        '<mask id="m" x="25%" y=".25" width=".5" height="50%"><circle r="99" fill="white"/></mask>'
        f'<rect {WIDE} mask="url(#m)"/>',
        '<mask id="m" maskContentUnits="objectBoundingBox"><path d="M.25.25h.5v.5h-.5" fill="white"/></mask>'
        f'<rect {WIDE} mask="url(#m)"/>',
        f'<mask id="m">{WHITE}</mask><mask id="n" mask="url(#m)"><circle r="99" fill="white"/></mask>'
        f'<rect {WIDE} mask="url(#n)"/>',
        f'<mask id="m" mask="url(#m)"><g mask="url(#m)">{WHITE}</g></mask><rect {WIDE} mask="url(#m)"/>',
        '<mask id="m"><path d="M5 5h10v10H5" fill="white"/></mask>'
        f'<rect {WIDE} transform="scale(2)" mask="url(#m)"/>',
        '<mask id="m" fill="white"><use href="#r"/></mask>'
        f'<g fill="green"><rect id="r" {BOX} mask="url(#m)"/></g>',
        f'<mask id="m"/>{GREEN}<rect {WIDE} mask="url(#m)"/>',
        f'<g mask="url(#missing)">{GREEN}</g>',
    ],
    ids=range(12),
)
def test_each_mask_leaves_the_same_square(body):
    assert (pixels(body) == pixels(GREEN)).all()


@pytest.mark.parametrize(
    ("paint", "level"), [("red", 54), ("lime", 182), ("blue", 18), ("#fff8", 136), ("#80808080", 64)]
)
def test_a_mask_shows_by_lightness_times_alpha(paint, level):
    body = f'<mask id="m"><rect {BOX} fill="{paint}"/></mask><rect {WIDE} mask="url(#m)"/>'
    assert render(loads(svg(body))).pixels[20, 20].tolist() == [0, 128, 0, level]


@pytest.mark.parametrize(("tag", "link"), [("mask", "mask"), ("clipPath", "clip-path")])
def test_a_masked_or_clipped_element_keeps_its_name(tag, link):
    body = f'<{tag} id="m">{WHITE}</{tag}><g id="sky" {link}="url(#m)"><rect {WIDE}/></g>'
    assert [shape.name for shape in loads(svg(body)).shapes] == ["sky"]


def test_masks_and_erased_ink_outlast_saving_and_export(tmp_path):
    smooth = Style(None, LinearGradient((10, 0), (90, 0), [(0, "black"), (1, "white")]), antialias=True)
    label = Text((20, 20), "Ab", size=50, style=Style("white", antialias=True))
    mask = [Group([Circle((50, 50), 45, style=smooth), label], opacity=0.8)]
    gap = Freehand([(10, 90), (90, 10)], style=Style(width=9, cap="round", antialias=True))
    paper = Rectangle([(0, 0), (99, 80)], style=Style(None, "navy", antialias=True))
    seen = set()
    for effects in ({"mask": mask}, {"erased": [gap]}, {"mask": mask, "erased": [gap]}):
        drawing = Drawing(
            100, 100, "white", [Group([paper], **effects).transformed(Transform.translate(2, 5))]
        )
        seen.add((shown := render(drawing).pixels).tobytes())
        assert loads(dumps(drawing)) == drawing
        assert strays(render(loads(svg_of(drawing))).pixels, shown) == 0
        if shutil.which("pdftoppm"):
            export(drawing, tmp_path / "a.pdf")
            command = ["pdftoppm", "-r", "288", "-png", "-singlefile", "a.pdf", "a"]
            subprocess.run(command, cwd=tmp_path, check=True)
            assert strays(np.asarray(Pillow.open(tmp_path / "a.png").convert("RGBA").reduce(4)), shown) < 5
    assert len(seen) == 3


def test_poppler_draws_the_pdf_of_gradients_clips_and_opacity_as_we_do(tmp_path):
    if not shutil.which("pdftoppm"):
        pytest.skip("Poppler is not installed")
    drawing = everything_new()
    drawing = drawing.replace(shapes=[shape.restyled(antialias=True) for shape in drawing.shapes[:15]])
    export(drawing, tmp_path / "a.pdf")
    subprocess.run(["pdftoppm", "-r", "288", "-png", "-singlefile", "a.pdf", "a"], cwd=tmp_path, check=True)
    theirs = np.asarray(Pillow.open(tmp_path / "a.png").convert("RGBA").reduce(4))
    assert strays(theirs, render(drawing).pixels) < 50


def test_the_command_line_renders_a_folder_at_a_size_and_never_over_its_source(tmp_path):
    (source := tmp_path / "a.svg").write_text(svg(GREEN))
    result = rasterlab("render", tmp_path, "-o", tmp_path / "out", "--size", "80x80")
    assert (result.returncode, result.stderr) == (0, "")
    assert (read_image(tmp_path / "out/a.png") == render(load(source, size=(80, 80))).pixels).all()
    assert "replace its own source" in rasterlab("render", source, "-o", source).stderr
    assert source.read_text() == svg(GREEN)
