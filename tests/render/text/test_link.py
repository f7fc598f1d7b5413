"""How `link` and `window` look."""

import html
import re
from pathlib import Path

import pytest
from helpers import installed, on_terminal

from absorpcli.render.cells import s_units
from absorpcli.store.station_file import load_station, save_station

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


def budget_terms(table):
    """Return the budget's values by the names of their lines. A part of a line is indented."""
    lines = table.partition("Budget")[2].partition("\n\n")[0].splitlines()
    matches = (re.match(r"(.*?\S)  +(-?\d+\.\d)\b", line) for line in lines)
    return {match[1]: float(match[2]) for match in matches if match}


@pytest.mark.parametrize(
    ("options", "ray"),
    [
        ("--tx JO62 --rx QF56 --long-path --hour 8 --freq 20m --gain 9", "from the F layer"),
        ("--tx IO91 --rx JN58 --hour 12 --freq 40m --antenna loop --tx-antenna dipole", "hop"),
        ("--tx IO91 --rx IO91nl --hour 12 --freq 80m --antenna whip", "the ground wave."),
        ("--tx IO91 --rx IN80 --month jun --rz 10 --hour 10 --freq 10m", "sporadic E"),
        ("--tx IO91 --rx IO91nl --hour 12 --freq 6m --antenna dipole", "the ground wave."),
    ],
)
def test_the_terms_of_a_budget_add_up(cli, options, ray):
    table = cli(f"link {options} --format table").out
    terms = budget_terms(table)
    assert ray in table.partition("The ray:")[2].splitlines()[0]
    assert "nan" not in table
    assert max(map(len, table.splitlines())) <= 80

    losses_db = [
        db for name, db in terms.items() if name.startswith("  ") and "Antenna" not in name
    ]
    assert sum(losses_db) == pytest.approx(terms["Path"], abs=0.3)
    gains_db = terms["Sending antenna"] + terms["Receiving antenna"] + terms.get("Further gain", 0)
    signal_dbw = terms["Transmitter"] + gains_db + terms["Path"]
    assert signal_dbw == pytest.approx(terms["Signal"], abs=0.21)
    snr_db = terms["Signal"] - terms["Noise in 2500 Hz"]
    assert snr_db == pytest.approx(terms["Signal to noise"], abs=0.11)
    (row,) = cli(f"link {options}").rows
    assert terms["Signal to noise"] == pytest.approx(float(row["snr_db"]), abs=0.06)
    (reported,) = (line.split() for line in table.splitlines() if line.endswith("in the budget"))
    assert reported[0] == row["hops"].strip("0") + row["layer"]


@pytest.mark.parametrize(
    ("dbm", "text"),
    [(-73, "S9"), (-79, "S8"), (-121, "S1"), (-127, "<S1"), (-69, "S9"), (-53, "S9+20")],
)
def test_s_units(dbm, text):
    assert s_units(dbm) == text


def test_the_budget_says_what_moved_fof2(cli):
    line = "link --tx JO62 --rx JN58 --date 2024-06-15 --hour 12 --freq 40m"
    (quiet_mhz,) = cli(f"{line} --columns fof2_mhz").column("fof2_mhz")
    (storm_mhz,) = cli(f"{line} --kp 9 --columns fof2_mhz").column("fof2_mhz")
    table = cli(f"{line} --kp 9 --format table").out
    said = re.search(
        r"is ([\d.]+) MHz: ([\d.]+) in the monthly maps, (-\d+) % for the storm", table
    )
    assert float(said[1]) == pytest.approx(float(storm_mhz), abs=0.06)
    assert float(said[2]) == pytest.approx(float(quiet_mhz), abs=0.06)
    assert int(said[3]) == pytest.approx(100 * (float(storm_mhz) / float(quiet_mhz) - 1), abs=0.7)
    assert "as in the monthly maps" in cli(f"{line} --kp 1 --format table").out
    assert "foF2" not in cli(f"{line} --format table").out


@pytest.mark.parametrize(
    "line",
    [
        "link --tx FN20 --rx home",
        "link --tx FN20 --rx home --hour 12 --freq 40m",
        "window --tx FN20 --rx home --freq 40m",
    ],
)
def test_a_stations_offsets_are_named(cli, line):
    cli("station save home --at EN80")
    assert "offset" not in cli(f"{line} --format table").out
    save_station(load_station("home")._replace(hearing_offsets_db={"40m": -7.5}))
    said = "The SNR includes the hearing offsets of home: -7.5 dB on 40m"
    table = cli(f"{line} --format table").out
    assert said in table
    if "Budget" in table:
        assert budget_terms(table)["Hearing offset"] == -7.5
    assert said in on_terminal(f"absorpcli {line} --output a.csv").out
    assert cli(line).err == ""


def test_the_engines_warnings_are_given_once_and_stand_on_a_page(cli):
    line = "link --tx IO91 --rx FN20 --antenna yagi:3m --freq 40m --days 2"
    (warning,) = cli(line).err.splitlines()
    assert warning.startswith("warning: ") and "yagi" in warning.lower()
    assert html.escape(warning.removeprefix("warning: ")) in cli(f"{line} --format html").out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "isotropic at both ends"),
        ("--antenna dipole:12m --ground sea", "dipole:12m at both ends, sea ground"),
        ("--tx-antenna yagi", "sending on yagi, receiving on isotropic"),
        ("--antenna dipole,vertical", "vertical at both ends"),
        ("--kp 7", "Kp 7"),
    ],
)
def test_a_grid_names_its_antennas_and_other_inputs(cli, options, words):
    assert words in " ".join(cli(f"{LINK} {options} --format table").out.split())


@pytest.mark.parametrize(
    ("options", "note", "letter", "legend"),
    [
        ("--rx IN80 --freq 15m,10m,6m --mode ft8", "sporadic_e", "e", "e sporadic E"),
        ("--rx IO91nl --freq 80m,40m,10m", "ground_wave", "g", "g the ground wave"),
    ],
)
def test_the_grid_and_the_chart_mark_the_way_by_which_a_band_is_open(
    cli, options, note, letter, legend
):
    line = f"link --tx IO91 --month jun --rz 60 {options}"
    table = cli(f"{line} --format table --plot a.svg").out
    lines = [text.split() for text in table.splitlines() if re.match(r"\d\d:00", text)]
    marked = [cell.startswith(letter) for words in lines for cell in words[2:5]]
    assert marked == [note in row["note"] for row in cli(line).rows]
    assert any(marked)
    assert legend in table
    assert f"Open by {legend[2:]}" in Path("a.svg").read_text()


def test_a_closed_path_shows_no_best_frequency(cli):
    line = "window --tx JO62 --rx QF56 --hour 0,12 --power 1mW"
    assert all("closed" in note for note in cli(line).column("note"))
    lines = cli(f"{line} --format table").out.splitlines()
    shown = [text.split() for text in lines if re.match(r"\d\d:00", text)]
    assert [(words[2], words[4]) for words in shown] == [("-", "-")] * 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--rx IO91nl --freq 80m", "Open on most days: at every hour."),
        ("--rx QF56 --freq 160m --power 1mW", "It does not open."),
        ("--rx IO91nl --freq 80m --hour 22..4", "Open on most days: 22:00-04:00."),
        ("--rx IO91nl --freq 80m --hour 1,2,9", "Open on most days: 01:00-02:00, 09:00."),
    ],
)
def test_one_frequency_gets_its_best_hours(cli, options, words):
    assert words in cli(f"link --tx IO91 {options} --format table").out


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


@pytest.mark.parametrize("options", ["", "--freq 40m", "--at 24,73"])
def test_a_model_with_no_value_is_not_called_closed(cli, options):
    line = f"link --at 23,72.6 --distance 500 --model hourly --hour 2,3 {options}"
    assert "The model has no value" in cli(f"{line} --format table").out


def test_a_few_closed_hours_are_named_instead_of_the_open_ones(cli):
    line = "link --tx Sofia --rx London --freq 9410kHz --mode am --power 50kW"
    closed = [int(row["hour"]) for row in cli(line).rows if float(row["chance_pct"]) < 50]
    assert closed == list(range(closed[0], closed[-1] + 1))
    assert (
        f"all day but {closed[0]:02d}:00-{closed[-1]:02d}:00." in cli(f"{line} --format table").out
    )
