"""What holds for a whole run, apart from its cases: the model, the site, and the files given."""

import copy
import dataclasses
import os
from collections.abc import Iterable, Sequence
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
    from absorpcli.engine.sonde_correction import SondeCorrection
    from absorpcli.models.weather import Weather

SiteSource = Coefficients | Source | None  # None stands for the paper's site
Files = Source | Sequence[Source] | None


class Settings:
    """The choices and the data that all the cases of a run share.

    The arguments are those of the public functions. The caller may then set the attributes that
    have no argument, and reads `advice` when the run is over.
    """

    def __init__(
        self,
        model: str = "auto",
        coefficients: SiteSource = None,
        indices: Files = None,
        weather: Files = None,
        wave: str = "ordinary",
        flare_law: str = "fiori",
    ) -> None:
        self.site = _load_site(coefficients)
        self.model = choice("model", model, MODELS)
        self.indices = listed(indices)  # the user's sunspot files
        self.flare_law = choice("flare-law", flare_law, FLARE_LAWS)
        self.extraordinary = choice("wave", wave, WAVES) == "extraordinary"
        if self.extraordinary:
            self.model = _model_for_extraordinary_wave(self.model)
        self.weather = _load_weather(listed(weather))

        self.sondes: SondeCorrection | None = None  # from `logs.sonde_files.load_sondes`
        self.bands_mhz: Array = np.empty(0)  # that `window` chooses from, if they are named
        self.rays_given_back = False  # whether the cases are our own earlier output
        self.use_station_offsets = True  # whether a named station's offsets are added to the SNR
        self.advice: list[Advice] = []  # what the engine has to tell the user

    @property
    def weather_names(self) -> set[str]:
        """The inputs that come from NOAA's feeds.

        X-rays are among them whatever the feed, so that every feed gives the same columns.
        """
        if not self.weather:
            return set()
        return {"xray_wm2", *self.weather}

    @cached_property
    def sunspots(self) -> Sunspots:
        """The sunspot numbers by month. They are read only if a date has to be looked up."""
        from absorpcli.store.sunspot_files import load_sunspots

        return load_sunspots(self.indices)

    def with_model(self, model: str) -> "Settings":
        """Return the same settings with another model of absorption. They share their advice."""
        other = copy.copy(self)
        other.model = model
        return other


def listed(files: object) -> list[Source]:
    """Return no file, one file or several as a list. Anything else is refused."""
    if files is None or files is False:
        return []
    is_frame = hasattr(files, "columns")
    if isinstance(files, Iterable) and not isinstance(files, str) and not is_frame:
        return [_as_source(each) for each in files]
    return [_as_source(files)]


def _as_source(value: object) -> Source:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"expected a file's path or a list of them, not {type(value).__name__}")
    return value


def _load_site(source: SiteSource) -> Coefficients:
    """Return a site's coefficients. One without Rawer's constants borrows the paper's."""
    site = source if isinstance(source, Coefficients) else load_coefficients(source)
    if site.rawer:
        return site
    return dataclasses.replace(site, rawer=load_coefficients().rawer)


def _model_for_extraordinary_wave(model: str) -> str:
    """Return the model to use. A site's own laws were measured on the ordinary wave alone."""
    if model in SECTIONS:
        problem = f"a site's {model} model has no extraordinary wave"
        raise InputError(f"{problem}; take --model p533 or rawer", "wave")
    if model == "auto":
        return "p533"
    return model


def _load_weather(sources: Sequence[Source]) -> "Weather":
    if not sources:
        return {}
    from absorpcli.store.weather_feeds import load_weather

    return load_weather(sources)
