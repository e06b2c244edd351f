import numpy as np
import pytest

from raster import Clip, Transform, clip_lines, clip_polygon
from tests.raster.pictures import coverage, ink

BOX = 10, 10, 30, 25


@pytest.mark.parametrize(
    ("transform", "expected"),
    [
        (Transform.translate(1, -2), (4, -1)),
        (Transform.rotate(90), (-1, 3)),
        (Transform.rotate(180, about=(1, 1)), (-1, 1)),
        (Transform.scale(2, about=(1, 0)), (5, 2)),
        (Transform.scale(2, -3), (6, -3)),
        (Transform.shear(2, 0), (5, 1)),
        (Transform.mirror("x"), (3, -1)),
        (Transform.mirror("y", about=(5, 0)), (7, 1)),
        (Transform.mirror("origin"), (-3, -1)),
        (Transform.mirror("y = x"), (1, 3)),
        (Transform.mirror("y=-x"), (-1, -3)),
        (Transform.mirror((0, 1, 1, 2)), (0, 4)),
        (Transform([(1, 0, 0), (0, 1, 0), (1, 0, 1)]), (0.75, 0.25)),
        (Transform.translate(1, 0).then(Transform.scale(2)), (8, 2)),
        (Transform.translate(1, 0) @ Transform.scale(2), (7, 2)),
        (Transform.translate(1, 0).then(np.diag([2, 2, 1])), (8, 2)),
        (Transform.translate(1, 0) @ np.diag([2, 2, 1]), (7, 2)),
        (Transform.scale(4).inverse(), (0.75, 0.25)),
    ],
)
def test_a_transform_moves_a_point_as_its_name_says(transform, expected):
    assert tuple(transform.apply((3, 1))) == expected


def test_a_matrix_and_its_multiples_draw_alike():
    matrix = np.array([(1, 0.2, 3), (0, 1, 1), (0.01, 0, 1)])
    first, second = (ink("ellipses", [BOX], "black", transform=m, fill="red") for m in (matrix, -2 * matrix))
    assert first.any()
    assert (first == second).all()


def test_a_shape_across_the_horizon_is_refused():
    with pytest.raises(ValueError, match="horizon"):
        ink("lines", [(0, 0, 30, 0)], "black", transform=[(1, 0, 0), (0, 1, 0), (-0.1, 0, 1)])


@pytest.mark.parametrize("keep", ["inside", "outside"])
@pytest.mark.parametrize("box", [BOX, (30, 25, 10, 10), (15, 15, 15, 15), (10, 12, 30, 12)])
@pytest.mark.parametrize("digits", [0, 3])
def test_the_two_line_clippers_agree(keep, box, digits):
    segments = (np.random.default_rng(1).uniform(0, 8, (4000, 4)).round(digits)) * 5
    (first, first_rows), (second, second_rows) = (
        clip_lines(segments, box, name, keep=keep) for name in ("Cohen-Sutherland", "Liang-Barsky")
    )
    assert first_rows.tolist() == second_rows.tolist()
    assert first == pytest.approx(second, abs=1e-9)


def test_the_inside_and_outside_of_a_line_add_up_to_it():
    segments = np.random.default_rng(2).integers(0, 40, (2000, 4))
    total = np.zeros(2000)
    for keep in ("inside", "outside"):
        pieces, rows = clip_lines(segments, BOX, keep=keep)
        np.add.at(total, rows, np.hypot(*(pieces[:, :2] - pieces[:, 2:]).T))
    assert total == pytest.approx(np.hypot(*(segments[:, :2] - segments[:, 2:]).T))


def test_a_line_through_the_box_leaves_two_pieces_outside():
    pieces, rows = clip_lines([(40, 20, 0, 20), (12, 12, 20, 20)], BOX, keep="outside")
    assert pieces.tolist() == [[40, 20, 30, 20], [10, 20, 0, 20]]
    assert rows.tolist() == [0, 0]


def test_a_clipped_polygon_fills_the_part_that_was_in_the_box():
    for polygon in np.random.default_rng(3).uniform(0, 40, (60, 7, 2)):
        expected = np.zeros((40, 40), bool)
        expected[10:25, 10:30] = ink("fill_polygons", [polygon], "black")[10:25, 10:30]
        assert (ink("fill_polygons", [clip_polygon(polygon, BOX)], "black") == expected).all()


@pytest.mark.parametrize("options", [{}, {"width": 7, "antialias": True}, {"fill": "black"}])
def test_a_clip_keeps_the_box_with_its_border_or_exactly_the_rest(options):
    whole, inside, outside = (
        coverage("ellipses", [(3, 8, 25, 30)], "black", clip=clip, **options)
        for clip in (None, BOX, Clip(BOX, "outside"))
    )
    in_box = np.zeros((40, 40), bool)
    in_box[10:26, 10:31] = True
    assert (inside == whole * in_box).all()
    assert (outside == whole * ~in_box).all()
