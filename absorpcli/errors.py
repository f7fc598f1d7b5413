"""The ways a run fails, each with its exit status, and what it may say without failing."""

from typing import NamedTuple


class AbsorpError(Exception):
    """A failure that the user can mend, reported without a traceback."""

    status: int


class FileError(AbsorpError):
    """A file or a download failed."""

    status = 1


class InputError(AbsorpError, ValueError):
    """Bad input. `column` and `row` let a caller name the option, or the file's line, that holds it."""

    status = 2

    def __init__(self, problem: str, column: str | None = None, row: int | None = None) -> None:
        super().__init__(f"{column}: {problem}" if column else problem)
        self.problem, self.column, self.row = problem, column, row


class StrictError(AbsorpError):
    """The output is complete, but --strict objects to it."""

    status = 3


class Advice(NamedTuple):
    """An `urgent` one is a warning, which even a pipe gets. The others are reminders, for a terminal alone."""

    text: str
    urgent: bool = False


def quoted(text: object) -> str:
    """A user's text for a message: short, on one line, and with control characters spelled out."""
    text = str(text)
    return repr(text if len(text) <= 40 else text[:37] + "...")
