"""A row without a locator is placed by another row of its call, or else by the call itself."""

import csv
import io

import pytest
from spot_samples import adif, read

from absorpcli.logs.formats import call_places

UNPLACED = "with no locator and a call that gives no place"
FN42 = (42.5, -71)
EM87 = (37.5, -83)


def without_locator(call, **changes):
    return adif(call=call, gridsquare=None, **changes)


def test_a_call_gives_a_rough_place():
    calls = ["JA1ZZZA", "EA8/DL2ZZZB", "KG4ZZZ", "VK6ZZZD/P", "G4ZZZE/MM", "QQ1ZZZ", "3Y0ZZZ", ""]
    spots, skipped = read("".join(map(without_locator, calls)))
    tokyo, las_palmas, atlanta, perth = (35.7, 139.7), (28.1, -15.4), (33.7, -84.4), (-32, 115.9)
    assert spots["rx"] == [
        pytest.approx(town, abs=5) for town in (tokyo, las_palmas, atlanta, perth)
    ]
    assert spots["rx_area"][:2] == ["Japan", "Canary Islands"]
    assert skipped == {UNPLACED: 3, "with no locator": 1}


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_adifs_state_beats_the_calls_digit(end):
    spots, _ = read(without_locator("W1ZZZ", state="AZ"), **{end: "CN85"})
    [far_place] = spots["rx" if end == "tx" else "tx"]
    assert far_place == pytest.approx((33.5, -112), abs=2)


def test_another_row_beats_the_call_and_the_last_one_beats_a_later_one():
    text = (
        without_locator("JA1ZZZ")  # it waits for a locator that never comes
        + without_locator("N0ONE")
        + adif(call="N0TWO", gridsquare="FN42")
        + without_locator("N0TWO")
        + adif(call="N0TWO", gridsquare="EM87")
        + adif(call="N0ONE", gridsquare="FN42", rst_rcvd=None)  # skipped, but for its locator
    )
    spots, _ = read(text, needs_snr=True)
    assert spots["line"] == [1, 2, 3, 4, 5]
    assert spots["rx"][1:] == [FN42, FN42, FN42, EM87]
    assert spots["rx_area"] == ["Japan", "", "", "", ""]


def test_a_row_waits_only_so_long_for_a_later_one(monkeypatch):
    monkeypatch.setattr(call_places, "LOOK_AHEAD_SPOTS", 3)
    first, last = without_locator("JA1ZZZ"), adif(call="JA1ZZZ", gridsquare="PM95")
    assert read(first + adif() * 2 + last)[0]["rx_area"][0] == ""
    assert read(first + adif() * 3 + last)[0]["rx_area"][0] == "Japan"


def rows_of(result):
    assert result.status == 0, result.err
    return list(csv.DictReader(io.StringIO(result.out)))


def test_link_notes_a_rough_place(cli, tmp_path):
    (tmp_path / "log.adi").write_text(adif() + without_locator("JA1ZZZ") + without_locator("N0ONE"))
    rows = rows_of(cli("link --input log.adi --rz 100 --strict"))
    assert ["rough_place" in row["note"] for row in rows] == [False, True, False]
    assert not any("area" in heading for heading in rows[0])


def test_the_own_place_of_a_log_is_not_rough_beside_a_rough_option(cli, tmp_path):
    (tmp_path / "log.adi").write_text(adif() + adif(my_gridsquare=None))
    for command in ("link --input log.adi", "spots log.adi --each"):
        rows = rows_of(cli(f"{command} --tx W7 --rz 100"))
        assert ["rough_place" in row["note"] for row in rows] == [False, True]


def test_spots_uses_a_rough_place_only_on_a_long_path(cli, tmp_path):
    night = {"freq": "3.573", "time_on": "0800", "tx_pwr": "100"}
    log = without_locator("W6ZZZ", **night) + adif(gridsquare="DM06", **night)
    (tmp_path / "log.adi").write_text(log + without_locator("W9ZZZ", **night))
    rows = rows_of(cli("spots log.adi --each --rz 100"))
    assert [float(row["distance_km"]) >= 2000 for row in rows] == [False, False, True]
    assert ["rough_place" in row["note"] for row in rows] == [True, False, True]
    assert [row["used"] for row in rows] == ["0", "1", "1"]


def test_a_locator_serves_the_next_log_too(cli, tmp_path):
    (tmp_path / "first.adi").write_text(adif())
    (tmp_path / "second.adi").write_text(without_locator("N0ONE"))
    rows = rows_of(cli("spots first.adi second.adi --each --rz 100"))
    assert [(float(row["rx_lat"]), float(row["rx_lon"])) for row in rows] == [EM87, EM87]


def test_compare_judges_no_model_by_a_rough_place(cli, tmp_path):
    (tmp_path / "log.adi").write_text(adif() + without_locator("JA1ZZZ"))
    assert "1 row skipped: 1 with no locator" in cli("compare log.adi --rz 100").err
