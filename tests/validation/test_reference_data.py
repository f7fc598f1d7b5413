"""Checks on other people's data, which the repository does not hold. See docs/accuracy.md."""

import re

import numpy as np
import pytest
import yaml
from helpers import ROOT, installed
from validation import figures
from validation.figures import DATA, rms

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")


def test_the_papers_tables():
    assert figures.hourly_errors("hourly", as_printed=True) == pytest.approx(
        np.zeros((2, 116)), abs=1e-9
    )
    assert figures.hourly_errors("auto", as_printed=False) == pytest.approx(
        np.zeros((2, 116)), abs=1e-9
    )
    assert figures.zenith_errors() == pytest.approx(np.zeros((2, 12, 3, 2)), abs=1e-9)


def test_the_tables_of_p533():
    ours = yaml.safe_load((ROOT / "coefficients/p533.yaml").read_text())
    assert np.array_equal(np.array(ours["noon"])[:, 1:], figures.grid("p533/noon_factor.csv"))
    assert np.array_equal(ours["exponent"], figures.grid("p533/diurnal_exponent.csv"))
    assert np.array_equal(
        np.array(ours["field"]["terms"])[:, 1:], figures.grid("p533/magnetic_field.csv")
    )


def test_all_of_itus_cases():
    rows = installed(f"oblique --model p533 --input {DATA}/p533/reference_cases.csv").rows
    assert len(rows) == 200
    for row in (
        row for row in rows if float(row["distance_km"]) <= 2000
    ):  # beyond, fL midway is no reference
        assert (
            abs(float(row["absorption_db"]) - float(row["itu_db"]))
            <= 0.025 * float(row["itu_db"]) + 0.03
        )


def test_the_reference_mufs_and_rays():
    muf_pct, other_ray_pct, near_itu_pct = figures.link_errors().values()
    assert (muf_pct <= 2, other_ray_pct <= 3, round(near_itu_pct) >= 95) == (True, True, True)


def test_the_reference_odds():
    assert (np.array(list(figures.odds_errors().values())) <= [0.3, 0.3, 2, 0.01]).all()
    cases, result = figures.odds_cases()
    for expected, note in zip(cases["ref_note"], result.note, strict=True):
        ways = {"sporadic_e", "ground_wave"} & set(note.split(";"))
        assert expected == "either" or ways == {expected} - {"none"}


def test_the_odds_against_real_logs():
    auc, skill, _ = figures.mean_log_scores()
    assert (auc >= 0.76, skill >= 0.16) == (True, True)
    assert figures.skill(*figures.clean_hours()) >= 0.20


def test_the_measured_field_strengths():
    rows = installed(f"link --power 1kW --input {DATA}/measured/field_strength.csv").rows
    assert len(rows) == 10_459
    assert rms([float(row["field_dbuv"]) - float(row["measured_dbuv"]) for row in rows]) <= 9.1


def test_the_auroral_table():
    lines = (DATA / "link/auroral_loss.csv").read_text().split()[1:]
    theirs = np.array([line.split(",")[4:] for line in lines], dtype=float).reshape(6, 8, 8)
    ours = yaml.safe_load((ROOT / "coefficients/link.yaml").read_text())["auroral"]["loss_db"]
    assert np.array_equal(np.reshape(ours, (6, 8, 8)), theirs[:, ::-1])


def test_the_measured_circuits():
    scores = {
        row["model"]: float(row["rms_db"])
        for row in installed(f"compare {DATA}/measured/circuits.csv").rows
    }
    assert scores["auto"] == scores["p533"] < 7.9
    assert installed(f"fit {DATA}/measured/circuits.csv").refused("several sites")


def test_fitting_on_alternate_months():
    assert (
        rms(
            np.concatenate(
                [figures.held_out_errors(each, 0) for each in figures.circuits().values()]
            )
        )
        <= 5.2
    )


def test_koganei_to_akita():
    log = DATA / "measured/koganei_akita_2.5mhz.csv"
    assert installed(f"fit {log} --output k.yaml").status == 0
    (row,) = installed("oblique --coefficients k.yaml --month apr --rz 50").rows
    assert (row["tx_lat"], row["rx_lon"], row["freq_mhz"], row["hour"], row["note"]) == (
        "35.683",
        "140.133",
        "2.5",
        "3",
        "",
    )
    result = installed(f"oblique --coefficients k.yaml --input {log}")
    assert "p533" not in result.column("model")
    assert rms(np.array(result.db) - np.array(result.column("observed_db"), dtype=float)) < 5.2


@pytest.mark.parametrize(
    ("name", "date", "ssn"),
    [
        ("SN_ms_tot_V2.0.csv", "1978-04-15", 109.0),
        ("SN_ms_tot_V2.0.txt", "1978-04-15", 109.0),
        ("SN_m_tot_V2.0.csv", "1978-04-15", 109.0),
        ("observed-solar-cycle-indices.json", "1978-04-15", 109.0),
        ("predicted-solar-cycle.json", "2027-03-15", 85.6),
        ("predicted-solar-cycle.2024.json", "2027-03-15", 94.6),
        ("KFprediCM.txt", "2021-03-15", 21.6),
    ],
)
def test_the_sunspot_files(name, date, ssn):
    (row,) = installed(f"predict --date {date} --indices {DATA}/indices/{name}").rows
    assert (float(row["rz"]), row["note"]) == (round(0.706 * ssn, 1), "")


def test_the_beacons_level():
    report = installed(
        f"fit {DATA}/measured/beacon_10mhz_july.csv {figures.BEACON} --method scaled --output "
        "b.yaml"
    ).out
    factor, error = map(float, re.search(r"P.533 × ([\d.]+)±([\d.]+)", report).groups())
    # The data's own notes give 1.04, by a method without the low rays.
    assert factor == pytest.approx(1.04, abs=2 * error)
    assert float(re.search(r"leaves ([\d.]+) dB RMS", report)[1]) <= 3.8


def test_sunspot_files_that_would_mislead():
    folder = DATA / "indices"
    assert installed(f"predict --date 1979-12-15 --indices {folder}/ISSN_M_tot.csv").refused(
        "Zurich"
    )
    assert installed(
        f"predict --date 2035-01-01 --indices {folder}/predicted-solar-cycle.2023.json"
    ).column("note") == ["rz_guessed"]


def test_the_flare_and_the_proton_event():
    fiori, drap, protons, grid = (errors for _, errors in figures.disturbed_rows())
    assert (rms(fiori), rms(drap), rms(protons)) == pytest.approx((0.2, 1.0, 1.4), abs=0.05)
    assert np.abs(grid).max() < 1


def test_noaas_real_feeds():
    feeds = " ".join(f"--weather {path}" for path in (DATA / "disturbed/feeds").iterdir())
    (row,) = installed(
        f"predict --at 80,-100 --date 2024-05-13T20:25Z --freq 10 --rz 100 --full {feeds}"
    ).rows
    assert (float(row["polar_db"]), row["kp"], row["note"]) == (
        pytest.approx(9.3, rel=0.02),
        "2.67",
        "auroral",
    )
    assert installed(f"weather show --date 2026-10-10T16:00Z {feeds}").column("kp") == ["7"]


def test_the_validation_page_is_current():
    page = (ROOT / "docs/accuracy.md").read_text()
    assert [table for table in figures.all_tables() if table not in page] == []
