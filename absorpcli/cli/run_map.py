"""The run of `map`: `predict`, or with --tx `link`, on a grid of places at one moment."""

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.batches.axes import WHOLE, parse_grid
from absorpcli.batches.batch import Batch
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.run_predict import PredictionRun, joined_results
from absorpcli.engine.complete_inputs import MONTH_YEAR
from absorpcli.errors import InputError
from absorpcli.inputs.commands import DISTURBED, LINK, PREDICT
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import QUANTITIES, WEATHER, options_in
from absorpcli.inputs.times import fifteenth
from absorpcli.render.offsets import OFFSET_COLUMNS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.render.document import Document
    from absorpcli.render.world_map import WorldMap

MOST_DRAWN_POINTS = 1_100_000  # the globe in steps of a quarter of a degree, on one band
_USUAL_COVERAGE_BAND = "20m"
_USUAL_ABSORPTION_MHZ = "10"
# What the footer reads: these at every point, and those that are the same everywhere.
_FOOTER_RESULTS = ("uncertainty_db", *DISTURBED, "model", "note", "freq_mhz", *OFFSET_COLUMNS)
_FOOTER_INPUTS = ("rz", *WEATHER)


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
            _refuse_options_of_a_link(options)
            command = PREDICT
            texts.setdefault("freq_mhz", [_USUAL_ABSORPTION_MHZ])
        if not texts.keys() & {"date", "month", "hour"}:
            texts["date"] = ["now"]
        super().__init__(command.name, options._replace(texts=texts))

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        sweep = Sweep(texts, 0)
        for name in sweep.several:
            if not (name == "freq_mhz" and self.command.has_radios):
                raise InputError("a map shows one case at one moment; give one value", name)
        self.band_count = sweep.size
        if "hour" not in sweep.names:
            raise InputError("a map shows one moment; give the hour too", "hour")
        has_named_zone = "utc_offset" in sweep.fixed and sweep.fixed["utc_offset"].dtype == object
        if has_named_zone:  # an hour that comes twice when the clocks change is the first of them
            offsets = sweep.across_clock_changes(sweep.first(), 1)["utc_offset"]
            sweep.fixed["utc_offset"] = offsets[:1]
        for axis in self.grid.axes("rx_" if self.command.has_radios else ""):
            sweep.add(axis)
        return sweep

    def _figure(self, batches: list[Batch]) -> "Figure":
        from absorpcli.render.plot.world_map import plot_map

        world, _ = self._map(batches)
        return plot_map(world)

    def _text_pages(self, batches: Iterable[Batch]) -> Iterator[str]:
        from absorpcli.render.text.world_map import draw_map

        if self.options.columns:
            yield from super()._text_pages(batches)
            return
        world, results = self._map(batches)
        page = self.output.text_page()
        draw_map(page, world)
        self._write_footer(page, world, results)
        yield page.text()

    def _html(self, batches: Iterable[Batch]) -> str:
        """Return a page with the map as a picture, or without the `plot` extra in characters."""
        from absorpcli.render.html_page import HtmlPage
        from absorpcli.render.plot.world_map import plot_map
        from absorpcli.render.text.world_map import draw_map

        if self.options.columns:
            return super()._html(batches)
        world, results = self._map(batches)
        page = HtmlPage(self.output.header)
        page.title(world.title)
        if not self._add_picture(page, lambda: plot_map(world)):
            characters = self.output.text_page()
            draw_map(characters, world._replace(title=[]))
            page.characters(characters.text())
        self._write_footer(page, world, results)
        return page.text()

    def _write_footer(self, page: "Document", world: "WorldMap", results: Columns) -> None:
        from absorpcli.render.text.footer import footer

        footer(page, results, self._view(world.first_case), without=("night", "above_muf"))

    def _map(self, batches: Iterable[Batch]) -> tuple["WorldMap", Columns]:
        """Return the map, and the columns that its footer reads. No others are kept in memory."""
        from absorpcli.render.world_map import WorldMap

        self._check_that_it_can_be_drawn()
        batches = iter(batches)
        first_batch = next(batches)
        first_point = take(first_batch.results, slice(self.band_count))
        first_case = take(first_point, slice(1))
        kept = first_case.keys() & {self.command.main_result, *_FOOTER_RESULTS}
        parts = [
            {name: batch.results[name] for name in kept}
            for batch in itertools.chain([first_batch], batches)
        ]
        results = joined_results(parts)
        results |= {name: first_case[name] for name in _FOOTER_INPUTS if name in first_case}

        values = results[self.command.main_result].reshape(self.grid.rows, -1, self.band_count)
        title = self._title(first_point)
        world = WorldMap(self.grid, values[..., 0], title, first_case, _time_days(first_case))
        if self.band_count > 1:
            world = _with_best_bands(world, values, first_point["freq_mhz"])
        if self.command.has_radios and self.settings.sondes:
            from absorpcli.engine.today import sondes_in_use

            world = world._replace(sondes=sondes_in_use(self.settings, world.time_days))
        return world, results

    def _check_that_it_can_be_drawn(self) -> None:
        from absorpcli.render.world_map import MOST_MAP_BANDS

        if self.band_count > MOST_MAP_BANDS:
            problem = f"a drawn map has colours for {MOST_MAP_BANDS} bands"
            raise InputError(f"{problem}; give fewer, or --format csv", "freq_mhz")
        if self.grid.rows * self.grid.columns * self.band_count > MOST_DRAWN_POINTS:
            problem = f"a drawn map has at most {MOST_DRAWN_POINTS:,} points"
            if self.band_count > 1:
                problem += ", counted once for each band"
            raise InputError(f"{problem}; take a larger step, or --format csv", "step_deg")

    def _title(self, first_point: Columns) -> list[str]:
        from absorpcli.render.labels import Labels

        labels = Labels(
            first_point, self._view(first_point).without("lat", "rx_lat", "distance_km")
        )
        if not self.command.has_radios:
            return labels.title()
        return labels.title("Best band" if self.band_count > 1 else "Coverage")


def _with_best_bands(world: "WorldMap", chance_pct: Array, freq_mhz: Array) -> "WorldMap":
    """Return the map of each point's best band, from chances by latitude, longitude and band."""
    from absorpcli.render.world_map import BestBands

    order = np.argsort(freq_mhz)
    names = [band_name(mhz) or f"{mhz:g} MHz" for mhz in freq_mhz[order].tolist()]
    best = np.nan_to_num(chance_pct[..., order], nan=-1).argmax(axis=-1)
    highest_pct = np.fmax.reduce(chance_pct, axis=-1)  # NaN only where no band has a value
    return world._replace(values=highest_pct, best_bands=BestBands(names, best))


def _refuse_options_of_a_link(options: Options) -> None:
    given = [name for name in ("long_path", *options_in("radio")) if name in options.texts]
    if options.sondes:
        given.append("sondes")
    if given:
        problem = "this is for a map of where a station is heard"
        raise InputError(f"{problem}; name the station with --tx", given[0])


def _time_days(case: Columns) -> float:
    """Return the moment of a row of results, in days since 1970 in UTC."""
    if np.isnat(case["date"][0]):
        day = fifteenth(MONTH_YEAR, case["month"])
    else:
        day = case["date"].astype(float)
    return float((day + (case["hour"] - case["utc_offset"]) / 24)[0])
