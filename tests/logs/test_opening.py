"""The named formats as the input of the commands that predict, and of `compare`."""

import gzip
import json
from pathlib import Path

import pytest
from helpers import installed
from logs.results import numbers, warned

pytestmark = pytest.mark.usefixtures("samples")

OWN_COLUMNS = "date,hour,tx_call,rx_call,tx_lat,tx_lon,rx_lat,rx_lon"
ARCHIVE_ROW = "1,1718042520,N0RX,EM79,-21,3.570125,N0TX,EM48,37,0,500,70,10,2.6,1\n"


def test_an_adif_log(cli):
    result = cli("link --input named/adif_log.adi")
    assert numbers(result, "distance_km")[0] == 3410
    assert result.out.startswith(f"{OWN_COLUMNS},freq_mhz,mode,power_w,measured_db,month,")
    assert "_input" not in result.out
    by_oblique = cli("oblique --input named/adif_log.adi").out
    assert by_oblique.startswith(f"{OWN_COLUMNS},bearing_deg,freq_mhz,mode,power_w,measured_db,")


@pytest.mark.parametrize("command", ["link", "window", "oblique"])
@pytest.mark.parametrize(
    "name",
    ["reception_reports.adif", "wsjtx.log", "wsjtx_ALL.TXT", "jtdx_ALL.TXT", "ALL_WSPR.TXT"],
)
def test_a_log_needs_only_the_loggers_place_and_reads_back(cli, on_file, command, name):
    result = cli(f"{command} --input named/{name} --rx FN42 --rz 50")
    assert result.status == 0 and result.out.startswith(OWN_COLUMNS)
    assert len(result.out.splitlines()) > 1
    assert on_file(result.out, f"{command} --rz 50").out == result.out


def test_exports_that_the_guessing_cannot_read(cli):
    (row,) = cli("link --input named/wspr_live.csv").rows
    assert (row["freq_mhz"], row["mode"]) == ("10.1402", "wspr")
    (row,) = cli("link --input named/wspr_paste.tsv").rows
    assert (row["power_w"], row["measured_db"], row["need_db"]) == ("5", "-16", "-28")


def test_a_file_that_its_header_explains_keeps_its_own_columns(cli):
    assert cli("oblique --input named/wspr_paste.tsv").out.startswith("Timestamp,Call,MHz,SNR,")
    assert cli("link --input wspr_paste.tsv").out.startswith("Timestamp,Call,MHz,SNR,")


def test_options_that_describe_a_file_keep_it_a_table(cli):
    result = cli("link --input named/wspr_live.csv --column freq_mhz=band")
    assert result.out.startswith("time,band,rx_loc,tx_loc,")
    assert cli("link --input named/ALL_WSPR.TXT --rx FN42 --ignore x").refused("without --names")


def test_what_a_log_cannot_be_used_for(cli):
    assert cli("link --input named/ALL_WSPR.TXT").refused("--rx")
    assert cli("predict --input named/adif_log.adi").refused("describes paths")
    Path("titled.txt").write_text("# My log\n" + Path("named/ALL_WSPR.TXT").read_text())
    assert cli("predict --input titled.txt").refused("describes paths")
    assert cli("link --input titled.txt --rx FN42 --power 5,50").refused("--power", "one spot")
    assert cli("link --input named/ALL_WSPR.TXT --rx FN42 --tz 2").refused("--tz")


def test_the_long_path_of_a_contact(cli, on_file):
    fields = {"CALL": "N0ONE", "QSO_DATE": "20240310", "TIME_ON": "0730", "FREQ": "14.025"}
    fields |= {"MODE": "CW", "GRIDSQUARE": "QF56", "MY_GRIDSQUARE": "IO91", "ANT_PATH": "L"}
    record = "".join(f"<{name}:{len(text)}>{text} " for name, text in fields.items())
    for command in ("link", "oblique"):
        result = on_file(f"<EOH>\n{record}<EOR>\n", command)
        assert numbers(result, "distance_km") == [23_027]
        assert numbers(on_file(result.out, command), "distance_km") == [23_027]


def test_the_loggers_station_brings_its_antenna(cli):
    cli("station save home --at FN42 --antenna vertical")
    line = "link --input named/ALL_WSPR.TXT --columns snr_db"
    at_home = cli(f"{line} --rx home").out
    assert at_home == cli(f"{line} --rx FN42 --rx-antenna vertical").out
    assert at_home != cli(f"{line} --rx FN42").out


def test_a_long_log_from_stdin_is_read_from_its_start_to_its_end():
    data = gzip.compress((ARCHIVE_ROW * 20_000).encode())
    result = installed("oblique --input - --columns tx_call --no-header", data)
    assert result == (0, "N0TX\n" * 20_000, "")


def test_compare_takes_a_logs_reports_as_an_snr(cli):
    Path("spots.csv").write_text(ARCHIVE_ROW * 3 + ARCHIVE_ROW.replace("3.570125", "0.475700"))
    table_row = "2024-06-10T18:02Z,3.570125,EM48,EM79,37,-21\n"
    Path("table.csv").write_text("date,freq,tx,rx,Power (dBm),snr\n" + table_row * 3)
    expected = cli("compare table.csv --snr snr").rows
    for options in ("", "--snr snr", "--snr measured_db"):
        assert warned(cli(f"compare spots.csv {options}"), "1 row skipped").rows == expected


def test_a_late_row_that_a_table_would_refuse_decides_too(cli, monkeypatch):
    monkeypatch.setattr("absorpcli.store.files.BLOCK_BYTES", 128)
    row = "2024-06-10 18:06:00,10140200,EM79,DN70,-9\n"
    content = "time,frequency,rx_loc,tx_loc,snr\n" + row * 200 + row.replace("-9", "")
    Path("live.csv").write_text(content)
    assert cli("link --input live.csv").out.startswith("time,frequency,")
    Path("live.csv").write_text(content + row.replace("10140200", "475700"))
    assert warned(cli("link --input live.csv"), "1 row skipped").column("mode") == ["wspr"] * 201


def test_a_logs_spots_with_other_options(cli):
    Path("spots.csv").write_text(ARCHIVE_ROW)
    (short,) = json.loads(cli("link --input spots.csv --format json").out)
    assert (short["measured_db"], short["tx_call"]) == (-21, "N0TX")
    long_km = numbers(cli("link --input spots.csv --long-path"), "distance_km", 1)
    assert long_km == pytest.approx([40_030.2 - short["distance_km"]], abs=0.2)
    assert cli("compare spots.csv --by hour --model p533").column("hour") == ["18"]


LIVE = """\
id,time,band,rx_sign,rx_loc,tx_sign,tx_loc,distance,frequency,power,snr,code
1,2024-03-15 14:00:00,14,K3ZZZA,FM19,G4ZZZC,IO91,5795,14097100,23,-12,1
2,2024-03-15 14:04:00,14,DL8ZZZB,JO50,G4ZZZC,IO91,846,14097100,23,-2,1
"""
LIVE_BAD_ROW = "3,2024-03-15 14:06:00,0,DL8ZZZB,JO50,G4ZZZC,IO91,846,475700,23,-2,1\n"
LISTS_WITH_A_HEADER = {  # each with its watts, and a row that a table refuses
    "wspr.live": (LIVE, 0.2, LIVE_BAD_ROW),
    "wspr.live without a power": (
        LIVE.replace("power,", "").replace(",23,", ","),
        50,
        LIVE_BAD_ROW.replace(",23,", ","),
    ),
    "wspr.live with retyped headings": (LIVE.replace("x_", "x "), 0.2, LIVE_BAD_ROW),
    "WSPRnet's page": (
        "Timestamp;Call;MHz;SNR;Grid;Pwr;Reporter;RGrid\n"
        "2024-06-10 18:02;N0TX;3,5701;-21;EM48;0,5;N0RX;EM79\n",
        0.5,
        "2024-06-10 18:02;N0TX;0,4757;-21;EM48;0,5;N0RX;EM79\n",
    ),
    "WSPRnet's archive": (
        "id,timestamp,reporter,rx_grid,snr,freq,call,tx_grid,power,drift,km,az,band,version,code\n"
        + ARCHIVE_ROW,
        5,
        ARCHIVE_ROW.replace("3.570125", "0.475700"),
    ),
}


@pytest.mark.parametrize("name", LISTS_WITH_A_HEADER)
@pytest.mark.parametrize("line", ["link --input", "spots --each", "spots --each --snr snr"])
def test_a_format_brings_its_mode_and_power_whatever_its_other_rows(cli, name, line):
    content, watts, bad_row = LISTS_WITH_A_HEADER[name]
    Path("sound.csv").write_text(content)
    Path("bad.csv").write_text(content + bad_row)
    sound, bad = cli(f"{line} sound.csv --rz 50"), cli(f"{line} bad.csv --rz 50")
    assert "is not read" not in sound.err
    sound, bad = sound._replace(err=""), warned(bad, "1 on a frequency out of range")
    for result in (sound, bad):
        assert set(result.column("mode")) == {"wspr"}
        assert float(result.rows[0]["power_w"]) == pytest.approx(watts, rel=0.01)
    assert sound.column("snr_db") == bad.column("snr_db")


def test_retyped_headings_keep_their_columns_when_a_bad_row_is_skipped(on_file):
    retyped = LIVE.replace("x_", "x ")
    bad_time = "3,never,14,DL8ZZZB,JO50,G4ZZZC,IO91,846,14097100,23,-2,1\n"
    header, *rows = retyped.splitlines(keepends=True)
    bad = on_file("".join([header, *rows, bad_time]), "link --rz 50 --skip-bad-rows")
    assert bad.out.startswith(header.strip())  # as in 0.3.0
    assert bad.out == on_file(retyped, "link --rz 50").out


def test_one_bad_row_does_not_move_the_offset_of_compare(cli):
    Path("sound.csv").write_text(LIVE)
    Path("bad.csv").write_text(LIVE + LIVE_BAD_ROW)
    bad = warned(cli("compare bad.csv --snr snr"), "1 row skipped")
    assert cli("compare sound.csv --snr snr").rows == bad.rows


LINK_RESULTS = (
    "distance_km,bearing_deg,rz,muf_mhz,hops,layer,elevation_deg,absorption_db,loss_db,"
    "field_dbuv,snr_db,chance_pct,model,note,long_path"
)
OBLIQUE_RESULTS = (
    "cos_chi,distance_km,earth,hops,layer,height_km,elevation_deg,sec_i,fv_mhz,absorption_db,"
    "uncertainty_db,model,note"
)


@pytest.mark.parametrize("name", LISTS_WITH_A_HEADER)
def test_such_a_list_keeps_the_columns_of_0_3_0(on_file, name):
    content, _, bad_row = LISTS_WITH_A_HEADER[name]
    own = content.splitlines()[0].replace(";", ",")

    def header(content, command):
        return on_file(content, f"{command} --rz 50").out.splitlines()[0]

    assert header(content, "link") == (
        f"{own},month,hour,utc_offset,tx_lat,tx_lon,rx_lat,rx_lon,{LINK_RESULTS},"
        "power_w,gain_db,mode,need_db,noise"
    )
    assert header(content, "oblique") == f"{own},{OBLIQUE_RESULTS}"
    assert header(content + bad_row, "link") == (
        f"{OWN_COLUMNS},freq_mhz,mode,power_w,measured_db,month,utc_offset,{LINK_RESULTS},"
        "gain_db,need_db,noise"
    )
    assert header(content + bad_row, "oblique") == (
        f"{OWN_COLUMNS},bearing_deg,freq_mhz,mode,power_w,measured_db,{OBLIQUE_RESULTS},long_path"
    )


def test_where_an_option_beats_the_format(cli):
    def radio(line):
        row = cli(line).rows[0]
        return row["mode"], round(float(row["power_w"]), 1)

    Path("live.csv").write_text(LIVE)
    assert radio("link --input live.csv --power 5") == ("wspr", 5)
    assert radio("link --input live.csv --mode cw") == ("cw", 0.2)
    assert radio("link --input live.csv --need 0") == ("", 0.2)
    assert radio("link --input live.csv --ignore power") == ("ssb", 100)
    assert radio("spots live.csv --each --snr snr --power 5 --mode cw") == ("cw", 5)
    assert radio("spots live.csv --each --power 5") == ("wspr", 0.2)


def test_spots_takes_the_options_of_a_table_as_the_other_commands_do(cli):
    line = "spots named/ALL_WSPR.TXT --rx FN42"
    assert cli(f"{line} --snr snr").out == cli(line).out
    assert cli(f"{line} --snr drift").refused("--snr", "ALL_WSPR.TXT")
    assert cli(f"{line} --ignore x").refused("without --names")


REFUSED = {
    "ADX": '<?xml version="1.0"?>\n<ADX>\n<RECORD><FREQ>14.074</FREQ></RECORD>\n</ADX>\n',
    "GPX": '<?xml version="1.0"?><gpx version="1.1">\n<rtept lat="28.1" lon="-15.4"/>\n</gpx>\n',
    "NMEA": "$GPRMC,081500,A,2806.000,N,01524.000,W,5.5,230.0,150324,,*00\n" * 2,
    "early WSJT": "\nUTC Date: 2013 Mar 15\n-----\n080100  6  -14  0.4  210  3 *  CQ N0A PM95\n",
    "VOACAP deck": (
        "TIME          1   24    1    1\nMONTH      1994 6.00\nSUNSPOT    100.\n"
        "CIRCUIT   35.80N     5.90W    44.90N    20.50E  S     0\nFREQUENCY  6.07 7.20\nEXECUTE\n"
    ),
}


@pytest.mark.parametrize("name", REFUSED)
@pytest.mark.parametrize("line", ["link --tx IO91 --input", "predict --input", "spots", "compare"])
def test_a_format_that_is_not_read_is_named(cli, name, line):
    Path("file").write_text(REFUSED[name])
    result = cli(f"{line} file")
    assert result.refused(name) and "--names" not in result.err


@pytest.mark.parametrize("line", ["link --input", "oblique --input", "compare", "spots"])
def test_a_log_beats_an_option_for_the_own_place_with_a_warning(cli, line):
    fields = {"CALL": "JA1ZZZA", "QSO_DATE": "20240315", "TIME_ON": "0800", "FREQ": "14.074"}
    fields |= {"MODE": "FT8", "GRIDSQUARE": "PM95", "MY_GRIDSQUARE": "JO62", "RST_RCVD": "-15"}
    record = "".join(f"<{name}:{len(text)}>{text} " for name, text in fields.items())
    Path("log.adi").write_text(f"<EOH>\n{record}<EOR>\n")
    line += " log.adi --rz 50"
    far = warned(cli(f"{line} --tx QF56"), "km from the place of --tx", "the log's own place")
    assert far.rows == cli(f"{line} --tx JO62").rows


def spots_from(longitudes):
    rows = [
        f"40.5,{lon},{35 + row % 7},-90,2024-03-15 18:{row:02}:00,5,14.06,cw\n"
        for row, lon in enumerate(longitudes)
    ]
    header = "tx_lat,tx_lon,rx_lat,rx_lon,timestamp,snr,freq_mhz,mode\n"
    Path("spots.csv").write_text(header + "".join(rows))


@pytest.mark.parametrize("before", [0, 3, 29])
def test_one_stray_place_does_not_make_a_list_of_many_stations(cli, before):
    spots_from([-105.1] * before + [105.1] + [-105.1] * (29 - before))
    result = warned(cli("spots spots.csv --power 5"), f"line {before + 2}", "40.5N 105.1E")
    assert result.column("spots") == ["29"]


def test_two_busy_places_are_many_stations(cli):
    spots_from([-105.1] * 20 + [-100] * 10)
    assert cli("spots spots.csv --power 5").refused("many stations")
