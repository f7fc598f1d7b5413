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
    result = warned(cli("link --input named/adif_log.adi"), "skipped")
    assert numbers(result, "distance_km") == [3410]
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
