"""`fit` and `compare` on records made from known laws."""

import gzip
from pathlib import Path

import numpy as np
import pytest
import yaml
from helpers import MONTHS, PAPER, ROOT, installed, rms

import absorpcli

AHMEDABAD = {"lat": 23, "lon": 72.6, "utc_offset": 5, "freq_mhz": 2.2}
OPTIONS = "--at 23,72.6 --tz 5 --freq 2.2"
TABLES = yaml.safe_load(PAPER.read_text())["hourly"]
A, B = (
    np.array([TABLES[name][month] for month in MONTHS], dtype=float)
    for name in ("a_db", "b_per_1000")
)
A[4, 8] = 24.9


def schedule(months=108, hours=range(8, 18), days=(15,)):
    """Dates from 1972 on, hours, and an Rz that swings between 10 and 200."""
    month, day, hour = (
        grid.ravel() for grid in np.meshgrid(np.arange(months), days, hours, indexing="ij")
    )
    date = (np.datetime64("1972-01") + month).astype("M8[D]") + (day - 1)
    return {"date": date, "hour": hour, "rz": np.round(105 - 95 * np.cos(month / 17))}, month % 12


def from_tables(seed, **when):
    records, month = schedule(**when)
    a, b = (table[month, records["hour"] - 8] for table in (A, B))
    return records | {
        "observed_db": a * (1 + b / 1000 * records["rz"])
        + np.random.default_rng(seed).normal(0, 1, len(a))
    }


def from_law(seed, law, noise_db=1.0, lag_minutes=0, place=AHMEDABAD, **when):
    records, _ = schedule(**when)
    earlier = records["date"] + np.round(60 * records["hour"] - lag_minutes).astype("m8[m]")
    cos_chi = absorpcli.predict(date=earlier, rz=0, **place).cos_chi
    loss_db = law(np.where(cos_chi > 0.1, cos_chi, np.nan), records["rz"])
    return (
        records
        | place
        | {"observed_db": loss_db + np.random.default_rng(seed).normal(0, noise_db, len(loss_db))}
    )


def zenith_law(cos_chi, rz):
    return (1 - rz / 100) * 35 * cos_chi**1.0 + rz / 100 * 50 * cos_chi**0.7


def kinked_law(cos_chi, rz):
    return (30 + 0.15 * np.minimum(rz, 120) + 0.03 * np.maximum(rz - 120, 0)) * cos_chi**0.8


def save(records, name="log.csv"):
    columns = np.broadcast_arrays(*records.values())
    rows = (
        ",".join(f"{value:.6g}" if isinstance(value, float) else str(value) for value in row)
        for row in zip(*columns, strict=True)
    )
    Path(name).write_text("\n".join([",".join(records), *rows, ""]))


def test_nine_years_give_back_the_tables():
    save(from_tables(1))
    report = installed(f"fit log.csv {OPTIONS} --output t.yaml")
    assert (report.status, report.err) == (0, "")
    assert "36 skipped" in report.out
    assert "no better than the default" in report.out  # the default is the truth here
    result = installed("predict --coefficients t.yaml --month all --hour 8..17 --rz 70")
    assert rms(np.reshape(result.db, (12, 10)) - A * (1 + 0.07 * B)) < 0.5
    assert result.column("model").count("hourly") == 116


def test_a_known_zenith_law_and_lag_come_back():
    fit = absorpcli.fit(**from_law(2, zenith_law, noise_db=0.01, lag_minutes=25))
    assert fit.zenith.lag_minutes == pytest.approx(25, abs=0.1)
    assert fit.zenith.laws == pytest.approx(
        np.broadcast_to([35, 1.0, 50, 0.7], (12, 1, 4)), rel=0.005
    )


def test_the_law_that_made_the_records_is_preferred():
    fit = absorpcli.fit(**from_law(2, zenith_law, lag_minutes=25))
    assert (fit.preferred, fit.left_out) == ("zenith", "year")
    assert fit.rms_db["zenith"] == pytest.approx(1, abs=0.1)


def test_a_known_break_comes_back():
    cycle = absorpcli.fit(**from_law(3, kinked_law, noise_db=0.01, lag_minutes=25)).cycle
    assert cycle.break_rz == 120
    assert cycle.a_db == pytest.approx(np.outer([1, 0.6**0.8], [30, 44.4]), rel=0.005)
    assert cycle.b_per_1000 == pytest.approx(np.array([[150 / 30, 30 / 44.4]] * 2), rel=0.01)


def test_a_straight_line_gets_no_break():
    assert absorpcli.fit(**from_law(4, zenith_law)).cycle.break_rz is None


def test_records_by_cos_chi():
    records, _ = schedule(hours=(0.4, 0.6, 1))
    cos_chi = records.pop("hour")
    fit = absorpcli.fit(
        **records, **AHMEDABAD, cos_chi=cos_chi, observed_db=kinked_law(cos_chi, records["rz"])
    )
    assert (fit.hourly, fit.scaled, fit.cycle.break_rz) == (None, None, 120)


def test_standard_errors_cover_the_truth_as_often_as_they_claim():
    """The truth is within one error about 68 % of the time, and within two about 95 %.

    It is a little less often here, since a cell has only nine values.
    """
    scores = {name: [] for name in ("a", "b", "laws", "lag", "cycle", "break")}
    for seed in range(40):
        if seed < 6:
            hourly = absorpcli.fit(**from_tables(seed), **AHMEDABAD).hourly
            scores["a"] += list(((hourly.a_db - A) / hourly.a_db_se).ravel())
            scores["b"] += list(((hourly.b_per_1000 - B) / hourly.b_per_1000_se).ravel())
        zenith = absorpcli.fit(**from_law(seed, zenith_law, lag_minutes=20, months=48)).zenith
        scores["laws"] += list(((zenith.laws - [35, 1.0, 50, 0.7]) / zenith.laws_se).ravel())
        scores["lag"].append((zenith.lag_minutes - 20) / zenith.lag_minutes_se)
        cycle = absorpcli.fit(**from_law(seed, kinked_law)).cycle
        scores["cycle"] += list((cycle.a_db[0] - [30, 44.4]) / cycle.a_db_se[0])
        scores["break"].append((cycle.break_rz - 120) / cycle.break_rz_se)
    for name, values in scores.items():
        size = np.abs(values)[~np.isnan(values)]
        slack = 0.04 + 1.2 / np.sqrt(len(size))
        assert np.mean(size < 1) == pytest.approx(0.68, abs=slack), name
        assert np.mean(size < 2) > 0.95 - slack, name


def test_a_few_days_give_a_factor_with_an_honest_error():
    records, _ = schedule(months=1, days=(3, 4, 5, 6))
    place, misses = {"lat": 52, "lon": 5, "freq_mhz": 7.1}, []
    truth_db = 1.3 * absorpcli.predict(model="p533", **records, **place).absorption_db
    for seed in range(60):
        fit = absorpcli.fit(
            **records,
            **place,
            observed_db=truth_db + np.random.default_rng(seed).normal(0, 0.3, 40),
        )
        misses.append(abs(fit.scaled.factor - 1.3) / fit.scaled.factor_se)
    assert np.mean(np.array(misses) < 1) == pytest.approx(0.68, abs=0.15)
    assert (fit.preferred, fit.left_out) == ("scaled", "day")
    assert "b is held at the paper's mean" in fit.remarks[0]
    july = {"month": 7, "hour": 3, "rz": 10} | place
    result = absorpcli.predict(coefficients=fit, **july)
    assert result.model == "scaled"
    assert result.absorption_db == pytest.approx(
        1.3 * absorpcli.predict(**july).absorption_db, rel=0.05
    )


@pytest.mark.parametrize("slip", [10, 0.1])
@pytest.mark.parametrize("when", [{}, {"months": 1, "days": (3, 4, 5)}])
def test_a_gross_outlier_is_named_and_does_not_drag(cli, slip, when):
    records = from_tables(5, **when)
    records["observed_db"][14] = np.nan
    clean = absorpcli.fit(**records, **AHMEDABAD)
    records["observed_db"][14] = 31 * slip
    save(records)
    assert "\nline 16: " in cli(f"fit log.csv {OPTIONS} --output t.yaml").out
    fit = absorpcli.fit(**records, **AHMEDABAD)
    assert ([outlier.line for outlier in fit.outliers], clean.outliers) == ([14], [])
    assert fit.hourly.a_db == pytest.approx(clean.hourly.a_db, nan_ok=True)


def p533_log(days, hours, **where):
    records = (
        schedule(months=days // 28 + 1, days=range(1, min(days, 28) + 1), hours=hours)[0] | where
    )
    return records | {"observed_db": 1.2 * absorpcli.oblique(model="p533", **records).absorption_db}


@pytest.mark.parametrize(("lat", "distance_km"), [(52, 600), (70, 3500), (-90, 0)])
def test_a_change_of_layer_or_a_polar_sun_makes_no_outliers(lat, distance_km):
    assert (
        absorpcli.fit(
            **p533_log(330, range(24), lat=lat, lon=5, distance_km=distance_km, freq_mhz=7.1)
        ).outliers
        == []
    )


def test_an_outlier_on_a_frequency_of_its_own_is_found():
    records = p533_log(
        4,
        range(8, 17),
        lat=52,
        lon=5,
        distance_km=0,
        freq_mhz=np.where(np.arange(36) == 13, 1.9, 3.6),
    )
    records["observed_db"][13] *= 10
    fit = absorpcli.fit(**records)
    assert ([outlier.line for outlier in fit.outliers], fit.scaled.factor) == (
        [13],
        pytest.approx(1.2),
    )


def test_suspect_records_earn_a_warning():
    records = p533_log(4, range(24), lat=52, lon=5, distance_km=0, freq_mhz=3.6)
    assert not any("warning" in remark for remark in absorpcli.fit(**records).remarks)
    assert any(
        "with the sun" in remark for remark in absorpcli.fit(**records, utc_offset=10).remarks
    )
    assert any(
        "three times" in remark for remark in absorpcli.fit(**records | {"freq_mhz": 14}).remarks
    )
    with pytest.raises(ValueError, match="positive dB"):
        absorpcli.fit(**records | {"observed_db": -records["observed_db"]})


def test_a_circuit_below_1_mhz_vertical_still_predicts():
    fit = absorpcli.fit(**p533_log(4, range(9, 16), lat=52, lon=5, distance_km=800, freq_mhz=1.9))
    assert absorpcli.predict(coefficients=fit, month=1, rz=10).model == "scaled"


def test_a_circuit_keeps_the_geometry_that_it_was_fitted_with():
    records = p533_log(
        4, range(9, 16), lat=52, lon=5, distance_km=2500, freq_mhz=7, hops=2, height_km=250
    )
    result = absorpcli.oblique(coefficients=absorpcli.fit(**records), month=1, rz=10)
    assert (result.distance_km, result.hops, result.height_km, result.model) == (
        2500,
        2,
        250,
        "scaled",
    )


def test_two_years_close_in_rz_do_not_set_b():
    records = from_tables(13, months=24)
    fit = absorpcli.fit(**records | {"rz": np.where(np.arange(240) < 120, 100, 135)}, **AHMEDABAD)
    assert (
        np.nanmin(fit.hourly.b_per_1000)
        == np.nanmax(fit.hourly.b_per_1000)
        == pytest.approx(np.nanmean(B))
    )


def test_daily_records_are_reduced_to_monthly_medians():
    records = from_tables(6, months=48, days=range(1, 29))
    records["observed_db"][records["date"].astype(int) % 7 == 0] += (
        10  # disturbed days, which a mean would feel
    )
    hourly = absorpcli.fit(**records, **AHMEDABAD).hourly
    assert rms(hourly.a_db * (1 + 0.1 * hourly.b_per_1000) - A * (1 + 0.1 * B)) < 0.5


def test_an_oblique_circuit_whose_daylight_straddles_midnight(cli):
    ends = {"tx_lat": 35, "tx_lon": 140, "rx_lat": 39, "rx_lon": 140, "freq_mhz": 3.5}
    records = from_law(7, zenith_law, 0.1, place={"lat": 37, "lon": 140}, hours=(22, 23, *range(8)))
    sec_i = absorpcli.oblique(model="zenith", month=1, rz=0, **ends).sec_i
    records["observed_db"][records["date"].astype("M8[M]").astype(int) % 3 > 0] = np.nan
    save(
        {name: records[name] for name in ("date", "hour", "rz")}
        | ends
        | {"observed_db": records["observed_db"] / sec_i}
    )
    assert cli("fit log.csv --output t.yaml").status == 0
    for model in ("auto", "hourly"):
        result = cli(
            f"oblique --coefficients t.yaml --month apr --rz 50 --hour 23.5,0,3 --model {model}"
        )
        cos_chi = np.array(result.column("cos_chi"), dtype=float)
        assert result.db == pytest.approx(zenith_law(cos_chi, 50) / sec_i, abs=0.2)
    assert cli("oblique --coefficients t.yaml --month may --rz 50").column("model") == ["p533"]


def test_several_frequencies():
    low, high = (
        from_law(8, zenith_law, 0.01, place=AHMEDABAD | {"freq_mhz": mhz}) for mhz in (2, 3)
    )
    high["observed_db"] /= 2
    both = {
        name: np.concatenate([np.broadcast_to(each[name], 1080) for each in (low, high)])
        for name in low
    }
    result = absorpcli.predict(
        coefficients=absorpcli.fit(**both),
        model="zenith",
        month=6,
        cos_chi=1,
        rz=0,
        freq_mhz=[2, 6**0.5, 3],
    )
    assert result.absorption_db == pytest.approx([35, 35 / 2**0.5, 17.5], rel=0.005)


def test_the_file_predicts_what_the_fit_does():
    fit = absorpcli.fit(**from_law(9, kinked_law, lag_minutes=10))
    Path("t.yaml").write_text(fit.to_yaml())
    assert yaml.safe_load(fit.to_yaml())["hourly"]["hours"][4] == "12:00"
    for model in ("auto", "hourly", "zenith", "cycle", "scaled"):
        one, other = (
            absorpcli.predict(coefficients=t, model=model, month=3, hour=range(24), rz=150)
            for t in (fit, "t.yaml")
        )
        assert one.absorption_db == pytest.approx(other.absorption_db, rel=0.005, nan_ok=True)
        assert one.uncertainty_db == pytest.approx(other.uncertainty_db, rel=0.01, nan_ok=True)


def test_a_messy_file_fits_like_a_clean_one():
    save(from_tables(10, months=30))
    clean = installed(f"fit - {OPTIONS}", Path("log.csv").read_bytes())
    text = (
        Path("log.csv")
        .read_text()
        .replace(",", ";")
        .replace(".", ",")
        .replace("nan", "-999")
        .replace("\n", "\r\n")
    )
    messy = installed(
        f"fit - {OPTIONS}",
        gzip.compress(
            ("Station log\r\n\r\n" + text.replace("observed_db", "Absorption (dB)")).encode(
                "utf-16"
            )
        ),
    )
    assert messy == clean
    assert (yaml.safe_load(clean.out)["format"], "Cross-validated" in clean.err) == (1, True)


def test_method_forces_a_model_or_says_what_is_missing(cli):
    save(from_tables(11, months=12))
    report = cli(f"fit log.csv {OPTIONS} --method zenith --output t.yaml").out
    assert absorpcli.load_coefficients("t.yaml").preferred == "zenith"
    assert "cycle is left out: it needs" in report
    assert "one month at a time" in report
    assert cli(f"fit log.csv {OPTIONS} --method cycle").refused("--method cycle", "18 dated months")


HEAD = "date,hour,rz,observed_db\n"
ROWS = "1978-04-15,10,77,40\n1978-04-15,12,77,50\n1978-04-15,14,77,45\n"


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (HEAD + ROWS, "--freq 2.2", ["--at"]),
        (HEAD + ROWS, "--at 0,0", ["--freq"]),
        (HEAD.replace("hour", "x") + ROWS, OPTIONS, ["hour"]),
        (HEAD.replace("observed_db", "x") + ROWS, OPTIONS, ["observed_db"]),
        (HEAD + ROWS + "1978-04-15,15,77,4o\n", OPTIONS, ["log.csv", "line 5", "observed_db"]),
        (HEAD + ROWS + "1978-04-15,15,77,inf\n", OPTIONS, ["line 5"]),
        (HEAD + "1978-04-15,15,77,NA\n", OPTIONS, ["no observations"]),
        (
            "lat,lon," + HEAD + "0,0,1978-04-15,9,77,4\n50,8,1978-04-15,9,77,4\n" * 2,
            "--freq 2",
            ["several sites", "0.00,0.00", "50.00,8.00"],
        ),
        (HEAD + "\n" * 10_000_001, OPTIONS, ["10,000,000 lines"]),
    ],
    ids=range(9),
)
def test_a_log_that_cannot_be_fitted_spares_the_output(cli, text, options, words):
    Path("log.csv").write_text(text)
    Path("t.yaml").write_text("precious")
    assert cli(f"fit log.csv {options} --output t.yaml").refused(*words)
    assert Path("t.yaml").read_text() == "precious"


def test_a_steep_fall_with_rz_still_gives_a_table_that_loads(cli):
    Path("log.csv").write_text(
        HEAD + "2010-01-01,12,0,50\n" + "2010-01-02,12,10,35\n" * 3 + "2010-01-02,12,200,35\n"
    )
    cli(f"fit log.csv {OPTIONS} --output t.yaml")
    assert cli("predict --coefficients t.yaml --month 1 --rz 200 --model hourly").db[0] > 0


def test_options_stand_in_for_a_logs_columns(cli):
    Path("log.csv").write_text("hour,observed_db\n12,40.2\n")
    result = cli(f"compare log.csv {OPTIONS} --date 1978-04-15 --rz 0 --model hourly")
    assert result.column("bias_db") == ["1.00"]


def test_fit_does_not_overwrite_its_log(cli):
    Path("log.csv").write_text(HEAD + ROWS)
    assert cli(f"fit log.csv {OPTIONS} --output ./log.csv").refused("overwrite")


def test_compare(cli):
    """The table gives 41.2, 40.4 and 34.8, so the errors are 3, -4 and 0. It has no night."""
    Path("log.csv").write_text(
        "who,month,hour,rz,observed_db\nb,4,12,0,38.2\nb,4,13,0,44.4\na,10,12,0,34.8\na,4,0,0,1\na,4,9,0,\n"
    )
    result = cli(f"compare log.csv {OPTIONS}")
    assert result.column("model") == ["auto", "hourly", "zenith", "cycle", "rawer", "p533"]
    assert result.out.splitlines()[:3:2] == [
        "model,rows,bias_db,rms_db,max_db",
        "hourly,3,-0.33,2.89,4.00",
    ]
    split = cli(f"compare log.csv {OPTIONS} --by who --model hourly").out
    assert split.splitlines() == [
        "who,model,rows,bias_db,rms_db,max_db",
        "b,hourly,2,-0.50,3.54,4.00",
        "a,hourly,1,0.00,0.00,0.00",
    ]
    assert "1 skipped" in cli(f"compare log.csv {OPTIONS} --format table").out
    assert cli("compare log.csv --at 23,72.6 --freq 9 --model hourly").refused(
        "--model", "outside_freq"
    )
    assert cli(f"compare log.csv {OPTIONS} --by nobody").refused("--by", "who")


def test_compare_by_a_part_of_the_date(cli):
    save(from_tables(12, months=14))
    assert cli(f"compare log.csv {OPTIONS} --by year --model p533").column("year") == [
        "1972",
        "1973",
    ]


def test_a_log_may_name_its_place_by_a_station_or_a_town(cli):
    """The log has an outlier, so the columns with the name also go through its removal."""
    log = ROOT / "examples/synthetic_log.csv"
    assert cli("station save shack --at 52.1,5.2").status == 0
    by_coordinates = absorpcli.fit(log, at="52.1,5.2")
    assert len(by_coordinates.outliers) == 1
    assert absorpcli.fit(log, at="shack").to_yaml() == by_coordinates.to_yaml()
    in_town = absorpcli.fit(log, at="Utrecht")
    assert (in_town.lat, in_town.lon) == pytest.approx((52.09, 5.12), abs=0.02)

    scores = f"compare {log} --drop-outliers --at"
    assert cli(f"{scores} shack").rows == cli(f"{scores} 52.1,5.2").rows


def test_a_log_of_levels_may_name_its_ends_by_stations(cli):
    log = ROOT / "examples/synthetic_beacon.csv"
    assert cli("station save shack --at FN20").status == 0
    by_locator = absorpcli.fit(log, level="Vpk", tx="DN70", rx="FN20")
    assert absorpcli.fit(log, level="Vpk", tx="DN70", rx="shack").to_yaml() == by_locator.to_yaml()


def test_a_level_is_scored_on_its_noise_where_link_and_oblique_take_different_rays():
    """The levels are `link`'s own with 1 dB of noise, so 1 dB is all that any fit can miss by."""
    moments = np.arange("2022-07-01T00:10", "2022-07-06", 20, dtype="M8[m]")
    path = {"tx": "DN70", "rx": "FN20", "freq_mhz": 10, "rz": 60, "date": moments}
    link = absorpcli.link(**path)
    assert np.mean(link.hops != absorpcli.oblique(**path).hops) > 0.02
    level_db = link.field_dbuv + np.random.default_rng(1).normal(0, 1, len(moments))
    fit = absorpcli.fit(level=level_db, **path)
    assert fit.rms_db["scaled"] == pytest.approx(1, abs=0.15)
