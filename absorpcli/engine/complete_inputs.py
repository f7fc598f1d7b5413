"""Where and when: the inputs checked against each other, and what they leave out filled in."""

import itertools
from collections.abc import Callable, Collection

import numpy as np

from absorpcli.arrays import Array, Columns, wrap
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs import times
from absorpcli.inputs.columns import (
    date_from_doy,
    date_from_parts,
    each_distinct,
    flatten,
    merge_moments,
    moments,
    numbers,
    places,
    refuse,
)
from absorpcli.inputs.notation import clock_text
from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES
from absorpcli.inputs.times import as_datetime64, calendar, fifteenth, month_of_year
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.models.solar_index import rz_from_f107
from absorpcli.physics.geometry import great_circle
from absorpcli.store import package_data

# A month with no date means its 15th in this year, which lies midway between leap days.
MONTH_YEAR = 2026

_RIVALS = [
    *itertools.combinations(INDICES, 2),
    ("freq_mhz", "fv_mhz"), ("hour", "cos_chi"), ("lat", "tx_lat"), ("distance_km", "tx_lat"),
    ("mode", "need_db"),
]  # fmt: skip
_TOGETHER = [("lat", "lon"), ENDS]


def names_a_place(inputs: Collection[str]) -> bool:
    return any(name in inputs for name in ("at", "tx", "rx", "lat", "tx_lat", "rx_lat"))


def default_zone(inputs: Collection[str], site_offset: float) -> float:
    return 0.0 if names_a_place(inputs) else site_offset


def own_circuit(inputs: Collection[str], site: Coefficients) -> Columns:
    """Where the inputs name no path, the station's own. It names no place, so the station's clock and earth hold."""
    if not site.path or not {"at", "tx", "rx", "lat", "lon", "distance_km", *ENDS}.isdisjoint(
        inputs
    ):
        return {}
    circuit = {name: np.array(values[0]) for name, values in site.path.items()}
    if "fv_mhz" in inputs:
        del circuit["freq_mhz"]
    return circuit | {"utc_offset": np.array(site.utc_offset), "earth": np.array(site.earth)}


def usual_paths(options: Collection[str], site: Coefficients) -> dict[str, list[float]]:
    """What the command `oblique` sweeps through, where its options give no length or no frequency."""
    usual = {}
    if {"tx_lat", "distance_km"}.isdisjoint(options) and not own_circuit(options, site):
        usual["distance_km"] = [float(km) for km in range(500, 1501, 100)]
    if {"freq_mhz", "fv_mhz"}.isdisjoint(options):
        name, values = (
            ("freq_mhz", site.path["freq_mhz"]) if site.path else ("fv_mhz", site.freq_mhz.tolist())
        )
        usual[name] = values
    return usual


def complete_inputs(
    inputs: Columns, site: Coefficients, noon_by_default: bool = True
) -> tuple[Columns, tuple[int, ...]]:
    """Flat columns that fix the place and the time of every case, and the shape that the inputs broadcast to.

    `date` holds days since 1970, or NaN. `day` is the date on the clock after any hour 24, or a month's 15th.
    """
    arrays, shape = flatten(inputs)
    for name in [name for name in arrays if QUANTITIES[name].parts]:
        if both := arrays.keys() & set(QUANTITIES[name].parts):
            raise InputError(f"give only one of {name} and {min(both)}")
        arrays |= places(name, arrays.pop(name))
    zones = arrays.pop("utc_offset", np.array([default_zone(arrays, site.utc_offset)]))
    numeric = zones.dtype.kind in "iuf"
    zones = (
        numbers("utc_offset", zones)
        if numeric
        else each_distinct("utc_offset", zones.tolist(), times.parse_zone)
    )
    dates = arrays.pop("date", None)
    given = {name: numbers(name, values) for name, values in arrays.items()}
    if dates is not None:
        today = times.now(zones[0])[0] if dates.dtype.kind in "UO" and len(zones) else np.nan
        given = merge_moments(given, moments(dates, today))
    _check_together(given)
    if not noon_by_default and not given.keys() & {"hour", "cos_chi"}:
        raise InputError("the observations give no time of day; add an hour column, or --hour")
    given |= _place(given, site)
    given |= _time(given, given.get("utc_offset", zones))
    return given, shape


def space_weather(given: Columns, settings: Settings) -> None:
    """Put the feeds' readings among the columns."""
    if settings.weather:
        from absorpcli.engine.disturbances import read_weather

        read_weather(given, settings)


def solar_index(given: Columns, settings: Settings) -> tuple[str, ...]:
    """Put Rz among the columns. One that is looked up brings its notes along, and its sources are returned."""
    if "ssn" in given:
        given["rz"] = np.round(given["ssn"] * package_data.solar_cycles().rz_per_ssn, 6)
    elif "f107" in given:
        given["rz"] = rz_from_f107(given["f107"], package_data.p533().constants.flux)
    if "rz" in given:
        return ()
    if np.isnan(given["date"]).any():
        raise InputError(
            "the solar index can only be looked up for a date, not a month; give --rz, --ssn or --f107"
        )
    index = settings.sunspots.on(given["day"])
    given |= {"rz": index.rz} | index.notes
    return tuple(dict.fromkeys(index.source.tolist()))


def _check_together(given: Columns) -> None:
    for names in _TOGETHER:
        if (missing := [name for name in names if name not in given]) and len(missing) < len(names):
            raise InputError(f"this is missing; {', '.join(names)} go together", missing[0])
    for first, second in _RIVALS:
        if first in given and second in given:
            options = f"{QUANTITIES[first].option} and {QUANTITIES[second].option}"
            raise InputError(f"give only one of {options} (the columns {first} and {second})")
    has_parts = given.keys() >= {"year", "month"} or (
        given.keys() >= {"year", "doy"} and "day" not in given
    )
    if given.keys() & {"year", "day", "doy"} and ("date" in given or not has_parts):
        raise InputError("give a date, or year and doy, or else year and month with or without day")


def _place(given: Columns, site: Coefficients) -> Columns:
    earth = given.get(
        "earth", np.array(["curved" if names_a_place(given) else site.earth], dtype=object)
    )
    if "tx_lat" not in given:
        is_long = given.get("long_path", np.zeros(1)) > 0
        refuse(is_long, "long_path", "the long way round needs both ends, --tx and --rx")
        lat, lon = given.get("lat", np.array([site.lat])), given.get("lon", np.array([site.lon]))
        return {"earth": earth, "lat": lat, "lon": lon, "east": np.zeros(1), "north": np.zeros(1)}
    track = great_circle(*(given.get(name, np.zeros(1)) for name in (*ENDS, "long_path")))
    return {"earth": earth} | dict(
        zip(("lat", "lon", "distance_km", "east", "north"), track, strict=True)
    )


def _time(given: Columns, zones: Array) -> Columns:
    empty, date, hour = np.array([np.nan]), given.get("date"), given.get("hour")
    if "doy" in given:
        date = date_from_doy(given["year"], given["doy"])
    elif date is None and "year" in given:
        date = date_from_parts(given["year"], given["month"], given.get("day"))
    elif date is None and "month" not in given:
        if "cos_chi" in given:
            return dict.fromkeys(("date", "day", "month", "hour", "utc_offset"), empty)
        date, present, offset = _by_zone(
            zones, zones.size, lambda zone, _: np.array(times.now(zone))[:, None], 3
        )
        if hour is None:
            hour, zones = present, offset

    if date is None:
        date, month, day = empty, given["month"], fifteenth(MONTH_YEAR, given["month"])
    else:
        month, day = month_of_year(calendar(date)[0]) + 1.0, date
        refuse(
            given.get("month", month) != month,
            "month",
            "the date lies in another month; give one of them",
        )
    if "cos_chi" in given:
        return {"date": date, "day": day, "month": month, "hour": empty, "utc_offset": empty}

    if hour is None:  # the whole hour nearest the place's mean noon
        hour = wrap(np.floor(12.5 - given["lon"] / 15 + _offsets(zones, day, np.array([12.0]))), 24)
    offset = _offsets(zones, day, hour)
    time_days = day + (hour - offset) / 24
    day = day + 1.0 * (hour == 24) if hour.size and hour.max() == 24 else day
    return {
        "date": date,
        "day": day,
        "month": month,
        "hour": hour,
        "utc_offset": offset,
        "time_days": time_days,
    }


def _offsets(zones: Array, day: Array, hour: Array) -> Array:
    """Each clock time's offset from UTC. An hour that comes twice is read as its first coming."""
    if zones.dtype != object:
        return zones
    day, hour, _ = np.broadcast_arrays(day, hour, zones)

    def both(zone: times.Zone, rows: Array | slice) -> Array:
        return np.array(times.offsets(zone, day[rows], hour[rows]))

    before, after = _by_zone(zones, day.size, both, 2)
    refuse(
        before < after,
        "hour",
        lambda row: f"the clocks skip {clock_text(hour[row])} on {as_datetime64(day)[row]}",
    )
    offset: Array = before
    return offset


def _by_zone(
    zones: Array, size: int, values_in: Callable[[times.Zone, Array | slice], Array], count: int
) -> Array:
    """`values_in(zone, rows)` for each distinct zone, put back in the rows' order."""
    result = np.empty((count, size))
    for zone in set(zones.tolist()) if result.size else ():
        rows = np.flatnonzero(zones == zone) if zones.size > 1 else slice(None)
        result[:, rows] = values_in(zone, rows)
    return result
