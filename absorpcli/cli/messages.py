"""What goes to stderr: errors, warnings and reminders."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator

from absorpcli.errors import Advice, InputError


def tell(message: str) -> None:
    """It is written past stderr's buffer, so that a broken stderr cannot change the exit status."""
    message = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in message)
    if sys.stderr:
        with contextlib.suppress(OSError):
            os.write(sys.stderr.fileno(), f"{message}\n".encode(sys.stderr.encoding, "backslashreplace"))


def advise(advice: Iterable[Advice]) -> None:
    for text, urgent in dict.fromkeys(advice):
        if urgent or (sys.stderr and sys.stderr.isatty()):
            tell(f"{'warning' if urgent else 'note'}: {text}")


@contextlib.contextmanager
def explained_by(advice: list[Advice]) -> Iterator[None]:
    """A warning that has not been given yet may be the cause of an error, so it becomes the error's second line."""
    try:
        yield
    except InputError as error:
        if "\n" in error.problem or not (warnings := [text for text, urgent in advice if urgent]):
            raise
        raise InputError(f"{error.problem}\n{warnings[0]}", error.column) from None
