import sys
from types import SimpleNamespace

import pytest

from tests.mesh_scenes import opengl
from tests.support import rasterlab
from viewer.gpu.context import headless_context, is_software


def test_a_process_has_one_headless_context():
    assert opengl() is headless_context()
    assert opengl().version_code >= 330


@pytest.mark.parametrize(
    ("name", "software"),
    [
        ("llvmpipe (LLVM 15.0.6, 256 bits)", True),
        ("Apple Software Renderer", True),
        ("NVIDIA RTX A2000", False),
    ],
)
def test_a_software_driver_is_known_by_its_name(name, software):
    assert is_software(SimpleNamespace(info={"GL_RENDERER": name})) == software


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="EGL is used on Linux alone")
def test_without_opengl_the_gpu_backend_says_what_to_install_and_software_still_works(tmp_path):
    command = ("render", "sample:sphere", "-o", tmp_path / "a.png", "--size", "8x8")
    no_opengl = {"GLCONTEXT_LINUX_LIBEGL": str(tmp_path / "missing.so")}
    refused = rasterlab(*command, "--backend", "gpu", **no_opengl)
    assert (refused.returncode, refused.stderr.count("\n")) == (3, 1)
    assert "apt install" in refused.stderr
    assert rasterlab(*command, **no_opengl).returncode == 0
