"""What a run is given besides its cases."""

import copy
import dataclasses
import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice, InputError
from absorpcli.inputs.output_names import FLARE_LAWS, MODELS, SECTIONS, WAVES
from absorpcli.inputs.values import choice
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.models.solar_index import Sunspots
from absorpcli.store.coefficient_file import load_coefficients
from absorpcli.store.files import Source

if TYPE_CHECKING:
    from absorpcli.models.disturbances import Weather

SiteSource = Coefficients | Source | None
Files = Source | Sequence[Source] | None


class Settings:
    def __init__(
        self,
        model: str = "auto",
        coefficients: SiteSource = None,
        indices: Files = None,
        weather: Files = None,
        wave: str = "ordinary",
        flare_law: str = "fiori",
    ) -> None:
        site = (
            coefficients
            if isinstance(coefficients, Coefficients)
            else load_coefficients(coefficients)
        )
        # A station without Rawer's constants borrows the paper's.
        self.site = (
            site if site.rawer else dataclasses.replace(site, rawer=load_coefficients().rawer)
        )
        self.model = choice("model", model, MODELS)
        self.indices, self.flare_law = listed(indices), choice("flare-law", flare_law, FLARE_LAWS)
        self.extraordinary = choice("wave", wave, WAVES) == "extraordinary"
        if self.extraordinary and self.model in SECTIONS:
            problem = f"a station's {self.model} model has no extraordinary wave"
            raise InputError(f"{problem}; take --model p533 or rawer", "wave")
        if self.extraordinary and self.model == "auto":
            self.model = "p533"
        self.weather: Weather = {}
        if sources := listed(weather):
            from absorpcli.store.weather_feeds import load_weather

            self.weather = load_weather(sources)
        self.bands_mhz: Array = np.empty(0)  # that `window` chooses from, if they are named
        self.rays_given_back = False  # whether `hops` and `height_km` come from earlier output
        self.use_station_offsets = True  # whether a named station's offsets are added to the SNR
        self.advice: list[Advice] = []  # what the engine has to tell the user

    @property
    def weather_names(self) -> set[str]:
        """The inputs that come from the feeds. Any feed brings the columns of a disturbance, as X-rays do."""
        return {"xray_wm2", *self.weather} if self.weather else set()

    def with_model(self, model: str) -> "Settings":
        other = copy.copy(self)
        other.model = model
        return other

    @cached_property
    def sunspots(self) -> Sunspots:
        """Read only if a date has to be looked up."""
        from absorpcli.store.sunspot_files import load_sunspots

        return load_sunspots(self.indices)


def listed(files: Files) -> list[Source]:
    return [files] if isinstance(files, str | os.PathLike) else list(files or ())
