"""What the commands that predict have in common: from options to output."""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from absorpcli.arrays import Columns, chunks, take
from absorpcli.batches.sources import Batch, Listed, Swept
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, spare
from absorpcli.cli.progress import progress
from absorpcli.engine import absorption
from absorpcli.engine.choice import MARTYN_MODELS
from absorpcli.engine.defaults import usual_paths
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError, StrictError
from absorpcli.render.labels import View, view_of
from absorpcli.store.coefficients import load_coefficients

PAGE_ROWS = 5000  # a longer table comes in pages


def chosen_setup(options: Options) -> Setup:
    return Setup(options.model, load_coefficients(options.coefficients, as_printed=options.as_printed), options.indices)


class Run:
    """`defaults` stand in for options that were not given."""

    def __init__(self, command: str, options: Options, defaults: Mapping[str, list[str]] = {}) -> None:
        self.command, self.options, self.setup, self.output = command, options, chosen_setup(options), Output(options)
        self.rz_sources = dict[str, None]()
        self.rows = self.noted = 0
        if options.indices:
            self.setup.sunspots  # noqa: B018  (a file that cannot be read is an error even if no date needs it)
        if command == "oblique" and options.input is None:
            defaults = usual_paths(options.texts, self.setup.station)
        sweep = Sweep({**defaults, **options.texts}, self.setup.station.utc_offset, options.input is not None)
        self.source = self._swept(sweep) if options.input is None else self._listed(options.input, sweep)

    def write(self) -> None:
        output, as_table = self.output, self.output.format == "table"
        # Where the rows go to the terminal, they show the progress themselves.
        with progress("predicting", wanted=not output.on_terminal) as show:
            batches: Iterable[Batch] = self._counted(show)
            if self.options.plot is not None:
                batches = self._plotted(batches, self.options.plot)
            if as_table:
                output.write(self._tables(batches))
            else:
                output.write_data((batch.sheet for batch in batches), self.source.numeric)
        if self.noted:
            raise StrictError(f"--strict: {self.noted} of {self.rows} rows are empty or have a note")

    def _swept(self, sweep: Sweep) -> Swept:
        trim = self.command == "diurnal" and "hour" not in self.options.texts and self.setup.model in MARTYN_MODELS
        return Swept(sweep, self._predict, self.options.columns, trim)

    def _listed(self, path: str, sweep: Sweep) -> Listed:
        as_csv = self.output.format == "csv" and not self.output.on_terminal
        oblique = self.command == "oblique"
        source = Listed(path, sweep, self._predict, self.options.columns, as_csv, oblique, self.setup.model)
        if source.replaces_own_columns:
            spare([path], self.output.path, "output")
        return source

    def _predict(self, inputs: Columns) -> Columns:
        result = (absorption.oblique if self.command == "oblique" else absorption.predict)(inputs, self.setup)
        self.rz_sources |= dict.fromkeys(result.rz_sources)
        return result.columns

    def _counted(self, show: Callable[[str], None]) -> Iterator[Batch]:
        for batch in self.source:
            self.rows += batch.sheet.size
            if self.options.strict and batch.results:
                self.noted += int((batch.results["note"] != "").sum())
            show(f"{self.rows:,} rows" + (f" of {self.source.size:,}" if self.source.size else ""))
            yield batch

    def _plotted(self, batches: Iterable[Batch], path: str) -> list[Batch]:
        """Draw first, so that a plot that fails leaves no output."""
        from absorpcli.render import plot

        kept = []
        for batch in batches:
            if max(self.rows, self.source.size or 0) > plot.LIMIT_ROWS:
                raise InputError(f"a plot takes at most {plot.LIMIT_ROWS:,} rows; give fewer", "plot")
            kept.append(batch)
        if not self.rows:
            raise InputError("there are no rows to draw", "plot")
        names = [name for name in kept[0].results if all(name in batch.results for batch in kept)]
        results = {name: np.concatenate([batch.results[name] for batch in kept]) for name in names}
        plot.curves(results, self._view(results), path, joined=isinstance(self.source, Swept))
        return kept

    def _tables(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.footer import footer
        from absorpcli.render.page import plain_table
        from absorpcli.render.table import prediction_tables

        for sheet, all_results in batches:
            for rows in chunks(sheet.size, PAGE_ROWS):
                page, results = self.output.page(), take(all_results, rows)
                if isinstance(self.source, Swept) and not self.options.columns:
                    prediction_tables(page, results, self._view(results))
                else:
                    plain_table(page, sheet._replace(columns=[column[rows] for column in sheet.columns]))
                    footer(page, results, self._view(results))
                yield page.text()

    def _view(self, results: Columns) -> View:
        daily = self.command == "diurnal"
        return view_of(results, self.setup.station, self.source.names, self.options.texts, self.rz_sources, daily)
