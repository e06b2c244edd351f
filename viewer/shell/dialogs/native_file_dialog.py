"""The system's own file dialog, with a modal notice that holds the window while it is open."""

import os
import shutil
import sys
from functools import partial
from pathlib import Path

from viewer.base.scheduler import Scheduler
from viewer.language.speech import translate
from viewer.shell.dialogs.file_browser import FileBrowser
from viewer.shell.dialogs.file_request import FileRequest, confirm_replacing
from viewer.shell.dialogs.file_types import FileType, has_known_suffix, with_known_suffix
from viewer.shell.dialogs.mac_save_panel import MacSavePanel
from viewer.shell.dialogs.modal import Choice, Dialog, DialogStack, Question
from viewer.shell.look import widgets
from viewer.shell.toolkit import portable_file_dialogs as pfd

_POLL_SECONDS = 0.05


def native_dialogs_exist() -> bool:
    """On Linux they are separate programs; without one the library answers as if the user had cancelled."""
    if os.environ.get("RASTERLAB_FILE_DIALOG") == "builtin":
        return False
    return sys.platform in ("darwin", "win32") or any(map(shutil.which, ("zenity", "kdialog")))


class NativeFileDialog(Dialog):
    icon = "folder-open"

    def __init__(self, request: FileRequest, dialogs: DialogStack, scheduler: Scheduler) -> None:
        self.title = request.title
        self._request = request
        self._dialogs = dialogs
        self._scheduler = scheduler
        self._dialog = _open_dialog(request)
        self._poll()

    def draw(self) -> None:
        widgets.text("Choose a file in the dialog that has opened.", wrap=True)
        if self.buttons("Cancel"):
            self.cancel()

    def cancel(self) -> None:
        self._dialog.kill()
        self.close()

    def _poll(self) -> None:
        if self.closed:
            return
        if not self._dialog.ready(0):
            self._scheduler.after(_POLL_SECONDS, self._poll)
            return
        self.close()
        self._scheduler.request_frame()
        try:
            result = self._dialog.result()
        except OSError:  # the user must still be able to save
            self._dialogs.show(FileBrowser(self._request, self._dialogs))
            return
        if result:
            self._answer(Path(result if isinstance(result, str) else result[0]))

    def _answer(self, path: Path) -> None:
        request = self._request
        if not request.saving or has_known_suffix(path, request.types):
            request.then(path)
        elif len(request.types) == 1:
            self._save_as(path, request.types[0])
        else:  # no system's dialog tells us which filter was picked
            first, *others = request.types
            choices = [Choice(each.label, partial(self._save_as, path, each)) for each in (*others, first)]
            message = f"The name “{widgets.printable(path.name)}” does not say which format to write."
            self._dialogs.show(Question("Which format?", message, [Choice("Cancel"), *choices]))

    def _save_as(self, path: Path, kind: FileType) -> None:
        """The system has asked about replacing a file, but one of another name."""
        confirm_replacing(self._dialogs, with_known_suffix(path, [kind], kind), self._request.then)


def _open_dialog(request: FileRequest) -> MacSavePanel | pfd.save_file | pfd.open_file:
    if request.saving and sys.platform == "darwin":
        return MacSavePanel(translate(request.title), request.folder, widgets.printable(request.name))
    filters = [word for each in request.types for word in (translate(each.label), each.patterns)]
    start = widgets.printable(f"{request.folder}{os.sep}{request.name}")
    return (pfd.save_file if request.saving else pfd.open_file)(translate(request.title), start, filters)
