"""CSV files as people save them, and `--input`."""

import gzip
import json
import random
from pathlib import Path

import pytest
from helpers import installed

from absorpcli.logs.rows import plain_block

CLEAN = "date,hour,rz,freq_mhz,site\n1978-04-15,12.5,100,2.2,Café\n1978-10-15,9,0,2.2,b\n"
EXPECTED = [53.23, 23.6]
HEAD = "month,hour,rz\n"


def read(cli, content, options="", command="predict"):
    Path("in.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli(f"{command} --input in.csv {options}")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip(),
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        gzip.compress(CLEAN.encode("utf-16")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("2.2", '"2,2"'),
        CLEAN.replace("2.2", "2.2 MHz").replace("100", "\u00a0１００"),
        "Absorption, by date\nDate,2020-01-01\n# hour: local\n\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "# " + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("é\n", 'é\n\n,,,,\n# a remark, with " in it\n' + CLEAN.split("\n")[0] + "\n"),
        CLEAN.replace("date,hour,rz,freq_mhz", "DATE, Time ,Rz,Freq (MHz)"),
        CLEAN.replace("freq_mhz", "Frequency [kHz]").replace("2.2", "2200"),
        CLEAN.replace("hour", "Time (UTC)").replace("12.5", "07:30").replace(",9,", ",0400,"),
        CLEAN.replace("hour", "Time (UTC+2)").replace("12.5", "09:30").replace(",9,", ",6,"),
        CLEAN.replace("date,hour", "Date (yyyy-mm-dd),Time (hh:mm)"),
        CLEAN.replace("hour", "hour,minute").replace("12.5", "12,30").replace(",9,", ",9,0,"),
        CLEAN.replace("date,hour", "date")
        .replace("-04-15,12.5", "0415T123000+0500")
        .replace(",9,", "T04Z,"),
        CLEAN.replace("freq_mhz,site", "freq,site\n,hh:mm,,kHz,").replace("2.2", "2200"),
        CLEAN.replace("12.5", "12:30:00 PM"),
        CLEAN.replace("date", "year,month").replace("-04-15", ",April").replace("-10-15", ",oct"),
        CLEAN.replace("date,hour", "time").replace(",12.5", "T12:30").replace(",9,", " 09:00:00,"),
        CLEAN.replace("date,hour", "timestamp")
        .replace(",12.5", "T07:30Z")
        .replace(",9,", "T09:30+05:30,"),
        *(
            CLEAN.replace("1978-04-15", april).replace("1978-10-15", october)
            for april, october in [
                ("15/04/1978", "15/10/1978"),
                ("4/15/1978", "10/15/1978"),
                ("15.04.1978", "15.10.1978"),
                ("1978/04/15", "19781015"),
                ("15-Apr-78", '"October 15th, 1978"'),
                ("1978-04", "Oct 1978"),
                ("28595", "28778"),
            ]
        ),
    ],
    ids=lambda content: ascii(content)[:40],
)
def test_a_file_as_people_save_it(cli, content):
    result = read(cli, content)
    assert (result.db, result.column("site")) == (EXPECTED, ["Café", "b"])


@pytest.mark.parametrize(
    ("encoding", "site"),
    [
        ("cp1251", "Ионосферная станция Москва"),
        ("gbk", "北京电离层观测站"),
        ("cp932", "小金井から秋田への回線の観測です"),
    ],
)
def test_other_code_pages(cli, encoding, site):
    assert read(cli, CLEAN.replace("Café", site).encode(encoding)).column("site")[0] == site


def test_stdin():
    assert installed("predict --input -", gzip.compress(CLEAN.encode())).db == EXPECTED


def test_a_late_date_settles_the_order_of_all(cli, monkeypatch):
    monkeypatch.setattr("absorpcli.store.files.BLOCK_BYTES", 64)
    early = "date,rz\n" + "03/04/1978,0\n" * 50
    assert read(cli, early + "04/15/1978,0\n", "--columns month").column("month") == ["3"] * 50 + [
        "4"
    ]
    assert read(cli, early + "15/04/1978,0\n", "--columns month").column("month") == ["4"] * 51
    assert read(cli, early).refused("line 2", "ambiguous")


@pytest.mark.parametrize("block_bytes", [1, 7, 64])
def test_the_size_of_the_blocks_changes_nothing(cli, monkeypatch, block_bytes):
    content = (
        (CLEAN + '1978-04-15,12,1,2.2,"two\nlines, ""quoted"""\n' + CLEAN * 3)
        .replace("\n", "\r\n")
        .encode()
    )
    whole = read(cli, content)
    monkeypatch.setattr("absorpcli.store.files.BLOCK_BYTES", block_bytes)
    assert read(cli, content) == whole
    assert whole.column("site")[2] == 'two\nlines, "quoted"'


def test_the_fast_way_reads_what_float_reads():
    draw = random.Random(1)
    cells = [
        f"{draw.uniform(-1, 1) * 10 ** draw.randint(0, 6):.{draw.randint(0, 7)}f}"
        for _ in range(5000)
    ] + [
        ".5",
        "5.",
    ]
    assert plain_block(1, "".join(f"7,{cell}\n" for cell in cells), ",", 2).decimals(
        1
    ).tolist() == list(map(float, cells))
    for odd in ("", "-", ".", "1.2.3", "1-2", "1e3", "0015", "1 ", "1234567890123456"):
        assert plain_block(1, f"7,1\n7,{odd}\n", ",", 2).decimals(1) is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEAD + "4,12,100\n\n4,noon,100\n", ["line 4", "'hour'", "'noon'"]),
        (HEAD + "4,12,\n", ["line 2", "'rz'", "empty"]),
        (HEAD + "4,12\n", ["line 2", "'rz'"]),
        (HEAD + "4,12,nan\n", ["line 2", "'rz'"]),
        (HEAD + "4,12,500\n", ["line 2", "0 to 400"]),
        (HEAD + "4,12,1,5\n4,12\n", ["line 2", "4 cells"]),
        (HEAD + '4,12,"1\n4,12,1\n', ["line 2", "never closed"]),
        (HEAD + "4,12," + "1" * 200_000, ["line 2", "100,000 characters"]),
        ("date,hour\n2026-01-01,1\n1940-01-01,1\n", ["line 3", "--rz"]),
        ("date,rz\n2026-01-01T09:00,1\n2026-01-02,1\n", ["line 3", "no time"]),
        ("month,rz,Freq (GHz)\n1,1,1\n", ["Freq (GHz)", "unit"]),
        ("month,rz,Time (local)\n1,1,1\n", ["--tz"]),
        ("month,rz,Time IST\n1,1,1\n", ["--tz"]),
        ("month,rz,hour,minute\n1,1,12:30,0\n", ["line 2", "'minute'"]),
        ("month,rz,tz\n1,1,5\n1,1,5.30\n", ["line 3", "ambiguous"]),
        ("month,rz,lat\n1,1,5\n", ["lon", "missing"]),
        (f"month,rz,Time ({'m' * 200}x)\n1,1,1\n", ["--tz"]),
        ("month,rz,rz\n1,1,1\n", ["both give rz"]),
        ("month,rz,distance_km\n1,1,1\n", ["oblique"]),
        ("4,12,100\n", ["no header"]),
        ("", ["empty"]),
        (b"PK\3\4....", ["save it as CSV"]),
        (bytes(range(256)), ["no header"]),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_bad_file_stops_the_run_and_spares_the_output(cli, content, words):
    Path("out.csv").write_text("precious")
    assert read(cli, content, "--output out.csv").refused("in.csv", *words)
    assert {path.name: path.read_bytes() for path in Path().glob("*") if path.name != "in.csv"} == {
        "out.csv": b"precious"
    }


def test_a_heading_and_tz_must_agree(cli):
    assert read(cli, "month,rz,Time (UTC)\n4,0,7\n", "--tz 2").refused("Time (UTC)", "--tz")
    assert read(cli, "month,rz,Time (local)\n4,0,9\n", "--tz 2").db == [41.2]


def test_an_option_does_not_replace_a_column(cli):
    assert read(cli, "month,rz,cos_chi\n4,0,0.5\n", "--model zenith --hour 12").refused(
        "--hour", "cos_chi"
    )
    assert read(cli, "month,rz,cos_chi,model\n4,0,0.5,zenith\n").refused("--model zenith")


def test_dates_are_alike_across_blocks(cli, monkeypatch):
    monkeypatch.setattr("absorpcli.store.files.BLOCK_BYTES", 8)
    assert read(cli, "date\n2026-01-01T12:00Z\n2026-01-01T12:00\n", "--output o.csv").refused(
        "line 3", "offset"
    )


def test_bands_and_zones_by_name(cli):
    assert (
        read(cli, "month,rz,Band,hour,tz\n4,0,80m,16,Japan\n").db
        == cli("predict --month 4 --rz 0 --freq 3.6").db
    )


def test_an_option_that_fails_on_one_row_names_it(cli):
    assert read(cli, "distance_km\n500\n8000\n", "--at 0,0 --hops 1 --freq 7", "oblique").refused(
        "--hops", "line 3"
    )


def test_measurements_are_not_replaced_in_place(cli):
    assert read(cli, "month,rz,absorption_db\n4,0,25.1\n", "--output in.csv").refused("overwrite")


def test_today_in_a_file(cli):
    assert read(cli, "date\ntoday\n").db == cli("predict --date 2026-12-21").db


def test_a_cut_off_gzip_file(cli):
    assert read(cli, gzip.compress(CLEAN.encode())[:-12]).refused("in.csv", status=1)


def test_thousands_marks(cli):
    options = "--month 4 --rz 0 --columns sec_i"
    assert read(cli, 'distance_km\n"1,000"\n', options, "oblique").column("sec_i") == [
        "4.1231"
    ]  # √17
    assert read(cli, "id;distance_km\na;1.000\n", options, "oblique").refused("line 2", "ambiguous")


def test_columns_pass_through_and_results_follow(cli):
    result = read(
        cli, 'id,model,Month,hour\n007,old,apr,12\n"=A1,[b]",old,10,0900\n', "--rz 0 --hour 3"
    )
    assert result.out.splitlines() == [
        "id,model,Month,hour,cos_chi,absorption_db,uncertainty_db,note,model_input",
        f"007,hourly,apr,12,{result.column('cos_chi')[0]},41.20,4.12,,old",
        f'"=A1,[b]",hourly,10,0900,{result.column("cos_chi")[1]},23.60,2.36,,old',
    ]


def test_rz_is_appended_when_it_was_looked_up(cli):
    assert read(cli, "date\n1978-04-15\n").out.startswith("date,rz,cos_chi,")
    assert read(cli, "date,ssn\n1978-04-15,0\n", "--rz 100").db == [41.2]


def test_a_header_alone(cli):
    assert read(cli, HEAD).out == "month,hour,rz,cos_chi,absorption_db,uncertainty_db,model,note\n"
    assert json.loads(read(cli, HEAD, "--format json").out) == []


def test_options_with_several_values_multiply_the_rows(cli):
    result = read(cli, "call,month,hour\na,4,12\nb,10,9\n", "--rz 0,100 --freq 2.2")
    assert result.out.startswith("call,month,hour,rz,cos_chi,")
    assert (result.column("call"), result.column("rz")) == (list("aabb"), ["0", "100"] * 2)
    assert result.db[:3] == [41.2, 52.74, 23.6]
    assert read(cli, HEAD, "--hour 9,12").refused("--hour", "one value")


@pytest.mark.parametrize(
    "line",
    [
        "predict --month all --hour 0..24/0:50 --ssn 33,170 --freq 1.8,2.5,7",
        "predict --date 2026-10-24..2026-10-26 --hour all --tz Europe/London "
        "--at IO91wm --f107 150",
        "predict --model cycle --cos-chi 0.5,0.7071,1 --rz 50",
        "oblique --month all --rz 0,100",
        "oblique --tx 19.1,72.9 --rx 28.6,77.2 --rx IO91 --freq 3.6,7.1,14 "
        "--date 2026-06-01 --hour all --rz 80",
    ],
)
def test_the_output_is_valid_input(cli, line):
    first = cli(line)
    assert (
        read(cli, first.out, "--model cycle" * ("cycle" in line), line.split()[0]).out == first.out
    )


def test_outputs_of_different_kinds_can_be_joined(cli):
    by_month, by_date = (
        cli("predict --month 4 --rz 9"),
        cli("predict --date 2026-01-02 --rz 9 --at 0,0"),
    )
    assert read(cli, (by_month.out + by_date.out) * 2).db == (by_month.db + by_date.db) * 2


def test_a_file_can_replace_itself(cli):
    assert read(cli, CLEAN, "--output in.csv").status == 0
    assert cli("predict --input in.csv").out == Path("in.csv").read_text()
    assert cli("predict --input in.csv --output in.csv --columns rz").refused("overwrite")
