"""The grids of `link`: a path's day, a track, and several stations at one moment or through a day.

Each function takes the rows of one panel. It returns the grid, with a sentence that gives the
answer.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.inputs.modes import VOICE_MODES
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.quantities import INDICES, RADIO, RADIO_DEFAULTS
from absorpcli.render.cells import numbers
from absorpcli.render.document import (
    HIGHEST_SHOWN_PCT,
    LONG_PATH,
    MOST_DAYS_PCT,
    WAYS,
    Cell,
    Closed,
    Column,
    Grid,
    GridColumn,
)
from absorpcli.render.labels import Labels, View, is_place
from absorpcli.render.text.path_facts import path_facts

ALL = "All"
_NO_VALUES = "The model has no value for these cases; the notes below say why."
_NOTHING_OPENS = "No band opens. A narrower --mode, more --power or another --antenna may help."
_ALL_ON_BANDS = f"{ALL}: the band whose worst station is best, with that station's chance."
_ALL_ON_ONE_FREQUENCY = f"{ALL}: the chance of the worst station."
_ALL_AT_ONE_MOMENT = f"{ALL}: each band's worst station, and the band on which that is best."
_MEAN = "Mean: the chance over these hours, by which the stations are ranked."
_ONLY_30M_OPENS = "Only 30m opens, and it is not for voice. A narrower --mode may use it."
_CLOCK = ("hour", "utc_offset")


class Answer(NamedTuple):
    """A grid, with the sentence that goes above it, and the lines that explain it."""

    headline: str
    grid: Grid
    legend: Sequence[str] = ()
    facts: Sequence[str] = ()  # lines on this panel alone


class FarEnd(NamedTuple):
    """One of several far ends: a place of an option's list, or a row of a file."""

    name: str
    rows: list[int]


class LinkRows:
    """The rows of `link` or `window`, as a grid needs them.

    Attributes:
        station_inputs: the inputs that differ from one station to the next.
        has_stations: whether there are several.
        has_bands: whether each case was tried on several frequencies.
        has_own_frequencies: whether a file gives each station its frequency instead.
        better_pct: each row's chance with dipoles and Morse, if the command sets it.
        has_gaps: whether --min-chance has left rows out, so that nothing holds for all.
        is_barred: whether each row is voice on 30 m, which the user did not ask for.
    """

    def __init__(self, columns: Columns, view: View, has_gaps: bool = False) -> None:
        labels = Labels(columns, view)
        self.has_gaps = has_gaps
        self.better_pct: Array | None = None
        self.columns = columns
        self.labels = labels
        self.chance_pct: list[float] = columns["chance_pct"].tolist()
        self.has_stations = any(map(is_place, labels.counts)) or len(set(labels.row_names)) > 1
        self.station_inputs = _station_inputs(labels) if self.has_stations else []
        self.has_own_frequencies = "freq_mhz" in self.station_inputs
        self.has_bands = "freq_mhz" in labels.counts and not self.has_own_frequencies
        self.is_barred = [False] * labels.size
        if "freq_mhz" not in {*view.origins.options, *view.origins.in_file}:
            pairs = zip(labels.bands, columns["mode"].tolist(), strict=True)
            self.is_barred = [band == "30m" and mode in VOICE_MODES for band, mode in pairs]

    @property
    def is_held_back_by_defaults(self) -> bool:
        """Whether one path opens on few days, with the antennas and the mode that nobody named."""
        is_named = any(
            name in self.labels.view.origins.given
            or (self.columns[name] != RADIO_DEFAULTS[name]).any()
            for name in ("tx_antenna", "rx_antenna", "mode")
        )
        if is_named or "need_db" in self.labels.view.origins.given or self.has_stations:
            return False
        return self.chance_pct[self.best(range(self.labels.size))] < MOST_DAYS_PCT

    def cases(self, inputs: Sequence[str], rows: Sequence[int]) -> list[list[int]]:
        """Return the rows in groups that share these inputs, and their name in a file."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for texts, own_rows in self.labels.split(inputs, rows).items():
            for row in own_rows:
                groups.setdefault((self.labels.row_names[row], *texts), []).append(row)
        return list(groups.values())

    def stations(self, rows: Sequence[int]) -> list[FarEnd]:
        """Return the stations among these rows, in their order, each under a name of its own."""
        groups = self.cases(self.station_inputs, rows)
        stations = [FarEnd(self.station_name(own[0]), own) for own in groups]
        # Namesakes on one frequency are told apart by the inputs in which they differ.
        namesakes: dict[tuple[str, float], list[int]] = {}
        for index, (name, own_rows) in enumerate(stations):
            own_mhz = self.columns["freq_mhz"][own_rows[0]] if self.has_own_frequencies else 0
            namesakes.setdefault((name, own_mhz), []).append(index)
        for indices in namesakes.values():
            shared = self.labels.constant([stations[index].rows[0] for index in indices])
            differing = [name for name in self.station_inputs if name not in shared]
            for index in indices if differing else ():
                name, own_rows = stations[index]
                phrase = self.labels.phrase(differing, own_rows[0])
                stations[index] = FarEnd(f"{name}, {phrase}", own_rows)
        return stations

    def varying(self, rows: Sequence[int]) -> set[str]:
        """Return the inputs that were given several values, and that differ among these rows."""
        return set(self.labels.counts) - set(self.labels.constant(rows))

    def is_ranking(self, rows: Sequence[int]) -> bool:
        """Return whether these rows differ in nothing but the station."""
        return self.has_stations and self.varying(rows) <= set(self.station_inputs)

    def own_inputs(self) -> list[str]:
        """Return the inputs in which the stations differ, besides place and frequency.

        They come from a file's columns, or from saved stations.
        """
        labels = self.labels
        return [
            name
            for name, texts in labels.text.items()
            if name in self.station_inputs or (name in RADIO and name not in labels.counts)
            if name != "freq_mhz" and not is_place(name) and len(set(texts)) > 1
        ]

    def station_name(self, row: int) -> str:
        """Return a row's name in its file, or else its place, or else all that sets it apart."""
        places = [self.labels.text[name][row] for name in self.station_inputs if is_place(name)]
        name = " to ".join(places)
        if self.labels.named_place not in self.station_inputs:  # else the place has that name
            name = self.labels.row_names[row] or name
        return name or self.labels.phrase(self.station_inputs, row)

    def hours(self, rows: Sequence[int]) -> list[list[int]]:
        """Return the rows of each hour. An hour that the clocks repeat counts twice."""
        hours = list(self.labels.split(_CLOCK, rows).values())
        if self.has_gaps:  # the first station may lack the first hour
            utc = self.columns["hour"] - self.columns["utc_offset"]
            hours.sort(key=lambda own: (self.labels.after_midnight[own[0]], utc[own[0]]))
        return hours

    def hour_columns(self, hours: list[list[int]]) -> list[Column]:
        """Return the column of times, and one of clocks on a day on which they change."""
        first_rows = [rows[0] for rows in hours]
        names = _CLOCK[:1] if "utc_offset" in self.labels.constant(first_rows) else _CLOCK
        columns = self.labels.columns(names, first_rows)
        for line, row in enumerate(first_rows):
            if "no_weather" in self.labels.notes[row]:
                columns[0].cells[line] += "?"
        return columns

    def by_frequency(self, rows: Sequence[int]) -> dict[float, list[int]]:
        groups: dict[float, list[int]] = {}
        for row, freq_mhz in zip(rows, self.columns["freq_mhz"][rows].tolist(), strict=True):
            groups.setdefault(freq_mhz, []).append(row)
        return dict(sorted(groups.items())) if self.has_gaps else groups

    def rank(self, row: int) -> float:
        """Return a row's chance for sorting, where an unknown one is the lowest."""
        return -1 if math.isnan(self.chance_pct[row]) else self.chance_pct[row]

    def mean_rank(self, rows: Sequence[int]) -> float:
        return sum(map(self.rank, rows)) / len(rows)

    def best(self, rows: Sequence[int]) -> int:
        """Return the row with the highest chance, of those on a band that the mode may use."""
        return max(rows, key=lambda row: (not self.is_barred[row], self.rank(row)))

    def best_for_all(self, rows: Sequence[int]) -> int:
        """Return, of one moment's rows, that of the worst station on the band where it is best."""
        return self.best([min(own, key=self.rank) for own in self.by_frequency(rows).values()])

    def cell(self, row: int) -> Cell:
        notes = self.labels.notes[row]
        is_above_muf = self.columns["freq_mhz"][row] > self.columns["muf_mhz"][row]
        way = next((sign for code, sign in WAYS.items() if code in notes), None)
        return Cell(
            self.chance_pct[row],
            if_closed=Closed.NOT_REFLECTED if is_above_muf else Closed.TOO_WEAK,
            way=LONG_PATH if self.chose_long_path(row) else way,
        )

    def chose_long_path(self, row: int) -> bool:
        return self.labels.view.settings.best_path and bool(self.columns["long_path"][row])

    def band_cell(self, row: int) -> Cell:
        """Return the cell of a row that was chosen from several bands."""
        if not self.has_bands:
            return self.cell(row)
        return self.cell(row)._replace(band=self.band(row), if_closed=Closed.EVERY_BAND)

    def band(self, row: int, unit: str = "") -> str:
        """Return a row's band, or else its frequency with this unit."""
        return self.labels.bands[row] or f"{self.columns['freq_mhz'][row]:g}{unit}"

    def open_band(self, row: int) -> str:
        return self.band(row) if self.cell(row).is_open else ""

    def why_none_opens(self, rows: Sequence[int], if_closed: str = _NOTHING_OPENS) -> str:
        """Return the answer for rows of which none is open, since they are closed or unknown."""
        if any(self.is_barred[row] and self.cell(row).is_open for row in rows):
            return _ONLY_30M_OPENS
        return _NO_VALUES if math.isnan(self.chance_pct[self.best(rows)]) else if_closed

    def opening(self, row: int, at_least: bool = False) -> str:
        """Return "40m at 12:00, on 62 % of days", less what the title says already."""
        share = f"{'at least ' if at_least else ''}{self.cell(row).shown_pct} % of days"
        path = " by the long path" if self.chose_long_path(row) else ""
        return f"{self._choice(row)}{path}, on {share}"

    def with_dipoles_and_cw(self, rows: list[int]) -> str:
        """Return the best that dipoles and Morse would make of these rows, if that is known."""
        if self.better_pct is None:
            return ""
        row = rows[np.nan_to_num(self.better_pct[rows]).argmax()]
        cell = Cell(self.better_pct[row])
        if not cell.is_open:
            return "It stays closed with dipoles and cw too."
        words = filter(None, [self._choice(row), f"on {cell.shown_pct} % of days"])
        return f"With dipoles and cw: {', '.join(words)}"

    def _choice(self, row: int) -> str:
        words = []
        if "freq_mhz" in self.labels.counts:
            words.append(self.band(row, " MHz"))
        if "hour" in self.labels.counts:
            words.append(f"at {self.labels.text['hour'][row]}")
        return " ".join(words)


def _station_inputs(labels: Labels) -> list[str]:
    """Return the inputs that vary with the station: the places, and all that a file gives."""
    in_file = set(labels.view.origins.in_file)
    if not in_file.isdisjoint({"tx_antenna", "rx_antenna"}):
        in_file.add("antenna")
    if not in_file.isdisjoint(INDICES):
        in_file.add("rz")
    return [name for name in labels.counts if is_place(name) or name in in_file]


def hours_by_bands(link: LinkRows, rows: list[int]) -> Answer:
    """Return one path's day, with the MUF and the best band of each hour."""
    hours = link.hours(rows)
    grid = _lines_by_bands(link, rows, hours, link.hour_columns(hours))
    best = link.best(rows)
    headline = (
        f"Best: {link.opening(best)}" if link.cell(best).is_open else link.why_none_opens(rows)
    )
    return Answer(headline, grid, facts=path_facts(link.columns, link.labels, rows))


def times_by_bands(link: LinkRows, rows: list[int]) -> Answer:
    """Return a line for each row of a file that gives the times, as a ship's track does."""
    labels = link.labels
    unvaried = {*labels.constant(rows), "freq_mhz"}
    if labels.view.settings.best_path:  # each band has its own way round
        unvaried.add("distance_km")
    varying = [name for name in labels.text if name not in unvaried]
    lines = sorted(link.cases(varying, rows))
    best_rows = list(map(link.best, lines))

    days = [name for name in ("date", "month") if name in varying]
    grid = _lines_by_bands(
        link, rows, lines, labels.columns(days, best_rows) + link.hour_columns(lines)
    )
    places = labels.columns(filter(is_place, varying), best_rows)
    if any(labels.row_names) and labels.named_place not in varying:
        places.insert(0, Column("Name", [labels.row_names[row] for row in best_rows], left=True))
    distances = Column("km", numbers(link.columns["distance_km"][best_rows], 0), style="dim")
    radios = labels.columns([name for name in varying if name in RADIO], best_rows)
    grid = grid._replace(extras=[distances, *places, *radios])

    if not link.cell(link.best(rows)).is_open:
        return Answer(link.why_none_opens(rows), grid)
    if link.has_gaps:
        return Answer(f"Best: {link.opening(link.best(rows))}", grid)
    open_count = sum(link.chance_pct[link.best(line)] >= MOST_DAYS_PCT for line in lines)
    return Answer(f"Some band is open on most days at {open_count} of {len(lines)} times", grid)


def _lines_by_bands(
    link: LinkRows, rows: list[int], lines: list[list[int]], keys: list[Column]
) -> Grid:
    """Return a grid with a column for each frequency, and each line's MUF and best band."""
    bands = link.by_frequency(rows)
    headings = [f"{band_name(freq_mhz)}\n{freq_mhz:g}" for freq_mhz in bands]
    columns = list(map(GridColumn, headings, _cells(link, lines, bands.values())))
    muf_mhz = link.columns["muf_mhz"][list(map(link.best, lines))]
    muf = Column("MUF\nMHz", numbers(muf_mhz, 1), style="cyan")
    best_bands = [link.open_band(link.best(line)) for line in lines]
    return Grid([*keys, muf], columns, [Column("Best", best_bands, style="bold")])


def stations_by_bands(link: LinkRows, rows: list[int]) -> Answer:
    """Return several stations at one moment, the best first, and then each band's worst."""
    stations = link.stations(rows)
    stations.sort(key=lambda station: -link.rank(link.best(station.rows)))
    lines = [station.rows for station in stations]
    bands = link.by_frequency(rows).values()
    names = Column("Station", [station.name for station in stations], left=True)
    headings = [link.band(own[0]) for own in bands]
    columns = list(map(GridColumn, headings, _cells(link, lines, bands)))
    best_bands = Column("Best", [link.open_band(link.best(line)) for line in lines], style="bold")
    paths = _path_columns(link, stations)
    grid = Grid([names], columns, [best_bands], paths, has_total_line=not link.has_gaps)
    if link.has_gaps:
        return Answer(_best_station(link, rows), grid)

    names.cells.append(ALL)
    for column, own_rows in zip(columns, bands, strict=True):
        column.cells.append(link.cell(min(own_rows, key=link.rank))._replace(way=None))
    best_bands.cells.append(link.open_band(link.best_for_all(rows)))
    for path in paths:
        path.cells.append("")
    return Answer(_headline_for_all(link, [rows], len(stations)), grid, [_ALL_AT_ONE_MOMENT])


def stations_through_a_day(link: LinkRows, rows: list[int]) -> Answer:
    """Return the grid that suits several stations at several hours."""
    if link.has_own_frequencies:
        return stations_by_hours(link, rows)
    return hours_by_stations(link, rows)


def hours_by_stations(link: LinkRows, rows: list[int]) -> Answer:
    """Return several stations' day, with the best band in each cell, and the best for them all."""
    hours = link.hours(rows)
    stations = link.stations(rows)
    by_station = _cells(link, hours, [station.rows for station in stations], choose_band=True)
    columns = list(map(GridColumn, [station.name for station in stations], by_station))
    if link.has_gaps:
        return Answer(_best_station(link, rows), Grid(link.hour_columns(hours), columns))
    for_all = list(map(link.best_for_all, hours))
    cells = [link.band_cell(row)._replace(way=None) for row in for_all]
    grid = Grid(link.hour_columns(hours), [*columns, GridColumn(ALL, list(cells), is_total=True)])
    legend = _ALL_ON_BANDS if link.has_bands else _ALL_ON_ONE_FREQUENCY
    return Answer(_headline_for_all(link, hours, len(columns)), grid, [legend])


def stations_by_hours(link: LinkRows, rows: list[int]) -> Answer:
    """Return stations that each have their own frequency, ranked by their mean chance."""
    stations = link.stations(rows)
    stations.sort(key=lambda station: -sum(map(link.rank, station.rows)))
    lines = [station.rows for station in stations]
    hours = link.hours(rows)
    times = zip(*(column.cells for column in link.hour_columns(hours)), strict=True)
    headings = [re.sub(r"^(\d\d):00\b", r"\1h", "\n".join(time)) for time in times]
    columns = list(map(GridColumn, headings, _cells(link, lines, hours)))
    keys = [
        Column("Station", [station.name for station in stations], left=True),
        Column("MHz", [link.labels.text["freq_mhz"][own_rows[0]] for own_rows in lines]),
    ]
    mean_pct = np.array([link.columns["chance_pct"][own].sum() for own in lines]) / len(hours)
    means = Column("Mean", numbers(mean_pct.clip(max=HIGHEST_SHOWN_PCT), 0), style="bold")
    own_inputs = link.labels.columns(link.own_inputs(), [own_rows[0] for own_rows in lines])
    grid = Grid(keys, columns, [means, *own_inputs], _path_columns(link, stations))

    if not link.cell(link.best(rows)).is_open:
        return Answer(link.why_none_opens(rows), grid, [_MEAN])
    first = f"{stations[0].name} on {link.band(lines[0][0], ' MHz')}"
    headline = f"Best over these hours: {first}, with a mean of {means.cells[0]} %"
    return Answer(headline, grid, [_MEAN])


def _cells(
    link: LinkRows,
    lines: list[list[int]],
    columns: Iterable[list[int]],
    choose_band: bool = False,
) -> Iterator[list[Cell | None]]:
    """Yield each column's cell in each line: the best of the rows that the two share."""
    line_of_row = {row: number for number, line in enumerate(lines) for row in line}
    cell_of = link.band_cell if choose_band else link.cell
    for column_rows in columns:
        shared: list[list[int]] = [[] for _ in lines]
        for row in column_rows:
            shared[line_of_row[row]].append(row)
        yield [cell_of(link.best(rows)) if rows else None for rows in shared]


def _path_columns(link: LinkRows, stations: list[FarEnd]) -> list[Column]:
    """Return how far each station is, and its bearing if they share one sender."""
    best_rows = [link.best(station.rows) for station in stations]
    columns = [Column("km", numbers(link.columns["distance_km"][best_rows], 0), style="dim")]
    bearings = numbers(link.columns["bearing_deg"][best_rows], 0)
    if all(bearings) and "tx_lat" not in link.station_inputs:
        columns.append(Column("Az", [f"{bearing}°" for bearing in bearings], style="dim"))
    return columns


def _best_station(link: LinkRows, rows: list[int]) -> str:
    best = link.best(rows)
    if not link.cell(best).is_open:
        return link.why_none_opens(rows)
    on = "on " if "freq_mhz" in link.labels.counts else ""
    return f"Best: {link.station_name(best)} {on}{link.opening(best)}"


def _headline_for_all(link: LinkRows, moments: list[list[int]], station_count: int) -> str:
    """Return the best band and moment for all stations, or else those that reach the most.

    Of those that reach equally many, the one with the highest mean chance counts.
    """
    rows = [row for moment in moments for row in moment]
    for_all = link.best(list(map(link.best_for_all, moments)))
    if link.cell(for_all).is_open:
        return f"Best for all: {link.opening(for_all, at_least=True)}"
    if link.rank(link.best(rows)) < MOST_DAYS_PCT:
        return _best_station(link, rows)

    def reached(own_rows: list[int]) -> int:
        return sum(link.chance_pct[row] >= MOST_DAYS_PCT for row in own_rows)

    choices = (own for moment in moments for own in link.by_frequency(moment).values())
    usable = [own for own in choices if not link.is_barred[own[0]]]
    widest = max(usable, key=lambda own: (reached(own), link.mean_rank(own)))
    choice = link.band(widest[0], " MHz")
    if len(moments) > 1:
        choice += f" at {link.labels.text['hour'][widest[0]]}"
    return f"{choice} reaches the most: {reached(widest)} of the {station_count}, on most days"
