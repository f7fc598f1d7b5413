"""The far stations that `spots --save` has met, in a JSON file beside the own station's.

The file has a line for each call. docs/reference.md has the format.
"""

import json
import os
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from absorpcli.errors import FileError, InputError, quoted
from absorpcli.inputs.notation import ALL_AMATEUR_BANDS
from absorpcli.inputs.values import parse_place
from absorpcli.store.files import label, read_text, replacing
from absorpcli.store.station_file import far_stations_path

FORMAT = 1
LIMIT_BYTES = 200_000_000
DIRECTIONS = ("hearing", "sending")  # of the own station
LARGEST_DB = 1000
_HOUR = re.compile(r"\d{4}-\d\d-\d\dT\d\d")
_MINUTE = re.compile(_HOUR.pattern + r":\d\d")

# The median of measured less predicted SNR in dB, by band and by hour, as 2026-03-01T14 in UTC.
Hours = Mapping[str, Mapping[str, float]]
_NO_HOURS: Hours = {}


class FarStation(NamedTuple):
    """What is remembered of one call."""

    square: str = ""  # its locator, if a log has given one
    seen: str = ""  # when it was last in that square, as 2026-03-01T14:02 in UTC
    hearing: Hours = _NO_HOURS
    sending: Hours = _NO_HOURS

    @property
    def place(self) -> tuple[float, float] | None:
        """The latitude and longitude of the square's centre."""
        return parse_place("at", self.square) if self.square else None

    @property
    def area(self) -> str:
        """What a title says the call was taken for."""
        return f"remembered in {self.square}"

    def joined(self, new: "FarStation") -> "FarStation":
        """Return this with what a further log says. An hour that both have takes the new value."""
        latest = new if new.seen >= self.seen else self
        hearing = _joined_hours(self.hearing, new.hearing)
        sending = _joined_hours(self.sending, new.sending)
        return FarStation(latest.square, latest.seen, hearing, sending)


class FarStations(Mapping[str, FarStation]):
    """A file's stations, by their calls in capitals. Each is checked only when it is asked for."""

    def __init__(self, path: Path, records: dict[str, Any]) -> None:
        self._path = path
        self._records = records

    def __getitem__(self, call: str) -> FarStation:
        record = self._records[call]
        try:
            return _checked(FarStation(**record))
        except InputError as error:
            raise _damaged(self._path, f"at {quoted(call)}: {error.problem}") from None
        except (AttributeError, TypeError):
            problem = "a key is unknown, or a value is of the wrong kind"
            raise _damaged(self._path, f"at {quoted(call)}: {problem}") from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)


def load_far_stations(station_file: Path | str) -> Mapping[str, FarStation]:
    """Return the far stations that a station remembers, which may be none."""
    path = far_stations_path(station_file)
    try:
        status = os.stat(path)
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise FileError(f"cannot read {label(path)}: {error.strerror}") from None
    return _read_once(path, (status.st_ino, status.st_mtime_ns, status.st_size))


def remember(station_file: Path | str, new: Mapping[str, FarStation]) -> None:
    """Add these far stations to those that a station remembers. Hold the station's lock."""
    old = dict(load_far_stations(station_file))
    joined = {call: old.get(call, FarStation()).joined(far) for call, far in new.items()}
    if old | joined != old:
        _write(far_stations_path(station_file), old | joined)


def forget_hours(station_file: Path | str) -> bool:
    """Keep only the far stations' squares, and return whether there was more. Hold the lock."""
    old = dict(load_far_stations(station_file))
    squares = {call: FarStation(far.square, far.seen) for call, far in old.items() if far.square}
    if squares != old:
        _write(far_stations_path(station_file), squares)
    return squares != old


def _write(path: Path, stations: Mapping[str, FarStation]) -> None:
    data = _as_json(stations).encode()
    if len(data) > LIMIT_BYTES:
        problem = f"{label(path)} would pass its limit of {LIMIT_BYTES // 10**6} MB"
        raise FileError(f"{problem}; move it away to start afresh")
    with replacing(path) as stream:
        stream.write(data)
    _read_once.cache_clear()


@lru_cache(8)
def _read_once(path: Path, version: tuple[int, ...]) -> FarStations:
    """A long run asks for each chunk of its links. `version` tells a changed file from the old."""
    try:
        content = json.loads(read_text(path, LIMIT_BYTES), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise _damaged(path, f"on line {error.lineno}: it is not JSON") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise _damaged(path, "or has a key twice") from None
    stated = content.get("format") if isinstance(content, dict) else None
    if type(stated) is int and stated > FORMAT:
        problem = f"{label(path)} has format {stated}, which this release cannot read"
        raise InputError(f"{problem}; upgrade absorpcli")
    is_whole = stated == FORMAT and content.keys() == {"format", "stations"}
    if not is_whole or not isinstance(content["stations"], dict):
        raise _damaged(path, "at its start: it needs the keys format and stations")
    return FarStations(path, content["stations"])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would keep only the last of two equal keys, and the next save would lose the first."""
    by_key = dict(pairs)
    if len(by_key) < len(pairs):
        raise ValueError("a key is repeated")
    return by_key


def _checked(station: FarStation) -> FarStation:
    """Return a station as JSON gave it, or raise if it is not as `FarStation` says."""
    if station[:2] != ("", "") and not (station.place and _MINUTE.fullmatch(station.seen)):
        raise InputError("a square goes with a time seen, such as 2026-03-01T14:02")
    for band, by_hour in (*station.hearing.items(), *station.sending.items()):
        if band not in ALL_AMATEUR_BANDS or not by_hour:
            raise InputError(f"{quoted(band)} is no amateur band, or has no hours")
        for hour, difference_db in by_hour.items():
            if not _HOUR.fullmatch(hour):
                raise InputError(f"{quoted(hour)} is not an hour such as 2026-03-01T14")
            if not abs(difference_db) <= LARGEST_DB:
                raise InputError(f"{quoted(difference_db)} is not a difference in dB")
    return station


def _damaged(path: Path, where: str) -> InputError:
    remedy = "Mend it, or delete it and run `absorpcli spots --save` again."
    return InputError(f"{label(path)} is damaged {where}\n{remedy}")


def _joined_hours(old: Hours, new: Hours) -> Hours:
    return {band: {**old.get(band, {}), **new.get(band, {})} for band in {**old, **new}}


def _as_json(stations: Mapping[str, FarStation]) -> str:
    lines = []
    for call, station in sorted(stations.items()):
        record = {key: value for key, value in station._asdict().items() if value}
        for key in record.keys() & DIRECTIONS:
            record[key] = {band: dict(sorted(hours.items())) for band, hours in record[key].items()}
        lines.append(f"{json.dumps(call)}: {json.dumps(record)}")
    return f'{{"format": {FORMAT}, "stations": {{\n' + ",\n".join(lines) + "\n}}\n"
