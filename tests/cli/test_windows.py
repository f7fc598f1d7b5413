"""What differs on Windows, with stand-ins for its console and its shell that work anywhere."""

import io
import sys
from pathlib import Path

import pytest

from absorpcli.cli import app
from absorpcli.cli.stderr import tell
from absorpcli.cli.wildcards import with_wildcards_expanded
from absorpcli.render.text import page

CONSOLE = 1  # a file descriptor


class WindowsSys:
    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


@pytest.fixture
def windows(monkeypatch):
    """Tell our own modules, but no library, that this is Windows with a Western locale."""
    monkeypatch.setattr("locale.getencoding", lambda: "cp1252")
    for module in (app, page):
        monkeypatch.setattr(module, "sys", WindowsSys())


def shown(text, terminal, style=""):
    document = page.Page(terminal)
    document.say(text, style)
    return document.text().strip()


def test_a_console_gets_unicode_whatever_the_locale(windows):
    assert shown("Zürich ██", CONSOLE) == "Zürich ██"


def test_a_pipe_gets_ascii_without_the_accents(windows):
    assert shown("Zürich, São Paulo, 서울 ██", None) == "Zurich, Sao Paulo, ?? ##"


@pytest.mark.parametrize(("is_old", "expected"), [(True, "a"), (False, "\x1b[1ma\x1b[0m")])
def test_an_old_console_gets_no_colours(windows, monkeypatch, is_old, expected):
    monkeypatch.setattr(page, "detect_legacy_windows", lambda: is_old)
    assert shown("a", CONSOLE, "bold") == expected


def test_an_error_goes_through_the_consoles_own_stream(monkeypatch):
    """Only that stream turns UTF-8 into the console's characters; its descriptor does not."""
    console = io.BytesIO()
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(io.BufferedWriter(console), "utf-8"))
    tell("error: Zürich")
    assert console.getvalue() == "error: Zürich\n".encode()


def test_wildcards_are_expanded_as_a_shell_would(monkeypatch):
    monkeypatch.setenv("HOME", "home")
    Path("logs[1]").mkdir()
    for name in ("b.TXT", "a.TXT", "c.adi"):
        Path("logs[1]", name).touch()
    words = ["logs[1]/*.TXT", "logs[1]/?.adi", "none*", "~/log", "--rx", "-33,151", ""]
    files = ["logs[1]/a.TXT", "logs[1]/b.TXT", "logs[1]/c.adi"]
    assert with_wildcards_expanded(words) == [*files, "none*", "home/log", "--rx", "-33,151", ""]


def test_a_command_takes_a_wildcard(cli, windows):
    Path("boat.yaml").write_text("format: 1\nat: EN80\n")
    assert cli("station show *.yaml").column("name") == ["boat"]


def test_elsewhere_a_wildcard_is_the_shells_business(cli):
    Path("boat.yaml").write_text("format: 1\nat: EN80\n")
    assert cli("station show *.yaml").refused("cannot read *.yaml", status=1)
