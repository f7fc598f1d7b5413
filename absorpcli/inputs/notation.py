"""Ways to write a value other than as a plain number, and how to write it back for people.

Each reader takes tidy text. It returns the value in the quantity's own unit, or None if the text
is not in its notation.
"""

import re
import unicodedata
from collections.abc import Callable

from absorpcli.errors import InputError, quoted

Spelling = Callable[[str], float | None]

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"

SIGN_OFF = "RR73"  # FT8's, which looks like a square in the Arctic
MONTH_NAMES = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
MONTHS = [name[:3] for name in MONTH_NAMES]
UTC_NAMES = ("utc", "gmt", "ut", "z")

# A band's name stands for one frequency within it, in MHz. 60m and 15m are the amateur bands.
AMATEUR_BANDS = {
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
}
BROADCAST_BANDS = {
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
HF_BANDS = AMATEUR_BANDS | BROADCAST_BANDS
HF_TOP_MHZ = 30
VHF_BANDS = {"6m": 50.2}  # an amateur band too, but not one of the ten that are shown by default
ALL_AMATEUR_BANDS = AMATEUR_BANDS | VHF_BANDS
BANDS = HF_BANDS | VHF_BANDS
_BAND_NAMES = {mhz: name for name, mhz in BANDS.items()}

# A flare's letter gives the power of ten of its X-ray flux in W/m².
_FLARE_EXPONENTS = {"A": -8, "B": -7, "C": -6, "M": -5, "X": -4}
_KP_THIRDS = {"-": -1 / 3, "o": 0.0, "+": 1 / 3}
_WATTS_PER_PREFIX = {"m": 1e-3, "k": 1e3, "K": 1e3, "M": 1e6}
_DIPOLE_DBI = 2.15
KM_PER_MILE = {"mi": 1.609344, "mile": 1.609344, "miles": 1.609344, "nm": 1.852, "nmi": 1.852}
_YES_OR_NO = {"yes": 1.0, "true": 1.0, "y": 1.0, "no": 0.0, "false": 0.0, "n": 0.0}

_LOOKALIKES = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        "\N{ZERO WIDTH SPACE}": None,
        "\N{LEFT-TO-RIGHT MARK}": None,
        "\N{ZERO WIDTH NO-BREAK SPACE}": None,
        "\N{MASCULINE ORDINAL INDICATOR}": "°",
    }
)
# The signs of minutes and seconds, as word processors write them. `tidy` makes two primes of ″.
_PRIMES = str.maketrans("′’”", "''\"")


def tidy(text: str) -> str:
    """Return text without padding, and with plain forms for full-width digits and signs."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).strip()


def with_decimal_point(text: str) -> str:
    """Return `3,6` as `3.6`. Text with a point, or with several commas, stays as it is."""
    if text.count(",") == 1 and "." not in text:
        return text.replace(",", ".")
    return text


def month_number(text: str) -> int | None:
    """Read a month, 1-12, from its name or its first three or more letters."""
    start = text.lower().removesuffix(".")
    if len(start) >= 3:
        for number, name in enumerate(MONTH_NAMES, 1):
            if name.startswith(start):
                return number
    return None


def month_name(month: float) -> str:
    """Write month 4 as `Apr`."""
    return MONTHS[int(month) - 1].title()


def clock_time(text: str) -> float | None:
    """Read decimal hours from `12:30`, `12:30:15`, `1230` or `1:30 pm`."""
    if digits := re.fullmatch(r"([1-9]|\d\d)([0-5]\d)", text):
        return int(digits[1]) + int(digits[2]) / 60
    match = re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)?", text.lower())
    if not match:
        return None
    hours, minutes, seconds, am_or_pm = match.groups()
    hour = int(hours)
    if am_or_pm:
        if not 1 <= hour <= 12:
            return None
        hour %= 12
        if am_or_pm == "pm":
            hour += 12
    return hour + int(minutes) / 60 + float(seconds or 0) / 3600


def clock_text(hour: float) -> str:
    """Write 12.5 hours as `12:30`, with seconds only if there are any."""
    minutes, seconds = divmod(round(hour * 3600), 60)
    text = f"{minutes // 60:02d}:{minutes % 60:02d}"
    if seconds:
        text += f":{seconds:02d}"
    return text


def offset_hours(text: str) -> float | None:
    """Read an offset from UTC, in hours, from `UTC`, `UTC+2`, `+05:30`, `0530` or `5.5`."""
    if text.lower() in UTC_NAMES:
        return 0.0
    if re.search(r"\.(30|45)$", text):
        advice = "write minutes after a colon, as in +05:30"
        raise InputError(f"{quoted(text)} is ambiguous; {advice}", "utc_offset")
    match = re.fullmatch(r"(?:utc|gmt)?([-+]?)(\d\d?)(?::?([0-5]\d)|(\.\d+))?", text.lower())
    if not match:
        return None
    sign, whole_hours, minutes, fraction = match.groups()
    hours = int(whole_hours) + int(minutes or 0) / 60 + float(fraction or 0)
    return -hours if sign == "-" else hours


def offset_text(offset: float) -> str:
    """Write an offset of 5.5 hours as `UTC+5:30`."""
    if not offset:
        return "UTC"
    sign = "-" if offset < 0 else "+"
    hours = clock_text(abs(offset)).removesuffix(":00").removeprefix("0")
    return f"UTC{sign}{hours}"


def megahertz(text: str) -> float | None:
    """Read MHz from `1840kHz`, `1840000 Hz` or a band's name."""
    if match := re.fullmatch(rf"({NUMBER}) ?(k?hz)", text.lower()):
        return float(match[1]) / {"khz": 1e3, "hz": 1e6}[match[2]]
    return BANDS.get(text.lower().replace(" ", ""))


def band_name(mhz: float) -> str:
    """Return the name of the band that this very frequency stands for, or ""."""
    return _BAND_NAMES.get(mhz, "")


def watts(text: str) -> float | None:
    """Read watts from `23dBm`, `20dBW`, `200mW`, `1kW` or `1MW`. Only the case tells mW from MW."""
    if match := re.fullmatch(rf"({NUMBER}) ?(dbm|dbw)", text.lower()):
        exponent = min(float(match[1]), 999) / 10  # more would overflow
        if match[2] == "dbm":
            exponent -= 3
        return float(10**exponent)
    if match := re.fullmatch(rf"({NUMBER}) ?([kK][wW]|mW|MW)", text):
        return float(match[1]) * _WATTS_PER_PREFIX[match[2][0]]
    return None


def xray_flux(text: str) -> float | None:
    """Read W/m² from a flare's class, such as M5."""
    if match := re.fullmatch(r"([ABCMX]) ?(\d+(?:\.\d*)?)", text.upper()):
        return float(f"{match[2]}e{_FLARE_EXPONENTS[match[1]]}")
    return None


def flare_class(flux: float) -> str:
    """Write 5.27e-5 W/m² as `M5.2`. A flux of 0 is `none`, and NaN is empty.

    As NOAA does, this rounds down, so that a flare never gets a class that it did not reach.
    """
    if not flux > 0:
        return "none" if flux == 0 else ""
    flux *= 1 + 1e-6  # 3e-5 / 1e-5 is just under 3, and a feed's flux has single precision
    for letter, exponent in reversed(_FLARE_EXPONENTS.items()):
        if (tenths := int(flux / 10 ** (exponent - 1))) >= 10:
            return f"{letter}{tenths / 10:g}"
    return f"A{flux / 10 ** _FLARE_EXPONENTS['A']:.2g}"


def thirds(text: str) -> float | None:
    """Read Kp as it is printed, in thirds: 5-, 5o or 5+."""
    if match := re.fullmatch(r"(\d)([-o+])", text.lower()):
        return int(match[1]) + _KP_THIRDS[match[2]]
    return None


def yes_or_no(text: str) -> float | None:
    """Read 1 from yes, y or true, and 0 from no, n or false."""
    return _YES_OR_NO.get(text.lower())


def kilometres(text: str) -> float | None:
    """Read km from statute miles (`500mi`) or nautical ones (`500nmi`)."""
    match = re.fullmatch(rf"({NUMBER}) ?([a-z]+)", text.lower())
    if match and match[2] in KM_PER_MILE:
        return round(float(match[1]) * KM_PER_MILE[match[2]], 6)
    return None


def antenna_decibels(text: str) -> float | None:
    """Read dB over isotropic from `6dBi`, or from `5dBd`, which is over a dipole."""
    if not (match := re.fullmatch(rf"({NUMBER}) ?(dbi|dbd)", text.lower())):
        return None
    if match[2] == "dbd":
        return round(float(match[1]) + _DIPOLE_DBI, 6)
    return float(match[1])


def compass(positive: str, negative: str) -> Spelling:
    """Return a reader of a latitude or a longitude, given the letters of its two hemispheres.

    It takes `33.9S`, `32 15.5N`, `32°15'30"N`, `N040 30.000` and `-41°20.3'`.
    """

    def degrees(text: str) -> float | None:
        text = text.lower()
        if text.endswith((positive, negative)):
            is_negative = text.endswith(negative)
            angle = text[:-1]
        elif text.startswith((positive, negative)) and not text[1:].isdigit():  # S9 is no place
            is_negative = text.startswith(negative)
            angle = text[1:]
        elif "°" in text:
            is_negative = text.startswith("-")
            angle = text.removeprefix("-" if is_negative else "+")
        else:
            return None
        value = _sexagesimal(angle.strip())
        return -value if value and is_negative else value

    return degrees


def _sexagesimal(text: str) -> float | None:
    """Read unsigned degrees, with any minutes and seconds. Only the last part has a fraction."""
    text = text.translate(_PRIMES).replace("''", '"')
    if match := re.fullmatch(r"(\d+(?:\.\d*)?) ?°?", text):
        return float(match[1])
    whole_degrees = r"(\d{1,3})(?: ?° ?| +|[-:])"
    if match := re.fullmatch(whole_degrees + r"([0-5]?\d(?:\.\d*)?) ?'?", text):
        return round(int(match[1]) + float(match[2]) / 60, 6)
    whole_minutes = r"([0-5]?\d)(?: ?' ?| +|[-:])"
    if match := re.fullmatch(whole_degrees + whole_minutes + r'([0-5]?\d(?:\.\d*)?) ?"?', text):
        return round(int(match[1]) + int(match[2]) / 60 + float(match[3]) / 3600, 6)
    return None
