"""The Python functions."""

import copy
import datetime
import inspect
import pickle
import pydoc
import subprocess
import sys

import numpy as np
import pytest
from helpers import PAPER, ROOT

import absorpcli


def test_arrays_broadcast():
    result = absorpcli.predict(
        month=[["jan"], ["apr"]], hour=np.array([9, 12, 0]), rz=0, model="hourly"
    )
    assert result.absorption_db == pytest.approx(
        np.array([[15.6, 27.5, np.nan], [24.2, 41.2, np.nan]]), nan_ok=True
    )
    assert result.lat.shape == result.note.shape == (2, 3)
    assert np.isnat(result.date).all()


def test_scalars_stay_scalars_and_empty_stays_empty():
    result = absorpcli.predict(month=4, hour="12:00", rz=100, coefficients=PAPER)
    assert (f"{result.absorption_db:.2f}", result.model, result.note) == ("52.74", "hourly", "")
    assert absorpcli.oblique(
        date=[], distance_km=5, utc_offset="Asia/Kolkata"
    ).absorption_db.shape == (0,)


@pytest.mark.parametrize(
    "when",
    [
        {"date": "1978-04-15T12:00"},
        {"date": datetime.date(1978, 4, 15), "hour": 12},
        {"date": datetime.datetime(1978, 4, 15, 7, tzinfo=datetime.UTC)},
        {"date": np.datetime64("1978-04-15T12:00:00.000000000")},
        {"date": np.datetime64("1978-04-15T00:00"), "hour": 12},
        {"date": np.datetime64("1978-04")},
        {"year": 1978, "month": 4},
        {
            "year": 1978,
            "month": 4,
            "day": 15,
            "hour": [12.5, 7],
            "utc_offset": ["Asia/Kolkata", "UTC"],
        },
    ],
)
def test_dates_of_every_kind(when):
    assert absorpcli.predict(rz=100, **when).absorption_db == pytest.approx(52.736)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"rz": [1, np.nan]}, "rz: nan is outside 0 to 400"),
        ({"rz": [1, None]}, "rz: cannot read"),
        ({"rz": True}, "rz: cannot read"),
        ({"rz": np.ma.masked_array([1, 2], [0, 1])}, "masked"),
        ({"rz": [1, 2], "hour": [1, 2, 3]}, "do not broadcast"),
        ({"rz": 1, "lat": 5}, "lon: this is missing"),
        ({"date": "2026-03-01", "month": 4}, "another month"),
        ({"day": 1, "rz": 1}, "year and month"),
        ({"utc_offset": True}, "utc_offset"),
        ({"year": 2026, "month": 2, "day": 29}, "no such day"),
    ],
)
def test_bad_input_is_a_value_error(keywords, message):
    with pytest.raises(ValueError, match=message):
        absorpcli.predict(**keywords)


def test_an_unknown_keyword_lists_the_known_ones():
    with pytest.raises(TypeError, match=r"'freq'.*freq_mhz"):
        absorpcli.predict(freq=7)


def test_a_result_does_not_share_the_callers_arrays():
    rz = np.array([100.0, 50.0])
    result = absorpcli.predict(month=4, rz=rz)
    rz[0] = 5
    assert list(result.rz) == [100, 50]


def test_as_printed_does_not_leak():
    printed = absorpcli.load_coefficients(as_printed=True)
    assert [
        absorpcli.predict(month=5, hour=16, rz=0, coefficients=t).absorption_db
        for t in (printed, None)
    ] == pytest.approx([34.9, 24.9])


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("--help", "numpy rich yaml"),
        ("predict --month 4 --rz 1", "rich matplotlib urllib.request platformdirs yaml"),
        ("link --tx IO91 --rx FN20", "rich matplotlib urllib.request yaml"),
    ],
)
def test_a_command_imports_only_what_it_needs(line, unwanted):
    script = (
        f"import sys; from absorpcli.cli.app import run; run({line.split()}); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.splitlines()[-1]
    assert not set(loaded.split()) & set(unwanted.split())


def test_the_functions_name_their_usual_arguments():
    assert {"tx", "rx", "freq_mhz", "power_w"} <= inspect.signature(
        absorpcli.link
    ).parameters.keys()
    assert "in watts" in pydoc.render_doc(absorpcli.link)


def test_the_types_of_the_results_are_public():
    log = ROOT / "examples" / "synthetic_log.csv"
    assert isinstance(absorpcli.predict(month=4, rz=0), absorpcli.Prediction)
    assert isinstance(absorpcli.load_coefficients(), absorpcli.Coefficients)
    assert isinstance(absorpcli.fit(log, at="52.1,5.2"), absorpcli.Fit)
    assert isinstance(absorpcli.compare(log, at="52.1,5.2"), absorpcli.Scores)


@pytest.mark.parametrize("keyword", ["antenna", "tx_antenna", "rx_antenna"])
def test_an_error_names_the_antennas_keyword_that_was_given(keyword):
    with pytest.raises(ValueError, match=f"^{keyword}: "):
        absorpcli.link(tx="IO91", rx="FN20", **{keyword: "dipole:1m"})


def test_the_engines_warning_points_at_the_caller():
    with pytest.warns(UserWarning, match="(?i)yagi") as caught:
        absorpcli.link(tx="IO91", rx="FN20", hour=0, freq_mhz=3.6, antenna="yagi:5m")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("kp", [[np.nan, 9], [None, 9], [np.nan, "9-"]])
def test_a_missing_kp_is_not_known(kp):
    path = {"tx": "JO62", "rx": "KP20", "month": 6, "rz": 50, "hour": 12, "freq_mhz": 14}
    for protons in ({}, {"protons_pfu": 1000}):
        without = absorpcli.link(**path, **protons)
        result = absorpcli.link(**path, **protons, kp=kp)
        assert result.snr_db[0] == pytest.approx(without.snr_db, abs=1e-3)
        assert result.muf_mhz[0] == pytest.approx(without.muf_mhz, abs=1e-3)
        assert ["storm" in note for note in result.note] == [False, True]


def test_bad_rows_of_a_log_may_be_skipped(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("month,hour,freq_mhz,observed_db\n4,12,2.2,50\n4,13,0.47,50\n4,14,2.2,45\n")
    with pytest.raises(ValueError, match="line 3"):
        absorpcli.compare(log, at="23,72.6", rz=100)
    with pytest.warns(UserWarning, match="1 row skipped"):
        scores = absorpcli.compare(log, at="23,72.6", rz=100, skip_bad_rows=True)
    assert scores.observations == 2


def test_a_result_can_be_copied_and_sent_to_another_process():
    result = absorpcli.link(tx="IO91", rx="FN20", month=6, rz=50, hour=12, freq_mhz=14)
    for other in (copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert (other.snr_db, other.signal_dbm) == (result.snr_db, result.signal_dbm)
