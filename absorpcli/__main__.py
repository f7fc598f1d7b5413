"""The `absorpcli` program."""

import contextlib
import gc
import os
import sys


def main() -> None:
    # Starting BLAS's threads takes longer than a prediction, and so does collecting garbage during imports.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    try:
        from absorpcli.cli.app import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    if "matplotlib" in sys.modules:  # it may have a temporary folder to remove on the way out
        sys.exit(status)
    # Every file is closed by now, and tearing down NumPy's modules would add a tenth to a short run.
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with contextlib.suppress(OSError):
            stream.flush()
    os._exit(status)


if __name__ == "__main__":
    main()
