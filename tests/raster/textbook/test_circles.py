from itertools import product

import numpy as np
import pytest

from raster import Canvas
from raster.textbook.circles import CIRCLES, midpoint_circle, midpoint_ellipse
from raster.textbook.points import nearest
from tests.raster.textbook.oracle import assert_draws, random_batches


def assert_circles(algorithm, circles, size=(40, 30)):
    assert_draws(
        lambda canvas, rows, colors: canvas.circles(rows, colors, algorithm=algorithm),
        circles,
        lambda circle: [pixel for step in CIRCLES[algorithm](*map(nearest, circle)) for pixel in step.pixels],
        size,
    )


def ellipse_pixels(box):
    (left, right), (top, bottom) = sorted(map(nearest, box[0::2])), sorted(map(nearest, box[1::2]))
    return [pixel for step in midpoint_ellipse(left, top, right, bottom) for pixel in step.pixels]


def test_the_midpoint_circle_gives_the_classic_table():
    steps = list(midpoint_circle(0, 0, 10))[1:]
    assert [step.decision for step in steps] == [-9, -6, -1, 6, -3, 8, 5]
    assert [step.offset[1] for step in steps] == [10, 10, 10, 9, 9, 8, 7]


@pytest.mark.parametrize("algorithm", CIRCLES)
def test_every_small_circle_matches(algorithm):
    for radius in range(130):
        assert_circles(algorithm, [(radius + 1, radius + 1, radius)], (2 * radius + 3,) * 2)


@pytest.mark.parametrize("algorithm", CIRCLES)
def test_batches_of_circles_match_partly_off_the_canvas(algorithm):
    for circles in random_batches(4, 3):
        assert_circles(algorithm, [(x, y, abs(radius)) for x, y, radius in circles])


def test_the_ellipses_running_decision_is_its_equation_at_the_midpoint():
    for a, b in product(range(20), repeat=2):
        for step in midpoint_ellipse(0, 0, a, b):
            if step.candidates:
                x, y = np.mean(step.candidates, axis=0)
                assert step.decision == b * b * x * x + a * a * y * y - a * a * b * b


def test_every_small_ellipse_matches():
    for height in range(64):
        boxes = [(66 * width + 1, 1, 67 * width + 1, height + 1) for width in range(64)]
        assert_draws(Canvas.ellipses, boxes, ellipse_pixels, (66 * 64, height + 3))


def test_large_and_very_flat_ellipses_match():
    random = np.random.default_rng(5)
    for long, short in zip(random.integers(64, 900, 60), random.geometric(0.02, 60), strict=True):
        for a, b in ((int(long), int(short)), (int(short), int(long))):
            assert_draws(Canvas.ellipses, [(1, 1, a + 1, b + 1)], ellipse_pixels, (a + 3, b + 3))


def test_batches_of_ellipses_match_partly_off_the_canvas():
    for boxes in random_batches(6, 4, count=300):
        assert_draws(Canvas.ellipses, boxes, ellipse_pixels)
