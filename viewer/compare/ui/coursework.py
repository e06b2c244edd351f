"""The canvases of the script that is open, and someone else's picture of one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from raster.drawing import Drawing, render
from raster.support.arrays import Bytes
from raster.support.imagefile import FORMATS, read_image
from viewer.base.errors import USER_ERRORS
from viewer.base.inputs import kind_of
from viewer.base.sources import Source
from viewer.base.stamps import Stamp, stamp_of
from viewer.compare.comparison import Comparison
from viewer.compare.pictures import compare_pictures
from viewer.compare.subjects import Reader, picture_name
from viewer.draw.ui.file_menu import IMAGES
from viewer.draw.ui.view import DrawView
from viewer.grading.pictures.judge import grade_picture
from viewer.grading.pictures.script import Script
from viewer.grading.results import Check
from viewer.shell.view import Shell


class Picture(NamedTuple):
    path: Path
    pixels: Bytes


class Coursework:
    def __init__(self, app: Shell, view: DrawView) -> None:
        self._app, self._view = app, view
        self.canvases: dict[str, Drawing] = {}
        self.canvas = ""
        """The name of the one in the editor, if it is one of them."""
        self.picture: Picture | None = None
        self.loads = 0
        """Changes whenever `picture` does."""
        self.tolerance = 0
        self._script: Path | None = None
        self._stamp: Stamp = None
        self._seen: Drawing | None = None
        self._is_unedited = False

    def follow(self) -> None:
        """Notice what has been opened or edited in the editor."""
        document, drawing = self._view.files.document, self._view.editor.drawing
        if drawing is self._seen:
            return
        self._seen, origin = drawing, None if document.saves_in_place else document.origin
        if origin != self._script and self.picture:
            self.show(None)
        if (origin, stamp := stamp_of(origin)) != (self._script, self._stamp):
            self._script, self._stamp, self.canvases, self.canvas = origin, stamp, _canvases_of(origin), ""
        same = [name for name, canvas in self.canvases.items() if canvas == drawing]
        self._is_unedited = bool(same)
        if same and self.canvas not in same:
            self.canvas = same[-1]

    def choose_canvas(self, name: str) -> None:
        """A picture gives way to its neighbour of that name, so that a folder can be leafed through."""
        self._open_canvas(name, self.picture and _picture_named(name, self.picture.path.parent))

    def turn(self, step: int) -> None:
        names = list(self.canvases)
        place = names.index(self.canvas) + step if self.canvas in names else 0
        self.choose_canvas(names[place % len(names)])

    def ask_for_picture(self) -> None:
        self._app.choose_file("Compare with a picture", [IMAGES], self.load)

    def load(self, path: Path) -> None:
        """A picture that is named after one of the script's canvases brings that canvas up."""
        self.follow()
        names = [name for name in self.canvases if name.casefold() == picture_name(path).casefold()]
        if names and names[0] != self.canvas:
            self._open_canvas(names[0], path)
        else:
            self.show(Picture(path, read_image(path)))

    def show(self, picture: Picture | None) -> None:
        self.picture, self.loads = picture, self.loads + 1

    def work(self, drawing: Drawing) -> Callable[[], Comparison]:
        assert self.picture
        script = self._script if self._is_unedited else None
        return partial(_compare, drawing, self.picture, self.tolerance, script, self.canvas)

    def _open_canvas(self, name: str, path: Path | None) -> None:
        def start() -> None:
            assert self._script
            picture = Picture(path, read_image(path)) if path else None
            if self.picture and not picture:
                self._app.notify(f"{self.picture.path.parent.name} has no picture named {name}", warning=True)
            self._view.open(Source(self._script, "script", drawing=self.canvases[name]))
            self.canvas = name
            self.show(picture)

        self._app.defer(partial(self._app.confirm_discard, self._view, start))


def _canvases_of(path: Path | None) -> dict[str, Drawing]:
    try:
        return Reader().drawings(path) if path and kind_of(path) == "script" else {}
    except USER_ERRORS:  # it has gone or changed since it was opened
        return {}


def _picture_named(name: str, folder: Path) -> Path | None:
    files = sorted(folder.glob("*"))
    return next(
        (f for f in files if picture_name(f).casefold() == name.casefold() and f.suffix.lower() in FORMATS),
        None,
    )


def _compare(
    drawing: Drawing, picture: Picture, tolerance: int, script: Path | None, name: str
) -> Comparison:
    comparison = compare_pictures(render(drawing).pixels, picture.pixels, tolerance)
    grade = _graded(script, name, picture.path)
    return replace(comparison, sides=("ours", "theirs"), source=drawing, grade=grade)


def _graded(path: Path | None, name: str, picture: Path) -> Check | None:
    try:
        script = Script(path) if path else None
    except USER_ERRORS:  # not every script can be graded; its pixels can still be compared
        return None
    return grade_picture(script, name, picture) if script and name in script.names else None
