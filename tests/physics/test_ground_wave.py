"""The ground wave against its limits in theory."""

import numpy as np
import pytest

from absorpcli.inputs.antennas import GROUNDS
from absorpcli.physics.ground_wave import ground_wave_field_dbuv


def fields(freq_mhz, distance_km, ground):
    return ground_wave_field_dbuv(np.array(freq_mhz), np.array(distance_km), ground)


def test_over_the_sea_it_starts_at_300_mv_per_m_and_falls_with_the_distance():
    vertical, _ = fields([1.0], [1.0, 10.0], "sea")
    assert vertical == pytest.approx(20 * np.log10([300e3, 30e3]), abs=0.2)


def test_over_land_it_reaches_nortons_limit():
    """Far out on a flat earth the attenuation is 1 / 2p, with p = k d |Z|² / 2."""
    epsilon = 5 - 17975j * 0.001 / 20
    wavenumber_per_km = 2 * np.pi * 20 / 0.29979
    impedances = np.array([np.sqrt(epsilon - 1) / epsilon, np.sqrt(epsilon - 1)])
    expected = 20 * np.log10(300e3 / 2 / (wavenumber_per_km * 2 * np.abs(impedances) ** 2))
    assert np.concatenate(fields([20.0], [2.0], "poor")) == pytest.approx(expected, abs=0.4)


def test_beyond_the_horizon_it_decays_by_the_first_root_of_airys_function():
    """Horizontally, the root is 2.338 exp(-jπ/3), whatever the ground."""
    scale = (2 * np.pi * 10 / 0.29979 * 8729 / 2) ** (1 / 3)
    decay_db = 8.686 * 2.338 * np.sin(np.pi / 3) * scale * 500 / 8729
    _, (near, far) = fields([10.0], [500.0, 1000.0], "sea")
    assert near - far == pytest.approx(decay_db + 10 * np.log10(2), abs=0.1)


@pytest.mark.parametrize("ground", GROUNDS)
def test_it_is_finite_and_falls_everywhere(ground):
    distance_km = [0, *np.geomspace(1, 40_030, 300)]
    for field in fields(np.geomspace(1, 54, 30)[:, None], distance_km, ground):
        assert np.isfinite(field).all()
        assert (field[:, 0] == field[:, 1]).all()
        assert (np.diff(field[:, 1:]) < 0).all()
