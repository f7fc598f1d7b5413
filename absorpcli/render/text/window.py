"""`window` as tables: a list with a scale of frequencies, or a grid for several stations' day."""

import math

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.render.cells import shown_numbers
from absorpcli.render.document import OPEN_PCT, Column, Document
from absorpcli.render.labels import view_of
from absorpcli.render.names import NAME_COLUMNS, ROW_NAME
from absorpcli.render.text.footer import footer
from absorpcli.render.text.link import chance_column, list_panels, write_grids, write_list
from absorpcli.render.text.link_grids import ALL, Answer, LinkRows, stations_through_a_day

_SCALE_MHZ = range(1, 31)  # the scale has one character for each
_SCALE_HEADING = f"1{'10':>9}{'20':>10}{'30':>10}"
_SHARED_WINDOW = "The LUF and the MUF bound the window that all stations share."


def window_tables(page: Document, window: LinkRows, links: Columns | None) -> None:
    """Write the title, a grid or a list for each panel, and the footer.

    A window holds only its best band, and the band for all stations may be another. So stations
    that share their bands need `links`: the link of each row on each band in turn.
    """
    on_bands = None if links is None else _named_as(window, links)

    def day_grid(window: LinkRows, rows: list[int]) -> Answer:
        if on_bands is None:
            return stations_through_a_day(window, rows)
        answer = stations_through_a_day(on_bands, _rows_on_bands(window, on_bands, rows))
        if window.has_gaps:
            return answer
        grid = answer.grid._replace(summaries=_shared_window(window, window.hours(rows)))
        return answer._replace(grid=grid, legend=[*answer.legend, _SHARED_WINDOW])

    if window.has_stations and "hour" in window.labels.counts:
        write_grids(page, window, day_grid)
        return
    has_scale = False
    for rows in list_panels(page, window):
        results = _window_results(window.columns, rows)
        has_scale |= write_list(page, window, rows, results, _window_scale(window.columns, rows))
        if on_bands and window.is_ranking(rows) and not window.has_gaps:
            page.say(_window_for_all(window, on_bands, rows), "bold")
    page.say()
    best = "●" if has_scale else "Best"
    advice = f"Work between the LUF and the MUF. {best} has the best odds; Chance is for Band."
    page.say(advice, "dim")
    footer(page, window.columns, window.labels.view)


def _named_as(window: LinkRows, links: Columns) -> LinkRows:
    """Return the links on each band, with the names of the window's rows."""
    view = window.labels.view
    band_count = len(links["note"]) // window.labels.size
    names = window.columns.keys() & {ROW_NAME, *NAME_COLUMNS.values(), "next_day"}
    links = links | {name: np.repeat(window.columns[name], band_count) for name in names}
    origins = view.origins._replace(given={*view.origins.given, "freq_mhz"})
    return LinkRows(links, view_of(view.command, links, view.settings, origins), window.has_gaps)


def _rows_on_bands(window: LinkRows, on_bands: LinkRows, rows: list[int]) -> list[int]:
    band_count = on_bands.labels.size // window.labels.size
    return [row * band_count + band for row in rows for band in range(band_count)]


def _window_for_all(window: LinkRows, on_bands: LinkRows, rows: list[int]) -> str:
    """Return a line with the band, and any window, that suit all stations at one moment."""
    row = on_bands.best_for_all(_rows_on_bands(window, on_bands, rows))
    if not on_bands.cell(row).is_open:
        return f"{ALL}: no band reaches every station."
    chance = f"on at least {on_bands.cell(row).shown_pct} % of days"
    line = f"{ALL}: {on_bands.band(row, ' MHz')}, {chance}"
    luf_mhz, muf_mhz = _overlap_mhz(window.columns, rows)
    if not math.isnan(luf_mhz):
        line += f". The shared window is {luf_mhz:.1f} to {muf_mhz:.1f} MHz"
    return line


def _shared_window(window: LinkRows, moments: list[list[int]]) -> list[Column]:
    """Return the LUF and the MUF that all stations share, at each moment."""
    luf_mhz, muf_mhz = np.array([_overlap_mhz(window.columns, rows) for rows in moments]).T
    return [
        Column("LUF\nMHz", shown_numbers(luf_mhz, 1), style="cyan"),
        Column("MUF\nMHz", shown_numbers(muf_mhz, 1), style="cyan"),
    ]


def _overlap_mhz(columns: Columns, rows: list[int]) -> tuple[float, float]:
    """Return the highest LUF and the lowest MUF. The LUF is NaN if that leaves no window."""
    luf_mhz = columns["luf_mhz"][rows].max()
    muf_mhz = columns["muf_mhz"][rows].min()
    return (luf_mhz if luf_mhz <= muf_mhz else math.nan), muf_mhz


def _window_results(columns: Columns, rows: list[int]) -> list[Column]:
    """Return each row's window. A closed path has no best frequency, and a dead one no band."""
    luf_mhz = columns["luf_mhz"][rows]
    best_mhz = np.where(np.isnan(luf_mhz), np.nan, columns["best_mhz"][rows])
    bands = np.where(columns["chance_pct"][rows] >= OPEN_PCT, columns["best_band"][rows], "-")
    return [
        Column("LUF\n(MHz)", shown_numbers(luf_mhz, 1)),
        Column("Best\n(MHz)", shown_numbers(best_mhz, 1)),
        Column("MUF\n(MHz)", shown_numbers(columns["muf_mhz"][rows], 1)),
        Column("Band", bands.tolist(), style="bold"),
        chance_column(columns, rows),
    ]


def _window_scale(columns: Columns, rows: list[int]) -> Column:
    """Return each row's window as a line from its LUF to its MUF, with a dot for the best."""

    def drawn(row: int) -> str:
        if np.isnan(columns["luf_mhz"][row]):
            return "closed"
        usable = range(round(columns["luf_mhz"][row]), round(columns["muf_mhz"][row]) + 1)
        signs = dict.fromkeys(usable, "━") | {round(columns["best_mhz"][row]): "●"}
        return "".join(signs.get(mhz, " ") for mhz in _SCALE_MHZ)

    lines = list(map(drawn, rows))
    return Column(_SCALE_HEADING, lines, left=True, style="green", is_drawing=True)
