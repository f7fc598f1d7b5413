"""Which HF band gets through, and how many dB the ionosphere absorbs on the way. See docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from absorpcli.api import compare, fit, link, load_coefficients, oblique, predict, window

from absorpcli.errors import FileError, InputError

__version__ = "0.2.0"
__all__ = [
    "FileError",
    "InputError",
    "compare",
    "fit",
    "link",
    "load_coefficients",
    "oblique",
    "predict",
    "window",
]


def __getattr__(name: str) -> object:
    """The functions load on first use, so that `--help` and `--version` do not wait for NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'absorpcli' has no attribute {name!r}")
    return getattr(import_module("absorpcli.api"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
