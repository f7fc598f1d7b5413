"""Made-up antenna files in VOACAP's and NEC's layouts, whose gains follow simple laws."""

import numpy as np

ELEVATIONS = np.arange(91)


def voacap(antenna_type, blocks, max_gain=0, freq_mhz=14):
    """Return a file of (label, 91 gains) blocks. Fields touch and lack leading zeros."""
    lines = [
        "A made-up antenna, 2 of 3",
        " 4     4 parameters",
        f"{max_gain:6.2f}  [ 1] Max Gain dBi..:",
        f"  {antenna_type}    [ 2] Antenna Type..: 91 gain values follow",
        "  0.0   [ 3] Efficiency",
        f"{freq_mhz:6.3f}  [ 4] Frequency",
    ]
    for label, gains in blocks:
        fields = [f"{gain:7.3f}".replace(" 0.", "  .").replace("-0.", " -.") for gain in gains]
        for start in range(0, len(fields), 10):
            lines.append(f"{'' if start else label:9}" + "".join(fields[start : start + 10]))
    return "\n".join(lines) + "\n"


def type_11(max_gain=0):
    """-elevation / 4."""
    return voacap(11, [("", -ELEVATIONS / 4)], max_gain)


def type_13(max_gain=0):
    """10 - azimuth / 10 - elevation / 5, at 14 MHz."""
    blocks = [(f"{azimuth:5}", 10 - azimuth / 10 - ELEVATIONS / 5) for azimuth in range(360)]
    return voacap(13, blocks, max_gain)


def type_14():
    """MHz / 2 - elevation / 3, with an efficiency of -MHz / 10. The block of 1 MHz is blank."""
    blocks = [(f"{mhz:2}{-mhz / 10:6.2f}", mhz / 2 - ELEVATIONS / 3) for mhz in range(2, 31)]
    return voacap(14, [(" 1  0.00", np.zeros(91)), *blocks])


def nec_pattern(thetas=(0, 30, 60, 90), phis=(0, 90, 180, 270), gain=0, kind="POWER"):
    """gain + θ / 10 - φ / 30, with no φ term at the zenith, and a null at the horizon."""
    lines = [
        "    ---------- RADIATION PATTERNS -----------",
        "",
        f" ---- ANGLES -----     ----- {kind} GAINS -----       ---- POLARIZATION ----",
        "  THETA      PHI       VERTC    HORIZ    TOTAL       AXIAL      TILT  SENSE",
        " DEGREES   DEGREES        DB       DB       DB       RATIO   DEGREES",
    ]
    for phi in phis:
        for theta in thetas:
            total = -999.99 if abs(theta) == 90 else gain + theta / 10 - bool(theta) * phi / 30
            lines.append(f"{theta:8.2f}{phi:10.2f}   -999.99   -50.00{total:9.2f}  0.0000  90.00")
    return "\n".join(lines) + "\n\n"


def nec(patterns_by_mhz):
    return "".join(
        f"    --------- FREQUENCY --------\n    FREQUENCY : {mhz:.4E} MHz\n\n{patterns}"
        for mhz, patterns in patterns_by_mhz.items()
    )
