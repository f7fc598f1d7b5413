"""The public functions. docs/python.md describes them."""

import datetime
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from absorpcli.arrays import Columns
from absorpcli.engine import absorption
from absorpcli.engine.results import Prediction
from absorpcli.engine.setup import Files, Setup, Station
from absorpcli.inputs.columns import as_array
from absorpcli.inputs.quantities import used_for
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
    return absorption.predict(_inputs("predict", columns, "vertical"), Setup(model, coefficients, indices))


def oblique(
    *, model: str = "auto", coefficients: Station = None, indices: Files = None, **columns: "Value"
) -> Prediction:
    """Absorption over `distance_km`, or between `tx_lat`, `tx_lon` and `rx_lat`, `rx_lon`; otherwise as `predict`."""
    return absorption.oblique(_inputs("oblique", columns, "vertical", "path"), Setup(model, coefficients, indices))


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

    inputs = _inputs("fit", columns, "vertical", "path")
    if (file is None) == (observed_db is None):
        raise TypeError("fit() takes a file, or observed_db")
    log = observations_from_arrays(observed_db, inputs) if file is None else read_observations(file, inputs)
    return fit_station(log, method, Setup(indices=indices))


def _inputs(function: str, keywords: Mapping[str, object], *uses: str) -> Columns:
    known = used_for(*uses)
    if unknown := [name for name in keywords if name not in known]:
        raise TypeError(f"{function}() has no keyword {unknown[0]!r}; its columns are {', '.join(known)}")
    return {name: as_array(name, value) for name, value in keywords.items() if value is not None}
