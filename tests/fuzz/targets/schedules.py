"""The lists that `scan` reads, each beside sound copies of the files that it needs."""

import io
import warnings
import zipfile

import schedule_samples as samples

import absorpcli

from . import TESTS, Target, saved

HFCC = samples.hfcc(
    samples.hfcc_row(),
    samples.hfcc_row(times="1700 0100", site="NOR", slew=-15, design=9000, days="246"),
    samples.hfcc_row(antenna=765, bearing=0),
)
EIBI = samples.eibi(
    "9600;1800-1900;;G;Radio Example;E;WAf;/ASC;1;;",
    "6100.5;1700-0100;We-Mo;AUT;Radio Vorbild;D,E;Eu;k;6;0106;3006[0626]",
    "8400;0000-2400;irr;FJI;Coast;-CW;Oc;;95;;",
)
GATEWAYS = samples.gateways(samples.channel(), samples.channel(14_106_500, "Pactor 3,4", "13-2059"))


def zipped():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in {"a26.txt": HFCC, "site.txt": samples.HFCC_SITES}.items():
            archive.writestr(zipfile.ZipInfo(name), text)
    return data.getvalue()


def beside(*others, rows=0):
    def scan(data):
        files = [saved(text.encode(), f"other{number}") for number, text in enumerate(others)]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            found = absorpcli.scan([saved(data), *files], rx="JO62", date="2026-06-17T18:10")
        assert ((found.chance_pct >= 0) & (found.chance_pct <= 100)).all()
        if len(found.name) < rows:  # a damaged row is skipped, which is these readers' refusal
            raise absorpcli.InputError("a row was lost")

    return scan


TARGETS = {
    "hfcc": Target(beside(samples.HFCC_SITES, rows=3), [HFCC.encode()], rounds=100),
    "hfcc_sites": Target(beside(HFCC, rows=3), [samples.HFCC_SITES.encode("latin-1")], rounds=50),
    "hfcc_zip": Target(beside(), [zipped()], rounds=100),
    "eibi": Target(beside(samples.EIBI_README, rows=3), [EIBI.encode()], rounds=100),
    "eibi_readme": Target(beside(EIBI, rows=3), [samples.EIBI_README.encode("latin-1")], rounds=50),
    "winlink": Target(beside(), [GATEWAYS.encode()], rounds=100),
    "pat": Target(beside(), [(samples.PAT_HEADER + samples.PAT).encode()], rounds=100),
    "own_schedule": Target(beside(), [(TESTS.parent / "examples/schedule.csv").read_bytes()], 50),
}
