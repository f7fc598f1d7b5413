"""`spots`: one station out of an archive or a day of the RBN, and a million spots of its own."""

import sys

import numpy as np
from timing import PROGRAM, best_times, command, peak_mb, report

OWN_CALL = "N0RX"
STATIONS = 3000
BLOCK_LINES = 100_000
WSPR_MHZ = [1.8381, 3.5701, 7.0401, 10.1402, 14.0971, 18.1061, 21.0961, 28.1261]
RBN_HEADER = "callsign,de_pfx,de_cont,freq,band,dx,dx_pfx,dx_cont,mode,db,date,speed,tx_mode"
SPLIT_ONLY = "import csv, sys\nfor row in csv.reader(open(sys.argv[1], newline='')): pass"


def write_archive(path, lines, own_share):
    """Write a month of made-up spots in WSPRnet's layout. `own_share` of them are heard by us."""
    random = np.random.default_rng(2008)
    calls = np.array([f"N{number % 10}X{number // 10:03d}A" for number in range(STATIONS)])
    fields = random.choice(list("EFGHIJKL"), STATIONS), random.choice(list("LMNO"), STATIONS)
    squares = random.integers(10, 100, STATIONS)
    locators = np.array(
        [f"{a}{b}{square}mm" for a, b, square in zip(*fields, squares, strict=True)]
    )
    with open(path, "w") as file:
        for start in range(0, lines, BLOCK_LINES):
            number = np.arange(start, start + BLOCK_LINES)
            sender, receiver = random.integers(0, STATIONS, (2, BLOCK_LINES))
            is_own = random.random(BLOCK_LINES) < own_share
            columns = [
                7_000_000_000 + number,
                1_717_200_000 + 120 * (number * 21_600 // lines),
                np.where(is_own, OWN_CALL, calls[receiver]),
                np.where(is_own, "JO20kv", locators[receiver]),
                random.integers(-30, 10, BLOCK_LINES),
                random.choice(WSPR_MHZ, BLOCK_LINES) + random.integers(-99, 99, BLOCK_LINES) / 1e6,
                calls[sender],
                locators[sender],
                random.choice([23, 30, 37], BLOCK_LINES),
            ]
            layout = "%d,%d,%s,%s,%d,%.6f,%s,%s,%d,0,1234,123,14,2.6.1,1\n"
            rows = zip(*(column.tolist() for column in columns), strict=True)
            file.writelines(map(layout.__mod__, rows))
    return path


def write_rbn_day(path, rows, own_rows):
    """Write a day of made-up spots in the Reverse Beacon Network's layout, by 200 receivers."""
    random = np.random.default_rng(2009)
    prefixes = ["K", "DL", "G", "JA", "VE", "EA", "OH", "VK"]
    calls = np.array([f"{prefixes[n % 8]}{n % 7 + 1}X{n:04d}A" for n in range(STATIONS)])
    senders = random.choice(calls, rows)
    senders[random.choice(rows, own_rows, replace=False)] = OWN_CALL
    seconds = np.sort(random.integers(0, 86_400, rows))
    columns = [
        random.choice(calls[:200], rows),
        random.choice([3520, 7020, 10110, 14020, 21020], rows) + random.integers(0, 300, rows) / 10,
        senders,
        random.integers(1, 50, rows),
        seconds // 3600,
        seconds // 60 % 60,
        seconds % 60,
    ]
    layout = "%s,DL,EU,%.1f,20m,%s,K,NA,CQ,%d,2024-03-15 %02d:%02d:%02d,25,CW\n"
    with open(path, "w") as file:
        file.write(f"{RBN_HEADER}\n")
        file.writelines(map(layout.__mod__, zip(*(each.tolist() for each in columns), strict=True)))
        file.write(f"({rows} rows)\n")
    return path


def measure_rbn(folder, spots):
    """Start-up is the time for a day of one row, and is taken off on both sides."""
    day = write_rbn_day(folder / "rbn_day.csv", 300_000, own_rows=2000)
    one_row = write_rbn_day(folder / "rbn_row.csv", 1, own_rows=1)
    jobs = [
        *(command(sys.executable, "-c", SPLIT_ONLY, path) for path in (day, one_row)),
        *(command(*spots, path, "--call", OWN_CALL, "--tx", "EN34") for path in (day, one_row)),
    ]
    split, split_start, pick, pick_start = best_times(jobs, 5)
    work = "spots --call, 2000 of 300,000 RBN rows, start-up aside"
    report(work, pick - pick_start, "the csv module's splitting", split - split_start)


def measure(folder):
    spots = (PROGRAM, "spots", "--rz", "100")
    measure_rbn(folder, spots)

    archive = write_archive(folder / "archive.csv", 5_000_000, own_share=0.004)
    picking = (*spots, archive, "--call", OWN_CALL)
    split, pick = best_times(
        [command(sys.executable, "-c", SPLIT_ONLY, archive), command(*picking)], 3
    )
    report("spots --call, 20,000 of 5 M lines", pick, "the csv module's splitting", split)
    print(f"spots --call, 20,000 of 5 M lines: {peak_mb(folder, *picking):.0f} MB")
    archive.unlink()

    small = write_archive(folder / "small.csv", 100_000, own_share=1)
    large = write_archive(folder / "large.csv", 1_000_000, own_share=1)
    short, long = best_times([command(*spots, small), command(*spots, large)], 2)
    report("spots, 1 M of one's own", long, "its run of 100,000", short)
    print(f"spots, 1 M of one's own: {peak_mb(folder, *spots, large):.0f} MB")
