"""Failures that the application reports in one line, and the exit status of each."""

from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    WRONG_PIXELS = 1
    BAD_INPUT = 2
    NO_GRAPHICS = 3
    INTERRUPTED = 130


class NoGraphicsError(RuntimeError):
    """There is no display, or no OpenGL 3.3, where one is needed. The message says what to install."""


def describe(error: BaseException, subject: str = "") -> str:
    """One line for a user, without Python's "[Errno 2]" decoration. `subject` is what was being read."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return f"{subject}: " * bool(subject) + "there is not enough memory for this"
    return str(error) or type(error).__name__
