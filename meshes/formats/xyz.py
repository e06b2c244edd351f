"""Point lists: a point on each line, perhaps with a normal, a colour and other values."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, compress
from pathlib import Path

import numpy as np

from meshes.formats import properties
from meshes.formats.contents import Contents, Place
from meshes.formats.text import cleaning
from meshes.formats.text.table import Table, line_of, scan
from meshes.formats.text.writing import even_rows
from meshes.mesh import Mesh
from meshes.support.arrays import Array, Floats, Ints
from meshes.support.progress import Progress, unwatched
from meshes.support.textfile import FileFormatError

_NUMBER = rb"(?i:[-+]?(?:[.,]?\d[-+.,\ded]*+|nan|inf))"
_ATOM = re.compile(rb"\s*\d+ *\n.*\n *[A-Za-z]{1,2}\d*(?: +" + _NUMBER + rb"){3}")
_EMPTY_CELL = re.compile(rb"^[-+.,;\deE \t]*?\d *+([,;]) *+\1[,; ]*+[-+.]*+\d", re.MULTILINE)
_MOST_HEADING_LINES = 30


def read(data: bytes, name: str, progress: Progress) -> Contents:
    headings, pieces = _split_heading(cleaning.pieces(data, name, progress), name)
    table = scan((piece.replace(b'"', b" ") for piece in pieces), name)
    if table.stray:
        raise table.error(len(table.values), f"{table.stray!r} is not a number")
    notes: list[str] = []
    starts, rows = _rows(table, notes)
    columns = _by_heading(headings, rows, partial(_filled_cells, data, name, len(headings)), notes)
    if columns is None:
        columns = _by_values(rows, Path(name).suffix.lower(), notes)
        if _EMPTY_CELL.search(next(cleaning.whole_lines(data, name, unwatched))[0][:4096]):
            notes.append("empty cells were passed over, and the numbers after them taken a column earlier")
    positions, line_ends = properties.take_positions(columns), table.line_ends
    assert positions is not None
    return Contents(
        positions,
        normals=properties.take(columns, *properties.NORMALS),
        vertex_colors=properties.take_colors(columns, notes),
        vertex_values=columns,
        notes=notes,
        vertex_place=lambda point: Place(line_of(line_ends, starts[point])),
    )


def _split_heading(pieces: Iterator[bytes], name: str) -> tuple[list[bytes], Iterator[bytes]]:
    """The lines of words before the numbers, and the text with those lines left empty."""
    head = b""
    for piece in pieces:
        if (head := head + piece).strip():
            break
    if _ATOM.match(head):
        raise FileFormatError(
            name, None, "this is chemistry's XYZ, which lists atoms; only points can be read"
        )
    lines = head.split(b"\n", _MOST_HEADING_LINES)
    for number, line in enumerate(lines[:_MOST_HEADING_LINES]):
        words = re.findall(rb'[^ ,"]+', line)
        numeric = [bool(re.fullmatch(_NUMBER, word)) for word in words]
        # A line that is half numbers is a damaged first point, and is to be reported as such.
        if any(numeric[:1]) or 2 * sum(numeric) >= max(len(words), 3):
            return lines[:number], chain([b"\n" * number + b"\n".join(lines[number:])], pieces)
    raise FileFormatError(name, None, "cannot be read as XYZ: it does not begin with rows of numbers")


def _rows(table: Table, notes: list[str]) -> tuple[Ints, Floats]:
    """Where each point begins, and (N, K) its numbers. In PTS, a line with a count opens each scan."""
    starts, widths, values = table.rows[:-1], np.diff(table.rows), table.values
    if len(widths) > 1 and widths[0] == 1 and not table.fractional[0]:
        counts = (widths == 1) & ~table.fractional[starts]
        declared = values[starts[counts]].sum()
        starts, widths, values = starts[~counts], widths[~counts], np.delete(values, starts[counts])
        if declared != len(starts):
            notes.append(f"the file declares {declared:,.0f} points, but holds {len(starts):,}")
    usual = max(int(np.bincount(widths[:5], minlength=1).argmax()), 2)
    if not len(widths) or usual > 1000:
        raise table.error(0, "cannot be read as XYZ: each point should have a line of its own")
    if (odd := widths != usual).any():
        point = int(odd.argmax())
        raise table.error(starts[point], f"point {point} should have {usual} numbers, not {widths[point]}")
    return starts, values.reshape(-1, usual)


def _by_heading(
    headings: list[bytes], rows: Floats, filled_cells: Callable[[], list[bool]], notes: list[str]
) -> properties.Columns | None:
    """By the last line that names x and y. A title may come before it, and a row of units after."""
    for heading in reversed(headings):
        line = re.sub(r"\(.*?\)|\[.*?\]", "", heading.decode(errors="replace"))
        words = re.findall(r'[^\s,"/]+', line)
        if not _names_a_position(words):
            continue
        for names in _readings(line, words, rows, filled_cells):
            named = [each or f"column {place}" for place, each in enumerate(names, 1)]
            if len(set(named)) == len(named) == rows.shape[1] and _names_a_position(named):
                return dict(zip(named, rows.T, strict=True))
        notes.append(f"the heading was ignored: it does not name each of the {rows.shape[1]} columns once")
        break
    return None


def _readings(
    line: str, words: list[str], rows: Floats, filled_cells: Callable[[], list[bool]]
) -> Iterator[list[str]]:
    """The lists of names that a heading could mean, the likeliest first."""
    cells = [cell.strip(' "/') for cell in line.rstrip(", ").split(",")]
    yield from (words, cells)
    if _counts_rows(rows[:, 0]):  # pandas and R leave their column of row numbers unnamed
        yield ["", *words]
    filled = filled_cells()  # an empty column has a name but no numbers, which is a fault only in z
    for names in (words, cells):
        kept = list(compress(names, filled))
        if len(names) == len(filled) and not {"z", "Z"} & (set(names) - set(kept)):
            yield kept


def _filled_cells(data: bytes, name: str, heading_lines: int) -> list[bool]:
    """For each cell of a spreadsheet's row, whether it holds anything. Empty unless all rows agree."""
    pattern: list[bool] = []
    separator = b""
    for piece, lines_before in cleaning.whole_lines(data, name, unwatched):
        for line in piece.split(b"\n")[max(heading_lines - lines_before, 0) :]:
            row = line.partition(b"#")[0]
            if row.strip(b' ",;\t'):
                separator = separator or next((each for each in (b";", b"\t") if each in row), b",")
                filled = [bool(cell.strip(b' "')) for cell in row.split(separator)]
                if all(filled) or filled != (pattern := pattern or filled):
                    return []
    return pattern


def _names_a_position(names: list[str]) -> bool:
    return {"x", "y"} <= set(map(str.lower, names))


def _counts_rows(column: Floats) -> bool:
    return (
        len(column) > 1 and column[0] in (0, 1) and bool((column == column[0] + np.arange(len(column))).all())
    )


def _by_values(rows: Floats, suffix: str, notes: list[str]) -> properties.Columns:
    """After x, y and z, three columns of length 1 are a normal, and three in a colour's range a colour."""
    names = [*"xyz", *(f"column {place + 1}" for place in range(3, rows.shape[1]))][: rows.shape[1]]
    if min(rows.shape) > 3 and _counts_rows(rows[:, 0]):
        notes.append(
            "column 1 counts the rows, but was taken for x; a first line such as 'id x y z' would say"
        )
    sample = np.nan_to_num(rows[:: 1 + len(rows) // 4096]).clip(-1e9, 1e9)
    triples = {place: sample[:, place : place + 3] for place in range(3, len(names) - 2)}
    normals = [place for place, triple in triples.items() if _could_be_normals(triple, suffix)]
    normal = next((place for place in normals if place in (3, len(names) - 3)), None)
    if normal is not None:
        names[normal : normal + 3] = "nx", "ny", "nz"
    free = [place for place in triples if normal is None or abs(place - normal) > 2]
    if colors := [place for place in free if _could_be_colors(triples[place])]:
        # PTS puts an intensity before the colour. A column that never changes is an alpha after it.
        last = triples[colors[-1]][:, 2]
        place = colors[0] if suffix != ".pts" and last.min() == last.max() else colors[-1]
        names[place : place + 3] = "red", "green", "blue"
        if len(colors) > 1 and suffix != ".pts":
            advice = "a first line such as 'x y z intensity r g b' would say"
            notes.append(f"columns {place + 1} to {place + 3} were taken for the colour; {advice}")
    return dict(zip(names, rows.T, strict=True))


def _could_be_normals(triple: Array, suffix: str) -> bool:
    lengths = np.linalg.norm(triple, axis=1)
    if suffix in (".xyzn", ".xyzrgb"):
        return suffix == ".xyzn"
    unit = (np.abs(lengths - 1) < 0.02) | (lengths == 0)
    # Pure red, green and blue have length 1 too, but seldom make up a whole cloud.
    return bool(lengths.any() and (unit.all() or (triple.min() < 0 and lengths.max() < 1.02)))


def _could_be_colors(triple: Array) -> bool:
    whole = (triple == np.rint(triple)).all()
    return bool(
        triple.min() >= 0
        and triple.max() <= (65535 if whole and triple.max() > 1023 else 255 if whole else 1)
    )


def write(mesh: Mesh, path: Path, text: bool) -> dict[Path, bytes]:
    """The vertices alone. Many readers refuse a heading, so the suffix chooses the columns."""
    suffix, count = path.suffix.lower(), mesh.vertex_count
    blocks, form = [mesh.vertices[:count]], "%r %r %r"
    if mesh.vertex_colors is not None and suffix != ".xyzn":
        blocks.append(mesh.vertex_colors[:count, :3] / (255 if suffix == ".xyzrgb" else 1))
        form += {".xyzrgb": " %.6f %.6f %.6f", ".pts": " 0 %d %d %d"}.get(suffix, " %d %d %d")
    if mesh.vertex_normals is not None and suffix in (".xyz", ".xyzn"):
        blocks.append(mesh.vertex_normals[:count])
        form += " %r %r %r"
    opening = f"{count}\n".encode() * (suffix == ".pts")
    return {path: opening + b"".join(even_rows(form + "\n", *blocks))}
