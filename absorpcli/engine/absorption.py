"""The choice of a model.

`predict` and `oblique`: from input columns, through the chosen model, to the output columns.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.build_cases import build_cases, with_strongest_rays
from absorpcli.engine.complete_inputs import (
    complete_inputs,
    own_circuit,
    solar_index,
    space_weather,
)
from absorpcli.engine.results import Prediction, assemble, in_chunks, note_text
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.output_names import NOTES, SECTIONS, column_names, is_disturbed
from absorpcli.inputs.quantities import ENDS
from absorpcli.models import site_laws
from absorpcli.models.cases import Absorption, Cases, Crossings
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.models.site_laws import rawer_db, site_law
from absorpcli.store import package_data

MARTYN_MODELS = ("hourly", "zenith", "cycle")
PAPER_MODELS = (*MARTYN_MODELS, "rawer")  # by name, these keep the nominal ray
COS_CHI_MODELS = ("zenith", "cycle", "rawer")


def choose_model(name: str, given: Columns, site: Coefficients) -> Callable[[Cases], Absorption]:
    """The model as a function of cases, once it is known to suit the inputs and the station."""
    if name in SECTIONS and getattr(site, name) is None:
        raise InputError(
            f"the table of {site.name} has no {name} section; `absorpcli fit` makes one", "model"
        )
    if "cos_chi" in given and name not in COS_CHI_MODELS:
        raise InputError(
            f"the {name} model needs an hour; choose --model zenith, cycle or rawer", "cos_chi"
        )
    if name == "zenith" and np.isnan(given["month"]).any():
        raise InputError("the zenith model needs a month or a date", "month")
    if "fl_mhz" in given and name != "rawer":
        raise InputError("only --model rawer takes this", "fl_mhz")
    p533 = package_data.p533()

    def standalone(loss_db: Array, uncertainty: float, cases: Cases) -> Absorption:
        notes = site_laws.rz_notes(cases, site, used=False, cap=p533.constants.rz_cap)
        notes |= {"near_gyro": np.isnan(loss_db)} if cases.extraordinary else {}
        return Absorption(loss_db, uncertainty, np.array([name], dtype=object), notes)

    def rawer(cases: Cases) -> Absorption:
        assert site.rawer
        fl_mhz = p533.gyro_and_dip(cases.sky)[0] if cases.fl_mhz is None else cases.fl_mhz
        return standalone(rawer_db(cases, fl_mhz, site.rawer), np.nan, cases)

    if name == "auto":
        law = site_law(site, site.preferred, p533, blended=True)
        return partial(site_laws.blended, site=site, law=law, p533=p533)
    if name in SECTIONS:
        return partial(site_laws.alone, site=site, law=site_law(site, name, p533))
    if name == "rawer":
        return rawer
    return lambda cases: standalone(p533.absorption_db(cases), p533.constants.uncertainty, cases)


def predict(inputs: Columns, settings: Settings) -> Prediction:
    given, shape = complete_inputs(inputs, settings.site)
    oblique = "distance_km" in given
    if not given.keys() & {"freq_mhz", "fv_mhz"}:
        given["fv_mhz" if oblique else "freq_mhz"] = np.array([settings.site.main_freq_mhz])
    rz_sources = solar_index(given, settings)
    space_weather(given, settings)
    results = evaluate(given, int(np.prod(shape)), settings)
    return assemble("oblique" if oblique else "predict", given, results, shape, rz_sources)


def oblique(inputs: Columns, settings: Settings) -> Prediction:
    inputs = own_circuit(inputs, settings.site) | inputs
    if not inputs.keys() & {"distance_km", "tx", "rx", *ENDS}:
        raise InputError(
            "a path needs --distance, or --tx and --rx (the columns distance_km, or tx_lat to rx_lon)"
        )
    return predict(inputs, settings)


def evaluate(given: Columns, size: int, settings: Settings) -> Columns:
    """The computed columns for settled cases."""
    p533, command = package_data.p533(), "oblique" if "distance_km" in given else "predict"
    names = column_names(command, given.keys() - {"long_path", *ENDS})
    answer_for = choose_model(settings.model, given, settings.site)

    def compute(part: Columns, size: int) -> Columns:
        if settings.model not in PAPER_MODELS:
            part = with_strongest_rays(part, size, settings.site, settings.rays_given_back)
        cases = build_cases(part, size, settings.site, always_e=settings.model in MARTYN_MODELS)
        answer = answer_for(cases._replace(extraordinary=settings.extraordinary))
        notes = {"night": cases.sky.cos_chi <= 0, "auroral": p533.auroral(cases)} | answer.notes
        above_e = cases.ray.height_km > p533.constants.path.e_top_km
        results = cases.ray._asdict() | {
            "freq_mhz": cases.freq_mhz,
            "cos_chi": cases.sky.cos_chi,
            "fv_mhz": cases.fv_mhz,
            "layer": np.array(["E", "F"], dtype=object)[above_e.astype(np.intp)],
            "absorption_db": answer.absorption_db,
            "uncertainty_db": answer.uncertainty * answer.absorption_db,
            "model": answer.model,
            "note": note_text(notes | {name: part[name] for name in NOTES if name in part}),
        }
        if is_disturbed(part):
            from absorpcli.engine import disturbances

            terms = disturbances.terms_db(cases, Crossings(cases), part, settings)
            results |= terms | {
                "absorption_db": answer.absorption_db + terms["flare_db"] + terms["polar_db"]
            }
            results["uncertainty_db"] = disturbances.uncertainty_db(
                results["uncertainty_db"], terms
            )
        return {name: results[name] for name in names if name not in given}

    return in_chunks(given, size, compute)
