"""The lists of transmissions: what each row is read as, and when it is on the air."""

import datetime
import gzip
import zipfile
from pathlib import Path

import numpy as np
import pytest
from schedule_samples import (
    EIBI_README,
    HFCC_ANTENNAS,
    HFCC_BROADCASTERS,
    HFCC_SITES,
    PAT,
    PAT_HEADER,
    channel,
    eibi,
    gateways,
    hfcc,
    hfcc_row,
    written,
)

from absorpcli.errors import InputError
from absorpcli.logs.schedules.airtime import find_days, on_air, season_of
from absorpcli.logs.schedules.opening import read_schedules


def read(*names):
    [schedule] = read_schedules(names, read_table=None)
    return schedule


def from_hfcc(*rows):
    return read(*written(schedule=hfcc(*rows), sites=HFCC_SITES))


def from_eibi(*rows):
    return read(*written(readme=EIBI_README, schedule=eibi(*rows)))


def from_winlink(*channels, **gateway):
    return read(*written(list=gateways(*channels, **gateway)))


def is_on(schedule, *moments):
    """Whether its only transmission is on the air at each moment. 2026-06-17 is a Wednesday."""
    [transmission] = schedule.transmissions
    minutes = [int(np.datetime64(f"2026-{moment}", "m").astype(int)) for moment in moments]
    return [bool(flags[0]) for flags in on_air([transmission.airtime], minutes)]


def test_hfcc_row_has_its_power_place_and_mode():
    [row] = from_hfcc(hfcc_row(site="NOR", mode="N")).transmissions
    assert (row.freq_mhz, row.power_w, row.mode, row.language) == (9.6, 250_000, "drm", "Eng")
    assert row.site == ("Nørrestad", 55.5, 9.75, False)
    assert (row.name, row.assumed) == ("ZZZ", ())


def test_a_transmission_runs_from_its_start_up_to_its_stop():
    moments = ["06-17T17:59", "06-17T18:00", "06-17T18:59", "06-17T19:00"]
    assert is_on(from_hfcc(hfcc_row()), *moments) == [False, True, True, False]
    assert is_on(from_hfcc(hfcc_row(times="0000 2400")), "06-17T23:59", "06-18T00:00") == [True] * 2


def test_hfcc_counts_its_days_from_sunday():
    days = [f"06-{day}T18:30" for day in (19, 20, 21, 22)]  # Friday to Monday
    assert is_on(from_hfcc(hfcc_row(days="1")), *days) == [False, False, True, False]
    assert is_on(from_hfcc(hfcc_row(days="23456")), *days) == [True, False, False, True]


def test_after_midnight_the_dates_are_those_of_the_start():
    schedule = from_hfcc(hfcc_row(times="2100 0100", dates="010626 310826"))
    moments = ["06-01T00:30", "06-01T21:00", "09-01T00:30", "09-01T01:00", "09-01T21:00"]
    assert is_on(schedule, *moments) == [False, True, True, False, False]


def test_days_wrap_round_the_week_and_belong_to_the_start():
    schedule = from_eibi("6100;2300-0100;We-Mo;AUT;Radio Vorbild;D;Eu;;1;;")
    monday_to_wednesday = [
        "06-15T23:30",
        "06-16T00:30",
        "06-16T23:30",
        "06-17T00:30",
        "06-17T23:30",
    ]
    assert is_on(schedule, *monday_to_wednesday) == [True, True, False, False, True]


@pytest.mark.parametrize(
    ("text", "days_of_june"),
    [
        ("Mo-Fr", [1, 2, 3, 4, 5, 8]),
        ("SaSu", [6, 7]),
        ("Tu,Fr", [2, 5]),
        ("156", [1, 5, 6, 8]),
        ("Su-Tu", [1, 2, 7, 8]),
        ("1.Mo", [1]),
        ("2.Mo", [8]),
        ("5Jun", [5]),
        ("Mon-Wed, Saturday", [1, 2, 3, 6, 8]),
    ],
)
def test_ways_to_write_days(text, days_of_june):
    days = find_days(text)
    assert [day for day in range(1, 9) if days.include(datetime.date(2026, 6, day))] == days_of_june


@pytest.mark.parametrize("text", ["irr", "spur", "Test", "31Apr", "Last7", "8"])
def test_other_words_name_no_days(text):
    assert find_days(text) is None


def test_seasons_change_on_the_last_sundays_of_march_and_october():
    dates = [(3, 28), (3, 29), (10, 24), (10, 25)]
    names = [season_of(datetime.date(2026, *date)).name for date in dates]
    assert names == ["B25", "A26", "A26", "B26"]


@pytest.mark.parametrize(
    ("cells", "antenna", "is_assumed"),
    [
        ({"antenna": 218}, "HR4/4/1:65deg", False),
        ({"antenna": 418}, "HR4/4/1:65deg", False),
        ({"antenna": 699}, "HR8/8/1.5:65deg", False),
        ({"antenna": 100}, "HR1/1/0.25:65deg", False),
        ({"antenna": 146}, "HR2/2/0.5:65deg", False),
        ({"antenna": 197}, "HR3/4/0.75:65deg", False),
        ({"antenna": 261}, "HR6/6/0.5:65deg", False),
        ({"slew": -15, "design": 9000}, "HR4/4/1:9MHz:slew-15:80deg", False),
        ({"slew": 30, "bearing": 10}, "HR4/4/1:slew30:340deg", False),
        ({"design": 17800}, "HR4/4/1:65deg", False),
        ({"antenna": 765, "bearing": 0}, "TR2/2/0.25:0deg", False),
        ({"antenna": 805}, "log-periodic:20m:65deg", False),
        ({"antenna": 902}, "HR2/2/0.5:65deg", True),
        ({"antenna": 218, "bearing": 0}, "isotropic", True),
    ],
)
def test_hfcc_antennas(cells, antenna, is_assumed):
    [row] = from_hfcc(hfcc_row(**cells)).transmissions
    assert (row.antenna, "antenna_assumed" in row.assumed) == (antenna, is_assumed)


def test_hfcc_zip_is_read_as_it_is():
    with zipfile.ZipFile("a26.zip", "w") as archive:
        archive.writestr("antenna.txt", HFCC_ANTENNAS)
        archive.writestr("broadcas.txt", HFCC_BROADCASTERS)
        archive.writestr("A26all00.TXT", hfcc(hfcc_row(site="NOR"), hfcc_row(site="???")))
        archive.writestr("site.txt", HFCC_SITES.encode("latin-1"))
        archive.writestr("notes.pdf", b"%PDF\xff\0")
    schedule = read("a26.zip")
    placed, unplaced = schedule.transmissions
    assert (placed.name, placed.site.name, unplaced.site) == ("Radio Example", "Nørrestad", None)
    assert schedule.season.name == "A26"


@pytest.mark.parametrize(
    "cells",
    [
        {"khz": "96x0"},
        {"times": "1800 2500"},
        {"dates": "310426 251026"},
        {"days": "8"},
        {"bearing": 400},
        {"slew": 45},
        {"kw": "-5"},
    ],
)
def test_a_damaged_hfcc_row_costs_only_itself(cells):
    schedule = from_hfcc(hfcc_row(), hfcc_row(**cells), hfcc_row()[:60], hfcc_row())
    assert len(schedule.transmissions) == 2
    assert "2 damaged. The first is line 4: " in schedule.damaged.warning("file").text


@pytest.mark.parametrize(
    ("country", "cell", "site"),
    [
        ("G", "/ASC", ("Ascension Island", -7.9, -14.383333, False)),
        ("AUT", "", ("Mühlfeld", 48, 16.5, False)),
        ("G", "/AUT-k", ("Kleinort", 47.51, 13.255, False)),
        ("AUT", "K", ("Großort", 47, 15, False)),
        ("G", "", ("United Kingdom", 51, -1, True)),
        ("G", "zz", ("United Kingdom", 51, -1, True)),
    ],
)
def test_eibi_sites(country, cell, site):
    [row] = from_eibi(f"9600;1800-1900;;{country};Radio Example;E;WAf;{cell};1;;").transmissions
    assert row.site == pytest.approx(site)


def test_the_middle_of_a_country_may_lie_on_the_date_line():
    rows = [f"9600;1800-1900;;{country};Radio;E;WAf;;1;;" for country in ("FJI", "XUU")]
    fiji, unknown = from_eibi(*rows).transmissions
    assert (fiji.site.lat, abs(fiji.site.lon)) == pytest.approx((-17, 180), abs=0.01)
    assert unknown.site is None


@pytest.mark.parametrize(
    ("khz", "language", "expected"),
    [
        (9250, "E", ("am", 50_000, "English")),
        (9249, "D,E", ("ssb", 1000, "German, English")),
        (8400, "-CW", ("cw", 1000, "Morse")),
        (8400, "-TY", ("rtty", 1000, "-TY")),
        (8400, "-TS", ("am", 1000, "-TS")),
    ],
)
def test_eibi_assumes_a_mode_and_a_power(khz, language, expected):
    [row] = from_eibi(f"{khz};1800-1900;;AUT;Radio;{language};Eu;;1;;").transmissions
    assert (row.mode, row.power_w, row.language) == expected
    assert row.assumed == ("power_assumed", "mode_assumed")


@pytest.mark.parametrize(
    ("ending", "expected"),
    [
        ("1;0107;3107", [True, True, True]),  # dates count only with the code 6
        ("4;;", [True, False, True]),
        ("95;;[0125]", [False, True, False]),
        ("6;1706;1706[0626]", [False, True, False]),
        ("6;112;1501", [True, False, True]),
    ],
)
def test_eibi_persistence(ending, expected):
    schedule = from_eibi(f"9600;1800-1900;;AUT;Radio;E;Eu;;{ending}")
    assert is_on(schedule, "01-15T18:30", "06-17T18:30", "12-01T18:30") == expected


def test_eibi_counts_what_it_leaves_out_and_shows_a_remark():
    schedule = from_eibi(
        "77.5;0000-2400;;AUT;Clock;-TS;Eu;;1;;",
        "9600;1800-1900;;AUT;Gone;E;Eu;;8;;",
        "9600;1800-1900;;AUT;Cut short",
        '9600;1800-1900;irr;AUT;"Now" and then;E;Eu;;1;;',
    )
    [row] = schedule.transmissions
    assert (row.name, row.assumed[-1]) == ('"Now" and then (irr)', "times_assumed")
    assert schedule.left_out == {"outside 1-54 MHz": 1, "inactive": 1}
    assert "line 4: the row has 5 fields" in schedule.damaged.warning("file").text


def test_eibi_is_read_packed_and_as_a_spreadsheet_saves_it():
    text = eibi('9600;1800-1900;"Tu|Fr";AUT;Radio;E;Eu;;1;;').replace(";", ",").replace("|", ",")
    Path("sked-b26.csv.gz").write_bytes(gzip.compress(text.encode()))
    Path("readme").write_text(EIBI_README, encoding="utf-8")
    schedule = read("sked-b26.csv.gz", "readme")
    assert is_on(schedule, "06-16T18:30", "06-17T18:30") == [True, False]
    assert (schedule.season.name, schedule.transmissions[0].site.name) == ("B26", "Mühlfeld")


@pytest.mark.parametrize(
    ("hours", "times"),
    [
        ("00-23", (0, 1440)),
        ("23-13", (1380, 840)),
        ("13-2059", (780, 1259)),
        ("08:00-22:00", (480, 1320)),
        ("10-00", (600, 60)),
    ],
)
def test_gateway_hours(hours, times):
    [row] = from_winlink(channel(hours=hours)).transmissions
    assert (row.airtime[:2], row.assumed) == (times, ())


def test_gateway_hours_may_fill_the_day_or_be_unknown():
    assert is_on(from_winlink(channel(hours="07-06")), "06-17T06:59", "06-17T07:00") == [True] * 2
    [row] = from_winlink(channel(hours="INVALID")).transmissions
    assert (row.airtime[:2], row.assumed) == ((0, 1440), ("times_assumed",))


def test_gateway_channels():
    modes = ["VARA 500", "Pactor 3,4", "ARDOP 2000", "Packet 1200", "VARA FM"]
    channels = [channel(modes=mode) for mode in modes]
    schedule = from_winlink(*channels, channel(hz=145_000_000), channel(hz="junk"), 7)
    rows = schedule.transmissions
    assert [row.mode for row in rows] == ["vara", "pactor", "ardop", "packet", "vara fm"]
    assert rows[0][:3] == (7.1015, "Q4ZZZ", ("EM73", 33.8, -84.4, False))
    assert schedule.left_out == {"outside 1-54 MHz": 1}
    assert "2 damaged. The first is channel 7: 'junk'" in schedule.damaged.warning("file").text


@pytest.mark.parametrize("lat", [0, None, float("nan"), 91])
def test_a_gateway_without_coordinates_stands_in_its_square(lat):
    [row] = from_winlink(channel(), lat=lat, lon=0).transmissions
    assert row.site == ("EM73", 33.5, -85, True)


def test_a_list_may_be_pasted_from_a_web_page():
    for text in (PAT, gateways(channel(), channel())):
        pasted = "```\n" + text.replace(" ", "\N{NO-BREAK SPACE}", 9) + "\n```\n"
        schedule = read(*written(list=pasted))
        assert (len(schedule.transmissions), schedule.damaged.counts) == (2, {})


def test_an_eibi_row_may_lack_its_dates_but_no_other_field():
    schedule = from_eibi("9.6E+03;1800-1900;;AUT;Radio;E;Eu;;1", "9600;1800-1900;;AUT;E;Eu;;1;;")
    assert [row.freq_mhz for row in schedule.transmissions] == [9.6]
    assert "line 3: the row has 10 fields" in schedule.damaged.warning("file").text


@pytest.mark.parametrize("header", ["", PAT_HEADER])
def test_pat_gives_the_centre_frequency(header):
    schedule = read(*written(list=header + PAT))
    rows = [(row.name, row.freq_mhz, row.mode, row.site.name) for row in schedule.transmissions]
    assert rows == [("Q4ZZZ", 7.1015, "vara", "EM73TT"), ("Q9ZZZ-10", 14.1065, "ardop", "EN52WB")]
    assert not schedule.damaged.counts


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (hfcc(hfcc_row()), "site.txt"),
        (eibi("9600;1800-1900;;G;Radio;E;Eu;;1;;"), "README.TXT"),
        (HFCC_SITES, "give the schedule beside it"),
        (gateways(channel())[:-9], "cut short"),
        ("", "is empty$"),
        (gateways(), "lists no transmission"),
    ],
)
def test_a_file_that_is_not_enough_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(*written(file=text))


@pytest.mark.parametrize(
    "text",
    [
        hfcc(hfcc_row()),
        eibi("9600;1800-1900;;G;Radio;E;Eu;;1;;"),
        gateways(channel()),
        PAT,
        PAT_HEADER + PAT,
    ],
)
def test_link_points_to_scan(cli, text):
    written(list=text)
    assert cli("link --input list --tx JO62").refused("`absorpcli scan`")
