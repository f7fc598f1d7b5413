"""The built-in antennas against textbook values, and against their equations in complex form."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from absorpcli.inputs.antennas import GROUNDS, parse_antenna
from absorpcli.models.antenna_patterns import ModelledPattern
from absorpcli.store.pattern_files import load_pattern

SIMPLE = ["dipole", "inverted-v", "yagi", "vertical", "whip", "loop"]
MODELLED = [*SIMPLE, "log-periodic", "wire/40m:0deg", "HR4/4/0.5", "TR2/2/0.25:5MHz:slew20"]


def pattern(text, ground="average"):
    return load_pattern(parse_antenna(text), ground)


def gain_dbi(text, freq_mhz, elevation_deg, off_beam_deg=0, ground="average"):
    arguments = map(np.atleast_1d, (freq_mhz, elevation_deg, off_beam_deg))
    return pattern(text, ground).gain_dbi(*arguments)


def random_rays(count):
    draw = np.random.default_rng(1)
    return draw.uniform(1, 54, count), draw.uniform(0, 90, count), draw.uniform(-360, 360, count)


def by_the_equations(kind, h, ground, f, s, phi):
    """Return the gain and the two ground-wave gains as ratios, as docs/method.md writes them."""
    c = np.sqrt(1 - s**2)
    x = 4 * np.pi * h * f / 299.79
    epsilon = GROUNDS[ground][0] - 17975j * GROUNDS[ground][1] / f
    w = np.sqrt(epsilon - c**2)
    t = 2 / (np.sqrt(epsilon) + 1)
    d = np.clip(4 * (h - 2) * f / 299.79, 0, 0.5) * (kind == "inverted-v")
    e = np.sqrt(1 - d**2)

    def arm(u):
        u = 0.999999 * u
        return (np.exp(0.5j * np.pi * u) - 1j * u) / (1 - u**2)

    def coupling(x):
        soil = 142 * t * np.exp(-1j * x) * (1.55 + 1j * (0.94 + x)) / (x**2 + 1.92 * x + 1.7 * t)
        return -109.65 * (np.sin(x) / x + np.cos(x) / x**2 - np.sin(x) / x**3) + soil.real

    def antenna(s):
        if kind == "vertical":
            return 0, c * arm(s), 40.2 - 11.6 * t.real
        if kind == "whip":
            return 0, c, 32 + 31200 / f**3 + 5570 * abs(t) / f**2
        if kind == "loop":
            b = 0.0222 * f
            ohm = 20 + 6 * b**2 + 504000 / f**3.86 + 14 / x**2
            return (s + 1j * b) * np.sin(phi), (1 + 1j * b * s) * np.cos(phi), ohm
        a = arm(e * c * np.sin(phi) - d * s)
        b = arm(-e * c * np.sin(phi) - d * s)
        horizontal = e * (a + b) * np.cos(phi)
        vertical = -e * (a + b) * s * np.sin(phi) - d * (a - b) * c
        if kind == "yagi":
            z = np.exp(0.3j * np.pi * c * np.cos(phi))
            factor = 1 + (-0.37 + 0.34j) / z + (-0.24 - 0.45j) * z
            return horizontal * factor, vertical * factor, 32.6 + 0.27 * coupling(x)
        ohm = e**2 * (73.1 + coupling(x - 0.66 * d)) + 15 * d**2 + 99 * d * t.real / x**2
        return horizontal, vertical, ohm + 3.1 / np.sqrt(f)

    up_h, up_v, ohm = antenna(s)
    down_h, down_v, _ = antenna(-s)
    rh = (s - w) / (s + w)
    rv = (epsilon * s - w) / (epsilon * s + w)
    eh = up_h + rh * down_h * np.exp(-1j * x * s)
    ev = up_v + rv * down_v * np.exp(-1j * x * s)
    squares = abs(eh) ** 2 + abs(ev) ** 2, abs(2 * ev / (1 + rv)) ** 2, abs(2 * eh / (1 + rh)) ** 2
    return [np.maximum(30 * square / ohm, 1e-4) for square in squares]


@pytest.mark.parametrize("ground", GROUNDS)
@pytest.mark.parametrize("text", [*SIMPLE, "dipole:2m", "inverted-v:3m", "inverted-v:100m"])
def test_gains_and_noise_follow_the_equations(text, ground):
    antenna = parse_antenna(text)
    ours = pattern(text, ground)
    freq_mhz, elevation_deg, off_beam_deg = random_rays(200)

    def expected(freq_mhz, elevation_deg, off_beam_deg):
        sine = np.sin(np.radians(elevation_deg))
        azimuth = np.radians(off_beam_deg)
        return by_the_equations(antenna.kind, antenna.height_m, ground, freq_mhz, sine, azimuth)

    def in_db(ratio):
        return pytest.approx(10 * np.log10(ratio), abs=0.02)

    spread = [np.minimum(elevation_deg + above, 90) for above in (0, 5, 10)]
    gains = [expected(freq_mhz, elevation, off_beam_deg)[0] for elevation in spread]
    assert ours.gain_dbi(freq_mhz, elevation_deg, off_beam_deg) == in_db(gains[0])
    assert ours.ray_gain_dbi(freq_mhz, elevation_deg, off_beam_deg) == in_db(np.mean(gains, axis=0))

    _, vertical, horizontal = expected(freq_mhz, np.degrees(1e-6), off_beam_deg)
    assert ours.ground_wave_gains_db(freq_mhz, off_beam_deg) == (in_db(vertical), in_db(horizontal))

    elevations = np.arange(1, 90, 2)
    sky, _, _ = expected(freq_mhz[:, None, None], elevations, np.arange(15, 180, 30)[:, None])
    mean_gain = np.pi / 4 * np.mean(sky * np.cos(np.radians(elevations)), axis=(1, 2))
    assert ours.noise_db(freq_mhz) == in_db(np.minimum(mean_gain, 1))


def test_a_dipole_half_a_wave_over_the_sea_has_its_textbook_lobe():
    """It has 2.15 dBi in space, 6 dB from its image at 30°, and 69 Ω in place of 73."""
    assert gain_dbi("dipole:10m", 14.99, 30, ground="sea") == pytest.approx(8.4, abs=0.15)
    assert gain_dbi("dipole:10m", 14.99, 90, ground="sea") < -20


def test_a_vertical_by_the_sea_is_nearly_a_lossless_monopole():
    vertical_db, horizontal_db = pattern("vertical:sea").ground_wave_gains_db(
        np.array([3.6]), np.array([0, 77])
    )
    assert vertical_db == pytest.approx([4.77, 4.77], abs=0.05)
    assert horizontal_db == pytest.approx([-40, -40])


def test_a_yagi_points_forward_and_a_dipole_broadside():
    forward, back = gain_dbi("yagi:20m", 14.2, 14, [0, 180])
    broadside, off_the_end = gain_dbi("dipole:20m", 14.2, 14, [0, 90])
    assert forward - back > 10
    assert 4 < forward - broadside < 7
    assert broadside - off_the_end > 15


def test_an_isotropic_antenna_changes_nothing():
    freq_mhz = np.array([[3.6], [14.2]])
    isotropic = pattern("isotropic")
    assert isotropic.ray_gain_dbi(freq_mhz, np.ones(3), np.ones(3)).tolist() == [[0] * 3] * 2
    assert isotropic.noise_db(freq_mhz).tolist() == [[0], [0]]
    vertical_db, horizontal_db = isotropic.ground_wave_gains_db(freq_mhz[0], np.ones(1))
    assert (vertical_db, horizontal_db) == (0, -40)


@pytest.mark.parametrize("ground", GROUNDS)
@pytest.mark.parametrize("text", [*MODELLED, "yagi:2m", "yagi:100m", "loop:1.2m", "inverted-v:2m"])
def test_every_edge_has_a_gain(text, ground):
    freq_mhz = np.array([1, 1.9, 30, 54.0])[:, None, None]
    off_beam_deg = np.array([-360, -90, 0, 90, 180.0])
    ours = pattern(text, ground)
    results = [
        ours.gain_dbi(freq_mhz, np.array([[0], [1e-9], [60], [90]]), off_beam_deg),
        ours.ray_gain_dbi(freq_mhz, np.array([[0], [90]]), off_beam_deg),
        *ours.ground_wave_gains_db(freq_mhz, off_beam_deg),
    ]
    for result in results:
        assert (np.isfinite(result) & (result > -40.01)).all()
    assert np.isfinite(ours.noise_db(freq_mhz)).all()


@pytest.mark.parametrize("kind", MODELLED)
def test_a_value_depends_neither_on_the_other_cases_nor_on_threads(kind):
    def evaluate(ours, freq_mhz, elevation_deg, off_beam_deg):
        return [
            ours.ray_gain_dbi(freq_mhz, elevation_deg, off_beam_deg),
            ours.noise_db(freq_mhz),
            *ours.ground_wave_gains_db(freq_mhz, off_beam_deg),
        ]

    rays = np.array(random_rays(70_000))
    together = np.array(evaluate(ModelledPattern(parse_antenna(kind), "good"), *rays))
    shared = ModelledPattern(parse_antenna(kind), "good")
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda row: evaluate(shared, *rays[:, [row]]), range(100)))
    assert np.array_equal(np.concatenate(alone, axis=1), together[:, :100])


def test_a_low_yagi_gets_a_warning_and_a_high_antenna_a_reminder():
    assert pattern("yagi:10m").advice(np.array([7.6, 28])) == []
    (warning,) = pattern("yagi:10m").advice(np.array([7.4, 28]))
    assert warning.urgent
    assert "quarter wave up below 7.5 MHz" in warning.text
    (reminder,) = pattern("dipole:80m").advice(np.array([3.6]))
    assert not reminder.urgent
    assert "80m is the height" in reminder.text
