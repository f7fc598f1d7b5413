"""The absorption term of Recommendation ITU-R P.533.

    L = N (1 + 0.0067 R) sec i · mean(T / (f + fL)²)
    T = noon factor · F(χ) / F(χ at noon) · φ(fv / foE)

The mean is over the points where a ray of N hops crosses 90 km.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power, slope_angle, take
from absorpcli.models.cases import Cases, Crossings
from absorpcli.physics import e_layer
from absorpcli.physics.geomagnetic import GeomagneticField, latitude_about
from absorpcli.physics.p533_constants import P533Constants, PolynomialPiece
from absorpcli.physics.sun import Sky, half_a_year_on, mix_months


class AbsorbingLayer(NamedTuple):
    """The absorbing layer at each crossing of some rays: all that holds for every frequency."""

    crossings: Crossings
    strength: Array  # T without φ, in dB MHz²
    foe_mhz: Array
    fl_mhz: Array


class P533:
    """P.533's absorption, and the quantities of the lower ionosphere that it rests on."""

    def __init__(self, constants: P533Constants) -> None:
        self.constants = constants
        self._field = GeomagneticField(constants.field.terms, constants.field.height_km)
        noon = np.array(constants.noon)
        self._noon_lat_deg = noon[:, 0]
        self._noon_factors = noon[:, 1:].ravel()  # by latitude, and then by month
        self._exponent_table = np.array(constants.exponent).T.copy()

    def absorption_db(self, cases: Cases) -> Array:
        """Return each case's absorption over all its hops."""
        if cases.p533_db is not None:
            return cases.p533_db
        loss_db = self.absorption_along_ray_db(cases, self.absorbing_layer(cases, Crossings(cases)))
        is_vertical = (cases.track.east == 0) & (cases.track.north == 0)
        if cases.track.has_ends and is_vertical.any():
            # Crossings are in single precision. A path of no length gets the value it would alone.
            rows = np.flatnonzero(is_vertical)
            loss_db[rows] = self.absorption_db(take(cases, rows))
        return loss_db

    def absorbing_layer(self, cases: Cases, crossings: Crossings) -> AbsorbingLayer:
        """Return the layer at the cases' crossings, in the precision that those have.

        The south takes the north's other season.
        """
        sky = crossings.sky
        fl_mhz, dip = self.gyro_and_dip(sky)
        season = half_a_year_on(crossings.spread(cases.season), sky.lat_deg < 0)
        exponent = self.exponent(sky, dip, season)
        chi = np.arccos(sky.cos_chi)
        noon_chi = np.abs(sky.lat_deg * RADIAN - sky.declination)
        share_of_noon = self.diurnal(chi, exponent) / self.diurnal(noon_chi, exponent)
        strength = self.noon_factor(sky.lat_deg, season) * share_of_noon
        foe_mhz = self.foe_mhz(sky, crossings.spread(cases.rz), chi)
        return AbsorbingLayer(crossings, strength, foe_mhz, fl_mhz)

    def absorption_along_ray_db(self, cases: Cases, layer: AbsorbingLayer) -> Array:
        """Return L. The cases' frequencies may have several rows, and then the result has too."""
        crossings = layer.crossings
        penetration = self.penetration(crossings.spread(cases.fv_mhz) / layer.foe_mhz)
        wave_mhz = cases.wave_mhz(crossings.spread(cases.freq_mhz), layer.fl_mhz)
        mean_term = crossings.mean(layer.strength * penetration / wave_mhz**2)
        activity = 1 + self.constants.rz_slope * np.minimum(cases.rz, self.constants.rz_cap)
        loss_db: Array = cases.ray.hops * activity * cases.ray.sec_i * mean_term
        return loss_db

    def gyro_and_dip(self, sky: Sky) -> tuple[Array, Array]:
        """Return the longitudinal gyrofrequency fL = |fH sin dip|, and the dip in radians."""
        down_gauss, dip = self._field.down_and_dip(sky)
        return self.constants.field.mhz_per_gauss * np.abs(down_gauss), dip

    def foe_mhz(self, sky: Sky, rz: Array, chi: Array | None = None) -> Array:
        """Return the E layer's critical frequency. A caller who has χ saves a slow arccosine."""
        if chi is None:
            chi = np.arccos(sky.cos_chi)
        flux_sfu = polynomial(np.minimum(rz, self.constants.rz_cap), self.constants.flux)
        return e_layer.foe_mhz(sky, chi, flux_sfu, self.constants.foe)

    def noon_factor(self, lat_deg: Array, season: Array) -> Array:
        """Return T at noon and Rz 0: linear between the table's latitudes, and held beyond them."""
        latitudes_deg = self._noon_lat_deg.astype(lat_deg.dtype)
        factors = self._noon_factors.astype(lat_deg.dtype)
        position = np.minimum(np.abs(lat_deg), latitudes_deg[-1]) / latitudes_deg[1]
        row = np.minimum(position.astype(np.intp), len(latitudes_deg) - 2)
        fraction = position - row.astype(position.dtype)
        january = 12 * row

        def in_month(month: Array) -> Array:
            cell = january + month
            lower = factors.take(cell)
            higher = factors[12:].take(cell)
            factor: Array = (1 - fraction) * lower + fraction * higher
            return factor

        return mix_months(season, in_month)

    def exponent(self, sky: Sky, dip: Array, season: Array) -> Array:
        """Return p of F(χ): for each month, a polynomial on either of two spans of modified dip."""
        starts_deg, ends_deg, *coefficients = self._exponent_table.astype(dip.dtype)
        scales = 2 / (ends_deg - starts_deg)
        modip = slope_angle(np.abs(dip), np.sqrt(np.abs(sky.cos_lat)))
        modip_deg = np.minimum(modip / RADIAN, ends_deg[-1])

        def in_month(month: Array) -> Array:
            span = 2 * month + (modip_deg > ends_deg[::2].take(month))
            across_span = (modip_deg - starts_deg.take(span)) * scales.take(span) - 1
            return polynomial(across_span, [by_span.take(span) for by_span in coefficients])

        return mix_months(season, in_month)

    def diurnal(self, chi: Array, exponent: Array) -> Array:
        """Return F(χ), the absorption's change with the sun's zenith angle in radians."""
        constants = self.constants.diurnal
        angle = constants.scale * np.minimum(chi, constants.chi_max * RADIAN)
        return np.maximum(power(cosine(angle), exponent), constants.floor)

    def penetration(self, ratio: Array) -> Array:
        """Return φ(fv / foE), which is 1 for a wave that passes well through the E layer."""
        constants = self.constants.penetration
        ratios = ratio.ravel()
        value = _piece_value(constants.tail, np.minimum(ratios, constants.tail.up_to))
        start = -np.inf
        for piece in constants.pieces:
            within = np.flatnonzero((start < ratios) & (ratios <= piece.up_to))
            value[within] = _piece_value(piece, ratios[within])
            start = piece.up_to
        return np.minimum(value, constants.cap).reshape(ratio.shape) / constants.unit

    def auroral(self, cases: Cases) -> Array:
        """Return whether the midpoint or any crossing lies in or beyond the auroral zone."""

        def is_auroral(sky: Sky) -> Array:
            geomagnetic_lat_deg = latitude_about(self._field.dipole_axis, sky)
            return np.abs(geomagnetic_lat_deg) > self.constants.auroral_lat

        if not cases.track.has_ends:
            return is_auroral(cases.sky)
        crossings = Crossings(cases)
        anywhere: Array = is_auroral(cases.sky) | (crossings.mean(is_auroral(crossings.sky)) > 0)
        return anywhere


def _piece_value(piece: PolynomialPiece, ratio: Array) -> Array:
    return polynomial((ratio - piece.centre) / piece.width, piece.v)
