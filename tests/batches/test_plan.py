"""`plan`: its channels and rows against those of `link`, its refusals, and how it looks."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, on_terminal

import absorpcli

SITES = ROOT / "examples" / "sites.csv"
FREQS = [3.0, 5.0, 7.0, 10.0, 14.0, 18.0]
WHEN = "--month jan,jul --hour 0..21/3 --rz 20,120"
PATH = f"plan --tx JO62 --rx JN58 --freq 3.0,5.0,7,10,14,18 {WHEN}"
STATIONS = {"name": ["Near", "Middle", "Far"], "rx": ["JO61", "JN58", "IM58"]}
TIMES = {"month": [1, 7], "hour": list(range(0, 24, 3)), "rz": [20, 120]}


def links(**keywords):
    """Return `link` by station, month, hour, index and frequency."""
    rx, month, hour, rz, freq_mhz = np.ix_(STATIONS["rx"], *TIMES.values(), FREQS)
    return absorpcli.link(
        tx="JO62", rx=rx, month=month, hour=hour, rz=rz, freq_mhz=freq_mhz, mode="cw", **keywords
    )


def planned(**keywords):
    return absorpcli.plan(STATIONS, tx="JO62", freq_mhz=FREQS, mode="cw", **TIMES, **keywords)


def positions(plan):
    """Return each row's month, hour, index and frequency, as positions in `links`."""
    axes = TIMES | {"freq_mhz": FREQS}
    return tuple(np.searchsorted(values, getattr(plan, name)) for name, values in axes.items())


def best_pair(chance_pct):
    pairs = map(list, combinations(range(len(FREQS)), 2))
    return max(pairs, key=lambda pair: chance_pct[..., pair].max(axis=-1).mean())


@pytest.mark.parametrize(
    "ways", [{}, {"both_ways": True, "tx_antenna": "dipole"}, {"best_path": True}, {"kp": 6}]
)
def test_each_row_is_the_link_on_the_best_of_the_best_channels(ways):
    link = links(target=80, **ways)
    pair = best_pair(link.chance_pct)
    best_pct = link.chance_pct[..., pair].max(axis=-1)
    plan = planned(channels=2, target=80, **ways)
    at = ([STATIONS["name"].index(name) for name in plan.name], *positions(plan))
    assert plan.channels_mhz.tolist() == [FREQS[each] for each in pair]
    assert plan.chance_pct == pytest.approx(best_pct[at[:-1]], abs=1e-3)
    assert plan.needed_power_w == pytest.approx(link.needed_power_w[at], rel=0.011, nan_ok=True)
    assert plan.note.tolist() == link.note[at].tolist()
    assert plan.shape == (best_pct.size,)
    assert plan.mean_chance_pct == pytest.approx(best_pct.mean(), abs=1e-3)
    assert plan.covered_pct == pytest.approx(100 * (best_pct >= 80).mean())
    assert ("long_path" in plan.columns) == ("best_path" in ways)


def test_a_net_goes_by_its_worst_station_and_needs_the_power_of_its_neediest():
    link = links(target=50)
    worst_pct = link.chance_pct.min(axis=0)
    pair = best_pair(worst_pct)
    plan = planned(channels=2, net=True, target=50)
    at = positions(plan)
    assert plan.shape == (2 * 8 * 2,)
    assert plan.channels_mhz.tolist() == [FREQS[each] for each in pair]
    assert plan.chance_pct == pytest.approx(worst_pct[..., pair].max(axis=-1)[at[:-1]], abs=1e-3)
    named = [STATIONS["name"].index(name) for name in plan.name]
    assert link.chance_pct[(named, *at)] == pytest.approx(plan.chance_pct, abs=0.1)
    most_w = link.needed_power_w.max(axis=0)[at]
    assert plan.needed_power_w == pytest.approx(most_w, rel=0.011, nan_ok=True)


def test_stations_that_fill_different_columns_keep_their_order(cli):
    Path("list.csv").write_text("name,rx,power_w\nA,JN58,\nB,JN58,1\nC,JN58,\n")
    line = "--tx JO62 --input list.csv --month 1 --rz 50 --hour 9,12 --freq 7 --power 50"
    columns = "--columns name,hour,chance_pct"
    assert cli(f"plan {line} --target 1 {columns}").rows == cli(f"link {line} {columns}").rows


def test_a_sweep_of_several_blocks(cli):
    line = "--tx JO62 --rx JN58 --month all --rz 0..145/2.5 --freq 7 --columns month,hour,rz,snr_db"
    assert cli(f"plan {line}").rows == cli(f"link {line}").rows


def test_the_columns(cli):
    header = "date,month,hour,rz,name,freq_mhz,chance_pct,needed_power_w,note"
    assert cli(PATH).out.splitlines()[0] == header
    sets = cli(f"{PATH} --channels 3 --sets").rows
    assert list(sets[0]) == ["channels", "freqs_mhz", "mean_chance_pct", "covered_pct"]
    assert [row["channels"] for row in sets] == ["1", "2", "3"]
    freqs = list(map(float, sets[-1]["freqs_mhz"].split(" ")))
    assert freqs == sorted(set(map(float, cli(f"{PATH} --channels 3").column("freq_mhz"))))


def test_the_usual_time_is_the_next_twelve_months(cli):
    dates = cli("plan --tx JO62 --rx JN58 --mode cw").column("date")  # the tests' day is 2026-12-21
    assert dates == [f"2027-{month:02d}-15" for month in range(1, 13) for _ in range(24)]


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        ("2027-04..2027-06", "04-15 05-15 06-15"),
        ("2027-01-20..2027-03-10", "01-20 02-15 03-10"),
        ("2027-03-30..2027-05-31,2027-08-02", "03-30 04-15 05-15 08-02"),
        ("2027-01-01..2027-01-03/1", "01-01 01-02 01-03"),
        ("2027-01-01 --days 2", "01-01 01-02"),
    ],
)
def test_a_range_of_dates_has_a_day_of_each_of_its_months(cli, dates, days):
    result = cli(f"plan --tx JO62 --rx JN58 --mode cw --date {dates} --hour 9")
    assert result.column("date") == [f"2027-{day}" for day in days.split()]


@pytest.mark.parametrize(
    ("when", "words"),
    [
        ("--month 1,7", "Jan and Jul, "),
        ("--month nov..feb", "Nov to Feb, "),
        ("--month 1..10/3", "4 months from Jan to Oct, "),
        ("--date 2027-11..2028-02", "Nov 2027 to Feb 2028, "),
        ("--date 2027-01,2028-02,2028-03", "3 months from Jan 2027 to Mar 2028, "),
        ("--date 2027-01-01..2027-01-15/7", "3 days from 1 Jan 2027 to 15 Jan 2027, "),
    ],
)
def test_the_title_claims_no_month_that_was_left_out(cli, when, words):
    table = cli(f"plan --tx JO62 --rx JN58 {when} --hour 9 --rz 50 --format table").out
    assert f"\n{words}" in table


@pytest.mark.parametrize(("mode", "count"), [("ssb", 9), ("cw", 10)])
def test_the_usual_candidates_have_no_voice_on_30m(cli, mode, count):
    sets = cli(f"plan --tx JO62 --rx JN58 {WHEN} --mode {mode} --channels {count} --sets").rows
    freqs = list(map(float, sets[-1]["freqs_mhz"].split()))
    assert any(10.1 <= mhz <= 10.15 for mhz in freqs) == (mode == "cw")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--freq 5.0,7.0,7.0 --channels 3", "3 channels cannot be chosen from 2"),
        ("--date 2027-03..2027-01", "'2027-03..2027-01' runs backwards"),
        ("--channels 0", "from 1 to 10"),
        ("--channels 2.5", "from 1 to 10"),
        ("--channels 11", "from 1 to 10"),
        ("--freq 2..17/0.05", "301 candidates"),
        ("--freq 2..16.95/0.05 --month all --rz 0..200/0.25", "50,000,000 chances"),
        ("--freq 7 --month all --rz 0..200/0.1", "500,000 cases"),
        ("--power 10.0,100", "--power: a plan takes one value"),
        ("--antenna dipole,vertical", "--antenna: a plan takes one value"),
        ("--columns nothing", "there is no column"),
    ],
)
def test_refusals(cli, options, words):
    assert cli(f"plan --tx JO62 --rx JN58 {options}").refused(words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,rx\n", "no stations"),
        ("name,rx,freq_mhz\nA,JN58,7\n", "add --ignore freq_mhz"),
        ("name,rx,Band\nA,JN58,40m\n", "add --ignore Band"),
        (
            "<call:5>G4XYZ<gridsquare:4>IO91<qso_date:8>20250101"
            "<time_on:4>1200<freq:3>7.1<mode:2>CW<eor>",
            "is a log",
        ),
        ("name,rx\nA,JN58\nB,Nowhereville\n", "line 3"),
        ("name,rx\n" + "A,JN58\n" * 579, "50,000,000 chances"),
    ],
    ids=["empty", "frequencies", "bands", "log", "bad row", "too long"],
)
def test_refused_files_trace_no_ray(cli, monkeypatch, text, words):
    monkeypatch.setattr("absorpcli.engine.link.prepare_links", None)
    Path("list.csv").write_text(text)
    assert cli("plan --tx JO62 --input list.csv --freq 2..16.95/0.05").refused(words)


def test_a_net_that_nothing_serves_names_the_trouble(cli):
    Path("list.csv").write_text("name,rx\nNear,JO61\nSydney,QF56\nMiddle,JN58\n")
    line = f"plan --tx JO62 --input list.csv --net --freq 2..4 {WHEN}"
    assert cli(f"{line} --format table").out.startswith("No candidate gives the whole net")
    result = cli(f"{line} --format json")
    assert (result.status, result.err.split("; ")[-1]) == (0, "the trouble is Sydney\n")
    rows = json.loads(result.out)
    assert {row["name"] for row in rows} == {"Sydney"}
    assert None in {row["needed_power_w"] for row in rows}


def test_a_plan_that_covers_no_hour_still_names_its_channels(cli):
    line = f"plan --tx London --rx Lisbon --freq 5.0,14 --channels 2 {WHEN} --target 99"
    answer = cli(f"{line} --format table").out.splitlines()[:2]
    assert answer[0].startswith("No candidate") and "is 5 and 14 MHz" in answer[1]


@pytest.mark.parametrize("column", ["utc_offset", "hour", "rz"])
def test_a_net_whose_stations_do_not_meet_is_warned_of(cli, column):
    line = "plan --tx JO62 --input list.csv --net --mode cw --date 2027-01"
    for second, is_warned in ((1, False), (3, True)):
        Path("list.csv").write_text(f"rx,{column}\nJN58,1\nJO31,{second}\n")
        assert ("only part of the net" in cli(line).err) == is_warned


def test_a_net_s_footer_speaks_of_all_its_stations(cli):
    line = f"plan --tx JO62 --rx DL1ABC,QF56 --net --freq 4 {WHEN}"
    assert set(cli(f"{line} --columns name --no-header").out.split()) == {"QF56"}
    assert "rough_place" in cli(f"{line} --format table").out


@pytest.mark.parametrize("command", ["plan", "link"])
def test_the_footer_names_the_absorption_s_model_once(cli, command):
    line = f"{command} --tx Ahmedabad --rx Udaipur --freq 4 --month 1 --rz 50 --hour 0,7"
    line += " --mode cw"
    assert cli(f"{line} --columns model").column("model") == ["p533", "blend"]
    table = cli(f"{line} --format table").out
    assert table.count("P.533") == 1 and "in part drawn towards" in table


def test_a_target_that_no_power_reaches(cli):
    line = f"plan --tx JO62 --rx JN58 --freq 50 {WHEN}"
    assert "no power would cover any hour" in cli(f"{line} --format table").out
    assert set(cli(f"{line} --columns hour,needed_power_w --no-header").out.split()) == {
        f"{hour}," for hour in TIMES["hour"]
    }


def test_the_power_that_is_named_covers_nine_hours_in_ten(cli):
    line = "plan --tx JO62 --rx JN58 --freq 3.6 --month 1,4 --rz 100 --hour 15..19 --target 70"
    watts = cli(f"{line} --format table").out.split("On these channels, ")[1].split(" would")[0]
    number, unit = watts.split()
    power_w = float(number) * {"W": 1, "kW": 1000}[unit]
    assert cli(f"{line} --sets --power {power_w * 1.01}").column("covered_pct") == ["90.0"]
    assert cli(f"{line} --sets --power {power_w * 0.97}").column("covered_pct") == ["80.0"]


def test_the_power_both_ways_is_not_passed_off_as_the_sender_s(cli):
    assert "W in the weaker direction" in cli(f"{PATH} --both-ways --format table").out


def test_the_answer_advises_no_channel_that_only_makes_up_the_number(cli):
    line = "plan --tx JO62 --rx JN58 --mode cw --freq 7,45,50 --channels 3 --month 1 --rz 50"
    table = cli(f"{line} --hour 11,12 --format table").out
    assert table.startswith("Use 7 MHz: it covers") and "No hour needs 45 and 50 MHz." in table


def test_a_name_stays_text(cli):
    Path("list.csv").write_text('name,rx\n=1+1,JN58\n"<b>$x^$\x1b[2J",JO61\n007,JO31\n')
    line = f"plan --tx JO62 --input list.csv --freq 3..7 --mode cw {WHEN}"
    assert "'=1+1" in cli(line).column("name")
    assert {"=1+1", "007"} < {row["name"] for row in json.loads(cli(f"{line} --format json").out)}
    assert "\x1b" not in cli(f"{line} --format table").out
    page = cli(f"{line} --format html").out
    assert "&lt;b&gt;$x^$" in page and "<b>$x" not in page and "<img" in page


@pytest.mark.parametrize(
    ("places", "names"),
    [
        ("--tx JO62 --rx Munich,JO31", ["Munich", "JO31"]),
        ("--tx Munich --tx=-33.9,18.4 --rx JO62", ["Munich", "33.9S 18.4E"]),
        ("--at JO62 --distance 200..400/200", ["200 km", "400 km"]),
    ],
)
def test_a_station_without_a_name_goes_by_the_end_that_varies(cli, places, names):
    line = f"plan {places} --month 1 --hour 12 --rz 50 --mode ft8"
    assert cli(line).column("name") == names
    assert names[1] in cli(f"{line} --format table").out


def test_a_year_for_one_path_fits_a_screen_with_its_answer_first():
    line = "absorpcli plan --tx London --rx Philadelphia --freq 3..25/0.5 --mode ft8 --channels 6"
    lines = on_terminal(f"NO_COLOR=1 {line}").out.splitlines()
    lines = [each.rpartition("\r")[2] for each in lines]  # less any progress
    assert lines[0].startswith("Use ")
    assert len(lines) <= 55 and max(map(len, lines)) <= 80
    assert sum(each.startswith("23:00") for each in lines) == 1


def test_the_grid_shows_the_rows(cli):
    line = "plan --tx JO62 --rx JN58 --freq 3.0,7.0 --channels 2 --target 1 --hour 23..1"
    line += " --date 2027-01-31,2027-06-15 --tz UTC+9"
    rows = cli(line).rows
    table = cli(f"{line} --format table").out
    assert ["Hour", "Jan", "Jun"] in map(
        str.split, table.splitlines()
    )  # the night stays with its evening
    for hour in (23, 0, 1):
        shown = next(each for each in table.splitlines() if each.startswith(f"{hour:02d}:00"))
        own = [row for row in rows if row["hour"] == str(hour)]
        assert shown.split()[1::2] == [{"3": "A", "7": "B"}[row["freq_mhz"]] for row in own]
        chances = [float(row["chance_pct"]) for row in own]
        assert [int(cell[-2:]) for cell in shown.split()[2::2]] == pytest.approx(chances, abs=0.6)


def test_the_grid_through_nights_on_which_the_clocks_change(cli):
    line = "plan --tx Berlin --rx Rome --freq 3.6 --hour 23..3 --tz Europe/Berlin"
    line += " --date 2027-03-27,2027-10-30 --target 50"
    repeated = [float(row["chance_pct"]) for row in cli(line).rows if row["hour"] == "2"]
    lines = [each for each in cli(f"{line} --format table").out.splitlines() if each[2:5] == ":00"]
    assert [each[:2] for each in lines] == ["23", "00", "01", "02", "03"]
    assert len(repeated) == 2 and abs(repeated[0] - repeated[1]) > 2
    assert int(lines[3][-2:]) == pytest.approx(min(repeated), abs=0.6)


def test_the_picture_has_a_panel_for_each_index(cli):
    assert cli(f"{PATH} --sets --plot plan.svg").rows
    picture = Path("plan.svg").read_text()
    assert "Rz 20" in picture and "Rz 120" in picture


def test_strict_objects_to_a_note(cli):
    line = "plan --tx JO62 --rx JN58 --mode cw --hour 12 --strict"
    assert cli(line).status == 3
    assert cli(f"{line} --allow rz_estimated").status == 0


def test_python_gives_the_command_s_plan(cli):
    options = f"--tx IO82hg --input {SITES} --freq 2..8/0.5 --month all --ssn 10,150 --net"
    plan = absorpcli.plan(
        pd.read_csv(SITES), tx="IO82hg", freq_mhz="2..8/0.5", month="all", ssn=[10, 150], net=True
    )
    rows = pd.DataFrame(plan.columns)
    command = cli(f"plan {options}")
    assert rows["name"].tolist() == command.column("name")
    assert rows["freq_mhz"].tolist() == list(map(float, command.column("freq_mhz")))
    assert plan.sets["freqs_mhz"].tolist() == cli(f"plan {options} --sets").column("freqs_mhz")


@pytest.mark.parametrize(("hour", "hours"), [(None, list(range(24))), (12, [12])])
def test_python_takes_pandas_midnights_for_dates(hour, hours):
    dates = pd.date_range("2027-01-01", periods=2, freq="MS")
    plan = absorpcli.plan(tx="JO62", rx="JN58", mode="cw", rz=50, date=dates, hour=hour)
    assert plan.hour.tolist() == hours * 2


def test_python_s_refusals_and_warning():
    path = {"tx": "JO62", "month": 1, "rz": 50}
    with pytest.raises(absorpcli.InputError, match="one value"):
        absorpcli.plan(rx_lat=[40, 41], rx_lon=10, **path)
    with pytest.raises(absorpcli.InputError, match="at least one"):
        absorpcli.plan(rx="JN58", freq_mhz=[], **path)
    with pytest.warns(UserWarning, match="no candidate"):
        absorpcli.plan(rx="QF56", freq_mhz=2, **path)
