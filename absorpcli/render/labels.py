"""The words for a prediction's inputs, and which of them a table or a plot runs along."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.models.table import Coefficients
from absorpcli.vocabulary import MONTHS, clock_text

FREQUENCIES = ("freq_mhz", "fv_mhz")
HEADINGS = {
    "date": "Date", "month": "Month", "hour": "Time", "utc_offset": "Clock", "lat": "Place", "tx_lat": "From",
    "rx_lat": "To", "rz": "Rz", "freq_mhz": "f (MHz)", "fv_mhz": "fv (MHz)", "cos_chi": "cos χ",
    "distance_km": "Distance (km)", "height_km": "Height (km)", "hops": "Hops",
}  # fmt: skip
_PHRASES = {
    "lat": "at {}", "tx_lat": "from {}", "rx_lat": "to {}", "rz": "Rz {}", "freq_mhz": "{} MHz", "fv_mhz": "fv {} MHz",
    "cos_chi": "cos χ {}", "distance_km": "{} km", "height_km": "mirror at {} km", "hops": "{} hops",
}  # fmt: skip


class View(NamedTuple):
    """What a table or plot needs to know besides the columns."""

    table: Coefficients
    inputs: Sequence[str]  # the columns that set a case, in order; a place goes by its latitude
    swept: Sequence[str]  # those that were given several values
    rz_origin: str
    rz_per_ssn: float
    daily: bool = False


class Labels:
    """Each input's text on each row."""

    def __init__(self, columns: Columns, view: View) -> None:
        self.view, self.size = view, len(columns["absorption_db"])
        self.text = {name: _texts(name, columns, view.table) for name in view.inputs}
        self.text = {name: texts for name, texts in self.text.items() if any(texts)}
        self.counts = {name: len(set(self.text[name])) for name in view.swept if name in self.text}
        self.counts = {name: count for name, count in self.counts.items() if count > 1}

    def along(self) -> str | None:
        """The input to run down a table or across a plot: the hour of a daily curve, or the longest list."""
        if self.view.daily or self.counts.get("hour", 0) >= 6:
            return "hour"
        # A handful of frequencies go side by side instead.
        return max(
            self.counts,
            key=lambda name: self.counts[name] * (name not in FREQUENCIES or self.counts[name] > 12),
            default=None,
        )

    def split(self, names: Sequence[str], rows: Iterable[int]) -> dict[tuple[str, ...], list[int]]:
        """The rows, gathered by their text for these inputs."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for row in rows:
            groups.setdefault(tuple(self.text[name][row] for name in names), []).append(row)
        return groups

    def constant(self, rows: Iterable[int]) -> list[str]:
        return [name for name, texts in self.text.items() if len({texts[row] for row in rows}) == 1]

    def phrase(self, names: Iterable[str], row: int) -> str:
        words = ", ".join(_PHRASES.get(name, "{}").format(self.text[name][row]) for name in names)
        return re.sub(r"(?<=:\d\d),(?= UTC)|,(?= to )|(?<=\b1 hop)s", "", words)

    def title(self) -> list[str]:
        """A line that says where, and one with whatever else holds for every row."""
        constants = self.constant(range(self.size))
        places = [name for name in constants if name.endswith("lat")]
        kind = "Oblique absorption" if "distance_km" in self.text else "Vertical absorption"
        lines = [f"{kind} {self.phrase(places, 0)}", self.phrase([name for name in constants if name not in places], 0)]
        return [line.strip() for line in lines if line]


def place_text(lat: float, lon: float) -> str:
    return f"{round(abs(lat), 2):g}°{'NS'[int(lat < 0)]} {round(abs(lon), 2):g}°{'EW'[int(lon < 0)]}"


def offset_text(offset: float) -> str:
    return (
        "UTC" + ("-" if offset < 0 else "+") + clock_text(abs(offset)).removesuffix(":00").removeprefix("0")
        if offset
        else "UTC"
    )


def _texts(name: str, columns: Columns, table: Coefficients) -> list[str]:
    values: list[Any] = columns[name].tolist()
    if name.endswith("lat"):
        values = list(zip(values, columns[name.replace("lat", "lon")].tolist(), strict=True))

    def text(value: Any) -> str:
        if name.endswith("lat"):
            return table.name if name == "lat" and value == (table.lat, table.lon) else place_text(*value)
        if value is None or value != value:
            return ""
        if name == "distance_km" and "tx_lat" in columns:
            value = round(value)
        writers: dict[str, Callable[[Any], str]] = {
            "date": str,
            "month": lambda month: MONTHS[int(month) - 1].title(),
            "hour": clock_text,
            "utc_offset": offset_text,
        }
        return writers[name](value) if name in writers else np.format_float_positional(round(value, 6), trim="-")

    known = {value: text(value) for value in set(values) if value == value}
    return [known.get(value, "") for value in values]
