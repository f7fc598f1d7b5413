"""`window`'s search from coarse to fine, against trying every frequency with `link`."""

import numpy as np
import pytest

import absorpcli

EVERY_MHZ = np.arange(10, 301)[:, None] / 10


@pytest.mark.parametrize(
    ("spread_deg", "antenna"), [(2, "dipole:15m"), (12, "isotropic"), (60, "vertical")]
)
def test_the_search_finds_what_trying_all_does(spread_deg, antenna):
    random = np.random.default_rng(spread_deg)
    size = 150
    lat, lon = random.uniform(-60, 60, size), random.uniform(-120, 120, size)
    case = {
        "tx_lat": lat,
        "tx_lon": lon,
        "rx_lat": np.clip(lat + random.normal(0, spread_deg, size), -90, 90),
        "rx_lon": np.clip(lon + random.normal(0, spread_deg, size), -180, 180),
        "month": random.integers(1, 13, size),
        "hour": random.uniform(0, 24, size),
        "rz": random.uniform(0, 200, size),
        "need_db": random.uniform(-28, 20, size),
    }
    window = absorpcli.window(**case, antenna=antenna)
    by_path = {name: values[:, None] for name, values in case.items()}
    every = absorpcli.link(**by_path, antenna=antenna, freq_mhz=EVERY_MHZ.ravel())
    is_usable = ((every.snr_db >= every.need_db) & (every.freq_mhz < every.muf_mhz)).T
    luf_mhz = np.where(is_usable.any(axis=0), EVERY_MHZ[is_usable.argmax(axis=0), 0], np.nan)
    assert np.array_equal(window.luf_mhz, luf_mhz, equal_nan=True)

    # The chance has ripples of a few tenths of a point, and the search may stop on a lesser one.
    best = absorpcli.link(**case, antenna=antenna, freq_mhz=window.best_mhz)
    shortfall_pct = every.chance_pct.max(axis=1) - best.chance_pct
    assert shortfall_pct.max() < 0.5
    assert np.mean(shortfall_pct < 0.01) > 0.95


def test_a_window_between_two_coarse_frequencies_is_found():
    """Each need is just under the path's highest SNR, so that only that peak is usable."""
    path = {"tx": "50,5", "month": 3, "hour": 12, "rz": 100, "antenna": "dipole:30m"}
    path |= {"rx_lat": 45, "rx_lon": np.linspace(8, 30, 12)[:, None]}
    every = absorpcli.link(**path, freq_mhz=EVERY_MHZ.ravel())
    snr_db = np.where(every.freq_mhz < every.muf_mhz, every.snr_db, -np.inf)
    need_db = snr_db.max(axis=1, keepdims=True) - 0.001
    luf_mhz = EVERY_MHZ[(snr_db >= need_db).argmax(axis=1)]
    assert absorpcli.window(**path, need_db=need_db).luf_mhz.tolist() == luf_mhz.tolist()


def test_the_better_of_two_lobes_is_found():
    """A dipole 30 m up has a lobe every few MHz."""
    case = {"tx": "7,23", "rx": "3,13.8", "month": 7, "hour": 12, "rz": 156, "power_w": 1}
    every = absorpcli.link(**case, antenna="dipole:30m", freq_mhz=EVERY_MHZ.ravel())
    best_mhz = EVERY_MHZ[every.chance_pct.argmax(), 0]
    assert absorpcli.window(**case, antenna="dipole:30m").best_mhz == best_mhz


def test_more_bands_than_a_chunk_holds():
    case = {"tx": "IO91", "rx": "JN61", "month": 6, "hour": 12, "rz": 60}
    bands_mhz = np.linspace(1, 30, 32_001)
    best_pct = absorpcli.link(**case, freq_mhz=bands_mhz).chance_pct.max()
    assert absorpcli.window(**case, freq_mhz=bands_mhz).chance_pct == pytest.approx(best_pct)
