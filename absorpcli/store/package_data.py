"""The coefficient files that come with the package, each read once and only when it is needed."""

from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml

from absorpcli.models.p533_absorption import P533
from absorpcli.models.solar_index import Cycles
from absorpcli.physics.p533_constants import P533Constants

Record = TypeVar("Record")

# This loader leaves every value as text, which is twice as fast.
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def shipped_path(name: str, suffix: str = ".yaml") -> Path:
    """Return the path of a file in coefficients/.

    A wheel holds that folder inside the package, and a source tree beside it.
    """
    package = Path(__file__).parent.parent
    folder = package / "coefficients"
    if not folder.is_dir():
        folder = package.parent / "coefficients"
    return folder / f"{name}{suffix}"


def constants(name: str, kind: type[Record]) -> Record:
    """Return a YAML file of coefficients/ as the named tuple `kind`."""
    record: Record = _as_record(yaml.load(shipped_path(name).read_bytes(), _LOADER), kind)
    return record


def _as_record(value: Any, kind: Any) -> Any:
    """Return raw YAML as the numbers, lists, dicts and named tuples that `kind` describes.

    A key that is no field, such as `source`, is there for people and is passed over.
    """
    if kind is int:
        return int(value, 0)  # checksums are hexadecimal
    if isinstance(value, str):
        return kind(value)
    if hasattr(kind, "_fields"):
        fields = kind.__annotations__.items()
        return kind(*(_as_record(value[name], field_kind) for name, field_kind in fields))
    item_kind = get_args(kind)[-1]
    if isinstance(value, dict):
        return {name: _as_record(item, item_kind) for name, item in value.items()}
    if item_kind is float:  # most values are, and this is quicker
        return list(map(float, value))
    return [_as_record(item, item_kind) for item in value]


@cache
def p533() -> P533:
    """Return P.533's model of absorption."""
    return P533(constants("p533", P533Constants))


@cache
def solar_cycles() -> Cycles:
    """Return the constants of the built-in estimate of the sunspot number."""
    return constants("solar_cycles", Cycles)
