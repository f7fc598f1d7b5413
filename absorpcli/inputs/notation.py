"""Ways to write a value other than as a plain number. Each reader gives None for other text."""

import re
import unicodedata
from collections.abc import Callable

from absorpcli.errors import InputError, quoted

Spelling = Callable[[str], float | None]

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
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
# A band's name stands for one frequency within it, in MHz. 60m and 15m are the amateur bands.
AMATEUR_BANDS = {
    "160m": 1.9, "80m": 3.6, "60m": 5.36, "40m": 7.1, "30m": 10.12,
    "20m": 14.2, "17m": 18.1, "15m": 21.2, "12m": 24.94, "10m": 28.5,
}  # fmt: skip
BROADCAST_BANDS = {
    "120m": 2.4, "90m": 3.3, "75m": 3.95, "49m": 6.0, "41m": 7.3, "31m": 9.6,
    "25m": 11.85, "22m": 13.7, "19m": 15.45, "16m": 17.7, "13m": 21.65, "11m": 25.9,
}  # fmt: skip
BANDS = AMATEUR_BANDS | BROADCAST_BANDS
_BAND_NAMES = {mhz: name for name, mhz in BANDS.items()}

_LOOKALIKES = {0x2212: "-", 0x2013: "-", 0x200B: None, 0x200E: None, 0xFEFF: None, 0xBA: "°"}
_WITH_COLON = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)?")
_DIGITS_ALONE = re.compile(r"([1-9]|\d\d)([0-5]\d)()()")


def tidy(text: str) -> str:
    """Text without padding, and with the plain forms of full-width digits and typographic signs."""
    return (
        text.strip()
        if text.isascii()
        else unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).strip()
    )


def with_decimal_point(text: str) -> str:
    """`3,6` as `3.6`."""
    return text.replace(",", ".") if text.count(",") == 1 and "." not in text else text


def month_number(text: str) -> int | None:
    """The month that a name, or its first three or more letters, stands for."""
    text = text.lower().removesuffix(".")
    return next(
        (n for n, name in enumerate(MONTH_NAMES, 1) if len(text) >= 3 and name.startswith(text)),
        None,
    )


def month_name(month: float) -> str:
    return MONTHS[int(month) - 1].title()


def clock_time(text: str) -> float | None:
    """Decimal hours from `12:30`, `12:30:15`, `1230` or `1:30 pm`."""
    if not (match := _WITH_COLON.fullmatch(text.lower()) or _DIGITS_ALONE.fullmatch(text)):
        return None
    hour, minute, second, half = int(match[1]), int(match[2]), float(match[3] or 0), match[4]
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half == "pm" else 0)
    return hour + minute / 60 + second / 3600


def clock_text(hour: float) -> str:
    """`12:30` for 12.5, with seconds only if there are any."""
    minutes, seconds = divmod(round(hour * 3600), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f":{seconds:02d}" if seconds else "")


def offset_hours(text: str) -> float | None:
    if text.lower() in ("utc", "gmt", "ut", "z"):
        return 0.0
    if re.search(r"\.(30|45)$", text):
        raise InputError(
            f"{quoted(text)} is ambiguous; write minutes after a colon, as in +05:30", "utc_offset"
        )
    if not (
        match := re.fullmatch(r"(?:utc|gmt)?([-+]?)(\d\d?)(?::?([0-5]\d)|(\.\d+))?", text.lower())
    ):
        return None
    hours = int(match[2]) + int(match[3] or 0) / 60 + float(match[4] or 0)
    return -hours if match[1] == "-" else hours


def offset_text(offset: float) -> str:
    hours = clock_text(abs(offset)).removesuffix(":00").removeprefix("0")
    return f"UTC{'-' if offset < 0 else '+'}{hours}" if offset else "UTC"


def megahertz(text: str) -> float | None:
    if match := re.fullmatch(rf"({NUMBER}) ?(k?)hz", text.lower()):
        return float(match[1]) / (1e3 if match[2] else 1e6)
    return BANDS.get(text.lower().replace(" ", ""))


def band_name(mhz: float) -> str:
    """The band that this very frequency stands for, if one does."""
    return _BAND_NAMES.get(mhz, "")


def watts(text: str) -> float | None:
    """Only the case tells mW from MW."""
    if match := re.fullmatch(rf"({NUMBER}) ?db([mw])", text.lower()):
        return float(10 ** (min(float(match[1]), 999) / 10 - (3 if match[2] == "m" else 0)))
    match = re.fullmatch(rf"({NUMBER}) ?([kK][wW]|mW|MW)", text)
    return float(match[1]) * {"m": 1e-3, "M": 1e6}.get(match[2][0], 1e3) if match else None


def xray_flux(text: str) -> float | None:
    """W/m² from a flare's class, such as M5."""
    match = re.fullmatch(r"([ABCMX]) ?(\d+\.?\d*)", text.upper())
    return float(f"{match[2]}e{'ABCMX'.index(match[1]) - 8}") if match else None


def flare_class(flux: float) -> str:
    """`M5.2` for 5.2e-5 W/m²; empty for NaN."""
    if not flux > 0:
        return "none" if flux == 0 else ""
    power = min(max(int(f"{flux:.1e}".partition("e")[2]), -8), -4)
    return f"{'ABCMX'[power + 8]}{round(flux / 10**power, 2):g}"


def thirds(text: str) -> float | None:
    """Kp as it is printed: 5-, 5o or 5+."""
    match = re.fullmatch(r"(\d)([-o+])", text.lower())
    return int(match[1]) + ("-o+".index(match[2]) - 1) / 3 if match else None


def yes_or_no(text: str) -> float | None:
    return {"yes": 1.0, "true": 1.0, "y": 1.0, "no": 0.0, "false": 0.0, "n": 0.0}.get(text.lower())


def compass(positive: str, negative: str) -> Spelling:
    def degrees(text: str) -> float | None:
        match = re.fullmatch(rf"(\d+\.?\d*) ?°? ?([{positive}{negative}])", text.lower())
        return float(match[1]) * (1 if match[2] == positive else -1) if match else None

    return degrees
