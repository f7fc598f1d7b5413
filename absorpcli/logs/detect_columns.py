"""A file's columns while it is being decided what each is: those that are taken, and those that are still free.

Columns that complete another's cells, as PM does 06:00, and S does 33.9.

Columns whose heading only hints at an input. They count where that input would otherwise take a default.

What each column of a file is, decided once from its heading and the first block of its cells.

A column is read because --column says so, because its heading names an input, or because it is plainly an input that
would otherwise take a default. One that only looks like such an input earns a warning.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.notation import BANDS, NUMBER, tidy
from absorpcli.inputs.output_names import EVERY_COLUMN
from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES, Match
from absorpcli.logs import cell_formats
from absorpcli.logs.cell_formats import UNITS, FileColumn, detect_form, remedy
from absorpcli.logs.headings import SIDES, Heading, hinted, read_heading, side
from absorpcli.logs.precedence import overruled_by


class FileOptions(NamedTuple):
    """What the user says about a file."""

    column: Mapping[str, str] = {}  # headings by the input, or the input and unit, that they hold
    ignore: Sequence[str] = ()
    names: Sequence[str] = ()
    sheet: str | None = None

    @property
    def headings(self) -> list[str]:
        return [*self.column.values(), *self.ignore]


class ColumnDetector:
    """`wanted` are the inputs that the command can read, and `options` those that it has been given already."""

    def __init__(
        self,
        file: str,
        headings: Sequence[Heading],
        sample: Sequence[list[str]],
        wanted: Collection[str],
        options: Collection[str],
    ) -> None:
        self.file, self.headings, self.sample, self.wanted, self.options = (
            file,
            headings,
            sample,
            wanted,
            options,
        )
        self.columns: dict[str, FileColumn] = {}  # by input
        self.free = dict(enumerate(headings))
        self.guessed: set[str] = set()  # the inputs whose heading is only a hint
        self.advice: list[Advice] = []

    def lacks(self, *names: str) -> bool:
        """Whether nothing gives any of these inputs. Timestamps give the hour."""
        timed = "hour" in names and cell_formats.timed(self.cells_of("date"))
        return not timed and not any(name in self.columns or name in self.options for name in names)

    def cells_of(self, name: str) -> list[str]:
        return self.sample[self.columns[name].at] if name in self.columns else []

    def find(self, text: str, option: str) -> list[int]:
        """The places of the columns with this heading, in any case, and with or without its unit."""
        key, numbered = tidy(text).lower(), list(enumerate(self.headings))
        exact = [at for at, heading in numbered if heading.text.strip() == text.strip()]
        any_case = [at for at, heading in numbered if heading.key == key]
        bare = [at for at, heading in numbered if re.split(r" ?[(\[]", heading.key)[0] == key]
        if not (exact or any_case or len(bare) == 1):
            problem = f"{self.file} has no column {quoted(text)}"
            raise InputError(f"{problem}; its columns are {listed(self.headings)}", option)
        return exact or any_case or bare

    def unassigned_columns_for(self, *names: str) -> list[int]:
        """The free columns that are plainly one of these inputs, and nothing else."""
        places, header_alone = [], not any(self.sample)
        for at, heading in self.free.items():
            sure, maybe, plain = hinted(heading)
            if plain and sure <= {*names} and heading.key not in ("absorption_db", "fv_mhz"):
                tests = [cell_formats.CELLS[name] for name in maybe & {*names}]
                borne_out = any(
                    header_alone or cell_formats.like(self.sample[at], test) for test in tests
                )
                places += [at] if sure or borne_out else []
        return places

    def take(self, at: int, name: str, unit: str = "") -> None:
        heading = self.headings[at]
        if name in self.columns:
            first = self.columns[name].heading
            problem = (
                f"{self.file}: {quoted(first.text)} and {quoted(heading.text)} both give {name}"
            )
            raise InputError(f"{problem}; choose with {remedy(name, first, or_ignore=False)}")
        self.columns[name] = FileColumn(at, heading, name, unit)
        self.free.pop(at, None)

    def take_hinted(self, places: Sequence[int], name: str) -> None:
        """More than one of them is an error."""
        for at in places:
            self.take(at, name)
            self.guessed.add(name)

    def advise(self, at: int, problem: str, name: str) -> None:
        heading = self.free.pop(at)
        self.advice.append(
            Advice(f"{self._where(at)} {problem}; add {remedy(name, heading)}", urgent=True)
        )

    def refusal(self, at: int, problem: str, name: str) -> InputError:
        return InputError(f"{self._where(at)} {problem}\nAdd {remedy(name, self.headings[at])}.")

    def _where(self, at: int) -> str:
        return f"{self.file}, column {quoted(self.headings[at].text)}"


def listed(headings: Sequence[Heading]) -> str:
    return ", ".join(
        each.text if each.text.isidentifier() else quoted(each.text) for each in headings[:30]
    )


class Companion(NamedTuple):
    """All but `completes` are patterns."""

    completes: Sequence[str]
    cells: str
    telling: str  # the cells that change the meaning
    heading: str  # that says plainly what it is


_COORDINATE = r"(tx|rx|my|gps)?_?(lat|lon|lng|long|latitude|longitude)"
_SIDE = rf"({_COORDINATE}_?)?(n_?s|e_?w|north_south|east_west|hem\w*)(_indicator)?|{_COORDINATE}_?(ref|dir\w*|sign)"
COMPANIONS = {
    "am_pm": Companion(("hour", "date"), r"[ap](\.?m\.?)?", r"p\.?m\.?", r"a_?m_?p_?m|meridi\w+"),
    "north_south": Companion(
        ("lat", "tx_lat", "rx_lat"), "[ns]|(north|south)(ern)?", "s|south.*", _SIDE
    ),
    "east_west": Companion(
        ("lon", "tx_lon", "rx_lon"), "[ew]|(east|west)(ern)?", "w|west.*", _SIDE
    ),
    "freq_unit": Companion(("freq_mhz",), "[mk]?hz|m", "k?hz", r"(freq\w*_)?units?"),
    "distance_unit": Companion(("distance_km",), "km|mi|miles", "mi|miles", r"(dist\w*_)?units?"),
}


def take_companions(detector: ColumnDetector, reading: FileOptions) -> None:
    """Under a plain heading one fitting cell is enough, and an odd one is an error. Elsewhere all must fit."""
    unclear = {}
    for key, companion in COMPANIONS.items():
        owners = [
            detector.columns[name] for name in companion.completes if name in detector.columns
        ]
        ordered = detector.find(reading.column[key], "column") if key in reading.column else []
        for at, heading in list(detector.free.items()) if owners else ():
            cells = [cell.lower() for cell in detector.sample[at][:50]]
            fitting = [cell for cell in cells if re.fullmatch(companion.cells, cell)]
            plain = re.fullmatch(
                companion.heading, "_".join(re.findall(r"[^\W_]+", heading.key[:40]))
            )
            if at in ordered or (plain and fitting):
                nearest = min(owners, key=lambda owner: (owner.at > at, abs(owner.at - at)))
                owner = owners[0] if key == "am_pm" else nearest
                detector.columns[owner.name] = owner._replace(companion=at)
                del detector.free[at]
            elif (plain and cells and not key.endswith("unit")) or (
                fitting == cells and any(re.fullmatch(companion.telling, cell) for cell in cells)
            ):
                unclear[at] = key, owners[0].heading.text
    for at, (key, text) in unclear.items():
        if at in detector.free:
            detector.advise(at, f"is not read, but may change what {quoted(text)} means", key)


def completed(cell: str, companion: str) -> str:
    """`33.9 s`, `06:00 pm` or `7040 khz`. A cell that says it all already, such as -33.9 or 18:00, stays as it is."""
    cell, word = tidy(cell), tidy(companion).lower().replace(".", "")
    if not cell[-1:].isdigit() or (word[:1] in ("s", "w") and cell.startswith("-")):
        return cell
    if word in ("a", "am", "p", "pm"):
        time = re.search(r"(\d{1,2})(:\d\d)+$|^(\d\d?)(\d\d)?$", cell)
        if time and not 1 <= int(time[1] or time[3]) <= 12:
            return cell
        return (
            f"{time[3]}:{time[4] or '00'} {word[0]}m" if time and time[3] else f"{cell} {word[0]}m"
        )
    if word in ("mi", "miles") and re.fullmatch(NUMBER, cell):
        return str(float(cell) / UNITS["distance_km"]["mi"])
    return (
        f"{cell} {word[0] if word.startswith(('north', 'south', 'east', 'west')) else word}".strip()
    )


# The inputs that have a default, each with what a message calls it and with all that gives it.
_ASSUMED = {
    "date": ("the date", ("date", "month", "doy")),
    "hour": ("the time of day", ("hour", "cos_chi")),
    "at": ("the place", ("at", "lat", "tx", "rx", *ENDS)),
    "freq_mhz": ("the frequency", ("freq_mhz", "fv_mhz")),
    "observed_db": ("the absorption", ("observed_db", "level")),
}
# The radios' inputs, each with why a column that hints at it may mean something else.
_RADIO = {
    "power_w": "it could be watts or else dBm, which is power_dbm",
    "gain_db": "gain_db is that of both antennas together",
    "mode": "its heading is not just mode",
    "noise": "its heading is not just noise",
}
_FAMILIES = {
    "lat": "at",
    "lon": "at",
    "year": "date",
    "month": "date",
    "day": "date",
    "doy": "date",
}
_DATE_PARTS = [("year", "month", "day"), ("year", "doy"), ("year", "month"), ("month",)]
_DURATIONS = {"s", "sec", "seconds", "ms", "us", "ns"}

Places = dict[
    str, dict[str, list[int]]
]  # columns by the side that they name, and then by lat, lon or at


def _assumed(detector: ColumnDetector, name: str) -> bool:
    return name in detector.wanted and detector.lacks(*_ASSUMED[name][1])


def take_date_and_time(detector: ColumnDetector) -> None:
    if detector.lacks("date") and "month" not in detector.options:
        _take_date_parts(detector)
    sample, headings = detector.sample, detector.headings
    places = detector.unassigned_columns_for("date", "hour", "month", "day")
    dated = [
        at for at in places if cell_formats.dated(sample[at]) or hinted(headings[at])[0] == {"date"}
    ]
    timed = [at for at in dated if cell_formats.timed(sample[at])]
    if _assumed(detector, "date"):
        detector.take_hinted(timed or dated, "date")
    if _assumed(detector, "hour"):
        times = [
            at
            for at in detector.unassigned_columns_for("hour", "date")
            if _DURATIONS.isdisjoint(headings[at].words)
        ]
        detector.take_hinted([at for at in times if at not in dated], "hour")
    if timed and _assumed(detector, "hour"):
        raise detector.refusal(timed[0], "has a time of day, but the date is given already", "date")

    if _clock_is_assumed(detector):
        detector.take_hinted(detector.unassigned_columns_for("utc_offset"), "utc_offset")
    if _has_whole_hours(detector) and not any("max" in heading.words for heading in headings):
        after_the_hour = detector.columns["hour"].at + 1
        detector.take_hinted(
            [at for at in detector.unassigned_columns_for("minute") if at == after_the_hour],
            "minute",
        )


def _take_date_parts(detector: ColumnDetector) -> None:
    parts = {
        name: detector.unassigned_columns_for(name) for name in ("year", "month", "day", "doy")
    }
    if parts["year"] and not parts["month"] and detector.lacks("month"):
        following = parts["year"][0] + 1
        parts["month"] = (
            [following] if following in detector.unassigned_columns_for("minute") else []
        )  # the MM of YYYY,MM,DD
        parts["doy"] += [
            at
            for at in parts["day"]
            if any(re.fullmatch(r"\d{3}", cell) for cell in detector.sample[at])
        ]
    found = {*detector.columns, *(name for name, places in parts.items() if places)}
    for name in next((names for names in _DATE_PARTS if found >= {*names}), ()):
        detector.take_hinted([] if name in detector.columns else parts[name], name)


def _clock_is_assumed(detector: ColumnDetector) -> bool:
    times = [detector.columns[name] for name in ("date", "hour") if name in detector.columns]
    stated = any(column.heading.clock for column in times) or cell_formats.like(
        detector.cells_of("date"), cell_formats.in_utc
    )
    return (
        bool(times) and not detector.lacks("hour") and detector.lacks("utc_offset") and not stated
    )


def _has_whole_hours(detector: ColumnDetector) -> bool:
    """Whether a column of minutes would change the times."""
    return detector.lacks("minute") and cell_formats.like(
        detector.cells_of("hour"), cell_formats.CELLS["minute"]
    )


def take_places(detector: ColumnDetector) -> None:
    found: Places = {}
    for part in ("at", "lat", "lon"):
        for at in detector.unassigned_columns_for(part):
            found.setdefault(side(detector.headings[at]), {}).setdefault(part, []).append(at)
    for prefix in ("", "tx_", "rx_"):  # half a pair has been named
        for part, other in ("lat", "lon"), ("lon", "lat"):
            if prefix + other in detector.columns and detector.lacks(prefix + part):
                detector.take_hinted(found.get(prefix, {}).pop(part, []), prefix + part)

    ends = [
        end
        for end in ("tx_", "rx_")
        if "tx" in detector.wanted and detector.lacks(end[:2], f"{end}lat")
    ]
    if (
        len(ends) == 1
        and not found.keys() & {ends[0], "my"}
        and detector.columns.keys() >= {"lat", "lon"}
    ):
        found[""] = {
            part: [detector.columns.pop(part).at] for part in ("lat", "lon")
        }  # a list of stations
    if len(ends) == 1 or _assumed(detector, "at"):
        for prefix, named_side in _sides(detector, found, ends).items():
            parts = found[named_side]
            if "at" in parts and not parts.keys() >= {"lat", "lon"}:
                detector.take_hinted(parts["at"], prefix[:2] or "at")
            else:
                for part in ("lat", "lon"):
                    detector.take_hinted(parts.get(part, []), prefix + part)


def _sides(detector: ColumnDetector, found: Places, ends: list[str]) -> dict[str, str]:
    """Which side gives each missing end, or the one place. A place that names no end takes the end that is left."""
    if len(ends) == 1 or (ends and (len(found) > 1 or found.keys() & {*ends})):
        unsided = [name for name in (("my", "") if len(ends) == 2 else ("", "my")) if name in found]
        left = [end for end in ends if end not in found]
        return {end: end for end in ends if end in found} | dict(zip(left, unsided, strict=False))
    if "my" in found or list(found) == [""]:
        return {"": "my" if "my" in found else ""}
    if places := [at for parts in found.values() for each in parts.values() for at in each]:
        raise detector.refusal(min(places), "is one end of a path", "at")
    return {}


def take_others(detector: ColumnDetector) -> None:
    headings = detector.headings
    if _assumed(detector, "freq_mhz"):
        places = detector.unassigned_columns_for("freq_mhz")
        places = [at for at in places if "band" not in headings[at].words] or places
        for at in places:
            says_band = {*headings[at].words} <= {"band", "my", "tx", "rx"} and not headings[
                at
            ].unit
            if says_band and cell_formats.like(detector.sample[at], str.isdecimal):
                raise detector.refusal(
                    at, "could be in metres, or else in MHz, which is freq_mhz", "freq_m"
                )
        detector.take_hinted(places, "freq_mhz")
    if _assumed(detector, "observed_db"):
        detector.take_hinted(detector.unassigned_columns_for("observed_db"), "observed_db")
    for name in INDICES if detector.lacks(*INDICES) else ():
        for at in detector.unassigned_columns_for(name):
            raise detector.refusal(
                at, "may be a day's value, and only a smoothed one will do", name
            )
    if "power_w" in detector.wanted and detector.lacks("power_w"):
        places = [
            at for at in detector.unassigned_columns_for("power_w") if side(headings[at]) != "rx_"
        ]
        detector.take_hinted(
            [at for at in places if UNITS["power_w"].keys() & {*headings[at].words}][:1], "power_w"
        )


def _warn_of_radios(detector: ColumnDetector) -> None:
    for name, doubt in _RADIO.items():
        if name not in detector.wanted or not detector.lacks(*overruled_by({name})):
            continue
        plain = (
            detector.unassigned_columns_for(name) if name == "power_w" else []
        )  # whatever its cells: 0 dBm is no number of watts
        for at, heading in list(detector.free.items()):
            is_received = name == "power_w" and side(heading) == "rx_"
            borne_out = name in hinted(heading)[0] and cell_formats.like(
                detector.sample[at], cell_formats.CELLS[name]
            )
            if (at in plain or borne_out) and not is_received:
                detector.advise(at, f"is not read, since {doubt}", name)


def warn_of_lookalikes(detector: ColumnDetector) -> None:
    _warn_of_radios(detector)
    for at in detector.unassigned_columns_for("minute") if _has_whole_hours(detector) else ():
        if not any("max" in heading.words for heading in detector.headings):
            detector.advise(at, "is not read, so the hours are taken as whole", "minute")
    for at in (
        detector.unassigned_columns_for("day")
        if "month" in detector.columns and detector.lacks("date", "day", "doy")
        else ()
    ):
        if cell_formats.like(detector.sample[at], cell_formats.CELLS["minute"]):
            detector.advise(at, "is not read without a year, so each month means its 15th", "day")

    assumed, clock_is_assumed = (
        [name for name in _ASSUMED if _assumed(detector, name)],
        _clock_is_assumed(detector),
    )
    for at, heading in list(detector.free.items()):
        if heading.key.removesuffix("_input") in EVERY_COLUMN and heading.key not in (
            "lat",
            "lon",
            *ENDS,
        ):
            continue
        sure, maybe, plain = hinted(heading)
        is_radio = all(word in SIDES for word in heading.words) or not sure.isdisjoint(
            _RADIO
        )  # `tx`, `TX power`
        telling = plain and not is_radio
        by_heading = {
            _FAMILIES.get(name, name): name for name in sorted(sure | (maybe if telling else set()))
        }
        by_cells = {
            name: name
            for name in assumed
            if cell_formats.like(detector.sample[at], cell_formats.CELLS[name])
        }
        if family := next((name for name in (*by_cells, *by_heading) if name in assumed), None):
            name = (by_heading | by_cells)[family]
            is_end = name == "at" and side(heading) in ("tx_", "rx_") and "tx" in detector.wanted
            problem = f"is not read, and {_ASSUMED[family][0]} is not given"
            detector.advise(at, problem, side(heading)[:2] if is_end else name)
        elif clock_is_assumed and (
            "utc_offset" in sure or cell_formats.like(detector.sample[at], cell_formats.city_zone)
        ):
            detector.advise(at, "is not read, and the time zone is not given", "utc_offset")
        elif (part := re.search(r"l(at|on)(?=\w*?[ _]?min)", heading.key[:40])) and part[
            0
        ] in detector.columns:
            raise detector.refusal(
                at, "holds minutes of arc, which must be added to the degrees first", part[0]
            )


def decide(detector: ColumnDetector, reading: FileOptions) -> None:
    _take_ordered(detector, reading)
    _take_named(detector)
    take_date_and_time(detector)
    take_places(detector)
    take_others(detector)
    take_companions(detector, reading)
    warn_of_lookalikes(detector)
    serial_dates = cell_formats.like(detector.cells_of("date"), cell_formats.serial_date)
    for name, column in detector.columns.items():
        cells = detector.cells_of(name)
        detector.columns[name] = detect_form(
            detector.file, column, cells, serial_dates, detector.advice
        )


def _take_ordered(detector: ColumnDetector, reading: FileOptions) -> None:
    keys = {heading.key for heading in detector.headings}
    for text in reading.ignore:
        for part in [text] if tidy(text).lower() in keys else text.split(","):
            for at in detector.find(part, "ignore"):
                detector.free.pop(at, None)
    for key, text in reading.column.items():
        if key not in COMPANIONS:
            name, unit = _input_and_unit(key, detector.wanted)
            detector.take(
                detector.find(text, "level" if name == "level" else "column")[0], name, unit
            )


def _take_named(detector: ColumnDetector) -> None:
    """Where several headings name an input, its own name beats another spelling."""
    names = {at: _named(detector, at) for at in detector.free}
    present = {*names.values(), *detector.columns}
    if "observed_db" not in present and "level" not in detector.columns:
        names = {
            at: "observed_db" if name == "absorption_db" else name for at, name in names.items()
        }
    idle = set(detector.columns)  # and those that mean nothing without another
    idle |= set() if {"year", "month"} <= present and "date" not in present else {"year", "day"}
    idle |= set() if "hour" in present else {"minute"}
    idle |= set() if "protons_pfu" in present or "protons_pfu" in detector.options else {"kp"}
    exact = {at for at, name in names.items() if detector.headings[at].key == name}
    for at, name in names.items():
        outranked = at not in exact and any(names[other] == name for other in exact)
        if name and name in detector.wanted and name not in idle and not outranked:
            detector.take(at, name)


def _named(detector: ColumnDetector, at: int) -> str | None:
    heading, cells = detector.headings[at], detector.sample[at]
    if heading.name == "hour" and cell_formats.dated(cells):
        return "date"
    if heading.key == "band" and cells and cells[0].lower() in BANDS:
        return (
            None
            if any(other.name in ("freq_mhz", "fv_mhz") for other in detector.headings)
            else "freq_mhz"
        )
    return (
        heading.key
        if heading.key in QUANTITIES and QUANTITIES[heading.key].heading_match is Match.EXACT_ONLY
        else heading.name
    )


def _input_and_unit(key: str, wanted: Collection[str]) -> tuple[str, str]:
    """`freq_khz` is freq_mhz in kHz. An input's own name leaves the unit to the heading."""
    key = key.strip().lower()
    base, _, unit = key.rpartition("_")
    if key in wanted:
        return key, ""
    for text, stated in (base, unit), (key, ""):
        name = (
            text
            if text in QUANTITIES
            else "power_w"
            if text == "power"
            else read_heading(text).name
        )
        if name and name in wanted and (stated in UNITS.get(name, ()) or text == key):
            return name, stated
    raise InputError(
        f"{quoted(key)} is no input here; choose from {', '.join(sorted(wanted))}", "column"
    )
