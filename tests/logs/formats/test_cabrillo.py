"""Cabrillo logs."""

import pytest
from spot_samples import SAMPLES, read, sample

from absorpcli.errors import InputError

QSO = "QSO: 14025 CW 2023-11-25 0801 DL1ZZZZ 599 14 JA1ZZZA 599 25"


def log(*lines):
    return "\n".join(["START-OF-LOG: 3.0", *lines, "END-OF-LOG:", ""])


def test_a_contact_goes_from_the_own_square_to_the_far_calls_area():
    spots, skipped = read(sample("contest.cbr"))
    assert (spots["tx_call"], spots["tx"], skipped) == (["DL1ZZZZ"], [(52.5, 13)], {})
    assert (spots["rx_call"], spots["rx_area"]) == (["JA1ZZZA"], ["Japan"])
    assert (spots["date"], spots["hour"]) == (["2023-11-25"], [pytest.approx(8 + 1 / 60)])
    assert (spots["freq_mhz"], spots["mode"], spots["power_w"]) == ([14.025], ["cw"], [100])


@pytest.mark.parametrize(
    ("qso", "mhz", "mode"),
    [
        ("7030 CW 2023-11-25 0801 DL1ZZZZ 599 14 JA1ZZZA 599 25 1", 7.03, "cw"),
        ("3750 PH 2023-11-25 0801 DL1ZZZZ 1 U 69 STX\tJA1ZZZA 2 M 64 MI", 3.75, "ssb"),
        ("21080 ry 2023-11-25 0801 dl1zzzz ja1zzza", 21.08, "rtty"),
        ("50 DG 2023-11-25 0801 DL1ZZZZ JO62 JA1ZZZA PM95", 50.2, "ft8"),
        ("29600 FM 2023-11-25 0801 DL1ZZZZ 59 JA1ZZZA 59 0", 29.6, "fm"),
    ],
)
def test_the_far_call_starts_the_second_half(qso, mhz, mode):
    spots, _ = read(log(f"QSO: {qso}"), tx="JO62")
    assert (spots["rx_call"], spots["freq_mhz"], spots["mode"]) == (["JA1ZZZA"], [mhz], [mode])


def test_a_square_in_the_exchange_counts_but_no_district_of_russia():
    qso = "QSO: 14074 DG 2023-11-25 0801 DL1ZZZZ JO62 UA3ZZZ MO01"
    spots, _ = read(log("CONTEST: WW-DIGI", qso))
    assert (spots["tx"], spots["rx"], spots["rx_area"]) == ([(52.5, 13)], [(51.5, 61)], [""])
    assert read(log("CONTEST: RDAC", qso), tx="JO62")[0]["rx_area"] == ["European Russia"]


@pytest.mark.parametrize(
    ("tag", "options", "watts"),
    [
        ("CATEGORY-POWER: HIGH", {}, 1000),
        ("category-power: qrp", {}, 5),
        ("CATEGORY: SINGLE-OP ALL LOW", {}, 100),
        ("CATEGORY-POWER:", {}, 50),
        ("CATEGORY-POWER: HIGH", {"power_w": 400}, 400),
    ],
)
def test_the_class_of_power_is_assumed_unless_one_is_given(tag, options, watts):
    assert read(log(tag, QSO), tx="JO62", **options)[0]["power_w"] == [watts]


def test_what_is_no_contact():
    lines = [
        *("HQ-GRID-LOCATOR: EM20", "GRID-LOCATOR:", "SOAPBOX: QSO: none", f"X-{QSO}", QSO),
        "QTC: 14025 CW 2023-11-25 0801 DL1ZZZZ 1/10 JA1ZZZA 0750 G4ZZZ 001",
        *(QSO.replace("14025", band) for band in ("144", "1.2G", "LIGHT")),
        *(QSO[:30], "torn off"),
    ]
    spots, skipped = read(f"Dear committee,\n{log(*lines)}73\n")
    assert (spots["line"], spots["tx"]) == ([7], [(30.5, -95)])
    assert skipped == {"on a frequency out of range": 3, "that cannot be read": 2}


def test_each_log_of_a_file_has_its_own_tags():
    spots, _ = read(sample("contest.cbr") + log(QSO), tx="IO91")
    assert (spots["tx"], spots["power_w"]) == ([(52.5, 13), (51.5, -1)], [100, 50])


def test_a_log_without_the_own_place_asks_for_it():
    with pytest.raises(InputError, match="Add --tx PLACE"):
        read(log(QSO))


def test_spots_says_why_it_cannot_use_one(cli):
    assert cli(f"spots {SAMPLES}/contest.cbr").refused("Cabrillo", "no SNR", "link --input")
