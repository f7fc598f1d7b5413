"""Every section that a set of observations supports, from all of them or from all but one fold."""

import dataclasses
from collections.abc import Callable, Collection
from typing import TypeVar

import numpy as np

from absorpcli.arrays import Array, Columns, take, wrap
from absorpcli.engine.choice import choose_model
from absorpcli.fitting.cycle import fit_cycle
from absorpcli.fitting.evidence import Evidence
from absorpcli.fitting.groups import Groups
from absorpcli.fitting.hourly import fit_hourly
from absorpcli.fitting.records import DAYLIGHT_COS_CHI, Records, Unsupported, medians
from absorpcli.fitting.scaled import fit_scaled
from absorpcli.fitting.zenith import fit_zenith
from absorpcli.models.case import Answer, Cases
from absorpcli.models.station import Coefficients
from absorpcli.physics.sun import lagged_cos_chi, sky_on_fifteenths

Section = TypeVar("Section")


class Fitter:
    """It tries only the sections that are `wanted`."""

    def __init__(self, evidence: Evidence, blank: Coefficients, paper: Coefficients, wanted: Collection[str]) -> None:
        assert paper.hourly and paper.cycle
        self.evidence, self.layout, self.blank, self.wanted = evidence, evidence.layout, blank, wanted
        self.medians = medians(evidence.records, evidence.cases(np.arange(evidence.size)))
        self.usual_b, self.levels = float(np.nanmean(paper.hourly.b_per_1000)) / 1000, paper.cycle.cos_chi
        # The main frequency has the most records; of equals, the middle one.
        counts = np.bincount(self.medians.freq)
        most = np.flatnonzero(counts >= 0.95 * counts.max())
        self.main = int(most[(len(most) - 1) // 2])

    def station(self, without_fold: int = -1) -> tuple[Coefficients, list[str]]:
        """The station from all records but one fold's, and what is to be said about its sections."""
        rows = self.evidence.records.fold != without_fold
        some = take(self.medians, np.flatnonzero(self.medians.fold != without_fold))
        remarks: list[str] = []

        def attempt(name: str, fit: Callable[[], tuple[Section, list[str]]]) -> Section | None:
            if name not in self.wanted:
                return None
            try:
                section, said = fit()
            except Unsupported as reason:
                remarks.append(f"{name} is left out: {reason}")
                return None
            remarks.extend(f"{name}: {remark}" for remark in said)
            return section

        evidence, records = self.evidence, self.evidence.records
        low, high = np.floor(records.rz[rows].min()), np.ceil(records.rz[rows].max())
        raw = (evidence["observed_db"], evidence["p533_db"], records.period, evidence.columns["ray_fv_mhz"])
        hourly = attempt("hourly", lambda: fit_hourly(some, self.layout, self.main, self.usual_b, high))
        zenith = attempt("zenith", lambda: fit_zenith(some, self.layout, self.usual_b))
        lag_minutes = zenith.lag_minutes if zenith else 0
        station = dataclasses.replace(
            self.blank,
            freq_mhz=self.layout.freq_mhz,
            main_freq_mhz=float(self.layout.freq_mhz[self.main]),
            rz=np.array([0 if low <= (high - low) / 4 else low, high]),  # like the paper's, a long line runs to 0
            hours=self._hours(some, lag_minutes),
            hourly=hourly,
            zenith=zenith,
            cycle=attempt("cycle", lambda: fit_cycle(some, self.layout, self.main, lag_minutes, self.levels)),
            scaled=attempt("scaled", lambda: fit_scaled(*(take(column, rows) for column in raw))),
        )
        return station, remarks

    def cross_validate(self, sections: list[str]) -> Columns:
        """Each section's prediction of every observation, from a station fitted without that observation's fold."""
        fold = self.evidence.records.fold
        if not np.ptp(fold):
            return {section: np.full(len(fold), np.nan) for section in sections}
        predicted = {section: self.evidence["p533_db"].astype(np.float32) for section in sections}
        for number in np.flatnonzero(np.bincount(fold)).tolist():
            station = self.station(number)[0]
            fitted = [section for section in sections if getattr(station, section)]
            models = {section: self._model(dataclasses.replace(station, preferred=section)) for section in fitted}
            for rows, cases in self.evidence.cases(np.flatnonzero(fold == number)):
                for section, model in models.items():
                    predicted[section][rows] = model(cases).absorption_db
        return predicted

    def predict(self, station: Coefficients) -> Array:
        model, predicted_db = self._model(station), np.empty(self.evidence.size)
        for rows, cases in self.evidence.cases(np.arange(self.evidence.size)):
            predicted_db[rows] = model(cases).absorption_db
        return predicted_db

    def _model(self, station: Coefficients) -> Callable[[Cases], Answer]:
        """As a user would predict: through `auto`, which needs an hour."""
        return choose_model("auto" if self.evidence.timed else station.preferred, {"month": np.ones(1)}, station)

    def _hours(self, some: Records, lag_minutes: float) -> Array:
        """Each month's first and last measured hour of daylight."""
        hours, month, slot = self.layout.hours, some.month, some.slot
        lit = lagged_cos_chi(some.sky, lag_minutes) > DAYLIGHT_COS_CHI
        if hours is None:  # the hours at which the sun stands as high as in the records
            mean_time = np.arange(0, 24, 0.25)
            cos_chi = sky_on_fifteenths(mean_time, self.blank.lat).cos_chi
            month, slot = np.nonzero(cos_chi >= np.minimum(some.sky.cos_chi.min(), cos_chi.max(axis=1, keepdims=True)))
            hours = wrap(np.round(4 * (mean_time - self.blank.lon / 15 + self.blank.utc_offset)) / 4, 24)
            lit = np.isin(month, some.month)
        month, slot = (month[lit], slot[lit]) if lit.any() else (month, slot)
        months, spans = Groups(month), np.full((12, 2), np.nan)
        spans[month[months.first]] = hours[np.array(months.quantiles(slot, 0, 1), dtype=np.intp).T]
        return spans
