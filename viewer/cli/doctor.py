"""Print the versions, the engine, the OpenGL driver and the fonts, and try each. Paste it into a bug report.

Where there is a display, a window opens for a moment. The exit status is 1 if a trial fails.
"""

import argparse
import multiprocessing
import os
import platform
import signal
import sys
import textwrap
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection

from viewer.base import advice
from viewer.base.errors import USER_ERRORS, Exit, describe
from viewer.cli import trials

EXAMPLE = "  rasterlab doctor # takes a few seconds, and compiles nothing"

_PATIENCE_SECONDS = 60
_SETTINGS = ("RASTERLAB_", "DISPLAY", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE", "LIBGL_", "MESA_", "PYTHONUTF8")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--compile",
        action="store_true",
        help="compile the Numba engine if that is still to do, which takes minutes, and try it",
    )


def run(arguments: argparse.Namespace) -> int:
    import locale

    settings = [f"{name}={value}" for name, value in sorted(os.environ.items()) if name.startswith(_SETTINGS)]
    _show("System", "", f"{platform.platform()}, text in {locale.getencoding()}")
    _show("Python", "", f"{platform.python_version()} for {platform.machine()}, {sys.executable}")
    _show("Settings", "", ", ".join(settings) or "none")
    _show("Versions", "", trials.versions())
    verdicts = []
    planned: dict[str, Callable[[], str]] = {
        "Packages": trials.packages,
        "Drawing": trials.drawing,
        "Engine": partial(trials.engine, may_compile=arguments.compile),
        "Fonts": trials.fonts,
        "OpenGL": trials.opengl,
        "Window": trials.window,
    }
    for label, trial in planned.items():
        verdict, text = _apart(trial, None if label == "Engine" and arguments.compile else _PATIENCE_SECONDS)
        _show(label, verdict, text)
        verdicts.append(verdict)
    return Exit.TRIAL_FAILED if "FAILED" in verdicts else Exit.DONE


def _show(label: str, verdict: str, text: str) -> None:
    lines = textwrap.wrap(text, 82, break_long_words=False, break_on_hyphens=False)
    print(f"{label:10}{verdict:8}" + f"\n{'':18}".join(lines), flush=True)


def _apart(trial: Callable[[], str], seconds: float | None) -> tuple[str, str]:
    """In a process of its own, since a bad driver or library can crash or hang."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_try, args=(trial, theirs), daemon=True)
    process.start()
    theirs.close()
    try:
        outcome: tuple[str, str] = ours.recv() if ours.poll(seconds) else ("FAILED", "it hangs")
    except (EOFError, OSError):
        process.join()
        outcome = "FAILED", f"it crashed, with status {process.exitcode}"
    finally:
        process.kill()
        process.join()
    return outcome


def _try(trial: Callable[[], str], connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    try:
        outcome = "ok", trial()
    except trials.NotTriedError as note:
        outcome = "note", str(note)
    except ImportError as error:
        outcome = "FAILED", advice.for_import(error)
    except USER_ERRORS as error:
        outcome = "FAILED", describe(error)
    except Exception as error:
        outcome = "FAILED", f"{type(error).__name__}: {error}"
    connection.send(outcome)
