"""The picture of a plan: hours by months, coloured by the channel to use."""

from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array
from absorpcli.render.document import OPEN_PCT
from absorpcli.render.plan import PlanLayout
from absorpcli.render.plot.figure import COLOURS, literal, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CHANNEL_COLOURS = (*COLOURS[:-1], "#F0E442", "#882255", "#999933", "#777777")
_PALE = 0.35  # the opacity of an hour that is not covered
_MOST_TICKS = 12
_MOST_LETTERS = 1200  # in all panels together; more would be too small to read
_LEGEND_ACROSS = 5


def plan_chart(layout: PlanLayout) -> "Figure":
    """Return a panel for each station and solar index."""
    title = "\n".join([layout.headline(), *layout.title()])
    figure, axes = new_figure(len(layout.panels), title)
    from matplotlib.colors import to_rgba_array
    from matplotlib.patches import Patch

    target_pct = layout.plan.basis.target_pct
    chance_pct = layout.rows["chance_pct"]
    colours = to_rgba_array(_CHANNEL_COLOURS)[layout.channel]
    colours[:, 3] = np.select([chance_pct >= target_pct, chance_pct >= OPEN_PCT], [1, _PALE])
    for axis, panel in zip(axes, layout.panels, strict=True):
        grid = layout.grid_of(panel)
        image = np.where(grid[..., None] >= 0, colours[grid], 0)
        axis.imshow(image, aspect="auto", interpolation="nearest")
        axis.set_title(literal(panel.caption), fontsize=10)
        _label_axes(axis, layout)
        if len(chance_pct) <= _MOST_LETTERS:
            _write_letters(axis, layout, grid, image[..., 3])

    pairs = zip(_CHANNEL_COLOURS, layout.key(), strict=False)
    figure.legend(
        handles=[Patch(color=colour, label=label) for colour, label in pairs],
        title=f"Pale: open on under {target_pct:g} % of days. White: on under {OPEN_PCT} %.",
        loc="outside lower center",
        ncols=_LEGEND_ACROSS,
        frameon=False,
    )
    return figure


def _label_axes(axis: "Axes", layout: PlanLayout) -> None:
    axis.grid(visible=False)
    months = ["\n".join(filter(None, month)) for month in layout.months]
    for ticks, texts in ((axis.xaxis, months), (axis.yaxis, layout.hours)):
        step = -(-len(texts) // _MOST_TICKS)
        ticks.set_ticks(range(0, len(texts), step), texts[::step], fontsize=7)


def _write_letters(axis: "Axes", layout: PlanLayout, grid: Array, opacity: Array) -> None:
    """Write each channel's letter, so that the picture also reads without colour."""
    for hour, month in np.argwhere(opacity > 0).tolist():
        colour = "white" if opacity[hour, month] == 1 else "black"
        letter = layout.letter(grid[hour, month])
        axis.text(month, hour, letter, ha="center", va="center_baseline", fontsize=6, color=colour)
