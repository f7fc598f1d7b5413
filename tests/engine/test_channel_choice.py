"""The choice of channels, against trying every set."""

from itertools import combinations

import numpy as np
import pytest

import absorpcli
from absorpcli.engine import channel_choice
from absorpcli.engine.channel_choice import choose_channels

WITHIN_PCT = 0.2


def score(chance_pct, channels):
    return chance_pct[list(channels)].max(axis=0).mean(dtype=float)


def assert_near_the_best(chance_pct, count):
    sets = choose_channels(chance_pct.astype(np.float32), count)
    assert [len(set(each.channels)) for each in sets] == list(range(1, count + 1))
    for size, (mean_pct, channels) in enumerate(sets, 1):
        every_set = combinations(range(len(chance_pct)), size)
        best_pct = max(score(chance_pct, each) for each in every_set)
        assert score(chance_pct, channels) >= best_pct - WITHIN_PCT
        assert mean_pct == pytest.approx(score(chance_pct, channels), abs=1e-3)


def random_chances(seed):
    """Return noise, all-or-nothing chances, or a window of open frequencies for each case."""
    draw = np.random.default_rng(seed)
    shape = (draw.integers(8, 19), draw.integers(5, 120))
    if seed % 3 == 0:
        return 100 * draw.random(shape) ** 3
    if seed % 3 == 1:
        return 100.0 * (draw.random(shape) < 0.2)
    off_centre = np.arange(shape[0])[:, None] - draw.uniform(0, shape[0], shape[1])
    return 100 * np.exp(-((off_centre / draw.uniform(0.5, 3, shape[1])) ** 2))


@pytest.mark.parametrize("seed", range(30))
def test_random_chances(seed):
    assert_near_the_best(random_chances(seed), 5)


@pytest.mark.parametrize("seed", range(8))
def test_real_chances_with_the_narrow_beam_of_the_largest_plan(seed, monkeypatch):
    monkeypatch.setattr(channel_choice, "_BEAM_CHANCES", 0)
    draw = np.random.default_rng(seed)
    lat, lon = draw.uniform(-55, 55), draw.uniform(-150, 150)
    off_lat, off_lon = draw.uniform(-1, 1, (2, 3, 1, 1, 1)) * draw.choice([3, 10, 30])
    chance_pct = absorpcli.link(
        tx_lat=lat,
        tx_lon=lon,
        rx_lat=lat + off_lat,
        rx_lon=lon + off_lon,
        month=np.array([1, 4, 7])[:, None, None],
        hour=np.arange(0, 24, 2)[:, None],
        freq_mhz=np.geomspace(2, 24, 20),
        rz=draw.uniform(0, 150),
        mode="cw",
    ).chance_pct
    if seed % 2:  # a net
        chance_pct = chance_pct.min(axis=0)
    assert_near_the_best(chance_pct.reshape(-1, 20).T, 5)


def test_the_best_single_channel_need_not_be_in_the_best_pair():
    chance_pct = np.array([[100.0, 0], [60, 60], [0, 100]])
    assert choose_channels(chance_pct, 2) == [(60, (1,)), (100, (0, 2))]


@pytest.mark.parametrize(("gain_pct", "count"), [(1.9, 1), (2.1, 2)])
def test_unasked_it_stops_within_a_point_of_all_candidates(gain_pct, count):
    assert len(choose_channels(np.array([[90, 50], [0, 50 + gain_pct]]))) == count


def test_unasked_it_stops_at_six():
    assert len(choose_channels(100 * np.eye(9))) == 6


def test_channels_that_gain_nothing_are_still_distinct():
    assert choose_channels(np.zeros((3, 4)), 3)[-1] == (0, (0, 1, 2))
