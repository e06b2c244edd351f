import numpy as np
import pytest

import meshes
from raster.render3d import Camera, RenderSettings, render_mesh
from tests.mesh_scenes import cube, opengl, soup
from viewer.gpu.mesh_renderer import MeshRenderer

SIZE = (160, 120)


@pytest.fixture
def renderer():
    with MeshRenderer(opengl(), soup(0)) as made:
        yield made


def share_alike(a, b, tolerance):
    return np.isclose(a, b, rtol=0, atol=tolerance).reshape(SIZE[0] * SIZE[1], -1).all(axis=1).mean()


def test_every_layer_follows_the_software_renderer_as_mesh_and_settings_change(renderer):
    for mesh in (renderer.mesh, meshes.sample("knot"), meshes.Mesh(soup(1).vertices)):
        renderer.mesh = mesh
        for settings in (
            RenderSettings(),
            RenderSettings(
                shading="flat", points=True, wireframe=True, supersample=2, background="transparent"
            ),
            RenderSettings(crease_angle=5, mesh_colors=False, point_size=9, supersample=3, background="navy"),
        ):
            gpu, software = (
                renderer.render(Camera(), settings, SIZE),
                render_mesh(mesh, SIZE, settings=settings),
            )
            assert share_alike(gpu.color.astype(int), software.color, 1) > 0.995
            assert share_alike(gpu.face_ids, software.face_ids, 0) > 0.999
            assert share_alike(gpu.depth, software.depth, 0.01) > 0.999
            assert share_alike(gpu.normals, software.normals, 0.02) > 0.999


def test_the_texture_is_the_picture_top_row_first_at_each_size(renderer):
    for size in (SIZE, (33, 71)):
        texture = renderer.draw(Camera(), RenderSettings(), size)
        assert texture.size == size
        assert texture.read() == renderer.render(Camera(), RenderSettings(), size).color.tobytes()


def test_an_empty_mesh_gives_the_background(renderer):
    renderer.mesh = meshes.Mesh(np.empty((0, 3)))
    frame = renderer.render(Camera(), RenderSettings(background=(1, 2, 3, 4)), SIZE)
    assert (frame.color == (1, 2, 3, 4)).all()
    assert (frame.face_ids == -1).all()


def test_the_callers_framebuffer_stays_bound_and_its_flags_do_not_reach_the_picture(renderer):
    context, settings = renderer.context, RenderSettings(supersample=2)
    renderer.mesh = cube()
    expected = renderer.render(Camera(), settings, SIZE).color
    theirs = context.simple_framebuffer((7, 5))
    with context.scope(theirs, enable_only=context.CULL_FACE | context.BLEND):
        assert np.array_equal(renderer.render(Camera(), settings, SIZE).color, expected)
        assert context.detect_framebuffer().glo == theirs.glo
        assert context.viewport == (0, 0, 7, 5)
    assert context.error == "GL_NO_ERROR"
