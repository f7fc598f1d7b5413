"""The comparisons behind docs/accuracy.md. Run as a script, this prints that page's tables."""

import csv
import functools
import gzip
import importlib
import os
import sys
import warnings
from pathlib import Path

import numpy as np

import absorpcli

# Resolved on import, before any test changes the working folder.
DATA = Path(folder).resolve() if (folder := os.environ.get("ABSORPCLI_VALIDATION_DATA")) else None


WORDS = (
    "circuit",
    "date",
    "route",
    "ref_ray",
    "time",
    "log",
    "ref_note",
    "mode",
    "ground",
    "rx",
    "beacon",
    "skimmer",
    "layer",
)


def read(name):
    """A CSV file's columns, as numbers where they are."""
    opener = gzip.open if name.endswith(".gz") else open
    with opener(DATA / name, "rt", newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {key: np.array([row[key] or "nan" for row in rows]) for key in rows[0]}
    for key, texts in columns.items():
        if not (key in WORDS or key.endswith("antenna") or texts[0] == "jan"):
            columns[key] = texts.astype(float)
    return columns


def rms(values):
    return np.sqrt(np.nanmean(np.square(values)))


def grid(name):
    return np.column_stack(list(read(name).values())[1:])


def hourly_errors(model, as_printed):
    """Computed minus Tables 1-2, at Rz 0 and 100."""
    a, b, rz = (
        grid("paper/table1_a_db.csv"),
        grid("paper/table2_b_per_1000.csv"),
        np.array([0, 100])[:, None, None],
    )
    a[4, 8] = a[4, 8] if as_printed else 24.9
    table = absorpcli.load_coefficients(as_printed=as_printed)
    result = absorpcli.predict(
        model=model, coefficients=table, month=np.arange(1, 13)[:, None], hour=range(8, 18), rz=rz
    )
    return (result.absorption_db - a * (1 + b / 1000 * rz))[:, ~np.isnan(a)]


def zenith_errors():
    """Computed minus Table 3, at cos χ 1 and 0.5."""
    l0, n = np.moveaxis(grid("paper/table3_zenith.csv").reshape(12, 3, 2, 2), -1, 0)
    month, freq_mhz, rz = np.ix_(range(1, 13), [1.8, 2.2, 2.5], [0, 100])
    cases = {"model": "zenith", "month": month, "freq_mhz": freq_mhz, "rz": rz}
    return np.array(
        [absorpcli.predict(**cases, cos_chi=c).absorption_db - l0 * c**n for c in (1, 0.5)]
    )


def itu_cases():
    cases = read("p533/reference_cases.csv")
    cases = {
        key: values[cases["itu_distance_km"] <= 2000] for key, values in cases.items()
    }  # it takes fL midway
    inputs = {key: values for key, values in cases.items() if not key.startswith("itu_")}
    return cases, absorpcli.oblique(model="p533", **inputs).absorption_db


def circuits():
    """Each circuit's name and observations; one frequency counts as one circuit."""
    data = read("measured/circuits.csv")
    names = np.array(
        [
            f"{name}, {mhz} MHz"
            for name, mhz in zip(data.pop("circuit"), data["freq_mhz"], strict=True)
        ]
    )
    return {
        name: {key: values[names == name] for key, values in data.items()}
        for name in dict.fromkeys(names)
    }


def errors(records, coefficients=None):
    inputs = {key: values for key, values in records.items() if key != "observed_db"}
    return (
        absorpcli.oblique(coefficients=coefficients, **inputs).absorption_db
        - records["observed_db"]
    )


def held_out_errors(records, first):
    """Fit on every second month of the record, from the first (0) or the second (1), and score on
    the others.
    """
    used = np.unique(records["date"], return_inverse=True)[1] % 2 == first
    training, others = (
        {key: values[rows] for key, values in records.items()} for rows in (used, ~used)
    )
    return errors(others, absorpcli.fit(**training))


LINK_INPUTS = (
    "month",
    "hour",
    "tx_lat",
    "tx_lon",
    "rx_lat",
    "rx_lon",
    "long_path",
    "freq_mhz",
    "rz",
)


def link_errors():
    """The largest error of the MUF, and the share of the reference rays that `oblique` misses."""
    cases = read("link/reference_cases.csv")
    inputs = {name: cases[name] for name in LINK_INPUTS}
    muf_mhz = absorpcli.link(**inputs).muf_mhz
    path = absorpcli.oblique(model="p533", **inputs)
    from_itu = np.abs(muf_mhz / cases["itu_muf"] - 1)
    pairs = zip(path.hops, path.layer, strict=True)
    rays = np.array([f"{hops:.0f}{layer}" for hops, layer in pairs])
    return {
        "MUF (%)": 100 * np.abs(muf_mhz / cases["ref_muf"] - 1).max(),
        "Another ray (%)": 100 * np.mean((rays != cases["ref_ray"])[cases["ref_ray"] != "nan"]),
        "MUF within 3 % of ITURHFProp's (%)": 100 * np.mean(from_itu[~np.isnan(from_itu)] <= 0.03),
    }


def odds_cases():
    """The reference cases of the whole method, and `link`'s results for them."""
    cases = read("link/smooth_cases.csv")
    inputs = {name: values for name, values in cases.items() if not name.startswith("ref_")}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "a yagi")
        return cases, absorpcli.link(**inputs)


def odds_errors():
    """The largest errors on those cases."""
    cases, result = odds_cases()
    return {
        "Field (dB)": np.nanmax(np.abs(result.field_dbuv - cases["ref_field"])),
        "SNR (dB)": np.nanmax(np.abs(result.snr_db - cases["ref_snr"])),
        "Chance (points)": np.abs(result.chance_pct - cases["ref_chance"]).max(),
        "foEs (MHz)": np.abs(result.foes_mhz - cases["ref_foes"]).max(),
    }


@functools.cache
def heard_hours():
    """The hours of the logs, each with `link`'s chance as a share."""
    hours = read("spots/hours.csv.gz")
    names = ("date", "hour", "tx_lat", "tx_lon", "rx_lat", "rx_lon", "freq_mhz", "power_w")
    inputs = {name: hours[name] for name in (*names, "mode", "rz")}
    return hours | {"chance": absorpcli.link(**inputs).chance_pct / 100}


def skill(heard, chance):
    """1 for certainty, and 0 for a constant that knows the share that was heard."""
    return 1 - np.mean((heard - chance) ** 2) / heard.var()


def auc(heard, chance):
    """The odds that an hour that was heard has a higher chance than one that was not."""
    missed = np.sort(chance[heard == 0])
    below = [np.searchsorted(missed, chance[heard == 1], side) for side in ("left", "right")]
    return np.mean(below) / len(missed)


def log_scores():
    """Each log's name, hours, AUC, skill with its share of hours on the air, and plain skill."""
    hours = heard_hours()
    for name in np.unique(hours["log"]):
        heard, chance = (hours[column][hours["log"] == name] for column in ("heard", "chance"))
        on_air = min(chance @ heard / (chance @ chance), 1)
        scores = auc(heard, chance), skill(heard, on_air * chance), skill(heard, chance)
        yield str(name), len(heard), *map(float, scores)


def mean_log_scores():
    """The mean of the logs' three scores, each log weighed by the root of its hours."""
    _, counts, *scores = zip(*log_scores(), strict=True)
    return np.average(scores, axis=1, weights=np.sqrt(counts)).tolist()


def clean_hours():
    """Whether each hour with both ends proven on the air was heard, and its chance."""
    hours = heard_hours()
    return hours["heard"][hours["clean"] == 1], hours["chance"][hours["clean"] == 1]


def odds_tables():
    heard, chance = clean_hours()
    rows = [
        *log_scores(),
        ("Mean of the logs", len(heard_hours()["heard"]), *mean_log_scores()),
        ("The clean hours", len(heard), auc(heard, chance), "-", skill(heard, chance)),
    ]
    yield table(["Log", "Hours", "AUC", "Skill, with its hours on the air", "Plain skill"], rows)

    tops = [10, 30, 50, 70, 90, 100]
    group = np.searchsorted(tops, 100 * chance)
    counts = np.bincount(group)
    heard_pct = np.round(100 * np.bincount(group, heard) / counts).astype(int)
    header = ["Chance, up to (%)", *map(str, tops)]
    yield table(header, [("Clean hours", *counts), ("Heard (%)", *heard_pct)])


def field_rows():
    data = read("measured/field_strength.csv")
    result = absorpcli.link(power_w=1000, **{name: data[name] for name in LINK_INPUTS})
    spans = {
        "Up to 2000 km": (0, 2000),
        "2000 to 7000 km": (2000, 7000),
        "Beyond": (7000, 1e5),
        "All": (0, 1e5),
    }
    for name, (low, high) in spans.items():
        rows = (result.distance_km > low) & (result.distance_km <= high)
        ours, itus = (
            (field - data["measured_dbuv"])[rows] for field in (result.field_dbuv, data["itu_dbuv"])
        )
        yield name, len(ours), rms(ours), ours.mean(), rms(itus)


BEACON = "--tx 40.68,-105.04 --rx 40.7,-74.2 --freq 10 --rz 61 --level Level"


def disturbed_rows():
    """The riometers and D-RAP give the loss one way, which is half of ours."""
    flare, protons, grid = (
        read(f"disturbed/{name}.csv") for name in ("flare_ottawa", "protons_dawson", "drap_row")
    )
    for law in ("fiori", "drap"):
        result = absorpcli.predict(
            at="45.4,-75.55",
            date=flare["date"],
            freq_mhz=30,
            xray_wm2=flare["xray_wm2"],
            flare_law=law,
        )
        yield f"Flare at Ottawa, `{law}` (dB)", result.flare_db / 2 - flare["riometer_db"]
    weather = {name: protons[name] for name in ("date", "protons_pfu", "kp")}
    yield (
        "Protons at Dawson (dB)",
        absorpcli.predict(at="64.05,-139.11", freq_mhz=30, **weather).polar_db / 2
        - protons["riometer_db"],
    )
    where = {"date": grid["time"], "lat": grid["lat"], "lon": grid["lon"], "rz": 50}
    result = absorpcli.predict(**where, freq_mhz=1, xray_wm2=grid["xray_1753"], flare_law="drap")
    yield "`drap` against NOAA's own grid (MHz)", result.flare_db ** (1 / 1.5) - grid["haf_mhz"]


def estimate_errors():
    """The built-in estimate minus SILSO's smoothed number, on today's scale. There must be no local
    copy.
    """
    months = np.arange("1954-01", "2025-01", dtype="M8[M]")
    estimated = absorpcli.predict(date=months)
    assert estimated.rz_sources == ("the built-in estimate",)
    return (
        estimated.rz - absorpcli.predict(date=months, indices=DATA / "indices/SN_m_tot_V2.0.csv").rz
    ) / 0.706


def table(header, rows):
    def text(cell):
        return f"{cell:.2f}" if isinstance(cell, float) else str(cell)

    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(text, line))} |\n" for line in lines)


def tables():
    def summary(name, values):
        return name, values.size, rms(values), np.abs(values).max()

    april, path = (
        {"month": 4, "hour": 12, "rz": 100},
        {"month": 10, "hour": 12, "rz": 0, "distance_km": 1000},
    )
    worked = [
        ("April, noon, Rz 100", 41.2 * 1.28, absorpcli.predict(**april)),
        (
            "The same at 12:30",
            (41.2 * 1.28 + 40.4 * 1.33) / 2,
            absorpcli.predict(**april | {"hour": 12.5}),
        ),
        ("Eq. 3 at Rz 50", 34.4 * 1.215, absorpcli.predict(model="cycle", cos_chi=1, rz=50)),
        ("Eq. 3 at Rz 150", 49.5 * 1.039, absorpcli.predict(model="cycle", cos_chi=1, rz=150)),
        (
            "October, Rz 0, 1000 km, fv 2.2 MHz, h 100 km",
            34.8 / 26**0.5,
            absorpcli.oblique(**path, fv_mhz=2.2, height_km=100),
        ),
    ]
    rows = [
        (name, db, result.absorption_db, abs(result.absorption_db - db))
        for name, db, result in worked
    ]
    rows += [
        (
            f"Worked example, {band}",
            "8 to 10",
            absorpcli.oblique(**path, freq_mhz=band).absorption_db,
            "-",
        )
        for band in ("41m", "31m")
    ]
    yield table(["Case", "Expected (dB)", "Computed (dB)", "Error (dB)"], rows)

    rows = [
        summary("`hourly` against Tables 1-2", hourly_errors("hourly", True)),
        summary("`zenith` against Table 3", zenith_errors()),
    ]
    rows += [
        summary(f"`{model}` against Tables 1-2", hourly_errors(model, False))
        for model in ("zenith", "p533", "rawer")
    ]
    yield table(["Comparison", "Values", "RMS error (dB)", "Largest (dB)"], rows)

    cases, computed = itu_cases()
    percent = 100 * (computed / cases["itu_db"] - 1)
    order = np.argsort(np.abs(percent))
    picks = {
        "Smallest loss": computed.argmin(),
        "Largest loss": computed.argmax(),
        "Median error": order[len(order) // 2],
        "Largest error": order[-1],
    }
    rows = [
        (
            name,
            f"{cases['itu_distance_km'][at]:.0f}",
            cases["freq_mhz"][at],
            f"{cases['itu_db'][at]:.3f}",
            f"{computed[at]:.3f}",
            percent[at],
        )
        for name, at in picks.items()
    ]
    rows.append((f"RMS of all {len(percent)}", "", "", "", "", rms(percent)))
    yield table(["Case", "km", "MHz", "Expected (dB)", "Computed (dB)", "Error (%)"], rows)

    scores = {
        name: [errors(each), held_out_errors(each, 0), held_out_errors(each, 1)]
        for name, each in circuits().items()
    }
    scores["All"] = [np.concatenate(column) for column in zip(*scores.values(), strict=True)]
    rows = [(name, len(columns[0]), *map(rms, columns)) for name, columns in scores.items()]
    yield table(
        [
            "Circuit",
            "Rows",
            "`auto` and `p533`",
            "Fitted on months 1, 3, 5…",
            "Fitted on months 2, 4, 6…",
        ],
        rows,
    )

    for largest in (link_errors(), odds_errors()):
        yield table(list(largest), [list(largest.values())])
    yield from odds_tables()
    yield table(
        ["Paths", "Hours", "`link`, RMS (dB)", "Its bias (dB)", "ITURHFProp 14, RMS (dB)"],
        list(field_rows()),
    )

    ends = {"tx": "40.68,-105.04", "rx": "40.7,-74.2"}
    fit = absorpcli.fit(
        DATA / "measured/beacon_10mhz_july.csv", level="Level", freq_mhz=10, rz=61, **ends
    )
    row = (
        fit.rows,
        fit.level.above_muf,
        fit.level.factor,
        fit.level.rms_db,
        fit.level.constant_rms_db,
    )
    yield table(
        [
            "Rows used",
            "Above 0.9 of the MUF",
            "Factor",
            "RMS left (dB)",
            "With a constant level (dB)",
        ],
        [row],
    )

    yield table(
        ["Disturbance", "Values", "RMS error", "Largest"],
        [summary(*row) for row in disturbed_rows()],
    )

    misses = estimate_errors()
    yield table(
        ["Months", "RMS error", "Largest"],
        [("1954 to 2024", f"{rms(misses):.1f}", f"{np.abs(misses).max():.0f}")],
    )


def all_tables():
    """Yield the tables of this module, and those of the test modules beside it."""
    yield from tables()
    for path in sorted(Path(__file__).parent.glob("test_*.py")):
        module = importlib.import_module(f"validation.{path.stem}")
        yield from getattr(module, "tables", tuple)()


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parent.parent))
    if DATA is None:
        raise SystemExit("set ABSORPCLI_VALIDATION_DATA to the folder of the reference data")
    os.environ["ABSORPCLI_CACHE_DIR"] = os.devnull
    print(*all_tables(), sep="\n")
