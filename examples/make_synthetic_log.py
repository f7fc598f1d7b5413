"""Write examples/synthetic_log.csv: made-up records from a known law, with noise and a few slips."""

from pathlib import Path

import numpy as np

import absorpcli

random = np.random.default_rng(1986)
months = np.arange("2019-01", "2025-01", dtype="M8[M]").astype("M8[D]") + 14
date, hour = (grid.ravel() for grid in np.meshgrid(months, [8, 10, 12, 14, 16], indexing="ij"))
sun = absorpcli.predict(date=date, hour=hour - 20 / 60, lat=52.1, lon=5.2)
loss_db = 34 * (1 + 0.005 * sun.rz) * np.maximum(sun.cos_chi, 0) ** 0.8 + random.normal(0, 1, len(date))
cells = [f"{value:.1f}" for value in loss_db]
cells[87], cells[148], cells[149] = cells[87].replace(".", ""), "n/a", ""

lines = [
    "# SYNTHETIC DATA, not measurements: made by make_synthetic_log.py for 52.1N 5.2E from",
    "# L = 34 (1 + 0.005 Rz) cos^0.8 chi, with a lag of 20 minutes and 1 dB of noise.",
    "Date,Time (UTC),Freq (MHz),Rz,Observed (dB)",
    *(f"{date[i]},{hour[i]:02d}:00,3.6,{sun.rz[i]:.0f},{cells[i]}" for i in np.flatnonzero(sun.cos_chi > 0.1)),
]
Path(__file__).with_name("synthetic_log.csv").write_text("\n".join(lines) + "\n")
