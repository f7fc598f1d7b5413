"""Pictures of observations against predictions."""

import itertools

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.fitting.groups import rms
from absorpcli.render.figure import COLOURS, legend, new_figure, save


def observed_over_predicted(observed_db: Array, predicted_db: Columns, title: str, path: str) -> None:
    """A panel for each model. Of a very long record, an even sample is drawn."""
    predicted_db = {name: values for name, values in predicted_db.items() if not np.isnan(values).all()}
    if not predicted_db:
        raise InputError("there are no predictions to draw", "plot")
    figure, axes = new_figure(len(predicted_db), title)
    every_db = [observed_db, *predicted_db.values()]
    bounds = _bounds(np.nanmin(every_db), np.nanmax(every_db))
    for axis, (name, values_db), colour in zip(axes, predicted_db.items(), itertools.cycle(COLOURS)):
        rows = np.flatnonzero(~np.isnan(values_db))
        some = rows[:: len(rows) // 10_000 + 1]
        axis.axline((0, 0), slope=1, color="grey", linewidth=1, label="Observed equals predicted")
        axis.plot(values_db[some], observed_db[some], "o", color=colour, markersize=3, alpha=0.5, markeredgewidth=0)
        axis.set(xlabel="Predicted (dB)", ylabel="Observed (dB)", xlim=bounds, ylim=bounds)
        rms_db = rms((values_db - observed_db)[rows])
        axis.set_title(f"{name}: {rms_db:.1f} dB RMS, {len(rows)} rows", fontsize=10)
    legend(figure, axes[:1])
    save(figure, path)


def _bounds(low: float, high: float) -> tuple[float, float]:
    """Absorption starts at 0. A level may lie wholly below it."""
    return min(low, 0), high + 0.05 * (high - min(low, 0)) + 0.01
