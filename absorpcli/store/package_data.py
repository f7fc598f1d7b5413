"""The coefficient files that come with the package, each read once and only when it is needed."""

from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml

from absorpcli.models.p533_absorption import P533
from absorpcli.models.solar_index import Cycles
from absorpcli.physics.ionosphere import P533Constants

Record = TypeVar("Record")
_LOADER = getattr(
    yaml, "CBaseLoader", yaml.BaseLoader
)  # it leaves every value as text, which is twice as fast


def shipped_path(name: str) -> Path:
    """A wheel holds the folder inside the package, and a source tree beside it."""
    package = Path(__file__).parent.parent
    inside = package / "coefficients"
    return (inside if inside.is_dir() else package.parent / "coefficients") / f"{name}.yaml"


def constants(name: str, kind: type[Record]) -> Record:
    record: Record = _as_record(yaml.load(shipped_path(name).read_bytes(), _LOADER), kind)
    return record


def _as_record(value: Any, kind: Any) -> Any:
    """Raw YAML as the named tuples that `kind` describes. A key that is no field, such as `source`, is for readers."""
    if isinstance(value, str):
        return int(value, 0) if kind is int else kind(value)
    if hasattr(kind, "_fields"):
        return kind(
            *(_as_record(value[name], field) for name, field in kind.__annotations__.items())
        )
    inner = get_args(kind)[-1]
    if isinstance(value, dict):
        return {name: _as_record(item, inner) for name, item in value.items()}
    return (
        list(map(float, value)) if inner is float else [_as_record(item, inner) for item in value]
    )


@cache
def p533() -> P533:
    return P533(constants("p533", P533Constants))


@cache
def solar_cycles() -> Cycles:
    return constants("solar_cycles", Cycles)
