"""WSPRnet's lists of spots: the monthly archive, and a paste of its web page."""

from typing import NamedTuple

from absorpcli.logs.formats import fields
from absorpcli.logs.formats.lines import split_cells
from absorpcli.logs.formats.reader import HeaderReader, LineReader, Reason, Spot, UnusableRow


class _ArchiveRow(NamedTuple):
    """The first cells of a line. Drift, km, azimuth, band, version and a code follow."""

    spot_id: str
    unix_time: str
    rx_call: str
    rx_locator: str
    snr_db: str
    freq_mhz: str
    tx_call: str
    tx_locator: str
    power_dbm: str


_READ_CELLS = len(_ArchiveRow._fields)
_ARCHIVE_CELLS = 13  # the oldest archives have no version and no code
_UNIX_TIMES = (1e9, 4e9)  # from 2001, before WSPR, to 2096


class WsprnetArchive(LineReader):
    """A file with no header, whose power is in dBm."""

    name = "WSPRnet's archive"

    @classmethod
    def is_typical(cls, line: str) -> bool:
        cells = split_cells(line)
        if len(cells) < _ARCHIVE_CELLS:
            return False
        row = _ArchiveRow(*cells[:_READ_CELLS])
        has_locator = fields.find_locator(row.rx_locator) or fields.find_locator(row.tx_locator)
        has_time = min(_UNIX_TIMES) < fields.number(row.unix_time) < max(_UNIX_TIMES)
        return bool(has_time and has_locator and fields.number(row.spot_id) >= 0)

    def spot(self, line: str) -> Spot:
        cells = split_cells(line)
        if len(cells) < _ARCHIVE_CELLS:
            raise UnusableRow(Reason.UNREADABLE)
        row = _ArchiveRow(*cells[:_READ_CELLS])
        return Spot(
            unix_time=fields.checked_time(fields.number(row.unix_time)),
            tx_call=fields.wspr_sender(row.tx_call),
            rx_call=fields.call_sign(row.rx_call),
            tx_place=fields.find_locator(row.tx_locator),
            rx_place=fields.find_locator(row.rx_locator),
            freq_mhz=fields.frequency(fields.number(row.freq_mhz)),
            mode="wspr",
            power_w=fields.power_from_dbm(row.power_dbm),
            measured_db=fields.snr_db(row.snr_db),
        )


_PAGE_HEADINGS = {"timestamp", "call", "mhz", "snr", "grid", "pwr", "reporter", "rgrid"}


class WsprnetPage(HeaderReader):
    """A table under a header, whose power is in watts. Each pasted page brings its header."""

    name = "a paste of WSPRnet's page"
    context_words = ("RGRID",)

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return _PAGE_HEADINGS.issubset(split_cells(line.lower()))

    def spot_in(self, row: dict[str, str]) -> Spot:
        return Spot(
            unix_time=fields.time_from_timestamp(row["timestamp"]),
            tx_call=fields.wspr_sender(row["call"]),
            rx_call=fields.call_sign(row["reporter"]),
            tx_place=fields.find_locator(row["grid"]),
            rx_place=fields.find_locator(row["rgrid"]),
            freq_mhz=fields.frequency(fields.number(row["mhz"])),
            mode=fields.mode(row.get("mode") or "wspr"),
            power_w=fields.typed_power(row["pwr"]),
            measured_db=fields.snr_db(row["snr"]),
        )
