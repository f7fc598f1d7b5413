"""The options that say how to read a file, and the advice that offers them."""

import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from absorpcli.errors import InputError
from absorpcli.logs.headings import Heading


class FileOptions(NamedTuple):
    """What the user says about a file."""

    column: Mapping[str, str] = {}  # headings by the input, or the input and unit, that they hold
    ignore: Sequence[str] = ()  # the headings of columns that are only text
    names: Sequence[str] = ()  # the header of a file that has none
    sheet: str | None = None
    skip_bad_rows: bool = False

    @property
    def headings(self) -> list[str]:
        """The headings that --column and --ignore mention."""
        return [*self.column.values(), *self.ignore]


class NeedsColumnOption(InputError):
    """An error about a cell that offers --column itself, and so needs no other remedy."""


def column_option(name: str, heading: Heading) -> str:
    """Return the option that reads a column as this input, ready to paste into a shell."""
    return f"--column {name}={shlex.quote(heading.text.strip())}"


def ignore_option(heading: Heading) -> str:
    """Return the option that leaves a column unread, ready to paste into a shell."""
    return f"--ignore {shlex.quote(heading.text.strip())}"


def column_or_ignore(name: str, heading: Heading) -> str:
    """Return the two options that settle whether a column is this input."""
    reading = f"{column_option(name, heading)} to read it"
    return f"{reading}, or {ignore_option(heading)} if it is only text"


def choice_of_meanings(meanings: Mapping[str, str], heading: Heading) -> str:
    """Return an option for each thing that a column may mean, and the one that leaves it unread."""
    options = [f"{column_option(name, heading)} for {text}" for name, text in meanings.items()]
    return f"{', '.join(options)}, or {ignore_option(heading)} if it is only text"
