"""Observations as columns beside what P.533 makes of them. Cases are built a chunk at a time, to spare memory.

The place, clock and circuit that a set of observations comes from.
"""

import dataclasses
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.engine.build_cases import build_cases, with_strongest_rays
from absorpcli.engine.complete_inputs import complete_inputs, names_a_place, solar_index
from absorpcli.engine.results import in_chunks
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.medians import arrange, gross_outliers
from absorpcli.inputs.quantities import ENDS, INPUTS, QUANTITIES
from absorpcli.logs.observations import Observations
from absorpcli.models.cases import Cases
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.physics.geometry import separation_km
from absorpcli.store import package_data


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
            lines.append(
                f"and {len(rest)} more, from {log.where(rest[0])} to {log.where(rest[-1])}"
            )
        return lines + (
            ["These rows count all the same; --drop-outliers leaves them out"]
            if lines and kept
            else []
        )


def settle_observations(log: Observations, settings: Settings) -> Columns:
    """Observations have no defaults: they must say where, when and on what frequency. The log's inputs are used up."""
    inputs = log.inputs
    if not names_a_place(inputs):
        raise InputError("the observations give no place; add --at, or --tx and --rx")
    if not inputs.keys() & {"freq_mhz", "fv_mhz"}:
        raise InputError("the observations give no frequency; add a freq_mhz column, or --freq")
    if not inputs.keys() & {"date", "month", "doy"}:
        raise InputError(
            "the observations give no date; add a date column, year and month, or --date"
        )
    is_level = log.measure != "observed_db"
    if odd := inputs.keys() - set(INPUTS["level" if is_level else "observed_db"]):
        raise InputError(f"this does not go with {'--' if is_level else ''}{log.measure}", min(odd))
    if is_level:
        from absorpcli.engine.link import complete_link_inputs

        given = complete_link_inputs(inputs, settings, noon_by_default=False)[0]
    else:
        given = complete_inputs(inputs, settings.site, noon_by_default=False)[0]
        solar_index(given, settings)
    inputs.clear()
    return given


class Evidence:
    """`columns` has the settled inputs, `observed_db`, and for each row its sun and its absorption by P.533.

    On a path it also has the ray, and `to_vertical` and `e_fv_mhz` for Martyn's theorem, which reflects from E.
    """

    def __init__(self, given: Columns, observed_db: Array, site: Coefficients) -> None:
        self.site, self.size, self.timed = site, len(observed_db), "time_days" in given
        self.columns = given
        given |= in_chunks(given, self.size, self._describe) | {"observed_db": observed_db}
        if "distance_km" not in given:
            vertical_mhz = given["freq_mhz" if "freq_mhz" in given else "fv_mhz"]
            given |= {
                "to_vertical": np.ones(1),
                "ray_fv_mhz": vertical_mhz,
                "e_fv_mhz": vertical_mhz,
            }
        self.records, self.layout = arrange(given, self.size, site.lon, site.utc_offset)

    def __getitem__(self, name: str) -> Array:
        return np.broadcast_to(self.columns[name], self.size)

    def cases(self, rows: Array) -> Iterator[tuple[Array, Cases]]:
        for part in chunks(len(rows)):
            some = take(self.columns, rows[part])
            cases = build_cases(some, len(rows[part]), self.site, always_e=False)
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
        part = with_strongest_rays(part, size, self.site)
        cases = build_cases(part, size, self.site, always_e=False)
        p533_db = package_data.p533().absorption_db(cases) if self.timed else np.array([np.nan])
        described = {
            "own_month": cases.month.astype(np.int8),
            "sun": cases.sky.cos_chi,
            "p533_db": p533_db,
        }
        if "distance_km" in part:
            from_e = build_cases(part, size, self.site, always_e=True)
            described |= {
                name: part[name] for name in ("strongest_hops", "strongest_km") if name in part
            }
            described |= {
                "to_vertical": from_e.ray.sec_i / from_e.ray.hops,
                "e_fv_mhz": from_e.fv_mhz,
            }
            described |= {"ray_fv_mhz": cases.fv_mhz} | (
                {} if "freq_mhz" in part else {"ray_mhz": cases.freq_mhz}
            )
        return described


SITE_KM = 25  # midpoints this close together are one site
_SITES_LISTED = 6


def blank_station(name: str, given: Columns, paper: Coefficients) -> Coefficients:
    """A station with no sections, which says where and how the observations were made."""
    k = package_data.p533().constants.path
    lat, lon = np.broadcast_arrays(given["lat"], given["lon"])
    if (separation_km(lat, lon, lat[0], lon[0]) > SITE_KM).any():
        problem = "the observations come from several sites or paths, and a table holds one"
        remedy = "keep the rows of one, or score them all with `absorpcli compare`"
        raise InputError(f"{problem}; {remedy}\n{_sites(lat, lon)}")
    distance_km = given.get("distance_km", np.zeros(1))
    flat, offset = bool(_commonest(given["earth"] == "flat")), _commonest(given["utc_offset"])
    lowest_km = float(np.min(given.get("height_km", np.inf)))
    typical = np.flatnonzero(lat == _commonest(lat))[0]
    usual_height_km = paper.height_km if flat else k.e_height_km
    one_circuit = distance_km.min() > 0 and np.ptp(distance_km) <= SITE_KM
    return dataclasses.replace(
        dataclasses.replace(paper, hourly=None, zenith=None, cycle=None, rawer=None),
        name=name,
        lat=round(float(lat[typical]), 4),
        lon=round(float(lon[typical]), 4),
        utc_offset=0.0 if np.isnan(offset) else offset,
        earth="flat" if flat else "curved",
        height_km=lowest_km if lowest_km <= k.e_top_km else usual_height_km,
        distance_km=min(float(np.ceil(distance_km.max())), QUANTITIES["distance_km"].high),
        path=_path(given, typical) if one_circuit else {},
    )


def _path(given: Columns, row: int) -> dict[str, list[float]]:
    one_heading = (
        np.ptp(given["east"] * given["north"]) + np.ptp(given["north"] ** 2) < 0.05
    )  # either way along it
    names = list(ENDS) if "tx_lat" in given and one_heading else ["distance_km"]
    names += [name for name in ("hops", "height_km") if name in given and np.ptp(given[name]) == 0]
    names += ["long_path"] if "tx_lat" in names and np.any(given.get("long_path", 0)) else []
    return {name: [float(given[name][min(row, len(given[name]) - 1)])] for name in names}


def _commonest(values: Array) -> float:
    distinct, counts = np.unique(values, return_counts=True)
    return float(distinct[counts.argmax()])


def _sites(lat: Array, lon: Array) -> str:
    sites: list[str] = []
    while len(lat) and len(sites) < _SITES_LISTED:
        apart = separation_km(lat, lon, lat[0], lon[0]) > SITE_KM
        sites.append(f"{lat[0]:.2f},{lon[0]:.2f} ({(~apart).sum()} rows)")
        lat, lon = lat[apart], lon[apart]
    return "; ".join(sites) + ("; and more" if len(lat) else "")
