"""ITU-R P.533 against values computed by ITU's program, ITURHFProp 14, and against the method
worked by hand.
"""

import math

import numpy as np
import pytest

import absorpcli
from absorpcli.physics.sun import sky_at
from absorpcli.store.package_data import p533

INPUTS = (
    "tx_lat",
    "tx_lon",
    "rx_lat",
    "rx_lon",
    "month",
    "hour",
    "rz",
    "freq_mhz",
    "hops",
    "height_km",
)
# Each case, then distance in km; at the midpoint χ, foE, dip, fL, the noon factor and p; and the
# loss in dB.
ITU = [
    ((0.59, 19.26, 0.59, 19.26, 4, 12, 199, 16.34, 1, 110),
     (0.0, 21.07, 4.128, -24.59, 0.367, 332.1, 1.380, 2.425)),
    ((15.88, 176.03, 4.49, 145.45, 8, 2, 8, 1.78, 2, 300),
     (3571.5, 9.87, 3.433, 7.98, 0.128, 285.5, 1.602, 249.122)),
    ((49.44, 3.52, 63.33, 16.09, 9, 11, 18, 7.82, 1, 110),
     (1720.4, 53.95, 2.901, 70.49, 1.234, 252.9, 0.996, 12.656)),
    ((-52.43, 168.42, -52.43, 168.42, 3, 22, 43, 11.46, 1, 110),
     (0.0, 61.81, 2.834, -76.10, 1.646, 287.3, 0.950, 1.833)),
    ((3.03, 149.63, -15.1, 107.36, 1, 6, 50, 3.32, 3, 110),
     (5070.5, 38.19, 3.411, -29.01, 0.555, 274.3, 1.553, 144.798)),
    ((-25.17, 119.81, -20.37, 91.65, 6, 4, 176, 4.81, 2, 110),
     (2930.5, 48.87, 3.717, -58.85, 1.219, 230.3, 1.427, 60.838)),
    ((22.65, -46.54, 5.22, -44.85, 12, 18, 163, 3.49, 1, 300),
     (1946.6, 57.86, 3.486, 37.38, 0.594, 231.8, 1.283, 36.985)),
    ((57.09, 123.49, 57.09, 123.49, 9, 2, 155, 5.09, 1, 110),
     (0.0, 57.74, 3.359, 73.50, 1.510, 248.3, 0.912, 12.577)),
    ((42.29, 151.41, 27.23, 114.67, 12, 2, 23, 2.69, 2, 300),
     (3712.2, 61.74, 2.870, 50.95, 1.009, 262.5, 1.416, 70.451)),
    ((-30.44, 9.7, -30.44, 9.7, 10, 6, 164, 10.1, 1, 110),
     (0.0, 74.05, 2.797, -62.35, 0.732, 357.5, 1.511, 1.934)),
    ((59.59, -11.28, 55.95, 8.56, 7, 12, 186, 2.05, 1, 300),
     (1238.6, 36.67, 3.762, 71.68, 1.248, 270.4, 0.947, 59.460)),
    ((-12.2, 21.0, -16.36, 42.99, 12, 9, 84, 14.65, 1, 300),
     (2412.9, 14.41, 3.807, -50.85, 0.710, 300.0, 1.484, 10.628)),
]  # fmt: skip


def sky(month, hour, lat, lon):
    day = np.datetime64(f"2026-{month:02d}-15").astype(float)
    return sky_at(np.array([day + hour / 24]), np.array([lat]), np.array([lon]))


@pytest.mark.parametrize(("case", "expected"), ITU)
def test_against_itu(case, expected):
    distance_km, chi_deg, foe_mhz, dip_deg, fl_mhz, noon, exponent, loss_db = expected
    result = absorpcli.oblique(model="p533", **dict(zip(INPUTS, case, strict=True)))
    assert abs(result.absorption_db - loss_db) <= 0.025 * loss_db + 0.03
    assert result.distance_km == pytest.approx(distance_km, abs=0.2)
    assert math.degrees(math.acos(result.cos_chi)) == pytest.approx(chi_deg, abs=0.5)

    month, hour, rz = case[4:7]
    middle, method = sky(month, hour, result.lat, result.lon), p533()
    season = np.array([(month - 1 + 6 * (result.lat < 0)) % 12.0])
    gyro, dip = method.gyro_and_dip(middle)
    assert method.foe_mhz(middle, np.array([rz]))[0] == pytest.approx(foe_mhz, rel=0.01)
    assert np.degrees(dip)[0] == pytest.approx(dip_deg, abs=0.02)
    assert gyro[0] == pytest.approx(fl_mhz, abs=0.002)
    assert method.noon_factor(middle.lat_deg, season)[0] == pytest.approx(noon, abs=0.1)
    assert method.exponent(middle, dip, season)[0] == pytest.approx(exponent, abs=0.002)


def test_foe_after_sunset():
    """On the equator the sun sets at 18 h, so an hour later the first night term holds: 0.072^1.31
    exp(-1.4).
    """
    noon = sky(3, 12, 0, 0)
    evening = sky(3, 19 - float(noon.hour_angle[0]) * 12 / math.pi, 0, 0)
    b = math.cos(evening.declination[0]) ** (-1.93 + 1.92)
    expected = ((1 + 0.0094 * (63.7 - 66)) * b * (23 + 116) * 0.072**1.31 * math.exp(-1.4)) ** 0.25
    assert p533().foe_mhz(evening, np.zeros(1))[0] == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize(("month", "hour", "lat"), [(3, 3, 0), (12, 12, 89), (6, 12, -90)])
def test_foe_rests_on_its_floor_late_at_night_and_in_polar_night(month, hour, lat):
    assert p533().foe_mhz(sky(month, hour, lat, 0), np.zeros(1))[0] == pytest.approx(
        (0.004 * (1 + 0.021 * 63.7) ** 2) ** 0.25
    )


def test_penetration():
    expected = np.array([0.225, 0.375, 0.35, 0.34]) / 0.34
    assert p533().penetration(np.array([0.475, 1.65, 6.1, 20])) == pytest.approx(expected)


def test_rz_is_capped_at_160():
    result = absorpcli.predict(model="p533", month=6, hour=12, rz=[150, 160, 300])
    assert result.absorption_db[0] < result.absorption_db[1] == result.absorption_db[2]
    assert list(result.note) == ["", "", "rz_high"]
