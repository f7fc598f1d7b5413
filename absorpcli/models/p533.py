"""The absorption term of Recommendation ITU-R P.533."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power, take, where_needed
from absorpcli.models.case import Cases, half_a_year_on, mix_months
from absorpcli.physics.constants import P533Constants
from absorpcli.physics.elayer import critical_mhz
from absorpcli.physics.magnetic import Field
from absorpcli.physics.path import point_along
from absorpcli.physics.sun import Sky, sky_at


class P533:
    def __init__(self, k: P533Constants) -> None:
        self.k = k
        self.field = Field(k.field.terms, k.field.height_km)
        noon, self.spans = np.array(k.noon), np.array(k.exponent).T.copy()
        self.noon_lat_deg, self.noon = noon[:, 0], noon[:, 1:].ravel()

    def absorption_db(self, cases: Cases) -> Array:
        """L = N (1 + 0.0067 R) sec i · mean(T) / (f + fL)², over the points where the ray crosses 90 km."""
        fl_mhz, dip = self.gyro_and_dip(cases.sky)
        if cases.track.has_ends:
            term = np.zeros(cases.size)
            for rows, lat_deg, lon_deg in crossings(cases):
                part = take(cases, rows)
                sky = sky_at(part.time_days, lat_deg, lon_deg)
                term[rows] += self.term(part, sky, self.gyro_and_dip(sky)[1]) / (2 * part.ray.hops)
        else:
            term = self.term(cases, cases.sky, dip)
        activity = 1 + self.k.rz_slope * np.minimum(cases.rz, self.k.rz_cap)
        loss_db: Array = cases.ray.hops * activity * cases.ray.sec_i * term / (cases.freq_mhz + fl_mhz) ** 2
        return loss_db

    def term(self, cases: Cases, sky: Sky, dip: Array) -> Array:
        """T = noon · φ(fv / foE) · F(χ) / F(χ at noon), at one point of each path."""
        season = half_a_year_on(cases.season, sky.lat_deg < 0)
        p = self.exponent(sky, dip, season)
        noon_chi = np.abs(sky.lat_deg * RADIAN - sky.declination)
        daily = self.diurnal(np.arccos(sky.cos_chi), p) / self.diurnal(noon_chi, p)
        penetration = self.penetration(cases.fv_mhz / self.foe_mhz(sky, cases.rz))
        term: Array = self.noon_factor(sky.lat_deg, season) * penetration * daily
        return term

    def gyro_and_dip(self, sky: Sky) -> tuple[Array, Array]:
        """fL = |fH sin(dip)| in MHz, and the dip in radians."""
        down_gauss, dip = self.field.down_and_dip(sky.sin_lat, sky.cos_lat, sky.lon_deg)
        return self.k.field.mhz_per_gauss * np.abs(down_gauss), dip

    def foe_mhz(self, sky: Sky, rz: Array) -> Array:
        return critical_mhz(sky, polynomial(np.minimum(rz, self.k.rz_cap), self.k.flux), self.k.foe)

    def noon_factor(self, lat_deg: Array, season: Array) -> Array:
        """Linear between the table's evenly spaced latitudes, and held beyond the last."""
        position = np.minimum(np.abs(lat_deg), self.noon_lat_deg[-1]) / self.noon_lat_deg[1]
        row = np.minimum(position.astype(np.intp), len(self.noon_lat_deg) - 2)
        fraction, start = position - row, 12 * row
        return mix_months(
            season, lambda month: (1 - fraction) * self.noon[start + month] + fraction * self.noon[start + month + 12]
        )

    def exponent(self, sky: Sky, dip: Array, season: Array) -> Array:
        """p, a polynomial in the modified dip."""
        starts, ends, *coefficients = self.spans
        modip_deg = np.minimum(np.arctan2(np.abs(dip), np.sqrt(np.abs(sky.cos_lat))) / RADIAN, ends[-1])

        def monthly(month: Array) -> Array:
            span = 2 * month + (modip_deg > ends[2 * month])
            x = (modip_deg - starts[span]) * (2 / (ends - starts))[span] - 1
            return polynomial(x, [row[span] for row in coefficients])

        return mix_months(season, monthly)

    def diurnal(self, chi: Array, p: Array) -> Array:
        """F(χ)."""
        k = self.k.diurnal
        return np.maximum(power(cosine(k.scale * np.minimum(chi, k.chi_max * RADIAN)), p), k.floor)

    def penetration(self, ratio: Array) -> Array:
        """φ(fv / foE)."""
        k = self.k.penetration
        v = polynomial((np.minimum(ratio, k.tail.up_to) - k.tail.centre) / k.tail.width, k.tail.v)
        for piece in reversed(k.pieces):
            v = np.where(ratio <= piece.up_to, polynomial((ratio - piece.centre) / piece.width, piece.v), v)
        return np.minimum(v, k.cap) / k.unit

    def auroral(self, cases: Cases) -> Array:
        """Whether the midpoint, or a point where the ray crosses 90 km, lies in or beyond the auroral zone."""
        latitude = self.field.geomagnetic_lat_deg
        lat_deg, lon_deg = cases.track.lat_deg, cases.track.lon_deg
        tilt_deg = np.arccos(self.field.axis[2]) / RADIAN
        possible = np.abs(lat_deg) > self.k.auroral_lat - tilt_deg
        highest = np.abs(where_needed(possible, cases.size, latitude, lat_deg, lon_deg))
        if cases.track.has_ends:
            highest = np.broadcast_to(highest, cases.size).copy()
            for rows, lat_deg, lon_deg in crossings(cases):
                highest[rows] = np.fmax(highest[rows], np.abs(latitude(lat_deg, lon_deg)))
        return highest > self.k.auroral_lat


def crossings(cases: Cases) -> Iterator[tuple[Array | slice, Array, Array]]:
    """Each point in turn where the ray crosses the absorbing layer: the rows that have it, and its place."""
    for hop in range(int(cases.ray.hops.max())):
        rows = slice(None) if cases.ray.hops.min() > hop else np.flatnonzero(cases.ray.hops > hop)
        track, ray = take(cases.track, rows), take(cases.ray, rows)
        hop_km = track.distance_km / ray.hops
        for side in (-1, 1):
            from_midpoint_km = (hop - (ray.hops - 1) / 2) * hop_km + side * (hop_km / 2 - ray.crossing_km)
            yield rows, *point_along(track, from_midpoint_km)
