"""The chance of an opening over the hours and frequencies of a day, with the LUF and the MUF."""

from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.link_again import whole_day
from absorpcli.engine.window import SEARCHED_MHZ
from absorpcli.inputs.notation import AMATEUR_BANDS, offset_text
from absorpcli.render.labels import Labels, View
from absorpcli.render.plot.figure import (
    CHANCE_COLOURS,
    COLOURS,
    axis_label,
    legend,
    new_figure,
    save,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HOURS = np.arange(0, 24.1, 0.25)
_LEVELS_PCT = np.arange(0, 101, 10)


def chance_chart(columns: Columns, view: View, path: str) -> None:
    """Draw a panel for each day and link among the results, into a file."""
    labels = Labels(columns, view.without("hour", "freq_mhz"))
    panel_inputs = [name for name in labels.counts if name != "utc_offset"]
    panels = labels.split(panel_inputs, range(labels.size))
    figure, axes = new_figure(len(panels), "\n".join(labels.title()))
    for axis, rows in zip(axes, panels.values(), strict=True):
        first_case = {name: column[rows[:1]] for name, column in columns.items()}
        chance_pct, luf_mhz, muf_mhz, _ = whole_day(first_case, view.given, HOURS, view.settings)
        shades = axis.contourf(
            HOURS, SEARCHED_MHZ, chance_pct.clip(0, 99.9), _LEVELS_PCT, cmap=CHANCE_COLOURS
        )
        axis.plot(HOURS, muf_mhz, color="black", label="MUF: the highest frequency reflected")
        luf_label = "LUF: the lowest that is strong enough"
        axis.plot(HOURS, luf_mhz, "--", color=COLOURS[1], linewidth=2, label=luf_label)
        axis.set(xlabel=f"Hour ({offset_text(first_case['utc_offset'][0])})")
        axis.set(xlim=(0, 24), xticks=range(0, 25, 3))
        _frequency_axis(axis)
        axis.set_title(labels.caption(rows), fontsize=10)
    figure.colorbar(shades, ax=axes, label=axis_label("chance_pct"))
    legend(figure, axes, across=2)
    save(figure, path)


def _frequency_axis(axis: "Axes") -> None:
    """Label the frequencies on the left, and the bands on the right."""
    bands_mhz = list(AMATEUR_BANDS.values())
    axis.set(ylabel=axis_label("freq_mhz"), ylim=(1, 30))
    axis.secondary_yaxis("right").set_ticks(bands_mhz, list(AMATEUR_BANDS), fontsize=7)
    axis.hlines(bands_mhz, 0, 24, color="grey", linewidth=0.5, alpha=0.4)
    axis.grid(visible=False, axis="y")
