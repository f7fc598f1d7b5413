"""Tables of many stations, and a page with many pictures beside the last release's."""

from functools import partial

import numpy as np
from release import ROOT, last_release, python
from timing import PROGRAM, best_times, command, report


def measure(folder):
    random = np.random.default_rng(2000)

    def table(stations):
        places = random.uniform([35, -10], [65, 30], (stations, 2))
        rows = [f"S{number},{lat:.2f},{lon:.2f}\n" for number, (lat, lon) in enumerate(places)]
        path = folder / f"stations{stations}.csv"
        path.write_text("".join(["name,rx_lat,rx_lon\n", *rows]))
        return command(PROGRAM, "link", "--tx", "IO91", "--input", path, "--format", "table")

    few, many = best_times([table(200), table(2000)], 3)
    report("a table of 2000 stations", many, "one of 200", few)

    page = ("link", "--tx", "IO91", "--date", "today", "--format", "html")
    checkouts = (last_release(folder), ROOT)
    jobs = [partial(python, checkout, "-m", "absorpcli", *page) for checkout in checkouts]
    before, now = best_times(jobs, 5)
    report("a page for twenty towns", now, "the last release", before)
