"""The series in place and time in which the CCIR maps are written (ITU-R P.1239).

A map's value is the sum of its coefficients, each times a place term and a time term. With μ the
modified dip, the place terms are sinᵏμ, and sinᵏμ cosᵐlat times cos and sin of m lon. The time
terms are the harmonics of T = 15° × UTC - 180°. Each map is given for a quiet and an active sun.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, powers, product, sine, take
from absorpcli.physics.sun import Sky, mix_maps


class MapShape(NamedTuple):
    """How many terms a map has."""

    powers: Sequence[int]  # of sin μ, for each harmonic m of longitude from 0 up
    time_terms: int

    @property
    def rows_by_harmonic(self) -> list[int]:
        """The number of place terms for each m. Above 0, each power has a cosine and a sine."""
        return [self.powers[0], *(2 * count for count in self.powers[1:])]

    @property
    def place_terms(self) -> int:
        return sum(self.rows_by_harmonic)


def joint_matrix(maps: Sequence[Array], shapes: Sequence[MapShape]) -> Array:
    """Return several maps of one month as one matrix, so that one product evaluates them all.

    Each map has the axes (level of the sun, place term, time term), as in its file. The first
    map's place terms must include the others'. The matrix has a column for each of those, and a row
    for each level, map and time term.
    """
    widest = shapes[0]
    starts = np.cumsum([0, *widest.rows_by_harmonic])
    widened = []
    for coefficients, shape in zip(maps, shapes, strict=True):
        places = [starts[m] + np.arange(count) for m, count in enumerate(shape.rows_by_harmonic)]
        # The files have each sine of time before its cosine, and `_time_terms` has it after.
        sines = range(1, shape.time_terms, 2)
        time_order = [0, *(term for sin_term in sines for term in (sin_term + 1, sin_term))]
        full = np.zeros((2, widest.place_terms, shape.time_terms))
        full[:, np.concatenate(places)] = coefficients[..., time_order]
        widened.append(full)
    return np.concatenate(widened, axis=2).transpose(0, 2, 1).reshape(-1, widest.place_terms)


def map_values(
    matrix_of: Callable[[int], Array],
    shapes: Sequence[MapShape],
    season: Array,
    utc_hours: Array,
    sky: Sky,
    dip: Array,
    activity: Array,
) -> Array:
    """Return the maps' values, with a row for each map and a column for each point.

    `matrix_of` gives the `joint_matrix` of a month from 0 to 11. The dip is in radians. `activity`
    is 0 at the maps' quiet level and 1 at their active one, and the values are linear in it.
    """
    sin_modip = dip / np.sqrt(dip * dip + sky.cos_lat + 1e-30)
    lon = sky.lon_deg * RADIAN
    variables = (sin_modip, sky.cos_lat * cosine(lon), sky.cos_lat * sine(lon))
    places = np.array(np.broadcast_arrays(*variables, season, utc_hours)[:3], float)

    def values_in(months: list[int], rows: Array | slice) -> Array:
        matrices = np.concatenate([matrix_of(month) for month in months])
        by_place = _place_terms(places[:, rows], shapes[0])
        by_time = _time_terms(take(utc_hours, rows), shapes[0])
        if utc_hours.size == 1:  # then summing over the time first leaves a tenth of the work
            values = product(_sum_over_time(matrices, by_time, shapes), by_place)
        else:
            values = _sum_over_time(product(matrices, by_place), by_time, shapes)
        return values.reshape(len(months), 2, len(shapes), -1)

    quiet, active = mix_maps(np.broadcast_to(season, places.shape[1]), values_in)
    values: Array = quiet + activity * (active - quiet)
    return values


def _sum_over_time(factors: Array, by_time: Array, shapes: Sequence[MapShape]) -> Array:
    """Return the sums of factors times their time terms, with a row for each month, level and map.

    `factors` has the rows of one `joint_matrix` or more. `by_time` has as many columns, or one.
    """
    counts = [shape.time_terms for shape in shapes]
    columns = factors.shape[1]
    by_map = np.split(factors.reshape(-1, sum(counts), columns), np.cumsum(counts[:-1]), axis=1)
    sums = [np.einsum("ltc,tc->lc", part, by_time[: part.shape[1]]) for part in by_map]
    return np.stack(sums, axis=1).reshape(-1, columns)


def _time_terms(utc_hours: Array, shape: MapShape) -> Array:
    """Return the rows 1, cos T, sin T, cos 2T, sin 2T and so on, with a column for each time."""
    angle = (15 * utc_hours - 180) * RADIAN
    harmonics = np.empty((shape.time_terms // 2 + 1, 2, len(angle)))
    harmonics[0] = [[1], [0]]
    harmonics[1] = cosine(angle), sine(angle)
    twice_cos = 2 * harmonics[1, 0]
    for k in range(2, len(harmonics)):
        np.multiply(twice_cos, harmonics[k - 1], out=harmonics[k])
        harmonics[k] -= harmonics[k - 2]
    terms = harmonics.reshape(-1, len(angle))[1:]
    terms[0] = 1  # in place of sin 0
    return terms


def _place_terms(places: Array, shape: MapShape) -> Array:
    """Return the place terms, with a row for each term and a column for each point.

    `places` has the rows sin μ, x and y. x + iy is cos lat · exp(i lon), so the parts of its mth
    power are cosᵐlat cos (m lon) and cosᵐlat sin (m lon).
    """
    sin_modip, x, y = places
    count = len(x)
    by_modip = powers(sin_modip, out=np.empty((max(shape.powers), count)))
    by_lon = powers(x + 1j * y, out=np.empty((len(shape.powers), count), complex))
    cos_and_sin = np.stack([by_lon.real, by_lon.imag], axis=1)

    terms = np.empty((shape.place_terms, count))
    by_harmonic = np.split(terms, np.cumsum(shape.rows_by_harmonic[:-1]))
    by_harmonic[0][:] = by_modip[: shape.powers[0]]
    for m in range(1, len(shape.powers)):
        pairs = by_harmonic[m].reshape(-1, 2, count)
        np.multiply(by_modip[: len(pairs), None], cos_and_sin[m], out=pairs)
    return terms
