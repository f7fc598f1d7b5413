"""`spots --save` remembers the far stations, and `link` uses what it has learnt of them."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT

import absorpcli
from absorpcli.store.far_stations import FarStation, remember
from absorpcli.store.station_file import station_path

CASE = {"date": "2026-03-01", "hour": 9, "rz": 50}
OPTIONS = "--date 2026-03-01 --hour 9 --rz 50"


@pytest.fixture
def home(cli):
    """A station that remembers JA1XYZ in PM95. It hears 20 m 4 dB worse than predicted."""
    assert cli("station save home --at EN80").status == 0
    folder = Path("config/stations")
    with open(folder / "home.yaml", "a") as file:
        file.write("hearing_offsets_db:\n  20m: -4\n")
    shutil.copy(ROOT / "tests/stored/station1.far.json", folder / "home.far.json")


@pytest.mark.usefixtures("home")
class TestALinkToARememberedCall:
    def test_the_snr_gains_its_own_offset_on_its_bands_and_in_its_direction(self):
        def gain_db(ends, plain_ends):
            links = [
                absorpcli.link(tx=tx, rx=rx, freq_mhz=[7.1, 14.2, 21.2], **CASE)
                for tx, rx in (ends, plain_ends)
            ]
            return links[0].snr_db - links[1].snr_db

        # Three hours with a median of -9.5, against the band's -4; one of 3, with no band's offset.
        assert gain_db(("JA1XYZ", "home"), ("PM95", "home")) == pytest.approx(
            [0, -5.5 * 3 / 4, 0], abs=1e-3
        )
        assert gain_db(("home", "JA1XYZ"), ("home", "PM95")) == pytest.approx(
            [3 / 2, 0, 0], abs=1e-3
        )

    def test_the_chance_does_not(self):
        link = absorpcli.link(
            tx=["JA1XYZ", "PM95"], rx="home", freq_mhz=14.2, mode="ft8", **CASE | {"hour": 23}
        )
        assert 5 < link.chance_pct[1] < 95
        assert link.chance_pct[0] == pytest.approx(link.chance_pct[1], abs=1e-3)

    @pytest.mark.parametrize(
        ("command", "words"),
        [
            ("link --freq 20m", "Remembered offset"),
            ("link", "the remembered offsets of JA1XYZ: -4.1 dB on 20m"),
            ("window", "JA1XYZ"),
        ],
    )
    def test_a_table_says_so(self, cli, command, words):
        shown = cli(f"{command} --tx JA1XYZ --rx home {OPTIONS} --format table").out
        assert "from JA1XYZ (remembered in PM95) to home" in shown and words in shown

    def test_the_budget_of_one_case_adds_up_with_it(self, cli):
        shown = cli(f"link --tx JA1XYZ --rx home {OPTIONS} --freq 20m --format table").out
        link = absorpcli.link(tx="JA1XYZ", rx="home", freq_mhz=14.2, **CASE)
        assert re.search(rf"Remembered offset +-4.1 .*\nSignal to noise +{link.snr_db:.1f} ", shown)

    def test_a_weaker_reply_has_the_offsets_of_its_own_direction(self, cli):
        link = f"link --tx home --rx JA1XYZ --both-ways {OPTIONS} --freq 20m,15m --format table"
        shown = cli(link).out
        assert "hearing offsets of home: -4.0 dB on 20m" in shown
        assert "remembered offsets of JA1XYZ: -4.1 dB on 20m" in shown

    @pytest.mark.parametrize("call", ["3Y0XYZ", "XX1XYZ", "DL50XYZ", "W1XYZ/MM"])
    def test_it_needs_no_prefix_but_only_beside_that_station(self, cli, call):
        remember(station_path("home"), {call: FarStation("JD15", "2026-01-01T00:00")})
        Path("calls.csv").write_text(f"call\n{call}\n")
        link = f"link {OPTIONS} --freq 14"
        for result in (
            cli(f"{link} --tx {call} --rx home"),
            cli(f"{link} --rx home --input calls.csv"),
        ):
            assert result.column("tx_lat") == ["-54.5"] and "rough_place" not in result.out
        assert absorpcli.link(tx="home", rx=call, freq_mhz=14, **CASE).rx_lat == -54.5
        assert cli(f"{link} --tx {call} --rx EN80").refused(call)

    def test_a_log_takes_its_own_square_then_the_remembered_one_then_the_prefix(self, cli):
        def contact(call, square=""):
            when = "<QSO_DATE:8>20260301<TIME_ON:4>0900<FREQ:4>14.1<MODE:2>CW"
            return f"<CALL:{len(call)}>{call}<GRIDSQUARE:{len(square)}>{square}{when}<EOR>\n"

        rows = [
            contact("JA1XYZ"),
            contact("W1XYZ/6"),
            contact("W1XYZ/6", "DM04"),
            contact("VK6XYZ"),
        ]
        Path("log.adi").write_text("".join(rows))
        result = cli("link --input log.adi --tx home --rz 50 --power 10")
        assert result.column("rx_lon") == ["139", "-119", "-119", "115.85"]
        assert ["rough_place" in note for note in result.column("note")] == [False] * 3 + [True]


@pytest.mark.usefixtures("home")
class TestACallBesideItsPlace:
    """The file's own place holds, and the call brings its offset of -5.5 × 3/4 dB."""

    OWN_DB = -5.5 * 3 / 4

    def gain_db(self, cli, line):
        row = cli(line).rows[0]
        assert (row["tx_lat"], row["tx_lon"]) == ("33.5", "131")
        case = {"freq_mhz": 14.2, "power_w": float(row["power_w"])} | CASE
        return float(row["snr_db"]) - absorpcli.link(tx="PM53", rx="home", **case).snr_db

    def test_in_a_named_log(self, cli):
        Path("ALL_WSPR.TXT").write_text("260301 0900 -20 0.1 14.2000 JA1XYZ PM53 37 0 1 0\n")
        line = "link --input ALL_WSPR.TXT --rx home --rz 50"
        assert self.gain_db(cli, line) == pytest.approx(self.OWN_DB, abs=0.01)

    def test_in_a_table(self, cli):
        Path("calls.csv").write_text("Call,tx\nja1xyz,PM53\n")
        line = f"link --input calls.csv --rx home --freq 20m {OPTIONS}"
        assert self.gain_db(cli, line) == pytest.approx(self.OWN_DB, abs=0.01)

    def test_in_a_frame(self):
        frame = {"call": ["JA1XYZ", "JA2XYZ"], "tx": ["PM53", "PM53"]}
        snr_db = absorpcli.link(frame, rx="home", freq_mhz=14.2, **CASE).snr_db
        assert snr_db[0] - snr_db[1] == pytest.approx(self.OWN_DB, abs=0.01)

    def test_in_our_own_output_which_also_keeps_its_rough_places(self, cli):
        first = cli(f"link --tx JA1XYZ,VK9X --rx home --freq 20m {OPTIONS}")
        Path("ours.csv").write_text(first.out)
        again = cli("link --input ours.csv --rx home")
        assert ["rough_place" in row["note"] for row in again.rows] == [False, True]
        assert [row["snr_db"] for row in again.rows] == [row["snr_db"] for row in first.rows]

    def test_many_calls_share_one_sentence(self, cli):
        calls = [f"JA{digit}ABC" for digit in range(5)]
        far = FarStation(hearing={"20m": {"2026-03-01T09": 1.0}})
        remember(station_path("home"), dict.fromkeys(calls, far))
        line = f"link --tx {','.join(calls)} --rx home --freq 20m {OPTIONS} --format table"
        assert "the remembered offsets of 5 calls" in cli(line).out


def test_the_budget_of_a_reply_has_each_offset_once(cli, home):
    page = cli(f"link --tx home --rx JA1XYZ --freq 20m {OPTIONS} --both-ways --format table").out
    assert "The reply is the weaker" in page
    assert re.findall(r"(\w+) offset +(\S+) +dB +from the spots of (\w+)", page) == [
        ("Hearing", "-4.0", "home"),
        ("Remembered", "-4.1", "JA1XYZ"),
    ]
    assert re.findall(r"includes the (\w+) offsets of (\w+)", page) == [
        ("hearing", "home"),
        ("remembered", "JA1XYZ"),
    ]


def test_the_chance_takes_half_of_a_bands_offset(home):
    case = CASE | {"tx": "IO91", "hour": 15, "freq_mhz": 14.2, "mode": "cw"}
    saved = absorpcli.link(rx="home", **case)
    plain = absorpcli.link(rx="EN80", gain_db=[0, -2, -4], **case)
    assert np.diff(plain.chance_pct).max() < -1
    assert saved.snr_db == pytest.approx(plain.snr_db[2], abs=1e-3)
    assert saved.chance_pct == pytest.approx(plain.chance_pct[1], abs=1e-3)
    assert saved.needed_power_w == pytest.approx(plain.needed_power_w[1], rel=0.01, nan_ok=True)
