"""The absorption term of Recommendation ITU-R P.533."""

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power, slope_angle, take
from absorpcli.models.cases import Cases, Crossings
from absorpcli.physics.geomagnetic import GeomagneticField, latitude_about
from absorpcli.physics.ionosphere import P533Constants, critical_mhz
from absorpcli.physics.sun import Sky, half_a_year_on, mix_months


class P533:
    def __init__(self, k: P533Constants) -> None:
        self.constants = k
        self.field = GeomagneticField(k.field.terms, k.field.height_km)
        noon, self.spans = np.array(k.noon), np.array(k.exponent).T.copy()
        self.noon_lat_deg, self.noon = noon[:, 0], noon[:, 1:].ravel()

    def absorption_db(self, cases: Cases) -> Array:
        if cases.p533_db is not None:
            return cases.p533_db
        loss_db = self.absorption_along_ray_db(cases, Crossings(cases))
        if (
            cases.track.has_ends
            and (vertical := (cases.track.east == 0) & (cases.track.north == 0)).any()
        ):
            # Crossings are taken in single precision. A path of no length gets the very value that it would alone.
            rows = np.flatnonzero(vertical)
            loss_db[rows] = self.absorption_db(take(cases, rows))
        return loss_db

    def absorption_along_ray_db(self, cases: Cases, crossings: Crossings) -> Array:
        """L = N (1 + 0.0067 R) sec i · mean(T / (f + fL)²), over the points where the ray crosses 90 km.

        T = noon · φ(fv / foE) · F(χ) / F(χ at noon). The cases may have several rows of frequencies.
        """
        sky, spread = crossings.sky, crossings.spread
        fl_mhz, dip = self.gyro_and_dip(sky)
        season = half_a_year_on(spread(cases.season), sky.lat_deg < 0)
        p = self.exponent(sky, dip, season)
        noon_chi = np.abs(sky.lat_deg * RADIAN - sky.declination)
        daily = self.diurnal(np.arccos(sky.cos_chi), p) / self.diurnal(noon_chi, p)
        penetration = self.penetration(spread(cases.fv_mhz) / self.foe_mhz(sky, spread(cases.rz)))
        wave_mhz = cases.wave_mhz(spread(cases.freq_mhz), fl_mhz)
        term = self.noon_factor(sky.lat_deg, season) * daily * penetration / wave_mhz**2
        activity = 1 + self.constants.rz_slope * np.minimum(cases.rz, self.constants.rz_cap)
        loss_db: Array = cases.ray.hops * activity * cases.ray.sec_i * crossings.mean(term)
        return loss_db

    def gyro_and_dip(self, sky: Sky) -> tuple[Array, Array]:
        """fL = |fH sin(dip)| in MHz, and the dip in radians."""
        down_gauss, dip = self.field.down_and_dip(sky.sin_lat, sky.cos_lat, sky.lon_deg)
        return self.constants.field.mhz_per_gauss * np.abs(down_gauss), dip

    def foe_mhz(self, sky: Sky, rz: Array) -> Array:
        return critical_mhz(
            sky,
            polynomial(np.minimum(rz, self.constants.rz_cap), self.constants.flux),
            self.constants.foe,
        )

    def noon_factor(self, lat_deg: Array, season: Array) -> Array:
        """Linear between the table's evenly spaced latitudes, and held beyond the last."""
        position = np.minimum(np.abs(lat_deg), self.noon_lat_deg[-1]) / self.noon_lat_deg[1]
        row = np.minimum(position.astype(np.intp), len(self.noon_lat_deg) - 2)
        fraction, start = position - row, 12 * row
        return mix_months(
            season,
            lambda month: (
                (1 - fraction) * self.noon[start + month] + fraction * self.noon[start + month + 12]
            ),
        )

    def exponent(self, sky: Sky, dip: Array, season: Array) -> Array:
        """p, a polynomial in the modified dip."""
        starts, ends, *coefficients = self.spans
        modip_deg = np.minimum(
            slope_angle(np.abs(dip), np.sqrt(np.abs(sky.cos_lat))) / RADIAN, ends[-1]
        )

        def monthly(month: Array) -> Array:
            span = 2 * month + (modip_deg > ends[2 * month])
            x = (modip_deg - starts[span]) * (2 / (ends - starts))[span] - 1
            return polynomial(x, [row[span] for row in coefficients])

        return mix_months(season, monthly)

    def diurnal(self, chi: Array, p: Array) -> Array:
        """F(χ)."""
        k = self.constants.diurnal
        return np.maximum(power(cosine(k.scale * np.minimum(chi, k.chi_max * RADIAN)), p), k.floor)

    def penetration(self, ratio: Array) -> Array:
        """φ(fv / foE)."""
        k = self.constants.penetration
        v = polynomial((np.minimum(ratio, k.tail.up_to) - k.tail.centre) / k.tail.width, k.tail.v)
        for piece in reversed(k.pieces):
            v = np.where(
                ratio <= piece.up_to, polynomial((ratio - piece.centre) / piece.width, piece.v), v
            )
        return np.minimum(v, k.cap) / k.unit

    def auroral(self, cases: Cases) -> Array:
        """Whether the midpoint, or a point where the ray crosses 90 km, lies in or beyond the auroral zone."""

        def beyond(sky: Sky) -> Array:
            return np.abs(latitude_about(self.field.axis, sky)) > self.constants.auroral_lat

        if not cases.track.has_ends:
            return beyond(cases.sky)
        crossings = Crossings(cases)
        anywhere: Array = beyond(cases.sky) | (crossings.mean(beyond(crossings.sky)) > 0)
        return anywhere
