"""Write the two synthetic logs in this folder: made up from known laws, with noise and slips."""

from pathlib import Path

import numpy as np

import absorpcli

FOLDER = Path(__file__).parent
SOURCE = "# SYNTHETIC DATA, not measurements: made by make_synthetic_log.py"
LAG_HOURS = 20 / 60


def absorption_log(random: np.random.Generator) -> list[str]:
    """Return the lines of six years of vertical absorption, five times on each month's 15th."""
    days = np.arange("2019-01", "2025-01", dtype="M8[M]").astype("M8[D]") + 14
    date, hour = (grid.ravel() for grid in np.meshgrid(days, [8, 10, 12, 14, 16], indexing="ij"))
    sun = absorpcli.predict(date=date, hour=hour - LAG_HOURS, lat=52.1, lon=5.2)
    true_db = 34 * (1 + 0.005 * sun.rz) * np.maximum(sun.cos_chi, 0) ** 0.8
    cells = [f"{value:.1f}" for value in true_db + random.normal(0, 1, len(date))]
    cells[87] = cells[87].replace(".", "")  # a lost decimal point
    cells[148] = "n/a"
    cells[149] = ""
    daylight = np.flatnonzero(sun.cos_chi > 0.1)
    return [
        f"{SOURCE} for 52.1N 5.2E from",
        "# L = 34 (1 + 0.005 Rz) cos^0.8 chi, with a lag of 20 minutes and 1 dB of noise.",
        "Date,Time (UTC),Freq (MHz),Rz,Observed (dB)",
        *(f"{date[row]},{hour[row]:02d}:00,3.6,{sun.rz[row]:.0f},{cells[row]}" for row in daylight),
    ]


def beacon_log(random: np.random.Generator) -> list[str]:
    """Return the lines of a beacon's level in volts.

    It is `link`'s field with a fifth more absorption, and 2 dB of noise.
    """
    moments = np.arange("2022-07-01T00:10", "2022-07-06", 20, dtype="M8[m]")
    link = absorpcli.link(tx="DN70", rx="FN20", date=moments, freq_mhz=10)
    true_db = link.field_dbuv - 0.2 * link.absorption_db - 55
    volts = 10 ** ((true_db + random.normal(0, 2, len(moments))) / 20)
    return [
        f"{SOURCE} for a beacon from DN70 to FN20.",
        "UTC,Freq (Hz),Vpk",
        *(f"{when}Z,10000000,{level:.5f}" for when, level in zip(moments, volts, strict=True)),
    ]


if __name__ == "__main__":
    random = np.random.default_rng(1986)
    (FOLDER / "synthetic_log.csv").write_text("\n".join(absorption_log(random)) + "\n")
    (FOLDER / "synthetic_beacon.csv").write_text("\n".join(beacon_log(random)) + "\n")
