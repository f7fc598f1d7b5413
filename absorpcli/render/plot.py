"""Pictures, drawn by matplotlib."""

import importlib.util
import io
import itertools
import logging
import os
import warnings
from typing import Any

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError, quoted
from absorpcli.fitting.groups import rms
from absorpcli.render.labels import FREQUENCIES, HEADINGS, Labels, View
from absorpcli.vocabulary import MONTHS

LIMIT_ROWS = 200_000
_MOST_PANELS = 16
# Okabe and Ito's palette, which colour-blind readers can tell apart. Markers and dashes say the same again.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>"
_DASHES = ("-", "--", ":", "-.")
_AXES = HEADINGS | {
    "rz": "Sunspot number Rz (Zurich scale)",
    "freq_mhz": "Frequency (MHz)",
    "fv_mhz": "Equivalent vertical frequency (MHz)",
    "absorption_db": "Absorption (dB)",
}


def plot_format(path: str) -> str:
    """The format that a file's name asks for, once it is clear that a plot can be drawn."""
    if (kind := os.path.splitext(path)[1][1:].lower()) not in ("png", "svg", "pdf"):
        raise InputError(f"{quoted(path)} must end in .png, .svg or .pdf", "plot")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError('plots need matplotlib: pip install matplotlib, or install "absorpcli[plot]"', "plot")
    return kind


def curves(columns: Columns, view: View, kind: str, joined: bool) -> bytes:
    """Absorption against the swept input with its uncertainty. Rows from a file are points, not `joined`."""
    labels = Labels(columns, view)
    along = labels.along() or ("distance_km" if "distance_km" in columns else "freq_mhz")
    x, x_label = _abscissa(along, columns, labels)
    others = [name for name in labels.counts if name != along and joined]
    if along == "hour" and "date" in labels.counts and not view.daily:  # days run on into one another
        x = columns["date"] + np.round(columns["hour"] * 3600).astype("m8[s]")
        x_label, others = (x_label.replace("Hour", "Date and time"), [name for name in others if name != "date"])

    # The last input takes the colours and the first the panels; one between them takes the dashes.
    others.sort(key=lambda name: name in FREQUENCIES)
    dashed = others[-2:-1] if len(others) > 2 and labels.counts[others[-2]] <= len(_DASHES) else []
    panels = labels.split([name for name in others[:-1] if name not in dashed], range(labels.size))
    colours, dashes = (list(labels.split(names, range(labels.size))) for names in (others[-1:], dashed))
    if len(panels) > _MOST_PANELS or len(colours) > len(_COLOURS) * len(_DASHES):
        raise InputError(
            f"{len(panels)} panels of {len(colours)} curves are too many to read; give fewer values", "plot"
        )
    with_frequency = along == "distance_km" and "fv_mhz" in labels.text

    figure, axes = _figure(len(panels) + with_frequency, "\n".join(labels.title()))
    constants = labels.constant(range(labels.size))
    for axis, panel in zip(axes, panels.values(), strict=False):
        for key, rows in labels.split([*others[-1:], *dashed], panel).items():
            rows = [rows[at] for at in np.argsort(x[rows], kind="stable")]
            colour, dash = colours.index(key[:1]), dashes.index(key[1:])
            style = {
                "color": _COLOURS[colour % len(_COLOURS)],
                "marker": _MARKERS[colour % len(_MARKERS)] if len(rows) <= 30 or not joined else "",
                "markersize": 3.5,
                "linestyle": _DASHES[(dash + colour // len(_COLOURS)) % len(_DASHES)] if joined else "",
            }
            loss_db, error_db = columns["absorption_db"][rows], columns["uncertainty_db"][rows]
            axis.plot(x[rows], loss_db, label=labels.phrase([*others[-1:], *dashed], rows[0]) or "Prediction", **style)
            if joined and len(rows) > 1:
                axis.fill_between(
                    x[rows], loss_db - error_db, loss_db + error_db, color=style["color"], alpha=0.13, linewidth=0
                )
            else:
                axis.vlines(x[rows], loss_db - error_db, loss_db + error_db, color=style["color"], alpha=0.3)
            if with_frequency:
                axes[-1].plot(x[rows], columns["freq_mhz"][rows], **style | {"linestyle": "-" * joined})
        axis.set_title(
            labels.phrase([name for name in labels.constant(panel) if name not in constants], panel[0]), fontsize=10
        )
    top_db = 1.05 * np.nan_to_num(columns["absorption_db"] + np.nan_to_num(columns["uncertainty_db"])).max() or 1
    for axis in axes:
        axis.set(xlabel=x_label, ylabel=_AXES["absorption_db"], ylim=(0, top_db))
        _tick(axis, along, x)
    if with_frequency:
        axes[-1].set(ylabel=_AXES["freq_mhz"], ylim=(0, 1.05 * columns["freq_mhz"].max()))
        axes[-1].set_title("Operating frequency", fontsize=10)
    models = ", ".join(dict.fromkeys(columns["model"].tolist()))
    caption = f"Model: {models}." + " Shading shows the uncertainty." * bool(
        np.isfinite(columns["uncertainty_db"]).any()
    )
    figure.legend(
        *axes[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=min(len(colours), 4),
        title=caption,
        frameon=False,
    )
    return _saved(figure, kind)


def observed_over_predicted(observed_db: Array, predicted_db: Columns, title: str, kind: str) -> bytes:
    """A panel for each model. Of a very long record, an even sample is drawn."""
    predicted_db = {name: values for name, values in predicted_db.items() if not np.isnan(values).all()}
    if not predicted_db:
        raise InputError("there are no predictions to draw", "plot")
    figure, axes = _figure(len(predicted_db), title)
    bounds = (
        np.nanmin([observed_db, *predicted_db.values()], initial=0),
        1.05 * np.nanmax([observed_db, *predicted_db.values()]),
    )
    for axis, (name, values_db), colour in zip(axes, predicted_db.items(), itertools.cycle(_COLOURS)):
        rows = np.flatnonzero(~np.isnan(values_db))
        some = rows[:: len(rows) // 10_000 + 1]
        axis.axline((0, 0), slope=1, color="grey", linewidth=1, label="Observed equals predicted")
        axis.plot(values_db[some], observed_db[some], "o", color=colour, markersize=3, alpha=0.5, markeredgewidth=0)
        axis.set(xlabel="Predicted (dB)", ylabel="Observed (dB)", xlim=bounds, ylim=bounds)
        rms_db = rms((values_db - observed_db)[rows])
        axis.set_title(f"{name}: {rms_db:.1f} dB RMS, {len(rows)} rows", fontsize=10)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", frameon=False)
    return _saved(figure, kind)


def _abscissa(name: str, columns: Columns, labels: Labels) -> tuple[Array, str]:
    if name.endswith("lat"):
        return np.array(labels.text[name]), _AXES[name]
    if name == "hour":
        return columns[name], f"Hour ({' or '.join(dict.fromkeys(labels.text['utc_offset']))})"
    return columns[name], _AXES[name]


def _tick(axis: Any, along: str, x: Array) -> None:
    dates, ticker = (importlib.import_module(f"matplotlib.{name}") for name in ("dates", "ticker"))
    if x.dtype.kind == "M":
        axis.xaxis.set_major_formatter(dates.ConciseDateFormatter(axis.xaxis.get_major_locator()))
    elif along == "month":
        axis.set_xticks(np.unique(x), [MONTHS[int(month) - 1].title() for month in np.unique(x)], fontsize=8)
    elif along == "hour":
        axis.xaxis.set_major_locator(ticker.MaxNLocator(steps=[1, 2, 3, 6, 10]))


def _figure(count: int, title: str) -> tuple[Any, list[Any]]:
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it reports on its font cache and its home folder
    from matplotlib.figure import Figure

    across = count if count <= 3 else int(np.ceil(np.sqrt(count)))
    down = -(-count // across)
    figure = Figure(figsize=(max(4.2 * across, 8), 1.2 + (3 if count > 1 else 4) * down), layout="constrained")
    figure.suptitle(title.replace("$", r"\$"), wrap=True, fontsize=12)
    axes = [figure.add_subplot(down, across, number + 1) for number in range(count)]
    for axis in axes:
        axis.grid(alpha=0.25)
        axis.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _saved(figure: Any, kind: str) -> bytes:
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a name in a script that the font lacks
        figure.savefig(picture, format=kind, dpi=120)
    return picture.getvalue()
