"""ADIF: a logbook's contacts, eQSL's inbox, and PSKReporter's reports of reception."""

import math
import re
from collections.abc import Iterable, Iterator

from absorpcli.inputs.bands import BAND_TOLERANCE
from absorpcli.inputs.notation import ALL_AMATEUR_BANDS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.logs.formats import fields
from absorpcli.logs.formats.adif_records import Record, adif_records
from absorpcli.logs.formats.contacts import Contact, Party
from absorpcli.logs.formats.reader import Place, Reader, Reason, Spot, UnusableRow

_CALLS = ("CALL", "STATION_CALLSIGN", "OPERATOR")
_SENT_EXCHANGE = ("EXCH_SENT", "STX_STRING")
_RECEIVED_EXCHANGE = ("EXCH_RECV", "SRX_STRING")
_WANTED = {
    *_CALLS,
    *("QSO_DATE", "TIME_ON", "FREQ", "BAND", "MODE", "SUBMODE", "ANT_PATH", "PROP_MODE"),
    *("GRIDSQUARE", "LAT", "LON", "MY_GRIDSQUARE", "MY_LAT", "MY_LON"),
    *("VUCC_GRIDS", "MY_VUCC_GRIDS", *_SENT_EXCHANGE, *_RECEIVED_EXCHANGE, "CONTEST_ID", "STATE"),
    *("TX_PWR", "RX_PWR", "RST_SENT", "RST_RCVD", "APP_PSKREP_SNR"),
}
# A field or the end of a header. A table's cell that only mentions one does not start a line.
_TYPICAL = re.compile(r"(?im)<EOH>\s*(?:<|\Z)|^[ \t]*<\w+:\d+(?::\w)?>")
_COORDINATE = re.compile(r"([NSEW])(\d{1,3}) ([0-5]\d(?:\.\d+)?)")  # as N040 30.000
_BETWEEN_WORDS = re.compile(r"[\s,;]+")
_PREDICTED_PROPAGATION = ("", "F2", "ES", "ION", "GWAVE", "TEP")
# The amateur bands of 23, 13 and 3 cm, whose figures in MHz would pass for kHz.
_MICROWAVE_MHZ = ((1240, 1300), (2300, 2450), (10_300, 10_500))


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


class EqslInbox(_Adif):
    """The cards that other stations sent, each written from its sender's side."""

    name = "eQSL's inbox"
    logger_ends = ("tx",)
    may_name_logger = True

    @classmethod
    def recognises(cls, first_text: str) -> bool:
        return super().recognises(first_text) and ">EQSL.CC DOWNLOADINBOX" in first_text.upper()

    def spot(self, record: Record) -> Spot:
        contact = _contact(record)
        logger = contact.logger._replace(power="", report=contact.other.report)
        return contact._replace(logger=logger).spot("tx")


class PskReporter(_Adif):
    """The logger of each record is whoever heard the signal, and `CALL` is its sender."""

    name = "PSKReporter's ADIF"

    @classmethod
    def recognises(cls, first_text: str) -> bool:
        return super().recognises(first_text) and "<APP_PSKREP_SNR:" in first_text.upper()

    def spot(self, record: Record) -> Spot:
        spot = _contact(record).spot("rx")
        return spot._replace(measured_db=fields.snr_db(record.values.get("APP_PSKREP_SNR", "")))


def _contact(record: Record) -> Contact:
    if record.damage:
        raise UnusableRow(record.damage)
    value = record.values.get
    if value("PROP_MODE", "").upper() not in _PREDICTED_PROPAGATION:
        raise UnusableRow(Reason.NOT_SKY_WAVE)
    return Contact(
        unix_time=fields.time_from_digits(value("QSO_DATE", ""), value("TIME_ON", "")),
        freq_mhz=_freq_mhz(value("FREQ", ""), value("BAND", "")),
        mode=fields.mode(value("SUBMODE", ""), family=value("MODE", "")),
        logger=Party(
            call=value("STATION_CALLSIGN") or value("OPERATOR", ""),
            place=_place(record, "MY_", _SENT_EXCHANGE),
            power=value("TX_PWR", ""),
            report=value("RST_RCVD", ""),
        ),
        other=Party(
            call=value("CALL", ""),
            place=_place(record, "", _RECEIVED_EXCHANGE),
            power=value("RX_PWR", ""),
            report=value("RST_SENT", ""),
            state=value("STATE", ""),
        ),
        long_path=value("ANT_PATH", "").upper() in ("L", "LP"),
    )


def _freq_mhz(freq: str, band: str) -> float:
    """A band's name stands in where the frequency is missing or 0."""
    number = fields.number(freq)
    band_mhz = ALL_AMATEUR_BANDS.get(band.lower(), math.inf)
    if not number > 0:
        return fields.frequency(band_mhz if band else number)

    # FREQ is meant to be in MHz, but some loggers write kHz or Hz.
    for mhz in (number / 1e3, number / 1e6):
        if band:
            is_meant = abs(mhz / band_mhz - 1) <= BAND_TOLERANCE
        else:
            is_in_range = QUANTITIES["freq_mhz"].low <= mhz <= QUANTITIES["freq_mhz"].high
            is_meant = is_in_range and not any(a <= number <= b for a, b in _MICROWAVE_MHZ)
        if is_meant:
            return fields.frequency(mhz)
    return fields.frequency(number)


def _place(record: Record, prefix: str, exchange: tuple[str, ...]) -> Place | None:
    """Return a station's place from the first field that gives one.

    `prefix` is `MY_` for the logger. `exchange` names the fields of what it sent in a contest.
    """
    value = record.values.get
    exchanged = " ".join(value(name, "") for name in exchange)
    return (
        fields.find_locator(value(f"{prefix}GRIDSQUARE", ""))
        or fields.find_coordinates(
            _degrees(value(f"{prefix}LAT", ""), "NS"), _degrees(value(f"{prefix}LON", ""), "EW")
        )
        or _middle(_squares_in(value(f"{prefix}VUCC_GRIDS", "")))
        or fields.exchanged_locator(_BETWEEN_WORDS.split(exchanged), value("CONTEST_ID", ""))
    )


def _squares_in(text: str) -> list[Place]:
    return list(filter(None, map(fields.find_locator, _BETWEEN_WORDS.split(text))))


def _middle(squares: list[Place]) -> Place | None:
    """Return the middle of neighbouring squares, which may lie on both sides of the date line."""
    if not squares:
        return None
    lats, lons = zip(*squares, strict=True)
    east_of_first = [math.remainder(lon - lons[0], 360) for lon in lons]
    middle_lon = lons[0] + sum(east_of_first) / len(squares)
    return sum(lats) / len(squares), math.remainder(middle_lon, 360)


def _degrees(text: str, sides: str) -> float:
    """Return a coordinate, or NaN. `sides` are the letters of its positive and negative side."""
    match = _COORDINATE.fullmatch(text.upper())
    if not match or match[1] not in sides:
        return math.nan
    degrees = round(int(match[2]) + float(match[3]) / 60, 6)
    return degrees if match[1] == sides[0] else -degrees
