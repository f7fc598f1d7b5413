"""Predictions as tables: constants in the title, frequencies side by side, and a day as bars."""

import re

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.render.cells import shown_numbers
from absorpcli.render.labels import FREQUENCIES, Labels, View
from absorpcli.render.text.footer import footer, hop_names
from absorpcli.render.text.page import GAP, Column, Page

_TERMS = {"flare_db": "Flare", "polar_db": "Polar"}
_BAR_WIDTHS = (4, 28)


def prediction_tables(page: Page, columns: Columns, view: View) -> None:
    labels = Labels(columns, view)
    layout = _Layout(page, columns, labels)
    for rows in labels.panels(page, layout.panels):
        layout.draw(rows)
    page.say()
    footer(page, columns, view, marks=layout.marked)


class _Layout:
    """Which inputs make panels, rows and side-by-side columns."""

    def __init__(self, page: Page, columns: Columns, labels: Labels) -> None:
        self.page, self.columns, self.labels = page, columns, labels
        self.along = labels.along()
        others = sorted(
            (name for name in labels.counts if name != self.along), key=labels.counts.__getitem__
        )
        beside = (
            (*FREQUENCIES, "rz", "month", "date")
            if labels.view.command == "diurnal"
            else FREQUENCIES
        )
        self.across = next((name for name in beside if name in others), None)
        self.panels = [name for name in others if name != self.across]
        wide = any(name.endswith("lat") for name in labels.counts)
        if (
            self.along != "hour" and labels.counts.get(self.along or "", 0) < 6 and not wide
        ):  # too short for panels
            self.panels = self.panels[:-1]
        self.bars, self.marked = self.along == "hour", False
        self.hops = hop_names(columns) if "layer" in columns else []
        self.hops_differ = len(set(self.hops)) > 1
        self.peak_db = max(float(np.nan_to_num(columns["absorption_db"]).max()), 0.01)

    def draw(self, rows: list[int]) -> None:
        if not self.across:
            self._draw_one(rows)
            return
        series = list(self.labels.split([self.across], rows).values())
        parts = []
        while series:
            count = 1
            while count < len(series) and self._fits(
                self._side_by_side(series[: count + 1]), count + 1
            ):
                count += 1
            parts.append(self._side_by_side(series[:count]))
            series = series[count:]
        width = min(map(self._bar_width, parts))
        for number, part in enumerate(parts):
            if number:
                self.page.say()
            self.page.table(self._with_bars(part, width))
            self.marked |= all(column.heading != "Model" for column in part)

    def _draw_one(self, rows: list[int]) -> None:
        constant = [*self.labels.constant(rows), "hops"]
        shown = self.labels.columns(
            [name for name in self.labels.text if name not in constant], rows
        )
        details = {"cos_chi": ("cos χ", 3)}
        if oblique := "layer" in self.columns:
            path = {
                "freq_mhz": ("f (MHz)", 2),
                "elevation_deg": ("Elev. (°)", 1),
                "fv_mhz": ("fv (MHz)", 2),
            }
            details = path | details
        wanted = [
            (name, *detail) for name, detail in details.items() if name not in self.labels.text
        ]
        optional = [
            Column(heading, self._numbers(name, rows, decimals))
            for name, heading, decimals in wanted
        ]
        shown += [self._hops(rows)] if oblique else []
        terms = {
            name: heading for name, heading in _TERMS.items() if np.any(self.columns.get(name, 0))
        }
        results = [
            Column("Loss (dB)", self._numbers("absorption_db", rows), style="bold"),
            *(Column(heading, self._numbers(name, rows)) for name, heading in terms.items()),
            Column("± (dB)", self._numbers("uncertainty_db", rows)),
            *self._bar(rows),
            Column("Model", self.columns["model"][rows].tolist(), left=True),
            *self.labels.note_column([[row] for row in rows]),
        ]
        while (
            optional
            and optional[-1].heading != "f (MHz)"
            and not self._fits(shown + optional + results, 3)
        ):
            optional.pop()
        shown += optional + results
        self.page.table(self._with_bars(shown, self._bar_width(shown)))

    def _side_by_side(self, series: list[list[int]]) -> list[Column]:
        constant = set.intersection(*(set(self.labels.constant(rows)) for rows in series))
        names = [name for name in self.labels.text if name == self.along or name not in constant]
        lines = self.labels.split(names, sorted(row for rows in series for row in rows))
        shown = self.labels.columns(names, [rows[0] for rows in lines.values()])
        models = [set(self.columns["model"][rows].tolist()) for rows in lines.values()]
        mixed = any(len(used) > 1 for used in models)
        for rows in series:
            own = self.labels.split(names, rows)
            at = [
                own[key][0] if key in own else -1 for key in lines
            ]  # -1: an hour that this day skips
            naming = ("date", "rz") if self.across == "date" else (self.across,)
            title = [name for name in self.labels.constant(rows) if name in naming]
            loss = self._numbers("absorption_db", at)
            if mixed:
                loss = [
                    f"{text} {model[0]}"
                    for text, model in zip(loss, self.columns["model"][at], strict=True)
                ]
            heading = self.labels.phrase(title, rows[0]).replace(", ", "\n")
            heading = re.sub(
                r"(.*) \((\d+m)\)", r"\2\n\1", heading
            )  # the band goes above its frequency
            shown.append(Column(f"{heading}\n(dB)", loss, style="bold"))
            if self.across == "fv_mhz":
                shown.append(Column("f\n(MHz)", self._numbers("freq_mhz", at)))
            if self.hops_differ:
                shown.append(self._hops(at))
            shown += self._bar(at)
        model = [] if mixed else [Column("Model", [min(used) for used in models], left=True)]
        return shown + model + self.labels.note_column(list(lines.values()))

    def _numbers(self, name: str, rows: list[int], decimals: int = 2) -> list[str]:
        values = np.where(np.array(rows) < 0, np.nan, self.columns[name][rows])
        return shown_numbers(values, decimals)

    def _hops(self, rows: list[int]) -> Column:
        return Column("Hops", [self.hops[row] if row >= 0 else "" for row in rows])

    def _bar(self, rows: list[int]) -> list[Column]:
        """A column without a heading, which holds the values until its width is known."""
        return (
            [Column("", self._numbers("absorption_db", rows), left=True, style="cyan")]
            if self.bars
            else []
        )

    def _fits(self, shown: list[Column], bars: int) -> bool:
        """Notes can wrap, so only the longest word counts."""
        fixed = [
            c._replace(cells=" ".join(c.cells).split()) if c.heading == "Note" else c
            for c in shown
            if c.heading
        ]
        return self.page.free_width(fixed) >= self.bars * bars * (_BAR_WIDTHS[0] + GAP)

    def _bar_width(self, shown: list[Column]) -> int:
        count = sum(not column.heading for column in shown) or 1
        width = self.page.free_width([column for column in shown if column.heading]) // count - GAP
        return min(max(width, _BAR_WIDTHS[0]), _BAR_WIDTHS[1])

    def _with_bars(self, shown: list[Column], width: int) -> list[Column]:
        def bar(text: str) -> str:
            whole, eighths = divmod(
                round(8 * width * float(text.strip("-") or 0) / self.peak_db), 8
            )
            return ("█" * whole + " ▏▎▍▌▋▊▉"[eighths])[:width].ljust(width)

        return [
            column if column.heading else column._replace(cells=list(map(bar, column.cells)))
            for column in shown
        ]
