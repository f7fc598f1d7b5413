"""Speed as ratios to baselines that run on the same machine, in turn with the work itself.

    python benchmarks/run.py [startup] [pipe] [p533] [link] [streams] [fit] [tables]

Each other module here, but timing.py, is one more part.

It needs the installed `absorpcli` command, mawk and GNU time. docs/development.md has the results.
"""

import importlib
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from timing import PROGRAM, best_times, command, peak_mb, report, write_csv

import absorpcli

AWK = """NR > 1 {
    c = cos(($2 - 12) * 0.2618)
    db = 40 * (1 + 0.0035 * $3) * (c > 0 ? c : 0) ^ 0.8 * (2.2 / $4) ^ 0.7
    printf "%s,%.4f,%.2f,%.2f,%s\\n", $0, c, db, db / 10, "hourly"
}"""
random = np.random.default_rng(1986)


def startup(folder):
    numpy = (sys.executable, "-c", "import numpy")
    predict = (PROGRAM, "predict", "--month", "apr", "--hour", "12", "--rz", "100")
    jobs = [numpy, predict, (*predict, "--format", "table"), (PROGRAM, "diurnal")]
    *times, one_thread = best_times(
        [*(command(*job) for job in jobs), command(*numpy, OPENBLAS_NUM_THREADS="1")], 30
    )
    for work, seconds in zip(
        ("one predict", "one predict, as a table", "today's diurnal"), times[1:], strict=True
    ):
        report(work, seconds, "import numpy", times[0])
    report("one predict", times[1], "import numpy with one BLAS thread", one_thread)


def pipe(folder):
    def cases(n):
        return (
            random.integers(1, 13, n),
            random.uniform(0, 24, n),
            random.uniform(0, 200, n),
            random.uniform(1.5, 4, n),
        )

    header, row = "month,hour,rz,freq_mhz", "%d,%.2f,%.1f,%.3f\n"
    small, large = (
        write_csv(folder / f"{rows}.csv", header, row, cases, rows) for rows in (10**6, 10**7)
    )
    predict = (PROGRAM, "predict", "--input")
    awk, million = best_times([command("mawk", "-F,", AWK, small), command(*predict, small)], 7)
    report("--input, 1 M rows", million, "mawk", awk)
    # A short run finds a quiet moment more easily than a long one, so ten short runs count as one
    # job.
    ten, long = best_times(
        [lambda: [command(*predict, small)() for _ in range(10)], command(*predict, large)], 3
    )
    report("--input, 10 M rows", long, "its 1 M run", ten / 10)
    print(
        f"--input, peak memory: {peak_mb(folder, *predict, small):.0f} MB and "
        f"{peak_mb(folder, *predict, large):.0f} MB"
    )


def p533(folder):
    n = 10**6
    cases = {
        "date": random.integers(-7000, 47000, n).astype("M8[D]"),
        "hour": random.uniform(0, 24, n),
        "lat": random.uniform(-90, 90, n),
        "lon": random.uniform(-180, 180, n),
        "rz": random.uniform(0, 200, n),
        "freq_mhz": random.uniform(1, 30, n),
    }
    angles, small = random.uniform(0, 2 * np.pi, n), random.uniform(0, 1, n)
    jobs = [
        lambda: absorpcli.predict(model="p533", **cases),
        lambda: np.cos(angles),
        lambda: np.cos(small),
    ]
    seconds, full_circle, below_one = best_times(jobs, 9)
    report("p533, 1 M places and times", seconds, "np.cos of 0 to 2 pi", full_circle)
    report("p533, 1 M places and times", seconds, "np.cos of 0 to 1", below_one)


def places(n):
    """Latitudes and longitudes, spread evenly over the globe."""
    return np.degrees(np.arcsin(random.uniform(-1, 1, n))), random.uniform(-180, 180, n)


def link(folder):
    day = (PROGRAM, "link", "--tx", "IO91", "--rx", "FN20")
    commands = {
        "a day of link on ten bands": day,
        "the same with dipoles": (*day, "--antenna", "dipole"),
        "a coverage map at 2 degrees": (PROGRAM, "map", "--tx", "JO62", "--hour", "12"),
    }
    jobs = [command(*words) for words in commands.values()]
    numpy, *times = best_times([command(sys.executable, "-c", "import numpy"), *jobs], 20)
    for work, seconds in zip(commands, times, strict=True):
        report(work, seconds, "import numpy", numpy)

    n = 100_000
    paths = dict(
        zip(("tx_lat", "tx_lon", "rx_lat", "rx_lon"), (*places(n), *places(n)), strict=True)
    )
    paths |= {"hour": random.uniform(0, 24, n), "rz": random.uniform(0, 200, n)}
    months = random.integers(1, 13, n)
    dates = random.integers(0, 20_000, n).astype("M8[D]")
    cases = paths | {"freq_mhz": random.uniform(2, 30, n)}
    calls = {
        "link, random paths and months": lambda: absorpcli.link(month=months, **cases),
        "the same with dipoles": lambda: absorpcli.link(month=months, antenna="dipole", **cases),
        "link, random paths and dates": lambda: absorpcli.link(date=dates, **cases),
        "window, random paths and months": lambda: absorpcli.window(month=months, **paths),
    }
    angles = random.uniform(0, 2 * np.pi, n)
    cosines, *times = best_times([lambda: np.cos(angles), *calls.values()], 5)
    for work, seconds in zip(calls, times, strict=True):
        report(work, seconds, "np.cos of 0 to 2 pi", cosines)


def streams(folder):
    def rows(n):
        return (
            *places(n),
            random.integers(1, 13, n),
            random.integers(0, 24, n),
            random.uniform(2, 30, n),
        )

    header = "rx_lat,rx_lon,month,hour,freq_mhz"
    small, large = (
        write_csv(folder / f"{count}.csv", header, "%.2f,%.2f,%d,%d,%.2f\n", rows, count)
        for count in (10**5, 10**6)
    )
    for name in ("link", "window"):
        words = (PROGRAM, name, "--tx", "JO62", "--rz", "60", "--input")
        # The long run stands between short ones, so that a busy spell hits them alike.
        short_runs = [command(*words, small)] * 3
        before = best_times(short_runs, 1)
        start = time.perf_counter()
        large_mb = peak_mb(folder, *words, large)
        seconds = time.perf_counter() - start
        after = best_times(short_runs, 1)
        report(
            f"{name} --input, 1 M rows", seconds, "its 100,000-row run", np.mean([before, after])
        )
        print(f"{name} --input, peak memory: {large_mb:.0f} MB")


def fit(folder):
    def log(n):
        day, hour = random.integers(820, 4100, n), random.uniform(8, 17, n).round(2)
        date, rz = day.astype("M8[D]"), (100 + 90 * np.sin(day / 600)).round()
        return (
            date,
            hour,
            rz,
            absorpcli.predict(date=date, hour=hour, rz=rz).absorption_db + random.normal(0, 1, n),
        )

    results = []
    for rows in (10**5, 10**6, 10**7):
        path = write_csv(
            folder / "log.csv", "date,hour,rz,observed_db", "%s,%.2f,%.0f,%.1f\n", log, rows
        )
        words = (
            PROGRAM,
            "fit",
            path,
            "--at",
            "23,72.6",
            "--tz",
            "5",
            "--freq",
            "2.2",
            "--output",
            folder / "t.yaml",
        )
        results.append(
            (best_times([command(*words)], 2)[0] if rows < 10**7 else 0, peak_mb(folder, *words))
        )
    (small, _), (large, large_mb), (_, limit_mb) = results
    report("fit, 1 M rows", large, "its 100,000-row run", small)
    print(
        f"fit, peak memory: {large_mb:.0f} MB for 1 M rows, and {limit_mb:.0f} MB for its "
        "limit of 10 M lines"
    )


def tables(folder):
    def wide(columns):
        cells = [
            ["rz", *(f"c{n}" for n in range(columns))],
            *([str(row), *["x" * row] * columns] for row in (1, 2, 3)),
        ]
        (path := folder / f"wide{columns}.csv").write_text(
            "".join(",".join(row) + "\n" for row in cells)
        )
        return command(PROGRAM, "predict", "--input", path, "--format", "table")

    def long(step):
        return command(
            PROGRAM, "predict", "--month", "4", "--rz", f"0..100/{step}", "--format", "table"
        )

    narrow, broad, short, tall = best_times([wide(100), wide(1000), long(0.01), long(0.001)], 3)
    report("a table of 1000 columns", broad, "one of 100", narrow)
    report("a table of 100,000 rows", tall, "one of 10,000", short)


if __name__ == "__main__":
    benchmarks = {each.__name__: each for each in (startup, pipe, p533, link, streams, fit, tables)}
    for path in sorted(Path(__file__).parent.glob("*.py")):
        if path.stem not in ("run", "timing"):
            benchmarks[path.stem] = importlib.import_module(path.stem).measure
    if unknown := set(sys.argv[1:]) - set(benchmarks):
        sys.exit(f"no benchmark is called {min(unknown)}; choose from {', '.join(benchmarks)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or benchmarks:
            benchmarks[name](Path(scratch))
