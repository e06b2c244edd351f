import json

import numpy as np
import pytest

from raster import Canvas
from raster.drawing import render, run_script
from raster.support.imagefile import read_image
from tests.mesh_scenes import opengl
from tests.support import rasterlab
from viewer.base.errors import NoGraphicsError
from viewer.cli import compare
from viewer.cli.main import main
from viewer.gpu.drawing_renderer import DrawingRenderer

SCRIPT = """resetCanvas 40 30
drawLine a 2 2 22 12 Bresenham
saveCanvas one
drawEllipse b 5 5 35 25
saveCanvas two
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "input.txt").write_text(SCRIPT)

    def run(words):
        status, (out, err) = main(["compare", *words.split()]), capsys.readouterr()
        return status, json.loads(out) if "--json" in words else out + err

    return run


def save_line(path, y, size=(20, 12)):
    path.parent.mkdir(exist_ok=True)
    canvas = Canvas(*size)
    canvas.lines([(5, y, 14, y)], "black")
    canvas.save(path)


def test_a_mesh_is_compared_with_no_display_and_its_files_are_written(tmp_path):
    opengl()
    result = rasterlab("compare", "sample:knot", "--size", "160x120", "--json", "-o", tmp_path / "报告")
    figures = json.loads(result.stdout)
    assert (result.returncode, figures["wrong"], bool(figures["renderer"])) == (0, 0, True)
    assert figures["covered"] > 1000
    assert json.loads((tmp_path / "报告/figures.json").read_text()) == figures
    for name in ("software", "gpu", "difference"):
        assert read_image(tmp_path / f"报告/{name}.png").shape == (120, 160, 4)


def test_every_canvas_that_a_script_saves_is_compared(run, tmp_path):
    opengl()
    status, figures = run("input.txt --json -o out")
    assert (status, [each["name"] for each in figures["pictures"]]) == (0, ["one", "two"])
    assert figures["covered"] == sum(each["covered"] for each in figures["pictures"]) > 100
    assert not np.array_equal(*(read_image(tmp_path / f"out/two-{side}.png") for side in ("software", "gpu")))


def test_a_faulty_driver_gives_status_1_and_the_first_wrong_pixel(run, monkeypatch):
    opengl()

    def spotted(self, geometry, render=DrawingRenderer.render):
        rendering = render(self, geometry)
        rendering.pixels[-2, 3] = 0
        return rendering

    monkeypatch.setattr(DrawingRenderer, "render", spotted)
    status, text = run("input.txt")
    assert (status, text.count("first at (3, 28)")) == (1, 2)


def test_what_is_left_out_is_printed(run):
    opengl()
    assert "text: 2 shapes" in run("sample:drawing")[1]


def test_only_the_gpu_comparison_needs_opengl(run, monkeypatch):
    def none():
        raise NoGraphicsError("no OpenGL here")

    monkeypatch.setattr(compare, "headless_context", none)
    assert run("input.txt") == (3, "rasterlab: no OpenGL here\n")
    status, figures = run("input.txt --algorithms Bresenham midpoint --json")
    assert (status, figures["renderer"], list(figures["reasons"])) == (0, None, ["half-pixel tie"])


def test_two_pictures_pass_within_the_tolerance(run, tmp_path):
    save_line(tmp_path / "a.bmp", 3)
    save_line(tmp_path / "b.png", 4)
    assert [run(f"a.bmp b.png --tolerance {pixels}")[0] for pixels in (0, 1)] == [1, 0]


def test_two_folders_pair_up_by_name_and_list_what_cannot_be_compared(run, tmp_path):
    for name in ("a/Out.bmp", "b/out.PNG", "a/lonely.bmp", "a/size.bmp"):
        save_line(tmp_path / name, 3)
    save_line(tmp_path / "b/size.bmp", 3, (30, 12))
    status, figures = run("a b --json")
    assert (status, figures["identical"], figures["wrong"]) == (1, 10, 0)
    assert figures["problems"] == ["lonely: not in b", "size: the pictures differ in size: 20x12 and 30x12"]


def test_a_script_can_be_held_against_a_folder_or_one_of_its_pictures(run, capsys):
    main(["run", "input.txt", "mine"])
    capsys.readouterr()
    assert [len(run(f"input.txt {other} --json")[1]["pictures"]) for other in ("mine", "mine/two.bmp")] == [
        2,
        1,
    ]
    assert (run("input.txt mine")[0], run("input.txt mine --y-up")[0]) == (0, 1)


def test_a_bad_line_is_reported_and_the_rest_is_compared(run, tmp_path):
    (tmp_path / "input.txt").write_text(SCRIPT + "drawLion c 1 2 3 4\n")
    status, text = run("input.txt --algorithms dda naive")
    assert (status, "drawLion" in text, "covered" in text) == (2, True, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("missing.rlab", "missing.rlab: No such file"),
        ("a.bmp", "name a second picture"),
        ("a.bmp wide.bmp", "differ in size"),
        ("a.bmp a.bmp --tolerance -1", "from 0 to 16"),
        ("a.bmp sample:knot", "rasterlab render"),
        ("input.txt --tolerance 1", "for two inputs"),
        ("sample:knot --algorithms dda naive", "for one drawing or script"),
        ("input.txt -o a.bmp", "not a folder"),
    ],
)
def test_bad_usage_gets_a_message_and_status_2(run, tmp_path, words, message):
    save_line(tmp_path / "a.bmp", 3)
    save_line(tmp_path / "wide.bmp", 3, (30, 12))
    status, text = run(words)
    assert (status, message in text) == (2, True), text


def test_a_picture_with_a_doubled_suffix_meets_its_canvas(run, tmp_path):
    for name, drawing in run_script(tmp_path / "input.txt").canvases.items():
        render(drawing).save(tmp_path / f"{name}.bmp.bmp")
    status, figures = run("input.txt . --json")
    assert (status, [each["name"] for each in figures["pictures"]]) == (0, ["one", "two"])
    assert run("input.txt two.bmp.bmp")[0] == 0
