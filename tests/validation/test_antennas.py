"""Antennas, the ground wave and the modes against reference values. See docs/accuracy.md."""

import csv
from unittest import mock

import numpy as np
import pytest
from validation.figures import DATA, rms, table

from absorpcli.errors import InputError
from absorpcli.inputs.antennas import GROUNDS, KINDS, Ground, parse_antenna
from absorpcli.inputs.modes import MODES, Basis, find_mode, parse_mode
from absorpcli.physics.antennas import ANTENNA_MODELS
from absorpcli.physics.ground_wave import ground_wave_field_dbuv
from absorpcli.store.pattern_files import load_pattern

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")
NEC_KINDS = [*ANTENNA_MODELS, "wire"]


def read_rows(name, folder="antennas"):
    with open(f"{DATA}/{folder}/{name}") as file:
        return list(csv.DictReader(file))


def numbers(rows, name):
    return np.array([float(row[name]) for row in rows])


def gain_dbi(antenna, row):
    pattern = load_pattern(parse_antenna(antenna), row.get("ground", "average"))
    direction = [numbers([row], name) for name in ("freq_mhz", "elevation_deg", "off_beam_deg")]
    return pattern.gain_dbi(*direction).item()


def built_in_gains_dbi(kind):
    """Return the reference cases of one kind of antenna, and our gain for each."""
    rows = read_rows("antenna_cases.csv") + read_rows("wire_cases.csv", "planning")
    rows = [row for row in rows if row["kind"].removeprefix("long-") == kind]
    antenna = "wire/{length_m}m:0deg" if kind == "wire" else kind
    if KINDS[kind].height_limits_m:
        antenna += ":{height_m}m"
    return rows, np.array([gain_dbi(antenna.format(**row), row) for row in rows])


def curtain_gains_dbi():
    """Return the reference cases of curtains, on the CCIR's ground, and our gain for each."""
    rows = read_rows("curtain_cases.csv", "planning")
    curtain = "{kind}{m}/{n}/{h}:{design_mhz}MHz:slew{slew_deg}"
    with mock.patch.dict(GROUNDS, ccir=Ground(4, 0.01)):
        return rows, np.array([gain_dbi(curtain.format(**row), row) for row in rows])


def ground_wave_fields_dbuv(ground):
    """Return the reference cases over one ground, and our vertical field for each."""
    rows = [row for row in read_rows("groundwave_cases.csv") if row["ground"] == ground]
    vertical, _ = ground_wave_field_dbuv(
        numbers(rows, "freq_mhz"), numbers(rows, "distance_km"), ground
    )
    return rows, vertical


def tables():
    """Yield the differences from NEC-2 and from LFMF, for docs/accuracy.md."""

    def summary(name, rows, ours, column):
        errors = ours - numbers(rows, column)
        return f"`{name}`", len(rows), rms(errors), float(np.abs(errors).max())

    yield table(
        ["Gain against NEC-2", "Cases", "RMS (dB)", "Worst (dB)"],
        [summary(kind, *built_in_gains_dbi(kind), "nec_dbi") for kind in NEC_KINDS],
    )
    yield table(
        ["Curtains against VOACAP", "Cases", "RMS (dB)", "Worst (dB)"],
        [summary("HR` and `TR", *curtain_gains_dbi(), "voacap_dbi")],
    )
    yield table(
        ["Ground wave against LFMF", "Cases", "RMS (dB)", "Worst (dB)"],
        [summary(ground, *ground_wave_fields_dbuv(ground), "lfmf_dbuv") for ground in GROUNDS],
    )


@pytest.mark.parametrize("kind", NEC_KINDS)
def test_the_built_in_antennas(kind):
    rows, gains_dbi = built_in_gains_dbi(kind)
    assert len(rows) > 10
    assert gains_dbi == pytest.approx(numbers(rows, "ref_dbi"), abs=0.02)


def test_the_curtains():
    rows, gains_dbi = curtain_gains_dbi()
    assert len(rows) == 100
    assert gains_dbi == pytest.approx(numbers(rows, "ref_dbi"), abs=0.05)


@pytest.mark.parametrize("ground", GROUNDS)
def test_the_ground_wave(ground):
    rows, fields_dbuv = ground_wave_fields_dbuv(ground)
    assert len(rows) > 10
    assert fields_dbuv == pytest.approx(numbers(rows, "ref_dbuv"), abs=0.02)
    assert fields_dbuv == pytest.approx(numbers(rows, "lfmf_dbuv"), abs=1.5)


@pytest.mark.parametrize("folder", ["made", "real"])
def test_the_pattern_files(folder):
    rows = read_rows(f"{folder}/answers.csv")
    gains_dbi = [gain_dbi(f"{DATA}/antennas/{folder}/{row['file']}", row) for row in rows]
    assert len(rows) > 10
    assert gains_dbi == pytest.approx(numbers(rows, "gain_dbi"), abs=0.002)


def test_the_pattern_file_that_is_cut_short():
    with pytest.raises(InputError, match="cut short"):
        load_pattern(parse_antenna(f"{DATA}/antennas/made/bad_short.14"), "average")


def test_the_modes_and_their_spellings():
    rows = read_rows("modes.csv")
    assert [row["mode"] for row in rows if row["mode"]] == [name for name in MODES if name != "ft2"]
    for row in rows:
        spellings = filter(None, f"{row['adif']}|{row['cabrillo_and_other']}".split("|"))
        assert {find_mode(text) or "" for text in spellings} <= {row["mode"]}
        if row["mode"]:
            mode = MODES[parse_mode(row["mode"])]
            assert mode.need_db == float(row["need_db"])
            assert (mode.basis is Basis.ROUGH) == (row["basis"] in ("unverified", "second-hand"))
