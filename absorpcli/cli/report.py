"""A run's rows as people see them: which tables, which page and which plot they get.

A run that writes only CSV or JSON never imports this module. The link's tables, the HTML page and
the plots are imported only when they are wanted, to keep start-up short.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.batch import Batch, Sheet
from absorpcli.batches.sweep import OptionCases
from absorpcli.errors import InputError
from absorpcli.render.document import Document
from absorpcli.render.labels import Origins, View, view_of
from absorpcli.render.names import ROW_NAME, locators_by_place, name_position
from absorpcli.render.text.absorption import prediction_tables
from absorpcli.render.text.footer import footer
from absorpcli.render.text.page import plain_column, plain_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.cli.run_predict import PredictionRun
    from absorpcli.render.html_page import HtmlPage

PAGE_ROWS = 10_800  # a longer table comes in pages, each with its title
GRID_PAGE_ROWS = 216_000  # the same for grids, which need all of their stations at once
_PLACES = ("tx", "rx", "at")


class Report:
    """The tables and pictures of a run. Each public method consumes the run's batches."""

    most_plotted_rows = 200_000

    def __init__(self, run: "PredictionRun") -> None:
        self.run = run
        self.command = run.command
        self.options = run.options
        self.output = run.output
        self.settings = run.settings
        self.source = run.source
        self.file_inputs: Collection[str] = ()  # the columns that --input gives
        if not isinstance(run.source, OptionCases):
            self.file_inputs = run.source.file.gives

    def save_plot(self, batches: Iterable[Batch], path: str) -> list[Batch]:
        """Draw all rows into a file, and return them."""
        from absorpcli.render.plot.figure import save

        kept = []
        for batch in batches:
            if max(self.run.rows, self.source.size or 0) > self.most_plotted_rows:
                problem = f"a plot takes at most {self.most_plotted_rows:,} rows"
                raise InputError(f"{problem}; give fewer", "plot")
            kept.append(batch)
        if not self.run.rows:
            raise InputError("there are no rows to draw", "plot")
        save(self._figure(kept), path)
        return kept

    def _figure(self, batches: list[Batch]) -> "Figure":
        results, view = self._named(joined(batches))
        if self.command.has_radios and self.options.x is None:
            from absorpcli.render.plot.day_chart import chance_chart

            return chance_chart(results, view)
        from absorpcli.render.plot.curves import curves

        return curves(results, view, isinstance(self.source, OptionCases), self.options.x)

    def html(self, batches: Iterable[Batch]) -> str:
        """Return the whole page, so that a run that fails writes none of it."""
        from absorpcli.render.html_page import HtmlPage, check_rows

        kept = []
        check_rows(self.source.size or 0)
        for batch in batches:
            check_rows(self.run.rows)
            kept.append(batch)
        page = HtmlPage(self.output.header)
        if self.run.rows:
            self._write_tables(page, joined(kept))
        else:
            page.say("There are no rows.")
        if self.run.rows > 1:
            self._add_picture(page, lambda: self._figure(kept))
        for warning in dict.fromkeys(text for text, urgent in self.settings.advice if urgent):
            page.say(f"Warning: {warning}", "yellow")
        return page.text()

    def _add_picture(self, page: "HtmlPage", draw: Callable[[], "Figure"]) -> bool:
        """Add the plot to a page, and return whether there is one.

        There is none without the `plot` extra, or where it would have too many panels to read.
        """
        from absorpcli.render.plot.figure import can_plot, png_bytes

        if not can_plot():
            return False
        try:
            figure = draw()
        except InputError as error:
            page.say(f"There is no picture: {error.problem}.", "dim")
            return False
        page.picture(png_bytes(figure), figure.get_suptitle())
        return True

    def text_pages(self, batches: Iterable[Batch]) -> Iterator[str]:
        """Yield the text of each page of tables."""
        page_rows = PAGE_ROWS
        if self._has_link_tables:
            page_rows = GRID_PAGE_ROWS
            batches = _gathered(batches, page_rows)
        for sheet, results in batches:
            for rows in chunks(sheet.size, page_rows):
                page = self.output.page()
                page_sheet = sheet._replace(columns=[column[rows] for column in sheet.columns])
                self._write_tables(page, Batch(page_sheet, take(results, rows)))
                yield page.text()

    @property
    def _has_link_tables(self) -> bool:
        """Whether the rows are links, to one place or to a list. A file with hours is a log."""
        is_a_log = "hour" in self.file_inputs
        return self.command.has_radios and not is_a_log and not self.options.columns

    def _write_tables(self, page: Document, batch: Batch) -> None:
        """Write the tables that suit the command; for a log or with --columns, a plain one."""
        results, view = self._named(batch)
        if self._has_link_tables:
            from absorpcli.render.text.link import link_tables

            link_tables(page, results, view)
        elif isinstance(self.source, OptionCases) and not self.options.columns:
            prediction_tables(page, results, view)
        else:
            plain_table(page, batch.sheet)
            page.say()
            footer(page, results, view)

    def _named(self, batch: Batch) -> tuple[Columns, View]:
        """Return a batch's results with the names that its file gives them, and their view."""
        sheet, results = batch
        if isinstance(self.source, OptionCases):
            return results, self._view(results)
        unread = self.source.station_columns
        named_by = name_position(sheet, results, unread)
        if named_by is not None:
            names = [name.strip() for name in sheet.columns[named_by]]
            results = results | {ROW_NAME: np.array(names, object)}
        file_columns = [plain_column(sheet, each) for each in unread if each != named_by]
        cells = {cell for column in sheet.columns if isinstance(column, list) for cell in column}
        return results, self._view(results, cells)._replace(file_columns=file_columns)

    def _view(self, results: Columns, file_cells: Iterable[str] = ()) -> View:
        texts = self.options.texts
        place_texts = [text for name in _PLACES for text in texts.get(name, ())]
        origins = Origins(
            given=self.source.names,
            options=texts,
            in_file=self.file_inputs,
            rz_sources=self.run.job.rz_sources,
            locators=locators_by_place([*file_cells, *place_texts]),
        )
        return view_of(self.command, results, self.settings, origins)


def joined(batches: list[Batch]) -> Batch:
    """Return the batches end to end, with those columns of results that all of them have."""
    if len(batches) == 1:
        return batches[0]
    columns: list[Array | list[str]] = []
    for parts in zip(*(batch.sheet.columns for batch in batches), strict=True):
        if isinstance(parts[0], list):
            columns.append([cell for part in parts for cell in part])
        else:
            columns.append(np.concatenate(parts))
    names = batches[0].sheet.names[-len(columns) :]  # any others are in the sheets' `lead`
    return Batch(Sheet(names, columns), joined_results([batch.results for batch in batches]))


def joined_results(parts: list[Columns]) -> Columns:
    """Return the columns that all parts have, end to end. A name that some lack is empty there."""
    names = dict.fromkeys(name for part in parts for name in part)
    return {
        name: np.concatenate(
            [part.get(name, np.full(len(part["note"]), "", object)) for part in parts]
        )
        for name in names
        if name.endswith(("_name", "_station")) or all(name in part for part in parts)
    }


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
