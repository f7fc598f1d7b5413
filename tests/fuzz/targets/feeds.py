"""The published files of sunspot numbers and of space weather."""

import absorpcli

from . import Target, saved

SUNSPOT_SEEDS = [
    b"1978;04;1978.288; 109.0; 7.4; 30;1\n1978 05  1978.371 :  119.0   1.5\n",
    b'[{"time-tag": "1978-04", "smoothed_ssn": 109}, {"time-tag": "2031-05", "predicted_ssn": 19}]',
]
WEATHER_SEEDS = [
    b'[["time_tag","Kp"],["2026-12-21 06:00:00.000","5.00"]]',
    b'[{"time_tag": "2026-12-21T06:25:00Z", "flux": 1e-5, "energy": "0.1-0.8nm"}]',
    b'[{"time_tag": "2026-12-21T06:25Z", "flux": 20, "energy": ">=10 MeV"},'
    b'{"time_tag": "2026-12-21T06:25Z", "flux": 2.5, "energy": ">=50 MeV"}]',
]


def sunspots(data):
    absorpcli.predict(date=["1978-04-15", "2027-01-01"], indices=saved(data))


def weather(data):
    absorpcli.predict(
        date="2026-12-21T06:30Z", at=["80,0", "55,-100"], rz=50, freq_mhz=10, weather=saved(data)
    )


TARGETS = {
    "sunspots": Target(sunspots, SUNSPOT_SEEDS),
    "weather": Target(weather, WEATHER_SEEDS, rounds=300),
}
