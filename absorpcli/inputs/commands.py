"""One record for each command that predicts: its inputs, its columns and its usual axes.

The other layers pass a command by its name, and ask its record in `COMMANDS` what it does.
`engine/dispatch.py` finds the function that computes it, and `cli/commands.py` has its help.
`map` has no record, since it runs `predict` or `link` on a grid.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from absorpcli.inputs.notation import AMATEUR_BANDS
from absorpcli.inputs.quantities import ENDS, PLACE_NAMES, QUANTITIES, RADIO, WEATHER, used_for
from absorpcli.inputs.results import RESULTS

DISTURBED = ("flare_db", "polar_db")


class Command(NamedTuple):
    """What a command takes, and what it gives."""

    name: str
    engine: str  # the command whose function computes it, and whose columns it has
    subject: str  # how the title of a table or plot starts
    inputs: Sequence[str]  # the quantities that set its cases
    columns: Sequence[str]  # its usual columns, of which `column_names` may drop or add some
    main_result: str  # the column that a map or a curve shows
    usual_axes: Mapping[str, Sequence[float]] = {}  # what it runs through, unless that is given
    has_usual_paths: bool = False  # given no length or frequency, it takes those of the paper
    is_daily_curve: bool = False  # it runs through the hours that the model covers
    chooses_band: bool = False  # --freq lists the bands to choose from, and makes no rows

    @property
    def takes_paths(self) -> bool:
        """Whether its cases are paths, and not the sky above a place."""
        return "distance_km" in self.inputs

    @property
    def has_radios(self) -> bool:
        """Whether it follows a signal from a sender to a receiver."""
        return "power_w" in self.inputs

    @property
    def optional_results(self) -> list[str]:
        """The results that it computes and writes only on request."""
        return [name for name, result in RESULTS.items() if self.engine in result.optional_in]

    def missing_axes(self, given: Collection[str]) -> dict[str, Sequence[float]]:
        """Return the usual axes for which no input is given. A timestamp gives `hour`."""
        return {name: values for name, values in self.usual_axes.items() if name not in given}

    def column_names(self, given: Collection[str]) -> list[str]:
        """Return its usual columns, in order, when it is given these inputs."""
        names = list(self.columns)
        has_ends = "tx_lat" in given
        if self.has_radios:
            if not has_ends:
                names += ["lat", "lon"]
        elif self.takes_paths:
            if not has_ends:
                names = [name for name in names if name not in ENDS]
            if "long_path" in given:
                names.append("long_path")
        if is_disturbed(given):
            names += DISTURBED
        return names

    def appended_inputs(self, given: Collection[str]) -> list[str]:
        """Return its inputs that are not among the usual columns.

        They follow those columns if they take several values, or with --full.
        """
        radio = [name for name in RADIO if name in given or not QUANTITIES[name].only_if_given]
        weather = [name for name in WEATHER if name in given]
        return radio + weather if self.has_radios else weather

    def optional_columns(self, given: Collection[str]) -> list[str]:
        """Return all that --columns may name besides the usual columns."""
        names = self.appended_inputs({*given, *RADIO})
        places = [name for name in PLACE_NAMES if name.removesuffix("_name") in self.inputs]
        return [*names, *self.optional_results, *places]


def is_disturbed(given: Collection[str]) -> bool:
    """Whether these inputs describe a flare or a proton event, which add their two columns."""
    return "xray_wm2" in given or "protons_pfu" in given


_TIME = ("date", "month", "hour", "utc_offset")
_OBLIQUE_RAY = ("earth", "hops", "layer", "height_km", "elevation_deg", "sec_i", "fv_mhz")
_ABSORPTION = ("absorption_db", "uncertainty_db", "model", "note")
_CIRCUIT = (*_TIME, *ENDS, "distance_km", "bearing_deg", "rz")
_REPORTED_RAY = ("hops", "layer", "elevation_deg", "absorption_db")
_SIGNAL = ("loss_db", "field_dbuv", "snr_db", "chance_pct")
_EVERY_HOUR = tuple(float(hour) for hour in range(24))

PREDICT = Command(
    "predict",
    engine="predict",
    subject="Vertical absorption",
    inputs=used_for("vertical", "sun", "weather"),
    columns=(*_TIME, "lat", "lon", "rz", "freq_mhz", "cos_chi", *_ABSORPTION),
    main_result="absorption_db",
)
DIURNAL = PREDICT._replace(name="diurnal", is_daily_curve=True)
OBLIQUE = Command(
    "oblique",
    engine="oblique",
    subject="Oblique absorption",
    inputs=used_for("vertical", "sun", "path", "ray", "weather"),
    columns=(
        *_TIME,
        "lat",
        "lon",
        *ENDS,
        "rz",
        "freq_mhz",
        "cos_chi",
        "distance_km",
        *_OBLIQUE_RAY,
        *_ABSORPTION,
    ),
    main_result="absorption_db",
    has_usual_paths=True,
)
LINK = Command(
    "link",
    engine="link",
    subject="Link",
    inputs=used_for("vertical", "path", "radio", "weather"),
    columns=(*_CIRCUIT, "freq_mhz", "muf_mhz", *_REPORTED_RAY, *_SIGNAL, "model", "note"),
    main_result="chance_pct",
    usual_axes={"hour": _EVERY_HOUR, "freq_mhz": tuple(AMATEUR_BANDS.values())},
)
WINDOW = Command(
    "window",
    engine="window",
    subject="Usable frequencies",
    inputs=LINK.inputs,
    columns=(*_CIRCUIT, "luf_mhz", "best_mhz", "muf_mhz", "best_band", "chance_pct", "note"),
    main_result="chance_pct",
    usual_axes={"hour": _EVERY_HOUR},
    chooses_band=True,
)
COMMANDS = {command.name: command for command in (PREDICT, DIURNAL, OBLIQUE, LINK, WINDOW)}
