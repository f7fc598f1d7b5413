"""What an operator reads beside a grid: bearings, the sun, better radios, and the answer."""

import os
import pty
import re
import termios
from pathlib import Path

import pytest

from absorpcli.render.text.page import Page

SYDNEY = "link --tx London --rx Sydney --date 2026-12-21 --rz 60"


@pytest.fixture
def shown(cli):
    def table(line):
        result = cli(f"{line} --format table")
        assert result.status == 0, result.err
        return result.out

    return table


@pytest.mark.parametrize("option", ["", "--long-path"])
def test_the_bearings_both_ways_round(shown, option):
    out = shown(f"link --tx 0,0 --rx 0,20 {option}")
    assert "Bearing 90° by the short path, 270° by the long" in out


def test_sunrise_and_sunset_are_on_the_grids_clock(shown):
    """At the solstice London has the sun from 08:04 to 15:53, and Sydney from 05:41 to 20:05."""
    times = re.findall(r"sun(?:rise|set) (\d\d):(\d\d)", shown(f"{SYDNEY} --tz +11"))
    minutes = [60 * int(hour) + int(minute) for hour, minute in times]
    assert minutes == pytest.approx([19 * 60 + 4, 2 * 60 + 53, 5 * 60 + 41, 20 * 60 + 5], abs=1)


def test_polar_night_and_polar_day(shown):
    out = " ".join(shown("link --tx 78,15 --rx=-78,166 --month dec --rz 60").split())
    assert re.search("the sun does not rise; .*: the sun does not set", out)


def test_what_dipoles_and_morse_would_give(shown):
    best = re.search("Best: (.*)", shown(f"{SYDNEY} --antenna dipole --mode cw"))[1]
    assert f"With dipoles and cw: {best}\n" in shown(SYDNEY)


@pytest.mark.parametrize("more", ["--mode ssb", "--antenna isotropic", "--need 6", "--gain 40"])
def test_no_such_line_where_the_radios_are_named_or_good_enough(shown, more):
    assert "dipoles and cw" not in shown(f"{SYDNEY} {more}")


def test_no_voice_on_30m_unless_it_was_asked_for(shown):
    line = "link --tx FN42 --rx Caracas --month dec --rz 60 --hour 21,22,23,0"

    def best_bands(more):
        return re.findall(r"(?m)^(?:Best: |\d\d:00 .* )(\d+m)", shown(f"{line} {more}"))

    assert "30m" in best_bands("--need 6")
    assert "30m" in best_bands("--freq 160m..10m/band")
    assert "30m" not in best_bands("")
    assert "30m is not for voice" in shown(line)


def test_rz_has_todays_number_beside_it(shown):
    out = shown("link --tx JO62 --rx JN58 --ssn 100")
    assert re.search(r"Rz [\d.]+ \(SSN 100\)", out)
    assert "Absorption by ITU-R P.533; Rz from --ssn (SSN 100)\n" in out


@pytest.mark.parametrize(("lines", "count"), [(22, 1), (23, 2)])
def test_an_answer_that_would_scroll_away_comes_again(lines, count):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    page = Page(theirs)
    os.close(ours)
    os.close(theirs)
    page.say("Title")
    page.answer("Best: 20m")
    page.line("\n".join(["row"] * lines))
    assert page.text().count("Best: 20m") == count


def test_a_track_gets_a_grid_of_times_by_frequencies(cli, shown):
    Path("track.csv").write_text("time,lat,lon\n2027-01-02T18:00,49,-14\n2027-01-03T18:00,48,-18\n")
    line = "link --rx London --input track.csv --freq 4.125,6.215"
    chances = [str(round(float(pct))) for pct in cli(line).column("chance_pct")]
    lines = re.findall(r"(?m)^(2027-01-0\d)  18:00 +[\d.]+ +\D\D(\d\d) +\D\D(\d\d)", shown(line))
    assert lines == [("2027-01-02", *chances[:2]), ("2027-01-03", *chances[2:])]
    assert shown(f"{line} --power 10,100").count("2027-01-03") == 2


def test_the_grid_marks_the_long_path(cli, shown):
    line = f"{SYDNEY} --best-path --mode ft8"
    rows = cli(line).rows
    is_long = [row["long_path"] == "1" for row in rows if float(row["chance_pct"]) >= 10]
    out = shown(line)
    assert 0 < sum(is_long) == len(re.findall(r"L[░▒▓█]?\d\d", out)) < len(is_long)
    assert "L the long path" in out


@pytest.mark.parametrize("command", ["link", "window"])
@pytest.mark.parametrize("hours", ["12", "all"])
def test_nothing_is_said_of_all_stations_where_rows_are_left_out(shown, command, hours):
    line = f"{command} --tx JO62 --rx JN58,IO91,RE78 --month dec --rz 60 --hour {hours}"
    assert "All" in shown(line)
    assert "All" not in shown(f"{line} --min-chance 50")


def test_bands_keep_their_order_where_rows_are_left_out(shown):
    out = shown("link --tx JO62 --rx IO91 --month dec --rz 60 --hour 12,0 --min-chance 40")
    bands_mhz = list(map(float, re.search(r"Time +MHz (.*) Best", out)[1].split()))
    assert bands_mhz == sorted(bands_mhz)
    assert "A blank is under --min-chance" in out


def test_a_list_and_a_headline_show_the_signal_of_an_opening(cli, shown):
    line = "link --tx JO62 --rx IO91 --month dec --rz 60 --freq 20m"
    (row,) = cli(f"{line} --hour 9 --columns signal_dbm,snr_db,open_snr_db").rows
    signal_dbm, snr_db, open_snr_db = map(float, row.values())
    assert open_snr_db > snr_db + 6
    signal = f"S{round(9 + (signal_dbm + open_snr_db - snr_db + 73) / 6)}"
    assert re.search(rf"09:00 .* {signal} +{open_snr_db:.1f} ", shown(f"{line} --hour 9,10"))
    budget = shown(f"{line} --hour 9")
    assert f"a signal of {signal} on those days" in budget
    assert re.search(rf"Signal to noise +{snr_db:.1f} ", budget)
