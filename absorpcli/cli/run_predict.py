"""What the commands that predict have in common: from options to output.

What `map` does beyond the other commands that predict.
"""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.axes import WHOLE, number_axis, parse_grid
from absorpcli.batches.batch import Batch, Job
from absorpcli.batches.sweep import OptionCases, Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, refuse_to_overwrite
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.engine.absorption import MARTYN_MODELS
from absorpcli.engine.complete_inputs import MONTH_YEAR
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError, StrictError, quoted
from absorpcli.inputs.output_names import DISTURBED, HARMLESS_NOTES, NOTES, RADIO, WEATHER
from absorpcli.inputs.times import fifteenth
from absorpcli.inputs.values import choice
from absorpcli.store.coefficient_file import load_coefficients

if TYPE_CHECKING:
    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.detect_columns import FileOptions
    from absorpcli.render.labels import View

PAGE_ROWS = 10_800  # a longer table comes in pages
MOST_BANDS = 3000


def chosen_settings(options: Options) -> Settings:
    if [
        options.input,
        *options.files,
        *options.weather,
        *options.indices,
        options.coefficients,
    ].count("-") > 1:
        raise InputError("only one file can come from stdin")
    site = load_coefficients(options.coefficients, as_printed=options.as_printed)
    settings = Settings(
        options.model, site, options.indices, options.weather, options.wave, options.flare_law
    )
    if options.indices:
        settings.sunspots  # noqa: B018  (a file that cannot be read is an error even if no date needs it)
    return settings


def chosen_file_options(options: Options) -> "FileOptions":
    from absorpcli.logs.detect_columns import FileOptions

    pairs = [pair for text in options.column for pair in re.split(r",(?=\w+=)", text)]
    if odd := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"{quoted(odd[0])} is not NAME=HEADING, as in freq_khz=QRG", "column")
    column = {
        name.strip().lower(): heading
        for name, _, heading in (pair.partition("=") for pair in pairs)
    }
    return FileOptions(column, options.ignore, options.names, options.sheet)


class PredictionRun:
    plot_rows = 200_000

    def __init__(self, command: str, options: Options) -> None:
        self.command, self.options, self.output, self.settings = (
            command,
            options,
            Output(options),
            chosen_settings(options),
        )
        self.job = Job(
            "predict" if command == "diurnal" else command,
            self.settings,
            options.columns,
            options.full,
        )
        self.allowed = {
            "",
            *HARMLESS_NOTES,
            *(choice("allow", note, list(NOTES)) for note in options.allow),
        }
        self.rows, self.objected = (
            0,
            Counter[str](),
        )  # the rows that --strict objects to, by their notes
        texts = ({"hour": ["all"]} if command == "diurnal" else {}) | options.texts
        if command == "window" and "freq_mhz" in texts:
            self.settings.bands_mhz = _bands_mhz(texts.pop("freq_mhz"))
        sweep = self._sweep(texts)
        self.advice = sweep.advice
        trim = (
            command == "diurnal"
            and "hour" not in options.texts
            and self.settings.model in MARTYN_MODELS
        )
        if options.input is None and (
            options.column or options.ignore or options.names or options.sheet
        ):
            raise InputError(
                "--column, --ignore, --names and --sheet describe a file; give it with --input"
            )
        self.source = (
            OptionCases(self.job, sweep, trim)
            if options.input is None
            else self._listed(options.input, sweep)
        )

    def write(self) -> None:
        output, as_table = self.output, self.output.format == "table"
        # Where the rows go to the terminal, they show the progress themselves.
        with (
            progress("predicting", wanted=not output.on_terminal) as show,
            explained_by(self.advice),
        ):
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
            raise StrictError(
                f"--strict: {count} are empty or have a note: {', '.join(sorted(codes))}"
            )

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        return Sweep(texts, self.settings.site.utc_offset)

    def _listed(self, path: str, sweep: Sweep) -> "FileCases":
        from absorpcli.batches.file_cases import FileCases
        from absorpcli.logs.delimited import TextRows
        from absorpcli.logs.reader import open_cases

        reading = chosen_file_options(self.options)
        file = open_cases(
            TextRows(path, reading), self.job.command, self.settings, sweep.first(), reading
        )
        self.advice += file.advice
        source = FileCases(
            self.job,
            sweep,
            file,
            as_csv=self.output.format == "csv" and not self.output.on_terminal,
        )
        if source.layout.replaces_own_columns:
            refuse_to_overwrite([path], self.output.path, "output")
        return source

    def _counted(self, show: Callable[[str], None]) -> Iterator[Batch]:
        for batch in self.source:
            advise(self.advice)
            self.advice.clear()
            self.rows += batch.sheet.size
            if self.options.strict and batch.results:
                notes = Counter(batch.results["note"].tolist())
                self.objected.update(
                    {note: n for note, n in notes.items() if {*note.split(";")} - self.allowed}
                )
            show(f"{self.rows:,} rows" + (f" of {self.source.size:,}" if self.source.size else ""))
            yield batch

    def _plotted(self, batches: Iterable[Batch], path: str) -> list[Batch]:
        """Draw first, so that a plot that fails leaves no output."""
        kept = []
        for batch in batches:
            if max(self.rows, self.source.size or 0) > self.plot_rows:
                raise InputError(
                    f"a plot takes at most {self.plot_rows:,} rows; give fewer", "plot"
                )
            kept.append(batch)
        if not self.rows:
            raise InputError("there are no rows to draw", "plot")
        self._plot(kept, path)
        return kept

    def _plot(self, kept: list[Batch], path: str) -> None:
        names = [name for name in kept[0].results if all(name in batch.results for batch in kept)]
        results = {name: np.concatenate([batch.results[name] for batch in kept]) for name in names}
        if "chance_pct" in results and self.options.x is None:
            from absorpcli.render.plot.day_chart import chance_chart

            chance_chart(results, self._view(results), self.settings, path)
        else:
            from absorpcli.render.plot.curves import curves

            curves(
                results,
                self._view(results),
                path,
                isinstance(self.source, OptionCases),
                self.options.x,
            )

    def _tables(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.text.absorption import prediction_tables
        from absorpcli.render.text.footer import footer
        from absorpcli.render.text.link import link_tables
        from absorpcli.render.text.page import plain_column, plain_table

        from_options, station_columns = (
            isinstance(self.source, OptionCases),
            self.source.station_columns,
        )
        for whole, all_results in batches:
            for rows in chunks(whole.size, PAGE_ROWS):
                page, results = self.output.page(), take(all_results, rows)
                sheet, view = (
                    whole._replace(columns=[column[rows] for column in whole.columns]),
                    self._view(results),
                )
                if (
                    "chance_pct" in results
                    and (from_options or station_columns)
                    and not self.options.columns
                ):
                    link_tables(
                        page,
                        results,
                        view._replace(own=[plain_column(sheet, at) for at in station_columns]),
                    )
                elif from_options and not self.options.columns:
                    prediction_tables(page, results, view)
                else:
                    plain_table(page, sheet)
                    page.say()
                    footer(page, results, view)
                yield page.text()

    def _view(self, results: Columns) -> "View":
        from absorpcli.render.labels import view_of

        return view_of(
            self.command,
            results,
            self.settings,
            self.source.names,
            self.options.texts,
            self.job.rz_sources,
        )


def _bands_mhz(texts: list[str]) -> Array:
    axis = number_axis("freq_mhz", texts)
    if axis.size > MOST_BANDS:
        raise InputError(f"give at most {MOST_BANDS} bands to choose from", "freq_mhz")
    return axis.at(np.arange(axis.size))["freq_mhz"]


if TYPE_CHECKING:
    from absorpcli.render.text.world_map import WorldMap

DRAWN_ROWS = 1_100_000  # the globe in steps of a quarter of a degree


class MapRun(PredictionRun):
    plot_rows = DRAWN_ROWS

    def __init__(self, options: Options) -> None:
        texts = dict(options.texts)
        self.grid = parse_grid(
            WHOLE if options.region is None else options.region, *texts.pop("step_deg", ["2"])
        )
        if "tx" not in texts and (radio := [name for name in RADIO if name in texts]):
            raise InputError(
                "this is for a map of where a station is heard; name the station with --tx",
                radio[0],
            )
        if not texts.keys() & {"date", "month", "hour"}:
            texts["date"] = ["now"]
        texts = {"freq_mhz": ["20m" if "tx" in texts else "10"]} | texts
        super().__init__("link" if "tx" in texts else "predict", options._replace(texts=texts))

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        sweep = Sweep(texts, 0)
        if sweep.several:
            raise InputError("a map shows one case at one moment; give one value", sweep.several[0])
        if "hour" not in sweep.names:
            raise InputError("a map shows one moment; give the hour too", "hour")
        if (
            sweep.fixed.get("utc_offset", np.zeros(1)).dtype == object
        ):  # an hour that comes twice is its first coming
            first = sweep.across_clock_changes(sweep.first(), 1)["utc_offset"]
            sweep.fixed["utc_offset"] = first[:1]
        for axis in self.grid.axes("rx_" if "tx" in texts else ""):
            sweep.add(axis)
        return sweep

    def _plot(self, batches: list[Batch], path: str) -> None:
        from absorpcli.render.plot.world_map import plot_map

        plot_map(self._map(batches)[0], path)

    def _tables(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.text.footer import footer
        from absorpcli.render.text.world_map import draw_map

        if self.options.columns:
            yield from super()._tables(batches)
            return
        if self.grid.rows * self.grid.columns > DRAWN_ROWS:
            problem = f"a drawn map has at most {DRAWN_ROWS:,} points"
            raise InputError(f"{problem}; take a larger step, or --format csv", "step_deg")
        shown, results = self._map(batches)
        page = self.output.page()
        draw_map(page, shown)
        footer(page, results, self._view(shown.first), without=("night", "above_muf"))
        yield page.text()

    def _map(self, batches: Iterable[Batch]) -> tuple["WorldMap", Columns]:
        """The map, and what its footer needs to know of all its points."""
        from absorpcli.render.labels import Labels
        from absorpcli.render.text.world_map import WorldMap

        batches = iter(batches)
        head = next(batches)
        first, value = (
            take(head.results, slice(1)),
            "chance_pct" if self.command == "link" else "absorption_db",
        )
        names = first.keys() & {value, "uncertainty_db", *DISTURBED, "model", "note"}
        parts = [
            {name: batch.results[name] for name in names}
            for batch in itertools.chain([head], batches)
        ]
        results = {name: np.concatenate([part[name] for part in parts]) for name in names}
        results |= {name: first[name] for name in first.keys() & {"rz", "freq_mhz", *WEATHER}}

        title = Labels(first, self._view(first).without("lat", "rx_lat", "distance_km")).title()
        title[0] = title[0].replace("Link from", "Coverage from")
        day = (
            fifteenth(MONTH_YEAR, first["month"])
            if np.isnat(first["date"][0])
            else first["date"].astype(float)
        )
        time_days = float((day + (first["hour"] - first["utc_offset"]) / 24)[0])
        return WorldMap(
            self.grid, results[value].reshape(self.grid.rows, -1), title, first, time_days
        ), results
