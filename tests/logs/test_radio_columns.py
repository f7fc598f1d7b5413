"""A file's columns for the radios and for Kp."""

from pathlib import Path

import pytest
from logs.results import numbers, warned

import absorpcli

pytestmark = pytest.mark.usefixtures("samples")

CASE = "--date 2026-06-01 --hour 12 --rz 50 --freq 14"
LINK = f"link --tx IO91 {CASE}"


def test_a_power_with_a_thousands_mark(cli):
    result = cli(f"{LINK} --input thousands_in_power.csv --columns power_w")
    assert numbers(result, "power_w") == [1500, 100]


@pytest.mark.parametrize(
    ("delimiter", "cells", "watts"),
    [
        (",", ['"1,500"', "0.2"], [1500, 0.2]),
        (",", ['"1,500 W"', '"1,500.5"'], [1500, 1500.5]),
        (",", ["1.500", "100"], [1.5, 100]),
        (",", ['"1,500"', '"0,200"'], [1.5, 0.2]),
        (";", ["1.500", "0,200"], [1500, 0.2]),
        (";", ["1,500", "0,200"], [1.5, 0.2]),
        (";", ["1,500", "100"], [1.5, 100]),
        (";", ["1.995", "0.2"], [1.995, 0.2]),
        (";", ["1.500,5", "1 500"], [1500.5, 1500]),
        ("\t", ["1,500", "0.2"], [1500, 0.2]),
    ],
)
def test_the_other_numbers_show_what_a_mark_means(on_file, delimiter, cells, watts):
    content = f"rx{delimiter}Power (W)\n" + "".join(f"IM58{delimiter}{cell}\n" for cell in cells)
    assert numbers(on_file(content, f"{LINK} --columns power_w"), "power_w", 3) == watts
    written = on_file(content, LINK).out
    assert numbers(on_file(written, "link --columns power_w"), "power_w", 3) == watts


@pytest.mark.parametrize("content", ["rx;power_w\nIM58;1.500\n", "rx\tpower_w\nIM58\t1,500\n"])
def test_a_mark_that_nothing_explains_is_refused(on_file, content):
    assert on_file(content, LINK).refused("line 2", "ambiguous")


def test_thousands_in_other_inputs(on_file):
    content = 'freq,protons_pfu\n"14,105","1,000"\n"7,101 kHz",10\n'
    result = on_file(content, "predict --at 80,0 --date 2026-06-01 --hour 12 --rz 50")
    expected = absorpcli.predict(
        at="80,0",
        date="2026-06-01",
        hour=12,
        rz=50,
        freq_mhz=[14.105, 7.101],
        protons_pfu=[1e3, 10],
    )
    assert result.db == pytest.approx(expected.absorption_db, abs=0.005)


def test_a_power_with_its_unit_beats_the_option_and_a_blank_takes_it(cli):
    line = f"{LINK} --input power_column.csv"
    assert numbers(cli(f"{line} --power 20"), "power_w") == [5, 1000, 20]
    by_default = warned(cli(line), "line 4", "'Power (W)'", "100 W", "--power")
    assert numbers(by_default, "power_w") == [5, 1000, 100]
    cli("station save home --at IO91 --power 7")
    at_home = cli(f"link --tx home {CASE} --input power_column.csv")
    assert numbers(at_home, "power_w") == [5, 1000, 7]


def test_the_option_stands_where_the_column_cannot_take_its_place(cli, on_file):
    several = warned(cli(f"{LINK} --input power_column.csv --power 10,20"), "several values")
    assert numbers(several, "power_w") == [10, 20] * 3
    text = warned(on_file("rx,Power (W)\nIM58,5\nIM58,QRP\n", f"{LINK} --power 20"), "'QRP'")
    assert numbers(text, "power_w") == [20, 20]


def test_a_blank_cell_of_any_radio_input_takes_its_option(on_file):
    content = "rx,gain_db,noise,mode\nIM58,3,city,cw\nIM58,,,\n"
    line = f"{LINK} --gain 6 --noise rural --mode ft8 --columns snr_db,need_db"
    assert on_file(content, line).out == on_file(content.replace(",,,", ",6,rural,ft8"), line).out


def test_a_blank_power_among_observations(cli):
    Path("log.csv").write_text("hour,snr,power_w\n9,3,5\n12,8,\n15,1,5\n")
    Path("full.csv").write_text("hour,snr,power_w\n9,3,5\n12,8,100\n15,1,5\n")
    options = "--snr snr --tx IO91 --rx IM58 --date 2026-06-01 --rz 50 --freq 10"
    expected = cli(f"compare full.csv {options}").rows
    assert warned(cli(f"compare log.csv {options}"), "100 W").rows == expected


def test_a_unit_in_doubt_is_offered_both_ways(on_file):
    warned(on_file("rx,Pwr\nIM58,23\n", LINK), "power_w=Pwr for watts", "power_dbm=Pwr for dBm")
    result = on_file("rx,band\nIM58,10\n", "link --tx IO91")
    assert result.refused("freq_m=band for metres", "freq_mhz=band for MHz")


def test_modes_in_their_spellings(on_file):
    result = on_file("rx,mode\nIM58,USB\nIM58,FT4\nIM58,Pactor 3\n", LINK)
    assert numbers(result, "need_db") == [6, -17, -12]


def test_an_unknown_mode_takes_the_snr_of_need(on_file):
    content = "rx,mode\nIM58,CW\nIM58,Hellschreiber\nIM58,\n"
    result = on_file(content, f"{LINK} --need -3")
    assert numbers(result, "need_db") == [-10, -3, -3]
    assert result.column("mode") == ["CW", "Hellschreiber", ""]
    assert on_file(result.out, "link").out == result.out
    assert on_file(content, LINK).refused("line 3", "--need")


def test_antennas_and_ground_under_their_exact_names(cli, on_file):
    content = "rx,tx_antenna,rx_antenna,ground\nIM58,Yagi:60ft,vertical,sea\nIM58,,,\n"
    options = "--tx-antenna yagi:60ft --rx-antenna vertical --ground sea"
    expected = [cli(f"{LINK} --rx IM58 {each}").column("snr_db")[0] for each in (options, "")]
    assert expected[0] != expected[1]
    result = on_file(content, LINK)
    assert result.column("snr_db") == expected
    assert on_file(result.out, "link").out == result.out
    other_names = "rx,TX antenna\nIM58,yagi\n"
    unread = warned(on_file(other_names, LINK), "--column tx_antenna='TX antenna'")
    assert unread.column("snr_db") == expected[1:]
    unread = warned(on_file("rx,antenna\nIM58,yagi\n", LINK), "--column rx_antenna=antenna")
    assert unread.column("snr_db") == expected[1:]
    assert on_file("rx,antenna\nIM58,G5RV\n", LINK).column("snr_db") == expected[1:]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("ground", "8 radials"), ("tx_antenna", "G5RV"), ("rx_antenna", "power_column.csv")],
)
def test_other_words_under_those_names_pass_through(cli, on_file, heading, cell):
    result = warned(on_file(f"rx,{heading}\nIM58,{cell}\n", LINK), heading, "--ignore")
    assert result.column(heading) == [cell]
    assert result.column("snr_db") == cli(f"{LINK} --rx IM58").column("snr_db")


def test_a_cell_opens_no_pattern_file_even_on_request(on_file):
    result = on_file("rx,aerial\nIM58,power_column.csv\n", f"{LINK} --column tx_antenna=aerial")
    assert result.refused("line 2", "'aerial'")


@pytest.mark.parametrize("command", ["link", "window"])
def test_a_column_of_kp_brings_the_storm_where_it_is_known(cli, on_file, command):
    line = f"{command} --tx IO91 --rx FN42 {CASE}"
    storm, mild, unknown = (
        cli(f"{line} {kp}").column("muf_mhz") for kp in ("--kp 8", "--kp 5", "")
    )
    assert len({*storm, *mild, *unknown}) == 3
    content = "call,kp\na,8\nb,\nc,quiet\nd,43\n"
    result = on_file(content, line)
    assert result.column("muf_mhz") == storm + unknown * 3
    assert result.column("kp") == ["8", "", "quiet", "43"]
    listed = on_file("rx,kp\nFN42,8\n", f"{command} --tx IO91 {CASE} --kp 5")
    assert listed.column("muf_mhz") == mild


def test_beside_protons_the_column_of_kp_wins_and_must_be_filled(on_file):
    line = "link --tx KP20 --protons 1000 --columns absorption_db " + CASE
    assert on_file("rx,kp\nFN42,8\n", f"{line} --kp 1").out == on_file("rx,kp\nFN42,8\n", line).out
    assert on_file("rx,kp\nFN42,\n", line).refused("line 2", "empty")


def test_six_metres_and_the_wider_range_make_no_column_a_frequency(on_file):
    line = "predict --at 40,0 --rz 50"
    assert on_file("month,mast,age\n6,6m,45\n", line).db == on_file("month\n6\n", line).db
    assert on_file("month,freq\n6,40\n", line).refused("freq_m=freq", "freq_mhz=freq")
    assert on_file("month,band\n6,20.0\n6,40.0\n", line).refused("freq_m=band", "freq_mhz=band")
    forty = on_file("month,freq_mhz\n6,40\n", line).db
    assert on_file("month,freq\n6,40\n", f"{line} --column freq_mhz=freq").db == forty
    assert on_file("month,freq\n6,40.0\n", line).db == forty
    assert on_file("month,band\n6,6m\n", f"{line} --columns freq_mhz").out == "freq_mhz\n50.2\n"


def test_a_gateways_level_or_bandwidth_is_its_familys_mode(on_file):
    cells = ['"Pactor 3,4"', "PACTOR III", "ARDOP 2000", "VARA 2300"]
    content = "rx,mode\n" + "".join(f"JN58,{cell}\n" for cell in cells)
    line = "link --tx IO91 --freq 7 --hour 12 --rz 50"
    assert on_file(content, line).column("need_db") == ["-12", "-12", "-6", "-10"]
    assert on_file("rx,mode\nJN58,VARA FM\n", line).refused("not a known mode")
