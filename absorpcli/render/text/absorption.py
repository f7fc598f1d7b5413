"""`predict`, `diurnal` and `oblique` as tables: frequencies side by side, and a day as bars."""

import re

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.render.cells import bar_text, shown_numbers
from absorpcli.render.document import NOTE_HEADING, Column, Document
from absorpcli.render.labels import FREQUENCIES, Labels, View, is_place
from absorpcli.render.text.footer import footer, ray_names
from absorpcli.render.text.page import GAP

_ROWS_OF_A_PANEL = 6  # a shorter table takes in the input that would have made its panels
_DISTURBANCES = {"flare_db": "Flare", "polar_db": "Polar", "aurora_db": "Storm"}
# The heading and decimals of columns that are shown if there is room, the most useful first.
_SUN_DETAILS = {"cos_chi": ("cos χ", 3)}
_RAY_DETAILS = {
    "freq_mhz": ("f (MHz)", 2),
    "elevation_deg": ("Elev. (°)", 1),
    "fv_mhz": ("fv (MHz)", 2),
}
_NO_ROW = -1  # stands for an hour that a day skips when the clocks change

_BAR_HEADING = ""
_NARROWEST_BAR = 4
_WIDEST_BAR = 28
_LONE_BAR_ROOM = 3  # a table's only bar is worth the room of this many narrow ones


def prediction_tables(page: Document, columns: Columns, view: View) -> None:
    """Write the title, a table for each panel, and the footer."""
    labels = Labels(columns, view)
    tables = _AbsorptionTables(page, columns, labels)
    for rows in labels.panels(page, tables.panel_inputs):
        tables.write_panel(rows)
    page.say()
    footer(page, columns, view, marks=tables.has_model_marks)


class _AbsorptionTables:
    """The tables of one page, and the inputs that make their rows, columns and panels."""

    def __init__(self, page: Document, columns: Columns, labels: Labels) -> None:
        self.page = page
        self.columns = columns
        self.labels = labels
        self.row_input = labels.main_input()
        others = [name for name in labels.counts if name != self.row_input]
        others.sort(key=labels.counts.__getitem__)
        self.column_input = self._side_by_side_input(others)
        self.panel_inputs = [name for name in others if name != self.column_input]
        if self._is_too_short_for_panels():
            self.panel_inputs = self.panel_inputs[:-1]

        self.has_bars = self.row_input == "hour"
        self.peak_db = max(float(np.nan_to_num(columns["absorption_db"]).max()), 0.01)
        self.rays = ray_names(columns) if "layer" in columns else []
        self.rays_differ = len(set(self.rays)) > 1
        self.has_model_marks = False  # whether some table has a model's initial beside its values

    def write_panel(self, rows: list[int]) -> None:
        if self.column_input is None:
            table = self._single_series(rows)
            self.page.table(self._with_bars(table, self._bar_width(table)))
            return
        tables = self._tables_that_fit(list(self.labels.split([self.column_input], rows).values()))
        bar_width = min(map(self._bar_width, tables))
        for number, table in enumerate(tables):
            if number:
                self.page.say()
            self.page.table(self._with_bars(table, bar_width))
            self.has_model_marks |= all(column.heading != "Model" for column in table)

    def _side_by_side_input(self, names: list[str]) -> str | None:
        candidates = list(FREQUENCIES)
        if self.labels.view.command.is_daily_curve:
            candidates += ["rz", "month", "date"]
        return next((name for name in candidates if name in names), None)

    def _is_too_short_for_panels(self) -> bool:
        has_wide_input = any(map(is_place, self.labels.counts))
        if self.row_input == "hour" or has_wide_input:
            return False
        return self.labels.counts.get(self.row_input or "", 0) < _ROWS_OF_A_PANEL

    def _single_series(self, rows: list[int]) -> list[Column]:
        """Return a table with a line for each row, and as many details as fit."""
        unsaid = [*self.labels.constant(rows), "hops"]
        inputs = self.labels.columns(
            [name for name in self.labels.text if name not in unsaid], rows
        )
        wanted = _SUN_DETAILS
        if self.rays:
            inputs.append(self._ray_column(rows))
            wanted = _RAY_DETAILS | _SUN_DETAILS
        details = [
            Column(heading, self._numbers(name, rows, decimals))
            for name, (heading, decimals) in wanted.items()
            if name not in self.labels.text
        ]
        disturbances = [
            Column(heading, self._numbers(name, rows))
            for name, heading in _DISTURBANCES.items()
            if np.any(self.columns.get(name, 0))
        ]
        results = [
            Column("Loss (dB)", self._numbers("absorption_db", rows), style="bold"),
            *disturbances,
            Column("± (dB)", self._numbers("uncertainty_db", rows)),
            *self._bar_column(rows),
            Column("Model", self.columns["model"][rows].tolist(), left=True),
            *self.labels.note_column([[row] for row in rows]),
        ]
        essential = 0 if "freq_mhz" in self.labels.text or not self.rays else 1  # the frequency
        while len(details) > essential and not self._fits(
            inputs + details + results, _LONE_BAR_ROOM
        ):
            details.pop()
        return inputs + details + results

    def _tables_that_fit(self, series: list[list[int]]) -> list[list[Column]]:
        """Return tables that each hold as many series side by side as the page has room for."""
        tables = []
        while series:
            count = 1
            while count < len(series) and self._fits(
                self._side_by_side(series[: count + 1]), bars=count + 1
            ):
                count += 1
            tables.append(self._side_by_side(series[:count]))
            series = series[count:]
        return tables

    def _side_by_side(self, series: list[list[int]]) -> list[Column]:
        """Return a table with a column of absorption for each series of rows."""
        labels = self.labels
        constant = set.intersection(*(set(labels.constant(rows)) for rows in series))
        keys = [name for name in labels.text if name == self.row_input or name not in constant]
        lines = labels.split(keys, sorted(row for rows in series for row in rows))
        models = [set(self.columns["model"][rows].tolist()) for rows in lines.values()]
        models_differ = any(len(of_a_line) > 1 for of_a_line in models)

        table = labels.columns(keys, [rows[0] for rows in lines.values()])
        for rows in series:
            rows_by_line = labels.split(keys, rows)
            aligned = [rows_by_line.get(line, [_NO_ROW])[0] for line in lines]
            table += self._series_columns(self._series_heading(rows), aligned, models_differ)
        if not models_differ:
            table.append(Column("Model", [min(of_a_line) for of_a_line in models], left=True))
        return table + labels.note_column(list(lines.values()))

    def _series_heading(self, rows: list[int]) -> str:
        naming = ("date", "rz") if self.column_input == "date" else (self.column_input,)
        names = [name for name in self.labels.constant(rows) if name in naming]
        heading = self.labels.phrase(names, rows[0]).replace(", ", "\n")
        return re.sub(r"(.*) \((\d+m)\)", r"\2\n\1", heading)  # the band goes above its frequency

    def _series_columns(self, heading: str, rows: list[int], mark_models: bool) -> list[Column]:
        texts = self._numbers("absorption_db", rows)
        if mark_models:
            pairs = zip(texts, self.columns["model"][rows], strict=True)
            texts = [f"{text} {model[0]}" for text, model in pairs]
        columns = [Column(f"{heading}\n(dB)", texts, style="bold")]
        if self.column_input == "fv_mhz":
            columns.append(Column("f\n(MHz)", self._numbers("freq_mhz", rows)))
        if self.rays_differ:
            columns.append(self._ray_column(rows))
        return columns + self._bar_column(rows)

    def _numbers(self, name: str, rows: list[int], decimals: int = 2) -> list[str]:
        values = np.where(np.array(rows) == _NO_ROW, np.nan, self.columns[name][rows])
        return shown_numbers(values, decimals)

    def _ray_column(self, rows: list[int]) -> Column:
        return Column("Hops", ["" if row == _NO_ROW else self.rays[row] for row in rows])

    def _bar_column(self, rows: list[int]) -> list[Column]:
        """Return the column for a bar, if there is one. It holds numbers until `_with_bars`."""
        if not self.has_bars:
            return []
        texts = self._numbers("absorption_db", rows)
        return [Column(_BAR_HEADING, texts, left=True, style="cyan", is_drawing=True)]

    def _fits(self, table: list[Column], bars: int) -> bool:
        """Return whether the table fits with this many narrow bars, once its notes wrap."""
        narrowest = []
        for column in table:
            if column.heading == NOTE_HEADING:
                narrowest.append(column._replace(cells=" ".join(column.cells).split()))
            elif column.heading != _BAR_HEADING:
                narrowest.append(column)
        bar_room = bars * (_NARROWEST_BAR + GAP) if self.has_bars else 0
        return self.page.free_width(narrowest) >= bar_room

    def _bar_width(self, table: list[Column]) -> int:
        others = [column for column in table if column.heading != _BAR_HEADING]
        bars = max(len(table) - len(others), 1)
        width = self.page.free_width(others) // bars - GAP
        return min(max(width, _NARROWEST_BAR), _WIDEST_BAR)

    def _with_bars(self, table: list[Column], width: int) -> list[Column]:
        """Return the table with the numbers of its bar columns drawn as bars."""

        def bar(text: str) -> str:
            return bar_text(float(text.strip("-") or 0), self.peak_db, width)

        drawn = []
        for column in table:
            if column.heading == _BAR_HEADING:
                column = column._replace(cells=list(map(bar, column.cells)))
            drawn.append(column)
        return drawn
