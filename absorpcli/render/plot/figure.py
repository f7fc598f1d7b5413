"""What all pictures share. matplotlib is imported only when one is drawn."""

import importlib.util
import logging
import os
import warnings
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.store.files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 16
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")


def plot_format(path: str) -> str:
    """The format that a file's name asks for, once it is clear that a plot can be drawn."""
    if (kind := os.path.splitext(path)[1][1:].lower()) not in ("png", "svg", "pdf"):
        raise InputError(f"{quoted(path)} must end in .png, .svg or .pdf", "plot")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError(
            'plots need matplotlib: pip install matplotlib, or install "absorpcli[plot]"', "plot"
        )
    return kind


def axis_label(name: str) -> str:
    if name in QUANTITIES:
        return QUANTITIES[name].axis or QUANTITIES[name].label or name
    return {
        "absorption_db": "Absorption (dB)",
        "chance_pct": "Chance of an opening (% of days)",
    }.get(name, name)


def new_figure(count: int, title: str) -> tuple["Figure", list["Axes"]]:
    """A figure with this many panels."""
    if count > MOST_PANELS + 1:
        raise InputError(f"{count} panels are too many to read; give fewer values", "plot")
    logging.getLogger("matplotlib").setLevel(
        logging.ERROR
    )  # it reports on its font cache and its home folder
    from matplotlib.figure import Figure

    across = count if count <= 3 else int(np.ceil(np.sqrt(count)))
    down = -(-count // across)
    figure = Figure(
        figsize=(max(4.2 * across, 8), 1.2 + (3 if count > 1 else 4) * down), layout="constrained"
    )
    figure.suptitle(title.replace("$", r"\$"), wrap=True, fontsize=12)
    axes = [figure.add_subplot(down, across, number + 1) for number in range(count)]
    for axis in axes:
        axis.grid(alpha=0.25)
        axis.spines[["top", "right"]].set_visible(False)
    return figure, axes


def legend(figure: "Figure", axes: list["Axes"], across: int = 1, title: str | None = None) -> None:
    entries = {
        label: handle
        for axis in axes
        for handle, label in zip(*axis.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        entries.values(),
        entries.keys(),
        loc="outside lower center",
        ncols=across,
        title=title,
        frameon=False,
    )


def save(figure: "Figure", path: str) -> None:
    with replacing(path) as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a name in a script that the font lacks
        figure.savefig(stream, format=plot_format(path), dpi=120)
