"""`link` and `window` as tables: the choice of a layout, and the lists that are not grids.

| Stations | Hours   | Frequencies | Layout                                       |
| one      | several | several     | a grid of hours by bands                     |
| several  | one     | several     | a grid of stations by bands, the best first  |
| several  | several | shared      | a grid of hours by stations                  |
| several  | several | their own   | a grid of stations by hours, the best first  |
| one      | one     | one         | the budget                                   |

Anything else is a list, with a line for each row. Other inputs that vary make panels of a grid.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.inputs.commands import LINK
from absorpcli.inputs.quantities import RADIO
from absorpcli.render.cells import bar_text, s_units, shown_numbers
from absorpcli.render.document import (
    HIGHEST_SHOWN_PCT,
    MOST_DAYS_PCT,
    OPEN_PCT,
    WAYS,
    Column,
    Document,
)
from absorpcli.render.labels import HOURS_OF_A_CURVE, Labels, View, is_place, view_of
from absorpcli.render.names import NAME_COLUMNS, ROW_NAME
from absorpcli.render.text import link_grids
from absorpcli.render.text.footer import footer, ray_names
from absorpcli.render.text.link_budget import budget
from absorpcli.render.text.link_grids import ALL, Answer, LinkRows
from absorpcli.render.text.page import key_columns

_GridMaker = Callable[[LinkRows, list[int]], Answer]

_WITHIN_A_DAY = ("hour", "utc_offset", "freq_mhz")
_SCALE_MHZ = range(1, 31)  # `window` draws one character for each
_SCALE_HEADING = f"1{'10':>9}{'20':>10}{'30':>10}"
_BAR_WIDTH = 10
_FEW_HOURS = 0.25  # up to this share of a day, the closed hours are named instead of the open
_MOST_DESCRIBED_STATIONS = 20
_NEVER_OPENS = "It does not open. Another --freq, a narrower --mode or more --power may help."
_ALL_ON_BANDS = f"{ALL}: the band whose worst station is best, with that station's chance."
_ALL_ON_ONE_FREQUENCY = f"{ALL}: the chance of the worst station."


def link_tables(page: Document, columns: Columns, view: View) -> None:
    """Write the title, a grid, a budget or a list for each panel, and the footer."""
    link = LinkRows(columns, Labels(columns, view))
    make_grid = _grid_maker(link)
    if make_grid:
        _grids(page, link, make_grid)
        footer(page, columns, view, without=["above_muf", "closed", *WAYS])
        return
    if "rays" in columns:
        page.title(link.labels.title())
        page.say()
        budget(page, columns)
        page.say()
    else:
        _lists(page, link)
    footer(page, columns, view)


def _grid_maker(link: LinkRows) -> _GridMaker | None:
    has_hours = "hour" in link.labels.counts
    if not link.has_stations:
        is_a_day = has_hours and link.has_bands and not link.labels.view.command.chooses_band
        return link_grids.hours_by_bands if is_a_day else None
    if not has_hours:
        return link_grids.stations_by_bands if link.has_bands else None
    if link.has_own_frequencies:
        return link_grids.stations_by_hours
    return link_grids.hours_by_stations


def _grids(page: Document, link: LinkRows, make_grid: _GridMaker) -> None:
    """Write the title, each panel's answer and grid, and the legend."""
    labels = link.labels
    in_a_grid = {*_WITHIN_A_DAY, *link.station_inputs}
    on_bands = _on_bands(link)
    grids = []
    for rows in labels.panels(page, [name for name in labels.counts if name not in in_a_grid]):
        headline, grid = make_grid(on_bands, _rows_on_bands(link, on_bands, rows))
        if on_bands is not link:
            grid = grid._replace(summaries=_shared_window(link, link.hours(rows)))
        page.say(headline, "bold")
        page.grid(grid)
        grids.append(grid)
    page.say()
    page.grid_legend(grids)
    if any("no_weather" in codes for codes in labels.notes) and "hour" in labels.counts:
        page.say("? marks the hours with no_weather.", "dim")
    if make_grid is link_grids.stations_by_hours:
        page.say("Mean: the chance over these hours, by which the stations are ranked.", "dim")
    elif make_grid is link_grids.stations_by_bands:
        page.say(f"{ALL}: each band's worst station, and the band on which that is best.", "dim")
    elif link.has_stations:
        page.say(_ALL_ON_BANDS if on_bands.has_bands else _ALL_ON_ONE_FREQUENCY, "dim")
    if on_bands is not link:
        page.say("The LUF and the MUF bound the window that all stations share.", "dim")
    if link.has_stations and make_grid is not link_grids.stations_by_hours:
        _describe_stations(page, link, with_distance=make_grid is link_grids.hours_by_stations)


def _describe_stations(page: Document, link: LinkRows, with_distance: bool) -> None:
    """Write the inputs in which the stations differ, since a grid has no room for them."""
    labels = link.labels
    stations = link.stations(range(labels.size))
    inputs = link.own_inputs()
    if with_distance and "distance_km" not in inputs:
        inputs.insert(0, "distance_km")
    phrases = ((name, labels.phrase(inputs, rows[0])) for name, rows in stations)
    entries = [f"{name}: {phrase}" for name, phrase in phrases if phrase]
    if 0 < len(entries) <= _MOST_DESCRIBED_STATIONS:
        page.say_items(entries, ";", "dim")


def _on_bands(link: LinkRows) -> LinkRows:
    """Return the rows of `window` as those of `link` on each of its bands, and others as they are.

    A window holds only its best band, and the band for all stations may be another.
    """
    if "freq_mhz" in link.columns:
        return link
    from absorpcli.engine.link_again import link_on_bands

    view = link.labels.view
    columns = link_on_bands(link.columns, view.origins.given, view.settings)
    band_count = len(columns["note"]) // link.labels.size
    for name in link.columns.keys() & {ROW_NAME, *NAME_COLUMNS.values(), "next_day"}:
        columns[name] = np.repeat(link.columns[name], band_count)
    origins = view.origins._replace(given={*view.origins.given, "freq_mhz"})
    return LinkRows(columns, Labels(columns, view_of(LINK, columns, view.settings, origins)))


def _rows_on_bands(link: LinkRows, on_bands: LinkRows, rows: list[int]) -> list[int]:
    band_count = on_bands.labels.size // link.labels.size
    return [row * band_count + band for row in rows for band in range(band_count)]


def _shared_window(link: LinkRows, moments: list[list[int]]) -> list[Column]:
    """Return the LUF and the MUF that all stations share, at each moment."""
    luf_mhz, muf_mhz = np.array([_overlap_mhz(link.columns, rows) for rows in moments]).T
    return [
        Column("LUF\nMHz", shown_numbers(luf_mhz, 1), style="cyan"),
        Column("MUF\nMHz", shown_numbers(muf_mhz, 1), style="cyan"),
    ]


def _overlap_mhz(columns: Columns, rows: list[int]) -> tuple[float, float]:
    """Return the highest LUF and the lowest MUF. The LUF is NaN if that leaves no window."""
    luf_mhz = columns["luf_mhz"][rows].max()
    muf_mhz = columns["muf_mhz"][rows].min()
    return (luf_mhz if luf_mhz <= muf_mhz else math.nan), muf_mhz


def _lists(page: Document, link: LinkRows) -> None:
    """Write the title, and a list for each panel. Only a run through the hours has panels."""
    labels = link.labels
    panel_inputs = []
    if labels.counts.get("hour", 0) >= HOURS_OF_A_CURVE:
        panel_inputs = [name for name in labels.counts if name not in _WITHIN_A_DAY]
    has_drawing = False
    for rows in labels.panels(page, panel_inputs):
        varying = set(labels.counts) - set(labels.constant(rows))
        is_one_frequency = not labels.view.command.chooses_band and "freq_mhz" not in varying
        if is_one_frequency and "hour" in varying and varying <= set(_WITHIN_A_DAY):
            page.say(_best_hours(link, rows), "bold")
        is_ranking = link.has_stations and varying <= set(link.station_inputs)
        if is_ranking:
            rows = sorted(rows, key=link.rank, reverse=True)
        has_drawing |= _list(page, link, rows)
        if is_ranking and "freq_mhz" not in link.columns:
            page.say(_window_for_all(link, rows), "bold")
    page.say()
    if labels.view.command.chooses_band:
        best = "●" if has_drawing else "Best"
        advice = f"Work between the LUF and the MUF. {best} has the best odds; Chance is for Band."
        page.say(advice, "dim")


def _list(page: Document, link: LinkRows, rows: list[int]) -> bool:
    """Write a table with a line for each row, and return whether it had room for a drawing."""
    labels = link.labels
    constant = labels.constant(rows)
    varying = [name for name in labels.text if name not in constant]
    details = []
    if link.has_stations:
        # A station goes by its name instead of its place, and its radios come after the answer.
        radios = [name for name in varying if name in RADIO and name in link.station_inputs]
        radios += [name for name in varying if name in RADIO and name not in labels.counts]
        unsaid = {"distance_km", *radios, *filter(is_place, varying)}
        inputs = [
            Column("Station", list(map(link.station_name, rows)), left=True),
            *labels.columns([name for name in varying if name not in unsaid], rows),
        ]
        details = labels.columns(radios, rows) + [
            column._replace(cells=[column.cells[row] for row in rows])
            for column in labels.view.file_columns
        ]
    else:
        inputs = labels.columns(varying, rows)

    lines = [[row] for row in rows]
    if labels.view.command.chooses_band:
        results = _window_results(link.columns, rows)
        drawing = _window_scale(link.columns, rows)
        notes_beside_drawing = labels.note_column(lines, without="closed")
    else:
        results = _link_results(link.columns, rows)
        drawing = _chance_bars(link.columns, rows)
        notes_beside_drawing = labels.note_column(lines)
    table = [*inputs, *results, drawing, *notes_beside_drawing, *details]
    if page.free_width(table) >= 0:
        page.table(table)
        return True
    key = key_columns(page, inputs)
    others = [column for column in inputs if column not in key]
    page.in_parts(key, others + results + labels.note_column(lines) + details)
    return False


def _best_hours(link: LinkRows, rows: list[int]) -> str:
    """Return a sentence on when one frequency is open, and when it is best."""
    best = link.best(rows)
    if not link.cell(best).is_open:
        return link.why_none_opens(rows, _NEVER_OPENS)
    if link.chance_pct[best] >= MOST_DAYS_PCT:
        hours = f"Open on most days: {_hours_from(link, rows, MOST_DAYS_PCT)}"
    else:
        hours = f"Open on some days: {_hours_from(link, rows, OPEN_PCT)}"
    time = link.labels.text["hour"][best]
    return f"{hours}. Best at {time}, on {link.cell(best).shown_pct} % of days"


def _hours_from(link: LinkRows, rows: list[int], least_pct: float) -> str:
    """Return the hours that have at least this chance: "06:00-09:00, 18:00", or "all day but"."""
    hour = link.columns["hour"]

    def hours_between(row: int, later_row: int) -> float:
        return round(float(hour[later_row] - hour[row]) % 24, 3)

    step = min(filter(None, (hours_between(*pair) for pair in pairwise(rows))), default=1)

    def in_words(some_rows: list[int]) -> str:
        runs: list[list[int]] = []
        for row in some_rows:
            if runs and hours_between(runs[-1][-1], row) <= step:
                runs[-1].append(row)
            else:
                runs.append([row])
        if len(runs) > 1 and hours_between(runs[-1][-1], runs[0][0]) <= step:  # round midnight
            runs[0] = runs.pop() + runs[0]
        times = link.labels.text["hour"]
        return ", ".join("-".join(dict.fromkeys([times[run[0]], times[run[-1]]])) for run in runs)

    open_rows = [row for row in rows if link.chance_pct[row] >= least_pct]
    other_rows = [row for row in rows if not link.chance_pct[row] >= least_pct]
    is_a_whole_day = len(rows) >= HOURS_OF_A_CURVE and len(rows) * step >= 24
    if is_a_whole_day and not other_rows:
        return "at every hour"
    if is_a_whole_day and len(other_rows) <= _FEW_HOURS * len(rows):
        return f"all day but {in_words(other_rows)}"
    return in_words(open_rows)


def _window_for_all(link: LinkRows, rows: list[int]) -> str:
    """Return a line with the band, and any window, that suit all stations at one moment."""
    on_bands = _on_bands(link)
    row = on_bands.best_for_all(_rows_on_bands(link, on_bands, rows))
    if not on_bands.cell(row).is_open:
        return f"{ALL}: no band reaches every station."
    chance = f"on at least {on_bands.cell(row).shown_pct} % of days"
    line = f"{ALL}: {on_bands.band(row, ' MHz')}, {chance}"
    luf_mhz, muf_mhz = _overlap_mhz(link.columns, rows)
    if not math.isnan(luf_mhz):
        line += f". The shared window is {luf_mhz:.1f} to {muf_mhz:.1f} MHz"
    return line


def _link_results(columns: Columns, rows: list[int]) -> list[Column]:
    return [
        Column("MUF\n(MHz)", shown_numbers(columns["muf_mhz"][rows], 1)),
        Column("Ray", ray_names({name: columns[name][rows] for name in ("hops", "layer")})),
        Column("Absorbed\n(dB)", shown_numbers(columns["absorption_db"][rows], 1)),
        Column("Signal", list(map(s_units, columns["signal_dbm"][rows].tolist()))),
        Column("SNR\n(dB)", shown_numbers(columns["snr_db"][rows], 1)),
        _chance_column(columns, rows),
    ]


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
        _chance_column(columns, rows),
    ]


def _chance_column(columns: Columns, rows: list[int]) -> Column:
    chance_pct = columns["chance_pct"][rows].clip(max=HIGHEST_SHOWN_PCT)
    return Column("Chance\n(%)", shown_numbers(chance_pct, 0), style="bold")


def _chance_bars(columns: Columns, rows: list[int]) -> Column:
    chances_pct = np.nan_to_num(columns["chance_pct"][rows]).tolist()
    bars = [bar_text(chance_pct, 100, _BAR_WIDTH) for chance_pct in chances_pct]
    return Column("", bars, left=True, style="green", is_drawing=True)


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
