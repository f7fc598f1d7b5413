"""The solar index. Downloads go only to a server that the test starts on loopback."""

import json
import math
import os
import shutil
import subprocess
import threading
from pathlib import Path

import pytest
from helpers import NOW, PROGRAM, ROOT, installed, loopback, noaa_files, reply

COPY = Path("cache/sunspots.json")


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr("absorpcli.store.download.PAUSES_S", (0.01, 0.01))


def shown(cli, options=""):
    (row,) = cli(f"sunspots show {options}").rows
    return float(row["ssn"]), row["note"]


def test_diurnal_works_straight_after_install():
    rows = installed("diurnal").rows
    assert [(row["date"], int(row["hour"])) for row in rows] == [
        ("2026-12-21", hour) for hour in range(24)
    ]
    assert all(row["absorption_db"] and "rz_estimated" in row["note"] for row in rows)


def test_the_estimate_by_hand(cli):
    """In mid-1958 only cycle 19 has begun."""
    x = 12 * (1958 + 5.5 / 12 - 1954.07) / 45.25
    assert shown(cli, "--date 1958-06-15") == (
        round(553 * x**3 / (math.exp(x**2) - 0.71), 1),
        "rz_estimated",
    )


@pytest.mark.parametrize(
    "text",
    [
        "1978;03;1978.204;  -1.0; -1.0;  -1;1\n1978;04;1978.288; 109.0; 7.4; 30;1\n"
        "1978;05;1978.371; 119.0;7.7;31;0",
        "1978 04 1978.288  109.0   7.4    30\n1978 05 1978.371  119.0   7.7    31 *\n",
        "1978 04  1978.288 :  109.0     0\n1978 05  1978.371 :  119.0   1.5\n",
        "Year;Month;Date;SSN\r\n1978;4;1978,288;109,0\r\n1978;5;1978,371;119\r\n",
        '[{"time-tag": "1978-04", "ssn": 5, "smoothed_ssn": 109}, '
        '{"time-tag": "1978-05", "smoothed_ssn": 119}]',
        '\ufeff[{"time-tag": "1978-04", "predicted_ssn": 109}, '
        '{"time-tag": "1978-05", "predicted_ssn": 119}]',
    ],
)
def test_the_formats(cli, text):
    Path("spots").write_text(text)
    result = cli("predict --indices spots --date 1978-04-15,1978-04-30,1978-03-15")
    assert result.column("rz")[:2] == ["77", "80.5"]  # 0.706 times 109 and 114
    assert result.column("note") == ["", "", "rz_estimated"]
    assert (
        "from spots (SSN 109)"
        in cli("predict --indices spots --date 1978-04-15 --format table").out
    )


def test_monthly_means_are_smoothed(cli):
    Path("spots").write_text(
        "".join(
            f"{1978 + m // 12};{m % 12 + 1};{1978.04 + m / 12};{60 + m % 2 * 80}\n"
            for m in range(24)
        )
    )
    assert shown(cli, "--indices spots --date 1978-12-15") == (100, "")


@pytest.mark.parametrize(
    "text",
    [
        "",
        "<html>",
        "[1]",
        "[" * 100_000,
        '[{"time-tag": "1978-13", "smoothed_ssn": 1}]',
        "1978;04;1978.3;many\n",
        "1978;04;15;1978.3;9\n",
        "1978;04;1978.3;9\n" * 2,
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file_is_refused(cli, text):
    Path("spots").write_text(text)
    assert cli("predict --indices spots").refused("spots")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1979,11,1979.873,183.3,1,162.7,1\n1979,12,1979.958,176.3,1,164.5,1\n", "Zurich scale"),
        (
            "".join(f"1978;{m};{1978 + m / 13};{100 + m % 2 * 40}\n" for m in range(1, 13)),
            "unsmoothed",
        ),
        ("1978;04;15;1978.286; 120; 9.1; 1;1\n", "daily"),
        ("1978.5; 131.0; 9.1; 365;1\n", "yearly"),
    ],
    ids=range(4),
)
def test_other_files_of_silso_are_refused_by_name(cli, text, words):
    Path("spots").write_text(text)
    assert cli("predict --indices spots").refused("spots", words)


def test_a_long_series_on_the_zurich_scale_is_known_by_its_level(cli):
    rows = cli("sunspots show --date 1976-01-15..1986-01-15/30").rows
    months = {row["date"][:7]: row["rz"] for row in rows}
    Path("spots").write_text(
        "".join(f"{m[:4]} {m[5:]} {m[:4]}.5 {rz}\n" for m, rz in months.items())
    )
    assert cli("predict --indices spots").refused("Zurich scale")


def test_after_the_known_cycles_come_mean_ones_by_hand(cli):
    """The mean cycle has A = 367.86 and b = 50.96 months, and starts every 10.963 years.

    Mid-January 2035 is 4.228 years after 2030.813, so x = 0.9957 and A x³ / (exp x² - 0.71) = 183.
    """
    result = cli("sunspots show --date 2030-12-31,2031-01-01,2035-01-15,2046-01-01,2100-12-31")
    assert result.column("note") == ["rz_estimated", "rz_estimated;rz_guessed", *["rz_guessed"] * 3]
    ssn = [float(text) for text in result.column("ssn")]
    assert ssn[1:4] == pytest.approx([ssn[0], 183, 183], abs=0.5)


@pytest.mark.parametrize("year", [2031, 2040])
@pytest.mark.parametrize(
    "line",
    [
        "predict",
        "diurnal --at IO91",
        "link --tx London --rx Tokyo --date now --kp 6 --tz Europe/London",
        "window --tx IO91 --rx FN20",
        "map --tx IO91 --step 30",
    ],
)
def test_a_later_today_goes_on_with_a_note_that_fails_strict(cli, monkeypatch, year, line):
    monkeypatch.setattr("time.time", lambda: (year - 1969.5) * 365.25 * 86400)
    assert all("rz_guessed" in note for note in cli(line).column("note"))
    strict = cli(f"{line} --strict --allow rz_estimated")
    assert (strict.status, "rz_guessed" in strict.err) == (3, True)


def test_observations_are_not_set_against_a_guess(cli):
    Path("log.csv").write_text("date,hour,observed_db\n2035-06-15,12,30\n")
    assert cli("compare log.csv --at IO91 --freq 3").refused("guessed", "sunspots update")


def test_a_forecast_of_a_later_cycles_end_is_kept(cli):
    entries = [
        {"time-tag": f"2040-{month:02d}", "predicted_ssn": 20 - month} for month in (5, 6, 7)
    ]
    Path("new").write_text(json.dumps(entries))
    assert cli("sunspots show --indices new --date 2040-06-15").column("ssn") == ["14"]


def test_an_old_forecast_ends_with_its_cycle_and_yields_to_observations(cli):
    tags = [
        (f"{year}-{month:02d}", max(2031 - year, 0.4))
        for year in range(2024, 2041)
        for month in range(1, 13)
    ]
    Path("old").write_text(
        json.dumps([{"time-tag": tag, "predicted_ssn": ssn} for tag, ssn in tags])
    )
    Path("seen").write_text("2025 06 2025.45 120\n")
    assert cli("predict --indices old --date 2035-06-15").column("note") == ["rz_guessed"]
    for files in "--indices old --indices seen", "--indices seen --indices old":
        assert cli(f"sunspots show {files} --date 2025-06-15,2030-06-15").column("ssn") == [
            "120",
            "1",
        ]


def test_a_busy_server_is_waited_for_within_a_bound(cli, monkeypatch):
    waits, asked = [], iter(["7", None, None, "3600"])
    monkeypatch.setattr("time.sleep", waits.append)

    def answer(handler, body):
        wait = next(asked)
        reply(handler, body, 429 if wait else 200, headers={"Retry-After": wait} if wait else {})

    with loopback(answer) as url:
        assert (cli(f"sunspots update --url {url}"), waits) == ((0, "", ""), [7])
        assert cli(f"sunspots update --url {url}").refused("429", "3600 s", status=1)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_a_certificate_that_cannot_be_verified_is_named(cli):
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1"
    make += " -keyout key.pem -out cert.pem"
    subprocess.run(make.split(), check=True, capture_output=True)
    with loopback(certificate=("cert.pem", "key.pem")) as url:
        result = cli(f"sunspots update --url {url}")
    assert result.refused("certificate", "SSL_CERT_FILE", status=1) and "later" not in result.err


def test_update_and_the_order_of_sources(cli):
    with loopback() as url:
        assert installed(f"sunspots update --url {url}") == (0, "", "")
    Path("spots").write_text("2025 06 2025.45 20\n")
    dates = "--date 2025-06-15,2025-07-15,2026-03-15,2028-06-15 --indices spots"
    assert cli(f"sunspots show {dates}").column("ssn")[:3] == ["20", "150", "100"]
    assert cli(f"predict {dates}").column("note") == ["", "", "", "rz_estimated"]


def test_an_old_copy_makes_its_forecasts_stale(cli):
    with loopback() as url:
        cli(f"sunspots update --url {url}")
    for days, note in (89, ""), (91, "rz_stale"):
        os.utime(COPY, (NOW - days * 86400,) * 2)
        assert (shown(cli), shown(cli, "--date 2025-01-15")) == ((100, note), (150, ""))


def test_500_then_success(cli):
    statuses = iter([500, 503, 200, 200])
    with loopback(lambda handler, body: reply(handler, body, next(statuses))) as url:
        assert cli(f"sunspots update --url {url}") == (0, "", "")
    assert shown(cli) == (100, "")


def drip(handler, body):
    reply(handler, b"[", length=10_000)
    while not threading.Event().wait(0.05):
        handler.wfile.write(b" ")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda handler, body: reply(handler, b"", 404), "404"),
        (lambda handler, body: reply(handler, b"", 500), "500"),
        (
            lambda handler, body: reply(handler, body, 404 if "predicted" in handler.path else 200),
            "404",
        ),
        (lambda handler, body: threading.Event().wait(1), "timed out"),
        (drip, "timed out"),
        (lambda handler, body: reply(handler, body[:200], length=len(body)), "cut off"),
        (lambda handler, body: reply(handler, body[:200], length=False), "not valid JSON"),
        (lambda handler, body: reply(handler, b"<html>Please log in</html>"), "not NOAA's JSON"),
        (lambda handler, body: reply(handler, b"[]"), "not NOAA's JSON"),
        (
            lambda handler, body: reply(handler, noaa_files()["predicted-solar-cycle.json"]),
            "smoothed_ssn",
        ),
        (lambda handler, body: reply(handler, b"[", length=10**9), "5 MB"),
        (lambda handler, body: reply(handler, b"[" + b" " * 6_000_000, length=False), "5 MB"),
    ],
)
def test_the_old_copy_survives_a_failure(cli, answer, words):
    with loopback() as url:
        cli(f"sunspots update --url {url}")
    before = COPY.read_bytes()
    with loopback(answer, ssn=5) as url:
        timeout = 0.2 if words == "timed out" else 10
        assert cli(f"sunspots update --url {url} --timeout {timeout}").refused(
            words, "unchanged", status=1
        )
    assert (os.listdir("cache"), COPY.read_bytes()) == (["sunspots.json"], before)


def test_two_updates_at_once(cli):
    together = threading.Barrier(2, timeout=60)

    def answer(handler, body):
        together.wait()
        reply(handler, body)

    with loopback(answer, ssn=10) as one, loopback(answer, ssn=20) as other:
        runs = [
            subprocess.Popen([PROGRAM, "sunspots", "update", "--url", url]) for url in (one, other)
        ]
        assert [run.wait() for run in runs] == [0, 0]
    assert (shown(cli)[0], shown(cli, "--date 2025-01-15")[0]) in [(10, 60), (20, 70)]
    assert os.listdir("cache") == ["sunspots.json"]


@pytest.mark.parametrize("url", ["''", "spots.json", "file:///nowhere"])
def test_only_a_web_address_is_taken(cli, url):
    assert cli(f"sunspots update --url {url}").refused("--url")


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b"\xff\xfe\0",
        b"\x1f\x8b",
        b"[]",
        b'{"format": 1, "fetched": 1, "observed": {"2026-',
        b'{"format": 1, "fetched": "x", "observed": {}, "forecast": {}}',
        b'{"format": 1, "fetched": 1, "observed": {"2026-12": NaN}, "forecast": {}}',
        b'{"format": 1, "fetched": 1, "observed": {"2026-12": 1e9}, "forecast": {}}',
        noaa_files()["predicted-solar-cycle.json"],
    ],
    ids=range(9),
)
def test_a_damaged_copy_never_stops_a_forecast(cli, damage):
    COPY.parent.mkdir()
    COPY.write_bytes(damage)
    assert cli("predict").column("note") == ["rz_estimated"]
    assert "not used" in cli("sunspots show --format table").out


def test_a_stored_copy_of_format_1_opens_whole(cli):
    COPY.parent.mkdir()
    os.utime(shutil.copy(ROOT / "tests/stored/sunspots.json", COPY), (NOW, NOW))
    assert (shown(cli, "--date 2025-06-15"), shown(cli, "--date 2027-03-15")) == (
        (150, ""),
        (50, ""),
    )
