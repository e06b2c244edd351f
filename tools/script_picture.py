"""Makes docs/images/script.png from the first script in docs/scripts.md: python -m tools.script_picture"""

import tempfile
from pathlib import Path

from raster.drawing import export, run_script

DOCS = Path(__file__).parents[1] / "docs"


def main() -> None:
    text = (DOCS / "scripts.md").read_text(encoding="utf-8").split("```text")[1].split("```")[0]
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "example.txt")
        script.write_text(text, encoding="utf-8")
        result = run_script(script)
    if result.errors:
        raise result.errors[0]
    export(result.drawing, DOCS / "images/script.png")


if __name__ == "__main__":
    main()
