"""How a command's rows are written: as CSV or JSON, as tables, as a page, and as a plot.

Every run imports its report. So a report imports its tables and pictures only when they are
wanted, which keeps the start of a run that writes CSV short.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, joined_columns, take
from absorpcli.batches.batch import Batch, Sheet, chosen_columns
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.errors import Advice, InputError
from absorpcli.render.cells import as_plain_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.render.document import Document
    from absorpcli.render.html_page import HtmlPage


class Report:
    """The plain report, which suits any columns: one table, and no picture.

    A command with more to show has a subclass, with its own `tables` and `figure`. `advice` is the
    run's, whose warnings a page repeats for its readers.
    """

    page_rows = 10_800  # a longer table comes in pages
    most_plotted_rows = 200_000
    foreign_texts: Collection[str] = ()  # the columns of `write_columns` that other people wrote

    def __init__(self, options: Options, output: Output, advice: Iterable[Advice] = ()) -> None:
        self.options = options
        self.output = output
        self.advice = advice

    def tables(self, page: "Document", batch: Batch) -> None:
        """Write some rows for people, on a terminal's page or a browser's."""
        self.plain_tables(page, batch)

    def plain_tables(self, page: "Document", batch: Batch) -> None:
        """Write the rows column by column, as --columns asks for."""
        from absorpcli.render.text.page import plain_table

        plain_table(page, batch.sheet)

    def figure(self, batch: Batch) -> "Figure | None":
        """Return the picture of all rows, for --plot and for a page, if the report has one."""
        return None

    def write_columns(self, columns: Columns) -> None:
        """Write rows that a command has worked out itself. --columns chooses among them."""
        names = chosen_columns(self.options.columns, list(columns))
        size = len(columns[names[0]])
        blocks = chunks(size) if size else [slice(0)]  # a header is written without rows too
        self.write((self._batch(names, take(columns, rows)) for rows in blocks), size)

    def write(
        self, batches: Iterable[Batch], size: int | None = None, numeric: Collection[str] = ()
    ) -> None:
        """Write the rows, and any plot.

        `size` is their number, if that is known beforehand. `numeric` names those of a user's own
        columns that hold numbers.
        """
        if self.options.plot is not None:
            # The plot comes first, so that one that fails leaves no output.
            batches = _all_of(batches, size, self._check_plotted_rows)
            self._save_plot(batches, self.options.plot)
        if self.output.format == "html":
            self.output.write([self._html(batches, size)])
        elif self.output.format == "table":
            self.output.write(self._text_pages(batches))
        else:
            self.output.write_data((batch.sheet for batch in batches), numeric)

    def _batch(self, names: list[str], columns: Columns) -> Batch:
        texts = {name: columns[name].tolist() for name in names if name in self.foreign_texts}
        if self.output.format == "csv":
            texts = {name: as_plain_text(cells) for name, cells in texts.items()}
        return Batch(Sheet(names, [texts.get(name, columns[name]) for name in names]), columns)

    def _check_plotted_rows(self, rows: int) -> None:
        if rows > self.most_plotted_rows:
            problem = f"a plot takes at most {self.most_plotted_rows:,} rows"
            raise InputError(f"{problem}; give fewer", "plot")

    def _save_plot(self, batches: list[Batch], path: str) -> None:
        from absorpcli.render.plot.figure import save

        if not any(batch.sheet.size for batch in batches):
            raise InputError("there are no rows to draw", "plot")
        figure = self._figure_of(batches)
        if figure is None:
            raise InputError("these results have no picture", "plot")
        save(figure, path)

    def _figure_of(self, batches: list[Batch]) -> "Figure | None":
        return self.figure(joined(batches))

    def _html(self, batches: Iterable[Batch], size: int | None) -> str:
        """Return the whole page, so that a run that fails writes none of it."""
        from absorpcli.render.html_page import HtmlPage, check_rows

        kept = _all_of(batches, size, check_rows)
        batch = joined(kept)
        page = HtmlPage(self.output.header)
        self._write_page(page, batch)
        if batch.sheet.size > 1:
            self._add_picture(page, lambda: self._figure_of(kept))
        for text, urgent in self.advice:
            if urgent:
                page.say(f"Warning: {text}", "yellow")
        return page.text()

    def _add_picture(self, page: "HtmlPage", draw: Callable[[], "Figure | None"]) -> bool:
        """Add the plot to a page, and return whether there is one.

        There is none without the `plot` extra, or where it would have too many panels to read.
        """
        from absorpcli.render.plot.figure import can_plot, png_bytes

        try:
            figure = draw() if can_plot() else None
        except InputError as error:
            page.say(f"There is no picture: {error.problem}.", "dim")
            return False
        if figure is not None:
            page.picture(png_bytes(figure), figure.get_suptitle())
        return figure is not None

    def _text_pages(self, batches: Iterable[Batch]) -> Iterator[str]:
        for sheet, results in _gathered(batches, self.page_rows):
            for rows in chunks(sheet.size, self.page_rows):
                page = self.output.page()
                page_sheet = sheet._replace(columns=[column[rows] for column in sheet.columns])
                self._write_page(page, Batch(page_sheet, take(results, rows)))
                yield page.text()

    def _write_page(self, page: "Document", batch: Batch) -> None:
        if not batch.sheet.size:
            page.say("There are no rows.")
        elif self.options.columns:
            self.plain_tables(page, batch)
        else:
            self.tables(page, batch)


def joined(batches: Sequence[Batch]) -> Batch:
    """Return the batches end to end."""
    if len(batches) == 1:
        return batches[0]
    columns: list[Array | list[str]] = []
    for parts in zip(*(batch.sheet.columns for batch in batches), strict=True):
        if isinstance(parts[0], list):
            columns.append([cell for part in parts for cell in part])
        else:
            columns.append(np.concatenate(parts))
    names = batches[0].sheet.names[-len(columns) :]  # any others are in the sheets' `lead`
    return Batch(Sheet(names, columns), joined_columns([batch.results for batch in batches]))


def _all_of(
    batches: Iterable[Batch], size: int | None, check_rows: Callable[[int], None]
) -> list[Batch]:
    """Return the batches as a list, unless `check_rows` refuses their rows on the way."""
    check_rows(size or 0)
    kept = []
    rows = 0
    for batch in batches:
        rows += batch.sheet.size
        check_rows(rows)
        kept.append(batch)
    return kept


def _gathered(batches: Iterable[Batch], most_rows: int) -> Iterator[Batch]:
    """Yield the batches joined into as few as have at most this many rows."""
    kept: list[Batch] = []
    rows = 0
    for batch in batches:
        if kept and rows + batch.sheet.size > most_rows:
            yield joined(kept)
            kept = []
            rows = 0
        kept.append(batch)
        rows += batch.sheet.size
    if kept:
        yield joined(kept)
