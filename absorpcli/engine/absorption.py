"""`predict` and `oblique`: from input columns, through the chosen model, to the output columns."""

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
from absorpcli.inputs.commands import is_disturbed
from absorpcli.inputs.output_names import NOTES, SECTIONS
from absorpcli.inputs.quantities import ENDS
from absorpcli.models import site_blend, site_laws
from absorpcli.models.cases import Absorption, Cases
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.store import package_data

MARTYN_MODELS = ("hourly", "zenith", "cycle")  # they reach a path by Martyn's theorem, from E
PAPER_MODELS = (*MARTYN_MODELS, "rawer")  # asked for by name, these keep the nominal ray
COS_CHI_MODELS = ("zenith", "cycle", "rawer")  # they can do with cos χ in place of an hour


def predict(inputs: Columns, settings: Settings) -> Prediction:
    """Return the absorption of each case: straight up and down, or along its path if it has one."""
    given, shape = complete_inputs(inputs, settings.site)
    is_oblique = "distance_km" in given
    if not given.keys() & {"freq_mhz", "fv_mhz"}:
        given["fv_mhz" if is_oblique else "freq_mhz"] = np.array([settings.site.main_freq_mhz])
    rz_sources = solar_index(given, settings)
    space_weather(given, settings)
    command = "oblique" if is_oblique else "predict"
    return assemble(command, given, shape, rz_sources, settings, evaluate)


def oblique(inputs: Columns, settings: Settings) -> Prediction:
    """Return the absorption along each case's path, which may be the circuit of a site's table."""
    inputs = own_circuit(inputs, settings.site) | inputs
    if not inputs.keys() & {"distance_km", "tx", "rx", *ENDS}:
        in_a_file = "the columns distance_km, or tx_lat to rx_lon"
        raise InputError(f"a path needs --distance, or --tx and --rx ({in_a_file})")
    return predict(inputs, settings)


def evaluate(given: Columns, size: int, settings: Settings) -> Columns:
    """Return the result columns for `size` complete cases, less those that are given."""
    model = choose_model(settings.model, given, settings.site)

    def compute(part: Columns, count: int) -> Columns:
        if settings.model not in PAPER_MODELS:
            part = with_strongest_rays(part, count, settings.site, settings.rays_given_back)
        cases = build_cases(part, count, settings.site, always_e=settings.model in MARTYN_MODELS)
        absorption = model(cases._replace(extraordinary=settings.extraordinary))
        columns = _absorption_columns(cases, absorption, part, settings)
        if "distance_km" in part:
            columns |= _ray_columns(cases)
        return {name: values for name, values in columns.items() if name not in given}

    return in_chunks(given, size, compute)


def _absorption_columns(
    cases: Cases, absorption: Absorption, given: Columns, settings: Settings
) -> Columns:
    notes = {"night": cases.sky.cos_chi <= 0, "auroral": package_data.p533().auroral(cases)}
    notes |= absorption.notes
    notes |= {name: given[name] for name in NOTES if name in given}
    columns = {
        "freq_mhz": cases.freq_mhz,
        "cos_chi": cases.sky.cos_chi,
        "absorption_db": absorption.absorption_db,
        "uncertainty_db": absorption.uncertainty * absorption.absorption_db,
        "model": absorption.model,
    }
    if "aurora_db" in settings.wanted or "kp" in given:
        columns["aurora_db"] = np.zeros(1)  # unless these cases have a storm
    if is_disturbed(given) or "mean_ap" in given:
        from absorpcli.engine import disturbances

        terms = disturbances.all_terms_db(cases, given, settings)
        columns |= terms
        columns["absorption_db"] = sum(terms.values(), absorption.absorption_db)
        columns["uncertainty_db"] = disturbances.uncertainty_db(columns["uncertainty_db"], terms)
        if "aurora_db" in terms:
            notes |= disturbances.storm_notes(terms["aurora_db"])
    return columns | {"note": note_text(notes)}


def _ray_columns(cases: Cases) -> Columns:
    from absorpcli.models.rays import layer_at

    ray = cases.ray
    return {
        "hops": ray.hops,
        "layer": layer_at(ray.height_km, package_data.p533().constants.path.e_top_km),
        "height_km": ray.height_km,
        "elevation_deg": ray.elevation_deg,
        "sec_i": ray.sec_i,
        "fv_mhz": cases.fv_mhz,
    }


def choose_model(name: str, given: Columns, site: Coefficients) -> Callable[[Cases], Absorption]:
    """Return a model as a function of cases, once it is known to suit the inputs and the site."""
    _check_model_suits(name, given, site)
    p533 = package_data.p533()
    if name == "auto":
        law = site_laws.site_law(site, site.preferred, p533, blended=True)
        return partial(site_blend.blended_absorption, site=site, law=law, p533=p533)
    if name in SECTIONS:
        return partial(
            site_blend.law_absorption, site=site, law=site_laws.site_law(site, name, p533)
        )

    def answer(cases: Cases, loss_db: Array, uncertainty: float) -> Absorption:
        notes = site_blend.rz_notes(cases, site, used=False, cap=p533.constants.rz_cap)
        if cases.extraordinary:
            notes["near_gyro"] = np.isnan(loss_db)
        return Absorption(loss_db, uncertainty, np.array([name], dtype=object), notes)

    def by_rawer(cases: Cases) -> Absorption:
        assert site.rawer
        fl_mhz = cases.fl_mhz
        if fl_mhz is None:
            fl_mhz, _ = p533.gyro_and_dip(cases.sky)
        return answer(cases, site_laws.rawer_db(cases, fl_mhz, site.rawer), np.nan)

    def by_p533(cases: Cases) -> Absorption:
        return answer(cases, p533.absorption_db(cases), p533.constants.uncertainty)

    return by_rawer if name == "rawer" else by_p533


def _check_model_suits(name: str, given: Columns, site: Coefficients) -> None:
    if name in SECTIONS and getattr(site, name) is None:
        problem = f"the table of {site.name} has no {name} section"
        raise InputError(f"{problem}; `absorpcli fit` makes one", "model")
    if "cos_chi" in given and name not in COS_CHI_MODELS:
        problem = f"the {name} model needs an hour"
        raise InputError(f"{problem}; choose --model zenith, cycle or rawer", "cos_chi")
    if name == "zenith" and np.isnan(given["month"]).any():
        raise InputError("the zenith model needs a month or a date", "month")
    if "fl_mhz" in given and name != "rawer":
        raise InputError("only --model rawer takes this", "fl_mhz")
