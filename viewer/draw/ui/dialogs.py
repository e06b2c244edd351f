"""The Draw view's own dialogs: the size of a canvas, a transform by numbers, and how to export."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from raster.drawing import Drawing
from raster.geometry.transform import Transform
from raster.style.colors import RGBA
from viewer.base.arithmetic import evaluate
from viewer.draw.editor import Editor
from viewer.draw.files import exporting
from viewer.draw.files.exporting import Export
from viewer.draw.model import transforms
from viewer.draw.model.scene import Edit
from viewer.draw.ui.panel import controls
from viewer.draw.ui.panel.tool_panel import BACKGROUNDS
from viewer.language.speech import translate
from viewer.shell.dialogs.modal import Dialog
from viewer.shell.look import theme, widgets
from viewer.shell.toolkit import imgui

_SIZES = (("64", "64"), ("640", "480"), ("960", "600"), ("1920", "1080"))
_SCALES = ("1", "2", "4", "8", "16")
_REPORT_SIDE = 1024


class CanvasDialog(Dialog):
    """Asks for a size and a background, and hands on an empty drawing that has them."""

    def __init__(self, title: str, verb: str, model: Drawing, then: Callable[[Drawing], object]) -> None:
        self.title, self._verb, self._then = title, verb, then
        self._size = [str(model.width), str(model.height)]
        self._background: RGBA = model.background

    def draw(self) -> None:
        chosen = _SIZES.index(size) if (size := tuple(self._size)) in _SIZES else -1
        imgui.set_next_item_width(-1)
        picked = widgets.segmented("sizes", [f"{width} × {height}" for width, height in _SIZES], chosen)
        if picked != chosen:
            self._size = list(_SIZES[picked])
        if imgui.is_window_appearing():
            imgui.set_keyboard_focus_here()
        for axis, label in enumerate(("Width", "Height")):
            self._size[axis] = _typed(widgets.field(label), self._size[axis])
        if isinstance(color := controls.color("Background", self._background, BACKGROUNDS), tuple):
            self._background = color
        fault = _fault_of(self._drawing)
        answer = self.buttons("Cancel", self._verb)
        if answer == "Cancel":
            self.close()
        elif answer and not fault:
            self.close(partial(self._then, self._drawing()))

    def _drawing(self) -> Drawing:
        width, height = map(_whole, self._size)
        exporting.check_size(width, height)
        return Drawing(width, height, self._background)


class TransformDialog(Dialog):
    """The picture follows the numbers as they are typed."""

    title = "Transform"
    width = 330.0
    aside = True
    _KINDS = ("Move", "Rotate", "Scale", "Shear", "Matrix")

    def __init__(self, editor: Editor, kind: str = "Move") -> None:
        self._editor, self._kind = editor, kind
        self._numbers = {
            "Move": ["0", "0"],
            "Rotate": ["0"],
            "Scale": ["1", "1"],
            "Shear": ["0", "0"],
            "Matrix": list("100010001"),
        }
        self._tried: object = None
        self._fault = ""

    def draw(self) -> None:
        imgui.set_next_item_width(-1)
        self._kind = self._KINDS[widgets.segmented("kinds", self._KINDS, self._KINDS.index(self._kind))]
        numbers = self._numbers[self._kind]
        if imgui.is_window_appearing():
            imgui.set_keyboard_focus_here()
        self._draw_numbers(numbers)
        widgets.text(_EXPLANATIONS[self._kind], theme.MUTED, wrap=True)
        if self._tried != (self._kind, *numbers):
            self._tried = (self._kind, *numbers)
            self._fault = _message_of(self._preview)
        if self._fault:
            widgets.text(self._fault, theme.WARNING, wrap=True)
        answer = self.buttons("Cancel", "Apply")
        if answer == "Cancel":
            self.cancel()
        elif answer and not self._fault:
            self.close(self._editor.accept)

    def cancel(self) -> None:
        self._editor.cancel()
        self.close()

    def _draw_numbers(self, numbers: list[str]) -> None:
        width = (imgui.get_content_region_avail().x - 16) / 3
        for index, value in enumerate(numbers):
            if self._kind == "Matrix":
                if index % 3:
                    imgui.same_line()
                imgui.set_next_item_width(width)
                name = f"##matrix {index}"
            else:
                name = widgets.field("Degrees" if self._kind == "Rotate" else ("Along x", "Along y")[index])
            numbers[index] = _typed(name, value)

    def _preview(self) -> None:
        self._editor.cancel()
        self._editor.propose("dialog", self._edit())
        self._editor.refresh()

    def _edit(self) -> Edit:
        numbers = [evaluate(text) for text in self._numbers[self._kind]]
        match self._kind:
            case "Move":
                return partial(transforms.move, offset=complex(numbers[0], numbers[1]))
            case "Rotate":
                return partial(transforms.rotate, degrees=numbers[0])
            case "Scale":
                return partial(transforms.scale, sx=numbers[0], sy=numbers[1])
            case "Shear":
                return partial(transforms.shear, kx=numbers[0], ky=numbers[1])
        step = Transform([numbers[:3], numbers[3:6], numbers[6:]])
        return partial(transforms.freely, step=step, label="Transform")


_EXPLANATIONS = {
    "Move": "In pixels. y runs down.",
    "Rotate": "Clockwise, about the pivot.",
    "Scale": "Factors, about the pivot. A negative one mirrors.",
    "Shear": "x grows by the first number times y, and y by the second times x, measured from the pivot.",
    "Matrix": "Multiplies the column (x, y, 1), about the canvas's origin. The last row gives perspective.",
}


class ExportDialog(Dialog):
    title = "Export"

    def __init__(self, editor: Editor, then: Callable[[Export], object]) -> None:
        self._then = then
        self._areas = {"Canvas": editor.drawing}
        if editor.selected:
            with suppress(ValueError):  # nothing of it shows
                self._areas["Selection"] = exporting.only(editor.drawing, editor.selected)
        self._area = list(self._areas)[-1]
        side = max(self._areas[self._area].width, self._areas[self._area].height)
        self._scale = next((each for each in _SCALES[:0:-1] if int(each) * side <= _REPORT_SIDE), "1")
        self._redrawn = self._grid = False

    def draw(self) -> None:
        if len(self._areas) > 1:
            areas = {name: name for name in self._areas}
            self._area = controls.buttons("Area", self._area, areas) or self._area
        name = widgets.field("Scale")
        imgui.set_next_item_width(imgui.calc_item_width() - 64)
        self._scale = (
            controls.row_of(name, self._scale, {each: f"{each}×" for each in _SCALES}) or self._scale
        )
        imgui.same_line(0, 4)
        imgui.set_next_item_width(-1)
        if imgui.is_window_appearing():
            imgui.set_keyboard_focus_here()
        self._scale = _typed(name, self._scale)
        if (
            redrawn := controls.buttons("Enlarge", self._redrawn, {False: "Each pixel", True: "The shapes"})
        ) is not None:
            self._redrawn = redrawn
        if not self._redrawn:
            _, self._grid = imgui.checkbox(widgets.field("Pixel grid"), self._grid)
        if not (fault := _fault_of(self._export)):
            widgets.fact("Size", "{} × {} pixels".format(*self._export().size))
        answer = self.buttons("Cancel", "Export…")
        if answer == "Cancel":
            self.close()
        elif answer and not fault:
            self.close(partial(self._then, self._export()))

    def _export(self) -> Export:
        return Export(
            self._areas[self._area], _whole(self._scale), self._redrawn, self._grid and not self._redrawn
        )


def _typed(name: str, text: str) -> str:
    return imgui.input_text(name, text, imgui.InputTextFlags_.auto_select_all)[1]


def _whole(text: str) -> int:
    if abs((value := evaluate(text, "px")) - round(value)) > 1e-9:
        raise ValueError(f"{value:g} is not a whole number")
    return round(value)


def _message_of(attempt: Callable[[], object]) -> str:
    try:
        attempt()
    except ValueError as error:
        sentence = translate(f"{error}.")  # first, since a capital would hide it from the catalogue
        return sentence[:1].upper() + sentence[1:]
    return ""


def _fault_of(attempt: Callable[[], object]) -> bool:
    """Shows why the attempt fails, if it does."""
    if message := _message_of(attempt):
        widgets.text(message, theme.WARNING, wrap=True)
    return bool(message)
