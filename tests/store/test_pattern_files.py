"""VOACAP's and NEC's pattern files, on made-up samples."""

import gzip
from pathlib import Path

import numpy as np
import pytest
from pattern_samples import nec, nec_pattern, type_11, type_13, type_14, voacap

from absorpcli.errors import FileError, InputError
from absorpcli.inputs.antennas import parse_antenna
from absorpcli.store.pattern_files import load_pattern

TWO_BANDS = nec({7: nec_pattern(), 14: nec_pattern(gain=7)})


def load(content, details=""):
    path = Path(f"{len(list(Path().iterdir()))}.ant")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_pattern(parse_antenna(f"{path}{details}"), "average")


def gain_dbi(pattern, *direction):
    return pattern.gain_dbi(*np.array(direction, float)[:, None]).item()


def warnings(pattern, *freq_mhz):
    advice = pattern.advice(np.array(freq_mhz))
    assert all(each.urgent for each in advice)
    return [each.text.partition(" ")[2] for each in advice]


@pytest.mark.parametrize(
    ("content", "direction", "expected"),
    [
        (voacap(0, [], max_gain=3), (7, 40, 200), 3),
        ("Flat\n 2  2 parameters\n 3.00 [ 1] Max Gain\n 0 [ 2] Type\n", (28, 0, 0), 3),
        (type_11(), (50, 2.5, 123), -0.625),
        (type_11(max_gain=3), (1, 90, 0), -19.5),
        (type_13(), (14, 10, 90), -1),
        (type_13(), (14, 10, -270), -1),
        (type_13(), (14, 0, 359.5), (10 - 25.9) / 2),
        (type_13(), (14, 90, 350), -40),
        (type_13(max_gain=2), (14, 10, 90), 1),
        (type_13(max_gain=10), (14, 10, 90), -1),  # that is the table's peak, as ITU writes it
        (type_14(), (7.5, 30, 200), -6.25),
        (type_14(), (1, 0, 0), 1),  # the blank block is skipped
        (type_14(), (54, 0, 0), 15),
        (TWO_BANDS, (7, 30, 0), 6),
        (TWO_BANDS, (7, 30, 90), -3),  # clockwise, which is φ = 270°
        (TWO_BANDS, (10.5, 45, -45), 3.5 + 4.5 - 1.5),
        (TWO_BANDS, (7, 0, 0), -40),
        (TWO_BANDS, (7, 10, 0), 20 * np.log10(10 ** (6 / 20) / 3 + 0.01 * 2 / 3)),
        (nec({7: nec_pattern(thetas=(-60, -30, 0, 30, 60), phis=[0])}), (7, 30, 180), -6),
        (nec({7: nec_pattern(phis=[0]) + nec_pattern(phis=[90])}), (7, 30, 270), 3),
        (nec({7: nec_pattern(phis=[0]) + nec_pattern(thetas=[60])}), (7, 60, 270), 3),
        (nec({14: nec_pattern(phis=(0, 120, 240)), 7: nec_pattern()}), (14, 30, -60), 4),
    ],
    ids=lambda value: "" if isinstance(value, str) else str(value),
)
def test_a_files_gain(content, direction, expected):
    assert gain_dbi(load(content), *direction) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text + "\x1a",
        lambda text: f"```\n{text}```\n",
        lambda text: text.encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_it_reads_however_it_was_saved(save):
    assert gain_dbi(load(save(type_11())), 7, 10, 0) == pytest.approx(-2.5)
    assert gain_dbi(load(save(TWO_BANDS)), 7, 30, 0) == pytest.approx(6)


def test_a_rays_gain_is_the_mean_power_of_three_elevations():
    gains = load(type_11()).ray_gain_dbi(np.array([[7.0]]), np.array([20.0, 88]), np.zeros(2))
    expected = 10 * np.log10(np.mean(10 ** (-np.array([[20, 25, 30], [88, 90, 90]]) / 40), axis=1))
    assert gains[0] == pytest.approx(expected, abs=1e-4)


def test_the_noise_is_the_mean_gain_over_the_sky_or_a_cuts_efficiency():
    freq_mhz = np.array([7.5])
    assert load(voacap(11, [("", np.zeros(91))])).noise_db(freq_mhz) == pytest.approx(-3.01, 0.001)
    assert load(voacap(11, [("", np.full(91, 9))])).noise_db(freq_mhz) == 0
    one_side = [(f"{azimuth:5}", np.full(91, -99.999 * (azimuth < 180))) for azimuth in range(360)]
    assert load(voacap(13, one_side)).noise_db(freq_mhz) == pytest.approx(-6.02, 0.001)
    assert load(type_14()).noise_db(freq_mhz) == pytest.approx(-0.75)


def test_a_pattern_far_from_its_frequency_gets_a_warning():
    assert warnings(load(type_11()), 1, 54) == []
    assert warnings(load(type_13()), 13, 15) == []
    assert warnings(load(type_14()), 1.9, 2.5, 30) == []
    assert warnings(load(TWO_BANDS), 7.1, 14.2) == []
    far = "is a pattern for {} MHz, but is used more than 10 % from there"
    assert warnings(load(type_13()), 14, 21) == [far.format("14")]
    assert warnings(load(type_14()), 50) == [far.format("2-30")]
    assert warnings(load(TWO_BANDS), 10) == [far.format("7, 14")]


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        (nec_pattern(phis=[0]), "only a vertical cut"),
        (nec_pattern(thetas=[60]), "only a horizontal cut"),
        (nec_pattern(phis=(0, 90, 180)), "no gains over 180° of azimuth"),
        (nec_pattern(thetas=(60, 75, 90)), "no gains over 60° of elevation"),
        (nec_pattern(thetas=(0, 30, 60, 90, 120)), "free space"),
        ("---- ANTENNA ENVIRONMENT ----\n  FREE SPACE\n" + nec_pattern(), "free space"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_partial_model_gets_a_warning(pattern, words):
    (warning,) = warnings(load(nec({7: pattern})), 7)
    assert words in warning


def test_angles_under_real_ground_are_ignored():
    pattern = load(nec({7: nec_pattern(thetas=range(-180, 91, 30), phis=(0, 90))}))
    assert warnings(pattern, 7) == []
    assert gain_dbi(pattern, 7, 30, 180) == pytest.approx(-6)


def test_a_heading_that_cannot_matter_gets_a_warning():
    assert warnings(load(type_13(), ":90deg"), 14) == []
    assert "heading changes nothing" in warnings(load(type_14(), ":90deg"), 14)[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        ("freq,gain\n7,3\n", "is not an antenna pattern"),
        (b"\x89PNG\0\0\0\r", "is not an antenna pattern"),
        ("CM a dipole\nCE\nGW 1 21 0 -5 10 0 5 10 .001\nGE 1\nRP 0 19 73\nEN\n", "NEC's input"),
        (voacap(23, []), "of type 23"),
        (voacap(0, [("", np.zeros(91))]), "more than the 0 numbers"),
        ("".join(f"{deg}\t0\t5.00\n" for deg in range(0, 90, 2)), "a plain table of numbers"),
        ("ZENITH,AZIMUTH,TOTAL\n" + "0,10,-2.5\n" * 5, "a plain table of numbers"),
        (type_11()[:-9], "cut short: type 11 has 91 numbers, and it has 90"),
        (type_13()[:100_000], "cut short"),
        (type_11() + " 1.0", "more than the 91 numbers"),
        (type_11().replace("-1.250", "******"), "line 7: expected gains, not '******"),
        (type_11(max_gain=300), "300 dBi"),
        (type_13().replace("\n    5 ", "\n    6 "), "block 6 should start with the azimuth 5"),
        (voacap(14, [(f"{mhz:2}  0.00", np.zeros(91)) for mhz in range(1, 31)]), "but zeros"),
        (nec({7: nec_pattern(kind="DIRECTIVE")}), "must give POWER GAINS"),
        (nec_pattern(), "line 1: the pattern has no frequency"),
        ("NUMERICAL ELECTROMAGNETICS CODE\n" + nec({7: ""}), "no radiation pattern"),
        (nec({7: nec_pattern(thetas=[90])}), "no signal above the horizon at 7 MHz"),
        (TWO_BANDS[:-30], "line 49: the row is cut short"),
        (TWO_BANDS[: TWO_BANDS.rindex("   90.00    270.00")], "cut short after 15 rows"),
        (TWO_BANDS[: TWO_BANDS.rindex("    0.00    270.00")], "cut short at 14 MHz"),
        (TWO_BANDS[: TWO_BANDS.rindex("RADIATION")], "cut short at 14 MHz"),
        (b" " * 20_000_001, "larger than the limit of 20 MB"),
    ],
    ids=lambda value: str(value[-20:]),
)
def test_a_bad_file_is_refused_with_its_cause(content, words):
    with pytest.raises(InputError) as refusal:
        load(content)
    assert str(refusal.value).startswith("0.ant")
    assert words in str(refusal.value)


def test_a_file_is_read_again_when_it_changes():
    antenna = parse_antenna("a.11")
    with pytest.raises(FileError, match=r"cannot read a\.11"):
        load_pattern(antenna, "sea")
    Path("a.11").write_text(type_11())
    assert load_pattern(antenna, "sea") is load_pattern(antenna, "poor")
    Path("a.11").write_text(type_11(max_gain=3) + "\n")
    assert gain_dbi(load_pattern(antenna, "sea"), 7, 0, 0) == pytest.approx(3)
