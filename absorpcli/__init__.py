"""Which HF band gets through, and how many dB the ionosphere absorbs on the way.

Start with `link`. docs/python.md shows the functions at work. The submodules are not public.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from absorpcli.errors import FileError, InputError

if TYPE_CHECKING:
    from absorpcli.api import compare, fit, link, oblique, plan, predict, scan, spots, window
    from absorpcli.batches.plan import Plan
    from absorpcli.engine.results import Prediction
    from absorpcli.fitting.fit_site import Fit
    from absorpcli.fitting.scores import Scores
    from absorpcli.fitting.spots.scores import SpotScores
    from absorpcli.models.site_coefficients import Coefficients
    from absorpcli.store.coefficient_file import load_coefficients

__version__ = "0.4.0"
__all__ = [
    "Coefficients",
    "FileError",
    "Fit",
    "InputError",
    "Plan",
    "Prediction",
    "Scores",
    "SpotScores",
    "compare",
    "fit",
    "link",
    "load_coefficients",
    "oblique",
    "plan",
    "predict",
    "scan",
    "spots",
    "window",
]

# The public names that are not in `api`.
_MODULES = {
    "Coefficients": "models.site_coefficients",
    "Fit": "fitting.fit_site",
    "Plan": "batches.plan",
    "Prediction": "engine.results",
    "Scores": "fitting.scores",
    "SpotScores": "fitting.spots.scores",
    "load_coefficients": "store.coefficient_file",
}


def __getattr__(name: str) -> object:
    """Load a public name on first use, so that `--help` and `--version` do not wait for NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'absorpcli' has no attribute {name!r}")
    return getattr(import_module(f"absorpcli.{_MODULES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
