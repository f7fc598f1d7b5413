"""Calls, prefixes and entities as places: in options, in files and in Python."""

import subprocess
import sys
from pathlib import Path

import pytest

import absorpcli

CASE = "--date 2026-06-01 --hour 12 --rz 50"
LINK = f"link {CASE} --freq 14"
JAPAN = ("36.4", "138.38")  # the country file's point
TOKYO_SQUARE = ("35.5", "139")  # PM95


def ends(result, end="rx"):
    columns = (result.column(f"{end}_lat"), result.column(f"{end}_lon"))
    return list(zip(*columns, strict=True))


def are_rough(result):
    return ["rough_place" in note.split(";") for note in result.column("note")]


@pytest.fixture
def on_file(cli):
    def run(content, options):
        Path("in.csv").write_text(content)
        return cli(f"{LINK} --input in.csv {options} --columns tx_lat,tx_lon,rx_lat,rx_lon,note")

    return run


def test_a_call_gives_the_link_of_its_point_with_a_note(cli):
    by_call, by_point = cli(f"{LINK} --tx IO91 --rx JA1XYZ --rx 36.4,138.38 --strict").rows
    note = f"{by_point['note']};rough_place".lstrip(";")
    assert by_call == by_point | {"rx_name": "JA1XYZ", "note": note}


@pytest.mark.parametrize(
    "line",
    [
        f"predict {CASE} --freq 7 --at W6",
        "diurnal --month jun --rz 50 --at Hawaii",
        f"oblique {CASE} --freq 7 --tx G4XYZ --rx JO62",
        f"window {CASE} --tx IO91 --rx Bouvet",
        f"{LINK} --tx IO91 --rx Antarctica",
        f"{LINK} --at EA8/DL1XYZ --distance 500",
        f"map {CASE} --freq 14 --tx VK9X --step 60",
    ],
)
def test_every_command_notes_a_rough_place(cli, line):
    assert set(are_rough(cli(line))) == {True}


def test_what_was_a_place_stays_one(cli):
    assert cli("station save JA1XYZ --at PM95").status == 0
    result = cli(f"{LINK} --tx IO91 --rx JA1XYZ,EA88,Japan,UK,Georgia,Kaliningrad")
    assert are_rough(result) == [False] * 6
    assert ends(result)[0] == TOKYO_SQUARE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("JN5", "write a locator"),
        ("IO91w", "write a locator"),
        ("Lisbonn", "did you mean Lisbon"),
        ("Bouvett", "did you mean Bouvet"),
        ("Texas", "a whole state"),
        ("US", "Ukraine and the code of United States"),
        ("VK0", "Heard Island"),
        ("W1XYZ/MM", "at sea"),
        ("Q1XYZ", "no country has"),
    ],
)
def test_a_doubtful_text_is_refused(cli, text, words):
    assert cli(f"{LINK} --tx IO91 --rx {text}").refused("--rx", words)


def test_calls_in_python():
    link = absorpcli.link(tx="IO91", rx=["JA1XYZ", "PM95"], month=6, hour=12, rz=50, freq_mhz=14)
    assert link.rx_lon.tolist() == [138.38, 139]
    assert ["rough_place" in note for note in link.note] == [True, False]


@pytest.mark.parametrize(
    ("content", "options", "end"),
    [
        ("rx\nJA1XYZ\n", "--tx IO91", "rx"),
        ("tx,rx\nG4XYZ,JA1XYZ\n", "", "rx"),
        ("call\nJA1XYZ\n", "--tx IO91", "rx"),
        ("Callsign\nJN5\n", "--rx IO91", "tx"),  # under this heading it is no broken locator
        ("tx_call,rx_call\nG4XYZ,JA1XYZ\n", "--tx IO91", "rx"),
        ("call,qth,country\nJA1XYZ,near Tokyo,Japan\n", "--tx IO91", "rx"),
        ("call,gridsquare\nJA1XYZ,\n", "--tx IO91", "rx"),
        ("my_gridsquare,call\nIO91,JA1XYZ\n", "", "rx"),
    ],
)
def test_a_column_of_calls_gives_the_far_end(on_file, content, options, end):
    result = on_file(content, options)
    assert (ends(result, end), are_rough(result)) == ([JAPAN], [True])


@pytest.mark.parametrize(("own", "options"), [("", "--tx IO91"), ("IO91", "")])
def test_a_call_stands_in_only_for_a_blank_locator(on_file, own, options):
    heading = "my_gridsquare" if own else "remark"
    result = on_file(f"call,grid,{heading}\nW1XYZ/MM,PM95,{own}\nJA1XYZ,,{own}\n", options)
    assert (ends(result), are_rough(result)) == ([TOKYO_SQUARE, JAPAN], [False, True])


def test_a_row_whose_call_has_no_place(on_file):
    content = "call\nJA1XYZ\nW1XYZ/MM\n"
    assert on_file(content, "--tx IO91").refused("line 3", "at sea")
    result = on_file(content, "--tx IO91 --skip-bad-rows")
    assert (result.status, len(result.out.splitlines())) == (0, 2)
    assert "1 row skipped" in result.err


def test_calls_stay_text_where_the_run_needs_no_ends(cli):
    Path("in.csv").write_text("distance_km,tx,rx,call\n500,JA1XYZ,W1XYZ,G4XYZ\n")
    assert are_rough(cli(f"oblique {CASE} --freq 7 --input in.csv")) == [False]
    Path("in.csv").write_text("freq_mhz,tx,rx,call\n7,JA1XYZ,W1XYZ,G4XYZ\n")
    assert are_rough(cli(f"predict {CASE} --input in.csv")) == [False]


def test_the_table_is_read_only_for_a_call():
    program = (
        "import sys, absorpcli; absorpcli.link(tx='IO91', rx='Lisbon', freq_mhz=7, rz=50); "
        "sys.exit('absorpcli.store.prefixes' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_the_title_or_the_footer_says_what_a_call_was_taken_for(cli):
    one = cli(f"{LINK} --tx Hawaii --rx JA1XYZ --format table").out
    assert "from Hawaii to JA1XYZ (Japan)" in one.splitlines()[0]
    several = cli(f"{LINK} --tx IO91 --rx W6,Lisbon,VK9X --format table").out
    assert "Placed by call: W6 (US call area 6), VK9X (Christmas Island)" in several
