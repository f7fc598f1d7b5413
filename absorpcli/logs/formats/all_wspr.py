"""ALL_WSPR.TXT, in which WSJT-X and wsprd keep every WSPR message that they decode."""

import re

from absorpcli.logs.formats import fields
from absorpcli.logs.formats.all_txt import WsjtxDecodes
from absorpcli.logs.formats.lines import first_lines
from absorpcli.logs.formats.reader import LineReader, Reason, Spot, UnusableRow

_DECODE = re.compile(
    r"""
    (?P<date>\d{6}) \s+ (?P<time>\d{4}) \s+
    (?:[\d.]+ \s+)??            # older versions have a figure for the sync
    (?P<snr>[-+]?\d+) \s+
    [-+]?\d+\.\d+ \s+           # DT
    (?P<mhz>\d+\.\d+) \s+
    (?P<call>\S+) \s+
    (?:(?P<locator>[A-Z]\S*) \s+)?
    (?P<dbm>\d+) \s             # the tail varies, but a line with none is cut off
    """,
    re.VERBOSE | re.IGNORECASE,
)
_TRANSMISSION = re.compile(
    r"\d{6}[ _]\d{4,6}\s+(?:Transmitting|[\d.]+\s+Tx\s+WSPR)\b", re.IGNORECASE
)


class WsprDecodes(LineReader):
    """A compound call leaves no room for a locator, which follows in a message of its own."""

    name = "ALL_WSPR.TXT"
    logger_ends = ("rx",)

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return bool(_DECODE.match(line))

    @classmethod
    def recognises(cls, first_text: str) -> bool:
        """A beacon's file may start with nothing but transmissions, in the layout of ALL.TXT."""
        lines = first_lines(first_text)
        others = [line for line in lines if not _TRANSMISSION.match(line)]
        is_a_beacons = others != lines and not any(map(WsjtxDecodes.is_typical, others))
        return is_a_beacons or super().recognises(first_text)

    def spot(self, line: str) -> Spot:
        decode = _DECODE.match(line)
        if not decode:
            is_sent = _TRANSMISSION.match(line)
            raise UnusableRow(Reason.TRANSMISSION if is_sent else Reason.UNREADABLE)
        return Spot(
            unix_time=fields.time_from_digits(decode["date"], decode["time"]),
            tx_call=fields.wspr_sender(decode["call"]),
            rx_call="",
            tx_place=fields.find_locator(decode["locator"] or ""),
            rx_place=None,
            freq_mhz=fields.frequency(float(decode["mhz"])),
            mode="wspr",
            power_w=fields.power_from_dbm(decode["dbm"]),
            measured_db=fields.snr_db(decode["snr"]),
        )
