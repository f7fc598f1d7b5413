"""`scan`: which rows it gives, in what order, with which numbers and notes, and how they look."""

import csv
import io
import json
from pathlib import Path

import pandas as pd
import pytest
from helpers import ROOT, installed, on_terminal
from schedule_samples import (
    EIBI_README,
    HFCC_BROADCASTERS,
    HFCC_SITES,
    PAT,
    channel,
    eibi,
    gateways,
    hfcc,
    hfcc_row,
    written,
)

import absorpcli

EXAMPLE = ROOT / "examples" / "schedule.csv"
WHEN = "--date 2026-06-17T18:10 --rz 80"  # a Wednesday
FROM_EIBI = f"scan sked readme --rx JO62 {WHEN}"
COLUMNS = (
    "date,hour,freq_mhz,name,language,site,start,stop,mode,power_w,distance_km,bearing_deg,"
    "signal_dbm,snr_db,chance_pct,note"
)
RADIO_COLUMNS = "--columns distance_km,signal_dbm,snr_db,chance_pct"


def eibi_files(*rows):
    written(sked=eibi(*rows), readme=EIBI_README)


def broadcast(khz=9600, name="Radio Example", times="1800-1900", site="/ASC", language="E"):
    return f"{khz};{times};;G;{name};{language};Eu;{site};1;;"


def rows_of(result):
    return list(csv.DictReader(io.StringIO(result.out)))


def notes(row):
    return set(row["note"].split(";"))


def test_a_broadcast_is_the_link_with_its_power_and_its_curtain(cli):
    row = hfcc_row(khz=15400, bearing=20, slew=15, design=13000)
    written(sked=hfcc(row), sites=HFCC_SITES, names=HFCC_BROADCASTERS)
    scan = f"scan names sites sked --rx JO62 --antenna dipole --noise rural {WHEN}"
    link = (
        f"link --tx=-7.9,-14.383333 --rx JO62 {WHEN} --freq 15.4 --power 250kW --mode am "
        "--tx-antenna HR4/4/1:13MHz:slew15:5deg --rx-antenna dipole --noise rural"
    )
    assert cli(f"{scan} {RADIO_COLUMNS}").rows == cli(f"{link} {RADIO_COLUMNS}").rows
    [shown] = cli(scan).rows
    assert ",".join(shown) == COLUMNS
    texts = [shown[name] for name in ("name", "site", "start", "stop", "power_w")]
    assert texts == ["Radio Example", "Ascension", "1800", "1900", "250000"]
    assert not any("assumed" in note for note in notes(shown))
    back = cli(f"link --tx JO62 --rx=-7.9,-14.383333 {WHEN} --freq 15.4").rows[0]
    assert shown["bearing_deg"] == back["bearing_deg"]


def test_a_gateway_has_its_own_mode_and_the_callers_station(cli):
    cli("station save boat --at FN42 --power 25 --antenna vertical --mode ssb")
    written(list=gateways(channel(14_106_500, "ARDOP 2000"), channel(modes="Packet 300")))
    link = f"link --tx boat --rx 33.8,-84.4 {WHEN} --freq 14.1065 --mode ardop {RADIO_COLUMNS}"
    assert rows_of(cli(f"scan list --tx boat {WHEN} {RADIO_COLUMNS}")) == cli(link).rows
    result = cli(f"scan list --tx boat {WHEN}")
    assert result.err == "warning: 1 row skipped: 1 in a mode that takes --need\n"
    [row] = rows_of(result)
    assert (row["mode"], row["power_w"]) == ("ardop", "25")
    assert "power_assumed" not in notes(row)
    assert set(cli(f"scan list --tx boat {WHEN} --need 3").column("mode")) == {"ardop", "packet"}


def test_weather_and_sondes_act_as_in_link(cli):
    written(list=PAT, sondes="time,lat,lon,fof2_mhz\n2026-06-17T18:00Z,38,-78,3.5\n")
    today = f"{WHEN} --xray M5 --sondes sondes {RADIO_COLUMNS}"
    link = f"link --tx FN42 --rx EM73TT --freq 7.1015 --mode vara {today}"
    scan = "scan list --tx FN42 --find q4"
    assert (
        cli(f"{scan} {today}").rows == cli(link).rows != cli(f"{scan} {WHEN} {RADIO_COLUMNS}").rows
    )


def test_rows_come_by_time_then_by_chance_then_by_snr(cli):
    sites = ("/ASC", "/AUT", "/FJI-e", "s")
    eibi_files(
        *(broadcast(khz, "R", "0000-2400", at) for khz in (6000, 8400, 15400) for at in sites)
    )
    rows = cli("scan sked readme --rx JO62 --date 2026-06-17 --rz 80").rows
    keys = [(float(row["hour"]), -float(row["chance_pct"]), -float(row["snr_db"])) for row in rows]
    assert len(rows) == 24 * 12
    assert keys == sorted(keys)


def test_it_is_for_the_present_minute_and_a_clock_does_not_move_the_schedule(cli):
    eibi_files(broadcast(times="0630-0631"), broadcast(name="Evening"))
    [row] = cli("scan sked readme --rx JO62").rows
    assert (row["date"], row["hour"], row["start"]) == ("2026-12-21", "6.5", "0630")
    [row] = cli("scan sked readme --rx JO62 --date 2026-06-18 --tz Asia/Tokyo").rows
    assert (row["date"], row["hour"], row["name"]) == ("2026-06-18", "3", "Evening")


def test_each_assumption_is_a_note(cli):
    eibi_files(broadcast(site=""), "9610;1800-1900;irr;AUT;Sometimes;D;Eu;;1;;")
    rows = {row["name"]: row for row in cli(FROM_EIBI).rows}
    usual = {"power_assumed", "mode_assumed", "antenna_assumed"}
    assert notes(rows["Radio Example"]) >= {*usual, "rough_place"}
    assert notes(rows["Sometimes (irr)"]) & {"rough_place", "times_assumed"} == {"times_assumed"}
    for row in cli(f"{FROM_EIBI} --power 5kW --mode drm --tx-antenna dipole").rows:
        assert (row["power_w"], row["mode"], notes(row) & usual) == ("5000", "drm", set())


def test_what_a_list_states_beats_an_option_and_that_is_said(cli):
    written(list=PAT)
    result = cli(f"scan list --tx FN42 {WHEN} --mode cw")
    assert {row["mode"] for row in rows_of(result)} == {"vara", "ardop"}
    assert "instead of --mode" in result.err


@pytest.mark.parametrize(
    ("option", "kept_khz"),
    [
        ("--freq 31m", [9250, 9405, 9416]),
        ("--freq 9410kHz", [9405]),
        ("--freq 60m", [4900, 5400]),
        ("--freq 5..9.3", [5400, 9249, 9250]),
        ("--freq 60m,9416kHz", [4900, 5400, 9416]),
        ("--freq broadcast", [4900, 9250, 9405, 9416]),
        ("--find 'radio 54'", [5400]),
        ("--find GERMAN", [9249]),
        ("--find muhlfeld", [9249]),
    ],
)
def test_find_and_freq(cli, option, kept_khz):
    rows = [broadcast(khz, f"Radio {khz}") for khz in (4900, 5400, 9250, 9405, 9416)]
    eibi_files(*rows, broadcast(9249, site="/AUT", language="D"))
    found = cli(f"{FROM_EIBI} {option}").column("freq_mhz")
    assert sorted(round(1000 * float(mhz)) for mhz in found) == kept_khz


def test_min_chance(cli):
    eibi_files(
        broadcast(site="/AUT"), broadcast(26000, site="/FJI-e"), broadcast(6000, site="/AUT")
    )
    everything = cli(FROM_EIBI).rows
    likely = [row for row in everything if float(row["chance_pct"]) >= 50]
    assert 0 < len(likely) < len(everything)
    assert cli(f"{FROM_EIBI} --min-chance 50").rows == likely
    assert cli(f"{FROM_EIBI} --freq 11m --min-chance 50")[:2] == (4, "")


def test_nothing_on_the_air_is_status_4_and_empties_the_output(cli):
    eibi_files(broadcast(times="0100-0200"))
    assert cli(FROM_EIBI) == (4, "", "nothing is on the air\n")
    for name, empty in {"o.csv": COLUMNS + "\n", "o.json": "[]\n"}.items():
        Path(name).write_text("yesterday")
        assert cli(f"{FROM_EIBI} --output {name}").status == 4
        assert Path(name).read_text() == empty


def test_nothing_now_points_to_the_whole_day(cli):
    scan = f"scan {EXAMPLE} --rx London --find klingon"
    assert cli(scan).err.endswith("is on the air now; --date today looks at every hour\n")
    assert cli(f"{scan} --date today").err.endswith("is on the air\n")


def test_another_season_is_named(cli):
    written(sked=hfcc(hfcc_row()), sites=HFCC_SITES)
    result = cli("scan sked sites --rx JO62 --date 2026-12-01T18:10")
    assert result.status == 4
    assert (
        "season A26, from 2026-03-29 to 2026-10-24; for 2026-12-01, get that of B26" in result.err
    )


def test_a_damaged_row_is_named_and_the_others_stay(cli):
    eibi_files(broadcast(), broadcast(times="18-19"), broadcast(6000))
    result = cli(FROM_EIBI)
    assert (result.status, len(rows_of(result))) == (0, 2)
    assert "sked: 1 row skipped: 1 damaged. The first is line 3: '18-19'" in result.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("scan sked readme", "either --rx"),
        ("scan sked readme --rx JO62 --tx FN42", "either --rx"),
        ("scan sked readme --rx JO62,FN42", "--rx: give one value"),
        ("scan sked --rx JO62", "README.TXT"),
        ("scan sked readme --rx JO62 --freq 31", "for the band write 31m"),
        ("scan sked readme --rx JO62 --freq 9410", "9410kHz"),
        ("scan sked readme --rx JO62 --freq 9..5", "backwards"),
        ("scan sked readme --rx JO62 --output sked", "overwrite"),
        (f"scan {EXAMPLE} --tx JO62", "name it with --rx"),
    ],
)
def test_refusals(cli, line, words):
    eibi_files(broadcast())
    assert cli(line).refused(words)


def test_a_name_stays_text(cli):
    names = ["=SUM(A1)", "+1", "-1", "@x", "<b>[red]\x1b[2J"]
    eibi_files(*(broadcast(9600 + at, name, language="-TY") for at, name in enumerate(names)))
    rows = cli(FROM_EIBI).rows
    assert {row["name"] for row in rows} == {"'=SUM(A1)", "'+1", "'-1", "'@x", r"<b>[red]\x1b[2J"}
    assert rows[0]["language"] == "'-TY"
    assert {row["name"] for row in json.loads(cli(f"{FROM_EIBI} --format json").out)} == set(names)
    for when in (WHEN, "--date 2026-06-17"):
        line = f"scan sked readme --rx JO62 {when}"
        page = cli(f"{line} --format html").out
        assert r"&lt;b&gt;[red]\x1b[2J" in page and "<b>[red]" not in page
        shown = on_terminal(f"absorpcli {line}").out
        assert r"<b>[red]\x1b[2J" in shown and "\x1b[2J" not in shown


@pytest.mark.parametrize("when", [WHEN, "--date 2026-06-17"])
def test_a_terminal_gets_the_best_twenty_and_counts_the_rest(when):
    name = "A station with a very long name, number"
    rows = [broadcast(9500 + 5 * at, f"{name} {at}", site=("/AUT", "")[at % 2]) for at in range(30)]
    eibi_files(*rows, broadcast(77), broadcast(site="/XUU"), broadcast(times="1820-1840"))
    lines = on_terminal(f"NO_COLOR=1 absorpcli scan sked readme --rx JO62 {when}").out.splitlines()
    assert len(lines) <= 36 and max(map(len, lines)) <= 80
    assert sum("A station" in line for line in lines) == 20
    assert "10 more are on the air; narrow them with --find or --freq." in lines
    assert "2 rows skipped: 1 outside 1-54 MHz, 1 with no known site." in lines
    assert any("1 more are on only between" in line for line in lines) == (when != WHEN)


def test_a_days_strip_is_shaded_only_in_the_hours_on_the_air(cli):
    eibi_files(broadcast(6000, times="1800-2100", site="/AUT"))
    lines = cli("scan sked readme --rx JO62 --date 2026-06-17 --format table").out.splitlines()
    [heading] = [line for line in lines if "Station" in line]
    [line] = [line for line in lines if "Radio Example" in line]
    assert (line.index("█"), len(line)) == (heading.index("18"), heading.index("21"))


def test_a_table_of_ones_own(cli):
    Path("nets.csv").write_text(
        "net,grid,kHz,on_air,days,mode\n"
        "Evening,JN58,3650,1800-2000,Mo-Fr,cw\n"
        'Twice,JN58,7100,"06:00-07:00, 18:00-19:00",,ssb\n'
        "Always,IO91,7150,,,ssb\n"
        "Weekend,JN58,3700,1800-2000,SaSu,ssb\n"
        "Morning,JN58,3700,0600-0800,,ssb\n"
        "Vague,JN58,3700,1800-2000,often,ssb\n"
        "Nowhere,??,3700,1800-2000,,ssb\n"
    )
    result = cli(f"scan nets.csv --tx JO62 --power 10 {WHEN}")
    rows = {row["name"]: row for row in rows_of(result)}
    assert sorted(rows) == ["Always", "Evening", "Twice"]
    assert (rows["Twice"]["start"], rows["Twice"]["site"]) == ("1800", "JN58")
    assert "2 rows skipped" in result.err and "line 7: 'often'" in result.err
    [link] = cli(f"link --tx JO62 --rx JN58 --freq 3.65 --mode cw --power 10 {WHEN}").rows
    assert rows["Evening"]["chance_pct"] == link["chance_pct"]
    listening = rows_of(cli(f"scan nets.csv --rx JO62 {WHEN}"))
    assert all("power_assumed" in notes(row) for row in listening)


def test_a_table_without_frequencies_takes_the_bands_and_may_come_from_stdin():
    result = installed(f"scan - --tx JO62 --freq 40m,20m {WHEN}", stdin=b"rx\nLisbon\nOslo\n")
    pairs = {(row["name"], row["freq_mhz"]) for row in result.rows}
    assert pairs == {(town, mhz) for town in ("Lisbon", "Oslo") for mhz in ("7.1", "14.2")}


def test_times_under_another_heading_are_not_passed_over_silently(cli):
    Path("t.csv").write_text("name,tx,freq,sched\nA,JN58,7.1,0100-0200\n")
    assert "'sched' is not read; head it on_air" in cli(f"scan t.csv --rx JO62 {WHEN}").err


def test_python_gives_the_commands_rows(cli):
    rows = cli(f"scan {EXAMPLE} --rx London --date 2026-06-17 --find english --min-chance 20").rows
    keywords = {"rx": "London", "date": "2026-06-17", "find": "english", "min_chance": 20}
    for file in (EXAMPLE, [EXAMPLE], pd.read_csv(EXAMPLE)):
        found = absorpcli.scan(file, **keywords)
        assert ",".join(found.columns) == COLUMNS
        assert found.name.tolist() == [row["name"] for row in rows]
        assert found.snr_db == pytest.approx([float(row["snr_db"]) for row in rows], abs=0.006)
    assert len(pd.DataFrame(absorpcli.scan(EXAMPLE, rx="London", freq_mhz="11m").columns)) == 0
