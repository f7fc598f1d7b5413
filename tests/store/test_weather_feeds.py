"""NOAA's feeds and their local copy. Downloads go only to the test's own loopback server."""

import json
import os
import shutil
import threading
from pathlib import Path

import pytest
from helpers import ROOT, installed, loopback, reply, weather_files

COPY = Path("cache/weather.json")
# The sun stands over 20° high there, and the field lets every proton in.
CAP = "predict --at -80,100 --freq 30 --rz 50"
XRAYS, PROTONS, KP = weather_files()
ALL_FEEDS = f"--weather {XRAYS} --weather {PROTONS} --weather {KP}"


@pytest.fixture(autouse=True)
def _feeds(_sandbox, monkeypatch):
    monkeypatch.setattr("absorpcli.store.download.PAUSES_S", (0.01, 0.01))
    for name, content in weather_files().items():
        Path(name).write_bytes(content)


def test_the_spectrum_of_a_feed_by_hand(cli):
    """J goes as 1 / E² from 5 to 10 MeV, so J(5.2) = 400 (5 / 5.2)²."""
    (row,) = cli(f"{CAP} --weather {PROTONS}").rows
    assert (float(row["polar_db"]), row["flare_db"]) == (round(2 * 0.115 * 20 * 5 / 5.2, 2), "0.00")
    assert installed(f"{CAP} --weather -", b"".join(weather_files().values())).column(
        "polar_db"
    ) == [row["polar_db"]]


def test_a_gap_drops_its_own_term_and_is_noted(cli):
    entries = json.loads(Path(XRAYS).read_text())
    Path(XRAYS).write_text(
        json.dumps(entries[:2] + [entry | {"flux": 0.0} for entry in entries[2:]])
    )
    result = cli(f"{CAP} --hour 5:59,6:20,6:21,6:30,7:06 {ALL_FEEDS}")
    assert [float(db) > 0 for db in result.column("flare_db")] == [False, True, False, False, False]
    assert [float(db) > 0 for db in result.column("polar_db")] == [False, True, True, True, False]
    assert ["no_weather" in note for note in result.column("note")] == [
        True,
        False,
        True,
        True,
        True,
    ]


def test_a_gap_is_not_written_as_calm(cli):
    assert cli(f"{CAP} --hour 5,6 --weather {XRAYS} --full").column("xray_wm2") == ["", "0.0001"]
    assert "\n05:00? " in cli(f"link --tx IO91 --rx JN58 --weather {XRAYS} --format table").out


def test_kp_in_both_forms_falls_back_to_3(cli):
    Path("old.json").write_text('[["time_tag","Kp"],["2026-12-21 03:00:00.000","8.00"]]')
    for name in KP, "old.json":
        result = cli(f"{CAP} --protons 100 --hour 9:30,9:31 --weather {name} --full")
        assert (result.column("kp"), result.column("note")) == (
            ["8", "3"],
            ["auroral", "auroral;no_weather"],
        )


def test_an_option_stands_before_its_feed(cli):
    assert cli(f"{CAP} --xray 0 --weather {XRAYS}").column("flare_db") == ["0.00"]
    assert cli(f"{CAP} --month 12 --weather {XRAYS}").refused("--weather", "date")


@pytest.mark.parametrize(
    "text",
    [
        "",
        "<html>",
        "[]",
        "{}",
        "[1]",
        '[["time_tag","Kp"]]',
        weather_files()[XRAYS].decode()[:-30],
        '[{"time_tag": "2026-12-21T06:00Z", "flux": 900, "energy": ">=2 MeV"}]',
        '[{"time_tag": "2026-12-21", "Kp": 12}]',
    ],
    ids=range(9),
)
def test_a_cut_off_or_wrong_file_is_named(cli, text):
    Path("feed.json").write_text(text)
    assert cli(f"{CAP} --weather feed.json").refused("feed.json")


def test_update_and_show(cli):
    assert cli(f"{CAP} --weather latest").refused("weather update", status=1)
    assert cli("weather show").column("note") == ["no_weather"]
    with loopback() as url:
        assert installed(f"weather update --url {url}") == (0, "", "")
    assert cli("weather show").out.split()[1] == "2026-12-21,6.5,0,0.0001,100,8,X1,"
    assert cli(f"{CAP} --weather latest") == cli(
        f"{CAP} --weather {XRAYS} --weather {PROTONS} --weather {KP}"
    )
    COPY.write_text(COPY.read_text()[:-9])
    assert cli(f"{CAP} --weather latest").refused("damaged", status=1)


def test_429_with_retry_after(cli, monkeypatch):
    waits, statuses = [], iter([200, 429, 200, 200, 200])
    monkeypatch.setattr("time.sleep", waits.append)
    with loopback(
        lambda handler, body: reply(handler, body, next(statuses), headers={"Retry-After": "2"})
    ) as url:
        assert (cli(f"weather update --url {url}"), waits) == ((0, "", ""), [2])


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda handler, body: reply(handler, b"", 404), "404"),
        (lambda handler, body: reply(handler, b"", 429, headers={"Retry-After": "600"}), "600 s"),
        (lambda handler, body: threading.Event().wait(1), "timed out"),
        (lambda handler, body: reply(handler, body[:50], length=len(body)), "cut off"),
        (lambda handler, body: reply(handler, body[:50], length=False), "cut off"),
        (lambda handler, body: reply(handler, b"<html>Please log in</html>"), "not NOAA's JSON"),
        (lambda handler, body: reply(handler, b"[", length=10**9), "20 MB"),
    ],
)
def test_the_old_copy_survives_a_failure(cli, answer, words):
    with loopback() as url:
        cli(f"weather update --url {url}")
    before = COPY.read_bytes()
    with loopback(answer, ssn=5) as url:
        timeout = 0.2 if words == "timed out" else 10
        assert cli(f"weather update --url {url} --timeout {timeout}").refused(
            words, "unchanged", status=1
        )
    assert set(os.listdir("cache")) - {".weather.json.lock"} == {"weather.json"}
    assert COPY.read_bytes() == before


def test_a_stored_copy_of_format_1_opens_whole(cli):
    COPY.parent.mkdir()
    shutil.copy(ROOT / "tests/stored/weather.json", COPY)
    assert cli("weather show").out.split()[1] == "2026-12-21,6.5,0,0.0001,100,8,X1,"
    assert cli(f"{CAP} --weather latest").column("polar_db") == [f"{2 * 0.115 * 20 * 5 / 5.2:.2f}"]


def test_protons_are_valid_for_40_minutes(cli):
    shown = cli(f"weather show --weather {PROTONS} --hour 7:05,7:06")
    assert shown.column("protons_pfu") == ["100", ""]


@pytest.mark.parametrize(
    ("zeros", "expected"), [(4, ["1e-06", "1e-06", "2e-06"]), (5, ["0.0001", "0.0001", "0.0001"])]
)
def test_the_edges_of_an_eclipse_are_dropped(cli, zeros, expected):
    """The flux is dimmed from 06:01 to 06:05, and for five minutes after the zeros."""
    fluxes = [1e-4, *[1e-6] * 5, *[0] * zeros, *[2e-6] * 5, 3e-4]
    entries = [
        {"time_tag": f"2026-12-21T06:{minute:02d}:00Z", "flux": flux, "energy": "0.1-0.8nm"}
        for minute, flux in enumerate(fluxes)
    ]
    Path(XRAYS).write_text(json.dumps(entries))
    hours = f"6:01,6:07,6:{10 + zeros},6:{11 + zeros}"
    shown = cli(f"weather show --weather {XRAYS} --hour {hours}").column("xray_wm2")
    assert list(map(float, shown)) == [*map(float, expected), 3e-4]


FORECAST = [
    {"time_tag": "2026-12-21T00:00:00", "kp": 1.0, "observed": "observed"},
    {"time_tag": "2026-12-21T03:00:00", "kp": 2.0, "observed": "estimated"},
    {"time_tag": "2026-12-21T06:00:00", "kp": 5.0, "observed": "predicted"},
]


def answer_with(ending, body, status=200):
    """Return an answer for `loopback` that changes the reply for one file."""

    def answer(handler, usual_body):
        if handler.path.endswith(ending):
            reply(handler, body, status)
        else:
            reply(handler, usual_body)

    return answer


def test_a_table_of_the_weather_has_the_time_as_a_clock_shows_it(cli):
    heading, _, row, *_ = cli("weather show --hour 7:19 --format table").out.splitlines()
    assert (heading.split()[1], heading.split()[-1]) == ("UTC", "note")
    assert row.split()[1] == "07:19"
    assert "utc_offset" in cli("weather show --hour 7:19 --tz 2 --format table").out
    assert cli("weather show --hour 7:30").column("hour") == ["7.5"]


def test_an_observed_kp_beats_a_forecast(cli):
    Path("forecast.json").write_text(json.dumps(FORECAST))
    with loopback(answer_with("forecast.json", json.dumps(FORECAST).encode())) as url:
        assert cli(f"weather update --url {url}") == (0, "", "")
    for files in f"{KP} --weather forecast.json", f"forecast.json --weather {KP}", "latest":
        assert cli(f"weather show --hour 1,4,7 --weather {files}").column("kp") == ["1", "8", "5"]
    assert (
        "From 2026-12-21 06:00 UTC, Kp is NOAA's forecast" in cli("weather show --format table").out
    )


def test_a_mirror_may_lack_the_forecast(cli):
    with loopback(answer_with("forecast.json", json.dumps(FORECAST).encode())) as url:
        cli(f"weather update --url {url}")
    with loopback(answer_with("forecast.json", b"", 404)) as url:
        assert cli(f"weather update --url {url}") == (0, "", "")
    with loopback(answer_with("forecast.json", b'[{"time_tag"')) as url:
        result = cli(f"weather update --url {url}")
    assert result.status == 0 and "forecast.json: the reply is cut off" in result.err
    assert cli("weather show --hour 7").column("kp") == ["5"]


def test_a_stored_copy_with_a_forecast_opens_whole(cli):
    COPY.parent.mkdir()
    shutil.copy(ROOT / "tests/stored/weather_forecast.json", COPY)
    assert cli("weather show --date 2026-12-21,2026-12-22 --hour 3").column("kp") == ["8", "5.67"]


def test_a_half_written_reply_is_tried_again(cli):
    lengths = iter([10, 50])
    with loopback(lambda handler, body: reply(handler, body[: next(lengths, None)])) as url:
        assert cli(f"weather update --url {url}") == (0, "", "")
    assert cli("weather show").column("xray_class") == ["X1"]


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [(b"[]", 200, "empty"), (weather_files()[KP], 200, "another feed"), (b"", 500, "500")],
)
def test_one_bad_feed_does_not_block_the_others(cli, body, status, words):
    with loopback(answer_with(PROTONS, body, status)) as url:
        assert cli(f"weather update --url {url}").refused(PROTONS, words, "protons", status=1)
    assert cli("weather show").out.split()[1] == "2026-12-21,6.5,0,0.0001,,8,X1,no_weather"

    with loopback() as url:
        cli(f"weather update --url {url}")
    with loopback(answer_with(PROTONS, body, status), ssn=5) as url:
        assert cli(f"weather update --url {url}").refused("saved", "unchanged", status=1)
    (row,) = cli("weather show").rows
    assert (row["xray_class"], row["protons_pfu"]) == ("C5", "100")
