"""Parts a script into statements: drops its comments, and joins the two-line commands of 2019."""

import re
from typing import NamedTuple

from raster.drawing.script.commands import FORMS
from raster.drawing.script.words import COMMENT, Words, is_numeric, key_of

_MAY_HAVE_TWO_LINES = ("drawpolygon", "drawcurve", "drawpolyline")
_EVERYDAY_WORDS = ("scale", "rotate", "translate", "shear", "mirror", "transform", "clip", "group", "delete")


class Statement(NamedTuple):
    line: int
    text: str
    points: "Statement | None" = None
    """The lines of numbers that follow `drawPolygon id n algorithm`, as one."""


def statements_of(script: str) -> list[Statement]:
    lines = [Statement(number, _after_comment(text)) for number, text in enumerate(script.split("\n"), 1)]
    runs: list[list[Statement]] = []  # a line, and the lines of numbers after it
    for line in lines:
        first = Words(line.text).ahead
        if runs and is_numeric(first):
            runs[-1].append(line)
        elif first:
            runs.append([line])
    return [statement for run in runs for statement in _joined(run)]


def dialect_of(statements: list[Statement]) -> int:
    return 2019 if any(statement.points for statement in statements) else 2020


def looks_like_script(text: str) -> bool:
    """Whether some line begins with a command that prose would not begin with."""
    keys = (key_of(Words(statement.text).ahead) for statement in statements_of(text))
    return any(key in FORMS and key not in _EVERYDAY_WORDS for key in keys)


def _after_comment(text: str) -> str:
    """A %comment% may have a command after it."""
    closed = re.match(r"\s*+%[^%]++%(.+)", text) if "%" in text else None
    return closed[1] if closed and key_of(Words(closed[1]).ahead) in FORMS else text


def _joined(run: list[Statement]) -> list[Statement]:
    head, *rest = run
    if not rest or not _states_a_count(head.text):
        return run
    numbers = " ".join(re.split(COMMENT, line.text)[0] for line in rest)
    return [head._replace(points=Statement(rest[0].line, numbers))]


def _states_a_count(text: str) -> bool:
    """An unknown command may be a misspelt one: it must not change how the file's ellipses are read."""
    words = Words(text)
    key = key_of(words.take())
    if is_numeric(key) or (key in FORMS and key not in _MAY_HAVE_TWO_LINES):
        return False
    try:
        words.take_name()
    except ValueError:
        return False
    return is_numeric(words.take()) and not is_numeric(words.ahead)
