"""A link's budget, as a row of named stages: from its rays to the chance of an opening.

`prepare_links` does the work that needs no frequency, once for each path and moment. `link_budget`
then runs on any frequencies. Its arrays have a row for each frequency, and a column for each path
or for each ray.
"""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, distinct, take
from absorpcli.engine.build_cases import e_height_km, path_cases, path_track
from absorpcli.engine.places import may_meet_a_call
from absorpcli.engine.ray_absorption import (
    Model,
    RayAbsorption,
    flat_cases,
    ray_absorption,
    storm_at_30_mhz_db,
)
from absorpcli.engine.ray_fields import (
    NO_RAY_DB,
    RayFields,
    TracedRays,
    monthly_medium,
    ray_fields,
    reported_ray,
    trace_rays,
)
from absorpcli.engine.settings import Settings
from absorpcli.inputs.antennas import Antenna, parse_antenna
from absorpcli.inputs.output_names import NOTES
from absorpcli.inputs.quantities import END_STATIONS
from absorpcli.models.antenna_patterns import Pattern
from absorpcli.models.cases import Cases
from absorpcli.models.end_antennas import EndAntennas
from absorpcli.models.rays import RAY_KINDS
from absorpcli.models.rays.records import Antennas, Chance, Gains
from absorpcli.models.reception import Noise, receiver_noise
from absorpcli.physics.geometry import bearing_deg
from absorpcli.physics.noise import lightning_spectrum
from absorpcli.physics.sun import mean_time_hours
from absorpcli.store.ccir_maps import link_constants, month_maps
from absorpcli.store.pattern_files import load_pattern

if TYPE_CHECKING:
    from absorpcli.engine.stations import StationOffsets

KILOWATT_DBW = 30
_CALL_OFFSETS = {"tx_call_offset_db": "tx", "rx_call_offset_db": "rx"}  # with the call's end


class Links(NamedTuple):
    """Some paths, each at its own moment, with their radios and their rays."""

    given: Columns  # the inputs, by path. The radios' may have a row for each frequency.
    settings: Settings
    model: Model  # of absorption
    antennas: Antennas
    rays: TracedRays
    lightning_spectrum: Array  # at the receivers
    offsets: dict[str, "StationOffsets"]  # by the column that shows them
    storm_db: Array | None  # what a storm adds at 30 MHz, by sky wave


class Radios(NamedTuple):
    """How the radios turn a field for 1 kW into an SNR, by frequency and path."""

    power_dbw: Array
    loss_at_0_dbuv: Array  # the path's loss, if 1 kW gave a field of 0 dB(µV/m)
    noise: Noise
    rx_noise_db: Array  # N, by which the receiving antenna hears less of it
    offsets_db: Columns  # what the stations' own logs add, by end
    snr_at_0_dbuv: Array  # without the antennas' gains


class LinkBudget(NamedTuple):
    """The result of every stage, for some links on some frequencies."""

    links: Links
    freq_mhz: Array
    radios: Radios
    # By frequency and ray:
    absorption: RayAbsorption
    fields: RayFields
    gains: Gains
    ray_snr_db: Array
    ray_chance: Chance
    series_chance: Array  # each ray's share of days with an opening, by series, frequency and path
    # By frequency and path. The levels are NaN where the model has no value for the reported ray.
    find_reported: Callable[[], Array]  # on first use, which a trial of `window` seldom makes
    snr_db: Array
    chance_pct: Array

    @property
    def reported(self) -> Array:
        """The ray whose hops, elevation and absorption are shown."""
        return self.find_reported()

    def of_reported(self, values: Array) -> Array:
        """Return the reported ray's values, from values by ray or by frequency and ray."""
        return _of_ray(values, self.reported)

    def field_and_loss(self) -> tuple[Array, Array]:
        """Return the path's field for the power that is sent, and its loss in dB.

        Both are those of isotropic antennas.
        """
        rays = self.links.rays
        kilowatt_dbuv = rays.path_level_db(rays.by_series(self.fields.field_dbuv, NO_RAY_DB))
        kilowatt_dbuv = np.where(np.isnan(self.snr_db), np.nan, kilowatt_dbuv)
        field_dbuv = kilowatt_dbuv + self.radios.power_dbw - KILOWATT_DBW
        return field_dbuv, self.radios.loss_at_0_dbuv - kilowatt_dbuv


def prepare_links(given: Columns, size: int, settings: Settings, model: Model) -> Links:
    """Return `size` links with all that holds for every frequency.

    `model` is the run's `link_model`.
    """
    cases = path_cases(given, size)
    antennas = Antennas(tx=_end_antennas("tx", given, size), rx=_end_antennas("rx", given, size))
    medium = monthly_medium(e_height_km(settings.site))
    medium = medium._replace(ground=given["ground"], antennas=antennas)
    if "storm_forcing" in given:
        from absorpcli.engine.today import TodaysIonosphere

        medium = medium._replace(ionosphere=TodaysIonosphere(medium.ionosphere, given))
    rays = trace_rays(cases, RAY_KINDS, medium)
    lightning = _lightning_at_receivers(given, cases)
    offsets = _station_offsets(given, settings)
    storm_db = storm_at_30_mhz_db(rays, given)
    return Links(given, settings, model, antennas, rays, lightning, offsets, storm_db)


def link_budget(links: Links, freq_mhz: Array) -> LinkBudget:
    """Return the budget of the links on these frequencies, which are by frequency and path."""
    rays = links.rays
    ray_mhz = freq_mhz.take(rays.path, axis=1)

    absorption = ray_absorption(
        rays, ray_mhz, links.storm_db, links.model, links.given, links.settings
    )
    fields = ray_fields(rays, ray_mhz, absorption.weighed_db)
    gains = antenna_gains(links, ray_mhz, fields)
    radios = radio_terms(links, freq_mhz)
    ray_snr_db = radios.snr_at_0_dbuv.take(rays.path, axis=1) + fields.field_dbuv + gains.total_db
    ray_chance = opening_chance(links, ray_mhz, ray_snr_db, fields)

    series_snr_db = rays.by_series(ray_snr_db, NO_RAY_DB)
    series_chance = rays.by_series(ray_chance.open_share, 0)

    @cache
    def find_reported() -> Array:
        ray = reported_ray(rays, rays.highest(series_snr_db), freq_mhz)
        return _likelier_above_muf(rays, freq_mhz, ray, ray_chance.open_share, series_chance)

    ray_has_value = ~np.isnan(absorption.total_db)
    has_value = True if ray_has_value.all() else _of_ray(ray_has_value, find_reported())
    return LinkBudget(
        links=links,
        freq_mhz=freq_mhz,
        radios=radios,
        absorption=absorption,
        fields=fields,
        gains=gains,
        ray_snr_db=ray_snr_db,
        ray_chance=ray_chance,
        series_chance=series_chance,
        find_reported=find_reported,
        snr_db=np.where(has_value, rays.path_level_db(series_snr_db), np.nan),
        chance_pct=np.where(has_value, 100 * series_chance.max(axis=0).astype(float), np.nan),
    )


def _likelier_above_muf(
    rays: TracedRays, freq_mhz: Array, reported: Array, ray_chance: Array, series_chance: Array
) -> Array:
    """Return the reported ray, or above the path's MUF an E or F ray that is clearly likelier.

    That is mostly a low ray, whose own MUF is higher than the path's.
    """
    has_muf = ~np.isnan(rays.muf_mhz)
    layer_chance = series_chance * has_muf[rays.slots][:, None]
    lead = layer_chance.max(axis=0) - ray_chance.take(rays.muf_ray, axis=1)
    is_above_muf = has_muf[reported] & (freq_mhz > rays.path_muf_mhz)
    row, path = np.nonzero(is_above_muf & (lead >= link_constants().chance.reported_lead))

    likelier = reported.copy()
    likelier[row, path] = rays.slots[layer_chance[:, row, path].argmax(axis=0), path]
    return likelier


def antenna_gains(links: Links, freq_mhz: Array, fields: RayFields) -> Gains:
    """Return the antennas' gains for each ray: at its elevation, unless its kind has its own."""
    by_kind = []
    for (_, rays, span), losses in zip(links.rays.kinds, fields.own_losses, strict=True):
        gains = losses.gains
        if gains is None:
            tx_dbi, rx_dbi = (
                end.ray_gain_dbi(rays.path, freq_mhz[:, span], rays.geometry.elevation_deg)
                for end in links.antennas
            )
            gains = Gains(tx_dbi, rx_dbi, tx_dbi + rx_dbi)
        by_kind.append(gains)
    return Gains(*_joined(by_kind))


def radio_terms(links: Links, freq_mhz: Array) -> Radios:
    """Return the power, the noise and the stations' offsets, and the SNR that follows from them."""
    given = links.given
    constants = link_constants()
    log_mhz = np.log10(freq_mhz)
    power_dbw = 10 * np.log10(given["power_w"])
    loss_at_0_dbuv = constants.field.loss_db + 20 * log_mhz
    noise = receiver_noise(links.lightning_spectrum, given["noise"], log_mhz, constants.noise)
    rx_noise_db = links.antennas.rx.noise_db(links.rays.paths.cases.row, freq_mhz)
    offsets_db = {name: offsets.at(freq_mhz) for name, offsets in links.offsets.items()}

    signal_dbw = power_dbw + given["gain_db"] - loss_at_0_dbuv
    snr_db = signal_dbw - (noise.total_dbw + rx_noise_db) + sum(offsets_db.values())
    return Radios(power_dbw, loss_at_0_dbuv, noise, rx_noise_db, offsets_db, snr_db)


def opening_chance(links: Links, freq_mhz: Array, snr_db: Array, fields: RayFields) -> Chance:
    """Return each ray's chance, by the law of its kind. All arrays are by frequency and ray."""
    need_db = links.given["need_db"]
    if need_db.size > 1:
        need_db = need_db[..., links.rays.path]
    margin_db = snr_db + fields.median_day_db - need_db
    for name, offsets in links.offsets.items():
        # An offset comes from strong signals, and the whole of it spoils the odds of weak ones.
        share = 0 if name in _CALL_OFFSETS else link_constants().chance.offset_share
        by_ray = offsets._replace(station_of_row=take(offsets.station_of_row, links.rays.path))
        margin_db = margin_db - (1 - share) * by_ray.at(freq_mhz)
    by_kind = []
    for _, rays, span in links.rays.kinds:
        assert rays.chance, "every kind of a link's rays has a chance"
        by_kind.append(
            rays.chance(freq_mhz[:, span], margin_db[:, span], fields.median_day_db[:, span])
        )
    return Chance(*_joined(by_kind))


def model_and_notes(budget: LinkBudget) -> tuple[Array, Columns]:
    """Return the model that gave the reported ray's absorption, and whether each note stands.

    Both are by frequency and path, or shared. Where the reported ray is no sky wave, the model is
    that of the ray that sets the MUF.
    """
    links = budget.links
    rays = links.rays
    ray = np.where(budget.reported < rays.sky.size, budget.reported, rays.muf_ray)
    p533_db = _of_ray(budget.absorption.p533_db, ray).ravel()
    cases = flat_cases(rays, ray.ravel(), budget.freq_mhz.ravel(), p533_db, links.settings)
    answer = links.model(cases)

    def shaped(values: Array) -> Array:
        return values.reshape(ray.shape) if values.size > 1 else values

    notes = {name: links.given[name] for name in NOTES if name in links.given}
    notes |= {name: shaped(stands) for name, stands in answer.notes.items()}
    if links.settings.model == "rawer":  # it goes by the midpoint alone, and gives 0 at night
        notes["night"] = rays.paths.cases.sky.cos_chi <= 0
    if links.storm_db is not None:
        from absorpcli.engine.disturbances import storm_notes

        notes |= storm_notes(budget.of_reported(budget.absorption.disturbed_db["aurora_db"]))
    return shaped(answer.model), notes | _notes_of_other_ways(budget)


def _notes_of_other_ways(budget: LinkBudget) -> Columns:
    """Return where a kind of ray with a note has a far better chance than those without one."""
    rays = budget.links.rays
    chances = budget.series_chance
    series_notes = np.array([kind.note for kind, _ in rays.series])
    enough = chances[series_notes == ""].max(axis=0) + link_constants().chance.noted_lead
    return {
        each.kind.note: chances[series_notes == each.kind.note].max(axis=0) >= enough
        for each in rays.kinds
        if each.kind.note
    }


def _end_antennas(end: str, given: Columns, size: int) -> EndAntennas:
    """An antenna without a heading faces the other end, and so does any on a path without ends."""
    antennas, patterns, index = distinct_antennas(end, given)
    headings_deg = np.array([antenna.heading_deg for antenna in antennas], float)  # NaN for none
    off_beam_deg = np.zeros(1)
    if "tx_lat" in given and not np.isnan(headings_deg).all():
        off_beam_deg = np.nan_to_num(bearing_from(end, given) - headings_deg[index])
    # Antennas that differ only in their heading share a pattern, and so the work of using it.
    patterns, pattern_of_antenna = distinct(patterns)
    pattern_of_path = np.broadcast_to(pattern_of_antenna[index], size)
    return EndAntennas(patterns, pattern_of_path, np.broadcast_to(off_beam_deg, size))


def distinct_antennas(end: str, given: Columns) -> tuple[list[Antenna], list[Pattern], Array]:
    """Return each distinct antenna over its ground, their patterns, and each case's by number."""
    texts, grounds = np.broadcast_arrays(given[f"{end}_antenna"], given["ground"])
    pairs, index = distinct(list(zip(texts.tolist(), grounds.tolist(), strict=True)))
    antennas = [parse_antenna(text, name=f"{end}_antenna") for text, _ in pairs]
    patterns = list(map(load_pattern, antennas, [ground for _, ground in pairs]))
    return antennas, patterns, index


def bearing_from(end: str, given: Columns) -> Array:
    """Return the bearing in which the path leaves this end."""
    if end == "tx":
        return given["bearing_deg"]
    track = path_track(given)
    back = track._replace(east=-track.east, north=-track.north)
    return bearing_deg(back, given["rx_lat"], given["rx_lon"])


def _station_offsets(given: Columns, settings: Settings) -> dict[str, "StationOffsets"]:
    has_stations = given.keys() & END_STATIONS
    if not (has_stations and settings.use_station_offsets):
        return {}
    from absorpcli.engine.stations import station_offsets

    offsets = dict(zip(("tx_offset_db", "rx_offset_db"), station_offsets(given), strict=True))
    if may_meet_a_call(given):
        from absorpcli.engine.remembered import call_offsets

        offsets |= {name: call_offsets(given, end) for name, end in _CALL_OFFSETS.items()}
    return {name: each for name, each in offsets.items() if each is not None}


def _lightning_at_receivers(given: Columns, cases: Cases) -> Array:
    """Return the spectrum of lightning noise. A path without ends takes it at its midpoint."""
    lat_deg = given.get("rx_lat", given["lat"])
    lon_deg = given.get("rx_lon", given["lon"])
    hours = mean_time_hours(cases.time_days, lon_deg)
    return lightning_spectrum(
        lambda month: month_maps(month).lightning, cases.season, hours, lat_deg, lon_deg
    )


def _of_ray(values: Array, ray: Array) -> Array:
    if values.ndim == 1:
        return np.broadcast_to(take(values, ray), ray.shape)
    return np.take_along_axis(values, ray, axis=1)


def _joined(by_kind: list[Gains] | list[Chance]) -> list[Array]:
    """Return each field of the kinds' records, for all the rays."""
    return [np.concatenate(field, axis=1) for field in zip(*by_kind, strict=True)]
