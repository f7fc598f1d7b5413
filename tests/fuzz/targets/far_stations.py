"""The far stations that a station remembers, as a link and a further save use them."""

import math

import absorpcli
from absorpcli.store.far_stations import FarStation, load_far_stations, remember

from . import TESTS, Target, saved


def far_stations(data):
    station = saved((TESTS / "stored/station1.yaml").read_bytes(), "own.yaml")
    saved(data, "own.far.json")
    link = absorpcli.link(tx="JA1XYZ", rx=str(station), month=3, hour=9, rz=50, freq_mhz=14.1)
    assert math.isfinite(link.snr_db)

    before = dict(load_far_stations(station))
    new = {"NEW": FarStation("IO91", "2026-01-01T00:00")}
    remember(station, new)
    assert dict(load_far_stations(station)) == before | new


TARGETS = {
    "far_stations": Target(far_stations, [(TESTS / "stored/station1.far.json").read_bytes()])
}
