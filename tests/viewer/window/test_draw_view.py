"""Whole journeys through the Draw view, with a real mouse and keyboard."""

import numpy as np
import pytest
from PIL import Image

from raster.drawing import Drawing, Line, Rectangle, Text, load, render, save
from raster.style.pens import Style
from tests.viewer.window.drawing_hands import Hands
from tests.viewer.window.harness import ROOT, wait_for

BLACK, WHITE, RED = (0, 0, 0), (255, 255, 255), (224, 49, 49)


@pytest.fixture
def blank(tmp_path):
    """Shown at twice its size."""
    path = tmp_path / "图 1.rlab"
    save(Drawing(300, 220), path)
    return path


def test_a_line_is_drawn_found_on_the_screen_edited_saved_and_reopened(launch, blank):
    program = launch(blank)
    hands = Hands(program)
    program.press("l")
    hands.drag((50, 100), (150, 60), (250, 100), release=False)
    assert [hands.color_at(150, y) for y in (99, 100, 101)] == [WHITE, BLACK, WHITE]
    program.release()
    hands.drag((50, 150), (250, 150), release=False)
    program.press("Escape")
    program.release()
    assert (hands.color_at(150, 150), program.title) == (WHITE, "图 1.rlab* - rasterlab")

    program.press("v")
    hands.drag((150, 100), (150, 130))
    program.click_on("Stroke #e03131")
    hands.enter("Position x", 10)
    program.press("ctrl+z", "ctrl+z", "ctrl+shift+z", "ctrl+y")
    hands.save()
    assert (program.dialogs, program.title) == ([], "图 1.rlab - rasterlab")
    (line,) = load(blank).shapes
    assert line.transform.apply(line.points).tolist() == [[10, 130], [210, 130]]
    program.press("ctrl+q")
    assert (program.exit_status(), program.output) == (0, "")

    again = launch(blank)
    (left, top), (right, bottom) = Hands(again).at(-0.5, -0.5), Hands(again).at(299.5, 219.5)
    expected = render(load(blank)).pixels[..., :3].repeat(2, 0).repeat(2, 1)
    assert np.array_equal(again.screenshot()[top:bottom, left:right], expected)
    assert tuple(expected[260, 100]) == RED


def test_a_group_is_entered_from_the_canvas_and_the_list_and_left_again(launch):
    program = launch()
    hands = Hands(program)
    hands.click((500, 450), times=2)
    program.click_on("Fill #ffc9c9")
    assert [hands.color_at(500, 450), hands.color_at(445, 460)] == [(255, 201, 201), (255, 209, 102)]
    program.click_on("Inside Boat")
    assert program.ask("[view.editor.route, view.editor.selected[0].name]") == [[], "Boat"]
    program.click(program.ask("places")["shape 9"], times=2)
    assert program.ask("[group.name for group in view.editor.entered]") == ["Birds"]


def test_the_first_bad_line_of_a_script_is_not_pushed_out_by_the_others(launch, tmp_path):
    (tmp_path / "bad.txt").write_text("resetCanvas 50 50\n" + "drawLin a 1 1 9 9\n" * 9)
    texts = launch(tmp_path / "bad.txt").texts
    assert any("line 2:" in text for text in texts)
    assert any("4 more bad lines" in text for text in texts)


def test_work_is_recovered_after_a_kill_but_not_taken_from_a_living_window(launch, blank, tmp_path):
    first = launch(blank)
    first.press("r")
    Hands(first).drag((20, 20), (120, 90))
    wait_for(lambda: list((tmp_path / ".state").rglob("*.journal")), "the autosave")
    second = launch()
    assert not any("Unsaved work" in text for text in second.texts)
    first.process.kill()
    first.exit_status()
    second.click_on("File", "Recover unsaved work", "Recover")
    assert second.title == "图 1.rlab* - rasterlab"
    second.process.kill()
    second.exit_status()

    third = launch()
    third.click_on("Recover")
    third.press("ctrl+s", "ctrl+q")
    assert third.exit_status() == 0
    assert load(blank).shapes == (Rectangle([(20, 20), (120, 90)]),)
    assert list((tmp_path / ".state" / "rasterlab" / "autosave").iterdir()) == []


@pytest.mark.parametrize("name", ["photo.png", "lesson.txt"])
def test_saving_never_overwrites_the_image_or_script_that_was_opened(launch, tmp_path, name):
    Image.new("RGB", (300, 220), "white").save(tmp_path / "photo.png")
    (tmp_path / "lesson.txt").write_text("resetCanvas 300 220\ndrawLine a 10 10 90 10 DDA\nsaveCanvas out\n")
    before = (tmp_path / name).read_bytes()
    program = launch(name)
    program.press("l")
    Hands(program).drag((50, 100), (250, 100))
    program.press("ctrl+s")
    assert program.dialogs == ["Save"]
    program.press("Return", "ctrl+e", "Return")
    exported = wait_for(
        lambda: [path for path in tmp_path.glob("*.png") if path.name != "photo.png"], "the export"
    )
    saved = load((tmp_path / name).with_suffix(".rlab"))
    assert (len(saved.shapes), (tmp_path / name).read_bytes()) == (2, before)
    assert np.array_equal(Image.open(exported[0]).convert("RGBA"), render(saved).pixels)


def test_a_bad_file_or_a_failed_save_loses_nothing_and_new_and_quit_ask(launch, tmp_path):
    folder = tmp_path / "usb"
    folder.mkdir()
    save(Drawing(300, 220), folder / "a.rlab")
    (tmp_path / "bad.rlab").write_text("{")
    program = launch(folder / "a.rlab")
    hands = Hands(program)
    program.press("o")
    hands.drag((20, 20), (120, 90))
    program.drop(tmp_path / "bad.rlab")
    program.click_on("Discard")
    assert any("bad.rlab" in text for text in program.texts)
    folder.rename(tmp_path / "unplugged")
    program.press("Escape", "ctrl+q", "Return")
    hands.wait_for_files()
    assert any("No such file" in text for text in program.texts)
    program.press("Escape", "ctrl+n")
    program.type("0\t48\n")
    assert program.dialogs == ["New drawing"]
    hands.enter("Width", 64)
    assert (program.dialogs, hands.each_shape("1")) == (["Save your changes?"], [1])
    program.click_on("Discard")
    assert ("64 × 48" in " ".join(program.texts), program.title) == (True, "Untitled - rasterlab")


def test_text_images_the_list_and_the_dialogs_are_worked_with_the_mouse(launch, blank, tmp_path):
    Image.new("RGB", (20, 10), RED).save(tmp_path / "stamp.png")
    save(Drawing(300, 220, shapes=[Line([(20, 200), (120, 200)], name="line")]), blank)
    program = launch(blank)
    hands = Hands(program)
    program.press("t")
    hands.click((30, 30))
    program.ask("setattr(app, 'clipboard', '你好')")
    program.type("lv ")
    program.press("ctrl+v")
    hands.enter("Text size", 30)
    program.type("!")
    hands.save()
    assert program.title == "图 1.rlab - rasterlab"
    program.press("ctrl+i")
    program.type(f"{tmp_path / 'stamp.png'}\n")
    assert hands.color_at(144, 107) == RED

    places = program.ask("places")
    x, y = places["shape 0"]
    program.drag(places["shape 2"], (x, y), (x, y + 10))
    assert hands.each_shape("shape.name") == ["stamp.png", "line", ""]
    program.click_on("eye 0")
    assert hands.color_at(144, 107) == WHITE

    hands.click((40, 200), button="right")
    program.click_on("Transform by numbers…", "Matrix", "matrix 0")
    program.type("0\n")
    assert any("flatten" in text for text in program.texts)
    hands.enter("matrix 0", 2)
    program.click_on("Dash", "Custom")
    hands.enter("On, off, …", "5, 1")
    save(Drawing(5, 5), blank)
    program.press("ctrl+s")
    program.click_on("Replace it")
    hands.wait_for_files()
    assert program.dialogs == []
    _, line, text = load(blank).shapes
    assert (line.transform.rows[0], line.style) == ((2, 0, 0), Style(dash=(5, 1)))
    assert text == Text((30, 30), "lv 你好!", 30)


def test_every_tool_and_every_kind_of_shape_shows_its_panel_and_a_mixed_selection_can_be_evened(launch):
    program = launch(ROOT / "tests" / "raster" / "drawing" / "files" / "version1.rlab")
    for name in program.ask("[name for group in view.tools() for name in group]"):
        program.click_on(name)
        assert program.ask("view.editor.tool.label.upper()") in program.texts or name in (
            "tool.select",
            "tool.hand",
        )
    for index in range(len(Hands(program).each_shape("1"))):
        program.ask(
            f"view.editor.do(lambda scene: scene.selecting([{index}])), app.scheduler.request_frame()\n0"
        )
        assert "PLACE" in program.texts
    program.ask("view.editor.load(view.editor.drawing.replace(shapes=()))")
    program.press("l")
    for y, width in ((0.4, "1"), (0.6, "8")):
        program.click_on(width)
        program.drag(program.in_viewport(0.4, y), program.in_viewport(0.6, y))
    program.press("ctrl+a")
    program.click_on("1")
    assert Hands(program).each_shape("shape.style.width") == [1, 1]
    assert ("PLACE" in program.texts, program.dialogs, program.output) == (True, [], "")


@pytest.fixture
def box(blank):
    save(Drawing(300, 220, shapes=[Rectangle([(20, 20), (120, 90)]), Line([(5, 200), (99, 200)])]), blank)
    return blank


def test_number_fields_take_sums_and_drags_and_say_what_they_refuse(launch, box):
    program = launch(box)
    hands = Hands(program)
    program.press("Tab")
    hands.enter("Position x", "2*50")
    hands.enter("Position y", "2*fifty")
    assert program.ask("[(toast.warning, toast.message[:21]) for toast in app.toasts.showing]") == [
        [True, "Position y: “2*fifty”"]
    ]
    program.click_on("Position y")
    program.type("77")
    program.press("Escape")
    assert program.ask("str(view.editor.scene.position)") == "(100+20j)"
    x, y = program.ask("places")["Position x"]
    program.drag((x, y), (x + 10, y), release=False)
    for step in (20, 40):
        program.ask("0")
        program.move((x + step, y))
    program.release()
    assert 120 <= program.ask("view.editor.scene.position.real") <= 140
    program.press("ctrl+z")
    program.click_on("Position x")
    program.type("1/2\t3,5\n")
    assert program.ask("str(view.editor.scene.position)") == "(0.5+3.5j)"


def test_escape_keeps_typed_text_and_a_refusal_is_a_warning(launch, blank):
    program = launch(blank)
    hands = Hands(program)
    program.press("t")
    hands.click((30, 30))
    program.type("kept")
    program.press("Escape", "Tab")
    program.click_on("Words")
    program.press("End")
    program.type(" too")
    program.press("Escape", "g")
    hands.click((100, 100))
    program.press("Return")
    assert hands.each_shape("shape.text") == ["kept too"]
    assert program.ask("[toast.warning for toast in app.toasts.showing]") == [True]


def test_the_keyboard_alone_works_the_menus_the_panel_and_the_dialogs(launch, box, tmp_path):
    program = launch(box)
    hands = Hands(program)
    program.press("Tab", "shift+F9", "Right", "Right", "Right", "Right", "Return", "Escape", "Right")
    assert hands.each_shape("shape.style.stroke")[0] == [*RED, 255]
    program.press("F10", "Right")
    assert "Select all" in program.ask("places")
    program.press("Return")
    assert program.ask("view.editor.history.redo_label") == "Nudge"
    program.press("ctrl+q", "Left", "Return")
    assert (program.dialogs, "*" in program.title) == ([], True)
    save(Drawing(7, 7), tmp_path / "z.rlab")
    program.press("ctrl+o", "Down", "Return")
    assert program.dialogs == ["Save your changes?"]
    program.press("Left", "Left", "Return")
    assert program.title == "z.rlab - rasterlab"


def test_a_changed_file_is_reloaded_and_a_failed_save_goes_to_a_new_folder(launch, box, tmp_path):
    program = launch(box)
    hands = Hands(program)
    save(Drawing(5, 5), box)
    program.press("ctrl+s")
    program.click_on("Reload")
    assert (hands.each_shape("1"), "*" in program.title) == ([], False)
    program.press("ctrl+z")
    box.chmod(0o444)
    hands.save()
    assert program.dialogs == ["Save failed"]
    program.click_on("Save as…", "New folder")
    program.type("copies\n")
    program.press("Return")
    hands.wait_for_files()
    assert len(load(tmp_path / "copies" / box.name).shapes) == 2


def test_drawing_goes_on_during_a_slow_save_and_quitting_waits_and_asks_again(launch, box):
    program = launch(box)
    program.ask(
        "import threading, raster.drawing as files\ngate, write = threading.Event(), files.save\n"
        "files.save = lambda *arguments: gate.wait() and write(*arguments)\n0"
    )
    program.press("ctrl+s", "l")
    Hands(program).drag((50, 150), (250, 150))
    program.press("ctrl+q")
    assert (Hands(program).color_at(150, 150), program.dialogs) == (BLACK, [])
    program.ask("gate.set()")
    program.wait_until("bool(app.dialogs)")
    program.press("Return")
    assert (program.exit_status(), len(load(box).shapes)) == (0, 3)


def test_the_selection_is_exported_enlarged_and_the_light_theme_is_remembered(launch, box, tmp_path):
    program = launch(box)
    program.press("Tab", "ctrl+shift+e")
    program.click_on("4×", "Pixel grid", "Export…")
    program.type("box\n")
    Hands(program).wait_for_files()
    assert Image.open(tmp_path / "box.png").size == (405, 285)
    dark = program.screenshot()[50, -60].mean()
    program.click_on("View", "Light theme")
    assert program.screenshot()[50, -60].mean() == launch(box).screenshot()[50, -60].mean() > 200 > dark


def test_a_typed_colour_code_counts_only_once_it_is_finished(launch):
    program = launch()
    hands = Hands(program)
    hands.click((500, 450), times=2)
    before = hands.color_at(500, 450)
    program.click_on("Fill", "Colour code")
    program.type("00f")
    assert hands.color_at(500, 450) == before
    program.type("f00\n")
    assert hands.color_at(500, 450) == (0, 255, 0)


def test_the_panel_sets_arrows_gradients_and_locks(launch, blank):
    program = launch(blank)
    hands = Hands(program)
    program.press("l")
    program.click_on("End")
    hands.drag((50, 100), (250, 100))
    program.press("v", "Tab")
    program.click_on("Both", "Linear", "lock 0")
    assert hands.each_shape("(shape.arrows, shape.style.stroke.end, shape.locked)") == [
        ["both", [250, 100], True]
    ]


def test_an_export_takes_the_picture_format_that_is_typed(launch, box, tmp_path):
    program = launch(box)
    program.press("ctrl+shift+e")
    assert "Area" not in program.texts  # with no selection there is nothing to choose
    program.click_on("Export…")
    program.type("box.webp\n")
    Hands(program).wait_for_files()
    assert Image.open(tmp_path / "box.webp").format == "WEBP"
