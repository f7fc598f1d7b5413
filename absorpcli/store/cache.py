"""The local copies of NOAA's figures: JSON files with a format number, in the user's cache folder."""

import contextlib
import json
import math
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from absorpcli.errors import FileError
from absorpcli.store.files import label, read_text, replacing

LIMIT_BYTES = 5_000_000


def copy_path(kind: str) -> Path:
    """`kind` is also the name of the command that keeps the copy."""
    if folder := os.environ.get("ABSORPCLI_CACHE_DIR"):
        return Path(folder, f"{kind}.json")
    import platformdirs

    try:
        return platformdirs.user_cache_path("absorpcli") / f"{kind}.json"
    except (RuntimeError, KeyError, OSError):
        raise FileError(
            "there is no home folder to keep the copy in; set ABSORPCLI_CACHE_DIR"
        ) from None


@contextlib.contextmanager
def opened_copy(kind: str, version: int) -> Iterator[Any]:
    """The raw JSON, or None if there is no copy. Whatever goes wrong in reading it means that it is damaged."""
    path = copy_path(kind)
    try:
        stored = None
        if os.path.isfile(path):
            stored = json.loads(read_text(path, LIMIT_BYTES))
            if (
                stored["format"] != version
                or not math.isfinite(stored["fetched"])
                or stored["fetched"] < 0
            ):
                raise ValueError(stored["format"])
            stored["fetched"] = min(stored["fetched"], path.stat().st_mtime)
        yield stored
    except (
        AttributeError,
        KeyError,
        OSError,
        OverflowError,
        RecursionError,
        TypeError,
        ValueError,
    ):
        raise FileError(
            f"{label(path)} is damaged; `absorpcli {kind} update` replaces it"
        ) from None


def write_copy(kind: str, version: int, fetched: float, content: Mapping[str, object]) -> None:
    path = copy_path(kind)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(
            f"cannot make {label(path.parent)}: {error.strerror}; set ABSORPCLI_CACHE_DIR"
        ) from None
    with replacing(path) as stream:
        stream.write(json.dumps({"format": version, "fetched": round(fetched), **content}).encode())
