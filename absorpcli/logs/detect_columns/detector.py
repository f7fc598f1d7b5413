"""A file's columns while it is being decided what each is: those taken, and those still free."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from absorpcli.arrays import Columns
from absorpcli.errors import Advice, ColumnWarning, InputError, quoted
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.quantities import ENDS
from absorpcli.logs.cell_formats import FileColumn, hold_times_of_day, look_like
from absorpcli.logs.file_options import column_option, column_or_ignore
from absorpcli.logs.headings import Heading, hinted, list_headings


class Essential(NamedTuple):
    """Something that a case cannot do without, and that is assumed if nothing gives it."""

    phrase: str  # what a message calls it
    given_by: Sequence[str]  # any one of these inputs


ESSENTIALS = {
    "date": Essential("the date", ("date", "month", "doy")),
    "hour": Essential("the time of day", ("hour", "cos_chi")),
    "at": Essential("the place", ("at", "lat", "tx", "rx", *ENDS)),
    "freq_mhz": Essential("the frequency", ("freq_mhz", "fv_mhz")),
    "observed_db": Essential("the absorption", ("observed_db", "level")),
}
_RESULTS_LIKE_INPUTS = ("absorption_db", "fv_mhz")  # their words hint at other inputs


class ColumnDetector:
    """The state of the decision. A column is always named by its position, `at`.

    sample   each column's distinct cells in the first block, without blank ones
    wanted   the inputs that the command can read
    options  the inputs that it has been given already, by options or by NOAA's feeds
    typed    the options' values, or the first where they are among those that have `several`
    columns  the columns that are read, by input
    free     the headings of the others, unless they are ignored or have been warned of
    guessed  the inputs that are read although their heading is only a hint
    """

    def __init__(
        self,
        file: str,
        headings: Sequence[Heading],
        sample: Sequence[list[str]],
        wanted: Collection[str],
        typed: Columns,
        from_feeds: Collection[str],
        several: Collection[str],
    ) -> None:
        self.file = file
        self.headings = headings
        self.sample = sample
        self.wanted = wanted
        self.options = {*typed, *from_feeds}
        self.typed = typed
        self.several = several
        self.columns: dict[str, FileColumn] = {}
        self.free = dict(enumerate(headings))
        self.guessed: set[str] = set()
        self.advice: list[Advice] = []

    def lacks(self, *names: str) -> bool:
        """Whether no column or option gives any of these inputs. Timestamps give the hour."""
        if "hour" in names and hold_times_of_day(self.cells_of("date")):
            return False
        return not any(name in self.columns or name in self.options for name in names)

    def would_assume(self, essential: str) -> bool:
        """Whether the command needs one of the ESSENTIALS, and nothing gives it so far."""
        return essential in self.wanted and self.lacks(*ESSENTIALS[essential].given_by)

    def cells_of(self, name: str) -> list[str]:
        """Return the sample of the column that gives this input, or no cells."""
        if name not in self.columns:
            return []
        return self.sample[self.columns[name].at]

    def find(self, text: str, option: str) -> list[int]:
        """Return the columns with a heading that the user typed after `option`.

        The case may differ, and a unit in brackets may be left out if that is not ambiguous.
        """
        key = tidy(text).lower()
        numbered = list(enumerate(self.headings))
        if exact := [at for at, heading in numbered if heading.text.strip() == text.strip()]:
            return exact
        if any_case := [at for at, heading in numbered if heading.key == key]:
            return any_case
        unitless = [at for at, heading in numbered if re.split(r" ?[(\[]", heading.key)[0] == key]
        if len(unitless) == 1:
            return unitless
        problem = f"{self.file} has no column {quoted(text)}"
        raise InputError(f"{problem}; its columns are {list_headings(self.headings)}", option)

    def unassigned_columns_for(self, *names: str) -> list[int]:
        """Return the free columns that are plainly one of these inputs, and nothing else."""
        return [at for at in self.free if self._is_plainly(at, set(names))]

    def _is_plainly(self, at: int, names: set[str]) -> bool:
        heading = self.headings[at]
        hints = hinted(heading)
        if not hints.is_plain or not hints.sure <= names or heading.key in _RESULTS_LIKE_INPUTS:
            return False
        if hints.sure:
            return True
        possible = hints.possible & names
        if not any(self.sample):  # a header alone has no cells to speak against it
            return bool(possible)
        return any(look_like(name, self.sample[at]) for name in possible)

    def take(self, at: int, name: str, form: str = "") -> None:
        """Read a column as this input. A second column for one input is an error."""
        heading = self.headings[at]
        if name in self.columns:
            first = self.columns[name].heading
            problem = f"{quoted(first.text)} and {quoted(heading.text)} both give {name}"
            raise InputError(f"{self.file}: {problem}; choose with {column_option(name, first)}")
        self.columns[name] = FileColumn(at, heading, name, form)
        self.free.pop(at, None)

    def take_hinted(self, candidates: Sequence[int], name: str, form: str = "") -> None:
        """Read the candidate, if there is one, as this input. More than one is an error."""
        for at in candidates:
            self.take(at, name, form)
            self.guessed.add(name)

    def warn(self, at: int, problem: str, name: str) -> None:
        """Warn once of a column that is not read, and say how to read it as this input."""
        self.warn_with(at, problem, column_or_ignore(name, self.headings[at]))

    def warn_with(self, at: int, problem: str, remedy: str) -> None:
        """Warn once of a column that is not read, and say which options to add."""
        del self.free[at]
        self.advice.append(ColumnWarning(f"{self.where(at)} {problem}; add {remedy}", urgent=True))

    def refusal(self, at: int, problem: str, name: str) -> InputError:
        """Return the error for a column in doubt, which says how to read it as this input."""
        remedy = column_or_ignore(name, self.headings[at])
        return InputError(f"{self.where(at)} {problem}\nAdd {remedy}.")

    def where(self, at: int) -> str:
        """Return a column's place, for a message."""
        return f"{self.file}, column {quoted(self.headings[at].text)}"
