import copy
import dataclasses
import pickle

import numpy as np
import pytest

from raster import Canvas, Clip, FontWarning, Style, Transform, limits
from raster import drawing as d
from raster.drawing import live
from raster.drawing.history import History
from raster.drawing.live import LivePicture
from raster.drawing.picking import shape_at
from tests.raster.random_shapes import pick, random_drawing, random_shape

TWO, MANY = [(4, 6), (33, 27)], [(3, 3), (30, 8), (12, 35), (36, 30), (20, 2)]
BOX = [(4, 6, 33, 27)]


def pixels_of(*shapes):
    return d.render(d.Drawing(40, 40, shapes=shapes)).pixels


def random_edit(rng, drawing):
    some = rng.permutation(len(drawing.shapes))[: rng.integers(1, 4)].tolist()
    shift = Transform.translate(*rng.uniform(-5, 5, 2))
    edits = [
        lambda: drawing.removed(some[:1]),
        lambda: drawing.updated({i: drawing.shapes[i].transformed(shift) for i in some}),
        lambda: drawing.updated(
            {i: drawing.shapes[i].replace(hidden=not drawing.shapes[i].hidden) for i in some}
        ),
        lambda: drawing.updated({i: drawing.shapes[i].restyled(width=7) for i in some}),
        lambda: drawing.reordered(some, rng.integers(12)),
        lambda: drawing.grouped(some),
        lambda: drawing.ungrouped(some),
        lambda: drawing.replace(background=rng.integers(0, 256, 3), width=rng.integers(40, 50)),
    ]
    return (
        pick(rng, edits)()
        if len(drawing.shapes) > 3 and rng.random() < 0.75
        else drawing.added(random_shape(rng))
    )


@pytest.mark.parametrize("options", [{}, {"width": 3.5, "antialias": True}, {"width": 4, "dash": "dotted"}])
@pytest.mark.parametrize(
    ("shape", "method", "arguments", "keywords"),
    [
        (d.Point((5, 7)), "points", [[(5, 7)]], {}),
        (d.Line(TWO), "lines", [BOX], {}),
        (d.Polyline(MANY), "polyline", [MANY], {}),
        (d.Freehand(MANY), "freehand", [MANY], {}),
        (d.Elbow(TWO, True), "elbows", [BOX], {"vertical_first": True}),
        (d.Polygon(MANY).restyled(fill="red"), "polygons", [[MANY]], {"fill": "red"}),
        (d.Rectangle(TWO, 6).restyled(fill="red"), "rectangles", [BOX], {"radius": 6, "fill": "red"}),
        (d.Circle((20.4, 19), 11.5), "circles", [[(20.4, 19, 11.5)]], {}),
        (d.Ellipse(TWO).transformed(Transform.rotate(25, (18.5, 16.5))), "ellipses", [BOX], {"angle": 25}),
        (d.Arc(TWO, 30, 200, pie=True), "arcs", [BOX, 30, 200], {"pie": True}),
        (d.Bezier(MANY), "beziers", [MANY], {}),
        (d.BSpline(MANY), "bsplines", [MANY], {}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_shape_has_the_pixels_of_its_canvas_call(shape, method, arguments, keywords, options):
    canvas = Canvas(40, 40)
    getattr(canvas, method)(*arguments, "black", **keywords, **options)
    assert (canvas.pixels != 255).any()
    assert (pixels_of(shape.restyled(**options)) == canvas.pixels).all()


def test_shapes_are_frozen_values_that_copy_and_pickle():
    drawing = random_drawing(1, count=60)
    assert drawing == random_drawing(1, count=60) != random_drawing(2, count=60)
    assert pickle.loads(pickle.dumps(drawing)) == copy.deepcopy(drawing) == drawing
    assert hash(drawing) == hash(random_drawing(1, count=60))
    with pytest.raises(dataclasses.FrozenInstanceError):
        drawing.shapes[0].hidden = True


def test_an_image_keeps_its_own_copy_and_shares_it_between_edits():
    given = np.zeros((2, 2, 4), np.uint8)
    image = d.Image(given)
    given += 1
    assert not image.pixels.any()
    assert np.shares_memory(image.pixels, image.replace(name="a").pixels)
    assert image != d.Image(given)


@pytest.mark.parametrize(
    ("message", "make"),
    [
        ("must number 2", lambda: d.Line(MANY)),
        ("at least 4", lambda: d.BSpline(TWO)),
        ("finite", lambda: d.Polygon([(0, float("nan"))])),
        ("radius", lambda: d.Circle((0, 0), -1)),
        ("style", lambda: d.Line(TWO, style="red")),
        ("coordinate limit", lambda: d.Line(TWO).transformed(Transform.scale(1e9))),
        ("horizon", lambda: d.Line(TWO).transformed([(1, 0, 0), (0, 1, 0), (-0.1, 0, 1)])),
        ("boxes", lambda: d.Region([(0, 0, 0, 3)])),
        ("at least one", lambda: d.Group([])),
        ("list of shapes", lambda: d.Drawing(5, 5, shapes=[TWO])),
        ("must be a Drawing", lambda: d.render(Canvas(5, 5))),
        ("list of shapes", lambda: d.Drawing(5, 5, shapes=[d.Shape()])),
        ("no option 'thickness'", lambda: d.Group([d.Line(TWO)]).restyled(thickness=2)),
        ("no option 'radius'", lambda: d.Line(TWO).replace(radius=2)),
        ("no option 'size'", lambda: d.Drawing(5, 5).replace(size=2)),
        ("indices", lambda: d.Drawing(5, 5, shapes=[d.Line(TWO)]).removed(0)),
        ("indices", lambda: d.Drawing(5, 5, shapes=[d.Line(TWO)]).grouped([0.5])),
        ("map indices", lambda: d.Drawing(5, 5).updated([d.Line(TWO)])),
        ("not a NoneType", lambda: d.clip_shape(None, BOX[0])),
        ("no shape 3", lambda: d.Drawing(5, 5).removed([3])),
    ],
)
def test_a_bad_shape_or_edit_is_refused(message, make):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_bare_box_masks_like_a_clip():
    assert d.Line(TWO).masked((0, 0, 9, 9)) == d.Line(TWO, clips=[Clip((0, 0, 9, 9))])


def test_a_font_may_be_a_path_and_a_missing_one_is_blamed_on_the_caller(tmp_path):
    with pytest.warns(FontWarning, match="not installed") as caught:
        text = d.Text((0, 0), "a", font=tmp_path / "none.ttf")
    assert (text.font, caught[0].filename) == (str(tmp_path / "none.ttf"), __file__)


def test_groups_nest_up_to_the_limit():
    shape = d.Line(TWO)
    for _ in range(limits.MAX_GROUP_DEPTH):
        shape = d.Group([shape])
    assert (pixels_of(shape) == pixels_of(d.Line(TWO))).all()
    with pytest.raises(ValueError, match="nested"):
        d.Group([shape])


def test_edits_put_shapes_in_the_right_order():
    drawing = d.Drawing(9, 9, shapes=[d.Point((0, 0), name=name) for name in "abcde"])

    def names(edited):
        return "".join(shape.name or "*" for shape in edited.shapes)

    assert names(drawing.reordered([3, 0], 1)) == "badce"
    assert names(drawing.grouped([0, 2])) == "b*de"
    assert names(drawing.grouped([0, 2]).ungrouped([0, 1])) == "bacde"
    assert names(drawing.updated({0: None, 4: drawing.shapes[1]})) == "bcdb"


@pytest.mark.parametrize("algorithm", ["cohen-sutherland", "liang-barsky"])
def test_clipping_a_line_moves_its_ends(algorithm):
    line = d.Line([(0, 10), (20, 10)], name="a").transformed(Transform.translate(10, 0))
    assert d.clip_shape(line, (15, 0, 25, 20), algorithm) == d.Line([(15, 10), (25, 10)], name="a")
    assert d.clip_shape(line, (15, 11, 25, 20), algorithm) is None
    outside = d.clip_shape(line, (15, 0, 25, 20), algorithm, keep="outside")
    assert outside == d.Group([d.Line([(10, 10), (15, 10)]), d.Line([(25, 10), (30, 10)])], name="a")


def test_a_clipped_polygon_gains_edges_along_the_box():
    clipped = d.clip_shape(d.Polygon([(0, 0), (20, 0), (0, 20)]), (5, 5, 30, 30))
    assert set(clipped.points) == {(5, 5), (15, 5), (5, 15)}


@pytest.mark.parametrize("keep", ["inside", "outside"])
def test_a_clip_follows_its_shape(keep):
    shape = d.clip_shape(
        d.Rectangle([(2.5, 2.5), (36.5, 30.5)], style=Style(None, "red")), (9, 1, 20, 17), keep=keep
    )
    assert (pixels_of(shape) != pixels_of(shape.replace(clips=()))).any()
    assert (
        pixels_of(shape.transformed(Transform.rotate(90, (19.5, 19.5)))) == np.rot90(pixels_of(shape), -1)
    ).all()


def test_a_clip_survives_a_perspective_matrix_of_either_sign():
    shape = d.Ellipse(TWO, style=Style(None, "red")).masked(Clip((0, 0, 20, 20)))
    matrix = np.array([(1, 0, 0), (0, 1, 0), (0.01, 0, 1)])
    assert (pixels_of(shape.transformed(matrix)) != 255).any()
    assert (pixels_of(shape.transformed(matrix)) == pixels_of(shape.transformed(-matrix))).all()


@pytest.mark.parametrize("seed", range(8))
def test_a_seed_fill_keeps_the_region_that_it_found(seed):
    drawing = random_drawing(seed).replace(background="white")
    canvas = d.render(drawing)
    canvas.flood_fill(20, 20, (9, 8, 7, 200), 8, 30)
    region = d.seed_fill(drawing, 20, 20, (9, 8, 7, 200), 8, 30)
    assert (d.render(drawing.added(region)).pixels == canvas.pixels).all()
    assert (
        pixels_of(region.transformed(Transform.translate(3, 0)))[:, 3:] == pixels_of(region)[:, :-3]
    ).all()


def test_a_turned_region_has_no_cracks():
    region = d.seed_fill(d.Drawing(40, 40, shapes=[d.Circle((20, 20), 15)]), 20, 20, "black")
    rng = np.random.default_rng(3)
    for degrees in (45, *rng.uniform(0, 360, 10)):
        assert (
            pixels_of(region.transformed(Transform.rotate(degrees, (20, 20))))[11:30, 11:30, 0] == 0
        ).all()


@pytest.mark.parametrize("seed", range(8))
def test_redrawing_only_what_changed_equals_a_full_render(seed):
    rng, drawing = np.random.default_rng(seed), random_drawing(seed, count=8)
    picture = LivePicture(drawing)
    for _ in range(25):
        before, drawing = picture.pixels.copy(), random_edit(rng, drawing)
        dirty = picture.update(drawing)
        assert (picture.pixels == d.render(drawing).pixels).all()
        if before.shape == picture.pixels.shape:
            if dirty:
                part = np.s_[dirty.top : dirty.bottom, dirty.left : dirty.right]
                before[part] = picture.pixels[part]
            assert (before == picture.pixels).all()


@pytest.mark.parametrize("seed", range(10))
def test_dragging_through_a_crowd_equals_a_full_render(seed, monkeypatch):
    monkeypatch.setattr(live, "_FRAME_SECONDS", -1)
    monkeypatch.setattr(live, "_ROOM", 2)
    rng, drawing = np.random.default_rng(seed), random_drawing(seed, count=14)
    picture, backdrops = LivePicture(drawing), 0
    for index in (int(rng.integers(12)), 13):
        shape = random_shape(rng, 20)
        for step in range(8):
            drawing = drawing.updated({index: shape.transformed(Transform.translate(4.5 * step, 3 * step))})
            picture.update(drawing)
            backdrops += picture._backdrop is not None
            assert (picture.pixels == d.render(drawing).pixels).all()
    assert backdrops


def test_undo_and_redo_restore_every_drawing_and_its_state():
    rng = np.random.default_rng(4)
    history, seen = History(random_drawing(4), 0), {}
    for step in range(1, 80):
        seen[history.version] = history.drawing, history.state
        if (edited := random_edit(rng, history.drawing)) != history.drawing:
            history.commit("Edit", edited, step)
    seen[history.version] = history.drawing, history.state
    for travel, label in ((history.undo, "undo_label"), (history.redo, "redo_label")):
        visited = {history.version}
        while getattr(history, label):
            travel()
            visited.add(history.version)
            assert (history.drawing, history.state) == seen[history.version]
        assert visited == set(seen)


def test_an_edit_after_undo_drops_the_redo_and_no_change_makes_no_step():
    history = History(d.Drawing(9, 9), None)
    history.commit("Nothing", d.Drawing(9, 9), None)
    assert history.undo_label is None
    history.commit("Line", history.drawing.added(d.Line(TWO)), None)
    undone = history.version
    history.undo()
    history.commit("Point", history.drawing.added(d.Point((1, 1))), None)
    assert (history.undo_label, history.redo_label) == ("Point", None)
    assert history.version != undone


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [(5, 12, 0), (5, 19, None), (25, 10, 1), (25, 33, 2), (25, 25, 1), (9, 31, 2), (50, 52, 3), (58, 8, 0)],
)
def test_a_click_finds_the_nearest_outline_or_the_fill_under_it(x, y, expected):
    shapes = [
        d.Line([(0, 10), (60, 10)], style=Style(dash=(2, 9))),
        d.Rectangle([(20, 0), (40, 40)], style=Style(None, "red")),
        d.Group([d.Line([(0, 30), (60, 30)])]),
        d.Text((45, 45), "a  b"),
        d.Rectangle([(0, 0), (60, 60)], style=Style(None, "red"), hidden=True),
    ]
    drawing = d.Drawing(64, 64, shapes=shapes)
    assert shape_at(drawing, LivePicture(drawing).bounds, x, y, 3) == expected


def test_a_click_right_on_a_line_beats_a_higher_line_nearby():
    drawing = d.Drawing(40, 40, shapes=[d.Line([(0, y), (39, y)]) for y in (10, 13)])
    assert [shape_at(drawing, LivePicture(drawing).bounds, 9, y, 7) for y in (10, 11, 12, 13)] == [0, 0, 1, 1]


def test_outlines_and_text_stay_within_reach_under_a_seed_fill():
    drawing = d.Drawing(80, 60, shapes=[d.Circle((20, 20), 10), d.Text((40, 30), "a   b")])
    drawing = drawing.added(d.seed_fill(drawing, 0, 0, "red"))
    bounds = LivePicture(drawing).bounds
    assert [shape_at(drawing, bounds, x, y, 5) for x, y in ((33, 20), (54, 40), (70, 5))] == [0, 1, 2]
