"""A scan of a whole season's schedule, for one moment and for a day.

The schedules are made up, in the size and the mix of the real ones of 2026: 3300 rows of HFCC with
over a thousand different antennas, and 9400 rows of EiBi, of which 1200 are on the air at a time.
"""

import random
import sys

from timing import PROGRAM, best_times, command, report

BANDS_KHZ = [(5900, 6200), (7200, 7450), (9400, 9900), (11600, 12100), (15100, 15800)]


def place(draw):
    """Return a latitude and a longitude, as in `33S41` and `018E42`."""
    lat = f"{draw.randrange(60):02d}{draw.choice('NNNS')}{draw.randrange(60):02d}"
    return lat, f"{draw.randrange(180):03d}{draw.choice('EW')}{draw.randrange(60):02d}"


def times(draw, share_all_day):
    if draw.random() < share_all_day:
        return "0000", "2400"
    start = draw.randrange(48)
    stop = (start + draw.choice([1, 2, 2, 2, 4, 6, 12])) % 48
    return tuple(f"{half // 2:02d}{half % 2 * 30:02d}" for half in (start, stop))


def broadcast_khz(draw):
    return draw.randrange(*draw.choice(BANDS_KHZ), 5)


def write_hfcc(folder, draw):
    sites = [f"{code:03d} {'Site':30} ZZZ {' '.join(place(draw))}" for code in range(150)]
    antennas = [
        (draw.randrange(150), draw.randint(1, 360), draw.choice([0] * 8 + [-15, 30]), code)
        for code in draw.choices([146, 157, 206, 211, 216, 217, 218, 288, 765, 805, 902], k=1000)
    ]
    rows = ["; A26 ALL", ";FREQ STRT STOP"]
    for _ in range(3300):
        site, bearing, slew, code = draw.choice(antennas)
        khz = broadcast_khz(draw)
        design_khz = draw.choice(["", round(khz, -3)])
        rows.append(
            f"{khz:5} {' '.join(times(draw, 0.015))} {'27':30} {site:03d}  250 {bearing:<7} "
            f"{slew:3} {code} 1234567 290326 251026 D {design_khz:5} {'Eng':10} ZZZ ZZZ ZZZ"
        )
    return written(folder, {"A26all00.TXT": rows, "site.txt": sites})


def write_eibi(folder, draw):
    codes = [first + second for first in "abcdefgh" for second in "abcde"]
    readme = ["   IV) Transmitter site codes."]
    for country in codes:
        readme.append(f"   {country.upper()}:")
        readme += [f"        {code}-Site {'-'.join(place(draw))}" for code in codes]
    rows = ["kHz:75;Time(UTC):93;Days:59;ITU:49;Station:201;Lng:49;Target:62;Remarks:135;P:35;"]
    for number in range(9400):
        khz = draw.choice([broadcast_khz(draw)] * 2 + [draw.randrange(2000, 23_000)])
        days = draw.choice([""] * 8 + ["Mo-Fr", "SaSu"])
        country, site = draw.choice(codes).upper(), draw.choice([*codes[:15], *[""] * 5])
        hours = "-".join(times(draw, 0.075))
        rows.append(f"{khz};{hours};{days};{country};Radio {number % 900};E;Eu;{site};1;;")
    return written(folder, {"sked-a26.csv": rows, "README.TXT": readme})


def written(folder, lines_by_name):
    for name, lines in lines_by_name.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return [folder / name for name in lines_by_name]


def measure(folder):
    draw = random.Random(0)
    numpy = (sys.executable, "-c", "import numpy")
    for name, files in {"HFCC": write_hfcc(folder, draw), "EiBi": write_eibi(folder, draw)}.items():
        day = (PROGRAM, "scan", *files, "--rx", "JO62", "--date", "2026-06-17")
        jobs = [numpy, (*day, "--hour", "18:10"), day]
        numpy_s, moment_s, day_s = best_times([command(*job) for job in jobs], 5)
        report(
            f"a scan of {name}'s season, one moment (limit 8)", moment_s, "import numpy", numpy_s
        )
        report(f"a scan of {name}'s season, a whole day (limit 25)", day_s, "import numpy", numpy_s)
