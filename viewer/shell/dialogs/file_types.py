"""The filters of the file dialogs."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from raster.support.imagefile import FORMATS


@dataclass(frozen=True)
class FileType:
    label: str
    suffixes: tuple[str, ...] = ()
    """In lower case, with the dot. None at all stands for every file."""

    def matches(self, path: Path) -> bool:
        return not self.suffixes or path.suffix.lower() in self.suffixes

    @property
    def patterns(self) -> str:
        return " ".join(f"*{suffix}" for suffix in self.suffixes) or "*"


ALL_FILES = FileType("All files")
PNG = FileType("PNG", (".png",))
JPEG = FileType("JPEG", (".jpg", ".jpeg"))
BMP = FileType("BMP", (".bmp",))


def has_known_suffix(path: Path, types: Sequence[FileType]) -> bool:
    """Whoever offers PNG can write the rarer picture formats too, which have no filter of their own."""
    return any(each.matches(path) for each in types) or (PNG in types and path.suffix.lower() in FORMATS)


def with_known_suffix(path: Path, types: Sequence[FileType], chosen: FileType) -> Path:
    """The name to save under: as typed if its suffix is on offer, and else with the chosen type's added."""
    if has_known_suffix(path, types):
        return path
    return path.with_name(path.name + chosen.suffixes[0])
