"""The sentences that say which of a station's own offsets were added to a link's SNR."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns

# What each column of offsets holds, by the start of its name, which is first of all an end.
OFFSET_KINDS = {"tx": "sending", "rx": "hearing", "tx_call": "remembered", "rx_call": "remembered"}
_IN_REPLY = {"sending": "hearing", "hearing": "sending"}  # a row of the far end's answer
# The columns of results that `offset_lines` reads, besides the frequency.
OFFSET_COLUMNS = (*(f"{whose}_offset_db" for whose in OFFSET_KINDS), "tx_name", "rx_name")
_MOST_CALLS = 3  # that get a sentence each. A log may have thousands.


def offset_lines(columns: Columns) -> Iterator[str]:
    """Yield a sentence for each station whose offsets changed some of these rows."""
    for whose, kind in OFFSET_KINDS.items():
        if f"{whose}_offset_db" not in columns:
            continue
        end = whose.removesuffix("_call")
        offsets_db = columns[f"{whose}_offset_db"]
        rows = np.flatnonzero(np.nan_to_num(offsets_db))
        names = columns[f"{end}_name"][rows].tolist()
        kinds = [
            _IN_REPLY.get(kind, kind) if "reply_weaker" in note else kind
            for note in columns["note"][rows].tolist()
        ]
        by_station: dict[tuple[str, str], dict[str, float]] = {}
        for name, row_kind, band, offset_db in zip(
            names, kinds, _bands(columns)[rows].tolist(), offsets_db[rows].tolist(), strict=True
        ):
            by_station.setdefault((name, row_kind), {})[band] = offset_db
        if kind == "remembered" and len(by_station) > _MOST_CALLS:
            yield f"The SNR includes the remembered offsets of {len(by_station):,} calls"
            continue
        for (name, row_kind), by_band in by_station.items():
            offsets = ", ".join(f"{db:+.1f} dB on {band}" for band, db in by_band.items())
            yield f"The SNR includes the {row_kind} offsets of {name}: {offsets}"


def _bands(columns: Columns) -> Array:
    from absorpcli.engine.stations import nearest_band

    if "best_band" in columns:
        return columns["best_band"]
    return nearest_band(columns["freq_mhz"])
