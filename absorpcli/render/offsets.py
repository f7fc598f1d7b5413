"""The sentences that say which of a station's own offsets were added to a link's SNR."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns

OFFSET_KINDS = {"tx": "sending", "rx": "hearing"}
# The columns of results that `offset_lines` reads, besides the frequency.
OFFSET_COLUMNS = ("tx_offset_db", "rx_offset_db", "tx_name", "rx_name")


def offset_lines(columns: Columns) -> Iterator[str]:
    """Yield a sentence for each station whose offsets changed some of these rows."""
    for end, kind in OFFSET_KINDS.items():
        if f"{end}_offset_db" not in columns:
            continue
        offsets_db = columns[f"{end}_offset_db"]
        rows = np.flatnonzero(np.nan_to_num(offsets_db))
        names = columns[f"{end}_name"][rows].tolist()
        by_station: dict[str, dict[str, float]] = {}
        for name, band, offset_db in zip(
            names, _bands(columns)[rows].tolist(), offsets_db[rows].tolist(), strict=True
        ):
            by_station.setdefault(name, {})[band] = offset_db
        for name, by_band in by_station.items():
            offsets = ", ".join(f"{db:+.1f} dB on {band}" for band, db in by_band.items())
            yield f"The SNR includes the {kind} offsets of {name}: {offsets}"


def _bands(columns: Columns) -> Array:
    from absorpcli.engine.stations import nearest_band

    if "best_band" in columns:
        return columns["best_band"]
    return nearest_band(columns["freq_mhz"])
