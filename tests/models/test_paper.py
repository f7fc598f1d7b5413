"""Kotadia, Patel and Jani (1986), through the installed command.

Expected values are the paper's, or worked by hand.
"""

import math

import pytest
import yaml
from helpers import MONTHS, PAPER, installed, shell

import absorpcli

TABLES = yaml.safe_load(PAPER.read_text())


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("predict --month apr --hour 12 --rz 100", [52.74]),  # 41.2 (1 + 0.28)
        ("predict --month apr --hour 12 --rz 100 --freq 1.8", [50.59]),
        ("predict --month apr --hour 12:30 --rz 100", [53.23]),  # halfway to 40.4 (1 + 0.33)
        ("predict --month may --hour 16 --rz 0", [24.90]),
        ("predict --month may --hour 16 --rz 0 --as-printed", [34.90]),
        (
            "oblique --month oct --hour 12 --rz 0 --distance 1000 --fv 2.2 --height 100",
            [6.82],
        ),  # 34.8 / √26
    ],
)
@pytest.mark.parametrize("model", ["", "--model hourly"])
def test_worked_values(line, expected, model):
    result = installed(f"{line} {model}")
    assert (result.db, result.column("model")) == (expected, ["hourly"])


def test_the_cycle_model_saturates():
    assert installed("predict --model cycle --cos-chi 1 --rz 50,150").db == [41.80, 51.43]


def test_operating_frequency():
    result = installed("oblique --month oct --hour 12 --rz 0 --distance 1000 --fv 2.2 --height 100")
    assert float(result.column("freq_mhz")[0]) == pytest.approx(
        2.2 * math.sqrt(26), abs=1e-6
    )  # 11.22


def test_the_worked_example():
    quiet, active = installed(
        "oblique --month oct --hour 12 --rz 0,100 --distance 1000 --freq 9.6"
    ).db
    assert 8 < quiet < 10
    assert quiet < active < quiet + 3
    assert (
        8 < installed("oblique --month oct --hour 12 --rz 0 --distance 1000 --freq 41m").db[0] < 10
    )


def test_every_cell_of_tables_1_and_2():
    rows = installed("predict --model hourly --as-printed --month all --hour 8..17 --rz 0,100").rows
    for row in rows:
        month, column = MONTHS[int(row["month"]) - 1], int(row["hour"]) - 8
        a, b = (TABLES["hourly"][name][month][column] for name in ("a_db", "b_per_1000"))
        if a is None:
            assert (row["absorption_db"], row["note"]) == ("", "outside_hours")
        else:
            assert float(row["absorption_db"]) == pytest.approx(
                a * (1 + b / 1000 * int(row["rz"])), abs=0.00501
            )
    assert sum(bool(row["absorption_db"]) for row in rows) == 2 * 116


def test_every_pair_of_table_3():
    rows = installed(
        "predict --model zenith --month all --cos-chi 1,0.5 --rz 0,100 --freq 1.8,2.2,2.5"
    ).rows
    laws = {law["freq_mhz"]: law["months"] for law in TABLES["zenith"]["laws"]}
    for row in rows:
        law = laws[float(row["freq_mhz"])][MONTHS[int(row["month"]) - 1]]
        l0, n = law[:2] if row["rz"] == "0" else law[2:]
        assert float(row["absorption_db"]) == pytest.approx(
            l0 * float(row["cos_chi"]) ** n, abs=0.00501
        )
    assert len(rows) == 2 * 72


def test_figure_5_fits_a_terminal():
    lines = installed("diurnal --month jan,apr,jul,oct --rz 13,93 --format table").out.splitlines()
    assert max(map(len, lines)) <= 80
    noons = [
        [word for word in line.split() if "." in word] for line in lines if line.startswith("12:00")
    ]
    assert noons == [["28.61", "35.43"], ["42.70", "51.93"], ["38.04", "41.34"], ["35.80", "41.92"]]


def test_zenith_is_linear_in_rz_and_a_power_of_frequency():
    at_1_8 = (49.38 * 0.5**0.85 + 52.20 * 0.5**0.44) / 2
    at_2_2 = (40.67 * 0.5**1.08 + 55.05 * 0.5**0.86) / 2
    result = absorpcli.predict(
        model="zenith", month=4, cos_chi=0.5, rz=50, freq_mhz=math.sqrt(1.8 * 2.2)
    )
    assert result.absorption_db == pytest.approx(math.sqrt(at_1_8 * at_2_2))


def test_hourly_takes_its_frequency_ratio_at_no_more_than_rz_100():
    result = absorpcli.predict(model="hourly", month=4, hour=12, rz=180, freq_mhz=2.5)
    ratio = 51.39 / 55.05 * result.cos_chi ** (0.76 - 0.86)
    assert result.absorption_db == pytest.approx(41.2 * (1 + 0.0028 * 180) * ratio)


def test_cycle_is_a_power_law_between_its_lines():
    result = absorpcli.predict(model="cycle", cos_chi=[0.6, math.sqrt(0.6), 0.59], rz=110)
    high, low = 34.4 * (1 + 0.0043 * 110), 22.75 * (1 + 0.0044 * 110)
    assert result.absorption_db == pytest.approx(
        [low, math.sqrt(high * low), math.nan], nan_ok=True
    )
    assert list(result.note) == ["", "", "outside_cos_chi"]


def test_rawer(cli):
    result = cli(
        "oblique --model rawer --cos-chi 0.5 --rz 100 --freq 5 --fl 1 --distance 0,250 --height 125"
    )
    vertical = 430 * 1.35 * 0.5**0.75 / 36
    assert result.db == [round(vertical, 2), round(vertical * math.sqrt(2), 2)]
    assert result.column("uncertainty_db") == ["", ""]


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ("--model hourly --hour 7:59", "outside_hours"),
        ("--model zenith --hour 17:01", "outside_hours"),
        ("--model hourly --hour 0", "night;outside_hours"),
        ("--model hourly --freq 2.51", "outside_freq"),
        ("--model zenith --freq 1.79", "outside_freq"),
        ("--model cycle --freq 2.5", "outside_freq"),
        ("--model cycle --hour 8", "outside_cos_chi"),
    ],
)
def test_a_station_model_does_not_fall_back(cli, options, note):
    (row,) = cli(f"predict --month apr --rz 50 {options}").rows
    assert (row["absorption_db"], row["uncertainty_db"], row["note"]) == ("", "", note)


def test_a_station_model_says_when_it_is_stretched(cli):
    assert cli("predict --model hourly --month apr --rz 200,201").column("note") == ["", "rz_high"]
    assert cli("predict --model hourly --month apr --rz 0 --at 40,0").column("note") == [
        "far_from_station"
    ]


def test_diurnal_shows_the_hours_that_a_station_model_covers(cli):
    assert cli("diurnal --model hourly --month jan --rz 0").column("hour") == [
        str(hour) for hour in range(9, 18)
    ]
    assert "23" not in cli(
        "diurnal --model hourly --month jan --rz 0..140/0.1 --columns hour"
    ).column("hour")
    assert len(cli("diurnal --month jan --rz 0").rows) == 24


def test_oblique_defaults_to_figure_6(cli):
    rows = cli("oblique --month oct --rz 0").rows
    expected = [(fv, str(km)) for fv in ("1.8", "2.2", "2.5") for km in range(500, 1501, 100)]
    assert [(row["fv_mhz"], row["distance_km"]) for row in rows] == expected
    assert {(row["earth"], row["height_km"], row["hour"], row["utc_offset"]) for row in rows} == {
        ("flat", "125", "12", "5")
    }


def test_the_program_runs_both_ways():
    assert (
        shell("absorpcli --version; python -m absorpcli --version").out
        == f"absorpcli {absorpcli.__version__}\n" * 2
    )
