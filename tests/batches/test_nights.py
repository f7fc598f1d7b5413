"""A range of hours that runs through midnight."""

from pathlib import Path

import pytest

PREDICT = "predict --at IO91 --rz 50 --freq 3.6"


def moments(result):
    return [f"{row['date'][5:]} {row['hour']}".strip() for row in result.rows]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--date 2026-12-31 --hour 22..1", "12-31 22,12-31 23,01-01 0,01-01 1"),
        ("--date 2026-06-01 --days 2 --hour 23..0", "06-01 23,06-02 0,06-02 23,06-03 0"),
        ("--date 2026-06-01 --hour 21..5/4", "06-01 21,06-02 1,06-02 5"),
        ("--date 2026-06-01 --hour 23:30..0:30/0:30", "06-01 23.5,06-02 0,06-02 0.5"),
        ("--date 2026-06-01 --hour 24..1", "06-02 0,06-02 1"),
        ("--date 2026-06-01 --hour 20..1/3", "06-01 20,06-01 23"),
        ("--date 2026-06-01 --hour 12,23..0", "06-01 12,06-01 23,06-02 0"),
        ("--date 2026-06-01 --hour 22..23,0..1", "06-01 22,06-01 23,06-01 0,06-01 1"),
        ("--hour 23..0", "12-21 23,12-22 0"),
        ("--month 6 --hour 22..1", "22,23,0,1"),
    ],
)
def test_the_hours_after_midnight_belong_to_the_next_day(cli, options, expected):
    assert moments(cli(f"{PREDICT} {options}")) == expected.split(",")


@pytest.mark.parametrize("command", ["link", "window", "oblique"])
def test_a_night_is_its_two_days(cli, command):
    line = f"{command} --tx IO91 --rx FN20 --freq 7"
    night = cli(f"{line} --date 2026-02-28 --hour 22..4").rows
    evening = cli(f"{line} --date 2026-02-28 --hour 22..23").rows
    assert night == evening + cli(f"{line} --date 2026-03-01 --hour 0..4").rows


def test_the_clocks_change_in_the_night(cli):
    line = f"{PREDICT} --tz Europe/London --hour 23..2 --date"
    assert cli(f"{line} 2026-03-28").column("hour") == ["23", "0", "2"]
    assert cli(f"{line} 2026-10-24").column("utc_offset") == ["1", "1", "1", "0", "0"]


@pytest.mark.parametrize("command", [PREDICT, "window --tx IO91 --rx FN20 --rz 50"])
def test_a_files_rows_say_the_date_that_they_are_for(cli, command):
    Path("days.csv").write_text("leg,date\nfirst,2026-06-30\n")
    result = cli(f"{command} --input days.csv --hour 23..0")
    assert moments(result) == ["06-30 23", "07-01 0"]
    assert "next_day" not in result.out
