"""Options as cases: every combination of their values, a block at a time.

Results for every combination of the options.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.axes import Axis, Steps, date_axis, number_axis, place_axis, word_axis
from absorpcli.batches.batch import Batch, Job, Sheet, chosen_columns
from absorpcli.engine.complete_inputs import MONTH_YEAR, default_zone, usual_paths
from absorpcli.errors import Advice, InputError
from absorpcli.inputs import times
from absorpcli.inputs.columns import date_from_doy, date_from_parts
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import as_datetime64
from absorpcli.inputs.values import parse

LIMIT_ROWS = 100_000_000
BLOCK_ROWS = 32_400  # whole days of hours and bands


class Sweep:
    def __init__(self, texts: Mapping[str, list[str]], default_offset: float) -> None:
        """`texts` are the options by quantity. `default_offset` is the clock if they name no zone and no place."""
        if "month" in texts and texts.keys() & {"date", "days"}:
            raise InputError("give --month, or --date and --days, not both")
        self.fixed: Columns = {}
        self.axes: list[Axis] = []
        self.size = 1
        self.advice: list[Advice] = []
        for name, values in texts.items():
            if QUANTITIES[name].parts:
                self.add(place_axis(name, values))
            elif QUANTITIES[name].is_word:
                self.add(word_axis(name, values))
            elif name in ("date", "days", "utc_offset"):
                continue  # they depend on the places
            elif QUANTITIES[name].multiple:
                self.add(number_axis(name, values))
            else:
                self.fixed[name] = np.array([parse(name, values[0])])

        self.zone: times.Zone = default_zone(self.names, default_offset)
        if "utc_offset" in texts:
            self.zone = times.parse_zone(texts["utc_offset"][0])
            self.fixed["utc_offset"] = np.array([self.zone])
            self.advice += times.doubts(self.zone)
        if texts.keys() & {"date", "days"}:
            days = texts["days"][0] if "days" in texts else None
            written = texts.get("date", ["today"])
            items = [
                times.timestamp(self.zone) if text.lower() == "now" else text for text in written
            ]
            dates = date_axis(items, days, times.now(self.zone)[0])
            if "hour" in dates.beside and "hour" in texts:
                raise InputError(
                    "this has a time of day, and so does --hour; give the date alone", "date"
                )
            self.add(dates)

    def add(self, axis: Axis) -> None:
        self.axes = sorted([*self.axes, axis], key=lambda axis: list(QUANTITIES).index(axis.name))
        self.advice += axis.advice
        self.size = math.prod(axis.size for axis in self.axes)
        if self.size > LIMIT_ROWS:
            problem = f"that makes {self.size:,} rows, and the limit is {LIMIT_ROWS:,}"
            raise InputError(f"{problem}; take larger steps or fewer values")

    def add_values(self, values: Mapping[str, Sequence[float]]) -> None:
        for name, numbers in values.items():
            self.add(Axis(name, list(map(Steps, numbers))))

    @property
    def names(self) -> list[str]:
        """Every input that the options give."""
        return [*self.fixed, *(name for axis in self.axes for name in axis.names)]

    @property
    def several(self) -> list[str]:
        """The inputs that take several values."""
        return [name for axis in self.axes if axis.size > 1 for name in axis.names]

    def at(self, numbers: Array) -> Columns:
        """The combinations with these numbers."""
        return self._inputs(
            np.unravel_index(numbers, [axis.size for axis in self.axes]) if self.axes else ()
        )

    def first(self) -> Columns:
        return self.at(np.zeros(1, np.intp))

    def single(self) -> Columns:
        if self.several:
            raise InputError(
                "give one value here, since each row of the file is one observation",
                self.several[0],
            )
        return self.first()

    def blocks(self) -> Iterator[Columns]:
        for rows in chunks(self.size, BLOCK_ROWS):
            yield self.across_clock_changes(
                self.at(np.arange(rows.start, rows.stop)), rows.stop - rows.start
            )

    def corners(self) -> Columns:
        """The extreme cases. Trying them first catches most faults before a long sweep has written anything."""
        index = [grid.ravel() for grid in np.meshgrid(*(axis.extremes() for axis in self.axes))]
        return self.across_clock_changes(self._inputs(index), len(index[0]))

    def across_clock_changes(self, inputs: Columns, size: int) -> Columns:
        """Drop the hour that the clocks skip, and run through the one that they repeat a second time."""
        zones = inputs.get("utc_offset")
        is_own_zone = (
            zones is not None and zones is self.fixed.get("utc_offset") and zones.dtype == object
        )
        if not is_own_zone or "hour" not in self.names:
            return inputs
        day = np.array([times.now(self.zone)[0]])
        if "date" in inputs:
            day = inputs["date"].astype(float)
        elif "doy" in inputs:
            day = date_from_doy(inputs["year"], inputs["doy"])
        elif "month" in inputs:
            day = date_from_parts(
                inputs.get("year", np.array(MONTH_YEAR)), inputs["month"], inputs.get("day")
            )
        day = np.broadcast_to(day, size)
        before, after = times.offsets(self.zone, day, inputs["hour"])
        kept, again = np.flatnonzero(before >= after), np.flatnonzero(before > after)
        one_time = {"date", "month", "hour"}.isdisjoint(self.several)
        if (one_time or size >= self.size) and not len(kept):
            return inputs  # nothing but the skipped hour was asked for, and that is an error
        last_of_day = {day[row]: row for row in again}
        order = np.argsort(np.append(kept, [last_of_day[day[row]] for row in again]), kind="stable")
        rows, offsets = np.append(kept, again)[order], np.append(before[kept], after[again])[order]
        return take(inputs, rows) | {"utc_offset": offsets}

    def _inputs(self, index: Sequence[Array]) -> Columns:
        inputs = self.fixed.copy()
        for axis, at in zip(self.axes, index, strict=True):
            inputs |= axis.at(at if axis.size > 1 else at[:1])
        return inputs | ({"date": as_datetime64(inputs["date"])} if "date" in inputs else {})


class OptionCases:
    """`trim` drops the hours that a station's model does not cover."""

    def __init__(self, job: Job, sweep: Sweep, trim: bool = False) -> None:
        if ("tx_lat" in sweep.names) != ("rx_lat" in sweep.names):
            raise InputError(
                "--tx and --rx go together; for a path centred on one place, use --at and --distance"
            )
        if COMMANDS[job.command].has_usual_paths:
            sweep.add_values(usual_paths(sweep.names, job.settings.site))
        sweep.add_values(COMMANDS[job.command].missing_axes(sweep.names))
        self.job, self.sweep, self.trim = job, sweep, trim
        self.size: int | None = sweep.size
        self.names = set(sweep.names)
        self.numeric: list[str] = []
        self.station_columns: list[int] = []

    def __iter__(self) -> Iterator[Batch]:
        job, sweep = self.job, self.sweep
        if sweep.size > BLOCK_ROWS:
            job.compute(sweep.corners())
        for inputs in sweep.blocks():
            prediction = job.compute(inputs)
            results = prediction.everything
            if self.trim:
                covered = [
                    not ("outside_hours" in note or "outside_cos" in note)
                    for note in results["note"]
                ]
                if any(covered) or sweep.size > BLOCK_ROWS:
                    results = take(results, np.flatnonzero(covered))
            further = COMMANDS[job.command].appended_inputs({*sweep.names, *job.settings.weather})
            usual = [
                *prediction.columns,
                *(name for name in further if job.full or name in sweep.several),
            ]
            names = chosen_columns(job.asked, list(dict.fromkeys(usual)), further)
            yield Batch(Sheet(names, [results[name] for name in names]), results)
