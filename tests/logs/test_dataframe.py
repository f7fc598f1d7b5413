"""Data frames and dicts of columns in the Python functions."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest
from helpers import ROOT

import absorpcli

KINDS = pytest.mark.parametrize("kind", [dict, pd.DataFrame, pl.DataFrame])


@KINDS
def test_predict_reads_a_frame_as_a_file_and_keeps_its_columns(kind):
    result = absorpcli.predict(
        kind({"Month": ["apr", "oct"], "Time": [12, 9], "kHz": [2200, 2200], "model": ["a", "b"]}),
        rz=0,
    )
    assert result.absorption_db == pytest.approx([41.2, 23.6])
    assert (list(result.model), list(result.model_input)) == (["hourly"] * 2, ["a", "b"])


@KINDS
def test_a_list_of_stations(kind):
    stations, common = (
        kind({"call": ["a", "b"], "rx": ["JN58", "JO31"]}),
        {"tx": "JO62", "month": 6, "rz": 50},
    )
    for function, more in (
        (absorpcli.link, {}),
        (absorpcli.window, {}),
        (absorpcli.oblique, {"freq_mhz": [[3.6], [7.1]]}),
    ):
        result, expected = (
            function(stations, **common, **more),
            function(rx=["JN58", "JO31"], **common, **more),
        )
        assert all(
            np.array_equal(result.columns[name].astype(str), values.astype(str))
            for name, values in expected.columns.items()
        )
        assert list(result.call[result.rx_lon == 7]) == ["b"] * (result.call.size // 2)


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame])
def test_timestamps_keep_their_zone_and_dates_stay_dates(kind):
    noon = datetime.datetime(1978, 4, 15, 7, tzinfo=datetime.UTC)
    for value in (
        noon,
        noon.replace(hour=12, tzinfo=None),
        datetime.datetime(1978, 4, 15),
        noon.date(),
    ):
        assert absorpcli.predict(kind({"date": [value]}), rz=100).absorption_db == pytest.approx(
            [52.736]
        )


def test_pandas_keeps_its_times_in_the_index():
    frame = pd.DataFrame({"rz": [100]}, index=pd.to_datetime(["1978-04-15 12:00"]))
    assert absorpcli.predict(frame).absorption_db == pytest.approx([52.736])
    frame = pd.DataFrame({"date": ["1978-04-15"], "hour": [12], "rz": [100]}).set_index(
        ["date", "hour"]
    )
    assert absorpcli.predict(frame).absorption_db == pytest.approx([52.736])
    assert absorpcli.predict(
        pd.DataFrame({"timestamp": pd.to_datetime(["1978-04-15"])}), rz=100
    ).hour == [0]


@pytest.mark.parametrize(
    "read",
    [
        lambda path: pd.read_csv(path, comment="#"),
        lambda path: pl.read_csv(path, comment_prefix="#", null_values="n/a"),
    ],
)
def test_fit_and_compare(read):
    path = ROOT / "examples/synthetic_log.csv"
    fit, expected = (absorpcli.fit(log, at="52.1,5.2") for log in (read(path), path))
    assert (fit.rms_db, fit.skipped, fit.outliers[0].line) == (
        pytest.approx(expected.rms_db),
        2,
        77,
    )
    scores = absorpcli.compare(
        read(path), at="52.1,5.2", coefficients=fit, model="auto", by="year", drop_outliers=True
    )
    assert list(scores.columns) == ["year", "model", "rows", "bias_db", "rms_db", "max_db"]
    assert scores.rms_db == pytest.approx([1] * 6, abs=0.25)  # the noise that the log was made with


def test_results_of_different_kinds_go_back_in():
    results = [absorpcli.predict(month=4, rz=0), absorpcli.predict(date="1978-10-15", hour=9, rz=0)]
    frame = pd.concat([pd.DataFrame(result.columns) for result in results * 2])
    assert absorpcli.predict(frame).absorption_db == pytest.approx([41.2, 23.6] * 2)


@KINDS
def test_errors_and_warnings(kind):
    with pytest.raises(absorpcli.InputError, match="row 1, column 'rz'"):
        absorpcli.predict(kind({"rz": [1.0, None]}), month=4)
    with pytest.warns(UserWarning, match="licensed"):
        absorpcli.predict(kind({"rz": [1], "licensed": ["2020-01-01"]}))
    assert absorpcli.predict(
        kind({"rz": [0], "x": [2200]}), month=4, column={"freq_khz": "x"}
    ).absorption_db == pytest.approx([41.2])
    assert absorpcli.predict(kind({"rz": []}), month=4).absorption_db.shape == (0,)


def test_a_range_of_pandas_dates_gets_whole_days():
    path, days = {"tx": "JO62", "rx": "JN58", "rz": 50}, pd.date_range("2027-01-01", periods=3)
    assert absorpcli.link(date=days, **path).chance_pct.shape == (3, 24, 10)
    assert absorpcli.window(date=pd.Series(days), **path).luf_mhz.shape == (3, 24)
    assert absorpcli.window(date=days + pd.Timedelta(hours=6), **path).hour.tolist() == [6, 6, 6]


def test_an_options_name_leads_to_its_keyword():
    with pytest.raises(TypeError, match="write utc_offset"):
        absorpcli.link(tx="JO62", rx="JN58", tz="UTC")


def test_a_warning_that_offers_an_option_says_how_python_spells_it():
    frame = pd.DataFrame({"rx": ["JN58"], "Pwr": [23]})
    with pytest.warns(UserWarning, match=r"--column power_w=Pwr.*column=\{NAME: HEADING\}"):
        absorpcli.link(frame, tx="IO91", freq_mhz=7, hour=12, rz=50)
