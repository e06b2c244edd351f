"""macOS is played by a script that stands in for osascript."""

import json
import os
import sys
import time
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from viewer.shell.dialogs import native_file_dialog
from viewer.shell.dialogs.file_browser import FileBrowser
from viewer.shell.dialogs.file_request import FileRequest
from viewer.shell.dialogs.file_types import PNG, FileType
from viewer.shell.dialogs.modal import DialogStack

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in is started by its #! line")
PDF = FileType("PDF", (".pdf",))


@pytest.fixture
def save_on_a_mac(tmp_path, monkeypatch):
    """Returns the paths that were answered, and the dialogs that are left open."""
    monkeypatch.setattr(native_file_dialog, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setenv("PATH", str(tmp_path))

    def save(ending, types=(PNG, PDF), name="art.png"):
        log = f"json.dump(sys.argv[3:], open({str(tmp_path / 'asked')!r}, 'w'))"
        (tmp_path / "osascript").write_text(f"#!{sys.executable}\nimport json, sys\n{log}\n{ending}", "utf-8")
        (tmp_path / "osascript").chmod(0o755)
        answers, due, dialogs = [], [], DialogStack(nullcontext, lambda action: action())
        scheduler = SimpleNamespace(after=lambda _, action: due.append(action), request_frame=lambda: None)
        request = FileRequest("Export", types, tmp_path, answers.append, saving=True, name=name)
        dialogs.show(native_file_dialog.NativeFileDialog(request, dialogs, scheduler))
        while due:
            time.sleep(0.01)
            due.pop()()
        return answers, dialogs

    return save


def typing(path):
    return f"print({str(path)!r})"


def test_the_panel_gets_the_name_and_the_folder_apart(save_on_a_mac, tmp_path):
    answers, dialogs = save_on_a_mac(typing(tmp_path / "图.pdf"), name='a "b" 图.png')
    assert json.loads((tmp_path / "asked").read_text()) == ["Export", 'a "b" 图.png', str(tmp_path)]
    assert (answers, list(dialogs)) == ([tmp_path / "图.pdf"], [])


@pytest.mark.parametrize(("label", "name"), [("PDF", "art.v2.pdf"), ("PNG", "art.v2.png")])
def test_a_name_with_no_known_suffix_gets_a_question_about_the_format(save_on_a_mac, tmp_path, label, name):
    answers, (question,) = save_on_a_mac(typing(tmp_path / "art.v2"))
    assert (answers, list(question._choices)) == ([], ["Cancel", "PDF", "PNG"])
    question._choices[label].action()
    assert answers == [tmp_path / name]


def test_the_only_format_is_added_unasked_but_replaces_no_file_unasked(save_on_a_mac, tmp_path):
    assert save_on_a_mac(typing(tmp_path / "art"), [PDF])[0] == [tmp_path / "art.pdf"]
    (tmp_path / "art.pdf").touch()
    answers, (question,) = save_on_a_mac(typing(tmp_path / "art"), [PDF])
    assert (answers, question.title) == ([], "Replace the file?")


@pytest.mark.parametrize(
    ("said", "left"), [("User canceled. (-128)", []), ("Not allowed. (-1713)", [FileBrowser])]
)
def test_only_a_panel_that_fails_gives_way_to_the_built_in_browser(save_on_a_mac, said, left):
    answers, dialogs = save_on_a_mac(f"sys.exit({said!r})")
    assert (answers, list(map(type, dialogs))) == ([], left)


@pytest.mark.parametrize("name", ["art.webp", "art.GIF", "art.tiff"])
def test_any_picture_format_may_be_typed_where_png_is_on_offer(save_on_a_mac, tmp_path, name):
    assert save_on_a_mac(typing(tmp_path / name))[0] == [tmp_path / name]
    assert save_on_a_mac(typing(tmp_path / name), [PDF])[0] == [tmp_path / f"{name}.pdf"]
