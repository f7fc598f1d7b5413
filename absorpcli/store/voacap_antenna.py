"""VOACAP's antenna files of types 0, 11, 13 and 14, as tables of gains.

A file has a title, the number of its parameters, one line for each parameter, and then the gains
in dB. These come in blocks of 91, for the elevations from 0 to 90°. Type 0 has none: its
gain is the same everywhere.
"""

import re
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import InputError, quoted
from absorpcli.models.antenna_patterns import HIGHEST_DBI, GainTable
from absorpcli.store.files import without_remarks

_ELEVATIONS_DEG = np.arange(91.0)
_SAME_PEAK_DB = 0.05

# Fortran's fields may touch, as in -99.999-20.520, and may lack the leading zero.
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_NOT_IN_A_NUMBER = r"[^-+.0-9\s]|[-+](?![.0-9])|(?<![0-9])\.(?![0-9])"
# The count of the parameters, and the first two of them. The title comes before, and may be blank.
_HEADER = (
    r"(?m)^[ \t]*([0-9]{1,2})(?:[ \t].*)?\n[ \t]*[-+.0-9].*\n[ \t]*[0-9]{1,2}\.?0*(?:[ \t\[].*)?$"
)
_HEADER_CHARACTERS = 2000


class _Layout(NamedTuple):
    """How one type of file is laid out."""

    parameters: int  # at least
    blocks: int
    numbers_before_gains: int  # in each block


_LAYOUTS = {
    0: _Layout(parameters=2, blocks=0, numbers_before_gains=0),
    11: _Layout(parameters=2, blocks=1, numbers_before_gains=0),
    13: _Layout(parameters=4, blocks=360, numbers_before_gains=1),  # the azimuth
    14: _Layout(parameters=2, blocks=30, numbers_before_gains=2),  # the frequency and efficiency
}
_MAX_GAIN_PARAMETER = 0
_TYPE_PARAMETER = 1
_FREQUENCY_PARAMETER = 3  # in type 13


def is_voacap_antenna(text: str) -> bool:
    """Return whether the text starts as a VOACAP antenna file of any type does."""
    return _find_header(text) is not None


def _find_header(text: str) -> re.Match[str] | None:
    """Find the line that counts the parameters. It is never the first, which is the title."""
    return re.compile(_HEADER).search(text, text.find("\n") + 1, _HEADER_CHARACTERS)


def parse_voacap_antenna(text: str, file: str) -> GainTable:
    """Return the gains of a text that `is_voacap_antenna` knows. `file` names it in errors."""
    header = _find_header(text)
    assert header is not None
    count_line = text.count("\n", 0, header.start()) + 1
    lines = without_remarks(text).split("\n")
    table_line = count_line + int(header[1])
    parameters = _parameters(lines[count_line:table_line], count_line + 1, file)
    antenna_type = _antenna_type(parameters, file)
    blocks = _blocks("\n".join(lines[table_line:]), table_line + 1, antenna_type, file)

    max_gain_db = parameters[_MAX_GAIN_PARAMETER]
    if antenna_type == 0:
        table = _by_elevation(np.zeros((1, len(_ELEVATIONS_DEG))), max_gain_db)
    elif antenna_type == 11:
        table = _by_elevation(blocks, max_gain_db)
    elif antenna_type == 13:
        table = _by_azimuth(blocks, max_gain_db, parameters[_FREQUENCY_PARAMETER], file)
    else:
        table = _by_frequency(blocks, max_gain_db, file)
    if (peak_dbi := table.gain_dbi.max()) > HIGHEST_DBI:
        raise InputError(f"{file} has a gain of {peak_dbi:g} dBi, which no antenna has")
    return table


def _parameters(lines: list[str], first_line: int, file: str) -> list[float]:
    """Return the first number of each line. A label follows it, with digits of its own."""
    parameters = []
    for line_number, line in enumerate(lines, first_line):
        if match := re.match(_NUMBER, line.lstrip()[:20]):
            parameters.append(float(match[0]))
        elif len(parameters) > _TYPE_PARAMETER and parameters[_TYPE_PARAMETER] not in _LAYOUTS:
            break  # other types have words among their parameters, and are refused by number
        else:
            raise InputError(f"{file}, line {line_number}: expected a number, not {quoted(line)}")
    return parameters


def _antenna_type(parameters: list[float], file: str) -> int:
    if len(parameters) <= _TYPE_PARAMETER:
        raise InputError(f"{file} has too few parameters to give its type")
    antenna_type = int(parameters[_TYPE_PARAMETER])
    if antenna_type not in _LAYOUTS:
        raise InputError(
            f"{file} is a VOACAP antenna of type {antenna_type}; "
            "only types 0, 11, 13 and 14 can be read, which give the gains"
        )
    if len(parameters) < _LAYOUTS[antenna_type].parameters:
        raise InputError(f"{file} has too few parameters for type {antenna_type}")
    return antenna_type


def _blocks(text: str, first_line: int, antenna_type: int, file: str) -> Array:
    """Return the table's numbers, with one row for each block."""
    text = text.rstrip().removesuffix("\x1a")  # DOS ended a file with Ctrl-Z
    if stray := re.search(_NOT_IN_A_NUMBER, text.rstrip("-+.")):
        line_number = first_line + text.count("\n", 0, stray.start())
        found = text[stray.start() :].partition("\n")[0]
        raise InputError(f"{file}, line {line_number}: expected gains, not {quoted(found)}")

    layout = _LAYOUTS[antenna_type]
    block_size = layout.numbers_before_gains + len(_ELEVATIONS_DEG)
    expected = layout.blocks * block_size
    numbers = []
    for match in re.finditer(_NUMBER, text):
        numbers.append(float(match[0][:20]))
        if len(numbers) > expected:
            raise InputError(f"{file} has more than the {expected} numbers of type {antenna_type}")
    if len(numbers) < expected:
        raise InputError(
            f"{file} is cut short: type {antenna_type} has {expected} numbers, "
            f"and it has {len(numbers)}"
        )
    return np.reshape(numbers, (layout.blocks, block_size))


def _by_elevation(blocks: Array, max_gain_db: float) -> GainTable:
    """Return type 11: one block, for every azimuth and frequency."""
    return GainTable(np.ones(1), np.zeros(1), _ELEVATIONS_DEG, blocks[None] + max_gain_db)


def _by_azimuth(blocks: Array, max_gain_db: float, freq_mhz: float, file: str) -> GainTable:
    """Return type 13: a block for each degree of azimuth, at one frequency."""
    azimuth_deg = np.arange(360.0)
    _check_labels(blocks[:, 0], azimuth_deg, "azimuth", file)
    gain_dbi = blocks[None, :, 1:]
    # VOACAP adds "Max Gain" to every gain. ITU's files only repeat the table's peak there.
    if abs(gain_dbi.max() - max_gain_db) > _SAME_PEAK_DB:
        gain_dbi = gain_dbi + max_gain_db
    table = GainTable(np.ones(1), azimuth_deg, _ELEVATIONS_DEG, gain_dbi)
    if freq_mhz <= 0:
        return table._replace(warnings=["does not say which frequency it is for"])
    return table._replace(valid_mhz=[(freq_mhz, freq_mhz)])


def _by_frequency(blocks: Array, max_gain_db: float, file: str) -> GainTable:
    """Return type 14: a block for each MHz from 1 to 30, at one azimuth."""
    _check_labels(blocks[:, 0], np.arange(1.0, 31), "frequency", file)
    # A block of nothing but zeros is a blank, not an isotropic antenna.
    blocks = blocks[blocks[:, 1:].any(axis=1)]
    if not len(blocks):
        raise InputError(f"{file} holds nothing but zeros")
    freq_mhz = blocks[:, 0]
    unbroken_runs = np.split(freq_mhz, np.flatnonzero(np.diff(freq_mhz) > 1) + 1)
    return GainTable(
        freq_mhz,
        np.zeros(1),
        _ELEVATIONS_DEG,
        blocks[:, None, 2:] + max_gain_db,
        efficiency_db=blocks[:, 1],
        valid_mhz=[(run[0], run[-1]) for run in unbroken_runs],
    )


def _check_labels(found: Array, expected: Array, what: str, file: str) -> None:
    """Refuse blocks that are out of order, or have slipped by a missing number."""
    wrong = np.flatnonzero(found != expected)
    if len(wrong):
        block = wrong[0]
        raise InputError(
            f"{file}: block {block + 1} should start with the {what} {expected[block]:g}, "
            f"not {found[block]:g}"
        )
