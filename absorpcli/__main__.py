"""The `absorpcli` program."""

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
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    main()
