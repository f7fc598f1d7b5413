"""Results as curves against one input."""

import importlib
import re
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.notation import month_name
from absorpcli.inputs.quantities import INDICES
from absorpcli.inputs.values import choice
from absorpcli.render.labels import FREQUENCIES, Labels, View, is_place
from absorpcli.render.plot.figure import (
    COLOURS,
    DASHES,
    MOST_PANELS,
    axis_label,
    legend,
    literal,
    new_figure,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "os^Dv<>"  # they say again what the colours say
_MARKER_SIZE = 3.5
_MOST_MARKERS = 30  # a longer curve has none
_HEADROOM = 1.05  # above the highest value


class _XAxis(NamedTuple):
    column: str  # that is drawn
    inputs: list[str]  # that change along it, and so make no curves or panels
    values: Array
    label: str

    @property
    def is_names(self) -> bool:
        return self.values.dtype.kind == "U"


class _Curve(NamedTuple):
    rows: list[int]  # in the order of the x axis
    label: str
    colour: str
    marker: str
    dash: str  # empty for points that are not joined


def curves(columns: Columns, view: View, joined: bool, x_name: str | None) -> "Figure":
    """Return a plot of the absorption with its uncertainty, or of a link's chance.

    The x axis is the column `x_name`, or else the main input. Rows from a file are drawn as
    points, and the others are `joined`.
    """
    labels = Labels(columns, view)
    y_name = "chance_pct" if "chance_pct" in columns else "absorption_db"
    y_values = columns[y_name]
    errors_db = columns.get("uncertainty_db", np.full(labels.size, np.nan))
    x = _x_axis(columns, labels, x_name)
    panels = _panels(labels, x, joined)
    # Where fv is held over a range of distances, a last panel shows the frequency that it takes.
    has_frequency_panel = "distance_km" in x.inputs and "fv_mhz" in labels.text

    figure, axes = new_figure(len(panels) + has_frequency_panel, "\n".join(labels.title()))
    for axis, panel in zip(axes, panels, strict=False):
        for curve in panel:
            _draw_curve(axis, curve, x.values, y_values, errors_db)
            if has_frequency_panel:
                _draw_frequency(axes[-1], curve, x.values, columns["freq_mhz"])
        rows = [row for curve in panel for row in curve.rows]
        axis.set_title(literal(labels.caption(rows)), fontsize=10)

    top = _HEADROOM * np.nan_to_num(y_values + np.nan_to_num(errors_db)).max() or 1
    for axis in axes:
        axis.set(xlabel=x.label, ylabel=axis_label(y_name), ylim=(0, top))
        _set_ticks(axis, x)
    if has_frequency_panel:
        axes[-1].set(ylabel=axis_label("freq_mhz"), ylim=(0, _HEADROOM * columns["freq_mhz"].max()))
        axes[-1].set_title("Operating frequency", fontsize=10)
    colour_count = len({curve.colour for panel in panels for curve in panel})
    legend(figure, axes[:1], min(colour_count, 4), _legend_title(columns, errors_db))
    return figure


def _x_axis(columns: Columns, labels: Labels, x_name: str | None) -> _XAxis:
    main_input = labels.main_input() or ("distance_km" if "distance_km" in columns else "freq_mhz")
    if x_name is not None:
        x_name = choice("x", x_name, _drawable(columns))
        its_input = "rz" if x_name in INDICES else re.sub("lon$", "lat", x_name)
        if its_input in labels.counts:
            main_input = its_input
    name = x_name or main_input

    if name == "hour":
        clock = " or ".join(dict.fromkeys(labels.text["utc_offset"]))
        days_run_on = "date" in labels.counts and not labels.view.command.is_daily_curve
        if (days_run_on or labels.after_midnight.any()) and x_name is None:
            moments = columns["date"] + np.round(columns["hour"] * 3600).astype("m8[s]")
            return _XAxis(name, ["date", "hour"], moments, f"Date and time ({clock})")
        return _XAxis(name, [main_input], columns["hour"], f"Hour ({clock})")
    if is_place(name) and x_name is None:
        return _XAxis(
            name, [main_input], np.array(list(map(literal, labels.text[name]))), axis_label(name)
        )
    return _XAxis(name, [main_input], columns[name], axis_label(name))


def _drawable(columns: Columns) -> list[str]:
    """Return the columns that hold numbers or dates."""
    return [
        name
        for name, values in columns.items()
        if values.dtype.kind in "fM" and not np.isnan(values).all()
    ]


def _panels(labels: Labels, x: _XAxis, joined: bool) -> list[list[_Curve]]:
    """Return each panel's curves.

    Of the inputs that vary, the last takes the colours and the first the panels. One between them
    takes the dashes, if it has few values.
    """
    inputs = [name for name in labels.counts if name not in x.inputs]
    if not joined:  # a file's rows are told apart only by their places, if those are few
        inputs = [name for name in inputs if is_place(name) and labels.counts[name] <= len(COLOURS)]
        inputs = inputs[-1:]
    inputs.sort(key=lambda name: name in FREQUENCIES)
    coloured = inputs[-1:]
    dashed = []
    if len(inputs) > 2 and labels.counts[inputs[-2]] <= len(DASHES):
        dashed = [inputs[-2]]
    every_row = range(labels.size)
    panels = labels.split([name for name in inputs[:-1] if name not in dashed], every_row)
    colour_keys = list(labels.split(coloured, every_row))
    dash_keys = list(labels.split(dashed, every_row))
    if len(panels) > MOST_PANELS or len(colour_keys) > len(COLOURS) * len(DASHES):
        problem = f"{len(panels)} panels of {len(colour_keys)} curves are too many to read"
        raise InputError(f"{problem}; give fewer values", "plot")

    has_lines = joined and not x.is_names  # places lie on no scale

    def curve(key: tuple[str, ...], rows: list[int]) -> _Curve:
        rows = [rows[index] for index in np.argsort(x.values[rows], kind="stable")]
        # When the colours run out, they come round again with the next dash.
        lap, colour = divmod(colour_keys.index(key[:1]), len(COLOURS))
        dash = DASHES[(dash_keys.index(key[1:]) + lap) % len(DASHES)]
        has_markers = len(rows) <= _MOST_MARKERS or not has_lines
        return _Curve(
            rows,
            label=literal(labels.phrase(coloured + dashed, rows[0])) or "Prediction",
            colour=COLOURS[colour],
            marker=_MARKERS[colour] if has_markers else "",
            dash=dash if has_lines else "",
        )

    return [
        [curve(key, rows) for key, rows in labels.split(coloured + dashed, panel).items()]
        for panel in panels.values()
    ]


def _draw_curve(axis: "Axes", curve: _Curve, x: Array, y: Array, errors: Array) -> None:
    x = x[curve.rows]
    y = y[curve.rows]
    low = y - errors[curve.rows]
    high = y + errors[curve.rows]
    style = curve.marker + curve.dash
    axis.plot(x, y, style, color=curve.colour, markersize=_MARKER_SIZE, label=curve.label)
    if curve.dash and len(curve.rows) > 1:
        axis.fill_between(x, low, high, color=curve.colour, alpha=0.13, linewidth=0)
    else:
        axis.vlines(x, low, high, color=curve.colour, alpha=0.3)


def _draw_frequency(axis: "Axes", curve: _Curve, x: Array, freq_mhz: Array) -> None:
    style = curve.marker + ("-" if curve.dash else "")
    axis.plot(
        x[curve.rows], freq_mhz[curve.rows], style, color=curve.colour, markersize=_MARKER_SIZE
    )


def _legend_title(columns: Columns, errors_db: Array) -> str | None:
    if "model" not in columns:
        return None
    title = f"Model: {', '.join(dict.fromkeys(columns['model'].tolist()))}."
    if np.isfinite(errors_db).any():
        title += " Shading shows the uncertainty."
    return title


def _set_ticks(axis: "Axes", x: _XAxis) -> None:
    if x.values.dtype.kind == "M":
        dates = importlib.import_module("matplotlib.dates")  # by name, since it has no types
        axis.xaxis.set_major_formatter(dates.ConciseDateFormatter(axis.xaxis.get_major_locator()))
    elif x.is_names:
        for name in axis.get_xticklabels():
            name.set(rotation=35, horizontalalignment="right", rotation_mode="anchor")
    elif x.column == "month":
        months = np.unique(x.values)
        axis.set_xticks(months, list(map(month_name, months)), fontsize=8)
    elif x.column == "hour":
        from matplotlib.ticker import MaxNLocator

        axis.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 3, 6, 10]))
