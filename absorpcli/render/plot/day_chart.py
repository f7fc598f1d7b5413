"""The chance of an opening over the hours and frequencies of a day, with the LUF and the MUF."""

import textwrap
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link_again import whole_day
from absorpcli.engine.window import SEARCHED_MHZ
from absorpcli.inputs.notation import AMATEUR_BANDS, band_name, offset_text
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.render.document import OPEN_PCT, WAYS
from absorpcli.render.labels import Labels, View
from absorpcli.render.plot.figure import (
    CHANCE_COLOURS,
    COLOURS,
    axis_label,
    legend,
    literal,
    new_figure,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STEP_HOURS = 0.25
_HIGH_STEP_MHZ = 0.5  # above the frequencies that `window` searches
_LEVELS_PCT = np.arange(0, 101, 10)
_MARGIN = 1.1  # the factor by which the chart reaches beyond its live frequencies
_HEADROOM = 1.3  # the factor by which it may reach above the MUF and what was asked for
_MOST_MARKED = 12  # frequencies; more than these are a range, and are not marked one by one
_CAPTION_WIDTH = 38  # characters that fit above a panel
_ASKED_COLOUR = "#C2185B"
_HATCHES = ("///", "...")  # for each of `WAYS`


class _Panel(NamedTuple):
    """One link's day. The chance and the notes are by frequency and hour."""

    caption: str
    clock: str
    hours: Array  # past 24 where they run into the next day
    chance_pct: Array
    note: Array
    luf_mhz: Array
    muf_mhz: Array
    asked_mhz: list[float]
    asked_hour: float | None  # if the question was about one moment


def chance_chart(columns: Columns, view: View) -> "Figure":
    """Return a chart with a panel for each day and link among the results."""
    labels = Labels(columns, view.without("hour", "freq_mhz"))
    panel_inputs = [name for name in labels.counts if name != "utc_offset"]
    groups = list(labels.split(panel_inputs, range(labels.size)).values())
    figure, axes = new_figure(len(groups), "\n".join(labels.title()))
    freq_mhz = _charted_mhz(_asked_mhz(columns, view, slice(None)))
    panels = [_panel(columns, labels, rows, freq_mhz) for rows in groups]
    lowest_mhz, highest_mhz = zip(
        *(_live_bounds_mhz(each, freq_mhz) for each in panels), strict=True
    )
    bounds_mhz = (min(lowest_mhz), max(highest_mhz))  # shared, so that the panels compare
    for axis, panel in zip(axes, panels, strict=True):
        chance_pct = panel.chance_pct.clip(0, 99.9)
        shades = axis.contourf(panel.hours, freq_mhz, chance_pct, _LEVELS_PCT, cmap=CHANCE_COLOURS)
        _draw_lines(axis, panel)
        _hatch_the_ways(axis, panel, freq_mhz, bounds_mhz[1])
        _label_axes(axis, panel, bounds_mhz)
    figure.colorbar(shades, ax=axes, label=axis_label("chance_pct"), aspect=30)
    legend(figure, axes, across=2 if len(axes) < 3 else 5)
    return figure


def _asked_mhz(columns: Columns, view: View, rows: list[int] | slice) -> list[float]:
    """Return the frequencies that the user named. The usual ten bands are not among them."""
    named_mhz = np.array(view.settings.bands_mhz)  # for `window`
    if {*view.origins.options, *view.origins.in_file} & {"freq_mhz"} and "freq_mhz" in columns:
        named_mhz = columns["freq_mhz"][rows]
    return sorted(set(named_mhz.tolist()))


def _charted_mhz(asked_mhz: list[float]) -> Array:
    """Return the frequencies of `window`'s search, and higher ones only if one was asked for."""
    if not asked_mhz or asked_mhz[-1] <= SEARCHED_MHZ[-1]:
        return SEARCHED_MHZ
    top_mhz = QUANTITIES["freq_mhz"].high
    return np.append(SEARCHED_MHZ, np.arange(top_mhz, SEARCHED_MHZ[-1], -_HIGH_STEP_MHZ)[::-1])


def _panel(columns: Columns, labels: Labels, rows: list[int], freq_mhz: Array) -> _Panel:
    """Compute the day of these rows: from midnight, or for a night from noon to noon."""
    view = labels.view
    spans: list[tuple[int, float, float]] = [(rows[0], 0, 24)]  # a row, and its day's hours
    if mornings := [row for row in rows if labels.after_midnight[row]]:
        spans = [(rows[0], 12, 24 - _STEP_HOURS), (mornings[0], 0, 12)]
    hours: list[Array] = []
    days = []
    for row, first_hour, last_hour in spans:
        own_hours = np.arange(first_hour, last_hour + _STEP_HOURS / 2, _STEP_HOURS)
        case = {name: column[row : row + 1] for name, column in columns.items()}
        days.append(whole_day(case, view.origins.given, own_hours, view.settings, freq_mhz))
        hours.append(own_hours + 24 * len(hours))
    return _Panel(
        caption=labels.caption(rows, brief=True),
        clock=offset_text(columns["utc_offset"][rows[0]]),
        hours=np.hstack(hours),
        chance_pct=np.hstack([day.chance_pct for day in days]),
        note=np.hstack([day.note for day in days]),
        luf_mhz=np.hstack([day.luf_mhz for day in days]),
        muf_mhz=np.hstack([day.muf_mhz for day in days]),
        asked_mhz=_asked_mhz(columns, view, rows),
        asked_hour=columns["hour"][rows[0]] if np.ptp(columns["hour"][rows]) == 0 else None,
    )


def _live_bounds_mhz(panel: _Panel, freq_mhz: Array) -> tuple[float, float]:
    """Return the range of frequencies to show: those that open at some hour, and the MUF.

    It ends not far above the frequencies that were asked for, or the MUF if that is higher. If
    only one was asked for, it is shown even where it is dead.
    """
    live_mhz = freq_mhz[(panel.chance_pct >= OPEN_PCT).any(axis=1)]
    if panel.asked_mhz:
        ceiling_mhz = _HEADROOM * max(panel.asked_mhz[-1], panel.muf_mhz.max())
        live_mhz = live_mhz[live_mhz <= ceiling_mhz]
    only_asked_mhz = panel.asked_mhz if len(panel.asked_mhz) == 1 else []
    shown_mhz = np.hstack([live_mhz, panel.muf_mhz, only_asked_mhz])
    lowest_mhz = max(shown_mhz.min() / _MARGIN, freq_mhz[0])
    return lowest_mhz, min(shown_mhz.max() * _MARGIN, freq_mhz[-1])


def _draw_lines(axis: "Axes", panel: _Panel) -> None:
    """Draw the MUF, the LUF and what was asked for. A white edge shows them on any shade."""
    from matplotlib.patheffects import withStroke

    edge = [withStroke(linewidth=3, foreground="white", alpha=0.7)]
    label = "MUF: the highest frequency reflected"
    axis.plot(panel.hours, panel.muf_mhz, color="black", path_effects=edge, label=label)
    label = "LUF: the lowest that is strong enough"
    axis.plot(panel.hours, panel.luf_mhz, "--", color=COLOURS[1], linewidth=2, label=label)
    if len(panel.asked_mhz) <= _MOST_MARKED:
        for mhz in panel.asked_mhz:
            axis.axhline(mhz, color=_ASKED_COLOUR, path_effects=edge, label="Asked for")
    if panel.asked_hour is not None:
        axis.axvline(panel.asked_hour, color=_ASKED_COLOUR, path_effects=edge, label="Asked for")


def _hatch_the_ways(axis: "Axes", panel: _Panel, freq_mhz: Array, top_mhz: float) -> None:
    """Hatch where a band is open by sporadic E or by the ground wave."""
    from matplotlib import rc_context

    for (code, way), hatch in zip(WAYS.items(), _HATCHES, strict=True):
        has_note = np.isin(panel.note, [note for note in set(panel.note.flat) if code in note])
        applies = has_note & (panel.chance_pct >= OPEN_PCT)
        if applies[freq_mhz <= top_mhz].any():
            with rc_context({"hatch.color": "#888888"}):
                axis.contourf(
                    panel.hours, freq_mhz, applies, [0.5, 1.5], colors="none", hatches=[hatch]
                )
                label = f"Open by {way.meaning}"
                axis.fill([], [], fill=False, linewidth=0, hatch=hatch, label=label)


def _label_axes(axis: "Axes", panel: _Panel, bounds_mhz: tuple[float, float]) -> None:
    """Label the hours and frequencies, and on the right those asked for, or else the bands."""
    ticks = np.arange(panel.hours[0], panel.hours[-1] + 1, 3)
    axis.set_xticks(ticks, [f"{hour - 24 * (hour > 24):.0f}" for hour in ticks])
    axis.set(xlabel=f"Hour ({panel.clock})", xlim=panel.hours[[0, -1]])
    axis.set(ylabel=axis_label("freq_mhz"), ylim=bounds_mhz)
    axis.set_title(literal(textwrap.fill(panel.caption, _CAPTION_WIDTH)), fontsize=11)
    axis.grid(visible=False, axis="y")

    # The panels share their frequencies, so only the outer ones need their labels.
    position = axis.get_subplotspec()
    if position and not position.is_first_col():
        axis.set(ylabel="")
        axis.tick_params(labelleft=False)

    if 0 < len(panel.asked_mhz) <= _MOST_MARKED:
        marked_mhz = _within(panel.asked_mhz, bounds_mhz)
        _name_on_the_right(axis, marked_mhz, _ASKED_COLOUR)
        if dead := [_name(mhz) for mhz in panel.asked_mhz if mhz not in marked_mhz]:
            axis.set_xlabel(
                f"{axis.get_xlabel()}\nClosed all day, and not shown: {', '.join(dead)}"
            )
    else:
        marked_mhz = _within(list(AMATEUR_BANDS.values()), bounds_mhz)
        axis.hlines(marked_mhz, *panel.hours[[0, -1]], color="grey", linewidth=0.5, alpha=0.4)
        if position and position.is_last_col():
            _name_on_the_right(axis, marked_mhz, "black")


def _name_on_the_right(axis: "Axes", marked_mhz: list[float], colour: str) -> None:
    """Name these frequencies beside a panel. A second axis for them would take much longer."""
    for mhz in marked_mhz:
        place = axis.get_yaxis_transform()
        axis.text(1.015, mhz, _name(mhz), transform=place, va="center", fontsize=7.5, color=colour)


def _within(frequencies_mhz: list[float], bounds_mhz: tuple[float, float]) -> list[float]:
    return [mhz for mhz in frequencies_mhz if bounds_mhz[0] <= mhz <= bounds_mhz[1]]


def _name(freq_mhz: float) -> str:
    return band_name(freq_mhz) or f"{freq_mhz:g} MHz"
