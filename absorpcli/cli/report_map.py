"""A map's rows as people see them: in characters, as a picture, or on a page."""

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.batches.batch import Batch
from absorpcli.cli.report import Report, joined_results
from absorpcli.engine.complete_inputs import MONTH_YEAR
from absorpcli.errors import InputError
from absorpcli.inputs.commands import DISTURBED
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import WEATHER
from absorpcli.inputs.times import fifteenth
from absorpcli.render.document import Document
from absorpcli.render.labels import Labels
from absorpcli.render.offsets import OFFSET_COLUMNS
from absorpcli.render.text.footer import footer
from absorpcli.render.text.world_map import draw_map
from absorpcli.render.world_map import MOST_MAP_BANDS, BestBands, WorldMap

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.cli.run_map import MapRun

MOST_DRAWN_POINTS = 1_100_000  # the globe in steps of a quarter of a degree, on one band
# What the footer reads: these at every point, and those that are the same everywhere.
_FOOTER_RESULTS = ("uncertainty_db", *DISTURBED, "model", "note", "freq_mhz", *OFFSET_COLUMNS)
_FOOTER_INPUTS = ("rz", *WEATHER)


class MapReport(Report):
    """A report whose table and plot are maps. With --columns it has a plain table instead."""

    most_plotted_rows = MOST_DRAWN_POINTS

    def __init__(self, run: "MapRun") -> None:
        super().__init__(run)
        self.grid = run.grid
        self.band_count = run.band_count

    def _figure(self, batches: list[Batch]) -> "Figure":
        from absorpcli.render.plot.world_map import plot_map

        world, _ = self._map(batches)
        return plot_map(world)

    def text_pages(self, batches: Iterable[Batch]) -> Iterator[str]:
        if self.options.columns:
            yield from super().text_pages(batches)
            return
        world, results = self._map(batches)
        page = self.output.text_page()
        draw_map(page, world)
        self._write_footer(page, world, results)
        yield page.text()

    def html(self, batches: Iterable[Batch]) -> str:
        """Return a page with the map as a picture, or without the `plot` extra in characters."""
        from absorpcli.render.html_page import HtmlPage
        from absorpcli.render.plot.world_map import plot_map

        if self.options.columns:
            return super().html(batches)
        world, results = self._map(batches)
        page = HtmlPage(self.output.header)
        page.title(world.title)
        if not self._add_picture(page, lambda: plot_map(world)):
            characters = self.output.text_page()
            draw_map(characters, world._replace(title=[]))
            page.characters(characters.text())
        self._write_footer(page, world, results)
        return page.text()

    def _write_footer(self, page: Document, world: WorldMap, results: Columns) -> None:
        footer(page, results, self._view(world.first_case), without=("night", "above_muf"))

    def _map(self, batches: Iterable[Batch]) -> tuple[WorldMap, Columns]:
        """Return the map, and the columns that its footer reads. No others are kept in memory."""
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
        if self.band_count > MOST_MAP_BANDS:
            problem = f"a drawn map has colours for {MOST_MAP_BANDS} bands"
            raise InputError(f"{problem}; give fewer, or --format csv", "freq_mhz")
        if self.grid.rows * self.grid.columns * self.band_count > MOST_DRAWN_POINTS:
            problem = f"a drawn map has at most {MOST_DRAWN_POINTS:,} points"
            if self.band_count > 1:
                problem += ", counted once for each band"
            raise InputError(f"{problem}; take a larger step, or --format csv", "step_deg")

    def _title(self, first_point: Columns) -> list[str]:
        labels = Labels(
            first_point, self._view(first_point).without("lat", "rx_lat", "distance_km")
        )
        if not self.command.has_radios:
            return labels.title()
        return labels.title("Best band" if self.band_count > 1 else "Coverage")


def _with_best_bands(world: WorldMap, chance_pct: Array, freq_mhz: Array) -> WorldMap:
    """Return the map of each point's best band, from chances by latitude, longitude and band."""
    order = np.argsort(freq_mhz)
    names = [band_name(mhz) or f"{mhz:g} MHz" for mhz in freq_mhz[order].tolist()]
    best = np.nan_to_num(chance_pct[..., order], nan=-1).argmax(axis=-1)
    highest_pct = np.fmax.reduce(chance_pct, axis=-1)  # NaN only where no band has a value
    return world._replace(values=highest_pct, best_bands=BestBands(names, best))


def _time_days(case: Columns) -> float:
    """Return the moment of a row of results, in days since 1970 in UTC."""
    if np.isnat(case["date"][0]):
        day = fifteenth(MONTH_YEAR, case["month"])
    else:
        day = case["date"].astype(float)
    return float((day + (case["hour"] - case["utc_offset"]) / 24)[0])
