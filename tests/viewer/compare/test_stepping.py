import numpy as np

from viewer.compare.stepping import are_few, clusters, nearest, next_difference
from viewer.compare.verdict import COLOR_ROUNDING, SUBPIXEL_EDGE, WRONG_COLOR, Verdict


def verdict_of(*rows):
    codes = np.array([[".rew".index(mark) for mark in row] for row in rows], np.uint8)
    blank = np.zeros((*codes.shape, 4), np.uint8)
    return Verdict(blank, blank, codes > 0, (COLOR_ROUNDING, SUBPIXEL_EDGE, WRONG_COLOR), codes)


def test_stepping_goes_in_reading_order_and_wraps_both_ways():
    verdict = verdict_of("e.e", "re.")
    assert next_difference(verdict, None) == ((0, 0), 1, 3)
    assert next_difference(verdict, (2, 0)) == ((1, 1), 3, 3)
    assert next_difference(verdict, (1, 1)) == ((0, 0), 1, 3)
    assert next_difference(verdict, (0, 0), -1) == next_difference(verdict, None, -1) == ((1, 1), 3, 3)


def test_wrong_pixels_come_before_permitted_ones_unless_a_reason_is_chosen():
    verdict = verdict_of("rew")
    assert next_difference(verdict, None) == ((2, 0), 1, 1)
    assert next_difference(verdict, None, only=COLOR_ROUNDING) == ((0, 0), 1, 1)


def test_rounding_is_visited_when_there_is_nothing_else():
    assert next_difference(verdict_of(".r"), None) == ((1, 0), 1, 1)
    assert next_difference(verdict_of(".."), None) is None


def test_the_nearest_pixel_within_reach_is_found():
    numbers = np.array([5, 32, 37])
    assert [nearest(numbers, 10, (3, 2), reach) for reach in (1, 3)] == [None, (2, 3)]


def test_scattered_pixels_are_few_and_a_misplaced_shape_is_not():
    scattered = np.arange(30) * 10_007
    diagonal = np.arange(500) * 601
    assert are_few(clusters(scattered, 600, 8), zoom=8)
    assert are_few(clusters(diagonal[:20], 600, 64), zoom=1)
    assert not are_few(clusters(diagonal, 600, 64), zoom=1)
