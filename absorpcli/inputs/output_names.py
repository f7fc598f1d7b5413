"""The names in a result: its columns, its models and the codes of its notes."""

from collections.abc import Collection

from absorpcli.inputs.quantities import ENDS

SECTIONS = ("hourly", "zenith", "cycle", "scaled")
MODELS = ("auto", "hourly", "zenith", "cycle", "rawer", "p533", "scaled")
RADIO = ("long_path", "power_w", "gain_db", "mode", "need_db", "noise")
WEATHER = ("xray_wm2", "protons_pfu", "kp")
DISTURBED = ("flare_db", "polar_db")
WAVES = ("ordinary", "extraordinary")
FLARE_LAWS = ("fiori", "drap")
NOTES = {
    "night": "the sun is below the horizon",
    "outside_hours": "the station did not measure this hour in this month",
    "outside_freq": "the station did not measure this vertical frequency",
    "outside_cos_chi": "the model does not cover this height of the sun",
    "far_from_station": "too far from the station, or too long a path, for its table",
    "rz_high": "Rz is above the measured range",
    "rz_low": "Rz is below the measured range",
    "rz_estimated": "for NOAA's figures, run `absorpcli sunspots update`",
    "rz_stale": "the forecast of Rz is old; run `absorpcli sunspots update`",
    "auroral": "auroral absorption comes on top at this latitude",
    "above_muf": "on most days the ionosphere does not reflect this frequency",
    "two_rays": "a second ray is within 3 dB, so the value may jump to that one's",
    "no_weather": "a feed has no reading for this time, so its term is left out",
    "near_gyro": "within 1 MHz of the gyrofrequency, the law of the extraordinary wave fails",
    "closed": "no frequency is both reflected and strong enough on most days",
}
HARMLESS_NOTES = (
    "above_muf",
    "two_rays",
)  # they do not say that a number is wrong, so --strict lets them pass

_TIME = ("date", "month", "hour", "utc_offset")
_PATH = ("distance_km", "earth", "hops", "layer", "height_km", "elevation_deg", "sec_i", "fv_mhz")
_LOSS = ("absorption_db", "uncertainty_db", "model", "note")
_CIRCUIT = (*_TIME, *ENDS, "distance_km", "bearing_deg", "rz")
_RAY = ("hops", "layer", "elevation_deg", "absorption_db")
_COLUMNS = {
    "predict": (*_TIME, "lat", "lon", "rz", "freq_mhz", "cos_chi", *_LOSS),
    "oblique": (*_TIME, "lat", "lon", *ENDS, "rz", "freq_mhz", "cos_chi", *_PATH, *_LOSS),
    "link": (
        *_CIRCUIT,
        "freq_mhz",
        "muf_mhz",
        *_RAY,
        "loss_db",
        "field_dbuv",
        "snr_db",
        "chance_pct",
        "model",
        "note",
    ),
    "window": (*_CIRCUIT, "luf_mhz", "best_mhz", "muf_mhz", "best_band", "chance_pct", "note"),
}
EVERY_COLUMN = list(
    dict.fromkeys(
        name for names in (*_COLUMNS.values(), DISTURBED, RADIO, WEATHER) for name in names
    )
)


def appended_inputs(command: str, given: Collection[str]) -> list[str]:
    """The inputs that are not among a command's usual columns. They follow those if they vary, or with --full."""
    weather = [name for name in WEATHER if name in given]
    return [*RADIO, *weather] if command in ("link", "window") else weather


def column_names(command: str, given: Collection[str]) -> list[str]:
    """A command's usual columns, in order, when it is `given` these inputs."""
    has_ends = "tx_lat" in given
    names = [
        name for name in _COLUMNS[command] if name not in ENDS or has_ends or command != "oblique"
    ]
    if command == "oblique" and "long_path" in given:
        names.append("long_path")
    if command in ("link", "window") and not has_ends:
        names += ["lat", "lon"]
    return [*names, *DISTURBED] if is_disturbed(given) else names


def is_disturbed(given: Collection[str]) -> bool:
    """Kp alone changes nothing."""
    return "xray_wm2" in given or "protons_pfu" in given
