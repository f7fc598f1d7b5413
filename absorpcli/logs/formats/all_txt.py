"""ALL.TXT, in which WSJT-X, JTDX and JS8Call keep every message that they decode."""

import math
import re
from typing import NamedTuple

from absorpcli.logs.formats import fields
from absorpcli.logs.formats.reader import End, LineReader, Place, Reason, Spot, UnusableRow

_SIGNAL = r"(?P<snr>[-+]?\d+) \s+ [-+]?\d+\.\d+ \s+ (?P<audio_hz>\d+) \s+"  # DT is in between
_WSJTX_DECODE = re.compile(
    rf"""
    (?P<date>\d{{6}}) _ (?P<time>\d{{4,6}}) \s+ (?P<dial_mhz>\d+\.\d+) \s+
    (?P<way>Rx|Tx) \s+ (?P<mode>\S+) \s+ {_SIGNAL} (?P<message>.*)
    """,
    re.VERBOSE | re.IGNORECASE,
)
_JTDX_TIME = r"(?P<date>\d{8}) _ (?P<time>\d{4,6}) (?:[.(]\S*)? \s+"
_JTDX_DECODE = re.compile(
    rf"{_JTDX_TIME} {_SIGNAL} (?P<mark>[~:#@+]) \s+ (?P<message>.*)", re.VERBOSE
)
_JTDX_DIAL = re.compile(
    rf"{_JTDX_TIME} (?P<dial_mhz>\d+(?:\.\d+)?) \s+ MHz \s+ (?P<mode>\S+)",
    re.VERBOSE | re.IGNORECASE,
)
_JTDX_REMARK = re.compile(rf"{_JTDX_TIME} [A-Za-z]", re.VERBOSE)
_JTDX_MODES = {"@": "jt9", "#": "jt65"}  # by a decode's mark, since it can run both at once

_JS8_TIME = r"(?P<date>\d{4}-\d\d-\d\d) \s+ (?P<time>\d\d:\d\d:\d\d) \s+"
_JS8_DECODE = re.compile(
    rf"""
    {_JS8_TIME} {_SIGNAL} (?P<speed>[A-Z]) \s+
    \S{{12}} \s+ \d \b \s*      # the frame as it was sent, and its type
    (?P<message>.*)
    """,
    re.VERBOSE,
)
_JS8_DIAL = re.compile(rf"{_JS8_TIME} (?P<dial_mhz>\d+(?:\.\d+)?) \s+ MHz \s+ JS8", re.VERBOSE)
_JS8_TRANSMISSION = re.compile(rf"{_JS8_TIME} Transmitting", re.VERBOSE)
_JS8_MODES = {"A": "js8", "B": "js8-fast", "C": "js8-turbo", "E": "js8-slow"}  # by the speed
_JS8_BEFORE_A_LOCATOR = {"HEARTBEAT", "HB", "CQ", "GRID"}

_WORD = re.compile(r"<[^<>\s]*>|[A-Z0-9/+-]+")  # this leaves out a decoder's marks, such as ^
_CALL = re.compile(r"<.*>|(?:\w{1,4}/)?\w{1,3}\d\w{0,6}[A-Z](?:/\w{1,4})?")
_GENERAL_CALLS = ("CQ", "QRZ", "DE")
_BEACON_MODES = ("wspr", "fst4w")


class _Message(NamedTuple):
    """What a message says of its sender."""

    call: str
    place: Place | None
    power_w: float = math.nan


class _Decodes(LineReader):
    """A list of the messages that the logger heard. Only some of them have a locator."""

    logger_ends = ("rx",)

    def _spot(self, decode: re.Match[str], dial_mhz: float, mode: str) -> Spot:
        call, place, power_w = _read_message(decode["message"], mode)
        date = decode["date"].replace("-", "")
        time = decode["time"].replace(":", "")
        return Spot(
            unix_time=fields.time_from_digits(date, time),
            tx_call=call,
            rx_call="",
            tx_place=place,
            rx_place=None,
            freq_mhz=fields.frequency(fields.frequency(dial_mhz) + float(decode["audio_hz"]) / 1e6),
            mode=mode,
            power_w=power_w,
            measured_db=fields.snr_db(decode["snr"]),
        )


class WsjtxDecodes(_Decodes):
    """Each line has the dial's frequency and the mode."""

    name = "WSJT-X's ALL.TXT"

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return bool(_WSJTX_DECODE.match(line))

    def spot(self, line: str) -> Spot:
        decode = _WSJTX_DECODE.match(line)
        if not decode:
            raise UnusableRow(Reason.UNREADABLE)
        if decode["way"].lower() == "tx":
            raise UnusableRow(Reason.TRANSMISSION)
        return self._spot(decode, float(decode["dial_mhz"]), fields.mode(decode["mode"]))


class JtdxDecodes(_Decodes):
    """The dial's frequency and the mode stand on a line of their own, and hold until the next."""

    name = "JTDX's ALL.TXT"
    context_words = ("MHZ",)

    def __init__(self, logger_end: End | None) -> None:
        super().__init__(logger_end)
        self._dial_mhz = math.nan
        self._mode = ""

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return bool(_JTDX_DECODE.match(line) or _JTDX_DIAL.match(line))

    def spot(self, line: str) -> Spot | None:
        if decode := _JTDX_DECODE.match(line):
            mode = _JTDX_MODES.get(decode["mark"], self._mode)
            return self._spot(decode, self._dial_mhz, mode)
        if dial := _JTDX_DIAL.match(line):
            self._dial_mhz = float(dial["dial_mhz"])
            self._mode = fields.mode(dial["mode"])
        elif not _JTDX_REMARK.match(line):
            raise UnusableRow(Reason.UNREADABLE)
        return None


class Js8CallDecodes(_Decodes):
    """The dial's frequency stands on a line of its own, and each decode has its speed."""

    name = "JS8Call's ALL.TXT"
    context_words = ("MHZ",)

    def __init__(self, logger_end: End | None) -> None:
        super().__init__(logger_end)
        self._dial_mhz = math.nan

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return bool(_JS8_DECODE.match(line) or _JS8_DIAL.match(line))

    def spot(self, line: str) -> Spot | None:
        if decode := _JS8_DECODE.match(line):
            mode = _JS8_MODES.get(decode["speed"], f"js8-{decode['speed'].lower()}")
            return self._spot(decode, self._dial_mhz, mode)
        if dial := _JS8_DIAL.match(line):
            self._dial_mhz = float(dial["dial_mhz"])
            return None
        is_sent = _JS8_TRANSMISSION.match(line)
        raise UnusableRow(Reason.TRANSMISSION if is_sent else Reason.UNREADABLE)


def _read_message(message: str, mode: str) -> _Message:
    if mode.startswith(_BEACON_MODES):
        return _beacon_message(message)
    if mode.startswith("js8"):
        return _js8_message(message)
    return _contact_message(message)


def _beacon_message(message: str) -> _Message:
    """Read a message of WSPR's kind: a call, then a locator, a power in dBm, or both."""
    sender, *rest = _WORD.findall(message.upper())[:3] or [""]
    if not _CALL.fullmatch(sender):
        raise UnusableRow(Reason.NO_SENDER)
    dbm = next(filter(str.isdigit, rest), "")
    return _Message(
        fields.wspr_sender(sender), fields.first_locator(rest), fields.power_from_dbm(dbm)
    )


def _js8_message(message: str) -> _Message:
    """Read a frame such as `N0CALL: @HB HEARTBEAT IO91`. Further frames of a text name nobody."""
    sender, colon, text = message.upper().partition(":")
    if not colon or not _CALL.fullmatch(sender):
        raise UnusableRow(Reason.NO_SENDER)
    words = text.split()
    may_have_locator = not _JS8_BEFORE_A_LOCATOR.isdisjoint(words)
    return _Message(
        fields.call_sign(sender), fields.first_locator(words) if may_have_locator else None
    )


def _contact_message(message: str) -> _Message:
    """Read a message of FT8's kind, which may end in a locator.

    The sender is the second call, or the first after `CQ` and a word such as `DX`. A DXpedition
    packs two messages into one, of which the last names it.
    """
    words = _WORD.findall(message.upper().rpartition(";")[2])
    if len(words) > 2 and words[0] == "CQ" and not _CALL.fullmatch(words[1]):
        del words[1]
    if len(words) < 2 or not _CALL.fullmatch(words[1]):
        raise UnusableRow(Reason.NO_SENDER)
    addressee, sender, *rest = words
    if addressee not in _GENERAL_CALLS and not _CALL.fullmatch(addressee):
        raise UnusableRow(Reason.NO_SENDER)
    return _Message(fields.call_sign(sender), fields.first_locator(rest))
