"""The warnings on a rough gain, and on two boats with land between them."""

import warnings
from pathlib import Path

import pytest

import absorpcli

LOW_YAGI = "--tx IO91 --month jan --hour 0 --rz 10 --antenna yagi:4m"  # rough below 18.7 MHz
BOATS = "--tx 50,-10 --freq 2.182 --hour 12"


@pytest.mark.parametrize(
    "line", ["link --rx JN58", "link --input to.csv", "window --rx JN58", "map --step 60"]
)
def test_a_low_yagi_is_warned_of_only_on_a_named_frequency(cli, line):
    Path("to.csv").write_text("rx\nJN58\n")
    assert cli(f"{line} {LOW_YAGI}").rows
    assert cli(f"{line} {LOW_YAGI} --freq 21").rows
    assert "quarter wave" in cli(f"{line} {LOW_YAGI} --freq 3.6").err


def test_a_column_or_a_keyword_names_a_frequency_too(cli):
    Path("to.csv").write_text("rx,freq_mhz\nJN58,3.6\n")
    assert "quarter wave" in cli(f"link --input to.csv {LOW_YAGI}").err
    case = {"tx": "IO91", "rx": "JN58", "month": 1, "rz": 10, "antenna": "yagi:4m"}
    with warnings.catch_warnings(action="error"):
        absorpcli.link(**case)
    with pytest.warns(match="quarter wave"):
        absorpcli.link(**case, freq_mhz=3.6)


@pytest.mark.parametrize(
    ("options", "warns"),
    [
        ("--rx 50,-14 --antenna vertical:sea", True),
        ("--rx 50,-23.9 --antenna vertical:sea", True),  # 992 km
        ("--rx 50,-24.1 --antenna vertical:sea", False),  # 1006 km
        ("--rx 50,-14 --antenna vertical:sea --ground sea", False),
        ("--rx 50,-14 --antenna vertical:sea --ground average", False),
        ("--rx 50,-14 --tx-antenna vertical:sea", False),
        ("--rx boat --tx-antenna vertical:sea", True),
        ("--rx boat --tx-antenna vertical:sea --rx-antenna vertical:poor", False),
    ],
)
@pytest.mark.parametrize("command", ["link", "window"])
def test_two_boats_are_warned_of_the_land_between_them(cli, command, options, warns):
    cli("station save boat --at 50,-14 --ground sea")
    result = cli(f"{command} {BOATS} {options}")
    assert (result.status, "--ground sea" in result.err) == (0, warns)
