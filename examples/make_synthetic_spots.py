"""Write ALL_WSPR.TXT in this folder: two days of made-up WSPR decodes, heard at JO20.

Each SNR is `link`'s for a dipole, plus a known offset for the band, plus chance.
"""

from pathlib import Path

import numpy as np

import absorpcli

SOURCE = "# SYNTHETIC DATA, not measurements: made by make_synthetic_spots.py"
OFFSETS_DB = {3.5701: -12, 7.0401: -6, 14.0971: 2}  # by frequency
STATIONS = 60
TRANSMISSIONS = 1000
STATION_SCATTER_DB = 4
FADING_DB = 4
WEAKEST_DECODE_DB = -30


def decodes(random: np.random.Generator) -> list[str]:
    """Return the lines of the transmissions that were strong enough to decode."""
    fields = random.choice(["IO", "IN", "JO", "JN", "KO", "KN", "KP", "FN"], STATIONS)
    locators = np.char.add(fields, random.integers(10, 100, STATIONS).astype(str))
    powers_dbm = random.choice([23, 30, 37], STATIONS)
    station_db = random.normal(0, STATION_SCATTER_DB, STATIONS)

    sender = random.integers(0, STATIONS, TRANSMISSIONS)
    band = random.integers(0, len(OFFSETS_DB), TRANSMISSIONS)
    freq_mhz = np.array(list(OFFSETS_DB))[band]
    minutes = 2 * np.sort(random.integers(0, 24 * 60, TRANSMISSIONS))
    moments = np.datetime64("2024-10-12T00:00") + minutes.astype("m8[m]")
    link = absorpcli.link(
        tx=locators[sender],
        rx="JO20",
        date=moments,
        freq_mhz=freq_mhz,
        power_w=10 ** (powers_dbm[sender] / 10 - 3),
        rx_antenna="dipole",
    )
    offset_db = np.array(list(OFFSETS_DB.values()))[band] + station_db[sender]
    snr_db = link.snr_db + offset_db + random.normal(0, FADING_DB, TRANSMISSIONS)

    lines = []
    for row in np.flatnonzero(snr_db >= WEAKEST_DECODE_DB):
        station = sender[row]
        call = f"N0X{chr(ord('A') + station // 26)}{chr(ord('A') + station % 26)}"
        message = f"{call} {locators[station]} {powers_dbm[station]}"
        if station == 0:  # a compound call leaves no room for a locator
            message = f"{call}/P {powers_dbm[station]}"
        signal = f"{snr_db[row]:3.0f}  0.20 {freq_mhz[row]:11.7f}"
        lines.append(f"{moments[row].item():%y%m%d %H%M} {signal}  {message:<16} 0  0.30")
    return lines


if __name__ == "__main__":
    lines = [SOURCE, *decodes(np.random.default_rng(2008))]
    Path(__file__).with_name("ALL_WSPR.TXT").write_text("\n".join(lines) + "\n")
