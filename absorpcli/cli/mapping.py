"""What `map` does beyond the other commands that predict."""

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns, take
from absorpcli.batches.globe import WHOLE, parse_grid
from absorpcli.batches.sheet import Batch
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.run import Run
from absorpcli.engine.defaults import MONTH_YEAR
from absorpcli.errors import InputError
from absorpcli.inputs.dates import fifteenth
from absorpcli.inputs.names import DISTURBED, RADIO, WEATHER

if TYPE_CHECKING:
    from absorpcli.render.globe import Map

DRAWN_ROWS = 1_100_000  # the globe in steps of a quarter of a degree


class MapRun(Run):
    plot_rows = DRAWN_ROWS

    def __init__(self, options: Options) -> None:
        texts = dict(options.texts)
        self.grid = parse_grid(WHOLE if options.region is None else options.region, *texts.pop("step_deg", ["2"]))
        if "tx" not in texts and (radio := [name for name in RADIO if name in texts]):
            raise InputError("this is for a map of where a station is heard; name the station with --tx", radio[0])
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
        if sweep.fixed.get("utc_offset", np.zeros(1)).dtype == object:  # an hour that comes twice is its first coming
            first = sweep.across_clock_changes(sweep.first(), 1)["utc_offset"]
            sweep.fixed["utc_offset"] = first[:1]
        for axis in self.grid.axes("rx_" if "tx" in texts else ""):
            sweep.add(axis)
        return sweep

    def _plot(self, batches: list[Batch], path: str) -> None:
        from absorpcli.render.atlas import plot_map

        plot_map(self._map(batches)[0], path)

    def _tables(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.footer import footer
        from absorpcli.render.globe import draw_map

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

    def _map(self, batches: Iterable[Batch]) -> tuple["Map", Columns]:
        """The map, and what its footer needs to know of all its points."""
        from absorpcli.render.globe import Map
        from absorpcli.render.labels import Labels

        batches = iter(batches)
        head = next(batches)
        first, value = take(head.results, slice(1)), "chance_pct" if self.command == "link" else "absorption_db"
        names = first.keys() & {value, "uncertainty_db", *DISTURBED, "model", "note"}
        parts = [{name: batch.results[name] for name in names} for batch in itertools.chain([head], batches)]
        results = {name: np.concatenate([part[name] for part in parts]) for name in names}
        results |= {name: first[name] for name in first.keys() & {"rz", "freq_mhz", *WEATHER}}

        title = Labels(first, self._view(first).without("lat", "rx_lat", "distance_km")).title()
        title[0] = title[0].replace("Link from", "Coverage from")
        day = fifteenth(MONTH_YEAR, first["month"]) if np.isnat(first["date"][0]) else first["date"].astype(float)
        time_days = float((day + (first["hour"] - first["utc_offset"]) / 24)[0])
        return Map(self.grid, results[value].reshape(self.grid.rows, -1), title, first, time_days), results
