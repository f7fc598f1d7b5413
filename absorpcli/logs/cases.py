"""A file or a data frame as the cases of a command that predicts."""

from collections.abc import Collection
from functools import partial

from absorpcli.arrays import Columns
from absorpcli.engine.absorption import COS_CHI_MODELS
from absorpcli.engine.complete_inputs import complete_inputs, solar_index
from absorpcli.engine.dispatch import compute
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.quantities import ENDS, PLACE_AREAS
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.formats import ONE_VALUE_A_LOG
from absorpcli.logs.headings import list_headings
from absorpcli.logs.opening import Purpose, open_log
from absorpcli.logs.precedence import holds_results
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Rows
from absorpcli.store.files import Source


def open_cases(
    source: Source | Rows,
    command: str,
    settings: Settings,
    options: Columns,
    reading: FileOptions,
    several: Collection[str] = (),
) -> InputFile:
    """Open the cases of a command. `several` are the options that run through several values."""
    record = COMMANDS[command]

    def open_table(rows: Rows) -> InputFile:
        return InputFile(
            rows,
            _wanted_inputs(rows, command, settings, reading),
            options,
            reading,
            settings.advice,
            default_offset=settings.site.utc_offset,
            from_feeds=settings.weather_names,
            several=several,
            check=partial(_check_cases, command, settings),
        )

    purpose = Purpose(
        open_table, options, settings.advice, record.takes_paths, writes=record.columns
    )
    file = open_log(source, reading, purpose)
    yields_its_kp = "kp" in options and any(each.key == "kp" for each in file.rows.headings)
    if not file.columns and not yields_its_kp:
        raise _no_case_error(file)
    multiplying = [name for name in several if name in file.overruled]
    if multiplying and file.rows.is_named_format:
        raise InputError(ONE_VALUE_A_LOG, multiplying[0])
    return file


def _no_case_error(file: InputFile) -> InputError:
    problem = f"{file.name} has no column that sets a case"
    remedy = (
        "Say which is which with --column NAME=HEADING, where NAME is date, hour, at or the like."
    )
    if file.doubts:
        remedy = file.doubts[0].text
    return InputError(f"{problem}; its columns are {list_headings(file.rows.headings)}\n{remedy}")


def _wanted_inputs(rows: Rows, command: str, settings: Settings, reading: FileOptions) -> set[str]:
    """Return the inputs that the command reads from this table, or refuse the table."""
    record = COMMANDS[command]
    named = {heading.name for heading in rows.headings if heading.text not in reading.headings}
    path_inputs = sorted(name for name in (*ENDS, "distance_km", "fv_mhz") if name in named)
    if path_inputs and not record.takes_paths:
        problem = f"{rows.name} describes paths ({path_inputs[0]})"
        raise InputError(f"{problem}; use `absorpcli oblique --input`")

    wanted = set(record.inputs)
    if rows.is_named_format:
        wanted.update(PLACE_AREAS)
    if settings.bands_mhz:
        wanted.discard("freq_mhz")
    if settings.best_path:
        wanted.discard("long_path")  # it is a result then
    takes_cos_chi = "hour" in named or settings.model in COS_CHI_MODELS
    if holds_results(rows) and not takes_cos_chi:
        wanted.discard("cos_chi")  # it is a result there
    return wanted


def _check_cases(command: str, settings: Settings, inputs: Columns) -> None:
    """Raise the error that the command would raise for one of these cases."""
    if COMMANDS[command].has_radios:
        # A link is slow to work out, and only its first steps can fail on a row.
        given, _ = complete_inputs(inputs, settings.site)
        solar_index(given, settings)
    else:
        compute(command, inputs, settings)
