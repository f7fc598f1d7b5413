"""What a report for people is made of: lines of text, tables and grids of chances.

These records say what is shown, and not how. A `Document` lays them out for its medium: a
terminal in `text/page.py`, and a browser in `html_page.py`.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple, Protocol

NOTE_HEADING = "Note"  # the one column of a table that may wrap
_NARROWEST_NOTE = 20  # characters; with less room, the notes go into a part of their own

OPEN_PCT = 10  # a band with a lower chance counts as closed
MOST_DAYS_PCT = 50
LEVELS_PCT = (OPEN_PCT, 30, MOST_DAYS_PCT, 80)  # the chances from which a cell takes a new shade
HIGHEST_SHOWN_PCT = 99  # no opening is certain


class Column(NamedTuple):
    """A column of a table. A style is "bold", "dim" or the name of a colour."""

    heading: str  # may have several lines
    cells: list[str]
    left: bool = False  # aligned to the left, as words are
    style: str = ""
    styles: Sequence[str] = ()  # one for each cell, instead
    is_drawing: bool = False  # its characters draw a bar or a scale, and need one width


class Sign(NamedTuple):
    """A character in a grid, and what its legend says."""

    letter: str
    meaning: str


class Closed(Enum):
    """Why a cell is not open."""

    NOT_REFLECTED = Sign("^", "not reflected (above the MUF)")
    TOO_WEAK = Sign("·", "too weak")
    EVERY_BAND = Sign("×", "on every band")
    UNKNOWN = Sign("-", "unknown to the model")


# The notes that say that a band is open by another way than the usual rays.
WAYS = {"sporadic_e": Sign("e", "sporadic E"), "ground_wave": Sign("g", "the ground wave")}
LONG_PATH = Sign("L", "the long path")  # where each row has taken the better path


class Cell(NamedTuple):
    """The chance of an opening, as one cell of a grid."""

    chance_pct: float  # NaN where the model has no value
    if_closed: Closed = Closed.TOO_WEAK
    way: Sign | None = None  # one of `WAYS`, or `LONG_PATH`
    band: str = ""  # in a grid whose cells each choose their band

    @property
    def is_open(self) -> bool:
        return self.chance_pct >= OPEN_PCT

    @property
    def closed_sign(self) -> Sign:
        return (Closed.UNKNOWN if math.isnan(self.chance_pct) else self.if_closed).value

    @property
    def shown_pct(self) -> int:
        """The chance of an open cell, in two digits."""
        return min(round(self.chance_pct), HIGHEST_SHOWN_PCT)

    @property
    def level(self) -> int:
        """The index in `LEVELS_PCT` of an open cell's shade."""
        return sum(self.shown_pct >= pct for pct in LEVELS_PCT) - 1


class GridColumn(NamedTuple):
    """One of a grid's shaded columns: a band, an hour or a station."""

    heading: str
    cells: list[Cell | None]  # None where that case was not asked for
    is_total: bool = False  # it stands for all the other columns


class Grid(NamedTuple):
    """A table whose middle columns are shaded by the chance of an opening."""

    keys: list[Column]  # they say what each line is
    columns: list[GridColumn]
    summaries: Sequence[Column] = ()  # they follow the shaded columns
    extras: Sequence[Column] = ()  # and these follow if there is room, the most useful first
    has_total_line: bool = False  # the last line stands for all the others


class Document(Protocol):
    """A report that is being written. Nothing that it is given is read as markup."""

    header: bool  # if false, it holds only the rows of its tables
    is_for_others: bool  # its readers did not run the command, and cannot run another

    def title(self, lines: Sequence[str]) -> None:
        """Add the title: a line that says what and where, and any with the other inputs."""

    def heading(self, text: str) -> None:
        """Add the heading of a panel."""

    def answer(self, headline: str, remark: str = "") -> None:
        """Add the sentence that answers the user's question, and any that qualifies it."""

    def say(self, text: str = "", style: str = "") -> None:
        """Add a paragraph, or with no text a gap."""

    def say_items(self, items: Sequence[str], separator: str, style: str = "") -> None:
        """Add a paragraph that lists some items, with its lines broken only between them."""

    def table(self, columns: Sequence[Column]) -> None:
        """Add a table."""

    def in_parts(self, key: Sequence[Column], columns: Sequence[Column]) -> None:
        """Add a table that may be split to fit. Each part starts with the `key` columns."""

    def grid(self, grid: Grid) -> None:
        """Add a grid of chances."""

    def grid_legend(self, grids: Sequence[Grid]) -> None:
        """Explain the shades and signs of these grids."""

    def free_width(self, columns: Sequence[Column]) -> int:
        """Return how many characters these columns leave free; negative if they do not fit."""

    def text(self) -> str:
        """Return the whole report."""


def parts_that_fit(
    page: Document, key: Sequence[Column], columns: Sequence[Column]
) -> Iterator[list[Column]]:
    """Yield the columns as tables that fit the page, each of which starts with the key."""
    room = page.free_width(key)
    free = room
    part: list[Column] = []
    for column in columns:
        width = page.free_width([]) - page.free_width([column])
        can_wrap = column.heading == NOTE_HEADING and free >= _NARROWEST_NOTE
        if part and width > free and not can_wrap:
            yield [*key, *part]
            part = []
            free = room
        part.append(column)
        free -= width
    yield [*key, *part]


def even_slices(size: int, count: int) -> list[slice]:
    """Return `count` slices of `size` items, whose lengths differ by one at most."""
    ends = [math.ceil(size * number / count) for number in range(count + 1)]
    return list(map(slice, ends, ends[1:]))


def signs_in(grids: Iterable[Grid]) -> tuple[list[Sign], list[Sign]]:
    """Return the signs of closed cells, and those of the ways, that these grids use."""
    cells = [cell for grid in grids for column in grid.columns for cell in column.cells if cell]
    closed = {cell.closed_sign for cell in cells if not cell.is_open}
    ways = {cell.way for cell in cells if cell.is_open}
    return (
        [reason.value for reason in Closed if reason.value in closed],
        [way for way in (LONG_PATH, *WAYS.values()) if way in ways],
    )
