"""ADIF: a logbook's contacts, and PSKReporter's reports of reception."""

import math
import re
from collections.abc import Iterable, Iterator

from absorpcli.inputs.notation import AMATEUR_BANDS, BANDS
from absorpcli.logs.formats import fields
from absorpcli.logs.formats.adif_records import Record, adif_records
from absorpcli.logs.formats.contacts import Contact, Party
from absorpcli.logs.formats.reader import Place, Reader, Reason, Spot, UnusableRow

_CALLS = ("CALL", "STATION_CALLSIGN", "OPERATOR")
_WANTED = {
    *_CALLS,
    *("QSO_DATE", "TIME_ON", "FREQ", "BAND", "MODE", "SUBMODE", "ANT_PATH"),
    *("GRIDSQUARE", "LAT", "LON", "MY_GRIDSQUARE", "MY_LAT", "MY_LON"),
    *("TX_PWR", "RX_PWR", "RST_SENT", "RST_RCVD", "APP_PSKREP_SNR"),
}
# A field or the end of a header. A table's cell that only mentions one does not start a line.
_TYPICAL = re.compile(r"(?im)<EOH>\s*(?:<|\Z)|^[ \t]*<\w+:\d+(?::\w)?>")
_COORDINATE = re.compile(r"([NSEW])(\d{1,3}) ([0-5]\d(?:\.\d+)?)")  # as N040 30.000


class _Adif(Reader[Record]):
    @classmethod
    def recognises(cls, first_text: str) -> bool:
        return bool(_TYPICAL.search(first_text))

    def rows(self, texts: Iterable[str], call: str | None) -> Iterator[tuple[int, Record]]:
        for record in adif_records(texts, _WANTED):
            calls = (fields.call_sign(record.values.get(name, "")) for name in _CALLS)
            if call is None or call in calls:
                yield record.line, record


class AdifContacts(_Adif):
    """A logbook, in which each record is a contact between its keeper and `CALL`."""

    name = "ADIF"
    logger_ends = ("tx", "rx")
    may_name_logger = True

    def spot(self, record: Record) -> Spot:
        return _contact(record).spot(self.logger_end)


class PskReporter(_Adif):
    """The logger of each record is whoever heard the signal, and `CALL` is its sender."""

    name = "PSKReporter's ADIF"

    @classmethod
    def recognises(cls, first_text: str) -> bool:
        return super().recognises(first_text) and "<APP_PSKREP_SNR:" in first_text.upper()

    def spot(self, record: Record) -> Spot:
        spot = _contact(record).spot("rx")
        return spot._replace(
            rx_place=fields.known_place(spot.rx_place),
            measured_db=fields.snr_db(record.values.get("APP_PSKREP_SNR", "")),
        )


def _contact(record: Record) -> Contact:
    if record.damage:
        raise UnusableRow(record.damage)
    value = record.values.get
    return Contact(
        unix_time=fields.time_from_digits(value("QSO_DATE", ""), value("TIME_ON", "")),
        freq_mhz=_freq_mhz(value("FREQ", ""), value("BAND", "")),
        mode=fields.mode(value("SUBMODE") or value("MODE", "")),
        logger=Party(
            call=value("STATION_CALLSIGN") or value("OPERATOR", ""),
            place=_place(record, "MY_"),
            power=value("TX_PWR", ""),
            report=value("RST_RCVD", ""),
        ),
        other=Party(
            call=value("CALL", ""),
            place=fields.known_place(_place(record, "")),
            power=value("RX_PWR", ""),
            report=value("RST_SENT", ""),
        ),
        long_path=value("ANT_PATH", "").upper() in ("L", "LP"),
    )


def _freq_mhz(freq: str, band: str) -> float:
    """A band's name stands in where the frequency is missing or 0."""
    mhz = fields.number(freq)
    band = band.lower()
    if mhz > 0 or not band:
        return fields.frequency(mhz)
    if band not in AMATEUR_BANDS and band != "6m":
        raise UnusableRow(Reason.OUT_OF_RANGE)
    return fields.frequency(BANDS.get(band, math.inf))


def _place(record: Record, prefix: str) -> Place | None:
    """Return a station's locator, or else its coordinates. Loggers write 0, 0 for not known."""
    value = record.values.get
    if place := fields.find_locator(value(f"{prefix}GRIDSQUARE", "")):
        return place
    lat = _degrees(value(f"{prefix}LAT", ""), "NS")
    lon = _degrees(value(f"{prefix}LON", ""), "EW")
    is_place = abs(lat) <= 90 and abs(lon) <= 180 and (lat, lon) != (0, 0)
    return (lat, lon) if is_place else None


def _degrees(text: str, sides: str) -> float:
    """Return a coordinate, or NaN. `sides` are the letters of its positive and negative side."""
    match = _COORDINATE.fullmatch(text.upper())
    if not match or match[1] not in sides:
        return math.nan
    degrees = round(int(match[2]) + float(match[3]) / 60, 6)
    return degrees if match[1] == sides[0] else -degrees
