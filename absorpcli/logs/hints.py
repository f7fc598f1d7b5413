"""Columns whose heading only hints at an input. They count where that input would otherwise take a default."""

import re

from absorpcli.inputs.names import EVERY_COLUMN
from absorpcli.inputs.quantities import ENDS, INDICES
from absorpcli.logs import looks
from absorpcli.logs.decision import Decision
from absorpcli.logs.forms import UNITS
from absorpcli.logs.headings import SIDES, hinted, side
from absorpcli.logs.precedence import overruled_by

# The inputs that have a default, each with what a message calls it and with all that gives it.
_ASSUMED = {
    "date": ("the date", ("date", "month", "doy")),
    "hour": ("the time of day", ("hour", "cos_chi")),
    "at": ("the place", ("at", "lat", "tx", "rx", *ENDS)),
    "freq_mhz": ("the frequency", ("freq_mhz", "fv_mhz")),
    "observed_db": ("the absorption", ("observed_db", "level")),
}
# The radios' inputs, each with why a column that hints at it may mean something else.
_RADIO = {
    "power_w": "it could be watts or else dBm, which is power_dbm",
    "gain_db": "gain_db is that of both antennas together",
    "mode": "its heading is not just mode",
    "noise": "its heading is not just noise",
}
_FAMILIES = {"lat": "at", "lon": "at", "year": "date", "month": "date", "day": "date", "doy": "date"}
_DATE_PARTS = [("year", "month", "day"), ("year", "doy"), ("year", "month"), ("month",)]
_DURATIONS = {"s", "sec", "seconds", "ms", "us", "ns"}

Places = dict[str, dict[str, list[int]]]  # columns by the side that they name, and then by lat, lon or at


def _assumed(decision: Decision, name: str) -> bool:
    return name in decision.wanted and decision.lacks(*_ASSUMED[name][1])


def take_date_and_time(decision: Decision) -> None:
    if decision.lacks("date") and "month" not in decision.options:
        _take_date_parts(decision)
    sample, headings = decision.sample, decision.headings
    places = decision.plainly("date", "hour", "month", "day")
    dated = [at for at in places if looks.dated(sample[at]) or hinted(headings[at])[0] == {"date"}]
    timed = [at for at in dated if looks.timed(sample[at])]
    if _assumed(decision, "date"):
        decision.take_hinted(timed or dated, "date")
    if _assumed(decision, "hour"):
        times = [at for at in decision.plainly("hour", "date") if _DURATIONS.isdisjoint(headings[at].words)]
        decision.take_hinted([at for at in times if at not in dated], "hour")
    if timed and _assumed(decision, "hour"):
        raise decision.refusal(timed[0], "has a time of day, but the date is given already", "date")

    if _clock_is_assumed(decision):
        decision.take_hinted(decision.plainly("utc_offset"), "utc_offset")
    if _has_whole_hours(decision) and not any("max" in heading.words for heading in headings):
        after_the_hour = decision.columns["hour"].at + 1
        decision.take_hinted([at for at in decision.plainly("minute") if at == after_the_hour], "minute")


def _take_date_parts(decision: Decision) -> None:
    parts = {name: decision.plainly(name) for name in ("year", "month", "day", "doy")}
    if parts["year"] and not parts["month"] and decision.lacks("month"):
        following = parts["year"][0] + 1
        parts["month"] = [following] if following in decision.plainly("minute") else []  # the MM of YYYY,MM,DD
        parts["doy"] += [at for at in parts["day"] if any(re.fullmatch(r"\d{3}", cell) for cell in decision.sample[at])]
    found = {*decision.columns, *(name for name, places in parts.items() if places)}
    for name in next((names for names in _DATE_PARTS if found >= {*names}), ()):
        decision.take_hinted([] if name in decision.columns else parts[name], name)


def _clock_is_assumed(decision: Decision) -> bool:
    times = [decision.columns[name] for name in ("date", "hour") if name in decision.columns]
    stated = any(column.heading.clock for column in times) or looks.like(decision.cells_of("date"), looks.in_utc)
    return bool(times) and not decision.lacks("hour") and decision.lacks("utc_offset") and not stated


def _has_whole_hours(decision: Decision) -> bool:
    """Whether a column of minutes would change the times."""
    return decision.lacks("minute") and looks.like(decision.cells_of("hour"), looks.CELLS["minute"])


def take_places(decision: Decision) -> None:
    found: Places = {}
    for part in ("at", "lat", "lon"):
        for at in decision.plainly(part):
            found.setdefault(side(decision.headings[at]), {}).setdefault(part, []).append(at)
    for prefix in ("", "tx_", "rx_"):  # half a pair has been named
        for part, other in ("lat", "lon"), ("lon", "lat"):
            if prefix + other in decision.columns and decision.lacks(prefix + part):
                decision.take_hinted(found.get(prefix, {}).pop(part, []), prefix + part)

    ends = [end for end in ("tx_", "rx_") if "tx" in decision.wanted and decision.lacks(end[:2], f"{end}lat")]
    if len(ends) == 1 and not found.keys() & {ends[0], "my"} and decision.columns.keys() >= {"lat", "lon"}:
        found[""] = {part: [decision.columns.pop(part).at] for part in ("lat", "lon")}  # a list of stations
    if len(ends) == 1 or _assumed(decision, "at"):
        for prefix, named_side in _sides(decision, found, ends).items():
            parts = found[named_side]
            if "at" in parts and not parts.keys() >= {"lat", "lon"}:
                decision.take_hinted(parts["at"], prefix[:2] or "at")
            else:
                for part in ("lat", "lon"):
                    decision.take_hinted(parts.get(part, []), prefix + part)


def _sides(decision: Decision, found: Places, ends: list[str]) -> dict[str, str]:
    """Which side gives each missing end, or the one place. A place that names no end takes the end that is left."""
    if len(ends) == 1 or (ends and (len(found) > 1 or found.keys() & {*ends})):
        unsided = [name for name in (("my", "") if len(ends) == 2 else ("", "my")) if name in found]
        left = [end for end in ends if end not in found]
        return {end: end for end in ends if end in found} | dict(zip(left, unsided, strict=False))
    if "my" in found or list(found) == [""]:
        return {"": "my" if "my" in found else ""}
    if places := [at for parts in found.values() for each in parts.values() for at in each]:
        raise decision.refusal(min(places), "is one end of a path", "at")
    return {}


def take_others(decision: Decision) -> None:
    headings = decision.headings
    if _assumed(decision, "freq_mhz"):
        places = decision.plainly("freq_mhz")
        places = [at for at in places if "band" not in headings[at].words] or places
        for at in places:
            says_band = {*headings[at].words} <= {"band", "my", "tx", "rx"} and not headings[at].unit
            if says_band and looks.like(decision.sample[at], str.isdecimal):
                raise decision.refusal(at, "could be in metres, or else in MHz, which is freq_mhz", "freq_m")
        decision.take_hinted(places, "freq_mhz")
    if _assumed(decision, "observed_db"):
        decision.take_hinted(decision.plainly("observed_db"), "observed_db")
    for name in INDICES if decision.lacks(*INDICES) else ():
        for at in decision.plainly(name):
            raise decision.refusal(at, "may be a day's value, and only a smoothed one will do", name)
    if "power_w" in decision.wanted and decision.lacks("power_w"):
        places = [at for at in decision.plainly("power_w") if side(headings[at]) != "rx_"]
        decision.take_hinted([at for at in places if UNITS["power_w"].keys() & {*headings[at].words}][:1], "power_w")


def _warn_of_radios(decision: Decision) -> None:
    for name, doubt in _RADIO.items():
        if name not in decision.wanted or not decision.lacks(*overruled_by({name})):
            continue
        plain = decision.plainly(name) if name == "power_w" else []  # whatever its cells: 0 dBm is no number of watts
        for at, heading in list(decision.free.items()):
            is_received = name == "power_w" and side(heading) == "rx_"
            borne_out = name in hinted(heading)[0] and looks.like(decision.sample[at], looks.CELLS[name])
            if (at in plain or borne_out) and not is_received:
                decision.advise(at, f"is not read, since {doubt}", name)


def warn_of_lookalikes(decision: Decision) -> None:
    _warn_of_radios(decision)
    for at in decision.plainly("minute") if _has_whole_hours(decision) else ():
        if not any("max" in heading.words for heading in decision.headings):
            decision.advise(at, "is not read, so the hours are taken as whole", "minute")
    for at in decision.plainly("day") if "month" in decision.columns and decision.lacks("date", "day", "doy") else ():
        if looks.like(decision.sample[at], looks.CELLS["minute"]):
            decision.advise(at, "is not read without a year, so each month means its 15th", "day")

    assumed, clock_is_assumed = [name for name in _ASSUMED if _assumed(decision, name)], _clock_is_assumed(decision)
    for at, heading in list(decision.free.items()):
        if heading.key.removesuffix("_input") in EVERY_COLUMN and heading.key not in ("lat", "lon", *ENDS):
            continue
        sure, maybe, plain = hinted(heading)
        is_radio = all(word in SIDES for word in heading.words) or not sure.isdisjoint(_RADIO)  # `tx`, `TX power`
        telling = plain and not is_radio
        by_heading = {_FAMILIES.get(name, name): name for name in sorted(sure | (maybe if telling else set()))}
        by_cells = {name: name for name in assumed if looks.like(decision.sample[at], looks.CELLS[name])}
        if family := next((name for name in (*by_cells, *by_heading) if name in assumed), None):
            name = (by_heading | by_cells)[family]
            is_end = name == "at" and side(heading) in ("tx_", "rx_") and "tx" in decision.wanted
            problem = f"is not read, and {_ASSUMED[family][0]} is not given"
            decision.advise(at, problem, side(heading)[:2] if is_end else name)
        elif clock_is_assumed and ("utc_offset" in sure or looks.like(decision.sample[at], looks.city_zone)):
            decision.advise(at, "is not read, and the time zone is not given", "utc_offset")
        elif (part := re.search(r"l(at|on)(?=\w*?[ _]?min)", heading.key[:40])) and part[0] in decision.columns:
            raise decision.refusal(at, "holds minutes of arc, which must be added to the degrees first", part[0])
