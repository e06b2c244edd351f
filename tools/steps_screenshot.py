"""Makes the manual's picture of the Steps view. Run: python -m tools.steps_screenshot"""

from PIL import Image

from tests.viewer.window.harness import ROOT, Display, Program


def main() -> None:
    with Display((1120, 700)) as display, Program(display) as program:
        program.click_on("Steps", "Midpoint ellipse", "step 6")
        program.move((2, 2))
        pixels = program.screenshot()
    small = Image.fromarray(pixels).quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=4)
    small.save(ROOT / "docs" / "images" / "steps-view.png", optimize=True)


if __name__ == "__main__":
    main()
