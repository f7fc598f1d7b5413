"""The series in place and time in which the CCIR maps are written (ITU-R P.1239).

A map's value is the sum of its coefficients, each times a place term and a time term. With μ the
modified dip, the place terms are sinᵏμ, and sinᵏμ cosᵐlat times cos and sin of m lon. The time
terms are the harmonics of T = 15° × UTC - 180°. Each map is given for a quiet and an active sun.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, product, sine
from absorpcli.physics.geomagnetic import harmonics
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
        # The files have each sine of time before its cosine, and `harmonics` has it after.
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
    time_angle = (15 * utc_hours - 180) * RADIAN
    variables = (
        sin_modip,
        sky.cos_lat * cosine(lon),
        sky.cos_lat * sine(lon),
        sine(time_angle),
        cosine(time_angle),
        activity,
    )
    points = np.array(np.broadcast_arrays(*variables, season)[:-1], float)
    is_one_moment = utc_hours.size == 1

    def for_rows(rows: Array | slice) -> Callable[[int], Array]:
        sin_modip, x, y, sin_time, cos_time, level = points[:, rows]
        by_place = _place_terms(sin_modip, x, y, shapes[0])
        moments = slice(1) if is_one_moment else slice(None)
        by_time = harmonics(sin_time[moments], cos_time[moments], shapes[0].time_terms // 2)

        def in_month(month: int) -> Array:
            levels = _sum_series(matrix_of(month), shapes, by_place, by_time)
            return np.array([quiet + level * (active - quiet) for quiet, active in levels])

        return in_month

    return mix_maps(np.broadcast_to(season, points.shape[1]), for_rows)


def _sum_series(
    matrix: Array, shapes: Sequence[MapShape], by_place: Array, by_time: Array
) -> list[Array]:
    """Return each map's values, with a row for each level of the sun and a column for each point.

    If all points share one moment, summing over the time first leaves a tenth of the work.
    """
    counts = [shape.time_terms for shape in shapes]
    boundaries = np.cumsum(counts[:-1])
    if by_time.shape[1] == 1:
        parts = np.split(matrix.reshape(2, sum(counts), -1), boundaries, axis=1)
        return [product(by_time[: part.shape[1], 0] @ part, by_place) for part in parts]
    parts = np.split(product(matrix, by_place).reshape(2, sum(counts), -1), boundaries, axis=1)
    return [np.einsum("ltp,tp->lp", part, by_time[: part.shape[1]]) for part in parts]


def _place_terms(sin_modip: Array, x: Array, y: Array, shape: MapShape) -> Array:
    """Return the place terms, with a row for each term and a column for each point.

    x + iy is cos lat · exp(i lon), so the parts of its mth power are cosᵐlat cos and sin (m lon).
    """
    powers = np.empty((max(shape.powers), len(x)))
    powers[0] = 1
    for k in range(1, len(powers)):
        np.multiply(powers[k - 1], sin_modip, out=powers[k])

    terms = np.empty((shape.place_terms, len(x)))
    row = shape.powers[0]
    terms[:row] = powers[:row]
    real = x
    imaginary = y
    for count in shape.powers[1:]:
        end = row + 2 * count
        np.multiply(powers[:count], real, out=terms[row:end:2])
        np.multiply(powers[:count], imaginary, out=terms[row + 1 : end : 2])
        next_real = real * x - imaginary * y
        imaginary = real * y + imaginary * x
        real = next_real
        row = end
    return terms
