"""Options as cases: every combination of their values, a block at a time."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.axes import date_axis, number_axis, place_axis
from absorpcli.engine.defaults import MONTH_YEAR, default_zone
from absorpcli.errors import InputError
from absorpcli.inputs import clock
from absorpcli.inputs.dates import as_datetime64, fifteenth
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import choice, parse

LIMIT_ROWS = 100_000_000
BLOCK_ROWS = 32_768


class Sweep:
    def __init__(self, texts: Mapping[str, list[str]], default_offset: float, with_file: bool = False) -> None:
        """`texts` are the options by quantity. `default_offset` is the clock if they name no zone and no place."""
        if ("tx" in texts) != ("rx" in texts) and not with_file:
            raise InputError("--tx and --rx go together; for a path centred on one place, use --at and --distance")
        if "month" in texts and texts.keys() & {"date", "days"}:
            raise InputError("give --month, or --date and --days, not both")
        self.default_offset = default_offset
        self.fixed: Columns = {}
        axes = []
        for name, values in texts.items():
            if QUANTITIES[name].parts:
                axes.append(place_axis(name, values))
            elif QUANTITIES[name].choices:
                self.fixed[name] = np.array([choice(name, values[0])])
            elif name in ("date", "days", "utc_offset"):
                continue  # they depend on the places
            elif QUANTITIES[name].metavar.endswith("..."):
                axes.append(number_axis(name, values))
            else:
                self.fixed[name] = np.array([parse(name, values[0])])

        self.zone: clock.Zone = default_zone([axis.name for axis in axes], default_offset)
        if "utc_offset" in texts:
            self.zone = clock.parse_zone(texts["utc_offset"][0])
            self.fixed["utc_offset"] = np.array([self.zone])
        if texts.keys() & {"date", "days"}:
            days = texts["days"][0] if "days" in texts else None
            axes.append(date_axis(texts.get("date", ["today"]), days, clock.now(self.zone)[0]))
            if "hour" in axes[-1].beside and "hour" in texts:
                raise InputError("this has a time of day, and so does --hour; give the date alone", "date")
        self.axes = sorted(axes, key=lambda axis: list(QUANTITIES).index(axis.name))
        self.size = math.prod(axis.size for axis in axes)
        if self.size > LIMIT_ROWS:
            problem = f"that makes {self.size:,} rows, and the limit is {LIMIT_ROWS:,}"
            raise InputError(f"{problem}; take larger steps or fewer values")

    def single(self) -> Columns:
        """The inputs of options that fill in a file's missing columns."""
        for axis in self.axes:
            if axis.size > 1:
                raise InputError("give one value here, since each row of the file is one case", axis.name)
        return self._inputs([np.zeros(1, np.intp)] * len(self.axes), 1, expand=False)

    def blocks(self) -> Iterator[Columns]:
        shape = [axis.size for axis in self.axes]
        for rows in chunks(self.size, BLOCK_ROWS):
            index = np.unravel_index(np.arange(rows.start, rows.stop), shape) if shape else ()
            yield self._inputs(index, rows.stop - rows.start)

    def corners(self) -> Columns:
        """The extreme cases. Trying them first catches most faults before a long sweep has written anything."""
        index = [grid.ravel() for grid in np.meshgrid(*(axis.extremes()[:300] for axis in self.axes))]
        return self._inputs(index, len(index[0]))

    def _inputs(self, index: Sequence[Array], size: int, expand: bool = True) -> Columns:
        inputs = self.fixed.copy()
        for axis, at in zip(self.axes, index, strict=True):
            inputs |= axis.at(at if axis.size > 1 else at[:1])
        named_zone = "utc_offset" in inputs and inputs["utc_offset"].dtype == object
        if expand and named_zone and "hour" in inputs:
            inputs = self._across_clock_changes(inputs, size)
        return inputs | ({"date": as_datetime64(inputs["date"])} if "date" in inputs else {})

    def _across_clock_changes(self, inputs: Columns, size: int) -> Columns:
        """Drop the hour that the clocks skip, and run through the one that they repeat a second time."""
        today = np.array([clock.now(self.zone)[0]])
        day = fifteenth(MONTH_YEAR, inputs["month"]) if "month" in inputs else inputs.get("date", today)
        day = np.broadcast_to(day, size)
        before, after = clock.offsets(self.zone, day, inputs["hour"])
        kept, again = np.flatnonzero(before >= after), np.flatnonzero(before > after)
        one_time = all(axis.size == 1 for axis in self.axes if axis.name in ("date", "month", "hour"))
        if (one_time or size == self.size) and not len(kept):
            return inputs  # nothing but the skipped hour was asked for, and that is an error
        last_of_day = {day[row]: row for row in again}
        order = np.argsort(np.append(kept, [last_of_day[day[row]] for row in again]), kind="stable")
        rows, offsets = np.append(kept, again)[order], np.append(before[kept], after[again])[order]
        return take(inputs, rows) | {"utc_offset": offsets}
