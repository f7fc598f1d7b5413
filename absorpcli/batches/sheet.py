"""Rows to write."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from absorpcli.arrays import Array
from absorpcli.errors import InputError, quoted


class Sheet(NamedTuple):
    """A column is an array of results, or a list of a user's own text."""

    names: Sequence[str]
    columns: Sequence[Array | list[str]]
    lead: list[str] | None = None  # for CSV only: each row's text for the names that come before these columns

    @property
    def size(self) -> int:
        return len(self.columns[0])


def chosen_columns(asked: Sequence[str], usual: Sequence[str], others: Iterable[str] = ()) -> list[str]:
    """The columns to write: those of --columns, if all are known, or else the usual ones."""
    known = list(dict.fromkeys([*usual, *others]))
    if unknown := [name for name in asked if name not in known]:
        raise InputError(f"there is no column {quoted(unknown[0])}; choose from {','.join(known)}", "columns")
    return list(asked or usual)
