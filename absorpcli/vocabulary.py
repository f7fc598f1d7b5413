"""The columns: their names, their limits, and how each is written. Options, columns and keywords share it."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from absorpcli.errors import InputError, quoted

MONTH_NAMES = "january february march april may june july august september october november december".split()  # noqa: SIM905
MONTHS = [name[:3] for name in MONTH_NAMES]
SECTIONS = ("hourly", "zenith", "cycle", "scaled")
MODELS = ("auto", "hourly", "zenith", "cycle", "rawer", "p533", "scaled")
EARTHS = ("flat", "curved")
ENDS = ("tx_lat", "tx_lon", "rx_lat", "rx_lon")
INDICES = ("rz", "ssn", "f107")

# A band's name stands for one frequency within it, in MHz. 60m and 15m are the amateur bands.
BANDS = {
    # Amateur
    "160m": 1.9,
    "80m": 3.6,
    "60m": 5.36,
    "40m": 7.1,
    "30m": 10.12,
    "20m": 14.2,
    "17m": 18.1,
    "15m": 21.2,
    "12m": 24.94,
    "10m": 28.5,
    # Broadcast
    "120m": 2.4,
    "90m": 3.3,
    "75m": 3.95,
    "49m": 6.0,
    "41m": 7.3,
    "31m": 9.6,
    "25m": 11.85,
    "22m": 13.7,
    "19m": 15.45,
    "16m": 17.7,
    "13m": 21.65,
    "11m": 25.9,
}


class Quantity(NamedTuple):
    option: str
    low: float
    high: float
    unit: str = ""
    example: str = ""
    whole: bool = False


QUANTITIES = {
    "year": Quantity("--date", 1900, 2100, example="1978", whole=True),
    "month": Quantity("--month", 1, 12, example="4 or apr", whole=True),
    "day": Quantity("--date", 1, 31, example="15", whole=True),
    "days": Quantity("--days", 1, 73_414, example="7", whole=True),
    "hour": Quantity("--hour", 0, 24, "h", "12, 12.5, 12:30 or 1230"),
    "minute": Quantity("--hour", 0, 59.999, example="30"),
    "utc_offset": Quantity("--tz", -12, 14, "h", "UTC, 5.5 or +05:30"),
    "lat": Quantity("--at", -90, 90, "°", "23 or 33.9S"),
    "lon": Quantity("--at", -180, 180, "°", "72.6 or 0.1W"),
    "tx_lat": Quantity("--tx", -90, 90, "°", "23 or 33.9S"),
    "tx_lon": Quantity("--tx", -180, 180, "°", "72.6 or 0.1W"),
    "rx_lat": Quantity("--rx", -90, 90, "°", "23 or 33.9S"),
    "rx_lon": Quantity("--rx", -180, 180, "°", "72.6 or 0.1W"),
    "rz": Quantity("--rz", 0, 400, example="100"),
    "ssn": Quantity("--ssn", 0, 566, example="140"),
    "f107": Quantity("--f107", 30, 497, "sfu", "150"),
    "freq_mhz": Quantity("--freq", 1, 30, "MHz", "2.2, 1840kHz or 80m"),
    "fv_mhz": Quantity("--fv", 0.01, 30, "MHz", "2.2"),
    "fl_mhz": Quantity("--fl", 0, 2, "MHz", "0.6"),
    "cos_chi": Quantity("--cos-chi", 0, 1, example="0.6"),
    "distance_km": Quantity("--distance", 0, 9000, "km", "1000"),
    "height_km": Quantity("--height", 60, 1000, "km", "110"),
    "hops": Quantity("--hops", 1, 20, example="2", whole=True),
    "observed_db": Quantity("FILE", -100, 100_000, "dB", "45.2"),
    "timeout_s": Quantity("--timeout", 0.01, 3600, "s", "10"),
}

COLUMNS = (*(name for name in QUANTITIES if name not in ("days", "timeout_s")), "date", "earth")

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_LOOKALIKES = {0x2212: "-", 0x2013: "-", 0x200B: None, 0x200E: None, 0xFEFF: None, 0xBA: "°"}


def column_names(oblique: bool, ends: bool) -> list[str]:
    """The output columns, in order."""
    path = ("distance_km", "earth", "hops", "layer", "height_km", "elevation_deg", "sec_i", "fv_mhz")
    setting = ("date", "month", "hour", "utc_offset", "lat", "lon", *ENDS * ends, "rz", "freq_mhz", "cos_chi")
    return [*setting, *path * oblique, "absorption_db", "uncertainty_db", "model", "note"]


def tidy(text: str) -> str:
    """Text without padding, and with the plain forms of full-width digits and typographic signs."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).strip()


def parse(name: str, text: str) -> float:
    """One value of a quantity, within its limits."""
    return checked(name, parse_unchecked(name, text))


def parse_unchecked(name: str, text: str) -> float:
    quantity, text = QUANTITIES[name], tidy(text)
    spelling = _SPELLINGS.get(name.rpartition("_")[2]) or _SPELLINGS.get(name)
    value = spelling(text.lower()) if spelling else None
    if value is None and (match := re.fullmatch(f"({_NUMBER}) ?", text.lower().removesuffix(quantity.unit.lower()))):
        value = float(match[1])
    if value is None:
        problem = f"cannot read {quoted(text)}" if text else "the value is empty"
        raise InputError(f"{problem}; write it like {quantity.example}", name)
    return value + 0.0  # no negative zero


def checked(name: str, value: float) -> float:
    _, low, high, unit, example, whole = QUANTITIES[name]
    if not low <= value <= high:
        problem = f"{value:.10g} is outside {low:g} to {high:g} {unit}".rstrip(" h°")
        if unit == "MHz" and 1000 <= value <= 1000 * high:
            problem += f"; for kHz write {value:g}kHz or {value / 1000:g}"
        elif unit == "MHz" and f"{value:g}m" in BANDS:
            problem += f"; for the band write {value:g}m"
        elif name == "distance_km" and value > high:
            problem += "; split the path into shorter legs and add their losses"
        elif name.endswith("lon") and 180 < value <= 360:
            problem += f"; west is negative, so write {value - 360:g}"
        raise InputError(problem, name)
    if whole and value != int(value):
        raise InputError(f"{value:g} is not a whole number; write it like {example}", name)
    return value


def choice(name: str, text: str, choices: tuple[str, ...]) -> str:
    if (word := tidy(str(text)).lower()) not in choices:
        raise InputError(f"{quoted(text)} is not one of {', '.join(choices)}", name)
    return word


def parse_place(text: str, prefix: str = "") -> tuple[float, float]:
    """Latitude and longitude from `23,72.6`, `33.9S,151.2E` or the centre of a Maidenhead square."""
    text = tidy(text)
    if text.count(",") == 1:
        lat, lon = text.split(",")
        return parse(prefix + "lat", lat), parse(prefix + "lon", lon)
    if re.fullmatch(r"[A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2})?)?", text.upper()):
        import maidenhead

        lat_deg, lon_deg = maidenhead.to_location(text, center=True)
        return round(lat_deg, 6), round(lon_deg, 6)
    raise InputError(
        f"{quoted(text)} is not a place; write LAT,LON (51.5,-0.1) or a locator of 4, 6 or 8 characters (IO91, IO91wm)",
        prefix + "lat",
    )


def month_number(text: str) -> int | None:
    """The month that a lower-case name, or its first three or more letters, stands for."""
    text = text.removesuffix(".")
    return next((n for n, name in enumerate(MONTH_NAMES, 1) if len(text) >= 3 and name.startswith(text)), None)


def clock_time(text: str) -> float | None:
    """Decimal hours from `12:30`, `12:30:15`, `1230` or `1:30 pm`."""
    match = re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)?", text) or re.fullmatch(
        r"([1-9]|\d\d)([0-5]\d)()()", text
    )
    if not match or (match[4] and not 1 <= int(match[1]) <= 12):
        return None
    hour = int(match[1]) % 12 + 12 * (match[4] == "pm") if match[4] else int(match[1])
    return hour + int(match[2]) / 60 + float(match[3] or 0) / 3600


def clock_text(hour: float) -> str:
    """`12:30` for 12.5, with seconds only if there are any."""
    minutes, seconds = divmod(round(hour * 3600), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f":{seconds:02d}" if seconds else "")


def _offset(text: str) -> float | None:
    if text in ("utc", "gmt", "ut", "z"):
        return 0.0
    if re.search(r"\.(30|45)$", text):
        raise InputError(f"{quoted(text)} is ambiguous; write minutes after a colon, as in +05:30", "utc_offset")
    match = re.fullmatch(r"(?:utc|gmt)?([-+]?)(\d\d?)(?::?([0-5]\d)|(\.\d+))?", text)
    if not match:
        return None
    return (-1 if match[1] == "-" else 1) * (int(match[2]) + int(match[3] or 0) / 60 + float(match[4] or 0))


def _frequency(text: str) -> float | None:
    if match := re.fullmatch(rf"({_NUMBER}) ?(k?)hz", text):
        return float(match[1]) / (1e3 if match[2] else 1e6)
    return BANDS.get(text.replace(" ", ""))


def _compass(positive: str, negative: str) -> Callable[[str], float | None]:
    def degrees(text: str) -> float | None:
        match = re.fullmatch(rf"(\d+\.?\d*) ?°? ?([{positive}{negative}])", text)
        return float(match[1]) * (1 if match[2] == positive else -1) if match else None

    return degrees


# Ways to write a value other than as a plain number, by a quantity's name or its last word.
_SPELLINGS: dict[str, Callable[[str], float | None]] = {
    "month": month_number,
    "hour": clock_time,
    "utc_offset": _offset,
    "mhz": _frequency,
    "lat": _compass("n", "s"),
    "lon": _compass("e", "w"),
}
