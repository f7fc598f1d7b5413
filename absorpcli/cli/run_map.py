"""The run of `map`: `predict`, or with --tx `link`, on a grid of places at one moment."""

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns, take
from absorpcli.batches.axes import WHOLE, parse_grid
from absorpcli.batches.batch import Batch
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.run_predict import PredictionRun, joined_results
from absorpcli.engine.complete_inputs import MONTH_YEAR
from absorpcli.errors import InputError
from absorpcli.inputs.commands import DISTURBED, LINK, PREDICT
from absorpcli.inputs.quantities import QUANTITIES, RADIO, WEATHER
from absorpcli.inputs.times import fifteenth

if TYPE_CHECKING:
    from absorpcli.render.world_map import WorldMap

MOST_DRAWN_POINTS = 1_100_000  # the globe in steps of a quarter of a degree
_USUAL_COVERAGE_BAND = "20m"
_USUAL_ABSORPTION_MHZ = "10"
# What the footer reads: these at every point, and those that are the same everywhere.
_FOOTER_RESULTS = ("uncertainty_db", *DISTURBED, "model", "note")
_FOOTER_INPUTS = ("rz", "freq_mhz", *WEATHER)


class MapRun(PredictionRun):
    """A run whose places are the points of a grid, and whose table and plot are maps."""

    most_plotted_rows = MOST_DRAWN_POINTS

    def __init__(self, options: Options) -> None:
        texts = dict(options.texts)
        (step_text,) = texts.pop("step_deg", [str(QUANTITIES["step_deg"].default)])
        self.grid = parse_grid(WHOLE if options.region is None else options.region, step_text)
        if "tx" in texts:
            command = LINK
            texts.setdefault("freq_mhz", [_USUAL_COVERAGE_BAND])
        else:
            _refuse_radios(texts)
            command = PREDICT
            texts.setdefault("freq_mhz", [_USUAL_ABSORPTION_MHZ])
        if not texts.keys() & {"date", "month", "hour"}:
            texts["date"] = ["now"]
        super().__init__(command.name, options._replace(texts=texts))

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        sweep = Sweep(texts, 0)
        if sweep.several:
            raise InputError("a map shows one case at one moment; give one value", sweep.several[0])
        if "hour" not in sweep.names:
            raise InputError("a map shows one moment; give the hour too", "hour")
        has_named_zone = "utc_offset" in sweep.fixed and sweep.fixed["utc_offset"].dtype == object
        if has_named_zone:  # an hour that comes twice when the clocks change is the first of them
            offsets = sweep.across_clock_changes(sweep.first(), 1)["utc_offset"]
            sweep.fixed["utc_offset"] = offsets[:1]
        for axis in self.grid.axes("rx_" if self.command.has_radios else ""):
            sweep.add(axis)
        return sweep

    def _plot(self, batches: list[Batch], path: str) -> None:
        from absorpcli.render.plot.world_map import plot_map

        world, _ = self._map(batches)
        plot_map(world, path)

    def _pages(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.text.footer import footer
        from absorpcli.render.text.world_map import draw_map

        if self.options.columns:
            yield from super()._pages(batches)
            return
        if self.grid.rows * self.grid.columns > MOST_DRAWN_POINTS:
            problem = f"a drawn map has at most {MOST_DRAWN_POINTS:,} points"
            raise InputError(f"{problem}; take a larger step, or --format csv", "step_deg")
        world, results = self._map(batches)
        page = self.output.page()
        draw_map(page, world)
        footer(page, results, self._view(world.first_case), without=("night", "above_muf"))
        yield page.text()

    def _map(self, batches: Iterable[Batch]) -> tuple["WorldMap", Columns]:
        """Return the map, and the columns that its footer reads. No others are kept in memory."""
        from absorpcli.render.labels import Labels
        from absorpcli.render.world_map import WorldMap

        batches = iter(batches)
        first_batch = next(batches)
        first_case = take(first_batch.results, slice(1))
        kept = first_case.keys() & {self.command.main_result, *_FOOTER_RESULTS}
        parts = [
            {name: batch.results[name] for name in kept}
            for batch in itertools.chain([first_batch], batches)
        ]
        results = joined_results(parts)
        results |= {name: first_case[name] for name in _FOOTER_INPUTS if name in first_case}

        view = self._view(first_case).without("lat", "rx_lat", "distance_km")
        title = Labels(first_case, view).title("Coverage" if self.command.has_radios else "")
        values = results[self.command.main_result].reshape(self.grid.rows, -1)
        return WorldMap(self.grid, values, title, first_case, _time_days(first_case)), results


def _refuse_radios(texts: dict[str, list[str]]) -> None:
    for name in RADIO:
        if name in texts:
            problem = "this is for a map of where a station is heard"
            raise InputError(f"{problem}; name the station with --tx", name)


def _time_days(case: Columns) -> float:
    """Return the moment of a row of results, in days since 1970 in UTC."""
    if np.isnat(case["date"][0]):
        day = fifteenth(MONTH_YEAR, case["month"])
    else:
        day = case["date"].astype(float)
    return float((day + (case["hour"] - case["utc_offset"]) / 24)[0])
