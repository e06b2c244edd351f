"""Makes the manual's picture of the Compare view. Run: python -m tools.compare_screenshots"""

import tempfile
from pathlib import Path

from PIL import Image

from raster.drawing import Bezier, Circle, Drawing, Line, Polygon, save
from raster.style import Style
from tests.viewer.window.harness import Display, Program

TARGET = Path(__file__).parents[1] / "docs" / "images" / "compare-view.png"
SHAPES = [
    Polygon([(3, 24), (13, 17), (24, 35)], style=Style(None, "#ffd166")),
    Circle((17, 22), 8, style=Style("#26324a", (79, 116, 240, 110))),
    Line([(2, 3), (14, 9)], style=Style("#e4572e", algorithm="midpoint")),
    Bezier([(2, 14), (18, 15), (14, -3), (25, 5)], style=Style("#2f9e6e")),
]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        save(Drawing(28, 40, shapes=SHAPES), path := Path(folder) / "ties.rlab")
        with Display((1120, 700)) as display, Program(display, path) as program:
            program.press("F4")
            program.move(program.ask("view.panes.parts[0].to_window(*view.subject.navigation.to_view(5, 4))"))
            picture = Image.fromarray(program.screenshot())
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=4).save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
