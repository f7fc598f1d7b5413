"""One value of a quantity: read from text, and checked against its limits."""

import re
from collections.abc import Sequence

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import BANDS, NUMBER, tidy
from absorpcli.inputs.quantities import QUANTITIES


def parse(name: str, text: str) -> float:
    return checked(name, parse_unchecked(name, text))


def parse_unchecked(name: str, text: str) -> float:
    quantity, text = QUANTITIES[name], tidy(text)
    value = quantity.spelling(text) if quantity.spelling else None
    if value is None and (
        match := re.fullmatch(f"({NUMBER}) ?", text.lower().removesuffix(quantity.unit.lower()))
    ):
        value = float(match[1])
    if value is None:
        problem = f"cannot read {quoted(text)}" if text else "the value is empty"
        raise InputError(f"{problem}; write it like {quantity.example}", name)
    return value + 0.0  # no negative zero


def checked(name: str, value: float) -> float:
    quantity = QUANTITIES[name]
    if not quantity.low <= value <= quantity.high:
        problem = (
            f"{value:.10g} is outside {quantity.low:g} to {quantity.high:g} {quantity.unit}".rstrip(
                " h°"
            )
        )
        if quantity.unit == "MHz" and 1000 <= value <= 1000 * quantity.high:
            problem += f"; for kHz write {value:g}kHz or {value / 1000:g}"
        elif quantity.unit == "MHz" and f"{value:g}m" in BANDS:
            problem += f"; for the band write {value:g}m"
        elif name.endswith("lon") and 180 < value <= 360:
            problem += f"; west is negative, so write {value - 360:g}"
        raise InputError(problem, name)
    if quantity.whole and value != int(value):
        raise InputError(f"{value:g} is not a whole number; write it like {quantity.example}", name)
    return value


def choice(name: str, text: str, choices: Sequence[str] = ()) -> str:
    """One of these words, or of the quantity's own."""
    choices, otherwise = (
        (choices, "") if choices else (QUANTITIES[name].choices, QUANTITIES[name].otherwise)
    )
    if (word := tidy(str(text)).lower()) not in choices:
        problem = f"{quoted(text)} is not one of {', '.join(choices)}"
        raise InputError(f"{problem}; {otherwise}" if otherwise else problem, name)
    return word


def parse_place(name: str, text: str) -> tuple[float, float]:
    """Latitude and longitude from `23,72.6`, `33.9S,151.2E` or the centre of a Maidenhead square."""
    text, (lat_name, lon_name) = tidy(text), QUANTITIES[name].parts
    if text.count(",") == 1:
        lat, lon = text.split(",")
        return parse(lat_name, lat), parse(lon_name, lon)
    if re.fullmatch(r"[A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2})?)?", text.upper()):
        import maidenhead

        lat_deg, lon_deg = maidenhead.to_location(text, center=True)
        return round(lat_deg, 6), round(lon_deg, 6)
    forms = "LAT,LON (51.5,-0.1) or a locator of 4, 6 or 8 characters (IO91, IO91wm)"
    raise InputError(f"{quoted(text)} is not a place; write {forms}", name)
