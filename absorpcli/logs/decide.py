"""What each column of a file is, decided once from its heading and the first block of its cells.

A column is read because --column says so, because its heading names an input, or because it is plainly an input that
would otherwise take a default. One that only looks like such an input earns a warning.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.names import EVERY_COLUMN
from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES
from absorpcli.inputs.spellings import BANDS, tidy
from absorpcli.logs import looks
from absorpcli.logs.forms import UNITS, Column, remedy, settle_form
from absorpcli.logs.headings import Heading, hinted, read_heading, side

# The inputs that would take a default, each with what a message calls it and with all that gives it.
_ASSUMED = {
    "date": ("the date", ("date", "month", "doy")),
    "hour": ("the time of day", ("hour", "cos_chi")),
    "at": ("the place", ("at", "lat", "tx", "rx", *ENDS)),
    "freq_mhz": ("the frequency", ("freq_mhz", "fv_mhz")),
    "observed_db": ("the absorption", ("observed_db", "level")),
}
_DATE_PARTS = [("year", "month", "day"), ("year", "doy"), ("year", "month"), ("month",)]
_FAMILIES = {"lat": "at", "lon": "at", "year": "date", "month": "date", "day": "date", "doy": "date"}


class Companion(NamedTuple):
    """A column that completes another's cells, as PM does 06:00."""

    completes: Sequence[str]
    cells: Collection[str]
    telling: Collection[str]  # the cells that change the meaning
    heading: str  # a pattern for the headings that say plainly what it is


_COORDINATE = r"(tx|rx|my|gps)?_?(lat|lon|lng|long|latitude|longitude)"
_HEMISPHERE = (
    rf"({_COORDINATE}_?)?(n_?s|e_?w|north_south|east_west|hem\w*)(_indicator)?|{_COORDINATE}_?(ref|dir\w*|sign)|"
)
COMPANIONS = {
    "am_pm": Companion(("hour", "date"), ("am", "pm", "a.m.", "p.m."), ("pm", "p.m."), r"a_?m_?p_?m|meridi\w+|period"),
    "north_south": Companion(("lat", "tx_lat", "rx_lat"), ("n", "s", "north", "south"), ("s", "south"), _HEMISPHERE),
    "east_west": Companion(("lon", "tx_lon", "rx_lon"), ("e", "w", "east", "west"), ("w", "west"), _HEMISPHERE),
    "freq_unit": Companion(("freq_mhz",), ("mhz", "khz", "hz"), ("khz", "hz"), r"(freq\w*_)?units?"),
    "distance_unit": Companion(("distance_km",), ("km", "mi", "miles"), ("mi", "miles"), r"(dist\w*_)?units?"),
}


class Reading(NamedTuple):
    """What the user says about a file."""

    column: Mapping[str, str] = {}  # headings by the input, or the input and unit, that they hold
    ignore: Sequence[str] = ()
    names: Sequence[str] = ()
    sheet: str | None = None

    @property
    def headings(self) -> list[str]:
        return [*self.column.values(), *self.ignore]


class Decision:
    """`wanted` are the inputs that the command can read, and `options` those that it has been given already."""

    def __init__(
        self,
        file: str,
        headings: Sequence[Heading],
        sample: Sequence[list[str]],
        wanted: Collection[str],
        options: Collection[str],
        reading: Reading,
    ) -> None:
        self.file, self.headings, self.sample, self.wanted, self.options = file, headings, sample, wanted, options
        self.columns: dict[str, Column] = {}  # by input
        self.advice: list[Advice] = []
        self.guessed: set[str] = set()  # the inputs whose heading is only a hint
        self.free = dict(enumerate(headings))  # the columns that nothing has claimed

        self._take_ordered(reading)
        self._take_named()
        self._take_times()
        self._take_places()
        self._take_others()
        self._take_companions(reading)
        self._warn_of_lookalikes()
        has_serial_dates = "date" in self.columns and looks.like(sample[self.columns["date"].at], looks.serial_date)
        for name, column in self.columns.items():
            self.columns[name] = settle_form(file, column, sample[column.at], has_serial_dates, self.advice)

    def lacks(self, *names: str) -> bool:
        timed = "date" in self.columns and looks.timed(self.sample[self.columns["date"].at])
        return not any(name in self.columns or name in self.options or (name == "hour" and timed) for name in names)

    def find(self, text: str, option: str) -> list[int]:
        """The places of the columns with this heading, in any case, and with or without its unit."""
        places = [at for at, heading in enumerate(self.headings) if heading.text.strip() == text.strip()]
        places = places or [at for at, heading in enumerate(self.headings) if heading.key == tidy(text).lower()]
        bare = [
            at for at, heading in enumerate(self.headings) if re.split(r" ?[(\[]", heading.key)[0] == tidy(text).lower()
        ]
        places = places or (bare if len(bare) == 1 else [])
        if not places:
            raise InputError(
                f"{self.file} has no column {quoted(text)}; its columns are {listed(self.headings)}", option
            )
        return places

    def _take(self, at: int, name: str, unit: str = "", guessed: bool = False) -> None:
        heading = self.headings[at]
        if name in self.columns:
            first = self.columns[name].heading
            problem = f"{self.file}: {quoted(first.text)} and {quoted(heading.text)} both give {name}"
            raise InputError(f"{problem}; choose with {remedy(name, first, or_ignore=False)}")
        self.columns[name] = Column(at, heading, name, unit)
        self.free.pop(at, None)
        self.guessed |= {name} if guessed else set()

    def _take_ordered(self, reading: Reading) -> None:
        keys = {heading.key for heading in self.headings}
        for text in reading.ignore:
            for part in [text] if tidy(text).lower() in keys else text.split(","):
                for at in self.find(part, "ignore"):
                    self.free.pop(at, None)
        for key, text in reading.column.items():
            if key not in COMPANIONS:
                name, unit = _input_and_unit(key, self.wanted)
                self._take(self.find(text, "level" if name == "level" else "column")[0], name, unit)

    def _take_named(self) -> None:
        """Where several headings name an input, its own name beats another spelling."""
        names = {at: self._named(at) for at in self.free}
        present = {*names.values(), *self.columns}
        if "observed_db" not in present and "level" not in self.columns:
            names = {at: "observed_db" if name == "absorption_db" else name for at, name in names.items()}
        idle = set(self.columns)
        idle |= set() if {"year", "month"} <= present and "date" not in present else {"year", "day"}
        idle |= set() if "hour" in present else {"minute"}
        idle |= set() if "protons_pfu" in present or "protons_pfu" in self.options else {"kp"}
        exact = {name for at, name in names.items() if self.headings[at].key == name}
        for at, name in names.items():
            if (
                name
                and name in self.wanted
                and name not in idle
                and (name not in exact or self.headings[at].key == name)
            ):
                self._take(at, name)

    def _named(self, at: int) -> str | None:
        heading, cells = self.headings[at], self.sample[at]
        if heading.name == "hour" and looks.dated(cells):
            return "date"
        if heading.key == "band" and cells and cells[0].lower() in BANDS:
            return None if any(other.name in ("freq_mhz", "fv_mhz") for other in self.headings) else "freq_mhz"
        return heading.key if heading.key in QUANTITIES and QUANTITIES[heading.key].shy == "exact" else heading.name

    def _plainly(self, *names: str) -> list[int]:
        """The free columns that are plainly one of these inputs, and nothing else."""
        places = []
        for at, heading in self.free.items():
            sure, maybe, plain = hinted(heading)
            sure -= {"hour"} if "utc_offset" in sure | maybe else set()  # as in `GMT offset`
            borne_out = any(looks.like(self.sample[at], looks.CELLS[name]) for name in maybe & {*names})
            if plain and sure <= {*names} and (sure or borne_out) and heading.key not in ("absorption_db", "fv_mhz"):
                places.append(at)
        return places

    def _take_times(self) -> None:
        if self.lacks("date"):
            parts = {name: self._plainly(name) for name in ("year", "month", "day", "doy") if name not in self.columns}
            found = {*self.columns, *(name for name, places in parts.items() if places)}
            usable = next((names for names in _DATE_PARTS if found >= {*names}), ())
            for name in usable if "month" not in self.options else ():
                for at in parts.get(name, ()):
                    self._take(at, name, guessed=True)

        places = self._plainly("date", "hour", "month", "day")
        dated = [at for at in places if looks.dated(self.sample[at]) or hinted(self.headings[at])[0] == {"date"}]
        if self.lacks(*_ASSUMED["date"][1]):
            for at in [at for at in dated if looks.timed(self.sample[at])] or dated:
                self._take(at, "date", guessed=True)
        if self.lacks(*_ASSUMED["hour"][1]):
            for at in [at for at in self._plainly("hour", "date") if at not in dated]:
                self._take(at, "hour", guessed=True)
        for at in dated:
            if at in self.free and self.lacks(*_ASSUMED["hour"][1]) and looks.timed(self.sample[at]):
                raise self._refusal(at, "has a time of day, but the date is given already", "date")

        if (
            not self.lacks("hour")
            and self.lacks("utc_offset")
            and not any(c.heading.clock for c in self.columns.values() if c.name in ("date", "hour"))
        ):
            for at in self._plainly("utc_offset"):
                self._take(at, "utc_offset", guessed=True)
        if self._has_whole_hours() and self.columns["hour"].at + 1 in self._plainly("minute"):
            self._take(self.columns["hour"].at + 1, "minute", guessed=True)

    def _has_whole_hours(self) -> bool:
        """Whether a column of minutes would change the times."""
        return (
            "hour" in self.columns
            and self.lacks("minute")
            and looks.like(self.sample[self.columns["hour"].at], looks.CELLS["minute"])
        )

    def _take_places(self) -> None:
        """A place that names no end of the path takes the end that is left."""
        found: dict[str, dict[str, list[int]]] = {}  # by side, and then by lat, lon or at
        for part in ("at", "lat", "lon"):
            for at in self._plainly(part):
                found.setdefault(side(self.headings[at]), {}).setdefault(part, []).append(at)
        for part in ("lat", "lon"):  # half a pair has been named
            for prefix in ("", "tx_", "rx_"):
                other = prefix + {"lat": "lon", "lon": "lat"}[part]
                if other in self.columns and self.lacks(prefix + part):
                    for at in found.get(prefix, {}).pop(part, []):
                        self._take(at, prefix + part, guessed=True)

        ends = [end for end in ("tx_", "rx_") if self.lacks(end[:2], f"{end}lat") and "tx" in self.wanted]
        if len(ends) == 1 and not found.keys() & {ends[0], "my"} and self.columns.keys() >= {"lat", "lon"}:
            found[""] = {part: [self.columns.pop(part).at] for part in ("lat", "lon")}  # a list of stations
        elif len(ends) != 1 and not self.lacks(*_ASSUMED["at"][1]):
            return
        if len(ends) == 1 or (ends and (len(found) > 1 or found.keys() & {*ends})):
            slots = {end: end for end in ends if end in found}
            unsided = [end for end in (("my", "") if len(ends) == 2 else ("", "my")) if end in found]
            slots |= dict(zip([end for end in ends if end not in slots], unsided, strict=False))
        elif "my" in found or list(found) == [""]:
            slots = {"": "my" if "my" in found else ""}
        elif found:
            raise self._refusal(
                min(at for parts in found.values() for each in parts.values() for at in each),
                "is one end of a path",
                "at",
            )
        else:
            slots = {}
        for prefix, end in slots.items():
            parts = found[end]
            for part in ("lat", "lon") if parts.keys() >= {"lat", "lon"} or "at" not in parts else ("at",):
                for at in parts.get(part, ()):
                    self._take(at, (prefix[:2] or "at") if part == "at" else prefix + part, guessed=True)

    def _take_others(self) -> None:
        for name in ("freq_mhz", "observed_db"):
            if name in self.wanted and self.lacks(*_ASSUMED[name][1]):
                places = self._plainly(name)
                for at in [at for at in places if "band" not in self.headings[at].words] or places:
                    self._take(at, name, guessed=True)
        if self.lacks(*INDICES):
            for name in INDICES:
                for at in self._plainly(name):
                    raise self._refusal(
                        at, "may be a day's value or a smoothed one, and only a smoothed one will do", name
                    )
        if "power_w" in self.wanted and self.lacks("power_w"):
            for at in self._plainly("power_w"):
                if self.lacks("power_w") and {*self.headings[at].words} & {*UNITS["power_w"]}:
                    self._take(at, "power_w", guessed=True)
                elif self.lacks("power_w"):
                    self._advise(at, "is not read, since it names no unit", "power_w", urgent=False)

    def _take_companions(self, reading: Reading) -> None:
        for key, companion in COMPANIONS.items():
            owners = [self.columns[name] for name in companion.completes if name in self.columns]
            ordered = self.find(reading.column[key], "column") if key in reading.column else []
            for at in [*self.free] if owners else ():
                cells = {cell.lower() for cell in self.sample[at]}
                fits = bool(cells) and cells <= {*companion.cells}
                if at in ordered or (
                    fits
                    and re.fullmatch(companion.heading, "_".join(re.findall(r"[^\W_]+", self.headings[at].key[:40])))
                ):
                    owner = (
                        owners[0] if key == "am_pm" else min(owners, key=lambda each: (each.at > at, abs(each.at - at)))
                    )
                    self.columns[owner.name] = owner._replace(companion=at)
                    del self.free[at]
                elif fits and cells & {*companion.telling}:
                    self._advise(at, f"is not read, but may change what {quoted(owners[0].heading.text)} means", key)

    def _warn_of_lookalikes(self) -> None:
        assumed = [name for name, (_, givers) in _ASSUMED.items() if name in self.wanted and self.lacks(*givers)]
        if self._has_whole_hours():
            for at in self._plainly("minute"):
                self._advise(at, "is not read, so the hours are taken as whole", "minute")
        if "month" in self.columns and self.lacks("date", "day", "doy"):
            for at in self._plainly("day"):
                if looks.like(self.sample[at], looks.CELLS["minute"]):
                    self._advise(at, "is not read without a year, so each month means its 15th", "day")
        for at, heading in self.free.items():
            if heading.key.removesuffix("_input") in EVERY_COLUMN and heading.key not in ("lat", "lon", *ENDS):
                continue
            sure, maybe, plain = hinted(heading)
            by_heading = {_FAMILIES.get(name, name): name for name in sorted(sure | (maybe if plain else set()))}
            by_cells = [name for name in assumed if looks.like(self.sample[at], looks.CELLS[name])]
            if name := next(iter(by_cells or [name for name in assumed if name in by_heading]), None):
                exact = name if by_cells else by_heading[name]
                exact = {"at": "rx"}.get(exact, exact) if side(heading) == "rx_" and "rx" in self.wanted else exact
                self._advise(at, f"is not read, and {_ASSUMED[name][0]} is not given", exact)

    def _advise(self, at: int, problem: str, name: str, urgent: bool = True) -> None:
        heading = self.headings[at]
        self.advice.append(
            Advice(f"{self.file}, column {quoted(heading.text)} {problem}; add {remedy(name, heading)}", urgent)
        )

    def _refusal(self, at: int, problem: str, name: str) -> InputError:
        heading = self.headings[at]
        return InputError(f"{self.file}, column {quoted(heading.text)} {problem}\nAdd {remedy(name, heading)}.")


def _input_and_unit(key: str, wanted: Collection[str]) -> tuple[str, str]:
    """`freq_khz` is freq_mhz in kHz."""
    key = key.strip().lower()
    base, _, unit = key.rpartition("_")
    for text, stated in (key, ""), (base, unit):
        name = text if text in QUANTITIES else "power_w" if text == "power" else read_heading(text).name
        if name in wanted and name and (stated in UNITS.get(name, ()) or not stated):
            return name, stated or (unit if text != name and unit in UNITS.get(name, ()) else "")
    raise InputError(f"{quoted(key)} is no input here; choose from {', '.join(sorted(wanted))}", "column")


def listed(headings: Sequence[Heading]) -> str:
    return ", ".join(each.text if each.text.isidentifier() else quoted(each.text) for each in headings[:30])
