"""Ways to run the program, and a loopback stand-in for NOAA."""

import contextlib
import csv
import fcntl
import http.server
import io
import json
import os
import pty
import ssl
import struct
import subprocess
import sys
import termios
import threading
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).parent.parent
PROGRAM = str(Path(sys.executable).with_name("absorpcli"))
PAPER = ROOT / "coefficients" / "ahmedabad.yaml"
NOW = 1797834600.0  # as in frozen/sitecustomize.py
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        assert (self.status, self.err) == (0, "")
        return list(csv.DictReader(io.StringIO(self.out)))

    def column(self, name):
        return [row[name] for row in self.rows]

    @property
    def db(self):
        return [float(text or "nan") for text in self.column("absorption_db")]

    def refused(self, *words, status=2):
        """Whether this is a short error that says these words, with nothing on stdout."""
        assert (self.status, self.out) == (status, "")
        assert self.err.startswith("error: ") and len(self.err.splitlines()) <= 2, self.err
        return all(word in self.err for word in words)


def installed(line, stdin=None, **options):
    """Run a command line through the installed command."""
    done = subprocess.run(
        [PROGRAM, *line.split()], input=stdin, capture_output=True, timeout=120, **options
    )
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


def shell(script, **options):
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", script], capture_output=True, timeout=120, **options
    )
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


@contextlib.contextmanager
def terminal(words, width=80):
    """Start a program on a terminal of its own. Yield the process and the terminal's other end."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 50, width, 0, 0))
    with subprocess.Popen(
        words, pass_fds=[theirs], preexec_fn=lambda: os.login_tty(theirs)
    ) as process:
        os.close(theirs)
        try:
            yield process, ours
        finally:
            process.kill()
            os.close(ours)


def on_terminal(script, width=80):
    """What a shell command shows on a terminal."""
    with terminal(["bash", "-o", "pipefail", "-c", script], width) as (process, screen):
        shown = b""
        with contextlib.suppress(OSError):
            while block := os.read(screen, 65536):
                shown += block
        return Result(process.wait(), shown.decode().replace("\r\n", "\n"), "")


def rms(values):
    return float(np.sqrt(np.nanmean(np.square(values))))


def noaa_files(ssn=100.0):
    """Made-up files in NOAA's layout: observations through 2025, and a forecast through 2027."""
    tags = [f"{year}-{month:02d}" for year in range(2024, 2028) for month in range(1, 13)]
    observed = [
        {"time-tag": tag, "ssn": 7.0, "smoothed_ssn": ssn + 50 if tag < "2026" else -1.0}
        for tag in tags[:30]
    ]
    forecast = [{"time-tag": tag, "predicted_ssn": ssn, "high_ssn": 300.0} for tag in tags[24:]]
    return {
        "observed-solar-cycle-indices.json": json.dumps(observed).encode(),
        "predicted-solar-cycle.json": json.dumps(forecast).encode(),
    }


def weather_files(xray_wm2=1e-4):
    """Made-up feeds in NOAA's forms, with readings at 06:00 and 06:25 on the tests' day."""
    times = ["2026-12-21T06:00:00Z", "2026-12-21T06:25:00Z"]
    xrays = [
        {"time_tag": at, "flux": flux, "energy": band}
        for at in times
        for band, flux in (("0.05-0.4nm", 1e-9), ("0.1-0.8nm", xray_wm2))
    ]
    spectrum = {1: 9000, 10: 100, 100: 2, 30: 16, 5: 400, 50: 9, 500: 1, 60: 4}
    protons = [
        {"time_tag": at, "flux": flux, "energy": f">={mev} MeV"}
        for at in times
        for mev, flux in spectrum.items()
    ]
    kp = [{"time_tag": "2026-12-21T03:00:00", "Kp": 8.0, "station_count": 8}]
    return {
        "xrays-1-day.json": json.dumps(xrays).encode(),
        "integral-protons-1-day.json": json.dumps(protons).encode(),
        "noaa-planetary-k-index.json": json.dumps(kp).encode(),
    }


def optional_feeds():
    """A made-up forecast of Kp for the tests' day and the next, and KC2G's feed of two sondes."""
    forecast = [
        {"time_tag": f"2026-12-{day}T{hour:02d}:00:00", "kp": 2.0, "observed": "predicted"}
        for day, hour in ((21, 12), (21, 15), (22, 0), (22, 3))
    ]
    dourbes = {"code": "DB049", "name": "Dourbes, Belgium", "latitude": "50.1", "longitude": "4.6"}
    millstone = {
        "code": "MHJ45",
        "name": "Millstone Hill, MA, USA",
        "latitude": "42.6",
        "longitude": "288.5",
    }
    stations = [
        {"time": "2026-12-21T06:15:00", "fof2": 3.1, "cs": 95, "station": dourbes},
        {"time": "2026-12-21T03:30:00", "fof2": 3.9, "cs": -1, "station": millstone},
    ]
    return {
        "noaa-planetary-k-index-forecast.json": json.dumps(forecast).encode(),
        "stations.json": json.dumps(stations).encode(),
    }


def reply(handler, body, status=200, length=None, headers=None):
    handler.send_response(status)
    for name, value in (headers or {}).items():
        handler.send_header(name, value)
    if length is not False:
        handler.send_header("Content-Length", str(length or len(body)))
    handler.end_headers()
    handler.wfile.write(body)


@contextlib.contextmanager
def loopback(answer=reply, ssn=100.0, certificate=None):
    """Yield the address of a server that calls `answer(request, the file that it asks for)`."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            files = noaa_files(ssn) | weather_files(ssn * 1e-6) | optional_feeds()
            name = self.path.rpartition("/")[2]
            with contextlib.suppress(OSError):
                if name in files:
                    answer(self, files[name])
                else:
                    reply(self, b"", status=404)

        def log_message(self, *arguments):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(*certificate)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"{'https' if certificate else 'http'}://127.0.0.1:{server.server_port}/solar"
        finally:
            server.shutdown()
