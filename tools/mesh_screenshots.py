"""Makes the manual's picture of the 3D view, from the real window. Run: python -m tools.mesh_screenshots"""

from pathlib import Path

from PIL import Image

from tests.viewer.window.harness import Display, Program

TARGET = Path(__file__).parents[1] / "docs" / "images" / "mesh-view.png"


def main() -> None:
    with Display((1120, 700)) as display, Program(display, "sample:knot") as program:
        program.drag(program.in_viewport(0.5, 0.5), program.in_viewport(0.53, 0.47))
        program.press("w")
        program.click(program.in_viewport(0.3, 0.35))
        program.click(program.in_viewport(0.74, 0.42), holding="shift")
        program.wait_until("view.picture.finished")
        picture = Image.fromarray(program.screenshot())
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=4).save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
