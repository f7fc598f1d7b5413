"""A station, which is a place with its radio, as a small YAML file.

Saved stations lie in one folder, each in a file that has its name in lower case.
docs/reference.md has the format.
"""

import contextlib
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from absorpcli.errors import FileError, InputError, quoted
from absorpcli.inputs.antennas import Antenna, parse_antenna, parse_ground
from absorpcli.inputs.modes import parse_mode
from absorpcli.inputs.notation import ALL_AMATEUR_BANDS
from absorpcli.inputs.suggestions import bare_spelling, nearest_names, one_of
from absorpcli.inputs.values import choice, parse, parse_place
from absorpcli.store.files import label, read_text, replacing
from absorpcli.store.lock import locked

if TYPE_CHECKING:
    from absorpcli.store.yaml_tree import Node


FORMAT = 1
LIMIT_BYTES = 100_000
_LARGEST_OFFSET_DB = 1000
_OFFSET_KEYS = ("sending_offsets_db", "hearing_offsets_db")
_HEADING = "# A station for absorpcli's --tx, --rx and --at."

_NAME = r"[^\W_][\w-]{0,39}"
_WINDOWS_DEVICE = r"con|prn|aux|nul|(com|lpt)[0-9]"

# How each part of the radio is read, from an option and from a file alike.
RADIO_READERS: dict[str, Callable[[str], float | str]] = {
    "power_w": lambda text: parse("power_w", text),
    "mode": parse_mode,
    "antenna": lambda text: parse_antenna(text).text,
    "ground": parse_ground,
    "noise": lambda text: choice("noise", text),
}


class Station(NamedTuple):
    """A station. None stands for what was never set, and takes a command's default."""

    path: Path
    at: str  # coordinates or a locator
    power_w: float | None = None
    mode: str | None = None
    antenna: str | None = None
    ground: str | None = None  # under its antenna
    noise: str | None = None
    sending_offsets_db: Mapping[str, float] = {}  # measured less predicted SNR, by band
    hearing_offsets_db: Mapping[str, float] = {}
    comments: tuple[str, ...] = ()  # the user's own, which a new save keeps

    @property
    def name(self) -> str:
        return self.path.stem

    def located_antenna(self) -> Antenna | None:
        """Return the antenna. A pattern file's path starts from the station file's folder."""
        if self.antenna is None:
            return None
        antenna = parse_antenna(self.antenna)
        if antenna.file is None:
            return antenna
        return antenna._replace(file=str(self.path.parent / os.path.expanduser(antenna.file)))


def stations_folder() -> Path:
    """Return the folder of the saved stations, which need not exist yet."""
    if folder := os.environ.get("ABSORPCLI_CONFIG_DIR"):
        return Path(folder, "stations").absolute()
    import platformdirs

    try:
        return platformdirs.user_config_path("absorpcli") / "stations"
    except (RuntimeError, KeyError, OSError):
        raise FileError(
            "there is no home folder to keep stations in; set ABSORPCLI_CONFIG_DIR"
        ) from None


def name_problem(name: str) -> str | None:
    """Return why a station cannot have this name, or None if it can."""
    if not re.fullmatch(_NAME, name) or not any(map(str.isalpha, name)):
        return "use up to 40 letters, digits, - and _, with at least one letter"
    if re.fullmatch(_WINDOWS_DEVICE, name.lower()):
        return "on Windows it names a device"
    try:
        parse_place("at", name)
    except InputError:
        return None
    return "it could be a locator or coordinates"


def station_path(name: str) -> Path:
    """Return the file of a saved station, whether or not it exists."""
    if problem := name_problem(name):
        raise InputError(f"{quoted(name)} cannot be a station's name: {problem}")
    return stations_folder() / f"{name.lower()}.yaml"


def far_stations_path(station_file: Path | str) -> Path:
    """Return the file of the far stations that a station remembers: home.far.json for home.yaml."""
    return Path(station_file).with_suffix(".far.json")


def is_saved(name: str) -> bool:
    """Return whether a station of this name is saved. Without a home folder, none is."""
    try:
        return name_problem(name) is None and os.path.lexists(station_path(name))
    except FileError:
        return False


def is_station_path(text: str) -> bool:
    """Return whether the text is meant as a file, and not as a name such as Paris/FR."""
    if not text.isprintable():
        return False
    has_folder = bool(os.path.dirname(text))
    return text.lower().endswith((".yaml", ".yml")) or (has_folder and os.path.isfile(text))


def saved_names() -> list[str]:
    """Return the names of the saved stations, in order. An unreadable folder is an error."""
    folder = stations_folder()
    try:
        paths = sorted(folder.iterdir())
    except FileNotFoundError:
        return []
    except OSError as error:
        raise FileError(f"cannot read {label(folder)}: {error.strerror}") from None
    return [
        path.stem
        for path in paths
        if name_problem(path.stem) is None and path == station_path(path.stem)
    ]


def nearest_stations(text: str) -> list[str]:
    """Return up to three saved stations whose names are nearly this one."""
    try:
        names = saved_names()
    except FileError:
        return []  # a suggestion is not worth a second error
    return nearest_names(text, {bare_spelling(name): name for name in names})


def load_station(name_or_path: str) -> Station:
    """Read a saved station, or a station's file. A damaged one is an error with its line."""
    from absorpcli.store.yaml_parser import parse_document

    if is_station_path(name_or_path):
        path = Path(name_or_path)
    else:
        path = _existing_path(name_or_path)
    text = read_text(path, LIMIT_BYTES)
    root = parse_document(text, label(path))
    root.check_format(FORMAT)
    nodes = root.keys(("format", "at"), (*RADIO_READERS, *_OFFSET_KEYS))
    nodes["at"].located(parse_place, "at", nodes["at"].text())
    radio = {
        key: nodes[key].located(read, nodes[key].text())
        for key, read in RADIO_READERS.items()
        if key in nodes
    }
    offsets = {key: _read_offsets(nodes[key]) for key in _OFFSET_KEYS if key in nodes}
    station = Station(path.absolute(), nodes["at"].text(), comments=_comments(text))
    return station._replace(**radio, **offsets)  # type: ignore[arg-type]


def locked_station(path: Path) -> contextlib.AbstractContextManager[None]:
    """Return the lock to hold from loading a station until saving it with a change."""
    return locked(path, "ABSORPCLI_CONFIG_DIR")


def save_station(station: Station) -> Path:
    """Write a station to its file, whole or not at all, and return the file.

    A damaged file there is an error, since it may hold what its owner still wants.
    """
    if os.path.lexists(station.path):
        load_station(str(station.path))
    try:
        station.path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(
            f"cannot make {label(station.path.parent)}: {error.strerror}; set ABSORPCLI_CONFIG_DIR"
        ) from None
    with replacing(station.path) as stream:
        stream.write(_as_yaml(station).encode())
    return station.path


def remove_station(name: str) -> None:
    """Delete a saved station and its far stations, damaged or not."""
    path = _existing_path(name)
    try:
        with locked_station(path):
            far_stations_path(path).unlink(missing_ok=True)
            path.unlink()
    except OSError as error:
        raise FileError(
            f"cannot remove {label(error.filename or path)}: {error.strerror}"
        ) from None


def _existing_path(name: str) -> Path:
    path = station_path(name)
    if os.path.lexists(path) or path.stem in saved_names():  # an unreadable folder raises here
        return path
    problem = f"there is no station {quoted(name)}"
    if nearest := nearest_stations(name):
        raise InputError(f"{problem}; did you mean {one_of(nearest)}?")
    raise InputError(f"{problem}; `absorpcli station show` lists the saved ones")


def _read_offsets(node: "Node") -> dict[str, float]:
    return {
        band: offset.number(-_LARGEST_OFFSET_DB, _LARGEST_OFFSET_DB)
        for band, offset in node.keys((), list(ALL_AMATEUR_BANDS)).items()
    }


def _comments(text: str) -> tuple[str, ...]:
    """Return the comments of a file, each once, but for the heading that every save writes."""
    comments = dict.fromkeys(comment.rstrip() for comment in re.findall(r"(?<!\S)#.*", text))
    return tuple(comment for comment in comments if comment != _HEADING)


def _as_yaml(station: Station) -> str:
    import yaml

    content: dict[str, object] = {"format": FORMAT, "at": station.at}
    for key in RADIO_READERS:
        if (value := getattr(station, key)) is not None:
            content[key] = value
    for key in _OFFSET_KEYS:
        if offsets_db := getattr(station, key):
            bands = [band for band in ALL_AMATEUR_BANDS if band in offsets_db]
            content[key] = {band: float(offsets_db[band]) for band in bands}
    body = yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=LIMIT_BYTES)
    return "\n".join([_HEADING, *station.comments, body])
