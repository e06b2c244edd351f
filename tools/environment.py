"""The virtual environment that ./run and ./check share. Standard library only: it runs before any install."""

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)


def prepare(extra: str = "") -> None:
    """Install the project with the given extra, unless that was done here for this very pyproject.toml."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"rasterlab needs Python 3.11 or newer; {sys.executable} is {sys.version.split()[0]}")
    # The path is part of the stamp because an environment does not survive a move of its folder.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing rasterlab into {VENV} ...", file=sys.stderr)
    # Debian ships Python without ensurepip; the system's pip can still fill the environment.
    has_own_pip = importlib.util.find_spec("ensurepip") is not None
    if not PYTHON.exists():
        _call([sys.executable, "-m", "venv", *([] if has_own_pip else ["--without-pip"]), str(VENV)])
    pip = (
        [str(PYTHON), "-m", "pip"] if has_own_pip else [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    )
    target = f".[{extra}]" if extra else "."
    _call([*pip, "install", "--quiet", "--disable-pip-version-check", "--editable", target])
    stamp.write_text(wanted)


def _call(command: list[str]) -> None:
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(f"Installation failed at: {' '.join(command)}")
