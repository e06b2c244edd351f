import pickle

import numpy as np
import pytest

import meshes

CORNERS = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]
TETRAHEDRON = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]


def test_a_mesh_knows_its_bounds_area_and_normals():
    mesh = meshes.Mesh([*CORNERS, [5, -1, 0]], np.array(TETRAHEDRON, np.uint8))
    assert mesh.bounds.tolist() == [[0, -1, 0], [5, 1, 1]]
    assert mesh.area == pytest.approx(1.5 + 3**0.5 / 2)
    assert mesh.triangle_normals[:3].tolist() == [[0, 0, -1], [0, -1, 0], [-1, 0, 0]]


@pytest.mark.parametrize(
    ("faces", "closed"),
    [
        (TETRAHEDRON, True),
        ([[0, 1, 2], *TETRAHEDRON[1:]], True),
        ([*TETRAHEDRON, [0], [0, 1]], True),
        (TETRAHEDRON[1:], False),
        ([[0, 1, 2], [0, 1], [1, 2], [2, 0]], False),
        ([], False),
    ],
)
def test_a_mesh_is_closed_when_its_polygons_leave_no_border(faces, closed):
    assert meshes.Mesh(CORNERS, faces).is_closed is closed


def test_colours_are_integers_or_fractions_for_each_or_for_all():
    mesh = meshes.Mesh(CORNERS, TETRAHEDRON, vertex_colors=np.eye(4), face_colors=(1, 2, 3))
    assert np.array_equal(mesh.vertex_colors, 255 * np.eye(4))
    assert mesh.face_colors.tolist() == [[1, 2, 3, 255]] * 4


def test_a_mesh_cannot_be_changed_even_after_pickling():
    vertices = np.array(CORNERS, float)
    made = meshes.Mesh(vertices, TETRAHEDRON)
    vertices[0] = 9
    for mesh in (made, pickle.loads(pickle.dumps(made))):
        assert mesh.vertices.tolist() == CORNERS
        for array in (mesh.vertices, mesh.triangles, mesh.face_indices, mesh.bounds):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 1
        with pytest.raises(AttributeError, match="cannot be changed"):
            mesh.area = 2


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"vertices": [1, 2, 3]}, "shape"),
        ({"vertices": [[1, 2, 3], [1]]}, "same length"),
        ({"vertices": "cow.off"}, "must be numbers"),
        ({"vertices": [*CORNERS, [0, np.inf, 0]]}, "vertex 4 .* not finite"),
        ({"faces": [0, 1, 2]}, "list of lists"),
        ({"faces": [[0, 1, 2], [0, 1, 4]]}, "face 1 has the index 4"),
        ({"faces": [[0, 1, 1.5]]}, "whole numbers"),
        ({"faces": [[]]}, "no vertices"),
        ({"faces": [[0] * 100_001]}, "limit is 100,000"),
        ({"faces": [0, 1, 2], "face_sizes": [4]}, "each corner"),
        ({"vertex_colors": [[1, 2, 3]] * 2}, "shape"),
        ({"face_colors": (255.0, 0.0, 0.0)}, "floats in 0..1"),
        ({"face_colored": [True] * 4}, "no face_colors"),
        ({"vertex_normals": np.full((4, 3), np.nan)}, "finite"),
    ],
)
def test_bad_arrays_are_refused_with_the_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        meshes.Mesh(**{"vertices": CORNERS, "faces": TETRAHEDRON, **changes})


def test_vertices_at_the_same_place_close_a_seam():
    loose = np.array(CORNERS, float)[np.ravel(TETRAHEDRON)]
    loose[0] = np.where(loose[0] == 0, -0.0, loose[0])
    faces = np.arange(12).reshape(4, 3)
    assert meshes.Mesh(loose, faces).is_closed
    assert not meshes.Mesh(loose, faces[1:]).is_closed
    loose[5, 0] += 1e-12
    assert not meshes.Mesh(loose, faces).is_closed
