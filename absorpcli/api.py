"""The public functions. docs/python.md describes them."""

import datetime
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.commands import compute
from absorpcli.engine.defaults import usual_day
from absorpcli.engine.results import Prediction
from absorpcli.engine.setup import Files, Setup, Station
from absorpcli.errors import InputError
from absorpcli.inputs.columns import as_array, moments, numbers
from absorpcli.inputs.names import RADIO
from absorpcli.inputs.quantities import INPUTS
from absorpcli.store.coefficients import load_coefficients as load_coefficients
from absorpcli.store.text import Source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from absorpcli.fitting.procedure import Fit

    Value = ArrayLike | datetime.date | datetime.tzinfo | datetime.timedelta | Sequence[object] | None


def predict(
    *, model: str = "auto", coefficients: Station = None, indices: Files = None, **columns: "Value"
) -> Prediction:
    """Vertical absorption, up and down, in dB.

    The keywords are the input columns, and arrays broadcast. `coefficients` is a table or the path of one, and
    `indices` the sunspot files in which to look up a date. Bad input raises InputError, a ValueError.

    >>> print(round(predict(month="apr", hour=12, rz=100).absorption_db, 2))
    52.74
    """
    return compute("predict", _inputs("predict", columns), Setup(model, coefficients, indices))


def oblique(
    *, model: str = "auto", coefficients: Station = None, indices: Files = None, **columns: "Value"
) -> Prediction:
    """Absorption over `distance_km`, or between `tx_lat`, `tx_lon` and `rx_lat`, `rx_lon`; otherwise as `predict`."""
    return compute("oblique", _inputs("oblique", columns), Setup(model, coefficients, indices))


def link(*, model: str = "auto", coefficients: Station = None, indices: Files = None, **columns: "Value") -> Prediction:
    """The MUF, the loss, the SNR and the chance of an opening between `tx` and `rx`.

    With no hour the result gains an axis of 24 hours, and with no frequency a last axis of the ten amateur bands.

    >>> link(tx="IO91", rx="FN20", month="dec", rz=60).chance_pct.shape
    (24, 10)
    """
    return _signal("link", _inputs("link", columns), Setup(model, coefficients, indices))


def window(
    *, model: str = "auto", coefficients: Station = None, indices: Files = None, **columns: "Value"
) -> Prediction:
    """The lowest, best and highest usable frequency. `freq_mhz` lists the bands to choose from; otherwise as `link`."""
    inputs, setup = _inputs("window", columns), Setup(model, coefficients, indices)
    if "freq_mhz" in inputs:
        setup.bands_mhz = numbers("freq_mhz", inputs.pop("freq_mhz").ravel())
        if not setup.bands_mhz.size:
            raise InputError("there are no bands to choose from", "freq_mhz")
    return _signal("window", inputs, setup)


def _signal(command: str, inputs: Columns, setup: Setup) -> Prediction:
    several = [name for name in RADIO if name in inputs and inputs[name].size > 1]
    stated = moments(inputs["date"].ravel()[:1], today=0) if "date" in inputs else {}
    for name, values in usual_day(command, {*inputs, *stated}).items():
        inputs = {other: column[..., None] for other, column in inputs.items()} | {name: np.array(values)}
    result = compute(command, inputs, setup)
    result.columns |= {name: result.everything[name] for name in several}
    return result


def fit(
    file: Source | None = None,
    *,
    observed_db: "ArrayLike | None" = None,
    method: str | None = None,
    indices: Files = None,
    **columns: "Value",
) -> "Fit":
    """A coefficient table from observations: a CSV file, or `observed_db` with the input columns as arrays.

    The result serves as `coefficients=`, and `to_yaml()` gives its file. `method` forces the preferred model.
    """
    from absorpcli.fitting.procedure import fit_station
    from absorpcli.logs.observations import observations_from_arrays, read_observations

    inputs = _inputs("fit", columns)
    if (file is None) == (observed_db is None):
        raise TypeError("fit() takes a file, or observed_db")
    log = observations_from_arrays(observed_db, inputs) if file is None else read_observations(file, inputs)
    return fit_station(log, method, Setup(indices=indices))


def _inputs(function: str, keywords: Mapping[str, object]) -> Columns:
    known = INPUTS.get(function, INPUTS["oblique"])
    if unknown := [name for name in keywords if name not in known]:
        raise TypeError(f"{function}() has no keyword {unknown[0]!r}; its columns are {', '.join(known)}")
    return {name: as_array(name, value) for name, value in keywords.items() if value is not None}
