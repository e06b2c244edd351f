import numpy as np
import pytest

from raster import Canvas
from viewer.compare.difference_map import difference_map, legend
from viewer.compare.pictures import NEAR_COLOR, NEARBY, compare_pictures
from viewer.compare.verdict import WRONG_COLOR, WRONG_COVERAGE


def line_at(y, color="black", background="white"):
    canvas = Canvas(20, 12, background)
    canvas.lines([(5, y, 14, y)], color)
    return canvas.pixels


def counts(first, second, **limits):
    verdict = compare_pictures(first, second, **limits).verdict
    return {reason: count for reason, count in verdict.counts.items() if count}


def test_equal_pictures_cover_what_is_not_background():
    verdict = compare_pictures(line_at(3, background="navy"), line_at(3, background="navy")).verdict
    assert (verdict.covered, verdict.identical) == (10, 10)


@pytest.mark.parametrize(("tolerance", "reason"), [(0, WRONG_COVERAGE), (1, WRONG_COVERAGE), (2, NEARBY)])
def test_a_line_may_stray_as_far_as_the_tolerance(tolerance, reason):
    assert counts(line_at(3), line_at(5), tolerance=tolerance) == {reason: 20}


def test_a_missing_line_is_wrong_in_either_picture_at_any_tolerance():
    blank = Canvas(20, 12).pixels
    assert (
        counts(line_at(3), blank, tolerance=16)
        == counts(blank, line_at(3), tolerance=16)
        == {WRONG_COVERAGE: 10}
    )


def test_the_tolerance_does_not_wrap_round_the_picture():
    assert counts(line_at(0), line_at(11), tolerance=2) == {WRONG_COVERAGE: 20}


@pytest.mark.parametrize(("levels", "reason"), [(4, WRONG_COLOR), (5, NEAR_COLOR)])
def test_colours_may_differ_by_the_levels(levels, reason):
    assert counts(line_at(3), line_at(3, (0, 5, 0)), tolerance=1, levels=levels) == {reason: 10}


def test_the_colour_of_a_transparent_pixel_does_not_matter():
    assert counts(line_at(3, background=(255, 255, 255, 0)), line_at(3, background=(0, 0, 0, 0))) == {}


def test_pictures_of_different_sizes_are_refused():
    with pytest.raises(ValueError, match="20x12 and 12x20"):
        compare_pictures(line_at(3), Canvas(12, 20).pixels)


def test_the_map_shows_each_difference_in_its_legends_colour_and_the_rest_in_grey():
    other = line_at(4)
    other[10, 2] = (0, 0, 0, 255)
    verdict = compare_pictures(line_at(3), other, tolerance=1).verdict
    pixels, colors = difference_map(verdict), legend(verdict)
    assert tuple(pixels[3, 8]) == colors[NEARBY] != colors[WRONG_COVERAGE] == tuple(pixels[10, 2])
    assert not np.ptp(pixels[verdict.codes == 0][:, :3], axis=1).any()
