"""A map's rows as people see them: in characters, as a picture, or on a page."""

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, joined_columns, take
from absorpcli.batches.axes import MapGrid
from absorpcli.batches.batch import Batch, Sheet
from absorpcli.batches.sweep import OptionCases
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.report_predictions import PredictionReport
from absorpcli.errors import InputError
from absorpcli.inputs.commands import DISTURBED, Command
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import WEATHER
from absorpcli.render.offsets import OFFSET_COLUMNS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.batches.file_cases import FileCases
    from absorpcli.render.document import Document
    from absorpcli.render.world_map import WorldMap

MOST_DRAWN_POINTS = 1_100_000  # the globe in steps of a quarter of a degree, on one band
# What the footer reads: these at every point, and those that are the same everywhere.
_FOOTER_RESULTS = (
    "uncertainty_db",
    *DISTURBED,
    "aurora_db",
    "model",
    "note",
    "freq_mhz",
    *OFFSET_COLUMNS,
)
_ROLES = {"tx": "transmitter", "rx": "receiver"}
_FOOTER_INPUTS = ("rz", *WEATHER)


class MapReport(PredictionReport):
    """A report whose table and plot are maps. With --columns it has a plain table instead."""

    most_plotted_rows = MOST_DRAWN_POINTS

    def __init__(
        self,
        command: Command,
        options: Options,
        output: Output,
        source: "OptionCases | FileCases",
        grid: MapGrid,
        band_count: int,
    ) -> None:
        super().__init__(command, options, output, source)
        self.grid = grid
        self.band_count = band_count

    def _figure_of(self, batches: list[Batch]) -> "Figure":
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

    def _html(self, batches: Iterable[Batch], size: int | None) -> str:
        """Return a page with the map as a picture, or without the `plot` extra in characters."""
        from absorpcli.render.html_page import HtmlPage
        from absorpcli.render.plot.world_map import plot_map
        from absorpcli.render.text.world_map import draw_map

        if self.options.columns:
            return super()._html(batches, size)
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

        _, view = self.named(Batch(Sheet([], []), world.first_case))
        footer(page, results, view, without=("night", "above_muf"))

    def _map(self, batches: Iterable[Batch]) -> tuple["WorldMap", Columns]:
        """Return the map, and the columns that its footer reads. No others are kept in memory."""
        from absorpcli.render.labels import Labels, time_days
        from absorpcli.render.world_map import Station, WorldMap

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
        results = joined_columns(parts)
        results |= {name: first_case[name] for name in _FOOTER_INPUTS if name in first_case}

        values = results[self.command.main_result].reshape(self.grid.rows, -1, self.band_count)
        _, view = self.named(first_batch._replace(results=first_point))
        far_ends = [f"{end}_lat" for end in _ROLES if end not in self.options.texts]
        labels = Labels(first_point, view.without("lat", "distance_km", *far_ends))
        title = labels.title("Best band" if self.band_count > 1 else "")
        world = WorldMap(self.grid, values[..., 0], title, first_case, time_days(first_case))
        for end in _ROLES.keys() & self.options.texts.keys():
            place = (first_case[f"{end}_lat"], first_case[f"{end}_lon"])
            world = world._replace(station=Station(_ROLES[end], *place))
        if self.band_count > 1:
            world = _with_best_bands(world, values, first_point["freq_mhz"])
        if view.settings.sondes:
            from absorpcli.engine.today import sondes_in_use

            world = world._replace(sondes=sondes_in_use(view.settings, world.time_days))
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


def _with_best_bands(world: "WorldMap", chance_pct: Array, freq_mhz: Array) -> "WorldMap":
    """Return the map of each point's best band, from chances by latitude, longitude and band."""
    from absorpcli.render.world_map import BestBands

    order = np.argsort(freq_mhz)
    names = [band_name(mhz) or f"{mhz:g} MHz" for mhz in freq_mhz[order].tolist()]
    best = np.nan_to_num(chance_pct[..., order], nan=-1).argmax(axis=-1)
    highest_pct = np.fmax.reduce(chance_pct, axis=-1)  # NaN only where no band has a value
    return world._replace(values=highest_pct, best_bands=BestBands(names, best))
