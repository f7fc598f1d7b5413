"""Cabrillo, the format in which a contest's log is sent in. Each line is `TAG: value`."""

import math
import re

from absorpcli.inputs.notation import BANDS
from absorpcli.logs.formats import fields
from absorpcli.logs.formats.contacts import Contact, Party
from absorpcli.logs.formats.reader import End, LineReader, Place, Reason, Spot, UnusableRow

_TAGGED = re.compile(r"\s*([A-Z][A-Z0-9 -]*?)\s*:\s*(.*)")
_LOCATOR_TAGS = ("GRID-LOCATOR", "HQ-GRID-LOCATOR")
_POWER_TAGS = ("CATEGORY-POWER", "CATEGORY")  # version 2 has all categories on one line
_CATEGORY_POWERS = {"HIGH": "1000W", "LOW": "100W", "QRP": "5W"}
_DIGITAL_MODE = "ft8"  # what DG is taken for
_LEAST_WORDS = 6  # of a contact: frequency, mode, date, time and two calls
_BAND_ABOVE_1_GHZ = re.compile(r"[\d.]+G|LIGHT")


class Cabrillo(LineReader):
    """The tags above the contacts give the logger's place and class of power."""

    name = "Cabrillo"
    logger_ends = ("tx", "rx")
    may_name_logger = True
    has_reports = False
    has_rough_powers = True
    context_words = ("START-OF-LOG", "END-OF-LOG", "CONTEST", *_LOCATOR_TAGS, *_POWER_TAGS)

    def __init__(self, logger_end: End | None) -> None:
        super().__init__(logger_end)
        self._is_within_log = False  # a log may stand in the text of a mail
        self._contest = ""
        self._place: Place | None = None
        self._power = ""

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return line.lstrip().upper().startswith("START-OF-LOG:")

    @classmethod
    def may_be_table(cls, first_text: str) -> bool:
        return False

    def spot(self, line: str) -> Spot | None:
        tagged = _TAGGED.match(line.upper())
        tag, value = tagged.groups() if tagged else ("", "")
        if tag in ("START-OF-LOG", "END-OF-LOG"):
            self._is_within_log = tag == "START-OF-LOG"
            self._contest = ""
            self._place = None
            self._power = ""
        elif tag == "QSO":
            return self._contact(value.split()).spot(self.logger_end)
        elif tag == "CONTEST":
            self._contest = value
        elif tag in _LOCATOR_TAGS:
            self._place = self._place or fields.find_locator(value)
        elif tag in _POWER_TAGS:
            powers = filter(None, map(_CATEGORY_POWERS.get, value.split()))
            self._power = next(powers, self._power)
        elif not tag and self._is_within_log:
            raise UnusableRow(Reason.UNREADABLE)
        return None

    def _contact(self, words: list[str]) -> Contact:
        """Each station has a call and an exchange of equal length. A transmitter may follow."""
        if len(words) < _LEAST_WORDS:
            raise UnusableRow(Reason.UNREADABLE)
        khz, mode, date, time, *stations = words
        half = len(stations) // 2
        own_call, *sent = stations[:half]
        far_call, *received = stations[half : 2 * half]
        own_place = self._place or fields.exchanged_locator(sent, self._contest)
        return Contact(
            unix_time=fields.time_from_digits(date.replace("-", ""), time),
            freq_mhz=fields.frequency(_freq_mhz(khz)),
            mode=_DIGITAL_MODE if mode == "DG" else fields.mode(mode),
            logger=Party(own_call, own_place, self._power, ""),
            other=Party(far_call, fields.exchanged_locator(received, self._contest), "", ""),
        )


def _freq_mhz(khz: str) -> float:
    """From 6 m up, the field may name the band, as 50, 144 or 1.2G."""
    if khz == "50":
        return BANDS["6m"]
    return math.inf if _BAND_ABOVE_1_GHZ.fullmatch(khz) else fields.number(khz) / 1e3
