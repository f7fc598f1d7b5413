"""The sun against PyEphem, an independent program."""

import math

import ephem
import numpy as np

import absorpcli


def test_the_zenith_angle_is_good_to_a_tenth_of_a_degree_from_1900_to_2100():
    random = np.random.default_rng(1)
    dates = np.datetime64("1900-01-01T00:00") + random.integers(0, 200 * 525_960, 2000).astype(
        "m8[m]"
    )
    lats, lons = random.uniform(-90, 90, 2000), random.uniform(-180, 180, 2000)
    expected = []
    for date, lat, lon in zip(dates.tolist(), lats, lons, strict=True):
        place = ephem.Observer()
        place.lat, place.lon, place.date, place.pressure = (
            math.radians(lat),
            math.radians(lon),
            date,
            0,
        )
        expected.append(90 - math.degrees(ephem.Sun(place).alt))
    cos_chi = absorpcli.predict(date=dates, lat=lats, lon=lons, rz=0).cos_chi
    assert np.abs(np.degrees(np.arccos(cos_chi)) - expected).max() < 0.02
