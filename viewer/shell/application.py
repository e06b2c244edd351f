"""The views, and the services that they share: commands, messages, questions and files."""

import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import moderngl

from raster.support.arrays import Bytes
from raster.support.imagefile import write_image
from viewer.base.commands import Command, CommandTable
from viewer.base.errors import USER_ERRORS, describe
from viewer.base.scheduler import Action, Scheduler
from viewer.base.sources import Source, sources_of
from viewer.shell.dialogs.file_browser import FileBrowser
from viewer.shell.dialogs.file_request import FileRequest
from viewer.shell.dialogs.file_types import ALL_FILES, FileType
from viewer.shell.dialogs.modal import Choice, DialogStack, ErrorMessage, Question
from viewer.shell.dialogs.native_file_dialog import NativeFileDialog, native_dialogs_exist
from viewer.shell.keyboard import KeyboardFocus
from viewer.shell.look import widgets
from viewer.shell.look.toasts import Toasts
from viewer.shell.system.recent_files import RecentFiles
from viewer.shell.toolkit import imgui
from viewer.shell.view import SomeView, View

_SAVE_QUESTION = "Save your changes?"


class Application:
    def __init__(
        self,
        gl: moderngl.Context,
        scheduler: Scheduler,
        view_types: Sequence[type[View]],
        shared_commands: Callable[["Application"], Sequence[Command]],
    ) -> None:
        self._shared_commands = shared_commands
        self.gl = gl
        self.scheduler = scheduler
        self.dialogs = DialogStack(self.guarded_widgets, self.defer)
        self.toasts = Toasts(scheduler)
        self.recent = RecentFiles()
        self.finished = False
        self.panel_shown = True
        self.keyboard = KeyboardFocus()
        self._folder = Path.cwd()
        self._started = False
        self._deferred: list[tuple[Action, str]] = []
        self._widget_faults: set[str] = set()
        self.views: list[View] = []
        for view_type in view_types:  # one by one, so that a view can find those before it
            self.views.append(view_type(self))
        self.view = self.previous_view = self.views[0]
        self.commands = CommandTable(())

    # Views and commands

    def start(self, sources: Sequence[Source]) -> None:
        """Open the files of the command line, or else let the first view show its sample."""
        for source in sources:
            with self.guarded(f"Could not open {source.path.name}"):
                self._open(source)
        with self.guarded():
            self.switch_to(self.view)

    def find_view(self, view_type: type[SomeView]) -> SomeView:
        return next(view for view in self.views if isinstance(view, view_type))

    def switch_to(self, view: View) -> None:
        if self._started:
            if view is self.view:
                return
            self.view.leave()
        self._started = True
        self.previous_view, self.view = self.view, view
        try:
            view.enter()
        finally:
            self.refresh_commands()

    def refresh_commands(self) -> None:
        if self._started:
            self.commands = CommandTable([*self._shared_commands(self), *self.view.commands()])
            self.scheduler.request_frame()

    def run(self, command: Command) -> None:
        """Run a command between two passes through the widgets, so that it may change anything."""
        self.defer(command.run, f"{command.label.removesuffix('…')} failed")

    def defer(self, action: Action, failure_title: str = "That did not work") -> None:
        self._deferred.append((action, failure_title))
        self.scheduler.request_frame()

    def run_deferred(self) -> bool:
        """Returns whether there was anything to do."""
        deferred, self._deferred = self._deferred, []
        for action, title in deferred:
            with self.guarded(title):
                action()
        return bool(deferred)

    # Messages

    def notify(self, message: str, *, warning: bool = False) -> None:
        self.toasts.add(message, warning=warning)

    def report(
        self, error: Exception, title: str = "That did not work", remedy: Choice | None = None
    ) -> None:
        """Show an error. One that is our own fault carries its traceback, for a bug report."""
        if isinstance(error, USER_ERRORS):
            dialog = ErrorMessage(title, describe(error), remedy=remedy)
        else:
            message = (
                f"This is a fault in rasterlab. Your work is still open.\n\n{type(error).__name__}: {error}"
            )
            dialog = ErrorMessage(title, message, "".join(traceback.format_exception(error)))
        if not any(
            isinstance(other, ErrorMessage) and other.message == dialog.message for other in self.dialogs
        ):
            self.dialogs.show(dialog)
        self.scheduler.request_frame()

    @contextmanager
    def guarded(self, title: str = "That did not work") -> Iterator[None]:
        """Turn an exception into a message, and go on."""
        try:
            yield
        except Exception as error:
            self.report(error, title)

    @contextmanager
    def guarded_widgets(self) -> Iterator[None]:
        """As `guarded`, for code that runs in every pass: closes what it left open, and does not nag."""
        state = imgui.internal.ErrorRecoveryState()
        imgui.internal.error_recovery_store_state(state)
        try:
            yield
        except Exception as error:
            imgui.internal.error_recovery_try_to_recover_state(state)
            if repr(error) not in self._widget_faults:
                self._widget_faults.add(repr(error))
                self.report(error)

    def ask(self, title: str, message: str, choices: Sequence[Choice]) -> None:
        self.dialogs.show(Question(title, message, choices))
        self.scheduler.request_frame()

    def confirm_discard(self, view: View, then: Action) -> None:
        """Go on at once if the view has no unsaved changes, and else after Save or Discard."""
        view.after_saving(partial(self._confirm_discard, view, then))

    def _confirm_discard(self, view: View, then: Action) -> None:
        if not view.unsaved():
            then()
            return
        choices = [Choice("Discard", then), Choice("Cancel"), Choice("Save", partial(view.save, then))]
        self.ask(_SAVE_QUESTION, f"“{view.title()}” has changes that are not saved.", choices)

    def quit(self) -> None:
        if not any(dialog.title == _SAVE_QUESTION for dialog in self.dialogs):
            self._quit_after(self.views)

    def _quit_after(self, unasked: Sequence[View]) -> None:
        if unasked:
            self.confirm_discard(unasked[0], partial(self._quit_after, unasked[1:]))
        else:
            self.finished = True

    @property
    def clipboard(self) -> str:
        return imgui.get_clipboard_text() or ""

    @clipboard.setter
    def clipboard(self, text: str) -> None:
        imgui.set_clipboard_text(widgets.printable(text))

    # Files

    def open(self, paths: Sequence[Path]) -> None:
        """Send each file to the view for its kind. Of several for one view, it shows the first."""
        for source in sources_of(paths):
            self.confirm_discard(self._view_for(source), partial(self._open, source))

    def choose_and_open(self) -> None:
        types = [each for view in self.views for each in view.file_types]
        supported = FileType(
            "All supported files", tuple(suffix for each in types for suffix in each.suffixes)
        )
        self.choose_file("Open", [supported, *types, ALL_FILES], lambda path: self.open([path]))

    def choose_file(self, title: str, types: Sequence[FileType], then: Callable[[Path], object]) -> None:
        """Ask for a file that exists. `then` is not called if the user cancels."""
        self._show_file_dialog(FileRequest(title, types, self._folder, partial(self._chosen, title, then)))

    def choose_target(
        self, title: str, types: Sequence[FileType], suggestion: Path | str, then: Callable[[Path], object]
    ) -> None:
        """Ask where to save. The path passes `has_known_suffix`, and replacing has been agreed to."""
        start = self._folder / suggestion
        answer = partial(self._chosen, title, then)
        self._show_file_dialog(FileRequest(title, types, start.parent, answer, saving=True, name=start.name))

    def save_picture(self, title: str, types: Sequence[FileType], suggestion: str, pixels: Bytes) -> None:
        """Ask where to save these (H, W, 4) pixels, and say when it is done."""

        def write(path: Path) -> None:
            write_image(path, pixels)
            self.notify(f"Saved {path.name}")

        self.choose_target(title, types, suggestion, write)

    def remember(self, path: Path) -> None:
        """List a file as recent, once it has been opened or saved."""
        self.recent.add(path)
        self._folder = path.absolute().parent
        self.refresh_commands()

    def _chosen(self, title: str, then: Callable[[Path], object], path: Path) -> None:
        self._folder = path.parent
        self.defer(partial(then, path), f"{title} failed")

    def _show_file_dialog(self, request: FileRequest) -> None:
        if native_dialogs_exist():
            self.dialogs.show(NativeFileDialog(request, self.dialogs, self.scheduler))
        else:
            self.dialogs.show(FileBrowser(request, self.dialogs))
        self.scheduler.request_frame()

    def _view_for(self, source: Source) -> View:
        for view in self.views:
            if source.kind in view.opens:
                return view
        raise ValueError(f"{source.path}: the window has no view for a {source.kind}")

    def _open(self, source: Source) -> None:
        view = self._view_for(source)
        view.open(source)
        self.switch_to(view)
