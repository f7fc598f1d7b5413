"""One value of a quantity: read from text, and checked against the quantity's limits.

`name` is always a key of `QUANTITIES`. A fault raises an InputError that names it.
"""

import re
from collections.abc import Sequence

from absorpcli.errors import EmptyValue, InputError, quoted
from absorpcli.inputs.notation import BANDS, HF_TOP_MHZ, NUMBER, tidy
from absorpcli.inputs.quantities import QUANTITIES, Quantity

_LOCATOR = r"[A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2}([A-X]{2})?)?)?"
# Two coordinates with no comma between them.
_COORDINATE_PAIRS = (
    r"(\d[^nsew]*[ns])[ ;/]*(\d[^nsew]*[ew])",  # 32 15.5N 041 20.3W
    r"([ns] ?\d[^nsew;/]*)[;/]? ?([ew] ?\d[^nsew]*)",  # N32 15.5 W041 20.3
    r"([-+]?\d+\.\d+°?)[ ;]+([-+]?\d+\.\d+°?)",  # 32.26 -41.34
)


def parse(name: str, text: str) -> float:
    """Read a number in any of the quantity's notations, and check it."""
    return checked(name, parse_unchecked(name, text))


def parse_unchecked(name: str, text: str) -> float:
    """Read a number in the quantity's own notation, or else plain or with its unit after it."""
    quantity = QUANTITIES[name]
    text = tidy(text)
    value = quantity.spelling(text) if quantity.spelling else None
    if value is None:
        without_unit = text.lower().removesuffix(quantity.unit.lower())
        if not (match := re.fullmatch(f"({NUMBER}) ?", without_unit)):
            advice = f"write it like {quantity.example}"
            if not text:
                raise EmptyValue(f"the value is empty; {advice}", name)
            raise InputError(f"cannot read {quoted(text)}; {advice}", name)
        value = float(match[1])
    return value + 0.0  # no negative zero


def checked(name: str, value: float) -> float:
    """Return the value if it is within the quantity's limits, and whole where it has to be."""
    quantity = QUANTITIES[name]
    if not quantity.low <= value <= quantity.high:
        limits = f"{quantity.low:g} to {quantity.high:g}"
        if quantity.unit not in ("", "h", "°"):
            limits += f" {quantity.unit}"
        raise InputError(
            f"{value:.10g} is outside {limits}{_what_was_meant(quantity, value)}", name
        )
    if quantity.whole and value != int(value):
        raise InputError(f"{value:g} is not a whole number; write it like {quantity.example}", name)
    return value


def _what_was_meant(quantity: Quantity, value: float) -> str:
    """Return the end of a message on a value that is out of range by a common slip, or ""."""
    if quantity.unit == "MHz" and 1000 <= value <= 1000 * quantity.high:
        return f"; for kHz write {value:g}kHz or {value / 1000:g}"
    if quantity.unit == "MHz" and f"{value:g}m" in BANDS:
        return f"; for the band write {value:g}m"
    if quantity.name.endswith("lon") and 180 < value <= 360:
        return f"; west is negative, so write {value - 360:g}"
    return ""


def refuse_bare_band(text: str) -> None:
    """Refuse a bare 31, 40, 41 or 49 as a frequency: it is in range, but more likely a band.

    This is for text whose unit nothing states. `40.0` and `40MHz` pass.
    """
    text = tidy(text)
    if f"{text}m" in BANDS and HF_TOP_MHZ < int(text) <= QUANTITIES["freq_mhz"].high:
        advice = f"for the band write {text}m, and for the frequency {text}MHz"
        raise InputError(f"{text} could be metres or MHz; {advice}", "freq_mhz")


def per_cent(option: str, text: str, lowest: float = 0, highest: float = 100) -> float:
    """Read an option's per cent, with or without its sign."""
    match = re.fullmatch(rf"({NUMBER}) ?%?", tidy(text))
    if not match or not lowest <= float(match[1]) <= highest:
        raise InputError(f"{quoted(text)} is not {lowest:g} to {highest:g} per cent", option)
    return float(match[1])


def choice(name: str, text: str, choices: Sequence[str] = ()) -> str:
    """Return the word that the text spells, in its canonical form.

    It is one of `choices`, and then `name` may be any option. Without them it is a value of the
    quantity `name`.
    """
    if not choices:
        quantity = QUANTITIES[name]
        if quantity.read_word:
            return quantity.read_word(str(text))
        choices = quantity.choices
    word = tidy(str(text)).lower()
    if word not in choices:
        raise InputError(f"{quoted(text)} is not one of {', '.join(choices)}", name)
    return word


def parse_place(name: str, text: str) -> tuple[float, float]:
    """Read a latitude and a longitude from `23,72.6`, `32 15.5N 041 20.3W` or a locator.

    A Maidenhead locator stands for the centre of its square. Names are for `engine/places.py`.
    """
    text = tidy(text)
    if re.fullmatch(_LOCATOR, text.upper()):
        import maidenhead

        lat_deg, lon_deg = maidenhead.to_location(text, center=True)
        return round(lat_deg, 6), round(lon_deg, 6)
    if coordinates := _split_coordinates(text):
        lat_name, lon_name = QUANTITIES[name].parts
        return parse(lat_name, coordinates[0]), parse(lon_name, coordinates[1])
    forms = "LAT,LON (51.5,-0.1) or a locator of 4 to 10 characters (IO91, IO91wm)"
    raise InputError(f"{quoted(text)} is not a place; write {forms}", name)


def _split_coordinates(text: str) -> Sequence[str]:
    """Return the texts of a latitude and a longitude, or nothing if the text is no such pair."""
    if text.count(",") == 1:
        return text.split(",")
    for pair in _COORDINATE_PAIRS:
        if match := re.fullmatch(pair, text, re.IGNORECASE):
            return match.groups()
    return ()
