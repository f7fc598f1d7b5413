"""How `link` and `window` look."""

import re
from pathlib import Path

import pytest
from helpers import installed, on_terminal

LINK = "link --tx IO91 --rx FN20 --month dec --rz 60 --mode cw"


def test_each_cell_shows_the_chance_or_why_the_band_is_closed(cli):
    lines = [
        line.split()
        for line in cli(f"{LINK} --format table").out.splitlines()
        if re.match(r"\d\d:00", line)
    ]
    rows = cli(LINK).rows
    assert [float(line[1]) for line in lines] == pytest.approx(
        [float(row["muf_mhz"]) for row in rows[::10]], abs=0.06
    )
    for cell, row in zip([cell for line in lines for cell in line[2:12]], rows, strict=True):
        if (chance := float(row["chance_pct"])) < 10:
            assert cell == ("^" if "above_muf" in row["note"] else "·")
        else:
            assert int(cell[2:]) == pytest.approx(chance, abs=1)


def test_the_terms_of_a_budget_add_up(cli):
    lines = cli(
        "link --tx JO62 --rx QF56 --long-path --hour 8 --freq 20m --gain 9 --format table"
    ).out.splitlines()
    terms = {
        match[1]: float(match[2])
        for line in lines
        if (match := re.match(r"(.*?\S)  +(-?\d+\.\d)\b", line))
    }
    assert sum(db for name, db in terms.items() if name.startswith("  ")) == pytest.approx(
        terms["Path"], abs=0.3
    )
    assert terms["Transmitter"] + terms["Antennas"] + terms["Path"] == pytest.approx(
        terms["Signal"], abs=0.11
    )
    assert terms["Signal"] - terms["Noise in 2500 Hz"] == pytest.approx(
        terms["Signal to noise"], abs=0.11
    )


@pytest.mark.parametrize(
    "line",
    [
        LINK,
        f"{LINK} --hour 12",
        f"{LINK} --freq 20m",
        f"{LINK} --freq 2..30 --power 5,100",
        f"{LINK} --hour 12 --freq 20m",
        f"{LINK} --hour 12 --freq 20m --rx JN58,QF56 --noise city,quiet",
        "link --tx IO91 --rx FN20 --date 2026-10-25 --tz Europe/London --power 1mW",
        "link --at 23,72.6 --distance 500 --model hourly",
        "window --tx IO91 --rx FN20,JN58 --days 2",
        "window --tx IO91 --rx FN20 --hour 0 --need 10",
    ],
)
def test_it_fits_80_columns(cli, line):
    result = cli(f"{line} --format table")
    assert (result.status, max(map(len, result.out.splitlines())) <= 80) == (0, True)


def test_colour_and_ascii():
    assert "\x1b[32m" in on_terminal(f"absorpcli {LINK}").out
    table = installed(f"{LINK} --format table", env={"LC_ALL": "C"}).out
    assert (table.isascii(), "?" in table, "##" in table) == (True, False, True)


@pytest.mark.parametrize("line", [LINK, "window --at 50,10 --distance 400,900 --ssn 80"])
def test_the_chart(cli, line):
    assert cli(f"{line} --plot a.svg") == cli(line)
    assert [
        word
        for word in ("LUF", "MUF", "Chance", "Hour (UTC)")
        if word not in Path("a.svg").read_text()
    ] == []


def test_a_list_of_stations_has_its_answers_beside_their_names(cli):
    Path("s.csv").write_text("rx,call,power_w,remark\nJN58,DL1AB,5,net\nIM58,CT1XX,400,\n")
    line = "window --tx JO62 --input s.csv --month 6 --rz 50 --hour 12"
    shown = {
        words[0]: words
        for text in cli(f"{line} --format table").out.splitlines()
        if (words := text.split())
    }
    for row in cli(line).rows:
        assert (shown[row["call"]][1], shown[row["call"]][4]) == (
            row["luf_mhz"] or "-",
            row["best_band"],
        )
    assert shown["DL1AB"][-2:] == ["5", "net"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--hour 12 --xray M1", (0, 0)),
        ("--hour 0 --xray X9", (1, 0)),
        ("--hour 12 --xray X9", (0, 1)),
    ],
)
def test_the_footer_says_when_a_flare_adds_nothing_or_passes_the_evidence(cli, options, said):
    table = cli(f"link --tx JO62 --rx JN58 --freq 40m,20m {options} --format table").out
    assert (table.count("None of the absorption"), table.count("not been checked")) == said
