"""The chance of an opening over the hours and frequencies of a day, with the LUF and the MUF."""

import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.link_terms import Day
from absorpcli.inputs.notation import AMATEUR_BANDS, band_name, offset_text
from absorpcli.render.document import OPEN_PCT, WAYS
from absorpcli.render.labels import Labels, View
from absorpcli.render.plot.figure import (
    CHANCE_COLOURS,
    COLOURS,
    axis_label,
    check_panels,
    legend,
    literal,
    new_figure,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LEVELS_PCT = np.arange(0, 101, 10)
_MARGIN = 1.1  # the factor by which the chart reaches beyond its live frequencies
_HEADROOM = 1.3  # the factor by which it may reach above the MUF and what was asked for
_MOST_MARKED = 12  # frequencies; more than these are a range, and are not marked one by one
_CAPTION_WIDTH = 38  # characters that fit above a panel
_ASKED_COLOUR = "#C2185B"
_GUIDE_LINES: dict[str, Any] = {"color": "grey", "linewidth": 0.5, "alpha": 0.4}
_HATCHES = ("///", "...")  # for each of `WAYS`


class Panel(NamedTuple):
    """One link on one day, and what the user asked about it."""

    rows: list[int]
    caption: str
    clock: str
    asked_mhz: list[float]  # rising. The usual ten bands are not among them.
    asked_hour: float | None  # if the question was about one moment


def chart_panels(columns: Columns, view: View) -> tuple[list[str], list[Panel]]:
    """Return the chart's title, and a panel for each day and link among the results."""
    labels = Labels(columns, view.without("hour", "freq_mhz"))
    panel_inputs = [name for name in labels.counts if name != "utc_offset"]
    groups = labels.split(panel_inputs, range(labels.size)).values()
    check_panels(len(groups))
    are_named = "freq_mhz" in columns.keys() & {*view.origins.options, *view.origins.in_file}

    def panel(rows: list[int]) -> Panel:
        asked_mhz = columns["freq_mhz"][rows].tolist() if are_named else view.settings.bands_mhz
        hours = columns["hour"][rows]
        return Panel(
            rows,
            caption=labels.caption(rows, brief=True),
            clock=offset_text(columns["utc_offset"][rows[0]]),
            asked_mhz=sorted(set(asked_mhz)),
            asked_hour=hours[0] if np.ptp(hours) == 0 else None,
        )

    return labels.title(), list(map(panel, groups))


def chance_chart(title: list[str], panels: list[Panel], days: list[Day]) -> "Figure":
    """Return a chart that shows each panel's day."""
    figure, axes = new_figure(len(panels), "\n".join(title))
    lowest_mhz, highest_mhz = zip(*map(_live_bounds_mhz, panels, days), strict=True)
    bounds_mhz = (min(lowest_mhz), max(highest_mhz))  # shared, so that the panels compare
    clocks = {(panel.clock, day.hours[0]) for panel, day in zip(panels, days, strict=True)}
    gridspec = axes[0].get_gridspec()
    assert gridspec
    with_hours = axes[-gridspec.ncols :] if len(clocks) == 1 else axes
    for axis, panel, day in zip(axes, panels, days, strict=True):
        chance_pct = day.chance_pct.clip(0, 99.9)
        shades = axis.contourf(
            day.hours, day.freq_mhz, chance_pct, _LEVELS_PCT, cmap=CHANCE_COLOURS
        )
        _draw_lines(axis, panel, day)
        _hatch_the_ways(axis, day, bounds_mhz[1])
        _label_axes(axis, panel, day, bounds_mhz, shows_hours=axis in with_hours)
    figure.colorbar(shades, ax=axes, label=axis_label("chance_pct"), aspect=30)
    legend(figure, axes, across=2 if len(axes) < 3 else 5)
    return figure


def _live_bounds_mhz(panel: Panel, day: Day) -> tuple[float, float]:
    """Return the range of frequencies to show: those that open at some hour, and the MUF.

    It ends not far above the frequencies that were asked for, or the MUF if that is higher. If
    only one was asked for, it is shown even where it is dead.
    """
    live_mhz = day.freq_mhz[(day.chance_pct >= OPEN_PCT).any(axis=1)]
    if panel.asked_mhz:
        ceiling_mhz = _HEADROOM * max(panel.asked_mhz[-1], day.muf_mhz.max())
        live_mhz = live_mhz[live_mhz <= ceiling_mhz]
    only_asked_mhz = panel.asked_mhz if len(panel.asked_mhz) == 1 else []
    shown_mhz = np.hstack([live_mhz, day.muf_mhz, only_asked_mhz])
    lowest_mhz = max(shown_mhz.min() / _MARGIN, day.freq_mhz[0])
    return lowest_mhz, min(shown_mhz.max() * _MARGIN, day.freq_mhz[-1])


def _draw_lines(axis: "Axes", panel: Panel, day: Day) -> None:
    """Draw the MUF, the LUF and what was asked for. A white edge shows them on any shade."""
    from matplotlib.patheffects import withStroke

    edge = [withStroke(linewidth=3, foreground="white", alpha=0.7)]
    label = "MUF: the highest frequency reflected"
    axis.plot(day.hours, day.muf_mhz, color="black", path_effects=edge, label=label)
    label = "LUF: the lowest that is strong enough"
    axis.plot(day.hours, day.luf_mhz, "--", color=COLOURS[1], linewidth=2, label=label)
    if len(panel.asked_mhz) <= _MOST_MARKED:
        for mhz in panel.asked_mhz:
            axis.axhline(mhz, color=_ASKED_COLOUR, path_effects=edge, label="Asked for")
    if panel.asked_hour is not None:
        axis.axvline(panel.asked_hour, color=_ASKED_COLOUR, path_effects=edge, label="Asked for")


def _hatch_the_ways(axis: "Axes", day: Day, top_mhz: float) -> None:
    """Hatch where a band is open by sporadic E or by the ground wave."""
    from matplotlib import rc_context

    for (code, way), hatch in zip(WAYS.items(), _HATCHES, strict=True):
        has_note = np.isin(day.note, [note for note in set(day.note.flat) if code in note])
        applies = has_note & (day.chance_pct >= OPEN_PCT)
        if applies[day.freq_mhz <= top_mhz].any():
            with rc_context({"hatch.color": "#888888"}):
                axis.contourf(
                    day.hours, day.freq_mhz, applies, [0.5, 1.5], colors="none", hatches=[hatch]
                )
                label = f"Open by {way.meaning}"
                axis.fill([], [], fill=False, linewidth=0, hatch=hatch, label=label)


def _label_axes(
    axis: "Axes", panel: Panel, day: Day, bounds_mhz: tuple[float, float], shows_hours: bool
) -> None:
    """Label the hours and frequencies, and on the right those asked for, or else the bands.

    Only the outer panels label a scale that all share. Scales take most of the time to draw.
    """
    position = axis.get_subplotspec()
    assert position
    axis.set(xlim=day.hours[[0, -1]], ylim=bounds_mhz)
    axis.set_title(literal(textwrap.fill(panel.caption, _CAPTION_WIDTH)), fontsize=11, y=1)
    axis.grid(visible=False)
    ticks = np.arange(day.hours[0], day.hours[-1] + 1, 3)
    axis.vlines(ticks, *bounds_mhz, **_GUIDE_LINES)

    hour_label = f"Hour ({panel.clock})"
    dead = []
    if 0 < len(panel.asked_mhz) <= _MOST_MARKED:
        marked_mhz = _within(panel.asked_mhz, bounds_mhz)
        _name_on_the_right(axis, marked_mhz, _ASKED_COLOUR)
        if dead := [_name(mhz) for mhz in panel.asked_mhz if mhz not in marked_mhz]:
            hour_label += f"\nClosed all day, and not shown: {', '.join(dead)}"
    else:
        marked_mhz = _within(list(AMATEUR_BANDS.values()), bounds_mhz)
        axis.hlines(marked_mhz, *day.hours[[0, -1]], **_GUIDE_LINES)
        if position.is_last_col():
            _name_on_the_right(axis, marked_mhz, "black")

    if shows_hours or dead:
        axis.set_xticks(ticks, [f"{hour - 24 * (hour > 24):.0f}" for hour in ticks])
        axis.set_xlabel(hour_label)
    else:
        axis.xaxis.set_visible(False)
    axis.set_ylabel(axis_label("freq_mhz"))
    axis.yaxis.set_visible(position.is_first_col())


def _name_on_the_right(axis: "Axes", marked_mhz: list[float], colour: str) -> None:
    """Name these frequencies beside a panel. A second axis for them would take much longer."""
    for mhz in marked_mhz:
        place = axis.get_yaxis_transform()
        axis.text(1.015, mhz, _name(mhz), transform=place, va="center", fontsize=7.5, color=colour)


def _within(frequencies_mhz: list[float], bounds_mhz: tuple[float, float]) -> list[float]:
    return [mhz for mhz in frequencies_mhz if bounds_mhz[0] <= mhz <= bounds_mhz[1]]


def _name(freq_mhz: float) -> str:
    return band_name(freq_mhz) or f"{freq_mhz:g} MHz"
