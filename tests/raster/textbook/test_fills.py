import numpy as np
import pytest

from raster import Canvas
from raster.textbook.polygons import edge_fill, scanline_fill
from raster.textbook.seeds import boundary_fill, flood_fill
from tests.raster.textbook.oracle import assert_draws, random_batches

POLYGON_FILLS = {"scanline": scanline_fill, "edge": edge_fill}


def filled(algorithm, rings, rule="evenodd"):
    rows = {step.y: step.spans for step in POLYGON_FILLS[algorithm](rings, rule)}
    return {(x, y) for y, spans in rows.items() for span in spans for x in range(*span)}


@pytest.mark.parametrize("algorithm", POLYGON_FILLS)
def test_a_square_takes_its_left_and_top_edges_only(algorithm):
    assert filled(algorithm, [[(0, 0), (3, 0), (3, 3), (0, 3)]]) == set(np.ndindex(3, 3))


def test_edges_enter_and_leave_the_active_table_at_their_ends():
    steps = list(scanline_fill([[(0, 0), (4, 2), (0, 4)]]))
    assert [[edge.number for edge in step.active] for step in steps] == [[0, 2], [2, 0], [2, 1], [2, 1], []]
    assert [step.active[-1].x for step in steps[:-1]] == [0, 2, 4, 2]


@pytest.mark.parametrize("rule", ["evenodd", "nonzero"])
@pytest.mark.parametrize("algorithm", POLYGON_FILLS)
@pytest.mark.parametrize(("rings", "corners"), [(1, 3), (1, 7), (2, 4)])
def test_batches_of_polygons_match_partly_off_the_canvas(algorithm, rule, rings, corners):
    for rows in random_batches(7, 2 * rings * corners, -8, 30, count=18):
        assert_draws(
            lambda canvas, shapes, colors: canvas.fill_polygons(
                shapes, colors, rule, fill_algorithm=algorithm
            ),
            np.reshape(rows, (-1, rings, corners, 2)).tolist(),
            lambda shape: filled(algorithm, shape, rule),
            (24, 20),
        )


@pytest.mark.parametrize("tolerance", [0, 9, 10, 250])
@pytest.mark.parametrize("connectivity", [4, 8])
@pytest.mark.parametrize("boundary", [None, (0, 0, 0, 255)])
def test_seed_fills_match_on_mazes_of_noise(boundary, connectivity, tolerance):
    random = np.random.default_rng(8)
    palette = np.array(
        [(255, 255, 255, 255), (0, 0, 0, 255), (255, 245, 255, 255), (0, 0, 10, 255)], np.uint8
    )
    red = 255, 0, 0, 255
    for width, height in [(1, 1), (1, 9), (9, 1), (130, 20), (20, 130)] + [(17, 13)] * 15:
        picture = palette[random.choice(4, (height, width), p=(0.62, 0.28, 0.05, 0.05))]
        x, y = int(random.integers(-1, width + 1)), int(random.integers(height))
        canvas = Canvas.from_image(picture)
        if boundary is None:
            steps = flood_fill(picture.tolist(), x, y, connectivity, tolerance)
            canvas.flood_fill(x, y, red, connectivity, tolerance)
        else:
            steps = boundary_fill(picture.tolist(), x, y, boundary, connectivity, tolerance)
            canvas.boundary_fill(x, y, red, boundary, connectivity, tolerance)
        for step in steps:
            picture[step.pixel[::-1]] = red
        assert np.array_equal(canvas.pixels, picture)


def test_a_seed_fill_visits_each_pixel_once_far_past_the_recursion_limit():
    steps = list(flood_fill([[(0,)] * 80] * 80, 3, 3, 8))
    assert len(steps) == len({step.pixel for step in steps}) == 6400
    assert steps[-1].depth == 0
