"""Real calls, placed by their prefixes, against the squares that were logged for them."""

import csv
import functools

import maidenhead
import numpy as np
import pytest
from validation.figures import DATA, table

from absorpcli.physics.geometry import separation_km
from absorpcli.store.prefixes import UnplacedCall, place_of_call

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")


def error_km(call, square):
    try:
        area = place_of_call(call)
    except UnplacedCall:
        return np.nan
    return separation_km(area.lat, area.lon, *maidenhead.to_location(square, center=True))


@functools.cache
def figures():
    """The number of calls, the share that is placed, and the median and ninth decile in km."""
    with open(DATA / "calls" / "calls.csv", newline="") as file:
        errors_km = np.array([error_km(row["call"], row["square"]) for row in csv.DictReader(file)])
    return (
        len(errors_km),
        100 * np.isfinite(errors_km).mean(),
        *np.nanpercentile(errors_km, [50, 90]),
    )


def tables():
    """Yield the table of docs/accuracy.md."""
    count, placed_pct, median_km, decile_km = figures()
    header = ["Calls", "Placed (%)", "Median error (km)", "Nine in ten within (km)"]
    yield table(header, [[str(count), f"{placed_pct:.1f}", f"{median_km:.0f}", f"{decile_km:.0f}"]])


def test_real_calls_are_placed_near_their_squares():
    count, placed_pct, median_km, decile_km = figures()
    assert count == 2500
    assert placed_pct >= 99 and median_km <= 260 and decile_km <= 1100
