"""Kinds of input that have broken other propagation tools."""

import math
from pathlib import Path

import pytest
from helpers import PAPER, installed

JUNE = "--month jun --rz 100"


def test_zero_is_a_value(cli):
    (row,) = cli("predict --at 0,0 --month mar --hour 0 --rz 0").rows
    assert [row[name] for name in ("lat", "lon", "hour", "utc_offset", "rz", "model")] == [
        "0",
        "0",
        "0",
        "0",
        "0",
        "p533",
    ]
    assert cli("predict --date 1979-12-15 --hour 12 --ssn 0").db == [22.7]
    assert cli(f"predict {JUNE} --tz 0 --hour 7").db == cli(f"predict {JUNE} --hour 12").db


@pytest.mark.parametrize(
    ("text", "lat", "lon"),
    [
        ("-33.9,-70.6", -33.9, -70.6),
        ("33.9S,151.2E", -33.9, 151.2),
        ("'51.5°n, 0.1°w'", 51.5, -0.1),
        ("IO91", 51.5, -1),
        ("io91wm", 51 + 12.5 / 24, -2 + 22.5 / 12),
        ("JJ00aa00", 1 / 480, 1 / 240),
    ],
)
def test_places(cli, text, lat, lon):
    (row,) = cli(f"predict {JUNE} --at {text}").rows
    assert (float(row["lat"]), float(row["lon"])) == pytest.approx((lat, lon), abs=1e-6)


def test_a_path_across_the_date_line():
    (row,) = installed(f"oblique {JUNE} --tx 10,179 --rx 12,-177 --freq 7").rows
    assert float(row["distance_km"]) == pytest.approx(490, abs=1)
    assert (float(row["lat"]), float(row["lon"])) == pytest.approx((11, -179), abs=0.02)


def test_a_path_over_the_pole(cli):
    (row,) = cli(f"oblique {JUNE} --tx 80,0 --rx 80,180 --freq 14 --hour 12").rows
    assert float(row["distance_km"]) == pytest.approx(6371 * math.radians(20), abs=0.001)
    assert (row["lat"], row["note"]) == ("90", "auroral;above_muf")


def test_a_place_has_one_value_however_it_is_written(cli):
    assert (
        len(
            set(
                cli(
                    "predict --date 2026-05-02 --hour 9 --rz 9 --at 90,0 --at 90,120 --at 90,-180"
                ).db
            )
        )
        == 1
    )
    assert (
        len(set(cli("predict --date 2026-05-02 --hour 1 --rz 9 --at 10,180 --at 10,-180").db)) == 1
    )


def test_polar_day_and_night(cli):
    assert not any("night" in note for note in cli(f"diurnal {JUNE} --at 78,15").column("note"))
    assert all("night" in note for note in cli(f"diurnal {JUNE} --at 78S,15").column("note"))


@pytest.mark.parametrize("model", ["auto", "hourly", "zenith"])
def test_a_southern_january_is_summer(cli, model):
    january, july = cli(f"predict --at 23S,72.6E --month jan,jul --rz 50 --model {model}").db
    assert january > 1.1 * july


def test_80_m_over_6000_km(cli):
    line = f"oblique {JUNE} --at 20,0 --distance 6000 --freq 80m"
    (row,) = cli(line).rows
    assert (row["hops"], row["layer"]) == ("2", "F")
    assert float(row["absorption_db"]) > 100
    assert "2 hops from the F layer" in cli(f"{line} --format table").out


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--distance 2000 --freq 7", "1 E 110"),
        ("--distance 2001 --freq 7", "2 E 110"),
        ("--distance 4000 --freq 7", "2 E 110"),
        ("--distance 4001 --freq 7", "2 F 300"),
        ("--distance 9000 --freq 7", "3 F 300"),
        ("--distance 300 --freq 14", "1 F 300"),
        ("--distance 1000 --freq 7 --hour 0", "1 F 300"),
        ("--distance 300 --freq 14 --model zenith", "1 E 110"),
        ("--distance 5000 --fv 2", "3 E 110"),
        ("--distance 3000 --freq 7 --hops 1", "1 F 300"),
        ("--distance 1000 --freq 7 --earth flat", "1 E 125"),
    ],
)
def test_the_choice_of_layer_by_the_nominal_rule(cli, options, expected):
    Path("t.yaml").write_text(
        PAPER.read_text().replace("height_km: 125}", "height_km: 125, rays: nominal}")
    )
    (row,) = cli(f"oblique {JUNE} --coefficients t.yaml --at 40,0 {options}").rows
    assert " ".join([row["hops"], row["layer"], row["height_km"]]) == expected


def test_curved_geometry_by_hand(cli):
    (row,) = cli(f"oblique {JUNE} --at 40,0 --distance 1000 --freq 7").rows
    psi = 500 / 6371
    elevation = math.atan((math.cos(psi) - 6371 / 6481) / math.sin(psi))
    assert float(row["elevation_deg"]) == pytest.approx(math.degrees(elevation), abs=0.005)
    assert float(row["sec_i"]) == pytest.approx(
        1 / math.cos(math.asin(6371 * math.cos(elevation) / 6481)), abs=5e-5
    )


def test_auroral_goes_by_geomagnetic_latitude(cli):
    """Winnipeg lies south of Moscow, but much nearer the geomagnetic pole."""
    assert cli(f"predict {JUNE} --at 53,-97 --at 56,37").column("note") == ["auroral", ""]


def test_hours_0_and_24(cli):
    line = "predict --at 10,179 --freq 5"
    assert (
        cli(f"{line} --date 2026-12-31 --hour 24").db
        == cli(f"{line} --date 2027-01-01 --hour 0").db
    )
    late, midnight = cli(f"{line} --date 2026-12-31 --hour 23:59,24").db
    assert late == pytest.approx(midnight, abs=0.05)


def test_spellings_of_the_hour(cli):
    assert cli(f"predict {JUNE} --hour 12.5,12:30,1230,0015,800").column("hour") == [
        "12.5",
        "12.5",
        "12.5",
        "0.25",
        "8",
    ]


def clock(result):
    return [(float(row["hour"]), float(row["utc_offset"])) for row in result.rows]


def test_days_on_which_the_clocks_change(cli):
    line = "diurnal --at IO91 --tz Europe/London --rz 50 --date"
    assert clock(cli(f"{line} 2026-03-29")) == [(0, 0), *((hour, 1) for hour in range(2, 24))]
    assert clock(cli(f"{line} 2026-10-25")) == [
        (0, 1),
        (1, 1),
        *((hour, 0) for hour in range(1, 24)),
    ]
    assert clock(cli(f"{line} 2026-10-25 --hour 0.5..2/0.5")) == [
        (0.5, 1),
        (1, 1),
        (1.5, 1),
        (1, 0),
        (1.5, 0),
        (2, 0),
    ]
    assert cli(f"{line} 2026-03-29 --hour 1:30").refused("--hour", "skip 01:30")
    assert cli(f"{line} 2026-03-29 --hour 1:30 --freq 2..10/0.0001").refused("--hour", "skip 01:30")


def test_clocks_that_change_at_midnight_or_by_half_an_hour(cli):
    assert clock(cli("diurnal --tz America/Santiago --date 2024-09-08 --rz 50"))[0] == (1, -3)
    assert (
        len(
            cli(
                "diurnal --tz Australia/Lord_Howe --date 2024-04-07 --rz 50 --hour 0..23.5/0.5"
            ).rows
        )
        == 49
    )


def test_the_clock_changes_no_value(cli):
    line = "predict --at 35.7,139.7 --rz 50"
    ways = [
        "--date 2026-04-30 --hour 23",
        "--date 2026-05-01 --hour 8 --tz Asia/Tokyo",
        "--date 2026-05-01 --hour 4:30 --tz +05:30",
        "--date 2026-04-30 --hour 19:30 --tz -03:30",
        "--date 2026-05-01T08:00+09:00",
        "--date 2026-04-30T23:00:00Z --tz Asia/Tokyo",
    ]
    assert len({cli(f"{line} {way}").db[0] for way in ways}) == 1


def test_the_machines_zone_changes_nothing(monkeypatch):
    monkeypatch.setenv("TZ", "Pacific/Pago_Pago")
    (row,) = installed("predict").rows
    assert (row["date"], row["hour"], row["utc_offset"]) == ("2026-12-21", "11.5", "5")


def test_today_is_on_the_clock_in_use(cli):
    assert cli("predict --tz -10 --date today,tomorrow").column("date") == [
        "2026-12-20",
        "2026-12-21",
    ]
    assert clock(cli("window --tx IO91 --rx JN58 --date now --tz Asia/Kolkata")) == [(12, 5.5)]
    assert cli("predict --days 2 --hour 9").column("date") == ["2026-12-21", "2026-12-22"]


def test_noon_is_the_places_own(cli):
    assert cli(f"predict {JUNE} --at 0,0 --at 35,139.7 --at 40,-74 --at 0,-179").column("hour") == [
        "12",
        "3",
        "17",
        "0",
    ]
