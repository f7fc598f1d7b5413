"""The sources of `--sondes`: GIRO's text, KC2G's feed, the local copy, and a user's own table.

A file is known by its content. A table's time and place are read as those of any other file.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from absorpcli.arrays import Array
from absorpcli.engine.complete_inputs import complete_inputs
from absorpcli.engine.sonde_correction import SondeCorrection
from absorpcli.errors import Advice, AdviceList, FileError, InputError
from absorpcli.inputs.columns import each_distinct
from absorpcli.inputs.notation import tidy, with_decimal_point
from absorpcli.logs.delimited import LogText, TextRows
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, Rows
from absorpcli.models.sonde_readings import Readings, joined, left_out_text, screened
from absorpcli.models.weather import SECONDS_PER_DAY
from absorpcli.store import sonde_copy, sonde_formats
from absorpcli.store.coefficient_file import load_coefficients
from absorpcli.store.files import Source, label, read_text

LIMIT_BYTES = 20_000_000
LIMIT_LINES = 300_000

_NO_FOF2 = "has no column fof2_mhz, for foF2 in MHz"
_READING = FileOptions(skip_bad_rows=True)  # a bad reading is counted, as in the other formats
_TIME_AND_PLACE = ("date", "year", "month", "day", "doy", "hour", "utc_offset", "at", "lat", "lon")
# The headings of a table's other columns, in lower case and without their signs, the best first.
_FOF2_HEADINGS = ("fof2mhz", "fof2")
_CONFIDENCE_HEADINGS = ("confidence", "cs")
_NAME_HEADINGS = ("station", "name", "ionosonde", "code", "ursicode", "ursi")


def load_sondes(sources: Sequence[Source], advice: AdviceList) -> SondeCorrection:
    """Return the sound readings of some files, `-` for stdin, or `latest` for the local copy.

    The readings that are left out are counted in `advice`. Doubtful and missing ones are usual in
    a feed, so only an impossible one makes that a warning, or a file with nothing left.
    """
    parts = []
    from_giro = False
    for source in sources:
        if source == "latest":
            parts.append(_local_readings())
            from_giro = True
            continue
        readings, is_published = _read_file(source, advice)
        from_giro |= is_published
        sound, left_out = screened(readings)
        parts.append(sound)
        if left_out:
            count = f"left out {left_out.total():,} of its {readings.size:,} ionosonde readings"
            text = f"{label(source)}: {count}: {left_out_text(left_out)}"
            advice.extend([Advice(text, urgent="impossible" in left_out or not sound.size)])
    return SondeCorrection(joined(parts), from_giro)


def _local_readings() -> Readings:
    copy = sonde_copy.read_copy()
    if copy is None:
        remedy = f"run `absorpcli {sonde_copy.UPDATE_COMMAND}`"
        raise FileError(f"there is no local copy of ionosonde readings; {remedy}")
    return copy.readings


def _read_file(source: Source, advice: AdviceList) -> tuple[Readings, bool]:
    """Return a file's readings, and whether it has one of the published formats."""
    file = label(source)
    text = read_text(source, LIMIT_BYTES)
    if not text.strip():
        raise InputError(f"{file} is empty")
    if text.count("\n") > LIMIT_LINES:
        raise InputError(f"{file} has more than the limit of {LIMIT_LINES:,} lines")
    is_published = True
    if sonde_formats.is_kc2g(text):
        readings = sonde_formats.parse_kc2g(text, file)
    elif sonde_formats.is_giro(text):
        readings = sonde_formats.parse_giro(text, file)
    else:
        readings = _read_table(file, text, advice)
        is_published = False
    if not readings.size:
        raise InputError(f"{file} holds no ionosonde readings")
    return readings, is_published


def _read_table(file: str, text: str, advice: AdviceList) -> Readings:
    """Return the readings of a user's table. Its clock is UTC, unless it states another."""
    if "fof2" not in text.lower():
        raise _no_fof2_error(file)
    try:
        return _table_readings(TextRows(LogText(file, [text]), _READING), advice)
    except InputError as error:
        # A second line would offer --column or --ignore, which apply to --input alone.
        raise InputError(error.problem.partition("\n")[0]) from None


def _no_fof2_error(file: str) -> InputError:
    return InputError(f"{file} is neither GIRO's text nor KC2G's feed, and {_NO_FOF2}")


def _table_readings(rows: Rows, advice: AdviceList) -> Readings:
    fof2_at = rows.find_column(_FOF2_HEADINGS)
    if fof2_at is None:
        raise _no_fof2_error(rows.name)
    confidence_at = rows.find_column(_CONFIDENCE_HEADINGS)
    name_at = rows.find_column(_NAME_HEADINGS)
    file = InputFile(rows, _TIME_AND_PLACE, {}, _READING, advice)
    file.doubts = [each for each in file.doubts if each.urgent]  # reminders are for --input
    _require_time_and_place(file)

    parts = []
    for block in file.blocks(partial(_with_west_negative, file)):
        seconds, lat_deg, lon_deg = _times_and_places(file, block)
        fof2_mhz = _numbers(block, fof2_at, unit="mhz")
        confidence = _numbers(block, confidence_at)
        names = _names(block, name_at)
        parts.append(Readings(seconds, lat_deg, lon_deg, fof2_mhz, confidence, names))
    return joined(parts)


def _require_time_and_place(file: InputFile) -> None:
    """Refuse a table that leaves out what a prediction would fill in with a default."""
    has = {
        "the date": "date" in file.gives or file.gives >= {"year", "month", "day"},
        "the time of day": "hour" in file.gives,
        "the place": file.gives >= {"lat", "lon"},
    }
    for fact, is_given in has.items():
        if not is_given:
            problem = f"{file.name} does not give {fact} of its readings"
            raise InputError(f"{problem}; it needs columns such as time,lat,lon,fof2_mhz")


def _with_west_negative(file: InputFile, block: Block) -> Block:
    """Return the rows with any longitude over 180, as ionosondes are listed, turned to the west."""
    if "lon" not in file.columns:
        return block
    at = file.columns["lon"].at
    turned = {
        cell: f"{lon_deg - 360:.6f}"
        for cell in set(block.cells(at))
        if 180 < (lon_deg := _number(cell)) <= 360
    }
    if not turned:
        return block
    columns = list(block.columns)
    columns[at] = [turned.get(cell, cell) for cell in columns[at]]
    return Block(block.lines, columns)


def _times_and_places(file: InputFile, block: Block) -> Array:
    """Return three rows: the seconds since 1970, the latitudes and the longitudes."""
    table = np.empty((3, block.size))
    for rows, inputs in file.groups(block):
        with file.locating_errors(block.lines[rows]):
            given, _ = complete_inputs(inputs, load_coefficients(), noon_by_default=False)
        table[0, rows] = given["time_days"] * SECONDS_PER_DAY
        table[1, rows] = given["lat"]
        table[2, rows] = given["lon"]
    return table


def _numbers(block: Block, column: int | None, unit: str = "") -> Array:
    if column is None:
        return np.full(block.size, np.nan)
    return each_distinct("sondes", block.cells(column), partial(_number, unit=unit))


def _number(cell: str, unit: str = "") -> float:
    """Return a cell as `reading_number` does. It may have a decimal comma, and end in its unit."""
    text = tidy(cell).lower().removesuffix(unit).strip()
    return sonde_formats.reading_number(with_decimal_point(text))


def _names(block: Block, column: int | None) -> Array:
    if column is None:
        return np.full(block.size, "", object)
    return each_distinct("sondes", block.cells(column), sonde_formats.sonde_name).astype(object)
