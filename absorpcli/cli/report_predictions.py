"""The reports of `predict`, `diurnal`, `oblique`, `link` and `window`.

Where one shows more than the rows that were asked for, it has the engine compute that here.
"""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns, take
from absorpcli.batches.batch import Batch
from absorpcli.batches.sweep import OptionCases
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.report import Report
from absorpcli.inputs.commands import Command

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.batches.file_cases import FileCases
    from absorpcli.render.document import Document
    from absorpcli.render.labels import View

_GRID_PAGE_ROWS = 216_000  # a grid needs all of its stations on one page
_MOST_FINE_PANELS = 6  # more are too small to show every step of a day
_PLACES = ("tx", "rx", "at")


class PredictionReport(Report):
    """A plain table with the footer on models and notes, and a plot of curves."""

    shown_results: Sequence[str] = ()  # the optional results that its tables need

    def __init__(
        self, command: Command, options: Options, output: Output, source: "OptionCases | FileCases"
    ) -> None:
        super().__init__(options, output, source.job.settings.advice)
        self.command = command
        self.source = source

    def plain_tables(self, page: "Document", batch: Batch) -> None:
        from absorpcli.render.text.footer import footer

        super().plain_tables(page, batch)
        page.say()
        footer(page, *self.named(batch))

    def figure(self, batch: Batch) -> "Figure":
        from absorpcli.render.plot.curves import curves

        return curves(*self.named(batch), isinstance(self.source, OptionCases), self.options.x)

    def named(self, batch: Batch) -> tuple[Columns, "View"]:
        return named_results(batch, self.command, self.options, self.source)


def named_results(
    batch: Batch, command: Command, options: Options, source: "OptionCases | FileCases"
) -> tuple[Columns, "View"]:
    """Return a batch's results with the names that its file gives them, and their view."""
    from absorpcli.batches.names import locators_by_place, name_position
    from absorpcli.render.labels import Origins, view_of
    from absorpcli.render.names import ROW_NAME
    from absorpcli.render.text.page import plain_column

    sheet, results = batch
    unread = source.station_columns
    named_by = name_position(sheet, results, unread)
    if named_by is not None:
        names = [name.strip() for name in sheet.columns[named_by]]
        results = results | {ROW_NAME: np.array(names, object)}
    file_columns = [plain_column(sheet, each) for each in unread if each != named_by]
    cells = {cell for column in sheet.columns if isinstance(column, list) for cell in column}
    place_texts = [text for name in _PLACES for text in options.texts.get(name, ())]
    origins = Origins(
        given=source.names,
        options=options.texts,
        in_file=_file_inputs(source),
        rz_sources=source.job.rz_sources,
        locators=locators_by_place([*cells, *place_texts]),
    )
    view = view_of(command, results, source.job.settings, origins)
    return results, view._replace(file_columns=file_columns)


def _file_inputs(source: "OptionCases | FileCases") -> Collection[str]:
    return () if isinstance(source, OptionCases) else source.file.gives


class AbsorptionReport(PredictionReport):
    """Frequencies side by side, and a day as bars. A file's rows keep their own columns."""

    def tables(self, page: "Document", batch: Batch) -> None:
        from absorpcli.render.text.absorption import prediction_tables

        if isinstance(self.source, OptionCases):
            prediction_tables(page, *self.named(batch))
        else:
            self.plain_tables(page, batch)


class LinkReport(PredictionReport):
    """Grids, lists or one case's budget, and the chart of a day. A log keeps its own columns."""

    shown_results: Sequence[str] = ("signal_dbm", "open_snr_db")

    @property
    def page_rows(self) -> int:  # type: ignore[override]
        return Report.page_rows if self._is_a_log or self.options.columns else _GRID_PAGE_ROWS

    @property
    def _is_a_log(self) -> bool:
        """Whether each row of a file has its own time and frequency, so that no grid suits it."""
        return {"hour", "freq_mhz"}.issubset(_file_inputs(self.source))

    def tables(self, page: "Document", batch: Batch) -> None:
        if self._is_a_log:
            self.plain_tables(page, batch)
        else:
            self._link_tables(page, *self.named(batch))

    def _link_tables(self, page: "Document", results: Columns, view: "View") -> None:
        from absorpcli.engine.link_terms import chance_with_dipoles_and_cw, one_budget
        from absorpcli.render.text.link import link_tables, track_tables
        from absorpcli.render.text.link_budget import budget_tables
        from absorpcli.render.text.link_grids import LinkRows

        link = LinkRows(results, view, has_gaps=self.options.min_chance is not None)
        if "hour" in view.origins.in_file and link.labels.size > 1:
            track_tables(page, link)
            return
        if link.is_held_back_by_defaults:
            link.better_pct = chance_with_dipoles_and_cw(results, view.origins.given, view.settings)
        if link.labels.size == 1:
            budget_tables(page, link, *one_budget(results, view.origins.given, view.settings))
        else:
            link_tables(page, link)

    def figure(self, batch: Batch) -> "Figure":
        if self.options.x is not None:
            return super().figure(batch)
        from absorpcli.engine.link_terms import whole_day
        from absorpcli.render.plot.day_chart import chance_chart, chart_panels

        results, view = self.named(batch)
        title, panels = chart_panels(results, view)
        top_mhz = max((mhz for panel in panels for mhz in panel.asked_mhz), default=0)
        links = [take(results, np.array(panel.rows)) for panel in panels]
        stride = 1 if len(panels) <= _MOST_FINE_PANELS else 2
        given = view.origins.given
        days = [whole_day(link, given, view.settings, top_mhz, stride) for link in links]
        return chance_chart(title, panels, days)


class WindowReport(LinkReport):
    """The LUF, the best band and the MUF, and for several stations the band that suits them all."""

    shown_results = ()

    @property
    def _is_a_log(self) -> bool:
        return "hour" in _file_inputs(self.source)

    def _link_tables(self, page: "Document", results: Columns, view: "View") -> None:
        from absorpcli.engine.link_terms import link_on_bands
        from absorpcli.render.text.link_grids import LinkRows
        from absorpcli.render.text.window import window_tables

        window = LinkRows(results, view, has_gaps=self.options.min_chance is not None)
        on_bands = None
        if window.has_stations and "freq_mhz" not in results:
            on_bands = link_on_bands(results, view.origins.given, view.settings)
        window_tables(page, window, on_bands)
