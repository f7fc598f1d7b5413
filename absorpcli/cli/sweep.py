"""Options as cases: every combination of their values, a block at a time."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from absorpcli import clock
from absorpcli.arrays import Array, chunks, take
from absorpcli.cli.axes import date_axis, number_axis, place_axis
from absorpcli.cli.options import Options
from absorpcli.dates import as_datetime64, fifteenth
from absorpcli.errors import InputError
from absorpcli.setting import MONTH_YEAR, default_zone
from absorpcli.vocabulary import EARTHS, QUANTITIES, choice, parse

LIMIT_ROWS = 100_000_000
BLOCK_ROWS = 32_768

# The axes nest in this order, the first outermost.
_NUMBERS = ("month", "hour", "rz", "ssn", "f107", "freq_mhz", "fv_mhz", "cos_chi", "distance_km", "height_km", "hops")
_ORDER = ("date", "month", "hour", "lat", "tx_lat", "rx_lat", *_NUMBERS[2:])


class Sweep:
    def __init__(self, options: Options, default_offset: float) -> None:
        """`default_offset` is the clock to use if the options name neither a zone nor a place."""
        if ("tx" in options) != ("rx" in options) and "input" not in options and "file" not in options:
            raise InputError("--tx and --rx go together; for a path centred on one place, use --at and --distance")
        if "month" in options and options.keys() & {"date", "days"}:
            raise InputError("give --month, or --date and --days, not both")
        self.default_offset = default_offset
        ends = (("at", ""), ("tx", "tx_"), ("rx", "rx_"))
        axes = [place_axis(prefix, options[name]) for name, prefix in ends if name in options]
        self.zone = clock.parse_zone(options.get("tz", default_zone([axis.name for axis in axes], default_offset)))
        self.fixed: dict[str, Any] = {"utc_offset": self.zone} if "tz" in options else {}
        if "earth" in options:
            self.fixed["earth"] = choice("earth", options["earth"], EARTHS)
        if "fl" in options:
            self.fixed["fl_mhz"] = parse("fl_mhz", options["fl"])

        texts = {name: options.get(QUANTITIES[name].option[2:].replace("-", "_")) for name in _NUMBERS}
        axes += [number_axis(name, values) for name, values in texts.items() if values]
        if options.keys() & {"date", "days"}:
            axes.append(date_axis(options.get("date", ["today"]), options.get("days"), clock.now(self.zone)[0]))
            if "hour" in axes[-1].beside and "hour" in options:
                raise InputError("this has a time of day, and so does --hour; give the date alone", "date")
        self.axes = sorted(axes, key=lambda axis: _ORDER.index(axis.name))
        self.size = math.prod(axis.size for axis in axes)
        if self.size > LIMIT_ROWS:
            raise InputError(
                f"that makes {self.size:,} rows, and the limit is {LIMIT_ROWS:,}; take larger steps or fewer values"
            )

    def single(self) -> dict[str, Any]:
        """The keywords of options that fill in a file's missing columns."""
        for axis in self.axes:
            if axis.size > 1:
                raise InputError("give one value here, since each row of the file is one case", axis.name)
        return self._keywords([np.zeros(1, np.intp)] * len(self.axes), 1, expand=False)

    def blocks(self) -> Iterator[dict[str, Any]]:
        shape = [axis.size for axis in self.axes]
        for rows in chunks(self.size, BLOCK_ROWS):
            index = np.unravel_index(np.arange(rows.start, rows.stop), shape) if shape else ()
            yield self._keywords(index, rows.stop - rows.start)

    def corners(self) -> dict[str, Any]:
        """The extreme cases. Trying them first catches most faults before a long sweep has written anything."""
        index = [grid.ravel() for grid in np.meshgrid(*(axis.extremes()[:300] for axis in self.axes))]
        return self._keywords(index, len(index[0]))

    def _keywords(self, index: Sequence[Array], size: int, expand: bool = True) -> dict[str, Any]:
        keywords = self.fixed.copy()
        for axis, at in zip(self.axes, index, strict=True):
            keywords |= axis.at(at if axis.size > 1 else at[:1])
        if expand and not isinstance(keywords.get("utc_offset", 0.0), float | np.ndarray) and "hour" in keywords:
            keywords = self._across_clock_changes(keywords, size)
        return keywords | ({"date": as_datetime64(keywords["date"])} if "date" in keywords else {})

    def _across_clock_changes(self, keywords: dict[str, Any], size: int) -> dict[str, Any]:
        """Drop the hour that the clocks skip, and run through the one that they repeat a second time."""
        today = np.array([clock.now(self.zone)[0]])
        day = fifteenth(MONTH_YEAR, keywords["month"]) if "month" in keywords else keywords.get("date", today)
        day = np.broadcast_to(day, size)
        before, after = clock.offsets(self.zone, day, keywords["hour"])
        kept, again = np.flatnonzero(before >= after), np.flatnonzero(before > after)
        one_time = all(axis.size == 1 for axis in self.axes if axis.name in ("date", "month", "hour"))
        if (one_time or size == self.size) and not len(kept):
            return keywords  # nothing but the skipped hour was asked for, and that is an error
        last_of_day = {day[row]: row for row in again}
        order = np.argsort(np.append(kept, [last_of_day[day[row]] for row in again]), kind="stable")
        return take(keywords, np.append(kept, again)[order]) | {
            "utc_offset": np.append(before[kept], after[again])[order]
        }
