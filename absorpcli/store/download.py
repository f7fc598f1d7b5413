"""Fetching a file from its server or a mirror. This is the only code that touches the network."""

import email.utils
import http.client
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from http import HTTPStatus
from typing import TypeVar

from absorpcli import __version__
from absorpcli.errors import FileError, InputError, quoted

Content = TypeVar("Content")

PAUSES_S = (0.5, 1.0)  # before the second and the third try
LONGEST_WAIT_S = 30  # that a server may ask for

_TIMEOUTS_PER_REPLY = 3  # a reply that drips in may take this many time-outs in all
_BLOCK_BYTES = 1 << 16
_PASSING_CLIENT_ERRORS = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
_TRY_LATER = "try again later, or give a mirror with --url"
_CERTIFICATE = "install your system's CA certificates, or name a bundle of them in SSL_CERT_FILE"


class DownloadError(FileError):
    """A file that could not be fetched. `problem` names its address, and `remedy` what to do."""

    def __init__(self, url: str, cause: str, remedy: str = _TRY_LATER) -> None:
        self.cause = cause if cause.isprintable() else quoted(cause)  # it may be the server's text
        self.problem = f"cannot fetch {url}: {self.cause}"
        self.remedy = remedy
        super().__init__(f"{self.problem}\nThe local copy is unchanged; {remedy}.")


class BadReplyError(DownloadError):
    """A file that the server has, but that is cut off or holds something else."""


class _PassingFailure(Exception):
    """A failure that another try may mend, after the wait that the server asks for."""

    def __init__(self, error: DownloadError, wait_s: float = 0) -> None:
        self.error = error
        self.wait_s = wait_s


def download(
    base_url: str, path: str, read: Callable[[str], Content], limit_bytes: int, timeout_s: float
) -> Content:
    """Return the content of the file at `path` under `base_url`, in up to three tries.

    `read` turns the reply's text into its content, or raises ValueError. Such a reply is tried
    again too, since the server may have been writing the file.
    """
    if not base_url.startswith(("http://", "https://")) or not base_url.isprintable():
        problem = f"{quoted(base_url)} is not a web address"
        raise InputError(f"{problem}; it must start with https:// or http://", "url")
    url = f"{base_url.rstrip('/')}/{path}"
    pauses_s = list(PAUSES_S)
    while True:
        try:
            return _try_once(url, read, limit_bytes, timeout_s)
        except _PassingFailure as failure:
            if not pauses_s:
                raise failure.error from None
            time.sleep(max(pauses_s.pop(0), failure.wait_s))


def _try_once(
    url: str, read: Callable[[str], Content], limit_bytes: int, timeout_s: float
) -> Content:
    """Return a file's content. Raise `_PassingFailure` if another try may help."""
    try:
        body = _fetch(url, limit_bytes, timeout_s)
    except urllib.error.HTTPError as error:
        error.close()
        raise _http_failure(url, error.code, error.headers.get("Retry-After", "")) from None
    except (ValueError, http.client.InvalidURL) as error:
        raise DownloadError(url, str(error)) from None
    except (OSError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, ssl.SSLCertVerificationError):
            problem = f"the server's certificate cannot be verified ({cause.verify_message})"
            raise DownloadError(url, problem, _CERTIFICATE) from None
        raise _PassingFailure(DownloadError(url, str(cause))) from None
    try:
        return read(body.decode("utf-8-sig"))
    except ValueError as error:
        raise _PassingFailure(BadReplyError(url, str(error))) from None


def _fetch(url: str, limit_bytes: int, timeout_s: float) -> bytes:
    """Return the body of one reply. `timeout_s` holds for each wait on the server."""
    deadline = time.monotonic() + _TIMEOUTS_PER_REPLY * timeout_s
    request = urllib.request.Request(url, headers={"User-Agent": f"absorpcli/{__version__}"})
    body = bytearray()
    with urllib.request.urlopen(request, timeout=timeout_s) as reply:
        # `reply.length` counts the bytes still to come, if the server announced them.
        while len(body) + (reply.length or 0) <= limit_bytes:
            block = reply.read1(_BLOCK_BYTES)
            if not block and reply.length:
                raise OSError("the reply was cut off")
            if not block:
                return bytes(body)
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
            body += block
    raise BadReplyError(url, f"the reply is larger than the limit of {limit_bytes / 1e6:g} MB")


def _http_failure(url: str, status: int, retry_after: str) -> Exception:
    """Return the exception for an HTTP status, which says whether to try again."""
    error = DownloadError(url, f"HTTP {status}")
    if status < HTTPStatus.INTERNAL_SERVER_ERROR and status not in _PASSING_CLIENT_ERRORS:
        return error
    wait_s = _requested_wait_s(retry_after)
    if wait_s > LONGEST_WAIT_S:
        return DownloadError(
            url, f"{error.cause}, and the server asks for a wait of {wait_s:.0f} s"
        )
    return _PassingFailure(error, wait_s)


def _requested_wait_s(retry_after: str) -> float:
    """Return the wait in a Retry-After header, which is a number of seconds or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    if moment := email.utils.parsedate_tz(retry_after):
        return email.utils.mktime_tz(moment) - time.time()
    return 0
