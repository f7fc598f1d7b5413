"""One record for each quantity that a user can give.

Options, their help and defaults, a file's headings, sweeps, Python keywords, labels, completions
and the generated reference all derive from these records. To add an input, add its record here
and use it in the engine.
"""

from collections.abc import Callable, Sequence
from enum import Enum
from typing import Literal, NamedTuple

from absorpcli.inputs import antennas, bands, modes, noise, notation


class Match(Enum):
    """Which headings of a file give a quantity."""

    ANY_SPELLING = "its name or an alias, in any case and with any unit"
    EXACT_ONLY = "its very name, so that a user's own column is not mistaken for it"
    LAST_RESORT = "its name or a hint, but only where nothing else gives the input"


class Quantity(NamedTuple):
    """An input: its names, the values that it takes, and how it is read and shown."""

    # What it is called, and who takes it.
    name: str  # of the column and of the Python keyword
    option: str  # the option that gives it, which errors name
    group: str  # options are declared, and listed in the help, by group
    use: str = "vertical"  # see `used_for`

    # Its values: numbers between two limits, words, or a place.
    low: float = 0
    high: float = 0
    unit: str = ""
    whole: bool = False  # only whole numbers will do
    may_be_unknown: bool = False  # NaN will do too, and says that the value is not known
    decimals: int = 6  # at most, in a sweep and in the output
    spelling: notation.Spelling | None = None  # reads text that is not a plain number
    example: str = ""  # an error says "write it like" this
    choices: Sequence[str] = ()  # the words that it takes
    read_word: Callable[[str], str] | None = None  # or what gives a word's canonical text
    parts: Sequence[str] = ()  # a place stands for these two quantities
    default: float | str | None = None  # what the engine takes if nothing gives it

    # Its column in a user's file, and in the output.
    only_if_given: bool = False  # a row that says all its inputs leaves out this one's default
    heading_match: Match = Match.ANY_SPELLING
    aliases: str = ""  # other headings that name it
    hints: str = ""  # words in a heading that point to it; with "?", only if the cells agree

    # Its option. It has one of its own if it has a help.
    help: str = ""  # without the default, which `full_help` adds
    metavar: str = ""  # empty for a switch
    multiple: bool = False  # takes lists and ranges, and may be repeated
    words: Sequence[str] = ()  # what Tab offers, if not the choices

    # How tables and plots show it.
    label: str = ""  # over a table's column
    axis: str = ""  # on a plot, if that is longer than the label
    phrase: str = "{}"  # in a title
    show: Callable[[float], str] | None = None  # writes a value for people

    @property
    def is_word(self) -> bool:
        """Whether its values are text. The engine gets those as arrays of objects."""
        return bool(self.choices or self.read_word)

    @property
    def full_help(self) -> str:
        """The option's help, followed by its default."""
        if self.default is None or not self.metavar:
            return self.help
        if isinstance(self.default, str):
            return f"{self.help} Default: {self.default}."
        return f"{self.help} Default: {self.default:g}."


_TIME = [
    Quantity(
        "month",
        "--month",
        group="time",
        low=1,
        high=12,
        whole=True,
        spelling=notation.month_number,
        example="4 or apr",
        hints="month mon mo",
        help="1-12, a name, or all; means the 15th. Needs --rz, --ssn or --f107.",
        metavar="MONTH",
        multiple=True,
        words=[*notation.MONTHS, "all"],
        label="Month",
        show=notation.month_name,
    ),
    Quantity(
        "date",
        "--date",
        group="time",
        aliases="datetime date_time timestamp",
        hints="date datetime timestamp unix epoch mjd jd datum fecha when?",
        help="An ISO date or timestamp, now, today or tomorrow.",
        metavar="DATE",
        multiple=True,
        words=["now", "today", "tomorrow"],
        label="Date",
    ),
    Quantity(
        "year",
        "--date",
        group="time",
        low=1900,
        high=2100,
        whole=True,
        example="1978",
        hints="year yr yyyy yy",
    ),
    Quantity(
        "day", "--date", group="time", low=1, high=31, whole=True, example="15", hints="day dy dd"
    ),
    Quantity(
        "doy",
        "--date",
        group="time",
        low=1,
        high=366,
        whole=True,
        example="196",
        heading_match=Match.LAST_RESORT,
        hints="doy yday ddd",
    ),
    Quantity(
        "days",
        "--days",
        group="time",
        use="option",
        low=1,
        high=73_414,  # the days of the years 1900 to 2100
        whole=True,
        example="7",
        help="This many days, from --date or from today.",
        metavar="N",
    ),
    Quantity(
        "hour",
        "--hour",
        group="time",
        low=0,
        high=24,
        unit="h",
        spelling=notation.clock_time,
        example="12, 12.5, 12:30 or 1230",
        aliases="time hr utc ut gmt local_time",
        hints="time hour hours hr hrs hh hhmm hhmmss utc ut gmt zulu zeit uhrzeit heure hora "
        "start? begin? t? h? lt? slt?",
        help="12, 12.5, 12:30, 1230, or all. 22..4 runs through midnight.",
        metavar="HOUR",
        multiple=True,
        words=["all"],
        label="Time",
        show=notation.clock_text,
    ),
    # 1 for the hours after midnight of a range such as 22..4, which belong to the next date.
    Quantity("next_day", "--hour", group="time", use="derived", low=0, high=1, whole=True),
    Quantity(
        "minute",
        "--hour",
        group="time",
        use="file",
        low=0,
        high=59.999,
        example="30",
        aliases="minutes",
        hints="min? mins? mn? mm?",
    ),
    Quantity(
        "utc_offset",
        "--tz",
        group="time",
        low=-12,
        high=14,
        unit="h",
        spelling=notation.offset_hours,
        example="UTC, 5.5 or +05:30",
        aliases="tz timezone time_zone",
        hints="tz tzid timezone zone? offset? diff?",
        help="UTC, +05:30, Asia/Kolkata, EDT, or local for this machine's. "
        "Default: UTC at a named place, else the table's clock.",
        metavar="ZONE",
        words=["UTC", "local"],
        label="Clock",
        show=notation.offset_text,
    ),
]


def _place(
    name: str,
    *,
    prefix: str,
    group: str,
    use: str,
    help: str,
    label: str,
    phrase: str,
    place_hints: str = "",
    lat_hints: str = "",
    lon_hints: str = "",
) -> list[Quantity]:
    """Return the records of a place: itself, its coordinates, and its name, station and area.

    Tables show a place under the record of its latitude. The last three come from
    `engine/places.py`, and only if some place is given by name.
    """
    lat = Quantity(
        f"{prefix}lat",
        f"--{name}",
        group=group,
        use=use,
        low=-90,
        high=90,
        unit="°",
        spelling=notation.compass("n", "s"),
        example="23 or 33.9S",
        hints=lat_hints,
        label=label,
        phrase=phrase,
    )
    lon = Quantity(
        f"{prefix}lon",
        f"--{name}",
        group=group,
        use=use,
        low=-180,
        high=180,
        unit="°",
        spelling=notation.compass("e", "w"),
        example="72.6 or 0.1W",
        hints=lon_hints,
    )
    place = Quantity(
        name,
        f"--{name}",
        group=group,
        use=use,
        parts=(lat.name, lon.name),
        heading_match=Match.LAST_RESORT,
        hints=place_hints,
        help=help,
        metavar="PLACE",
        multiple=True,
    )
    derived = Quantity("", f"--{name}", group=group, use="derived", read_word=str)
    return [
        place,
        lat,
        lon,
        derived._replace(name=f"{name}_name"),
        derived._replace(name=f"{name}_station"),
        derived._replace(name=f"{name}_area"),
    ]


_PLACES = [
    # 1 for the rows of our own output that have this note.
    Quantity("rough_place", "--input", group="place", use="derived", low=0, high=1, whole=True),
    *_place(
        "at",
        prefix="",
        group="place",
        use="vertical",
        help="A town (Paris/FR), a call, a saved station, a locator, or 51.5,-0.1.",
        label="Place",
        phrase="at {}",
        place_hints="grid locator maidenhead qth "
        "at? tx? rx? from? to? loc? location? place? position? coordinates?",
        lat_hints="lat latitude glat",
        lon_hints="lon lng long longitude glon",
    ),
    *_place(
        "tx",
        prefix="tx_",
        group="path",
        use="path",
        help="The sender: a town (Paris/FR), a call, a saved station, a locator, or 51.5,-0.1.",
        label="From",
        phrase="from {}",
    ),
    *_place(
        "rx",
        prefix="rx_",
        group="path",
        use="path",
        help="The receiver, written like --tx.",
        label="To",
        phrase="to {}",
    ),
]

_SOLAR_INDICES = [
    Quantity(
        "rz",
        "--rz",
        group="index",
        low=0,
        high=400,
        example="100",
        aliases="r12",
        help="The smoothed sunspot number on the paper's Zurich scale, 0-400. "
        "Default: looked up for the date.",
        metavar="RZ",
        multiple=True,
        label="Rz",
        axis="Sunspot number Rz (Zurich scale)",
        phrase="Rz {}",
    ),
    Quantity(
        "ssn",
        "--ssn",
        group="index",
        low=0,
        high=566,
        example="140",
        hints="sunspot sunspots",
        help="The smoothed sunspot number as SILSO and NOAA publish it: 42 % higher than Rz.",
        metavar="SSN",
        multiple=True,
    ),
    Quantity(
        "f107",
        "--f107",
        group="index",
        low=30,
        high=497,
        unit="sfu",
        example="150",
        aliases="f10_7",
        hints="sfi flux",
        help="The smoothed 10.7 cm solar flux, instead of either.",
        metavar="SFU",
        multiple=True,
    ),
]

_FREQUENCIES = [
    Quantity(
        "freq_mhz",
        "--freq",
        group="frequency",
        low=1,
        high=54,
        unit="MHz",
        spelling=notation.megahertz,
        example="2.2, 1840kHz or 80m",
        aliases="frequency",
        hints="freq frequency frequenz frecuencia frq qrg band dial mhz khz hz "
        "f? fc? kc? mc? wavelength?",
        help="1-54 MHz: 2.2, 1840kHz, a band such as 80m or 31m, or contest, broadcast or marine.",
        metavar="MHZ",
        multiple=True,
        words=[*notation.BANDS, *bands.FREQUENCY_SETS_MHZ],
        label="f (MHz)",
        axis="Frequency (MHz)",
        phrase="{} MHz",
    ),
    Quantity(
        "fv_mhz",
        "--fv",
        group="frequency",
        use="ray",
        low=0.01,
        high=30,
        unit="MHz",
        spelling=notation.megahertz,
        example="2.2",
        help="Instead of --freq: the equivalent vertical frequency, reflected from E.",
        metavar="MHZ",
        multiple=True,
        label="fv (MHz)",
        axis="Equivalent vertical frequency (MHz)",
        phrase="fv {} MHz",
    ),
]

_MODEL_INPUTS = [
    Quantity(
        "cos_chi",
        "--cos-chi",
        group="model",
        use="sun",
        low=0,
        high=1,
        example="0.6",
        aliases="cos_χ coschi",
        help="The cosine of the sun's zenith angle, instead of the hour (zenith, cycle, rawer).",
        metavar="COS",
        multiple=True,
        label="cos χ",
        phrase="cos χ {}",
    ),
    Quantity(
        "fl_mhz",
        "--fl",
        group="model",
        low=0,
        high=2,
        unit="MHz",
        spelling=notation.megahertz,
        example="0.6",
        help="For rawer: the longitudinal gyrofrequency. Default: from the magnetic field.",
        metavar="MHZ",
    ),
]

_PATH_AND_RAY = [
    Quantity(
        "distance_km",
        "--distance",
        group="path",
        use="path",
        low=0,
        high=40_030,
        unit="km",
        spelling=notation.kilometres,
        example="1000 or 500mi",
        help="The length of a path that is centred on --at: 0-40030 km, or 500mi.",
        metavar="KM",
        multiple=True,
        label="Distance (km)",
        phrase="{} km",
    ),
    Quantity(
        "long_path",
        "--long-path",
        group="path",
        use="path",
        low=0,
        high=1,
        whole=True,
        spelling=notation.yes_or_no,
        example="0, 1, yes or no",
        default=0.0,
        heading_match=Match.EXACT_ONLY,
        help="Go the long way round the earth from --tx to --rx.",
        label="Way",
        show=lambda is_long: "long path" if is_long else "",
    ),
    Quantity(
        "height_km",
        "--height",
        group="ray",
        use="ray",
        low=60,
        high=1000,
        unit="km",
        example="110",
        help="The height of reflection. Default: that of the strongest ray.",
        metavar="KM",
        multiple=True,
        label="Height (km)",
        phrase="mirror at {} km",
    ),
    Quantity(
        "hops",
        "--hops",
        group="ray",
        use="ray",
        low=1,
        high=40,
        whole=True,
        example="2",
        help="The number of hops. Default: those of the strongest ray.",
        metavar="N",
        multiple=True,
        label="Hops",
        phrase="{} hops",
    ),
    Quantity(
        "earth",
        "--earth",
        group="ray",
        use="ray",
        choices=("flat", "curved"),
        help="flat or curved. Default: curved at a named place, else as in the table.",
        metavar="SHAPE",
    ),
]


def _antenna(name: str, help: str, label: str, phrase: str) -> Quantity:
    """Return the record of the antenna at one end, or at both."""
    return Quantity(
        name,
        "--" + name.replace("_", "-"),
        group="radio",
        use="radio",
        read_word=lambda text: antennas.parse_antenna(text, name=name).text,
        default="isotropic",
        only_if_given=True,
        heading_match=Match.EXACT_ONLY,
        help=help,
        metavar="ANTENNA",
        multiple=True,
        words=list(antennas.EXAMPLES),
        label=label,
        phrase=phrase,
    )


_RADIOS = [
    Quantity(
        "power_w",
        "--power",
        group="radio",
        use="radio",
        low=1e-6,
        high=1e7,
        unit="W",
        decimals=9,
        spelling=notation.watts,
        example="5, 5W, 1kW or 23dBm",
        default=100.0,
        heading_match=Match.EXACT_ONLY,
        hints="power pwr watts",
        help="The power sent: 5, 1kW or 23dBm.",
        metavar="WATTS",
        multiple=True,
        label="Power (W)",
        phrase="{} W",
    ),
    Quantity(
        "gain_db",
        "--gain",
        group="radio",
        use="radio",
        low=-100,
        high=100,
        unit="dB",
        spelling=notation.antenna_decibels,
        example="6, 6dBi or 4dBd",
        default=0.0,
        heading_match=Match.EXACT_ONLY,
        hints="gain dbi",
        help="Gain to add, for both ends together: 6, 6dBi or 4dBd.",
        metavar="DB",
        multiple=True,
        label="Gain (dB)",
        phrase="gain {} dB",
    ),
    Quantity(
        "mode",
        "--mode",
        group="radio",
        use="radio",
        read_word=modes.parse_mode,
        default="ssb",
        heading_match=Match.EXACT_ONLY,
        hints="mode",
        help="am, ssb, cw, rtty, ft8, ft4, js8, wspr, vara and others.",
        metavar="MODE",
        multiple=True,
        words=list(modes.MODES),
        label="Mode",
    ),
    Quantity(
        "need_db",
        "--need",
        group="radio",
        use="radio",
        low=-100,
        high=100,
        unit="dB",
        example="-20",
        heading_match=Match.EXACT_ONLY,
        help="Instead of --mode: the signal-to-noise ratio that you need, in 2500 Hz.",
        metavar="DB",
        multiple=True,
        label="Need (dB)",
        phrase="needing {} dB",
    ),
    Quantity(
        "noise",
        "--noise",
        group="radio",
        use="radio",
        read_word=noise.parse_noise,
        default="residential",
        heading_match=Match.EXACT_ONLY,
        hints="noise",
        help="Around the receiver: city, residential, rural, quiet, or dBW/Hz at 3 MHz, as -150.",
        metavar="AREA",
        multiple=True,
        words=noise.AREAS,
        label="Noise",
        phrase="{} noise",
    ),
    _antenna(
        "antenna",
        help="At both ends: such as dipole, vertical or yagi:60ft:45deg. "
        f"It is one of {', '.join(antennas.EXAMPLES)}, or a pattern file. "
        "A height, a heading and a ground may follow.",
        label="Antennas",
        phrase="{} at both ends",
    )._replace(use="option"),
    _antenna("tx_antenna", "At the sender alone.", "Tx antenna", "sending on {}"),
    _antenna("rx_antenna", "At the receiver alone.", "Rx antenna", "receiving on {}"),
    Quantity(
        "ground",
        "--ground",
        group="radio",
        use="radio",
        read_word=antennas.parse_ground,
        default=antennas.DEFAULT_GROUND,
        only_if_given=True,
        heading_match=Match.EXACT_ONLY,
        help=f"Under the antennas and the ground wave: {', '.join(antennas.GROUNDS)}.",
        metavar="GROUND",
        multiple=True,
        words=list(antennas.GROUNDS),
        label="Ground",
        phrase="{} ground",
    ),
]

_SPACE_WEATHER = [
    Quantity(
        "xray_wm2",
        "--xray",
        group="weather",
        use="weather",
        low=0,
        high=0.01,
        unit="W/m2",
        decimals=12,
        spelling=notation.xray_flux,
        example="M5, x2.2 or 5e-5",
        heading_match=Match.EXACT_ONLY,
        help="A flare: its class, as M5 or X2.2, or its 0.1-0.8 nm flux in W/m2.",
        metavar="FLUX",
        multiple=True,
        label="X-rays",
        axis="X-ray flux (W/m²)",
        phrase="X-rays {}",
        show=notation.flare_class,
    ),
    Quantity(
        "protons_pfu",
        "--protons",
        group="weather",
        use="weather",
        low=0,
        high=1e6,
        unit="pfu",
        example="1000",
        heading_match=Match.EXACT_ONLY,
        help="A proton event: the flux above 10 MeV.",
        metavar="PFU",
        multiple=True,
        label="Protons (pfu)",
        phrase="{} pfu",
        show=lambda pfu: f"{round(pfu, 1):g}",
    ),
    Quantity(
        "kp",
        "--kp",
        group="weather",
        use="weather",
        low=0,
        high=9,
        may_be_unknown=True,
        spelling=notation.thirds,
        example="5, 5.33 or 5+",
        heading_match=Match.EXACT_ONLY,
        help="0-9. Above 2, a storm adds auroral absorption and changes the MUF of a link. It also "
        "lets protons in farther from the poles. Default: no storm, and 3 for protons.",
        metavar="KP",
        multiple=True,
        label="Kp",
        phrase="Kp {}",
    ),
]

# These set no case, but their text is read and checked in the same way.
_OTHERS = [
    Quantity(
        "step_deg",
        "--step",
        group="map",
        use="option",
        low=0.001,
        high=90,
        unit="°",
        example="2 or 0.5",
        default=2.0,
        help="The spacing of the grid.",
        metavar="DEGREES",
    ),
    Quantity(
        "observed_db",
        "FILE",
        group="log",
        use="file",
        low=-100,
        high=100_000,
        unit="dB",
        example="45.2",
        aliases="observed_absorption",
        hints="l loss abs absorption attenuation",
    ),
    Quantity(
        "level",
        "--level",
        group="log",
        use="file",
        low=-1000,
        high=1000,
        unit="dB",
        example="-61.2",
        heading_match=Match.LAST_RESORT,
    ),
    Quantity(
        "timeout_s",
        "--timeout",
        group="network",
        use="option",
        low=0.01,
        high=3600,
        unit="s",
        example="10",
        default=10.0,
        help="How long to wait for the server at each of three tries.",
        metavar="SECONDS",
    ),
]

# Sweeps nest in this order, the first outermost.
QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        *_TIME,
        *_PLACES,
        *_SOLAR_INDICES,
        *_FREQUENCIES,
        *_MODEL_INPUTS,
        *_PATH_AND_RAY,
        *_RADIOS,
        *_SPACE_WEATHER,
        *_OTHERS,
    )
}


def used_for(*uses: str) -> tuple[str, ...]:
    """Return the names of the quantities that have one of these uses, in the order of sweeps.

    vertical  the time, the place, the solar index and the frequency, which every command takes
    sun       the sun's height, in place of a time
    path      the two ends or the length of a path
    ray       one ray over that path
    radio     the stations' equipment
    weather   flares, protons and Kp
    file      only a column of a file, which becomes something else as it is read
    option    only an option
    derived   made from another input on the way to the engine, and never given as such
    """
    return tuple(name for name, quantity in QUANTITIES.items() if quantity.use in uses)


def options_in(group: str) -> tuple[str, ...]:
    """Return the names of the quantities of a group that have an option of their own."""
    return tuple(
        name for name, quantity in QUANTITIES.items() if quantity.group == group and quantity.help
    )


ENDS = (*QUANTITIES["tx"].parts, *QUANTITIES["rx"].parts)
OTHER_END: dict[str, Literal["tx", "rx"]] = {"tx": "rx", "rx": "tx"}
END_ANTENNAS = ("tx_antenna", "rx_antenna")  # what `antenna` stands for
PLACE_NAMES = ("at_name", "tx_name", "rx_name")
PLACE_AREAS = ("at_area", "tx_area", "rx_area")
END_STATIONS = ("tx_station", "rx_station")
INDICES = options_in("index")
WEATHER = used_for("weather")
# What describes a link besides its ends, its time and its frequency.
RADIO = ("long_path", *used_for("radio"))
RADIO_DEFAULTS = {
    name: default for name in RADIO if (default := QUANTITIES[name].default) is not None
}
# What `fit` and `compare` take beside each kind of measurement.
MEASURED_INPUTS = {
    "observed_db": used_for("vertical", "sun", "path", "ray"),
    "level": (*used_for("vertical", "path"), "power_w", "gain_db", "noise"),
}
