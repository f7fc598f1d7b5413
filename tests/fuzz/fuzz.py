"""Coverage-guided fuzzing, which stays out of CI. It needs `pip install atheris`.

    python tests/fuzz/fuzz.py logs -max_total_time=180

A finding is saved in the working folder. Mend it, and make it a test.
"""

import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["absorpcli"]):
    import targets

if __name__ == "__main__":
    name, *flags = sys.argv[1:]
    warnings.simplefilter("ignore", UserWarning)
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(targets.SEEDS[name]):
            Path(corpus, str(number)).write_bytes(seed)
        limits = ["-timeout=20", "-rss_limit_mb=2000"]
        atheris.Settings(
            [sys.argv[0], corpus, *limits, *flags], lambda data: targets.attempt(name, data)
        )
        atheris.Fuzz()
