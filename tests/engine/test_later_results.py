"""The results that Python computes on their first use, and the frequencies that have a name."""

import pickle

import numpy as np
import pytest

import absorpcli
from absorpcli.engine.link_terms import RaySummary

PATH = {"tx": "IO91", "rx": "FN20", "date": "2026-01-10", "rz": 50}
CASE = PATH | {"hour": 12, "freq_mhz": 14.2}
CONTEST_MHZ = [1.9, 3.6, 7.1, 14.2, 21.2, 28.5]


def test_a_frame_of_one_row_has_the_terms_of_its_budget():
    frame = {"hour": ["12:00"], "freq_mhz": ["20m"], "mode": ["CW"], "kp": [6], "offer": ["mine"]}
    framed = absorpcli.link(frame, **PATH)
    plain = absorpcli.link(**CASE, mode="cw", kp=6)
    for name in ("spreading_db", "noise_dbw", "strong_pct", "storm_factor"):
        assert getattr(framed, name) == pytest.approx([getattr(plain, name)])
    assert [ray.snr_db for ray in framed.rays[0]] == [ray.snr_db for ray in plain.rays]
    assert framed.offer.tolist() == ["mine"]


def test_the_terms_of_todays_ionosphere_stand_only_where_it_is_in_use():
    assert not hasattr(absorpcli.link(**CASE), "storm_factor")
    assert absorpcli.link(**CASE, kp=6).storm_factor != 1


def test_a_late_result_is_that_of_the_inputs_as_they_were():
    inputs = {"hour": np.array([13.0, 14.0]), "freq_mhz": np.array([14.2, 21.2])}
    expected_w = absorpcli.link(**PATH, **inputs, target=50).needed_power_w
    result = absorpcli.link(**PATH, **inputs, target=50)
    for values in inputs.values():
        values /= 2
    assert result.needed_power_w.tolist() == expected_w.tolist()


def test_a_pickle_holds_the_late_results_and_needs_no_means_to_compute_them():
    result = absorpcli.link(**CASE)
    other = pickle.loads(pickle.dumps(result))
    assert (other.band, other.spreading_db) == ("20m", result.spreading_db)
    assert not hasattr(other, "nothing")
    assert pickle.loads(pickle.dumps(other)).delay_ms == result.delay_ms


def test_a_ray_that_was_pickled_without_its_delay_still_loads():
    assert np.isnan(RaySummary("F", 2, 5.0, 20.0, 0.0, 0.0, 3.0, 50.0, True).delay_ms)


def test_a_name_of_frequencies_is_a_last_axis():
    link = absorpcli.link(**PATH, freq_mhz="contest")
    assert link.shape == (24, 6)
    assert link.freq_mhz[0].tolist() == CONTEST_MHZ
    framed = absorpcli.link({"hour": [3, 12]}, **PATH, freq_mhz="Contest")
    assert framed.snr_db == pytest.approx(link.snr_db[[3, 12]], abs=1e-3)
    assert absorpcli.predict(month=1, hour=[9, 12], rz=50, freq_mhz="marine").shape == (2, 7)


def test_window_chooses_from_a_name_of_frequencies():
    named, listed = (absorpcli.window(**PATH, freq_mhz=each) for each in ("contest", CONTEST_MHZ))
    assert named.best_band.tolist() == listed.best_band.tolist()
    assert "17m" in absorpcli.window(**PATH).best_band.tolist()
    assert "17m" not in named.best_band.tolist()
