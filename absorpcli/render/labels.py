"""The words for a prediction's inputs, and the way that they divide its rows.

An input that is the same on every row goes into the title. The others make a table's rows,
columns and panels, or a plot's axis, curves and panels.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.complete_inputs import MONTH_YEAR
from absorpcli.engine.settings import Settings
from absorpcli.inputs.commands import Command
from absorpcli.inputs.noise import noise_text
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import INDICES, QUANTITIES, WEATHER, options_in
from absorpcli.inputs.times import fifteenth
from absorpcli.render.cells import printable
from absorpcli.render.document import NOTE_HEADING, Column, Document
from absorpcli.render.names import NAME_COLUMNS, ROW_NAME, calls_with_areas
from absorpcli.store.package_data import solar_cycles

FREQUENCIES = ("freq_mhz", "fv_mhz")
HOURS_OF_A_CURVE = 6  # from this many hours on, they run down a table or across a plot
_ANTENNAS = ("tx_antenna", "rx_antenna")
_ALWAYS_SHOWN = ("power_w", "mode", *_ANTENNAS, "noise")  # even where they have their defaults
_MOST_SIDE_BY_SIDE = 12  # frequencies
_LEFT_ALIGNED = ("date", "month", "hour")
# What a list of phrases reads better without: the comma in "12:00, UTC" and in "from A, to B",
# and the plural of "1 hops".
_SUPERFLUOUS = re.compile(r"(?<=:\d\d),(?= UTC)|,(?= to )|(?<=\b1 hop)s")


class Origins(NamedTuple):
    """Where a run's inputs came from."""

    given: Collection[str]  # the columns that options or a file gave
    options: Collection[str]  # the quantities that options gave
    in_file: Collection[str]  # the columns that a file gave
    rz_sources: Iterable[str]  # where Rz was looked up, if it was
    locators: Mapping[tuple[float, float], str]  # by latitude and longitude


class View(NamedTuple):
    """What a table or plot needs to know besides the columns of results."""

    command: Command
    settings: Settings
    origins: Origins
    inputs: Sequence[str]  # the columns that set a case, in order; a place goes by its latitude
    swept: Sequence[str]  # those of them that may have been given several values
    rz_origin: str  # in words
    file_columns: Sequence[Column] = ()  # a file's own, but for the one with the rows' names

    def without(self, *names: str) -> "View":
        """Return the view for a picture that runs through these inputs by itself."""
        return self._replace(inputs=[name for name in self.inputs if name not in names])


def view_of(command: Command, columns: Columns, settings: Settings, origins: Origins) -> View:
    """Return the view of these results."""
    given = set(origins.given)
    if not given.isdisjoint(_ANTENNAS):
        given.add("antenna")
    inputs = [
        *_time_inputs(columns),
        *_path_inputs(columns, given),
        "rz",
        *_frequency_inputs(columns, given),
        *_radio_inputs(columns, given),
        *_weather_inputs(columns, given),
    ]
    index = next((name for name in INDICES if name in given), None)
    swept = [name for name in inputs if name in given or (name == "rz" and index)]
    index_origin = f"--{index}" if index in origins.options else f"the {index} column"
    rz_origin = " and ".join(origins.rz_sources) or index_origin
    return View(command, settings, origins, inputs, swept, rz_origin)


def _time_inputs(columns: Columns) -> list[str]:
    day = "month" if np.isnat(columns["date"]).any() else "date"
    if np.isnan(columns["hour"]).any():
        return [day, "cos_chi"]
    return [day, "hour", "utc_offset"]


def _path_inputs(columns: Columns, given: Collection[str]) -> list[str]:
    has_ends = "tx_lat" in columns and not np.isnan(columns["tx_lat"]).any()
    inputs = ["tx_lat", "rx_lat"] if has_ends else ["lat"]
    if "long_path" in given:
        inputs.append("long_path")
    if "distance_km" in columns:
        inputs.append("distance_km")
    return inputs + [name for name in ("height_km", "hops") if name in given]


def _frequency_inputs(columns: Columns, given: Collection[str]) -> list[str]:
    if "freq_mhz" not in columns:
        return []
    if "fv_mhz" in given and "freq_mhz" not in given:
        return ["fv_mhz"]
    return ["freq_mhz"]


def _radio_inputs(columns: Columns, given: Collection[str]) -> list[str]:
    """Return the radios' inputs that were given, that a station brought, or that always matter."""

    def is_shown(name: str) -> bool:
        default = QUANTITIES[name].default
        is_brought = default is not None and bool((columns[name] != default).any())
        return name in given or name in _ALWAYS_SHOWN or is_brought

    inputs = [name for name in options_in("radio") if name in columns and is_shown(name)]
    if "need_db" in given and "mode" in inputs:  # the SNR stands for the mode
        inputs.remove("mode")
    if "tx_antenna" in inputs and (columns["tx_antenna"] == columns["rx_antenna"]).all():
        inputs[inputs.index("tx_antenna")] = "antenna"
        inputs.remove("rx_antenna")
    return inputs


def _weather_inputs(columns: Columns, given: Collection[str]) -> list[str]:
    """Return the inputs of the space weather that were given, or that a feed brought."""
    return [name for name in WEATHER if name in columns and (name in given or columns[name].any())]


class Labels:
    """Each input's text on each row of some results.

    Attributes:
        text: for each input that has any, its text on every row.
        counts: for each input that was given several values, how many there are.
        notes: each row's note codes.
        bands: each row's band, if its frequency is one that stands for a band.
        row_names: each row's name in a file, or "".
        after_midnight: which rows belong to the evening before, as some of --hour 22..4 do.
    """

    def __init__(self, columns: Columns, view: View) -> None:
        self.view = view
        self.size = len(columns["note"])
        notes = columns["note"].tolist()
        codes_by_note = {note: note.split(";") for note in set(notes)}
        self.notes = [codes_by_note[note] for note in notes]
        self.bands = [""] * self.size
        if "freq_mhz" in view.inputs:
            self.bands = list(map(band_name, columns["freq_mhz"].tolist()))
        self.row_names = [""] * self.size
        if ROW_NAME in columns:
            self.row_names = list(map(printable, columns[ROW_NAME].tolist()))
        self.after_midnight = columns.get("next_day", np.zeros(self.size)) == 1
        self._ssn = columns["rz"][0] / solar_cycles().rz_per_ssn  # on today's scale
        texts = {name: self._texts(name, columns) for name in view.inputs}
        self.text = {name: column for name, column in texts.items() if any(column)}
        counts = {name: self._count(name) for name in view.swept if name in self.text}
        self._calls = {name: calls_with_areas(columns, name) for name in NAME_COLUMNS}
        self.counts = {name: count for name, count in counts.items() if count > 1}

    def main_input(self) -> str | None:
        """Return the input to run down a table or across a plot.

        It is the hour of a daily curve, or else the input with the most values. A handful of
        frequencies come last, since they can go side by side.
        """
        if self.view.command.is_daily_curve or self.counts.get("hour", 0) >= HOURS_OF_A_CURVE:
            return "hour"

        def length(name: str) -> int:
            fits_side_by_side = name in FREQUENCIES and self.counts[name] <= _MOST_SIDE_BY_SIDE
            return 0 if fits_side_by_side else self.counts[name]

        return max(self.counts, key=length, default=None)

    def split(self, names: Sequence[str], rows: Sequence[int]) -> dict[tuple[str, ...], list[int]]:
        """Return the rows in groups, by their texts for these inputs."""
        texts = [map(self.text[name].__getitem__, rows) for name in names]
        groups: dict[tuple[str, ...], list[int]] = {}
        for row, *key in zip(rows, *texts, strict=True):
            groups.setdefault(tuple(key), []).append(row)
        return groups

    def constant(self, rows: Iterable[int]) -> list[str]:
        """Return the inputs that are the same on all of these rows."""
        return [name for name, texts in self.text.items() if len({texts[row] for row in rows}) == 1]

    def phrase(self, names: Iterable[str], row: int) -> str:
        """Return a row's values of these inputs in words, such as "Rz 60, 7.1 MHz (40m)"."""
        phrases = []
        for name in names:
            if not self.text[name][row]:  # it is not known, or goes without saying
                continue
            text = self.text[name][row]
            phrase = QUANTITIES[name].phrase.format(noise_text(text) if name == "noise" else text)
            if name == "freq_mhz" and self.bands[row]:
                phrase += f" ({self.bands[row]})"
            phrases.append(phrase)
        return _SUPERFLUOUS.sub("", ", ".join(phrases))

    def title(self, subject: str = "") -> list[str]:
        """Return a line that says what and where, and one with all else that holds on every row."""
        where = [subject or self.view.command.subject]
        for name in filter(is_place, self.text):
            place = self.text[name][0] if name in self._in_title else f"{self._count(name)} places"
            if name in self._in_title and len(self._calls[name]) == 1:
                place = self._calls[name][0]
            where.append(QUANTITIES[name].phrase.format(place))
        others = self.phrase([name for name in self._in_title if not is_place(name)], 0)
        if "rz" in self._in_title:
            rz = self.phrase(["rz"], 0)
            others = others.replace(rz, f"{rz} (SSN {self._ssn:.0f})", 1)
        return [" ".join(where), others] if others else [" ".join(where)]

    def caption(self, rows: Sequence[int], brief: bool = False) -> str:
        """Return what holds for the rows of one panel, and is not in the title.

        A `brief` one has only the inputs that were given, and not those that follow from them.
        """
        names = [name for name in self.constant(rows) if name not in self._in_title]
        if brief:
            names = [name for name in names if name in self.counts or name == "distance_km"]
        caption = self.phrase(names, rows[0])
        name, *other_names = {self.row_names[row] for row in rows}
        if name and not other_names and not self.named_place:
            return f"{name}: {caption}" if caption else name
        return caption

    def panels(self, page: Document, names: Sequence[str]) -> Iterator[list[int]]:
        """Yield the rows of each combination of these inputs, under the title and its caption."""
        page.title(self.title())
        for rows in self.split(names, range(self.size)).values():
            page.say()
            if caption := self.caption(rows):
                page.heading(caption)
            yield rows

    def columns(self, names: Iterable[str], rows: Sequence[int]) -> list[Column]:
        """Return a table's columns for these inputs; a frequency also gets one for its band."""
        columns = []
        for name in names:
            texts = [self.text[name][row] for row in rows]
            columns.append(Column(QUANTITIES[name].label, texts, left=name in _LEFT_ALIGNED))
            bands = [self.bands[row] for row in rows]
            if name == "freq_mhz" and any(bands):
                columns.append(Column("Band", bands))
        return columns

    def note_column(self, lines: Iterable[Sequence[int]], without: str = "") -> list[Column]:
        """Return a column of notes, or no column if there are none. Each line is some rows.

        Notes that stand on every row are left to the footer.
        """
        hidden = {"", without, *self._notes_everywhere}
        texts = []
        for rows in lines:
            codes = (code for row in rows for code in self.notes[row] if code not in hidden)
            texts.append(" ".join(dict.fromkeys(codes)))
        return [Column(NOTE_HEADING, texts, left=True, style="yellow")] if any(texts) else []

    def _count(self, name: str) -> int:
        return len(set(self.text[name]))

    def _texts(self, name: str, columns: Columns) -> list[str]:
        """Return an input's text on each row; empty where it is not known."""
        if is_place(name):
            return self._place_texts(name, columns)
        if self.after_midnight.any():
            evenings = columns["date"] - self.after_midnight.astype("m8[D]")
            if name == "date":
                return _night_texts(evenings)
            if name == "rz" and name not in self.view.swept:
                return _rz_by_night(columns, evenings)
        if name == "antenna":  # the same at both ends
            return _value_texts("tx_antenna", columns)
        return _value_texts(name, columns)

    def _place_texts(self, name: str, columns: Columns) -> list[str]:
        """Return each row's place by the name that the user gave it, or else by its coordinates."""
        site = self.view.settings.site
        lats = columns[name].tolist()
        lons = columns[name.replace("lat", "lon")].tolist()
        places = list(zip(lats, lons, strict=True))
        locators = self.view.origins.locators
        texts = {place: locators.get(place) or place_text(*place) for place in set(places)}
        if name == "lat":
            texts[site.lat, site.lon] = site.name
        blank = [""] * self.size
        names = columns[NAME_COLUMNS[name]].tolist() if NAME_COLUMNS[name] in columns else blank
        own_texts = [given or texts[place] for given, place in zip(names, places, strict=True)]
        if name != self.named_place:
            return own_texts
        # A file's name that stands for several places gets each place beside it.
        place_counts = Counter(
            row_name for row_name, _ in set(zip(self.row_names, places, strict=True))
        )
        return [
            f"{row_name} ({text})" if row_name and place_counts[row_name] > 1 else row_name or text
            for row_name, text in zip(self.row_names, own_texts, strict=True)
        ]

    @cached_property
    def named_place(self) -> str | None:
        """The place that a file's names stand for: the one that it gives, if it gives just one."""
        places = [name for name in NAME_COLUMNS if name in self.view.origins.in_file]
        return places[0] if len(places) == 1 else None

    @cached_property
    def _in_title(self) -> list[str]:
        return self.constant(range(self.size))

    @cached_property
    def _notes_everywhere(self) -> set[str]:
        if self.size == 1:
            return set()
        return set.intersection(*map(set, self.notes))


def time_days(case: Columns) -> float:
    """Return the moment of a row of results, in days since 1970 in UTC."""
    if np.isnat(case["date"][0]):
        day = fifteenth(MONTH_YEAR, case["month"])
    else:
        day = case["date"].astype(float)
    return float((day + (case["hour"] - case["utc_offset"]) / 24)[0])


def is_place(name: str) -> bool:
    """Return whether an input of a `View` is a place, which goes by its latitude."""
    return name.endswith("lat")


def place_text(lat: float, lon: float) -> str:
    """Return a place as `51.5°N 1°W`."""
    return f"{degrees_text(lat, 'NS')} {degrees_text(lon, 'EW')}"


def degrees_text(degrees: float, letters: str) -> str:
    """Return `33.9°S` for -33.9 and the letters `NS`."""
    return f"{round(abs(degrees), 2):g}°{letters[int(degrees < 0)]}"


def _night_texts(evenings: Array) -> list[str]:
    """Return `2026-12-21/22` for each night that starts on 2026-12-21, as ISO 8601 has it."""

    def text(evening: np.datetime64) -> str:
        morning = str(evening + np.timedelta64(1, "D"))
        is_same_month = morning[:-2] == str(evening)[:-2]
        return f"{evening}/{morning[-2:] if is_same_month else morning}"

    distinct, index = np.unique(evenings, return_inverse=True)
    texts: list[str] = np.array(list(map(text, distinct)))[index].tolist()
    return texts


def _rz_by_night(columns: Columns, evenings: Array) -> list[str]:
    """Return one text for each night's Rz, as `61.8/61.7` if it changes at midnight."""
    nights = evenings.tolist()
    by_night: dict[object, dict[str, None]] = {}
    for night, text in zip(nights, _value_texts("rz", columns), strict=True):
        by_night.setdefault(night, {})[text] = None
    return ["/".join(by_night[night]) for night in nights]


def _value_texts(name: str, columns: Columns) -> list[str]:
    quantity = QUANTITIES[name]
    is_worked_out = name == "distance_km" and "tx_lat" in columns  # so its decimals are noise
    decimals = 0 if is_worked_out else quantity.decimals

    def show(value: float) -> str:
        if columns[name].dtype.kind in "OM":  # words and dates
            return str(value)
        if quantity.show:
            return quantity.show(value)
        return np.format_float_positional(round(value, decimals), trim="-")

    values = columns[name].tolist()
    known = {value for value in values if value is not None and value == value}  # not NaT or NaN
    texts = {value: show(value) for value in known}
    return [texts.get(value, "") for value in values]
