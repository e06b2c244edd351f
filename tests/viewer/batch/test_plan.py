from pathlib import Path

import pytest

from viewer.batch.plan import Order, plan


@pytest.fixture
def outputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def planned(files, inputs, output="out", **order):
        for name in files:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).touch()
        jobs, _ = plan([Path(name) for name in inputs], output, Order(**order))
        return [path.as_posix() for job in jobs for path in job.outputs()]

    return planned


def test_the_output_mirrors_a_folder_and_leaves_out_hidden_and_other_files(outputs):
    files = ["in/a.off", "in/sub/a.OFF", "in/sub/b.v2.rlab", "in/notes.txt", "in/.trash/c.rlab"]
    assert outputs(files, ["in"]) == ["out/a.png", "out/sub/a.png", "out/sub/b.v2.png"]


def test_several_inputs_keep_the_folders_that_tell_them_apart_and_count_once(outputs):
    inputs = ["x/cats", "x/dogs/1.off", "x/cats/../cats/1.off", "sample:knot"]
    assert outputs(["x/cats/1.off", "x/dogs/1.off"], inputs) == [
        "out/cats/1.png",
        "out/dogs/1.png",
        "out/knot.png",
    ]


def test_no_two_inputs_share_an_output(outputs):
    assert outputs(["a.obj", "a.off", "a_depth.off"], ["."], extras=("_depth.png",)) == [
        *("out/a.png", "out/a_depth.png"),
        *("out/a.off.png", "out/a.off_depth.png"),
        *("out/a_depth.off.png", "out/a_depth.off_depth.png"),
    ]


def test_an_output_never_replaces_an_input(outputs):
    assert outputs(["a.off", "a.png"], ["a.off", "a.png"], ".") == ["a.off.png", "a.png.png"]


def test_one_named_picture_is_numbered_for_each_view(outputs):
    assert outputs(["a.off"], ["a.off"], "v1.2.png", views=2) == ["v1.2_000.png", "v1.2_001.png"]


def test_one_named_picture_is_refused_for_several_inputs(outputs):
    with pytest.raises(ValueError, match="2 inputs"):
        outputs(["a.off", "b.off"], ["."], "all.png")
