"""Cases from options: every combination of their values, computed a block at a time."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.axes import (
    Axis,
    Steps,
    date_axis,
    number_axis,
    place_axis,
    range_reminders,
    word_axis,
)
from absorpcli.batches.batch import Batch, Job, Sheet, chosen_columns
from absorpcli.engine.complete_inputs import (
    MONTH_YEAR,
    default_zone,
    ends_without_antenna,
    usual_paths,
)
from absorpcli.engine.places import WORLD_TOWNS
from absorpcli.errors import AdviceList, InputError
from absorpcli.inputs import times
from absorpcli.inputs.antennas import shared_heading_advice
from absorpcli.inputs.columns import date_from_doy, date_from_parts
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import parse

LIMIT_ROWS = 100_000_000
BLOCK_ROWS = 16_800  # a multiple of 24 hours and ten bands, so that a block holds whole days

_NESTING = list(QUANTITIES)


class Sweep:
    """Every combination of the options' values. The combinations are numbered from 0.

    `texts` are the options as they were typed, by quantity. `default_offset` is the clock, in
    hours from UTC, if they name no zone and no place. `by_month` is that of `date_axis`.
    """

    def __init__(
        self,
        texts: Mapping[str, list[str]],
        default_offset: float,
        advice: AdviceList,
        by_month: bool = False,
    ) -> None:
        if "month" in texts and texts.keys() & {"date", "days"}:
            raise InputError("give --month, or --date and --days, not both")
        self.fixed: Columns = {}  # the options that cannot take several values
        self.axes: list[Axis] = []  # the others, the outermost first
        self.size = 1
        self._advice = advice
        self._by_month = by_month
        for name, values in texts.items():
            if name == "antenna":
                self._add_antennas(values, ends_without_antenna(texts))
            elif name not in ("date", "days", "utc_offset"):
                self._add_option(name, texts)

        # The clock depends on whether a place is named, and "today" depends on the clock.
        self.zone: times.Zone = default_zone(self.names, default_offset)
        if "utc_offset" in texts:
            self.zone = times.parse_users_zone(texts["utc_offset"][0])
            self.fixed["utc_offset"] = np.array([self.zone])
            advice.extend(times.doubts(self.zone))
        if texts.keys() & {"date", "days"}:
            days = texts["days"][0] if "days" in texts else None
            self.add_dates(texts.get("date", ["today"]), days)

    def _add_option(self, name: str, options: Mapping[str, list[str]]) -> None:
        texts = options[name]
        quantity = QUANTITIES[name]
        if quantity.parts:
            self.add(place_axis(name, texts, options))
        elif quantity.is_word:
            self.add(word_axis(name, texts))
        elif quantity.multiple:
            self.add(number_axis(name, texts))
            self._advice.extend(range_reminders(name, texts))
        else:
            self.fixed[name] = np.array([parse(name, texts[0])])

    def _add_antennas(self, texts: list[str], ends: list[str]) -> None:
        """Add --antenna as one axis, which gives the antenna of each of these ends."""
        axis = word_axis("antenna", texts, columns=ends)
        if len(ends) > 1:
            self._advice.extend(shared_heading_advice(axis.beside[axis.name].tolist()))
        self.add(axis)

    def add_dates(self, texts: Sequence[str], days: str | None = None) -> None:
        """Add the axis of --date and --days, reading "now" and "today" on the sweep's clock."""
        items = [times.timestamp(self.zone) if text.lower() == "now" else text for text in texts]
        dates = date_axis(items, days, times.now(self.zone).day, self._by_month)
        if "hour" in dates.beside and "hour" in self.names:
            problem = "this has a time of day, and so does --hour"
            raise InputError(f"{problem}; give the date alone", "date")
        self.add(dates)

    def add_values(self, values: Mapping[str, Sequence[float]]) -> None:
        """Add an axis for each of these quantities."""
        for name, numbers in values.items():
            self.add(Axis(name, [Steps(number) for number in numbers]))

    def add(self, axis: Axis) -> None:
        """Add an axis, at its quantity's depth in the nesting."""
        self.axes = sorted([*self.axes, axis], key=lambda each: _NESTING.index(each.name))
        self.size = math.prod(each.size for each in self.axes)
        if self.size > LIMIT_ROWS:
            problem = f"that makes {self.size:,} rows, and the limit is {LIMIT_ROWS:,}"
            raise InputError(f"{problem}; take larger steps or fewer values")

    @property
    def names(self) -> list[str]:
        """Every input that the options give."""
        return [*self.fixed, *(name for axis in self.axes for name in axis.names)]

    @property
    def several(self) -> list[str]:
        """The inputs that take several values."""
        return [name for axis in self.axes if axis.size > 1 for name in axis.names]

    def at(self, numbers: Array) -> Columns:
        """Return the combinations with these numbers, as columns of inputs."""
        if not self.axes:
            return self._inputs([])
        return self._inputs(np.unravel_index(numbers, [axis.size for axis in self.axes]))

    def first(self) -> Columns:
        """Return the first combination."""
        return self.at(np.zeros(1, np.intp))

    def single(self) -> Columns:
        """Return the only combination, for a command that reads observations."""
        if self.several:
            problem = "give one value here, since each row of the file is one observation"
            raise InputError(problem, self.several[0])
        return self.first()

    def blocks(self) -> Iterator[Columns]:
        """Yield all combinations in order, at most `BLOCK_ROWS` at a time."""
        for rows in chunks(self.size, BLOCK_ROWS):
            numbers = np.arange(rows.start, rows.stop)
            yield self.across_clock_changes(self.at(numbers), len(numbers))

    def corners(self) -> Columns:
        """Return the combinations of each axis's extremes.

        Computing them first catches most faults before a long sweep has written anything.
        """
        grids = np.meshgrid(*(axis.extremes() for axis in self.axes))
        positions = [grid.ravel() for grid in grids]
        return self.across_clock_changes(self._inputs(positions), len(positions[0]))

    def _inputs(self, positions: Sequence[Array]) -> Columns:
        """Return the columns at these positions along each axis."""
        inputs = self.fixed.copy()
        for axis, index in zip(self.axes, positions, strict=True):
            inputs |= axis.at(index if axis.size > 1 else index[:1])
        if "date" in inputs:
            inputs["date"] = times.as_datetime64(inputs["date"])
        return inputs

    def across_clock_changes(self, inputs: Columns, size: int) -> Columns:
        """Return `size` cases without the hour that the clocks skip, and with a repeated one twice.

        This applies where the options give the hours and a named zone. Each case then gets its
        own offset from UTC.
        """
        zones = inputs.get("utc_offset")
        is_our_zone = zones is self.fixed.get("utc_offset")
        if zones is None or zones.dtype != object or not is_our_zone or "hour" not in self.names:
            return inputs
        day = np.broadcast_to(self._day_of(inputs), size)
        before, after = times.offsets(self.zone, day, inputs["hour"])
        existing = np.flatnonzero(before >= after)
        repeated = np.flatnonzero(before > after)
        is_one_time = {"date", "month", "hour"}.isdisjoint(self.several)
        if not len(existing) and (is_one_time or size >= self.size):
            return inputs  # nothing but the skipped hour was asked for, which the engine refuses

        # A day's repeated cases come again after the last of them.
        last_of_day = {day[row]: row for row in repeated}
        places = np.append(existing, [last_of_day[day[row]] for row in repeated])
        order = np.argsort(places, kind="stable")
        rows = np.append(existing, repeated)[order]
        offsets = np.append(before[existing], after[repeated])[order]
        return take(inputs, rows) | {"utc_offset": offsets}

    def _day_of(self, inputs: Columns) -> Array:
        """Return the day, since 1970, whose rules for the clocks apply to each case."""
        if "date" in inputs:
            day = inputs["date"].astype(float)
        elif "doy" in inputs:
            day = date_from_doy(inputs["year"], inputs["doy"])
        elif "year" in inputs and "month" in inputs:
            day = date_from_parts(inputs["year"], inputs["month"], inputs.get("day"))
        elif "month" in inputs:  # with no date, the hours after midnight stay on the 15th
            return times.fifteenth(MONTH_YEAR, inputs["month"])
        else:
            day = np.array([times.now(self.zone).day])
        return day + inputs["next_day"] if "next_day" in inputs else day


class OptionCases:
    """The batches of a run without a file: a job's results for each combination of a sweep.

    The command's usual axes are added to the sweep. `trim` drops the hours that a site's model
    does not cover. `FileCases` has the same attributes, and describes them.
    """

    def __init__(self, job: Job, sweep: Sweep, trim: bool = False) -> None:
        command = COMMANDS[job.command]
        places = {"tx_lat", "rx_lat", "lat", "distance_km"}.intersection(sweep.names)
        if command.has_radios and places == {"tx_lat"}:
            _look_round_the_world(sweep, "rx")
        elif command.has_radios and places == {"rx_lat"}:
            _look_round_the_world(sweep, "tx")
        if ("tx_lat" in sweep.names) != ("rx_lat" in sweep.names):
            advice = "for a path centred on one place, use --at and --distance"
            raise InputError(f"--tx and --rx go together; {advice}")
        if command.has_usual_paths:
            sweep.add_values(usual_paths(sweep.names, job.settings.site))
        if "freq_mhz" not in sweep.names:
            job.note_usual_frequencies()
        sweep.add_values(command.missing_axes(sweep.names))
        self.job = job
        self.sweep = sweep
        self.trim = trim
        self.size: int | None = sweep.size
        self.names = set(sweep.names)
        self.numeric: list[str] = []
        self.station_columns: list[int] = []

    def __iter__(self) -> Iterator[Batch]:
        if self.sweep.size > BLOCK_ROWS:
            self.job.compute(self.sweep.corners())
        for inputs in self.sweep.blocks():
            yield self._batch(inputs)

    def _batch(self, inputs: Columns) -> Batch:
        prediction = self.job.compute(inputs)
        results = prediction.everything
        if self.trim:
            results = self._covered_rows(results)
        names = self._column_names(list(prediction.columns))
        blank = np.broadcast_to(np.nan, len(results["note"]))
        return Batch(Sheet(names, [results.get(name, blank) for name in names]), results)

    def _covered_rows(self, results: Columns) -> Columns:
        """Return the rows that the model covers. If it covers none of a short run, all stay."""
        is_covered = [
            "outside_hours" not in note and "outside_cos_chi" not in note
            for note in results["note"]
        ]
        if any(is_covered) or self.sweep.size > BLOCK_ROWS:
            return take(results, np.flatnonzero(is_covered))
        return results

    def _column_names(self, usual: list[str]) -> list[str]:
        """Return the columns to write, given the engine's usual ones."""
        given = {*self.sweep.names, *self.job.settings.weather}
        command = COMMANDS[self.job.command]
        optional = command.optional_columns(given)
        wanted = set(self.sweep.several)
        if self.job.full:
            wanted.update(command.appended_inputs(given))
        shown = usual + [name for name in optional if name in wanted and name not in usual]
        return chosen_columns(self.job.asked, shown, optional)


def _look_round_the_world(sweep: Sweep, missing_end: str) -> None:
    """Take towns on every continent as the end that was not given, by default for now."""
    sweep.add(place_axis(missing_end, WORLD_TOWNS))
    if {"date", "month", "hour"}.isdisjoint(sweep.names):
        sweep.add_dates(["now"])
