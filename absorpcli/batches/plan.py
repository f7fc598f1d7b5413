"""`plan`: the few channels that serve some paths best, and the one to use in each case.

The engine runs twice. First it gives only the chance of each candidate in each case. Once the
channels are chosen, it gives all of `link`'s results on each case's best channel.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, distinct, take
from absorpcli.batches.plan_cases import Cases, Locators, candidates_mhz, gather_cases
from absorpcli.batches.sweep import OptionCases
from absorpcli.engine.channel_choice import choose_channels
from absorpcli.engine.link import link, link_chances
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError, quoted

if TYPE_CHECKING:
    from absorpcli.batches.file_cases import FileCases

COLUMNS = (
    "date",
    "month",
    "hour",
    "rz",
    "name",
    "freq_mhz",
    "chance_pct",
    "needed_power_w",
    "note",
)
MOST_CHANNELS = 10
_CHANCES_AT_A_TIME = 250_000


class Basis(NamedTuple):
    """What a plan's reports need besides its rows."""

    cases: Columns  # `link`'s results for every case; in a net, that is for every station
    all_candidates: Columns  # the row of `Plan.sets` that all candidates together would have
    is_net: bool
    target_pct: float
    locators: Locators


class Plan(Prediction):
    """The result of `plan`: a flat row for each case, or in a net for each hour.

    channels_mhz     the chosen channels, rising
    mean_chance_pct  the mean of the rows' chances
    covered_pct      the share of the rows whose chance reaches the target
    sets             the columns of `--sets`, with a row for each number of channels
    """

    def __init__(
        self,
        rows: Columns,
        channels_mhz: Array,
        sets: Columns,
        basis: Basis,
        rz_sources: tuple[str, ...],
        names: Sequence[str],
    ) -> None:
        columns = {name: rows[name] for name in names}
        super().__init__(columns, rows["name"].shape, rz_sources, rows, {})
        self.channels_mhz = channels_mhz
        self.mean_chance_pct = float(sets["mean_chance_pct"][-1])
        self.covered_pct = float(sets["covered_pct"][-1])
        self.sets = sets
        self.basis = basis

    def __repr__(self) -> str:
        return f"Plan(channels_mhz={self.channels_mhz}, covered_pct={self.covered_pct:.1f})"


def plan(
    source: "OptionCases | FileCases",
    texts: Mapping[str, list[str]],
    channels: str | None,
    is_net: bool,
    show_progress: Callable[[str], None] = lambda _: None,
) -> Plan:
    """Return the plan for a source whose job is a `CaseJob`.

    `texts` are its options, and `channels` is the text of --channels.
    """
    cases = gather_cases(source, texts)
    freq_mhz = candidates_mhz(texts, cases.has_voice)
    count = None if channels is None else _parse_channels(channels, len(freq_mhz))
    settings = source.job.settings
    chance_pct = _chances(cases, freq_mhz, settings, show_progress)
    reach_pct = _reach_of_stations(cases.columns["name"], chance_pct)
    if is_net:
        moment = _moment_numbers(cases.columns)
        if np.bincount(moment).min() < len(set(cases.columns["name"].tolist())):
            problem = "the stations have times, clocks or solar indices of their own"
            settings.advice.add(f"{problem}, so some hours count only part of the net", urgent=True)
        chance_pct = _of_the_worst_station(chance_pct, moment)

    show_progress("choosing the channels")
    sets = [list(each.channels) for each in choose_channels(chance_pct, count)]
    set_rows = _set_rows(sets, freq_mhz, chance_pct, settings.target_pct)
    all_candidates = _set_rows([slice(None)], freq_mhz, chance_pct, settings.target_pct)
    channels_mhz = freq_mhz[sets[-1]]
    best_mhz = channels_mhz[chance_pct[sets[-1]].argmax(axis=0)]
    del chance_pct  # to make room for the results

    show_progress("finding the power")
    results = _links(cases, best_mhz[moment] if is_net else best_mhz, settings)
    rows = _net_rows(results, moment, reach_pct) if is_net else results
    basis = Basis(results, all_candidates, is_net, settings.target_pct, cases.locators)
    rz_sources = tuple(source.job.rz_sources)
    return Plan(rows, channels_mhz, set_rows, basis, rz_sources, column_names(settings))


def column_names(settings: Settings) -> list[str]:
    """Return the usual columns of a plan's rows."""
    return [*COLUMNS, "long_path"] if settings.best_path else list(COLUMNS)


def shortfall(found: Plan) -> str:
    """Return a sentence if no case reaches the target, and otherwise nothing."""
    if found.covered_pct:
        return ""
    served = "the whole net " if found.basis.is_net else ""
    aim = f"{served}a chance of {found.basis.target_pct:g} % at any hour"
    if found.basis.all_candidates["covered_pct"][0]:
        return f"these channels do not give {aim}, but others would"
    name, _ = weakest_station(found)
    trouble = f"; the trouble is {name}" if found.basis.is_net else ""
    return f"no candidate gives {aim}{trouble}"


def weakest_station(found: Plan) -> tuple[str, float]:
    """Return the station that most uncovered rows name, and its share of those in per cent."""
    is_uncovered = ~(found.chance_pct >= found.basis.target_pct)
    names, index = distinct(found.name[is_uncovered].tolist())
    if not names:
        return "", 0
    counts = np.bincount(index)
    return names[counts.argmax()], float(100 * counts.max() / len(index))


def _parse_channels(text: str, candidates: int) -> int:
    if text.strip() not in map(str, range(1, MOST_CHANNELS + 1)):
        problem = f"{quoted(text)} is not a whole number from 1 to {MOST_CHANNELS}"
        raise InputError(problem, "channels")
    if int(text) > candidates:
        problem = f"{int(text)} channels cannot be chosen from {candidates}"
        raise InputError(f"{problem}; ask for fewer, or give more with --freq", "channels")
    return int(text)


def _chances(
    cases: Cases, freq_mhz: Array, settings: Settings, show_progress: Callable[[str], None]
) -> Array:
    """Return the chance by candidate and case. Where the model has none, it counts as 0."""
    chance_pct = np.empty((len(freq_mhz), len(cases.columns["name"])), np.float32)
    done = 0
    for inputs, rows in cases.blocks:
        for some in chunks(len(rows), _CHANCES_AT_A_TIME // len(freq_mhz)):
            by_case = {name: column.reshape(-1, 1) for name, column in take(inputs, some).items()}
            part_pct = link_chances(by_case | {"freq_mhz": freq_mhz}, settings)
            chance_pct[:, rows[some]] = np.nan_to_num(part_pct).T
            done += len(rows[some]) * len(freq_mhz)
            show_progress(f"{done:,} chances of {chance_pct.size:,}")
    return chance_pct


def _reach_of_stations(names: Array, chance_pct: Array) -> Array:
    """Return for each case the mean chance that its station would have with all the candidates."""
    _, station = distinct(names.tolist())
    reach_pct: Array = np.bincount(station, chance_pct.max(axis=0)) / np.bincount(station)
    return reach_pct.take(station)


def _moment_numbers(columns: Columns) -> Array:
    """Number the cases by their moment and solar index, in the order in which those first come."""
    minutes = np.round(columns["time_days"] * 24 * 60)
    return distinct((minutes + 1j * columns["rz"]).tolist())[1]


def _starts(moment: Array) -> Array:
    """Return where each moment's cases start, once they are sorted by moment."""
    counts = np.bincount(moment)
    starts: Array = np.cumsum(counts) - counts
    return starts


def _of_the_worst_station(chance_pct: Array, moment: Array) -> Array:
    """Return the lowest chance among the stations, by candidate and moment."""
    order = np.argsort(moment, kind="stable")
    starts = _starts(moment)
    worst_pct = np.empty((len(chance_pct), len(starts)), chance_pct.dtype)
    for candidate, of_cases in enumerate(chance_pct):
        worst_pct[candidate] = np.minimum.reduceat(of_cases[order], starts)
    return worst_pct


def _set_rows(
    sets: Sequence[list[int] | slice], freq_mhz: Array, chance_pct: Array, target_pct: float
) -> Columns:
    best_pct = np.array([chance_pct[channels].max(axis=0) for channels in sets], float)
    freqs = [" ".join(map(mhz_text, freq_mhz[channels].tolist())) for channels in sets]
    return {
        "channels": np.array([len(freq_mhz[channels]) for channels in sets]),
        "freqs_mhz": np.array(freqs, object),
        "mean_chance_pct": best_pct.mean(axis=1),
        "covered_pct": 100 * (best_pct >= target_pct).mean(axis=1),
    }


def mhz_text(freq_mhz: float) -> str:
    """Return a frequency with all its digits, and no more."""
    return np.format_float_positional(freq_mhz, trim="-")


def _links(cases: Cases, freq_mhz: Array, settings: Settings) -> Columns:
    """Return `link`'s results for each case on its own frequency, with the power that it needs."""
    settings = settings.wanting(["needed_power_w"])
    results: Columns = {}
    for inputs, rows in cases.blocks:
        block = link(inputs | {"freq_mhz": freq_mhz[rows]}, settings)
        for name, column in block.everything.items():
            if name not in results:
                blank = "" if column.dtype == object else np.nan if column.dtype.kind == "f" else 0
                results[name] = np.full(len(freq_mhz), blank, column.dtype)
            results[name][rows] = column
    return results | {"name": cases.columns["name"]}


def _net_rows(results: Columns, moment: Array, reach_pct: Array) -> Columns:
    """Return the worst station's row at each moment, with the power that all stations need.

    Of those whose chances are written alike, the one with the least reach is the worst.
    """
    written_pct = np.round(np.nan_to_num(results["chance_pct"], nan=-1), 1)
    order = np.lexsort((reach_pct, written_pct, moment))
    starts = _starts(moment)
    rows = {name: column[order[starts]] for name, column in results.items()}
    rows["chance_pct"] = np.minimum.reduceat(results["chance_pct"][order], starts)
    rows["needed_power_w"] = np.maximum.reduceat(results["needed_power_w"][order], starts)
    return rows
