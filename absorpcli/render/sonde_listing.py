"""The list of ionosondes in `weather show`: each with its latest reading, and how old that is."""

import datetime
from collections import Counter

import numpy as np

from absorpcli.arrays import Array
from absorpcli.batches.batch import Sheet
from absorpcli.models.sonde_readings import Readings, Sonde, in_use_on, oldest_usable_s, sondes_at
from absorpcli.models.weather import SECONDS_PER_DAY
from absorpcli.render.document import Column, Document

_MINUTES_UP_TO_H = 2  # an age is shown in minutes up to here, then in hours, then in days
_HOURS_UP_TO_H = 48
_EPOCH = datetime.datetime(1970, 1, 1)


def sheet(readings: Readings, seconds: float) -> Sheet:
    """Return a row for each ionosonde of some hourly readings, as it stands at a time."""
    sondes = sondes_at(readings, seconds)
    columns: dict[str, Array | list[str]] = {
        "station": [sonde.name for sonde in sondes],
        "lat": np.array([sonde.lat_deg for sonde in sondes]),
        "lon": np.array([sonde.lon_deg for sonde in sondes]),
        "time": np.array([f"{_utc(sonde.seconds).isoformat()}Z" for sonde in sondes], object),
        "age_h": np.round([(seconds - sonde.seconds) / 3600 for sonde in sondes], 2),
        "fof2_mhz": np.array([sonde.fof2_mhz for sonde in sondes]),
        "readings_used": np.array(_readings_used(readings, sondes, seconds), float),
        "note": np.array([_note(sonde, seconds) for sonde in sondes], object),
    }
    return Sheet(list(columns), list(columns.values()))


def add_table(page: Document, readings: Readings, seconds: float) -> None:
    """Add the same list to a page, for people. Nothing is added if there are no readings."""
    sondes = sondes_at(readings, seconds)
    if not sondes:
        return
    used = _readings_used(readings, sondes, seconds)
    page.say()
    page.say(f"Ionosondes at {utc_text(seconds)} UTC", "bold")
    page.say()
    page.in_parts(
        [Column("Station", [sonde.name for sonde in sondes], left=True)],
        [
            Column("Lat", [f"{sonde.lat_deg:.1f}" for sonde in sondes]),
            Column("Lon", [f"{sonde.lon_deg:.1f}" for sonde in sondes]),
            Column("foF2\n(MHz)", [f"{sonde.fof2_mhz:.2f}" for sonde in sondes]),
            Column("Age", [_age_text(seconds - sonde.seconds) for sonde in sondes]),
            Column(
                "Readings\nused",
                [
                    _note(sonde, seconds) or str(count)
                    for sonde, count in zip(sondes, used, strict=True)
                ],
            ),
        ],
    )
    page.say()


def utc_text(seconds: float) -> str:
    """Return a time since 1970 as a date, an hour and a minute."""
    return _utc(seconds).isoformat(" ", "minutes")


def _utc(seconds: float) -> datetime.datetime:
    return _EPOCH + datetime.timedelta(seconds=seconds)


def _readings_used(readings: Readings, sondes: list[Sonde], seconds: float) -> list[int]:
    """Return how many of each ionosonde's readings correct a prediction for this time."""
    in_use = in_use_on(readings, seconds // SECONDS_PER_DAY)
    counts = Counter(zip(in_use.lat_deg.tolist(), in_use.lon_deg.tolist(), strict=True))
    return [counts[sonde.lat_deg, sonde.lon_deg] for sonde in sondes]


def _note(sonde: Sonde, seconds: float) -> str:
    return "stale" if sonde.seconds < oldest_usable_s(seconds // SECONDS_PER_DAY) else ""


def _age_text(age_s: float) -> str:
    """Return an age in the unit that suits it. A reading can also be later than the time shown."""
    hours = abs(age_s) / 3600
    if hours < _MINUTES_UP_TO_H:
        text = f"{hours * 60:.0f} min"
    elif hours < _HOURS_UP_TO_H:
        text = f"{hours:.0f} h"
    else:
        text = f"{hours / 24:.0f} days"
    return text if age_s >= 0 else f"{text} later"
