"""Pictures of observations beside predictions."""

import itertools
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.dispatch import compute
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.fit_site import Fit
from absorpcli.fitting.group_stats import rms
from absorpcli.inputs.notation import month_name, offset_text
from absorpcli.inputs.times import as_datetime64
from absorpcli.inputs.values import choice
from absorpcli.render.plot.figure import COLOURS, axis_label, legend, new_figure, save

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DRAWN = 10_000  # of a very long record, an even sample is drawn
_MONTHS_DRAWN = 4
_AXES = ("date", "month", "hour", "cos_chi", "rz", "freq_mhz", "distance_km")


def plot_scores(
    observed_db: Array,
    predicted_db: Columns,
    inputs: Columns,
    x: str | None,
    title: str,
    path: str,
    fit: Fit | None = None,
) -> None:
    """A panel for each model: observed over predicted, or both over the input `x`. A fit gets a panel for its day."""
    predicted_db = {
        name: values for name, values in predicted_db.items() if not np.isnan(values).all()
    }
    with_day = fit is not None and "time_days" in inputs
    if not predicted_db and not with_day:
        raise InputError("there are no predictions to draw", "plot")
    x = x and choice(
        "x", x, [name for name in _AXES if name in inputs and not np.isnan(inputs[name]).all()]
    )
    figure, axes = new_figure(len(predicted_db) + with_day, title)
    for axis, (name, values_db), colour in zip(
        axes, predicted_db.items(), itertools.cycle(COLOURS)
    ):
        rows = np.flatnonzero(~np.isnan(values_db))
        some = rows[:: len(rows) // _DRAWN + 1]
        if x:
            along = np.broadcast_to(
                as_datetime64(inputs[x]) if x == "date" else inputs[x], len(observed_db)
            )[some]
            _dots(axis, along, observed_db[some], "grey", "Observed")
            axis.plot(
                along, values_db[some], ".", color=COLOURS[0], markersize=3, label="Predicted"
            )
            axis.set(xlabel=axis_label(x), ylabel="dB")
        else:
            every_db = [observed_db[rows], *(values[rows] for values in predicted_db.values())]
            low, high = np.nanmin(every_db), np.nanmax(every_db)
            bounds = min(low, 0), high + 0.05 * (high - min(low, 0)) + 0.01
            axis.axline(
                (low, low), slope=1, color="grey", linewidth=1, label="Observed equals predicted"
            )
            _dots(axis, values_db[some], observed_db[some], colour)
            axis.set(xlabel="Predicted (dB)", ylabel="Observed (dB)", xlim=bounds, ylim=bounds)
        axis.set_title(
            f"{name}: {rms((values_db - observed_db)[rows]):.1f} dB RMS, {len(rows)} rows",
            fontsize=10,
        )
    if fit and with_day:
        _fitted_day(axes[-1], fit)
    legend(figure, axes, across=5)
    save(figure, path)


def _dots(axis: "Axes", x: Array, y: Array, colour: str, label: str | None = None) -> None:
    axis.plot(x, y, "o", color=colour, markersize=3, alpha=0.5, markeredgewidth=0, label=label)


def _fitted_day(axis: "Axes", fit: Fit) -> None:
    """As the paper's Fig. 5: a few months at the commonest frequency, each at its middle Rz."""
    known = {name: np.broadcast_to(values, fit.rows) for name, values in fit.inputs.items()}
    clock_hours, hours = (known["time_days"] * 24 + fit.utc_offset) % 24, np.arange(0, 24.1, 0.25)
    freq_mhz = fit.path["freq_mhz"][0] if fit.path else fit.main_freq_mhz
    usual = np.abs(known.get("freq_mhz", np.array(freq_mhz)) / freq_mhz - 1) < 0.05
    months = np.unique(known["month"][np.broadcast_to(usual, fit.rows)])
    for month, colour in zip(
        months[:: -(-len(months) // _MONTHS_DRAWN) or 1].tolist(), COLOURS, strict=False
    ):
        rows = np.flatnonzero(usual & (known["month"] == month))
        some, rz = rows[:: len(rows) // 2000 + 1], np.median(known["rz"][rows])
        inputs = {"month": np.array(month), "hour": hours, "rz": rz}
        day = compute("oblique" if fit.path else "predict", inputs, Settings("auto", fit))
        _dots(axis, clock_hours[some], fit.observed_db[some], colour)
        axis.plot(hours, day.absorption_db, color=colour, label=f"{month_name(month)}, Rz {rz:.0f}")
    clock = offset_text(fit.utc_offset)
    axis.set(
        xlabel=f"Hour ({clock})", ylabel="Absorption (dB)", xlim=(0, 24), xticks=range(0, 25, 6)
    )
    axis.set_title(f"The fitted day on {freq_mhz:.3g} MHz, and the observations", fontsize=10)
