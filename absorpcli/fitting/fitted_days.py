"""The daily curves that a fitted table gives, to be set beside its observations."""

import math
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.engine.dispatch import compute
from absorpcli.engine.settings import load_settings
from absorpcli.fitting.fit_site import Fit

_MOST_MONTHS = 4
_SAME_FREQUENCY = 0.05  # observations within this share of the main frequency count as on it
_HOURS = np.arange(0, 24.1, 0.25)


class FittedDay(NamedTuple):
    """The day of one month, at the median Rz of that month's observations."""

    month: int
    rz: float
    rows: Array  # of those observations
    hours: Array
    absorption_db: Array


class FittedDays(NamedTuple):
    """A few months' days, on the log's main frequency."""

    freq_mhz: float
    utc_offset: float
    observed_hours: Array  # of every observation, on the site's clock
    months: list[FittedDay]


def fitted_days(fit: Fit) -> FittedDays:
    """Return the days of a fit whose observations have times."""
    inputs = {name: np.broadcast_to(values, fit.rows) for name, values in fit.inputs.items()}
    freq_mhz = fit.path["freq_mhz"][0] if fit.path else fit.main_freq_mhz
    observed_mhz = inputs.get("freq_mhz", np.full(fit.rows, freq_mhz))
    on_frequency = np.abs(observed_mhz / freq_mhz - 1) < _SAME_FREQUENCY
    months = np.unique(inputs["month"][on_frequency])
    month_step = max(math.ceil(len(months) / _MOST_MONTHS), 1)

    days = []
    for month in months[::month_step].tolist():
        rows = np.flatnonzero(on_frequency & (inputs["month"] == month))
        rz = np.median(inputs["rz"][rows])
        cases = {"month": np.array(month), "hour": _HOURS, "rz": rz}
        day = compute("oblique" if fit.path else "predict", cases, load_settings("auto", fit))
        days.append(FittedDay(month, rz, rows, _HOURS, day.absorption_db))
    observed_hours = (inputs["time_days"] * 24 + fit.utc_offset) % 24
    return FittedDays(freq_mhz, fit.utc_offset, observed_hours, days)
