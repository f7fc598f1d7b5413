"""Flares, protons and the extraordinary wave, against their laws worked by hand."""

import math
from pathlib import Path

import numpy as np
import pytest
from helpers import installed

import absorpcli

EQUINOX = "--at 0,0 --date 2024-03-20 --rz 100 --freq 10"


def test_an_x1_flare_overhead_and_at_night():
    result = installed(f"predict {EQUINOX} --hour 12,0 --xray X1")
    assert result.column("flare_db") == ["9.43", "0.00"]
    assert result.out.split()[0].endswith(",model,note,flare_db,polar_db")


def test_the_two_laws_and_the_uncertainty():
    case = {"at": "0,0", "date": "2024-03-20", "hour": 9, "rz": 100, "freq_mhz": 10}
    quiet, fiori = absorpcli.predict(**case), absorpcli.predict(**case, xray_wm2="m5")
    assert fiori.flare_db == pytest.approx(2 * 12080 * 5e-5 * quiet.cos_chi * 3**1.24)
    assert fiori.absorption_db == pytest.approx(quiet.absorption_db + fiori.flare_db)
    assert fiori.uncertainty_db == pytest.approx(
        math.hypot(quiet.uncertainty_db, fiori.flare_db / 2)
    )
    drap = absorpcli.predict(**case, xray_wm2=[1e-4, 1e-7, 0], flare_law="drap")
    assert drap.flare_db == pytest.approx([(25 * quiet.cos_chi**0.75 / 10) ** 1.5, 0, 0])


@pytest.mark.parametrize(
    ("place", "kp", "pfu", "expected"),
    [
        ("80,-100", 3, 1000, 47.5),
        ("-80,100", 3, 1000, 11.2),
        ("50,-100", 0, 1000, 2.3),
        ("50,-100", 8, 1000, 47.5),
        ("80,-100", 3, 1, 0),
        ("29,-100", 9, 1000, 0),
        ("35,-100", 0, 1000, 0),
    ],
)
def test_protons(place, kp, pfu, expected):
    result = absorpcli.predict(
        at=place, month=6, hour=19, rz=100, freq_mhz=10, protons_pfu=pfu, kp=kp
    )
    assert result.polar_db == pytest.approx(expected, rel=0.02)


def test_each_crossing_adds_its_own_share():
    """On the equator, cos χ is the cosine of the hour angle. The east end lies in the night."""
    result = absorpcli.oblique(
        tx="0,60",
        rx="0,110",
        date="2024-03-20T12:07",
        rz=0,
        freq_mhz=30,
        hops=2,
        height_km=300,
        xray_wm2=1e-4,
    )
    elevation = math.radians(result.elevation_deg)
    inset = 90 - result.elevation_deg - math.degrees(math.asin(6371 * math.cos(elevation) / 6461))
    suns = [
        max(math.cos(math.radians(lon)), 0)
        for lon in (60 + inset, 85 - inset, 85 + inset, 110 - inset)
    ]
    assert result.flare_db == pytest.approx(1.208 * result.sec_i * sum(suns), rel=0.01)


def test_a_flare_closes_a_link_and_raises_its_luf():
    case = {"tx": "IO91", "rx": "IO87", "month": 6, "hour": 12, "rz": 80, "xray_wm2": [0, 1e-3]}
    link, path = (
        absorpcli.link(**case, freq_mhz=7.1),
        absorpcli.oblique(**case, freq_mhz=7.1, protons_pfu=1e4, kp=9),
    )
    assert link.chance_pct[0] > 10 > 1 > link.chance_pct[1]
    assert (
        absorpcli.link(**case | {"xray_wm2": 0}, freq_mhz=7.1, protons_pfu=1e4, kp=9).polar_db
        > 0
        < path.polar_db[0]
    )
    quiet_luf, luf = absorpcli.window(**case | {"xray_wm2": [0, 1e-5]}).luf_mhz
    assert luf > quiet_luf


def test_kp_alone_changes_nothing(cli):
    assert cli(f"diurnal {EQUINOX} --kp 9") == cli(f"diurnal {EQUINOX}")


def test_columns_of_a_file(cli):
    Path("in.csv").write_text(
        "lat,lon,protons_pfu,Kp,xray_wm2\n50,-100,1000,0,0\n50,-100,1000,8+,X1\n"
    )
    result = cli("predict --input in.csv --month 6 --hour 19 --rz 100 --freq 10")
    assert [round(float(db), 1) for db in result.column("polar_db")] == [2.3, 47.5]
    assert result.column("flare_db")[0] == "0.00" != result.column("flare_db")[1]


def test_the_extraordinary_wave(cli):
    line = "predict --month 6 --hour 12 --rz 100 --model rawer --fl 1 --freq 5.0,1.9"
    ordinary, extraordinary = cli(line), cli(f"{line} --wave extraordinary")
    assert extraordinary.db[0] == pytest.approx(ordinary.db[0] * (6 / 4) ** 2, abs=0.02)
    assert (np.isnan(extraordinary.db[1]), extraordinary.column("note")) == (
        True,
        ["", "near_gyro"],
    )
    assert cli("predict --month 4 --rz 9 --wave extraordinary").column("model") == ["p533"]
    links = cli(
        "link --tx IO91 --rx JN58 --month 6 --hour 12 --rz 9 --freq 160m,40m --wave extraordinary"
    )
    assert (links.column("note"), links.column("snr_db")[0]) == (["near_gyro", ""], "")
    assert links.db[1] > cli("link --tx IO91 --rx JN58 --month 6 --hour 12 --rz 9 --freq 40m").db[0]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("predict --xray Q7", ["--xray", "M5"]),
        ("predict --xray -1e-5", ["--xray", "outside"]),
        ("predict --xray 5", ["--xray", "outside"]),
        ("predict --protons -1", ["--protons"]),
        ("predict --protons 10 --kp 12", ["--kp", "0 to 9"]),
        ("predict --xray X1 --flare-law best", ["--flare-law", "drap"]),
        ("predict --wave extraordinary --model hourly", ["--wave", "p533"]),
        ("predict --x rz", ["--x", "--plot"]),
        ("predict --x nothing --plot a.png", ["--x", "cos_chi"]),
        ("map --region 60,0,30,40", ["--region", "upside down"]),
        ("map --region 1,2,3", ["--region", "S,W,N,E"]),
        ("map --step 0.01", ["100,000,000"]),
        ("map --step 0.1 --format table", ["--step", "csv"]),
        ("map --date 2026-01-01", ["--hour"]),
        ("map --freq 7.0,14", ["--freq", "one"]),
        ("map --power 5", ["--power", "--tx"]),
        ("coefficients --model scaled", ["--model", "no scaled"]),
    ],
)
def test_bad_input(cli, line, words):
    assert cli(line).refused(*words)
