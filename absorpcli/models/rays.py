"""The four rays that a path may take, and the field that each delivers (ITU-R P.533).

Arrays have a path in each column, or with `Rays` a ray. Those that depend on the frequency have a row for each.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, single, take, wrap
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.link_constants import LinkConstants
from absorpcli.models.p533_absorption import P533
from absorpcli.physics.geomagnetic import GeomagneticField, latitude_about
from absorpcli.physics.geometry import EARTH_RADIUS_KM, curved_ray, longest_hop_km, unit_vector
from absorpcli.physics.ionosphere import F2, f2_layer, map_values
from absorpcli.physics.sun import Sky, sky_along

FIRST_F, SECOND_F, FIRST_E, SECOND_E = range(4)
NO_FIELD_DBUV = -3000.0  # of a ray that does not exist
_WINTER_EQUINOX_SUMMER = np.array([0, 0, 1, 1, 1, 2, 2, 2, 1, 1, 1, 0])


class Rays(NamedTuple):
    """The rays of some paths, with all that does not depend on the frequency."""

    cases: Cases
    crossings: Crossings
    path: Array  # the path of each ray
    slots: Array  # for each of the four kinds and each path: its ray, or -1
    is_e: Array
    muf_mhz: Array
    screened_mhz: Array  # up to this frequency, E keeps the wave from an F ray
    losses_db: dict[str, Array]  # all but the absorption and the loss above the MUF, as at 1 km
    absorption_share: Array

    def by_path(self, values: Array, missing: float) -> Array:
        """The rays' values with the four kinds as the first axis and the paths as the last."""
        return np.stack([np.where(slot < 0, missing, values[..., slot]) for slot in self.slots])

    @property
    def highest(self) -> Array:
        """For each path, the ray that sets its MUF: the first F ray or the first E ray."""
        f, e = self.slots[FIRST_F], self.slots[FIRST_E]
        highest: Array = np.where((e >= 0) & (self.muf_mhz[e] > self.muf_mhz[f]), e, f)
        return highest


class Fields(NamedTuple):
    """What the rays deliver for 1 kW, in dB(µV/m), and what they lose above their MUF."""

    ray_dbuv: Array
    above_muf_db: Array
    kinds_dbuv: Array  # by kind of ray, frequency and path
    reported: (
        Array  # by frequency and path: the strongest ray, or above the MUF the one that sets it
    )
    above_muf: Array


class SkyWaveModel:
    """`maps` gives a month's matrix of the F2 layer."""

    def __init__(self, k: LinkConstants, p533: P533, maps: Callable[[int], Array]) -> None:
        self.constants, self.p533, self.maps = k, p533, maps
        self.field = GeomagneticField(p533.constants.field.terms, k.muf.field_km)
        self.pole = np.array(unit_vector(*np.array(k.auroral.pole)))
        table = np.array(k.auroral.loss_db, np.float32).reshape(6, 8, 8)
        self.auroral_db = np.concatenate([np.zeros((6, 1, 8), np.float32), table], axis=1).ravel()

    def trace(self, paths: Cases, e_height_km: float) -> Rays:
        """Each layer's ray with the fewest hops, and its ray with one more. Long paths have no E rays."""
        k, heights, size = self.constants, self.p533.constants.path, paths.size
        distance_km = np.broadcast_to(paths.track.distance_km, size)
        middle = self.layer(paths, paths.sky)
        f_height_km = np.broadcast_to(middle.height_km(k.muf), size)
        f_hop_km = np.minimum(longest_hop_km(f_height_km, k.rays.lowest_elevation), middle.reach_km)
        f_hops = np.maximum(np.ceil(distance_km / f_hop_km), 1)
        short = np.flatnonzero(distance_km <= heights.e_path_km)
        e_hop_km = longest_hop_km(np.array(e_height_km), k.rays.lowest_elevation)
        e_hops = np.maximum(np.ceil(distance_km[short] / e_hop_km), 1)

        path = np.concatenate([np.arange(size), np.arange(size), short, short])
        is_e, slots = np.arange(len(path)) >= 2 * size, np.full((4, size), -1)
        slots[np.repeat(np.arange(4), [size, size, len(short), len(short)]), path] = np.arange(
            len(path)
        )
        hops = np.concatenate([f_hops, f_hops + 1, e_hops, e_hops + 1])
        height_km = np.where(is_e, e_height_km, f_height_km[path])
        ray = curved_ray(
            distance_km[path], hops, height_km, heights.crossing_km, heights.incidence_km
        )
        cases = take(paths, path)._replace(row=np.arange(len(path)), ray=ray)

        low_foe, high_foe = np.zeros((2, size))
        if len(short):
            low_foe[short], high_foe[short] = self._foe_near_the_ends(take(paths, short))
        muf_mhz = low_foe[path] * ray.sec_i
        muf_mhz[: 2 * size] = self._f_muf_mhz(paths, middle, f_hops).ravel()
        screened_mhz = np.where(is_e, 0, k.rays.screening * ray.sec_i * high_foe[path])

        crossings = Crossings(cases)
        share = 1 - np.interp(
            cases.track.distance_km, k.fitted.distance_km, k.fitted.absorption_spared
        )
        losses_db = self._losses_db(cases, crossings)
        return Rays(cases, crossings, path, slots, is_e, muf_mhz, screened_mhz, losses_db, share)

    def fields(self, rays: Rays, freq_mhz: Array, absorption_db: Array) -> Fields:
        """`freq_mhz` and `absorption_db` have a ray in each column."""
        k = self.constants.field
        scale, step, most = (
            np.where(rays.is_e, *pair) for pair in zip(k.above_e_muf, k.above_f_muf, strict=True)
        )
        excess = np.maximum(freq_mhz / rays.muf_mhz - 1, 0)
        above_muf_db = np.minimum(scale * np.sqrt(excess) + step, most) * (excess > 0)
        ray_dbuv = (
            k.at_1_km_dbuv
            - sum(rays.losses_db.values())
            - rays.absorption_share * absorption_db
            - above_muf_db
        )
        ray_dbuv = np.where(
            freq_mhz <= rays.screened_mhz, 2 * NO_FIELD_DBUV, np.maximum(ray_dbuv, NO_FIELD_DBUV)
        )

        kinds_dbuv, highest = rays.by_path(ray_dbuv, 2 * NO_FIELD_DBUV), rays.highest
        strongest = rays.slots[kinds_dbuv.argmax(axis=0), np.arange(len(highest))]
        above_muf = excess[:, highest] > 0
        return Fields(
            ray_dbuv, above_muf_db, kinds_dbuv, np.where(above_muf, highest, strongest), above_muf
        )

    def layer(self, paths: Cases, sky: Sky) -> F2:
        """The F2 layer at one point of each path."""
        gauss, dip = self.field.strength_and_dip(sky.sin_lat, sky.cos_lat, sky.lon_deg)
        utc_hours, r = (
            wrap(paths.time_days, 1) * 24,
            np.minimum(paths.rz, self.p533.constants.rz_cap),
        )
        fof2_mhz, m3000 = map_values(self.maps, paths.season, utc_hours, sky, dip, r)
        gyro_mhz = self.p533.constants.field.mhz_per_gauss * gauss
        return f2_layer(
            fof2_mhz, m3000, self.p533.foe_mhz(sky, paths.rz), gyro_mhz, self.constants.muf
        )

    def _f_muf_mhz(self, paths: Cases, middle: F2, hops: Array) -> Array:
        """The two F rays' MUF, from the worse of the middles of the first ray's first and last hops."""
        distance_km = paths.track.distance_km
        hop_km, from_midpoint_km = (
            distance_km / np.array([hops, hops + 1]),
            distance_km * (1 - 1 / hops) / 2,
        )
        if not paths.track.has_ends or hops.max() == 1:
            return middle.muf_mhz(hop_km, self.constants.muf)
        skies = _either_side(paths, from_midpoint_km)
        first, last = (self.layer(paths, sky).muf_mhz(hop_km, self.constants.muf) for sky in skies)
        return np.where(
            hops == 1, middle.muf_mhz(hop_km, self.constants.muf), np.minimum(first, last)
        )

    def _foe_near_the_ends(self, paths: Cases) -> tuple[Array, Array]:
        """The lower and the higher of the two."""
        from_midpoint_km = (
            np.maximum(paths.track.distance_km / 2 - self.constants.rays.e_point_km, 0)
            * paths.track.has_ends
        )
        skies = _either_side(paths, from_midpoint_km)
        first, last = (self.p533.foe_mhz(sky, paths.rz) for sky in skies)
        return np.minimum(first, last), np.maximum(first, last)

    def _losses_db(self, cases: Cases, crossings: Crossings) -> dict[str, Array]:
        k, ray, a, distance_km = (
            self.constants.field,
            cases.ray,
            EARTH_RADIUS_KM,
            cases.track.distance_km,
        )
        half_chord = np.sin((distance_km / (4 * a * ray.hops)).astype(np.float32))
        slant_km = (
            2 * ray.hops * np.sqrt(ray.height_km**2 + 4 * a * (a + ray.height_km) * half_chord**2)
        )
        sinc = np.maximum(np.abs(np.sinc(distance_km / (np.pi * a))), 1e-9)
        return {
            "spreading_db": 20 * np.log10(slant_km),
            "ground_db": k.ground_db * np.minimum(ray.hops - 1, k.most_reflections),
            "auroral_db": self._auroral_db(cases, crossings),
            "other_db": np.array([k.other_db]),
            "focusing_db": np.maximum(10 * np.log10(sinc), -k.most_focus_db),
            "long_path_db": np.interp(
                distance_km, self.constants.fitted.distance_km, self.constants.fitted.loss_db
            ),
        }

    def _auroral_db(self, cases: Cases, crossings: Crossings) -> Array:
        """Table 2 of P.533 at each crossing's own geomagnetic latitude, season and mean solar time."""
        k, sky = self.constants.auroral, crossings.sky
        band = np.clip((np.abs(latitude_about(self.pole, sky)) - k.from_lat) / 5 + 1, 0, 8).astype(
            np.intp
        )
        hours = crossings.spread(wrap(cases.time_days, 1) * 24) + sky.lon_deg / 15
        block = np.minimum(wrap(hours - 0.9999, 24) / 3, 7).astype(np.intp)
        long_hop = cases.track.distance_km / cases.ray.hops > k.long_hop_km
        north = _WINTER_EQUINOX_SUMMER[cases.month]
        page = np.where(
            sky.lat_deg < 0,
            *(crossings.spread(3 * long_hop + season) for season in (2 - north, north)),
        )
        return crossings.mean(self.auroral_db[(9 * page + band) * 8 + block])


def _either_side(paths: Cases, from_midpoint_km: Array) -> list[Sky]:
    """The skies at this distance before and after the midpoints, in single precision."""
    return [
        sky_along(paths.sky, paths.track, single(side * from_midpoint_km), single)
        for side in (-1, 1)
    ]
