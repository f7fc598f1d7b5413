"""wsjtx.log, in which WSJT-X and JTDX keep their contacts, and JS8Call's like it, js8call.log."""

import re
from typing import NamedTuple

from absorpcli.logs.formats import fields
from absorpcli.logs.formats.contacts import Contact, Party
from absorpcli.logs.formats.lines import split_cells
from absorpcli.logs.formats.reader import LineReader, Reason, Spot, UnusableRow


class _Row(NamedTuple):
    """The first cells of a line. Comments and a name follow."""

    date_on: str
    time_on: str
    date_off: str
    time_off: str
    call: str
    locator: str
    freq_mhz: str
    mode: str
    report_sent: str
    report_received: str
    power: str


_READ_CELLS = len(_Row._fields)
_TIME = re.compile(r"\d\d?:\d\d(:\d\d)?")


class WsjtxContacts(LineReader):
    """One contact on each line, without a header, and without the logger's call or place."""

    name = "wsjtx.log"
    logger_ends = ("tx", "rx")

    @classmethod
    def is_typical(cls, line: str) -> bool:
        cells = split_cells(line)
        if len(cells) < _READ_CELLS:
            return False
        row = _Row(*cells[:_READ_CELLS])
        has_times = _TIME.fullmatch(row.time_on) and _TIME.fullmatch(row.time_off)
        return bool(has_times and fields.number(row.freq_mhz) >= 0 and row.mode[:1].isalpha())

    def spot(self, line: str) -> Spot:
        cells = split_cells(line)
        if len(cells) < _READ_CELLS:
            raise UnusableRow(Reason.UNREADABLE)
        row = _Row(*cells[:_READ_CELLS])
        mode = fields.mode(row.mode)
        power = "" if mode.startswith("js8") else row.power  # JS8Call has its comments there
        contact = Contact(
            unix_time=fields.time_from_timestamp(f"{row.date_on} {row.time_on}"),
            freq_mhz=fields.frequency(fields.number(row.freq_mhz)),
            mode=mode,
            logger=Party("", None, power, row.report_received),
            other=Party(row.call, fields.find_locator(row.locator), "", row.report_sent),
        )
        return contact.spot(self.logger_end)
