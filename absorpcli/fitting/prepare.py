"""Prepare a log for fitting or scoring: complete its inputs, and set P.533 beside each row."""

from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.engine.build_cases import build_cases, with_strongest_rays
from absorpcli.engine.complete_inputs import complete_inputs, names_a_place, solar_index
from absorpcli.engine.results import in_chunks
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.outliers import Outliers, gross_outliers
from absorpcli.fitting.records import index_records
from absorpcli.inputs.quantities import MEASURED_INPUTS, used_for
from absorpcli.logs.observations import Observations
from absorpcli.models.cases import Cases
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.store import package_data

_LEAST_SHAPE = 0.01  # added to cos χ, it keeps the shape of the day positive at the horizon


def complete_observations(log: Observations, settings: Settings) -> Columns:
    """Return the log's inputs as checked and completed columns.

    Observations have no defaults: they must say where, when and on what frequency. `log.inputs` is
    emptied, so that a long log is not held twice.
    """
    inputs = log.inputs
    if not names_a_place(inputs):
        raise InputError("the observations give no place; add --at, or --tx and --rx")
    if not inputs.keys() & {"freq_mhz", "fv_mhz"}:
        raise InputError("the observations give no frequency; add a freq_mhz column, or --freq")
    if not inputs.keys() & {"date", "month", "doy"}:
        raise InputError(
            "the observations give no date; add a date column, year and month, or --date"
        )

    if log.measure == "observed_db":
        _refuse_other_inputs(inputs, MEASURED_INPUTS["observed_db"], "observed_db")
        given = complete_inputs(inputs, settings.site, noon_by_default=False)[0]
        solar_index(given, settings)
    else:
        from absorpcli.engine.link import complete_link_inputs

        _refuse_other_inputs(inputs, MEASURED_INPUTS["level"], f"--{log.measure}")
        given = complete_link_inputs(inputs, settings, noon_by_default=False)[0]
    # A table or a score has no note for each row, and one fitted to a guess would mislead for good.
    if np.any(given.get("rz_guessed", False)):
        remedy = "run `absorpcli sunspots update`, or give --rz or --indices"
        raise InputError(f"Rz can only be guessed for some of the observations' dates; {remedy}")
    inputs.clear()
    return given


def _refuse_other_inputs(inputs: Columns, allowed: Collection[str], measure: str) -> None:
    others = inputs.keys() - {*allowed, *used_for("derived")}  # such as the name of a place
    if others:
        raise InputError(f"this does not go with {measure}", min(others))


class Evidence:
    """Observed absorption, with all that a fit needs to know about each row.

    `columns` is the dict of completed inputs that was passed in, to which these are added:

    - `observed_db`, and `p533_db`, which is NaN in a log without hours;
    - `own_month` (0-11) and `sun`, which is cos χ at the midpoint;
    - `ray_fv_mhz`, the equivalent vertical frequency of the row's own ray;
    - `e_fv_mhz` and `to_vertical`, the frequency and the factor that make the row vertical by
      Martyn's theorem, as a reflection from E;
    - on a path, the strongest ray, and `ray_mhz` if the log gives only vertical frequencies.

    `records` and `axes` hold the same rows, indexed for fitting. To spare memory, the rows' cases
    are not kept: `cases` builds them again a chunk at a time.
    """

    def __init__(
        self, given: Columns, observed_db: Array, site: Coefficients, p533_factor: float = 0
    ) -> None:
        """With a `p533_factor`, `observed_db` is only the excess over that factor times P.533."""
        self.site = site
        self.size = len(observed_db)
        self.timed = "time_days" in given
        self.is_oblique = "distance_km" in given
        self.columns = given
        given |= in_chunks(given, self.size, self._describe_chunk)
        if p533_factor:
            observed_db = observed_db + p533_factor * given["p533_db"]
        given["observed_db"] = observed_db
        if not self.is_oblique:
            vertical_mhz = given["freq_mhz" if "freq_mhz" in given else "fv_mhz"]
            given["to_vertical"] = np.ones(1)
            given["ray_fv_mhz"] = vertical_mhz
            given["e_fv_mhz"] = vertical_mhz
        self.records, self.axes = index_records(given, self.size, site.lon, site.utc_offset)

    def __getitem__(self, name: str) -> Array:
        """Return a column with a value for every row, even if they all share one."""
        return np.broadcast_to(self.columns[name], self.size)

    def cases(self, rows: Array) -> Iterator[tuple[Array, Cases]]:
        """Yield these rows a chunk at a time: the chunk's row numbers, and its cases."""
        for part in chunks(len(rows)):
            chunk_rows = rows[part]
            chunk = take(self.columns, chunk_rows)
            cases = build_cases(chunk, len(chunk_rows), self.site, always_e=False)
            yield chunk_rows, cases._replace(p533_db=chunk["p533_db"])

    def outliers(self) -> Outliers:
        """Find the gross outliers, with P.533 or else cos χ as the shape to expect."""
        if not self.timed:
            shape_db = self["sun"] + _LEAST_SHAPE
        elif self.is_oblique:
            shape_db = self["p533_db"] * self.columns["to_vertical"]
        else:
            shape_db = self["p533_db"]
        is_outlier, vertical_db = gross_outliers(self.records, shape_db)
        expected_db = vertical_db[is_outlier] / self["to_vertical"][is_outlier]
        return Outliers(np.flatnonzero(is_outlier), expected_db)

    def drop(self, rows: Array) -> None:
        """Remove these rows from the columns and the records."""
        if not len(rows):
            return
        kept = np.delete(np.arange(self.size), rows)
        self.size = len(kept)
        self.records = take(self.records, kept)
        for name, column in self.columns.items():  # one at a time, to spare memory
            self.columns[name] = take(column, kept)

    def _describe_chunk(self, chunk: Columns, size: int) -> Columns:
        """Return the columns that are worked out for a chunk of the inputs."""
        chunk = with_strongest_rays(chunk, size, self.site)
        cases = build_cases(chunk, size, self.site, always_e=False)
        described = {
            "own_month": cases.month.astype(np.int8),
            "sun": cases.sky.cos_chi,
            "p533_db": np.array([np.nan]),
        }
        if self.timed:
            described["p533_db"] = package_data.p533().absorption_db(cases)
        if not self.is_oblique:
            return described

        for name in ("strongest_hops", "strongest_km"):
            if name in chunk:
                described[name] = chunk[name]
        from_e = build_cases(chunk, size, self.site, always_e=True)
        described["to_vertical"] = from_e.ray.sec_i / from_e.ray.hops
        described["e_fv_mhz"] = from_e.fv_mhz
        described["ray_fv_mhz"] = cases.fv_mhz
        if "freq_mhz" not in chunk:
            described["ray_mhz"] = cases.freq_mhz
        return described
