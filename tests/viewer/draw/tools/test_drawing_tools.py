import pytest

from raster.drawing import (
    Arc,
    Bezier,
    BSpline,
    Circle,
    Elbow,
    Ellipse,
    Freehand,
    Line,
    Point,
    Polygon,
    Polyline,
    Rectangle,
    Text,
)
from raster.style.pens import Style
from tests.viewer.draw.user import ALT, BLACK, RED, SHIFT, WHITE, User
from viewer.base.events import KeyDown

BOX = [(20, 30), (80, 70)]
POINTS = [(20, 20), (90, 30), (100, 90), (30, 100)]
DRAGGED = {
    "L": Line(BOX),
    "Shift+L": Elbow(BOX),
    "R": Rectangle(BOX),
    "Shift+R": Rectangle(BOX, 12),
    "O": Ellipse(BOX),
    "C": Circle((20, 30), 72),
    "P": Freehand(BOX),
    "D": Point((80, 70)),
}
CLICKED = {"W": Polyline, "G": Polygon, "B": Bezier, "Shift+B": BSpline}


def using(key, *shapes, **options):
    user = User(*shapes, **options)
    user.press(key)
    return user


@pytest.mark.parametrize(("key", "shape"), DRAGGED.items())
def test_a_drag_previews_its_shape_and_makes_it_in_one_step(key, shape):
    user = using(key)
    user.drag(*BOX, release=False)
    preview = user.screen.copy()
    assert (user.shapes, user.editor.shown.drawing.shapes) == ((), (shape,))
    user.release(BOX[1])
    assert user.shapes == (shape,)
    assert (user.screen == preview).all()
    assert user.shows_the_drawing()
    user.press("Ctrl+Z")
    assert user.shapes == ()


@pytest.mark.parametrize("key", [*DRAGGED, *CLICKED, "A", "Shift+A", "E", "F", "X", "Shift+G"])
def test_escape_leaves_nothing_even_when_the_drag_goes_on(key):
    start = Polygon([(5, 5), (190, 5), (100, 140)], style=Style("red", "blue"))
    user = using(key, start)
    user.drag((60, 30), (90, 70), release=False)
    assert user.editor.busy
    user.press("Escape")
    user.move((120, 50))
    user.release((120, 50))
    assert (user.shapes, user.editor.history.undo_label, user.editor.busy) == ((start,), None, False)
    assert user.shows_the_drawing()


@pytest.mark.parametrize("key", ["L", "R", "O", "C", "A", "X"])
def test_a_shaky_click_makes_no_speck(key):
    user = using(key, zoom=0.5)
    user.drag((50, 50), (52, 52))
    assert (user.shapes, user.editor.busy) == ((), False)


@pytest.mark.parametrize(
    ("key", "end", "holding", "points"),
    [
        ("L", (110, 53), SHIFT, [(50, 50), (110, 50)]),
        ("L", (92, 88), SHIFT, [(50, 50), (90, 90)]),
        ("R", (20, 60), SHIFT, [(50, 50), (20, 80)]),
        ("O", (70, 90), SHIFT, [(50, 50), (90, 90)]),
        ("O", (70, 60), ALT, [(30, 40), (70, 60)]),
        ("P", (110, 55), SHIFT, [(50, 50), (110, 50)]),
    ],
)
def test_modifiers_constrain(key, end, holding, points):
    user = using(key)
    user.drag((50, 50), (60, 41), end, holding=holding)
    assert user.points() == points


def test_shift_constrains_at_once_with_the_mouse_at_rest():
    user = using("L")
    user.drag((50, 50), (110, 53), release=False)
    user.send(KeyDown("Shift", SHIFT))
    assert user.editor.shown.drawing.shapes[0].points[1] == (110, 50)


def test_a_line_lands_on_the_very_pixels_at_64_times():
    user = using("L", zoom=64)
    user.drag((98.6, 74.4), (100.4, 73.6))
    assert [user.pixel(x, 74) for x in range(98, 102)] == [WHITE, BLACK, BLACK, WHITE]


def test_snapping_puts_points_on_the_grid_and_shows_the_grid():
    user = using("L")
    user.press("S")
    user.drag((23, 36), (84, 71))
    assert user.points() == [(20, 40), (80, 70)]
    assert user.editor.settings.grid


def test_zooming_in_the_middle_of_a_drag_keeps_its_start():
    user = using("L")
    user.drag((20, 30), (60, 60), release=False)
    user.wheel((60, 60), 3)
    user.release((62, 61))
    assert user.points() == [(20, 30), (62, 61)]


def test_tab_moves_the_corner_of_a_right_angle_line():
    user = using("Shift+L")
    user.drag(*BOX, release=False)
    user.press("Tab")
    user.release(BOX[1])
    assert (user.pixel(20, 70), user.pixel(80, 30)) == (BLACK, WHITE)


def test_the_style_is_set_before_drawing_and_leaves_the_last_shape_alone():
    user = using("R")
    user.drag(*BOX)
    user.editor.restyle(stroke="red", fill="blue", width=3, dash="dotted", brush="square", algorithm="dda")
    user.drag(*BOX)
    styles = [Style(), Style("red", "blue", 3, dash="dotted", brush="square", algorithm="dda")]
    assert [shape.style for shape in user.shapes] == styles


def test_a_line_is_drawn_even_while_shapes_have_no_stroke():
    user = using("L")
    user.editor.restyle(stroke="red")
    user.editor.restyle(stroke=None)
    user.drag(*BOX)
    assert user.pixel(*BOX[0]) == RED
    assert user.editor.settings.style.fill is not None


@pytest.mark.parametrize(("key", "kind"), CLICKED.items())
@pytest.mark.parametrize("ending", ["enter", "right click", "double click", "another tool"])
def test_clicked_points_make_one_shape(key, kind, ending):
    user = using(key)
    user.click(*POINTS)
    if ending == "double click":
        user.click(POINTS[-1], clicks=2)
    elif ending == "right click":
        user.right_click((150, 20))
    else:
        user.move((150, 20))
        assert len(user.editor.shown.drawing.shapes[0].points) == 5
        user.press("Enter" if ending == "enter" else "V")
    assert user.shapes == (kind(POINTS),)
    assert user.shows_the_drawing()


def test_a_click_near_the_first_point_closes_a_polygon():
    user = using("G")
    user.click(*POINTS, (22, 22))
    assert user.shapes == (Polygon(POINTS),)


@pytest.mark.parametrize("key", ["Backspace", "Ctrl+Z"])
def test_the_last_point_can_be_taken_back(key):
    user = using("W")
    user.drag(*POINTS[:2])
    user.click(POINTS[2], (150, 5))
    user.press(key, "Enter")
    assert user.shapes == (Polyline(POINTS[:3]),)


def test_too_few_points_get_a_message_and_are_kept():
    user = using("Shift+B")
    user.click(*POINTS[:3])
    user.press("Enter")
    assert "at least 4" in user.messages[0]
    user.click(POINTS[3])
    user.press("Enter")
    assert user.shapes == (BSpline(POINTS),)


@pytest.mark.parametrize(("way", "angles"), [([(100, 120), (50, 70)], (0, 180)), ([(100, 20)], (270, 360))])
def test_a_circular_arc_follows_the_pointer_either_way_round(way, angles):
    user = using("A")
    user.drag((100, 70), (140, 70))
    for place in way:
        user.move(place)
    user.click(way[-1])
    assert user.shapes == (Arc([(60, 30), (140, 110)], *angles),)


def test_an_arc_that_is_aimed_along_a_row_and_a_column_is_a_quarter():
    """At actual size the window reports the pointer at its pixel's top-left corner."""
    user = User(zoom=1)
    user.press("A")
    user.drag((99.5, 69.5), (119.5, 69.5))
    user.click((99.5, 89.5))
    assert user.shapes == (Arc([(80, 50), (120, 90)], 0, 90),)


def test_an_elliptical_pie_slice_takes_a_box_and_two_clicks():
    user = using("Shift+A")
    user.editor.configure(pie=True)
    user.editor.restyle(fill="red")
    user.drag((20, 20), (120, 80))
    user.click((70, 100), (10, 50))
    assert user.shapes == (Arc([(20, 20), (120, 80)], 90, 180, True, style=Style("black", "red")),)
    assert (user.pixel(55, 60), user.pixel(85, 60)) == (RED, WHITE)


@pytest.mark.parametrize("rule", ["evenodd", "nonzero"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_hole_is_one_under_both_rules_however_it_is_clicked(rule, order):
    user = using("Shift+G", Polygon(POINTS, style=Style(None, "red", rule=rule)))
    user.click(*[(40, 40), (80, 45), (60, 80)][::order])
    user.press("Enter")
    assert (len(user.shapes), user.pixel(60, 55), user.pixel(35, 80)) == (1, WHITE, RED)


def test_a_hole_outside_any_polygon_gets_a_message():
    user = using("Shift+G", Polygon(POINTS))
    user.click((150, 20))
    assert "inside a polygon" in user.messages[0]
    assert not user.editor.busy


def test_text_is_previewed_while_typed_and_changed_by_a_double_click():
    user = using("T")
    user.click((20, 30))
    user.editor.tool.type("Hello\nworld")
    user.paint()
    assert not user.shows_the_drawing()
    user.press("Enter", "V")
    assert user.shapes == (Text((20, 30), "Hello\nworld", 24),)
    user.double_click((40, 45))
    user.editor.tool.type("Bye")
    user.press("Enter")
    assert (user.shapes, user.editor.tool.name) == ((Text((20, 30), "Bye", 24),), "select")


def test_text_that_is_cancelled_or_blank_leaves_nothing():
    user = using("T")
    for words, key in (("Hello", "Escape"), ("  ", "Enter")):
        user.click((20, 30))
        user.editor.tool.type(words)
        user.press(key)
    assert user.shapes == ()
    assert user.shows_the_drawing()


def test_too_long_a_paste_keeps_what_was_typed_before():
    user = using("T")
    user.click((20, 30))
    user.editor.tool.type("Hello")
    with pytest.raises(ValueError, match="10,000"):
        user.editor.tool.type("x" * 20_000)
    user.press("Enter")
    assert user.shapes[0].text == "Hello"


def test_a_b_spline_takes_the_panel_s_degree_and_ends():
    user = User()
    user.editor.configure(degree=2, clamped=True, arrows="end")
    user.press("Shift+B")
    user.click((20, 20), (80, 90), (140, 20))
    user.press("Enter")
    assert user.shapes == (BSpline([(20, 20), (80, 90), (140, 20)], 2, True, arrows="end"),)


def test_an_arrow_s_head_follows_its_end_point():
    user = User()
    user.editor.configure(arrows="end")
    user.press("L")
    user.drag((20, 50), (120, 50))
    assert (user.pixel(113, 52), user.pixel(27, 52)) == (BLACK, WHITE)
    user.press("V")
    user.click((60, 50))
    user.drag((120, 50), (20, 120))
    assert (user.pixel(113, 52), user.pixel(22, 113), user.shows_the_drawing()) == (WHITE, BLACK, True)
