"""Pictures of observations beside predictions, for `compare` and `fit`."""

import itertools
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.fitting.fitted_days import FittedDays
from absorpcli.fitting.group_stats import rms
from absorpcli.inputs.notation import month_name, offset_text
from absorpcli.inputs.times import as_datetime64
from absorpcli.inputs.values import choice
from absorpcli.render.plot.figure import COLOURS, axis_label, legend, new_figure, save

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS = 10_000  # of a longer log, an even sample is drawn
_MOST_DOTS_OF_A_MONTH = 2000
_X_CHOICES = ("date", "month", "hour", "cos_chi", "rz", "freq_mhz", "distance_km")


def plot_scores(
    observed_db: Array,
    predicted_db: Columns,
    inputs: Columns,
    x: str | None,
    title: str,
    path: str,
    days: FittedDays | None = None,
) -> None:
    """Draw a panel for each model in `predicted_db`, and one for the `days` of a fit.

    A model's panel shows observed against predicted values, or both against the input `x`.
    """
    predicted_db = {
        model: values for model, values in predicted_db.items() if not np.isnan(values).all()
    }
    has_day_panel = days is not None
    if not predicted_db and not has_day_panel:
        raise InputError("there are no predictions to draw", "plot")
    if x:
        known = [name for name in _X_CHOICES if name in inputs and not np.isnan(inputs[name]).all()]
        x = choice("x", x, known)

    figure, axes = new_figure(len(predicted_db) + has_day_panel, title)
    colours = itertools.cycle(COLOURS)
    for axis, (model, model_db), colour in zip(axes, predicted_db.items(), colours, strict=False):
        rows = np.flatnonzero(~np.isnan(model_db))
        drawn = _sample(rows, _MOST_DOTS)
        if x:
            x_values = as_datetime64(inputs[x]) if x == "date" else inputs[x]
            x_values = np.broadcast_to(x_values, len(observed_db))[drawn]
            _dots(axis, x_values, observed_db[drawn], "grey", "Observed")
            axis.plot(
                x_values, model_db[drawn], ".", color=COLOURS[0], markersize=3, label="Predicted"
            )
            axis.set(xlabel=axis_label(x), ylabel="dB")
        else:
            every_db = [values[rows] for values in (observed_db, *predicted_db.values())]
            _square_with_diagonal(axis, np.nanmin(every_db), np.nanmax(every_db))
            _dots(axis, model_db[drawn], observed_db[drawn], colour)
        error_db = rms((model_db - observed_db)[rows])
        axis.set_title(f"{model}: {error_db:.1f} dB RMS, {len(rows)} rows", fontsize=10)
    if days:
        _fitted_days(axes[-1], days, observed_db)
    legend(figure, axes, across=5)
    save(figure, path)


def _square_with_diagonal(axis: "Axes", lowest_db: float, highest_db: float) -> None:
    """Give both axes one scale, and draw the line on which a prediction is right."""
    start_db = min(lowest_db, 0)
    bounds_db = (start_db, highest_db + 0.05 * (highest_db - start_db) + 0.01)
    label = "Observed equals predicted"
    axis.axline((lowest_db, lowest_db), slope=1, color="grey", linewidth=1, label=label)
    axis.set(xlabel="Predicted (dB)", ylabel="Observed (dB)", xlim=bounds_db, ylim=bounds_db)


def _fitted_days(axis: "Axes", days: FittedDays, observed_db: Array) -> None:
    """Draw each month's fitted day among its observations, as the paper's Fig. 5 does."""
    for day, colour in zip(days.months, COLOURS, strict=False):
        drawn = _sample(day.rows, _MOST_DOTS_OF_A_MONTH)
        _dots(axis, days.observed_hours[drawn], observed_db[drawn], colour)
        label = f"{month_name(day.month)}, Rz {day.rz:.0f}"
        axis.plot(day.hours, day.absorption_db, color=colour, label=label)
    axis.set(xlabel=f"Hour ({offset_text(days.utc_offset)})", ylabel="Absorption (dB)")
    axis.set(xlim=(0, 24), xticks=range(0, 25, 6))
    axis.set_title(f"The fitted day on {days.freq_mhz:.3g} MHz, and the observations", fontsize=10)


def _sample(rows: Array, most: int) -> Array:
    return rows[:: len(rows) // most + 1]


def _dots(axis: "Axes", x: Array, y: Array, colour: str, label: str | None = None) -> None:
    axis.plot(x, y, "o", color=colour, markersize=3, alpha=0.5, markeredgewidth=0, label=label)
