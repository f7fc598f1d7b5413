"""Write a file so that a reader sees the old contents or the new, and never half."""

import contextlib
import os
import stat
from collections.abc import Iterator
from typing import BinaryIO

from absorpcli.errors import FileError, InputError
from absorpcli.store.unpack import Source, label


def is_stream(path: Source) -> bool:
    """Whether the path names a device, a pipe or an open descriptor, and not a file to replace."""
    return os.fspath(path).startswith(("/dev/std", "/dev/fd/")) or (os.path.exists(path) and not os.path.isfile(path))


@contextlib.contextmanager
def replacing(path: Source) -> Iterator[BinaryIO]:
    """A stream that takes the file's place if the block ends well. A device or a pipe is written directly."""
    if not os.fspath(path):
        raise InputError("the name of a file is empty")
    if os.fspath(path).endswith(os.sep):
        raise FileError(f"cannot write {label(path)}: that names a folder")
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".absorpcli-{os.urandom(6).hex()}.tmp")
    try:
        if is_stream(path):
            with open(path, "ab") as device:
                yield device
            return
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise FileError(f"cannot write {label(path)}: it is read-only")
        with open(draft, "xb") as stream:
            with contextlib.suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"cannot write {label(path)}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
