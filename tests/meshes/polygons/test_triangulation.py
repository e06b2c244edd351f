import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import meshes

TILT = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3)))[0]
PROBES = np.random.default_rng(4).uniform(-1, 7, (400, 2))


def polygon(points, **options):
    return meshes.Mesh(points, [range(len(points))], **options)


def star(corners, step):
    angles = 2 * np.pi * step * np.arange(corners) / corners
    return np.column_stack([np.cos(angles), np.sin(angles)])


def windings(outline):
    """By adding up angles, which shares nothing with the code under test."""
    rays = (np.asarray(outline)[:, :2] - PROBES[:, None]) @ [1, 1j]
    return np.rint(np.angle(np.roll(rays, -1, axis=1) / rays).sum(axis=1) / (2 * np.pi))


def perimeter(points):
    return np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).sum()


@settings(max_examples=300)
@example([(3, 6), (3, 3), (3, 3), (3, 6), (0, 6), (3, 6), (0, 6), (6, 6)], True)
@example([(0, 0), (0, 1), (1, 0), (1, 0), (0, 1), (0, 1), (1, 0)], False)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=3, max_size=9), st.booleans())
def test_any_outline_is_covered_once_wherever_it_winds_round(points, tilted):
    turn = TILT if tilted else np.eye(3)
    mesh = polygon(np.pad(points, ((0, 0), (0, 1))) @ turn)
    layers = [windings(triangle) for triangle in (mesh.vertices @ turn.T)[mesh.triangles]]
    assert np.array_equal(sum(map(np.abs, layers), 0 * PROBES[:, 0]), windings(points) != 0)
    assert np.array_equal(sum(layers, 0 * PROBES[:, 0]), np.sign(windings(points)))


@pytest.mark.parametrize("seed", range(4))
def test_a_long_scribble_is_covered_once_wherever_it_winds_round(seed):
    points = np.random.default_rng(seed).uniform(0, 6, (40, 2)).round(seed)
    mesh = polygon(points)
    covered = sum(np.abs(windings(triangle)) for triangle in mesh.vertices[mesh.triangles])
    assert np.array_equal(covered, windings(points) != 0)


SHAPES = {
    "square": ([(0, 0), (1, 0), (1, 1), (0, 1)], 1),
    "dart": ([(0, 0), (2, 1), (0, 2), (1, 1)], 1),
    "bow tie": ([(0, 0), (2, 2), (2, 0), (0, 2)], 2),
    "triangle with a corner twice": ([(0, 0), (2, 0), (0, 2), (0, 2)], 2),
    "triangle with a straight corner": ([(0, 0), (1, 0), (2, 0), (0, 2)], 2),
    "L": ([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], 3),
    "square with straight corners": ([(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)], 4),
    "cog": (star(100, 1) * np.tile([[1], [2]], (50, 1)), 100 * np.sin(np.pi / 50)),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-100, 0), (1e100, 0), (1, 1e8)])
def test_area_and_outline_hold_from_any_corner_at_any_scale(shape, scale, shift):
    points, area = SHAPES[shape]
    for first in range(4):
        placed = np.roll(points, first, axis=0) * scale + shift
        mesh = polygon(placed)
        assert mesh.area / scale**2 == pytest.approx(area)
        solid = mesh.triangle_normals.any(axis=1)
        corners = mesh.vertices[mesh.triangles[solid]]
        sides = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
        assert sides[mesh.triangle_edges[solid]].sum() / perimeter(placed) == pytest.approx(1)


def test_a_pentagram_is_a_solid_star_with_five_new_vertices():
    mesh = polygon(star(5, 2))
    inner = np.cos(2 * np.pi / 5) / np.cos(np.pi / 5)
    assert mesh.area == pytest.approx(5 * inner * np.sin(np.pi / 5))
    assert (mesh.vertex_count, len(mesh.vertices), mesh.face_count) == (5, 10, 1)
    assert np.linalg.norm(mesh.vertices[5:], axis=1) == pytest.approx(inner)


def test_a_crossing_takes_the_colour_between_the_ends_of_its_edge():
    mesh = polygon(SHAPES["bow tie"][0], vertex_colors=[(0, 0, 0), (200, 100, 0), (200, 100, 0), (0, 0, 0)])
    assert (mesh.vertices[4].tolist(), mesh.vertex_colors[4].tolist()) == ([1, 1, 0], [100, 50, 0, 255])


def test_a_skew_face_that_only_seems_to_cross_gets_no_new_vertices():
    mesh = polygon(np.column_stack([star(5, 2), [0, 0.5, 0, -0.5, 0.3]]))
    assert (len(mesh.vertices), len(mesh.triangles)) == (5, 3)


def test_faces_of_all_kinds_together_are_cut_as_each_is_alone():
    outlines = [star(5, 2), *(np.array(points) for points, _ in SHAPES.values()), star(3, 1), star(7, 3)]
    sizes = [len(outline) for outline in outlines]
    mesh = meshes.Mesh(np.vstack(outlines), np.arange(sum(sizes)), face_sizes=sizes)
    alone = [polygon(outline) for outline in outlines]
    assert np.array_equal(mesh.vertices[mesh.triangles], np.vstack([m.vertices[m.triangles] for m in alone]))
    assert mesh.triangle_faces.tolist() == [face for face, m in enumerate(alone) for _ in m.triangles]


def test_a_face_with_too_many_crossings_is_refused_with_its_line(read):
    rows = "".join(f"{x} {y} 0\n" for x, y in star(301, 150))
    with pytest.raises(meshes.FileFormatError, match="line 304: face 0 crosses itself more than"):
        read(f"OFF\n301 1 0\n{rows}301 {' '.join(map(str, range(301)))}\n")


def test_triangles_made_by_crossings_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr("meshes.polygons.triangulation.MAX_ELEMENTS", 7)
    with pytest.raises(ValueError, match="limit of 7 triangles"):
        polygon(star(5, 2))
