"""What loggers and decoders write beside their formats' plain rules."""

import pytest
from spot_samples import SAMPLES, adif, read, sample

from absorpcli.logs.formats import recognise

OUT_OF_RANGE = "on a frequency out of range"
WSJTX = "250301_120000    14.074 Rx {:9} -12  0.1 1500 {}\n"


@pytest.mark.parametrize(
    "place",
    [
        *({"gridsquare": square} for square in ("JJ00", "JJ00aa", "AA00", "AA00AA", "jj00aa00")),
        {"gridsquare": "JJ00aa", "lat": "N000 01.250", "lon": "E000 02.500"},
        {"gridsquare": None, "lat": "N000 30.000", "lon": "E001 00.000"},
        {"gridsquare": None, "lat": "S089 58.750", "lon": "W179 57.500"},
        {"gridsquare": None, "lat": "S089 30.000", "lon": "W179 00.000"},
    ],
)
def test_a_placeholder_is_no_locator(place):
    assert read(adif(call="ON4ZZZ", **place))[0]["rx_area"] == ["Belgium"]


def test_a_placeholder_leaves_room_for_real_coordinates_and_is_not_the_own_place():
    record = adif(gridsquare="AA00aa", lat="N050 30.000", lon="E004 00.000", my_gridsquare="JJ00")
    spots, _ = read(record + adif(call="N0TWO", gridsquare="JJ00xx"), tx="JO62")
    assert (spots["tx"][0], spots["rx"]) == ((52.5, 13), [(50.5, 4), (0.979167, 1.958333)])


@pytest.mark.parametrize(
    ("changes", "end", "place"),
    [
        ({"gridsquare": None, "exch_recv": "PM95"}, "rx", (35.5, 139)),
        ({"gridsquare": None, "srx_string": "599 012 pm95"}, "rx", (35.5, 139)),
        ({"my_gridsquare": None, "exch_sent": "JO62"}, "tx", (52.5, 13)),
        ({"my_gridsquare": None, "stx_string": "JO62"}, "tx", (52.5, 13)),
        ({"srx_string": "PM95"}, "rx", (37.5, -83)),
        ({"gridsquare": None, "vucc_grids": "PM95,PM96"}, "rx", (36, 139)),
        ({"my_gridsquare": None, "my_vucc_grids": "EN98,FM08,EM97,FM07"}, "tx", (40.5, -80)),
        ({"gridsquare": None, "vucc_grids": "RH93,AH03"}, "rx", (-16.5, 180)),
    ],
)
def test_a_locator_in_another_field(changes, end, place):
    assert read(adif(**changes))[0][end] == [place]


def test_eqsls_inbox_has_reports_of_the_own_signal(cli):
    spots, skipped = read(sample("eqsl_inbox.adi"), tx="JO62", needs_snr=True)
    assert (spots["measured_db"], skipped) == ([-2, -3, -4, -5, -6, -7], {})
    assert (spots["tx"][0], spots["rx"][0]) == ((52.5, 13), (51.5, -1))
    assert all(spots["power_assumed"])
    assert cli(f"spots {SAMPLES}/eqsl_inbox.adi --rx JO62").refused("your own signal", "--tx")


def test_only_contacts_by_the_ionosphere_or_the_ground_count():
    kept = ["", "F2", "es", "ION", "GWAVE", "TEP"]
    others = ["SAT", "EME", "RPT", "INTERNET", "MS"]
    spots, skipped = read("".join(adif(prop_mode=way) for way in kept + others))
    assert spots["line"] == [1, 2, 3, 4, 5, 6]
    assert skipped == {"by satellite, repeater or another way that is no sky wave": 5}


@pytest.mark.parametrize(
    ("freq", "band", "mhz"),
    [
        ("14074.00000", "20m", 14.074),
        ("7074.5", "40M", 7.0745),
        ("3995", "80m", 3.995),
        ("50313000", "6m", 50.313),
        ("14074", None, 14.074),
        ("1840000", None, 1.84),
        ("7.074", "20m", 7.074),
        ("7074", "20m", None),
        ("144", None, None),
        ("432.1", None, None),
        ("1296.2", None, None),
        ("10489.6", None, None),
        ("5760", "6cm", None),
    ],
)
def test_a_frequency_in_another_unit(freq, band, mhz):
    spots, skipped = read(adif(freq=freq, band=band))
    assert (spots.get("freq_mhz"), skipped) == (([mhz], {}) if mhz else (None, {OUT_OF_RANGE: 1}))


@pytest.mark.parametrize(
    ("mode", "submode", "name"),
    [
        ("MFSK", "FT2", "ft2"),
        ("JT9", "JT9B", "jt9"),
        ("JT65", "JT65B2", "jt65"),
        ("OLIVIA", "OLIVIA 16/1000", "olivia"),
        ("PSK", "PSK125", "psk31"),
    ],
)
def test_an_adif_submode(mode, submode, name):
    assert read(adif(mode=mode, submode=submode))[0]["mode"] == [name]


def test_ft2_reports_in_db_and_needs_3_db_more_than_ft4(cli):
    assert read(adif(mode="FT2"))[0]["measured_db"] == [-11]
    link = "link --tx JO62 --rx PM95 --freq 14 --hour 8 --mode ft2 --columns need_db"
    assert float(*cli(link).column("need_db")) == -14


def test_any_mode_is_read_beside_need(cli, tmp_path):
    log = "".join(adif(mode=mode, tx_pwr="5") for mode in ("HELL", "DATA", "=1+1", "CW"))
    (tmp_path / "log.adi").write_text(log)
    result = cli("link --input log.adi --need 0 --columns mode,need_db")
    assert result.column("mode") == ["hell", "data", "?1+1", "cw"]
    assert list(map(float, result.column("need_db"))) == [0, 0, 0, -10]
    assert read(log)[1] == {"in an unknown mode": 3}


def test_telemetry_may_start_with_1():
    line = "250301 1200 -20  0.10  14.0971000  {} IM58 37    0  0.40  1  1\n"
    calls = ["Q54ABC", "0A4ABC", "1B4KXR", "1A4PQA", "1A0KM", "1A0C"]
    spots, skipped = read("".join(map(line.format, calls)), rx="JO20")
    assert (spots["tx_call"], skipped) == (["1A0KM", "1A0C"], {"of balloon telemetry": 4})


@pytest.mark.parametrize(
    "sent",
    [
        "241011_000000    14.096 Tx WSPR     0  0.0 1500 N0ME JO20 23\n",
        "241011 0000  Transmitting 14.0956 MHz:  N0ME JO20 23\n",
    ],
)
def test_all_wspr_may_start_with_any_number_of_transmissions(sent):
    decode = "241012 0106 -17  0.20   7.0401000  N0ONE KP60 30    0  0.30\n"
    spots, skipped = read(sent * 120 + decode, rx="JO20")
    assert (spots["measured_db"], skipped) == ([-17], {"of your own transmissions": 120})


def test_all_txt_may_hold_a_transmission_of_wspr():
    sent = "241011_000000    14.096 Tx WSPR     0  0.0 1500 N0ME JO20 23\n"
    assert recognise(sent + sample("wsjtx_ALL.TXT")).name == "WSJT-X's ALL.TXT"


def test_js8calls_log_has_no_power():
    line = "2025-03-01,12:00:00,2025-03-01,12:05:00,G4ABC,IO91,14.079500,JS8,-10,-12,73,name\n"
    spots, _ = read(line, tx="JO20")
    assert (spots["power_assumed"], spots["measured_db"]) == ([True], [-12])


@pytest.mark.parametrize(
    ("label", "mode"),
    [
        ("FT8_SH", "ft8"),
        ("Q65", "q65"),
        ("Q65-30A", "q65-30"),
        ("Q65-15C", "q65-15"),
        ("Q65-60B", "q65"),
        ("Q65-300A", "q65-120"),
    ],
)
def test_a_label_of_wsjtx(label, mode):
    assert read(WSJTX.format(label, "CQ G4ABC IO91   q0"), rx="JO20")[0]["mode"] == [mode]


def test_an_fst4w_message_is_one_of_wspr():
    messages = ["K1ABC FN42 37", "<PJ4/K1ABC> FK52UD", "PJ4/K1ABC 30", "Q54ABC IM58 13"]
    spots, skipped = read("".join(WSJTX.format("FST4W", each) for each in messages), rx="JO20")
    assert spots["tx_call"] == ["K1ABC", "PJ4/K1ABC", "PJ4/K1ABC"]
    assert spots["tx"] == [(42.5, -71), *[(12.145833, -68.291667)] * 2]
    assert spots["power_w"] == pytest.approx([5.012, 50, 1], rel=1e-3)
    assert skipped == {"of balloon telemetry": 1}


def test_jtdx_marks_which_of_two_modes_it_decoded():
    text = (
        "20250301_120000  14.076 MHz  JT9+JT65 JTDX v2.2.159\n"
        "20250301_1201 -12  0.1 1500 # CQ G4AAA IO91\n"
        "20250301_1201 -12  0.1 2600 @ CQ G4AAB IO91\n"
    )
    assert read(text, rx="JO20")[0]["mode"] == ["jt65", "jt9"]


def test_js8calls_decodes():
    more = (
        "2024-03-15 08:00:45  Transmitting 7.078 MHz  JS8:  N0ME: @HB HEARTBEAT JO62\n"
        "2024-03-15 08:01:00  -3  0.2  812 B  aB3dE5gH7jK9         1   G4ZZZA: N0ME HEARD FN42\n"
        "2024-03-15 08:01:10  -3  0.2  812 B  aB3dE5gH7jK9         2   NOTE: IN FN42\n"
    )
    spots, skipped = read(sample("js8call_ALL.TXT") + more, rx="JO62")
    assert (spots["measured_db"], spots["mode"]) == ([-9, -14, -3], ["js8", "js8", "js8-fast"])
    assert spots["tx"] == [(51.5, -1), (48.5, 3), (51.5, -1)]
    assert spots["freq_mhz"] == pytest.approx([7.078812, 7.07864, 7.078812])
    assert skipped == {"of your own transmissions": 1, "with no sender's call": 1}
