import pytest
from PIL import Image

from raster.drawing import load, run_script


@pytest.mark.parametrize(
    ("name", "format", "file"),
    [
        ("1", "bmp", "1.bmp"),
        ("a.BMP", "bmp", "a.bmp"),
        ("a.bmp", "png", "a.png"),
        ("v1.2", "bmp", "v1.2.bmp"),
        ("a.svg", "bmp", "a.svg"),
        ('"图 1"', "bmp", "图 1.bmp"),
        ("more\\a", "bmp", "more/a.bmp"),
    ],
)
def test_a_canvas_is_saved_under_its_name(run, tmp_path, name, format, file):
    assert run(f"resetCanvas 3 2\nsaveCanvas {name}", format=format).saved == (tmp_path / "out" / file,)
    assert (tmp_path / "out" / file).is_file()


def test_a_canvas_is_a_24_bit_bitmap_on_white(run):
    (path,) = run("resetCanvas 3 2\nsetColor 1 2 3\ndrawPoint a 2 0\nsaveCanvas a").saved
    with Image.open(path) as image:
        assert (image.format, image.mode, image.size) == ("BMP", "RGB", (3, 2))
        assert (image.getpixel((2, 0)), image.getpixel((2, 1))) == ((1, 2, 3), (255, 255, 255))


def test_a_saved_document_loads_as_the_canvas(run):
    result = run("drawLine a 0 0 5 5\nsaveDoc work.rlab")
    assert [(path.name, load(path)) for path in result.saved] == [("work.rlab", result.drawing)]


@pytest.mark.parametrize("command", ["saveCanvas", "saveDoc"])
@pytest.mark.parametrize("name", ["../a", "b/../../a", "..\\a", "{}/a", "C:a", "link/a"])
def test_a_name_that_would_leave_the_folder_is_refused(run, tmp_path, command, name):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/link").symlink_to(tmp_path)
    result = run(f'resetCanvas 1 1\n{command} "{name.format(tmp_path)}"')
    assert "would leave the output folder" in result.errors[0].cause
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "script.txt"]


def test_a_save_that_fails_is_one_bad_line(run, tmp_path):
    (tmp_path / "out/a.bmp").mkdir(parents=True)
    result = run("resetCanvas 1 1\nsaveCanvas a\nsaveCanvas b")
    assert ([error.line for error in result.errors], [path.name for path in result.saved]) == ([2], ["b.bmp"])


def test_with_no_output_folder_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text("saveCanvas a.bmp\nsaveDoc b")
    result = run_script("a.txt")
    assert (result.saved, result.errors, list(result.canvases)) == ((), (), ["a"])
    assert [path.name for path in tmp_path.iterdir()] == ["a.txt"]
