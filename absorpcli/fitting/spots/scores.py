"""`spots`: a station's real signal reports beside the predictions, and its offsets from them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.engine.link import link
from absorpcli.engine.places import with_places
from absorpcli.engine.results import Prediction, joined_notes, note_text
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, AdviceList, InputError, quoted
from absorpcli.fitting.spots.learning import far_stations, latest_squares
from absorpcli.fitting.spots.logs import LOG_COLUMNS, Log, open_spots
from absorpcli.fitting.spots.offsets import GROUPINGS, distinct_values, offsets
from absorpcli.fitting.spots.own_station import VERBS, OwnEndFinder
from absorpcli.fitting.spots.save import check_can_save, save_offsets
from absorpcli.inputs.columns import single_values
from absorpcli.inputs.quantities import OTHER_END
from absorpcli.inputs.values import choice
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.formats import ONE_VALUE_A_LOG, fields
from absorpcli.logs.formats.reader import End
from absorpcli.logs.formats.spot_log import misplaced_warning, nothing_usable
from absorpcli.logs.formats.spot_rows import SPOT_COLUMNS
from absorpcli.logs.row_inputs import HALF_WAY_KM
from absorpcli.logs.rows import ColumnParts, Rows
from absorpcli.physics.geometry import bearing_deg, great_circle
from absorpcli.store.files import Source

EACH_COLUMNS = (*SPOT_COLUMNS, "snr_db", "muf_mhz", "chance_pct", "used", "note")
LIMIT_SPOTS = 10_000_000

# A spot is used if all three hold. Weaker signals are heard only when they are lucky, and would
# flatter the station.
SHORTEST_KM = 50
SHORTEST_ROUGH_KM = 2000  # where an end is only the middle of a country or a call area
HIGHEST_SHARE_OF_MUF = 0.9
LEAST_MARGIN_DB = 10  # of the predicted SNR over what the mode needs

_NO_NAME = np.array([""], object)
_RADIOS = ("tx_antenna", "rx_antenna", "noise")
_FROM_LINK = (
    *("tx_lat", "tx_lon", "rx_lat", "rx_lon", "distance_km", "bearing_deg", "freq_mhz"),
    *("power_w", "snr_db", "muf_mhz", "chance_pct"),
)


class LogSummary(NamedTuple):
    """What is kept of one log once its spots have been read."""

    name: str
    format_name: str
    skipped: dict[str, int]  # rows, by reason


@dataclass(repr=False)
class SpotScores:
    """A station's offsets from the predictions, by group.

    The output columns are attributes: those of `by`, then `spots`, `used`, `stations`,
    `offset_db`, `spread_db` and `note`. `columns` holds them by name, and `each` holds the columns
    of every single spot. `direction` is "hearing" or "sending".
    """

    columns: Columns
    by: list[str]
    own_end: End
    own_name: str  # its station, town or call; empty if it has none
    logs: list[LogSummary]
    rz_sources: tuple[str, ...]  # where a looked-up Rz came from
    run_advice: AdviceList
    options: Columns  # the inputs that were given beside the logs
    radios: dict[str, str]  # the antennas and the noise of the first spot's prediction
    all_spots: Columns  # `each`, with what the groups are made from
    saved_db: dict[str, float] = field(default_factory=dict)  # by band
    saved_calls: int = 0  # how many far stations

    @property
    def advice(self) -> list[Advice]:
        return list(self.run_advice)

    @property
    def direction(self) -> str:
        return "hearing" if self.own_end == "rx" else "sending"

    @property
    def each(self) -> Columns:
        return {name: self.all_spots[name] for name in EACH_COLUMNS}

    @property
    def skipped(self) -> dict[str, int]:
        """The number of rows that could not be read as spots, by reason."""
        return _all_skipped(self.logs)

    def grouped(self, *by: str) -> Columns:
        """Return the output columns for another grouping of the same spots."""
        return self.columns if list(by) == self.by else offsets(self.all_spots, _groupings(by))

    def save(self) -> None:
        """Save the bands' offsets, which `saved_db` then has, and the far stations."""
        learnt = far_stations(self.all_spots, self.own_end)
        self.saved_db = save_offsets(self.grouped("band"), learnt, self.options, self.own_end)
        self.saved_calls = len(learnt)
        if not self.saved_db:
            saved = "only the far stations are" if learnt else "nothing is"
            self.run_advice.add(f"no band has an offset, so {saved} saved", urgent=True)

    def __getattr__(self, name: str) -> Array:
        if name == "columns" or name not in self.columns:
            raise AttributeError(f"the scores of spots have no column {name!r}")
        return self.columns[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.columns]

    def __repr__(self) -> str:
        labels = "".join(f"{name}={self.columns[name].tolist()}, " for name in self.by)
        return f"SpotScores({labels}offset_db={np.round(self.offset_db, 1)})"


def score_spots(
    sources: Sequence[Source | Rows],
    options: Columns,
    reading: FileOptions,
    settings: Settings,
    *,
    call: str | None = None,
    by: Sequence[str] = (),
    snr: str | None = None,
    save: bool = False,
) -> SpotScores:
    """Predict every spot of some logs, and return the own station's offsets.

    `options` are the inputs given beside the logs, one value each. `snr` is the heading of the
    reports in a table that has no named format. With `save`, the offsets go into the station.
    """
    by = _groupings(by)
    call = _checked_call(call)
    options = with_places(single_values(options, ONE_VALUE_A_LOG))
    if not sources:
        raise InputError("give at least one log")
    if save:
        check_can_save(options)  # before the work is done
    settings = replace(settings, use_station_offsets=False)  # so that saving twice changes nothing

    gathered = _GatheredSpots(options, settings, call)
    for log in open_spots(sources, options, reading, settings, call, snr):
        gathered.add(log)
    spots, own_end = gathered.finish()
    settings.advice.extend(misplaced_warning(spots, options, own_end))
    settings.advice.extend(skipped_advice(gathered.logs))

    scores = SpotScores(
        columns=offsets(spots, by),
        by=by,
        own_end=own_end,
        own_name=_own_name(spots, options, own_end),
        logs=gathered.logs,
        rz_sources=tuple(gathered.rz_sources),
        run_advice=settings.advice,
        options=options,
        radios=gathered.radios,
        all_spots=spots,
    )
    if save:
        scores.save()
    return scores


def skipped_advice(logs: Sequence[LogSummary]) -> list[Advice]:
    """Return a warning for each log of which rows were skipped."""
    return [
        Advice(f"{log.name}: {skipped_text(log.skipped)}", urgent=True)
        for log in logs
        if log.skipped
    ]


def _all_skipped(logs: Sequence[LogSummary]) -> dict[str, int]:
    return dict(sum((Counter(log.skipped) for log in logs), Counter[str]()))


def is_used(
    distance_km: Array,
    freq_mhz: Array,
    muf_mhz: Array,
    margin_db: Array,
    is_rough: Array | bool = False,
) -> Array:
    """Return which spots count towards an offset. `margin_db` is that of the predicted SNR."""
    is_reflected = freq_mhz <= HIGHEST_SHARE_OF_MUF * muf_mhz
    is_far = distance_km >= np.where(is_rough, SHORTEST_ROUGH_KM, SHORTEST_KM)
    used: Array = is_far & is_reflected & (margin_db >= LEAST_MARGIN_DB)
    return used


class _GatheredSpots:
    """The spots of several logs, each with its prediction."""

    def __init__(self, options: Columns, settings: Settings, call: str | None) -> None:
        self.logs: list[LogSummary] = []
        self.advice = settings.advice
        self.rz_sources: dict[str, None] = {}
        self.radios: dict[str, str] = {}
        self._settings = settings
        self._call = call
        self._finder = OwnEndFinder(options, call)
        self._blocks = ColumnParts()
        self._rough: list[tuple[Log, Array, Columns]] = []  # their rows among all, and their inputs

    def add(self, log: Log) -> None:
        blocks_before = len(self._blocks.sizes)
        for block in log.blocks():
            spots = _spot_columns(block, self._predict(log, block))
            if len(rows := np.flatnonzero(spots["rough"])):
                self._rough.append((log, self._blocks.size + rows, take(block, rows)))
            self._finder.add(log.name, log.logger_end, spots)
            self._blocks.add(spots | {"file": np.array([log.name], object)}, len(block["line"]))
            if self._blocks.size > LIMIT_SPOTS:
                raise InputError(f"the logs have more than the limit of {LIMIT_SPOTS:,} spots")
        self.logs.append(LogSummary(log.name, log.format_name, dict(log.skipped)))
        if len(self._blocks.sizes) == blocks_before:
            self.advice.add(f"{log.name} holds no spot that can be used", urgent=True)

    def finish(self) -> tuple[Columns, End]:
        """Return the own station's spots, and the end of them at which it stands."""
        if not self._blocks.sizes:
            raise self._no_spots()
        spots = self._blocks.joined()
        for name, column in spots.items():
            if column.size == 1:  # a value that all spots share, as the own place, is held once
                spots[name] = np.broadcast_to(column, self._blocks.size)
        own_end = self._finder.own_end()
        if self._rough:
            self._place_by_other_spots(spots, OTHER_END[own_end])
        left_out = self._finder.rows_of_other_direction(spots, own_end)
        if count := int(left_out.sum()):
            other_end = OTHER_END[own_end]
            text = f"{self._call} also {VERBS[other_end]} {count:,} of the spots"
            remedy = f"--{other_end} with its place scores those"
            self.advice.add(f"{text}, which are left out; {remedy}", urgent=True)
        strays = self._finder.stray_rows(spots, own_end)
        if strays.any():
            self.advice.extend([_stray_warning(spots, strays, own_end)])
            left_out = left_out | strays
        if left_out.any():
            for name, column in spots.items():
                spots[name] = column[~left_out]
        return spots | _far_columns(spots, own_end), own_end

    def _place_by_other_spots(self, spots: Columns, far_end: End) -> None:
        """Predict a roughly placed spot again if another, as in a later log, has its square.

        Otherwise a second save, which remembers that square, would differ from the first.
        """
        places = {call: far.place for call, far in latest_squares(spots, far_end).items()}
        for log, rows, block in self._rough:
            calls = block[f"{far_end}_call"].tolist()
            known = np.flatnonzero([call in places for call in calls])
            if not len(known):
                continue
            lat, lon = np.array([places[calls[row]] for row in known]).T
            moved = {f"{far_end}_lat": lat, f"{far_end}_lon": lon, f"{far_end}_area": _NO_NAME}
            block = take(block, known) | moved
            for name, column in _spot_columns(block, self._predict(log, block)).items():
                spots[name] = np.require(spots[name], requirements="W")
                spots[name][rows[known]] = column

    def _predict(self, log: Log, block: Columns) -> Prediction:
        inputs = {name: values for name, values in block.items() if name not in LOG_COLUMNS}
        if "need_db" in inputs:  # it stands in for the mode
            inputs.pop("mode", None)
        try:
            prediction = link(inputs, self._settings)
        except InputError as error:
            line = None if error.row is None else int(block["line"][error.row])
            raise log.located(error, line) from None
        self.rz_sources |= dict.fromkeys(prediction.rz_sources)
        results = prediction.everything
        self.radios = self.radios or {name: results[name][0] for name in _RADIOS if name in results}
        return prediction

    def _no_spots(self) -> InputError:
        name = self.logs[0].name if len(self.logs) == 1 else "the set of logs"
        skipped = _all_skipped(self.logs)
        if self._call is None:
            return nothing_usable(name, skipped)
        problem = f"{name} holds no usable spot that {self._call} sent or heard"
        if skipped:
            problem += f"; {skipped_text(skipped)}"
        return InputError(f"{problem}\nCheck the call. A log that is all yours needs no --call.")


def _spot_columns(block: Columns, prediction: Prediction) -> Columns:
    """Return the columns of `--each` for a block of a log, with dates and hours in UTC."""
    results = prediction.everything
    days_ahead, hour = np.divmod(results["hour"] - results["utc_offset"], 24)
    margin_db = results["snr_db"] - results["need_db"]
    note_of_spot, distinct_notes = distinct_values(results["note"])
    is_rough = np.array(["rough_place" in note for note in distinct_notes])[note_of_spot]
    assumed = note_text({"power_assumed": block["power_assumed"]})
    return {
        **{name: results[name].astype(float) for name in _FROM_LINK},
        **{name: block[name] for name in ("tx_call", "rx_call", "measured_db")},
        **{name: block.get(name, _NO_NAME) for name in ("tx_name", "rx_name")},
        "date": results["date"] + days_ahead.astype("m8[D]"),
        "hour": hour,
        "line": block["line"].astype(np.int32),
        "mode": block.get("mode", results["mode"]).astype(object),
        "used": is_used(
            results["distance_km"], results["freq_mhz"], results["muf_mhz"], margin_db, is_rough
        ),
        "rough": is_rough,
        "note": joined_notes(results["note"], assumed),
    }


def _far_columns(spots: Columns, own_end: End) -> Columns:
    """Return who is at each spot's other end, and that station's bearing from the own one.

    A far station is known by its call, or else by the name or the coordinates of its place.
    """
    far_end = OTHER_END[own_end]
    far_calls = spots[f"{far_end}_call"]
    far_station = np.where(far_calls == "", spots[f"{far_end}_name"], far_calls)
    far_bearing_deg = np.empty(len(far_station), np.float32)
    place_names: dict[tuple[float, float], str] = {}
    for rows in chunks(len(far_station)):
        own_lat, own_lon = (spots[f"{own_end}_{part}"][rows] for part in ("lat", "lon"))
        far_lat, far_lon = (spots[f"{far_end}_{part}"][rows] for part in ("lat", "lon"))
        long_path = spots["distance_km"][rows] > HALF_WAY_KM
        track = great_circle(own_lat, own_lon, far_lat, far_lon, long_path)
        far_bearing_deg[rows] = bearing_deg(track, own_lat, own_lon)
        unnamed = np.flatnonzero(far_station[rows] == "")
        for row, lat, lon in zip(unnamed, far_lat[unnamed], far_lon[unnamed], strict=True):
            if (lat, lon) not in place_names:
                place_names[lat, lon] = _place_name(lat, lon)
            far_station[rows.start + row] = place_names[lat, lon]
    return {"far_station": far_station, "far_bearing_deg": far_bearing_deg}


def _stray_warning(spots: Columns, strays: Array, own_end: End) -> Advice:
    """Return the warning for the spots that are not at the own place, which names the first."""
    stray, usual = strays.argmax(), strays.argmin()
    lat, lon = spots[f"{own_end}_lat"], spots[f"{own_end}_lon"]
    where = f"{spots['file'][stray]}, line {spots['line'][stray]}"
    problem = f"{own_end} is at {_place_name(lat[stray], lon[stray])}"
    problem += f", and not at {_place_name(lat[usual], lon[usual])} as nearly everywhere"
    count = f"{strays.sum():,} of {len(strays):,}"
    return Advice(f"{where}: {problem}; such spots are left out ({count})", urgent=True)


def _place_name(lat: float, lon: float) -> str:
    return f"{abs(lat):g}{'S' if lat < 0 else 'N'} {abs(lon):g}{'W' if lon < 0 else 'E'}"


def _own_name(spots: Columns, options: Columns, own_end: End) -> str:
    named = options.get(f"{own_end}_name", np.array([""])).item(0)
    return str(named or spots[f"{own_end}_call"][0])


def _groupings(by: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(choice("by", name, list(GROUPINGS)) for name in by)) or ["band"]


def _checked_call(call: str | None) -> str | None:
    if call is None:
        return None
    sign = fields.call_sign(str(call))
    if not sign or "?" in sign:
        raise InputError(f"{quoted(call)} is not a call; write it like N0CALL or N0CALL/P", "call")
    return sign
