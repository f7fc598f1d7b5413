"""Results for every combination of the options."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import take
from absorpcli.batches.sheet import Batch, Job, Sheet, chosen_columns
from absorpcli.batches.sweep import BLOCK_ROWS, Sweep
from absorpcli.engine.defaults import usual_day, usual_paths
from absorpcli.errors import InputError
from absorpcli.inputs.names import appended_inputs


class Swept:
    """`trim` drops the hours that a station's model does not cover."""

    def __init__(self, job: Job, sweep: Sweep, trim: bool = False) -> None:
        if ("tx_lat" in sweep.names) != ("rx_lat" in sweep.names):
            raise InputError("--tx and --rx go together; for a path centred on one place, use --at and --distance")
        if job.command == "oblique":
            sweep.add_values(usual_paths(sweep.names, job.setup.station))
        sweep.add_values(usual_day(job.command, sweep.names))
        self.job, self.sweep, self.trim = job, sweep, trim
        self.size: int | None = sweep.size
        self.names = set(sweep.names)
        self.numeric: list[str] = []
        self.station_columns: list[int] = []

    def __iter__(self) -> Iterator[Batch]:
        job, sweep = self.job, self.sweep
        if sweep.size > BLOCK_ROWS:
            job.compute(sweep.corners())
        for inputs in sweep.blocks():
            prediction = job.compute(inputs)
            results = prediction.everything
            if self.trim:
                covered = [not ("outside_hours" in note or "outside_cos" in note) for note in results["note"]]
                if any(covered) or sweep.size > BLOCK_ROWS:
                    results = take(results, np.flatnonzero(covered))
            further = appended_inputs(job.command, {*sweep.names, *job.setup.weather})
            usual = [*prediction.columns, *(name for name in further if job.full or name in sweep.several)]
            names = chosen_columns(job.asked, list(dict.fromkeys(usual)), further)
            yield Batch(Sheet(names, [results[name] for name in names]), results)
