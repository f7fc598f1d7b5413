"""The ground wave as one more ray. It needs no ionosphere, so flares and storms leave it alone."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from absorpcli.arrays import Array, single, take
from absorpcli.models.end_antennas import EndAntennas
from absorpcli.models.rays.records import Chance, Gains, Paths, RayKind, RayLosses, Rays
from absorpcli.models.reception import normal_distribution, sum_of_rays_db
from absorpcli.physics.geometry import Ray
from absorpcli.physics.ground_wave import ground_wave_field_dbuv

SHORTEST_KM = 1  # a shorter path counts as this long


def trace(paths: Paths) -> Rays | None:
    """Return the ground wave of each path of up to 3000 km.

    Its field is that of vertical polarisation. Its SNR adds both polarisations in power, each with
    its own field and its own gains.
    """
    constants = paths.medium.constants
    path = np.flatnonzero(paths.distance_km <= constants.ground_wave.longest_km)
    if not len(path):
        return None
    distance_km = np.maximum(paths.distance_km[path], SHORTEST_KM)
    ground = take(paths.medium.ground, path)
    spreading_db = 20 * np.log10(distance_km)
    lossless_dbuv = constants.field.at_1_km_dbuv - spreading_db + constants.ground_wave.monopole_db

    def losses(freq_mhz: Array) -> RayLosses:
        field_dbuv = _fields_dbuv(freq_mhz, distance_km, ground)
        vertical_dbuv = field_dbuv[0]
        surface_db = lossless_dbuv - vertical_dbuv
        every_day_db = {"spreading_db": spreading_db, "surface_db": surface_db}
        wave = (paths, path, freq_mhz, field_dbuv - vertical_dbuv, surface_db)
        sent_gain_db = partial(_sent_gain_db, *wave)
        return RayLosses(every_day_db, np.zeros(len(path)), _gains(*wave), sent_gain_db)

    def chance(freq_mhz: Array, margin_db: Array, _: Array) -> Chance:
        strong_share = normal_distribution(single(margin_db) / constants.chance.snr_spread_db)
        return Chance(strong_share, np.ones_like(strong_share), strong_share)

    zeros = np.zeros(len(path))
    geometry = Ray(zeros, height_km=zeros, elevation_deg=zeros, sec_i=zeros + 1, crossing_km=zeros)
    return Rays.without_muf(path, np.zeros_like(path), geometry, losses, chance)


def _fields_dbuv(freq_mhz: Array, distance_km: Array, ground: Array) -> Array:
    """Return the field of a 1 kW monopole, by polarisation (vertical first), frequency and ray."""
    field_dbuv = np.empty((2, *freq_mhz.shape))
    for name in set(ground.tolist()):
        at = np.flatnonzero(np.broadcast_to(ground == name, len(distance_km)))
        field_dbuv[..., at] = ground_wave_field_dbuv(freq_mhz[:, at], distance_km[at], name)
    return field_dbuv


def _gains(
    paths: Paths, path: Array, freq_mhz: Array, from_vertical_db: Array, surface_db: Array
) -> Gains:
    """Return each end's gain in the stronger polarisation, and the total that both give.

    The gain from height grows without end, but a ray and its reflection can only double the field
    of free space. The total is held to that, and each end gives up half of the excess.
    `surface_db` is how much weaker the vertical field is than that of free space.
    """
    antennas = paths.medium.antennas
    assert antennas, "the ground wave is traced only for a link"
    tx_db = antennas.tx.ground_wave_gains_db(path, freq_mhz)
    rx_db = antennas.rx.ground_wave_gains_db(path, freq_mhz)
    by_polarisation_db = from_vertical_db + tx_db + rx_db
    is_vertical = by_polarisation_db[0] >= by_polarisation_db[1]
    total_db = sum_of_rays_db(by_polarisation_db)
    most_db = surface_db + _most_over_free_space_db(paths, antennas, path, freq_mhz)
    excess_db = np.maximum(total_db - most_db, 0)
    return Gains(
        tx_dbi=np.where(is_vertical, tx_db[0], tx_db[1]) - excess_db / 2,
        rx_dbi=np.where(is_vertical, rx_db[0], rx_db[1]) - excess_db / 2,
        total_db=total_db - excess_db,
    )


def _sent_gain_db(
    paths: Paths, path: Array, freq_mhz: Array, from_vertical_db: Array, surface_db: Array
) -> Array:
    """Return what the sending antenna adds to the field at the surface, in both polarisations."""
    antennas = paths.medium.antennas
    assert antennas, "the ground wave is traced only for a link"
    total_db = sum_of_rays_db(from_vertical_db + antennas.tx.ground_wave_gains_db(path, freq_mhz))
    most_db = surface_db + _most_over_free_space_db(paths, [antennas.tx], path, freq_mhz)
    gain_db: Array = np.minimum(total_db, most_db)
    return gain_db


def _most_over_free_space_db(
    paths: Paths, ends: Sequence[EndAntennas], path: Array, freq_mhz: Array
) -> Array:
    """Return the most that these antennas can give over isotropic ones in free space."""
    limits = paths.medium.constants.ground_wave
    gains_dbi = [end.free_space_gain_dbi(path, freq_mhz) for end in ends]
    free_space_db = np.maximum(gains_dbi, limits.least_free_space_dbi).sum(axis=0)
    most_db: Array = free_space_db + limits.most_over_free_space_db
    return most_db


KIND = RayKind(
    layer="ground",
    description="the ground wave",
    trace=trace,
    is_sky_wave=False,
    adds_in_power=False,
    note="ground_wave",
)
