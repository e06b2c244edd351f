import re
import subprocess
import sys

import pytest

from tests.support import cannot_run, rasterlab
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


def test_help_and_version_work_as_words_too():
    assert rasterlab("help", "run").stdout == rasterlab("run", "--help").stdout
    assert rasterlab("version").stdout == rasterlab("--version").stdout


@pytest.mark.parametrize(
    ("redirection", "status", "message"),
    [(">&-", 0, ""), (">/dev/full", 2, "rasterlab: No space left on device\n"), ("| true", 0, "")],
)
def test_output_that_cannot_be_written_gives_no_traceback(redirection, status, message):
    if sys.platform != "linux":
        cannot_run("needs /dev/full and a POSIX shell")
    line = f'PYTHONUNBUFFERED= "$0" -m viewer trace dda 0 0 5 5 {redirection}'
    done = subprocess.run(["sh", "-c", line, sys.executable], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (status, message)
