"""The lines under one path's grid: where to point the antenna, and the sun at each end."""

import numpy as np

from absorpcli.arrays import Columns, take
from absorpcli.inputs.notation import clock_text
from absorpcli.physics.sun import sky_at, sunrise_and_sunset
from absorpcli.render.labels import Labels, time_days


def path_facts(columns: Columns, labels: Labels, rows: list[int]) -> list[str]:
    """Return the lines for these rows of one path and day. A path without ends has none."""
    if "tx_lat" not in labels.text:
        return []
    row = rows[len(rows) // 2]  # on a day when the clocks change, they have changed by then
    case = take(columns, np.array([row]))
    sun = (f"{labels.text[f'{end}_lat'][row]}: {_sun_words(case, end)}" for end in ("tx", "rx"))
    lines = ["; ".join(sun)]
    short_deg = (case["bearing_deg"] + 180 * case["long_path"]).item()
    if not np.isnan(short_deg):
        short, long = (round(short_deg + turn_deg) % 360 for turn_deg in (0, 180))
        lines.insert(0, f"Bearing {short}° by the short path, {long}° by the long")
    return lines


def _sun_words(case: Columns, end: str) -> str:
    """Return the sunrise and the sunset at one end, on the grid's clock."""
    lat_deg = case[f"{end}_lat"]
    lon_deg = case[f"{end}_lon"]
    midnight_days = time_days(case) - case["hour"].item() / 24
    hours = sunrise_and_sunset(midnight_days, lat_deg, lon_deg)
    if np.isnan(hours).any():
        is_up = sky_at(np.array([midnight_days]), lat_deg, lon_deg).level.item() > 0
        return "the sun does not set" if is_up else "the sun does not rise"
    sunrise, sunset = (clock_text(round(60 * hour) / 60 % 24) for hour in hours.tolist())
    return f"sunrise {sunrise}, sunset {sunset}"
