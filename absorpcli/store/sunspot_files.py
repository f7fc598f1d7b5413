"""Sunspot files: those of SILSO and NOAA, and the local copy."""

import json
import math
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
from absorpcli.store.cache import copy_path, opened_copy, write_copy
from absorpcli.store.files import Source, label, read_text, without_remarks
from absorpcli.store.package_data import solar_cycles

LIMIT_BYTES = 5_000_000
STALE_DAYS = 90
COPY_FORMAT = 1
FILES = {
    "observed": ("observed-solar-cycle-indices.json", "smoothed_ssn"),
    "forecast": ("predicted-solar-cycle.json", "predicted_ssn"),
}

Monthly = dict[int, float]  # by month since 1970


class Copy(NamedTuple):
    fetched: float  # seconds since 1970
    observed: Monthly
    forecast: Monthly

    @property
    def age_days(self) -> float:
        return (time.time() - self.fetched) / 86400


def load_sunspots(files: Sequence[Source] = ()) -> solar_index.Sunspots:
    """Observations come before forecasts, and files before the local copy. A damaged copy is passed over."""
    observed, forecasts = list[solar_index.Series](), list[solar_index.Series]()
    for file in files:
        text = read_text(file, LIMIT_BYTES)
        is_forecast = re.search(r'"predicted_ssn"|\d +: +\d', text) and '"smoothed_ssn"' not in text
        (forecasts if is_forecast else observed).append(
            solar_index.Series(label(file), parse_series(text, label(file)))
        )
    try:
        copy = read_copy()
    except AbsorpError:
        copy = None
    if copy:
        note = "rz_stale" if copy.age_days > STALE_DAYS else ""
        observed.append(solar_index.Series("NOAA's observations in the local copy", copy.observed))
        forecasts.append(
            solar_index.Series("NOAA's forecast in the local copy", copy.forecast, note)
        )
    k = solar_cycles()
    forecasts = [solar_index.within_its_cycles(series, k) for series in forecasts]
    return solar_index.Sunspots([*observed, *forecasts, solar_index.estimate(k)], k.rz_per_ssn)


def parse_series(text: str, file: str) -> Monthly:
    """The smoothed numbers in a file of either kind. A file of plain monthly means is smoothed here."""
    text = without_remarks(text)
    values = _noaa(text, file) if text.lstrip().startswith(("[", "{")) else _silso(text, file)
    known = {month: ssn for month, ssn in values.items() if ssn >= 0}
    if not known:
        raise InputError(
            f"{file} holds no smoothed sunspot numbers; give a monthly file from SILSO or NOAA"
        )
    return known


def _noaa(text: str, file: str) -> Monthly:
    try:
        entries = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file} is not valid JSON: {error}") from None
    values: Monthly = {}
    for number, entry in enumerate(entries if isinstance(entries, list) else [], 1):
        try:
            ssn = entry["smoothed_ssn" if "smoothed_ssn" in entry else "predicted_ssn"]
            _store(
                values, entry["time-tag"][:4], entry["time-tag"][5:7], -1 if ssn is None else ssn
            )
        except (KeyError, TypeError, ValueError, OverflowError):
            expected = "a new time-tag, with smoothed_ssn or predicted_ssn"
            raise InputError(f"{file}, entry {number}: expected {expected}") from None
    return values


def _silso(text: str, file: str) -> Monthly:
    values: Monthly = {}
    old_layout = []
    for number, line in enumerate(map(tidy, text.split("\n")), 1):
        fields = re.findall(
            r'[^\s;,:"]+', line.replace(",", ".") if re.search(r"[;\t]", line) else line
        )
        if not values and (kind := _other_period(fields)):
            raise InputError(
                f"{file} holds SILSO's {kind} numbers; give its monthly smoothed ones, SN_ms_tot_V2.0.csv"
            )
        if not fields or (
            not values and not re.fullmatch(r"\d{4}(\.0)?", fields[0])
        ):  # a title or a header
            continue
        try:
            year, month, decimal_year, ssn = fields[:4]
            if not 0 <= float(decimal_year) - float(year) < 1:
                raise ValueError(decimal_year)
            _store(values, year, month, ssn)
        except (ValueError, OverflowError):
            expected = "the year, a new month, the decimal year and the sunspot number"
            raise InputError(f"{file}, line {number}: expected {expected}") from None
        old_layout.append(len(fields) == 7 and fields[4] in ("0", "1") and "." in fields[5])

    known = {month: ssn for month, ssn in values.items() if ssn >= 0}
    if (old_layout and all(old_layout)) or solar_index.is_on_zurich_scale(known, solar_cycles()):
        raise InputError(
            f"{file} is on the Zurich scale, which SILSO retired in 2015; give its SN_ms_tot_V2.0.csv"
        )
    if not (solar_index.is_unsmoothed(known) or os.path.basename(file).startswith("SN_m_tot")):
        return values
    if known and not (smoothed := solar_index.smoothed(known)):
        raise InputError(
            f"{file} holds unsmoothed monthly means, and smoothing takes 13 in a row; give more of them"
        )
    return smoothed if known else {}


def _other_period(fields: list[str]) -> str:
    """A daily file has its decimal year in the fourth field, and a yearly one in the first."""
    if len(fields) > 4 and re.fullmatch(r"(\d{4}) \d\d? \d\d? \1\.\d+", " ".join(fields[:4])):
        return "daily"
    return "yearly" if len(fields) > 1 and re.fullmatch(r"\d{4}\.5", fields[0]) else ""


def _store(values: Monthly, year: Any, month: Any, ssn: Any) -> None:
    key = (int(float(year)) - 1970) * 12 + int(float(month)) - 1
    valid = 1 <= float(month) <= 12 and (
        float(ssn) == -1 or 0 <= float(ssn) <= QUANTITIES["ssn"].high
    )
    if key in values or not valid:
        raise ValueError(key)
    values[key] = float(ssn)


def read_copy() -> Copy | None:
    with opened_copy("sunspots", COPY_FORMAT) as stored:
        if stored is None:
            return None
        copy = Copy(stored["fetched"], {}, {})
        for name in ("observed", "forecast"):
            for month, ssn in stored[name].items():
                _store(getattr(copy, name), month[:4], month[5:], ssn if ssn >= 0 else math.nan)
        return copy


def update_copy(base_url: str, timeout_s: float) -> None:
    """Fetch and check both files, and only then replace the local copy."""
    from absorpcli.store.download import download

    def read(key: str, text: str) -> dict[str, float]:
        if not text.lstrip().startswith("[") or f'"{key}"' not in text:
            raise ValueError(f"the reply is not NOAA's JSON with {key}")
        return {month_text(month): ssn for month, ssn in parse_series(text, "the reply").items()}

    content = {
        name: download(base_url, path, partial(read, key), LIMIT_BYTES, timeout_s)
        for name, (path, key) in FILES.items()
    }
    write_copy("sunspots", COPY_FORMAT, time.time(), content)


def copy_status() -> str:
    try:
        copy = read_copy()
    except AbsorpError as error:
        return f"The local copy is not used: {error}"
    if copy is None:
        return "There is no local copy."
    last = month_text(max([*copy.observed, *copy.forecast], default=0))
    path, age_days = label(copy_path("sunspots")), max(copy.age_days, 0)
    return f"The local copy, {path}, is {age_days:.0f} days old and runs to {last}."


def month_text(month: int) -> str:
    return f"{1970 + month // 12}-{month % 12 + 1:02d}"
