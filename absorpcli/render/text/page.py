"""A page of text for a terminal or a text file, styled by Rich."""

import io
import locale
import os
import re
import sys
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Sequence

from rich.cells import cell_len
from rich.color import ColorSystem
from rich.console import Console, detect_legacy_windows
from rich.style import Style
from rich.text import Text

from absorpcli.batches.batch import Sheet
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.render.cells import cells, printable
from absorpcli.render.document import (
    LEVELS_PCT,
    NOTE_HEADING,
    Cell,
    Column,
    Document,
    Grid,
    GridColumn,
    even_slices,
    parts_that_fit,
    signs_in,
)

GAP = 2  # characters between two columns
USUAL_WIDTH = 80  # where there is no terminal to ask
SHADES = "░▒▓█"  # for each of `LEVELS_PCT`; they also read without colour

LEVEL_STYLES = ("red", "yellow", "green", "bold bright_green")

_HEADING_WIDTH = 7  # a longer heading in a grid is folded between its words
_LONGEST_HEADING_WORD = 24  # a longer one is broken
_SHORTEST_NAME = 14  # characters; with less room, a grid is split instead
_RULE = "─"

_ASCII_SIGNS = {"°": "", "χ": "chi", "±": "+/-", "µ": "u", "²": "2", "×": "x", "·": "."}
_ASCII_LINES = {"…": "~", "─": "-", "━": "=", "●": "O", "░": ":", "▒": "+", "▓": "*", "█": "#"}
_TO_ASCII = str.maketrans(_ASCII_SIGNS | _ASCII_LINES | dict.fromkeys("▏▎▍▌▋▊▉", " "))
_ACCENTS = "[\u0300-\u036f]"
_UNIT_SUFFIXES = {"_db": " (dB)", "_mhz": " (MHz)", "_km": " (km)", "_deg": " (°)"}


class Page:
    """A `Document` of plain or coloured text.

    `terminal` is the file descriptor of the terminal that will show the page, if one will.
    """

    is_for_others = False

    def __init__(self, terminal: int | None, header: bool = True) -> None:
        self.header = header
        width, self._height = _terminal_size(terminal)
        self.width = width or USUAL_WIDTH
        self._answers: list[tuple[int, str]] = []  # where each starts in the text, and its lines
        wants_no_colour = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        # An old Windows console would print the codes of the colours.
        self.styled = terminal is not None and not wants_no_colour and not detect_legacy_windows()
        self._ascii_only = not _takes_unicode(terminal)
        self._out = io.StringIO()
        self._console = Console(
            file=self._out,
            width=self.width,
            height=25,
            force_terminal=self.styled,
            legacy_windows=False,
            color_system="standard" if self.styled else None,
        )

    def title(self, lines: Sequence[str]) -> None:
        self.say(lines[0], "bold")
        for line in lines[1:]:
            self.say_items(line.split(", "), ",")

    def heading(self, text: str) -> None:
        self.say(text, "bold")

    def answer(self, headline: str, remark: str = "") -> None:
        start = self._out.tell()
        self.say(headline, "bold")
        if remark:
            self.say(remark)
        self._out.seek(start)
        self._answers.append((start, self._out.read()))

    def say(self, text: str = "", style: str = "") -> None:
        """Add a paragraph, wrapped to the page's width."""
        if self.header:
            self._console.print(Text(self._shown(text), style))

    def say_items(self, items: Sequence[str], separator: str, style: str = "") -> None:
        line = items[0]
        for item in items[1:]:
            line += separator
            if cell_len(self._shown(f"{line} {item}{separator}")) > self.width:
                self.say(line, style)
                line = item
            else:
                line += f" {item}"
        self.say(line, style)

    def line(self, text: str) -> None:
        """Add text that is laid out and painted already."""
        self._out.write(text + "\n")

    def paint(self, text: str, style: str) -> str:
        """Return the text with the terminal's codes for a style, if the page has colour."""
        if not (self.styled and style and text):
            return text
        return Style.parse(style).render(text, color_system=ColorSystem.EIGHT_BIT)

    def table(self, columns: Sequence[Column], has_total_line: bool = False) -> None:
        """Add a table. If it is wider than the page, its cells wrap."""
        widths = self._widths(columns)
        table_width = sum(widths) + GAP * (len(widths) - 1)
        if table_width > self.width:
            self._wrapped_table(columns)
            return
        heading_lines = 0
        if self.header:
            heading_lines = 1 + max(column.heading.count("\n") for column in columns)
        padded_columns = [
            self._padded_column(column, width, heading_lines)
            for column, width in zip(columns, widths, strict=True)
        ]
        lines = [(" " * GAP).join(row) for row in zip(*padded_columns, strict=True)]
        if self.header:
            lines.insert(heading_lines, _RULE * table_width)
            if has_total_line:
                lines.insert(-1, _RULE * table_width)
        self.line("\n".join(lines))

    def in_parts(self, key: Sequence[Column], columns: Sequence[Column]) -> None:
        """Add as many tables, one below the other, as the width calls for.

        Each starts with the `key` columns.
        """
        for number, part in enumerate(parts_that_fit(self, key, columns)):
            if number:
                self.say()
            self.table(part)

    def grid(self, grid: Grid) -> None:
        """Add a grid, in which each open cell has a shade and its chance.

        Where room is short, the cells get narrower, then the extras go, and then long names
        are shortened. Only if that is not enough is the grid split.
        """
        wide = [_shaded(column, narrow=False) for column in grid.columns]
        narrow = [_shaded(column, narrow=True) for column in grid.columns]
        for extra_count in range(len(grid.extras), -1, -1):
            for shaded in (wide, narrow):
                table = [*grid.keys, *shaded, *grid.summaries, *grid.extras[:extra_count]]
                if self.free_width(table) >= 0:
                    self.table(table, grid.has_total_line)
                    return
        names, *other_keys = grid.keys
        columns = [*narrow, *grid.summaries]
        room = self.free_width([*other_keys, *columns]) - GAP
        if room < _SHORTEST_NAME:
            room = self.width // 3
        keys = [names._replace(cells=_shortened(names.cells, room)), *other_keys]
        for number, part in enumerate(self._even_parts(keys, columns)):
            if number:
                self.say()
            self.table(part, grid.has_total_line)

    def grid_legend(self, grids: Sequence[Grid]) -> None:
        levels = [f"{shade} from {pct}" for shade, pct in zip(SHADES, LEVELS_PCT, strict=True)]
        self.say(f"Open on this % of days:  {'  '.join(levels)}", "dim")
        closed, ways = signs_in(grids)
        for lead, signs in (("Open by", ways), ("Closed", closed)):
            if signs:
                meanings = "  ".join(f"{sign.letter} {sign.meaning}" for sign in signs)
                self.say(f"{lead}:  {meanings}", "dim")

    def free_width(self, columns: Sequence[Column]) -> int:
        """Return how many characters these columns leave free; negative if they do not fit."""
        return self.width + GAP - sum(width + GAP for width in self._widths(columns))

    def text(self) -> str:
        """Return the page. If its only answer would scroll off the screen, it also ends with it."""
        text = self._out.getvalue()
        if len(self._answers) == 1:
            start, answer = self._answers[0]
            if 0 < self._height <= text.count("\n", start):  # the prompt takes a line too
                text += f"\n{answer}"
        lines = self._encodable(text).splitlines()
        return "".join(line.rstrip() + "\n" for line in lines)

    def _even_parts(self, key: Sequence[Column], columns: list[Column]) -> list[list[Column]]:
        """Return the tables of `parts_that_fit`, with as many columns in each if that fits too."""
        parts = list(parts_that_fit(self, key, columns))
        even = [[*key, *columns[some]] for some in even_slices(len(columns), len(parts))]
        return even if all(self.free_width(part) >= 0 for part in even) else parts

    def _widths(self, columns: Sequence[Column]) -> list[int]:
        widths = []
        for column in columns:
            texts = {*column.heading.split("\n"), *column.cells}
            widths.append(max(cell_len(self._shown(text)) for text in texts))
        return widths

    def _padded_column(self, column: Column, width: int, heading_lines: int) -> list[str]:
        """Return the lines of a column's heading and then its cells, painted and of one width."""

        def padded(text: str, style: str) -> str:
            shown = self._shown(text)
            padding = " " * (width - cell_len(shown))
            if column.left:
                return self.paint(shown, style) + padding
            return padding + self.paint(shown, style)

        heading = column.heading.split("\n") if heading_lines else []
        heading = [""] * (heading_lines - len(heading)) + heading
        styles = column.styles or [column.style] * len(column.cells)
        styled_cells = list(zip(column.cells, styles, strict=True))
        padded_cells = {cell: padded(*cell) for cell in set(styled_cells)}
        return [
            *(padded(line.rstrip(), "bold") for line in heading),
            *map(padded_cells.__getitem__, styled_cells),
        ]

    def _wrapped_table(self, columns: Sequence[Column]) -> None:
        """Leave the layout to Rich, which can wrap cells but takes a millisecond a row.

        If there is a column of notes, only that one wraps.
        """
        from rich import box
        from rich.table import Table

        table = Table(
            box=box.SIMPLE_HEAD,
            show_edge=False,
            pad_edge=False,
            padding=(0, GAP - 1, 0, 0),
            show_header=self.header,
        )
        has_notes = any(column.heading == NOTE_HEADING for column in columns)
        for column in columns:
            table.add_column(
                Text(self._encodable(column.heading)),
                justify="left" if column.left else "right",
                style=column.style,
                overflow="fold",
                no_wrap=has_notes and column.heading != NOTE_HEADING,
            )
        for row in zip(*(column.cells for column in columns), strict=True):
            table.add_row(*(Text(self._shown(cell)) for cell in row))
        self._console.print(table)

    def _shown(self, text: str) -> str:
        return self._encodable(printable(text))

    def _encodable(self, text: str) -> str:
        """Return the text in plain ASCII if nothing better can be shown. Accents are dropped."""
        if not self._ascii_only:
            return text
        letters_and_accents = unicodedata.normalize("NFD", text.translate(_TO_ASCII))
        letters = re.sub(_ACCENTS, "", letters_and_accents)
        return unicodedata.normalize("NFC", letters).encode("ascii", "replace").decode()


def plain_table(page: Document, sheet: Sheet) -> None:
    """Add every column of a sheet as it is.

    If they do not fit, those that never change go into a line above, and the rest come in parts.
    """
    positions = list(range(len(sheet.names)))
    columns = [plain_column(sheet, position, with_bands=page.header) for position in positions]
    if page.free_width(columns) < 0 and any(map(_needs_a_column, columns)) and page.header:
        constants = [
            f"{column.heading} {column.cells[0]}"
            for column in columns
            if not _needs_a_column(column) and column.cells[0]
        ]
        page.say(", ".join(constants), "bold")
        positions = [position for position in positions if _needs_a_column(columns[position])]
        columns = [columns[position] for position in positions]
    if page.free_width(columns) >= 0:
        page.table(columns)
        return
    # The units go below the names.
    columns = [column._replace(heading=column.heading.replace(" (", "\n(")) for column in columns]
    inputs = [
        column
        for position, column in zip(positions, columns, strict=True)
        if sheet.names[position] in QUANTITIES or isinstance(sheet.columns[position], list)
    ]
    key = key_columns(page, [columns[0], *inputs])
    page.in_parts(key, [column for column in columns if not any(column is each for each in key)])


def key_columns(page: Document, candidates: Sequence[Column]) -> list[Column]:
    """Return the columns that each part of a split table repeats, to say what a line is.

    They are the first candidate, and each later one that tells more lines apart, for as long as
    they take up no more than half of the page.
    """

    def distinct_lines(columns: list[Column]) -> int:
        return len(set(zip(*(column.cells for column in columns), strict=True)))

    key = list(candidates[:1])
    for column in candidates[1:]:
        if page.free_width([*key, column]) < page.free_width([]) / 2:
            break
        if distinct_lines([*key, column]) > distinct_lines(key):
            key.append(column)
    return key


def plain_column(sheet: Sheet, position: int, with_bands: bool = False) -> Column:
    """Return one column of a sheet for a table; `with_bands` names the band of a frequency."""
    name = sheet.names[position]
    values = sheet.columns[position]
    texts = cells(name, values)
    if isinstance(values, list):
        return Column(_heading(name), texts, left=True)
    if with_bands and name == "freq_mhz":
        pairs = zip(texts, map(band_name, values.tolist()), strict=True)
        texts = [f"{text} ({band})" if band else text for text, band in pairs]
    return Column(_heading(name), texts, left=values.dtype.kind == "O")


def _needs_a_column(column: Column) -> bool:
    """Return whether a column varies, or is the answer."""
    return len(set(column.cells)) > 1 or column.heading.startswith(("absorption", "chance"))


def _heading(name: str) -> str:
    """Return `loss (dB)` for `loss_db`."""
    name = printable(name)
    for suffix, unit in _UNIT_SUFFIXES.items():
        if name.endswith(suffix):
            return name.removesuffix(suffix) + unit
    return name


def _shortened(names: list[str], width: int) -> list[str]:
    """Return the names with the middle cut out of long ones, unless two would then read alike."""

    def short(name: str) -> str:
        if len(name) <= width:
            return name
        end = width // 2
        return f"{name[: width - end - 1]}…{name[-end:]}"

    uses = Counter(map(short, set(names)))
    return [short(name) if uses[short(name)] == 1 else name for name in names]


def _shaded(column: GridColumn, narrow: bool) -> Column:
    """Return a grid's column as text and styles."""
    lines = [
        piece
        for line in column.heading.split("\n")
        for folded in textwrap.wrap(line, _HEADING_WIDTH, break_long_words=False) or [""]
        for piece in textwrap.wrap(folded, _LONGEST_HEADING_WORD) or [""]
    ]
    # A closed band takes as much room as an open one, so that the columns are evenly spaced.
    least_width = len(_cell_text(Cell(chance_pct=50), narrow))
    texts = [_cell_text(cell, narrow).rjust(least_width) for cell in column.cells]
    return Column("\n".join(lines), texts, styles=list(map(_cell_style, column.cells)))


def _cell_text(cell: Cell | None, narrow: bool) -> str:
    """Return `▓▓62` or `40m ▓62`; if `narrow`, with one shade less. A way's letter comes first."""
    if cell is None:
        return ""
    if not cell.is_open:
        return cell.closed_sign.letter
    shades = SHADES[cell.level] * (2 - narrow - bool(cell.band))
    if cell.way:
        shades = cell.way.letter + shades[1:]
    return f"{cell.band} {shades}{cell.shown_pct}".lstrip()


def _cell_style(cell: Cell | None) -> str:
    if cell is not None and cell.is_open:
        return LEVEL_STYLES[cell.level]
    return "dim"


def _takes_unicode(terminal: int | None) -> bool:
    """Return whether more than ASCII can be shown. A Windows console can, whatever the locale."""
    if sys.platform == "win32" and terminal is not None:
        return True
    encodings = (locale.getencoding(), getattr(sys.stdout, "encoding", None) or "utf")
    return all("utf" in name.lower() for name in encodings)


def _terminal_size(terminal: int | None) -> tuple[int, int]:
    """Return a terminal's width and height, or zeros.

    On Windows, NUL claims to be a terminal and has no size.
    """
    if terminal is None:
        return 0, 0
    try:
        width, height = os.get_terminal_size(terminal)
    except OSError:
        return 0, 0
    return width, height
