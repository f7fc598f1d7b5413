"""The bands' edges, and the named sets of frequencies."""

import pytest

import absorpcli

LINK = "link --tx IO91 --rx JN58 --month 6 --rz 50 --hour 12"


@pytest.mark.parametrize(
    ("name", "frequencies"),
    [
        ("contest", "1.9 3.6 7.1 14.2 21.2 28.5"),
        ("Marine", "2.182 4.125 6.215 8.291 12.29 16.42 22.1"),
        ("broadcast", "2.4 3.3 3.95 4.9 6 7.3 9.6 11.85 13.7 15.45 17.7 21.65 25.9"),
        ("6m,contest", "50.2 1.9 3.6 7.1 14.2 21.2 28.5"),
    ],
)
def test_a_named_set_of_frequencies(cli, name, frequencies):
    assert cli(f"{LINK} --freq {name}").column("freq_mhz") == frequencies.split()


def test_a_bands_own_frequency_has_its_name_and_else_an_amateur_band_comes_first():
    bands = {3.95: "75m", 3.96: "80m", 7.3: "41m", 7.25: "40m", 7.31: "41m", 4.9: "60m"}
    bands |= {21.45: "15m", 18.95: "15m", 1.8: "160m", 54: "6m", 8.0: "", 14.351: ""}
    result = absorpcli.link(tx="IO91", rx="JN58", month=6, rz=50, hour=12, freq_mhz=list(bands))
    assert result.band.tolist() == list(bands.values())


def test_the_band_is_written_only_on_request(cli):
    assert "band" not in cli(LINK).rows[0]
    assert cli(f"{LINK} --freq 14.074,9 --columns freq_mhz,band").column("band") == ["20m", ""]
