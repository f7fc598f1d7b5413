"""A ray of two hops from sporadic E, under made-up patches."""

import numpy as np
import pytest

import absorpcli
from absorpcli.models.ionosphere import MonthlyIonosphere, SporadicE

# Too long for one hop, and too high for any other layer.
PATH = {"tx": "40,-20", "rx": "40,15", "month": 6, "hour": 12, "rz": 10, "freq_mhz": 50}


def test_the_weaker_of_two_patches_decides(monkeypatch):
    def link_under(*patches_mhz):
        def patches(_, points):
            median_mhz = np.resize(patches_mhz, len(points.path))
            return SporadicE(median_mhz, 1.5 * median_mhz)

        monkeypatch.setattr(MonthlyIonosphere, "sporadic_e", patches)
        result = absorpcli.link(**PATH, mode="ft8")
        assert (result.hops, result.layer) == (2, "Es")
        return float(result.snr_db), float(result.chance_pct)

    both_weak = link_under(9.0, 9.0)
    assert link_under(9.0, 14.0) == pytest.approx(both_weak)
    assert link_under(14.0, 9.0) == pytest.approx(both_weak)
    assert np.greater(link_under(14.0, 14.0), np.add(both_weak, 5)).all()
