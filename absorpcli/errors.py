"""The ways a run fails, each with its exit status, and what it may say without failing."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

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

    def at(self, column: str | None, row: int | None) -> Self:
        """Return the same kind of error, about this input and this case."""
        return type(self)(self.problem, column, row)


class EmptyValue(InputError):
    """A value is blank."""


class AmbiguousDate(InputError):
    """A date's day and month could be either way round."""


class StrictError(AbsorpError):
    """The output is complete, but --strict objects to it."""

    status = 3


class NothingFound(AbsorpError):
    """The run went well, but no row is what the user asked for. A message is optional."""

    status = 4


class Advice(NamedTuple):
    """A message that does not stop the run.

    An `urgent` one is a warning, which even a pipe gets. The others are reminders, which only a
    terminal gets.
    """

    text: str
    urgent: bool = False


class ColumnWarning(Advice):
    """A warning that offers --column or --ignore, which Python spells in another way."""


class AdviceList:
    """All that one run has to tell the user, in order. A message stands in it only once.

    `provisional` is advice that later cases may still change, so it is given last.
    """

    def __init__(self) -> None:
        self._is_given: dict[Advice, bool] = {}
        self.provisional: list[Advice] = []

    def __iter__(self) -> Iterator[Advice]:
        return iter([*self._is_given, *self.provisional])

    def add(self, text: str, urgent: bool = False) -> None:
        """Add a message, if it is new."""
        self.extend([Advice(text, urgent)])

    def withdraw(self, advice: Advice) -> None:
        """Take back a message that has not been given yet."""
        del self._is_given[advice]

    def extend(self, advice: Iterable[Advice]) -> None:
        """Add those of these messages that are new."""
        for each in advice:
            self._is_given.setdefault(each, False)

    def take_new(self) -> list[Advice]:
        """Return the messages that have not been given yet, and count them as given."""
        new = [each for each, is_given in self._is_given.items() if not is_given]
        self._is_given = dict.fromkeys(self._is_given, True)
        return new


def quoted(text: object) -> str:
    """Quote a user's text for a message: short, on one line, with control characters escaped."""
    text = str(text)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return repr(text)
