"""`link` and `window`: what gets through, from input columns to the output columns."""

from collections.abc import Collection

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.chunking import by_path
from absorpcli.engine.complete_inputs import (
    complete_inputs,
    own_circuit,
    solar_index,
    space_weather,
)
from absorpcli.engine.link_budget import LinkBudget
from absorpcli.engine.results import Prediction, assemble, in_chunks, note_text
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.notation import AMATEUR_BANDS, band_name
from absorpcli.inputs.output_names import RADIO
from absorpcli.inputs.quantities import ENDS, INDICES, INPUTS
from absorpcli.physics.geometry import Track, bearing_deg
from absorpcli.store.ccir_maps import sky_wave_model

USUAL_RADIO = {
    "long_path": 0.0,
    "power_w": 100.0,
    "gain_db": 0.0,
    "mode": "ssb",
    "noise": "residential",
}
SEARCHED_MHZ = np.arange(10, 301) / 10
WINDOW_PATHS = 100  # at a time, since each is tried on 300 frequencies


def link(inputs: Columns, settings: Settings) -> Prediction:
    given, shape, rz_sources = complete_link_inputs(inputs, settings)
    size = int(np.prod(shape))

    def compute(part: Columns, count: int) -> Columns:
        budget = LinkBudget(part, count, part["freq_mhz"], settings)
        ray, reported = budget.cases.ray, budget.fields.reported
        model, notes = budget.model_and_notes(*np.indices(reported.shape))
        return (budget.terms() if size == 1 else {}) | {
            "muf_mhz": budget.muf_mhz,
            "hops": ray.hops[reported],
            "layer": np.array(["F", "E"], dtype=object)[budget.rays.is_e[reported].astype(np.intp)],
            "elevation_deg": ray.elevation_deg[reported],
            "absorption_db": budget.of_reported(budget.absorption_db),
            "loss_db": budget.loss_db,
            "field_dbuv": budget.field_dbuv,
            "snr_db": budget.snr_db,
            "chance_pct": budget.chance_pct,
            **{name: budget.of_reported(values) for name, values in budget.disturbed_db.items()},
            "model": model,
            "note": note_text(notes | {"above_muf": budget.fields.above_muf}),
        }

    results = by_path(given, size, ["freq_mhz", *RADIO[1:]], compute)
    return assemble("link", given, results, shape, rz_sources)


def window(inputs: Columns, settings: Settings) -> Prediction:
    """The bands to choose from are those of the setup, or else each case's own `freq_mhz`."""
    given, shape, rz_sources = complete_link_inputs(inputs, settings)
    searched = len(SEARCHED_MHZ)
    listed_mhz = (
        settings.bands_mhz if settings.bands_mhz.size else np.array(list(AMATEUR_BANDS.values()))
    )

    def compute(part: Columns, count: int) -> Columns:
        bands_mhz = part["freq_mhz"][None] if "freq_mhz" in part else listed_mhz[:, None]
        freq_mhz = np.vstack(
            [np.broadcast_to(mhz, (len(mhz), count)) for mhz in (SEARCHED_MHZ[:, None], bands_mhz)]
        )
        budget, paths = LinkBudget(part, count, freq_mhz, settings), np.arange(count)
        luf_mhz = lowest_usable_mhz(budget.snr_db[:searched] - part["need_db"], budget.muf_mhz)
        chance_pct = np.nan_to_num(budget.chance_pct, nan=-1)
        best, best_band = (
            chance_pct[:searched].argmax(axis=0),
            searched + chance_pct[searched:].argmax(axis=0),
        )
        # A model that has no value for some of the frequencies must not pass its edge off as the path's.
        unknown = (chance_pct[:searched] < 0) & (SEARCHED_MHZ[:, None] < budget.muf_mhz)
        noted = np.where(unknown.any(axis=0), unknown.argmax(axis=0), best_band)
        closed = np.isnan(luf_mhz) & (chance_pct[best, paths] >= 0)
        names = np.array(
            [band_name(mhz) or f"{mhz:g}MHz" for mhz in freq_mhz[best_band, paths].tolist()], object
        )
        return {
            "luf_mhz": luf_mhz,
            "best_mhz": np.where(chance_pct[best, paths] < 0, np.nan, SEARCHED_MHZ[best]),
            "muf_mhz": budget.muf_mhz,
            "best_band": np.where(chance_pct[best_band, paths] < 0, "", names),
            "chance_pct": budget.chance_pct[best_band, paths],
            **{
                name: budget.of_reported(values)[best_band, paths]
                for name, values in budget.disturbed_db.items()
            },
            "note": note_text(budget.model_and_notes(noted, paths)[1] | {"closed": closed}),
        }

    step = max(WINDOW_PATHS * searched // (searched + len(listed_mhz)), 1)
    return assemble(
        "window", given, in_chunks(given, int(np.prod(shape)), compute, step), shape, rz_sources
    )


def whole_day(
    result: Columns, given: Collection[str], hours: Array, settings: Settings
) -> tuple[Array, Array, Array]:
    """For the link and day of one row of results: the chance at these hours on `SEARCHED_MHZ`, the LUF and the MUF."""
    unused = {
        "hour",
        "freq_mhz",
        "mode",
        *INDICES[1:],
        "month" if not np.isnat(result["date"][0]) else "date",
    }
    unused |= {"lat", "lon", "distance_km"} if not np.isnan(result["tx_lat"][0]) else set(ENDS)
    unused |= settings.weather.keys() - set(given)  # those change through the day
    inputs = {
        name: result[name] for name in INPUTS["link"] if name in result and name not in unused
    }
    day = link(inputs | {"hour": hours[:, None], "freq_mhz": SEARCHED_MHZ}, settings)
    return (
        day.chance_pct.T,
        lowest_usable_mhz((day.snr_db - day.need_db).T, day.muf_mhz[:, 0]),
        day.muf_mhz[:, 0],
    )


def lowest_usable_mhz(margin_db: Array, muf_mhz: Array) -> Array:
    """The LUF, from the SNR's margin with a row for each of `SEARCHED_MHZ`; NaN if the path is closed."""
    usable = (margin_db >= 0) & (SEARCHED_MHZ[:, None] < muf_mhz)
    return np.where(usable.any(axis=0), SEARCHED_MHZ[usable.argmax(axis=0)], np.nan)


def complete_link_inputs(
    inputs: Columns, settings: Settings, noon_by_default: bool = True
) -> tuple[Columns, tuple[int, ...], tuple[str, ...]]:
    """As `settle`, with the radios and the bearing; and where Rz was looked up."""
    circuit = own_circuit(inputs, settings.site)
    inputs = {
        name: circuit[name] for name in circuit.keys() & {*ENDS, "distance_km", "utc_offset"}
    } | inputs
    has_path = inputs.keys() & {*ENDS, "tx", "rx"} or (
        "distance_km" in inputs and inputs.keys() & {"at", "lat", "lon"}
    )
    if not has_path and not circuit:
        in_a_file = "in a file: tx and rx, or tx_lat to rx_lon"
        raise InputError(f"a link needs --tx and --rx, or --at and --distance ({in_a_file})")
    given, shape = complete_inputs(
        inputs | {"earth": np.array("curved")}, settings.site, noon_by_default
    )
    usual = USUAL_RADIO | ({"mode": ""} if "need_db" in given else {})
    for name, value in usual.items():
        given.setdefault(name, np.array([value], object if isinstance(value, str) else float))
    if "need_db" not in given:
        given["need_db"] = np.array(
            list(
                map(sky_wave_model().constants.chance.need_db.__getitem__, given["mode"].tolist())
            ),
            float,
        )
    if "tx_lat" in given:
        track = Track(*(given[name] for name in ("lat", "lon", "distance_km", "east", "north")))
        given["bearing_deg"] = bearing_deg(track, given["tx_lat"], given["tx_lon"])
    space_weather(given, settings)
    return given, shape, solar_index(given, settings)
