"""Fetch NOAA's sunspot files. This is the only code that touches the network."""

import http.client
import time
import urllib.error
import urllib.request

from absorpcli import __version__
from absorpcli.errors import FileError, InputError, quoted
from absorpcli.store.sunspots import LIMIT_BYTES, Copy, Monthly, parse_series, write_copy

FILES = {"observed-solar-cycle-indices.json": "smoothed_ssn", "predicted-solar-cycle.json": "predicted_ssn"}
PAUSES_S = (0.5, 1.0)  # before the second and third tries


class _Refused(Exception):
    """A reply that another try would not improve."""


def update_copy(base_url: str, timeout_s: float) -> None:
    """Fetch and check both files, and only then replace the local copy."""
    if not base_url.startswith(("http://", "https://")) or not base_url.isprintable():
        raise InputError(f"{quoted(base_url)} is not a web address; it must start with https:// or http://", "url")
    observed, forecast = (_series(f"{base_url.rstrip('/')}/{name}", key, timeout_s) for name, key in FILES.items())
    write_copy(Copy(time.time(), observed, forecast))


def _series(url: str, key: str, timeout_s: float) -> Monthly:
    pauses_s = iter(PAUSES_S)
    while True:
        try:
            text = _fetch(url, timeout_s).decode("utf-8-sig")
            if not text.lstrip().startswith("[") or f'"{key}"' not in text:
                raise _Refused(f"the reply is not NOAA's JSON with {key}")
            return parse_series(text, "the reply")
        except (_Refused, ValueError, http.client.InvalidURL) as error:
            problem = str(error)
        except (OSError, http.client.HTTPException) as error:
            problem = str(getattr(error, "reason", error))
            if pause_s := next(pauses_s, None):
                time.sleep(pause_s)
                continue
        problem = problem if problem.isprintable() else quoted(problem)
        advice = "The local copy is unchanged; try again later, or give a mirror with --url."
        raise FileError(f"cannot fetch {url}: {problem}\n{advice}")


def _fetch(url: str, timeout_s: float) -> bytes:
    """The time-out holds for each wait, and three times it for the whole reply, however slowly that drips."""
    deadline, body = time.monotonic() + 3 * timeout_s, bytearray()
    request = urllib.request.Request(url, headers={"User-Agent": f"absorpcli/{__version__}"})
    try:
        reply = urllib.request.urlopen(request, timeout=timeout_s)
    except urllib.error.HTTPError as error:
        error.close()
        raise (OSError if error.code >= 500 or error.code in (408, 429) else _Refused)(f"HTTP {error.code}") from None
    with reply:
        while len(body) + (reply.length or 0) <= LIMIT_BYTES:
            if not (block := reply.read1(1 << 16)):
                if reply.length:
                    raise OSError("the reply was cut off")
                return bytes(body)
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
            body += block
    raise _Refused(f"the reply is larger than the limit of {LIMIT_BYTES / 1e6:g} MB")
