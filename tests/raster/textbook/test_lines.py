from itertools import product

import numpy as np
import pytest

from raster.textbook.brushes import line_brush, square_brush
from raster.textbook.lines import LINES, bresenham, dda, is_steep, midpoint, naive
from raster.textbook.points import nearest
from tests.raster.textbook.oracle import assert_draws, random_batches

each_algorithm = pytest.mark.parametrize("algorithm", LINES)


def pixels(algorithm, segment):
    return [step.pixel for step in LINES[algorithm](*map(nearest, segment))]


def assert_lines(algorithm, segments, size=(40, 30)):
    assert_draws(
        lambda canvas, rows, colors: canvas.lines(rows, colors, algorithm),
        segments,
        lambda segment: pixels(algorithm, segment),
        size,
    )


def test_bresenham_gives_the_classic_table():
    steps = list(bresenham(20, 10, 30, 18))[1:]
    assert [step.decision for step in steps] == [6, 2, -2, 14, 10, 6, 2, -2, 14, 10]
    assert [step.pixel[1] for step in steps] == [11, 12, 12, 13, 14, 15, 16, 16, 17, 18]


@pytest.mark.parametrize(("loop", "falling", "rising"), [(bresenham, 1, -1), (midpoint, 0, 0), (dda, 1, 0)])
def test_on_a_tie_bresenham_steps_midpoint_stays_and_dda_rounds_up(loop, falling, rising):
    assert list(loop(0, 0, 2, 1))[1].pixel == (1, falling)
    assert list(loop(0, 0, 2, -1))[1].pixel == (1, rising)


def test_the_naive_line_has_gaps_when_steep_but_none_when_vertical():
    assert [step.pixel for step in naive(0, 0, 2, 6)] == [(0, 0), (1, 3), (2, 6)]
    assert [step.pixel for step in naive(1, 2, 1, 0)] == [(1, 0), (1, 1), (1, 2)]


@each_algorithm
def test_every_small_line_matches_alone_and_in_a_batch(algorithm):
    reaches = list(product(range(-12, 13), repeat=2))
    for dx, dy in reaches:
        assert_lines(algorithm, [(12, 12, 12 + dx, 12 + dy)], (25, 25))
    apart = [(25 * n + 12, 12, 25 * n + 12 + dx, 12 + dy) for n, (dx, dy) in enumerate(reaches)]
    assert_lines(algorithm, apart, (25 * len(apart), 25))


@each_algorithm
def test_batches_of_lines_match_partly_off_the_canvas(algorithm):
    for segments in random_batches(1, 4):
        assert_lines(algorithm, segments)


@each_algorithm
def test_long_lines_match_where_they_cross_the_canvas(algorithm):
    for dx, dy in np.random.default_rng(2).integers(-1500, 1500, (8, 2)).tolist():
        assert_lines(algorithm, [(20 - dx, 15 - dy, 21 + dx, 13 + dy)])


@each_algorithm
@pytest.mark.parametrize("brush", ["line", "square"])
def test_brushes_stamp_the_thin_lines_pixels(algorithm, brush):
    for turn, segments in enumerate(random_batches(3, 4, count=42)):
        width = 2 + turn % 7

        def stamped(segment, width=width):
            ends, path = list(map(nearest, segment)), pixels(algorithm, segment)
            steep = ends[0] == ends[2] if algorithm == "naive" else is_steep(*ends)
            steps = line_brush(path, width, steep) if brush == "line" else square_brush(path, width)
            return [pixel for step in steps for pixel in step.pixels]

        def draw(canvas, rows, colors, width=width):
            canvas.lines(rows, colors, algorithm, width, brush=brush)

        assert_draws(draw, segments, stamped)
