"""How antennas, grounds and modes are written."""

from pathlib import Path

import pytest

from absorpcli.errors import InputError
from absorpcli.inputs.antennas import parse_antenna, parse_ground, shared_heading_advice
from absorpcli.inputs.modes import MODES, NEED_DB, parse_mode


@pytest.mark.parametrize(
    ("text", "fields", "canonical"),
    [
        ("dipole", ("dipole", 10, None, None, None), "dipole"),
        ("LOOP", ("loop", 2, None, None, None), "loop"),
        (" Inverted V : 12.50 M", ("inverted-v", 12.5, None, None, None), "inverted-v:12.5m"),
        ("yagi:sea:45°:50'", ("yagi", 15.24, 45, "sea", None), "yagi:50ft:45deg:sea"),
        ("dipole:0deg", ("dipole", 10, 0, None, None), "dipole:0deg"),
        ("vertical:Poor", ("vertical", 0, None, "poor", None), "vertical:poor"),
        ("Beam.13:90DEG", ("file", 0, 90, None, "Beam.13"), "Beam.13:90deg"),
        ("./dipole", ("file", 0, None, None, "./dipole"), "./dipole"),
        (r"C:\a\beam.out:5deg", ("file", 0, 5, None, r"C:\a\beam.out"), r"C:\a\beam.out:5deg"),
    ],
)
def test_an_antenna_is_read_and_written_back(text, fields, canonical):
    antenna = parse_antenna(text)
    assert antenna[:5] == pytest.approx(fields)
    assert antenna.text == canonical
    assert parse_antenna(canonical) == antenna


def test_a_file_needs_no_ending_but_never_hides_a_kind():
    Path("beam").touch()
    Path("dipole").touch()
    assert parse_antenna("beam").file == "beam"
    assert parse_antenna("dipole").file is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("dipol", "did you mean dipole?"),
        ("g5rv", "not one of isotropic, dipole, inverted-v, yagi, vertical, whip, loop, log-"),
        ("", "'' is not one of"),
        ("dipole:12", "needs a unit"),
        ("dipole:1m", "2 to 100 m above the ground, not 1 m"),
        ("dipole:160m", "2 to 100 m above the ground"),
        ("dipole:-5m", "not -5 m"),
        ("yagi:6ft", "not 6 ft"),
        ("loop:16m", "1.2 to 15 m"),
        ("dipole:nanm", "is not a height"),
        ("dipole:", "is not a height"),
        ("dipole:3m:4m", "height is given twice"),
        ("dipole:3deg:4deg", "heading is given twice"),
        ("dipole:sea:poor", "ground is given twice"),
        ("yagi:361deg", "0 to 360"),
        ("yagi:-1deg", "0 to 360"),
        ("vertical:see", "did you mean sea?"),
        ("vertical:5m", "takes no height"),
        ("whip:90deg", "takes no heading"),
        ("isotropic:sea", "takes no ground"),
        ("beam.13:10m", "a pattern file takes no height"),
    ],
)
def test_a_senseless_antenna_is_refused(text, words):
    with pytest.raises(InputError) as refusal:
        parse_antenna(text, name="tx_antenna")
    assert words in refusal.value.problem
    assert refusal.value.column == "tx_antenna"


def test_a_cell_names_no_file():
    Path("beam").touch()
    for text in ("beam", "beam.13", "../beam"):
        with pytest.raises(InputError, match="is not one of"):
            parse_antenna(text, allow_file=False)


def test_a_heading_for_both_ends_gets_a_warning():
    assert shared_heading_advice(["dipole", "yagi:20m"]) == []
    (warning,) = shared_heading_advice(["dipole", "yagi:0deg", "yagi:45deg"])
    assert warning.urgent
    assert "both ends to 0°" in warning.text


def test_grounds():
    assert parse_ground(" Sea") == "sea"
    with pytest.raises(InputError, match="did you mean average"):
        parse_ground("avrage")


def test_modes_in_their_spellings():
    spellings = ["USB", "FT-8", "MFSK/FT4", "Olivia 8/250", "vara hf", "W-2", "js8_slow"]
    names = ["ssb", "ft8", "ft4", "olivia-8-250", "vara", "wspr", "js8-slow"]
    assert [parse_mode(text) for text in spellings] == names


def test_no_two_modes_share_a_spelling():
    for mode in MODES.values():
        assert {parse_mode(text) for text in (mode.name, *mode.spellings)} == {mode.name}


def test_the_first_modes_need_what_they_did():
    needs = [NEED_DB[name] for name in ("am", "ssb", "cw", "ft8", "wspr")]
    assert needs == [20, 6, -10, -20, -28]


@pytest.mark.parametrize(
    ("text", "words"),
    [("wsrp", "try wspr"), ("DATA", "a family of modes"), ("hell", "try am, ssb, cw")],
)
def test_an_unknown_mode_gets_the_nearest_names(text, words):
    with pytest.raises(InputError, match=f"{words}.*--need"):
        parse_mode(text)
