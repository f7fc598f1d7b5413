"""The axes of a sweep: an option's list of values and ranges, or the grid of a map.

A range is kept as its start, step and length, so that a huge one takes no memory.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.places import Inputs, is_place_name, resolve_place, resolve_places
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.bands import FREQUENCY_SETS_MHZ
from absorpcli.inputs.columns import stated_parts
from absorpcli.inputs.notation import (
    ALL_AMATEUR_BANDS,
    BANDS,
    BROADCAST_BANDS,
    kilometres,
    tidy,
)
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import as_datetime64, checked_day, parse_date
from absorpcli.inputs.values import choice, parse, parse_unchecked, refuse_bare_band

WHOLE = "-90,-180,90,180"  # the globe, as --region writes it

_ALL = {"month": "1..12", "hour": "0..23"}
_STARTS_WITH_LATITUDE = r"(?i)[ns]? ?[-+.\d](?:e[-+]?\d|[^a-z,])*[ns]? *(?:,|$)"
_LAST_DAY_OF_EVERY_MONTH = 28
_PLACES_TRIED_FIRST = 100
_ROUNDING = 1e-9  # a count of steps that is this near to a whole number is that number

# A comma that could as well be a decimal comma or a thousands mark, and the digits on either side.
_DOUBTFUL_FREQUENCY = r"^(\d+),(\d+)( ?[km]hz)?$"
_DOUBTFUL_COMMAS = {
    "freq_mhz": _DOUBTFUL_FREQUENCY,
    "fv_mhz": _DOUBTFUL_FREQUENCY,
    "distance_km": r"(?:^|,)([1-9]|[1-3]\d(?=,0)|40(?=,0)),(\d{3})( ?[a-z]+)?(?:,|$)",
    "power_w": r"^([1-4]),([05]00|\d(?= ?kw))( ?k?w)?$",
}


class Steps(NamedTuple):
    """A run of evenly spaced values. By default it is a single value."""

    start: float
    step: float = 0
    length: int = 1


class Axis:
    """The values that one option takes, as runs of the column `name`.

    `beside` are columns that change with it, with one value for each run: a place's longitude
    beside its latitude, or a timestamp's hour beside its date.
    """

    def __init__(self, name: str, runs: Sequence[Steps], beside: Columns | None = None) -> None:
        self.name = name
        self.runs = runs
        self.beside = beside or {}
        self.names = list(dict.fromkeys([name, *self.beside]))
        self.size = sum(run.length for run in runs)

    def at(self, index: Array) -> Columns:
        """Return the columns at these positions along the axis."""
        start, step, length = np.array(self.runs, dtype=float).T
        ends = np.cumsum(length)
        run = np.searchsorted(ends, index, side="right")
        steps_taken = index - (ends - length)[run]
        values = np.round(start[run] + step[run] * steps_taken, QUANTITIES[self.name].decimals)
        return {self.name: values} | {name: column[run] for name, column in self.beside.items()}

    def extremes(self) -> Array:
        """Return the positions of the lowest and the highest number, or of the first places."""
        lengths = [run.length for run in self.runs]
        ends = np.cumsum(lengths)
        firsts: Array = ends - lengths
        if self.name.endswith("lat"):
            return firsts[:_PLACES_TRIED_FIRST]
        firsts_and_lasts = np.append(firsts, ends - 1).clip(0, self.size - 1)  # a run may be empty
        values = self.at(firsts_and_lasts)[self.name]
        return firsts_and_lasts[sorted({values.argmin(), values.argmax()})]


class _Range(NamedTuple):
    """One item of a list, as text. A single value is a range from itself to itself."""

    text: str  # as it was written
    first: str
    last: str
    step: str | None = None


def number_axis(name: str, texts: Sequence[str]) -> Axis:
    """Read lists such as `2,5` and ranges such as `0..200/10`, `nov..feb` or `80m..10m/band`.

    If a range of hours runs through midnight, the column `next_day` stands beside them.
    """
    for text in texts:
        _refuse_doubtful_comma(name, text)
    runs: list[Steps] = []
    after_midnight = []  # positions among the runs
    for item in _split_lists(texts):
        if name == "hour" and item.lower() == "now":
            raise InputError("for the present moment, write --date now", name)
        if name == "freq_mhz" and item.lower() in FREQUENCY_SETS_MHZ:
            runs += map(Steps, FREQUENCY_SETS_MHZ[item.lower()])
            continue
        written = _parse_range(name, item)
        _refuse_doubtful_unit(name, written)
        start = parse(name, written.first)
        stop = parse(name, written.last)
        if name == "month" and stop < start:
            runs += _months_through_new_year(written, start, stop)
        elif name == "hour" and stop < start:
            runs += _hours_through_midnight(written, start, stop)
            after_midnight.append(len(runs) - 1)
        elif name == "freq_mhz" and (written.step or "").lower() in ("band", "bands"):
            runs += _bands_between(written, start, stop)
        else:
            runs.append(_run(name, written, start, stop))
    beside = {}
    if after_midnight:
        beside["next_day"] = np.isin(range(len(runs)), after_midnight).astype(float)
    return Axis(name, runs, beside)


def frequencies_mhz(texts: Sequence[str], most: int, noun: str = "frequencies") -> list[float]:
    """Return all the values of --freq. `noun` is what the error for too many calls them."""
    axis = number_axis("freq_mhz", texts)
    if axis.size > most:
        raise InputError(f"give at most {most} {noun}", "freq_mhz")
    return list(axis.at(np.arange(axis.size))["freq_mhz"].tolist())


def range_reminders(name: str, texts: Sequence[str]) -> list[Advice]:
    """Return a reminder for each range that runs from one band to another without a step."""
    return [
        Advice(f"{item} steps by 1 MHz; for the bands between, write {item}/band")
        for item in _split_lists(texts)
        if _joins_two_bands(_parse_range(name, item))
    ]


def date_axis(texts: Sequence[str], days: str | None, today: float, by_month: bool = False) -> Axis:
    """Read dates, timestamps and ranges of them. `days` is the text of --days.

    A range without a step gives each of its days, or with `by_month` one of each of its months.
    """
    runs = []
    starts = []
    for item in _split_lists(texts):
        written = _parse_range("date", item)
        start = parse_date(written.first, today)
        stop = parse_date(written.last, today)
        if not np.array_equal(start[1:], stop[1:], equal_nan=True):
            raise InputError("a range steps by whole days; give its times with --hour", "date")
        last_day = stop.day
        if days is not None:
            if written.first != written.last:
                raise InputError("give a range of dates or --days, not both", "days")
            last_day = checked_day(start.day + parse("days", days) - 1)
        if (written.step or "").lower().endswith("mo"):
            own_runs = _month_by_month(written, start.day, last_day)
        elif by_month and written.step is None and days is None:
            own_runs = _middles_of_months(written, start.day, last_day)
        else:
            own_runs = [_run("date", written, start.day, last_day)]
        runs += own_runs
        starts += [start] * len(own_runs)
    clock = stated_parts(np.array(starts).T)
    del clock["date"]
    return Axis("date", runs, beside=clock)


def _month_by_month(written: _Range, first_day: float, last_day: float) -> list[Steps]:
    """Return the dates of a range such as `2027-04..2027-10/1mo`, each on the first one's day."""
    item = quoted(written.text)
    count = re.fullmatch(r"(?i)([1-9]\d{0,3})? ?mo", written.step or "")
    if not count:
        raise InputError(f"the step of {item} must be whole months, such as 1mo", "date")
    firsts = _firsts_of_months(written, first_day, last_day)[:: int(count[1] or 1)]
    days_in = first_day - firsts[0]
    if days_in >= _LAST_DAY_OF_EVERY_MONTH:
        raise InputError(
            f"{item} starts on a day that some months lack; take the 1st to 28th", "date"
        )
    return [Steps(day) for day in (firsts + days_in).tolist() if day <= last_day]


def _middles_of_months(written: _Range, first_day: float, last_day: float) -> list[Steps]:
    """Return for each month of a range that day of the range which is nearest to its 15th."""
    fifteenths = _firsts_of_months(written, first_day, last_day) + 14
    return list(map(Steps, fifteenths.clip(first_day, last_day).tolist()))


def _firsts_of_months(written: _Range, first_day: float, last_day: float) -> Array:
    """Return the first day of each month that a range touches."""
    if last_day < first_day:
        problem = f"{quoted(written.text)} runs backwards"
        raise InputError(f"{problem}; put the lower value first", "date")
    first_month, last_month = as_datetime64(np.array([first_day, last_day])).astype("M8[M]")
    months = np.arange(first_month.astype(int), last_month.astype(int) + 1).astype("M8[M]")
    firsts: Array = months.astype("M8[D]").astype(float)
    return firsts


def place_axis(name: str, texts: Sequence[str], options: Inputs | None = None) -> Axis:
    """Read places. The longitude stands beside the latitude, with any name and station."""
    items = [item for text in texts for item in _split_places(text)]
    columns = resolve_places(name, items, beside=options or {})
    lat_name = QUANTITIES[name].parts[0]
    runs = [Steps(lat) for lat in columns.pop(lat_name).tolist()]
    return Axis(lat_name, runs, beside=columns)


def _split_places(text: str) -> list[str]:
    """Split a list of locators or names at its commas.

    Coordinates have a comma of their own, and so may a town, as in `Portland, OR` or `Paris,FR`.
    """
    if re.match(_STARTS_WITH_LATITUDE, tidy(text)) or _is_town_with_region(text):
        return [text]
    return text.split(",")


def _is_town_with_region(text: str) -> bool:
    """Whether this is meant as one town, as `Paris, France` is and `Paris, Tokyo` is not."""
    match = re.fullmatch(r"[^,]+,( [^,\d]+|[A-Za-z]{2})", text)
    if not match or not is_place_name(text):
        return False
    try:
        resolve_place("at", text)
    except InputError:
        return not is_place_name(match[1])
    return True


def word_axis(name: str, texts: Sequence[str], columns: Sequence[str] = ()) -> Axis:
    """Read words, such as modes, into the column `name` or else into each of these `columns`.

    The runs only count the words, which stand beside them.
    """
    items = _split_lists(texts) if QUANTITIES[name].multiple else texts
    words = np.array([choice(name, item) for item in items], dtype=object)
    columns = columns or [name]
    return Axis(columns[0], [Steps(0)] * len(items), beside=dict.fromkeys(columns, words))


def _refuse_doubtful_comma(name: str, text: str) -> None:
    """Refuse `3,6` as a frequency, or `1,500` as a distance, since each could be one value."""
    if name not in _DOUBTFUL_COMMAS:
        return
    if match := re.search(_DOUBTFUL_COMMAS[name], text.strip().lower()):
        before, after = match.group(1, 2)
        is_thousands = name in ("distance_km", "power_w") and len(after) == 3
        as_one = before + after if is_thousands else f"{before}.{after}"
        problem = f"{quoted(text)} could be one value or two"
        raise InputError(f"{problem}; write {as_one}, or {before}.0,{after}.0", name)


def _refuse_doubtful_unit(name: str, written: _Range) -> None:
    """Refuse a frequency that could be a band, and a range that is only partly in miles."""
    if name == "freq_mhz":
        refuse_bare_band(written.first)
        refuse_bare_band(written.last)
    if name == "distance_km":
        parts = [part for part in (written.first, written.last, written.step) if part]
        in_miles = {kilometres(part) is not None for part in parts if part != "0"}
        if len(in_miles) > 1:
            advice = "give each part its unit, as in 100mi..500mi/100mi"
            raise InputError(f"{quoted(written.text)} mixes miles with km; {advice}", name)


def _split_lists(texts: Sequence[str]) -> list[str]:
    """Split texts at their commas, but for one before a fraction of a second, as in `date -Ins`."""
    comma = r"(?<!T\d\d:\d\d:\d\d),|,(?=\d{4}-)"
    return [item.strip() for text in texts for item in re.split(comma, text)]


def _parse_range(name: str, item: str) -> _Range:
    """Split `FIRST..LAST/STEP` into its parts."""
    text = _ALL.get(name, item) if item.lower() == "all" else item
    if ".." not in text:
        return _Range(item, text, text)
    if not (match := re.fullmatch(r"([^/]*[^./])\.\.((?!\.\.)[^/]+)(?:/(.+))?", text)):
        advice = "write a range as FIRST..LAST or FIRST..LAST/STEP"
        raise InputError(f"cannot read {quoted(item)}; {advice}", name)
    return _Range(item, match[1], match[2], match[3])


def _run(name: str, written: _Range, start: float, stop: float) -> Steps:
    """Return the run from `start` to `stop`. Without a stated step, 1 must land on the end."""
    item = quoted(written.text)
    is_whole = name == "date" or QUANTITIES[name].whole
    step = _parse_step(name, written, is_whole)
    if stop < start:
        raise InputError(f"{item} runs backwards; put the lower value first", name)
    if name == "xray_wm2" and written.step is None and 0 < stop - start < 1e-2:
        raise InputError(f"give {item} a step, as in M1..X1/M1", name)
    if not 1e-12 < step < 1e12 or (is_whole and step % 1):
        kind = "whole number" if is_whole else "number"
        raise InputError(f"the step of {item} must be a positive {kind}", name)

    steps = (stop - start) / step
    is_too_long = 0 < steps < 1 - _ROUNDING
    misses_end = abs(steps - round(steps)) > _ROUNDING
    if is_too_long or (misses_end and written.step is None):
        advice = "add one that fits, as in FIRST..LAST/0.5"
        if name == "freq_mhz":
            advice += " or 80m..10m/band"
        raise InputError(f"a step of {step:g} misses the end of {item}; {advice}", name)
    return Steps(start, step, int(steps + 1e-6) + 1)


def _parse_step(name: str, written: _Range, is_whole: bool) -> float:
    """Read a range's step. That of dates and months is a plain count, as --days is."""
    if written.step is None:
        return 1
    step = re.sub(r"(?i)dbd$", "dB", written.step)  # a difference of gains has no reference
    try:
        return parse_unchecked("days" if is_whole else name, step)
    except InputError as error:
        raise InputError(f"in the step of {quoted(written.text)}: {error.problem}", name) from None


def _months_through_new_year(written: _Range, start: float, stop: float) -> list[Steps]:
    run = _run("month", written, start, stop + 12)
    months = [start + run.step * count for count in range(run.length)]
    return [Steps((month - 1) % 12 + 1) for month in months]


def _hours_through_midnight(written: _Range, start: float, stop: float) -> list[Steps]:
    """Return the run of hours before midnight, and the run after it. Either may be empty."""
    run = _run("hour", written, start, stop + 24)
    before = min(math.ceil((24 - start) / run.step - _ROUNDING), run.length)
    first_after = max(start + before * run.step - 24, 0)
    return [run._replace(length=before), Steps(first_after, run.step, run.length - before)]


def _bands_between(written: _Range, low_mhz: float, high_mhz: float) -> list[Steps]:
    """Return the amateur bands in a range, or the broadcast bands if it joins two of those."""
    bands = ALL_AMATEUR_BANDS
    if {low_mhz, high_mhz} <= set(BROADCAST_BANDS.values()):
        bands = BROADCAST_BANDS
    between = [Steps(mhz) for mhz in bands.values() if low_mhz <= mhz <= high_mhz]
    if not between:
        advice = "put the lower frequency first, as in 80m..10m/band"
        raise InputError(f"{quoted(written.text)} holds no band; {advice}", "freq_mhz")
    return between


def _joins_two_bands(written: _Range) -> bool:
    """Whether this is like `80m..10m`, by which the bands between may have been meant."""
    ends = {written.first.lower(), written.last.lower()}
    return written.first != written.last and written.step is None and ends <= BANDS.keys()


class MapGrid(NamedTuple):
    """The points of a map, in degrees, from its south-western corner."""

    south: float
    west: float
    step: float
    rows: int
    columns: int

    @property
    def lat_deg(self) -> Array:
        """The latitude of each row, from the south."""
        return self.south + self.step * np.arange(self.rows)

    @property
    def lon_deg(self) -> Array:
        """The longitude of each column. It rises past 180 where the map crosses the date line."""
        return self.west + self.step * np.arange(self.columns)

    @property
    def is_ring(self) -> bool:
        """Whether one more step would close the circle of longitude."""
        return abs(self.columns * self.step - 360) < 1e-6

    def axes(self, prefix: str) -> list[Axis]:
        """Return the axes of the columns `{prefix}lat` and `{prefix}lon`."""
        to_date_line = min(int((180 - self.west) / self.step + _ROUNDING) + 1, self.columns)
        lon_runs = [Steps(self.west, self.step, to_date_line)]
        if beyond := self.columns - to_date_line:
            lon_runs.append(Steps(self.west + to_date_line * self.step - 360, self.step, beyond))
        lat_runs = [Steps(self.south, self.step, self.rows)]
        return [Axis(f"{prefix}lat", lat_runs), Axis(f"{prefix}lon", lon_runs)]


def parse_grid(region: str, step_text: str) -> MapGrid:
    """Read --region and --step. A region runs eastwards, so 170 to -170 crosses the date line."""
    step = parse("step_deg", step_text)
    edges = region.split(",")
    if len(edges) != 4:
        advice = "write it as S,W,N,E, like 30,-30,70,40"
        raise InputError(f"cannot read {quoted(region)}; {advice}", "region")
    try:
        south, west, north, east = map(parse, ("lat", "lon", "lat", "lon"), edges)
    except InputError as error:
        raise InputError(error.problem, "region") from None
    if south >= north or west == east:
        problem = f"{quoted(region)} is upside down or has no area"
        raise InputError(f"{problem}; write it as S,W,N,E", "region")

    height = north - south
    width = (east - west) % 360 or 360
    if step > min(height, width):
        raise InputError(f"a step of {step:g}° is larger than the region", "step_deg")
    rows = int(height / step + _ROUNDING) + 1
    columns = int(width / step + _ROUNDING) + 1
    if (columns - 1) * step > 360 - 1e-6:  # the last meridian is the first again
        columns -= 1
    return MapGrid(south, west, step, rows, columns)
