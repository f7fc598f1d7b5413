"""The words for a prediction's inputs, and the way that they divide its rows.

An input that is the same on every row goes into the title. The others make a table's rows,
columns and panels, or a plot's axis, curves and panels.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.settings import Settings
from absorpcli.inputs.commands import Command, is_disturbed
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import INDICES, QUANTITIES, WEATHER, options_in
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.render.document import NOTE_HEADING, Column, Document

FREQUENCIES = ("freq_mhz", "fv_mhz")
HOURS_OF_A_CURVE = 6  # from this many hours on, they run down a table or across a plot
_MOST_SIDE_BY_SIDE = 12  # frequencies
_LEFT_ALIGNED = ("date", "month", "hour")
# What a list of phrases reads better without: the comma in "12:00, UTC" and in "from A, to B",
# and the plural of "1 hops".
_SUPERFLUOUS = re.compile(r"(?<=:\d\d),(?= UTC)|,(?= to )|(?<=\b1 hop)s")


class View(NamedTuple):
    """What a table or plot needs to know besides the columns of results."""

    command: Command
    settings: Settings
    inputs: Sequence[str]  # the columns that set a case, in order; a place goes by its latitude
    swept: Sequence[str]  # those of them that may have been given several values
    given: Collection[str]  # the inputs that options or a file gave
    rz_origin: str  # in words
    file_columns: Sequence[Column] = ()  # a file's own; the first names each row's station

    def without(self, *names: str) -> "View":
        """Return the view for a picture that runs through these inputs by itself."""
        return self._replace(inputs=[name for name in self.inputs if name not in names])


def view_of(
    command: Command,
    columns: Columns,
    settings: Settings,
    given: Collection[str],
    options: Collection[str],
    rz_sources: Iterable[str],
) -> View:
    """Return the view of these results.

    `given` are the inputs that options or a file gave, and `options` those that options gave.
    `rz_sources` say where Rz was looked up, if it was.
    """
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
    index_origin = f"--{index}" if index in options else f"the {index} column"
    return View(command, settings, inputs, swept, given, " and ".join(rz_sources) or index_origin)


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
    """Return the radios' inputs that were given, and those whose defaults a reader should see."""
    always_shown = {"power_w", "noise"}
    if "need_db" not in given:
        always_shown.add("mode")
    inputs = [name for name in options_in("radio") if name in given or name in always_shown]
    if "need_db" in given and "mode" in inputs:  # the SNR stands for the mode
        inputs.remove("mode")
    return [name for name in inputs if name in columns]


def _weather_inputs(columns: Columns, given: Collection[str]) -> list[str]:
    if not is_disturbed(columns):
        return []
    return [name for name in WEATHER if name in columns and (name in given or columns[name].any())]


class Labels:
    """Each input's text on each row of some results.

    Attributes:
        text: for each input that has any, its text on every row.
        counts: for each input that was given several values, how many there are.
        notes: each row's note codes.
        bands: each row's band, if its frequency is one that stands for a band.
    """

    def __init__(self, columns: Columns, view: View) -> None:
        self.view = view
        self.size = len(columns["note"])
        self.notes = [note.split(";") for note in columns["note"].tolist()]
        self.bands = [""] * self.size
        if "freq_mhz" in view.inputs:
            self.bands = list(map(band_name, columns["freq_mhz"].tolist()))
        texts = {name: _input_texts(name, columns, view.settings.site) for name in view.inputs}
        self.text = {name: column for name, column in texts.items() if any(column)}
        counts = {name: len(set(self.text[name])) for name in view.swept if name in self.text}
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

    def split(self, names: Sequence[str], rows: Iterable[int]) -> dict[tuple[str, ...], list[int]]:
        """Return the rows in groups, by their texts for these inputs."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for row in rows:
            groups.setdefault(tuple(self.text[name][row] for name in names), []).append(row)
        return groups

    def constant(self, rows: Iterable[int]) -> list[str]:
        """Return the inputs that are the same on all of these rows."""
        return [name for name, texts in self.text.items() if len({texts[row] for row in rows}) == 1]

    def phrase(self, names: Iterable[str], row: int) -> str:
        """Return a row's values of these inputs in words, such as "Rz 60, 7.1 MHz (40m)"."""
        phrases = []
        for name in names:
            phrase = QUANTITIES[name].phrase.format(self.text[name][row])
            if name == "freq_mhz" and self.bands[row]:
                phrase += f" ({self.bands[row]})"
            phrases.append(phrase)
        return _SUPERFLUOUS.sub("", ", ".join(phrases))

    def title(self, subject: str = "") -> list[str]:
        """Return a line that says what and where, and one with all else that holds on every row."""
        places = [name for name in self._in_title if is_place(name)]
        others = [name for name in self._in_title if not is_place(name)]
        subject = subject or self.view.command.subject
        lines = [f"{subject} {self.phrase(places, 0)}".strip(), self.phrase(others, 0)]
        return [line for line in lines if line]

    def caption(self, rows: Sequence[int]) -> str:
        """Return what holds for the rows of one panel, and is not in the title."""
        names = [name for name in self.constant(rows) if name not in self._in_title]
        return self.phrase(names, rows[0])

    def panels(self, page: Document, names: Sequence[str]) -> Iterator[list[int]]:
        """Write the title. Then, for each combination of these inputs, write its caption and
        yield its rows.
        """
        write_title(page, self.title())
        for rows in self.split(names, range(self.size)).values():
            page.say()
            if caption := self.caption(rows):
                station = [column.cells[rows[0]] for column in self.view.file_columns[:1]]
                page.say(": ".join([*station, caption]), "bold")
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

    @cached_property
    def _in_title(self) -> list[str]:
        return self.constant(range(self.size))

    @cached_property
    def _notes_everywhere(self) -> set[str]:
        if self.size == 1:
            return set()
        return set.intersection(*map(set, self.notes))


def write_title(page: Document, lines: Sequence[str]) -> None:
    """Write the lines of `Labels.title`."""
    page.say(lines[0], "bold")
    for line in lines[1:]:
        page.say(line)


def is_place(name: str) -> bool:
    """Return whether an input of a `View` is a place, which goes by its latitude."""
    return name.endswith("lat")


def place_text(lat: float, lon: float) -> str:
    return f"{degrees_text(lat, 'NS')} {degrees_text(lon, 'EW')}"


def degrees_text(degrees: float, letters: str) -> str:
    """Return `33.9°S` for -33.9 and the letters `NS`."""
    return f"{round(abs(degrees), 2):g}°{letters[int(degrees < 0)]}"


def _input_texts(name: str, columns: Columns, site: Coefficients) -> list[str]:
    """Return an input's text on each row; empty where it is not known."""
    if is_place(name):
        return _place_texts(name, columns, site)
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


def _place_texts(name: str, columns: Columns, site: Coefficients) -> list[str]:
    lats = columns[name].tolist()
    lons = columns[name.replace("lat", "lon")].tolist()
    names = {(site.lat, site.lon): site.name} if name == "lat" else {}
    return [names.get(place) or place_text(*place) for place in zip(lats, lons, strict=True)]
