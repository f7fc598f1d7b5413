"""What `predict`, `diurnal` and `oblique` have in common: from options to output."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from absorpcli import api
from absorpcli.arrays import Columns, chunks, take
from absorpcli.cli.batches import Batch, Listed, Swept
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, save_plot
from absorpcli.cli.progress import progress
from absorpcli.cli.sweep import Sweep
from absorpcli.errors import InputError, StrictError
from absorpcli.files.coefficients import load_coefficients
from absorpcli.files.shipped import constants
from absorpcli.models.table import Coefficients
from absorpcli.prediction import MARTYN_MODELS, Prediction
from absorpcli.render.cells import Sheet
from absorpcli.vocabulary import INDICES, MODELS, choice

if TYPE_CHECKING:
    from absorpcli.render.labels import View

PAGE_ROWS = 5000  # a longer table comes in pages


def chosen_table(options: Options) -> Coefficients:
    return api.as_table(load_coefficients(options.get("coefficients"), as_printed="as_printed" in options))


class Run:
    def __init__(
        self, options: Options, table: Coefficients, function: Callable[..., Prediction], daily: bool = False
    ) -> None:
        self.options, self.table, self.function, self.daily = options, table, function, daily
        self.model = choice("model", options.get("model", "auto"), MODELS)
        self.output, self.rz_sources = Output(options), dict[str, None]()
        self.sunspots = api.as_sunspots(options["indices"]) if "indices" in options else None
        self.rows = self.noted = 0
        self.source: Swept | Listed

    def __call__(self, defaults: Options | None = None) -> None:
        """`defaults` stand in for options that were not given."""
        options, output = self.options, self.output
        sweep, as_table = Sweep((defaults or {}) | options, self.table.utc_offset), output.format == "table"
        if "input" in options:
            self.source = Listed(
                options["input"], sweep, self._predict, output, self.function is api.oblique, self.model
            )
        else:
            trim = self.daily and "hour" not in options and self.model in MARTYN_MODELS
            self.source = Swept(sweep, self._predict, output, trim)

        # Where the rows go to the terminal, they show the progress themselves.
        with progress("predicting", wanted=not output.on_terminal) as show:
            batches: Iterable[Batch] = self._counted(show)
            if "plot" in options:
                batches = self._plotted(batches, options["plot"])
            if as_table:
                output.write(self._tables(batches))
            else:
                output.write_data((batch.sheet for batch in batches), self.source.numeric)
        if self.noted:
            raise StrictError(f"--strict: {self.noted} of {self.rows} rows are empty or have a note")

    def _predict(self, **keywords: Any) -> Prediction:
        if self.sunspots is None and keywords.keys().isdisjoint(INDICES):
            self.sunspots = api.as_sunspots(None)
        result = self.function(**keywords, model=self.model, coefficients=self.table, indices=self.sunspots)
        self.rz_sources |= dict.fromkeys(result.rz_sources)
        return result

    def _counted(self, show: Callable[[str], None]) -> Iterator[Batch]:
        for batch in self.source:
            self.rows += batch.sheet.size
            if "strict" in self.options and batch.results:
                self.noted += int((batch.results["note"] != "").sum())
            show(f"{self.rows:,} rows" + (f" of {self.source.size:,}" if self.source.size else ""))
            yield batch

    def _plotted(self, batches: Iterable[Batch], path: str) -> list[Batch]:
        """Draw first, so that a plot that fails leaves no output."""
        from absorpcli.render import plot

        kind, kept = plot.plot_format(path), []
        for batch in batches:
            if max(self.rows, self.source.size or 0) > plot.LIMIT_ROWS:
                raise InputError(f"a plot takes at most {plot.LIMIT_ROWS:,} rows; give fewer", "plot")
            kept.append(batch)
        if not self.rows:
            raise InputError("there are no rows to draw", "plot")
        names = [name for name in kept[0].results if all(name in batch.results for batch in kept)]
        results = {name: np.concatenate([batch.results[name] for batch in kept]) for name in names}
        save_plot(path, plot.curves(results, self._view(results), kind, joined=isinstance(self.source, Swept)))
        return kept

    def _tables(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.footer import footer
        from absorpcli.render.page import plain_table
        from absorpcli.render.table import prediction_tables

        for sheet, all_results in batches:
            for rows in chunks(sheet.size, PAGE_ROWS):
                page, results = self.output.page(), take(all_results, rows)
                if isinstance(self.source, Swept) and not self.output.columns:
                    prediction_tables(page, results, self._view(results))
                else:
                    plain_table(page, Sheet(sheet.names, [column[rows] for column in sheet.columns]))
                    footer(page, results, self._view(results))
                yield page.text()

    def _view(self, results: Columns) -> "View":
        from absorpcli.render.labels import View

        given, oblique = self.source.names, "distance_km" in results
        inputs = [
            "month" if np.isnat(results["date"]).any() else "date",
            *(["cos_chi"] if np.isnan(results["hour"]).any() else ["hour", "utc_offset"]),
            *(["tx_lat", "rx_lat"] if "tx_lat" in results and not np.isnan(results["tx_lat"]).any() else ["lat"]),
            *["distance_km"] * oblique,
            *(name for name in ("height_km", "hops") if name in given),
            "rz",
            "fv_mhz" if "fv_mhz" in given and "freq_mhz" not in given else "freq_mhz",
        ]
        index = next((name for name in INDICES if name in given), None)
        swept = [name for name in inputs if (index if name == "rz" else name) in given]
        origin = " and ".join(self.rz_sources) or (f"--{index}" if index in self.options else f"the {index} column")
        return View(self.table, inputs, swept, origin, constants("solar_cycles").rz_per_ssn, self.daily)
