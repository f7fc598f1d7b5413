"""Lists, ranges and units, and the errors for bad options."""

import pytest

APRIL = "predict --month apr --rz 100"
LINK = "link --tx IO91 --rx FN20"
PATH = "oblique --month apr --rz 100"


@pytest.mark.parametrize(
    ("options", "column", "expected"),
    [
        ("--rz 0 --month jan,April --month 12", "month", "1 4 12"),
        ("--rz 0 --month nov..feb", "month", "11 12 1 2"),
        ("--rz 0 --month jan..dec/3", "month", "1 4 7 10"),
        ("--month 1 --rz 0..25/10", "rz", "0 10 20"),
        ("--month 1 --rz 0 --hour 8..9/0:20", "hour", "8 8.333333 8.666667 9"),
        ("--month 1 --rz 0 --freq 1.8..2.1/0.1", "freq_mhz", "1.8 1.9 2 2.1"),
        ("--month 1 --rz 0 --freq 1840kHz,80m,31m,7MHz", "freq_mhz", "1.84 3.6 9.6 7"),
        ("--month 1 --rz 0 --freq 20m..15m/band", "freq_mhz", "14.2 18.1 21.2"),
        ("--month 1 --rz 0 --freq 49m..31m/band", "freq_mhz", "6 7.3 9.6"),
        ("--month 1 --rz 0 --freq 20m..15m", "freq_mhz", "14.2 15.2 16.2 17.2 18.2 19.2 20.2 21.2"),
        ("--month 1 --rz 0 --freq 3.0,6", "freq_mhz", "3 6"),
        ("--month 1 --rz 0 --at IO91,JO22", "lat", "51.5 52.5"),
        ("--rz 0 --date 2024-02-28..2024-03-01", "date", "2024-02-28 2024-02-29 2024-03-01"),
        ("--rz 0 --date 2026-12-21T05:30:00,000+00:00", "hour", "5.5"),
        ("--month 1 --ssn 100", "rz", "70.6"),
        ("--month 1 --f107 145.4,63.7,60", "rz", "100 0 0"),  # 63.7 + 72.8 + 8.9
    ],
)
def test_values(cli, options, column, expected):
    assert cli(f"predict {options}").column(column) == expected.split()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("predict --month apr", ["--rz"]),
        ("predict --month 13 --rz 1", ["--month", "1 to 12"]),
        ("predict --month 1.5 --rz 1", ["--month", "whole"]),
        ("predict --month ju --rz 1", ["--month", "apr"]),
        ("predict --rz ''", ["--rz", "empty"]),
        ("predict --rz 1,,2", ["--rz", "empty"]),
        ("predict --rz nan", ["--rz", "'nan'"]),
        ("predict --rz inf", ["--rz"]),
        ("predict --rz 1e999", ["--rz"]),
        ("predict --rz -1", ["--rz", "0 to 400"]),
        ("predict --rz 1 --ssn 1", ["--rz", "--ssn"]),
        ("predict --rz 9..1", ["backwards"]),
        ("predict --rz 1..9/0", ["positive"]),
        ("predict --rz 1..", ["FIRST..LAST"]),
        ("predict --rz 0..400/0.000001", ["400,000,001 rows", "100,000,000"]),
        ("predict --date 2026-02-30", ["--date", "1978-04-15"]),
        ("predict --date 03/04/1978", ["--date", "ambiguous"]),
        ("predict --date 19780", ["--date"]),
        ("predict --date 27-03-15", ["--date"]),
        ("predict --tz 5.30", ["--tz", "+05:30"]),
        ("predict --freq 1,840kHz", ["--freq", "1.840"]),
        ("oblique --distance 500,1,000", ["--distance", "1000"]),
        ("predict --date 1850-01-01 --rz 1", ["--date", "1900 to 2100"]),
        ("predict --date 1953-12-31", ["1953-12-31", "--rz"]),
        ("predict --date 2026-01-01T09:00 --hour 10", ["--hour"]),
        ("predict --days 0", ["--days"]),
        ("predict --days 2 --month 1 --rz 1", ["--month", "--days"]),
        ("diurnal --date 2026-01-01T09:00", ["--date", "--hour"]),
        (f"{APRIL} --hour 25", ["--hour", "0 to 24"]),
        (f"{APRIL} --hour 12:60", ["--hour", "12:30"]),
        (f"{APRIL} --tz Mars/Olympus", ["--tz", "Asia/Kolkata"]),
        (f"{APRIL} --tz Asia", ["--tz"]),
        (f"{APRIL} --tz localtime", ["--tz"]),
        (f"{APRIL} --tz ''", ["--tz", "empty"]),
        (f"{APRIL} --at IO91w", ["--at", "locator"]),
        (f"{APRIL} --at ZZ99", ["--at"]),
        (f"{APRIL} --at 91,0", ["--at", "-90 to 90"]),
        (f"{APRIL} --at 0,350", ["--at", "-10"]),
        (f"{APRIL} --at -33S,10", ["--at"]),
        (f"{APRIL} --at 72.6E,23N", ["--at"]),
        (f"{APRIL} --at 52,1,5,2", ["--at", "LAT,LON"]),
        (f"{APRIL} --freq 3,6", ["--freq", "3.6", "3.0,6.0"]),
        (f"{APRIL} --freq 7100", ["--freq", "7100kHz", "7.1"]),
        (f"{APRIL} --freq 40", ["--freq", "40m"]),
        (f"{APRIL} --freq 2m", ["--freq", "80m"]),
        (f"{APRIL} --freq 1.8..2.5", ["--freq", "step"]),
        (f"{APRIL} --cos-chi 1", ["--cos-chi", "--model zenith"]),
        (f"{APRIL} --cos-chi 1 --hour 12 --model zenith", ["--hour", "--cos-chi"]),
        ("predict --model zenith --cos-chi 1 --rz 1", ["--month"]),
        (f"{APRIL} --model best", ["--model", "p533"]),
        (f"{APRIL} --model scaled", ["--model", "fit"]),
        (f"{APRIL} --fl 1", ["--fl", "rawer"]),
        (f"{APRIL} --format xml", ["--format", "json"]),
        (f"{APRIL} --columns loss", ["--columns", "absorption_db"]),
        (f"{APRIL} --output a.xlsx", ["--output", ".csv"]),
        (f"{APRIL} --output ''", ["empty"]),
        (f"{APRIL} --plot a.gif", ["--plot", ".png"]),
        (f"{APRIL} --mnth 3", ["--mnth", "--month"]),
        (f"{APRIL} --hour", ["--hour"]),
        (f"{PATH} --distance 40031", ["--distance", "40030"]),
        (f"{PATH} --at 0,0 --distance 20,000", ["--distance", "20000"]),
        (f"{PATH} --at 0,0 --distance 500 --long-path", ["--long-path", "both ends"]),
        (f"{PATH} --strict --allow dark", ["--allow", "night"]),
        (f"{LINK} --power -5", ["--power", "outside"]),
        (f"{LINK} --power 0", ["--power", "outside"]),
        (f"{LINK} --power 5mw", ["--power", "23dBm"]),
        (f"{LINK} --power 1,500", ["--power", "1500"]),
        (f"{LINK} --mode ft9", ["--mode", "ft8", "--need"]),
        (f"{LINK} --mode cw --need 3", ["--mode", "--need"]),
        (f"{LINK} --noise loud", ["--noise", "rural"]),
        ("link --at IO91 --distance 500 --long-path", ["--long-path", "both ends"]),
        ("link --rx IO91 --distance 500", ["--tx"]),
        ("link --distance 500", ["--at"]),
        ("window", ["--tx"]),
        (f"{PATH} --distance 1501", ["--distance", "--earth curved"]),
        (f"{PATH} --distance 0..1600/0.01", ["--earth curved"]),
        (f"{PATH} --distance 1,500", ["--distance", "1500"]),
        (f"{PATH} --tx 0,0", ["--tx", "--rx"]),
        (f"{PATH} --tx 0,0 --rx 1,1 --distance 5", ["--distance", "--tx"]),
        (f"{PATH} --tx 0,0 --rx 1,1 --at 5,5", ["--at", "--tx"]),
        (f"{PATH} --freq 7 --fv 2", ["--freq", "--fv"]),
        (f"{PATH} --fv 20 --distance 1000", ["--fv", "54 MHz"]),
        (f"{PATH} --at 0,0 --distance 8000 --hops 1 --freq 14", ["--hops", "horizon"]),
        ("forecast", ["forecast"]),
    ],
)
def test_bad_input_gets_a_short_error(cli, line, words):
    assert cli(line).refused(*words)


@pytest.mark.parametrize("option", ["--input", "--coefficients", "--indices"])
@pytest.mark.parametrize("path", ["nowhere.txt", "."])
def test_a_file_that_cannot_be_read_is_status_1(cli, option, path):
    assert cli(f"predict {option} {path}").refused("cannot read", path, status=1)


def test_messages_lead_to_what_was_meant(cli):
    assert cli("link --tx JO62 --rx JN58 --hour now").refused("--date now")
    assert cli("window --tx JO62 --rx QF56 --strict --allow rz_estimated").err.endswith(
        "note: closed\n"
    )


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("2027-11..2028-02/1mo", "2027-11-15 2027-12-15 2028-01-15 2028-02-15"),
        ("2027-04..2027-11/3MO", "2027-04-15 2027-07-15 2027-10-15"),
        ("2027-01-28..2027-03-27/1mo,2027-06-01", "2027-01-28 2027-02-28 2027-06-01"),
    ],
)
def test_dates_by_the_month(cli, text, dates):
    assert cli(f"predict --date {text}").column("date") == dates.split()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2027-04..2027-10/0mo", "whole months"),
        ("2027-04..2027-10/1.5mo", "whole months"),
        ("2027-10..2027-04/1mo", "backwards"),
        ("2027-01-31..2027-10/1mo", "some months lack"),
    ],
)
def test_months_that_make_no_range(cli, text, words):
    assert cli(f"predict --date {text}").refused(words)
