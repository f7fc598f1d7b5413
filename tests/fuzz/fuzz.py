"""Coverage-guided fuzzing, which stays out of CI. It needs `pip install atheris`.

    python tests/fuzz/fuzz.py logs -max_total_time=180

A finding is saved in the working folder. Mend it, and make it a test.
"""

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

sys.path.append(str(Path(__file__).parent.parent))  # the targets use the tests' helpers

with atheris.instrument_imports(include=["absorpcli"]):
    from targets import find_targets

    from absorpcli.errors import AbsorpError

    TARGETS = find_targets()

LIMITS = ["-timeout=20", "-rss_limit_mb=2000"]


def fuzz(target, flags):
    def attempt(data):
        with contextlib.suppress(AbsorpError):
            target.read(data)

    warnings.simplefilter("ignore", UserWarning)
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(target.seeds):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup([sys.argv[0], corpus, *LIMITS, *flags], attempt)
        atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"name a target: {', '.join(TARGETS)}")
    fuzz(TARGETS[sys.argv[1]], sys.argv[2:])
