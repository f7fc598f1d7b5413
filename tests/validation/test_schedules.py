"""The real lists of HFCC and EiBi for the season A26, and of Winlink for August 2025.

The counts were made apart from this program. The ten rows were worked out from their raw lines.
"""

from functools import cache

import numpy as np
import pytest
from validation.figures import DATA

from absorpcli.logs.schedules.airtime import hhmm, on_air
from absorpcli.logs.schedules.opening import read_schedules

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")

FILES = {
    "hfcc": ["A26all00.TXT.gz", "site.txt"],
    "eibi": ["sked-a26.csv.gz", "README.TXT.gz"],
    "winlink": ["gateways.json.gz"],
}


@cache
def schedule(name):
    [read] = read_schedules([DATA / "schedules" / file for file in FILES[name]], read_table=None)
    return read


def counts_on_air(transmissions, moments):
    minutes = [int(np.datetime64(f"2026-{moment}", "m").astype(int)) for moment in moments]
    return [int(flags.sum()) for flags in on_air([row.airtime for row in transmissions], minutes)]


def test_the_counts_on_the_air():
    moments = ["06-17T18:10", "06-21T00:30"]
    assert counts_on_air(schedule("hfcc").transmissions, moments) == [281, 336]
    above_medium_wave = [row for row in schedule("eibi").transmissions if row.freq_mhz >= 1.6]
    # One row runs from 1241 to 1241. It is never on here, and was counted as always on.
    assert counts_on_air(above_medium_wave, moments) == [1168 - 1, 1498 - 1]


@pytest.mark.parametrize(
    ("name", "rows", "most_unplaced"), [("hfcc", 3303, 4), ("eibi", 9391, 15), ("winlink", 4722, 0)]
)
def test_every_row_is_read_and_nearly_every_one_is_placed(name, rows, most_unplaced):
    read = schedule(name)
    assert not read.damaged.counts
    assert len(read.transmissions) + read.left_out.total() == rows
    assert sum(row.site is None for row in read.transmissions) <= most_unplaced


# The list, kHz, start and stop; the place; the mode, kW and antenna; moments on and off the air.
TEN_ROWS = [
    (
        ("hfcc", 3195, "2100", "0100"),
        (36.217, -86.9),
        ("am", 100, "HR2/2/0.5:46deg"),
        (["06-17T21:00", "06-18T00:59"], ["06-18T01:00", "03-29T00:30"]),
    ),
    (
        ("hfcc", 15310, "1230", "1245"),
        (38.667, 68.833),
        ("am", 250, "HR4/4/1:slew-15:110deg"),
        (["06-29T12:30", "07-03T12:44"], ["06-28T12:30", "07-04T12:30", "06-29T12:45"]),
    ),
    (
        ("hfcc", 3985, "0000", "2400"),
        (52.433, 5.867),
        ("am", 5, "TR1/1/0.25:0deg"),
        (["03-29T00:00", "10-24T23:59"], ["10-25T00:00"]),
    ),
    (
        ("hfcc", 5945, "0700", "0730"),
        (52.633, 12.9),
        ("am", 100, "HR2/4/0.5:7.85MHz:260deg"),
        (["06-21T07:00"], ["06-22T07:00", "06-20T07:00"]),
    ),
    (
        ("hfcc", 5910, "1800", "1830"),
        (44.7, 26.1),
        ("drm", 30, "log-periodic:20m:270deg"),
        (["06-17T18:10"], ["06-17T18:30"]),
    ),
    (
        ("eibi", 6000, "0800", "0900"),  # We-Mo, in the season B alone
        (39.75, 116.817),
        ("am", 50, None),
        (["01-11T08:00", "01-12T08:00", "01-14T08:00"], ["01-13T08:00", "06-17T08:00"]),
    ),
    (
        ("eibi", 12130, "2030", "0130"),  # Mo-Fr to 0130, from 25 June to 10 July
        (15.35, 120.617),
        ("am", 50, None),
        (["06-27T01:00", "07-11T01:29"], ["06-25T01:00", "06-29T01:00", "06-27T20:30"]),
    ),
    (
        ("eibi", 6170, "0000", "1800"),  # the first Saturday
        (62.383, 23.617),
        ("am", 50, None),
        (["06-06T12:00"], ["06-13T12:00", "06-05T12:00", "12-05T12:00"]),
    ),
    (
        ("eibi", 5920, "1600", "1630"),  # 156, from 7 to 26 April
        (36.167, 139.833),
        ("am", 50, None),
        (["04-10T16:00", "04-11T16:00", "04-13T16:00"], ["04-06T16:00", "04-12T16:00"]),
    ),
    (
        ("winlink", 3597, "2300", "1400"),  # 23-13
        (37.5, 122.1),
        ("pactor", None, None),
        (["06-17T23:00", "06-18T13:59"], ["06-18T14:00"]),
    ),
]


@pytest.mark.parametrize(("key", "place", "radio", "moments"), TEN_ROWS)
def test_ten_rows(key, place, radio, moments):
    name, khz, *times = key
    mode, kilowatts, antenna = radio
    rows = [
        row
        for row in schedule(name).transmissions
        if (row.freq_mhz, *map(hhmm, row.airtime[:2])) == (khz / 1000, *times)
        and (row.mode, row.power_w, row.antenna) == (mode, kilowatts and 1000 * kilowatts, antenna)
        and row.site[1:3] == pytest.approx(place, abs=0.001)
    ]
    on, off = moments
    assert counts_on_air(rows, on + off) == [1] * len(on) + [0] * len(off)
