"""Write the two synthetic logs in this folder: made-up records from known laws, with noise and a few slips."""

from pathlib import Path

import numpy as np

import absorpcli

random = np.random.default_rng(1986)
months = np.arange("2019-01", "2025-01", dtype="M8[M]").astype("M8[D]") + 14
date, hour = (grid.ravel() for grid in np.meshgrid(months, [8, 10, 12, 14, 16], indexing="ij"))
sun = absorpcli.predict(date=date, hour=hour - 20 / 60, lat=52.1, lon=5.2)
loss_db = 34 * (1 + 0.005 * sun.rz) * np.maximum(sun.cos_chi, 0) ** 0.8 + random.normal(
    0, 1, len(date)
)
cells = [f"{value:.1f}" for value in loss_db]
cells[87], cells[148], cells[149] = cells[87].replace(".", ""), "n/a", ""

lines = [
    "# SYNTHETIC DATA, not measurements: made by make_synthetic_log.py for 52.1N 5.2E from",
    "# L = 34 (1 + 0.005 Rz) cos^0.8 chi, with a lag of 20 minutes and 1 dB of noise.",
    "Date,Time (UTC),Freq (MHz),Rz,Observed (dB)",
    *(
        f"{date[i]},{hour[i]:02d}:00,3.6,{sun.rz[i]:.0f},{cells[i]}"
        for i in np.flatnonzero(sun.cos_chi > 0.1)
    ),
]
Path(__file__).with_name("synthetic_log.csv").write_text("\n".join(lines) + "\n")

# A beacon's level as a receiver logs it: link's field with a fifth more absorption, 2 dB of noise, and in volts.
moment = np.arange("2022-07-01T00:10", "2022-07-06", 20, dtype="M8[m]")
link = absorpcli.link(tx="DN70", rx="FN20", date=moment, freq_mhz=10)
level_db = link.field_dbuv - 0.2 * link.absorption_db - 55 + random.normal(0, 2, len(moment))
lines = [
    "# SYNTHETIC DATA, not measurements: made by make_synthetic_log.py for a beacon from DN70 to FN20.",
    "UTC,Freq (Hz),Vpk",
    *(f"{when}Z,10000000,{10 ** (db / 20):.5f}" for when, db in zip(moment, level_db, strict=True)),
]
Path(__file__).with_name("synthetic_beacon.csv").write_text("\n".join(lines) + "\n")
