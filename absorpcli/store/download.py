"""Fetch a file from NOAA or a mirror. This is the only code that touches the network."""

import email.utils
import http.client
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from typing import TypeVar

from absorpcli import __version__
from absorpcli.errors import FileError, InputError, quoted

Content = TypeVar("Content")

PAUSES_S = (0.5, 1.0)  # before the second and third tries
LONGEST_WAIT_S = 30  # that a server may ask for
_TRY_LATER = "try again later, or give a mirror with --url"
_CERTIFICATE = "install your system's CA certificates, or name a bundle of them in SSL_CERT_FILE"


class _Refused(Exception):
    """A reply that another try would not improve."""


class _Busy(OSError):
    """A failure that may pass, after `wait_s` if the server says so."""

    wait_s = 0.0


def download(
    base_url: str, path: str, read: Callable[[str], Content], limit_bytes: int, timeout_s: float
) -> Content:
    """`read` turns the reply into its content, or raises ValueError."""
    if not base_url.startswith(("http://", "https://")) or not base_url.isprintable():
        raise InputError(
            f"{quoted(base_url)} is not a web address; it must start with https:// or http://",
            "url",
        )
    url, pauses_s = f"{base_url.rstrip('/')}/{path}", iter(PAUSES_S)
    while True:
        advice = _TRY_LATER
        try:
            return read(_fetch(url, limit_bytes, timeout_s).decode("utf-8-sig"))
        except (_Refused, ValueError, http.client.InvalidURL) as error:
            problem = str(error)
        except (OSError, http.client.HTTPException) as error:
            cause = getattr(error, "reason", error)
            problem = str(cause)
            if isinstance(cause, ssl.SSLCertVerificationError):
                problem, advice = (
                    f"the server's certificate cannot be verified ({cause.verify_message})",
                    _CERTIFICATE,
                )
            elif pause_s := next(pauses_s, None):
                time.sleep(max(pause_s, getattr(error, "wait_s", 0)))
                continue
        problem = problem if problem.isprintable() else quoted(problem)
        raise FileError(f"cannot fetch {url}: {problem}\nThe local copy is unchanged; {advice}.")


def _fetch(url: str, limit_bytes: int, timeout_s: float) -> bytes:
    """The time-out holds for each wait, and three times it for the whole reply, however slowly that drips."""
    deadline, body = time.monotonic() + 3 * timeout_s, bytearray()
    request = urllib.request.Request(url, headers={"User-Agent": f"absorpcli/{__version__}"})
    try:
        reply = urllib.request.urlopen(request, timeout=timeout_s)
    except urllib.error.HTTPError as error:
        error.close()
        raise _failure(error.code, error.headers.get("Retry-After", "")) from None
    with reply:
        while len(body) + (reply.length or 0) <= limit_bytes:
            if not (block := reply.read1(1 << 16)):
                if reply.length:
                    raise OSError("the reply was cut off")
                return bytes(body)
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
            body += block
    raise _Refused(f"the reply is larger than the limit of {limit_bytes / 1e6:g} MB")


def _failure(status: int, retry_after: str) -> Exception:
    if status < 500 and status not in (408, 429):
        return _Refused(f"HTTP {status}")
    failure = _Busy(f"HTTP {status}")
    if retry_after.strip().isdecimal():
        failure.wait_s = float(retry_after)
    elif moment := email.utils.parsedate_tz(retry_after):
        failure.wait_s = email.utils.mktime_tz(moment) - time.time()
    if failure.wait_s > LONGEST_WAIT_S:
        return _Refused(f"HTTP {status}, and the server asks for a wait of {failure.wait_s:.0f} s")
    return failure
