"""Sunspot numbers: reading the files of SILSO and NOAA, and keeping a local copy of NOAA's."""

import json
import os
import re
import time
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from absorpcli.errors import AbsorpError, InputError
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.models import solar_index
from absorpcli.models.solar_index import Monthly, Series
from absorpcli.store.cache import copy_path, opened_copy, write_copy
from absorpcli.store.files import Source, label, read_text, without_remarks
from absorpcli.store.package_data import solar_cycles

LIMIT_BYTES = 5_000_000
STALE_DAYS = 90
COPY_FORMAT = 1

_MISSING = -1  # how both SILSO and NOAA write a month that has no number yet
_SILSO_FILE = "SN_ms_tot_V2.0.csv"


class NoaaFile(NamedTuple):
    """One of the two files that an update fetches."""

    path: str
    key: str  # of the smoothed number in each entry


NOAA_FILES = {
    "observed": NoaaFile("observed-solar-cycle-indices.json", "smoothed_ssn"),
    "forecast": NoaaFile("predicted-solar-cycle.json", "predicted_ssn"),
}


class SunspotCopy(NamedTuple):
    """The local copy as it was read: NOAA's smoothed numbers, observed and forecast."""

    fetched: float  # seconds since 1970
    observed: Monthly
    forecast: Monthly

    @property
    def age_days(self) -> float:
        return (time.time() - self.fetched) / 86400


def load_sunspots(files: Sequence[Source] = ()) -> solar_index.Sunspots:
    """Return the sunspot numbers of some files, of the local copy and of the built-in estimate.

    Observations come before forecasts, and among each the files come before the local copy.
    A damaged copy is passed over.
    """
    observations: list[Series] = []
    forecasts: list[Series] = []
    for file in files:
        text = read_text(file, LIMIT_BYTES)
        series = Series(label(file), parse_series(text, label(file)))
        if _is_forecast(text):
            forecasts.append(series)
        else:
            observations.append(series)

    try:
        copy = read_copy()
    except AbsorpError:
        copy = None
    if copy:
        note = "rz_stale" if copy.age_days > STALE_DAYS else ""
        observations.append(Series("NOAA's observations in the local copy", copy.observed))
        forecasts.append(Series("NOAA's forecast in the local copy", copy.forecast, note))

    cycles = solar_cycles()
    forecasts = [solar_index.without_idle_tail(series, cycles) for series in forecasts]
    in_order = [*observations, *forecasts, solar_index.estimate(cycles), solar_index.guess(cycles)]
    return solar_index.Sunspots(in_order, cycles.rz_per_ssn)


def _is_forecast(text: str) -> bool:
    """Return whether a file is a forecast: NOAA's by its key, or SILSO's by its lone colons."""
    if '"smoothed_ssn"' in text:
        return False
    return bool(re.search(r'"predicted_ssn"|\d +: +\d', text))


def parse_series(text: str, file: str) -> Monthly:
    """Return the smoothed numbers in a text from NOAA or SILSO. `file` names it in errors."""
    text = without_remarks(text)
    is_json = text.lstrip().startswith(("[", "{"))
    monthly = _parse_noaa(text, file) if is_json else _parse_silso(text, file)
    if not monthly:
        problem = f"{file} holds no smoothed sunspot numbers"
        raise InputError(f"{problem}; give a monthly file from SILSO or NOAA")
    return monthly


def _parse_noaa(text: str, file: str) -> Monthly:
    try:
        entries = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file} is not valid JSON: {error}") from None
    if not isinstance(entries, list):
        return {}
    monthly: Monthly = {}
    for number, entry in enumerate(entries, 1):
        try:
            ssn = entry["smoothed_ssn" if "smoothed_ssn" in entry else "predicted_ssn"]
            tag = entry["time-tag"]
            _add_month(monthly, tag[:4], tag[5:7], _MISSING if ssn is None else ssn)
        except (KeyError, TypeError, ValueError, OverflowError):
            expected = "a new time-tag, with smoothed_ssn or predicted_ssn"
            raise InputError(f"{file}, entry {number}: expected {expected}") from None
    return _without_missing(monthly)


def _parse_silso(text: str, file: str) -> Monthly:
    """Return the smoothed numbers in a table from SILSO. Plain monthly means are smoothed here."""
    monthly, has_old_layout = _silso_rows(text, file)
    if has_old_layout or solar_index.is_on_zurich_scale(monthly, solar_cycles()):
        problem = f"{file} is on the Zurich scale, which SILSO retired in 2015"
        raise InputError(f"{problem}; give its {_SILSO_FILE}")

    is_named_unsmoothed = os.path.basename(file).startswith("SN_m_tot")
    if not is_named_unsmoothed and not solar_index.is_unsmoothed(monthly):
        return monthly
    smoothed = solar_index.smoothed(monthly)
    if monthly and not smoothed:
        problem = f"{file} holds unsmoothed monthly means, and smoothing takes 13 in a row"
        raise InputError(f"{problem}; give more of them")
    return smoothed


def _silso_rows(text: str, file: str) -> tuple[Monthly, bool]:
    """Return a table's numbers, and whether all its rows have the layout of before 2015."""
    monthly: Monthly = {}
    old_rows = 0
    for number, line in enumerate(text.split("\n"), 1):
        fields = _silso_fields(tidy(line))
        if not fields:
            continue
        if not monthly:
            _refuse_other_periods(fields, file)
            if not re.fullmatch(r"\d{4}(\.0)?", fields[0]):  # a title or a header
                continue
        try:
            year, month, decimal_year, ssn = fields[:4]
            if not 0 <= float(decimal_year) - float(year) < 1:
                raise ValueError(decimal_year)
            _add_month(monthly, year, month, ssn)
        except (ValueError, OverflowError):
            expected = "the year, a new month, the decimal year and the sunspot number"
            raise InputError(f"{file}, line {number}: expected {expected}") from None
        # The old layout has a flag where today's has the standard deviation.
        old_rows += len(fields) == 7 and fields[4] in ("0", "1") and "." in fields[5]
    return _without_missing(monthly), 0 < old_rows == len(monthly)


def _silso_fields(line: str) -> list[str]:
    if re.search(r"[;\t]", line):  # then a comma can only be a decimal one
        line = line.replace(",", ".")
    return re.findall(r'[^\s;,:"]+', line)


def _refuse_other_periods(fields: list[str], file: str) -> None:
    """Refuse a daily file, whose fourth field is the decimal year, and a yearly one."""
    if len(fields) > 4 and re.fullmatch(r"(\d{4}) \d\d? \d\d? \1\.\d+", " ".join(fields[:4])):
        period = "daily"
    elif len(fields) > 1 and re.fullmatch(r"\d{4}\.5", fields[0]):
        period = "yearly"
    else:
        return
    problem = f"{file} holds SILSO's {period} numbers"
    raise InputError(f"{problem}; give its monthly smoothed ones, {_SILSO_FILE}")


def _add_month(monthly: Monthly, year: Any, month: Any, ssn: Any) -> None:
    """Add a month from numbers or their text. A repeated or impossible one raises ValueError."""
    key = solar_index.month_number(int(float(year)), int(float(month)))
    if key in monthly or not 1 <= float(month) <= 12:
        raise ValueError(month)
    if float(ssn) != _MISSING and not 0 <= float(ssn) <= QUANTITIES["ssn"].high:
        raise ValueError(ssn)
    monthly[key] = float(ssn)


def _without_missing(monthly: Monthly) -> Monthly:
    return {month: ssn for month, ssn in monthly.items() if ssn != _MISSING}


def read_copy() -> SunspotCopy | None:
    """Return the local copy, or None if there is none."""
    with opened_copy("sunspots", COPY_FORMAT, "sunspots update") as stored:
        if stored is None:
            return None
        observed = _stored_months(stored["observed"])
        forecast = _stored_months(stored["forecast"])
        return SunspotCopy(stored["fetched"], observed, forecast)


def _stored_months(stored: Any) -> Monthly:
    monthly: Monthly = {}
    for tag, ssn in stored.items():
        if ssn < 0:  # the copy holds no missing months
            raise ValueError(ssn)
        _add_month(monthly, tag[:4], tag[5:], ssn)
    return monthly


def update_copy(base_url: str, timeout_s: float) -> None:
    """Fetch and check both of NOAA's files, and only then replace the local copy."""
    from absorpcli.store.download import download

    content = {}
    for name, (path, key) in NOAA_FILES.items():
        monthly = download(base_url, path, partial(_read_reply, key), LIMIT_BYTES, timeout_s)
        content[name] = {_month_text(month): ssn for month, ssn in monthly.items()}
    write_copy("sunspots", COPY_FORMAT, time.time(), content)


def _read_reply(key: str, text: str) -> Monthly:
    if not text.lstrip().startswith("[") or f'"{key}"' not in text:
        raise ValueError(f"the reply is not NOAA's JSON with {key}")
    return parse_series(text, "the reply")


def copy_status() -> str:
    """Return a sentence on the local copy: where it is and how old, or why it is not used."""
    try:
        copy = read_copy()
    except AbsorpError as error:
        return f"The local copy is not used: {error}"
    if copy is None:
        return "There is no local copy."
    path = label(copy_path("sunspots"))
    age_days = max(copy.age_days, 0)
    last_month = _month_text(max([*copy.observed, *copy.forecast], default=0))
    return f"The local copy, {path}, is {age_days:.0f} days old and runs to {last_month}."


def _month_text(month: int) -> str:
    """Return a month since 1970 as YYYY-MM."""
    return f"{1970 + month // 12}-{month % 12 + 1:02d}"
