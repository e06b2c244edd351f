import json
import shlex

import numpy as np
import pytest

from raster import Canvas
from tests.support import rasterlab
from viewer.cli.main import main
from viewer.steps.algorithms import ALGORITHMS


@pytest.fixture
def trace(capsys):
    def run(words, status=0):
        assert main(["trace", *shlex.split(words)]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def traced(trace):
    return lambda words: json.loads(trace(f"{words} --json").out)


def test_it_prints_the_classic_bresenham_table(trace):
    assert trace("bresenham 20 10 30 18").out.splitlines()[:5] == [
        "step   p   x   y  next p",
        "   0      20  10       6",
        "   1   6  21  11       2",
        "   2   2  22  12      -2",
        "   3  -2  23  12      14",
    ]


def test_json_holds_each_steps_values_and_the_result(traced):
    found = traced("bresenham 20 10 30 18")
    step = found["steps"][3]
    assert (step["decision"], step["candidates"], step["x"], step["y"]) == (-2, [[23, 12], [23, 13]], 23, 12)
    assert "nearer to (23, 12) than to (23, 13)" in step["why"]
    assert found["complete"]
    assert found["pixels"] == [[step["x"], step["y"]] for step in found["steps"]]


def test_the_ellipses_decisions_are_in_the_units_of_a_book(traced):
    steps = traced("ellipse -8 -6 8 6")["steps"][1:]
    assert [step["decision"] for step in steps] == [-332, -224, -44, 208, -108, 288, 244, -23, 361, 297]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_traces_its_example_both_ways(trace, traced, name):
    words = f"{name} {ALGORITHMS[name].family.example}"
    steps, rows = traced(words)["steps"], trace(f"{words} --explain").out.split("\n\n")[0].splitlines()[1:]
    assert len(steps) == len(rows) > 2
    assert all(row.endswith(step["why"]) for row, step in zip(rows, steps, strict=True))


def test_help_names_every_algorithm_and_its_examples_run(trace, capsys):
    with pytest.raises(SystemExit):
        main(["trace", "--help"])
    text = capsys.readouterr().out
    assert all(name in text and algorithm.family.usage in text for name, algorithm in ALGORITHMS.items())
    examples = [line.split("trace", 1)[1] for line in text.splitlines() if line.startswith("      rasterlab")]
    assert len(examples) == len({algorithm.family for algorithm in ALGORITHMS.values()})
    assert all(trace(example).out.startswith("step") for example in examples)


@pytest.mark.parametrize("numbers", ["-1/2 -1e1 3 -4.", "'(-.5, -10)' '(3, -4)'", "-0.5,-10 ３，−4"])
def test_numbers_may_be_negative_fractional_or_written_as_points(traced, numbers):
    assert traced(f"dda {numbers}")["numbers"] == [-0.5, -10, 3, -4]


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("DDA", "dda"),
        ("Liang_Barsky", "liang-barsky"),
        ("Bézier", "de-casteljau"),
        ("midpoint-circle", "circle"),
    ],
)
def test_names_are_read_in_any_case_and_spelling(traced, given, name):
    assert traced(f"{given} {ALGORITHMS[name].family.example}")["algorithm"] == name


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("bresenhan 0 0 1 1", "did you mean 'bresenham'?"),
        ("cohen 0 0 1 1", "did you mean 'cohen-sutherland'?"),
        ("wu 0 0 1 1", "choose from naive, dda,"),
        ("dda 1 2 3", "dda takes 4 numbers, X0 Y0 X1 Y1, but got 3"),
        ("scanline 0 0 4 0 4 4 1", "an even count of 6 or more"),
        ("dda 1 2 3 four", "'four' is not a number"),
        ("dda 1 2 3 nan", "'nan' is not a number"),
        ("dda 1 2 3 1/0", "'1/0' is not a number"),
        ("dda 1 2 3 1e12", "past the limit"),
        ("circle 0 0 -3", "must not be negative"),
        ("dda 0 0 1 1 --rule nonzero", "--rule does not apply to dda"),
        ("dda 0 0 1 1 --limit 0", "limit"),
        ("square-brush 0 0 9 9 5000", "width"),
        ("edge 0 0 1e9 0 0 9", "up to 4,096 pixels wide"),
        ("flood 0 0 0 0 1e9 0 0 9", "within 2,048 pixels"),
        ("flood 0 0 --image missing.png", "missing.png"),
    ],
)
def test_bad_input_is_named(trace, words, message):
    printed = trace(words, status=2)
    assert message in printed.err
    assert printed.out == ""


@pytest.mark.parametrize("words", ["bresenham 0 0 1e9 7", "ellipse 0 0 1e9 1e9", "scanline 0 0 1e9 0 0 1e9"])
def test_a_huge_shape_stops_at_the_limit_and_says_so(trace, words):
    printed = trace(f"{words} --limit 50 --json")
    found = json.loads(printed.out)
    assert (len(found["steps"]), found["complete"]) == (50, False)
    assert "stopped after 50 steps" in printed.err


def test_a_wide_brush_that_stops_early_does_not_blame_the_limit(trace):
    assert trace("square-brush 0 0 500 1 100").err.endswith(
        "200 steps; a brush this wide is traced no further\n"
    )
    assert trace("square-brush 0 0 500 1 100 --limit 1").err.endswith("after 1 step; see --limit\n")


def test_clippers_say_what_is_kept(trace):
    assert trace("liang-barsky -2 -1 6 3 4 4 0 0").out.endswith("Kept: (0, 0) (4, 2)\n")
    assert trace("cohen-sutherland -2 -1 -6 3 0 0 4 4").out.endswith("Nothing is inside the box.\n")


def test_the_rule_decides_the_middle_of_a_star(traced):
    def covers_middle(rule):
        spans = traced(f"scanline 10 0 16 19 0 7 20 7 4 19 --rule {rule}")["spans"]
        return any(y == 10 and first <= 10 <= last for y, first, last in spans)

    assert (covers_middle("evenodd"), covers_middle("nonzero")) == (False, True)


def test_the_seed_example_tells_the_fills_and_connectivities_apart(traced):
    numbers = ALGORITHMS["flood"].family.example
    flood, boundary, leaking = (
        {tuple(pixel) for pixel in traced(f"{words} {numbers}")["pixels"]}
        for words in ("flood", "boundary", "boundary --connectivity 8")
    )
    assert flood < boundary < leaking


def test_a_seed_fill_on_a_picture_gives_the_canvass_pixels(traced, tmp_path):
    canvas = Canvas(20, 20)
    canvas.circles([(9, 9, 6)], "red")
    canvas.save(tmp_path / "ring.png")
    found = traced(f"boundary 9 9 --boundary red --image '{tmp_path / 'ring.png'}'")
    canvas.boundary_fill(9, 9, "blue", "red")
    assert sorted(found["pixels"]) == np.argwhere(canvas.pixels[..., 0].T == 0).tolist()


def test_it_runs_with_no_display_on_a_terminal_that_has_only_ascii():
    done = rasterlab("trace", "bresenham", 0, 0, 4, 2, "--explain", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr, len(done.stdout.splitlines())) == (0, "", 6)
