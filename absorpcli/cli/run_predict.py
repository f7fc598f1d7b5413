"""The run of a command that predicts: from its options, through batches of rows, to its output.

The modules that draw tables and plots are imported only when one is drawn, to keep start-up short.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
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
from absorpcli.errors import InputError, StrictError, quoted
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.output_names import HARMLESS_NOTES, NOTES
from absorpcli.inputs.values import choice
from absorpcli.store.coefficient_file import load_coefficients

if TYPE_CHECKING:
    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.detect_columns import FileOptions
    from absorpcli.render.document import Document
    from absorpcli.render.labels import View

PAGE_ROWS = 10_800  # a longer table comes in pages, each with its title
MOST_BANDS = 3000  # for `window` to choose from


def chosen_settings(options: Options) -> Settings:
    """Return the settings that the options ask for, with their files read."""
    files = [
        options.input,
        *options.files,
        *options.weather,
        *options.indices,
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
                batches = self._all_for_a_plot(batches)
                self._plot(batches, self.options.plot)
            if output.is_for_people:
                output.write(self._pages(batches))
            else:
                output.write_data((batch.sheet for batch in batches), self.source.numeric)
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
        return cases

    def _batches(self, show_progress: Callable[[str], None]) -> Iterator[Batch]:
        """Yield each batch, once its warnings are given and its rows are counted."""
        for batch in self.source:
            advise(self.advice)
            self.advice.clear()
            self.rows += batch.sheet.size
            if self.options.strict and batch.results:
                self.strict.count(batch.results["note"])
            total = f" of {self.source.size:,}" if self.source.size else ""
            show_progress(f"{self.rows:,} rows{total}")
            yield batch

    def _all_for_a_plot(self, batches: Iterable[Batch]) -> list[Batch]:
        kept = []
        for batch in batches:
            if max(self.rows, self.source.size or 0) > self.most_plotted_rows:
                problem = f"a plot takes at most {self.most_plotted_rows:,} rows"
                raise InputError(f"{problem}; give fewer", "plot")
            kept.append(batch)
        if not self.rows:
            raise InputError("there are no rows to draw", "plot")
        return kept

    def _plot(self, batches: list[Batch], path: str) -> None:
        results = joined_results([batch.results for batch in batches])
        view = self._view(results)
        if self.command.has_radios and self.options.x is None:
            from absorpcli.render.plot.day_chart import chance_chart

            chance_chart(results, view, path)
        else:
            from absorpcli.render.plot.curves import curves

            curves(results, view, path, isinstance(self.source, OptionCases), self.options.x)

    def _pages(self, batches: Iterable[Batch]) -> Iterator[str]:
        """Yield the text of each page of tables."""
        for sheet, results in batches:
            for rows in chunks(sheet.size, PAGE_ROWS):
                page = self.output.page()
                page_sheet = sheet._replace(columns=[column[rows] for column in sheet.columns])
                self._write_tables(page, page_sheet, take(results, rows))
                yield page.text()

    def _write_tables(self, page: "Document", sheet: Sheet, results: Columns) -> None:
        """Write the tables that suit the command; for a log or with --columns, a plain one."""
        from absorpcli.render.text.footer import footer
        from absorpcli.render.text.page import plain_column, plain_table

        view = self._view(results)
        is_a_log = not isinstance(self.source, OptionCases) and not (
            self.command.has_radios and self.source.station_columns
        )
        if is_a_log or self.options.columns:
            plain_table(page, sheet)
            page.say()
            footer(page, results, view)
        elif self.command.has_radios:
            from absorpcli.render.text.link import link_tables

            file_columns = [plain_column(sheet, index) for index in self.source.station_columns]
            link_tables(page, results, view._replace(file_columns=file_columns))
        else:
            from absorpcli.render.text.absorption import prediction_tables

            prediction_tables(page, results, view)

    def _view(self, results: Columns) -> "View":
        from absorpcli.render.labels import view_of

        return view_of(
            self.command,
            results,
            self.settings,
            given=self.source.names,
            options=self.options.texts,
            rz_sources=self.job.rz_sources,
        )


def joined_results(parts: list[Columns]) -> Columns:
    """Return the columns that all parts have, end to end."""
    names = [name for name in parts[0] if all(name in part for part in parts)]
    return {name: np.concatenate([part[name] for part in parts]) for name in names}


def _bands_mhz(texts: list[str]) -> Array:
    axis = number_axis("freq_mhz", texts)
    if axis.size > MOST_BANDS:
        raise InputError(f"give at most {MOST_BANDS} bands to choose from", "freq_mhz")
    return axis.at(np.arange(axis.size))["freq_mhz"]


def MapRun(options: Options) -> PredictionRun:
    """Return the run of `map`, which has moved to `run_map`."""
    from absorpcli.cli import run_map

    return run_map.MapRun(options)
