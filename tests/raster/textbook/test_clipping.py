from itertools import product

import numpy as np
import pytest

from raster import clip_lines, clip_polygon
from raster.textbook.clipping import cohen_sutherland, liang_barsky, sutherland_hodgman
from tests.raster.textbook.oracle import random_batches


def remainder(algorithm, segment, box):
    if algorithm == "liang-barsky":
        return list(liang_barsky(segment[:2], segment[2:], box))[-1].ends
    last = list(cohen_sutherland(segment[:2], segment[2:], box))[-1]
    return last.ends if last.verdict == "accept" else None


def assert_clips(algorithm, segments, box):
    kept = {row: ends for row, each in enumerate(segments) if (ends := remainder(algorithm, each, box))}
    pieces, rows = clip_lines(segments, box, algorithm)
    assert [segments[row] for row in set(kept) ^ set(rows.tolist())] == []
    np.testing.assert_allclose(pieces, np.array(list(kept.values()), float).reshape(-1, 4), rtol=0, atol=1e-7)


def test_outcodes_name_the_sides_that_a_point_is_beyond():
    steps = list(cohen_sutherland((-2, -1), (6, 3), (0, 0, 4, 4)))
    assert [(step.codes, step.verdict) for step in steps] == [
        ((0b0101, 0b0010), "left"),
        ((0, 0b0010), "right"),
        ((0, 0), "accept"),
    ]
    assert steps[-1].ends == ((0, 0), (4, 2))


@pytest.mark.parametrize("algorithm", ["cohen-sutherland", "liang-barsky"])
class TestLines:
    def test_every_segment_on_a_small_grid_matches(self, algorithm):
        assert_clips(algorithm, list(product(range(-2, 6), repeat=4)), (0, 0, 3, 2))

    def test_random_segments_match(self, algorithm):
        for segments in random_batches(9, 4):
            assert_clips(algorithm, segments, (3, 4.5, 37.25, 28))

    def test_segments_in_tenths_that_graze_a_corner_match(self, algorithm):
        reaches = list(product(range(1, 8), repeat=2))
        segments = [((3 - a) / 10, (7 + b) / 10, (3 + 2 * a) / 10, (7 - 2 * b) / 10) for a, b in reaches]
        assert_clips(algorithm, segments, (0.3, 0.7, 5, 5))


@pytest.mark.parametrize(("low", "high", "box"), [(-25, 65, (3, 4.5, 37.25, 28)), (-2, 5, (0, 0, 3, 2))])
def test_clipped_polygons_match_vertex_by_vertex(low, high, box):
    for rows in random_batches(10, 12, low, high):
        points = np.reshape(rows[0], (-1, 2)).tolist()
        steps = sutherland_hodgman(points, box)
        expected = [point for step in steps if step.side == "bottom" for point in step.emitted]
        np.testing.assert_allclose(
            clip_polygon(points, box), np.array(expected, float).reshape(-1, 2), rtol=0, atol=1e-7
        )
