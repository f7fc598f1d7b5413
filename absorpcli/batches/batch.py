"""What a run asks for (`Job`), and a block of the rows that answer it (`Batch`).

`sweep.py` makes batches from options, and `file_cases.py` from a file.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.dispatch import compute
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError, quoted

_MOST_NAMES_OFFERED = 60


class Job:
    """A command to compute, and the columns to write.

    `asked` are the names in --columns. `full` adds every input to the usual columns.
    """

    def __init__(
        self, command: str, settings: Settings, asked: Sequence[str] = (), full: bool = False
    ) -> None:
        self.command = command
        self.settings = settings.wanting(name.lower() for name in asked)
        self.asked = asked
        self.full = full
        self.rz_sources = dict[str, None]()  # where Rz has been looked up so far, in order

    def note_usual_frequencies(self) -> None:
        """Note that the user named no frequency, so that the command's usual ones are taken."""
        self.settings = replace(self.settings, is_freq_named=False)

    def compute(self, inputs: Columns) -> Prediction:
        """Return the command's results for one block of cases."""
        prediction = compute(self.command, inputs, self.settings)
        self.rz_sources |= dict.fromkeys(prediction.rz_sources)
        return prediction


class Sheet(NamedTuple):
    """Rows to write. A column is an array of results, or a list of a user's own text.

    For CSV, `lead` may hold each row of the user's file as it stands. It then covers the first
    of the `names`, and `columns` only the rest.
    """

    names: Sequence[str]
    columns: Sequence[Array | list[str]]
    lead: list[str] | None = None

    @property
    def size(self) -> int:
        """The number of rows."""
        return len(self.columns[0])


class Batch(NamedTuple):
    """A block of a run's rows."""

    sheet: Sheet  # what is written
    results: Columns  # all that is known of the same rows, for tables, plots and --strict

    def rows(self, kept: Array) -> "Batch":
        """Return the rows with these numbers."""

        def of_text(cells: list[str]) -> list[str]:
            return [cells[row] for row in kept.tolist()]

        names, columns, lead = self.sheet
        columns = [of_text(each) if isinstance(each, list) else each[kept] for each in columns]
        sheet = Sheet(names, columns, lead and of_text(lead))
        return Batch(sheet, take(self.results, kept))


def chosen_columns(
    asked: Sequence[str], usual: Sequence[str], others: Iterable[str] = ()
) -> list[str]:
    """Return the names of the columns to write: those `asked` for, or else the `usual` ones.

    A name may be one of the usual columns or of the `others`, in any case.
    """
    if not asked:
        return list(usual)
    known = list(dict.fromkeys([*usual, *others]))
    # Of names that differ only in case, the first is meant, unless another is spelled exactly.
    by_spelling = {name.strip().lower(): name for name in reversed(known)}
    by_spelling |= {name: name for name in known}
    chosen = []
    for name in asked:
        found = by_spelling.get(name, by_spelling.get(name.lower()))
        if found is None:
            offered = ",".join(known[:_MOST_NAMES_OFFERED])
            raise InputError(f"there is no column {quoted(name)}; choose from {offered}", "columns")
        chosen.append(found)
    return chosen
