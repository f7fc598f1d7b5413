"""Winlink's gateways: the service's JSON, and the list that `pat rmslist` prints.

A frequency is a channel's centre. Neither list gives a power or an antenna.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.values import parse_place
from absorpcli.logs.schedules.airtime import Airtime, parse_times
from absorpcli.logs.schedules.transmission import (
    Schedule,
    Site,
    Transmission,
    covered,
    number_in,
    site_at,
)

_MODES = ("vara", "ardop", "pactor")  # each has several widths or levels
_WHOLE_OR_CLOCK = r"([0-9]{1,2})(?::?([0-9]{2}))?"
# The call, the locator, the mode, and the centre after the dial. Pat writes 7.1015 as 7.101.50.
_PAT_ROW = re.compile(
    r"\s*(\S+)\s+\[(\w*) *\]\s+\S+\s+\S+\s+(\S+(?: \S+){0,2}?)"
    r"\s+[0-9.]+\s+MHz\s+([0-9]+\.[0-9]{3})\.?([0-9]*)\s+MHz"
)


def read_gateways(name: str, text: str) -> Schedule:
    """Return the channels of the service's JSON. A damaged one goes by its number in the file."""
    try:
        gateways = json.loads(text)["Gateways"]
    except json.JSONDecodeError as error:
        where = f"{name}, line {error.lineno}, character {error.colno}"
        raise InputError(f"{where}: the JSON is damaged or cut short; fetch it again") from None
    except (KeyError, TypeError, ValueError, RecursionError):
        gateways = None
    if not isinstance(gateways, list):
        raise InputError(f"{name} has no list of Gateways at its top, as Winlink's JSON has")
    schedule = Schedule(name, has_centre_frequencies=True)
    schedule.damaged.unit = "channel"
    schedule.add_rows(enumerate(_channels(gateways), 1), _channel)
    return schedule


def read_pat_list(name: str, text: str) -> Schedule:
    """Return the channels of Pat's list, which gives no hours."""
    rows = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not line.lstrip().lower().startswith("callsign")
    ]
    schedule = Schedule(name, has_centre_frequencies=True)
    schedule.add_rows(rows, _pat_row)
    return schedule


def _channels(gateways: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Yield each channel with its gateway. A gateway without a list of them has a damaged one."""
    for gateway in gateways:
        channels = gateway.get("GatewayChannels") if isinstance(gateway, dict) else None
        for channel in channels if isinstance(channels, list) else [None]:
            yield gateway, channel


def _channel(pair: tuple[Any, Any]) -> Transmission:
    gateway, channel = pair
    if not isinstance(channel, dict):
        raise InputError("a gateway has no channel that can be read")
    freq_mhz = covered(number_in(_text(channel, "Frequency"), "frequency") / 1e6)
    airtime = _airtime(_text(channel, "OperatingHours"))
    return Transmission(
        freq_mhz=freq_mhz,
        name=_text(gateway, "Callsign"),
        site=_site(gateway, _text(channel, "Gridsquare")),
        airtime=airtime or Airtime(),
        mode=_mode(_text(channel, "SupportedModes")),
        assumed=() if airtime else ("times_assumed",),
    )


def _pat_row(line: str) -> Transmission:
    if not (match := _PAT_ROW.match(line)):
        raise InputError(f"{quoted(line.strip())} is no row of Pat's list")
    call, locator, mode, to_the_khz, finer_digits = match.groups()
    return Transmission(
        freq_mhz=covered(float(to_the_khz + finer_digits)),
        name=call,
        site=_square(locator),
        airtime=Airtime(),
        mode=_mode(mode),
        assumed=("times_assumed",),
    )


def _text(record: dict[str, Any], key: str) -> str:
    """Return a field as text, or "". JSON may hold half of a surrogate pair, which no file can."""
    value = record.get(key)
    return "" if value is None else str(value).encode(errors="replace").decode().strip()


def _site(gateway: dict[str, Any], locator: str) -> Site | None:
    """Return a gateway's place, or else its channel's square. 0, 0 stands for no place."""
    try:
        lat, lon = float(_text(gateway, "Latitude")), float(_text(gateway, "Longitude"))
    except ValueError:
        lat = lon = 0
    if (lat or lon) and (site := site_at(locator, lat, lon)):
        return site
    square = _square(locator)
    return square._replace(is_rough=True) if square else None


def _square(locator: str) -> Site | None:
    try:
        return Site(locator, *parse_place("at", locator))
    except InputError:
        return None


def _airtime(hours: str) -> Airtime | None:
    """Read `23-13`, `13-2059` or `08:00-22:00`, or return None. A bare last hour is included."""
    if not (match := re.fullmatch(f"{_WHOLE_OR_CLOCK} ?- ?{_WHOLE_OR_CLOCK}", hours)):
        return None
    first_hour, first_minute, last_hour, last_minute = match.groups()
    if last_minute is None and int(last_hour) < 24:
        last_hour = int(last_hour) + 1
    try:
        times = parse_times(
            f"{first_hour}:{first_minute or '00'}-{last_hour}:{last_minute or '00'}"
        )
    except InputError:
        return None
    return Airtime(*times)


def _mode(text: str) -> str:
    """Return our name for a mode such as `VARA_2750`, or the list's own if we have none."""
    words = text.lower().replace("_", " ").split()
    if not words:
        raise InputError("the channel has no mode")
    is_ours = words[0] in _MODES and "fm" not in words
    return words[0] if is_ours else " ".join(word for word in words if not word.isdigit())
