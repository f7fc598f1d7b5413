"""The bands' edges, and the sets of frequencies that have a name.

`notation.py` has the one frequency for which a band's name stands.
"""

from functools import lru_cache

from absorpcli.inputs.notation import AMATEUR_BANDS, BROADCAST_BANDS

# The lowest and the highest frequency in MHz. 60m and 15m are bands of both kinds.
AMATEUR_EDGES_MHZ = {
    "160m": (1.8, 2.0),
    "80m": (3.5, 4.0),
    "60m": (5.25, 5.45),
    "40m": (7.0, 7.3),
    "30m": (10.1, 10.15),
    "20m": (14.0, 14.35),
    "17m": (18.068, 18.168),
    "15m": (21.0, 21.45),
    "12m": (24.89, 24.99),
    "10m": (28.0, 29.7),
    "6m": (50.0, 54.0),
}
BROADCAST_EDGES_MHZ = {
    "120m": (2.3, 2.495),
    "90m": (3.2, 3.4),
    "75m": (3.9, 4.0),
    "60m": (4.75, 5.06),
    "49m": (5.9, 6.2),
    "41m": (7.2, 7.45),
    "31m": (9.4, 9.9),
    "25m": (11.6, 12.1),
    "22m": (13.57, 13.87),
    "19m": (15.1, 15.8),
    "16m": (17.48, 17.9),
    "15m": (18.9, 19.02),
    "13m": (21.45, 21.85),
    "11m": (25.67, 26.1),
}

# A station's or a log's frequency belongs to a band if it is within this share of the band's own.
BAND_TOLERANCE = 0.12

_TROPICAL_60M_MHZ = 4.9
FREQUENCY_SETS_MHZ = {
    "contest": [AMATEUR_BANDS[name] for name in ("160m", "80m", "40m", "20m", "15m", "10m")],
    "broadcast": sorted([*BROADCAST_BANDS.values(), _TROPICAL_60M_MHZ]),
    "marine": [2.182, 4.125, 6.215, 8.291, 12.29, 16.42, 22.1],
}

BROADCAST_MARGIN_MHZ = 0.15  # many stations sit this far outside a broadcast band
WIDE_BROADCAST_EDGES_MHZ = {
    name: (round(low - BROADCAST_MARGIN_MHZ, 6), round(high + BROADCAST_MARGIN_MHZ, 6))
    for name, (low, high) in BROADCAST_EDGES_MHZ.items()
}


@lru_cache(maxsize=4096)  # a schedule has many rows on each frequency
def is_near_broadcast_band(freq_mhz: float) -> bool:
    """Whether a frequency lies in a broadcast band or in its margins."""
    return any(low <= freq_mhz <= high for low, high in WIDE_BROADCAST_EDGES_MHZ.values())


def spans_in_use(band: str) -> list[tuple[float, float]]:
    """Return the edges in MHz of each band of this name, a broadcast band's with its margins."""
    kinds = (AMATEUR_EDGES_MHZ, WIDE_BROADCAST_EDGES_MHZ)
    return [edges[band] for edges in kinds if band in edges]
