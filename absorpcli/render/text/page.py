"""A page of text for a terminal or a text file, styled by Rich."""

import io
import locale
import math
import os
import sys
from collections.abc import Sequence

from rich.cells import cell_len
from rich.color import ColorSystem
from rich.console import Console
from rich.style import Style
from rich.text import Text

from absorpcli.batches.batch import Sheet
from absorpcli.inputs.notation import band_name
from absorpcli.render.cells import cells, printable
from absorpcli.render.document import LEVELS_PCT, NOTE_HEADING, Cell, Document, Grid
from absorpcli.render.document import Column as Column

GAP = 2  # characters between two columns
USUAL_WIDTH = 80  # where there is no terminal to ask
SHADES = "░▒▓█"  # for each of `LEVELS_PCT`; they also read without colour

_LEVEL_STYLES = ("red", "yellow", "green", "bold bright_green")
_NOT_REFLECTED = "^"
_TOO_WEAK = "·"
_NARROWEST_NOTE = 20  # characters; with less room, the notes go into a part of their own

_ASCII_SIGNS = {"°": "", "χ": "chi", "±": "+/-", "µ": "u", "²": "2", "×": "x", "·": "."}
_ASCII_LINES = {"─": "-", "━": "=", "●": "O", "░": "-", "▒": "+", "▓": "*", "█": "#"}
_TO_ASCII = str.maketrans(_ASCII_SIGNS | _ASCII_LINES | dict.fromkeys("▏▎▍▌▋▊▉", " "))
_UNIT_SUFFIXES = {"_db": " (dB)", "_mhz": " (MHz)", "_km": " (km)", "_deg": " (°)"}


class Page:
    """A `Document` of plain or coloured text.

    `terminal` is the file descriptor of the terminal that will show the page, if one will.
    """

    def __init__(self, terminal: int | None, header: bool = True) -> None:
        self.header = header
        self.width = _terminal_width(terminal) or USUAL_WIDTH
        wants_no_colour = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        self.styled = terminal is not None and not wants_no_colour
        encodings = (locale.getencoding(), getattr(sys.stdout, "encoding", None) or "utf")
        self._ascii_only = not all("utf" in name.lower() for name in encodings)
        self._out = io.StringIO()
        self._console = Console(
            file=self._out,
            width=self.width,
            height=25,
            force_terminal=self.styled,
            color_system="standard" if self.styled else None,
        )

    def say(self, text: str = "", style: str = "") -> None:
        """Add a paragraph, wrapped to the page's width."""
        if self.header:
            self._console.print(Text(self._shown(text), style))

    def line(self, text: str) -> None:
        """Add text that is laid out and painted already."""
        self._out.write(text + "\n")

    def paint(self, text: str, style: str) -> str:
        """Return the text with the terminal's codes for a style, if the page has colour."""
        if not (self.styled and style and text):
            return text
        return Style.parse(style).render(text, color_system=ColorSystem.EIGHT_BIT)

    def table(self, columns: Sequence[Column]) -> None:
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
            lines.insert(heading_lines, "─" * table_width)
        self.line("\n".join(lines))

    def in_parts(self, key: Sequence[Column], columns: Sequence[Column]) -> None:
        """Add as many tables, one below the other, as the width calls for.

        Each starts with the `key` columns.
        """
        part: list[Column] = []
        free = self.free_width(key)
        for column, width in zip(columns, self._widths(columns), strict=True):
            can_wrap = column.heading == NOTE_HEADING and free >= _NARROWEST_NOTE
            if part and width + GAP > free and not can_wrap:
                self.table([*key, *part])
                self.say()
                part = []
                free = self.free_width(key)
            part.append(column)
            free -= width + GAP
        self.table([*key, *part])

    def grid(self, grid: Grid) -> None:
        """Add a grid, in which each open cell has a shade and its chance."""
        shaded = []
        for column in grid.columns:
            texts = list(map(_cell_text, column.cells))
            shaded.append(
                Column(column.heading, texts, styles=list(map(_cell_style, column.cells)))
            )
        self.in_parts(grid.keys, [*shaded, *grid.summaries])

    def grid_legend(self) -> None:
        levels = [f"{shade} from {pct}" for shade, pct in zip(SHADES, LEVELS_PCT, strict=True)]
        self.say(f"Open on this % of days:  {'  '.join(levels)}", "dim")
        closed = f"{_NOT_REFLECTED} not reflected (above the MUF)  {_TOO_WEAK} too weak"
        self.say(f"Closed:  {closed}", "dim")

    def free_width(self, columns: Sequence[Column]) -> int:
        """Return how many characters these columns leave free; negative if they do not fit."""
        return self.width + GAP - sum(width + GAP for width in self._widths(columns))

    def text(self) -> str:
        lines = self._encodable(self._out.getvalue()).splitlines()
        return "".join(line.rstrip() + "\n" for line in lines)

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
        """Return the text in plain ASCII if the locale has nothing better."""
        if not self._ascii_only:
            return text
        return text.translate(_TO_ASCII).encode("ascii", "replace").decode()


def plain_table(page: Document, sheet: Sheet) -> None:
    """Add every column of a sheet as it is.

    If they do not fit, those that never change go into a line above, and the rest come in parts.
    """
    columns = [
        plain_column(sheet, position, with_bands=page.header)
        for position in range(len(sheet.names))
    ]
    if page.free_width(columns) < 0 and any(map(_needs_a_column, columns)) and page.header:
        constants = [
            f"{column.heading} {column.cells[0]}"
            for column in columns
            if not _needs_a_column(column) and column.cells[0]
        ]
        page.say(", ".join(constants), "bold")
        columns = list(filter(_needs_a_column, columns))
    if page.free_width(columns) < 0:  # the units go below the names
        columns = [
            column._replace(heading=column.heading.replace(" (", "\n(")) for column in columns
        ]
    page.in_parts(columns[:1], columns[1:])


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


def _cell_text(cell: Cell | None) -> str:
    if cell is None:
        return " "
    if math.isnan(cell.chance_pct):
        return "-"
    if cell.is_open:
        return f"{SHADES[cell.level] * 2}{cell.shown_pct}"
    return _NOT_REFLECTED if cell.above_muf else _TOO_WEAK


def _cell_style(cell: Cell | None) -> str:
    if cell is not None and cell.is_open:
        return _LEVEL_STYLES[cell.level]
    return "dim"


def _terminal_width(terminal: int | None) -> int:
    """Return a terminal's width, or 0. On Windows, NUL claims to be a terminal and has no size."""
    if terminal is None:
        return 0
    try:
        return os.get_terminal_size(terminal).columns
    except OSError:
        return 0
