"""What is asked for, and the rows that answer it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from absorpcli.arrays import Array, Columns
from absorpcli.engine.dispatch import compute
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError, quoted


class Job:
    """`asked` are the columns of --columns, and `full` asks for every input among the usual ones."""

    def __init__(
        self, command: str, settings: Settings, asked: Sequence[str] = (), full: bool = False
    ) -> None:
        self.command, self.settings, self.asked, self.full = command, settings, asked, full
        self.rz_sources = dict[str, None]()  # where Rz has been looked up so far

    def compute(self, inputs: Columns) -> Prediction:
        prediction = compute(self.command, inputs, self.settings)
        self.rz_sources |= dict.fromkeys(prediction.rz_sources)
        return prediction


class Sheet(NamedTuple):
    """A column is an array of results, or a list of a user's own text."""

    names: Sequence[str]
    columns: Sequence[Array | list[str]]
    lead: list[str] | None = (
        None  # for CSV only: each row's text for the names that come before these columns
    )

    @property
    def size(self) -> int:
        return len(self.columns[0])


class Batch(NamedTuple):
    sheet: Sheet  # what is written
    results: Columns  # all that is known of the same rows


def chosen_columns(
    asked: Sequence[str], usual: Sequence[str], others: Iterable[str] = ()
) -> list[str]:
    """The columns to write: those of --columns, in any case, or else the usual ones."""
    known = list(dict.fromkeys([*usual, *others]))
    spelled = {name.strip().lower(): name for name in reversed(known)} | {
        name: name for name in known
    }
    if unknown := [name for name in asked if name not in spelled and name.lower() not in spelled]:
        raise InputError(
            f"there is no column {quoted(unknown[0])}; choose from {','.join(known[:60])}",
            "columns",
        )
    return [spelled.get(name) or spelled[name.lower()] for name in asked] or list(usual)
