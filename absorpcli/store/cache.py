"""The local copies of downloaded figures: JSON files in the user's cache folder.

Each has a `kind`, which names its file. It holds its `format`, and the time when it was `fetched`.
"""

import contextlib
import json
import math
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from absorpcli.errors import FileError
from absorpcli.store.files import label, read_text, replacing
from absorpcli.store.lock import locked

LIMIT_BYTES = 5_000_000

# What Python raises when JSON does not have the shape that its reader expects.
WRONG_SHAPE = (AttributeError, LookupError, OverflowError, RecursionError, TypeError, ValueError)


def copy_path(kind: str) -> Path:
    """Return where a copy is kept: in ABSORPCLI_CACHE_DIR, or else in the user's cache folder."""
    if folder := os.environ.get("ABSORPCLI_CACHE_DIR"):
        return Path(folder, f"{kind}.json")
    import platformdirs

    try:
        return platformdirs.user_cache_path("absorpcli") / f"{kind}.json"
    except (RuntimeError, KeyError, OSError):
        problem = "there is no home folder to keep the copy in"
        raise FileError(f"{problem}; set ABSORPCLI_CACHE_DIR") from None


@contextlib.contextmanager
def opened_copy(kind: str, version: int, update_command: str) -> Iterator[Any]:
    """Yield a copy's raw JSON, or None if there is no copy.

    If the caller's block stumbles on the JSON's shape, the copy is reported as damaged.
    """
    path = copy_path(kind)
    try:
        yield _read_json(path, version)
    except (OSError, *WRONG_SHAPE):
        remedy = f"`absorpcli {update_command}` replaces it"
        raise FileError(f"{label(path)} is damaged; {remedy}") from None


def _read_json(path: Path, version: int) -> Any:
    if not os.path.isfile(path):
        return None
    stored = json.loads(read_text(path, LIMIT_BYTES))
    if stored["format"] != version:
        raise ValueError(stored["format"])
    if not 0 <= stored["fetched"] < math.inf:
        raise ValueError(stored["fetched"])
    stored["fetched"] = min(stored["fetched"], path.stat().st_mtime)  # in case a clock was ahead
    return stored


def locked_copy(kind: str) -> contextlib.AbstractContextManager[None]:
    """Return the lock to hold from reading a copy until writing it back with more in it."""
    return locked(copy_path(kind), "ABSORPCLI_CACHE_DIR")


def write_copy(kind: str, version: int, fetched: float, content: Mapping[str, object]) -> None:
    """Replace a copy, whole or not at all. `fetched` is in seconds since 1970."""
    path = copy_path(kind)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        problem = f"cannot make {label(path.parent)}: {error.strerror}"
        raise FileError(f"{problem}; set ABSORPCLI_CACHE_DIR") from None
    stored = {"format": version, "fetched": round(fetched), **content}
    with replacing(path) as stream:
        stream.write(json.dumps(stored).encode())
