"""The words for a prediction's inputs, and which of them a table or a plot runs along."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.settings import Settings
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.output_names import WEATHER, is_disturbed
from absorpcli.inputs.quantities import INDICES, QUANTITIES
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.render.text.page import Column, Page

FREQUENCIES = ("freq_mhz", "fv_mhz")
_SUBJECTS = {"oblique": "Oblique absorption", "link": "Link", "window": "Usable frequencies"}


class View(NamedTuple):
    """What a table or plot needs to know besides the columns."""

    settings: Settings
    inputs: Sequence[str]  # the columns that set a case, in order; a place goes by its latitude
    swept: Sequence[str]  # those that were given several values
    rz_origin: str
    command: str
    given: Collection[str]  # the inputs that options or a file gave
    own: Sequence[Column] = ()  # a file's own columns, of which the first names each row's case

    def without(self, *names: str) -> "View":
        """For a picture that runs through these inputs by itself."""
        return self._replace(inputs=[name for name in self.inputs if name not in names])


def view_of(
    command: str,
    columns: Columns,
    settings: Settings,
    given: Collection[str],
    options: Collection[str],
    rz_sources: Iterable[str],
) -> View:
    """`given` are the inputs that options or a file gave, and `rz_sources` where Rz was looked up."""
    has_ends = "tx_lat" in columns and not np.isnan(columns["tx_lat"]).any()
    inputs = ["month" if np.isnat(columns["date"]).any() else "date"]
    inputs += ["cos_chi"] if np.isnan(columns["hour"]).any() else ["hour", "utc_offset"]
    inputs += ["tx_lat", "rx_lat"] if has_ends else ["lat"]
    inputs += ["long_path"] if "long_path" in given else []
    inputs += ["distance_km"] if "distance_km" in columns else []
    inputs += [name for name in ("height_km", "hops") if name in given]
    inputs += ["rz"]
    if "freq_mhz" in columns:
        inputs += ["fv_mhz" if "fv_mhz" in given and "freq_mhz" not in given else "freq_mhz"]
    if "power_w" in columns:
        inputs += ["power_w", "gain_db"] if "gain_db" in given else ["power_w"]
        inputs += ["need_db" if "need_db" in given else "mode", "noise"]
    if is_disturbed(columns):
        inputs += [
            name for name in WEATHER if name in columns and (name in given or columns[name].any())
        ]
    index = next((name for name in INDICES if name in given), None)
    swept = [name for name in inputs if (index if name == "rz" else name) in given]
    rz_origin = " and ".join(rz_sources) or (
        f"--{index}" if index in options else f"the {index} column"
    )
    return View(settings, inputs, swept, rz_origin, command, given)


class Labels:
    """Each input's text on each row."""

    def __init__(self, columns: Columns, view: View) -> None:
        self.notes = [note.split(";") for note in columns["note"].tolist()]
        self.view, self.size = view, len(columns["note"])
        by_frequency = "freq_mhz" in view.inputs
        self.bands = (
            list(map(band_name, columns["freq_mhz"].tolist())) if by_frequency else [""] * self.size
        )
        self.text = {name: _texts(name, columns, view.settings.site) for name in view.inputs}
        self.text = {name: texts for name, texts in self.text.items() if any(texts)}
        self.counts = {name: len(set(self.text[name])) for name in view.swept if name in self.text}
        self.counts = {name: count for name, count in self.counts.items() if count > 1}

    def along(self) -> str | None:
        """The input to run down a table or across a plot: the hour of a daily curve, or the longest list."""
        if self.view.command == "diurnal" or self.counts.get("hour", 0) >= 6:
            return "hour"
        lengths = {
            name: 0 if name in FREQUENCIES and count <= 12 else count
            for name, count in self.counts.items()
        }
        return max(
            lengths, key=lengths.__getitem__, default=None
        )  # a handful of frequencies go side by side instead

    def split(self, names: Sequence[str], rows: Iterable[int]) -> dict[tuple[str, ...], list[int]]:
        """The rows, gathered by their text for these inputs."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for row in rows:
            groups.setdefault(tuple(self.text[name][row] for name in names), []).append(row)
        return groups

    def constant(self, rows: Iterable[int]) -> list[str]:
        return [name for name, texts in self.text.items() if len({texts[row] for row in rows}) == 1]

    def phrase(self, names: Iterable[str], row: int) -> str:
        band = f" ({self.bands[row]})" if self.bands[row] else ""
        phrases = (
            QUANTITIES[name].phrase.format(self.text[name][row])
            + (band if name == "freq_mhz" else "")
            for name in names
        )
        words = ", ".join(phrases)
        return re.sub(r"(?<=:\d\d),(?= UTC)|,(?= to )|(?<=\b1 hop)s", "", words)

    def title(self) -> list[str]:
        """A line that says where, and one with whatever else holds for every row."""
        constants = self.constant(range(self.size))
        places = [name for name in constants if name.endswith("lat")]
        kind = _SUBJECTS.get(self.view.command, "Vertical absorption")
        lines = [
            f"{kind} {self.phrase(places, 0)}",
            self.phrase([name for name in constants if name not in places], 0),
        ]
        return [line.strip() for line in lines if line]

    def panels(self, page: Page, names: Sequence[str]) -> Iterator[list[int]]:
        """The title, and then the rows of each panel, under a line with what holds for them alone."""
        everywhere = self.constant(range(self.size))
        for line, style in zip(self.title(), ("bold", ""), strict=False):
            page.say(line, style)
        for rows in self.split(names, range(self.size)).values():
            page.say()
            if own := [name for name in self.constant(rows) if name not in everywhere]:
                caption = [column.cells[rows[0]] for column in self.view.own[:1]]
                page.say(": ".join([*caption, self.phrase(own, rows[0])]), "bold")
            yield rows

    def columns(self, names: Iterable[str], rows: Sequence[int]) -> list[Column]:
        columns = []
        for name in names:
            texts, bands = [self.text[name][row] for row in rows], [self.bands[row] for row in rows]
            columns.append(
                Column(QUANTITIES[name].label, texts, left=name in ("date", "month", "hour"))
            )
            columns += [Column("Band", bands)] if name == "freq_mhz" and any(bands) else []
        return columns

    def note_column(self, lines: Iterable[Sequence[int]], without: str = "") -> list[Column]:
        """The notes of each line's rows, but for those that stand on every row. No column if there are none."""
        hidden = {"", without, *self._notes_everywhere}
        codes = (
            [code for row in rows for code in self.notes[row] if code not in hidden]
            for rows in lines
        )
        texts = [" ".join(dict.fromkeys(own)) for own in codes]
        return [Column("Note", texts, left=True, style="yellow")] if any(texts) else []

    @cached_property
    def _notes_everywhere(self) -> set[str]:
        return set.intersection(*map(set, self.notes)) if self.size > 1 else set()


def place_text(lat: float, lon: float) -> str:
    return f"{degrees_text(lat, 'NS')} {degrees_text(lon, 'EW')}"


def degrees_text(degrees: float, letters: str) -> str:
    return f"{round(abs(degrees), 2):g}°{letters[int(degrees < 0)]}"


def _texts(name: str, columns: Columns, site: Coefficients) -> list[str]:
    values = columns[name].tolist()
    if name.endswith("lat"):
        home = (site.lat, site.lon) if name == "lat" else None
        places = zip(values, columns[name.replace("lat", "lon")].tolist(), strict=True)
        return [site.name if place == home else place_text(*place) for place in places]

    def number(value: float) -> str:
        decimals = 0 if name == "distance_km" and "tx_lat" in columns else QUANTITIES[name].decimals
        return np.format_float_positional(round(value, decimals), trim="-")

    show = str if name == "date" or QUANTITIES[name].choices else QUANTITIES[name].show or number
    known = {value: show(value) for value in set(values) if value is not None and value == value}
    return [known.get(value, "") for value in values]
