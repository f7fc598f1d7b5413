"""--best-path, --both-ways and --min-chance. Each is checked against plain runs of `link`."""

import re
from pathlib import Path

import numpy as np
import pytest

import absorpcli

DAY = {"month": 12, "rz": 100, "mode": "cw"}
WHEN = "--month 12 --rz 100 --mode cw"
ANTIPODES = f"--tx IO91 --rx QF56 {WHEN}"


@pytest.mark.parametrize("command", [absorpcli.link, absorpcli.window])
def test_the_best_path_is_the_better_of_the_two(command):
    case = {"tx": "IO91", "rx": "QF56", "tx_antenna": "yagi:20m:250deg", **DAY}
    short, long = (command(**case, long_path=each) for each in (0, 1))
    best = command(**case, best_path=True)
    is_long = best.long_path == 1
    assert 0.1 < is_long.mean() < 0.9
    assert best.chance_pct == pytest.approx(np.maximum(short.chance_pct, long.chance_pct), abs=1e-3)
    for name in ("distance_km", "bearing_deg", "muf_mhz", "note", "signal_dbm", "delay_ms"):
        expected = np.where(is_long, getattr(long, name), getattr(short, name))
        assert getattr(best, name).tolist() == expected.tolist()
    assert list(best.columns) == [*short.columns, "long_path"]


def test_the_far_end_answers_with_its_own_power_into_the_senders_noise(cli):
    assert cli("station save near --at IO91 --power 100 --noise city --antenna whip").status == 0
    assert cli("station save far --at FN20 --power 5 --noise quiet --antenna dipole").status == 0
    there = absorpcli.link(tx="near", rx="far", power_w=0.5, **DAY)
    back = absorpcli.link(tx="far", rx="near", **DAY)
    both = absorpcli.link(tx="near", rx="far", power_w=0.5, both_ways=True, **DAY)
    is_reply = np.char.find(both.note.astype(str), "reply_weaker") >= 0
    assert 0.05 < is_reply.mean() < 0.95
    assert both.chance_pct == pytest.approx(np.minimum(there.chance_pct, back.chance_pct), abs=0.01)
    assert both.snr_db == pytest.approx(np.where(is_reply, back.snr_db, there.snr_db), abs=0.01)
    assert both.tx_gain_dbi[is_reply] == pytest.approx(back.rx_gain_dbi[is_reply], abs=0.01)
    for name in ("tx_lat", "rx_lon", "bearing_deg", "power_w", "tx_antenna"):
        assert (getattr(both, name) == getattr(there, name)).all()


def test_a_bare_place_answers_with_the_senders_power_and_hears_no_others_noise(cli):
    assert cli("station save far --at FN20 --noise quiet").status == 0
    case = {"power_w": [[[5]], [[50]]], "hour": [[3], [15]], "freq_mhz": [7, 14], **DAY}
    back = absorpcli.link(tx="FN20", rx="IO91", **case)
    both = absorpcli.link(tx="IO91", rx="far", both_ways=True, **case)
    assert both.snr_db == pytest.approx(back.snr_db, abs=0.01)


def test_both_together_take_the_better_path_for_the_weaker_direction():
    ends = [{"tx": "IO91", "rx": "QF56"}, {"tx": "QF56", "rx": "IO91"}]
    chances = [[absorpcli.link(**e, long_path=n, **DAY).chance_pct for e in ends] for n in (0, 1)]
    both = absorpcli.link(**ends[0], best_path=True, both_ways=True, **DAY)
    assert both.chance_pct == pytest.approx(np.min(chances, axis=1).max(axis=0), abs=0.01)


def test_the_best_path_rewrites_the_column_in_our_own_output(cli):
    line = "--hour 8,14 --freq 20m"
    Path("list.csv").write_text("rx\nQF56\n")
    Path("out.csv").write_text(cli(f"link --tx IO91 --input list.csv {WHEN} {line}").out)
    again = cli("link --input out.csv --best-path")
    assert again.column("long_path") == ["1", "0"]
    assert again.column("snr_db") == cli(f"link {ANTIPODES} {line} --best-path").column("snr_db")


def test_the_budget_of_a_weaker_reply_is_the_replys(cli):
    assert cli("station save far --at QF56 --power 1").status == 0
    line = f"link --tx IO91 --rx far {WHEN} --hour 8 --freq 20m --both-ways --best-path"
    (row,) = cli(line).rows
    shown = cli(f"{line} --format table").out
    assert "reply_weaker" in shown and re.search(r"Transmitter +0.0 +dBW", shown)
    assert f"{float(row['snr_db']):.1f}" in shown


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--tx IO91 --rx QF56 --best-path --long-path", "only one of"),
        ("--at IO91 --distance 500 --best-path", "--best-path: this needs both ends"),
        ("--at IO91 --distance 500 --both-ways", "--both-ways: this needs both ends"),
        ("--tx IO91 --rx QF56 --min-chance 101", "--min-chance"),
        ("--tx IO91 --rx QF56 --min-chance likely", "--min-chance"),
    ],
)
def test_what_is_refused(cli, options, words):
    assert cli(f"link {options} {WHEN}").refused(words)


@pytest.mark.parametrize("command", ["link", "window"])
@pytest.mark.parametrize("far_end", ["--rx FN20,JN58", "--input list.csv"])
def test_only_the_likely_rows_are_kept(cli, command, far_end):
    Path("list.csv").write_text('name,rx\n"Smith, J",FN20\nMunich,JN58\n')
    line = f"{command} --tx IO91 {far_end} {WHEN}"
    every = cli(line).rows
    least = sorted(float(row["chance_pct"]) for row in every)[-len(every) // 4]
    likely = [row for row in every if float(row["chance_pct"]) >= least]
    assert cli(f"{line} --min-chance {least}").rows == likely != every
    for form in ("table", "html"):
        assert cli(f"{line} --min-chance {least} --format {form}").status == 0


@pytest.mark.parametrize("form", ["csv", "json", "table", "html"])
def test_with_no_likely_row_the_status_is_4_and_a_file_is_emptied(cli, form):
    line = f"link {ANTIPODES} --power 1mW --min-chance 50 --format {form}"
    assert cli(line) == (4, "", "")
    Path("out").write_text("yesterday")
    assert cli(f"{line} --output out") == (4, "", "")
    written = Path("out").read_text()
    assert "yesterday" not in written and "51.5" not in written


def test_strict_looks_only_at_the_rows_that_are_kept(cli):
    line = f"window --tx IO91 --rx FN20 {WHEN} --power 30 --strict"
    assert (cli(line).status, cli(f"{line} --min-chance 60").status) == (3, 0)


@pytest.mark.parametrize(("end", "far_end"), [("tx", "rx"), ("rx", "tx")])
def test_a_map_takes_the_ways_of_a_link(cli, end, far_end):
    rows = cli(f"map --{end} IO91 {WHEN} --hour 9 --step 45 --best-path --both-ways").rows
    grid = {
        name: [float(row[name]) for row in rows] for name in (f"{far_end}_lat", f"{far_end}_lon")
    }
    links = absorpcli.link(
        **{end: "IO91"}, **grid, **DAY, hour=9, freq_mhz="20m", best_path=True, both_ways=True
    )
    assert links.long_path.any()
    assert [float(row["long_path"]) for row in rows] == links.long_path.tolist()
    assert [float(row["chance_pct"]) for row in rows] == pytest.approx(links.chance_pct, abs=0.06)


@pytest.mark.parametrize("option", ["--best-path", "--both-ways"])
def test_a_map_of_absorption_has_no_ways(cli, option):
    result = cli(f"map {option}")
    assert result.status == 2
    assert f"{option}: this is for a map of a station's links" in result.err


def test_a_budget_says_which_way_round_it_is_for(cli):
    case = {"tx": "IO91", "rx": "QF56", "freq_mhz": 14.2, **DAY}
    long, short = (absorpcli.link(**case, long_path=each) for each in (1, 0))
    hour = (long.chance_pct - short.chance_pct).argmax()
    page = cli(f"link {ANTIPODES} --freq 20m --hour {hour} --best-path --format table").out
    assert f"The long path is the better one, on a bearing of {long.bearing_deg[0]:.0f}°." in page
