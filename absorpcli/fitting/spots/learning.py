"""What a log teaches of each far station: its square, and hour by hour how it differs."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.stations import nearest_band
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.spots.offsets import distinct_values
from absorpcli.inputs.quantities import OTHER_END
from absorpcli.inputs.values import parse_place
from absorpcli.logs.formats.reader import End
from absorpcli.store.far_stations import LARGEST_DB, FarStation


def far_stations(spots: Columns, own_end: End) -> dict[str, FarStation]:
    """Return the far stations of these spots by call, each with a square or some hours, or both."""
    far_end = OTHER_END[own_end]
    hours = defaultdict[str, dict[str, dict[str, float]]](dict)
    for call, band, hour, median_db in _hourly_medians(spots, far_end):
        hours[call].setdefault(band, {})[hour] = median_db

    stations = latest_squares(spots, far_end)
    for call, by_band in hours.items():
        far = stations.get(call, FarStation())
        is_heard = own_end == "rx"
        stations[call] = (
            far._replace(hearing=by_band) if is_heard else far._replace(sending=by_band)
        )
    return stations


def latest_squares(spots: Columns, end: End) -> dict[str, FarStation]:
    """Return each call at this end with the square of its latest spot that has one."""
    moments = _moments(spots)
    rows = np.flatnonzero(~spots["rough"] & ~np.isnat(moments))
    in_time = rows[np.argsort(moments[rows], kind="stable")]
    latest_rows = dict(zip(spots[f"{end}_call"][in_time].tolist(), in_time.tolist(), strict=True))
    return {
        call: FarStation(
            square=_square(spots[f"{end}_lat"].item(row), spots[f"{end}_lon"].item(row)),
            seen=str(moments[row].astype("M8[m]")),
        )
        for call, row in latest_rows.items()
        if _is_whole(call)
    }


def _hourly_medians(spots: Columns, end: End) -> Iterator[tuple[str, str, str, float]]:
    """Yield each call, band and hour that has used spots, with their median difference in dB."""
    used = spots["used"] & ~np.isnat(spots["date"])  # a table may give only the month
    if not used.any():
        return
    call_of_row, calls = distinct_values(spots[f"{end}_call"][used])
    band_of_row, bands = distinct_values(nearest_band(spots["freq_mhz"][used]))
    hours = _moments(spots)[used].astype("M8[h]")
    groups = Groups(call_of_row, band_of_row, hours.astype(np.int64))
    medians_db = groups.median(spots["measured_db"][used] - spots["snr_db"][used])
    for row, median_db in zip(groups.first.tolist(), medians_db.tolist(), strict=True):
        call, band = calls[call_of_row[row]], bands[band_of_row[row]]
        if _is_whole(call) and band and abs(median_db) <= LARGEST_DB:
            yield call, band, str(hours[row]), round(median_db, 1) + 0.0  # adding 0 turns -0 into 0


def _moments(spots: Columns) -> Array:
    moments: Array = spots["date"] + np.round(spots["hour"] * 3600).astype("m8[s]")
    return moments


def _is_whole(call: str) -> bool:
    """A reader writes `?` for a character that no call has."""
    return call != "" and "?" not in call


def _square(lat: float, lon: float) -> str:
    """Return a place's locator: of 4 characters if it is that square's centre, and else of 6."""
    import maidenhead

    # The pole and the date line lie on the edge of the last square.
    locator: str = maidenhead.to_maiden(min(lat, 89.999), min(lon, 179.999), 3)
    return locator[:4] if parse_place("at", locator[:4]) == (lat, lon) else locator
