"""`spots`: logs made from `link`'s own SNR plus known offsets must give those offsets back."""

import csv
import gzip
import io
import json
import re
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, installed, on_terminal

import absorpcli
from absorpcli.fitting.spots.scores import is_used
from absorpcli.store.station_file import load_station

SAMPLES = ROOT / "tests" / "logs" / "formats" / "samples"
NOON = "2024-10-12T12:00"
NOON_UNIX = 1_728_734_400
HOME = "JO20"
# Each far station with its locator and its own offset. All are 500 to 1000 km from home.
FAR = {
    "N0A": ("JO26", -10),  # north
    "N0B": ("JO70", -8),  # east
    "N0C": ("JN24", -5),  # south
    "N0D": ("IO70", -4),  # west
    "N0E": ("JO27", 3),  # north
}
OFFSET_DB = -5  # their median
SPREAD_DB = 1.4826 * 3  # they lie 5, 3, 0, 1 and 8 dB from it
EACH = (
    "date,hour,tx_call,rx_call,tx_lat,tx_lon,rx_lat,rx_lon,distance_km,bearing_deg,freq_mhz,mode,"
    "power_w,measured_db,snr_db,muf_mhz,chance_pct,used,note"
)


def predicted_db(tx, rx, freq_mhz=7.04, power_w=10, **radio):
    link = absorpcli.link(
        tx=tx, rx=rx, date=NOON, freq_mhz=freq_mhz, power_w=power_w, rz=100, **radio
    )
    return float(link.snr_db)


def archive(far=FAR, *, sending=False, freq_mhz=7.04, shift_db=0, own="N0ME", **radio):
    """Return lines of WSPRnet's archive, with one spot of each far station at 10 W."""
    lines = []
    for call, (locator, offset_db) in far.items():
        ends = [(own, HOME), (call, locator)]
        (tx_call, tx), (rx_call, rx) = ends if sending else ends[::-1]
        snr_db = predicted_db(tx, rx, freq_mhz, **radio) + offset_db + shift_db
        signal = f"{snr_db:.3f},{freq_mhz}"
        lines.append(f"1,{NOON_UNIX},{rx_call},{rx},{signal},{tx_call},{tx},40,0,0,0,7,2.6,1\n")
    return "".join(lines)


@pytest.fixture
def spots(cli):
    """Run `spots` on a text."""

    def run(text, options=""):
        Path("log.csv").write_text(text)
        return cli(f"spots log.csv --rz 100 {options}")

    return run


def rows_beside_warning(result, *words):
    assert result.status == 0
    assert all(word in result.err for word in words), result.err
    return list(csv.DictReader(io.StringIO(result.out)))


def offsets(result):
    return [float(text or "nan") for text in result.column("offset_db")]


def test_the_offset_and_the_spread(spots):
    [row] = spots(archive()).rows
    assert ",".join(row) == "band,spots,used,stations,offset_db,spread_db,note"
    assert ",".join(row.values()) == f"40m,5,5,5,{OFFSET_DB:.2f},{SPREAD_DB:.2f},"


def test_each_far_station_counts_once_with_its_median(spots):
    loud = archive({"N0E": FAR["N0E"]}) * 50
    lucky = archive({"N0C": ("JN24", -5 + 20)}) + archive({"N0C": ("JN24", -5 - 1)})
    [row] = spots(archive() + loud + lucky).rows
    assert (row["spots"], row["stations"], row["offset_db"]) == ("57", "5", "-5.00")


def test_four_stations_give_no_offset(spots):
    [row] = spots(archive(dict(list(FAR.items())[:4]))).rows
    assert list(row.values()) == ["40m", "4", "4", "4", "", "", "few_stations"]


def test_which_spots_are_used():
    distance_km = np.array([50, 49.9, 50, 50, 50])
    freq_mhz = np.array([9, 9, 9.01, 9, 9])
    margin_db = np.array([10, 10, 10, 9.99, np.nan])
    assert is_used(distance_km, freq_mhz, 10, margin_db).tolist() == [True] + [False] * 4


def test_need_stands_in_for_the_logs_mode(spots):
    assert spots(archive(), "--need 60").column("used") == ["0"]


def test_bands_come_in_order_and_other_frequencies_last(spots):
    text = archive(freq_mhz=8.5) + archive(shift_db=2) + archive(freq_mhz=5.29, shift_db=-3)
    result = spots(text)
    assert (result.column("band"), offsets(result)) == (["60m", "40m", "other"], [-8, -3, -5])


def test_each_spot(spots):
    rows = spots(archive(), "--each").rows
    assert ",".join(rows[0]) == EACH
    assert ",".join(list(rows[0].values())[:8]) == "2024-10-12,12,N0A,N0ME,56.5,5,50.5,5"
    assert float(rows[0]["distance_km"]) == pytest.approx(6 * 111.195, abs=0.01)
    assert (rows[0]["bearing_deg"], rows[0]["mode"], rows[0]["used"]) == ("180.0", "wspr", "1")
    differences_db = [float(row["measured_db"]) - float(row["snr_db"]) for row in rows]
    assert differences_db == pytest.approx([db for _, db in FAR.values()], abs=0.011)


def test_the_output_of_each_reads_back(spots):
    assert offsets(spots(spots(archive(), "--each").out)) == pytest.approx([-5], abs=0.011)


@pytest.mark.parametrize("sending", [False, True])
def test_a_bearing_is_from_the_own_station(spots, sending):
    result = spots(archive(sending=sending), "--by bearing,station")
    pairs = list(zip(result.column("bearing"), result.column("station"), strict=True))
    assert pairs == [("N", "N0A"), ("N", "N0E"), ("E", "N0B"), ("S", "N0C"), ("W", "N0D")]
    assert offsets(result) == [-10, 3, -8, -5, -4]


def test_by_distance_and_hour(spots):
    [row] = spots(archive(), "--by distance --by hour").rows
    assert (row["distance"], row["hour"], row["offset_db"]) == ("500-1000 km", "12", "-5.00")


def test_by_file_compares_two_antennas(cli):
    Path("wire,old.csv").write_text(archive())
    Path("beam.csv").write_text(archive(shift_db=4))
    line = "spots wire,old.csv beam.csv --rz 100 --by file"
    result = cli(line)
    assert (result.column("file"), offsets(result)) == (["wire,old.csv", "beam.csv"], [-5, -1])
    assert "On 40m beam.csv is 4 dB better than wire,old.csv." in cli(f"{line} --format table").out


def test_a_call_picks_one_station_of_many(spots):
    text = archive(own="N0YOU", shift_db=9) + archive() + archive(own="N0HER", sending=True)
    assert spots(text).refused("many stations", "--call")
    assert offsets(spots(text, "--call n0me")) == [-5]
    assert spots(text, "--call N0NE").refused("no usable spot that N0NE sent or heard")
    assert spots(text, f"--call N0ME --tx {HOME}").refused("N0ME heard", "--rx")


def test_a_station_that_both_sent_and_heard(spots):
    text = archive() * 2 + archive(sending=True, shift_db=-7)
    [heard] = rows_beside_warning(spots(text, "--call N0ME"), "also sent 5", "--tx")
    [sent] = rows_beside_warning(spots(text, f"--call N0ME --tx {HOME}"), "also heard 10")
    assert (heard["offset_db"], sent["offset_db"]) == ("-5.00", "-12.00")


def test_the_logs_own_place_wins_with_a_warning(spots):
    [row] = rows_beside_warning(spots(archive(), "--rx FN42"), "km from the place of --rx")
    assert row["offset_db"] == "-5.00"


def test_a_log_without_power_assumes_50_watts(cli):
    line = f"spots {SAMPLES}/wsjtx_ALL.TXT --rx {HOME} --rz 100 --each"
    assumed = rows_beside_warning(cli(line))
    given = rows_beside_warning(cli(f"{line} --power 5"))
    assert (assumed[0]["power_w"], given[0]["power_w"]) == ("50", "5")
    assert float(assumed[0]["snr_db"]) - float(given[0]["snr_db"]) == pytest.approx(10, abs=0.011)
    assert ["power_assumed" in rows[0]["note"] for rows in (assumed, given)] == [True, False]


def test_a_stations_power_is_for_its_own_signal_only(cli):
    assert cli(f"station save home --at {HOME} --power 5").status == 0
    Path("wsjtx.log").write_text((SAMPLES / "wsjtx.log").read_text().replace(",50,", ",,"))
    sent, heard = (
        rows_beside_warning(cli(f"spots wsjtx.log --{end} home --rz 100 --each"))[0]
        for end in ("tx", "rx")
    )
    assert (sent["power_w"], heard["power_w"]) == ("5", "50")


def test_antennas_and_kp_reach_the_prediction(spots):
    radio = {"rx_antenna": "vertical", "tx_antenna": "dipole:20m", "ground": "poor", "kp": 8}
    options = "--rx-antenna vertical --tx-antenna dipole:20m --ground poor --kp 8"
    rows = spots(archive(**radio), f"{options} --each").rows
    differences_db = [float(row["measured_db"]) - float(row["snr_db"]) for row in rows]
    assert differences_db == pytest.approx([db for _, db in FAR.values()], abs=0.011)
    assert "storm" in spots(archive(**radio), options).column("note")[0]


@pytest.mark.parametrize("packing", ["gz", "zip", "stdin", "utf-16"])
def test_a_packed_or_piped_log(packing):
    text = archive()
    Path("gz").write_bytes(gzip.compress(text.encode()))
    Path("utf-16").write_text(text, "utf-16", newline="\r\n")
    with zipfile.ZipFile("zip", "w") as packed:
        packed.writestr("wsprspots.csv", text)
    name = "-" if packing == "stdin" else packing
    assert offsets(installed(f"spots {name} --rz 100", stdin=text.encode())) == [-5]


def own_table():
    rows = [
        f"12 Oct 2024,14:00,{call},{locator},7040,{predicted_db(locator, HOME, 7.04, 50) + db:.3f}"
        for call, (locator, db) in FAR.items()
    ]
    return "\n".join(["Date,Time,Call,Grid,Freq (kHz),SNR (dB)", *rows, ""])


def test_any_other_table_is_read_by_its_columns(spots):
    text = own_table() + "12 Oct 2024,14:00,N0F,JO21,7040,n/a\n"
    options = f"--rx {HOME} --tz +2"
    [row] = rows_beside_warning(spots(text, options), "1 with no report", "ft8 is assumed")
    assert (row["stations"], row["offset_db"], row["note"]) == ("5", "-5.00", "power_assumed")
    first = spots(own_table(), f"{options} --mode ft8 --each").rows[0]
    assert (first["hour"], first["tx_call"]) == ("12", "N0A")


def test_a_tables_bad_rows_are_skipped_only_if_asked(spots):
    text = own_table().replace("\n", "\n12 Oct 2024,14:00,N0F,nowhere,7040,-3\n", 1)
    options = f"--rx {HOME} --tz +2 --mode ft8"
    assert spots(text, options).refused("line 2")
    [row] = rows_beside_warning(spots(text, f"{options} --skip-bad-rows"), "1 row")
    assert (row["spots"], row["offset_db"]) == ("5", "-5.00")
    with pytest.warns(UserWarning, match="1 row skipped") as warnings:
        scores = absorpcli.spots("log.csv", rx=HOME, mode="ft8", rz=100, skip_bad_rows=True)
    assert (scores.skipped, len(warnings)) == ({"with a bad 'Grid'": 1}, 1)


def test_a_tables_report_must_be_an_snr_and_its_towns_keep_their_names(spots):
    rows = [f"{NOON},Lisbon,14,{report}\n" for report in ("599", "-999", "-9999", "-7 dB")]
    result = spots("date,tx,freq,snr\n" + "".join(rows), f"--rx {HOME} --mode ft8 --by station")
    [row] = rows_beside_warning(result, "3 rows skipped: 3 with no report in dB")
    assert (row["station"], row["spots"]) == ("Lisbon", "1")


def test_a_table_from_stdin():
    result = installed(f"spots - --rx {HOME} --tz +2 --mode ft8 --rz 100", own_table().encode())
    assert offsets(result) == [-5]


def test_a_table_says_what_it_lacks(spots):
    options = f"--rx {HOME} --tz +2 --mode ft8"
    renamed = own_table().replace("SNR (dB)", "Report")
    assert spots("", options).refused("is empty, so it holds no spots")
    assert spots(renamed, options).refused("no column snr", "--snr")
    assert offsets(spots(renamed, f"{options} --snr Report")) == [-5]
    assert spots("date,tx,freq_mhz,snr\n2024-10-12,JO26,7,-3\n", options).refused("time of day")
    assert spots("date,hour,tx,snr\n2024-10-12,12,JO26,-3\n", options).refused("--freq")
    assert spots("date,hour,tx,freq_mhz,snr\n2024-10-12,12,JO26,7,-3\n").refused("--rx")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ALL_WSPR.TXT", ["does not say where you are", "--rx"]),
        ("wsjtx.log", ["--tx PLACE", "--rx PLACE"]),
        ("adif_log.adi", ["no spot that can be used", "2 with no report"]),
        ("ALL_WSPR.TXT --rx JO20 --tx FN42", ["only one of --tx and --rx"]),
        ("ALL_WSPR.TXT --rx JO20 --by colour", ["--by", "bearing"]),
        ("ALL_WSPR.TXT --rx JO20 --by hour --each", ["only one of --each and --by"]),
        ("ALL_WSPR.TXT --rx JO20 --call =1", ["--call", "is not a call"]),
        ("ALL_WSPR.TXT --rx JO20 --save", ["--save", "station save"]),
    ],
)
def test_an_error_says_what_to_add(cli, line, words):
    assert cli(f"spots {SAMPLES}/{line} --rz 100").refused(*words)


def test_saving_keeps_other_bands_and_the_other_direction(cli, spots):
    assert cli(f"station save home --at {HOME} --antenna dipole").status == 0
    for text, end in [
        (archive(rx_antenna="dipole"), "rx"),
        (archive(rx_antenna="dipole", freq_mhz=5.29, shift_db=-3), "rx"),
        (archive(tx_antenna="dipole", sending=True, shift_db=7), "tx"),
        (archive(rx_antenna="dipole", freq_mhz=8.5), "rx"),  # no band
    ]:
        assert spots(text, f"--{end} home --save --{end}-antenna dipole").status == 0
    station = load_station("home")
    assert station.hearing_offsets_db == {"60m": -8, "40m": -5}
    assert station.sending_offsets_db == {"40m": 2}


def test_link_adds_what_was_saved_and_saving_twice_changes_nothing(cli, spots):
    def snrs_db():
        ends = [("JO26", "home"), ("home", "JO26")]
        return [predicted_db(*pair, freq_mhz) for pair in ends for freq_mhz in (7.1, 10.12)]

    assert cli(f"station save home --at {HOME}").status == 0
    before_db = np.array(snrs_db())
    first = spots(archive(), "--rx home --save")
    saved_once = load_station("home").path.read_bytes()
    assert snrs_db() - before_db == pytest.approx([OFFSET_DB, 0, 0, 0], abs=1e-3)
    assert spots(archive(), "--rx home --save") == first
    assert load_station("home").path.read_bytes() == saved_once


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("--rx-antenna yagi", "changes its antenna"),
        ("--noise city", "changes its noise"),
        ("--columns colour", "colour"),
        ("--output nowhere/out.csv", "cannot write"),
        ("--output nowhere/out.html", "cannot write"),
        ("--plot nowhere/plot.png --output out.csv", "cannot write"),
    ],
)
def test_a_run_that_is_refused_saves_nothing(cli, spots, options, word):
    assert cli(f"station save home --at {HOME}").status == 0
    result = spots(archive(), f"--rx home --save {options}")
    assert result.status and word in result.err
    assert load_station("home").hearing_offsets_db == {}


@pytest.mark.parametrize("station", ["home", "./copy.yaml"])
def test_saving_ends_with_a_command_that_uses_the_offsets(cli, spots, station):
    assert cli(f"station save home --at {HOME}").status == 0
    Path("copy.yaml").write_bytes(load_station("home").path.read_bytes())
    spots(archive(), f"--rx {station} --save --output page.html")
    [command] = re.findall("try: absorpcli ([^<]*)", Path("page.html").read_text())
    assert "-5.0 dB on 40m" in " ".join(cli(f"{command} --format table").out.split())


def test_a_terminal_gets_plain_sentences():
    unusable = f"1,{NOON_UNIX},N0ME,{HOME},-9,7.04,N0F/MM,,40,0,0,0,7,2.6,1\n"
    few = archive({"N0A": FAR["N0A"]}, freq_mhz=5.29)
    Path("log.csv").write_text(archive() + few + unusable)
    shown = on_terminal("NO_COLOR=1 absorpcli spots log.csv --rz 100").out
    assert "How well N0ME hears" in shown
    assert "On 40m you hear signals 5 dB weaker than predicted." in shown
    assert "On 60m only 1 station can be used" in shown
    assert shown.count("1 row skipped: 1 with no locator") == 1
    each = on_terminal("NO_COLOR=1 absorpcli spots log.csv --rz 100 --each").out
    assert each.count("2024-10-12  12:00") == 6
    assert max(map(len, (shown + each).splitlines())) <= 80


def test_json_and_chosen_columns(spots):
    result = spots(archive(), "--format json --columns offset_db,band,used")
    assert json.loads(result.out) == [{"offset_db": -5, "band": "40m", "used": 5}]


@pytest.mark.parametrize(
    ("options", "words"),
    [("", ["40m: -5.0 dB", "Measured SNR", "NW"]), ("--need 60", ["Not used", "No offset"])],
)
def test_the_plot(spots, options, words):
    assert spots(archive(), f"--plot plot.svg {options}").status == 0
    picture = Path("plot.svg").read_text()
    assert [word for word in ["How well N0ME hears", *words] if word not in picture] == []


def test_a_page_has_the_table_and_the_picture(cli):
    Path("<b>.csv").write_text(archive())
    page = cli("spots <b>.csv --rz 100 --format html").out
    assert "<h1>How well N0ME hears</h1>" in page and "5 spots in &lt;b&gt;.csv" in page
    assert ">-5.0</td>" in page and "data:image/png" in page


def test_python():
    Path("log.csv").write_text(archive() + "junk\n")
    with pytest.warns(UserWarning, match="1 row skipped"):
        scores = absorpcli.spots("log.csv", rz=100)
    assert (scores.band.tolist(), scores.direction) == (["40m"], "hearing")
    assert scores.offset_db == pytest.approx([OFFSET_DB], abs=0.001)
    assert (",".join(scores.each), scores.skipped) == (EACH, {"that cannot be read": 1})
    assert scores.grouped("station")["station"].tolist() == list(FAR)

    frame = pd.read_csv(io.StringIO(own_table()))
    scores = absorpcli.spots(frame, rx=HOME, utc_offset=2, mode="ft8", rz=100, by="hour")
    assert (scores.hour.tolist(), scores.offset_db) == ([12], pytest.approx([-5], abs=0.001))
