"""The choice of a model."""

from collections.abc import Callable
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.names import SECTIONS
from absorpcli.models import blend
from absorpcli.models.case import Answer, Cases
from absorpcli.models.laws import station_law
from absorpcli.models.rawer import rawer_db
from absorpcli.models.station import Coefficients
from absorpcli.store import shipped

MARTYN_MODELS = ("hourly", "zenith", "cycle")
PAPER_MODELS = (*MARTYN_MODELS, "rawer")  # by name, these keep the nominal ray
COS_CHI_MODELS = ("zenith", "cycle", "rawer")


def choose_model(name: str, given: Columns, station: Coefficients) -> Callable[[Cases], Answer]:
    """The model as a function of cases, once it is known to suit the inputs and the station."""
    if name in SECTIONS and getattr(station, name) is None:
        raise InputError(f"the table of {station.name} has no {name} section; `absorpcli fit` makes one", "model")
    if "cos_chi" in given and name not in COS_CHI_MODELS:
        raise InputError(f"the {name} model needs an hour; choose --model zenith, cycle or rawer", "cos_chi")
    if name == "zenith" and np.isnan(given["month"]).any():
        raise InputError("the zenith model needs a month or a date", "month")
    if "fl_mhz" in given and name != "rawer":
        raise InputError("only --model rawer takes this", "fl_mhz")
    p533 = shipped.p533()

    def standalone(loss_db: Array, uncertainty: float, cases: Cases) -> Answer:
        notes = blend.rz_notes(cases, station, used=False, cap=p533.k.rz_cap)
        notes |= {"near_gyro": np.isnan(loss_db)} if cases.extraordinary else {}
        return Answer(loss_db, uncertainty, np.array([name], dtype=object), notes)

    def rawer(cases: Cases) -> Answer:
        assert station.rawer
        fl_mhz = p533.gyro_and_dip(cases.sky)[0] if cases.fl_mhz is None else cases.fl_mhz
        return standalone(rawer_db(cases, fl_mhz, station.rawer), np.nan, cases)

    if name == "auto":
        law = station_law(station, station.preferred, p533, blended=True)
        return partial(blend.blended, station=station, law=law, p533=p533)
    if name in SECTIONS:
        return partial(blend.alone, station=station, law=station_law(station, name, p533))
    if name == "rawer":
        return rawer
    return lambda cases: standalone(p533.absorption_db(cases), p533.k.uncertainty, cases)
