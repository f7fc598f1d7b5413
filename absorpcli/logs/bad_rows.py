"""The rows that --skip-bad-rows passes over: how they are found, and how they are counted."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice, InputError
from absorpcli.logs.file_options import NeedsColumnOption

SKIP_HINT = "--skip-bad-rows passes over such rows."
_MOST_REASONS = 5


class ColumnInDoubt(NeedsColumnOption):
    """An error about how a whole column is written. No row is to blame, so none is skipped."""


class SkippedRows:
    """A count of a file's skipped rows by their reason, with the first one's fault in full."""

    def __init__(self) -> None:
        self.counts = Counter[str]()
        self.unit = "line"  # by which the rows are numbered
        self._first_line = 0
        self._first_problem = ""

    def add(self, line: int, problem: str, reason: str) -> None:
        """Count the row on this line. In the warning, `reason` follows the number of such rows."""
        if not self.counts or line < self._first_line:
            self._first_line = line
            self._first_problem = problem.partition("\n")[0]
        self.counts[reason] += 1

    def warning(self, file: str) -> Advice:
        """Return the one warning that counts them."""
        return Advice(f"{file}: {self._summary()}. The first is {self._first()}", urgent=True)

    def nothing_left(self, file: str) -> InputError:
        """Return the error for a file whose rows were all skipped."""
        problem = f"{file} has no row that can be used; {self._summary()}"
        return InputError(f"{problem}\nThe first is {self._first()}")

    def _summary(self) -> str:
        return skipped_text(self.counts, _MOST_REASONS)

    def _first(self) -> str:
        return f"{self.unit} {self._first_line}: {self._first_problem}"


def skipped_text(skipped: Mapping[str, int], most_reasons: int | None = None) -> str:
    """Word a count of skipped rows: `3 rows skipped: 2 with no locator, 1 with no frequency`."""
    counts = Counter(skipped)
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common(most_reasons))
    rows = "row" if counts.total() == 1 else "rows"
    return f"{counts.total():,} {rows} skipped: {reasons}"


def failing_rows(
    rows: Array, attempt: Callable[[Array], object]
) -> Iterator[tuple[int, InputError]]:
    """Yield each of these rows on which `attempt(some rows)` fails, with its error.

    An error names only one row, so the rest are tried again. Those after it are tried in halves,
    which keeps the work near linear however many fail. An error without a row blames none.
    """
    untried = [rows]
    while untried:
        rows = untried.pop()
        if not len(rows):
            continue
        try:
            attempt(rows)
        except ColumnInDoubt as error:
            raise error.at(error.column, int(rows[error.row or 0])) from None
        except InputError as error:
            if error.row is None or error.row >= len(rows):
                continue
            yield int(rows[error.row]), error
            nearer, farther = np.array_split(rows[error.row + 1 :], 2)
            untried += [farther, nearer, rows[: error.row]]
