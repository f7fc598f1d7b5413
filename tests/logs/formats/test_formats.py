"""The named formats: each is known by its content, and read or skipped row by row."""

import math
import random

import pytest
from spot_samples import adif, read, sample

from absorpcli.errors import AdviceList, InputError
from absorpcli.logs.formats import fields, recognise
from absorpcli.logs.formats.spot_rows import SpotRows

FORMATS = {
    "ALL_WSPR.TXT": "ALL_WSPR.TXT",
    "adif_log.adi": "ADIF",
    "eqsl_inbox.adi": "eQSL's inbox",
    "js8call_ALL.TXT": "JS8Call's ALL.TXT",
    "jtdx_ALL.TXT": "JTDX's ALL.TXT",
    "reception_reports.adif": "PSKReporter's ADIF",
    "contest.cbr": "Cabrillo",
    "rbn_day.csv": "the Reverse Beacon Network's spots",
    "wsjtx.log": "wsjtx.log",
    "wsjtx_ALL.TXT": "WSJT-X's ALL.TXT",
    "wspr_archive.csv": "WSPRnet's archive",
    "wspr_live.csv": "an export from wspr.live",
    "wspr_paste.tsv": "a paste of WSPRnet's page",
}
NO_LOCATOR = "with no locator"
UNREADABLE = "that cannot be read"
BAD_LENGTH = "with a field whose stated length is wrong"


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_is_known_by_its_content(name):
    assert recognise(sample(name)).name == FORMATS[name]
    assert recognise("My log\n\n" + sample(name)).name == FORMATS[name]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "date,hour,freq_mhz\n2024-06-10,18,7.1\n",
        "time,frequency,tx_loc,rx_loc,power\n2024-06-10 18:06,7.04,EM79,DN70,5\n",
        "time,band,rx_loc,tx_loc\n2024-06-10 18:06,20,EM79,DN70\n2024-06-10 18:06,10,EM79,DN70\n",
        "time,band,rx_loc,tx_loc,mode\n2024-06-10 18:06,10,EM79,DN70,ft8\n",
        "date,remark\n2024-06-10,ADIF writes <call:5>N0ONE <eor>\n",
    ],
)
def test_an_ordinary_table_has_no_named_format(text):
    assert recognise(text) is None


def test_a_header_of_the_users_own_is_noticed():
    archive = sample("wspr_archive.csv")
    assert not recognise(archive).has_header
    assert recognise("id,time,rx,rx_grid,snr,mhz,tx,tx_grid,dbm\n" + archive).has_header
    assert recognise(sample("wspr_live.csv")).has_header


def test_wsprnets_archive():
    spots, skipped = read(sample("wspr_archive.csv"))
    assert spots["date"] == ["2024-06-10"] * 2
    assert spots["hour"] == pytest.approx([6 + 2 / 60, 18 + 2 / 60])
    assert (spots["tx_call"], spots["rx_call"]) == (["N0ONE", "N0TWO"], ["N0RX"] * 2)
    assert spots["tx"] == [(38.5, -91), (40.6875, -104.958333)]
    assert spots["rx"] == [(39.5, -85)] * 2
    assert spots["power_w"] == pytest.approx([5.012, 0.1995], rel=1e-3)
    assert (spots["freq_mhz"], spots["measured_db"]) == ([7.0401, 14.09705], [-6, -24])
    assert skipped == {"on a frequency out of range": 1, "of balloon telemetry": 1}


def test_wsprnets_page_has_watts_and_may_repeat_its_header():
    spots, skipped = read(sample("wspr_paste.tsv") * 2)
    assert (spots["power_w"], spots["mode"], skipped) == ([5, 5], ["wspr"] * 2, {})
    assert (spots["tx"][0], spots["rx"][0]) == ((38.5, -91), (40.5, -105))
    assert (spots["hour"][0], spots["measured_db"][0], spots["line"]) == (23.2, -16, [2, 4])


def test_wspr_lives_band_is_in_megahertz():
    spots, _ = read(sample("wspr_live.csv"))
    assert spots["freq_mhz"] == [10.1402]
    assert (spots["tx"], spots["rx"]) == ([(40.5, -105)], [(39.5, -85)])
    assert (spots["power_w"], spots["power_assumed"]) == ([50], [True])


def test_wspr_lives_frequency_is_in_hertz_and_its_power_in_dbm():
    text = (
        '"time","rx_sign","rx_lat","rx_lon","tx_sign","tx_lat","tx_lon","frequency","power","snr"\n'
        '"2024-06-10 18:06:00","N0RX",39.5,-85,"N0ONE",40.5,-105,14097050,30,-9\n'
        '"2024-06-10 18:06:00","N0RX",39.5,-85,"",140.5,-105,14097050,30,-9\n'
    )
    spots, skipped = read(text)
    assert (spots["freq_mhz"], spots["power_w"], spots["measured_db"]) == ([14.09705], [1], [-9])
    assert skipped == {NO_LOCATOR: 1}


def test_all_wspr():
    spots, skipped = read(sample("ALL_WSPR.TXT"), rx="JO20")
    assert (spots["tx_call"], spots["measured_db"]) == (
        ["N0ONE", "N0TWO/P", "N0THR"],
        [-18, -26, -11],
    )
    assert (spots["date"][0], spots["hour"][0]) == ("2024-11-12", pytest.approx(18 + 46 / 60))
    assert (spots["rx"], spots["power_w"][2], skipped) == ([(50.5, 5)] * 3, 1, {})


def test_all_wspr_with_a_sync_figure_hashed_calls_and_a_line_cut_off():
    text = (
        "150101 0000   3 -18  0.6  14.0970691  <N0TWO/P> DM13AB 23  0  1  0\n"
        "150101 0002  12   4 -1.1  14.0970691  N0TWO/P 23           0  1  0\n"
        "150101 0004   3 -20  0.6  14.0970691  <...> DN70MQ 23      0  1  0\n"
        "150101 0006   3 -18  0.6  14.0970691  N0ONE DM13 2"
    )
    spots, skipped = read(text, rx="JO20")
    assert (spots["tx_call"], spots["measured_db"]) == (["N0TWO/P", "N0TWO/P", ""], [-18, 4, -20])
    assert spots["tx"][:2] == [(33.0625, -117.958333)] * 2
    assert skipped == {UNREADABLE: 1}


def test_wsjtx_decodes():
    sent = "250816_075430    14.074 Tx FT8      0  0.0 1500 CQ N0ME JO20\n"
    spots, skipped = read(sample("wsjtx_ALL.TXT") + sent, rx="JO20")
    assert spots["tx_call"] == ["N0ONE", "N0THR", "N0FIV", "N0SEV"]
    assert spots["tx"][::2] == [(43.5, 7), (43.5, -1)]
    assert list(map(bool, spots["tx_area"])) == [False, True, False, True]
    assert spots["freq_mhz"] == pytest.approx([14.076138, 14.075074, 14.0749, 14.0755])
    assert skipped == {"of your own transmissions": 1}


@pytest.mark.parametrize(
    ("message", "sender", "place"),
    [
        ("CQ DX N0TWO FN42", "N0TWO", (42.5, -71)),
        ("CQ 145 N0TWO FN42", "N0TWO", (42.5, -71)),
        ("CQ POTA 9A/N0TWO/P FN42     ? a1", "9A/N0TWO/P", (42.5, -71)),
        ("N0TWO N0ONE RR73", "N0ONE", (43.5, 7)),
        ("<...> N0ONE R-12    a7", "N0ONE", (43.5, 7)),
        ("N0TWO N0ONE R FN42", "N0ONE", (42.5, -71)),
        ("N0TWO RR73; N0THR <N0ONE> -08", "N0ONE", (43.5, 7)),
        ("N0ONE N0TWO/MM 73", None, None),
        ("TNX N0ONE 73", None, None),
        ("CQ", None, None),
    ],
)
def test_a_messages_sender_and_its_remembered_locator(message, sender, place):
    start = "250816_075400    14.074 Rx FT8    -16  0.2 2138 "
    spots, skipped = read(f"{start}CQ N0ONE JN33\n{start}{message}\n", rx="JO20")
    found = list(zip(spots["tx_call"], spots["tx"], strict=True))[1:]
    assert (found, sum(skipped.values())) == (([(sender, place)], 0) if sender else ([], 1))


def test_jtdx_takes_the_dial_and_mode_from_their_own_lines():
    before = "20230312_141430 -12  0.1 1410 ~ CQ N0SIX EM12\n"
    after = "20230312_141700  7.0475 MHz  FT4\n20230312_141707  -3  0.1  500 : N0TWO N0ONE 73\n"
    spots, skipped = read(before + sample("jtdx_ALL.TXT") + after, rx="JO20")
    assert spots["freq_mhz"] == pytest.approx([21.07541, 21.07541, 21.07462, 7.048])
    assert (spots["mode"], spots["measured_db"]) == (["ft8"] * 3 + ["ft4"], [-12, -8, -19, -3])
    assert skipped == {"with no frequency": 1}


def test_a_contact_is_a_spot_in_either_direction():
    sent, skipped = read(sample("wsjtx.log"), tx="CN85")
    assert (sent["measured_db"], sent["mode"]) == ([-11, -9, -14], ["ft8", "ft8", "ft4"])
    assert (sent["tx"][0], sent["rx"][0]) == ((45.5, -123), (37.5, -83))
    assert (sent["power_assumed"], skipped) == ([False] * 3, {})
    heard, _ = read(sample("wsjtx.log"), rx="CN85")
    assert (heard["measured_db"], heard["tx_call"]) == ([3, 3, 2], ["N0ONE", "N0TWO", "N0THR"])
    assert heard["power_assumed"] == [True] * 3


def test_pskreporters_call_is_the_sender():
    spots, skipped = read(sample("reception_reports.adif"))
    assert (spots["tx_call"][0], spots["tx"][0]) == ("N0TX", (50.5, 13))
    assert (spots["rx_call"][0], spots["rx"][0]) == ("N0RX", (51.5, 37))
    assert spots["rx"][1] == pytest.approx((38.006, -5.988), abs=0.002)
    assert (spots["measured_db"], skipped) == ([-11, -16, -7], {"with no frequency": 1})


@pytest.mark.parametrize(
    ("changes", "column", "value"),
    [
        ({"gridsquare": "", "lat": "S033 54.000", "lon": "E151 12.000"}, "rx", (-33.9, 151.2)),
        ({"my_gridsquare": "", "my_lat": "N040 30.000", "my_lon": "W074 15.0"}, "tx_lon", -74.25),
        ({"freq": None, "band": "40M"}, "freq_mhz", 7.1),
        ({"freq": "0", "band": "20m"}, "freq_mhz", 14.2),
        ({"freq": "14,074"}, "freq_mhz", 14.074),
        ({"mode": "MFSK", "submode": "FT4"}, "mode", "ft4"),
        ({"mode": "SSB", "submode": "USB", "rst_rcvd": "44"}, "measured_db", None),
        ({"rst_rcvd": "59"}, "measured_db", None),
        ({"rst_rcvd": "R+03"}, "measured_db", 3),
        ({"ant_path": "L"}, "long_path", 1),
        ({"ant_path": "S"}, "long_path", 0),
        ({"tx_pwr": "5W"}, "power_w", 5),
        ({"tx_pwr": "new dipole"}, "power_assumed", True),
        ({"time_on": "185930"}, "hour", pytest.approx(18 + 59.5 / 60)),
    ],
)
def test_an_adif_field(changes, column, value):
    assert read(adif(**changes))[0][column] == [value]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"call": None, "gridsquare": "RR73"}, NO_LOCATOR),
        (
            {"call": None, "gridsquare": None, "lat": "N000 00.000", "lon": "E000 00.000"},
            NO_LOCATOR,
        ),
        ({"my_gridsquare": None}, "without your own place"),
        ({"freq": "144.174"}, "on a frequency out of range"),
        ({"freq": None, "band": "630m"}, "on a frequency out of range"),
        ({"freq": "nan"}, "with no frequency"),
        ({"mode": "MFSK"}, "in an unknown mode"),
        ({"qso_date": "20230230"}, "with no valid date and time"),
        ({"time_on": None}, "with no valid date and time"),
        ({"rst_rcvd": None}, "with no report in dB"),
        ({"notes": "x" * 10_001}, "with a field of more than 10,000 characters"),
    ],
)
def test_an_adif_record_that_cannot_be_used(changes, reason):
    spots, skipped = read(adif(**changes) + adif(call="N0TWO"), needs_snr=True)
    assert (spots["rx_call"], skipped) == (["N0TWO"], {reason: 1})


@pytest.mark.parametrize(
    "field",
    [
        "<COMMENT:11:S>a <EOR> b<c",
        "<comment:14><call:5>N0BAD ",
        "<notes:7>one\ntwo",
        "<notes:11>a\nb\nc\nde",  # counted with Windows's line ends
        "<name:6>Сергей ",
        "<name:12>Сергей ",  # counted in bytes
        "<name:0>",
        "<dxcc:3>291 // a remark\n",
    ],
)
def test_an_adif_value_may_hold_anything(field):
    spots, skipped = read(field + adif())
    assert (spots["rx_call"], skipped) == (["N0ONE"], {})


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("<freq:6>", "<freq:2>", BAD_LENGTH),
        ("<rst_rcvd:3>", "<rst_rcvd:2>", BAD_LENGTH),
        ("<call:5>", "<call:9>", BAD_LENGTH),
        ("<call:5>", "<call:9000>", BAD_LENGTH),
        ("<call:5>", f"<call:{'9' * 20}>", "with a field of more than 10,000 characters"),
    ],
)
def test_a_wrong_adif_length_spoils_only_its_record(old, new, reason):
    spots, skipped = read(adif().replace(old, new) + adif(call="N0TWO"))
    assert (spots["rx_call"], spots["line"], skipped) == (["N0TWO"], [2], {reason: 1})


def test_adif_records_that_run_together_or_are_cut_off_are_counted():
    text = adif().replace("<eor>", "") + adif(call="N0TWO") + adif(call="N0THR") + adif()[:60]
    spots, skipped = read(text)
    assert (spots["rx_call"], skipped) == (["N0THR"], {UNREADABLE: 2})


@pytest.mark.parametrize("name", FORMATS)
def test_the_pieces_of_a_file_may_end_anywhere(name):
    text = sample(name) * 90
    own_place = {"tx" if name in ("eqsl_inbox.adi", "rbn_day.csv") else "rx": "JO20"}
    whole = read(text, **own_place)
    assert len(whole[0]["line"]) >= 90
    for piece in (1, 7, random.Random(name).randrange(100, 5000)):
        assert read(text, piece=piece, **own_place) == whole


@pytest.mark.parametrize("piece", [None, 3000])
def test_a_line_over_the_limit_is_skipped(piece):
    first, second, *_ = sample("wspr_archive.csv").splitlines()
    spots, skipped = read(f"{first}\n{first}{'x' * 20_000}\n{second}\n", piece=piece)
    assert (spots["line"], skipped) == ([1, 3], {UNREADABLE: 1})


def test_a_spreadsheets_semicolons_and_decimal_commas():
    text = sample("wspr_archive.csv")
    assert read(text.replace(",", ";").replace(".", ",")) == read(text)


@pytest.mark.parametrize(
    "time", ["1717999320.0", '"1,717,999,320"', "1.717.999.320", "1 717 999 320"]
)
def test_a_spreadsheets_whole_numbers(time):
    first = sample("wspr_archive.csv").splitlines()[0]
    assert read(first.replace("1717999320", time)) == read(first)


def test_a_date_in_doubt_is_skipped_and_a_remark_beside_it_ignored():
    header = "time,band,rx_loc,tx_loc,remark\n"
    spots, skipped = read(f"{header}10/06/2024 18:06,7,EM79,DN70,\n10.06.2024 18:06,7,EM79,DN70,")
    assert spots["date"] == ["2024-06-10"]
    assert skipped == {"whose day and month could be either way round": 1}


def test_a_call_is_picked_whole_and_in_any_case():
    row = "1,1717999320,{},EM79,-6,7.0401,{},{},37,0,531,76,7,2.6.1,1\n"
    pairs = [("N0A", "N0B"), ("N0AB", "N0B"), ("N0B", "N0A/P"), ("N0B", "n0a"), ("N0A-1", "N0B")]
    text = "".join(row.format(*pair, "EM48") for pair in pairs)
    unusable = row.format("N0C", "N0D", "") + row.format("N0A", "", "")
    spots, skipped = read(text + unusable, call="N0A", piece=100)
    assert (spots["line"], skipped) == ([1, 4], {NO_LOCATOR: 1})


@pytest.mark.parametrize(
    ("name", "call", "count"),
    [("jtdx_ALL.TXT", "N0ONE", 2), ("wspr_paste.tsv", "N0TWO", 1), ("adif_log.adi", "N0ONE", 1)],
)
def test_picking_a_call_keeps_the_lines_that_others_depend_on(name, call, count):
    spots, skipped = read(sample(name), call=call, rx="JO20")
    assert (len(spots["line"]), skipped) == (count, {})


@pytest.mark.parametrize(
    ("text", "watts"),
    [("50", 50), ("50W", 50), ("5 watts, dipole", 5), ("0,5", 0.5), ("1kW", 1000), ("200 mW", 0.2)],
)
def test_a_typed_power(text, watts):
    assert fields.typed_power(text) == pytest.approx(watts)


@pytest.mark.parametrize("text", ["", "0", "QRP", "1,500", "3 el yagi", "-5", "50%"])
def test_what_is_no_power(text):
    assert math.isnan(fields.typed_power(text))


@pytest.mark.parametrize("call", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=A1", "A;=B1", "\x1b[2J"])
def test_a_call_starts_no_formula_and_steers_no_terminal(call):
    [written] = read(adif(call=call))[0]["rx_call"]
    assert written[0] not in "=+-@" and not {*written} & {*'=;,"\t\x1b'}


def test_the_own_place_must_come_from_somewhere():
    with pytest.raises(InputError, match="add --rx"):
        read(sample("ALL_WSPR.TXT"), tx="JO20")
    with pytest.raises(InputError, match="Add --tx PLACE"):
        read(adif(my_gridsquare=None))
    spots, _ = read(adif(my_gridsquare=None) + adif(), tx="JO20")
    assert spots["tx"] == [(50.5, 5), (45.5, -123)]


def test_rows_under_the_fixed_headings():
    text = sample("adif_log.adi")
    advice = AdviceList()
    rows = SpotRows("log", recognise(text), [text], {}, advice)
    [block] = rows.blocks()
    row = {heading.text: block.cells(at)[0] for at, heading in enumerate(rows.shown_headings)}
    assert round(float(row.pop("distance_km"))) == 3410
    assert 90 < float(row.pop("bearing_deg")) < 92
    assert ",".join(row.values()) == "2023-04-07,18.991667,,N0ONE,45.5,-123,37.5,-83,21.076,ft8,50,"
    assert (block.size, list(advice)) == (2, [])


def test_rows_with_nothing_usable():
    text = sample("adif_log.adi")
    with pytest.raises(InputError, match="no spot that can be used; 2 rows skipped"):
        list(SpotRows("log", recognise(text), [text], {}, AdviceList(), needs_snr=True).blocks())
