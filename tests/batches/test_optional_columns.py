"""Antennas, names and optional results: which columns they add, and when."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import absorpcli
from absorpcli.engine import link_results
from absorpcli.inputs.results import RESULTS

WHEN = "--month 6 --rz 50 --hour 12 --freq 14"
LINK = f"link --tx IO91 --rx FN20 {WHEN}"
RADIO = ["long_path", "power_w", "gain_db", "mode", "need_db", "noise"]


def after_note(result):
    names = list(result.rows[0])
    return names[names.index("note") + 1 :]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--antenna dipole --ground sea --kp 5", []),
        ("--full", RADIO),
        ("--full --tx-antenna yagi --kp 5", [*RADIO, "tx_antenna", "kp"]),
        ("--antenna dipole,whip", ["tx_antenna", "rx_antenna"]),
        ("--antenna dipole,whip --tx-antenna yagi", ["rx_antenna"]),
        ("--ground sea,poor", ["ground"]),
    ],
)
def test_a_new_input_is_a_column_only_if_it_was_given(cli, options, expected):
    assert after_note(cli(f"{LINK} {options}")) == expected


def test_a_file_gets_only_the_new_inputs_that_were_given(cli):
    Path("list.csv").write_text("rx\nFN20\n")
    line = f"link --tx IO91 {WHEN} --input list.csv"
    assert after_note(cli(line)) == RADIO
    assert after_note(cli(f"{line} --ground sea")) == [*RADIO, "ground"]


def test_antenna_stands_for_each_end_that_has_none(cli):
    both = "--columns tx_antenna,rx_antenna --no-header"
    assert cli(f"{LINK} {both}").out == "isotropic,isotropic\n"
    assert cli(f"{LINK} {both} --antenna Dipole,WHIP").out == "dipole,dipole\nwhip,whip\n"
    assert cli(f"{LINK} {both} --antenna whip --rx-antenna loop").out == "whip,loop\n"
    assert cli(f"{LINK} --antenna whip --rx-antenna loop --tx-antenna yagi").refused("--antenna")
    assert cli(f"{LINK} --rx-antenna dipol").refused("--rx-antenna", "dipole")

    result = absorpcli.link(
        tx="IO91", rx="FN20", month=6, rz=50, hour=12, freq_mhz=14, antenna=["dipole", "whip"]
    )
    assert list(result.columns["tx_antenna"]) == list(result.rx_antenna) == ["dipole", "whip"]


def test_a_files_antenna_beats_the_option_at_its_own_end(cli):
    Path("list.csv").write_text("rx,rx_antenna\nFN20,loop\n")
    (row,) = cli(f"link --tx IO91 {WHEN} --input list.csv --antenna whip").rows
    assert (row["tx_antenna"], row["rx_antenna"]) == ("whip", "loop")


def test_an_optional_result_yields_to_a_users_column(cli):
    Path("list.csv").write_text("rx,signal_dbm\nFN20,mine\n")
    line = f"link --tx IO91 {WHEN} --input list.csv --columns signal_dbm,tx_gain_dbi"
    (row,) = cli(line).rows
    assert (row["signal_dbm"], float(row["tx_gain_dbi"])) == ("mine", 0)
    frame = {"rx": ["FN20"], "signal_dbm": ["mine"]}
    result = absorpcli.link(frame, tx="IO91", month=6, rz=50, hour=12, freq_mhz=14)
    assert list(result.signal_dbm) == ["mine"]


def test_names_reach_the_results(cli):
    result = cli(f"link --tx London --rx Tokyo,FN20,Paris/FR --rx 10,20 {WHEN}")
    assert after_note(result) == ["rx_name"]
    assert result.column("rx_name") == ["Tokyo", "", "Paris/FR", ""]
    assert [round(float(lon)) for lon in result.column("rx_lon")] == [140, -75, 2, 20]
    assert after_note(cli(f"link --tx London --rx Tokyo {WHEN}")) == []
    assert cli(f"predict --at Lisbon {WHEN} --columns at_name").column("at_name") == ["Lisbon"]

    names = absorpcli.oblique(tx="London", rx=["Tokyo", "FN20"], freq_mhz=14).rx_name
    assert list(names) == ["Tokyo", ""]


@pytest.mark.parametrize(
    ("text", "longitudes"),
    [("'Portland, OR'", [-123]), ("Paris,FR", [2]), ("'Paris, Tokyo'", [2, 140])],
)
def test_a_comma_after_a_town_may_bring_its_country(cli, text, longitudes):
    found = cli(f"predict --at {text} {WHEN}").column("lon")
    assert [round(float(lon)) for lon in found] == longitudes


@pytest.mark.parametrize(
    ("line", "rows"),
    [
        ("link", 20 * 10),
        ("window", 20),
        ("link --hour 12 --freq 20m", 20),
        ("link --date tomorrow --freq 20m", 20 * 24),
    ],
)
def test_a_sender_alone_looks_round_the_world(cli, line, rows):
    result = cli(f"{line} --tx EN80")
    assert len(result.rows) == rows
    assert {"Tokyo", "Sydney", "Cape Town", "London"} <= set(result.column("rx_name"))
    if " " not in line:
        assert {(row["date"], row["hour"]) for row in result.rows} == {("2026-12-21", "6.5")}


def test_an_option_beats_the_station(cli):
    assert cli("station save home --at EN80 --power 5 --mode ft8").status == 0
    line = f"link --tx home --rx Lisbon {WHEN} --columns power_w,mode --no-header"
    assert cli(line).out == "5,ft8\n"
    assert cli(f"{line} --power 50").out == "50,ft8\n"
    assert absorpcli.link(tx="home", rx="Lisbon", hour=12, freq_mhz=14).power_w == 5


def test_a_row_that_is_computed_alone_is_shown_like_the_others(cli):
    Path("list.csv").write_text("name,rx,kp\nOne,JN18,5\nTwo,IM58,\nThree,JN58,\n")
    table = cli(f"link --tx IO91 {WHEN} --input list.csv --format table").out
    assert all(name in table for name in ("One", "Two", "Three"))
    assert "Budget" not in table and "nan" not in table


@pytest.mark.parametrize("option", ["--antenna", "--tx-antenna", "--rx-antenna"])
def test_an_error_names_the_antennas_option_that_was_typed(cli, option):
    assert cli(f"map --tx IO91 {option} dipole,whip").refused(f"error: {option}: ")


def test_a_receiver_alone_listens_round_the_world(cli):
    assert cli("station save shack --at EN80 --antenna loop").status == 0
    rows = cli("link --rx shack --freq 20m").rows
    (tokyo,) = cli("link --tx Tokyo --rx shack --freq 20m --date now").rows
    assert len(rows) == 20
    assert tokyo | {"tx_name": "Tokyo"} in rows


def test_a_heading_that_turns_both_ends_is_warned_of(cli):
    assert "both ends" in cli(f"{LINK} --antenna yagi:45deg").err
    assert cli(f"{LINK} --tx-antenna yagi:45deg").err == ""
    assert cli(f"{LINK} --antenna yagi:45deg --rx-antenna dipole").err == ""
    with pytest.warns(UserWarning, match="both ends"):
        absorpcli.link(tx="IO91", rx="FN20", hour=12, freq_mhz=14, antenna="yagi:45deg")


def test_a_result_is_computed_only_if_it_is_wanted(cli, monkeypatch):
    calls = []

    def counted(budget):
        calls.append(budget)
        return budget.freq_mhz / 2

    monkeypatch.setitem(link_results._OPTIONAL, "foes_mhz", counted)
    line = f"link --tx IO91 --rx FN20 {WHEN}"
    assert cli(line).rows and not calls
    assert cli(f"{line} --columns FoEs_MHz").column("foes_mhz") and len(calls) == 1


@pytest.mark.parametrize("data", [None, {"rx": ["FN20", "FN20"], "power_w": [5, None]}])
@pytest.mark.filterwarnings("ignore:.*a blank cell")
def test_python_computes_a_costly_result_on_its_first_use(monkeypatch, data):
    case = {"tx": "IO91", "month": 6, "rz": 50, "hour": 12} | ({} if data else {"rx": "FN20"})
    at_once = absorpcli.link(data, **case)
    monkeypatch.setitem(RESULTS, "signal_dbm", RESULTS["signal_dbm"]._replace(is_cheap=False))
    later = absorpcli.link(data, **case)
    assert "signal_dbm" in dir(later) and "signal_dbm" not in later.everything
    assert pickle.loads(pickle.dumps(later)).signal_dbm.tolist() == at_once.signal_dbm.tolist()


def test_a_users_heading_comes_before_a_new_result_in_any_case(cli):
    Path("list.csv").write_text("rx,Band,Delay_ms,Signal_dBm\nFN20,upper,x,y\n")
    line = f"link --tx IO91 {WHEN} --input list.csv --columns band,delay_ms,signal_dbm"
    (row,) = cli(line).rows
    assert list(row) == ["Band", "Delay_ms", "signal_dbm"]  # as in 0.3.0
    assert (row["Band"], row["Delay_ms"]) == ("upper", "x")


def test_beside_a_feed_full_keeps_the_users_kp_and_gives_the_one_used(cli):
    Path("kp.json").write_text('[["time_tag","Kp"],["2024-05-10 12:00:00.000","6.00"]]')
    Path("days.csv").write_text("date,hour,Kp\n2024-05-10,12,5\n2024-05-10,13,\n")
    line = "predict --at 60,10 --freq 5 --rz 50 --input days.csv"
    full = cli(f"{line} --weather kp.json --full")
    assert (full.column("Kp"), full.column("kp_input")) == (["5", "6"], ["5", ""])
    assert "kp_input" not in cli(f"{line} --full").out
    assert cli(f"{line} --columns kp,hour").column("Kp") == ["5", ""]


def test_every_number_of_one_case_is_a_python_float():
    """Single precision would fail in `json.dumps`."""
    result = absorpcli.link(tx="IO91", rx="FN20", month=6, rz=50, hour=12, freq_mhz=14, kp=5)
    values = {name: getattr(result, name) for name in dir(result)}
    assert isinstance(values["strong_pct"], float)
    assert [name for name, value in values.items() if isinstance(value, np.float32)] == []
