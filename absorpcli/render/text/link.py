"""`link` as tables: the choice of a layout, and the lists that are not grids.

| Stations | Hours   | Frequencies | Layout                                       |
| one      | several | several     | a grid of hours by bands                     |
| several  | one     | several     | a grid of stations by bands, the best first  |
| several  | several | shared      | a grid of hours by stations                  |
| several  | several | their own   | a grid of stations by hours, the best first  |

A file with a time in each row gets a grid of times by bands. Anything else is a list, with a line
for each row. Other inputs that vary make panels of a grid.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from absorpcli.arrays import Columns, take
from absorpcli.inputs.quantities import INDICES, RADIO
from absorpcli.render.cells import bar_text, opening_signals, shown_numbers
from absorpcli.render.document import (
    HIGHEST_SHOWN_PCT,
    MOST_DAYS_PCT,
    OPEN_PCT,
    WAYS,
    Column,
    Document,
)
from absorpcli.render.labels import HOURS_OF_A_CURVE, is_place
from absorpcli.render.text import link_grids
from absorpcli.render.text.footer import footer, ray_names
from absorpcli.render.text.link_grids import Answer, LinkRows
from absorpcli.render.text.page import key_columns

_GridMaker = Callable[[LinkRows, list[int]], Answer]

_SHOWN_BY_SIGNS = ("above_muf", "closed", *WAYS)  # the notes that a grid's legend explains
# The options that give an input, where they have another name.
_GIVEN_BY = {
    "lat": ["at"],
    "tx_lat": ["tx"],
    "rx_lat": ["rx"],
    "date": ["date", "days"],
    "rz": INDICES,
}
_WITHIN_A_DAY = ("hour", "utc_offset", "freq_mhz")
_BAR_WIDTH = 10
_FEW_HOURS = 0.25  # up to this share of a day, the closed hours are named instead of the open
_MOST_DESCRIBED_STATIONS = 20
_NEVER_OPENS = "It does not open. Another --freq, a narrower --mode or more --power may help."


def link_tables(page: Document, link: LinkRows) -> None:
    """Write the title, a grid or a list for each panel, and the footer."""
    has_hours = "hour" in link.labels.counts
    if has_hours and link.has_stations:
        write_grids(page, link, link_grids.stations_through_a_day)
    elif has_hours and link.has_bands:
        write_grids(page, link, link_grids.hours_by_bands)
    elif link.has_stations and link.has_bands:
        write_grids(page, link, link_grids.stations_by_bands)
    else:
        _lists(page, link)


def track_tables(page: Document, link: LinkRows) -> None:
    """Write the grid of a file that gives the times. Options with several values make panels."""
    options = link.labels.view.origins.options
    panel_inputs = [
        name
        for name in link.labels.counts
        if name != "freq_mhz" and any(each in options for each in _GIVEN_BY.get(name, [name]))
    ]
    _write_panels(page, link, link_grids.times_by_bands, panel_inputs)
    footer(page, link.columns, link.labels.view, without=_SHOWN_BY_SIGNS)


def write_grids(page: Document, link: LinkRows, make_grid: _GridMaker) -> None:
    """Write the title, each panel's answer and grid, the legend and the footer."""
    labels = link.labels
    in_a_grid = {*_WITHIN_A_DAY, *link.station_inputs}
    _write_panels(page, link, make_grid, [name for name in labels.counts if name not in in_a_grid])
    if link.has_stations and not link.has_own_frequencies:
        _describe_stations(page, link, with_distance="hour" in labels.counts)
    footer(page, link.columns, labels.view, without=_SHOWN_BY_SIGNS)


def _write_panels(
    page: Document, link: LinkRows, make_grid: _GridMaker, panel_inputs: list[str]
) -> None:
    labels = link.labels
    answers = []
    for rows in labels.panels(page, panel_inputs):
        answer = make_grid(link, rows)
        page.answer(answer.headline, link.with_dipoles_and_cw(rows))
        page.grid(answer.grid)
        if answer.facts:
            page.say()
        for line in answer.facts:
            page.say(line)
        answers.append(answer)
    page.say()
    page.grid_legend([answer.grid for answer in answers])
    if any("no_weather" in codes for codes in labels.notes) and "hour" in labels.counts:
        page.say("? marks the hours with no_weather.", "dim")
    if link.has_gaps:
        page.say("A blank is under --min-chance, and counts as 0.", "dim")
    for line in answers[0].legend:
        page.say(line, "dim")
    if any(barred and link.cell(row).is_open for row, barred in enumerate(link.is_barred)):
        page.say("30m is not for voice, so it never counts as the best band.", "dim")


def _describe_stations(page: Document, link: LinkRows, with_distance: bool) -> None:
    """Write the inputs in which the stations differ, since a grid has no room for them."""
    labels = link.labels
    stations = link.stations(range(labels.size))
    inputs = link.own_inputs()
    if with_distance and "distance_km" not in inputs:
        inputs.insert(0, "distance_km")
    phrases = ((name, labels.phrase(inputs, link.best(rows))) for name, rows in stations)
    entries = [f"{name}: {phrase}" for name, phrase in phrases if phrase]
    if 0 < len(entries) <= _MOST_DESCRIBED_STATIONS:
        page.say_items(entries, ";", "dim")


def _lists(page: Document, link: LinkRows) -> None:
    """Write the title, a list for each panel, and the footer."""
    labels = link.labels
    for rows in list_panels(page, link):
        varying = link.varying(rows)
        if "hour" in varying and varying <= {"hour", "utc_offset"}:
            page.answer(_best_hours(link, rows), link.with_dipoles_and_cw(rows))
        results = _link_results(link.columns, rows)
        write_list(page, link, rows, results, _chance_bars(link.columns, rows))
    page.say()
    page.say("Signal and SNR are those of the days on which the band is open.", "dim")
    footer(page, link.columns, labels.view)


def list_panels(page: Document, link: LinkRows) -> Iterator[list[int]]:
    """Yield the rows of each list, under the title and its caption.

    Only a run through the hours has panels. A list of stations has the best first.
    """
    labels = link.labels
    panel_inputs = []
    if labels.counts.get("hour", 0) >= HOURS_OF_A_CURVE:
        panel_inputs = [name for name in labels.counts if name not in _WITHIN_A_DAY]
    for rows in labels.panels(page, panel_inputs):
        yield sorted(rows, key=link.rank, reverse=True) if link.is_ranking(rows) else rows


def write_list(
    page: Document, link: LinkRows, rows: list[int], results: list[Column], drawing: Column
) -> bool:
    """Write a table with a line for each row, and return whether it had room for the drawing."""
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
    notes_beside_drawing = labels.note_column(lines, without="closed")  # a drawing shows that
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
    time = link.labels.text["hour"][best]
    best_time = f"Best at {time}, on {link.cell(best).shown_pct} % of days"
    if link.has_gaps:
        return best_time
    if link.chance_pct[best] >= MOST_DAYS_PCT:
        hours = f"Open on most days: {_hours_from(link, rows, MOST_DAYS_PCT)}"
    else:
        hours = f"Open on some days: {_hours_from(link, rows, OPEN_PCT)}"
    return f"{hours}. {best_time}"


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


def _link_results(columns: Columns, rows: list[int]) -> list[Column]:
    return [
        Column("MUF\n(MHz)", shown_numbers(columns["muf_mhz"][rows], 1)),
        Column("Ray", ray_names({name: columns[name][rows] for name in ("hops", "layer")})),
        Column("Absorbed\n(dB)", shown_numbers(columns["absorption_db"][rows], 1)),
        Column("Signal", opening_signals(take(columns, np.array(rows)))),
        Column("SNR\n(dB)", shown_numbers(columns["open_snr_db"][rows], 1)),
        chance_column(columns, rows),
    ]


def chance_column(columns: Columns, rows: list[int]) -> Column:
    chance_pct = columns["chance_pct"][rows].clip(max=HIGHEST_SHOWN_PCT)
    return Column("Chance\n(%)", shown_numbers(chance_pct, 0), style="bold")


def _chance_bars(columns: Columns, rows: list[int]) -> Column:
    chances_pct = np.nan_to_num(columns["chance_pct"][rows]).tolist()
    bars = [bar_text(chance_pct, 100, _BAR_WIDTH) for chance_pct in chances_pct]
    return Column("", bars, left=True, style="green", is_drawing=True)
