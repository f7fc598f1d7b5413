"""`link` and `window` as tables: a day as a grid of hours by bands, and other runs as a list."""

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import RADIO
from absorpcli.render.cells import numbers, shown_numbers
from absorpcli.render.document import Cell, Column, Document, Grid, GridColumn
from absorpcli.render.labels import HOURS_OF_A_CURVE, Labels, View
from absorpcli.render.text.footer import footer, ray_names
from absorpcli.render.text.link_budget import budget

_CELL_WIDTH = 4
_SCALE_MHZ = range(1, 31)  # `window` draws one character for each
_SCALE_HEADING = f"1{'10':>9}{'20':>10}{'30':>10}"
_LOWEST_CHANCE_PCT = 0.5  # below it, the chance is shown as 0 and no band is named


def link_tables(page: Document, columns: Columns, view: View) -> None:
    """Write the title, a grid, a budget or a list for each panel, and the footer."""
    labels = Labels(columns, view)
    is_day = not view.command.chooses_band and labels.counts.keys() >= {"hour", "freq_mhz"}
    panel_inputs = []
    if is_day or labels.counts.get("hour", 0) >= HOURS_OF_A_CURVE:
        within_a_panel = ("hour", "utc_offset", "freq_mhz")
        panel_inputs = [name for name in labels.counts if name not in within_a_panel]
    for rows in labels.panels(page, panel_inputs):
        if is_day:
            _day(page, columns, labels, rows)
        elif "spreading_db" in columns:
            budget(page, columns)
        else:
            _list(page, columns, labels, rows, with_file_columns=not panel_inputs)
    page.say()
    if is_day:
        page.grid_legend()
        if any("no_weather" in codes for codes in labels.notes):
            page.say("? marks the hours with no_weather.", "dim")
    elif view.command.chooses_band:
        advice = "Work between the LUF and the MUF. ● has the best odds; Chance is for Band."
        page.say(advice, "dim")
    footer(page, columns, view, without=["above_muf"] if is_day else [])


def _day(page: Document, columns: Columns, labels: Labels, rows: list[int]) -> None:
    """Write the best opening of one path's day, and its grid of hours by bands."""
    clock = ["hour"] if "utc_offset" in labels.constant(rows) else ["hour", "utc_offset"]
    hours = list(labels.split(clock, rows).values())
    freq_mhz = columns["freq_mhz"]
    chance_pct = np.nan_to_num(columns["chance_pct"], nan=-1)
    best_rows = [max(of_an_hour, key=chance_pct.__getitem__) for of_an_hour in hours]

    def cell(row: int) -> Cell:
        return Cell(columns["chance_pct"][row], freq_mhz[row] > columns["muf_mhz"][row])

    def band(row: int) -> str:
        return band_name(freq_mhz[row]) or f"{freq_mhz[row]:g}"

    best = max(best_rows, key=chance_pct.__getitem__)
    if cell(best).is_open:
        name = band_name(freq_mhz[best]) or f"{freq_mhz[best]:g} MHz"
        hour = labels.text["hour"][best]
        page.say(f"Best: {name} at {hour}, on {cell(best).shown_pct} % of days", "bold")
    else:
        page.say("No band opens. A narrower --mode, more --power or more --gain may help.", "bold")

    bands = {
        mhz: GridColumn(f"{band_name(mhz)}\n{mhz:{_CELL_WIDTH}g}", [None] * len(hours))
        for mhz in freq_mhz[rows].tolist()
    }
    for line, of_an_hour in enumerate(hours):
        for row in of_an_hour:
            bands[freq_mhz[row]].cells[line] = cell(row)
    first_rows = [of_an_hour[0] for of_an_hour in hours]
    keys = labels.columns(clock, first_rows)
    for line, row in enumerate(first_rows):
        if "no_weather" in labels.notes[row]:
            keys[0].cells[line] += "?"
    keys.append(Column("MUF\nMHz", numbers(columns["muf_mhz"][first_rows], 1), style="cyan"))
    best_bands = [band(row) if cell(row).is_open else "" for row in best_rows]
    page.grid(Grid(keys, list(bands.values()), [Column("Best", best_bands, style="bold")]))


def _list(
    page: Document, columns: Columns, labels: Labels, rows: list[int], with_file_columns: bool
) -> None:
    """Write a table with a line for each row."""
    constant = labels.constant(rows)
    varying = [name for name in labels.text if name not in constant]
    details = []
    if with_file_columns and labels.view.file_columns:
        # A station of a file goes by its name instead of its place, and its radios come last.
        station, *others = (
            column._replace(cells=[column.cells[row] for row in rows])
            for column in labels.view.file_columns
        )
        radios = [name for name in varying if name in RADIO]
        unsaid = {"tx_lat", "rx_lat", "distance_km", *radios}
        inputs = [station, *labels.columns([name for name in varying if name not in unsaid], rows)]
        details = labels.columns(radios, rows) + others
    else:
        inputs = labels.columns(varying, rows)

    drawn_note = ""
    if labels.view.command.chooses_band:
        results = _window_results(columns, rows)
        scale = _window_scale(columns, rows)
        if page.free_width([*inputs, *results, scale, *details]) >= 0:
            results.append(scale)
            drawn_note = "closed"
    else:
        results = _link_results(columns, rows)
    notes = labels.note_column([[row] for row in rows], without=drawn_note)
    page.in_parts(inputs[:1], inputs[1:] + results + notes + details)


def _link_results(columns: Columns, rows: list[int]) -> list[Column]:
    return [
        Column("MUF\n(MHz)", shown_numbers(columns["muf_mhz"][rows], 1)),
        Column("Ray", ray_names({name: columns[name][rows] for name in ("hops", "layer")})),
        Column("Absorbed\n(dB)", shown_numbers(columns["absorption_db"][rows], 1)),
        Column("Loss\n(dB)", shown_numbers(columns["loss_db"][rows], 1)),
        Column("SNR\n(dB)", shown_numbers(columns["snr_db"][rows], 1)),
        Column("Chance\n(%)", shown_numbers(columns["chance_pct"][rows], 0), style="bold"),
    ]


def _window_results(columns: Columns, rows: list[int]) -> list[Column]:
    chance_pct = columns["chance_pct"][rows]
    bands = np.where(chance_pct >= _LOWEST_CHANCE_PCT, columns["best_band"][rows], "-")
    return [
        Column("LUF\n(MHz)", shown_numbers(columns["luf_mhz"][rows], 1)),
        Column("Best\n(MHz)", shown_numbers(columns["best_mhz"][rows], 1)),
        Column("MUF\n(MHz)", shown_numbers(columns["muf_mhz"][rows], 1)),
        Column("Band", bands.tolist(), style="bold"),
        Column("Chance\n(%)", shown_numbers(chance_pct, 0), style="bold"),
    ]


def _window_scale(columns: Columns, rows: list[int]) -> Column:
    """Return each row's window as a line from its LUF to its MUF, with a dot for the best."""

    def drawn(row: int) -> str:
        if np.isnan(columns["luf_mhz"][row]):
            return "closed"
        usable = range(round(columns["luf_mhz"][row]), round(columns["muf_mhz"][row]) + 1)
        signs = dict.fromkeys(usable, "━") | {round(columns["best_mhz"][row]): "●"}
        return "".join(signs.get(mhz, " ") for mhz in _SCALE_MHZ)

    return Column(_SCALE_HEADING, list(map(drawn, rows)), left=True, style="green")
