import re

import pytest

from tests.support import rasterlab
from viewer.cli.main import SUBCOMMANDS


@pytest.mark.parametrize("subcommand", [[], *([name] for name in SUBCOMMANDS)], ids=str)
def test_every_help_page_has_an_example(subcommand):
    done = rasterlab(*subcommand, "--help")
    assert done.returncode == 0
    assert re.search(rf"^ +{' '.join(['rasterlab', *subcommand])} \S", done.stdout, re.MULTILINE)


def test_the_version_is_printed():
    assert re.fullmatch(r"rasterlab \d+\.\d+\.\d+\n", rasterlab("--version").stdout)


def test_a_mistyped_subcommand_gets_the_nearest_one(tmp_path):
    done = rasterlab("rendr", "cow.off", "-o", "cow.png", cwd=tmp_path)
    assert done.returncode == 2
    assert "did you mean 'render'" in done.stderr


def test_chinese_output_survives_a_western_console(tmp_path):
    (tmp_path / "牛.off").write_text("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n")
    done = rasterlab("info", "牛.off", cwd=tmp_path, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")
