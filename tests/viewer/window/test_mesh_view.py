import numpy as np
from PIL import Image

import meshes
from tests.viewer.window.harness import Display, Program

CUBE = """OFF
8 6 0
0 0 0\n0 0 1\n0 1 0\n0 1 1\n1 0 0\n1 0 1\n1 1 0\n1 1 1
4 0 1 3 2 0 200 0
4 4 6 7 5 0 0 200
4 0 4 5 1 200 200 200
4 2 3 7 6 200 200 200
4 0 2 6 4 200 200 200
4 1 5 7 3 200 0 0
"""


def at_rest(program):
    program.wait_until("not view.session.loading and view.picture.finished")
    return program.screenshot(viewport_only=True)


def colour_in_middle(program):
    picture = at_rest(program)
    return ("red", "green", "blue")[picture[len(picture) // 2, picture.shape[1] // 2].argmax()]


def test_a_mesh_is_shown_centred_and_turned_picked_and_photographed_with_the_mouse(launch, tmp_path):
    (tmp_path / "立方体 ##.off").write_text(CUBE)
    program = launch("立方体 ##.off")
    assert program.title == "立方体 ##.off - rasterlab"

    program.click_on("mesh.front")
    picture = at_rest(program).astype(int)
    rows, columns = np.nonzero((picture[..., 0] > 100) & (picture[..., 0] > 3 * picture[..., 1]))
    assert abs(np.median(rows) - len(picture) / 2) < 3
    assert abs(np.median(columns) - picture.shape[1] / 2) < 3
    assert np.ptp(rows) > len(picture) / 2

    program.drag((200, 300), (300, 300), (425, 300))
    assert colour_in_middle(program) == "green"
    program.press(*["Left"] * 36)
    assert colour_in_middle(program) == "blue"

    from_gpu = at_rest(program)
    program.click_on("Software")
    assert program.ask("view.picture.software")
    assert (np.abs(at_rest(program).astype(int) - from_gpu).max(axis=2) > 2).mean() < 0.005

    program.press("ctrl+s")
    program.type("shot\n")
    program.wait_until("app.toasts.showing")
    saved = np.asarray(Image.open(tmp_path / "shot.png").convert("RGB"))
    assert np.array_equal(saved[:400], at_rest(program)[:400])  # the axes and the notice lie lower

    program.click(program.in_viewport(0.5, 0.5))
    texts = program.texts
    assert texts[texts.index("Face") + 1] == "1"
    program.press("ctrl+q")
    assert (program.exit_status(), program.output) == (0, "")


def test_a_folder_is_stepped_through_followed_and_remembered(launch, tmp_path):
    (tmp_path / "a.off").write_text(CUBE)
    (tmp_path / "b.off").write_text(CUBE.replace("4 1 5 7 3", "4 1 5 7 99"))
    meshes.save(meshes.sphere(1), tmp_path / "c.off")
    program = launch(tmp_path)
    at_rest(program)

    program.press("Page_Down")
    assert "99" in program.wait_until("view.session.problem")
    program.press("Page_Down")
    program.wait_until("view.inspector.mesh and view.inspector.mesh.face_count == 80")
    meshes.save(meshes.sphere(2), tmp_path / "c.off")
    program.wait_until("view.inspector.mesh.face_count == 320")

    program.drop(tmp_path / "b.off")
    program.wait_until("bool(app.dialogs)")
    assert (program.dialogs, program.title) == (["Could not open the mesh"], "c.off - rasterlab")
    program.press("Return")

    program.drop(tmp_path / "a.off", tmp_path / "c.off")
    program.wait_until("view.title() == 'a.off' and len(view.session.neighbours) == 2")

    program.click_on("sample.knot")
    program.wait_until("view.title() == 'knot'")
    program.click_on("File", "Open recent", "recent.0")
    program.wait_until("view.title() == 'a.off'")
    program.press("ctrl+o")
    program.click_on("c.off", "Open")
    program.wait_until("view.title() == 'c.off'")


def test_the_first_screen_has_the_samples_one_click_away(launch):
    program = launch()
    program.click_on("sample.terrain")
    program.wait_until("view.title() == 'terrain'")
    assert len(np.unique(at_rest(program)[::4, ::4].reshape(-1, 3), axis=0)) > 500


def test_a_narrow_window_leaves_no_stray_sample_in_the_menu_bar(display):
    with Display((800, 600)) as narrow, Program(narrow) as program:
        assert [name for name in program.ask("places") if name.startswith("sample.")] == []


def test_a_picked_points_coordinates_are_scrolled_into_view(launch, tmp_path):
    """So far from the origin, they take three lines, and no longer fit under the controls."""
    corners = [f"{4e6 + x / 7} {4e6 + y / 7} {4e6 + 1 / 7}" for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    (tmp_path / "far.off").write_text("\n".join(["OFF", "4 1 0", *corners, "4 0 1 2 3"]))
    program = launch("far.off")
    at_rest(program)
    program.click(program.in_viewport(0.5, 0.5))
    program.click(program.in_viewport(0.55, 0.55), holding="shift")
    panel = "imgui.internal.find_window_by_name('Mesh panel')"
    scroll, most = program.ask(f"[{panel}.scroll.y, {panel}.scroll_max.y]")
    assert scroll == most > 0


def test_the_up_axis_is_remembered_for_the_next_file_but_not_for_the_samples(launch, tmp_path):
    (tmp_path / "a.off").write_text(CUBE)
    for arguments in (["a.off", "--up", "z"], ["a.off"]):
        program = launch(*arguments)
        assert program.ask("view.inspector.camera.up") == "z"
        program.click_on("sample.knot")
        program.wait_until("view.title() == 'knot' and view.inspector.camera.up == 'y'")
        program.press("ctrl+q")
        assert program.exit_status() == 0


def test_meshes_are_added_hidden_cut_and_coloured_by_a_file(launch, tmp_path):
    (tmp_path / "a.off").write_text(CUBE)
    meshes.save(
        meshes.Mesh(meshes.sphere(2).vertices / 4 + 0.5, meshes.sphere(2).triangles), tmp_path / "b.off"
    )
    (tmp_path / "heat.txt").write_text("0 0 0 0 0 7")
    program = launch("a.off", "--values", "heat.txt", "--colormap", "coolwarm", "--value-range", "7", "0")
    program.press("1")
    assert colour_in_middle(program) == "blue"

    program.press("ctrl+shift+o")
    program.click_on("b.off", "Open")
    program.wait_until("len(view.inspector.parts.added) == 1")
    program.click_on("part0")
    assert colour_in_middle(program) == "red"  # the tint of the ball that was inside
    program.click_on("part0")
    program.press("x", "Left", "Left", "Left", "Left", "Left", "Left", "Left", "Left")
    x, y = program.in_viewport(0.5, 0.5)
    program.drag((x, y), (x + 20, y), (x + 60, y))
    assert program.ask("view.inspector.camera.yaw") == 40
    assert 0 < program.ask("view.inspector.settings.section[3]") < 0.4  # it was at z = 0.5
    assert program.output == ""
