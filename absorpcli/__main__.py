"""The `absorpcli` program, which starts and ends as quickly as Python allows."""

import contextlib
import gc
import os
import sys

_INTERRUPTED = 130  # the status that shells give for Ctrl-C


def main() -> None:
    """Run the command line, and exit with its status."""
    # Starting BLAS's threads would take longer than a prediction.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # So would collecting garbage during the imports.
    gc.set_threshold(200_000)
    try:
        from absorpcli.cli.app import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = _INTERRUPTED
    if "matplotlib" in sys.modules:  # it may have a temporary folder to remove on the way out
        sys.exit(status)
    # Every file is closed by now. Tearing down NumPy's modules would add a tenth to a short run.
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with contextlib.suppress(OSError):
            stream.flush()
    os._exit(status)


if __name__ == "__main__":
    main()
