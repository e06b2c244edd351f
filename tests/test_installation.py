"""A wheel built from this checkout works in a clean environment, with nothing but what it declares."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageGrab

from tests.support import cannot_run
from tests.viewer.window.harness import Display, missing_tools, wait_for

ROOT = Path(__file__).parent.parent


def succeed(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def install_wheel(folder):
    pip = [sys.executable, "-m", "pip"]
    if subprocess.run([*pip, "--version"], capture_output=True).returncode:
        cannot_run("this environment has no pip")
    succeed(*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    succeed(sys.executable, "-m", "venv", "--without-pip", folder / "clean")
    (wheel,) = folder.glob("rasterlab-*.whl")
    succeed(*pip, "--python", folder / "clean", "install", "--no-compile", wheel)
    return wheel, folder / "clean" / ("Scripts" if os.name == "nt" else "bin") / "rasterlab"


def colors_in(picture):
    return len(np.unique(np.asarray(picture.convert("RGBA")).view(np.uint32)))


def shows_a_picture(display):
    return colors_in(ImageGrab.grab(xdisplay=display.name)) > 200


@pytest.mark.skipif(
    os.environ.get("CI", "").lower() != "true", reason="downloads every dependency; set CI=true"
)
def test_the_wheel_renders_a_mesh_runs_a_script_and_opens_the_window(tmp_path):
    wheel, rasterlab = install_wheel(tmp_path)
    shipped = set(zipfile.ZipFile(wheel).namelist())
    assert {f"{package}/py.typed" for package in ("meshes", "raster", "shaders", "viewer")} <= shipped
    assert {f"shaders/{path.name}" for path in (ROOT / "shaders").iterdir() if path.is_file()} <= shipped

    headless = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "PYTHONPATH")}
    for backend in ("software", "gpu"):
        arguments = "render", "sample:knot", "-o", f"{backend}.png", "--size", "96x64", "--backend", backend
        succeed(rasterlab, *arguments, cwd=tmp_path, env=headless)
        assert colors_in(Image.open(tmp_path / f"{backend}.png")) > 50
    (tmp_path / "script.txt").write_text(
        "resetCanvas 9 9\ndrawLine a 0 0 8 8 DDA\nsaveCanvas a\nsaveCanvas a.pdf\n"
    )
    succeed(rasterlab, "run", "script.txt", "out", cwd=tmp_path, env=headless)
    assert Image.open(tmp_path / "out/a.bmp").getpixel((4, 4)) == (0, 0, 0)
    assert (tmp_path / "out/a.pdf").read_bytes().startswith(b"%PDF")

    if missing := missing_tools():
        cannot_run(f"needs {' and '.join(missing)}")
    with Display() as display, subprocess.Popen([rasterlab], cwd=tmp_path, env=display.environment) as window:
        try:
            wait_for(lambda: window.poll() is not None or shows_a_picture(display), "the sample drawing")
            assert window.poll() is None
            display.xdotool("mousemove", 500, 300, "key", "ctrl+q")
            assert window.wait(60) == 0
        finally:
            window.kill()
