"""Curtains, the end-fed wire and the log-periodic, against their equations in complex numbers."""

import numpy as np
import pytest

import absorpcli
from absorpcli.errors import InputError
from absorpcli.inputs.antennas import parse_antenna
from absorpcli.store.pattern_files import load_pattern

ELEVATION = np.radians([3.0, 9, 17, 33, 61, 85])[:, None]
AZIMUTH = np.radians([0.0, 7, -24, 55, 90, 131, 180, -100])
LINK = "link --tx IO91 --rx JN58 --month 6 --rz 50 --hour 12"


def pattern(text):
    return load_pattern(parse_antenna(text), "average")


def our_dbi(text, freq_mhz):
    return pattern(text).gain_dbi(np.array(freq_mhz), np.degrees(ELEVATION), np.degrees(AZIMUTH))


def fresnel(freq_mhz):
    epsilon = 13 - 17975j * 0.005 / freq_mhz
    s = np.sin(ELEVATION)
    root = np.sqrt(epsilon - np.cos(ELEVATION) ** 2)
    return (s - root) / (s + root), (epsilon * s - root) / (epsilon * s + root)


def dbi(gain):
    return pytest.approx(10 * np.log10(np.maximum(gain, 1e-4)), abs=0.03)


def curtain_power(kind, m, n, h, r, slew_deg, elevation, azimuth, rh, rv):
    c = np.cos(elevation)
    u = 0.999999 * c * np.sin(azimuth)
    v = c * np.cos(azimuth)
    e = (np.cos(np.pi * r * u / 2) - np.cos(np.pi * r / 2)) / (1 - u**2)
    x = sum(np.exp(1j * np.pi * r * i * (u - c * np.sin(np.radians(slew_deg)))) for i in range(m))

    def a(s):
        if kind == "TR":
            rows = sum(np.exp(1j * np.pi * r * i * v) for i in range(n))
            return e * x * np.exp(2j * np.pi * r * h * s) * rows
        t = 0.167 * r * c
        q = 1 - t / np.sqrt(1 + t**2)
        screen = np.where(v > 0, np.abs(1 - q * np.exp(-1j * np.pi * r * v)), 1 - q)
        return e * x * screen * sum(np.exp(2j * np.pi * r * (h + i / 2) * s) for i in range(n))

    s = np.sin(elevation)
    horizontal = (a(s) + rh * a(-s)) * np.cos(azimuth)
    vertical = (a(s) - rv * a(-s)) * s * np.sin(azimuth)
    return np.abs(horizontal) ** 2 + np.abs(vertical) ** 2


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("HR4/4/0.5", ("HR", 4, 4, 0.5, 1, 0)),
        ("HR8/8/1.5:8MHz:slew-30", ("HR", 8, 8, 1.5, 1.375, -30)),
        ("HR3/1/0.25:15MHz:slew15", ("HR", 3, 1, 0.25, 11 / 15, 15)),
        ("TR2/3/0.25:10MHz:slew20", ("TR", 2, 3, 0.25, 1.1, 20)),
    ],
)
def test_a_curtain(text, shape):
    elevation = np.radians(np.arange(0.25, 90, 0.5))[:, None]
    over_the_sky = curtain_power(*shape, elevation, np.radians(np.arange(0.5, 360)), -1, 1)
    mean = np.pi / 4 * (over_the_sky * np.cos(elevation)).mean()
    assert our_dbi(text, 11) == dbi(curtain_power(*shape, ELEVATION, AZIMUTH, *fresnel(11)) / mean)


def level_power(horizontal, vertical, freq_mhz, height_m):
    rh, rv = fresnel(freq_mhz)
    image = np.exp(-4j * np.pi * freq_mhz / 299.79 * height_m * np.sin(ELEVATION))
    return np.abs(horizontal * (1 + rh * image)) ** 2 + np.abs(vertical * (1 - rv * image)) ** 2


def test_an_end_fed_wire():
    length_rad = 2 * np.pi * 21 / 299.79 * 40

    def a(u):
        g = 0.2 + 1j * length_rad
        b = 1j * length_rad * u
        return (1 - np.exp(b - g)) / (g - b) + np.exp(-2 * g) * (1 - np.exp(g + b)) / (g + b)

    u = np.linspace(-1, 1, 20_001)
    field = a(np.cos(ELEVATION) * np.cos(AZIMUTH))
    power = level_power(field * np.sin(AZIMUTH), field * np.sin(ELEVATION) * np.cos(AZIMUTH), 21, 8)
    assert our_dbi("wire/40m:8m:0deg", 21) == dbi(power / np.mean(np.abs(a(u)) ** 2 * (1 - u**2)))


def test_a_log_periodic():
    c = np.cos(ELEVATION)
    u = 0.999999 * c * np.sin(AZIMUTH)
    a = np.cos(np.pi * u / 2) / (1 - u**2) * np.maximum(0.4 + 0.6 * c * np.cos(AZIMUTH), 0.2)
    power = level_power(a * np.cos(AZIMUTH), a * np.sin(ELEVATION) * np.sin(AZIMUTH), 14, 20)
    assert our_dbi("log-periodic:20m", 14) == dbi(power / 0.195)


def test_for_the_ground_wave_a_curtain_is_a_dipole_at_its_lowest_row():
    """Half a wavelength of 10 MHz is 14.99 m."""
    case = np.array([12.0]), np.array([30.0])
    dipole_db = np.array(pattern("dipole:14.99m").ground_wave_gains_db(*case))
    curtain_db = np.array(pattern("HR4/4/0.5:10MHz").ground_wave_gains_db(*case))
    assert curtain_db == pytest.approx(dipole_db, abs=0.01)


def test_a_slewed_curtain_hears_as_much_noise_to_the_left_as_to_the_right():
    left, right = (pattern(f"HR4/4/0.5:slew{deg}").noise_db(np.array([9.0])) for deg in (-25, 25))
    assert left == pytest.approx(right, abs=0.01) and -1 < left < 0


def test_a_slew_turns_the_beam_clockwise():
    """From IO91, FN20 lies at 288°."""
    case = {"tx": "IO91", "rx": "FN20", "month": 6, "rz": 50, "hour": 20, "freq_mhz": 12}
    antennas = [f"HR4/4/0.5:slew{deg}:268deg" for deg in (20, -20)]
    towards, away = absorpcli.link(**case, tx_antenna=antennas).tx_gain_dbi
    assert towards > 15 > away + 5


@pytest.mark.parametrize(
    ("written", "spelling"),
    [
        ("hr 4/4/.5:270deg:SLEW+15:9500kHz", "HR4/4/0.5:9.5MHz:slew15:270deg"),
        ("HRS2/2/1.0:sea", "HR2/2/1:sea"),
        ("Wire/130ft:90deg:8m", "wire/130ft:8m:90deg"),
        ("LogPeriodic", "log-periodic"),
    ],
)
def test_each_has_one_spelling(written, spelling):
    assert parse_antenna(written).text == parse_antenna(spelling).text == spelling


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("wire/40m", "needs the heading"),
        ("wire", "needs its size, as in wire/40m"),
        ("wire/40", "needs its size"),
        ("HR4/4", "needs its size"),
        ("wire/1m:0deg", "2 to 500 m"),
        ("HR0/4/0.5", "1 to 8 dipoles"),
        ("HR4/4/20", "wavelengths, not 20"),
        ("HR4/4/0.5:20m", "takes no height"),
        ("HR4/4/0.5:slew45", "-30 to 30"),
        ("HR4/4/0.5:9500MHz", "1 to 54 MHz"),
        ("TR2/2/0.25:5MHz:6MHz", "twice"),
        ("dipole:9.5MHz", "is not a height"),
    ],
)
def test_a_wrong_one_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_antenna(text)


@pytest.mark.parametrize(
    ("antenna", "beyond", "within", "warning"),
    [
        ("HR4/4/0.5:10MHz", 6.9, 7.1, "outside 7.0 to 14.0 MHz"),
        ("TR2/2/0.25:5MHz", 6.1, 5.9, "outside 4.2 to 6.0 MHz"),
        ("wire/20m:90deg", 7.4, 7.6, "half wave long below 7.5 MHz"),
    ],
)
def test_a_warning_beyond_the_range_of_a_model(cli, antenna, beyond, within, warning):
    assert warning in cli(f"{LINK} --tx-antenna {antenna} --freq {beyond}").err
    assert not cli(f"{LINK} --tx-antenna {antenna} --freq {within}").err


def test_a_station_and_a_column_can_name_them(cli):
    assert cli("station save farm --at IO91 --antenna wire/40m:90deg").status == 0
    with open("list.csv", "w") as file:
        file.write("rx,rx_antenna\nJN58,HR2/2/0.5\n")
    line = "link --tx farm --input list.csv --month 6 --rz 50 --hour 12 --freq 14"
    (row,) = cli(f"{line} --columns tx_antenna,rx_gain_dbi").rows
    assert row["tx_antenna"] == "wire/40m:90deg" and float(row["rx_gain_dbi"]) > 5
