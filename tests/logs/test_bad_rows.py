"""--skip-bad-rows."""

import random
from pathlib import Path

import pytest
from logs.results import warned

PREDICT = "predict --at 40,0"
HEADER = "date,hour,freq,call\n"
GOOD = "2026-07-15,18,3.6,a\n"
BAD = [
    "2026-02-30,18,3.6,b\n",
    "2026-07-15,noon,3.6,b\n",
    "2026-07-15,18,0.4742,b\n",
    "2026-07-15,18,,b\n",
    "2026-07-15,18,3.6,b,c\n",
    '2026-07-15,18,3.6,"b"c\n',
    "1940-07-15,18,3.6,b\n",  # no sunspot number is known
]


@pytest.mark.parametrize("bad", BAD)
def test_a_bad_row_is_skipped_and_counted(on_file, bad):
    result = on_file(HEADER + GOOD + bad + GOOD, f"{PREDICT} --skip-bad-rows")
    assert warned(result, "1 row skipped", "line 3").out == on_file(HEADER + GOOD * 2, PREDICT).out


@pytest.mark.parametrize("block_bytes", [64, 1 << 19])
def test_any_mix_leaves_just_the_good_rows(on_file, monkeypatch, block_bytes):
    monkeypatch.setattr("absorpcli.store.files.BLOCK_BYTES", block_bytes)
    draw = random.Random(17)
    good = [f"2026-07-15,{draw.randrange(24)},3.6,n{number}\n" for number in range(100)]
    rows = [*good, *draw.choices(BAD, k=100)]
    draw.shuffle(rows)
    line = f"{PREDICT} --freq 7 --tz 1"
    result = warned(on_file(HEADER + "".join(rows), f"{line} --skip-bad-rows"), "100 rows skipped")
    assert result.out == on_file(HEADER + "".join(row for row in rows if row in good), line).out


@pytest.mark.parametrize("command", ["compare", "fit --method scaled"])
def test_spots_that_cannot_be_used(cli, command):
    spots = [f"2026-06-0{day}T1{day}:00Z,10.14,IM58,{day}\n" for day in range(1, 10)]
    unusable = ["2026-06-01T12:00Z,0.4756,IM58,-9\n", "2026-06-01T12:00Z,10.14,,-9\n"]
    unreported = "2026-06-01T12:00Z,10.14,IM58,NA\n"
    Path("log.csv").write_text("".join(["date,freq,grid,snr\n", *spots, *unusable, unreported]))
    line = f"{command} log.csv --snr snr --rx IO91 --rz 50"
    assert cli(line).refused("line 11", "--skip-bad-rows")
    result = cli(f"{line} --skip-bad-rows")
    assert "2 rows skipped: 1 with a bad 'freq', 1 with a bad 'grid'" in result.err
    Path("log.csv").write_text("".join(["date,freq,grid,snr\n", *spots, unreported]))
    assert (result.status, result.out) == cli(line)[:2]


def test_no_row_left_is_an_error(on_file):
    result = on_file(HEADER + BAD[1] * 2, f"{PREDICT} --skip-bad-rows")
    assert result.refused("no row", "2 rows skipped", "line 2", "'noon'")


@pytest.mark.parametrize(
    "content",
    ["date,hour\n03/03/2026,1\n03/04/2026,1\n", "date,Time\n2026-07-15,1200\n2026-07-15,15\n"],
)
def test_a_doubt_about_a_whole_column_is_not_skipped(on_file, content):
    assert on_file(content, f"{PREDICT} --skip-bad-rows").refused("line 3", "--column")


def test_a_ray_that_cannot_reach_is_skipped(on_file):
    line = "oblique --at 0,0 --hops 1 --freq 7 --skip-bad-rows"
    result = warned(on_file("distance_km\n500\n8000\n600\n", line), "1 row skipped", "line 3")
    assert result.column("distance_km") == ["500", "600"]


@pytest.mark.parametrize(
    ("cell", "remedy"),
    [("", "Fill every cell"), ("is empty", "only text"), ("--column", "only text")],
)
def test_a_cells_remedy_follows_its_fault_and_not_its_words(on_file, cell, remedy):
    content = "hour,tfreq\n" + "12,7.1\n" * 20 + f"13,{cell}\n"
    assert on_file(content, "predict --at 40,0 --rz 50").refused("line 22", remedy)
