"""Sunspot files: those of SILSO and NOAA, and the local copy."""

import json
import math
import os
import re
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from absorpcli.errors import AbsorpError, FileError, InputError
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.spellings import tidy
from absorpcli.models import solar
from absorpcli.store.atomic import replacing
from absorpcli.store.shipped import solar_cycles
from absorpcli.store.text import Source, label, read_text

LIMIT_BYTES = 5_000_000
STALE_DAYS = 90
COPY_FORMAT = 1

Monthly = dict[int, float]  # by month since 1970


class Copy(NamedTuple):
    fetched: float  # seconds since 1970
    observed: Monthly
    forecast: Monthly

    @property
    def age_days(self) -> float:
        return (time.time() - self.fetched) / 86400


def load_sunspots(files: Sequence[Source] = ()) -> solar.Sunspots:
    """The given files, then the local copy, then the built-in estimate. A damaged copy is passed over."""
    series = [solar.Series(label(file), parse_series(read_text(file, LIMIT_BYTES), label(file))) for file in files]
    try:
        copy = read_copy()
    except AbsorpError:
        copy = None
    if copy:
        note = "rz_stale" if copy.age_days > STALE_DAYS else ""
        series.append(solar.Series("NOAA's observations in the local copy", copy.observed))
        series.append(solar.Series("NOAA's forecast in the local copy", copy.forecast, note))
    k = solar_cycles()
    return solar.Sunspots([*series, solar.estimate(k)], k.rz_per_ssn)


def parse_series(text: str, file: str) -> Monthly:
    """The smoothed numbers in a file of either kind. A file of plain monthly means is smoothed here."""
    text = re.sub(r"(?m)^\s*(```|#).*", "", text)
    values = _noaa(text, file) if text.lstrip().startswith(("[", "{")) else _silso(text, file)
    known = {month: ssn for month, ssn in values.items() if ssn >= 0}
    if not known:
        raise InputError(f"{file} holds no smoothed sunspot numbers; give a monthly file from SILSO or NOAA")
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
            _store(values, entry["time-tag"][:4], entry["time-tag"][5:7], -1 if ssn is None else ssn)
        except (KeyError, TypeError, ValueError, OverflowError):
            expected = "a new time-tag, with smoothed_ssn or predicted_ssn"
            raise InputError(f"{file}, entry {number}: expected {expected}") from None
    return values


def _silso(text: str, file: str) -> Monthly:
    values: Monthly = {}
    for number, line in enumerate(map(tidy, text.split("\n")), 1):
        fields = re.findall(r'[^\s;,:"]+', line.replace(",", ".") if re.search(r"[;\t]", line) else line)
        if not fields or (not values and not re.fullmatch(r"\d{4}(\.0)?", fields[0])):  # a title or a header
            continue
        try:
            year, month, decimal_year, ssn = fields[:4]
            if not 0 <= float(decimal_year) - float(year) < 1:
                raise ValueError(decimal_year)
            _store(values, year, month, ssn)
        except (ValueError, OverflowError):
            expected = "the year, a new month, the decimal year and the sunspot number"
            raise InputError(f"{file}, line {number}: expected {expected}") from None
    return solar.smoothed({m: ssn for m, ssn in values.items() if ssn >= 0}) if _is_unsmoothed(values) else values


def _is_unsmoothed(values: Monthly) -> bool:
    """SILSO's monthly and smoothed files share a layout. Only the scatter from month to month tells them apart."""
    ssn = np.array([ssn for _, ssn in sorted(values.items()) if ssn >= 0])
    return len(ssn) >= 13 and bool(np.median(np.abs(np.diff(ssn, 2))) > 1 + 0.05 * ssn.mean())


def _store(values: Monthly, year: Any, month: Any, ssn: Any) -> None:
    key = (int(float(year)) - 1970) * 12 + int(float(month)) - 1
    valid = 1 <= float(month) <= 12 and (float(ssn) == -1 or 0 <= float(ssn) <= QUANTITIES["ssn"].high)
    if key in values or not valid:
        raise ValueError(key)
    values[key] = float(ssn)


def copy_path() -> Path:
    if folder := os.environ.get("ABSORPCLI_CACHE_DIR"):
        return Path(folder, "sunspots.json")
    import platformdirs

    try:
        return platformdirs.user_cache_path("absorpcli") / "sunspots.json"
    except (RuntimeError, KeyError, OSError):
        raise FileError("there is no home folder to keep the copy in; set ABSORPCLI_CACHE_DIR") from None


def read_copy() -> Copy | None:
    """The local copy, or None if there is none."""
    path = copy_path()
    if not os.path.isfile(path):
        return None
    try:
        stored = json.loads(read_text(path, LIMIT_BYTES))
        if stored["format"] != COPY_FORMAT or not math.isfinite(stored["fetched"]) or stored["fetched"] < 0:
            raise ValueError(stored["format"])
        copy = Copy(min(stored["fetched"], path.stat().st_mtime), {}, {})
        for name in ("observed", "forecast"):
            for month, ssn in stored[name].items():
                _store(getattr(copy, name), month[:4], month[5:], ssn if ssn >= 0 else math.nan)
    except (AttributeError, KeyError, OSError, OverflowError, RecursionError, TypeError, ValueError):
        raise FileError(f"{label(path)} is damaged; `absorpcli sunspots update` replaces it") from None
    return copy


def copy_status() -> str:
    try:
        copy = read_copy()
    except AbsorpError as error:
        return f"The local copy is not used: {error}"
    if copy is None:
        return "There is no local copy."
    last = month_text(max([*copy.observed, *copy.forecast], default=0))
    return f"The local copy, {label(copy_path())}, is {max(copy.age_days, 0):.0f} days old and runs to {last}."


def write_copy(copy: Copy) -> None:
    stored: dict[str, object] = {"format": COPY_FORMAT, "fetched": round(copy.fetched)}
    for name in ("observed", "forecast"):
        stored[name] = {month_text(month): ssn for month, ssn in getattr(copy, name).items()}
    path = copy_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"cannot make {label(path.parent)}: {error.strerror}; set ABSORPCLI_CACHE_DIR") from None
    with replacing(path) as stream:
        stream.write(json.dumps(stored).encode())


def month_text(month: int) -> str:
    return f"{1970 + month // 12}-{month % 12 + 1:02d}"
