"""The place, clock and circuit that a set of observations comes from."""

import dataclasses

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import ENDS, QUANTITIES
from absorpcli.models.station import Coefficients
from absorpcli.physics.path import separation_km
from absorpcli.store import shipped

SITE_KM = 25  # midpoints this close together are one site
_SITES_LISTED = 6


def blank_station(name: str, given: Columns, paper: Coefficients) -> Coefficients:
    """A station with no sections, which says where and how the observations were made."""
    k = shipped.p533().k.path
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
    one_heading = np.ptp(given["east"] * given["north"]) + np.ptp(given["north"] ** 2) < 0.05  # either way along it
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
