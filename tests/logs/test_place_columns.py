"""A file's columns for places and paths, and our own links when they are read back."""

import pytest
from logs.results import numbers, warned

import absorpcli

pytestmark = pytest.mark.usefixtures("samples")

CASE = "--date 2026-06-01 --hour 12 --rz 50 --freq 14"


def test_the_long_path_of_a_contact(cli):
    result = cli("link --input antenna_path.csv")
    assert numbers(result, "distance_km")[0] == 23_027
    assert result.column("long_path") == ["1", "0"]
    assert cli("oblique --input antenna_path.csv").column("distance_km") == result.column(
        "distance_km"
    )


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("ANT_PATH", "LP,,G"), ("Path", "long,short,SP"), ("Long Path", "yes,no,0")],
)
def test_other_ways_to_write_the_long_path(on_file, heading, cells):
    content = f"rx,{heading}\n" + "".join(f"QF56,{cell}\n" for cell in cells.split(","))
    result = on_file(content, f"link --tx IO91 {CASE}")
    assert numbers(result, "distance_km") == [23_027, 17_003, 17_003]


def test_a_column_of_paths_that_is_not_understood(on_file):
    line = f"link --tx IO91 {CASE}"
    warned(on_file("rx,path\nQF56,LP\nQF56,skewed\n", line), "'path'", "short")
    assert numbers(on_file("rx,path\nQF56,1\n", line), "distance_km") == [17_003]


@pytest.mark.parametrize("own", ["--tx FN43", "--rx FN43"])
def test_the_loggers_own_place_is_not_the_far_end(cli, on_file, own):
    result = cli(f"link --input own_place_as_far_end.csv {own}")
    assert numbers(result, "distance_km") == [5431]
    expected = cli(f"link --tx FN43 --rx IN80 {CASE}").column("distance_km")
    for heading in ("gridsquare", "dx_grid", "tx_grid"):
        content = f"my_grid,{heading}\nFN43,IN80\n"
        assert on_file(content, f"link {own} {CASE}").column("distance_km") == expected


def test_a_log_with_both_places_needs_no_option(cli):
    result = cli("link --input own_place_as_far_end.csv --columns tx_lat,rx_lat")
    assert result.rows == [{"tx_lat": "43.7", "rx_lat": "40.5"}]


def test_a_sign_off_is_no_locator(cli):
    line = "link --input sign_off_as_locator.csv"
    assert len(warned(cli(line), "line 3", "RR73").rows) == 2
    skipped = warned(cli(f"{line} --skip-bad-rows"), "1 row skipped", "line 3", "RR73")
    assert skipped.column("senderLocator") == ["JO70"]


def test_a_list_of_gateways(cli):
    line = "link --input gateway_list.csv --tx EM79 --date 2026-12-23 --hour 15"
    columns = "--columns date,freq_mhz,need_db,rx_lat,QTH"
    result = warned(cli(f"{line} {columns}"), "--date and --hour", "--ignore Timestamp")
    assert result.out.splitlines()[1:] == [
        '2026-10-22,7.1016,-10,34.8125,"Town, AR"',
        '2026-10-22,14.105,-10,40.895833,"Village, NJ"',
    ]
    assert cli(f"{line} --ignore Timestamp").column("date") == ["2026-12-23"] * 2
    whole_day = cli(line.replace("--hour 15", "--ignore Timestamp"))
    assert len(warned(whole_day, "'Hours'").rows) == 48


def test_a_place_in_one_cell(cli, on_file):
    options = "predict --month 6 --hour 17 --rz 50 --freq 7"
    assert cli(f"{options} --input place_in_one_cell.csv").db == [7.48, 7.48]
    assert on_file("at\n40,-75\n40N 75W\n", options).db == [7.48, 7.48]
    assert on_file('position\n"40,-75"\n', options).db == [7.48]


def test_degrees_and_minutes(cli):
    result = cli("window --tx IO91 --input degrees_and_minutes.csv --hour 12")
    assert numbers(result, "distance_km") == [5477]


@pytest.mark.parametrize("heading", ["rx", "at"])
def test_towns_and_stations_by_name(cli, on_file, heading):
    cli("station save club --at JN58 --antenna loop --noise city")
    content = f'call,{heading}\na,"Paris, FR"\nb,tokyo\nc,club\nd,IM58\n'
    expected = cli(f"link --tx IO91 --rx Paris/FR --rx Tokyo --rx club --rx IM58 {CASE}")
    result = on_file(content, f"link --tx IO91 {CASE}")
    assert result.column("snr_db") == expected.column("snr_db")
    assert on_file(result.out, "link").column("snr_db") == expected.column("snr_db")


def test_names_at_both_ends_and_for_one_place(cli, on_file):
    expected = cli(f"oblique --tx Lisbon --rx Madrid {CASE}").db
    assert on_file("tx,rx\nLisbon,Madrid\n", f"oblique {CASE}").db == expected
    assert on_file("at\nLisbon\n", f"predict {CASE}").db == cli(f"predict --at Lisbon {CASE}").db
    frame = {"tx": ["Lisbon"], "rx": ["Madrid"]}
    result = absorpcli.oblique(frame, date="2026-06-01", hour=12, rz=50, freq_mhz=14)
    assert result.absorption_db == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    "content",
    ["rx,grid\nTokyo,IM58\n", "rx,lat,lon\nTokyo,38.5,-9\n", "rx,QTH,locator\nTokyo,Delhi,IM58\n"],
)
def test_a_name_is_read_only_where_nothing_else_gives_the_place(on_file, content):
    assert on_file(content, f"link --tx IO91 {CASE}").column("rx_lat") == ["38.5"]


def test_names_under_other_headings_are_read_only_on_request(cli, on_file):
    line = f"link --tx IO91 {CASE}"
    assert on_file("call,QTH\na,Lisbon\n", line).refused("line 2", "--column rx=QTH")
    result = on_file("call,QTH\na,Lisbon\n", f"{line} --column rx=QTH")
    assert result.column("rx_lat") == cli(f"{line} --rx Lisbon").column("rx_lat")


def test_places_under_an_unknown_heading_get_the_option_that_reads_them(on_file):
    content = 'Site,Location\nBase,Lisbon\nHut,IM58\nBoat,"40,-20"\n'
    line = f"link --tx IO91 {CASE}"
    assert on_file(content, line).refused("--column rx=Location")
    assert on_file(content, f"{line} --column rx=Location").column("rx_lat")[1:] == ["38.5", "40"]
    assert on_file("Site,Location\nBase,roof\n", line).refused("Site, Location", "--column")


def test_a_bad_name_is_an_error_with_its_line(cli, on_file):
    line = f"link --tx IO91 {CASE}"
    assert on_file("rx\nLisbon\nMadird\n", line).refused("line 3", "'rx'", "Madrid")
    assert on_file("rx\nMadird\n", line).refused("line 2", "Madrid")
    assert on_file("call,grid\na,IM58\nb,\n", line).refused("line 3", "the place is empty")
    cli("station save club --at JN58")
    assert on_file("rx\nLisbon\nconfig/stations/club.yaml\n", line).refused("line 3", "not a place")


def test_a_station_named_again_holds_on_its_own_rows(cli, on_file):
    cli("station save home --at IO91 --antenna yagi:20m")
    both = cli(f"link --tx home --tx JO62 --rx FN42 {CASE} --columns tx_lat,tx_lon,snr_db")
    result = on_file(both.out, f"link --tx home --rx FN42 {CASE}")
    assert result.column("snr_db") == both.column("snr_db")
    assert on_file(both.out, f"link --rx FN42 {CASE}").column("snr_db") != both.column("snr_db")


def test_links_by_sporadic_e_and_the_ground_wave_read_back(cli, on_file):
    paths = "--tx 51,0 --rx 51.1,0 --rx 40,5 --date 2026-06-15 --hour 12 --rz 20 --freq 40m,10m"
    links = cli(f"link {paths}")
    layers = links.column("layer")
    assert {"Es", "ground"} <= set(layers)
    assert on_file(links.out, "link").column("snr_db") == links.column("snr_db")
    read_back = on_file(links.out, "oblique").db
    for layer, db, own_db in zip(layers, read_back, cli(f"oblique {paths}").db, strict=True):
        assert layer not in ("Es", "ground") or db == own_db
