"""The editor's drawing as a file: its name, where Save writes, and whether there is anything to save."""

from pathlib import Path

from raster import drawing as drawings
from raster.drawing import Drawing
from viewer.editor.editor import Editor

SUFFIX = ".rlab"
UNTITLED = "Untitled"


class Document:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.name = UNTITLED
        self.origin: Path | None = None
        """The file that it was opened from or last saved to, of whatever kind."""
        self.saves_in_place = False
        """Never for a script or an image: a drawing would destroy them."""
        self._saved_version: int | None = 0

    @property
    def unsaved(self) -> bool:
        return self._editor.history.version != self._saved_version

    def start(
        self,
        drawing: Drawing,
        name: str = UNTITLED,
        origin: Path | None = None,
        *,
        saves_in_place: bool = False,
        unsaved: bool = False,
    ) -> None:
        """If the drawing cannot be rendered, the old one stays."""
        self._editor.load(drawing)
        self.name, self.origin = name, origin.absolute() if origin else None
        self.saves_in_place, self._saved_version = saves_in_place, None if unsaved else 0

    def save(self, path: Path) -> None:
        self._editor.finish()
        drawings.save(self._editor.drawing, path)
        self.name, self.origin, self.saves_in_place = path.name, path.absolute(), True
        self._saved_version = self._editor.history.version

    def suggestion(self, suffix: str) -> Path:
        """A name to save or export under, beside the file that it came from, but never that very file."""
        path = (self.origin or Path(self.name)).with_suffix(suffix)
        return (
            path.with_stem(f"{path.stem}-edited") if path == self.origin and not self.saves_in_place else path
        )
