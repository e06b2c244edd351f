"""Helpers for tests of every package."""

import os
import subprocess
import sys

import pytest


def cannot_run(reason):
    """Skip a test that this machine lacks something for; in CI, where everything is installed, fail it."""
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def rasterlab(*arguments, cwd=None, timeout=120, **environment):
    """Run the command line in a new process with no display."""
    inherited = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
    return subprocess.run(
        [sys.executable, "-m", "viewer", *map(str, arguments)],
        cwd=cwd,
        env=inherited | environment,
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
    )
