"""The readers that this project wrote itself, each as a function of bytes.

Only an AbsorpError may come out of one. Each module of this folder lists its own in `TARGETS`, a
dict of `Target` by name, and both the seeded tests and the fuzzer find them there.
"""

import importlib
import pkgutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).parent.parent.parent
_FOLDER = tempfile.TemporaryDirectory()


class Target(NamedTuple):
    read: Callable[[bytes], object]
    seeds: Sequence[bytes]  # good inputs, which are then damaged
    rounds: int = 200  # of the seeded test


def saved(data, name="input"):
    """Return the path of a scratch file that holds these bytes."""
    path = Path(_FOLDER.name, name)
    path.write_bytes(data)
    return path


def find_targets():
    targets = {}
    for module in pkgutil.iter_modules(__path__):
        targets |= importlib.import_module(f"{__name__}.{module.name}").TARGETS
    return targets
