"""Fit every section that a log supports, and cross-validate each by leaving out folds in turn."""

import dataclasses
from collections.abc import Callable, Collection
from typing import TypeVar

import numpy as np

from absorpcli.arrays import Array, Columns, take, wrap
from absorpcli.engine.absorption import choose_model
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.prepare import Evidence
from absorpcli.fitting.records import Records, medians
from absorpcli.fitting.sections.cycle import fit_cycle
from absorpcli.fitting.sections.hourly import fit_hourly
from absorpcli.fitting.sections.scaled import fit_scaled
from absorpcli.fitting.sections.support import DAYLIGHT_COS_CHI, Unsupported
from absorpcli.fitting.sections.zenith import fit_zenith
from absorpcli.models.cases import Absorption, Cases
from absorpcli.models.site_coefficients import Coefficients, Scaled
from absorpcli.physics.sun import lagged_cos_chi, sky_on_fifteenths

Section = TypeVar("Section")

_NO_FOLD = -1
_AS_MANY = 0.95  # a frequency with this share of the most medians counts as having as many


class Fitter:
    """Fits the `wanted` sections to the evidence, and predicts the evidence from a table.

    `blank` is the site's table with no sections. `paper` is the paper's table, which supplies the
    usual b and the two values of cos χ for `cycle`.
    """

    def __init__(
        self, evidence: Evidence, blank: Coefficients, paper: Coefficients, wanted: Collection[str]
    ) -> None:
        assert paper.hourly and paper.cycle
        self._evidence = evidence
        self._blank = blank
        self._wanted = wanted
        self._medians = medians(evidence.records, evidence.cases(np.arange(evidence.size)))
        self._main_freq = _main_frequency(self._medians)
        self._usual_b = float(np.nanmean(paper.hourly.b_per_1000)) / 1000
        self._cycle_cos_chi = paper.cycle.cos_chi

    def fit(self, without_fold: int = _NO_FOLD) -> tuple[Coefficients, list[str]]:
        """Return the table from all records but one fold's, and remarks on its sections."""
        axes = self._evidence.axes
        is_used = self._evidence.records.fold != without_fold
        used_medians = take(self._medians, np.flatnonzero(self._medians.fold != without_fold))
        rz_range = _rz_range(self._evidence.records.rz[is_used])
        main_freq = self._main_freq
        remarks: list[str] = []

        def attempt(name: str, fit: Callable[[], tuple[Section, list[str]]]) -> Section | None:
            if name not in self._wanted:
                return None
            try:
                section, section_remarks = fit()
            except Unsupported as reason:
                remarks.append(f"{name} is left out: {reason}")
                return None
            remarks.extend(f"{name}: {remark}" for remark in section_remarks)
            return section

        hourly = attempt(
            "hourly", lambda: fit_hourly(used_medians, axes, main_freq, self._usual_b, rz_range[1])
        )
        zenith = attempt("zenith", lambda: fit_zenith(used_medians, axes, self._usual_b))
        lag_minutes = zenith.lag_minutes if zenith else 0
        cycle = attempt(
            "cycle",
            lambda: fit_cycle(used_medians, axes, main_freq, lag_minutes, self._cycle_cos_chi),
        )
        scaled = attempt("scaled", lambda: self._fit_scaled(is_used))
        site = dataclasses.replace(
            self._blank,
            freq_mhz=axes.freq_mhz,
            main_freq_mhz=float(axes.freq_mhz[main_freq]),
            rz=rz_range,
            hours=self._measured_hours(used_medians, lag_minutes),
            hourly=hourly,
            zenith=zenith,
            cycle=cycle,
            scaled=scaled,
        )
        return site, remarks

    def cross_validate(self, sections: list[str]) -> Columns:
        """Return each section's prediction of every row, from a table fitted without its fold.

        Where the other folds cannot support a section, P.533 stands in, as it would for a user. A
        log with only one fold gets NaN.
        """
        evidence = self._evidence
        fold = evidence.records.fold
        if not np.ptp(fold):
            return {section: np.full(len(fold), np.nan) for section in sections}
        predicted_db = {section: evidence["p533_db"].astype(np.float32) for section in sections}
        for left_out in np.flatnonzero(np.bincount(fold)).tolist():
            site, _ = self.fit(without_fold=left_out)
            models = {
                section: self._model(dataclasses.replace(site, preferred=section))
                for section in sections
                if getattr(site, section)
            }
            for rows, cases in evidence.cases(np.flatnonzero(fold == left_out)):
                for section, model in models.items():
                    predicted_db[section][rows] = model(cases).absorption_db
        return predicted_db

    def predict(self, site: Coefficients) -> Array:
        """Return the absorption in dB that a table predicts for every row."""
        model = self._model(site)
        predicted_db = np.empty(self._evidence.size)
        for rows, cases in self._evidence.cases(np.arange(self._evidence.size)):
            predicted_db[rows] = model(cases).absorption_db
        return predicted_db

    def _model(self, site: Coefficients) -> Callable[[Cases], Absorption]:
        """Return the model that a user would predict with: `auto`, unless there are no hours."""
        name = "auto" if self._evidence.timed else site.preferred
        return choose_model(name, {"month": np.ones(1)}, site)

    def _fit_scaled(self, is_used: Array) -> tuple[Scaled, list[str]]:
        evidence = self._evidence
        return fit_scaled(
            observed_db=take(evidence["observed_db"], is_used),
            p533_db=take(evidence["p533_db"], is_used),
            period=take(evidence.records.period, is_used),
            fv_mhz=take(evidence.columns["ray_fv_mhz"], is_used),
        )

    def _measured_hours(self, medians: Records, lag_minutes: float) -> Array:
        """Return each month's first and last measured hour of daylight, on the site's clock.

        A log with no daylight at all gets the span of its night.
        """
        hours = self._evidence.axes.hours
        if hours is None:
            hours, month, slot = _hours_of_measured_sun(medians, self._blank)
            counts = np.isin(month, medians.month)
        else:
            month = medians.month
            slot = medians.slot
            counts = lagged_cos_chi(medians.sky, lag_minutes) > DAYLIGHT_COS_CHI
        if counts.any():
            month = month[counts]
            slot = slot[counts]

        months = Groups(month)
        first_and_last = np.array(months.quantiles(slot, 0, 1), dtype=np.intp).T
        spans = np.full((12, 2), np.nan)
        spans[month[months.first]] = hours[first_and_last]
        return spans


def _main_frequency(medians: Records) -> int:
    """Return the index of the frequency with the most medians; of equals, the middle one."""
    counts = np.bincount(medians.freq)
    fullest = np.flatnonzero(counts >= _AS_MANY * counts.max())
    return int(fullest[(len(fullest) - 1) // 2])


def _rz_range(rz: Array) -> Array:
    """Return the lowest and highest Rz that a table covers.

    As in the paper, a long line runs on to Rz 0, if that adds no more than a quarter to it.
    """
    lowest = np.floor(rz.min())
    highest = np.ceil(rz.max())
    if lowest <= (highest - lowest) / 4:
        lowest = 0
    return np.array([lowest, highest])


def _hours_of_measured_sun(medians: Records, site: Coefficients) -> tuple[Array, Array, Array]:
    """For a log with cos χ in place of hours, find when the sun stands as high as in the log.

    Return the day's quarter hours on the site's clock, and the month and the quarter hour's index
    of each such moment. A month whose sun never gets that high has only its noon.
    """
    mean_time = np.arange(0, 24, 0.25)
    cos_chi = sky_on_fifteenths(mean_time, site.lat).cos_chi
    lowest_cos_chi = np.minimum(medians.sky.cos_chi.min(), cos_chi.max(axis=1, keepdims=True))
    month, slot = np.nonzero(cos_chi >= lowest_cos_chi)
    clock_hours = mean_time - site.lon / 15 + site.utc_offset
    return wrap(np.round(4 * clock_hours) / 4, 24), month, slot
