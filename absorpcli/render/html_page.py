"""A report as one HTML page, which needs no network and no scripts.

Every text goes through `_text`, so a user's words can never become markup. The page's policy also
forbids a browser to run or fetch anything. Its looks are in `html_page.css`.
"""

import base64
import html
import math
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from absorpcli import __version__
from absorpcli.errors import InputError
from absorpcli.render.cells import printable
from absorpcli.render.document import (
    LEVELS_PCT,
    NOTE_HEADING,
    Cell,
    Column,
    Grid,
    GridColumn,
    even_slices,
    parts_that_fit,
    signs_in,
)

MOST_ROWS = 50_000  # of results, on one page

_WIDTH = 110  # characters of a table that fit across a sheet of A4
_GAP = 2
_MOST_GRID_COLUMNS = 12  # so that a phone can show them; a wider grid comes in parts
_HEADINGS_ON_A_PHONE = 30  # characters; if a grid's headings have more, they stand on end there
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<main>
{body}
</main>
<footer>Made on {made} UTC by absorpcli {version}.</footer>
</body>
</html>
"""


def check_rows(rows: int) -> None:
    """Raise if this many rows of results are too many for a page."""
    if rows > MOST_ROWS:
        problem = f"an HTML page takes at most {MOST_ROWS:,} rows of results"
        raise InputError(f"{problem}; give fewer days, stations or bands, or write CSV")


class HtmlPage:
    """A `Document` for a browser: on a phone, on a desktop or in print."""

    is_for_others = True

    def __init__(self, header: bool = True) -> None:
        self.header = header
        self._title = "absorpcli"
        self._body: list[str] = []

    def title(self, lines: Sequence[str]) -> None:
        self._title = lines[0]
        self._add("h1", lines[0])
        for line in lines[1:]:
            self._add("p", line, "inputs")

    def heading(self, text: str) -> None:
        self._add("h2", text)

    def answer(self, headline: str, remark: str = "") -> None:
        self.say(headline, "bold")
        self.say(remark)

    def say(self, text: str = "", style: str = "") -> None:
        if text:
            self._add("p", text, style)

    def say_items(self, items: Sequence[str], separator: str, style: str = "") -> None:
        self.say(f"{separator} ".join(items), style)

    def characters(self, text: str) -> None:
        """Add a drawing in characters, such as a terminal shows."""
        lines = "\n".join(map(_text, text.splitlines()))
        self._body.append(f'<div class="scroll"><pre>{lines}</pre></div>')

    def picture(self, png: bytes, description: str) -> None:
        source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        self._body.append(f'<figure><img alt="{_text(description)}" src="{source}"></figure>')

    def table(self, columns: Sequence[Column]) -> None:
        check_rows(len(columns[0].cells))
        self._table(map(_plain_cells, columns), "list")

    def in_parts(self, key: Sequence[Column], columns: Sequence[Column]) -> None:
        for part in parts_that_fit(self, key, columns):
            self.table(part)

    def grid(self, grid: Grid) -> None:
        keys = [_plain_cells(column, is_key=True) for column in grid.keys]
        summaries = [_plain_cells(column) for column in grid.summaries]
        extras = [_plain_cells(column._replace(style="dim extra")) for column in grid.extras]
        part_count = math.ceil(len(grid.columns) / _MOST_GRID_COLUMNS)
        classes = "grid with-total" if grid.has_total_line else "grid"
        longest = max(len(line) for column in grid.columns for line in column.heading.split("\n"))
        if longest * len(grid.columns) > _HEADINGS_ON_A_PHONE:
            classes += " crowded"
        for number, some in enumerate(even_slices(len(grid.columns), part_count), 1):
            shaded = list(map(_shaded_cells, grid.columns[some]))
            last_columns = summaries + extras if number == part_count else []
            self._table([*keys, *shaded, *last_columns], classes)

    def grid_legend(self, grids: Sequence[Grid]) -> None:
        if not self.header:
            return
        levels = [
            f'<span class="level{level}">from {pct}</span>' for level, pct in enumerate(LEVELS_PCT)
        ]
        groups = [f"Open on this % of days: {''.join(levels)}"]
        closed, ways = signs_in(grids)
        for lead, signs in (("Open by", ways), ("Closed", closed)):
            if signs:
                meanings = [f"<b>{sign.letter}</b>&nbsp;{_text(sign.meaning)}" for sign in signs]
                groups.append(f"{lead}: {', '.join(meanings)}")
        if any(cell and cell.band for grid in grids for cell in grid.columns[0].cells):
            groups.append("A <u>band</u> is underlined where it changes.")
        spans = " ".join(f'<span class="group">{group}</span>' for group in groups)
        self._body.append(f'<p class="dim legend">{spans}</p>')

    def free_width(self, columns: Sequence[Column]) -> int:
        widths = (max(map(len, [*column.heading.split("\n"), *column.cells])) for column in columns)
        return _WIDTH + _GAP - sum(width + _GAP for width in widths)

    def text(self) -> str:
        return _PAGE.format(
            policy=_POLICY,
            title=_text(self._title),
            style=Path(__file__).with_suffix(".css").read_text(encoding="utf-8"),
            body="\n".join(self._body),
            made=time.strftime("%Y-%m-%d at %H:%M", time.gmtime(time.time())),
            version=__version__,
        )

    def _add(self, tag: str, text: str, classes: str = "") -> None:
        if self.header:
            self._body.append(_element(tag, _text(text), classes))

    def _table(self, columns: Iterable[list[str]], classes: str) -> None:
        """Add a table from columns of elements, of which the first is the heading."""
        heading, *lines = (f"<tr>{''.join(line)}</tr>" for line in zip(*columns, strict=True))
        head = [f"<thead>{heading}</thead>"] if self.header else []
        table = [f'<table class="{classes}">', *head, "<tbody>", *lines, "</tbody></table>"]
        self._body.append(_element("div", "\n".join(table), "scroll"))


def _plain_cells(column: Column, is_key: bool = False) -> list[str]:
    """Return a column's heading and cells as elements. A key's cells head their lines."""
    kinds = {
        "left": column.left,
        "drawing": column.is_drawing,
        "note": column.heading == NOTE_HEADING,
        "extra": "extra" in column.style,
    }
    classes = " ".join(kind for kind, applies in kinds.items() if applies)
    tag = "td"
    contents = list(map(_text, column.cells))
    if is_key:
        tag = "th"
        contents = [_element("span", content) for content in contents]  # so that long ones wrap
    styles = column.styles or [column.style] * len(column.cells)
    return [
        _element("th", _heading(column.heading), classes),
        *(
            _element(tag, content, f"{classes} {style}")
            for content, style in zip(contents, styles, strict=True)
        ),
    ]


def _shaded_cells(column: GridColumn) -> list[str]:
    total = "total" if column.is_total else ""
    heading = _element("span", _heading(column.heading))
    elements = [_element("th", heading, f"shaded {total}")]
    band_above = ""
    for cell in column.cells:
        band = cell.band if cell and cell.is_open else ""
        changes_band = band and band_above and band != band_above
        elements.append(_shaded_cell(cell, f"{total} new-band" if changes_band else total))
        band_above = band
    return elements


def _shaded_cell(cell: Cell | None, classes: str) -> str:
    if cell is None:
        return _element("td", "", classes)
    if not cell.is_open:
        return _element("td", cell.closed_sign.letter, f"closed {classes}")
    chance = str(cell.shown_pct)
    if cell.way:
        chance += f"<sup>{cell.way.letter}</sup>"
    if cell.band:
        chance = f"<b>{_text(cell.band)}</b> <small>{chance}</small>"
    return _element("td", chance, f"level{cell.level} {classes}")


def _heading(heading: str) -> str:
    return " <br>".join(map(_text, heading.strip("\n").split("\n")))


def _element(tag: str, content: str, classes: str = "") -> str:
    """Return an element. The `content` is markup already, and the classes are ours."""
    names = " ".join(dict.fromkeys(classes.split()))
    if names:
        return f'<{tag} class="{names}">{content}</{tag}>'
    return f"<{tag}>{content}</{tag}>"


def _text(text: str) -> str:
    return html.escape(printable(text))
