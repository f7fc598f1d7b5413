"""The Reverse Beacon Network: a day of its spots, and the list of its receivers, or nodes."""

import math
import re
from collections.abc import Iterable

from absorpcli.errors import InputError
from absorpcli.logs.formats import fields
from absorpcli.logs.formats.lines import first_lines, numbered_lines, split_cells
from absorpcli.logs.formats.reader import HeaderReader, LineReader, Place, Spot

_HEADINGS = {"callsign", "de_pfx", "freq", "dx", "db", "date"}
_FOOTER = re.compile(r'"?\(\d+ rows?\)', re.IGNORECASE)
_THOUSANDS_MARK = re.compile(r"(?<=\d)[,.' ](?=\d{3}\b)")  # as a spreadsheet may put in 7,030 kHz
_NOISE_500_TO_2500_HZ_DB = 7.0
_CONTINENTS = ("AF", "AN", "AS", "EU", "NA", "OC", "SA")
_NODE_CELLS = 5  # call, bands, square, prefix and continent; zones and times follow


class RbnSpots(HeaderReader):
    """`callsign` heard `dx`. The column `mode` is the kind of spot, and `tx_mode` the mode."""

    name = "the Reverse Beacon Network's spots"
    has_places = False
    context_words = ("DE_PFX",)

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return _HEADINGS.issubset(split_cells(line.lower()))

    def spot(self, line: str) -> Spot | None:
        return None if _FOOTER.match(line) else super().spot(line)

    def spot_in(self, row: dict[str, str]) -> Spot:
        mode = fields.mode(row.get("tx_mode") or "cw")  # the early years had nothing else
        freq_khz = fields.number(row["freq"])
        if not freq_khz >= 1000:
            freq_khz = fields.number(_THOUSANDS_MARK.sub("", row["freq"], count=1))
        snr_db = fields.number(row["db"])
        # A skimmer measures the noise in 500 Hz. FT8 and its kin come from their own decoders.
        if not mode.startswith(fields.MODES_WITH_DB_REPORTS):
            snr_db -= _NOISE_500_TO_2500_HZ_DB
        return Spot(
            unix_time=fields.time_from_timestamp(row["date"]),
            tx_call=fields.call_sign(row["dx"]),
            rx_call=fields.call_sign(row["callsign"]),
            tx_place=None,
            rx_place=None,
            freq_mhz=fields.frequency(freq_khz / 1e3),
            mode=mode,
            measured_db=snr_db if math.isfinite(snr_db) else math.nan,
        )


class RbnNodes(LineReader):
    """A paste of the table of nodes. It holds no spots, and is read by `node_squares`."""

    name = "the Reverse Beacon Network's list of nodes"

    @classmethod
    def is_typical(cls, line: str) -> bool:
        return _node(line) is not None

    @classmethod
    def may_be_table(cls, first_text: str) -> bool:
        return not cls.is_typical(first_lines(first_text)[0])

    def spot(self, line: str) -> Spot:
        raise only_nodes()


def node_squares(texts: Iterable[str]) -> dict[str, Place]:
    """Return the square of each receiver in a list of nodes, by its call."""
    return dict(filter(None, (_node(line) for _, line in numbered_lines(texts))))


def only_nodes() -> InputError:
    """Return the error for a list of nodes that was given in place of a log."""
    problem = f"this is {RbnNodes.name}, which holds no spots"
    return InputError(f"{problem}\nGive it to `absorpcli spots`, beside a day of their spots.")


def _node(line: str) -> tuple[str, Place] | None:
    for delimiter in "\t;,":  # a tab comes first, since the bands stand between commas
        cells = split_cells(line, delimiter)
        if len(cells) >= _NODE_CELLS:
            call, _, square, _, continent = cells[:_NODE_CELLS]
            if continent.upper() in _CONTINENTS and (place := fields.find_locator(square)):
                return fields.call_sign(call), place
    return None
