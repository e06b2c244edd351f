"""Makes the picture of the Draw view, from the real window. Run: python -m tools.editor_screenshots"""

from pathlib import Path

from PIL import Image

from tests.viewer.window.drawing_hands import Hands
from tests.viewer.window.harness import Display, Program

TARGET = Path(__file__).parents[1] / "docs" / "images" / "editor.png"


def main() -> None:
    with Display((1360, 780)) as display, Program(display) as program:
        hands = Hands(program)
        program.press("b")
        program.click_on("Stroke #e03131", "4", "Anti-alias")
        hands.click((470, 325), (600, 215), (700, 400), (880, 275))
        program.press("Return", "v")
        hands.click((656, 306))
        program.move(hands.at(700, 400))
        picture = Image.fromarray(program.screenshot())
    picture.save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
