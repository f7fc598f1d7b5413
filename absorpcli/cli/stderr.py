"""What goes to stderr: errors, warnings and reminders.

Progress, shown on a terminal only.
"""

import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator

from absorpcli.errors import Advice, InputError


def tell(message: str) -> None:
    """It is written past stderr's buffer, so that a broken stderr cannot change the exit status."""
    message = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in message)
    if sys.stderr:
        with contextlib.suppress(OSError):
            os.write(
                sys.stderr.fileno(), f"{message}\n".encode(sys.stderr.encoding, "backslashreplace")
            )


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


@contextlib.contextmanager
def progress(task: str, wanted: bool = True) -> Iterator[Callable[[str], None]]:
    """A line on a terminal's stderr that shows how far a run has come, once it has lasted a second."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield lambda _: None
        return
    import threading

    state, done, start = [""], threading.Event(), time.monotonic()

    def draw() -> None:
        width = 0
        while not done.wait(0.25 if width else 1):
            line = f"{task}: {state[0]}{time.monotonic() - start:.0f} s"
            width = max(width, len(line))
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield lambda text: state.__setitem__(0, text + ", ")
    finally:
        done.set()
        thread.join()
