"""A page of text and tables, styled by Rich. Nothing on it is read as markup."""

import io
import locale
import os
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from rich.cells import cell_len
from rich.color import ColorSystem
from rich.console import Console
from rich.style import Style
from rich.text import Text

from absorpcli.batches.batch import Sheet
from absorpcli.inputs.notation import band_name
from absorpcli.render.cells import cells, printable

GAP = 2
_ASCII = str.maketrans(
    {
        "°": "",
        "χ": "chi",
        "±": "+/-",
        "µ": "u",
        "²": "2",
        "─": "-",
        "×": "x",
        "·": ".",
        "━": "=",
        "●": "O",
    }
    | {"░": "-", "▒": "+", "▓": "*", "█": "#"}
    | dict.fromkeys("▏▎▍▌▋▊▉", " ")
)
_UNITS = {"_db": " (dB)", "_mhz": " (MHz)", "_km": " (km)", "_deg": " (°)"}


class Column(NamedTuple):
    heading: str
    cells: list[str]
    left: bool = False
    style: str = ""
    styles: Sequence[str] = ()  # one for each cell, instead


class Page:
    """`terminal` is the file descriptor of the terminal that will show the page, if one will."""

    def __init__(self, terminal: int | None, header: bool = True) -> None:
        self.width, self.header, self._out = _terminal_width(terminal) or 80, header, io.StringIO()
        encodings = locale.getencoding(), getattr(sys.stdout, "encoding", None) or "utf"
        self._ascii = not all("utf" in name.lower() for name in encodings)
        self.styled = (
            terminal is not None
            and not os.environ.get("NO_COLOR")
            and os.environ.get("TERM") != "dumb"
        )
        colours: Literal["standard"] | None = "standard" if self.styled else None
        self._console = Console(
            file=self._out,
            width=self.width,
            height=25,
            force_terminal=self.styled,
            color_system=colours,
        )

    def say(self, text: str = "", style: str = "") -> None:
        if self.header:
            self._console.print(Text(self._shown(text), style))

    def line(self, text: str) -> None:
        """Text that is laid out and painted already."""
        self._out.write(text + "\n")

    def paint(self, text: str, style: str) -> str:
        if not (self.styled and style and text):
            return text
        return Style.parse(style).render(text, color_system=ColorSystem.EIGHT_BIT)

    def table(self, columns: Sequence[Column]) -> None:
        """Rich's layout takes a millisecond a row, so it is kept for tables in which something has to wrap."""
        widths = self._widths(columns)
        if sum(widths) + GAP * (len(widths) - 1) > self.width:
            self._wrapped(columns)
            return
        depth = max(column.heading.count("\n") for column in columns) + 1 if self.header else 0
        laid_out = [
            self._laid_out(column, width, depth)
            for column, width in zip(columns, widths, strict=True)
        ]
        lines = [(" " * GAP).join(row) for row in zip(*laid_out, strict=True)]
        if self.header:
            lines.insert(depth, "─" * (sum(widths) + GAP * (len(widths) - 1)))
        self.line("\n".join(lines))

    def in_parts(self, key: Sequence[Column], columns: Sequence[Column]) -> None:
        """As many tables, one below the other, as the width calls for. Each starts with the `key` columns."""
        part: list[Column] = []
        room = free = self.free_width(key)
        for column, width in zip(columns, self._widths(columns), strict=True):
            if part and width + GAP > free and (column.heading != "Note" or free < 20):
                self.table([*key, *part])
                self.say()
                part, free = [], room
            part.append(column)
            free -= width + GAP
        self.table([*key, *part])

    def free_width(self, columns: Sequence[Column]) -> int:
        """The width that these columns leave free."""
        return self.width + GAP - sum(width + GAP for width in self._widths(columns))

    def text(self) -> str:
        return "".join(
            line.rstrip() + "\n" for line in self._spelled(self._out.getvalue()).splitlines()
        )

    def _widths(self, columns: Sequence[Column]) -> list[int]:
        texts = ({*column.heading.split("\n"), *column.cells} for column in columns)
        return [max(cell_len(self._shown(text)) for text in distinct) for distinct in texts]

    def _laid_out(self, column: Column, width: int, depth: int) -> list[str]:
        def padded(text: str, style: str) -> str:
            shown = self._shown(text)
            padding, painted = " " * (width - cell_len(shown)), self.paint(shown, style)
            return painted + padding if column.left else padding + painted

        heading = ([""] * depth + column.heading.split("\n"))[-depth:] if depth else []
        pairs = list(
            zip(column.cells, column.styles or [column.style] * len(column.cells), strict=True)
        )
        distinct = {pair: padded(*pair) for pair in set(pairs)}
        return [
            *(padded(line.rstrip(), "bold") for line in heading),
            *map(distinct.__getitem__, pairs),
        ]

    def _wrapped(self, columns: Sequence[Column]) -> None:
        """A column of notes wraps, and spares the others."""
        from rich import box
        from rich.table import Table

        padding = (0, GAP - 1, 0, 0)
        grid = Table(
            box=box.SIMPLE_HEAD,
            show_edge=False,
            pad_edge=False,
            padding=padding,
            show_header=self.header,
        )
        has_notes = any(column.heading == "Note" for column in columns)
        for heading, _, left, style, _ in columns:
            text, no_wrap = Text(self._spelled(heading)), has_notes and heading != "Note"
            grid.add_column(
                text,
                justify="left" if left else "right",
                style=style,
                overflow="fold",
                no_wrap=no_wrap,
            )
        for row in zip(*(column.cells for column in columns), strict=True):
            grid.add_row(*(Text(self._shown(cell)) for cell in row))
        self._console.print(grid)

    def _shown(self, text: str) -> str:
        return self._spelled(printable(text))

    def _spelled(self, text: str) -> str:
        """In plain ASCII where the locale has nothing better."""
        return text.translate(_ASCII).encode("ascii", "replace").decode() if self._ascii else text


def plain_table(page: Page, sheet: Sheet) -> None:
    """Every column as it is. If they do not fit, those that never change go above, and the rest in parts."""
    columns = [plain_column(sheet, at, with_bands=page.header) for at in range(len(sheet.names))]
    stays = [
        len(set(c.cells)) > 1 or c.heading.startswith(("absorption", "chance")) for c in columns
    ]
    if page.free_width(columns) < 0 and any(stays) and page.header:
        constant = [
            column
            for column, stay in zip(columns, stays, strict=True)
            if not stay and column.cells[0]
        ]
        page.say(", ".join(f"{column.heading} {column.cells[0]}" for column in constant), "bold")
        columns = [column for column, stay in zip(columns, stays, strict=True) if stay]
    if page.free_width(columns) < 0:
        columns = [
            column._replace(heading=column.heading.replace(" (", "\n(")) for column in columns
        ]
    page.in_parts(columns[:1], columns[1:])


def plain_column(sheet: Sheet, at: int, with_bands: bool = False) -> Column:
    name, values = sheet.names[at], sheet.columns[at]
    texts = cells(name, values)
    if with_bands and name == "freq_mhz" and not isinstance(values, list):
        pairs = zip(texts, map(band_name, values.tolist()), strict=True)
        texts = [f"{text} ({band})" if band else text for text, band in pairs]
    return Column(_heading(name), texts, left=isinstance(values, list) or values.dtype.kind == "O")


def _heading(name: str) -> str:
    name = printable(name)
    return next(
        (
            name.removesuffix(ending) + unit
            for ending, unit in _UNITS.items()
            if name.endswith(ending)
        ),
        name,
    )


def _terminal_width(terminal: int | None) -> int:
    """0 if there is none to be had. On Windows, NUL claims to be a terminal and has no size."""
    try:
        return 0 if terminal is None else os.get_terminal_size(terminal).columns
    except OSError:
        return 0
