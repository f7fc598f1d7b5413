"""One record for each column of results: what it means, how it is written, and who offers it.

A command's usual columns are listed in `commands.py`. An optional result is computed only if it is
in the settings' `wanted`; a link's are computed in `engine/link_results.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple


class Result(NamedTuple):
    """A column that a command works out."""

    name: str
    meaning: str  # for the manual, in Markdown
    decimals: int | None = None  # None for text, and for a number that is written as its input is
    trimmed: bool = False  # whether trailing zeros are left out
    optional_in: Sequence[str] = ()  # the commands that write it only if --columns names it
    is_cheap: bool = False  # Python's functions compute it at once, and not on its first use


LINKS = ("link", "window")
USUAL_TARGET_PCT = 90.0  # the chance that `needed_power_w` is for
TARGET_LIMITS_PCT = (1, 99.9)

_RECORDS = (
    Result("date", "The date on the row's clock; empty for a month alone"),
    Result("month", "Its month"),
    Result("hour", "The time on that clock, in decimal hours"),
    Result("utc_offset", "The hours by which that clock is ahead of UTC"),
    Result("lat", "The latitude of the place, or of the path's midpoint"),
    Result("lon", "Its longitude"),
    Result("distance_km", "The path's length along the ground", decimals=3, trimmed=True),
    Result(
        "bearing_deg", "The direction of the path at the sender, clockwise from north", decimals=1
    ),
    Result("rz", "The solar index that was used, on the Zurich scale"),
    Result("cos_chi", "The cosine of the sun's zenith angle", decimals=4),
    Result("hops", "The ray's number of hops; 0 for the ground wave"),
    Result("layer", "What reflects the ray: `E` or `F`, and in `link` also `Es` or `ground`"),
    Result("height_km", "The height of reflection"),
    Result("elevation_deg", "The ray's angle above the horizon at each end", decimals=2),
    Result(
        "sec_i", "The secant of the ray's angle of incidence on the absorbing layer", decimals=4
    ),
    Result("fv_mhz", "The equivalent vertical frequency", decimals=4, trimmed=True),
    Result(
        "absorption_db",
        "The ray's absorption over all its hops, with any `flare_db`, `polar_db` and `aurora_db`",
        decimals=2,
    ),
    Result("uncertainty_db", "The uncertainty of that absorption", decimals=2),
    Result("flare_db", "The part of the absorption that a flare causes", decimals=2),
    Result("polar_db", "The part of the absorption that protons cause", decimals=2),
    Result(
        "aurora_db",
        "The part of the absorption that a magnetic storm causes",
        decimals=2,
        optional_in=("predict", "oblique", *LINKS),
        is_cheap=True,
    ),
    Result(
        "muf_mhz",
        "The highest frequency that the E or F2 layer reflects on half the days",
        decimals=2,
    ),
    Result("loss_db", "The loss of the path between isotropic antennas", decimals=2),
    Result(
        "field_dbuv", "The field strength in dB(µV/m), for your power, without `--gain`", decimals=2
    ),
    Result("snr_db", "The median signal-to-noise ratio in 2500 Hz", decimals=2),
    Result(
        "chance_pct",
        "The [share of days](method.md#the-chance) with an opening. "
        "In `window` it is that of `best_band`.",
        decimals=1,
    ),
    Result("luf_mhz", "The lowest usable frequency; empty if the path is closed", decimals=1),
    Result(
        "best_mhz",
        "The frequency with [the best chance](method.md#the-window), of 1-30 MHz",
        decimals=1,
    ),
    Result("best_band", "The band with the best chance, of those in `--freq`"),
    Result("model", "The [model](method.md#absorption) that gave the absorption"),
    Result("note", "The row's [notes](#notes), joined by `;`"),
    Result(
        "tx_gain_dbi",
        "The sending antenna's gain along [the reported ray](method.md#noise-and-the-snr)",
        decimals=2,
        optional_in=LINKS,
        is_cheap=True,
    ),
    Result(
        "rx_gain_dbi",
        "The receiving antenna's gain along it",
        decimals=2,
        optional_in=LINKS,
        is_cheap=True,
    ),
    Result(
        "signal_dbm",
        "The median power at the receiver's input. S9 is -73 dBm.",
        decimals=2,
        optional_in=LINKS,
        is_cheap=True,
    ),
    Result(
        "fof2_mhz",
        "The F2 layer's critical frequency at the midpoint",
        decimals=2,
        optional_in=LINKS,
        is_cheap=True,
    ),
    Result(
        "foes_mhz",
        "The median critical frequency of sporadic E at the midpoint",
        decimals=2,
        optional_in=LINKS,
    ),
    Result(
        "band", "The [band](#bands) in which the frequency lies, or empty", optional_in=["link"]
    ),
    Result(
        "open_snr_db",
        "The median SNR [on the days with an opening](method.md#figures-for-planning)",
        decimals=2,
        optional_in=LINKS,
    ),
    Result(
        "needed_power_w",
        "The power for a chance of `--target`; empty if none gives it",
        decimals=9,
        trimmed=True,
        optional_in=LINKS,
    ),
    Result("fot_mhz", "The frequency reflected on nine days in ten", decimals=2, optional_in=LINKS),
    Result("hpf_mhz", "The frequency reflected on one day in ten", decimals=2, optional_in=LINKS),
    Result("delay_ms", "The reported ray's travel time", decimals=1, optional_in=LINKS),
    Result(
        "spread_ms", "The time from the first strong ray to the last", decimals=1, optional_in=LINKS
    ),
    Result(
        "antenna_field_dbuv",
        "`field_dbuv` with the sending antenna",
        decimals=2,
        optional_in=LINKS,
    ),
    Result("mean_chance_pct", "The mean chance of a plan's set of channels", decimals=1),
    Result("covered_pct", "The share of its cases that reach `--target`", decimals=1),
    Result("at_name", "The town, call or station that was given as `--at`"),
    Result("tx_name", "The town, call or station that was given as `--tx`"),
    Result("rx_name", "The town, call or station that was given as `--rx`"),
)
RESULTS = {result.name: result for result in _RECORDS}
