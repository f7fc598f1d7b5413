"""Ionosonde readings, their local copy and the forecast of Kp, as a link uses them."""

import os
from unittest import mock

import absorpcli

from . import TESTS, Target, saved

SONDE_SEEDS = [
    b"# Location: GEO 30.5N 273.5E, URSI-Code XX123 EXAMPLE\n#Time CS foF2 QD\n"
    b"2026-12-21T05:00:00.000Z 90 4.000 //\n2026-12-21T06:00:00.000Z -1 --- __\n",
    b'[{"time": "2026-12-21T06:00:00", "fof2": 4.25, "cs": 80.0, "station": '
    b'{"code": "XX123", "name": "Example", "latitude": "30.5", "longitude": "273.5"}}]',
    b"time,station,lat,lon,fof2_mhz,confidence\n"
    b"2026-12-21T05:00Z,Example,30.5,-86.5,4,90\n2026-12-20T06:00Z,Other,90,180,2.5,\n",
]
FORECAST_SEED = (
    b'[{"time_tag": "2026-12-21T03:00:00", "kp": 8.67, "observed": "observed"},'
    b'{"time_tag": "2026-12-21T06:00:00", "kp": 5.0, "observed": "predicted"}]'
)


def link(**today):
    result = absorpcli.link(tx="EM60", rx="FN20", date="2026-12-21T06:30Z", freq_mhz=7, **today)
    assert 0 < result.fof2_mhz < 100 and 0 <= result.chance_pct <= 100


def sondes(data):
    link(sondes=saved(data))


def sonde_copy(data):
    folder = saved(data, "sondes.json").parent
    with mock.patch.dict(os.environ, ABSORPCLI_CACHE_DIR=str(folder)):
        link(sondes="latest")


def kp_forecast(data):
    link(weather=saved(data))


TARGETS = {
    "sondes": Target(sondes, SONDE_SEEDS, rounds=300),
    "sonde_copy": Target(sonde_copy, [(TESTS / "stored/sondes.json").read_bytes()]),
    "kp_forecast": Target(kp_forecast, [FORECAST_SEED]),
}
