"""Work out the place, the clock and the circuit that a log's observations come from."""

import dataclasses

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import ENDS, QUANTITIES
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.physics.geometry import separation_km
from absorpcli.store import package_data

SITE_KM = 25  # midpoints this close together are one site, and lengths this close one circuit
_SAME_HEADING = 0.05  # the spread of sin·cos plus that of cos², of the heading: about 3°
_SITES_LISTED = 6


def blank_site(name: str, given: Columns, paper: Coefficients) -> Coefficients:
    """Return a table with no sections yet, which says where and how the log was measured.

    `given` holds the log's completed inputs. A log of several sites is refused.
    """
    lat, lon = np.broadcast_arrays(given["lat"], given["lon"])
    if (separation_km(lat, lon, lat[0], lon[0]) > SITE_KM).any():
        problem = "the observations come from several sites or paths, and a table holds one"
        remedy = "keep the rows of one, or score them all with `absorpcli compare`"
        raise InputError(f"{problem}; {remedy}\n{_list_sites(lat, lon)}")

    is_flat = bool(_commonest(given["earth"] == "flat"))
    utc_offset = _commonest(given["utc_offset"])
    typical_row = np.flatnonzero(lat == _commonest(lat))[0]
    distance_km = given.get("distance_km", np.zeros(1))
    path = {}
    if distance_km.min() > 0 and np.ptp(distance_km) <= SITE_KM:
        path = _circuit(given, typical_row)
    return dataclasses.replace(
        paper,
        name=name,
        lat=round(float(lat[typical_row]), 4),
        lon=round(float(lon[typical_row]), 4),
        utc_offset=0.0 if np.isnan(utc_offset) else utc_offset,
        earth="flat" if is_flat else "curved",
        height_km=_e_height_km(given, paper, is_flat),
        distance_km=min(float(np.ceil(distance_km.max())), QUANTITIES["distance_km"].high),
        path=path,
        hourly=None,
        zenith=None,
        cycle=None,
        rawer=None,
    )


def _e_height_km(given: Columns, paper: Coefficients, is_flat: bool) -> float:
    """Return the height of the reflection from E: the log's own, or else the usual one."""
    constants = package_data.p533().constants.path
    lowest_km = float(np.min(given.get("height_km", np.inf)))
    if lowest_km <= constants.e_top_km:
        return lowest_km
    if is_flat:
        return paper.height_km
    return constants.e_height_km


def _circuit(given: Columns, row: int) -> dict[str, list[float]]:
    """Return the log's one circuit as input columns, with the values that it has in `row`."""
    # These products of the heading's sine and cosine are the same either way along a path.
    heading_spread = np.ptp(given["east"] * given["north"]) + np.ptp(given["north"] ** 2)
    has_ends = "tx_lat" in given and heading_spread < _SAME_HEADING
    names = list(ENDS) if has_ends else ["distance_km"]
    names += [name for name in ("hops", "height_km") if name in given and np.ptp(given[name]) == 0]
    if has_ends and np.any(given.get("long_path", 0)):
        names.append("long_path")

    def value_in_row(column: Array) -> float:
        return float(column[0 if len(column) == 1 else row])

    return {name: [value_in_row(given[name])] for name in names}


def _commonest(values: Array) -> float:
    distinct, counts = np.unique(values, return_counts=True)
    return float(distinct[counts.argmax()])


def _list_sites(lat: Array, lon: Array) -> str:
    """Return the first few sites among these midpoints, each with its number of rows."""
    sites: list[str] = []
    while len(lat) and len(sites) < _SITES_LISTED:
        is_elsewhere = separation_km(lat, lon, lat[0], lon[0]) > SITE_KM
        sites.append(f"{lat[0]:.2f},{lon[0]:.2f} ({(~is_elsewhere).sum()} rows)")
        lat = lat[is_elsewhere]
        lon = lon[is_elsewhere]
    if len(lat):
        sites.append("and more")
    return "; ".join(sites)
