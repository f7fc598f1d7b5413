"""A page of text and Rich tables. Nothing on it is read as markup."""

import io
import locale
import os
import sys
from collections.abc import Sequence
from typing import NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from absorpcli.render.cells import Sheet, cells, printable

GAP = 2
_ASCII = str.maketrans({"°": None, "χ": "X", "±": "~", "─": "-", "█": "#", "×": "x"} | dict.fromkeys("▏▎▍▌▋▊▉", " "))
_UNITS = {"_db": " (dB)", "_mhz": " (MHz)", "_km": " (km)", "_deg": " (°)"}


class Column(NamedTuple):
    heading: str
    cells: list[str]
    left: bool = False
    style: str = ""

    @property
    def width(self) -> int:
        return max(cell_len(line) for text in (self.heading, *self.cells) for line in text.split("\n"))


class Page:
    """`terminal` is the file descriptor of the terminal that will show the page, if one will."""

    def __init__(self, terminal: int | None, header: bool = True) -> None:
        self.width = (os.get_terminal_size(terminal).columns if terminal is not None else 0) or 80
        self.header, self._buffer = header, io.StringIO()
        styled = terminal is not None and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self._console = Console(
            file=self._buffer,
            width=self.width,
            height=25,
            force_terminal=styled,
            color_system="standard" if styled else None,
        )

    def say(self, text: str = "", style: str = "") -> None:
        if self.header:
            self._console.print(Text(printable(text), style))

    def table(self, columns: Sequence[Column]) -> None:
        grid = Table(
            box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, GAP - 1, 0, 0), show_header=self.header
        )
        for column in columns:
            grid.add_column(
                Text(column.heading), justify="left" if column.left else "right", style=column.style, overflow="fold"
            )
        for row in zip(*(column.cells for column in columns), strict=True):
            grid.add_row(*(Text(printable(cell)) for cell in row))
        self._console.print(grid)

    def spare(self, columns: Sequence[Column]) -> int:
        """The width that these columns leave free."""
        return self.width - sum(column.width + GAP for column in columns) + GAP

    def text(self) -> str:
        """The page, in plain ASCII where the locale has nothing better."""
        text = self._buffer.getvalue()
        if not all(
            "utf" in name.lower() for name in (locale.getencoding(), getattr(sys.stdout, "encoding", None) or "utf")
        ):
            text = text.translate(_ASCII).encode("ascii", "replace").decode()
        return "".join(line.rstrip() + "\n" for line in text.splitlines())


def plain_table(page: Page, sheet: Sheet) -> None:
    """Every column as it is. If they do not fit, those that never change go above, and the rest in parts."""
    columns = [
        Column(_heading(name), cells(name, values), left=isinstance(values, list) or values.dtype.kind == "O")
        for name, values in zip(sheet.names, sheet.columns, strict=True)
    ]
    constant = [
        column for column in columns if len(set(column.cells)) == 1 and not column.heading.startswith("absorption")
    ]
    if page.spare(columns) < 0 and len(constant) < len(columns) and page.header:
        page.say(", ".join(f"{column.heading} {column.cells[0]}" for column in constant if column.cells[0]), "bold")
        columns = [column for column in columns if column not in constant]
    if page.spare(columns) < 0:
        columns = [column._replace(heading=column.heading.replace(" (", "\n(")) for column in columns]
    while columns:
        count = next((count for count in range(len(columns), 1, -1) if page.spare(columns[:count]) >= 0), 1)
        page.table(columns[:count])
        if columns := columns[count:]:
            page.say()


def _heading(name: str) -> str:
    name = printable(name)
    return next((name.removesuffix(ending) + unit for ending, unit in _UNITS.items() if name.endswith(ending)), name)
