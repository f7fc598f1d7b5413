"""`scan`: the transmissions that are on the air, each worked out as a link, and ranked.

The *own end* is the user's station, and the *far end* is the one in the list. Only what is on the
air reaches the engine.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from absorpcli.arrays import Array, Columns, distinct, take
from absorpcli.batches.batch import Job
from absorpcli.batches.file_cases import in_order
from absorpcli.batches.min_chance import is_likely
from absorpcli.batches.scan_filter import ScanFilter
from absorpcli.engine.complete_inputs import complete_inputs
from absorpcli.engine.places import with_places
from absorpcli.engine.results import Prediction, joined_notes
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, InputError
from absorpcli.inputs.columns import moments as stated_moments
from absorpcli.inputs.columns import single_values
from absorpcli.inputs.modes import MODES
from absorpcli.inputs.quantities import ENDS, INDICES, OTHER_END, QUANTITIES, WEATHER, used_for
from absorpcli.inputs.times import MINUTES_A_DAY, as_datetime64
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.precedence import overruled_by, overruled_text
from absorpcli.logs.rows import Rows
from absorpcli.logs.schedules.airtime import date_of, hhmm, on_air, season_of
from absorpcli.logs.schedules.opening import read_schedules
from absorpcli.logs.schedules.own_table import OwnTable
from absorpcli.logs.schedules.transmission import Schedule, Transmission
from absorpcli.physics.geometry import bearing_deg, great_circle
from absorpcli.store.files import Source

T = TypeVar("T")

COLUMNS = (
    *("date", "hour", "freq_mhz", "name", "language", "site", "start", "stop", "mode", "power_w"),
    *("distance_km", "bearing_deg", "signal_dbm", "snr_db", "chance_pct", "note"),
)
INPUTS = (
    *("date", "hour", "utc_offset", "tx", "rx", *ENDS, *INDICES, *WEATHER),
    *(*used_for("radio"), "antenna"),
)
LISTED_TEXT = ("name", "language", "site", "mode")  # other people wrote these
MOST_ROWS = 1_000_000

_MOMENT = ("date", "next_day", "hour", "utc_offset")


class Scan(NamedTuple):
    """The ranked rows of a scan, and what they come from."""

    results: Columns  # `COLUMNS` and all that `link` knows of the same rows; no columns if no rows
    own_end: str  # "rx" if the user listens, and "tx" if the user calls
    schedules: Sequence[Schedule]
    moments: Columns  # `date`, `hour` and `utc_offset` on the user's clock
    skipped: Counter[str]  # the lists' rows that can never be ranked, by reason
    unlikely: int  # the rows that were on the air, but below the least chance
    rz_sources: tuple[str, ...]

    @property
    def size(self) -> int:
        """The number of rows."""
        return len(self.results.get("note", ()))

    @property
    def skipped_warning(self) -> list[Advice]:
        """The count of the skipped rows, for output that has no footer to give it in."""
        return [Advice(skipped_text(self.skipped), urgent=True)] if self.skipped else []

    def as_prediction(self) -> Prediction:
        """Return the rows as Python's functions give them."""
        results = self.results or {name: np.empty(0) for name in (*COLUMNS, "muf_mhz")}
        columns = {name: results[name] for name in COLUMNS}
        return Prediction(columns, (self.size,), self.rz_sources, results, later={})


def own_end_of(inputs: Collection[str]) -> str:
    """Return which end of the links the user's station is."""
    ends = [end for end in OTHER_END if end in inputs or f"{end}_lat" in inputs]
    if len(ends) != 1:
        raise InputError("give your station as either --rx, to listen, or --tx, to call")
    return ends[0]


def with_own_antenna(inputs: dict[str, T]) -> dict[str, T]:
    """Return the inputs with `antenna` as that of the own end. The far end has the list's."""
    own_antenna = f"{own_end_of(inputs)}_antenna"
    if "antenna" in inputs and own_antenna in inputs:
        raise InputError(f"give only one of --antenna and {QUANTITIES[own_antenna].option}")
    return {own_antenna if name == "antenna" else name: value for name, value in inputs.items()}


def scan(
    files: Sequence[Source] | Rows,
    inputs: Columns,
    reading: FileOptions,
    settings: Settings,
    wanted: ScanFilter,
    least_chance_pct: float | None = None,
) -> Scan:
    """Return a row for each transmission that is on the air at each moment, the best first.

    `inputs` are those of `link`. The date and the hour may be arrays, and each of the others has
    one value, which fills in what the lists do not say.
    """
    own_end = own_end_of(inputs)
    shared = {name: values for name, values in inputs.items() if name not in _MOMENT}
    options = with_places(
        single_values(shared, "give one value here; only the time may have several")
    )
    moments, minutes = _moments(inputs, settings)

    reading = reading._replace(skip_bad_rows=True)
    table = OwnTable(OTHER_END[own_end], options, reading, wanted.usual_mhz, settings.advice)
    if isinstance(files, Rows):
        schedules = [table.read(files)]
    else:
        schedules = read_schedules(files, table.read, reading.sheet)
    settings.advice.extend(_schedule_advice(schedules, minutes, options, own_end))
    usable, skipped = _usable(schedules, takes_any_mode="need_db" in options)
    transmissions = list(filter(wanted.keeps, usable))
    moment, listed = _cases(transmissions, minutes)
    settings.advice.extend(_between_the_hours(transmissions, listed, minutes))
    if not len(moment):
        return Scan({}, own_end, schedules, moments, skipped, 0, ())

    used, listed = np.unique(listed, return_inverse=True)
    transmissions = [transmissions[number] for number in used.tolist()]
    cases = take(moments, moment)
    results, rz_sources = _links(transmissions, listed, cases, options, own_end, settings)
    results |= {"moment": moment}

    # Chances that are written alike count as equal.
    order = np.lexsort((-results["snr_db"], -np.round(results["chance_pct"], 1), minutes[moment]))
    if least_chance_pct is not None:
        order = order[is_likely(results["chance_pct"][order], least_chance_pct)]
    results = take(results, order) if len(order) else {}
    return Scan(results, own_end, schedules, moments, skipped, len(moment) - len(order), rz_sources)


def _moments(inputs: Columns, settings: Settings) -> tuple[Columns, Array]:
    """Return the moments as inputs of `link`, and the minute since 1970 in which each lies."""
    clock = {"utc_offset": np.zeros(1)} | {name: inputs[name] for name in _MOMENT if name in inputs}
    if "date" in clock and "hour" not in clock and not _has_a_time(clock["date"]):
        clock = {name: values[..., None] for name, values in clock.items()}
        clock["hour"] = np.arange(24.0)
    given, shape = complete_inputs(clock, settings.site)
    size = int(np.prod(shape))
    if not size:
        raise InputError("there is no moment to scan", "date" if "date" in inputs else "hour")
    moments = {
        "date": np.broadcast_to(as_datetime64(given["date"]), size),
        "hour": np.broadcast_to(given["hour"], size),
        "utc_offset": np.broadcast_to(given["utc_offset"], size),
    }
    # An hour such as 18.166667 must not fall into the minute before.
    minutes = np.floor(given["time_days"] * MINUTES_A_DAY + 1e-3).astype(int)
    return moments, np.broadcast_to(minutes, size)


def _has_a_time(dates: Array) -> bool:
    return "hour" in stated_moments(dates.ravel()[:1], today=0)


def _schedule_advice(
    schedules: Sequence[Schedule], minutes: Array, options: Columns, own_end: str
) -> Iterator[Advice]:
    """Yield what each list earns: for damaged rows, another season, and options that it beats."""
    dates = [date_of(int(minute) // MINUTES_A_DAY) for minute in (minutes.min(), minutes.max())]
    for schedule in schedules:
        if schedule.damaged.counts:
            yield schedule.damaged.warning(schedule.name)
        season = schedule.season
        outside = [date for date in dates if season_of(date) != season]
        if season and outside:
            span = f"{season.name}, from {season.first_date} to {season.last_date}"
            remedy = f"for {outside[0]}, get that of {season_of(outside[0]).name}"
            yield Advice(f"{schedule.name} is for the season {span}; {remedy}", urgent=True)
        beaten = [
            name
            for first in schedule.transmissions[:1]
            for name, value, note in _radios(first, own_end)
            if name in options and value is not None and note not in first.assumed
        ]
        if beaten:
            yield Advice(overruled_text(schedule.name, beaten), urgent=True)


def _usable(
    schedules: Sequence[Schedule], takes_any_mode: bool
) -> tuple[list[Transmission], Counter[str]]:
    """Return the transmissions that a link can be worked out for, and count the other rows."""
    usable = []
    skipped = Counter[str]()
    for schedule in schedules:
        skipped += schedule.left_out + schedule.damaged.counts
        for each in schedule.transmissions:
            if each.site is None:
                skipped["with no known site"] += 1
            elif each.mode and each.mode not in MODES and not takes_any_mode:
                skipped["in a mode that takes --need"] += 1
            else:
                usable.append(each)
    return usable, skipped


def _cases(transmissions: Sequence[Transmission], minutes: Array) -> tuple[Array, Array]:
    """Return the indices of a moment and of a transmission, for each pair that is on the air.

    They come by site and then by moment. Neighbours on one path then share the work of tracing its
    rays, and each of the engine's chunks meets only some of the sites' antennas.
    """
    by_moment = []
    count = 0
    for is_on in on_air([each.airtime for each in transmissions], minutes.tolist()):
        by_moment.append(np.flatnonzero(is_on))
        count += len(by_moment[-1])
        if count > MOST_ROWS:
            problem = f"that makes more than {MOST_ROWS:,} rows"
            raise InputError(f"{problem}; take fewer days, or narrow it with --find or --freq")
    moment = np.repeat(np.arange(len(minutes)), list(map(len, by_moment)))
    listed = np.concatenate(by_moment)
    _, site_of_transmission = distinct([each.site for each in transmissions])
    order = np.argsort(site_of_transmission[listed], kind="stable")
    return moment[order], listed[order]


def _between_the_hours(
    transmissions: Sequence[Transmission], listed: Array, minutes: Array
) -> Iterator[Advice]:
    """Yield a reminder if a scan of every hour has missed some short transmissions."""
    if len(minutes) < 24 or np.any(np.diff(minutes[:24]) != 60):
        return
    seen = set(listed.tolist())
    unseen = [each.airtime for number, each in enumerate(transmissions) if number not in seen]
    first = int(minutes[0])
    starts = {first + (airtime.start - first) % MINUTES_A_DAY for airtime in unseen}
    missed = sum(on_air(unseen, sorted(starts)), np.zeros(len(unseen)))
    if count := np.count_nonzero(missed):
        yield Advice(f"{count:,} more are on only between the hours; try --hour 0..23.75/0.25")


def _radios(transmission: Transmission, own_end: str) -> list[tuple[str, object, str]]:
    """Return the inputs that a list may give, each with its value and the note for a guess."""
    radios: list[tuple[str, object, str]] = [
        ("mode", transmission.mode, "mode_assumed"),
        (f"{OTHER_END[own_end]}_antenna", transmission.antenna, "antenna_assumed"),
    ]
    if own_end == "rx":  # a caller sends with the own power
        radios.append(("power_w", transmission.power_w, "power_assumed"))
    return radios


def _link_inputs(
    transmission: Transmission, options: Collection[str], own_end: str
) -> tuple[dict[str, object], str]:
    """Return the inputs that one transmission gives its link, and the notes of its assumptions.

    What a list states beats an option, and an option beats what is only assumed. --need beats any
    mode. What nothing gives is left to the engine, which asks a saved station and then defaults.
    """
    far_end = OTHER_END[own_end]
    site = transmission.site
    assert site, "one without a site has been skipped"
    inputs: dict[str, object] = {
        "freq_mhz": transmission.freq_mhz,
        f"{far_end}_lat": site.lat,
        f"{far_end}_lon": site.lon,
        f"{far_end}_area": site.name if site.is_rough else "",
        **transmission.other_inputs,
    }
    notes = [note for note in transmission.assumed if note == "times_assumed"]
    for name, value, note in _radios(transmission, own_end):
        is_guess = value is None or note in transmission.assumed
        if name in inputs or (is_guess and name in options):
            continue
        if name == "mode" and (value is None or "need_db" in options):
            continue
        if value is not None:
            inputs[name] = value
        if is_guess and not inputs.get(f"{far_end}_station"):
            notes.append(note)
    return inputs, ";".join(notes)


def _links(
    transmissions: Sequence[Transmission],
    listed: Array,
    moments: Columns,
    options: Columns,
    own_end: str,
    settings: Settings,
) -> tuple[Columns, tuple[str, ...]]:
    """Return the results of the cases, and where Rz was looked up.

    Each case is at one of the `moments`, and `listed` is its transmission's index. The engine takes
    whole columns, so transmissions that give the same inputs are computed together.
    """
    rows, notes = zip(
        *(_link_inputs(each, options, own_end) for each in transmissions), strict=True
    )
    groups, group_of_row = distinct([tuple(row) for row in rows])
    job = Job("link", settings, ["signal_dbm"])
    parts = []
    for group, names in enumerate(groups):
        cases = np.flatnonzero(group_of_row[listed] == group)
        overruled = overruled_by(set(names))
        inputs = {name: values for name, values in options.items() if name not in overruled}
        inputs |= take(moments, cases)
        for name in names:
            values = [row.get(name) for row in rows]
            kind = object if QUANTITIES[name].is_word else float
            inputs[name] = np.array(values, kind)[listed[cases]]
        parts.append(job.compute(inputs).everything | {"row": cases})
    results = in_order(parts)

    areas = np.array([row[f"{OTHER_END[own_end]}_area"] for row in rows], object)
    results["is_site_rough"] = areas[listed] != ""
    results |= take(_listed_columns(transmissions), listed)
    results["mode"] = np.where(results["mode"] == "", results.pop("listed_mode"), results["mode"])
    results["note"] = joined_notes(results["note"], np.array(notes, object)[listed])
    results["bearing_deg"] = _bearing_from(own_end, results)
    full_length = {name: np.broadcast_to(column, len(listed)) for name, column in results.items()}
    return full_length, tuple(job.rz_sources)


def _listed_columns(transmissions: Sequence[Transmission]) -> Columns:
    texts = {
        "name": [each.name for each in transmissions],
        "language": [each.language for each in transmissions],
        "site": [each.site.name if each.site else "" for each in transmissions],
        "start": [hhmm(each.airtime.start) for each in transmissions],
        "stop": [hhmm(each.airtime.stop) for each in transmissions],
        "listed_mode": [each.mode or "" for each in transmissions],
    }
    return {name: np.array(column, object) for name, column in texts.items()}


def _bearing_from(own_end: str, results: Columns) -> Array:
    own, far = (
        (results[f"{end}_lat"], results[f"{end}_lon"]) for end in (own_end, OTHER_END[own_end])
    )
    return bearing_deg(great_circle(*own, *far, results["long_path"]), *own)
