"""A file in a named format as rows under fixed headings, for `--input`, `compare` and `fit`."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import Advice
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.logs.formats import LogFormat
from absorpcli.logs.formats.spot_log import ASSUMED_POWER_W, SpotLog, nothing_usable
from absorpcli.logs.headings import read_heading
from absorpcli.logs.rows import Block, Rows
from absorpcli.physics.geometry import bearing_deg, great_circle

SPOT_COLUMNS = (
    *("date", "hour", "tx_call", "rx_call", "tx_lat", "tx_lon", "rx_lat", "rx_lon"),
    *("distance_km", "bearing_deg", "freq_mhz", "mode", "power_w", "measured_db"),
)
_NOT_INPUTS = ("tx_call", "rx_call", "distance_km", "bearing_deg", "measured_db")
_DECIMALS = {"distance_km": 3, "bearing_deg": 1, "power_w": 9}
_USUAL_DECIMALS = 6


class SpotRows(Rows):
    """The usable spots of a file. The arguments are those of `SpotLog`.

    Every cell is valid, though a call or `measured_db` may be blank. A `distance_km` of more than
    half way round the earth shows the long path. `advice` is complete after the last block.
    """

    def __init__(
        self,
        name: str,
        log_format: LogFormat,
        texts: Iterable[str],
        options: Columns,
        needs_snr: bool = False,
    ) -> None:
        super().__init__(name, list(map(read_heading, SPOT_COLUMNS)))
        self.input_columns = {
            column: at for at, column in enumerate(SPOT_COLUMNS) if column not in _NOT_INPUTS
        }
        self._log = SpotLog(name, log_format, texts, options, needs_snr=needs_snr)

    def blocks(self) -> Iterator[Block]:
        without_power = 0
        for spots in self._log.blocks():
            without_power += int(spots["power_assumed"].sum())
            spots |= _path_columns(spots)
            yield Block(spots["line"], [_cells(name, spots[name]) for name in SPOT_COLUMNS])
        if not self._log.count:
            raise nothing_usable(self.name, self._log.skipped)
        if self._log.skipped:
            self.advice.append(Advice(f"{self.name}: {skipped_text(self._log.skipped)}", True))
        if without_power:
            extent = f"{without_power:,} of {self._log.count:,} rows"
            assumed = f"{ASSUMED_POWER_W:g} W is assumed; --power gives another"
            self.advice.append(Advice(f"{self.name} has no power in {extent}, so {assumed}"))


def _path_columns(spots: Columns) -> Columns:
    ends = (spots[name] for name in ("tx_lat", "tx_lon", "rx_lat", "rx_lon", "long_path"))
    track = great_circle(*ends)
    return {
        "distance_km": track.distance_km,
        "bearing_deg": bearing_deg(track, spots["tx_lat"], spots["tx_lon"]),
    }


def _cells(name: str, column: Array) -> list[str]:
    """Return a column as text. Each distinct number is written once, and NaN is blank."""
    if column.dtype.kind != "f":
        return list(map(str, column.tolist()))
    decimals = _DECIMALS.get(name, _USUAL_DECIMALS)
    values, index = np.unique(column + 0.0, return_inverse=True)  # adding 0 turns -0 into 0
    texts = [
        "" if math.isnan(value) else f"{value:.{decimals}f}".rstrip("0").removesuffix(".")
        for value in values.tolist()
    ]
    return [texts[at] for at in index.tolist()]
