"""`fit` and `compare` on a received level, and on several files."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT

import absorpcli

ENDS = {"tx": "DN70", "rx": "FN20", "freq_mhz": 10, "rz": 60}
OPTIONS = "--tx DN70 --rx FN20 --freq 10 --rz 60"


def beacon(month, factor=1.3, noise_db=0.0):
    """Three days of a level 70 dB below link's field, with the absorption scaled by a table."""
    date = np.datetime64(f"2022-{month}-01T00:00") + np.arange(0, 3 * 1440, 30).astype("m8[m]")
    table = absorpcli.fit(
        date=date,
        **ENDS,
        observed_db=factor * absorpcli.oblique(date=date, **ENDS).absorption_db,
        method="scaled",
    )
    link = absorpcli.link(date=date, coefficients=table, **ENDS)
    return (
        date,
        link,
        link.field_dbuv - 70 + np.random.default_rng(3).normal(0, noise_db, len(date)),
    )


def save(name, heading, date, values):
    Path(name).write_text(
        f"UTC,{heading}\n"
        + "".join(f"{when},{value:.6g}\n" for when, value in zip(date, values, strict=True))
    )


def test_the_offset_and_the_factor_come_back():
    date, link, level_db = beacon("07")
    fit = absorpcli.fit(date=date, level=level_db, **ENDS)
    assert (fit.preferred, fit.scaled.factor, fit.level.offset_db) == (
        "scaled",
        pytest.approx(1.3, abs=0.001),
        pytest.approx(-70, abs=0.01),
    )
    assert absorpcli.fit(date=date, snr=link.snr_db - 13, **ENDS).level[:2] == pytest.approx(
        (-13, 1.3), abs=0.01
    )


def test_a_winter_log_fits_on_the_rows_below_the_muf(cli):
    date, link, level_db = beacon("12", noise_db=0.5)
    above = 0.9 * link.muf_mhz < 10
    save("log.csv", "dBm", date, np.where(above, -99, level_db))
    report = " ".join(cli(f"fit log.csv --level dbm {OPTIONS} --output t.yaml").out.split())
    assert 20 < above.sum() < 120
    assert (
        f"Rows: {(~above).sum()} used, 0 skipped as blank or missing, "
        f"{above.sum()} left out above 0.9 of the MUF" in report
    )
    assert absorpcli.load_coefficients("t.yaml").scaled.factor == pytest.approx(1.3, abs=0.05)


def test_volts_in_several_files_with_a_dropout(cli):
    date, _, level_db = beacon("07", noise_db=0.3)
    volts = 10 ** (level_db / 20)
    volts[[130, 131]] = volts[130] / 100, 0
    save("a.csv", "Vpk", date[:100], volts[:100])
    save("b.csv", "Vpk", date[100:], volts[100:])
    report = cli(f"fit a.csv b.csv --level Vpk {OPTIONS} --drop-outliers --output t.yaml").out
    assert "b.csv, line 32: " in report and "1 skipped" in report, report
    assert float(re.search(r"offset of (\S+) dB", report)[1]) == pytest.approx(-70, abs=0.2)
    (row,) = cli(
        f"compare a.csv b.csv --level Vpk {OPTIONS} --coefficients t.yaml --model auto "
        "--drop-outliers"
    ).rows
    assert (float(row["rms_db"]), float(row["offset_db"])) == pytest.approx((0.3, -70), abs=0.1)


def test_a_grape_stations_file(cli):
    shutil.copy(ROOT / "tests/logs/inputs/beacon_volts.csv", "log.csv")
    assert cli("fit log.csv --level Vpk --tx DN70 --rx EM79 --output t.yaml").status == 0
    assert absorpcli.load_coefficients("t.yaml").path["freq_mhz"] == [pytest.approx(10)]


def test_spots_on_many_paths_are_scored_but_not_fitted(cli):
    rx, hour = (grid.ravel() for grid in np.meshgrid(["JN58", "IO91", "JO31"], np.arange(9, 16)))
    snr_db = absorpcli.link(
        tx="JO62", rx=rx, date="2024-06-10", hour=hour, freq_mhz=3.57, rz=100
    ).snr_db
    lines = (
        f"2024-06-10 {h}:00\t3.57\t{db - 20 + 3 * (at == 'IO91'):.3f}\tJO62\t{at}\n"
        for at, h, db in zip(rx, hour, snr_db, strict=True)
    )
    Path("spots.tsv").write_text("Timestamp\tMHz\tSNR\tGrid\tRGrid\n" + "".join(lines))
    result = cli("compare spots.tsv --snr SNR --rz 100 --by RGrid --model p533 --format table").out
    assert re.findall(r"(\w{4}) +p533 +7 +(\S+)", result) == [
        ("JN58", "1.00"),
        ("IO91", "-2.00"),
        ("JO31", "1.00"),
    ]
    assert cli("fit spots.tsv --snr SNR --rz 100").refused("several sites or paths", "compare")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (f"--level nope {OPTIONS}", ["--level", "UTC, dB"]),
        (f"--level dB --snr dB {OPTIONS}", ["only one"]),
        ("--level dB --at FN20 --freq 10", ["--tx"]),
        (f"--level dB {OPTIONS} --hops 2", ["--hops", "--level"]),
        (f"--level dB {OPTIONS} --tz 12", ["--tz"]),
        ("--level dB --tx DN70 --rx DN71 --freq 28", ["MUF"]),
        (OPTIONS, ["observed_db", "--level"]),
    ],
)
def test_what_a_level_needs(cli, options, words):
    date, _, level_db = beacon("07")
    save("log.csv", "dB", date, level_db)
    assert cli(f"fit log.csv {options}").refused(*words)


def test_compare_names_an_outlier_and_keeps_its_scores(cli):
    line = f"compare {ROOT / 'examples/synthetic_log.csv'} --at 52.1,5.2 --model p533"
    kept = cli(line)
    assert kept.out.split()[1].startswith("p533,316,-6.95,18.15") and "line 81: 318 dB" in kept.err
    assert cli(f"{line} --drop-outliers").column("rows") == ["315"]


def test_on_a_long_path_an_outlier_is_set_against_what_oblique_predicts():
    case = {
        "tx": "JO62",
        "rx": "QF56",
        "freq_mhz": 14.1,
        "rz": 80,
        "date": [["2026-03-01"], ["2026-03-02"]],
        "hour": range(24),
    }
    truth_db = absorpcli.oblique(**case).absorption_db
    (outlier,) = absorpcli.fit(
        **case, observed_db=np.where(np.arange(48) == 9, 10, 1).reshape(2, 24) * truth_db
    ).outliers
    assert (outlier.line, outlier.expected_db) == (9, pytest.approx(truth_db[0, 9], rel=0.01))


def test_fit_says_why_auto_will_not_use_hourly_on_a_circuit_that_reflects_from_f():
    case = {
        "tx": "JO62",
        "rx": "JN58",
        "freq_mhz": 7.1,
        "rz": 120,
        "date": "2026-01-10",
        "hour": range(9, 15),
    }
    fit = absorpcli.fit(
        **case, observed_db=absorpcli.oblique(**case).absorption_db, method="hourly"
    )
    assert any("reflect from F" in remark and "--model hourly" in remark for remark in fit.remarks)


@pytest.mark.parametrize(
    ("offset", "expected"), [(0, []), (1, ["1 h later"]), (-2, ["2 h earlier"])]
)
def test_a_wrong_clock_is_named(offset, expected):
    date, _, level_db = beacon("07", noise_db=1)
    fit = absorpcli.fit(date=date, utc_offset=offset, level=level_db, **ENDS)
    assert re.findall(r"every time is (.*?);", " ".join(fit.remarks)) == expected
