"""The public functions. They read what files a call names, and hand arrays to the code below."""

import dataclasses
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

import numpy as np

from absorpcli import solar
from absorpcli.arrays import Columns
from absorpcli.errors import InputError
from absorpcli.files import shipped
from absorpcli.files.coefficients import load_coefficients
from absorpcli.files.text import Source
from absorpcli.models.table import Coefficients
from absorpcli.prediction import COS_CHI_MODELS, Prediction, evaluate
from absorpcli.setting import names_a_place, settle
from absorpcli.vocabulary import MODELS, SECTIONS, choice

if TYPE_CHECKING:
    from absorpcli.fitting.procedure import Fit

Table = Coefficients | Source | None
Indices = Source | Sequence[Source] | solar.Sunspots | None


class Vertical(TypedDict, total=False):
    """Each is a value or an array, of numbers or of text as the options take it."""

    date: Any
    year: Any
    month: Any
    day: Any
    hour: Any
    utc_offset: Any
    lat: Any
    lon: Any
    rz: Any
    ssn: Any
    f107: Any
    freq_mhz: Any
    cos_chi: Any
    fl_mhz: Any


class Oblique(Vertical, total=False):
    tx_lat: Any
    tx_lon: Any
    rx_lat: Any
    rx_lon: Any
    distance_km: Any
    fv_mhz: Any
    height_km: Any
    hops: Any
    earth: Any


def predict(
    *, model: str = "auto", coefficients: Table = None, indices: Indices = None, **columns: Unpack[Vertical]
) -> Prediction:
    """Vertical absorption, up and down, in dB.

    The keywords are the input columns, and arrays broadcast. `coefficients` is a table or the path of one, and
    `indices` the sunspot files in which to look up a date. Bad input raises InputError, a ValueError.

    >>> print(round(predict(month="apr", hour=12, rz=100).absorption_db, 2))
    52.74
    """
    table, keywords = as_table(coefficients), _keywords("predict", columns, Vertical)
    return _run(keywords, model, table, indices)


def oblique(
    *, model: str = "auto", coefficients: Table = None, indices: Indices = None, **columns: Unpack[Oblique]
) -> Prediction:
    """Absorption over `distance_km`, or between `tx_lat`, `tx_lon` and `rx_lat`, `rx_lon`; otherwise as `predict`."""
    table, keywords = as_table(coefficients), _keywords("oblique", columns, Oblique)
    if not keywords.keys() & {"lat", "lon", "distance_km", "tx_lat", "tx_lon", "rx_lat", "rx_lon"} and table.path:
        # The table's own circuit. It names no place, so the table's clock and earth stay in force.
        circuit = {
            name: values[0] for name, values in table.path.items() if name != "freq_mhz" or "fv_mhz" not in keywords
        }
        keywords = circuit | {"utc_offset": table.utc_offset, "earth": table.earth} | keywords
    if not keywords.keys() & {"distance_km", "tx_lat", "tx_lon", "rx_lat", "rx_lon"}:
        raise InputError("a path needs --distance, or --tx and --rx (the columns distance_km, or tx_lat to rx_lon)")
    return _run(keywords, model, table, indices)


def fit(
    file: Source | None = None,
    *,
    observed_db: Any = None,
    method: str | None = None,
    indices: Indices = None,
    **columns: Unpack[Oblique],
) -> "Fit":
    """A coefficient table from observations: a CSV file, or `observed_db` with the input columns as arrays.

    The result serves as `coefficients=`, and `to_yaml()` gives its file. `method` forces the preferred model.
    """
    from absorpcli.files.observations import observations_from_arrays, read_observations
    from absorpcli.fitting.procedure import fit_table

    keywords = _keywords("fit", columns, Oblique)
    method = None if method is None else choice("method", method, SECTIONS)
    if (file is None) == (observed_db is None):
        raise TypeError("fit() takes a file, or observed_db")
    log = observations_from_arrays(observed_db, keywords) if file is None else read_observations(file, keywords)
    paper = load_coefficients()
    with log.locating_errors():
        given = settle_observations(log.keywords, paper, indices)
        return fit_table(given, log.observed_db, log.lines, log.skipped, log.name, method, paper, shipped.p533())


def settle_observations(keywords: dict[str, Any], table: Coefficients, indices: Indices) -> Columns:
    """Observations have no defaults: they must say where, when and on what frequency they were made."""
    if not names_a_place(keywords):
        raise InputError("the observations give no place; add --at, or --tx and --rx")
    if not keywords.keys() & {"freq_mhz", "fv_mhz"}:
        raise InputError("the observations give no frequency; add a freq_mhz column, or --freq")
    if not keywords.keys() & {"date", "month"}:
        raise InputError("the observations give no date; add a date column, year and month, or --date")
    given, _ = settle(keywords, table, noon_by_default=False)
    _solar_index(given, indices)
    return given


def predict_with_each(models: Sequence[str], given: Columns, size: int, table: Coefficients) -> Columns:
    """Each model's absorption for settled cases. With none named, every model that suits them and gives a value."""
    usable = COS_CHI_MODELS if "cos_chi" in given else MODELS
    results = {}
    for model in models or [model for model in usable if model not in SECTIONS or getattr(table, model)]:
        columns = evaluate(given, size, model, table, shipped.p533(), {})
        if not np.isnan(columns["absorption_db"]).all():
            results[model] = columns["absorption_db"]
        elif models:
            raise InputError(f"{model} has no value for any of these observations ({columns['note'][0]})", "model")
    return results


def as_table(coefficients: Table) -> Coefficients:
    """The table to predict from. One without Rawer's constants borrows the paper's."""
    table = coefficients if isinstance(coefficients, Coefficients) else load_coefficients(coefficients)
    return table if table.rawer else dataclasses.replace(table, rawer=load_coefficients().rawer)


def as_sunspots(indices: Indices) -> solar.Sunspots:
    from absorpcli.files.sunspots import load_sunspots

    if isinstance(indices, solar.Sunspots):
        return indices
    return load_sunspots([indices] if isinstance(indices, str | os.PathLike) else indices or ())


def _keywords(function: str, columns: Any, known: Any) -> dict[str, Any]:
    if unknown := [name for name in columns if name not in known.__annotations__]:
        raise TypeError(
            f"{function}() has no keyword {unknown[0]!r}; its columns are {', '.join(known.__annotations__)}"
        )
    return {name: value for name, value in columns.items() if value is not None}


def _run(keywords: dict[str, Any], model: str, table: Coefficients, indices: Indices) -> Prediction:
    model = choice("model", model, MODELS)
    given, shape = settle(keywords, table)
    if not given.keys() & {"freq_mhz", "fv_mhz"}:
        given["fv_mhz" if "distance_km" in given else "freq_mhz"] = np.array([table.main_freq_mhz])
    index = _solar_index(given, indices)
    columns = evaluate(given, int(np.prod(shape)), model, table, shipped.p533(), index.notes if index else {})
    return Prediction(columns, shape, tuple(dict.fromkeys(index.source.tolist())) if index else ())


def _solar_index(given: Columns, indices: Indices) -> solar.Index | None:
    """Put Rz among the columns. The result says more about one that had to be looked up."""
    if "ssn" in given:
        given["rz"] = np.round(given["ssn"] * shipped.constants("solar_cycles").rz_per_ssn, 6)
    elif "f107" in given:
        given["rz"] = solar.rz_from_f107(given["f107"], shipped.constants("p533").flux)
    if "rz" in given:
        return None
    if np.isnan(given["date"]).any():
        raise InputError("the solar index can only be looked up for a date, not a month; give --rz, --ssn or --f107")
    index = as_sunspots(indices).on(given["day"])
    given["rz"] = index.rz
    return index
