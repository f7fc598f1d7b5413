"""The run of a command that predicts: from its options, through batches of rows, to its output.

A `Run` computes the rows, and a `Report` writes them.
"""

import contextlib
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from absorpcli.arrays import Array
from absorpcli.batches.axes import frequencies_mhz
from absorpcli.batches.batch import Batch, Job
from absorpcli.batches.min_chance import likely_batches, parse_min_chance
from absorpcli.batches.sweep import OptionCases, Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, refuse_to_overwrite
from absorpcli.cli.report_predictions import PredictionReport
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.engine.absorption import MARTYN_MODELS
from absorpcli.engine.settings import Settings, load_settings
from absorpcli.errors import Advice, InputError, NothingFound, StrictError, quoted
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.output_names import HARMLESS_NOTES, NOTES
from absorpcli.inputs.values import choice
from absorpcli.render.offsets import offset_lines
from absorpcli.store.coefficient_file import load_coefficients

if TYPE_CHECKING:
    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.file_options import FileOptions
    from absorpcli.logs.reader import InputFile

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
    settings = load_settings(
        options.model,
        site,
        options.indices,
        options.weather,
        options.wave,
        options.flare_law,
        options.target,
    )
    settings = settings.on_ways(options.best_path, options.both_ways, given=options.texts)
    if options.indices:
        # A file that cannot be read is an error even if no date needs it.
        settings.sunspots  # noqa: B018
    if options.sondes:
        from absorpcli.logs.sonde_files import load_sondes

        settings = replace(settings, sondes=load_sondes(options.sondes, settings.advice))
    return settings


def chosen_file_options(options: Options) -> "FileOptions":
    """Return what the options say about how to read a file."""
    from absorpcli.logs.file_options import FileOptions

    headings = {}
    for text in options.column:
        for pair in re.split(r",(?=\w+=)", text):  # any other comma is part of a heading
            name, equals, heading = pair.partition("=")
            if not equals:
                problem = f"{quoted(pair)} is not NAME=HEADING, as in freq_khz=QRG"
                raise InputError(problem, "column")
            headings[name.strip().lower()] = heading
    return FileOptions(
        headings, options.ignore, options.names, options.sheet, options.skip_bad_rows
    )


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


class Run:
    """The cases that some options ask for, computed as the command of this name computes them.

    Making it checks the options. `wanted` are the optional results that the caller needs.
    """

    def __init__(self, command: str, options: Options, wanted: Iterable[str] = ()) -> None:
        self.command = COMMANDS[command]
        self.options = options
        self.output = Output(options)
        self.settings = chosen_settings(options).wanting(wanted)
        self.strict = StrictCheck(options.allow)
        self.least_pct = parse_min_chance(options.min_chance)
        self.rows = 0  # so far

        texts = dict(options.texts)
        if self.command.is_daily_curve:
            texts = {"hour": ["all"]} | texts
        if self.command.chooses_band and "freq_mhz" in texts:
            bands_mhz = frequencies_mhz(texts.pop("freq_mhz"), MOST_BANDS, "bands to choose from")
            self.settings = replace(self.settings, bands_mhz=tuple(bands_mhz))
        sweep = self._sweep(texts)
        self.source: OptionCases | FileCases
        if options.input is None:
            self.source = self._option_cases(sweep)
        else:
            self.source = self._file_cases(self._open(options.input, sweep), sweep)

    @contextlib.contextmanager
    def computing(self, show_progress: bool = True) -> Iterator[Iterator[Batch]]:
        """Yield the batches, each computed as it is read. Then give advice, and apply --strict."""
        advice = self.settings.advice
        with progress("predicting", show_progress) as set_progress, explained_by(advice):
            try:
                yield self._batches(set_progress)
            except BrokenPipeError:  # a reader of the first rows needs the warnings too
                advise(advice.provisional)
                raise
        advise([*advice.take_new(), *advice.provisional])
        self.strict.raise_if_any(self.rows)

    def _job(self) -> Job:
        return Job(self.command.engine, self.settings)

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        return Sweep(texts, self.settings.site.utc_offset, self.settings.advice)

    def _option_cases(self, sweep: Sweep) -> OptionCases:
        options = self.options
        if options.column or options.ignore or options.names or options.sheet:
            problem = "--column, --ignore, --names and --sheet describe a file"
            raise InputError(f"{problem}; give it with --input")
        if options.skip_bad_rows:
            raise InputError(
                "this is for the rows of a file; give it with --input", "skip-bad-rows"
            )
        only_covered_hours = (
            self.command.is_daily_curve
            and "hour" not in options.texts
            and self.settings.model in MARTYN_MODELS
        )
        return OptionCases(self._job(), sweep, only_covered_hours)

    def _open(self, path: str, sweep: Sweep) -> "InputFile":
        from absorpcli.logs.cases import open_cases

        reading = chosen_file_options(self.options)
        options = sweep.first()
        file = open_cases(path, self.command.engine, self.settings, options, reading, sweep.several)
        self.settings = replace(self.settings, rays_given_back=file.is_our_output)
        return file

    def _file_cases(self, file: "InputFile", sweep: Sweep) -> "FileCases":
        from absorpcli.batches.file_cases import FileCases

        refuse_to_overwrite([self.options.input], self.output.path, "output")
        return FileCases(self._job(), sweep, file, as_csv=False)

    def _batches(self, show_progress: Callable[[str], None]) -> Iterator[Batch]:
        """Yield each batch, once its warnings are given and its rows are counted."""
        batches: Iterable[Batch] = self.source
        if self.least_pct is not None:
            batches = likely_batches(batches, self.least_pct)
        for batch in batches:
            if not (self.rows or self.output.is_for_people):  # a page has this in its footer
                self.settings.advice.extend(map(Advice, offset_lines(batch.results)))
            advise(self.settings.advice.take_new())
            self.rows += batch.sheet.size
            if self.options.strict and batch.results:
                self.strict.count(batch.results["note"])
            total = f" of {self.source.size:,}" if self.source.size else ""
            show_progress(f"{self.rows:,} rows{total}")
            yield batch


class PredictionRun(Run):
    """A run that writes its cases' own rows, in the report that its command names."""

    def __init__(self, command: str, options: Options, report: type[PredictionReport]) -> None:
        self.report = report
        super().__init__(command, options, [options.x.lower()] if options.x else [])

    def write(self) -> None:
        """Compute the rows, and write them and any plot."""
        # Where the rows go to the terminal, they show the progress themselves.
        with self.computing(show_progress=not self.output.on_terminal) as batches:
            if self.least_pct is None:
                self._report().write(batches, self.source.size, self.source.numeric)
            else:
                self._write_likely(batches)
        if self.least_pct is not None and not self.rows:
            raise NothingFound

    def _write_likely(self, batches: Iterator[Batch]) -> None:
        """Write the rows of --min-chance. With none, only a file is written, to empty it."""
        first = next(batches)
        if not self.rows:
            none = f"no row has a chance of {self.least_pct:g} % or more"
            if self.options.plot is None:
                self.settings.advice.add(none)
            else:
                self.settings.advice.add(f"{none}, so nothing is drawn", urgent=True)
            self.options = self.options._replace(plot=None)
        if self.rows or self.output.path:
            self._report().write(itertools.chain([first], batches), numeric=self.source.numeric)

    def _report(self) -> PredictionReport:
        return self.report(self.command, self.options, self.output, self.source)

    def _job(self) -> Job:
        shown = self.report.shown_results if self.output.is_for_people else ()
        settings = self.settings.wanting(shown)
        return Job(self.command.engine, settings, self.options.columns, self.options.full)

    def _file_cases(self, file: "InputFile", sweep: Sweep) -> "FileCases":
        """Return the file's cases. Their rows keep its columns, and so may take its place."""
        from absorpcli.batches.file_cases import FileCases
        from absorpcli.logs.delimited import TextRows

        path = self.options.input or ""
        as_csv = self.output.format == "csv" and not self.output.on_terminal
        cases = FileCases(self._job(), sweep, file, as_csv)
        if cases.layout.replaces_own_columns:
            refuse_to_overwrite([path], self.output.path, "output")
        # With `predict` or `oblique`, a CSV file keeps each row as it was, and only gains columns.
        is_plain_csv = path.lower().endswith(".csv") and isinstance(file.rows, TextRows)
        changes_the_rows = self.command.has_radios or sweep.size > 1 or self.options.skip_bad_rows
        if (changes_the_rows or not is_plain_csv) and not file.is_our_output:
            self.output.back_up_if_replacing(path)
        return cases
