"""Several stations on one screen, and the names that they go by."""

import re
from pathlib import Path

import pytest
from helpers import on_terminal

FROM = "--tx JO62 --month 6 --rz 50"
STATIONS = "name,rx\nMunich,JN58\nLisbon,IM58\nHelsinki,KP20\n"


def table(cli, line):
    """Return the lines of the first table, as lists of cells, from its heading on."""
    result = cli(f"{line} --format table")
    assert (result.status, max(map(len, result.out.splitlines())) <= 80) == (0, True)
    above, _, below = result.out.partition("─\n")
    lines = [above.splitlines()[-2], *below.partition("\n\n")[0].splitlines()]
    return [re.split("  +", line.strip()) for line in lines if "─" not in line]


def shown_pct(cell):
    return int(cell[-2:]) if cell[-1].isdigit() else 0


def chances(rows, *keys):
    return {tuple(row[key] for key in keys): float(row["chance_pct"]) for row in rows}


def test_one_moment_is_stations_by_bands_best_first_and_ends_with_all(cli):
    Path("s.csv").write_text(STATIONS)
    line = f"link {FROM} --input s.csv --hour 20 --freq 80m,40m,20m"
    heading, *lines, total = table(cli, line)
    pct = chances(cli(line).rows, "name", "freq_mhz")
    bands = {"80m": "3.6", "40m": "7.1", "20m": "14.2"}
    names = ["Munich", "Lisbon", "Helsinki"]
    names.sort(key=lambda name: -max(pct[name, mhz] for mhz in bands.values()))

    assert heading[:5] == ["Station", *bands, "Best"]
    assert [cells[0] for cells in lines] == names
    for name, *cells in lines:
        expected = [pct[name, mhz] * (pct[name, mhz] >= 10) for mhz in bands.values()]
        assert list(map(shown_pct, cells[:3])) == pytest.approx(expected, abs=1)
    worst = {band: min(pct[name, mhz] for name in names) for band, mhz in bands.items()}
    assert (total[0], total[4]) == ("All", max(worst, key=worst.get))
    expected = [each * (each >= 10) for each in worst.values()]
    assert list(map(shown_pct, total[1:4])) == pytest.approx(expected, abs=1)


def test_window_gives_the_grid_of_link_with_the_window_that_all_share(cli):
    Path("s.csv").write_text(STATIONS)
    options = f"{FROM} --input s.csv --hour 0..21/3 --freq 80m,40m,30m,20m --antenna dipole"
    windows = table(cli, f"window {options}")
    assert [cells[:5] for cells in windows] == table(cli, f"link {options}")
    midnight = [row for row in cli(f"window {options}").rows if row["hour"] == "0"]
    luf_mhz = max(float(row["luf_mhz"]) for row in midnight)
    muf_mhz = min(float(row["muf_mhz"]) for row in midnight)
    assert list(map(float, windows[1][5:])) == pytest.approx([luf_mhz, muf_mhz], abs=0.06)


def test_a_window_at_one_moment_ends_with_the_band_for_all(cli):
    options = f"{FROM} --rx JN58,IM58,KP20 --hour 20"
    band = table(cli, f"link {options}")[-1][11]
    assert f"All: {band}, on at least" in cli(f"window {options} --format table").out


def test_of_bands_that_reach_equally_many_the_likelier_is_named(cli):
    line = "link --tx JO62 --rx JO63,JO52,RE78 --month dec --hour 0 --rz 100 --freq 1.8,2.5,2"
    rows = cli(f"{line} --power 20").rows
    by_band = {}
    for row in rows:
        by_band.setdefault(row["freq_mhz"], []).append(float(row["chance_pct"]))
    assert [sum(pct >= 50 for pct in chances) for chances in by_band.values()] == [2, 2, 2]
    likeliest = max(by_band, key=lambda mhz: sum(by_band[mhz]))
    assert likeliest != "1.8"
    assert f"\n{likeliest} MHz reaches the most" in cli(f"{line} --power 20 --format table").out


def test_all_takes_in_every_station_of_a_long_run(cli):
    """The rows come in several batches, and the only far station is in the last."""
    near = "".join(f"near{number},JO62\n" for number in range(140))
    Path("s.csv").write_text(f"name,rx\n{near}far,RE78\n")
    out = cli(f"link {FROM} --input s.csv --power 1mW --format table").out
    assert out.count("Link from") == 1
    assert "reaches the most: 140 of the 141" in out
    assert max(map(len, out.splitlines())) <= 80
    parts = out.count("─\n")
    assert (parts > 1, out.count("\n00:00 "), len(re.findall(r"near\d+", out))) == (
        True,
        parts,
        140,
    )


@pytest.mark.parametrize(
    ("file", "option"),
    [("freq_mhz\n7.1\n14.2\n", "--freq 40m,20m"), ("power_w\n5\n50\n", "--power 5,50")],
)
def test_a_file_with_no_places_and_no_names_is_no_list_of_stations(cli, file, option):
    Path("s.csv").write_text(file)
    line = f"link {FROM} --rx JN58 --format table"
    assert cli(f"{line} --input s.csv").out == cli(f"{line} {option}").out


def test_each_night_of_a_run_past_midnight_is_one_grid(cli):
    out = cli(
        "link --tx JO62 --rx JN58,KP20 --date 2026-12-30 --days 2 --hour 22..1 --format table"
    )
    assert re.findall(r"(?m)^\d{4}-\S+(?=,|$)", out.out) == [
        "2026-12-30/31",
        "2026-12-31/2027-01-01",
    ]
    assert re.findall(r"(?m)^\d\d(?=:00)", out.out) == ["22", "23", "00", "01"] * 2


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("remark,Call,rx\nx,DL1AB,JN58\ny,CT1XX,IM58\n", {"DL1AB", "CT1XX"}),
        ("call,name,rx\nDL1AB,Anna,JN58\nCT1XX,,IM58\n", {"Anna", "IM58"}),
        ('name,rx\n"two\nlines",JN58\nBert,IM58\n', {r"two\nlines", "Bert"}),
        ("Site,rx\nMast,Lisbon\nHut,Oslo\n", {"Mast", "Hut"}),
        ("Depot,rx\nMast,Lisbon\nHut,JN58\n", {"Mast", "Hut"}),
        ("site,rx\nMast,JN58\nHut,IM58\n", {"Mast", "Hut"}),
        ("remark,rx\nnet,JN58\nnet,IM58\n", {"JN58", "IM58"}),
        ("remark,rx\nx,Lisbon\ny,Oslo\n", {"Lisbon", "Oslo"}),
        ("lat,lon\n48,11\n48,-3\n", {"48°N 11°E", "48°N 3°W"}),
        ("name,rx\nAnna,JN58\nBert,JN58\n", {"Anna", "Bert"}),
        ("name,rx\nAnna,JN58\nAnna,IM58\n", {"Anna (JN58)", "Anna (IM58)"}),
        ("name,rx,power_w\nA,JN58,5\nA,JN58,50\nB,IM58,5\n", {"A, 5 W", "A, 50 W", "B"}),
    ],
)
def test_the_names_of_a_files_stations(cli, file, names):
    Path("s.csv").write_text(file)
    lines = table(cli, f"link {FROM} --input s.csv --hour 12 --freq 40m,20m")
    assert {cells[0] for cells in lines[1:-1]} == names


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("link --tx Lisbon --rx Paris/FR", "Link from Lisbon to Paris/FR"),
        ("link --tx IO91 --rx 40,-75 --hour 12", "Link from IO91 to 40°N 75°W"),
        ("link --tx JO62 --input one.csv --hour 12", "Link from JO62 to Munich"),
        ("window --tx Oslo --rx Japan", "Usable frequencies from Oslo to Japan"),
        ("oblique --tx Oslo --rx Lisbon --freq 7", "Oblique absorption from Oslo to Lisbon"),
        ("diurnal --at Nairobi", "Vertical absorption at Nairobi"),
        ("map --tx Oslo --step 30", "Coverage from Oslo"),
    ],
)
def test_a_table_and_its_plot_keep_the_names_in_their_titles(cli, line, title):
    Path("one.csv").write_text("name,rx\nMunich,JN58\n")
    assert cli(f"{line} --format table --plot a.svg").out.splitlines()[0] == title
    assert title in Path("a.svg").read_text()


@pytest.mark.parametrize("options", ["", "--hour 12", "--hour 12 --freq 20m", "--x hour"])
def test_a_name_stays_text_on_a_terminal_and_in_a_plot(options):
    Path("s.csv").write_text("name,rx\n$\\bad{$[red]\x1b[2J,JN58\nLisbon,IM58\n")
    line = f"NO_COLOR=1 absorpcli link {FROM} --input s.csv {options} --plot a.svg"
    result = on_terminal(line)
    assert (result.status, "$\\bad{$[red]" in result.out, "\x1b" in result.out) == (0, True, False)
    picture = Path("a.svg").read_text()
    assert ("bad{" in picture, "Lisbon" in picture, "\x1b" in picture) == (True, True, False)


def test_an_input_that_is_not_known_is_left_unsaid(cli):
    Path("s.csv").write_text("name,rx,kp\nOne,JN58,5\nTwo,IM58,\n")
    out = cli(f"link {FROM} --input s.csv --hour 12 --format table").out
    assert [line for line in out.splitlines() if "Kp" in line] == ["One: Kp 5"]


def test_ranked_gateways_keep_their_calls_and_get_a_column_of_modes(cli):
    rows = ["Q1AAA,FN84,7.1,vara", "Q1AAA,FN84,10.1,vara", "Q1BBB,IM58,7.1,pactor"]
    Path("s.csv").write_text("\n".join(["call,rx,freq_mhz,mode", *rows]))
    heading, *lines = table(cli, f"link {FROM} --input s.csv --hour 22..4")
    shown = {(cells[0], cells[1], cells[heading.index("Mode")]) for cells in lines}
    assert shown == {(row[:5], *row.split(",")[2:]) for row in rows}
    assert "km" in heading


@pytest.mark.parametrize("time", ["--hour 12", "--hour 1,2"])
def test_long_names_stay_apart_in_one_grid_and_whole_on_a_page(cli, time):
    names = [f"Royal Flying Doctor Service {town}" for town in ("Darwin", "Cairns")]
    Path("s.csv").write_text(f"name,rx\n{names[0]},JN58\n{names[1]},IM58\n{'x' * 500},KP20\n")
    out = cli(f"link {FROM} --input s.csv {time} --format table").out
    grid = out.partition("Open on this")[0]
    assert (grid.count("All"), grid.count("Darwin"), grid.count("Cairns")) == (1, 1, 1)
    assert max(map(len, out.splitlines())) <= 80
    page = cli(f"link {FROM} --input s.csv {time} --format html").out
    assert [f">{name}<" in page for name in names] == [True, True]


def test_the_headline_of_a_ranking_gives_the_first_stations_mean(cli):
    Path("s.csv").write_text("call,rx,freq_mhz\nQ1AAA,FN84,7.1\nQ1BBB,IM58,10.1\n")
    line = f"link {FROM} --input s.csv --hour 22..4"
    heading, first, _ = table(cli, line)
    mean = first[heading.index("Mean")]
    assert re.search(
        f"hours: {first[0]} on .*, with a mean of {mean} %", cli(f"{line} --format table").out
    )


def test_a_window_explains_its_dot_only_where_it_draws_one(cli):
    assert "●" not in cli("window --tx JO62 --format table").out
    assert "● has the best odds" in cli("window --tx JO62 --rx JN58 --format table").out
