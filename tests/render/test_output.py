"""Formats, tables and plots."""

import json
import os
import re
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from helpers import PAPER, ROOT, installed, on_terminal, shell

APRIL = "predict --month apr --hour 12 --rz 100"


def test_the_columns(cli):
    start, end = "date,month,hour,utc_offset,lat,lon,", "absorption_db,uncertainty_db,model,note"
    path = "rz,freq_mhz,cos_chi,distance_km,earth,hops,layer,height_km,elevation_deg,sec_i,fv_mhz,"
    assert cli("diurnal").out.split()[0] == start + "rz,freq_mhz,cos_chi," + end
    assert cli("oblique").out.split()[0] == start + path + end
    assert (
        cli("oblique --tx 0,0 --rx 1,1").out.split()[0]
        == start + "tx_lat,tx_lon,rx_lat,rx_lon," + path + end
    )


def test_json(cli):
    first, second = json.loads(
        cli("predict --model hourly --month apr --hour 12,0 --rz 100 --format json").out
    )
    assert (
        first.items()
        >= {
            "date": None,
            "month": 4,
            "absorption_db": 52.74,
            "model": "hourly",
            "note": None,
        }.items()
    )
    assert (second["absorption_db"], second["note"]) == (None, "night;outside_hours")
    assert (
        len(json.loads(cli("predict --month 1 --rz 0..400/0.01 --format json --columns rz").out))
        == 40_001
    )


def test_json_keeps_a_users_text_as_text(cli):
    Path("in.csv").write_text('month,rz,id,id\n4,1e2,007,"5%s ""x"""\n')
    (row,) = json.loads(cli("predict --input in.csv --format json").out)
    assert row.items() >= {"month": 4, "rz": 100, "id": "007", "id_": '5%s "x"'}.items()


def test_halves_round_up(cli):
    assert cli("predict --month jan --hour 11 --rz 56.25").db == [29.16]  # 23.8 × 1.225 = 29.155


def test_one_liners(cli):
    assert cli(f"{APRIL} --columns model,absorption_db --no-header").out == "hourly,52.74\n"


def test_strict(cli):
    assert cli(f"{APRIL} --strict").status == 0
    result = cli(f"{APRIL} --hour 0 --strict")
    assert (result.status, len(result.out.splitlines())) == (3, 3)


@pytest.mark.parametrize("stderr", ["2>&-", "2</dev/null"])
def test_strict_with_a_broken_stderr(stderr):
    result = shell(f"absorpcli {APRIL} --hour 0 --strict {stderr}")
    assert (result.status, len(result.out.splitlines())) == (3, 3)


def test_the_name_of_the_output_sets_its_format(cli):
    for name, start in ("a.csv", "date,"), ("a.JSON", "["), ("a.txt", "Vertical"), ("a", "date,"):
        assert cli(f"{APRIL} --output {name}") == (0, "", "")
        assert Path(name).read_text().startswith(start)


def test_output_keeps_a_files_mode_and_its_links(cli):
    Path("real.csv").touch(0o600)
    Path("link.csv").symlink_to("real.csv")
    cli(f"{APRIL} --output link.csv")
    assert "52.74" in Path("real.csv").read_text()
    assert stat.S_IMODE(os.stat("real.csv").st_mode) == 0o600
    assert "52.74" in installed(f"{APRIL} --output /dev/stdout").out
    assert cli(f"{APRIL} --output no/such.csv").refused("no/such.csv", status=1)


@pytest.mark.parametrize(
    "line",
    [
        "predict",
        "predict --month all --rz 0,100,250 --freq 1.8,2.2,3.6",
        "predict --days 3 --hour 0,12 --at IO91 --at 78S,166E --model zenith --freq 5",
        "predict --month 1 --rz 1 --freq 2..30",
        "diurnal",
        "diurnal --days 9",
        "diurnal --at IO91 --freq 160m,80m,60m,40m,30m,20m,17m,15m,12m,10m",
        "diurnal --at IO91 --tz Europe/London --date 2026-03-28,2026-03-29,2026-10-25",
        "diurnal --at 78,15 --model hourly --hour all --month 12 --rz 300 --freq 2.2,9",
        "oblique",
        "oblique --tx 19.1,72.9 --rx 28.6,77.2 --rx IO91 --rx 70N,20E --fv 2 --days 2 --hour 0,12",
        "oblique --tx 19.1,72.9 --rx 28.6,77.2 --freq 80m,40m,20m --hour all",
        "oblique --tx IO91wm --rx JN58td --rx FN31pr --freq 7.1 --days 2 --hour 0,12 --ssn 50,100",
        "oblique --at 70,20 --distance 0..9000/1000 --freq 80m --height 250,350 --hops 3,4",
    ],
)
def test_a_table_fits_80_columns_and_shows_every_value(cli, line):
    table = cli(f"{line} --format table").out
    assert max(map(len, table.splitlines())) <= 80
    shown = re.findall(r"\d+\.\d\d\b", table)
    for row in cli(line).rows:
        assert not row["absorption_db"] or shown.remove(row["absorption_db"]) is None
        assert f"\n{row['model']}" in table
        assert all(f"\n{code}" in table for code in row["note"].split(";") if code)


@pytest.mark.parametrize(
    "line",
    [
        "predict --freq 40m",
        "predict --freq 40m,20m",
        "diurnal --freq 40m,20m",
        "link --tx IO91 --rx JN58",
    ],
)
def test_a_bands_name_stands_beside_its_frequency(cli, line):
    assert re.search(
        r"7\.1 MHz \(40m\)|7\.1 +40m|40m.*\n.* 7\.1 ", cli(f"{line} --format table").out
    )


def test_a_note_on_every_row_is_said_once(cli):
    table = cli("predict --month 1,2 --rz 0 --freq 9 --model hourly --format table").out
    assert (table.count("outside_freq"), "outside_freq (all rows)" in table) == (1, True)


@pytest.mark.parametrize(
    "options",
    [
        "--indices a --output a",
        "--coefficients a --output ./a",
        "--input a --output a --format table",
        "--output a.svg --plot a.svg --format csv",
    ],
)
def test_no_file_in_use_is_overwritten(cli, options):
    Path("a").write_bytes(PAPER.read_bytes())
    assert cli(f"predict {options}").refused("overwrite")


def test_a_stations_file_is_not_overwritten(cli):
    cli("station save home --at EN80")
    (path,) = Path("config").rglob("home.*")
    assert cli(f"link --tx home --rx JN58 --output {path} --format csv").refused("overwrite")


def test_the_guard_compares_files_and_not_names(cli):
    Path("log.csv").write_text("date,hour,observed_db\n")
    os.link("log.csv", "Log.yaml")
    assert cli("fit log.csv --output Log.yaml").refused("overwrite")


def test_a_table_of_1000_columns_shows_them_all(cli):
    rows = [
        [f"c{n}" for n in range(1000)],
        *([f"v{n}_{row}" for n in range(1000)] for row in range(3)),
    ]
    Path("in.csv").write_text(
        "".join(
            f"{start},{','.join(row)}\n" for start, row in zip(["rz", 1, 2, 3], rows, strict=True)
        )
    )
    assert {cell for row in rows for cell in row} <= set(
        cli("predict --input in.csv --format table").out.split()
    )


def test_a_terminal_without_a_size(cli, monkeypatch):
    """As NUL is on Windows."""
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda _: True, raising=False)
    assert (cli(APRIL).status, "Loss (dB)" in cli(APRIL).out) == (0, True)


def test_a_closed_pipe_as_windows_reports_it():
    script = f"""
import absorpcli.cli.output as output, absorpcli.cli.app as app
def write(*_): raise OSError(22, "Invalid argument")
output.Output.write = write
raise SystemExit(app.run({APRIL.split()}))"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="needs /dev/shm")
def test_a_file_under_dev_is_spared_too(cli):
    with tempfile.NamedTemporaryFile(dir="/dev/shm") as table:
        Path(table.name).write_bytes(PAPER.read_bytes())
        assert cli(f"predict --coefficients {table.name} --output {table.name}").refused(
            "overwrite"
        )


def test_bars_follow_the_curve(cli):
    lines = {
        line[:5]: line.count("█")
        for line in cli("diurnal --month apr --rz 0 --format table").out.splitlines()
    }
    assert lines["08:00"] / lines["12:00"] == pytest.approx(16.2 / 41.2, abs=0.04)


def test_a_terminal_gets_a_table_and_no_color_holds():
    assert "\x1b[" in on_terminal(f"absorpcli {APRIL}").out
    plain = on_terminal(f"NO_COLOR=1 absorpcli {APRIL}").out
    assert "Loss (dB)" in plain
    assert "\x1b" not in plain


@pytest.mark.parametrize(
    "environment",
    [{"LC_ALL": "C"}, {"LC_ALL": "POSIX", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}],
)
def test_an_empty_environment_with_an_ascii_locale(environment):
    table = installed("diurnal --at IO91 --date 2020-06-01 --format table", env=environment)
    assert (table.status, table.err, table.out.isascii(), "####" in table.out) == (
        0,
        "",
        True,
        True,
    )
    assert installed(
        "predict --input -", "month,rz,site\n4,0,Tromsø\n".encode(), env=environment
    ).column("site") == ["Tromsø"]


HOSTILE_FILE = "month,rz,[red]x\x1b[2J\n4,0,[/b]:smile:\x1b]0;title\x07\x9b\n"


@pytest.mark.parametrize("options", ["", "--format csv", "--format json"])
def test_a_users_text_stays_text(options):
    Path("in.csv").write_text(HOSTILE_FILE)
    result = on_terminal(f"NO_COLOR=1 absorpcli predict --input in.csv {options}", width=200)
    assert result.status == 0
    assert "[red]x" in result.out
    assert "[/b]:smile:" in result.out
    assert not set(result.out) & set("\x1b\x07\x9b")


def test_a_users_heading_stays_text_in_an_error():
    Path("in.csv").write_text(HOSTILE_FILE)
    result = on_terminal("NO_COLOR=1 absorpcli predict --input in.csv --columns nothing", width=200)
    assert result.status == 2
    assert result.out.startswith("error: --columns: there is no column 'nothing'; choose from ")
    assert r"[red]x\x1b[2J" in result.out
    assert "\x1b" not in result.out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (
            "predict --model cycle --cos-chi 0.6,1 --rz 0..200/5",
            ["Sunspot number Rz", "Absorption (dB)", "cos χ 0.6"],
        ),
        ("diurnal --month jan,apr,jul,oct --rz 13,93", ["Hour (UTC+5)", "Oct", "Rz 93"]),
        (
            "oblique --month jan,apr,jul,oct --rz 0,100",
            ["Distance (km)", "Frequency (MHz)", "fv 2.5 MHz, Rz 100"],
        ),
        ("predict --days 3 --hour all --at IO91", ["Date and time (UTC)"]),
        ("predict", ["Absorption (dB)"]),
        (f"predict --input {ROOT / 'examples/cases.csv'}", ["Absorption (dB)"]),
        (f"compare {ROOT / 'examples/synthetic_log.csv'} --at 52.1,5.2", ["Observed (dB)", "p533"]),
        (
            f"fit {ROOT / 'examples/synthetic_log.csv'} --at 52.1,5.2 --output t.yaml",
            ["Predicted (dB)", "cross-validated"],
        ),
    ],
)
def test_plots_are_labelled(cli, line, words):
    assert cli(f"{line} --plot a.svg") == cli(line)
    picture = Path("a.svg").read_text()
    assert [word for word in words if word not in picture] == []


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_plot_formats(cli, name, start):
    cli(f"diurnal --plot {name}")
    assert Path(name).read_bytes().startswith(start)


def test_without_matplotlib_a_line_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert cli("diurnal --plot a.png").refused("pip install", "[plot]")


def test_a_list_that_its_results_replace_is_kept_but_never_over_an_earlier_one(cli):
    for backup, place in (("dx.csv.bak", "JN58"), ("dx.csv.bak2", "FN20")):
        Path("dx.csv").write_text(f"rx\n{place}\n")
        Path("dx.csv").chmod(0o640)
        result = cli("link --tx EN80 --input dx.csv --output dx.csv")
        assert (result.status, result.err.startswith("warning: ")) == (0, True)
        assert f"kept as '{backup}'" in result.err
        assert len(Path("dx.csv").read_text().splitlines()) == 241
        assert stat.S_IMODE(os.stat(backup).st_mode) == 0o640
    assert Path("dx.csv.bak").read_text() == "rx\nJN58\n"
    assert Path("dx.csv.bak2").read_text() == "rx\nFN20\n"

    assert cli("link --input dx.csv --output dx.csv") == (0, "", "")  # now it is our own output
    assert not Path("dx.csv.bak3").exists()


@pytest.mark.parametrize(
    ("line", "status"),
    [("predict --rz 0", 0), ("link --tx EN80 --rx JN58 --rz 0 --freq 99", 2), ("window --rz 0", 2)],
)
def test_no_copy_is_made_where_nothing_is_lost(cli, line, status):
    Path("in.csv").write_text("month\n4\n")
    assert cli(f"{line} --input in.csv --output in.csv").status == status
    assert list(Path().glob("*.bak*")) == []


def test_a_split_table_repeats_the_columns_that_say_what_a_line_is(cli):
    names = "hour,freq_mhz,muf_mhz,elevation_deg,absorption_db,loss_db,field_dbuv,snr_db,chance_pct"
    line = f"link --tx IO91 --rx FN20 --hour 6,12 --freq 7.0,14.0 --columns {names},signal_dbm"
    lines = cli(f"{line} --format table").out.splitlines()
    keys = [tuple(text.split()[:2]) for text in lines if re.match(r" *\d+  ", text)]
    assert keys == [("6", "7"), ("6", "14"), ("12", "7"), ("12", "14")] * 2


def test_two_nights_stand_side_by_side_though_rz_changes_at_midnight(cli):
    table = cli("diurnal --hour 22..1 --days 2 --format table").out
    assert re.findall(r"(?m)^\d\d(?=:00)", table) == ["22", "23", "00", "01"]
    assert "Rz 61.8/61.7" in table


def test_skipped_rows_are_counted_and_kept_in_the_copy(cli):
    text = "month,rz\n4,0\n5,0\n6,0\n13,0\n7,0\n"
    Path("in.csv").write_text(text)
    result = cli("predict --input in.csv --output in.csv --skip-bad-rows")
    assert (result.status, result.err.count("warning: "), "skipped" in result.err) == (0, 2, True)
    assert Path("in.csv.bak").read_text() == text
    assert cli("predict --skip-bad-rows").refused("--skip-bad-rows", "--input")


def test_a_log_in_a_named_format_is_kept_when_results_replace_it(cli):
    log = (ROOT / "examples/ALL_WSPR.TXT").read_bytes()
    Path("log.csv").write_bytes(log)
    assert cli("oblique --input log.csv --rx EN80 --output log.csv").status == 0
    assert Path("log.csv.bak").read_bytes() == log


def test_a_name_with_a_comma_stays_in_its_column(cli):
    result = cli("link --tx JO62 --rx 'Portland, OR' --rx Tokyo --month 1 --rz 0 --hour 3 --freq 7")
    assert result.column("rx_name") == ["Portland, OR", "Tokyo"]
