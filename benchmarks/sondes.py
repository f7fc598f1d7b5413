"""What 2000 ionosonde readings cost: a day on ten bands, and a world map."""

import sys

import numpy as np
from timing import PROGRAM, best_times, command, peak_mb, report

READINGS = 2000
DATE = "2026-03-23"


def write_readings(path, stations):
    """Write the last hours' readings of some stations that are spread over the world."""
    random = np.random.default_rng(0)
    lat = np.degrees(np.arcsin(random.uniform(-0.9, 0.9, stations)))
    lon = random.uniform(-180, 180, stations)
    lines = ["time,lat,lon,fof2_mhz"]
    for number in range(READINGS):
        hours_ago, station = divmod(number, stations)
        seconds_ago = 3600 * hours_ago + random.integers(1, 3600)
        time = np.datetime64(f"{DATE}T12:00:00") - seconds_ago
        lines.append(f"{time}Z,{lat[station]:.1f},{lon[station]:.1f},{random.uniform(4, 9):.2f}")
    path.write_text("\n".join(lines) + "\n")
    return path


def measure(folder):
    numpy = (sys.executable, "-c", "import numpy")
    day = (PROGRAM, "link", "--tx", "IO91", "--rx", "FN20", "--date", DATE)
    world = (PROGRAM, "map", "--tx", "JO62", "--freq", "20m", "--date", DATE, "--hour", "12")
    for stations in 12, 100:  # a week of a few, and the last day of as many as the world has
        sondes = ("--sondes", write_readings(folder / "readings.csv", stations))
        jobs = [numpy, (*day, *sondes), world, (*world, *sondes)]
        numpy_s, day_s, plain_world_s, world_s = best_times([command(*job) for job in jobs], 5)
        readings = f"{READINGS} readings of {stations} ionosondes"
        report(f"a day on ten bands with {readings} (limit 8)", day_s, "import numpy", numpy_s)
        report(f"a map at 2 degrees with {readings} (limit 4)", world_s, "without", plain_world_s)
        print(f"that map's memory (limit 400): {peak_mb(folder, *world, *sondes):.0f} MB")
