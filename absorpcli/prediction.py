"""From settled columns, through the chosen model, to the output columns."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.cases import build_cases
from absorpcli.dates import as_datetime64
from absorpcli.errors import InputError
from absorpcli.models import blend
from absorpcli.models.case import Answer, Cases
from absorpcli.models.laws import station_law
from absorpcli.models.p533 import P533
from absorpcli.models.rawer import rawer_db
from absorpcli.models.table import Coefficients
from absorpcli.vocabulary import SECTIONS, column_names

NOTES = {
    "night": "the sun is below the horizon",
    "outside_hours": "the station did not measure this hour in this month",
    "outside_freq": "the station did not measure this vertical frequency",
    "outside_cos_chi": "the model does not cover this height of the sun",
    "far_from_station": "too far from the station, or too long a path, for its table",
    "rz_high": "Rz is above the measured range",
    "rz_low": "Rz is below the measured range",
    "rz_estimated": "for NOAA's figures, run `absorpcli sunspots update`",
    "rz_stale": "the forecast of Rz is old; run `absorpcli sunspots update`",
    "auroral": "auroral absorption comes on top at this latitude",
}
MARTYN_MODELS = ("hourly", "zenith", "cycle")
COS_CHI_MODELS = ("zenith", "cycle", "rawer")


class Prediction:
    """The output columns as attributes, in the shape that the inputs broadcast to.

    What does not apply is NaN, NaT or an empty string. `columns` holds them all by name, flat and in order.
    """

    def __init__(self, columns: Columns, shape: tuple[int, ...], rz_sources: tuple[str, ...] = ()) -> None:
        size = int(np.prod(shape))
        self.columns = {name: np.broadcast_to(v, size) if v.size != size else v for name, v in columns.items()}
        self.shape = shape
        self.rz_sources = rz_sources  # where a looked-up Rz came from

    def __getattr__(self, name: str) -> Any:
        if name == "columns" or name not in self.columns:
            raise AttributeError(f"a prediction has no column {name!r}")
        return self.columns[name].reshape(self.shape)[()]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.columns]

    def __repr__(self) -> str:
        return f"Prediction(absorption_db={np.round(self.absorption_db, 2)}, model={self.model})"


def choose_model(name: str, given: Columns, table: Coefficients, p533: P533) -> Callable[[Cases], Answer]:
    """The model as a function of cases, once it is known to suit the inputs and the table."""
    if name in SECTIONS and getattr(table, name) is None:
        raise InputError(f"the table of {table.name} has no {name} section; `absorpcli fit` makes one", "model")
    if "cos_chi" in given and name not in COS_CHI_MODELS:
        raise InputError(f"the {name} model needs an hour; choose --model zenith, cycle or rawer", "cos_chi")
    if name == "zenith" and np.isnan(given["month"]).any():
        raise InputError("the zenith model needs a month or a date", "month")
    if "fl_mhz" in given and name != "rawer":
        raise InputError("only --model rawer takes this", "fl_mhz")

    def standalone(loss_db: Array, uncertainty: float, cases: Cases) -> Answer:
        notes = blend.rz_notes(cases, table, used=False, cap=p533.k.rz_cap)
        return Answer(loss_db, uncertainty, np.array([name], dtype=object), notes)

    def rawer(cases: Cases) -> Answer:
        assert table.rawer
        fl_mhz = take(given["fl_mhz"], cases.row) if "fl_mhz" in given else p533.gyro_and_dip(cases.sky)[0]
        return standalone(rawer_db(cases, fl_mhz, table.rawer), np.nan, cases)

    if name == "auto":
        return partial(
            blend.blended, table=table, law=station_law(table, table.preferred, p533, blended=True), p533=p533
        )
    if name in SECTIONS:
        return partial(blend.alone, table=table, law=station_law(table, name, p533))
    if name == "rawer":
        return rawer
    return lambda cases: standalone(p533.absorption_db(cases), p533.k.uncertainty, cases)


def evaluate(given: Columns, size: int, model: str, table: Coefficients, p533: P533, notes: Columns) -> Columns:
    """The output columns; with a `distance_km`, those of `oblique`. `notes` are any that the inputs earned."""
    answer_for = choose_model(model, given, table, p533)
    oblique = "distance_km" in given
    names = column_names(oblique, ends="tx_lat" in given)
    columns = {name: given[name] for name in names if name in given}
    columns["date"] = as_datetime64(given["date"])
    if oblique:
        columns["earth"] = np.array(["curved", "flat"], dtype=object)[given["earth"].astype(np.intp)]
    computed = {
        name: np.empty(size, object if name in ("layer", "model", "note") else float)
        for name in names
        if name not in columns
    }

    for rows in chunks(size):
        try:
            cases = build_cases(
                take(given, rows), np.arange(rows.start, rows.stop), table, p533, model in MARTYN_MODELS
            )
        except InputError as error:
            raise InputError(error.problem, error.column, rows.start + (error.row or 0)) from None
        answer = answer_for(cases)
        flags = {"night": cases.sky.cos_chi <= 0, "auroral": p533.auroral(cases)} | answer.notes | take(notes, rows)
        values = cases.ray._asdict() | {
            "freq_mhz": cases.freq_mhz,
            "cos_chi": cases.sky.cos_chi,
            "fv_mhz": cases.fv_mhz,
            "layer": np.array(["E", "F"], dtype=object)[(cases.ray.height_km > p533.k.path.e_top_km).astype(np.intp)],
            "absorption_db": answer.absorption_db,
            "uncertainty_db": answer.uncertainty * answer.absorption_db,
            "model": answer.model,
            "note": note_text(flags),
        }
        for name, column in computed.items():
            column[rows] = values[name]
    return {name: (columns | computed)[name] for name in names}


def note_text(flags: Columns) -> Array:
    """Each row's codes, joined by semicolons."""
    bits: Array = np.zeros(1, np.int16)
    for bit, name in enumerate(NOTES):
        if name in flags and flags[name].any():
            bits = bits + flags[name] * np.int16(1 << bit)
    texts: Array = _all_note_texts()[bits]
    return texts


@cache
def _all_note_texts() -> Array:
    texts = [""]
    for name in NOTES:
        texts += [f"{text};{name}" if text else name for text in texts]
    return np.array(texts, dtype=object)
