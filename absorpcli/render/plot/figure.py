"""What all pictures share: the figure, its colours, its legend and its file.

matplotlib is imported only when a picture is drawn.
"""

import importlib.util
import io
import logging
import math
import os
import warnings
from typing import TYPE_CHECKING, BinaryIO

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.render.cells import printable
from absorpcli.store.files import replacing

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 20
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", ":", "-.")
CHANCE_COLOURS = "YlGnBu"  # matplotlib's scale from pale yellow to dark blue

_FORMATS = ("png", "svg", "pdf")
_DOTS_PER_INCH = 120
_PAGE_PIXELS = 1920
_PANELS_IN_ONE_ROW = 3  # more than these are laid out as a square
_PANEL_WIDTH_IN = 4.2
_PANEL_HEIGHT_IN = 3
_LONE_PANEL_HEIGHT_IN = 4
_NARROWEST_FIGURE_IN = 8
_TITLE_AND_LEGEND_IN = 1.2
_RESULT_LABELS = {
    "absorption_db": "Absorption (dB)",
    "chance_pct": "Chance of an opening (% of days)",
}


def can_plot() -> bool:
    """Return whether matplotlib is installed."""
    return importlib.util.find_spec("matplotlib") is not None


def plot_format(path: str) -> str:
    """Return the format that a file's name asks for, or raise if no plot can be drawn."""
    suffix = os.path.splitext(path)[1][1:].lower()
    if suffix not in _FORMATS:
        raise InputError(f"{quoted(path)} must end in .png, .svg or .pdf", "plot")
    if not can_plot():
        remedy = 'pip install matplotlib, or install "absorpcli[plot]"'
        raise InputError(f"plots need matplotlib: {remedy}", "plot")
    return suffix


def axis_label(name: str) -> str:
    """Return the words for a column on a plot's axis."""
    if name in QUANTITIES:
        return QUANTITIES[name].axis or QUANTITIES[name].label or name
    return _RESULT_LABELS.get(name, name)


def literal(text: str) -> str:
    """Return lines that may hold a user's text, in a form that matplotlib draws as it is."""
    return "\n".join(map(printable, text.split("\n"))).replace("$", r"\$")


def check_panels(panels: int) -> None:
    """Raise if a figure of this many panels could not be read."""
    if panels > MOST_PANELS + 1:  # one more may show the frequencies
        raise InputError(f"{panels} panels are too many to read; give fewer values", "plot")


def new_figure(panels: int, title: str) -> tuple["Figure", list["Axes"]]:
    """Return a titled figure and its panels."""
    check_panels(panels)
    # matplotlib would report on its font cache and its home folder.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from matplotlib.figure import Figure

    across = panels if panels <= _PANELS_IN_ONE_ROW else math.ceil(math.sqrt(panels))
    if panels % across and panels % (across + 1) == 0:  # a wider layout leaves no gap
        across += 1
    down = math.ceil(panels / across)
    panel_height_in = _PANEL_HEIGHT_IN if panels > 1 else _LONE_PANEL_HEIGHT_IN
    width_in = max(_PANEL_WIDTH_IN * across, _NARROWEST_FIGURE_IN)
    height_in = _TITLE_AND_LEGEND_IN + panel_height_in * down
    figure = Figure(figsize=(width_in, height_in), layout="constrained")
    figure.suptitle(literal(title), wrap=True, fontsize=12)
    axes = [figure.add_subplot(down, across, number + 1) for number in range(panels)]
    for axis in axes:
        axis.grid(alpha=0.25)
        axis.spines[["top", "right"]].set_visible(False)
    return figure, axes


def legend(figure: "Figure", axes: list["Axes"], across: int = 1, title: str | None = None) -> None:
    """Add one legend below the panels, with each label once and `across` entries in a line."""
    handles_by_label: dict[str, Artist] = {}
    for axis in axes:
        handles, labels = axis.get_legend_handles_labels()
        handles_by_label.update(zip(labels, handles, strict=True))
    figure.legend(
        handles_by_label.values(),
        handles_by_label.keys(),
        loc="outside lower center",
        ncols=across,
        title=title,
        frameon=False,
    )


def save(figure: "Figure", path: str) -> None:
    """Write the figure to a file, whole or not at all."""
    with replacing(path) as stream:
        _write(figure, stream, plot_format(path), _DOTS_PER_INCH)


def png_bytes(figure: "Figure") -> bytes:
    """Return the figure as a PNG for a page, no wider than a screen."""
    stream = io.BytesIO()
    _write(figure, stream, "png", min(_DOTS_PER_INCH, _PAGE_PIXELS / figure.get_figwidth()))
    return stream.getvalue()


def _write(figure: "Figure", stream: BinaryIO, file_format: str, dpi: float) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a name may be in a script that the font lacks
        figure.savefig(stream, format=file_format, dpi=dpi)
