"""ALL.TXT, in which WSJT-X and JTDX keep every message of FT8 and its kin that they decode."""

import math
import re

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
_JTDX_DECODE = re.compile(rf"{_JTDX_TIME} {_SIGNAL} [~:#@+] \s+ (?P<message>.*)", re.VERBOSE)
_JTDX_DIAL = re.compile(
    rf"{_JTDX_TIME} (?P<dial_mhz>\d+(?:\.\d+)?) \s+ MHz \s+ (?P<mode>\S+)",
    re.VERBOSE | re.IGNORECASE,
)
_JTDX_REMARK = re.compile(rf"{_JTDX_TIME} [A-Za-z]", re.VERBOSE)

_WORD = re.compile(r"<[^<>\s]*>|[A-Z0-9/+-]+")  # this leaves out a decoder's marks, such as ^
_CALL = re.compile(r"<.*>|(?:\w{1,4}/)?\w{1,3}\d\w{0,6}[A-Z](?:/\w{1,4})?")
_GENERAL_CALLS = ("CQ", "QRZ", "DE")


class _Decodes(LineReader):
    """Only some messages end in a locator, so each sender's last one is remembered."""

    logger_ends = ("rx",)

    def __init__(self, logger_end: End | None) -> None:
        super().__init__(logger_end)
        self._places: dict[str, Place] = {}

    def _spot(self, decode: re.Match[str], dial_mhz: float, mode: str) -> Spot:
        call, place = _sender_and_place(decode["message"])
        if place and call:
            self._places[call] = place
        return Spot(
            unix_time=fields.time_from_digits(decode["date"], decode["time"]),
            tx_call=call,
            rx_call="",
            tx_place=fields.known_place(place or self._places.get(call)),
            rx_place=None,
            freq_mhz=fields.frequency(fields.frequency(dial_mhz) + float(decode["audio_hz"]) / 1e6),
            mode=fields.mode(mode),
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
        return self._spot(decode, float(decode["dial_mhz"]), decode["mode"])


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
            return self._spot(decode, self._dial_mhz, self._mode)
        if dial := _JTDX_DIAL.match(line):
            self._dial_mhz = float(dial["dial_mhz"])
            self._mode = dial["mode"]
        elif not _JTDX_REMARK.match(line):
            raise UnusableRow(Reason.UNREADABLE)
        return None


def _sender_and_place(message: str) -> tuple[str, Place | None]:
    """Return who sent a message, and the place of the locator that it ends in, if any.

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
    return fields.call_sign(sender), next(filter(None, map(fields.find_locator, rest)), None)
