import pytest

from raster.drawing import run_script


@pytest.fixture
def run(tmp_path):
    """Runs a script's text or bytes, saving in tmp_path/out."""

    def run(script, **options):
        path = tmp_path / "script.txt"
        path.write_bytes(script.encode() if isinstance(script, str) else script)
        return run_script(path, tmp_path / "out", **options)

    return run


@pytest.fixture
def shapes(run):
    """The shapes of a script that must have no bad line, on a canvas of 100 x 80."""

    def shapes(script, **options):
        result = run(f"resetCanvas 100 80\n{script}", **options)
        assert [str(error) for error in result.errors] == []
        return list(result.drawing.shapes)

    return shapes
