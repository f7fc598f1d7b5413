"""The ways a run fails, each with its exit status, and what it may say without failing."""

from typing import NamedTuple

_LONGEST_QUOTE = 40


class AbsorpError(Exception):
    """A failure that the user can mend. The command reports it without a traceback."""

    status: int


class FileError(AbsorpError):
    """A file could not be read or written, or a download failed."""

    status = 1


class InputError(AbsorpError, ValueError):
    """Bad input.

    `column` is the input that holds it, and `row` the case, from 0. With them a caller can name
    the option, or the line of the file.
    """

    status = 2

    def __init__(self, problem: str, column: str | None = None, row: int | None = None) -> None:
        super().__init__(f"{column}: {problem}" if column else problem)
        self.problem = problem
        self.column = column
        self.row = row


class StrictError(AbsorpError):
    """The output is complete, but --strict objects to it."""

    status = 3


class Advice(NamedTuple):
    """A message that does not stop the run.

    An `urgent` one is a warning, which even a pipe gets. The others are reminders, which only a
    terminal gets.
    """

    text: str
    urgent: bool = False


def quoted(text: object) -> str:
    """Quote a user's text for a message: short, on one line, with control characters escaped."""
    text = str(text)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return repr(text)
