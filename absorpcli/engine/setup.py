"""What a run is given besides its cases."""

import copy
import dataclasses
import os
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from absorpcli.arrays import Array
from absorpcli.inputs.names import MODELS
from absorpcli.inputs.values import choice
from absorpcli.models.solar import Sunspots
from absorpcli.models.station import Coefficients
from absorpcli.store.coefficients import load_coefficients
from absorpcli.store.unpack import Source

Station = Coefficients | Source | None
Files = Source | Sequence[Source] | None


class Setup:
    def __init__(self, model: str = "auto", coefficients: Station = None, indices: Files = None) -> None:
        station = coefficients if isinstance(coefficients, Coefficients) else load_coefficients(coefficients)
        # A station without Rawer's constants borrows the paper's.
        self.station = station if station.rawer else dataclasses.replace(station, rawer=load_coefficients().rawer)
        self.model = choice("model", model, MODELS)
        self.indices = listed(indices)
        self.bands_mhz: Array = np.empty(0)  # that `window` chooses from, if they are named
        self.rays_given_back = False  # whether `hops` and `height_km` come from earlier output

    def with_model(self, model: str) -> "Setup":
        other = copy.copy(self)
        other.model = model
        return other

    @cached_property
    def sunspots(self) -> Sunspots:
        """Read only if a date has to be looked up."""
        from absorpcli.store.sunspots import load_sunspots

        return load_sunspots(self.indices)


def listed(files: Files) -> list[Source]:
    return [files] if isinstance(files, str | os.PathLike) else list(files or ())
