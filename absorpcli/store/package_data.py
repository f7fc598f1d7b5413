"""The coefficient files that come with the package, each read once and only when it is needed.

Loading PyYAML and parsing them would take a sixth of a short run. So coefficients/parsed.json holds
each file already parsed, with its checksum. A file that has been edited since is parsed afresh.
"""

import json
import zlib
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args

from absorpcli.models.p533_absorption import P533
from absorpcli.models.solar_index import Cycles
from absorpcli.physics.p533_constants import P533Constants

Record = TypeVar("Record")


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
    path = shipped_path(name)
    record: Record = _as_record(parsed_ahead(path) or _parse(path), kind)
    return record


def parsed_ahead(path: Path) -> Any:
    """Return a shipped YAML file as texts, lists and dicts, or None if it has been edited."""
    entry = _parsed_files().get(path.name)
    if entry is None or entry["checksum"] != _checksum(path):
        return None
    return entry["value"]


def parsed_files_text() -> str:
    """Return what parsed.json should hold: a line for each YAML file of coefficients/."""
    lines = []
    for path in sorted(shipped_path("parsed", ".json").parent.glob("*.yaml")):
        entry = {"checksum": _checksum(path), "value": _parse(path)}
        lines.append(f"{json.dumps(path.name)}: {json.dumps(entry, separators=(',', ':'))}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


@cache
def _parsed_files() -> Any:
    return json.loads(shipped_path("parsed", ".json").read_bytes())


def _checksum(path: Path) -> int:
    return zlib.crc32(path.read_bytes())


def _parse(path: Path) -> Any:
    from absorpcli.store.yaml_parser import parse_document

    return parse_document(path.read_text(encoding="utf-8"), str(path)).plain()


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
