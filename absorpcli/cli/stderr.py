"""What goes to stderr: errors and warnings, and on a terminal also reminders and progress."""

import contextlib
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator

from absorpcli.errors import Advice, AdviceList, InputError

# A word with the spaces before it. What the user may want to paste stays on one line: a command in
# backticks, or an option that names a column.
_UNBROKEN = r" *(?:`[^`]*`|--(?:column|ignore) (?:'[^']*'|[^ ])|[^ ])(?:(?<==)'[^']*'|[^ ])*"
_PROGRESS_DELAY_S = 1.0
_PROGRESS_INTERVAL_S = 0.25


def tell(message: str) -> None:
    """Write a message to stderr, with its control characters spelled out.

    On a terminal it is wrapped. It goes past the stream's buffer, so that a broken stderr cannot
    change the exit status.
    """
    if not sys.stderr:
        return
    shown = "".join(
        character if character.isprintable() or character == "\n" else ascii(character)[1:-1]
        for character in message
    )
    with contextlib.suppress(OSError):
        if _is_terminal():
            shown = _wrapped(shown, os.get_terminal_size(sys.stderr.fileno()).columns)
    with contextlib.suppress(OSError):
        # Not `os.write`: a Windows console would read its bytes in an old code page.
        unbuffered = getattr(sys.stderr.buffer, "raw", sys.stderr.buffer)
        unbuffered.write(f"{shown}\n".encode(sys.stderr.encoding, "backslashreplace"))


def _wrapped(message: str, width: int) -> str:
    """Return a message with its lines broken at spaces. A terminal of unknown size has width 0."""
    lines = []
    for paragraph in message.split("\n"):
        line = ""
        for piece in re.findall(_UNBROKEN, paragraph):
            if width and line and len(line + piece) > width:
                lines.append(line)
                line = piece.lstrip()
            else:
                line += piece
        lines.append(line)
    return "\n".join(lines)


def advise(advice: Iterable[Advice]) -> None:
    """Write each distinct warning, and on a terminal each reminder too."""
    for text, urgent in dict.fromkeys(advice):
        if urgent:
            tell(f"warning: {text}")
        elif _is_terminal():
            tell(f"note: {text}")


@contextlib.contextmanager
def explained_by(advice: AdviceList) -> Iterator[None]:
    """Add the first warning that has not been given yet to an error, since it may be the cause."""
    try:
        yield
    except InputError as error:
        warnings = [text for text, urgent in advice.take_new() if urgent]
        if "\n" in error.problem or not warnings:
            raise
        raise InputError(f"{error.problem}\n{warnings[0]}", error.column) from None


@contextlib.contextmanager
def progress(task: str, wanted: bool = True) -> Iterator[Callable[[str], None]]:
    """Show a line of progress on a terminal, once the work has lasted a second.

    This yields a function that sets the words on how far the work has come.
    """
    if not (wanted and _is_terminal()):
        yield lambda _: None
        return
    import threading

    done = threading.Event()
    start = time.monotonic()
    how_far = ""

    def set_words(words: str) -> None:
        nonlocal how_far
        how_far = f"{words}, "

    def draw() -> None:
        width = 0
        wait_s = _PROGRESS_DELAY_S
        while not done.wait(wait_s):
            line = f"{task}: {how_far}{time.monotonic() - start:.0f} s"
            width = max(width, len(line))
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
            wait_s = _PROGRESS_INTERVAL_S
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield set_words
    finally:
        done.set()
        thread.join()


def _is_terminal() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())
