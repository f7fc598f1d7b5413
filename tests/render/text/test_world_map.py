"""`map`, `coefficients`, and the pictures of the paper."""

from pathlib import Path

import pytest
from helpers import ROOT, installed, on_terminal

import absorpcli

MOMENT = "--date 2024-03-20 --hour 12 --rz 100"
LOG = f"{ROOT / 'examples/synthetic_log.csv'} --at 52.1,5.2"


def test_a_pipe_gets_the_rows_of_predict_or_link(cli):
    lines = cli(f"map {MOMENT} --xray X1").out.splitlines()
    assert len(lines) == 1 + 91 * 180
    assert set(cli(f"predict {MOMENT} --xray X1 --at 0,0 --freq 10").out.splitlines()) <= set(lines)
    coverage = cli(f"map {MOMENT} --tx JO62 --step 30").out.splitlines()
    assert set(cli(f"link {MOMENT} --tx JO62 --rx 30,-60 --freq 20m").out.splitlines()) <= set(
        coverage
    )


def test_a_region_across_the_date_line(cli):
    result = cli("map --region -5,170,5,-170 --step 5")
    assert result.column("lon") == ["170", "175", "180", "-175", "-170"] * 3
    assert {(row["date"], row["hour"], row["utc_offset"]) for row in result.rows} == {
        ("2026-12-21", "6.5", "0")
    }


def test_an_hour_that_comes_twice_is_one_map(cli):
    assert len(cli("map --date 2026-10-25 --hour 1:30 --tz Europe/London --step 90").rows) == 12


@pytest.mark.parametrize(
    "options", ["--xray X1", "--tx JO62", "--region 0,170,60,-170 --protons 99", "--model hourly"]
)
def test_a_map_fits_a_terminal_with_or_without_colour(options):
    plain = installed(f"map {MOMENT} {options} --format table", env={"LC_ALL": "C"}).out
    assert (plain.isascii(), max(map(len, plain.splitlines())) <= 80, "from:" in plain) == (
        True,
        True,
        True,
    )
    assert "\x1b[97;48;5;" in on_terminal(f"absorpcli map {MOMENT} {options}").out


def test_the_flare_lies_under_the_sun(cli):
    lines = cli("map --date 2024-03-20 --hour 6 --rz 0 --xray X5 --format table").out.splitlines()
    (equator,) = (line[7:] for line in lines if line.startswith("    0°"))
    assert (equator.index("█") + equator.rindex("█")) / 2 == pytest.approx(
        72 * (180 + 92) / 360, abs=1.5
    )


def test_the_coefficients_of_the_paper(cli):
    rows = cli("coefficients").rows
    assert (len(rows), rows[0]["a_db"]) == (120, "")
    assert [rows[34][name] for name in ("month", "hour", "a_db", "b_per_1000")] == [
        "4",
        "12",
        "41.20",
        "2.8",
    ]
    assert cli("coefficients --as-printed").rows[48]["a_db"] == "34.90" != rows[48]["a_db"]
    assert cli("coefficients --model zenith").out.split()[1] == "1,1.8,40.73,0.84,45.80,0.57"
    stored = f"coefficients --coefficients {ROOT / 'tests/stored/format1.yaml'}"
    assert cli(f"{stored} --model cycle").column("from_rz") == ["0", "80"] * 2
    assert cli(f"{stored} --model scaled").column("factor") == ["2"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (
            f"map {MOMENT} --step 10 --xray X1",
            ["Absorption, up and down (dB)", "edge of night", "X-rays X1"],
        ),
        (
            f"map {MOMENT} --step 5 --tx RE78 --region -60,150,0,-150",
            ["Chance", "Transmitter", "180°"],
        ),
        ("coefficients", ["1000 b", "Annual mean", "Hour (UTC+5)"]),
        ("coefficients --model zenith", ["n at Rz 0", "1.8 MHz"]),
        (
            "predict --model zenith --cos-chi 0.6 --month all --rz 0,100 --x rz",
            ["Sunspot number Rz", "Dec"],
        ),
        ("diurnal --x cos_chi", ["cos χ"]),
        (
            "link --tx IO91 --rx JN58 --hour 0,12 --x freq_mhz",
            ["Frequency (MHz)", "Chance", "12:00"],
        ),
        (f"compare {LOG} --drop-outliers --x hour", ["Observed", "Time"]),
        (
            f"fit {LOG} --output t.yaml --name 'De Bilt'",
            ["Fit of De Bilt", "The fitted day on 3.6 MHz", "Apr, Rz"],
        ),
    ],
)
def test_pictures_are_labelled(cli, line, words):
    assert cli(f"{line} --plot a.svg").status == 0
    picture = Path("a.svg").read_text()
    assert [word for word in words if word not in picture] == []


def test_one_moment_gives_what_many_moments_give():
    """The maps of the F2 layer take a shorter way when all points share their time."""
    common = {
        "tx": "JO62",
        "rx": ["FN20", "QF56", "JN58"],
        "date": "2026-03-01",
        "rz": 80,
        "freq_mhz": 14.2,
    }
    alone, among = absorpcli.link(hour=7.5, **common), absorpcli.link(hour=[[7.5], [19]], **common)
    assert alone.muf_mhz == pytest.approx(among.muf_mhz[0], rel=1e-9)


BANDS = "--tx JO62 --freq 20m,80m,40m --mode cw"


def test_a_pipe_gets_every_band_of_a_map(cli):
    rows = cli(f"map {MOMENT} {BANDS} --step 30").rows
    assert [row["freq_mhz"] for row in rows] == ["14.2", "3.6", "7.1"] * 7 * 12
    assert cli(f"map {MOMENT} --freq 5,10").refused("one value")


def test_a_map_of_several_bands_shows_the_best_at_each_place(cli):
    line = f"map {MOMENT} {BANDS} --region 30,-20,66,51 --step 1"
    out = cli(f"{line} --format table").out
    assert "B 40m  C 20m" in out
    assert max(map(len, out.splitlines())) <= 80
    # The grid has 72 longitudes, one for each character; the top line lies at 65°N.
    top_line = out.partition("\n\n")[2].splitlines()[0][7:]
    letters = {"3.6": "A", "7.1": "B", "14.2": "C"}
    top_rows = [row for row in cli(line).rows if row["rx_lat"] == "65"]
    for column in range(0, 72, 6):
        best = max(top_rows[3 * column :][:3], key=lambda row: float(row["chance_pct"]))
        letter = letters[best["freq_mhz"]]
        assert top_line[column] == (letter if float(best["chance_pct"]) >= 50 else letter.lower())


def test_too_many_bands_to_colour(cli):
    line = f"map {MOMENT} --tx JO62 --freq 2..14 --step 30"
    assert cli(f"{line} --format table").refused("12 bands")
    assert len(cli(line).rows) == 13 * 7 * 12


@pytest.mark.parametrize("options", ["--tx JO62", BANDS, ""])
def test_night_leaves_a_maps_colours_alone(cli, options):
    cli(f"map {MOMENT} {options} --step 10 --plot a.svg")
    picture = Path("a.svg").read_text()
    assert ("edge of night" in picture, "fill: #101840" in picture) == (True, False)


def test_a_map_marks_the_ionosondes(cli):
    Path("s.csv").write_text("time,lat,lon,fof2_mhz\n2024-03-20T11:00,-30,-60,9.5\n")
    line = f"map {MOMENT} --tx JO62 --step 10 --sondes s.csv"
    out = cli(f"{line} --format table --plot a.svg").out
    drawn = [text[7:] for text in out.partition("\n\n")[2].partition("180°")[0].splitlines()]
    ((line_number, column),) = [(n, text.index("o")) for n, text in enumerate(drawn) if "o" in text]
    assert (line_number, column) == (pytest.approx(14, abs=1), pytest.approx(24, abs=1))
    assert "Ionosonde" in Path("a.svg").read_text()
    assert cli(f"map {MOMENT} --sondes s.csv").refused("--sondes", "--tx")
    assert cli(f"map {MOMENT} --antenna dipole").refused("--antenna", "--tx")


def test_a_map_of_what_a_station_hears(cli):
    moment = "--month dec --hour 12 --rz 60"
    line = f"map --rx JO62 {moment} --region 30,0,60,30 --step 10"
    row = cli(line).rows[0]
    assert cli(f"link --tx 30,0 --rx JO62 {moment} --freq 20m").rows == [row]
    out = cli(f"{line} --format table").out
    assert out.startswith("Signals to JO62\n")
    assert "R is the receiver." in out
    assert cli(f"{line} --tx FN20").refused("--tx or --rx")
