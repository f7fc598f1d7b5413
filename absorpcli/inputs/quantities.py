"""One record for each quantity. Options, headings, sweeps, Python keywords, labels and completions derive from it."""

from collections.abc import Callable, Sequence
from enum import Enum
from typing import NamedTuple

from absorpcli.inputs import notation
from absorpcli.inputs.notation import BANDS, MONTHS, Spelling


class Match(Enum):
    """Which headings of a file give a quantity."""

    ANY_SPELLING = "its name or an alias, in any case and with any unit"
    EXACT_ONLY = "its very name, so that a user's own column is not mistaken for it"
    LAST_RESORT = "its name or a hint, but only where nothing else gives the input"


class Quantity(NamedTuple):
    name: str  # of the column and the Python keyword
    option: str  # that gives it, and that an error names
    group: str  # commands take their options by group
    low: float = 0
    high: float = 0
    unit: str = ""
    example: str = ""
    whole: bool = False
    spelling: Spelling | None = None  # reads what is not a plain number
    choices: Sequence[str] = ()  # if it is a word and not a number
    otherwise: str = ""  # what to do if none of the choices fits
    parts: Sequence[str] = ()  # a place stands for a latitude and a longitude
    use: str = "vertical"  # who takes it: see `INPUTS`. "file" is only a column, and "option" only an option.
    decimals: int = 6  # at most, in a sweep and in the output
    aliases: str = ""  # other headings that name it
    hints: str = ""  # words in a heading that point to it. One with a question mark needs cells that bear it out.
    heading_match: Match = Match.ANY_SPELLING
    metavar: str = ""  # if it has an option of its own: with "..." that takes lists and ranges, and "-" is a switch
    help: str = ""
    words: Sequence[str] = ()  # what Tab offers
    label: str = ""  # over a table's column
    axis: str = ""  # on a plot, if that is longer
    phrase: str = "{}"  # in a title
    show: Callable[[float], str] | None = None  # writes a value for people


_PLACE_HINTS = (
    "grid locator maidenhead qth at? tx? rx? from? to? loc? location? place? position? coordinates?",
    "lat latitude glat",
    "lon lng long longitude glon",
)


def _place(name: str, help: str, label: str, phrase: str, use: str) -> list[Quantity]:
    prefix, group = ("", "place") if name == "at" else (f"{name}_", "path")
    lat = Quantity(f"{prefix}lat", f"--{name}", group, -90, 90, "°", "23 or 33.9S", use=use)
    lon = Quantity(f"{prefix}lon", f"--{name}", group, -180, 180, "°", "72.6 or 0.1W", use=use)
    place = Quantity(
        name,
        f"--{name}",
        group,
        parts=(lat.name, lon.name),
        use=use,
        heading_match=Match.LAST_RESORT,
        metavar="PLACE...",
    )
    hints = _PLACE_HINTS if name == "at" else ("", "", "")
    return [
        place._replace(help=help, hints=hints[0]),
        lat._replace(
            spelling=notation.compass("n", "s"), hints=hints[1], label=label, phrase=phrase
        ),
        lon._replace(spelling=notation.compass("e", "w"), hints=hints[2]),
    ]


# Sweeps nest in this order, the first outermost.
# fmt: off
QUANTITIES = {quantity.name: quantity for quantity in [
    Quantity("month", "--month", "time", 1, 12, example="4 or apr", whole=True, spelling=notation.month_number,
             metavar="MONTH...", help="1-12, a name, or all; means the 15th. Needs --rz, --ssn or --f107.",
             hints="month mon mo", words=[*MONTHS, "all"], label="Month", show=notation.month_name),
    Quantity("date", "--date", "time", aliases="datetime date_time timestamp", metavar="DATE...",
             hints="date datetime timestamp unix epoch mjd jd datum fecha when?",
             help="An ISO date or timestamp, now, today or tomorrow.", words=["now", "today", "tomorrow"],
             label="Date"),
    Quantity("year", "--date", "time", 1900, 2100, example="1978", whole=True, hints="year yr yyyy yy"),
    Quantity("day", "--date", "time", 1, 31, example="15", whole=True, hints="day dy dd"),
    Quantity("doy", "--date", "time", 1, 366, example="196", whole=True, hints="doy yday ddd", heading_match=Match.LAST_RESORT),
    Quantity("days", "--days", "time", 1, 73_414, example="7", whole=True, use="option",
             metavar="N", help="This many days, from --date or from today."),
    Quantity("hour", "--hour", "time", 0, 24, "h", "12, 12.5, 12:30 or 1230", spelling=notation.clock_time,
             aliases="time hr utc ut gmt local_time", metavar="HOUR...", help="12, 12.5, 12:30, 1230, or all.",
             hints="time hour hours hr hrs hh hhmm hhmmss utc ut gmt zulu zeit uhrzeit heure hora "
                   "start? begin? t? h? lt? slt?",
             words=["all"], label="Time", show=notation.clock_text),
    Quantity("minute", "--hour", "time", 0, 59.999, example="30", use="file", aliases="minutes",
             hints="min? mins? mn? mm?"),
    Quantity("utc_offset", "--tz", "time", -12, 14, "h", "UTC, 5.5 or +05:30", spelling=notation.offset_hours,
             aliases="tz timezone time_zone", metavar="ZONE", words=["UTC"], label="Clock", show=notation.offset_text,
             hints="tz tzid timezone zone? offset? diff?",
             help="UTC, +05:30 or Asia/Kolkata. Default: UTC at a named place, else the table's clock."),
    *_place("at", "23,72.6, 33.9S,151.2E or a Maidenhead locator.", "Place", "at {}", "vertical"),
    *_place("tx", "One end of the path, written like --at.", "From", "from {}", "path"),
    *_place("rx", "The other end.", "To", "to {}", "path"),
    Quantity("rz", "--rz", "index", 0, 400, example="100", aliases="r12", metavar="RZ...",
             help="The smoothed sunspot number on the paper's Zurich scale, 0-400. Default: looked up for the date.",
             label="Rz", axis="Sunspot number Rz (Zurich scale)", phrase="Rz {}"),
    Quantity("ssn", "--ssn", "index", 0, 566, example="140", hints="sunspot sunspots", metavar="SSN...",
             help="The same on today's scale, as SILSO and NOAA publish it: 42 % higher than Rz."),
    Quantity("f107", "--f107", "index", 30, 497, "sfu", "150", aliases="f10_7", hints="sfi flux", metavar="SFU...",
             help="The smoothed 10.7 cm solar flux, instead of either."),
    Quantity("freq_mhz", "--freq", "frequency", 1, 30, "MHz", "2.2, 1840kHz or 80m", spelling=notation.megahertz,
             aliases="frequency", metavar="MHZ...", help="1-30 MHz: 2.2, 1840kHz, or a band such as 80m or 31m.",
             hints="freq frequency frequenz frecuencia frq qrg band dial mhz khz hz f? fc? kc? mc? wavelength?",
             words=list(BANDS), label="f (MHz)", axis="Frequency (MHz)", phrase="{} MHz"),
    Quantity("fv_mhz", "--fv", "frequency", 0.01, 30, "MHz", "2.2", spelling=notation.megahertz, use="ray",
             metavar="MHZ...", help="Instead of --freq: the equivalent vertical frequency, reflected from E.",
             label="fv (MHz)", axis="Equivalent vertical frequency (MHz)", phrase="fv {} MHz"),
    Quantity("cos_chi", "--cos-chi", "model", 0, 1, example="0.6", use="sun", aliases="cos_χ coschi", metavar="COS...",
             help="The cosine of the sun's zenith angle, instead of the hour (zenith, cycle, rawer).",
             label="cos χ", phrase="cos χ {}"),
    Quantity("fl_mhz", "--fl", "model", 0, 2, "MHz", "0.6", spelling=notation.megahertz, metavar="MHZ",
             help="For rawer: the longitudinal gyrofrequency. Default: from the magnetic field."),
    Quantity("distance_km", "--distance", "path", 0, 40_030, "km", "1000", use="path", metavar="KM...",
             help="The path's length, 0-40030, centred on the place.", label="Distance (km)", phrase="{} km"),
    Quantity("long_path", "--long-path", "path", 0, 1, example="0, 1, yes or no", whole=True, use="path", metavar="-",
             heading_match=Match.EXACT_ONLY, spelling=notation.yes_or_no, help="Go the long way round the earth from --tx to --rx.",
             label="Way", show=lambda long: "long path" if long else ""),
    Quantity("height_km", "--height", "ray", 60, 1000, "km", "110", use="ray", metavar="KM...",
             help="The height of reflection. Default: that of the strongest ray.",
             label="Height (km)", phrase="mirror at {} km"),
    Quantity("hops", "--hops", "ray", 1, 40, example="2", whole=True, use="ray", metavar="N...",
             help="The number of hops. Default: those of the strongest ray.", label="Hops", phrase="{} hops"),
    Quantity("earth", "--earth", "ray", choices=("flat", "curved"), use="ray", metavar="SHAPE",
             help="flat or curved. Default: curved at a named place, else as in the table."),
    Quantity("power_w", "--power", "radio", 1e-6, 1e7, "W", "5, 5W, 1kW or 23dBm", spelling=notation.watts,
             use="radio", decimals=9, metavar="WATTS...", help="The power sent: 5, 1kW or 23dBm. Default: 100.",
             heading_match=Match.EXACT_ONLY, hints="power pwr watts", label="Power (W)", phrase="{} W"),
    Quantity("gain_db", "--gain", "radio", -100, 100, "dB", "6", use="radio", metavar="DB...",
             help="The gain of both antennas together, over isotropic. Default: 0.",
             heading_match=Match.EXACT_ONLY, hints="gain dbi", label="Gain (dB)", phrase="gain {} dB"),
    Quantity("mode", "--mode", "radio", choices=("am", "ssb", "cw", "ft8", "wspr"), use="radio", metavar="MODE...",
             help="am, ssb, cw, ft8 or wspr. Default: ssb.", heading_match=Match.EXACT_ONLY, hints="mode", label="Mode",
             otherwise="for another mode, give the SNR that it needs with --need"),
    Quantity("need_db", "--need", "radio", -100, 100, "dB", "-20", use="radio", metavar="DB...",
             help="Instead of --mode: the signal-to-noise ratio that you need, in 2500 Hz.",
             heading_match=Match.EXACT_ONLY, label="Need (dB)", phrase="needing {} dB"),
    Quantity("noise", "--noise", "radio", choices=("city", "residential", "rural", "quiet"), use="radio",
             metavar="AREA...", help="Around the receiver: city, residential, rural or quiet. Default: residential.",
             heading_match=Match.EXACT_ONLY, hints="noise", label="Noise", phrase="{} noise"),
    Quantity("xray_wm2", "--xray", "weather", 0, 0.01, "W/m2", "M5, x2.2 or 5e-5", spelling=notation.xray_flux,
             use="weather", decimals=12, heading_match=Match.EXACT_ONLY, metavar="FLUX...", label="X-rays", phrase="X-rays {}",
             help="A flare: its class, as M5 or X2.2, or its 0.1-0.8 nm flux in W/m2.", axis="X-ray flux (W/m²)",
             show=notation.flare_class),
    Quantity("protons_pfu", "--protons", "weather", 0, 1e6, "pfu", "1000", use="weather", heading_match=Match.EXACT_ONLY,
             metavar="PFU...", help="A proton event: the flux above 10 MeV.", label="Protons (pfu)", phrase="{} pfu",
             show=lambda pfu: f"{round(pfu, 1):g}"),
    Quantity("kp", "--kp", "weather", 0, 9, example="5, 5.33 or 5+", spelling=notation.thirds, use="weather",
             heading_match=Match.EXACT_ONLY, metavar="KP...", help="0-9: how far from the poles protons get in. Default: 3.",
             label="Kp", phrase="Kp {}"),
    Quantity("step_deg", "--step", "map", 0.001, 90, "°", "2 or 0.5", use="option", metavar="DEGREES",
             help="The spacing of the grid. Default: 2."),
    Quantity("observed_db", "FILE", "log", -100, 100_000, "dB", "45.2", use="file", aliases="observed_absorption",
             hints="l loss abs absorption attenuation"),
    Quantity("level", "--level", "log", -1000, 1000, "dB", "-61.2", use="file", heading_match=Match.LAST_RESORT),
    Quantity("timeout_s", "--timeout", "network", 0.01, 3600, "s", "10", use="option", metavar="SECONDS",
             help="How long to wait for the server at each of three tries. Default: 10."),
]}
# fmt: on


def used_for(*uses: str) -> list[str]:
    return [name for name, quantity in QUANTITIES.items() if quantity.use in uses]


def options_in(group: str) -> list[str]:
    return [
        name
        for name, quantity in QUANTITIES.items()
        if quantity.group == group and quantity.metavar
    ]


ENDS = (*QUANTITIES["tx"].parts, *QUANTITIES["rx"].parts)
INPUTS = {
    "predict": used_for("vertical", "sun", "weather"),
    "oblique": used_for("vertical", "sun", "path", "ray", "weather"),
    "link": used_for("vertical", "path", "radio", "weather"),
    "window": used_for("vertical", "path", "radio", "weather"),
    "observed_db": used_for(
        "vertical", "sun", "path", "ray"
    ),  # what `fit` and `compare` take beside each measure
    "level": [*used_for("vertical", "path"), "power_w", "gain_db", "noise"],
}
INDICES = tuple(options_in("index"))
