"""An option's lists and ranges as an axis of a sweep. A range stays three numbers until its values are needed.

The grid of a map, as two axes of a sweep.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.columns import stated_parts
from absorpcli.inputs.notation import AMATEUR_BANDS, BANDS, BROADCAST_BANDS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import checked_day, parse_date
from absorpcli.inputs.values import choice, parse, parse_place, parse_unchecked

_ALL = {"month": "1..12", "hour": "0..23"}
# A comma that could as well be a decimal comma or a thousands mark.
_DOUBTFUL = dict.fromkeys(("freq_mhz", "fv_mhz"), r"^(\d+),(\d+)( ?[km]hz)?$") | {
    "distance_km": r"(?:^|,)([1-9]|[1-3]\d(?=,0)|40(?=,0)),(\d{3})( ?km)?(?:,|$)",
    "power_w": r"^([1-4]),([05]00|\d(?= ?kw))( ?k?w)?$",
}


class Steps(NamedTuple):
    """A run of evenly spaced values."""

    start: float
    step: float = 0
    length: int = 1


class Axis:
    """Runs of the column `name`. `beside` are columns that go with it, with one value for each run."""

    def __init__(self, name: str, runs: Sequence[Steps], beside: Columns | None = None) -> None:
        self.name, self.runs, self.beside = name, runs, beside or {}
        self.names = list(dict.fromkeys([name, *self.beside]))
        self.advice: list[Advice] = []
        self.size = sum(run.length for run in runs)

    def at(self, index: Array) -> Columns:
        start, step, length = np.array(self.runs, dtype=float).T
        run = np.searchsorted(np.cumsum(length), index, side="right")
        values = start[run] + step[run] * (index - (np.cumsum(length) - length)[run])
        beside = {name: column[run] for name, column in self.beside.items()}
        return {self.name: np.round(values, QUANTITIES[self.name].decimals)} | beside

    def extremes(self) -> Array:
        """The indices of the lowest and highest values; of places, the first hundred."""
        ends = np.cumsum([run.length for run in self.runs])
        index = np.append(ends - [run.length for run in self.runs], ends - 1)
        if self.name.endswith("lat"):
            return index[: min(len(self.runs), 100)]
        values = self.at(index)[self.name]
        return index[sorted({values.argmin(), values.argmax()})]


def number_axis(name: str, texts: Sequence[str]) -> Axis:
    for text in texts:
        if name in _DOUBTFUL and (match := re.search(_DOUBTFUL[name], text.strip().lower())):
            is_thousands = name in ("distance_km", "power_w") and len(match[2]) == 3
            one = f"{match[1]}{'' if is_thousands else '.'}{match[2]}"
            two = f"{match[1]}.0,{match[2]}.0"
            raise InputError(
                f"{quoted(text)} could be one value or two; write {one}, or {two}", name
            )
    runs, advice = [], []
    for item in _items(texts):
        if name == "hour" and item.lower() == "now":
            raise InputError("for the present moment, write --date now", name)
        first, last, step = _range(_ALL.get(name, item) if item.lower() == "all" else item, name)
        start, stop = parse(name, first), parse(name, last)
        if name == "month" and stop < start:  # nov..feb
            run = _run(name, item, start, stop + 12, step)
            runs += [Steps((start + run.step * n - 1) % 12 + 1) for n in range(run.length)]
        elif name == "freq_mhz" and step and step.lower() in ("band", "bands"):
            runs += map(Steps, _bands_between(item, start, stop))
        else:
            runs.append(_run(name, item, start, stop, step))
            if first != last and step is None and {first.lower(), last.lower()} <= BANDS.keys():
                advice.append(
                    Advice(f"{item} steps by 1 MHz; for the bands between, write {item}/band")
                )
    axis = Axis(name, runs)
    axis.advice = advice
    return axis


def date_axis(texts: Sequence[str], days: str | None, today: float) -> Axis:
    runs, moments = [], []
    for item in _items(texts):
        first, last, step = _range(item, "date")
        start, stop = parse_date(first, today), parse_date(last, today)
        if not np.array_equal(start[1:], stop[1:], equal_nan=True):
            raise InputError("a range steps by whole days; give its times with --hour", "date")
        if days is not None and first != last:
            raise InputError("give a range of dates or --days, not both", "days")
        stop_day = stop.day if days is None else checked_day(start.day + parse("days", days) - 1)
        runs.append(_run("date", item, start.day, stop_day, step))
        moments.append(start)
    stated = stated_parts(np.array(moments).T)
    return Axis("date", runs, {name: column for name, column in stated.items() if name != "date"})


def place_axis(name: str, texts: Sequence[str]) -> Axis:
    """Coordinates have a comma of their own, so only locators can share one option."""
    items = [
        item
        for text in texts
        for item in (text.split(",") if re.match(r"[A-Za-z]{2}\d", text) else [text])
    ]
    lats, lons = zip(*(parse_place(name, item) for item in items), strict=True)
    lat_name, lon_name = QUANTITIES[name].parts
    return Axis(lat_name, [Steps(lat) for lat in lats], {lon_name: np.array(lons)})


def word_axis(name: str, texts: Sequence[str]) -> Axis:
    items = _items(texts) if QUANTITIES[name].multiple else texts
    return Axis(
        name,
        [Steps(0)] * len(items),
        {name: np.array([choice(name, item) for item in items], dtype=object)},
    )


def _bands_between(item: str, low: float, high: float) -> list[float]:
    """The amateur bands, unless the range runs from one broadcast band to another."""
    bands = BROADCAST_BANDS if {low, high} <= {*BROADCAST_BANDS.values()} else AMATEUR_BANDS
    if not (between := [mhz for mhz in bands.values() if low <= mhz <= high]):
        problem = f"{quoted(item)} holds no band"
        raise InputError(
            f"{problem}; put the lower frequency first, as in 80m..10m/band", "freq_mhz"
        )
    return between


def _items(texts: Sequence[str]) -> list[str]:
    """`date -Ins` writes a comma before the fraction of a second."""
    return [
        item.strip()
        for text in texts
        for item in re.split(r"(?<!T\d\d:\d\d:\d\d),|,(?=\d{4}-)", text)
    ]


def _range(item: str, name: str) -> tuple[str, str, str | None]:
    if ".." not in item:
        return item, item, None
    if not (match := re.fullmatch(r"([^/]*[^./])\.\.((?!\.\.)[^/]+)(?:/(.+))?", item)):
        raise InputError(
            f"cannot read {quoted(item)}; write a range as FIRST..LAST or FIRST..LAST/STEP", name
        )
    return match[1], match[2], match[3]


def _run(name: str, item: str, start: float, stop: float, step_text: str | None) -> Steps:
    whole = name == "date" or QUANTITIES[name].whole
    try:
        step = 1 if step_text is None else parse_unchecked("days" if whole else name, step_text)
    except InputError as error:
        raise InputError(f"in the step of {quoted(item)}: {error.problem}", name) from None
    if stop < start:
        night = (
            f", or across midnight write {start:g}..23,0..{stop:g}"
            if name == "hour" and start <= 23
            else ""
        )
        raise InputError(f"{quoted(item)} runs backwards; put the lower value first{night}", name)
    if 0 < stop - start < 1e-2 and step_text is None and name == "xray_wm2":
        raise InputError(f"give {quoted(item)} a step, as in M1..X1/M1", name)
    if not 1e-12 < step < 1e12 or (whole and step % 1):
        raise InputError(
            f"the step of {quoted(item)} must be a positive {'whole ' if whole else ''}number", name
        )
    steps = (stop - start) / step
    if 0 < steps < 1 - 1e-9 or (step_text is None and abs(steps - round(steps)) > 1e-9):
        or_bands = " or 80m..10m/band" if name == "freq_mhz" else ""
        problem = f"a step of {step:g} misses the end of {quoted(item)}"
        raise InputError(f"{problem}; add one that fits, as in FIRST..LAST/0.5{or_bands}", name)
    return Steps(start, step, int(steps + 1e-6) + 1)


WHOLE = "-90,-180,90,180"


class MapGrid(NamedTuple):
    south: float
    west: float
    step: float
    rows: int
    columns: int

    @property
    def lat_deg(self) -> Array:
        return self.south + self.step * np.arange(self.rows)

    @property
    def lon_deg(self) -> Array:
        """Rising, so past 180 where the region crosses the date line."""
        return self.west + self.step * np.arange(self.columns)

    @property
    def is_ring(self) -> bool:
        """Whether one more step would close the circle of longitude."""
        return abs(self.columns * self.step - 360) < 1e-6

    def axes(self, prefix: str) -> list[Axis]:
        eastern = min(int((180 - self.west) / self.step + 1e-9) + 1, self.columns)
        runs = [
            Steps(self.west, self.step, eastern),
            Steps(self.west + eastern * self.step - 360, self.step, self.columns - eastern),
        ]
        lat = Axis(f"{prefix}lat", [Steps(self.south, self.step, self.rows)])
        return [lat, Axis(f"{prefix}lon", [run for run in runs if run.length])]


def parse_grid(region: str, step_text: str) -> MapGrid:
    """The region runs eastwards from W to E, so 170,-170 crosses the date line."""
    step, texts = parse("step_deg", step_text), region.split(",")
    try:
        if len(texts) != 4:
            raise InputError(
                f"cannot read {quoted(region)}; write it as S,W,N,E, like 30,-30,70,40"
            )
        south, west, north, east = map(parse, ("lat", "lon") * 2, texts)
    except InputError as error:
        raise InputError(error.problem, "region") from None
    if south >= north or west == east:
        raise InputError(
            f"{quoted(region)} is upside down or has no area; write it as S,W,N,E", "region"
        )
    width = (east - west) % 360 or 360
    if step > min(north - south, width):
        raise InputError(f"a step of {step:g}° is larger than the region", "step_deg")
    rows, columns = (int(span / step + 1e-9) + 1 for span in (north - south, width))
    return MapGrid(
        south, west, step, rows, columns - ((columns - 1) * step > 360 - 1e-6)
    )  # no meridian twice
