"""What the commands that predict have in common: from options to output."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.axes import number_axis
from absorpcli.batches.sheet import Batch, Job
from absorpcli.batches.sweep import Sweep
from absorpcli.batches.swept import Swept
from absorpcli.cli.messages import advise, explained_by
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, spare
from absorpcli.cli.progress import progress
from absorpcli.engine.choice import MARTYN_MODELS
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError, StrictError, quoted
from absorpcli.inputs.names import HARMLESS_NOTES, NOTES
from absorpcli.inputs.values import choice
from absorpcli.store.coefficients import load_coefficients

if TYPE_CHECKING:
    from absorpcli.batches.listed import Listed
    from absorpcli.logs.decision import Reading
    from absorpcli.render.labels import View

PAGE_ROWS = 10_800  # a longer table comes in pages
MOST_BANDS = 3000


def chosen_setup(options: Options) -> Setup:
    if [options.input, *options.files, *options.weather, *options.indices, options.coefficients].count("-") > 1:
        raise InputError("only one file can come from stdin")
    station = load_coefficients(options.coefficients, as_printed=options.as_printed)
    setup = Setup(options.model, station, options.indices, options.weather, options.wave, options.flare_law)
    if options.indices:
        setup.sunspots  # noqa: B018  (a file that cannot be read is an error even if no date needs it)
    return setup


def chosen_reading(options: Options) -> "Reading":
    from absorpcli.logs.decision import Reading

    pairs = [pair for text in options.column for pair in re.split(r",(?=\w+=)", text)]
    if odd := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"{quoted(odd[0])} is not NAME=HEADING, as in freq_khz=QRG", "column")
    column = {name.strip().lower(): heading for name, _, heading in (pair.partition("=") for pair in pairs)}
    return Reading(column, options.ignore, options.names, options.sheet)


class Run:
    plot_rows = 200_000

    def __init__(self, command: str, options: Options) -> None:
        self.command, self.options, self.output, self.setup = command, options, Output(options), chosen_setup(options)
        self.job = Job("predict" if command == "diurnal" else command, self.setup, options.columns, options.full)
        self.allowed = {"", *HARMLESS_NOTES, *(choice("allow", note, list(NOTES)) for note in options.allow)}
        self.rows, self.objected = 0, Counter[str]()  # the rows that --strict objects to, by their notes
        texts = ({"hour": ["all"]} if command == "diurnal" else {}) | options.texts
        if command == "window" and "freq_mhz" in texts:
            self.setup.bands_mhz = _bands_mhz(texts.pop("freq_mhz"))
        sweep = self._sweep(texts)
        self.advice = sweep.advice
        trim = command == "diurnal" and "hour" not in options.texts and self.setup.model in MARTYN_MODELS
        if options.input is None and (options.column or options.ignore or options.names or options.sheet):
            raise InputError("--column, --ignore, --names and --sheet describe a file; give it with --input")
        self.source = Swept(self.job, sweep, trim) if options.input is None else self._listed(options.input, sweep)

    def write(self) -> None:
        output, as_table = self.output, self.output.format == "table"
        # Where the rows go to the terminal, they show the progress themselves.
        with progress("predicting", wanted=not output.on_terminal) as show, explained_by(self.advice):
            batches: Iterable[Batch] = self._counted(show)
            if self.options.plot is not None:
                batches = self._plotted(batches, self.options.plot)
            if as_table:
                output.write(self._tables(batches))
            else:
                output.write_data((batch.sheet for batch in batches), self.source.numeric)
        if self.objected:
            codes = {code for note in self.objected for code in note.split(";")} - self.allowed
            count = f"{self.objected.total()} of {self.rows} rows"
            raise StrictError(f"--strict: {count} are empty or have a note: {', '.join(sorted(codes))}")

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        return Sweep(texts, self.setup.station.utc_offset)

    def _listed(self, path: str, sweep: Sweep) -> "Listed":
        from absorpcli.batches.listed import Listed
        from absorpcli.logs.reader import open_cases
        from absorpcli.logs.rows import TextRows

        reading = chosen_reading(self.options)
        file = open_cases(TextRows(path, reading), self.job.command, self.setup, sweep.first(), reading)
        self.advice += file.advice
        source = Listed(self.job, sweep, file, as_csv=self.output.format == "csv" and not self.output.on_terminal)
        if source.layout.replaces_own_columns:
            spare([path], self.output.path, "output")
        return source

    def _counted(self, show: Callable[[str], None]) -> Iterator[Batch]:
        for batch in self.source:
            advise(self.advice)
            self.advice.clear()
            self.rows += batch.sheet.size
            if self.options.strict and batch.results:
                notes = Counter(batch.results["note"].tolist())
                self.objected.update({note: n for note, n in notes.items() if {*note.split(";")} - self.allowed})
            show(f"{self.rows:,} rows" + (f" of {self.source.size:,}" if self.source.size else ""))
            yield batch

    def _plotted(self, batches: Iterable[Batch], path: str) -> list[Batch]:
        """Draw first, so that a plot that fails leaves no output."""
        kept = []
        for batch in batches:
            if max(self.rows, self.source.size or 0) > self.plot_rows:
                raise InputError(f"a plot takes at most {self.plot_rows:,} rows; give fewer", "plot")
            kept.append(batch)
        if not self.rows:
            raise InputError("there are no rows to draw", "plot")
        self._plot(kept, path)
        return kept

    def _plot(self, kept: list[Batch], path: str) -> None:
        names = [name for name in kept[0].results if all(name in batch.results for batch in kept)]
        results = {name: np.concatenate([batch.results[name] for batch in kept]) for name in names}
        if "chance_pct" in results and self.options.x is None:
            from absorpcli.render.chart import chance_chart

            chance_chart(results, self._view(results), self.setup, path)
        else:
            from absorpcli.render.plot import curves

            curves(results, self._view(results), path, isinstance(self.source, Swept), self.options.x)

    def _tables(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.footer import footer
        from absorpcli.render.grid import link_tables
        from absorpcli.render.page import plain_column, plain_table
        from absorpcli.render.table import prediction_tables

        is_swept, station_columns = isinstance(self.source, Swept), self.source.station_columns
        for whole, all_results in batches:
            for rows in chunks(whole.size, PAGE_ROWS):
                page, results = self.output.page(), take(all_results, rows)
                sheet, view = whole._replace(columns=[column[rows] for column in whole.columns]), self._view(results)
                if "chance_pct" in results and (is_swept or station_columns) and not self.options.columns:
                    link_tables(page, results, view._replace(own=[plain_column(sheet, at) for at in station_columns]))
                elif is_swept and not self.options.columns:
                    prediction_tables(page, results, view)
                else:
                    plain_table(page, sheet)
                    page.say()
                    footer(page, results, view)
                yield page.text()

    def _view(self, results: Columns) -> "View":
        from absorpcli.render.labels import view_of

        return view_of(self.command, results, self.setup, self.source.names, self.options.texts, self.job.rz_sources)


def _bands_mhz(texts: list[str]) -> Array:
    axis = number_axis("freq_mhz", texts)
    if axis.size > MOST_BANDS:
        raise InputError(f"give at most {MOST_BANDS} bands to choose from", "freq_mhz")
    return axis.at(np.arange(axis.size))["freq_mhz"]
