import numpy as np
import pytest

from raster import Canvas
from raster.drawing import Bezier, BSpline
from raster.textbook.curves import cubic_bspline, de_casteljau

CURVES = [(Canvas.beziers, de_casteljau, count) for count in (2, 3, 4, 7)] + [
    (Canvas.bsplines, cubic_bspline, count) for count in (4, 7)
]


def distances(points, others):
    """From each of the points to the nearest of the others, by the larger of the two coordinates."""
    return np.abs(points[:, None] - others).max(axis=2).min(axis=1, initial=np.inf)


def test_de_casteljau_halves_each_leg_at_the_middle():
    middle = list(de_casteljau([(0, 0), (0, 8), (8, 8), (8, 0)], 2))[1]
    assert middle.levels[1:] == (((0, 4), (4, 8), (8, 4)), ((2, 6), (6, 6)), ((4, 6),))


@pytest.mark.parametrize("count", [2, 3, 4, 6, 12])
def test_a_flattened_bezier_has_de_casteljaus_points(count):
    for points in np.random.default_rng(count).uniform(-50, 150, (10, count, 2)).tolist():
        (outline,) = Bezier(points).outline()
        expected = [step.point for step in de_casteljau(points, len(outline) - 1)]
        np.testing.assert_allclose(outline, expected, rtol=0, atol=1e-7)


def test_a_flattened_span_of_a_bspline_has_the_points_of_its_basis():
    for points in np.random.default_rng(11).uniform(-50, 150, (30, 4, 2)).tolist():
        (outline,) = BSpline(points).outline()
        expected = [step.point for step in cubic_bspline(points, len(outline) - 1)]
        np.testing.assert_allclose(outline, expected, rtol=0, atol=1e-7)


@pytest.mark.parametrize(("draw", "loop", "count"), CURVES)
def test_a_batch_of_thin_curves_keeps_to_the_pixels_that_the_curves_pass_through(draw, loop, count):
    for curves in np.random.default_rng(12).uniform(-8, 40, (6, 3, count, 2)):
        canvas = Canvas(32, 32)
        draw(canvas, curves, "black")
        drawn = np.argwhere(canvas.pixels[..., 0] == 0)[:, ::-1]
        ideal = np.array([step.point for curve in curves.tolist() for step in loop(curve, 600)])
        gap = np.abs(np.diff(ideal.reshape(3, -1, 2), axis=1)).max()
        assert distances(drawn, ideal).max() <= 0.5 + 1 / 32 + gap / 2
        # Doubled corners are dropped, so a point may be left with only a neighbour of its own pixel.
        assert distances(ideal[((ideal > 1) & (ideal < 30)).all(axis=1)], drawn).max() <= 1.5
