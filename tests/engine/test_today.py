"""Storms and ionosonde readings, as they reach a link. The expected values are worked by hand."""

import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import on_terminal

import absorpcli

# On the geomagnetic pole's meridian, 50° from the geomagnetic equator, at the spring equinox.
SPRING = {"lat": 38.5, "lon": -68.2, "date": "2026-03-23", "hour": 13}
LINK = {"distance_km": 500, "freq_mhz": 7, "rz": 80}
COMMAND = "link --at 38.5,-68.2 --distance 500 --freq 7 --rz 80"
AT_SPRING = f"{COMMAND} --date 2026-03-23 --hour 13"


def link(**inputs):
    return absorpcli.link(**SPRING | LINK | inputs)


def spring_factor(forcing):
    return 1.0777 - 2.81e-4 * forcing + 3.97e-8 * forcing**2


def write_kp(kp, last="2026-03-23T12:00:00", path="kp.json"):
    """Write NOAA's feed with these values, oldest first."""
    starts = np.datetime64(last) - np.timedelta64(3, "h") * np.arange(len(kp))[::-1]
    entries = [{"time_tag": str(at), "Kp": value} for at, value in zip(starts, kp, strict=True)]
    Path(path).write_text(json.dumps(entries))
    return path


def write_readings(*rows):
    lines = ["time,lat,lon,fof2_mhz,confidence", *(",".join(map(str, row)) for row in rows)]
    Path("readings.csv").write_text("\n".join(lines) + "\n")
    return "readings.csv"


def likeness(hours, km):
    daily = 0.20 * np.exp(-hours / 900 - 30 * np.sin(np.pi * hours / 24) ** 2)
    return (0.37 * np.exp(-hours / 3.6) + 0.38 * np.exp(-hours / 165) + daily) * np.exp(-km / 2000)


@pytest.mark.parametrize(
    ("kp", "factor", "is_noted"),
    [
        (2, 1, False),
        (3, 1 + 0.4 * (spring_factor(300) - 1), False),  # the forcing is 150 + 6 · 15
        (7, spring_factor(150 + 6 * 132), True),
        (7.5, spring_factor(150 + 6 * (154 + 179) / 2), True),
    ],
)
def test_a_lone_kp(kp, factor, is_noted):
    result = link(kp=kp)
    assert result.fof2_mhz / link().fof2_mhz == pytest.approx(factor, abs=1e-5)
    assert result.storm_factor == pytest.approx(factor, abs=1e-5)
    assert ("storm" in result.note) == is_noted


def test_the_south_has_its_own_season():
    """Day 82 is 172 days into the southern year, between the steps 3 and 4."""
    summer = 1.0971 - 3.08e-4 * 942 + 4.32e-8 * 942**2
    expected = summer + (172 / 45.6 - 3) * (spring_factor(942) - summer)
    assert link(lat=-61.5, kp=7).storm_factor == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("kp", "forcing"),
    [
        ([9, 5, 5, 5, 5, 6, 6, 6, 6], 17.7 * (48 + 80) / 2),  # the ninth is too old
        ([4, 4, 7, 7], 17.7 * (27 + 132) / 2),
        ([4, 7, 4], 150 + 6 * 132),
        ([4, None, None, 7, None, 4], 150 + 6 * 132),
        ([9] * 8, 3000),
    ],
)
def test_the_forcing_of_a_feed(kp, forcing):
    factor = link(weather=write_kp(kp)).storm_factor
    assert factor == pytest.approx(spring_factor(forcing), abs=1e-5)


def test_neither_a_gap_nor_a_later_kp_is_a_storm():
    for last in "2026-03-22T12:00:00", "2026-03-23T15:00:00":
        result = link(weather=write_kp([9], last))
        assert (result.kp, result.fof2_mhz) == (3, link().fof2_mhz)


def test_an_option_takes_the_place_of_the_feed():
    assert link(weather=write_kp([9] * 8), kp=7).storm_factor == link(kp=7).storm_factor


def test_a_column_of_kp(cli):
    Path("in.csv").write_text("name,kp\na,7\nb,\nc,quiet\n")
    calm = link().fof2_mhz
    stormy = calm * spring_factor(942)
    for option, expected in ("", [stormy, calm, calm]), ("--kp 2", [calm] * 3):
        shown = cli(f"{AT_SPRING} --input in.csv --columns fof2_mhz {option}").column("fof2_mhz")
        assert list(map(float, shown)) == pytest.approx(expected, abs=0.006)


def test_output_that_is_read_back_keeps_the_feeds_history(cli):
    feed = write_kp([8, 8, 8, 8, 8, 8, 8, 1])
    dates = "--date 2026-03-23,2026-03-26 --hour 13"
    first = cli(f"{COMMAND} {dates} --weather {feed} --full")
    assert first.column("kp") == ["1", "3"]
    Path("out.csv").write_text(first.out)
    notes = cli(f"link --input out.csv --weather {feed}").column("note")
    assert notes == ["storm;storm_absorption", "no_weather"]
    assert cli(f"link --input out.csv --weather {feed}").column("muf_mhz") == first.column(
        "muf_mhz"
    )


def test_a_storm_lowers_the_muf_but_leaves_the_ray_of_oblique_alone(cli):
    assert link(kp=9).muf_mhz < link().muf_mhz
    assert absorpcli.window(**SPRING | LINK, kp=9).muf_mhz == link(kp=9).muf_mhz
    path = SPRING | LINK | {"freq_mhz": np.arange(3, 15)}
    stormy = absorpcli.oblique(**path, kp=9)
    quiet_db = stormy.absorption_db - stormy.aurora_db
    assert quiet_db == pytest.approx(absorpcli.oblique(**path).absorption_db)
    assert cli(f"{AT_SPRING} --kp 9 --strict").status == 0


def test_one_reading_by_hand():
    """Its weight is its residual over 0.95 + 0.05, and 9° of latitude are 1000.8 km."""
    readings = write_readings(("2026-03-23T13:00:00Z", 38.5, -68.2, 1.2 * link().fof2_mhz, 90))
    cases = {"lat": np.array([38.5, 38.5, 47.5]), "hour": np.array([13, 7, 19])}
    result = link(**cases, sondes=readings)
    pull = math.log(1.2) * likeness(np.array([0, 6, 6]), np.array([0, 0, 1000.8]))
    assert np.log(result.fof2_mhz / link(**cases).fof2_mhz) == pytest.approx(pull, abs=1e-4)
    assert all("sondes" in note for note in result.note)


def test_a_wild_reading_is_clipped():
    readings = write_readings(("2026-03-23T13:00:00Z", 38.5, -68.2, 0.6, ""))
    assert link(sondes=readings).sonde_factor == pytest.approx(math.exp(-0.7 * 0.95), abs=1e-5)


def test_a_storm_that_a_reading_shows_is_not_counted_twice():
    readings = write_readings(("2026-03-23T13:00:00Z", 38.5, -68.2, link(kp=8).fof2_mhz, ""))
    for storm in {"kp": 8}, {"weather": write_kp([8])}:
        assert link(sondes=readings, **storm).sonde_factor == pytest.approx(1, abs=1e-5)


def test_calm_readings_do_not_cancel_the_storm_of_a_later_day():
    calm = link(date="2026-03-22").fof2_mhz
    readings = write_readings(("2026-03-22T13:00:00Z", 38.5, -68.2, calm, ""))
    assert link(sondes=readings, kp=8).sonde_factor == pytest.approx(1, abs=1e-5)


def random_readings(count, stations):
    """Return the hours before the end of 23 March, the places, and foF2. No two share an hour."""
    random = np.random.default_rng(18)
    slots = random.choice(8 * 24 * stations, count, replace=False)
    seconds = slots // stations * 3600 + random.integers(1, 3600, count)
    places = random.uniform((-60, -180), (60, 180), (stations, 2)).round(1)[slots % stations]
    times = np.datetime64("2026-03-24T00:00:00") - seconds
    return times, *places.T, random.uniform(3, 12, count).round(2)


def distances_km(lat, lon, other_lat, other_lon):
    lat, lon, other_lat, other_lon = map(np.radians, (lat, lon, other_lat, other_lon))
    east = np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
    return 2 * 6371 * np.arcsin(np.sqrt(np.sin((lat - other_lat) / 2) ** 2 + east))


@pytest.mark.parametrize(("count", "stations"), [(150, 3), (150, 100), (2100, 20)])
def test_many_readings_against_the_plain_equations(count, stations):
    times, lat, lon, fof2_mhz = random_readings(count, stations)
    readings = write_readings(*zip(times, lat, lon, fof2_mhz, [""] * count, strict=True))
    newest = np.argsort(times)[-2000:]
    times, lat, lon, fof2_mhz = (column[newest] for column in (times, lat, lon, fof2_mhz))

    date = times.astype("M8[D]")
    hour = (times - date) / np.timedelta64(1, "h")
    residuals = np.log(fof2_mhz / link(date=date, hour=hour, lat=lat, lon=lon).fof2_mhz)
    hours = (times - np.datetime64("2026-03-23")) / np.timedelta64(1, "h")
    apart_km = distances_km(lat[:, None], lon[:, None], lat, lon)
    matrix = likeness(np.abs(hours[:, None] - hours), apart_km) + 0.05 * np.eye(len(hours))
    weights = np.linalg.solve(matrix, residuals.clip(-0.7, 0.7))
    near = {"lat": lat[-1] + 2, "lon": lon[-1]}
    pull = weights @ likeness(np.abs(13 - hours), distances_km(*near.values(), lat, lon))
    assert np.log(link(**near, sondes=readings).sonde_factor) == pytest.approx(pull, abs=1e-4)


def test_a_case_does_not_depend_on_the_others():
    times, *others = random_readings(200, 10)
    readings = write_readings(*zip(times, *others, [""] * 200, strict=True))
    random = np.random.default_rng(1)
    count = 7000  # several chunks
    cases = {
        "tx_lat": random.uniform(-90, 90, count),
        "tx_lon": random.uniform(-180, 180, count),
        "date": np.datetime64("2026-03-14") + random.integers(0, 20, count),
        "hour": random.uniform(0, 24, count),
        "rz": random.choice([20, 150], count),
        "kp": random.choice([1, 7], count),
    }

    def muf_mhz(rows):
        some = {name: values[rows] for name, values in cases.items()}
        return absorpcli.link(**some, rx="FN20", freq_mhz=14, sondes=readings).muf_mhz

    together = muf_mhz(slice(None))
    assert np.isfinite(together).all()
    assert muf_mhz(slice(None, None, -7)) == pytest.approx(together[::-7], rel=1e-6)
    assert muf_mhz(slice(4321, 4322)) == pytest.approx(together[4321:4322], rel=1e-6)


def test_a_reading_serves_its_own_utc_day_and_seven_more(cli):
    readings = write_readings(("2026-03-23T23:59:00Z", 38.5, -68.2, 9, ""))
    dates = "--date 2026-03-22,2026-03-23,2026-03-30,2026-03-31 --hour 0,23:59"
    notes = cli(f"{COMMAND} {dates} --sondes {readings}").column("note")
    assert ["sondes" in note for note in notes] == [False] * 2 + [True] * 4 + [False] * 2


def test_only_the_last_sound_reading_of_an_hour_counts(cli):
    sound = ("2026-03-23T12:40:00Z", 38.5, -68.2, 9, 50)
    alone = cli(f"{AT_SPRING} --sondes {write_readings(sound)}").out
    readings = write_readings(
        ("2026-03-23T12:50:00Z", 38.5, -68.2, 3, 49),
        ("2026-03-23T12:55:00Z", 38.5, -68.2, "", 90),
        ("2026-03-23T13:00:00Z", 38.5, -68.2, 999.9, 90),
        sound,
        ("2026-03-23T12:10:00Z", 38.5, -68.2, 4, 999),
        ("2026-03-15T23:59:00Z", 38.5, -68.2, 4, -1),
    )
    assert cli(f"{AT_SPRING} --sondes {readings}").out == alone != cli(AT_SPRING).out
    shown = " ".join(on_terminal(f"absorpcli {AT_SPRING} --sondes {readings}").out.split())
    assert "3 of its 6 ionosonde readings: 1 without a value, 1 impossible, 1 with a conf" in shown
    assert "1 of 2 hourly ionosonde readings: over 7 days older" in shown


def test_stale_readings_change_nothing_and_get_a_warning(cli):
    readings = write_readings(("2025-01-02T13:00:00Z", 38.5, -68.2, 9, ""))
    result = cli(f"{AT_SPRING} --sondes {readings}")
    assert (result.status, result.out) == (0, cli(AT_SPRING).out)
    assert result.err.startswith("warning: no ionosonde reading") and "2025-01-02" in result.err


def test_readings_need_a_date(cli):
    readings = write_readings(("2026-03-15T13:00:00Z", 38.5, -68.2, 9, ""))
    assert cli(f"{COMMAND} --month 3 --sondes {readings}").refused("--sondes", "date")


def test_a_plain_link_loads_none_of_this():
    script = f"import absorpcli, sys; absorpcli.link(**{SPRING | LINK}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "absorpcli.engine.link" in modules
    assert not [word for word in ("engine.today", "storm", "sonde") if word in modules]


def test_an_unknown_kp_falls_back_on_the_feed():
    result = link(kp=[np.nan, 2], weather=write_kp([7]))
    assert result.kp.tolist() == [7, 2]
    assert result.fof2_mhz / link().fof2_mhz == pytest.approx([spring_factor(942), 1], abs=1e-5)


def test_a_file_with_nothing_sound_says_why(cli):
    readings = write_readings(("2026-03-23T13:00:00Z", 38.5, -68.2, "", ""))
    assert "1 without a value" in cli(f"{AT_SPRING} --sondes {readings}").err


@pytest.mark.parametrize("keyword", ["sondes", "weather", "indices"])
def test_what_is_no_file_is_refused(keyword):
    frame = pytest.importorskip("pandas").DataFrame({"fof2_mhz": [5]})
    for value in True, [7], frame:
        with pytest.raises(ValueError, match="a file's path"):
            link(**{keyword: value})
