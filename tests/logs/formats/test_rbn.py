"""The Reverse Beacon Network's spots, and its list of nodes."""

import csv
import io
import shutil
import zipfile

import pytest
from helpers import installed, on_terminal
from spot_samples import SAMPLES, read, sample

from absorpcli.errors import InputError
from absorpcli.logs.formats.rbn import node_squares

HEADER = sample("rbn_day.csv").splitlines(keepends=True)[0]
ROW = "G4ZZZA,G,EU,14027.8,20m,{},DL,EU,NCDXF B,{},2024-03-15 12:00:00,28,{}\n"


@pytest.fixture(autouse=True)
def _files(_sandbox):
    for name in ("rbn_day.csv", "rbn_nodes.txt"):
        shutil.copy(SAMPLES / name, name)


def rows_of(result):
    assert result.status == 0, result.err
    return list(csv.DictReader(io.StringIO(result.out)))


def test_callsign_is_the_receiver_and_the_snr_is_in_500_hz():
    spots, skipped = read(sample("rbn_day.csv"))
    assert (spots["tx_call"], spots["rx_call"]) == (["DL1ZZZZ"] * 2, ["G4ZZZA", "G4ZZZA-2"])
    assert (spots["measured_db"], spots["mode"], skipped) == ([22, 5], ["cw", "cw"], {})
    assert spots["freq_mhz"] == pytest.approx([14.0278, 7.03])
    assert spots["hour"] == pytest.approx([12, 12 + 605 / 3600])
    assert spots["rx_area"] == ["England"] * 2


@pytest.mark.parametrize(
    ("db", "tx_mode", "mode", "snr_db"),
    [
        (74, "", "cw", 67),
        (20, "RTTY", "rtty", 13),
        (-12, "FT8", "ft8", -12),
        ("", "CW", "cw", None),
    ],
)
def test_tx_mode_is_the_mode(db, tx_mode, mode, snr_db):
    spots, _ = read(HEADER + ROW.format("DL1ZZZZ", db, tx_mode))
    assert (spots["mode"], spots["measured_db"]) == ([mode], [snr_db])


@pytest.mark.parametrize("khz", ['"14,027.8"', '"14.027,8"', "14 027.8", "14027.800"])
def test_a_spreadsheets_frequency(khz):
    spots, _ = read(sample("rbn_day.csv").replace("14027.8", khz).replace("7030", '"7,030"'))
    assert spots["freq_mhz"] == pytest.approx([14.0278, 7.03])


@pytest.mark.parametrize("delimiter", ["\t", ";", ","])
def test_a_spreadsheets_list_of_nodes(delimiter):
    line = delimiter.join(["G4ZZZA", '"10m,12m,15m,17m,20m,30m,40m"', "IO91", "G", "EU"])
    assert node_squares([f"callsign band grid\n{line}\n"]) == {"G4ZZZA": (51.5, -1)}


def test_a_terminal_is_told_what_would_give_better_places():
    shown = " ".join(on_terminal("absorpcli spots rbn_day.csv --rz 100").out.split())
    assert "give yours with --tx or --rx" in shown and "give the list of nodes" in shown


def test_an_option_places_the_own_call():
    text = sample("rbn_day.csv")
    two_senders = text + ROW.format("JA1ZZZ", 9, "CW")
    for spots, _ in (read(text, tx="JO62"), read(two_senders, tx="JO62", call="DL1ZZZZ")):
        assert (spots["tx"], spots["tx_area"]) == ([(52.5, 13)] * 2, ["", ""])
    with pytest.raises(InputError, match="several senders"):
        read(two_senders, tx="JO62")


@pytest.mark.parametrize("files", ["day.zip rbn_nodes.txt", "rbn_nodes.txt day.zip"])
def test_the_list_of_nodes_gives_the_receivers_squares(cli, files):
    with zipfile.ZipFile("day.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write("rbn_day.csv")
    result = cli(f"spots {files} --call DL1ZZZZ --tx JO62 --each --rz 100")
    listed, other = result.rows
    assert (listed["rx_lat"], listed["rx_lon"], listed["measured_db"]) == ("51.5", "-1", "22.00")
    assert ["rough_place" in row["note"] for row in (listed, other)] == [False, True]


@pytest.mark.parametrize("files", ["- rbn_nodes.txt", "rbn_day.csv -"])
def test_either_file_may_come_through_a_pipe(files):
    piped = sample("rbn_day.csv" if files.startswith("-") else "rbn_nodes.txt")
    rows = rows_of(installed(f"spots {files} --tx JO62 --each --rz 100", piped.encode()))
    assert (len(rows), rows[0]["rx_lat"]) == (2, "51.5")


@pytest.mark.parametrize("command", ["spots", "link --tx JO62 --input"])
def test_the_list_of_nodes_alone_is_refused(cli, command):
    assert cli(f"{command} rbn_nodes.txt").refused("list of nodes", "beside a day")
