"""Observations as columns beside what P.533 makes of them. Cases are built a chunk at a time, to spare memory."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.engine.cases import build_cases, with_strongest_rays
from absorpcli.engine.defaults import names_a_place, settle, solar_index
from absorpcli.engine.results import in_chunks
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError
from absorpcli.fitting.records import arrange, gross_outliers
from absorpcli.inputs.quantities import INPUTS
from absorpcli.logs.observations import Observations
from absorpcli.models.case import Cases
from absorpcli.models.station import Coefficients
from absorpcli.store import shipped


class Outlier(NamedTuple):
    line: int  # of the file; for arrays, the index
    observed_db: float
    expected_db: float


class Outliers(NamedTuple):
    """The rows that are wildly off, with what each was expected to be."""

    rows: Array
    expected_db: Array

    def listed(self, log: Observations) -> list[Outlier]:
        lines, observed_db = log.lines[self.rows].tolist(), log.values_db[self.rows].tolist()
        return list(map(Outlier, lines, observed_db, self.expected_db.tolist()))

    def remarks(self, log: Observations, most: int, kept: bool) -> list[str]:
        pairs = zip(self.rows[:most].tolist(), self.expected_db.tolist(), strict=False)
        lines = [
            f"{log.where(row)}: {log.values_db[row]:.6g} dB is an outlier; about {db:.0f} dB was expected"
            for row, db in pairs
        ]
        if len(rest := self.rows[most:]):
            lines.append(f"and {len(rest)} more, from {log.where(rest[0])} to {log.where(rest[-1])}")
        return lines + (["These rows count all the same; --drop-outliers leaves them out"] if lines and kept else [])


def settle_observations(log: Observations, setup: Setup) -> Columns:
    """Observations have no defaults: they must say where, when and on what frequency. The log's inputs are used up."""
    inputs = log.inputs
    if not names_a_place(inputs):
        raise InputError("the observations give no place; add --at, or --tx and --rx")
    if not inputs.keys() & {"freq_mhz", "fv_mhz"}:
        raise InputError("the observations give no frequency; add a freq_mhz column, or --freq")
    if not inputs.keys() & {"date", "month", "doy"}:
        raise InputError("the observations give no date; add a date column, year and month, or --date")
    is_level = log.measure != "observed_db"
    if odd := inputs.keys() - set(INPUTS["level" if is_level else "observed_db"]):
        raise InputError(f"this does not go with {'--' if is_level else ''}{log.measure}", min(odd))
    if is_level:
        from absorpcli.engine.link import settle_link

        given = settle_link(inputs, setup, noon_by_default=False)[0]
    else:
        given = settle(inputs, setup.station, noon_by_default=False)[0]
        solar_index(given, setup)
    inputs.clear()
    return given


class Evidence:
    """`columns` has the settled inputs, `observed_db`, and for each row its sun and its absorption by P.533.

    On a path it also has the ray, and `to_vertical` and `e_fv_mhz` for Martyn's theorem, which reflects from E.
    """

    def __init__(self, given: Columns, observed_db: Array, station: Coefficients) -> None:
        self.station, self.size, self.timed = station, len(observed_db), "time_days" in given
        self.columns = given
        given |= in_chunks(given, self.size, self._describe) | {"observed_db": observed_db}
        if "distance_km" not in given:
            vertical_mhz = given["freq_mhz" if "freq_mhz" in given else "fv_mhz"]
            given |= {"to_vertical": np.ones(1), "ray_fv_mhz": vertical_mhz, "e_fv_mhz": vertical_mhz}
        self.records, self.layout = arrange(given, self.size, station.lon, station.utc_offset)

    def __getitem__(self, name: str) -> Array:
        return np.broadcast_to(self.columns[name], self.size)

    def cases(self, rows: Array) -> Iterator[tuple[Array, Cases]]:
        for part in chunks(len(rows)):
            some = take(self.columns, rows[part])
            cases = build_cases(some, len(rows[part]), self.station, always_e=False)
            yield rows[part], cases._replace(p533_db=some["p533_db"])

    def outliers(self) -> Outliers:
        shape_db = self["p533_db"] if self.timed else self["sun"] + 0.01
        if self.timed and "distance_km" in self.columns:
            shape_db = shape_db * self.columns["to_vertical"]
        gross, expected_db = gross_outliers(self.records, shape_db)
        return Outliers(np.flatnonzero(gross), expected_db[gross] / self["to_vertical"][gross])

    def drop(self, rows: Array) -> None:
        if len(rows):
            kept = np.delete(np.arange(self.size), rows)
            self.size, self.records = len(kept), take(self.records, kept)
            for name, column in self.columns.items():
                self.columns[name] = take(column, kept)

    def _describe(self, part: Columns, size: int) -> Columns:
        part = with_strongest_rays(part, size, self.station)
        cases = build_cases(part, size, self.station, always_e=False)
        p533_db = shipped.p533().absorption_db(cases) if self.timed else np.array([np.nan])
        described = {"own_month": cases.month.astype(np.int8), "sun": cases.sky.cos_chi, "p533_db": p533_db}
        if "distance_km" in part:
            from_e = build_cases(part, size, self.station, always_e=True)
            described |= {name: part[name] for name in ("strongest_hops", "strongest_km") if name in part}
            described |= {"to_vertical": from_e.ray.sec_i / from_e.ray.hops, "e_fv_mhz": from_e.fv_mhz}
            described |= {"ray_fv_mhz": cases.fv_mhz} | ({} if "freq_mhz" in part else {"ray_mhz": cases.freq_mhz})
        return described
