"""The chance of an opening over the hours and frequencies of a day, with the LUF and the MUF."""

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.link import SEARCHED_MHZ, whole_day
from absorpcli.engine.settings import Settings
from absorpcli.inputs.notation import AMATEUR_BANDS, offset_text
from absorpcli.render.labels import Labels, View
from absorpcli.render.plot.figure import COLOURS, legend, new_figure, save

HOURS = np.arange(0, 24.1, 0.25)


def chance_chart(columns: Columns, view: View, settings: Settings, path: str) -> None:
    """A panel for each day and link among the results."""
    labels = Labels(columns, view.without("hour", "freq_mhz"))
    panels = labels.split(
        [name for name in labels.counts if name != "utc_offset"], range(labels.size)
    )
    figure, axes = new_figure(len(panels), "\n".join(labels.title()))
    constants = labels.constant(range(labels.size))
    for axis, rows in zip(axes, panels.values(), strict=True):
        first = {name: column[rows[:1]] for name, column in columns.items()}
        chance_pct, luf_mhz, muf_mhz = whole_day(first, view.given, HOURS, settings)
        shades = axis.contourf(
            HOURS, SEARCHED_MHZ, chance_pct.clip(0, 99.9), np.arange(0, 101, 10), cmap="YlGnBu"
        )
        axis.plot(HOURS, muf_mhz, color="black", label="MUF: the highest frequency reflected")
        axis.plot(
            HOURS,
            luf_mhz,
            "--",
            color=COLOURS[1],
            linewidth=2,
            label="LUF: the lowest that is strong enough",
        )
        clock = offset_text(columns["utc_offset"][rows[0]])
        axis.set(
            xlabel=f"Hour ({clock})",
            ylabel="Frequency (MHz)",
            xlim=(0, 24),
            ylim=(1, 30),
            xticks=range(0, 25, 3),
        )
        axis.secondary_yaxis("right").set_ticks(
            list(AMATEUR_BANDS.values()), list(AMATEUR_BANDS), fontsize=7
        )
        axis.hlines(list(AMATEUR_BANDS.values()), 0, 24, color="grey", linewidth=0.5, alpha=0.4)
        axis.grid(visible=False, axis="y")
        own = [name for name in labels.constant(rows) if name not in constants]
        axis.set_title(labels.phrase(own, rows[0]), fontsize=10)
    figure.colorbar(shades, ax=axes, label="Chance of an opening (% of days)")
    legend(figure, axes, across=2)
    save(figure, path)
