"""On a test's PYTHONPATH, this stops the clock of the programs that it starts at 2026-12-21 06:30
UTC.
"""

import time

time.time = lambda: 1797834600.0
