"""An export from wspr.live: a table with some or all of that database's columns.

Its `frequency` is in Hz, its `power` in dBm, and its `band` in whole MHz.
"""

from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.logs.formats import fields
from absorpcli.logs.formats.lines import first_lines, split_cells
from absorpcli.logs.formats.reader import (
    End,
    HeaderReader,
    Place,
    Reason,
    Spot,
    UnusableRow,
    headings_in,
)
from absorpcli.logs.headings import hinted, read_heading

# The middle of WSPR's sub-band, for an export that has no frequency.
_BAND_MHZ = {
    1: 1.8381,
    3: 3.5701,
    5: 5.2887,
    7: 7.0401,
    10: 10.1402,
    14: 14.0971,
    18: 18.1061,
    21: 21.0961,
    24: 24.9261,
    28: 28.1261,
    50: 50.2945,
}
_BANDS_IN_METRES = {160, 80, 60, 40, 30, 20, 17, 15, 12, 6}
_LOWEST_HZ = 100_000  # no smaller number is a frequency in Hz
_CALLS = {"tx_sign", "rx_sign"}
_HEADINGS = {
    *("id", "time", "band", "frequency", "power", "snr", "drift", "version", "code"),
    *("rx_sign", "rx_lat", "rx_lon", "rx_loc", "tx_sign", "tx_lat", "tx_lon", "tx_loc"),
    *("distance", "azimuth", "rx_azimuth"),
}


class WsprLive(HeaderReader):
    """One WSPR spot on each line, under the database's own headings."""

    name = "an export from wspr.live"
    context_words = ("TIME",)

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return _are_its_headings(set(headings_in(line)))

    @classmethod
    def is_retyped(cls, first_text: str) -> bool:
        as_written = (set(split_cells(line.lower())) for line in first_lines(first_text))
        return not any(map(_are_its_headings, as_written))

    @classmethod
    def recognises(cls, first_text: str) -> bool:
        """A user's own table may have such headings too, so the units must be the database's."""
        lines = first_lines(first_text)
        for at, line in enumerate(lines):
            if cls.is_typical(line):
                headings = headings_in(line)
                rows = (zip(headings, split_cells(row), strict=False) for row in lines[at + 1 :])
                return _has_its_units(list(map(dict, rows)))
        return False

    def spot_in(self, row: dict[str, str]) -> Spot:
        return Spot(
            unix_time=_unix_time(row["time"]),
            tx_call=fields.wspr_sender(row.get("tx_sign", "")),
            rx_call=fields.call_sign(row.get("rx_sign", "")),
            tx_place=_place(row, "tx"),
            rx_place=_place(row, "rx"),
            freq_mhz=_freq_mhz(row),
            mode="wspr",
            power_w=fields.power_from_dbm(row.get("power", "")),
            measured_db=fields.snr_db(row.get("snr", "")),
        )


def _are_its_headings(headings: set[str]) -> bool:
    """Whether these are the database's, with a time, a frequency and both places."""
    has_places = all(
        f"{end}_loc" in headings or {f"{end}_lat", f"{end}_lon"} <= headings for end in ("tx", "rx")
    )
    has_frequency = bool(headings & {"frequency", "band"})
    if not ("time" in headings and has_frequency and has_places):
        return False
    return bool(headings & _CALLS) or not any(map(_may_be_input, headings - _HEADINGS))


def _may_be_input(text: str) -> bool:
    """Whether a further column, such as `mode`, may say something that this reader would miss."""
    heading = read_heading(text)
    sure, _, _ = hinted(heading)
    return bool(heading.name or sure or text in QUANTITIES)


def _has_its_units(rows: list[dict[str, str]]) -> bool:
    """Whether these first rows have their frequencies in Hz, or else their bands in MHz."""
    if any("frequency" in row for row in rows):
        return any(fields.number(row.get("frequency", "")) >= _LOWEST_HZ for row in rows)
    bands = {fields.number(row.get("band", "")) for row in rows}
    return bool(bands & _BAND_MHZ.keys()) and not bands & _BANDS_IN_METRES


def _unix_time(text: str) -> float:
    if text.isdigit() and len(text) == 10:
        return fields.checked_time(fields.number(text))
    return fields.time_from_timestamp(text)


def _place(row: dict[str, str], end: End) -> Place | None:
    """The database works its coordinates out from the locator, so a locator comes first."""
    if f"{end}_loc" in row:
        return fields.find_locator(row[f"{end}_loc"])
    lat = fields.number(row[f"{end}_lat"])
    lon = fields.number(row[f"{end}_lon"])
    return fields.find_coordinates(lat, lon)


def _freq_mhz(row: dict[str, str]) -> float:
    if "frequency" in row:
        return fields.frequency(fields.number(row["frequency"]) / 1e6)
    if not row["band"]:
        raise UnusableRow(Reason.NO_FREQUENCY)
    band = fields.number(row["band"])
    if band not in _BAND_MHZ:
        raise UnusableRow(Reason.OUT_OF_RANGE)
    return fields.frequency(_BAND_MHZ[int(band)])
