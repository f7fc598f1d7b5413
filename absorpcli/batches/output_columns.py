"""The output columns for a file: its own, then the inputs that it lacks, and the results."""

from collections.abc import Sequence
from typing import NamedTuple

from absorpcli.batches.batch import Job, chosen_columns
from absorpcli.batches.sweep import Sweep
from absorpcli.inputs.commands import COMMANDS, DISTURBED
from absorpcli.inputs.quantities import INDICES, PLACE_NAMES, QUANTITIES
from absorpcli.logs.reader import InputFile

# What fills an output column: a result by its name, or a column of the file by its position.
Source = str | int


# In --columns, these optional results have always come before a heading such as `Signal_dBm`.
_BEFORE_OTHER_CASE = ("tx_gain_dbi", "rx_gain_dbi", "signal_dbm", "fof2_mhz", "foes_mhz")


class _Column(NamedTuple):
    heading: str
    source: Source


class OutputColumns:
    """Which columns a job writes for a file, and what fills them.

    names                 the headings, in order
    sources               what fills each of them
    starts_with_file      whether the file's columns come first and unchanged
    replaces_own_columns  whether a result takes the place of a column of the user's
    """

    def __init__(self, job: Job, sweep: Sweep, file: InputFile) -> None:
        command = COMMANDS[job.command]
        # To `predict` and `oblique` a Kp without protons stays a column of the user's own.
        is_kp_own = file.has_lone_kp and not command.has_radios
        stated = file.gives - {"kp"} if is_kp_own else file.gives
        given = {*stated, *sweep.names, *job.settings.weather_names}
        usual = command.column_names(given)
        appended = command.appended_inputs(given)
        if command.has_radios:
            added = _lacking([*usual, *appended], file)
        else:
            added = _added_to_absorption(usual, appended, file, sweep, job.full)
        if is_kp_own and job.full and "kp" in given:  # the output says what each row was given
            added.append("kp")
        added += [name for name in PLACE_NAMES if name in sweep.several]
        if "next_day" in sweep.names and ("month" not in given or given & {"date", "year"}):
            added.append("date")  # after midnight it is no longer the file's own
        if file.is_our_output:  # an earlier run's would be stale, so they are written anew
            added += [name for name in DISTURBED if name in file.headings]

        columns = _merged(file, added)
        replaces_any = any(heading.strip().lower() in added for heading in file.headings)
        self.replaces_own_columns = replaces_any and not file.holds_results
        self.starts_with_file = not replaces_any and not job.asked

        # In --columns, a user's heading comes before one of our names.
        own = {heading.strip().lower() for heading in file.headings}
        offered = [
            name
            for name in command.optional_columns(given)
            if name not in own or name not in command.optional_results or name in _BEFORE_OTHER_CASE
        ]
        sources: dict[str, Source] = {name: name for name in (*usual, *offered)}
        sources |= dict(columns)
        self.names = chosen_columns(job.asked, [column.heading for column in columns], sources)
        if job.asked:
            self.sources = [sources[name] for name in self.names]
        else:
            self.sources = [column.source for column in columns]


def _lacking(names: Sequence[str], file: InputFile) -> list[str]:
    """Return those of these columns that the file lacks, so that a row says all it came from."""
    present = set(file.gives_as_column)
    if not file.gives.isdisjoint(INDICES):
        present.add("rz")  # beside another index it could not be read back
    return [name for name in names if name not in present]


def _added_to_absorption(
    usual: list[str], appended: list[str], file: InputFile, sweep: Sweep, full: bool
) -> list[str]:
    """Return what `predict` and `oblique` add to a file: some inputs, and then their results.

    The inputs are those that vary or were looked up, or with --full all that the file lacks.
    """
    first_result = usual.index("cos_chi")
    results = usual[first_result:]
    if full:
        wanted = _lacking([*usual[:first_result], *appended], file)
    elif {*file.gives, *sweep.names}.isdisjoint(INDICES):
        wanted = ["rz"]
    else:
        wanted = []
    if any(name in INDICES and name != "rz" for name in sweep.several):
        wanted = [name for name in wanted if name != "rz"]
    varying = [name for name in sweep.several if QUANTITIES[name].use != "derived"]
    inputs = [name for name in (*varying, *wanted) if name not in results]
    before_results = [name for name in inputs if name not in appended]
    after_results = [name for name in appended if name in inputs]
    return [*before_results, *results, *after_results]


def _merged(file: InputFile, added: list[str]) -> list[_Column]:
    """Return the file's columns, followed by the added ones.

    An added column takes the place of one of the same name. If that held the user's own data, it
    follows at the end, as `note_input` or the like.
    """
    keys = [heading.strip().lower() for heading in file.headings]
    columns = [
        _Column(heading, keys[at] if keys[at] in added else at)
        for at, heading in enumerate(file.headings)
    ]
    columns += [_Column(name, name) for name in dict.fromkeys(added) if name not in keys]
    for at, key in enumerate(keys):
        is_kept = file.reads_as(at, key) and not (key == "kp" and file.has_lone_kp)
        if key in added and not (file.is_our_output or is_kept):
            heading = f"{key}_input"
            while any(heading == column.heading.lower() for column in columns):
                heading += "_input"
            columns.append(_Column(heading, at))
    return columns
