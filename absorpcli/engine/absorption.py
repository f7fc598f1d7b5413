"""`predict` and `oblique`: from input columns, through the chosen model, to the output columns."""

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.cases import build_cases, with_strongest_rays
from absorpcli.engine.choice import MARTYN_MODELS, PAPER_MODELS, choose_model
from absorpcli.engine.defaults import own_circuit, settle, solar_index, space_weather
from absorpcli.engine.notes import note_text
from absorpcli.engine.results import Prediction, assemble, in_chunks
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError
from absorpcli.inputs.names import NOTES, column_names, is_disturbed
from absorpcli.inputs.quantities import ENDS
from absorpcli.models.crossings import Crossings
from absorpcli.store import shipped


def predict(inputs: Columns, setup: Setup) -> Prediction:
    given, shape = settle(inputs, setup.station)
    oblique = "distance_km" in given
    if not given.keys() & {"freq_mhz", "fv_mhz"}:
        given["fv_mhz" if oblique else "freq_mhz"] = np.array([setup.station.main_freq_mhz])
    rz_sources = solar_index(given, setup)
    space_weather(given, setup)
    results = evaluate(given, int(np.prod(shape)), setup)
    return assemble("oblique" if oblique else "predict", given, results, shape, rz_sources)


def oblique(inputs: Columns, setup: Setup) -> Prediction:
    inputs = own_circuit(inputs, setup.station) | inputs
    if not inputs.keys() & {"distance_km", "tx", "rx", *ENDS}:
        raise InputError("a path needs --distance, or --tx and --rx (the columns distance_km, or tx_lat to rx_lon)")
    return predict(inputs, setup)


def evaluate(given: Columns, size: int, setup: Setup) -> Columns:
    """The computed columns for settled cases."""
    p533, command = shipped.p533(), "oblique" if "distance_km" in given else "predict"
    names = column_names(command, given.keys() - {"long_path", *ENDS})
    answer_for = choose_model(setup.model, given, setup.station)

    def compute(part: Columns, size: int) -> Columns:
        if setup.model not in PAPER_MODELS:
            part = with_strongest_rays(part, size, setup.station, setup.rays_given_back)
        cases = build_cases(part, size, setup.station, always_e=setup.model in MARTYN_MODELS)
        answer = answer_for(cases._replace(extraordinary=setup.extraordinary))
        notes = {"night": cases.sky.cos_chi <= 0, "auroral": p533.auroral(cases)} | answer.notes
        above_e = cases.ray.height_km > p533.k.path.e_top_km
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
            from absorpcli.engine import disturbance

            terms = disturbance.terms_db(cases, Crossings(cases), part, setup)
            results |= terms | {"absorption_db": answer.absorption_db + terms["flare_db"] + terms["polar_db"]}
            results["uncertainty_db"] = disturbance.uncertainty_db(results["uncertainty_db"], terms)
        return {name: results[name] for name in names if name not in given}

    return in_chunks(given, size, compute)
