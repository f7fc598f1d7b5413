"""The inputs of a run, checked against each other and with what they leave out filled in.

Every command that predicts starts here. `complete_inputs` fixes the place and the time of each
case, and `solar_index` and `space_weather` then add the state of the sun.
"""

import itertools
from collections.abc import Callable, Collection, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns, wrap
from absorpcli.engine.places import may_meet_a_call, resolve_places, rough_places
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
    refuse,
)
from absorpcli.inputs.notation import clock_text
from absorpcli.inputs.quantities import END_ANTENNAS, ENDS, INDICES, QUANTITIES
from absorpcli.inputs.times import as_datetime64, calendar, fifteenth, month_of_year
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.models.solar_index import rz_from_f107
from absorpcli.physics.geometry import great_circle
from absorpcli.store import package_data

# A month with no date means its 15th in this year, which lies midway between leap days.
MONTH_YEAR = 2026

_CALM_KP = 2  # its ap is that of the usual day, so such a run need not load the storm's law
_PAPER_DISTANCES_KM = [float(km) for km in range(500, 1501, 100)]
# Each pair gives the same thing in two ways, so only one of the two may be given.
_RIVALS = [
    *itertools.combinations(INDICES, 2),
    ("freq_mhz", "fv_mhz"),
    ("hour", "cos_chi"),
    ("lat", "tx_lat"),
    ("distance_km", "tx_lat"),
    ("mode", "need_db"),
]
_ALL_OR_NONE = [("lat", "lon"), ENDS]


def complete_inputs(
    inputs: Columns, site: Coefficients, noon_by_default: bool = True
) -> tuple[Columns, tuple[int, ...]]:
    """Return flat, checked columns that fix each case's place and time, and the inputs' shape.

    `inputs` are arrays of numbers, text or dates by quantity, which broadcast together. The site
    gives the place and the clock where they name none. Besides the inputs, the columns are:

    lat, lon     the place, or the midpoint of the path
    east, north  the path's direction there; 0 where it has none
    distance_km  the path's length, if the inputs give its ends
    rough_place  the flag of that note, if some place may only stand for an area
    earth        "flat" or "curved"
    date         days since 1970, or NaN if only a month is given
    day          the date on the clock after any hour 24, or the month's 15th
    month, hour, utc_offset
    time_days    the moment in UTC, in days since 1970; absent if `cos_chi` stands for the hour
    """
    arrays, shape = flatten(with_both_antennas(inputs))
    arrays = _with_coordinates(arrays)
    zones = _parse_zones(
        arrays.pop("utc_offset", np.array([default_zone(arrays, site.utc_offset)]))
    )
    dates = arrays.pop("date", None)
    given = {
        name: values if QUANTITIES[name].use == "derived" else numbers(name, values)
        for name, values in arrays.items()
    }
    if dates is not None:
        may_be_words = dates.dtype.kind in "UO" and len(zones)  # such as "tomorrow"
        today = times.now(zones[0]).day if may_be_words else np.nan
        given = merge_moments(given, moments(dates, today))
    _check_combination(given)
    if not noon_by_default and not given.keys() & {"hour", "cos_chi"}:
        raise InputError("the observations give no time of day; add an hour column, or --hour")
    if may_meet_a_call(given):
        from absorpcli.engine.remembered import remembered_squares

        given |= remembered_squares(given)
    given |= place_columns(given, site) | rough_places(given)
    given |= _time_columns(given, given.get("utc_offset", zones))
    return given, shape


def solar_index(given: Columns, settings: Settings) -> tuple[str, ...]:
    """Add the column `rz`, from another index or else from the date.

    If it is looked up, the flags of its notes are added too, and its sources are returned.
    """
    if "ssn" in given:
        given["rz"] = np.round(given["ssn"] * package_data.solar_cycles().rz_per_ssn, 6)
    elif "f107" in given:
        given["rz"] = rz_from_f107(given["f107"], package_data.p533().constants.flux)
    if "rz" in given:
        return ()
    if np.isnan(given["date"]).any():
        problem = "the solar index can only be looked up for a date, not a month"
        raise InputError(f"{problem}; give --rz, --ssn or --f107, or a date such as 2027-06")
    index = settings.sunspots.on(given["day"])
    given |= {"rz": index.rz} | index.notes
    return tuple(dict.fromkeys(index.source.tolist()))


def space_weather(given: Columns, settings: Settings) -> None:
    """Add the columns of X-rays, protons and Kp that the feeds give, and a storm's `mean_ap`."""
    may_have_storm = "kp" in given and (given["kp"] > _CALM_KP).any()
    if not settings.weather and not may_have_storm:
        return
    from absorpcli.engine.disturbances import mean_ap, read_weather

    if settings.weather:
        read_weather(given, settings)
    if "kp" in given:
        given["mean_ap"] = mean_ap(given, settings)


def with_both_antennas(inputs: Columns) -> Columns:
    """Return the inputs with `antenna` turned into the antenna of each end that has none."""
    if "antenna" not in inputs:
        return inputs
    inputs = dict(inputs)
    texts = inputs.pop("antenna")
    antenna = numbers("antenna", texts.ravel()).reshape(texts.shape)  # so that an error names it
    return inputs | dict.fromkeys(ends_without_antenna(inputs), antenna)


def ends_without_antenna(inputs: Collection[str]) -> list[str]:
    """Return which of `tx_antenna` and `rx_antenna` the input `antenna` stands for."""
    ends = [name for name in END_ANTENNAS if name not in inputs]
    if not ends:
        raise InputError("each end has an antenna of its own, so this would not be used", "antenna")
    return ends


def names_a_place(inputs: Collection[str]) -> bool:
    """Whether these inputs put the cases anywhere but at the site of the coefficient table."""
    return any(name in inputs for name in ("at", "tx", "rx", "lat", "tx_lat", "rx_lat"))


def default_zone(inputs: Collection[str], site_offset: float) -> float:
    """Return the clock where no zone is given: UTC at a named place, or else the site's."""
    return 0.0 if names_a_place(inputs) else site_offset


def own_circuit(inputs: Collection[str], site: Coefficients) -> Columns:
    """Return the circuit that the table was fitted to, if it has one and the inputs name no path.

    That names no place, so it comes with the site's clock and shape of the earth.
    """
    names_a_path = not {"at", "tx", "rx", "lat", "lon", "distance_km", *ENDS}.isdisjoint(inputs)
    if names_a_path or not site.path:
        return {}
    circuit = {name: np.array(values[0]) for name, values in site.path.items()}
    if "fv_mhz" in inputs:
        del circuit["freq_mhz"]
    return circuit | {"utc_offset": np.array(site.utc_offset), "earth": np.array(site.earth)}


def usual_paths(options: Collection[str], site: Coefficients) -> dict[str, Sequence[float]]:
    """Return the lengths and frequencies that `oblique` runs through if its options give none."""
    usual: dict[str, Sequence[float]] = {}
    if {"tx_lat", "distance_km"}.isdisjoint(options) and not own_circuit(options, site):
        usual["distance_km"] = _PAPER_DISTANCES_KM
    if {"freq_mhz", "fv_mhz"}.isdisjoint(options):
        if site.path:
            usual["freq_mhz"] = site.path["freq_mhz"]
        else:
            usual["fv_mhz"] = site.freq_mhz.tolist()
    return usual


def _with_coordinates(arrays: Columns) -> Columns:
    """Return the columns with each place, such as `tx`, turned into its latitude and longitude.

    A place that is given by name brings that name along, and any station's file.
    """
    arrays = dict(arrays)
    for name in [name for name in arrays if QUANTITIES[name].parts]:
        if both := arrays.keys() & set(QUANTITIES[name].parts):
            raise InputError(f"give only one of {name} and {min(both)}")
        texts = [str(text) for text in arrays.pop(name).tolist()]
        arrays |= resolve_places(name, texts, beside=arrays)
    return arrays


def _parse_zones(zones: Array) -> Array:
    """Return offsets in hours, or objects if some zone is a named one."""
    if zones.dtype.kind in "iuf":
        return numbers("utc_offset", zones)
    return each_distinct("utc_offset", zones.tolist(), times.parse_zone)


def _check_combination(given: Columns) -> None:
    """Refuse inputs that lack their partners, or that say the same thing twice."""
    for names in _ALL_OR_NONE:
        missing = [name for name in names if name not in given]
        if 0 < len(missing) < len(names):
            raise InputError(f"this is missing; {', '.join(names)} go together", missing[0])
    for first, second in _RIVALS:
        if first in given and second in given:
            options = f"{QUANTITIES[first].option} and {QUANTITIES[second].option}"
            raise InputError(f"give only one of {options} (the columns {first} and {second})")
    if given.keys() & {"year", "day", "doy"}:
        by_month = given.keys() >= {"year", "month"}
        by_day_of_year = given.keys() >= {"year", "doy"} and "day" not in given
        if "date" in given or not (by_month or by_day_of_year):
            ways = "a date, or year and doy, or else year and month with or without day"
            raise InputError(f"give {ways}")


def place_columns(given: Columns, site: Coefficients) -> Columns:
    """Return the columns of the place, as `complete_inputs` lists them."""
    usual_earth = "curved" if names_a_place(given) else site.earth
    earth = given.get("earth", np.array([usual_earth], dtype=object))
    long_path = given.get("long_path", np.zeros(1))
    if "tx_lat" in given:
        tx_lat, tx_lon, rx_lat, rx_lon = (given[name] for name in ENDS)
        track = great_circle(tx_lat, tx_lon, rx_lat, rx_lon, long_path)
        names = ("lat", "lon", "distance_km", "east", "north")
        return {"earth": earth} | dict(zip(names, track, strict=True))
    refuse(long_path > 0, "long_path", "the long way round needs both ends, --tx and --rx")
    return {
        "earth": earth,
        "lat": given.get("lat", np.array([site.lat])),
        "lon": given.get("lon", np.array([site.lon])),
        "east": np.zeros(1),
        "north": np.zeros(1),
    }


def _stated_date(given: Columns) -> Array | None:
    """Return the days since 1970 that `date` or its parts give, or None if there is no date."""
    if "doy" in given:
        return date_from_doy(given["year"], given["doy"])
    if "year" in given:
        return date_from_parts(given["year"], given["month"], given.get("day"))
    return given.get("date")


def _time_columns(given: Columns, zones: Array) -> Columns:
    """Return the columns of the time, as `complete_inputs` lists them.

    With no date and no month it is today, and with no hour either it is the present minute.
    A date or a month with no hour means noon.
    """
    empty = np.array([np.nan])
    date = _stated_date(given)
    hour = given.get("hour")
    if date is None and "month" not in given:
        if "cos_chi" in given:
            return dict.fromkeys(("date", "day", "month", "hour", "utc_offset"), empty)
        date, present_hour, present_offset = _by_zone(zones, zones.size, _present_moment, count=3)
        if hour is None:
            hour = present_hour
            zones = present_offset

    if date is None:
        columns = {"date": empty, "month": given["month"]}
        day = fifteenth(MONTH_YEAR, given["month"])
    else:
        month = _month_of(date)
        in_another_month = given.get("month", month) != month
        refuse(in_another_month, "month", "the date lies in another month; give one of them")
        if "next_day" in given:
            date = date + given["next_day"]
            month = _month_of(date)
        columns = {"date": date, "month": month}
        day = date
    if "cos_chi" in given:
        return columns | {"day": day, "hour": empty, "utc_offset": empty}

    if hour is None:
        hour = _hour_nearest_noon(given["lon"], zones, day)
    offset = _utc_offsets(zones, day, hour)
    time_days = day + (hour - offset) / 24
    if hour.size and hour.max() == 24:
        day = day + 1.0 * (hour == 24)
    return columns | {"day": day, "hour": hour, "utc_offset": offset, "time_days": time_days}


def _month_of(date: Array) -> Array:
    """Return the month, 1-12, of days since 1970."""
    return month_of_year(calendar(date)[0]) + 1.0


def _present_moment(zone: times.Zone, rows: Array | slice) -> Array:
    """Return the present day, hour and offset of a zone, as a column that all its rows share."""
    return np.array(times.now(zone))[:, None]


def _hour_nearest_noon(lon: Array, zones: Array, day: Array) -> Array:
    """Return the whole hour on the clock that is nearest to the mean noon at a longitude."""
    offset = _utc_offsets(zones, day, np.array([12.0]))
    return wrap(np.floor(12.5 - lon / 15 + offset), 24)


def _utc_offsets(zones: Array, day: Array, hour: Array) -> Array:
    """Return each clock time's offset from UTC, in hours.

    An hour that the clocks repeat is read as its first coming, and one that they skip is refused.
    """
    if zones.dtype != object:
        return zones
    day, hour, _ = np.broadcast_arrays(day, hour, zones)

    def before_and_after(zone: times.Zone, rows: Array | slice) -> Array:
        return np.array(times.offsets(zone, day[rows], hour[rows]))

    def skipped(row: int) -> str:
        return f"the clocks skip {clock_text(hour[row])} on {as_datetime64(day)[row]}"

    before, after = _by_zone(zones, day.size, before_and_after, count=2)
    refuse(before < after, "hour", skipped)
    return np.asarray(before)


def _by_zone(
    zones: Array, size: int, values_in: Callable[[times.Zone, Array | slice], Array], count: int
) -> Array:
    """Return `values_in(zone, its rows)` for each distinct zone, in the order of the rows.

    The function gives `count` values for each row, so the result's shape is (count, size).
    """
    result = np.empty((count, size))
    if not size:
        return result
    for zone in set(zones.tolist()):
        rows = np.flatnonzero(zones == zone) if zones.size > 1 else slice(None)
        result[:, rows] = values_in(zone, rows)
    return result
