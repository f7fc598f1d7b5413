"""Logs in the shapes that people keep. Each file in inputs/ is made up, and stands for a kind."""

import io
import re
import shlex
import zipfile
from pathlib import Path

import pytest
from helpers import on_terminal

HERE = "--at 40,0"
pytestmark = pytest.mark.usefixtures("samples")


def predict(cli, content, options=HERE, command="predict"):
    if "\n" in content:
        Path("in.csv").write_text(content)
    return cli(f"{command} --rz 50 --input {'in.csv' if chr(10) in content else content} {options}")


def offered(result, option):
    """The first such option in a message, as a user would paste it."""
    words_after = shlex.split(re.search(f"{option} (.*)", result.err)[1].split(", ")[0])
    return f"{option} {shlex.quote(words_after[0])}"


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("wspr_paste.tsv", "--at EM79", [30.49, 0.57]),
        ("unix_time.csv", "--at EM79", [0.25, 14.03]),
        ("own_grid.csv", "", [7.35]),
        ("day_of_year.csv", HERE, [36.89]),
        ("start.csv", HERE, [0.52]),
        ("am_pm.csv", HERE, [7.07]),
        ("serial_time.csv", HERE, [36.89, 7.07]),
        ("places.csv", "--freq 40m --date 2024-06-10T18:00Z", [7.25]),
        ("date_order.csv", HERE, [35.83]),
    ],
)
def test_the_right_values(cli, name, options, expected):
    assert predict(cli, name, options).db == expected


EVENING = "2026-07-15,18:00,3.6,40,0"


@pytest.mark.parametrize(
    "content",
    [
        "QSO_DATE,TIME_ON,Band,MY_GRIDSQUARE_X,my_lat,my_lon\n20260715,180000,80m,x,40,0\n",
        "obs date,Start Time,QRG,Station Latitude,lng\n" + EVENING + "\n",
        "Datum,Uhrzeit,Frequenz (kHz),GPS Lat,GPS Lon\n2026-07-15,18:00,3600,40,0\n",
        'dateTimeUtc,dial_hz,QTH\n2026-07-15T18:00,3600000,"40.0,0"\n',
        'epoch,f (MHz),at\n1784138400,3.6,"40.0,0.0"\n',
        "time,kHz,lat,lon\n1784138400000000,3600,40,0\n",
        "Time (s),freq,lat,lon\n1784138400.0,3600000,40,0\n",
        "MJD,band (m),Lat N,Long E\n61236.75,80,40,0\n",
        "JD,frecuencia,glat,glon\n2461237.25,3.6,40,0\n",
        "YYYY,MM,DD,hh,mm,freq,lat,lon\n2026,07,15,18,00,3.6,40,0\n",
        "year,day,UT (sec),freq,lat,lon\n2026,196,64800,3.6,40,0\n",
        "date,hour,min,max,offset,zone,freq,lat,lon\n2026-07-15,18,30,50,+1200,EAST,3.6,40,0\n",
        "date,hour,AM/PM,freq,lat,lon\n2026-07-15,6:00,P,3.6,40,0\n",
        "date,hour,utc_diff,freq,lat,lon\n2026-07-15,13,-5,3.6,40,0\n",
        "QSO_DATE,TIME_ON,TIME_OFF,freq,lat,lon\n20260715,1800,1830,3.6,40,0\n",
        "date;Freq (Hz);lat;lon\n2026-07-15T18:00;3.600.000,0;40;0\n",
        "date,freq,lat,lon\n46218.75,3.6,40,0\n",
        "date,freq,lat,lon\n202607151800,3.6,40,0\n",
        "yr,mo,dy,hr,min,freq,lat,lon\n2026,7,15,18,0,3.6,40,0\n",
        "Year,Day of year,UT,freq,lat,lon\n2026,196,18,3.6,40,0\n",
        "Date (MM.DD.YYYY),hour,freq,lat,lon\n07.15.2026,18,3.6,40,0\n",
        "Date (YYMMDD),hour,freq,lat,lon\n260715,18,3.6,40,0\n",
        "date,hour,meridiem,freq,lat,lon\n2026-07-15,6,p.m.,3.6,40,0\n",
        "date,hour,AM/PM,freq,lat,lon\n2026-07-15,18:00,PM,3.6,40,0\n",
        "date,hour,zone,freq,lat,lon\n2026-07-15,20,Europe/Paris,3.6,40,0\n",
        "date,hour,GMT offset,freq,unit,lat,lon\n2026-07-15,20,+02:00,3600,kHz,40,0\n",
        "date   Time (UTC)  Freq (MHz)  lat lon\n----- ----\n2026-07-15  18:00   3,6  40  0\n",
    ],
    ids=lambda content: content.split("\n")[0],
)
def test_other_spellings_of_the_same_evening(cli, content):
    assert predict(cli, content, "").db == [7.07]


def test_a_hemisphere_in_a_column_of_its_own(cli):
    content = (
        "date,hour,lat,N/S,lon,lon_ref\n2026-07-15,18,33.9,S,70.6,W\n2026-07-15,18,-33.9,S,70.6,E\n"
    )
    expected = cli(
        "predict --rz 50 --date 2026-07-15 --hour 18 --at -33.9,-70.6 --at -33.9,70.6"
    ).db
    assert predict(cli, content, "").db == expected
    assert predict(cli, "date,hour,Lat S,Long °W\n2026-07-15,18,33.9,70.6\n", "").db == expected[:1]
    assert (
        predict(cli, "date,hour,Latitude (S),lon_w\n2026-07-15,18,33.9,70.6\n", "").db
        == expected[:1]
    )
    assert predict(cli, content.replace(",E\n", ",?\n"), "").refused("line 3", "'lon'")
    assert predict(cli, "month,lat_deg,lat_min,lon_deg,lon_min\n7,33,54,70,36\n", "").refused(
        "minutes of arc"
    )


def test_a_heading_that_is_a_clocks_short_name(cli):
    assert predict(cli, "date,EDT,freq\n2026-07-15,14:00,3.6\n").db == [7.07]
    assert predict(cli, "date,Time CEST,freq\n2026-07-15,20:00,3.6\n").db == [7.07]
    assert predict(cli, "date,CST\n2026-07-15,18:00\n").refused("--tz")


@pytest.mark.parametrize(
    ("content", "heading"),
    [
        ("hour,freq,date_added\n12,3.6,2026-07-15\n", "date_added"),
        ("hour,freq,licensed\n12,3.6,2026-07-15\n", "licensed"),
        ("date,freq,end time\n2026-07-15,3.6,18:00\n", "end time"),
        ("date,hour,Doppler (Hz)\n2026-07-15,18,3600000\n", "Doppler (Hz)"),
        ("date,hour,freq,half\n2026-07-15,6:00,3.6,PM\n", "half"),
        ("date,hour,freq,station zone id\n2026-07-15,6,3.6,America/Chicago\n", "station zone id"),
        ("date,hour,freq,min\n2026-07-15,6,3.6,30\n", "min"),
    ],
)
def test_a_column_that_only_looks_like_an_input_earns_one_warning(cli, content, heading):
    result = predict(cli, content)
    assert (
        result.status,
        len(result.err.splitlines()),
        result.err[:9],
        repr(heading) in result.err,
    ) == (
        0,
        1,
        "warning: ",
        True,
    )
    assert predict(cli, content, f"{HERE} {offered(result, '--ignore')}") == (0, result.out, "")
    read = predict(cli, content, f"{HERE} {offered(result, '--column')}")
    assert (read.err, read.out != result.out) == ("", True)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("hhmm.csv", HERE, [0.51, 0.51, 0.51, 36.89]),
        ("date,hour,QRG\n2026-07-15,18,3600\n", HERE, [7.07]),
        ("date,hour,freq\n07/08/2026,18,3.6\n", HERE, f"{HERE} --date 2026-08-07T18:00"),
        ("date,timestamp,freq\n2026-07-15,2026-07-15T18:00Z,3.6\n", HERE, [7.07]),
        ("date,hour,tx_freq,rx_freq\n2026-07-15,18,3.6,7\n", HERE, [7.07]),
        (
            "date,hour,freq,rx\n2026-07-15,18,3.6,JN00aa\n",
            "",
            "--at JN00aa --date 2026-07-15T18:00",
        ),
        ("date,hour,band\n2026-07-15,18,80\n", HERE, [7.07]),
        ("date,hour,freq\n260715,18,3.6\n", HERE, [7.07]),
    ],
    ids=range(8),
)
def test_a_refusal_shows_the_option_that_mends_it(cli, content, options, expected):
    """What is expected is the values, or the options that give the same case without a file."""
    if isinstance(expected, str):
        expected = cli(f"predict --rz 50 --freq 3.6 {expected}").db
    result = predict(cli, content, options)
    assert result.refused("--column")
    assert predict(cli, content, f"{options} {offered(result, '--column')}").db == expected


def test_one_end_of_a_spot_is_read_as_the_place_only_on_request(cli):
    result = predict(cli, "wspr_paste.tsv", "")
    assert result.refused("one end of a path", "--column at=Grid")
    # RGrid is EM79, for which the first test has the values.
    assert predict(cli, "wspr_paste.tsv", "--column at=RGrid").db == [30.49, 0.57]


@pytest.mark.parametrize(
    ("cells", "hours"), [("9 930 12 1230", "9 9.5 12 12.5"), ("15 45 1200", "0.25 0.75 12")]
)
def test_hours_without_their_zeros(cli, cells, hours):
    content = "month,Time\n" + "".join(f"7,{cell}\n" for cell in cells.split())
    assert predict(cli, content, "--columns hour").column("hour") == hours.split()


@pytest.mark.parametrize(
    "rows",
    [
        ["date,Time", "2026-07-15,15", "2026-07-15,1200"],
        ["date,Time", "46218,0.5", "46218,12"],
        ["date,hour", "25/04/1978,1", "04/25/1978,1"],
        ["date", "1784138400000", "1784138400"],
        ["month,model,note", "4,p533,night", "4,p533,good signal"],
    ],
)
def test_a_later_cell_that_contradicts_the_first_block_is_an_error(cli, monkeypatch, rows):
    monkeypatch.setattr("absorpcli.store.files.BLOCK_BYTES", 64)
    content = "\n".join([rows[0], *[rows[1]] * 20, rows[2], ""])
    assert predict(cli, content, "--output o.csv").refused("line 22")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (
            "month,hour,MHz,at,tx,doy,kp,mode,power_w\n4,12,7,home,G4X,3,9,AM,x\n",
            f"{HERE} --freq 3.6",
        ),
        ("month,hour,freq,Long Path,xray,protons\n4,12,3.6,yes,X1,1000\n", HERE),
    ],
)
def test_columns_that_passed_through_rightly_still_do(cli, content, options):
    assert (
        predict(cli, content, options).db
        == cli(f"predict --rz 50 --month 4 --hour 12 --freq 3.6 {HERE}").db
    )


@pytest.mark.parametrize("command", ["oblique", "link"])
def test_the_ends_of_a_spot(cli, command):
    rows = predict(cli, "wspr_paste.tsv", "--columns tx_lon,rx_lon,freq_mhz", command).out
    assert rows.split() == ["tx_lon,rx_lon,freq_mhz", "-91,-85,3.5701", "-91,-85,28.1261"]
    names = (
        "--names id,date,reporter,rx,snr,freq_mhz,call,tx --columns tx_lon,rx_lon,hour --no-header"
    )
    assert predict(cli, "wspr_archive.csv", names, command).out.split() == [
        "-91,-85,6.033333",
        "-91,-85,18.033333",
    ]
    by_content = predict(cli, "wspr_archive.csv", "--columns tx_lon,rx_lon --no-header", command)
    assert by_content.out.split() == ["-91,-85", "-91,-85"]


@pytest.mark.parametrize("command", ["oblique", "link"])
@pytest.mark.parametrize(
    "content",
    [
        "stations.csv",
        "call,Locator\nN0ONE,JN58\nN0TWO,JO31\n",
        "call,lat,lon\nN0ONE,48.5,11\nN0TWO,51.5,7\n",
    ],
)
def test_every_station_with_every_band_and_hour(cli, command, content):
    options = "--tx JO62 --freq 80m,40m --hour all --month 6"
    result = predict(cli, content, options, command)
    assert result.column("call") == ["N0ONE"] * 48 + ["N0TWO"] * 48
    assert result.db[48:] == cli(f"{command} --rz 50 --rx JO31 {options}").db


@pytest.mark.parametrize(
    ("command", "options"),
    [("predict", "--at JO62 --ssn 9,99"), ("oblique", "--tx JO62 --rx JN58 --long-path --rz 9")],
)
def test_only_full_output_reads_back_without_the_options(cli, command, options):
    Path("in.csv").write_text("call,hour\na,9\nb,12\n")
    full = cli(f"{command} --input in.csv --freq 7 --date 2026-06-01 --full {options}")
    Path("in.csv").write_text(full.out)
    assert cli(f"{command} --input in.csv").out == full.out


def test_a_stations_lat_and_lon_are_not_lost_under_the_midpoint(cli):
    (row,) = predict(
        cli, "lat,lon\n48.5,11\n", "--tx JO62 --month 6 --freq 7 --full", "oblique"
    ).rows
    assert (row["rx_lat"], row["lat_input"], row["lat"][:4]) == ("48.5", "48.5", "50.5")


def test_the_users_own_columns_follow_the_results(cli):
    first = predict(cli, "own_columns.csv")
    assert (
        first.out.split("\n")[0]
        == "date,hour,freq,model,note,cos_chi,absorption_db,uncertainty_db,model_input,note_input"
    )
    assert first.out.endswith(",IC-7300,net control\n") and first.column("model") == ["p533"]
    assert predict(cli, first.out).out == first.out
    assert predict(cli, "month,absorption_db\n4,25.1\n").column("absorption_db_input") == ["25.1"]


def test_columns_match_in_any_case(cli):
    assert predict(cli, "month,NAME\n4,x\n", "--columns name,MODEL").out == "NAME,model\nx,hourly\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"predict --rz 50 --input cet.csv {HERE}", "UTC+2 in July"),
        ("predict --freq 20m..15m", "20m..15m/band"),
        (f"predict --input am_pm.csv {HERE} --freq 40m", "instead of --freq"),
        ("link --tx JO62 --gain 1 --input gains.csv", "'Gain (dBi)' is not read"),
        ("oblique --input edited.csv", "rz, hops, height_km are used as they stand"),
    ],
)
def test_reminders_go_to_a_terminal_alone(cli, line, words):
    Path("gains.csv").write_text("rx,Gain (dBi)\nIM58,6\n")
    Path("edited.csv").write_text(cli("oblique --tx JO62 --rx JN58 --freq 7").out)
    assert cli(line).err == ""
    assert [
        words in text
        for text in on_terminal(f"absorpcli {line} > /dev/null", width=400).out.splitlines()
    ] == [True]


def test_a_bulletin_and_aligned_columns(cli):
    assert (
        "Rows: 11 used, 4 skipped" in cli("fit wide.csv --at 52,5 --freq 3.6 --output t.yaml").out
    )
    Path("long.csv").write_text(
        "date,hour,freq,observed_db\n2019-01-15,10,3.6,9.1\n2019-01-15,12,3.6,13.8\n2019-01-15,14,3.6,10.3\n"
    )
    Path("day.csv").write_text("Date;08:00:00;10 AM;12 UT;2 PM\n2019-01-15;7C;9,1;13,8;10,3\n")
    scores = [
        cli(f"compare {name} --at 52,5 --freq 3.6").rows
        for name in ("long.csv", "aligned.dat", "day.csv")
    ]
    assert scores[0] == scores[1] == scores[2]
    assert predict(cli, "date hour freq\n2026-07-15 1 3.6\n2026-07-15 3.6\n").refused(
        "line 3", "NA"
    )


def test_a_stray_byte_spoils_only_itself(cli):
    Path("in.csv").write_bytes("month,site\n4,Tromsø\n4,Москва#\n".encode().replace(b"#", b"\xff"))
    assert predict(cli, "in.csv").column("site") == ["Tromsø", "Москва\ufffd"]


def zipped(**members):
    with zipfile.ZipFile("in.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return "in.zip"


def test_archives(cli, monkeypatch):
    content = Path("start.csv").read_text()
    assert predict(cli, zipped(**{"logs/a.csv": content, "__MACOSX/._a.csv": ""})).db == [0.52]
    assert predict(cli, zipped(a=content, b=content)).refused("2 files")
    monkeypatch.setattr("absorpcli.logs.observations.LIMIT_BYTES", 1_000_000)
    assert cli(f"fit {zipped(a=' ' * 2_000_000)}").refused("limit of 1 MB")
    Path("in.parquet").write_bytes(b"PAR1\0\0")
    assert predict(cli, "in.parquet").refused("Parquet")


def workbook(name, sheets):
    import datetime

    import pandas as pd
    import xlwt

    if not name.endswith(".xls"):
        with pd.ExcelWriter(name) as book:
            for title, rows in sheets.items():
                pd.DataFrame(rows).to_excel(book, sheet_name=title, header=False, index=False)
        return name
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                style = xlwt.easyxf(
                    num_format_str="yyyy-mm-dd hh:mm"
                    if isinstance(cell, datetime.datetime)
                    else "General"
                )
                sheet.write(row, column, cell, style)
    book.save(name)
    return name


@pytest.mark.parametrize("name", ["in.xlsx", "in.xls", "in.ods"])
def test_workbooks(cli, name):
    from datetime import datetime

    log = [
        ["My log", "", ""],
        ["UTC", "Freq (kHz)", "call"],
        [datetime(2026, 7, 15, 18), 3600, "a,b"],
        [datetime(2026, 7, 15), 3600, "c"],
    ]
    workbook(name, {"Read me": [["words"]], "Log": log})
    result = predict(cli, name, f"{HERE} --sheet log")
    assert (result.db, result.column("call")) == ([7.07, 0.51], ["a,b", "c"])
    assert predict(cli, name).refused("--sheet Log")
    assert predict(cli, name, "--sheet nope").refused("--sheet", "'Read me', 'Log'")
    Path(name).write_bytes(Path(name).read_bytes()[:600])
    assert predict(cli, name).refused("damaged")


def test_a_workbook_with_a_cell_at_its_far_corner_does_not_take_all_memory(cli):
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "date", 1
    book.save(data)
    assert predict(cli, zipped(**{"a.xlsx": data.getvalue()})).refused("huge")


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("Pwr", "5", "power_w", "5"),
        ("Antenna gain (dBi)", "6", "gain_db", "6"),
        ("TX Mode", "FT8", "mode", "ft8"),
        ("Noise class", "rural", "noise", "rural"),
    ],
)
def test_a_radios_default_never_stands_in_silently(cli, heading, cell, name, value):
    content, options = f"rx,{heading}\nJN58,{cell}\n", "--tx JO62 --month 6 --hour 12"
    warned = predict(cli, content, options, "window")
    assert (warned.status, warned.err.count("warning: ")) == (0, 1)
    read = predict(
        cli, content, f"{options} {offered(warned, '--column')} --columns {name}", "window"
    )
    assert read.column(name) == [value]
    assert predict(cli, content, f"{options} {offered(warned, '--ignore')}", "window").rows
    assert predict(cli, content, options, "oblique").rows  # which has no radios


def test_watts_are_read_and_other_uses_of_the_words_pass(cli):
    content = "rx,Watts,Power supply,Mode of transport,Noise (dBm)\nJN58,5,solar,car,-110\n"
    assert predict(
        cli, content, "--tx JO62 --month 6 --hour 12 --columns power_w", "window"
    ).column("power_w") == ["5"]


def test_a_radios_column_is_not_taken_for_a_place(cli):
    assert predict(cli, "month,hour,TX Mode,TX Power,RX gain\n4,12,cw,5,3\n", "").column(
        "TX Power"
    ) == ["5"]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("call,rx,tz\nDL1AB,JN58,UTC\n", ""),
        ("rx_lat,rx_lon,clock\n-33.9,-70,UTC\n", ""),
        ("call,tz\nDL1AB,UTC\n", "--rx JN58"),
        ("rx,power_w\n,W\nJN58,5\n", ""),
    ],
)
def test_a_first_row_of_values_is_not_taken_for_one_of_units(cli, content, options):
    assert (
        len(predict(cli, content, f"--tx JO62 --month 6 --hour 12 {options}", "window").rows) == 1
    )


@pytest.mark.parametrize("cell", ["0", "-10", "QRP"])
def test_a_power_that_is_no_number_of_watts_is_warned_of_too(cli, cell):
    warned = predict(
        cli, f"rx,Pwr\nJN58,{cell}\nIM58,37\n", "--tx JO62 --month 6 --hour 12", "window"
    )
    assert (warned.status, "'Pwr' is not read" in warned.err) == (0, True)
