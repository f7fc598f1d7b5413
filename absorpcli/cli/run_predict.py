"""The run of a command that predicts: from its options, through batches of rows, to its output.

The modules that draw tables and plots are imported only when one is drawn, to keep start-up short.
"""

import contextlib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.axes import number_axis
from absorpcli.batches.batch import Batch, Job, Sheet
from absorpcli.batches.sweep import OptionCases, Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, refuse_to_overwrite
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.engine.absorption import MARTYN_MODELS
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, InputError, StrictError, quoted
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.output_names import HARMLESS_NOTES, NOTES
from absorpcli.inputs.values import choice
from absorpcli.render.offsets import offset_lines
from absorpcli.store.coefficient_file import load_coefficients

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.detect_columns import FileOptions
    from absorpcli.render.document import Document
    from absorpcli.render.html_page import HtmlPage
    from absorpcli.render.labels import View

PAGE_ROWS = 10_800  # a longer table comes in pages, each with its title
GRID_PAGE_ROWS = 216_000  # the same for grids, which need all of their stations at once
_PLACES = ("tx", "rx", "at")
MOST_BANDS = 3000  # for `window` to choose from


def chosen_settings(options: Options) -> Settings:
    """Return the settings that the options ask for, with their files read."""
    files = [
        options.input,
        *options.files,
        *options.weather,
        *options.indices,
        *options.sondes,
        options.coefficients,
    ]
    if files.count("-") > 1:
        raise InputError("only one file can come from stdin")
    site = load_coefficients(options.coefficients, as_printed=options.as_printed)
    settings = Settings(
        options.model, site, options.indices, options.weather, options.wave, options.flare_law
    )
    if options.indices:
        # A file that cannot be read is an error even if no date needs it.
        settings.sunspots  # noqa: B018
    if options.sondes:
        from absorpcli.logs.sonde_files import load_sondes

        settings.sondes = load_sondes(options.sondes, settings.advice)
    return settings


def chosen_file_options(options: Options) -> "FileOptions":
    """Return what the options say about how to read a file."""
    from absorpcli.logs.detect_columns import FileOptions

    headings = {}
    for text in options.column:
        for pair in re.split(r",(?=\w+=)", text):  # any other comma is part of a heading
            name, equals, heading = pair.partition("=")
            if not equals:
                problem = f"{quoted(pair)} is not NAME=HEADING, as in freq_khz=QRG"
                raise InputError(problem, "column")
            headings[name.strip().lower()] = heading
    return FileOptions(headings, options.ignore, options.names, options.sheet)


class StrictCheck:
    """Count the rows that --strict objects to: those with a note that is not allowed."""

    def __init__(self, allowed: Iterable[str]) -> None:
        self.allowed = {"", *HARMLESS_NOTES}
        self.allowed.update(choice("allow", code, list(NOTES)) for code in allowed)
        self.codes: set[str] = set()
        self.rows = 0

    def count(self, notes: Array) -> None:
        for note, rows in Counter(notes.tolist()).items():
            if codes := set(note.split(";")) - self.allowed:
                self.codes |= codes
                self.rows += rows

    def raise_if_any(self, all_rows: int) -> None:
        if self.rows:
            problem = f"{self.rows} of {all_rows} rows are empty or have a note"
            raise StrictError(f"--strict: {problem}: {', '.join(sorted(self.codes))}")


class PredictionRun:
    """One run of a command. Making it checks the options, and `write` does the work."""

    most_plotted_rows = 200_000

    def __init__(self, command: str, options: Options) -> None:
        self.command = COMMANDS[command]
        self.options = options
        self.output = Output(options)
        self.settings = chosen_settings(options)
        self.job = Job(self.command.engine, self.settings, options.columns, options.full)
        self.strict = StrictCheck(options.allow)
        self.rows = 0  # so far

        texts = dict(options.texts)
        if self.command.is_daily_curve:
            texts = {"hour": ["all"]} | texts
        if self.command.chooses_band and "freq_mhz" in texts:
            self.settings.bands_mhz = _bands_mhz(texts.pop("freq_mhz"))
        sweep = self._sweep(texts)
        self.advice = sweep.advice
        self.file_inputs: Collection[str] = ()  # the columns that --input gives
        self.source: OptionCases | FileCases
        if options.input is None:
            self.source = self._option_cases(sweep)
        else:
            self.source = self._file_cases(options.input, sweep)

    def write(self) -> None:
        """Compute the rows, and write them and any plot."""
        output = self.output
        # Where the rows go to the terminal, they show the progress themselves.
        with (
            progress("predicting", wanted=not output.on_terminal) as show_progress,
            explained_by(self.advice),
        ):
            batches: Iterable[Batch] = self._batches(show_progress)
            if self.options.plot is not None:
                # The plot comes first, so that one that fails leaves no output.
                batches = self._save_plot(batches, self.options.plot)
            if output.format == "html":
                output.write([self._html(batches)])
            elif output.format == "table":
                output.write(self._text_pages(batches))
            else:
                output.write_data((batch.sheet for batch in batches), self.source.numeric)
        advise(self.settings.advice)
        self.strict.raise_if_any(self.rows)

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        return Sweep(texts, self.settings.site.utc_offset)

    def _option_cases(self, sweep: Sweep) -> OptionCases:
        options = self.options
        if options.column or options.ignore or options.names or options.sheet:
            problem = "--column, --ignore, --names and --sheet describe a file"
            raise InputError(f"{problem}; give it with --input")
        only_covered_hours = (
            self.command.is_daily_curve
            and "hour" not in options.texts
            and self.settings.model in MARTYN_MODELS
        )
        return OptionCases(self.job, sweep, only_covered_hours)

    def _file_cases(self, path: str, sweep: Sweep) -> "FileCases":
        from absorpcli.batches.file_cases import FileCases
        from absorpcli.logs.delimited import TextRows
        from absorpcli.logs.reader import open_cases

        reading = chosen_file_options(self.options)
        rows = TextRows(path, reading)
        file = open_cases(rows, self.job.command, self.settings, sweep.first(), reading)
        self.advice += file.advice
        as_csv = self.output.format == "csv" and not self.output.on_terminal
        cases = FileCases(self.job, sweep, file, as_csv)
        if cases.layout.replaces_own_columns:
            refuse_to_overwrite([path], self.output.path, "output")
        # A row of `predict` or `oblique` keeps what it was, and only gains columns.
        changes_the_rows = self.command.has_radios or sweep.size > 1 or self.options.skip_bad_rows
        if changes_the_rows and not file.is_our_output:
            self.output.back_up_if_replacing(path)
        self.file_inputs = file.gives
        return cases

    def _batches(self, show_progress: Callable[[str], None]) -> Iterator[Batch]:
        """Yield each batch, once its warnings are given and its rows are counted."""
        for batch in self.source:
            advise(self.advice)
            self.advice.clear()
            if not (self.rows or self.output.is_for_people):  # a page has this in its footer
                self.settings.advice += map(Advice, offset_lines(batch.results))
            self.rows += batch.sheet.size
            if self.options.strict and batch.results:
                self.strict.count(batch.results["note"])
            total = f" of {self.source.size:,}" if self.source.size else ""
            show_progress(f"{self.rows:,} rows{total}")
            yield batch

    def _save_plot(self, batches: Iterable[Batch], path: str) -> list[Batch]:
        """Draw all rows into a file, and return them."""
        from absorpcli.render.plot.figure import save

        kept = []
        for batch in batches:
            if max(self.rows, self.source.size or 0) > self.most_plotted_rows:
                problem = f"a plot takes at most {self.most_plotted_rows:,} rows"
                raise InputError(f"{problem}; give fewer", "plot")
            kept.append(batch)
        if not self.rows:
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

    def _html(self, batches: Iterable[Batch]) -> str:
        """Return the whole page, so that a run that fails writes none of it."""
        from absorpcli.render.html_page import HtmlPage, check_rows

        kept = []
        check_rows(self.source.size or 0)
        for batch in batches:
            check_rows(self.rows)
            kept.append(batch)
        page = HtmlPage(self.output.header)
        if self.rows:
            self._write_tables(page, joined(kept))
        else:
            page.say("There are no rows.")
        if self.rows > 1:
            self._add_picture(page, lambda: self._figure(kept))
        for warning in dict.fromkeys(text for text, urgent in self.settings.advice if urgent):
            page.say(f"Warning: {warning}", "yellow")
        return page.text()

    def _add_picture(self, page: "HtmlPage", draw: Callable[[], "Figure"]) -> bool:
        """Add the plot to a page, and return whether there is one.

        There is none without the `plot` extra, or where it would have too many panels to read.
        """
        from absorpcli.render.plot.figure import can_plot, png_bytes

        if can_plot():
            with contextlib.suppress(InputError):
                figure = draw()
                page.picture(png_bytes(figure), figure.get_suptitle())
                return True
        return False

    def _text_pages(self, batches: Iterable[Batch]) -> Iterator[str]:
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

    def _write_tables(self, page: "Document", batch: Batch) -> None:
        """Write the tables that suit the command; for a log or with --columns, a plain one."""
        results, view = self._named(batch)
        if self._has_link_tables:
            from absorpcli.render.text.link import link_tables

            link_tables(page, results, view)
        elif isinstance(self.source, OptionCases) and not self.options.columns:
            from absorpcli.render.text.absorption import prediction_tables

            prediction_tables(page, results, view)
        else:
            from absorpcli.render.text.footer import footer
            from absorpcli.render.text.page import plain_table

            plain_table(page, batch.sheet)
            page.say()
            footer(page, results, view)

    def _named(self, batch: Batch) -> tuple[Columns, "View"]:
        """Return a batch's results with the names that its file gives them, and their view."""
        from absorpcli.render.names import ROW_NAME, name_position
        from absorpcli.render.text.page import plain_column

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

    def _view(self, results: Columns, file_cells: Iterable[str] = ()) -> "View":
        from absorpcli.render.labels import Origins, view_of
        from absorpcli.render.names import locators_by_place

        texts = self.options.texts
        place_texts = [text for name in _PLACES for text in texts.get(name, ())]
        origins = Origins(
            given=self.source.names,
            options=texts,
            in_file=self.file_inputs,
            rz_sources=self.job.rz_sources,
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


def _bands_mhz(texts: list[str]) -> Array:
    axis = number_axis("freq_mhz", texts)
    if axis.size > MOST_BANDS:
        raise InputError(f"give at most {MOST_BANDS} bands to choose from", "freq_mhz")
    return axis.at(np.arange(axis.size))["freq_mhz"]
