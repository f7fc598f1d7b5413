"""A lock by which two runs that change one file take turns, so that both changes are kept."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from absorpcli.errors import FileError
from absorpcli.store.files import label

PATIENCE_S = 30.0  # a holder only reads and writes one small file, so this is ample


@contextlib.contextmanager
def locked(path: Path, folder_variable: str | None = None) -> Iterator[None]:
    """Hold the right to change a file. Read it, change it and write it, all within the block.

    The lock is the system's, on a hidden file beside this one, and so ends with its process.
    Readers need none, since `replacing` never shows them half a file. It must not be nested.

    The file's folder is made if need be. If that fails, the error offers `folder_variable`, the
    environment variable that moves the folder.
    """
    import filelock

    target = Path(os.path.realpath(path))
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        remedy = f"; set {folder_variable}" if folder_variable else ""
        raise FileError(f"cannot make {label(path.parent)}: {error.strerror}{remedy}") from None

    lock = filelock.FileLock(target.with_name(f".{target.name}.lock"))
    try:
        lock.acquire(timeout=PATIENCE_S)
    except filelock.Timeout:
        raise FileError(f"another run is still changing {label(path)}; try again") from None
    except OSError as error:
        raise FileError(f"cannot write {label(path)}: {error.strerror or error}") from None
    try:
        yield
    finally:
        lock.release()
