"""The drawings or pictures that a path holds, by name, and how those of two paths pair up."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from meshes.formats.finding import natural_order
from raster.drawing import Drawing, render, run_script
from raster.support.arrays import Bytes
from raster.support.imagefile import FORMATS, read_image
from viewer.base.inputs import kind_of, load_drawing

Pictures = dict[str, Callable[[], Bytes]]


class Reader:
    """Reads scripts in one dialect, and collects their bad lines."""

    def __init__(
        self, dialect: int | None = None, y_up: bool = False, svg_size: tuple[int, int] | None = None
    ) -> None:
        self._dialect, self._y_up, self._svg_size = dialect, y_up, svg_size
        self.bad_lines: list[ValueError] = []

    def drawings(self, path: Path) -> dict[str, Drawing]:
        """Every canvas that a script saves, or its last if it saves none; or a file's one drawing."""
        if kind_of(path) != "script":
            return {path.stem: load_drawing(path, self._svg_size)}
        result = run_script(path, dialect=self._dialect, y_up=self._y_up)
        self.bad_lines += result.errors
        return dict(result.canvases) or {path.stem: result.drawing}

    def pictures(self, path: Path) -> Pictures:
        """A folder's pictures go by their names without the suffix, so that 1.bmp meets 1.png."""
        kind = kind_of(path)
        if kind == "image":
            return {picture_name(path): partial(read_image, path)}
        if kind == "mesh":
            raise ValueError(f"{path}: a mesh has no one picture; make one with `rasterlab render` first")
        if kind != "folder":
            return {name: partial(_rendered, drawing) for name, drawing in self.drawings(path).items()}
        files = [file for file in path.iterdir() if file.suffix.lower() in FORMATS and file.is_file()]
        files = sorted((file for file in files if not file.name.startswith(".")), key=natural_order)
        if not files:
            raise ValueError(f"{path}: there are no pictures in this folder")
        names = {file: picture_name(file) for file in files}
        uses = Counter(names.values())
        return {
            name if uses[name] == 1 else file.name: partial(read_image, file) for file, name in names.items()
        }


def picture_name(path: Path) -> str:
    """Without the suffix. The course's template doubles it for `saveCanvas 1.bmp`."""
    return re.sub(r"(?i)(?<=.)\.bmp$", "", path.stem)


def paired(first: Pictures, second: Pictures) -> list[tuple[str | None, str | None]]:
    """The names that belong together, in any letter case, with None for a missing partner."""
    spare = dict.fromkeys(second)
    folded = {name.casefold(): name for name in second if name not in first}
    pairs: list[tuple[str | None, str | None]] = []
    for name in first:
        partner = name if name in second else folded.pop(name.casefold(), None)
        spare.pop(partner or "", None)
        pairs.append((name, partner))
    return pairs + [(None, name) for name in spare]


def _rendered(drawing: Drawing) -> Bytes:
    return render(drawing).pixels
