"""Progress, shown on a terminal only."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator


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
