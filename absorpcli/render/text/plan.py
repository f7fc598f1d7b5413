"""`plan` as tables: the answer, what each channel gains, and the channel for each hour."""

import math
from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.batches.plan import weakest_station
from absorpcli.render.cells import shown_numbers
from absorpcli.render.document import (
    OPEN_PCT,
    Cell,
    Closed,
    Column,
    Document,
    Grid,
    GridColumn,
    signs_in,
)
from absorpcli.render.plan import Panel, PlanLayout, channels_text, month_text, share_text
from absorpcli.render.text.footer import footer

_MOST_GRIDS = 20
_MOST_MONTHS = 144
_MOST_STATIONS = 20
_WORST_HOURS = 3
_POWER_FOR_PCT = 90  # the power that is named covers this share of the cases
_ABOUT_THE_RAY = ("above_muf", "two_rays")  # the chance allows for these notes
_CLOSED_WORDS = {
    Closed.EVERY_BAND.value: f"is under {OPEN_PCT} % on every channel",
    Closed.UNKNOWN.value: "is unknown to the model, and counts as 0",
}


def write_answer(page: Document, layout: PlanLayout, sets: Columns) -> None:
    """Write the answer, the title and the sets, of which the last is that of all the candidates."""
    page.answer(layout.headline(), _remark(layout))
    page.say()
    page.title(layout.title())
    page.say()
    gains = [f"{gain:+.1f}" for gain in np.diff(sets["mean_chance_pct"]).clip(0).tolist()]
    *counts, candidates = map(str, sets["channels"].tolist())
    styles = [*[""] * (len(counts) - 1), "bold", "dim"]
    columns = [
        Column("Channels", [*counts, candidates]),
        Column("MHz", [*sets["freqs_mhz"][:-1], "all the candidates"], left=True),
        Column("Mean %", shown_numbers(sets["mean_chance_pct"], 1)),
        Column("Gain", ["", *gains]),
        Column("Covered %", shown_numbers(sets["covered_pct"], 1)),
    ]
    page.table([column._replace(styles=styles) for column in columns])
    spare_mhz = np.setdiff1d(layout.plan.channels_mhz, layout.used_mhz)
    if len(spare_mhz):
        page.say(f"No hour needs {channels_text(spare_mhz)}.")


def write_details(page: Document, layout: PlanLayout) -> None:
    """Write any stations, the grids, the worst hours, the power and the footer."""
    if len(layout.stations) > 1:
        page.say()
        _write_stations(page, layout)
    if len(layout.panels) <= _MOST_GRIDS and len(layout.months) <= _MOST_MONTHS:
        _write_grids(page, layout)
    else:
        page.say()
        page.say("There are too many grids to show. CSV has the channel for each hour.", "dim")
    page.say_items([*_worst_hours(layout), _power_sentence(layout)], "")
    footer(page, layout.plan.basis.cases, layout.view, without=_ABOUT_THE_RAY)


def _remark(layout: PlanLayout) -> str:
    plan = layout.plan
    if not plan.covered_pct:
        mean = _pct(plan.mean_chance_pct)
        return f"The best choice is {channels_text(layout.used_mhz)}, with a mean chance of {mean}."
    station = "every station" if plan.basis.is_net else "it"
    return f"An hour is covered if {station} is open on {plan.basis.target_pct:g} % of days."


def _write_stations(page: Document, layout: PlanLayout) -> None:
    """Write how each station fares on the plan's channels, the weakest first."""
    basis = layout.plan.basis
    chance_pct = np.nan_to_num(basis.cases["chance_pct"])
    counts = np.bincount(layout.station)
    mean_pct = np.bincount(layout.station, chance_pct) / counts
    covered_pct = 100 * np.bincount(layout.station, chance_pct >= basis.target_pct) / counts
    shown = np.argsort(mean_pct, kind="stable")[:_MOST_STATIONS]
    powers_w = [_power_w(basis.cases["needed_power_w"][layout.station == each]) for each in shown]
    page.table(
        [
            Column("Station", [layout.stations[each] for each in shown], left=True),
            Column("Mean %", shown_numbers(mean_pct[shown], 1)),
            Column("Covered %", shown_numbers(covered_pct[shown], 1)),
            Column(f"Power to cover {_POWER_FOR_PCT} %", list(map(_power_text, powers_w))),
        ]
    )
    if others := len(counts) - len(shown):
        page.say(f"The other {others:,} do better.", "dim")
    name, share_pct = weakest_station(layout.plan)
    if basis.is_net and name:
        page.say(f"{name} is the worst in {share_text(share_pct)} % of the uncovered hours.")


def _write_grids(page: Document, layout: PlanLayout) -> None:
    grids = [_grid(layout, panel) for panel in layout.panels]
    for panel, grid in zip(layout.panels, grids, strict=True):
        page.say()
        if panel.caption:
            page.heading(panel.caption)
        page.grid(grid)
        page.say_items(layout.key(), ",", "bold")  # a grid may be alone on its screen or sheet
    whose = "the worst station's" if layout.plan.basis.is_net else "its"
    legend = [f"A cell has the channel to use, and {whose} chance in %"]
    legend += [f"{sign.letter} {_CLOSED_WORDS[sign]}" for sign in signs_in(grids)[0]]
    if layout.view.settings.best_path:
        legend.append("a small letter is the long path")
    page.say_items(legend, ";", "dim")
    page.say()


def _grid(layout: PlanLayout, panel: Panel) -> Grid:
    def cell(row: int) -> Cell | None:
        if row < 0:
            return None
        chance_pct = float(layout.rows["chance_pct"][row])
        return Cell(chance_pct, Closed.EVERY_BAND, band=layout.letter(row))

    has_years = len({(month.day, month.name) for month in layout.months}) < len(layout.months)
    columns = [
        GridColumn(
            "\n".join(filter(None, month if has_years else month[:2])), list(map(cell, rows))
        )
        for month, rows in zip(layout.months, layout.grid_of(panel).T.tolist(), strict=True)
    ]
    return Grid([Column("Hour", layout.hours, left=True)], columns)


def _worst_hours(layout: PlanLayout) -> Iterator[str]:
    """Yield a sentence on the hours with the lowest mean chance, and one on the worst case."""
    chance_pct = np.nan_to_num(layout.rows["chance_pct"])
    mean_pct = np.bincount(layout.hour, chance_pct) / np.bincount(layout.hour)
    if len(mean_pct) > _WORST_HOURS:
        worst = np.argsort(mean_pct, kind="stable")[:_WORST_HOURS]
        hours = ", ".join(f"{layout.hours[each]} ({_pct(mean_pct[each])})" for each in worst)
        yield f"The worst hours on average: {hours}."
    row = int(chance_pct.argmin())
    month = layout.months[layout.month[row]]
    when = f"{layout.hours[layout.hour[row]]} {'on' if month.day else 'in'} {month_text(month)}"
    caption = next(panel.caption for panel in layout.panels if row in panel.rows)
    parts = [when, caption]
    if layout.plan.basis.is_net and len(layout.stations) > 1:
        parts.append(layout.rows["name"][row])
    yield f"The worst case: {', '.join(filter(None, parts))}, with {_pct(chance_pct[row])}."


def _pct(chance_pct: float) -> str:
    """Return a chance as a grid's cell rounds it."""
    return f"{Cell(float(chance_pct)).shown_pct} %"


def _power_w(needed_power_w: Array) -> float:
    """Return the least power that covers nine of these cases in ten, or infinity."""
    rising_w = np.sort(np.nan_to_num(needed_power_w, nan=np.inf))
    return float(rising_w[math.ceil(len(rising_w) * _POWER_FOR_PCT / 100) - 1])


def _power_text(power_w: float) -> str:
    if math.isinf(power_w):
        return ""
    for unit, watts in (("MW", 1e6), ("kW", 1e3)):
        if power_w >= watts:
            return f"{power_w / watts:g} {unit}"
    return f"{power_w:g} W"


def _power_sentence(layout: PlanLayout) -> str:
    needed_power_w = layout.rows["needed_power_w"]
    if power := _power_text(_power_w(needed_power_w)):
        way = " in the weaker direction" if layout.view.settings.both_ways else ""
        return f"On these channels, {power}{way} would cover nine hours in ten."
    reached_pct = 100 * float(np.isfinite(needed_power_w).mean())
    if not reached_pct:
        return "On these channels, no power would cover any hour."
    return f"On these channels, any power covers at most {share_text(reached_pct)} % of the hours."
