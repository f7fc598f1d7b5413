"""The coefficient files that come with the package, each read once and only when it is needed."""

from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import yaml

from absorpcli.files.document import LOADER
from absorpcli.models.p533 import P533


def shipped_path(name: str) -> Path:
    """A wheel holds the folder inside the package, and a source tree beside it."""
    package = Path(__file__).parent.parent
    inside = package / "coefficients"
    return (inside if inside.is_dir() else package.parent / "coefficients") / f"{name}.yaml"


@cache
def constants(name: str) -> Any:
    """A file's contents, with keys as attributes."""

    def attributes(value: Any) -> Any:
        if isinstance(value, dict):
            return SimpleNamespace(**{key: attributes(item) for key, item in value.items()})
        return [attributes(item) for item in value] if isinstance(value, list) else value

    return attributes(yaml.load(shipped_path(name).read_bytes(), LOADER))


@cache
def p533() -> P533:
    return P533(constants("p533"))
