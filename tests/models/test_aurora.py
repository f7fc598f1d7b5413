"""A storm's auroral absorption, against its law worked by hand."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from helpers import on_terminal

import absorpcli

# The table's invariant latitude is 65.7° here, and 74.6° at the south pole.
IN_THE_OVAL = {"lat": -80, "lon": -80, "date": "2024-03-20", "rz": 100, "freq_mhz": 10}
TROMSO = {"at": "69.65,18.96", "date": "2024-05-11", "hour": 6, "rz": 100, "freq_mhz": 10}
OSLO_TO_TROMSO = "--tx JO59 --rx JP99 --date 2024-03-20 --rz 100 --hour 6"
OVER_THE_OVAL = "--tx IO91 --rx CN87 --date 2024-05-11 --rz 100 --hour 8 --kp 9"


def by_hand_db(mean_ap, invariant_lat_deg):
    """The storm's loss up and down on 10 MHz, as the mean of the day."""

    def median_db(a):
        x = math.cos(math.radians(invariant_lat_deg)) ** -2
        x -= 6.5257 - 0.7430 * math.log(a) + 2.2833 * a**-0.22990
        below = math.exp(-1.3754 * a**0.33042 * x) + math.exp(0.13334 * a**0.42616 * x)
        flux = math.exp(8.2091 * a**0.16255) / (below + 2.7563e-4 * a**2.6116)
        return 0.0011 * math.sqrt(flux)

    return 2 * (30 / 11.5) ** 2 * (median_db(mean_ap) - median_db(7))


def write_kp(kp, last="2024-05-11T06:00:00", kind="observed"):
    """Write NOAA's feed of Kp or its forecast, oldest first. None leaves an interval out."""
    starts = np.datetime64(last) - np.timedelta64(3, "h") * np.arange(len(kp))[::-1]
    known = [(str(at), value) for at, value in zip(starts, kp, strict=True) if value is not None]
    if kind == "observed":
        entries = [{"time_tag": at, "Kp": value} for at, value in known]
    else:
        entries = [{"time_tag": at, "kp": value, "observed": kind} for at, value in known]
    Path("kp.json").write_text(json.dumps(entries))
    return "kp.json"


@pytest.mark.parametrize(("kp", "ap"), [(3, 15), (5, 48), (7, 132), (9, 400)])
def test_the_law_through_a_day(kp, ap):
    mean_db = by_hand_db(7 + 0.65 * (ap - 7), 65.7)
    day = absorpcli.predict(**IN_THE_OVAL, hour=np.arange(0, 24, 1 / 6), kp=kp)
    assert day.aurora_db.max() == pytest.approx(1.7 * mean_db, rel=0.005)
    assert day.aurora_db.min() == pytest.approx(0.3 * mean_db, rel=0.005)


def test_the_peak_is_four_hours_before_magnetic_noon():
    """The south pole lies on the dipole's meridian, 68.2°W, which the sun passes at 16:40 UTC."""
    pole = IN_THE_OVAL | {"lat": -90, "kp": 5}
    at_noon = absorpcli.predict(**pole, hour=16 + 40 / 60)
    assert at_noon.aurora_db == pytest.approx(1.35 * by_hand_db(7 + 0.65 * 41, 74.6), rel=0.005)
    day = absorpcli.predict(**pole, hour=np.arange(0, 24, 1 / 6))
    assert day.hour[day.aurora_db.argmax()] == pytest.approx(12 + 40 / 60, abs=0.2)


def test_a_great_storm_moves_the_oval_away_from_the_pole_and_takes_nothing_off():
    assert by_hand_db(7 + 0.65 * 393, 74.6) < 0
    assert absorpcli.predict(**IN_THE_OVAL | {"lat": -90}, hour=12, kp=9).aurora_db == 0


def test_it_adds_to_the_absorption_and_to_its_uncertainty():
    quiet = absorpcli.predict(**TROMSO, xray_wm2="M5")
    storm = absorpcli.predict(**TROMSO, xray_wm2="M5", kp=7)
    assert storm.aurora_db > 10
    assert storm.absorption_db == pytest.approx(quiet.absorption_db + storm.aurora_db)
    assert storm.uncertainty_db == pytest.approx(math.hypot(quiet.uncertainty_db, storm.aurora_db))


@pytest.mark.parametrize("function", [absorpcli.oblique, absorpcli.link])
def test_nothing_changes_up_to_kp_2_even_beside_a_storm(function):
    path = {"tx": "JO59", "rx": "JP99", "month": 3, "hour": 6, "rz": 100, "freq_mhz": 7}
    quiet = function(**path)
    result = function(**path, kp=[0, 1, 2, np.nan, 7])
    assert quiet.aurora_db == function(**path, kp=2).aurora_db == 0
    assert result.aurora_db[:4].tolist() == [0] * 4
    assert result.absorption_db[:4].tolist() == [quiet.absorption_db] * 4
    assert ["storm_absorption" in note for note in result.note] == [False] * 4 + [True]


def test_it_starts_just_above_kp_2():
    assert 0 < absorpcli.predict(**TROMSO, kp=2.01).aurora_db < 0.05


def test_it_is_finite_everywhere_and_spares_the_tropics():
    random = np.random.default_rng(25)
    lat = np.append(random.uniform(-90, 90, 5000), [90, -90, 81])
    lon = np.append(random.uniform(-180, 180, 5000), [0, 0, -80])
    cases = {"lat": lat, "lon": lon, "month": 5, "hour": 6, "rz": 100, "freq_mhz": 10}
    with np.errstate(over="raise", invalid="raise"):
        aurora_db = absorpcli.predict(**cases, kp=np.array([[2.01], [5], [9]])).aurora_db
    assert (aurora_db >= 0).all()
    assert aurora_db[0].max() < 0.05
    assert not aurora_db[:, np.abs(lat) < 25].any()


def test_a_path_pays_at_each_crossing_times_its_slant():
    vertical = absorpcli.predict(**TROMSO, kp=6)
    path = absorpcli.oblique(**TROMSO, kp=6, distance_km=1500, hops=2, height_km=300)
    assert path.aurora_db == pytest.approx(2 * path.sec_i * vertical.aurora_db)


def test_a_link_pays_what_its_ray_pays_in_oblique():
    path = {"tx": "JO59", "rx": "JP99", "month": 3, "hour": 6, "rz": 100, "freq_mhz": 7, "kp": 3}
    link = absorpcli.link(**path)
    ray = absorpcli.oblique(**path)
    assert (link.hops, link.layer) == (ray.hops, ray.layer)
    assert link.aurora_db == pytest.approx(ray.aurora_db, rel=1e-4)
    assert absorpcli.link(**path | {"kp": 2}).snr_db - link.snr_db > 0.9 * link.aurora_db > 1


def test_a_cos_chi_has_no_hour_and_takes_the_mean_of_the_day():
    result = absorpcli.predict(
        lat=-90, lon=0, model="rawer", cos_chi=0.3, rz=100, freq_mhz=10, kp=5
    )
    assert result.aurora_db == pytest.approx(by_hand_db(7 + 0.65 * 41, 74.6), rel=0.001)


@pytest.mark.parametrize(
    ("kp", "hour", "mean_ap"),
    [
        ([9, 3, 5, 7, 2], 6, (15 + 48 + 132 + 7) / 4),
        ([9, 3, 5, 7, 2], 11, (15 + 48 + 132 + 7) / 4),  # the last reading is still valid
        ([9, 9, 5], 6, 7 + 0.65 * (48 - 7)),
        ([9, 9, None, 9, 5], 6, 7 + 0.65 * (48 - 7)),
        ([0, 0, 0, 4], 6, 7),  # a mean below that of the usual day takes nothing away
        ([9, 9, 9, 9], 13, 7),  # the 3 that stands in for a gap brings no storm
    ],
)
@pytest.mark.parametrize("kind", ["observed", "predicted"])
def test_a_feed_gives_the_mean_of_its_last_four_values(kp, hour, mean_ap, kind):
    case = IN_THE_OVAL | {"date": "2024-05-11", "hour": hour}
    time_of_day = absorpcli.predict(**case, kp=5).aurora_db / by_hand_db(7 + 0.65 * 41, 65.7)
    result = absorpcli.predict(**case, weather=write_kp(kp, kind=kind))
    assert result.aurora_db == pytest.approx(time_of_day * by_hand_db(mean_ap, 65.7), rel=1e-4)


def test_a_kp_of_the_cases_own_beats_the_feed():
    result = absorpcli.predict(**TROMSO, kp=[2, np.nan], weather=write_kp([7] * 4))
    assert (result.aurora_db > 0).tolist() == [False, True]


@pytest.mark.parametrize(
    "line",
    [
        "predict --at JP99 --date 2024-03-20 --rz 100 --hour 6 --freq 7",
        "diurnal --at JP99 --date 2024-03-20 --rz 100 --freq 7",
        f"oblique {OSLO_TO_TROMSO} --freq 7",
        f"link {OSLO_TO_TROMSO} --freq 7",
        f"window {OSLO_TO_TROMSO}",
        "map --date 2024-03-20 --rz 100 --hour 6 --freq 7 --step 30",
        "map --tx JO59 --date 2024-03-20 --rz 100 --hour 6 --freq 7 --step 30",
    ],
)
def test_every_command_has_it_on_request_and_keeps_its_columns(cli, line):
    assert list(cli(f"{line} --kp 7").rows[0]) == list(cli(line).rows[0])
    rows = cli(f"{line} --kp 7 --columns aurora_db,note").rows
    assert max(float(row["aurora_db"]) for row in rows) > 10
    for row in rows:
        assert ("storm_absorption" in row["note"]) == (float(row["aurora_db"]) >= 1)
    assert set(cli(f"{line} --columns aurora_db").column("aurora_db")) == {"0.00"}


def test_the_note_passes_strict(cli):
    (note,) = cli(f"link {OSLO_TO_TROMSO} --freq 40m --kp 3 --strict").column("note")
    assert note == "storm_absorption"


@pytest.mark.parametrize("command", ["predict", "oblique --distance 500"])
def test_a_column_of_kp_is_read_as_a_link_reads_it(cli, command):
    Path("days.csv").write_text("hour,kp\n6,7\n6,\n6,2\n")
    line = f"{command} --at JP99 --month mar --rz 100 --freq 7 --columns aurora_db"
    (storm_db,) = cli(f"{line} --hour 6 --kp 7").column("aurora_db")
    assert cli(f"{line} --input days.csv").column("aurora_db") == [storm_db, "0.00", "0.00"]
    assert cli(f"{line} --input days.csv --kp 7").column("aurora_db") == [storm_db] * 3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"link {OSLO_TO_TROMSO} --freq 40m --kp 7", "from the storm"),
        (f"link {OSLO_TO_TROMSO} --freq 40m --kp 2,7", "dB come from the storm"),
        (f"link {OVER_THE_OVAL} --freq 80m,10m", "to over 100 dB come from the storm"),
        (f"link {OVER_THE_OVAL} --freq 80m,60m", ", over 100 dB come from the storm"),
        ("predict --at JP99 --month mar --rz 100 --hour 6,18 --freq 10 --kp 7", "Storm"),
        ("map --month mar --rz 100 --hour 6 --freq 10 --kp 7", "Kp 7"),
        ("predict --month mar --rz 100 --hour 12 --kp 7", "None of the absorption comes from the"),
    ],
)
def test_a_terminal_shows_it(line, words):
    assert words in on_terminal(f"absorpcli {line}").out


def test_a_loss_of_thousands_of_db_leaves_a_link_sound():
    random = np.random.default_rng(9)
    ends = {f"{end}_lat": random.uniform(45, 80, 500) for end in ("tx", "rx")}
    ends |= {f"{end}_lon": random.uniform(-180, 180, 500) for end in ("tx", "rx")}
    cases = ends | {"month": 5, "hour": 6, "rz": 100, "freq_mhz": np.array([[1], [3.6], [14]])}
    storm = absorpcli.link(**cases, kp=9)
    assert storm.aurora_db.max() > 2000
    assert np.isfinite([storm.snr_db, storm.field_dbuv, storm.chance_pct]).all()
    assert storm.chance_pct[0, storm.aurora_db[0] > 500].max() < 0.01


def test_the_loss_of_a_path_keeps_up_with_any_absorption():
    case = {"tx": "IO91", "rx": "CN87", "date": "2024-06-11", "hour": 18, "freq_mhz": 1}
    blackout = absorpcli.link(**case, kp=9, protons_pfu=1000)
    assert blackout.absorbed_db > 5000
    assert blackout.loss_db > blackout.absorbed_db


def test_spots_are_predicted_with_it(cli):
    Path("spots.csv").write_text(
        "date,hour,tx,rx,freq_mhz,snr_db,power_w,mode\n2024-03-20,6,JO59,JP99,7.1,-10,100,ft8\n"
    )
    line = "spots spots.csv --tx JO59 --rz 100 --each"
    quiet_db, storm_db = (float(*cli(f"{line} --kp {kp}").column("snr_db")) for kp in (2, 7))
    assert quiet_db - storm_db > 50
