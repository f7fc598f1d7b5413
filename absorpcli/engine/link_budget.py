"""A link's budget for some paths on several frequencies: the rays, their absorption, the noise and the chance."""

import dataclasses

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.absorption import choose_model
from absorpcli.engine.build_cases import bare_cases, e_height_km
from absorpcli.engine.settings import Settings
from absorpcli.inputs.output_names import NOTES, WEATHER, is_disturbed
from absorpcli.models import reception
from absorpcli.models.cases import Cases
from absorpcli.models.site_laws import within_reach
from absorpcli.physics.noise import lightning, power_sum_db
from absorpcli.physics.sun import mean_time_hours
from absorpcli.store.ccir_maps import month_maps, sky_wave_model


class LinkBudget:
    """Every array of results has a row for each frequency and a column for each path, as `freq_mhz` has."""

    def __init__(self, given: Columns, size: int, freq_mhz: Array, settings: Settings) -> None:
        self.given, self.settings, self.method = given, settings, sky_wave_model()
        site = dataclasses.replace(
            settings.site, rays="strongest"
        )  # a link has its four, whatever the table says
        self.model = choose_model(settings.model, given, site)
        paths = bare_cases(given, size)
        self.rays = self.method.trace(paths, e_height_km(site))
        self.cases = self.rays.cases._replace(freq_mhz=freq_mhz[:, self.rays.path])
        self.muf_mhz = self.rays.muf_mhz[self.rays.highest]
        self._absorb(paths)
        self._receive(paths, np.log10(freq_mhz))

    def _absorb(self, paths: Cases) -> None:
        """Each ray's absorption, and the field that is left."""
        p533, crossings = self.method.p533, self.rays.crossings
        self.p533_db = self.quiet_db = p533.absorption_along_ray_db(self.cases, crossings)
        if self.settings.extraordinary:
            self.p533_db = p533.absorption_along_ray_db(
                self.cases._replace(extraordinary=True), crossings
            )
        self.disturbed_db = self._disturbances_db()
        added_db = sum(self.disturbed_db.values())
        self.absorption_db = self._by_model(paths) + added_db
        # A ray for which the model has no value is weighed by P.533. If it is the strongest, the result is empty.
        weighed_db = np.where(
            np.isnan(self.absorption_db), self.quiet_db + added_db, self.absorption_db
        )
        self.fields = self.method.fields(self.rays, self.cases.freq_mhz, weighed_db)

    def _receive(self, paths: Cases, log_mhz: Array) -> None:
        """The signal beside the noise, and the chance that it is enough."""
        k, given, rays = self.method.constants, self.given, self.rays
        self.noise = reception.noise_sources_db(
            self._lightning(paths), self._man_made(), log_mhz, k.noise
        )
        self.noise_dbw = (
            power_sum_db(*self.noise.values())
            + 10 * np.log10(k.noise.bandwidth_hz)
            + k.noise.thermal_dbw
        )
        power_dbw, loss_at_0_dbuv = 10 * np.log10(given["power_w"]), k.field.loss_db + 20 * log_mhz
        snr_at_0_dbuv = power_dbw + given["gain_db"] - loss_at_0_dbuv - self.noise_dbw

        blank = 0 * self.of_reported(self.absorption_db)  # NaN where the model has no value
        kilowatt_dbuv = reception.path_field_dbuv(self.fields) + blank
        self.loss_db, self.snr_db = loss_at_0_dbuv - kilowatt_dbuv, snr_at_0_dbuv + kilowatt_dbuv
        self.field_dbuv = kilowatt_dbuv + power_dbw - 30
        needed_dbuv = (given["need_db"] - snr_at_0_dbuv)[:, rays.path]
        self.reflected, self.strong = reception.chances(
            rays, self.fields, self.cases.freq_mhz, needed_dbuv, k
        )
        self.chance_pct = 100 * rays.by_path(self.reflected * self.strong, 0).max(axis=0) + blank

    def of_reported(self, values: Array) -> Array:
        """The values of the ray that is reported, from values for every ray."""
        return np.take_along_axis(
            np.broadcast_to(values, self.quiet_db.shape), self.fields.reported, axis=1
        )

    def model_and_notes(self, level: Array, path: Array) -> tuple[Array, Columns]:
        """For these frequencies and paths: the model that gave the reported ray's absorption, and the notes."""
        answer = self.model(
            self._flat_cases(level.ravel(), self.fields.reported[level, path].ravel())
        )
        earned = {name: take(self.given[name], path) for name in NOTES if name in self.given}

        if self.settings.model == "rawer":  # it goes by the midpoint alone, and gives 0 at night
            earned["night"] = take(self.cases.sky.cos_chi, path) <= 0

        def shaped(values: Array) -> Array:
            return values.reshape(level.shape) if values.size > 1 else values

        return shaped(answer.model), earned | {
            name: shaped(rows) for name, rows in answer.notes.items()
        }

    def terms(self) -> Columns:
        """The parts of the loss, of the noise and of the chance."""
        rays, fields, k = self.rays, self.fields, self.method.constants.field
        losses = {name: self.of_reported(values) for name, values in rays.losses_db.items()}
        losses["spreading_db"] += (
            k.loss_db - k.at_1_km_dbuv + 20 * np.log10(self.of_reported(self.cases.freq_mhz))
        )
        losses["absorbed_db"] = self.of_reported(rays.absorption_share * self.absorption_db)
        losses["above_muf_db"] = self.of_reported(fields.above_muf_db)
        likeliest = rays.by_path(self.reflected * self.strong, 0).argmax(axis=0)[None]
        shares = {"reflected_pct": self.reflected, "strong_pct": self.strong}
        shares = {
            name: 100 * np.take_along_axis(rays.by_path(v, 0), likeliest, 0)[0]
            for name, v in shares.items()
        }
        losses["other_rays_db"] = self.loss_db - sum(losses.values())
        return losses | self.noise | shares | {"noise_dbw": self.noise_dbw}

    def _disturbances_db(self) -> Columns:
        if not is_disturbed(self.given):
            return {}
        from absorpcli.engine.disturbances import terms_db

        names = self.given.keys() & {*WEATHER, "spectrum"}
        weather = {name: take(self.given[name], self.rays.path) for name in names}
        return terms_db(self.cases, self.rays.crossings, weather, self.settings)

    def _by_model(self, paths: Cases) -> Array:
        """Each ray's absorption. Far from its station, `auto` is P.533, which has been worked out already."""
        asked = np.array([self.settings.model != "p533"])
        if self.settings.model == "auto":
            asked = within_reach(paths, self.settings.site)
        if not asked.any():
            return self.p533_db
        level, ray = np.nonzero(np.broadcast_to(take(asked, self.rays.path), self.quiet_db.shape))
        absorption_db = self.p533_db.copy()
        absorption_db[level, ray] = self.model(self._flat_cases(level, ray)).absorption_db
        return absorption_db

    def _flat_cases(self, level: Array, ray: Array) -> Cases:
        cases = take(self.rays.cases, ray)._replace(
            row=np.arange(len(ray)), extraordinary=self.settings.extraordinary
        )
        return cases._replace(
            freq_mhz=self.cases.freq_mhz[level, ray], p533_db=self.p533_db[level, ray]
        )

    def _lightning(self, paths: Cases) -> Array:
        lat_deg, lon_deg = (
            self.given.get(f"rx_{name}", self.given[name]) for name in ("lat", "lon")
        )
        hours = mean_time_hours(paths.time_days, lon_deg)
        return lightning(
            lambda month: month_maps(month).lightning, paths.season, hours, lat_deg, lon_deg
        )

    def _man_made(self) -> Array:
        words, constants = self.given["noise"], self.method.constants.noise.man_made
        return np.array([constants[word] for word in words.ravel().tolist()]).reshape(
            *words.shape, 2
        )
