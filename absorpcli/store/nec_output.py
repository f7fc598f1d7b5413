"""The radiation patterns in the output of NEC-2 or nec2c, as a table of gains.

NEC measures θ from the zenith, and φ anticlockwise from +x. The antenna is taken to face +x.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import InputError, quoted
from absorpcli.models.antenna_patterns import FLOOR_DBI, HIGHEST_DBI, GainTable

_FREQUENCY = re.compile(r"\s*FREQUENCY ?[=:]\s*([0-9]*\.[0-9]+(?:E[-+][0-9]{1,2})?) *MHZ", re.I)
_PATTERN_TITLE = re.compile(r"- +RADIATION PATTERNS +-")
_FREE_SPACE = re.compile(r"ANTENNA ENVIRONMENT[-\s]+FREE SPACE")
_STARTS_WITH_NUMBER = re.compile(r"\s*[-+]?\.?[0-9]")
_FIELD = r"\s*([-+]?[0-9]{0,4}\.[0-9]{1,6})(?![0-9.])"
_ROW = re.compile(_FIELD * 5)  # θ, φ, two partial gains, and the total
_MOST_HEADING_LINES = 12

_NULL_DBI = -999  # NEC prints -999.99 for no signal
_MOST_FREQUENCIES = 1000
_MOST_GAINS = 5_000_000  # on the grid that holds all the frequencies' directions
_WIDEST_AZIMUTH_GAP_DEG = 90
_WIDEST_ELEVATION_GAP_DEG = 30
# Shares of the first elevation above the horizon. They lie so close that a line in dB between
# two of them follows a line in amplitude to 0.01 dB.
_LOW_ANGLE_SHARES = 2 ** (-np.arange(1, 65) / 8)


class _Row(NamedTuple):
    theta_deg: float
    phi_deg: float
    gain_dbi: float


# One frequency's gains in dBi, by azimuth off the beam and then by elevation.
_Cuts = dict[float, dict[float, float]]


def is_nec_output(text: str) -> bool:
    """Return whether the text is NEC's output, with or without a pattern."""
    return "NUMERICAL ELECTROMAGNETICS CODE" in text or bool(_PATTERN_TITLE.search(text))


def is_nec_input(text: str) -> bool:
    """Return whether the text has the cards of NEC's input: wires, and the end of the geometry."""
    return all(re.search(rf"(?mi)^{card}\b", text) for card in ("GW", "GE"))


def parse_nec_output(text: str, file: str) -> GainTable:
    """Return the gains of all the patterns in NEC's output. `file` names it in errors."""
    rows_by_mhz = _read_rows(text, file)
    freq_mhz = sorted(rows_by_mhz)
    all_cuts = [_elevation_cuts(rows_by_mhz[mhz]) for mhz in freq_mhz]
    for mhz, cuts in zip(freq_mhz, all_cuts, strict=True):
        if not any(gain > _NULL_DBI for cut in cuts.values() for gain in cut.values()):
            raise InputError(f"{file} has no signal above the horizon at {mhz:g} MHz")

    azimuth_deg = np.unique([azimuth for cuts in all_cuts for azimuth in cuts])
    elevation_deg = _elevation_axis(all_cuts)
    if len(freq_mhz) * len(azimuth_deg) * len(elevation_deg) > _MOST_GAINS:
        raise InputError(f"{file} has too many directions; use the same ones at every frequency")

    warnings = [warning for cuts in all_cuts for warning in _coverage_warnings(cuts)]
    all_rows = (row for rows in rows_by_mhz.values() for row in rows)
    if _FREE_SPACE.search(text) or any(map(_is_signal_below_horizon, all_rows)):
        warnings.append("is a model in free space, so its gains lack the ground's reflection")
    return GainTable(
        np.array(freq_mhz),
        azimuth_deg,
        elevation_deg,
        np.array([_on_grid(cuts, azimuth_deg, elevation_deg) for cuts in all_cuts]),
        valid_mhz=[(mhz, mhz) for mhz in freq_mhz],
        warnings=list(dict.fromkeys(warnings)),
    )


def _read_rows(text: str, file: str) -> dict[float, list[_Row]]:
    """Return the rows of every pattern, by frequency."""
    rows_by_mhz: dict[float, list[_Row]] = {}
    freq_mhz = 0.0
    lines = enumerate(text.split("\n"), 1)
    for line_number, line in lines:
        if match := _FREQUENCY.match(line):
            freq_mhz = float(match[1][:20])
            rows_by_mhz.setdefault(freq_mhz, [])
            if len(rows_by_mhz) > _MOST_FREQUENCIES:
                raise InputError(f"{file} has more than {_MOST_FREQUENCIES} frequencies")
        elif _PATTERN_TITLE.search(line):
            if not freq_mhz:
                raise InputError(f"{file}, line {line_number}: the pattern has no frequency")
            rows_by_mhz[freq_mhz] += _read_pattern(lines, line_number, file)

    counts = [len(rows) for rows in rows_by_mhz.values()]
    if not any(counts):
        raise InputError(f"{file} holds no radiation pattern; run NEC with an RP card")
    # NEC signs off with its run time. Without that, the last frequency must match the one before.
    if "RUN TIME" not in text and len(counts) > 1 and counts[-1] < counts[-2]:
        raise InputError(f"{file} is cut short at {freq_mhz:g} MHz")
    return {mhz: rows for mhz, rows in rows_by_mhz.items() if rows}


def _read_pattern(lines: Iterator[tuple[int, str]], title_line: int, file: str) -> list[_Row]:
    """Read one pattern's headings and rows from `lines`, and the line that ends them."""
    headings: list[str] = []
    rows = []
    for line_number, line in lines:
        if _STARTS_WITH_NUMBER.match(line):
            rows.append(_parse_row(line, f"{file}, line {line_number}"))
        elif rows or len(headings) == _MOST_HEADING_LINES:
            break
        else:
            headings.append(line)

    where = f"{file}, line {title_line}"
    thetas = {row.theta_deg for row in rows}
    phis = {row.phi_deg for row in rows}
    if not rows or len(rows) < len(thetas) * len(phis):
        raise InputError(f"{where}: the pattern is cut short after {len(rows)} rows")
    if not any("POWER GAINS" in heading for heading in headings):
        raise InputError(
            f"{where}: the pattern must give POWER GAINS, since directive gains leave out the "
            "losses; on the RP card, set the third digit of XNDA to 0"
        )
    return rows


def _parse_row(line: str, where: str) -> _Row:
    match = _ROW.match(line)
    if not match:
        problem = "the row is cut short or damaged: expected two angles and three gains"
        raise InputError(f"{where}: {problem}, not {quoted(line.strip())}")
    row = _Row(theta_deg=float(match[1]), phi_deg=float(match[2]), gain_dbi=float(match[5]))
    if row.gain_dbi > HIGHEST_DBI:
        raise InputError(f"{where}: no antenna has a gain of {row.gain_dbi:g} dBi")
    return row


def _direction_deg(row: _Row) -> tuple[float, float]:
    """Return a row's azimuth, clockwise from the beam, and its elevation."""
    theta_deg = (row.theta_deg + 180) % 360 - 180
    azimuth_deg = -row.phi_deg
    if theta_deg < 0:  # past the zenith, on the opposite side
        azimuth_deg += 180
    return round(azimuth_deg % 360, 4), round(90 - abs(theta_deg), 4)


def _is_signal_below_horizon(row: _Row) -> bool:
    """Over ground, NEC leaves out a θ above 90°. Below -90° it prints gains that mean nothing."""
    return 90 < row.theta_deg < 270 and row.gain_dbi > _NULL_DBI


def _elevation_cuts(rows: list[_Row]) -> _Cuts:
    """Sort one frequency's rows above the horizon into vertical cuts, one for each azimuth.

    A horizontal cut beside a vertical one says nothing of the other elevations. So an azimuth
    is left out if it spans less than half the elevations of the widest cut.
    """
    cuts: _Cuts = defaultdict(dict)
    zenith = {}  # it belongs to every azimuth
    for row in rows:
        azimuth_deg, elevation_deg = _direction_deg(row)
        if elevation_deg == 90:
            zenith = {elevation_deg: row.gain_dbi}
        elif elevation_deg >= 0:
            cuts[azimuth_deg][elevation_deg] = row.gain_dbi
    spans_deg = {azimuth_deg: max(cut) - min(cut) for azimuth_deg, cut in cuts.items()}
    widest_deg = max(spans_deg.values(), default=0)
    return {
        azimuth_deg: dict(sorted((cuts[azimuth_deg] | zenith).items()))
        for azimuth_deg in sorted(cuts)
        if spans_deg[azimuth_deg] >= widest_deg / 2
    }


def _elevation_axis(all_cuts: list[_Cuts]) -> Array:
    """Return every elevation of the cuts, and more between the horizon and the first above it."""
    listed_deg = np.unique([each for cuts in all_cuts for cut in cuts.values() for each in cut])
    if len(listed_deg) == 1 or listed_deg[0] > 0:
        return listed_deg
    return np.union1d(listed_deg, listed_deg[1] * _LOW_ANGLE_SHARES)


def _on_grid(cuts: _Cuts, azimuth_deg: Array, elevation_deg: Array) -> Array:
    """Return one frequency's gains, azimuths by elevations."""
    gain_dbi = np.array([_along_cut(cut, elevation_deg) for cut in cuts.values()])
    if len(cuts) == len(azimuth_deg):
        return gain_dbi
    rings = [np.interp(azimuth_deg, list(cuts), ring, period=360) for ring in gain_dbi.T]
    return np.transpose(rings)


def _along_cut(cut: dict[float, float], elevation_deg: Array) -> Array:
    """Interpolate a vertical cut in dB, but in amplitude between the horizon and the next row.

    Real ground puts a null at the horizon, from which the amplitude rises in a straight line.
    """
    listed_deg = list(cut)
    listed_dbi = np.maximum(list(cut.values()), FLOOR_DBI)
    gain_dbi: Array = np.interp(elevation_deg, listed_deg, listed_dbi)
    if len(cut) > 1 and listed_deg[0] == 0:
        is_low = elevation_deg < listed_deg[1]
        amplitude = np.interp(elevation_deg[is_low], listed_deg, 10 ** (listed_dbi / 20))
        gain_dbi[is_low] = 20 * np.log10(amplitude)
    return gain_dbi


def _coverage_warnings(cuts: _Cuts) -> list[str]:
    """Return a warning for each way in which the cuts leave much of the sky out."""
    azimuths_deg = list(cuts)
    elevations_deg = sorted({elevation for cut in cuts.values() for elevation in cut})
    warnings = []
    azimuth_gap_deg = np.diff([*azimuths_deg, azimuths_deg[0] + 360]).max()
    if len({azimuth % 180 for azimuth in azimuths_deg}) == 1:
        warnings.append("is only a vertical cut, which has to stand for every azimuth")
    elif azimuth_gap_deg > _WIDEST_AZIMUTH_GAP_DEG:
        warnings.append(f"has no gains over {azimuth_gap_deg:g}° of azimuth, so they are guessed")
    elevation_gap_deg = np.diff([0, *elevations_deg, 90]).max()
    if len(elevations_deg) == 1:
        warnings.append("is only a horizontal cut, which has to stand for every elevation")
    elif elevation_gap_deg > _WIDEST_ELEVATION_GAP_DEG:
        warnings.append(
            f"has no gains over {elevation_gap_deg:g}° of elevation, so they are guessed"
        )
    return warnings
