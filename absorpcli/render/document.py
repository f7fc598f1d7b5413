"""What a report for people is made of: lines of text, tables and grids of chances.

These records say what is shown, and not how. A `Document` lays them out for its medium.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

NOTE_HEADING = "Note"  # the one column of a table that may wrap

OPEN_PCT = 10  # a band with a lower chance counts as closed
LEVELS_PCT = (OPEN_PCT, 30, 50, 80)  # the chances from which a cell takes its next shade
HIGHEST_SHOWN_PCT = 99  # no opening is certain


class Column(NamedTuple):
    """A column of a table. A style is "bold", "dim" or the name of a colour."""

    heading: str  # may have several lines
    cells: list[str]
    left: bool = False  # aligned to the left, as words are
    style: str = ""
    styles: Sequence[str] = ()  # one for each cell, instead


class Cell(NamedTuple):
    """The chance of an opening, as one cell of a grid."""

    chance_pct: float  # NaN where the model has no value
    above_muf: bool = False

    @property
    def is_open(self) -> bool:
        return self.chance_pct >= OPEN_PCT

    @property
    def shown_pct(self) -> int:
        """The chance of an open cell, in two digits."""
        return min(round(self.chance_pct), HIGHEST_SHOWN_PCT)

    @property
    def level(self) -> int:
        """The index in `LEVELS_PCT` of an open cell's shade."""
        return sum(self.shown_pct >= pct for pct in LEVELS_PCT) - 1


class GridColumn(NamedTuple):
    heading: str
    cells: list[Cell | None]  # None where that case was not asked for


class Grid(NamedTuple):
    """A table whose middle columns are shaded by the chance of an opening."""

    keys: list[Column]  # they say what each line is
    columns: list[GridColumn]
    summaries: list[Column]  # they follow the shaded columns


class Document(Protocol):
    """A report that is being written. Nothing that it is given is read as markup."""

    header: bool  # if false, it holds only the rows of its tables

    def say(self, text: str = "", style: str = "") -> None:
        """Add a paragraph, or with no text a gap."""

    def table(self, columns: Sequence[Column]) -> None:
        """Add a table."""

    def in_parts(self, key: Sequence[Column], columns: Sequence[Column]) -> None:
        """Add a table that may be split to fit. Each part starts with the `key` columns."""

    def grid(self, grid: Grid) -> None:
        """Add a grid of chances."""

    def grid_legend(self) -> None:
        """Explain the shades and signs of the grids that were added."""

    def free_width(self, columns: Sequence[Column]) -> int:
        """Return how many characters these columns leave free; negative if they do not fit."""

    def text(self) -> str:
        """Return the whole report."""
