"""The cases of a plan: each station at each hour, month and solar index.

They come from the same sweeps and files as those of `link`, but are only checked and counted here.
So a plan that is too large is refused before a ray is traced.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, distinct, joined_columns
from absorpcli.batches.axes import number_axis, range_reminders
from absorpcli.batches.batch import Job
from absorpcli.batches.names import locators_by_place, name_position
from absorpcli.batches.sweep import OptionCases, Sweep
from absorpcli.engine.link import complete_link_inputs
from absorpcli.engine.results import Prediction, assemble
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs import times
from absorpcli.inputs.modes import VOICE_MODES
from absorpcli.inputs.notation import AMATEUR_BANDS
from absorpcli.inputs.quantities import INDICES, QUANTITIES

if TYPE_CHECKING:
    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.dataframe import Frame
    from absorpcli.logs.file_options import FileOptions
    from absorpcli.logs.reader import InputFile

MOST_CANDIDATES = 300
MOST_CHANCES = 50_000_000
MOST_CASES = 500_000  # each has a row of results, which takes far more memory than a chance

_MAY_VARY = ("tx", "rx", "at", "distance_km", "date", "month", "hour", *INDICES)
_PLACES = ("tx", "rx", "at")
_MOMENT = ("date", "month", "hour", "utc_offset", "next_day", "rz", "time_days")

Locators = Mapping[tuple[float, float], str]


class Block(NamedTuple):
    """Some cases that fill the same columns."""

    inputs: Columns  # of `link`
    rows: Array  # where they stand among all the cases


class Cases(NamedTuple):
    """All the cases of a plan, in the order of its rows."""

    blocks: Sequence[Block]
    columns: Columns  # the station's `name`, and the time and the solar index of each
    locators: Locators  # those by which places were given
    has_voice: bool  # whether some station's mode is one


class CaseJob(Job):
    """A job that checks and keeps its inputs, and numbers them in the column `case`."""

    def __init__(self, settings: Settings) -> None:
        super().__init__("link", settings)
        self.kept: list[tuple[Columns, slice]] = []
        self.count = 0

    def compute(self, inputs: Columns) -> Prediction:
        given, shape, rz_sources = complete_link_inputs(inputs, self.settings)
        self.rz_sources |= dict.fromkeys(rz_sources)
        start = self.count
        self.count += int(np.prod(shape))
        self.kept.append((inputs, slice(start, self.count)))
        known = {"case": np.arange(start, self.count), "time_days": given["time_days"]}
        return assemble("link", given, shape, rz_sources, self.settings, lambda *_: known)


def candidates_mhz(texts: Mapping[str, list[str]], has_voice: bool = False) -> Array:
    """Return the distinct frequencies of --freq, rising. The usual ones have no voice on 30 m."""
    if "freq_mhz" not in texts:
        barred = ["30m"] if has_voice else []
        return np.unique([mhz for band, mhz in AMATEUR_BANDS.items() if band not in barred])
    axis = number_axis("freq_mhz", texts["freq_mhz"])
    if axis.size > MOST_CANDIDATES:
        problem = f"that makes {axis.size:,} candidates, and the limit is {MOST_CANDIDATES}"
        raise InputError(f"{problem}; take a larger step", "freq_mhz")
    return np.unique(axis.at(np.arange(axis.size))["freq_mhz"])


def plan_sweep(texts: Mapping[str, list[str]], settings: Settings) -> Sweep:
    """Return the options' sweep, on one candidate. A range of dates steps by the month."""
    settings.advice.extend(range_reminders("freq_mhz", texts.get("freq_mhz", [])))
    texts = {**texts, "freq_mhz": [f"{candidates_mhz(texts)[0]}MHz"]}
    sweep = Sweep(texts, settings.site.utc_offset, settings.advice, by_month=True)
    may_vary = {part for name in _MAY_VARY for part in QUANTITIES[name].parts or [name]}
    for axis in sweep.axes:
        if axis.size > 1 and axis.name not in may_vary:
            name = axis.name if axis.name in texts else "antenna"
            raise InputError("a plan takes one value here; make a plan for each", name)
    return sweep


def add_usual_months(sweep: Sweep, in_file: Collection[str] = ()) -> None:
    """Add the 15th of each of the next twelve months, if nothing gives a month or a date."""
    if {"date", "month", "year"}.isdisjoint([*sweep.names, *in_file]):
        this_month = np.datetime64(int(times.now(sweep.zone).day), "D").astype("M8[M]")
        first, last = this_month + np.array([1, 12], "m8[M]")
        sweep.add_dates([f"{first}..{last}"])


def file_source(file: "InputFile", sweep: Sweep, settings: Settings) -> "FileCases":
    """Return the source of a plan's cases whose stations are the rows of a file."""
    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.file_options import ignore_option

    if file.rows.is_named_format:
        raise InputError(f"{file.name} is a log, and a plan needs a table with one station a row")
    if "freq_mhz" in file.columns:
        problem = "a plan chooses its frequencies among those of --freq, and not from a column"
        raise InputError(f"{problem}; add {ignore_option(file.columns['freq_mhz'].heading)}")
    add_usual_months(sweep, file.gives)
    return FileCases(CaseJob(settings), sweep, file, as_csv=False)


def plan_source(
    texts: Mapping[str, list[str]],
    frame: "Frame | None",
    reading: "FileOptions",
    settings: Settings,
) -> "OptionCases | FileCases":
    """Return the source of a plan's cases for Python: some options, and perhaps a frame's rows."""
    from absorpcli.logs.cases import open_cases
    from absorpcli.logs.dataframe import FrameRows

    sweep = plan_sweep(texts, settings)
    if frame is None:
        add_usual_months(sweep)
        return OptionCases(CaseJob(settings), sweep)
    file = open_cases(FrameRows(frame), "link", settings, sweep.first(), reading, sweep.several)
    return file_source(file, sweep, settings)


def gather_cases(source: "OptionCases | FileCases", texts: Mapping[str, list[str]]) -> Cases:
    """Return the cases of a source whose job is a `CaseJob`. `texts` are its options."""
    job = source.job
    assert isinstance(job, CaseJob)
    candidates = len(candidates_mhz(texts))
    _check_size(source.sweep.size, candidates)
    parts = []
    place_texts = {text for name in _PLACES for text in texts.get(name, ())}
    size = 0
    named_by = None
    for sheet, results in source:
        if not sheet.size:
            continue
        if not size:
            named_by = name_position(sheet, results, source.station_columns)
        size += sheet.size
        _check_size(size, candidates)
        place_texts.update(*(column for column in sheet.columns if isinstance(column, list)))
        names = [""] * sheet.size if named_by is None else sheet.columns[named_by]
        kept = {name: results[name] for name in results if _is_kept(name)}
        parts.append(kept | {"name": np.array(names, object)})
    if not parts:
        raise InputError("there are no stations to plan for")
    columns = joined_columns(parts)
    locators = locators_by_place(place_texts)
    moments = {name: columns[name] for name in _MOMENT if name in columns}
    blocks = list(_blocks(job, columns["case"]))
    has_voice = not VOICE_MODES.isdisjoint(columns["mode"].tolist())
    return Cases(blocks, moments | {"name": _station_names(columns, locators)}, locators, has_voice)


def _is_kept(name: str) -> bool:
    is_of_a_place = name.endswith(("lat", "lon", "_name"))
    return is_of_a_place or name in (*_MOMENT, "distance_km", "mode", "case")


def _check_size(cases: int, candidates: int) -> None:
    if cases * candidates > MOST_CHANCES:
        problem = f"{cases:,} cases on {candidates} candidates are over {MOST_CHANCES:,} chances"
        raise InputError(f"{problem}; take fewer stations, months, hours or candidates")
    if cases > MOST_CASES:
        problem = f"a plan takes at most {MOST_CASES:,} cases"
        raise InputError(f"{problem}; take fewer stations, months or hours")


def _blocks(job: CaseJob, case_of_row: Array) -> Iterator[Block]:
    """Yield the inputs that the job kept, but for those that a long sweep only tried first."""
    row_of_case = np.full(job.count, -1)
    row_of_case[case_of_row] = np.arange(len(case_of_row))
    for inputs, cases in job.kept:
        if (row_of_case[cases] >= 0).any():
            yield Block(inputs, row_of_case[cases])


def _station_names(columns: Columns, locators: Locators) -> Array:
    """Return each case's station by its name in a file, or else by the end that varies."""
    if "tx_lat" in columns and not np.isnan(columns["tx_lat"]).any():
        ends = [_place_names(columns, "tx_", locators), _place_names(columns, "rx_", locators)]
        joint = " to "
    else:
        lengths = [f"{km:g} km" for km in columns["distance_km"].tolist()]
        ends = [_place_names(columns, "", locators), lengths]
        joint = ", "
    varying = [end for end in ends if len(set(end)) > 1] or ends[-1:]
    stations, index = distinct(list(zip(columns["name"].tolist(), *varying, strict=True)))
    names = [name.strip() or joint.join(places) for name, *places in stations]
    # A name that stands for several places gets each place beside it.
    _, name_number = distinct(names)
    is_shared = np.bincount(name_number)[name_number] > 1
    for number in np.flatnonzero(is_shared).tolist():
        names[number] += f" ({joint.join(stations[number][1:])})"
    return np.array(names, object)[index]


def _place_names(columns: Columns, prefix: str, locators: Locators) -> list[str]:
    """Return each case's place by its name, or else its locator, or else as `51.5N 0.1W`."""
    lats, lons = columns[f"{prefix}lat"], columns[f"{prefix}lon"]
    places, index = np.unique(lats + 1j * lons, return_inverse=True)
    texts = [
        locators.get((lat, lon)) or f"{abs(lat):g}{'NS'[lat < 0]} {abs(lon):g}{'EW'[lon < 0]}"
        for lat, lon in zip(places.real.tolist(), places.imag.tolist(), strict=True)
    ]
    given = columns.get(f"{prefix or 'at_'}name", np.array([""], object))
    names: list[str] = np.where(given == "", np.array(texts, object)[index], given).tolist()
    return names
