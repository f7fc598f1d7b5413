"""A file's columns while it is being decided what each is: those that are taken, and those that are still free."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.spellings import tidy
from absorpcli.logs import looks
from absorpcli.logs.forms import Column, remedy
from absorpcli.logs.headings import Heading, hinted


class Reading(NamedTuple):
    """What the user says about a file."""

    column: Mapping[str, str] = {}  # headings by the input, or the input and unit, that they hold
    ignore: Sequence[str] = ()
    names: Sequence[str] = ()
    sheet: str | None = None

    @property
    def headings(self) -> list[str]:
        return [*self.column.values(), *self.ignore]


class Decision:
    """`wanted` are the inputs that the command can read, and `options` those that it has been given already."""

    def __init__(
        self,
        file: str,
        headings: Sequence[Heading],
        sample: Sequence[list[str]],
        wanted: Collection[str],
        options: Collection[str],
    ) -> None:
        self.file, self.headings, self.sample, self.wanted, self.options = file, headings, sample, wanted, options
        self.columns: dict[str, Column] = {}  # by input
        self.free = dict(enumerate(headings))
        self.guessed: set[str] = set()  # the inputs whose heading is only a hint
        self.advice: list[Advice] = []

    def lacks(self, *names: str) -> bool:
        """Whether nothing gives any of these inputs. Timestamps give the hour."""
        timed = "hour" in names and looks.timed(self.cells_of("date"))
        return not timed and not any(name in self.columns or name in self.options for name in names)

    def cells_of(self, name: str) -> list[str]:
        return self.sample[self.columns[name].at] if name in self.columns else []

    def find(self, text: str, option: str) -> list[int]:
        """The places of the columns with this heading, in any case, and with or without its unit."""
        key, numbered = tidy(text).lower(), list(enumerate(self.headings))
        exact = [at for at, heading in numbered if heading.text.strip() == text.strip()]
        any_case = [at for at, heading in numbered if heading.key == key]
        bare = [at for at, heading in numbered if re.split(r" ?[(\[]", heading.key)[0] == key]
        if not (exact or any_case or len(bare) == 1):
            problem = f"{self.file} has no column {quoted(text)}"
            raise InputError(f"{problem}; its columns are {listed(self.headings)}", option)
        return exact or any_case or bare

    def plainly(self, *names: str) -> list[int]:
        """The free columns that are plainly one of these inputs, and nothing else."""
        places, header_alone = [], not any(self.sample)
        for at, heading in self.free.items():
            sure, maybe, plain = hinted(heading)
            if plain and sure <= {*names} and heading.key not in ("absorption_db", "fv_mhz"):
                tests = [looks.CELLS[name] for name in maybe & {*names}]
                borne_out = any(header_alone or looks.like(self.sample[at], test) for test in tests)
                places += [at] if sure or borne_out else []
        return places

    def take(self, at: int, name: str, unit: str = "") -> None:
        heading = self.headings[at]
        if name in self.columns:
            first = self.columns[name].heading
            problem = f"{self.file}: {quoted(first.text)} and {quoted(heading.text)} both give {name}"
            raise InputError(f"{problem}; choose with {remedy(name, first, or_ignore=False)}")
        self.columns[name] = Column(at, heading, name, unit)
        self.free.pop(at, None)

    def take_hinted(self, places: Sequence[int], name: str) -> None:
        """More than one of them is an error."""
        for at in places:
            self.take(at, name)
            self.guessed.add(name)

    def advise(self, at: int, problem: str, name: str) -> None:
        heading = self.free.pop(at)
        self.advice.append(Advice(f"{self._where(at)} {problem}; add {remedy(name, heading)}", urgent=True))

    def refusal(self, at: int, problem: str, name: str) -> InputError:
        return InputError(f"{self._where(at)} {problem}\nAdd {remedy(name, self.headings[at])}.")

    def _where(self, at: int) -> str:
        return f"{self.file}, column {quoted(self.headings[at].text)}"


def listed(headings: Sequence[Heading]) -> str:
    return ", ".join(each.text if each.text.isidentifier() else quoted(each.text) for each in headings[:30])
