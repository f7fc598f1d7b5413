"""The public functions. docs/python.md describes them."""

import datetime
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from absorpcli.arrays import Columns
from absorpcli.engine.dispatch import compute_arrays
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Files, Settings, SiteSource
from absorpcli.errors import Advice, InputError
from absorpcli.inputs.columns import as_array, numbers
from absorpcli.inputs.quantities import INPUTS, QUANTITIES
from absorpcli.store.coefficient_file import load_coefficients as load_coefficients
from absorpcli.store.files import Source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from absorpcli.fitting.fit_site import Fit
    from absorpcli.fitting.scores import Scores
    from absorpcli.logs.dataframe import Frame
    from absorpcli.logs.detect_columns import FileOptions
    from absorpcli.logs.observations import Observations

    Value = (
        ArrayLike
        | datetime.date
        | datetime.tzinfo
        | datetime.timedelta
        | Sequence[object]
        | Mapping[str, str]
        | None
    )
    Log = Source | Sequence[Source] | Frame | None

_MEASURES = ("observed_db", "level", "snr")
_READING = ("column", "ignore", "names", "sheet")


def predict(
    data: "Frame | None" = None,
    *,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: "Value",
) -> Prediction:
    """Vertical absorption, up and down, in dB.

    The keywords are the input columns, and arrays broadcast. `data` is a data frame or a dict of columns, which is
    read as a file is. `coefficients` is a table or the path of one, and `indices` the sunspot files in which to look
    up a date. `weather` is NOAA's feeds as files, or "latest". Bad input raises InputError, a ValueError.

    >>> print(round(predict(month="apr", hour=12, rz=100).absorption_db, 2))
    52.74
    """
    return _run(
        "predict", data, columns, Settings(model, coefficients, indices, weather, wave, flare_law)
    )


def oblique(
    data: "Frame | None" = None,
    *,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: "Value",
) -> Prediction:
    """Absorption over `distance_km`, or between `tx` and `rx`; otherwise as `predict`."""
    return _run(
        "oblique", data, columns, Settings(model, coefficients, indices, weather, wave, flare_law)
    )


def link(
    data: "Frame | None" = None,
    *,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: "Value",
) -> Prediction:
    """The MUF, the loss, the SNR and the chance of an opening between `tx` and `rx`.

    With no hour the result gains an axis of 24 hours, and with no frequency a last axis of the ten amateur bands.

    >>> link(tx="IO91", rx="FN20", month="dec", rz=60).chance_pct.shape
    (24, 10)
    """
    return _run(
        "link", data, columns, Settings(model, coefficients, indices, weather, wave, flare_law)
    )


def window(
    data: "Frame | None" = None,
    *,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: "Value",
) -> Prediction:
    """The lowest, best and highest usable frequency. `freq_mhz` lists the bands to choose from; otherwise as `link`."""
    settings = Settings(model, coefficients, indices, weather, wave, flare_law)
    if (bands := columns.pop("freq_mhz", None)) is not None:
        settings.bands_mhz = numbers("freq_mhz", as_array("freq_mhz", bands).ravel())
        if not settings.bands_mhz.size:
            raise InputError("there are no bands to choose from", "freq_mhz")
    return _run("window", data, columns, settings)


def fit(
    file: "Log" = None,
    *,
    method: str | None = None,
    name: str | None = None,
    drop_outliers: bool = False,
    indices: Files = None,
    **columns: "Value",
) -> "Fit":
    """A coefficient table from observations: files, a data frame, or `observed_db` with the inputs as arrays.

    `level` or `snr` takes the place of `observed_db`, and with files or a frame it is a heading. The result serves as
    `coefficients=`, and `to_yaml()` gives its file. `method` forces the preferred model.
    """
    from absorpcli.fitting.fit_site import fit_site

    log = _observations("fit", file, columns, ())
    return fit_site(
        log, method, Settings(indices=indices), None if name is None else str(name), drop_outliers
    )


def compare(
    file: "Log" = None,
    *,
    model: str | Sequence[str] = (),
    by: str | Sequence[str] = (),
    drop_outliers: bool = False,
    coefficients: SiteSource = None,
    indices: Files = None,
    **columns: "Value",
) -> "Scores":
    """Each model's `bias_db`, `rms_db` and `max_db` against observations, which are given as to `fit`."""
    from absorpcli.fitting.scores import Scores

    log = _observations("compare", file, columns, _words(by))
    return Scores(
        log, _words(model), _words(by), drop_outliers, Settings("auto", coefficients, indices)
    )


def _run(
    command: str, data: "Frame | None", keywords: dict[str, "Value"], settings: Settings
) -> Prediction:
    if command in ("link", "window") and hasattr(
        keywords.get("date"), "to_numpy"
    ):  # a frame's column, or an index
        from absorpcli.logs.dataframe import are_dates

        stamps = as_array("date", keywords["date"])
        keywords["date"] = (
            stamps.astype("M8[D]") if stamps.dtype.kind == "M" and are_dates(stamps) else stamps
        )
    if data is None:
        return compute_arrays(command, _inputs(command, keywords), settings)
    from absorpcli.batches.file_cases import compute_frame

    reading = _reading(keywords)
    result, advice = compute_frame(command, data, _inputs(command, keywords), reading, settings)
    _warn(advice)
    return result


def _observations(
    function: str, file: "Log", keywords: dict[str, "Value"], by: Sequence[str]
) -> "Observations":
    from absorpcli.logs.dataframe import FrameRows
    from absorpcli.logs.observations import observations_from_arrays, read_observations

    measured = {
        name: value for name in _MEASURES if (value := keywords.pop(name, None)) is not None
    }
    reading = _reading(keywords)
    inputs = _inputs(function, keywords)
    headings = {
        name: value
        for name, value in measured.items()
        if isinstance(value, str) and name != "observed_db"
    }
    if len(measured) > 1 or (file is None) == (measured.keys() == headings.keys()):
        rule = "`level` and `snr` are a file's headings, or arrays"
        raise TypeError(f"{function}() takes a file, or observed_db; {rule}")
    if file is None:
        return observations_from_arrays(*measured.popitem(), inputs)
    sources: Sequence[Source | FrameRows]
    if isinstance(file, str | os.PathLike):
        sources = [file]
    else:
        sources = file if isinstance(file, Sequence) else [FrameRows(file)]
    log = read_observations(
        sources, inputs, reading, headings.get("level"), headings.get("snr"), by
    )
    _warn(log.advice)
    return log


def _inputs(function: str, keywords: Mapping[str, object]) -> Columns:
    known = INPUTS.get(function) or list(dict.fromkeys([*INPUTS["observed_db"], *INPUTS["level"]]))
    if unknown := [name for name in keywords if name not in known]:
        meant = [name for name in known if QUANTITIES[name].option == f"--{unknown[0]}"]
        hint = f"write {meant[0]}" if meant else f"its columns are {', '.join(known)}"
        raise TypeError(f"{function}() has no keyword {unknown[0]!r}; {hint}")
    return {name: as_array(name, value) for name, value in keywords.items() if value is not None}


def _reading(keywords: dict[str, "Value"]) -> "FileOptions":
    """Take the keywords that describe a file out from among the inputs."""
    from absorpcli.logs.detect_columns import FileOptions

    column, ignore, names, sheet = (keywords.pop(name, None) for name in _READING)
    if column is not None and not isinstance(column, Mapping):
        raise TypeError("column must be a dict of headings by input, as in {'freq_khz': 'QRG'}")
    return FileOptions(
        column or {},
        _words(ignore, split=False),
        _words(names),
        None if sheet is None else str(sheet),
    )


def _words(value: object, split: bool = True) -> list[str]:
    if isinstance(value, str):
        return [word.strip() for word in value.split(",")] if split else [value]
    return list(map(str, value)) if isinstance(value, Iterable) else []


def _warn(advice: Iterable[Advice]) -> None:
    for text, urgent in advice:
        if urgent:
            warnings.warn(
                f"{text} (in Python, these options are column={{NAME: HEADING}} and ignore=)",
                stacklevel=4,
            )
