"""Results as curves against one input."""

import importlib
import re
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.notation import month_name
from absorpcli.inputs.quantities import INDICES
from absorpcli.inputs.values import choice
from absorpcli.render.labels import FREQUENCIES, Labels, View
from absorpcli.render.plot.figure import COLOURS, MOST_PANELS, axis_label, legend, new_figure, save

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Markers and dashes say again what the colours say.
_MARKERS = "os^Dv<>"
_DASHES = ("-", "--", ":", "-.")


def curves(columns: Columns, view: View, path: str, joined: bool, x_name: str | None) -> None:
    """Absorption with its uncertainty, or a link's chance, against the swept input or the column `x_name`.

    Rows from a file are points, not `joined`.
    """
    labels, y = Labels(columns, view), "chance_pct" if "chance_pct" in columns else "absorption_db"
    along = labels.along() or ("distance_km" if "distance_km" in columns else "freq_mhz")
    if x_name is not None:
        numeric = {name: values for name, values in columns.items() if values.dtype.kind in "fM"}
        drawable = [name for name, values in numeric.items() if not np.isnan(values).all()]
        x_name = choice("x", x_name, drawable)
        swept = "rz" if x_name in INDICES else re.sub("lon$", "lat", x_name)
        along = swept if swept in labels.counts else along
    if x_name and x_name != "hour":
        x, x_label = columns[x_name], axis_label(x_name)
    else:
        x, x_label = _abscissa(x_name or along, columns, labels)
    errors_db = columns.get("uncertainty_db", np.full(labels.size, np.nan))
    others = [name for name in labels.counts if name != along and joined]
    days_run_on = along == "hour" and "date" in labels.counts and view.command != "diurnal"
    if days_run_on and x_name is None:
        x = columns["date"] + np.round(columns["hour"] * 3600).astype("m8[s]")
        x_label, others = (
            x_label.replace("Hour", "Date and time"),
            [name for name in others if name != "date"],
        )

    # The last input takes the colours and the first the panels; one between them takes the dashes.
    others.sort(key=lambda name: name in FREQUENCIES)
    dashed = others[-2:-1] if len(others) > 2 and labels.counts[others[-2]] <= len(_DASHES) else []
    panels = labels.split([name for name in others[:-1] if name not in dashed], range(labels.size))
    colours, dashes = (
        list(labels.split(names, range(labels.size))) for names in (others[-1:], dashed)
    )
    if len(panels) > MOST_PANELS or len(colours) > len(COLOURS) * len(_DASHES):
        problem = f"{len(panels)} panels of {len(colours)} curves are too many to read"
        raise InputError(f"{problem}; give fewer values", "plot")
    with_frequency = along == "distance_km" and "fv_mhz" in labels.text

    figure, axes = new_figure(len(panels) + with_frequency, "\n".join(labels.title()))
    constants = labels.constant(range(labels.size))
    for axis, panel in zip(axes, panels.values(), strict=False):
        for key, rows in labels.split([*others[-1:], *dashed], panel).items():
            rows = [rows[at] for at in np.argsort(x[rows], kind="stable")]
            colour, dash = colours.index(key[:1]), dashes.index(key[1:])
            hue, loop = COLOURS[colour % len(COLOURS)], colour // len(COLOURS)
            marker = _MARKERS[colour % len(_MARKERS)] if len(rows) <= 30 or not joined else ""
            line = _DASHES[(dash + loop) % len(_DASHES)] if joined else ""
            loss_db, error_db = columns[y][rows], errors_db[rows]
            label = labels.phrase([*others[-1:], *dashed], rows[0]) or "Prediction"
            axis.plot(x[rows], loss_db, marker + line, color=hue, markersize=3.5, label=label)
            if joined and len(rows) > 1:
                axis.fill_between(
                    x[rows],
                    loss_db - error_db,
                    loss_db + error_db,
                    color=hue,
                    alpha=0.13,
                    linewidth=0,
                )
            else:
                axis.vlines(x[rows], loss_db - error_db, loss_db + error_db, color=hue, alpha=0.3)
            if with_frequency:
                solid = "-" if joined else ""
                axes[-1].plot(
                    x[rows], columns["freq_mhz"][rows], marker + solid, color=hue, markersize=3.5
                )
        own = [name for name in labels.constant(panel) if name not in constants]
        axis.set_title(labels.phrase(own, panel[0]), fontsize=10)
    top_db = 1.05 * np.nan_to_num(columns[y] + np.nan_to_num(errors_db)).max() or 1
    for axis in axes:
        axis.set(xlabel=x_label, ylabel=axis_label(y), ylim=(0, top_db))
        _tick(axis, x_name or along, x)
    if with_frequency:
        axes[-1].set(ylabel=axis_label("freq_mhz"), ylim=(0, 1.05 * columns["freq_mhz"].max()))
        axes[-1].set_title("Operating frequency", fontsize=10)
    models = ", ".join(dict.fromkeys(columns["model"].tolist())) if "model" in columns else ""
    shading = " Shading shows the uncertainty." if np.isfinite(errors_db).any() else ""
    legend(figure, axes[:1], min(len(colours), 4), f"Model: {models}.{shading}" if models else None)
    save(figure, path)


def _abscissa(name: str, columns: Columns, labels: Labels) -> tuple[Array, str]:
    if name.endswith("lat"):
        return np.array(labels.text[name]), axis_label(name)
    if name == "hour":
        return columns[name], f"Hour ({' or '.join(dict.fromkeys(labels.text['utc_offset']))})"
    return columns[name], axis_label(name)


def _tick(axis: "Axes", along: str, x: Array) -> None:
    dates, ticker = (importlib.import_module(f"matplotlib.{name}") for name in ("dates", "ticker"))
    if x.dtype.kind == "M":
        axis.xaxis.set_major_formatter(dates.ConciseDateFormatter(axis.xaxis.get_major_locator()))
    elif along == "month":
        axis.set_xticks(np.unique(x), list(map(month_name, np.unique(x))), fontsize=8)
    elif along == "hour":
        axis.xaxis.set_major_locator(ticker.MaxNLocator(steps=[1, 2, 3, 6, 10]))
