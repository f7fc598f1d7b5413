"""Which transmissions a scan asks for: those that --find and --freq keep."""

import unicodedata
from collections.abc import Sequence
from functools import cache

from absorpcli.batches.axes import frequencies_mhz
from absorpcli.errors import InputError
from absorpcli.inputs.bands import FREQUENCY_SETS_MHZ, WIDE_BROADCAST_EDGES_MHZ, spans_in_use
from absorpcli.inputs.notation import AMATEUR_BANDS, band_name, tidy
from absorpcli.inputs.values import parse
from absorpcli.logs.schedules.transmission import Transmission

NEARBY_MHZ = 0.005  # a single frequency keeps what lies this near to it
_ROUNDING_MHZ = 1e-7
_MOST_FREQUENCIES = 1000

Span = tuple[float, float]  # the lowest and the highest frequency, in MHz


class ScanFilter:
    """`find` is a text, and `freq_texts` are lists of bands, frequencies and ranges as typed."""

    def __init__(self, find: str | None, freq_texts: Sequence[str]) -> None:
        self.find = find
        self.freq_texts = freq_texts
        self._spans = [span for text in freq_texts for span in _spans(text)]
        self._plain = cache(_plain)

    def usual_mhz(self) -> list[float]:
        """Return the frequencies for a table that gives none: those that `link` would take."""
        if not self.freq_texts:
            return list(AMATEUR_BANDS.values())
        return _frequencies_mhz(self.freq_texts)

    def keeps(self, transmission: Transmission) -> bool:
        """Whether it lies in one of the spans, and its name, language or site holds the text."""
        freq_mhz = transmission.freq_mhz
        if self._spans and not any(low <= freq_mhz <= high for low, high in self._spans):
            return False
        if not self.find:
            return True
        site_name = transmission.site.name if transmission.site else ""
        texts = (transmission.name, transmission.language, site_name)
        return any(self._plain(self.find) in self._plain(text) for text in texts)


def _plain(text: str) -> str:
    """Return a text without case or accents, so that `cordoba` finds `Córdoba`."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _spans(text: str) -> list[Span]:
    """Read a list such as `31m,9410kHz,5..7`. A range without a step keeps all that it covers."""
    spans = []
    if ".." not in text:
        _frequencies_mhz([text])  # which refuses a comma that may be a decimal comma
    for item in tidy(text).lower().split(","):
        first, is_range, last = item.strip().partition("..")
        if is_range and "/" not in last:
            low, high = min(_span_of(first))[0], max(_span_of(last))[1]
            if high < low:
                raise InputError("a range runs backwards; put the lower value first", "freq_mhz")
            spans.append((low, high))
        elif first == "broadcast":
            spans += WIDE_BROADCAST_EDGES_MHZ.values()
        elif first == "contest" or last.endswith(("/band", "/bands")):
            bands = map(band_name, _frequencies_mhz([item]))
            spans += [span for band in bands for span in spans_in_use(band)]
        elif is_range or first in FREQUENCY_SETS_MHZ:
            spans += map(_around, _frequencies_mhz([item]))
        else:
            spans += _span_of(first)
    return spans


def _span_of(text: str) -> list[Span]:
    """Return the bands of this name, or else the neighbourhood of this frequency."""
    return spans_in_use(text.replace(" ", "")) or [_around(parse("freq_mhz", text))]


def _around(freq_mhz: float) -> Span:
    reach_mhz = NEARBY_MHZ + _ROUNDING_MHZ
    return freq_mhz - reach_mhz, freq_mhz + reach_mhz


def _frequencies_mhz(texts: Sequence[str]) -> list[float]:
    return frequencies_mhz(texts, _MOST_FREQUENCIES)
