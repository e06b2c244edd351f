from contextlib import ExitStack

import pytest

from tests.support import cannot_run
from tests.viewer.window.harness import Display, Program, missing_tools


@pytest.fixture(scope="session")
def display():
    if missing := missing_tools():
        cannot_run(f"needs {' and '.join(missing)}")
    with Display() as display:
        yield display


@pytest.fixture
def launch(display, tmp_path):
    """`launch(*arguments)` starts the program in the test's folder. It is stopped when the test ends."""
    with ExitStack() as stack:
        yield lambda *arguments, **options: stack.enter_context(
            Program(display, *arguments, **{"cwd": tmp_path, "state": tmp_path / ".state"} | options)
        )
