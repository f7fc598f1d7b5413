"""The default model, and properties that hold everywhere."""

import numpy as np
import pytest
from helpers import installed

import absorpcli


@pytest.mark.parametrize(
    ("options", "expected", "model"),
    [
        ("--month apr --hour 12 --freq 3.0", 45.3, "blend"),
        ("--month apr --hour 18", 18.9, "blend"),
        ("--at 28.6,77.2 --month apr --hour 7", 48.2, "blend"),
        ("--at 51.5,-0.1 --month jun --hour 12 --freq 3.6", 35.1, "p533"),
    ],
)
def test_reference_values(options, expected, model):
    result = installed(f"predict --rz 100 {options}")
    assert (result.db, result.column("model")) == ([pytest.approx(expected, rel=0.01)], [model])


def test_the_blend_by_hand():
    """An hour after the last measured hour, w is a half; the measured case is 17:00 on 2.2 MHz."""
    here, nearest = absorpcli.predict(model="p533", month=4, hour=[18, 17], rz=100).absorption_db
    result = absorpcli.predict(month=4, hour=18, rz=100)
    assert result.absorption_db == pytest.approx(here * (14.7 * 1.62 / nearest) ** 0.5)
    assert result.uncertainty_db == pytest.approx(result.absorption_db * (0.10 + 0.33) / 2)


def test_the_model_column_names_what_was_used():
    models = absorpcli.predict(month=4, hour=[6, 6.01, 7.99, 8, 17, 17.01, 19], rz=0).model
    assert list(models) == ["p533", "blend", "blend", "hourly", "hourly", "blend", "p533"]
    assert list(absorpcli.predict(month=4, rz=0, freq_mhz=[1.2, 1.8, 2.5, 3.75]).model) == [
        "p533",
        "hourly",
        "hourly",
        "p533",
    ]
    assert list(absorpcli.predict(month=4, rz=[0, 200, 201]).model) == ["hourly", "hourly", "blend"]
    distance_km = [1500, 1600, 2000]
    paths = absorpcli.oblique(month=4, rz=0, distance_km=distance_km, fv_mhz=2.2, earth="curved")
    assert list(paths.model) == ["hourly", "blend", "p533"]


def anywhere(seed, size=20_000):
    random = np.random.default_rng(seed)
    return random, {
        "date": random.integers(0, 3650, size).astype("M8[D]"),
        "hour": random.uniform(0, 24, size),
        "rz": random.uniform(0, 400, size),
        "freq_mhz": np.exp(random.uniform(0, np.log(30), size)),
    }


def places(random, size=20_000):
    """All over the globe, with plenty at the poles, the equator, the date line and the site."""
    lat = np.choose(
        random.integers(0, 4, size),
        [random.uniform(-90, 90, size)] * 2
        + [random.choice([-90, 0, 90], size), random.normal(23, 5, size)],
    )
    return lat, np.choose(
        random.integers(0, 3, size),
        [
            random.uniform(-180, 180, size),
            random.choice([-180, 0, 180], size),
            random.normal(72.6, 5, size),
        ],
    )


def paths(seed):
    random, cases = anywhere(seed)
    ends = dict(
        zip(
            ("tx_lat", "tx_lon", "rx_lat", "rx_lon"),
            (*places(random), *places(random)),
            strict=True,
        )
    )
    return cases | ends | {"long_path": random.random(len(cases["hour"])) < 0.2}


@pytest.mark.parametrize("model", ["auto", "p533", "rawer"])
def test_results_are_finite_and_not_negative(model):
    random, cases = anywhere(1)
    lat, lon = places(random)
    for result in (
        absorpcli.predict(model=model, lat=lat, lon=lon, **cases),
        absorpcli.oblique(model=model, **paths(2)),
    ):
        assert np.isfinite(result.absorption_db).all()
        assert (result.absorption_db >= 0).all()


@pytest.mark.parametrize("model", ["hourly", "zenith", "cycle"])
def test_a_station_model_is_empty_exactly_where_a_note_says_so(model):
    result = absorpcli.oblique(model=model, **paths(3))
    assert list(np.isnan(result.absorption_db)) == ["outside" in note for note in result.note]
    assert not (result.absorption_db < 0).any()


def test_swapping_the_ends_changes_nothing():
    there = paths(4)
    back = there | {
        name: there[name.replace(*(("tx", "rx") if "tx" in name else ("rx", "tx")))]
        for name in there
        if "x_" in name
    }
    one, other = absorpcli.oblique(**there), absorpcli.oblique(**back)
    assert one.absorption_db == pytest.approx(other.absorption_db, rel=1e-9)
    assert list(one.note) == list(other.note)


@pytest.mark.parametrize("model", ["auto", "p533", "rawer", "hourly", "zenith"])
def test_distance_0_is_vertical(model):
    random, cases = anywhere(5, 3000)
    lat, lon = places(random, 3000)
    vertical = absorpcli.predict(model=model, lat=lat, lon=lon, **cases).absorption_db
    for path in (
        {"lat": lat, "lon": lon, "distance_km": 0},
        {"tx_lat": lat, "tx_lon": lon, "rx_lat": lat, "rx_lon": lon},
    ):
        assert absorpcli.oblique(model=model, **path, **cases).absorption_db == pytest.approx(
            vertical, rel=1e-6, nan_ok=True
        )


def test_a_case_does_not_depend_on_its_neighbours():
    cases = paths(6)
    together = absorpcli.oblique(**cases).absorption_db[:100]
    alone = [
        absorpcli.oblique(**{name: values[row] for name, values in cases.items()}).absorption_db
        for row in range(100)
    ]
    assert together == pytest.approx(alone, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "edges"),
    [
        ("hour", [6, 7, 8, 9, 16, 17, 18, 19]),
        ("fv_mhz", [1.2, 1.8, 2.5, 3.75]),
        ("lat", [23, 23 + np.degrees(500 / 6371), 23 + np.degrees(1500 / 6371)]),
        ("distance_km", [1500, 1999.9]),
        ("rz", [200]),
    ],
)
def test_auto_has_no_step_at_the_edges_of_its_ramps(name, edges):
    random = np.random.default_rng(7)
    cases = {
        "date": random.integers(0, 365, 300).astype("M8[D]"),
        "hour": random.uniform(6, 19, 300),
        "rz": random.uniform(0, 220, 300),
        "fv_mhz": random.uniform(1.5, 3, 300),
        "lat": np.where(random.random(300) < 0.5, 23, random.uniform(20, 35, 300)),
        "distance_km": random.uniform(0, 1900, 300),
    }
    for edge in edges:
        sides = (cases | {name: edge + step} for step in (-1e-4, 0, 1e-4))
        below, on, above = (
            absorpcli.oblique(lon=72.6, utc_offset=5, **side).absorption_db for side in sides
        )
        assert below == pytest.approx(on, rel=2e-3)
        assert above == pytest.approx(on, rel=2e-3)


def test_a_date_lies_between_its_15ths(cli):
    april, may = 41.2 * 1.28, 44.2 * 1.11
    result = cli("predict --date 1978-04-15,1978-04-30,1978-05-01,1978-05-15 --hour 12 --rz 100")
    assert result.db == pytest.approx(
        [april, (april + may) / 2, april + (may - april) * 16 / 30, may], abs=0.005
    )


@pytest.mark.parametrize("place", ["", "--at IO91", "--at 33.9S,151.2E", "--hour 8"])
def test_values_move_smoothly_from_day_to_day(cli, place):
    assert (
        np.abs(np.diff(np.log(cli(f"predict --date 2023-12-01 --days 420 {place}").db))).max()
        < 0.025
    )
