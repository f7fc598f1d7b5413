"""A page of text and Rich tables. Nothing on it is read as markup."""

import io
import locale
import os
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from absorpcli.batches.sheet import Sheet
from absorpcli.render.cells import cells, printable

GAP = 2
_ASCII = str.maketrans({"°": "", "χ": "chi", "±": "+/-", "─": "-", "█": "#", "×": "x"} | dict.fromkeys("▏▎▍▌▋▊▉", " "))
_UNITS = {"_db": " (dB)", "_mhz": " (MHz)", "_km": " (km)", "_deg": " (°)"}


class Column(NamedTuple):
    heading: str
    cells: list[str]
    left: bool = False
    style: str = ""


class Page:
    """`terminal` is the file descriptor of the terminal that will show the page, if one will."""

    def __init__(self, terminal: int | None, header: bool = True) -> None:
        self.width = (os.get_terminal_size(terminal).columns if terminal is not None else 0) or 80
        self.header, self._out = header, io.StringIO()
        encodings = locale.getencoding(), getattr(sys.stdout, "encoding", None) or "utf"
        self._ascii = not all("utf" in name.lower() for name in encodings)
        styled = terminal is not None and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        colours: Literal["standard"] | None = "standard" if styled else None
        self._console = Console(
            file=self._out, width=self.width, height=25, force_terminal=styled, color_system=colours
        )

    def say(self, text: str = "", style: str = "") -> None:
        if self.header:
            self._console.print(Text(self._spelled(printable(text)), style))

    def table(self, columns: Sequence[Column]) -> None:
        """Where the columns are too wide, a column of notes wraps and spares the others."""
        padding = (0, GAP - 1, 0, 0)
        grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding, show_header=self.header)
        has_notes = any(column.heading == "Note" for column in columns)
        for heading, _, left, style in columns:
            text, no_wrap = Text(self._spelled(heading)), has_notes and heading != "Note"
            grid.add_column(text, justify="left" if left else "right", style=style, overflow="fold", no_wrap=no_wrap)
        for row in zip(*(column.cells for column in columns), strict=True):
            grid.add_row(*(Text(self._spelled(printable(cell))) for cell in row))
        self._console.print(grid)

    def spare(self, columns: Sequence[Column]) -> int:
        """The width that these columns leave free."""
        texts = ([*column.heading.split("\n"), *map(printable, set(column.cells))] for column in columns)
        return self.width + GAP - sum(max(cell_len(self._spelled(text)) for text in column) + GAP for column in texts)

    def text(self) -> str:
        return "".join(line.rstrip() + "\n" for line in self._spelled(self._out.getvalue()).splitlines())

    def _spelled(self, text: str) -> str:
        """In plain ASCII where the locale has nothing better."""
        return text.translate(_ASCII).encode("ascii", "replace").decode() if self._ascii else text


def plain_table(page: Page, sheet: Sheet) -> None:
    """Every column as it is. If they do not fit, those that never change go above, and the rest in parts."""
    columns = [
        Column(_heading(name), cells(name, values), left=isinstance(values, list) or values.dtype.kind == "O")
        for name, values in zip(sheet.names, sheet.columns, strict=True)
    ]
    constant = [c for c in columns if len(set(c.cells)) == 1 and not c.heading.startswith("absorption")]
    if page.spare(columns) < 0 and len(constant) < len(columns) and page.header:
        page.say(", ".join(f"{column.heading} {column.cells[0]}" for column in constant if column.cells[0]), "bold")
        columns = [column for column in columns if column not in constant]
    if page.spare(columns) < 0:
        columns = [column._replace(heading=column.heading.replace(" (", "\n(")) for column in columns]
    key: list[Column] = []  # the first column, which each further part repeats
    while columns:
        count = next((count for count in range(len(columns), 1, -1) if page.spare(key + columns[:count]) >= 0), 1)
        page.table(key + columns[:count])
        key, columns = key or columns[:1], columns[count:]
        if columns:
            page.say()


def _heading(name: str) -> str:
    name = printable(name)
    return next((name.removesuffix(ending) + unit for ending, unit in _UNITS.items() if name.endswith(ending)), name)
