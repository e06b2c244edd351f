"""Help with the words that people type into scripts and drawing files."""

from collections.abc import Iterable

_LONGEST_SHOWN = 40


def quoted(word: str) -> str:
    """The word as a message shows it: short, and with control characters spelt out."""
    return repr(word if len(word) <= _LONGEST_SHOWN else word[:_LONGEST_SHOWN] + "...")


def suggestion(word: str, known: Iterable[str], likeness: float = 0.5) -> str:
    """ "; did you mean ...?" with the nearest known word, or nothing where none is near."""
    from difflib import get_close_matches

    by_key = {each[:_LONGEST_SHOWN].casefold(): each for each in known}
    nearest = get_close_matches(word[:_LONGEST_SHOWN].casefold(), by_key, 1, likeness)
    return f"; did you mean {quoted(by_key[nearest[0]])}?" if nearest else ""
