"""Scripts as people write and save them, and what a bad line is told."""

import pytest

from meshes import FileFormatError
from raster import Style
from raster.drawing import Bezier, BSpline, Ellipse, Line, Polygon

LINE = Line([(1, -2.5), (30, 4)], style=Style(algorithm="dda"), name="a")
TWO_LINES = (
    "drawEllipse e 30 40 8 18\ndrawPolygon p 3 DDA\n\n# corners\n1 2 3 4\n5 6\ndrawCurve c 2\n1 2 3 4 % ends"
)


@pytest.mark.parametrize(
    "script",
    [
        "DRAWLINE a 1 -2.5 30 4 dda",
        "  draw_line\ta  1 -2.5 +30 4. DDA  \n\n",
        "drawLine\xa0a\u30001 −2.5 ３０ 4 ＤＤＡ\u200b",
        "drawLine a 1 -2,5 3e1 4,0 DD",
        "drawLine a 1, -2.5, 30, 4, DDA",
        "# it's \"one\n%two%\n// three\n% 50% of four\ndrawLine a 1 -2.5 30 4 DDA# five",
        "%first% drawLine a 1 -2.5 30 4 DDA %second%",
        'drawLine "a" 1 -2.5 30 4 DDA',
    ],
)
def test_spellings_of_a_line_mean_the_same(shapes, script):
    assert shapes(script) == [LINE]


@pytest.mark.parametrize("word", ["B-spline", "bspline", "B–Spline", "B_SPLINE", "B spline", "Bs"])
def test_spellings_of_an_algorithm_mean_the_same(shapes, word):
    assert type(shapes(f"drawCurve a 0 0 1 1 2 2 3 3 {word}")[0]) is BSpline


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [("utf-8-sig", "直线"), ("utf-16", "直线"), ("utf-16-be", "直线"), ("gbk", "直线"), ("cp1252", "Größe")],
)
def test_encodings_and_line_ends_mean_the_same(run, encoding, name, end):
    script = f"drawLine {name} 1 -2.5 30 4 DDA{end}clip {name} -9 -9 99 99 Cohen–Sutherland{end}oops"
    result = run(script.encode(encoding))
    assert result.drawing.shapes == (LINE.replace(name=name),)
    assert [error.line for error in result.errors] == [3]


def test_an_en_dash_in_gbk_is_read_even_with_no_chinese_beside_it(run):
    assert run("drawLine a 0 0 9 9\nclip a 0 0 5 5 Cohen–Sutherland".encode("gbk")).errors == ()


def test_an_id_is_any_string_and_keeps_its_case(shapes):
    found = shapes("drawPoint a#1 0 0\ndrawPoint A#1 0 0\ndrawPoint 5 0 0\ndrawPoint “my dot” 0 0")
    assert [shape.name for shape in found] == ["a#1", "A#1", "5", "my dot"]


def test_a_two_line_command_further_down_makes_ellipses_take_centre_and_radii(shapes):
    assert shapes(TWO_LINES) == [
        Ellipse([(22, 22), (38, 58)], name="e"),
        Polygon([(1, 2), (3, 4), (5, 6)], style=Style(algorithm="dda"), name="p"),
        Bezier([(1, 2), (3, 4)], name="c"),
    ]


def test_the_dialect_can_be_stated(shapes):
    assert shapes(TWO_LINES, dialect=2020)[0].points == ((30, 40), (8, 18))
    assert shapes("drawEllipse e 30 40 8 18", dialect=2019)[0].points == ((22, 22), (38, 58))


def test_a_misspelt_two_line_command_is_one_bad_line_and_still_tells_the_dialect(run):
    result = run("drawPolygn p 3 DDA\n1 2 3 4 5 6\ndrawEllipse e 30 40 8 18")
    assert (len(result.errors), result.drawing.shapes[0].points) == (1, ((22, 22), (38, 58)))


def test_a_polygon_that_is_merely_short_does_not_change_the_dialect(run):
    result = run("drawPolygon p 3 DDA\ndrawEllipse e 30 40 8 18")
    assert (len(result.errors), result.drawing.shapes[0].points) == (1, ((30, 40), (8, 18)))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("drawLien b 0 0 1 1", "unknown command 'drawLien'; did you mean 'drawLine'?"),
        ("translate lien1 1 1", "unknown id 'lien1'; did you mean 'line1'?"),
        ("drawLine b 0 0 1 1 Bresenhem", "did you mean 'Bresenham'?"),
        ("setCap rund", "did you mean 'round'?"),
        ("setColor gren", "unknown colour 'gren'; did you mean 'green'?"),
        ("drawLine b 0 0 1", "y1 is missing (usage: drawLine id x0 y0 x1 y1 ["),
        ("drawLine b 0 0 1 1 2", "too many arguments, from '2' on"),
        ("drawLine b 0 0 1 1x", "'1x' is not a number"),
        ("drawLine b 0 0 1 nan", "'nan' is not a number"),
        ("drawLine b 0 0 1 1e999", "finite"),
        ("drawLine b 0 0 1 1,250", "could mean 1.250 or 1250"),
        ("drawPolygon b 10,20 30,40 50,60 70,80", "could be one number or two"),
        ("drawPolygon b 0 0 1 1 2", "there are 5 numbers"),
        ("drawCurve b 0 0 1 1 2 2 B-spline", "at least 4"),
        ("drawCurve b 0 0 1 1 2 2 3 3 B", "unknown word 'B'"),
        ("setColor 0 256 0", "0..255"),
        ("setColor 0 0 0 0.5", "alpha is from 0 to 255"),
        ("setColor 0 0", "B is missing"),
        ("setColor 255,0,0", "put spaces between numbers"),
        ('drawText b 0 0 "open', "never closed"),
        ("drawText é 0 0 " + '"\\' * 200_000, "never closed"),
        ("drawImage b 0 0 nowhere.png", "no picture 'nowhere.png'"),
        ("mirror line1 x 5", "both x and y"),
        ("group g line1 other", "unknown id 'other'"),
        ("transform line1 1 0 0 0 1 0 -0.5 0 1", "infinity"),
        ("floodFill b 1 1 5", "connectivity"),
        ("1 2 3 4", "a line of numbers"),
        ("resetCanvas 99999 99999", "32768"),
        ("resetCanvas 9.5 9", "whole number"),
        ("setWidth 1e6", "4096"),
        ("scale line1 0 0 1e12", "limit"),
        ("drawCurve b " + "1 2 " * 501, "at most 500"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_line_is_explained_and_changes_nothing(run, line, cause):
    script = "resetCanvas 20 10\ndrawLine line1 0 0 5 5\n{}\ndrawPoint last 1 1\nsaveCanvas 1"
    result = run(script.format(line))
    (error,) = result.errors
    assert "script.txt, line 3: " in str(error)
    assert cause in error.cause
    assert (result.drawing, len(result.saved)) == (run(script.format("")).drawing, 1)


def test_a_wrong_count_of_points_is_blamed_on_their_line(run):
    (error,) = run("resetCanvas 9 9\ndrawPolygon p 4 DDA\n1 2 3 4 5 6").errors
    assert (error.line, error.cause) == (3, "the command above promises 4 points, but 3 follow")


@pytest.mark.parametrize(
    ("text", "cause"), [("# only this", "no commands"), ("Dear\nreader", "no other line")]
)
def test_a_file_with_no_good_line_is_refused(run, text, cause):
    with pytest.raises(FileFormatError, match=cause):
        run(text)


@pytest.mark.parametrize("option", [{"dialect": 2021}, {"format": "jpg"}, {"y_up": "yes"}])
def test_a_bad_option_is_named(run, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        run("resetCanvas 1 1", **option)
