import numpy as np
import pytest

import meshes


@pytest.mark.parametrize("name", ["knot", "polyhedron", "sphere"])
def test_the_solid_samples_are_closed_and_face_outwards(name):
    mesh = meshes.sample(name)
    assert (mesh.name, mesh.is_closed) == (name, True)
    assert np.linalg.det(mesh.vertices[mesh.triangles]).sum() > 0


def test_the_terrain_faces_up():
    assert (meshes.sample("terrain").triangle_normals[:, 1] > 0).all()


def test_the_polyhedron_has_edges_of_one_length():
    mesh = meshes.sample("polyhedron")
    corners = mesh.vertices[mesh.triangles]
    lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)[mesh.triangle_edges]
    assert lengths == pytest.approx(np.full(240, lengths[0]))


def test_each_subdivision_of_the_sphere_has_four_times_the_triangles():
    assert [len(meshes.sphere(level).triangles) for level in range(3)] == [20, 80, 320]
    assert meshes.sphere(5).area == pytest.approx(4 * np.pi, rel=1e-3)


def test_an_unknown_sample_is_answered_with_the_known_ones():
    with pytest.raises(ValueError, match=", ".join(meshes.SAMPLE_NAMES)):
        meshes.sample("teapot")
