"""What holds for a whole run, apart from its cases: the model, the site, and the files given."""

import dataclasses
import os
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING

from absorpcli.errors import AdviceList, InputError
from absorpcli.inputs.output_names import FLARE_LAWS, MODELS, SECTIONS, WAVES
from absorpcli.inputs.results import TARGET_LIMITS_PCT, USUAL_TARGET_PCT
from absorpcli.inputs.values import choice, per_cent
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.models.solar_index import Sunspots
from absorpcli.store.coefficient_file import load_coefficients
from absorpcli.store.files import Source

if TYPE_CHECKING:
    from absorpcli.engine.sonde_correction import SondeCorrection
    from absorpcli.models.weather import Weather

SiteSource = Coefficients | Source | None  # None stands for the paper's site
Files = Source | Sequence[Source] | None


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Settings:
    """The choices and the data that all the cases of a run share.

    `load_settings` makes them, and `dataclasses.replace` makes others that differ in a field.
    Those add to the same `advice`, which the caller reads.
    """

    site: Coefficients
    model: str  # of absorption
    extraordinary: bool
    flare_law: str
    indices: list[Source]  # the user's sunspot files
    read_sunspots: Callable[[], Sunspots]
    weather: "Weather"
    sondes: "SondeCorrection | None" = None  # from `logs.sonde_files.load_sondes`
    wanted: frozenset[str] = frozenset()  # the optional results to compute
    target_pct: float = USUAL_TARGET_PCT  # the chance that `needed_power_w` is for
    bands_mhz: tuple[float, ...] = ()  # that `window` chooses from, if they are named
    is_freq_named: bool = True  # False if the frequencies are only a command's usual ones
    best_path: bool = False  # whether each link takes the better way round the earth
    both_ways: bool = False  # whether each link takes the weaker of its two directions
    rays_given_back: bool = False  # whether the cases are our own earlier output
    use_station_offsets: bool = True  # whether a named station's offsets are added to the SNR
    advice: AdviceList = dataclasses.field(default_factory=AdviceList)

    @property
    def weather_names(self) -> set[str]:
        """The inputs that come from NOAA's feeds.

        X-rays are among them whatever the feed, so that every feed gives the same columns.
        """
        if not self.weather:
            return set()
        return {"xray_wm2", *self.weather}

    @property
    def sunspots(self) -> Sunspots:
        """The sunspot numbers by month. They are read only if a date has to be looked up."""
        return self.read_sunspots()

    def wanting(self, names: Iterable[str]) -> "Settings":
        """Return the same settings, which also compute these optional results."""
        return dataclasses.replace(self, wanted=self.wanted.union(names))

    def on_ways(self, best_path: bool, both_ways: bool, given: Collection[str]) -> "Settings":
        """Return the same settings with these choices of a link's way. `given` names the inputs."""
        if best_path and "long_path" in given:
            raise InputError("give only one of --long-path and --best-path")
        return dataclasses.replace(self, best_path=bool(best_path), both_ways=bool(both_ways))


def load_settings(
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    target: float | str = USUAL_TARGET_PCT,
) -> Settings:
    """Return the settings for these arguments of the public functions, with their files read."""
    site = _load_site(coefficients)
    model = choice("model", model, MODELS)
    sunspot_files = listed(indices)
    extraordinary = choice("wave", wave, WAVES) == "extraordinary"
    return Settings(
        site=site,
        model=_model_for_extraordinary_wave(model) if extraordinary else model,
        extraordinary=extraordinary,
        flare_law=choice("flare-law", flare_law, FLARE_LAWS),
        indices=sunspot_files,
        read_sunspots=cache(lambda: _load_sunspots(sunspot_files)),
        weather=_load_weather(listed(weather)),
        target_pct=per_cent("target", str(target), *TARGET_LIMITS_PCT),
    )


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


def _load_sunspots(sources: list[Source]) -> Sunspots:
    from absorpcli.store.sunspot_files import load_sunspots

    return load_sunspots(sources)


def _load_weather(sources: Sequence[Source]) -> "Weather":
    if not sources:
        return {}
    from absorpcli.store.weather_feeds import load_weather

    return load_weather(sources)
