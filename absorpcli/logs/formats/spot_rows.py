"""A file in a named format as a table: its spots under fixed headings, or its own columns."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.places import with_places
from absorpcli.errors import Advice, AdviceList
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.logs.formats import LogFormat, fields
from absorpcli.logs.formats.spot_log import (
    ASSUMED_POWER_W,
    ENDS,
    SpotLog,
    misplaced_warning,
    nothing_usable,
    sender_power_w,
)
from absorpcli.logs.formats.wspr_live import WsprLive
from absorpcli.logs.formats.wsprnet import WsprnetArchive, WsprnetPage
from absorpcli.logs.headings import read_heading
from absorpcli.logs.rows import Block, Rows
from absorpcli.physics.geometry import bearing_deg, great_circle

SPOT_COLUMNS = (
    *("date", "hour", "tx_call", "rx_call", "tx_lat", "tx_lon", "rx_lat", "rx_lon"),
    *("distance_km", "bearing_deg", "freq_mhz", "mode", "power_w", "measured_db"),
)
_NOT_INPUTS = ("tx_call", "rx_call", "distance_km", "bearing_deg", "measured_db")
_HIDDEN = ("long_path", "tx_area", "rx_area")
_DECIMALS = {"distance_km": 3, "bearing_deg": 1, "power_w": 9}
_USUAL_DECIMALS = 6
# The lists of WSPR spots that may have a header: the heading or the position of the power, and
# how a cell of it gives watts.
_WSPR_POWERS: dict[type, tuple[str | int, Callable[[str], float]]] = {
    WsprLive: ("power", fields.power_from_dbm),
    WsprnetPage: ("pwr", fields.typed_power),
    WsprnetArchive: (8, fields.power_from_dbm),
}


class SpotRows(Rows):
    """The usable spots of a file, for `--input`, `compare` and `fit`.

    The arguments are those of `SpotLog`, and the columns that the command `writes` itself, which
    are left out. Every cell is valid, though a call or `measured_db` may be blank. The last
    columns are hidden inputs. `advice` is added to after the last block.
    """

    def __init__(
        self,
        name: str,
        log_format: LogFormat,
        texts: Iterable[str],
        options: Columns,
        advice: AdviceList,
        needs_snr: bool = False,
        writes: Collection[str] = (),
    ) -> None:
        left_out = set(_NOT_INPUTS).intersection(writes)
        self._names = [each for each in (*SPOT_COLUMNS, *_HIDDEN) if each not in left_out]
        headings = [read_heading(each, "UTC" if each == "hour" else "") for each in self._names]
        super().__init__(name, headings)
        self.hidden_columns = len(_HIDDEN)
        self.input_columns = {
            each: at for at, each in enumerate(self._names) if each not in _NOT_INPUTS
        }
        if "long_path" in options:  # few logs say which way a signal went
            del self.input_columns["long_path"]
        self._options = with_places(options)
        self._advice = advice
        # Where the reports judge or fit a model, a rough place would pass for the model's error.
        self._log = SpotLog(
            name, log_format, texts, self._options, needs_snr=needs_snr, needs_squares=needs_snr
        )

    def blocks(self) -> Iterator[Block]:
        without_power = 0
        misplaced: dict[str, list[Advice]] = {end: [] for end in ENDS}
        for spots in self._log.blocks():
            for end in ENDS:
                misplaced[end] = misplaced[end] or misplaced_warning(spots, self._options, end)
            without_power += int(spots["power_assumed"].sum())
            spots |= _path_columns(spots)
            yield Block(spots["line"], [_cells(name, spots[name]) for name in self._names])
        if not self._log.count:
            raise nothing_usable(self.name, self._log.skipped)
        self._advice.extend([*misplaced["tx"], *misplaced["rx"]])
        if self._log.skipped:
            self._advice.add(f"{self.name}: {skipped_text(self._log.skipped)}", urgent=True)
        _advise_of_assumed_power(self._advice, self.name, without_power, self._log.count)


def with_radio(
    rows: Rows, log_format: LogFormat, options: Columns, advice: AdviceList, assumes_power: bool
) -> Rows:
    """Return a named format's own table, with the mode and the power that the format knows.

    Where a row has no power, it takes that of `SpotLog` with `assumes_power`, and is blank else.
    """
    if log_format.reader not in _WSPR_POWERS:
        return rows
    column, read_watts = _WSPR_POWERS[log_format.reader]
    keys = [heading.key for heading in rows.headings]
    power_at = next((at for at, key in enumerate(keys) if column in (at, key)), None)
    missing_w: float | None = math.nan
    if assumes_power and "power_w" not in options:
        missing_w = sender_power_w(with_places(options))
    return _WsprTable(rows, power_at, read_watts, missing_w, advice)


class _WsprTable(Rows):
    """A table of WSPR spots, with two hidden columns: the mode, and the power in watts.

    `missing_w` stands in where a row has no power. If it is None, the power is assumed.
    """

    def __init__(
        self,
        rows: Rows,
        power_at: int | None,
        read_watts: Callable[[str], float],
        missing_w: float | None,
        advice: AdviceList,
    ) -> None:
        power_heading = read_heading("") if power_at is None else rows.headings[power_at]
        hidden = [read_heading(""), power_heading._replace(name=None)]
        super().__init__(rows.name, [*rows.headings, *hidden], rows.delimiter)
        self.hidden_columns = len(hidden)
        self.spare_columns = {"mode": len(rows.headings)}
        if power_at is not None or missing_w is None:
            self.spare_columns["power_w"] = len(rows.headings) + 1
        self.is_text = True
        self.is_workbook = rows.is_workbook
        self.doubts = rows.doubts
        self.skipped = rows.skipped
        self._rows = rows
        self._power_at = power_at
        self._read_watts = read_watts
        self._missing_w = missing_w
        self._advice = advice

    def blocks(self) -> Iterator[Block]:
        without_power = count = 0
        for block in self._rows.blocks():
            cells = [""] * block.size if self._power_at is None else block.cells(self._power_at)
            power_w = np.array([self._read_watts(cell.strip()) for cell in cells])
            is_missing = np.isnan(power_w)
            power_w[is_missing] = self._missing_w or ASSUMED_POWER_W
            without_power += int(is_missing.sum())
            count += block.size
            hidden = [["wspr"] * block.size, [_watts_text(each) for each in power_w.tolist()]]
            yield Block(block.lines, [*block.columns, *hidden])
        if self._missing_w is None:
            _advise_of_assumed_power(self._advice, self.name, without_power, count)


def _watts_text(power_w: float) -> str:
    """Return a power with more than three decimals, so that its point cannot mark thousands."""
    return "" if math.isnan(power_w) else f"{power_w:.{_DECIMALS['power_w']}f}"


def _advise_of_assumed_power(advice: AdviceList, file: str, without_power: int, count: int) -> None:
    if without_power:
        assumed = f"{ASSUMED_POWER_W:g} W is assumed; --power gives another"
        advice.add(f"{file} has no power in {without_power:,} of {count:,} rows, so {assumed}")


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
