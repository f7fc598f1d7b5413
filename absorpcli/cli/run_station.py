"""The commands `station save`, `station show` and `station remove`."""

import math
import os
import re
import sys
from collections.abc import Mapping

import numpy as np

from absorpcli.arrays import Array
from absorpcli.batches.batch import Sheet
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output, refuse_to_overwrite
from absorpcli.cli.stderr import advise
from absorpcli.engine.places import resolve_place
from absorpcli.engine.stations import files_named_by
from absorpcli.errors import AbsorpError, Advice, InputError
from absorpcli.inputs.antennas import DEFAULT_GROUND, parse_antenna
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import parse_place
from absorpcli.store.far_stations import forget_hours, load_far_stations
from absorpcli.store.files import label
from absorpcli.store.pattern_files import load_pattern
from absorpcli.store.station_file import (
    RADIO_READERS,
    Station,
    is_saved,
    load_station,
    locked_station,
    remove_station,
    save_station,
    saved_names,
    station_path,
    stations_folder,
)
from absorpcli.store.towns import find_town


def run_save(name: str, texts: Mapping[str, str]) -> None:
    """Make a station, or change the parts of it that `texts` names.

    Its keys are `at` and those of `RADIO_READERS`, and its values are the options as typed.
    """
    path = station_path(name)
    changes = _read_changes(texts)
    town = _town_label(texts.get("at"))  # before the save, since a station hides a town of its name
    with locked_station(path):
        old = load_station(name) if is_saved(name) else Station(path, at="")
        station = old._replace(**changes)  # type: ignore[arg-type]
        if not station.at:
            raise InputError("a new station needs a place, such as EN80, 51.5,-0.1 or Lisbon", "at")
        drops_offsets = False
        if _what_offsets_measure(station) != _what_offsets_measure(old):
            drops_offsets = any(
                [forget_hours(path), old.sending_offsets_db, old.hearing_offsets_db]
            )
            station = station._replace(sending_offsets_db={}, hearing_offsets_db={})
        save_station(station)

    if drops_offsets:
        text = (
            f"{station.name}'s offsets are dropped, since they were measured with another "
            "antenna, ground or noise; `spots --save` measures new ones"
        )
        advise([Advice(text, urgent=True)])
    if sys.stdout.isatty():
        print(f"Saved {station.name}: {_summary(station, town)}")


def run_remove(name: str) -> None:
    """Delete a saved station, and say so on a terminal."""
    remove_station(name)
    if sys.stdout.isatty():
        print(f"Removed {name}.")


def run_show(name: str | None, options: Options) -> None:
    """Show one station, by its name or its file, or else all the saved ones.

    Damaged ones are an error, but only once the others have been shown.
    """
    output = Output(options)
    names = saved_names() if name is None else [name]
    files = [str(station_path(each)) for each in names if is_saved(each)]  # damaged ones too
    refuse_to_overwrite(files + files_named_by({"at": names}), options.output, "output")
    stations = []
    failures = []
    for each in names:
        try:
            stations.append(load_station(each))
        except AbsorpError as error:
            failures.append(error)

    if stations or not failures:
        _show(stations, output, are_all=name is None)
    if failures:
        advise([Advice(str(failure), urgent=True) for failure in failures[:-1]])
        raise failures[-1]


def _show(stations: list[Station], output: Output, are_all: bool) -> None:
    if output.format in ("csv", "json") or output.columns:
        output.write_sheet(_sheet(stations), [])
        return

    page = output.page()
    for station in stations:
        page.say(f"{station.name}: {_summary(station)}")
        if station.sending_offsets_db:
            page.say(f"Sending offsets in dB: {_offsets_text(station.sending_offsets_db)}")
        if station.hearing_offsets_db:
            page.say(f"Hearing offsets in dB: {_offsets_text(station.hearing_offsets_db)}")
        if not are_all and (far_stations := dict(load_far_stations(station.path))):
            with_square = sum(far.square != "" for far in far_stations.values())
            with_offset = sum(bool(far.hearing or far.sending) for far in far_stations.values())
            page.say(
                f"Far stations remembered: {len(far_stations):,} "
                f"({with_square:,} with a square, {with_offset:,} with an offset)"
            )
        page.say()
    if not stations:
        page.say("No station is saved. Try: absorpcli station save home --at EN80")
    elif are_all:
        page.say(f"Their files are in {label(stations_folder())}", "dim")
    else:
        page.say(f"Its file is {label(stations[0].path)}", "dim")
    output.write([page.text()])


def _read_changes(texts: Mapping[str, str]) -> dict[str, float | str]:
    """Return the parts of a station that the options give, as they are stored."""
    changes = {key: read(texts[key]) for key, read in RADIO_READERS.items() if key in texts}
    if "at" in texts:
        changes["at"] = _stored_place(texts["at"])
    if "antenna" in texts:
        changes["antenna"] = _stored_antenna(texts["antenna"])
    return changes


def _stored_place(text: str) -> str:
    """Return a locator as it is, and any other place as coordinates, which need no table."""
    place = resolve_place("at", text)
    is_locator = not place.name and re.fullmatch(r"[A-Za-z]{2}[0-9A-Za-z]+", text)
    if is_locator:
        return text[:4].upper() + text[4:].lower()
    return ",".join(np.format_float_positional(deg, 6, trim="-") for deg in (place.lat, place.lon))


def _stored_antenna(text: str) -> str:
    """Return an antenna's text. A pattern file is checked, and gets a path that holds anywhere."""
    antenna = parse_antenna(text)
    if antenna.file:
        load_pattern(antenna, DEFAULT_GROUND)
        if not os.path.isfile(antenna.file):
            raise InputError("a station's pattern must be a file that stays, not a pipe", "antenna")
        antenna = antenna._replace(file=os.path.abspath(antenna.file))
    return antenna.text


def _what_offsets_measure(station: Station) -> tuple[object, ...]:
    """Return the antenna, its ground and the noise, however they are written."""
    antenna = station.located_antenna() or parse_antenna("isotropic")
    ground = antenna.ground or station.ground or DEFAULT_GROUND
    noise = station.noise or QUANTITIES["noise"].default
    return antenna._replace(height_text="", ground=ground), noise


def _town_label(text: str | None) -> str:
    """Return `Bristol/GB` for a place given as a town, or a call's area, for the user to check."""
    if text is None:
        return ""
    place = resolve_place("at", text)
    if place.area:
        return f"the middle of {place.area}"
    town = find_town(text, "at") if place.name and not place.station else None
    return f"{town.name}/{town.region or town.country}" if town else ""


def _summary(station: Station, town: str = "") -> str:
    """Return `at EN80, 100 W, ft8, dipole:12m`, with only what was set."""
    parts = [f"at {town} ({station.at})" if town else f"at {station.at}"]
    if station.power_w is not None:
        watts = np.format_float_positional(station.power_w, 3, fractional=False, trim="-")
        parts.append(f"{watts} W")
    parts += filter(None, [station.mode, station.antenna])
    if station.ground:
        parts.append(f"{station.ground} ground")
    if station.noise:
        parts.append(f"{station.noise} noise")
    return ", ".join(parts)


def _offsets_text(offsets_db: Mapping[str, float]) -> str:
    return ", ".join(f"{band} {offset_db:+.1f}" for band, offset_db in offsets_db.items())


def _sheet(stations: list[Station]) -> Sheet:
    """Return a row for each station, blank where nothing was set."""
    places = [parse_place("at", station.at) for station in stations]
    columns = {
        "name": _words([station.name for station in stations]),
        "lat": np.array([lat for lat, _ in places]),
        "lon": np.array([lon for _, lon in places]),
        "power_w": np.array([station.power_w or math.nan for station in stations]),
    }
    for key in ("mode", "antenna", "ground", "noise"):
        columns[key] = _words([getattr(station, key) or "" for station in stations])
    for key in ("sending_offsets_db", "hearing_offsets_db"):
        columns[key] = _words([_offsets_text(getattr(station, key)) for station in stations])
    columns["file"] = _words([label(station.path) for station in stations])
    return Sheet(list(columns), list(columns.values()))


def _words(texts: list[str]) -> Array:
    return np.array(texts, object)
