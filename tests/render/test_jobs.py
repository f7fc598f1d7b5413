"""Five everyday jobs, each of which takes one command and fits 80 columns.

What a page or a table shows is checked against the rows that the same command gives a pipe.
"""

import re
import shutil
from collections import defaultdict
from pathlib import Path

import pytest
from helpers import ROOT, on_terminal, shell
from render.pages import Html

PLAN = "link --tx IO82hg --input examples/sites.csv --antenna dipole --freq 80m,60m,40m --power 10"
SAILOR = 'link --tx "32 15.5N 041 20.3W" --input examples/gateways.csv --hour 22..4 --mode cw'
LISTENER = "link --tx Sofia --rx London --freq 9410kHz --mode am --power 50kW"
CLUB = "link --tx Leeds --input examples/places.csv --antenna dipole --mode cw"


@pytest.fixture(autouse=True)
def _examples(_sandbox):
    shutil.copytree(ROOT / "examples", "examples")


def screen(line):
    """Return the lines that an 80-column terminal shows."""
    result = on_terminal(f"NO_COLOR=1 absorpcli {line}")
    lines = result.out.splitlines()
    assert result.status == 0
    assert max(map(len, lines)) <= 80
    assert sum(line.startswith("Link from") for line in lines) == 1
    return lines


def grouped(rows, name):
    groups = defaultdict(list)
    for row in rows:
        groups[row[name]].append(row)
    return groups


def chance(row):
    return float(row["chance_pct"])


def test_an_amateur_asks_what_is_open_now(cli):
    cli("station save home --at EN80 --power 50 --antenna dipole:12m --mode ft8")
    lines = screen("link --tx home")
    assert lines[0] == "Link from home to 20 places"
    assert all(word in lines[1] + lines[2] for word in ("06:30 UTC", "50 W", "ft8", "dipole:12m"))
    assert len(lines) <= 40

    (top, bottom) = (number for number, line in enumerate(lines) if line.startswith("─"))
    towns = [re.split("  +", line)[0] for line in lines[top + 1 : bottom]]
    assert (len(towns), "Tokyo" in towns) == (20, True)
    assert lines[bottom + 1].startswith("All ")
    best_pct = [
        max(map(int, re.findall(r"[░▒▓█eg](\d\d)", line)), default=0)
        for line in lines[top + 1 : bottom]
    ]
    assert best_pct == sorted(best_pct, reverse=True)
    by_place = grouped(cli("link --tx home").rows, "rx_lat").values()
    highest_pct = sorted((max(map(chance, rows)) for rows in by_place), reverse=True)
    assert best_pct == pytest.approx([pct * (pct >= 10) for pct in highest_pct], abs=1)


def test_a_planner_gets_the_band_for_each_hour_and_site_and_for_all(cli):
    rows = cli(PLAN).rows
    assert max(float(row["distance_km"]) for row in rows) < 150
    assert sum(line.startswith("Time") for line in screen(PLAN)) == 1

    assert cli(f"{PLAN} --output plan.html") == (0, "", "")
    ((heading, *lines),) = Html(Path("plan.html").read_text()).tables
    assert heading == ["Time", *grouped(rows, "name"), "All"]
    mhz = {"80m": "3.6", "60m": "5.36", "40m": "7.1"}
    for line, of_the_hour in zip(lines, grouped(rows, "hour").values(), strict=True):
        by_site = [
            {row["freq_mhz"]: chance(row) for row in own}
            for own in grouped(of_the_hour, "name").values()
        ]
        worst = {band: min(site[band] for site in by_site) for band in mhz.values()}
        for cell, by_band in zip(line[1:], [*by_site, worst], strict=True):
            band, shown_pct = re.fullmatch(r"(\d+m) (\d+)[eg]?", cell).groups()
            assert by_band[mhz[band]] == max(by_band.values())
            assert int(shown_pct) == pytest.approx(by_band[mhz[band]], abs=1)


def test_a_sailor_ranks_gateways_for_the_night(cli):
    lines = screen(SAILOR)
    assert "2026-12-21/22" in lines[1]
    (heading,) = (line for line in lines if line.startswith("Station"))
    assert heading.split()[2:9] == [f"{hour % 24:02d}h" for hour in range(22, 29)]

    channels = grouped(cli(SAILOR).rows, "freq_mhz").values()
    ranked = sorted(channels, key=lambda rows: -sum(map(chance, rows)))
    shown = [line.split() for line in lines if line.startswith("Q1")]
    assert [line[:2] for line in shown] == [
        [rows[0]["call"], rows[0]["freq_mhz"]] for rows in ranked
    ]
    means_pct = [sum(map(chance, rows)) / 7 for rows in ranked]
    assert [int(line[9]) for line in shown] == pytest.approx(means_pct, abs=1)


def test_a_listener_sees_when_a_frequency_is_audible(cli):
    lines = screen(LISTENER)
    assert lines[0] == "Link from Sofia to London"
    (answer,) = (line for line in lines if line.startswith("Open on most days: "))
    named_hours = set()
    for first, last in re.findall(r"(\d\d):00(?:-(\d\d):00)?", answer.partition(". ")[0]):
        length = (int(last or first) - int(first)) % 24 + 1
        named_hours |= {(int(first) + step) % 24 for step in range(length)}
    if "all day but" in answer:
        named_hours = set(range(24)) - named_hours
    rows = cli(LISTENER).rows
    assert named_hours == {int(row["hour"]) for row in rows if chance(row) >= 50}
    best = rows[int(re.search(r"Best at (\d\d):00", answer)[1])]
    assert chance(best) == max(map(chance, rows))


def test_a_clubs_cron_job_publishes_a_page_and_stays_silent():
    screen(CLUB)
    assert shell(f"absorpcli {CLUB} --output index.html") == (0, "", "")
    page = Html(Path("index.html").read_text())
    ((heading, *lines),) = page.tables
    assert heading == ["Time", *Path("examples/places.csv").read_text().splitlines()[1:], "All"]
    assert len(lines) == 24
    assert "Link from Leeds to 8 places" in page.text
    assert "Made on 2026-12-21 at 06:30 UTC" in page.text
    assert page.tags.count("img") == 1
