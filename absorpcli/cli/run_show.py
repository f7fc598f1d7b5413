"""The commands that show or refresh the figures behind a prediction.

They are `coefficients`, and the `show` and `update` of `sunspots` and of `weather`.
"""

import contextlib
import sys
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.batches.batch import Sheet
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import NOAA_URL, Options
from absorpcli.cli.output import Output
from absorpcli.cli.run_predict import chosen_settings
from absorpcli.cli.stderr import advise, progress
from absorpcli.engine.complete_inputs import complete_inputs
from absorpcli.engine.results import note_lines, note_text
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, FileError, InputError
from absorpcli.inputs.notation import clock_text, flare_class
from absorpcli.inputs.quantities import QUANTITIES, WEATHER
from absorpcli.inputs.times import as_datetime64
from absorpcli.inputs.values import parse
from absorpcli.models.sonde_readings import hourly
from absorpcli.models.weather import NO_READING, SECONDS_PER_DAY, Weather, valid_reading, values_at
from absorpcli.render import sonde_listing
from absorpcli.render.coefficient_listing import LAWS, plot_section, section_columns
from absorpcli.render.document import Document
from absorpcli.store import sonde_copy, sunspot_files, weather_feeds

if TYPE_CHECKING:
    from absorpcli.store.download import DownloadError

MOST_WEATHER_ROWS = 200_000
SUNSPOTS_URL = NOAA_URL + "json/solar-cycle/"

_FEED_SUBJECTS = {
    "xray_wm2": "X-rays",
    "protons_pfu": "protons",
    "kp": "Kp",
    "sondes": "ionosondes",
}


def show_coefficients(options: Options) -> None:
    """Write one section of a site's coefficients, and plot it if that is asked for."""
    output = Output(options)
    site = chosen_settings(options).site
    section, columns = section_columns(site, options.section)
    if options.plot:
        plot_section(site, section, columns, options.x, options.plot)
    beneath = [f"{site.name}, {section}: {LAWS[section]}", f"Source: {site.source}"]
    output.write_sheet(Sheet(list(columns), list(columns.values())), beneath)


def show_sunspots(options: Options) -> None:
    """Write the solar index and its source for each date, which is today unless one is given."""
    output = Output(options)
    settings = chosen_settings(options)
    sunspots = settings.sunspots
    sweep = Sweep({"date": ["today"]} | options.texts, settings.site.utc_offset, settings.advice)
    date = np.concatenate([block["date"] for block in sweep.blocks()])
    index = sunspots.on(date.astype(float))
    notes = np.broadcast_to(note_text(index.notes), len(date))

    sheet = Sheet(
        ["date", "rz", "ssn", "source", "note"],
        [date, index.rz, index.ssn.round(1), index.source.tolist(), notes],
    )
    beneath = [
        "ssn is the smoothed sunspot number on today's scale. "
        f"rz is {sunspots.rz_per_ssn} times that:",
        "the Zurich scale, which the paper and --rz use.",
        *note_lines(notes.tolist()),
        sunspot_files.copy_status(),
    ]
    output.write_sheet(sheet, beneath)


def show_weather(options: Options) -> None:
    """Write the readings that are valid at each time, which is now unless one is given.

    A table also lists the ionosondes. CSV and JSON hold them instead, if they are asked for.
    """
    output = Output(options)
    settings = chosen_settings(options)
    times, size = _weather_times(Sweep(options.texts, 0, settings.advice), settings)
    last_s = round(times["time_days"].max() * SECONDS_PER_DAY)
    if settings.sondes and not output.is_for_people:
        output.write_sheet(sonde_listing.sheet(settings.sondes.readings, last_s), [])
        advise(settings.advice)
        return

    weather = settings.weather or weather_feeds.local_weather()
    columns = _weather_columns(weather, times)
    if output.is_for_people and not options.columns:
        columns["hour"] = np.array([clock_text(hour) for hour in columns["hour"].tolist()], object)
        if not columns["utc_offset"].any():
            del columns["utc_offset"]
            columns = {"UTC" if name == "hour" else name: each for name, each in columns.items()}
    sheet = Sheet(list(columns), [np.broadcast_to(column, size) for column in columns.values()])
    if not output.is_for_people:
        output.write_sheet(sheet, [])
        advise(settings.advice)
        return

    beneath = [*note_lines(columns["note"].tolist()), *_forecast_lines(weather, times)]
    if not options.weather:
        beneath.append(weather_feeds.copy_status())
    page = output.sheet_page(sheet, beneath)
    _list_sondes(page, settings, options, last_s)
    output.write([page.text()])
    advise(settings.advice)


def _forecast_lines(weather: Weather, times: Columns) -> list[str]:
    """Return a line that says from when on Kp is a forecast, if it is one at some of the times."""
    if "kp" not in weather:
        return []
    rows = valid_reading(weather, "kp", times["time_days"])
    rows = rows[rows != NO_READING]
    forecast_s = weather["kp"].seconds[rows[weather["kp"].is_forecast[rows]]]
    if not len(forecast_s):
        return []
    return [f"From {sonde_listing.utc_text(forecast_s.min())} UTC, Kp is NOAA's forecast."]


def _list_sondes(page: Document, settings: Settings, options: Options, seconds: float) -> None:
    """Add the ionosondes of --sondes to a page, or else those of the local copy."""
    if settings.sondes:
        sonde_listing.add_table(page, settings.sondes.readings, seconds)
    else:
        with contextlib.suppress(FileError):  # the copy's status says what is wrong with it
            if copy := sonde_copy.read_copy():
                sonde_listing.add_table(page, hourly(copy.readings), seconds)
    if not options.sondes or "latest" in options.sondes:
        page.say(sonde_copy.copy_status(), "dim")


def _weather_times(sweep: Sweep, settings: Settings) -> tuple[Columns, int]:
    """Return the columns of time for a sweep, and their length. A date alone has every hour."""
    if "date" in sweep.names and "hour" not in sweep.names:
        sweep.add_values({"hour": range(24)})
    if sweep.size > MOST_WEATHER_ROWS:
        limit = f"the limit here is {MOST_WEATHER_ROWS:,}"
        raise InputError(f"that makes {sweep.size:,} rows, and {limit}")
    inputs = sweep.across_clock_changes(sweep.at(np.arange(sweep.size)), sweep.size)
    any_place = {"lat": np.zeros(1), "lon": np.zeros(1)}  # with a place, the default clock is UTC
    times, (size,) = complete_inputs(inputs | any_place, settings.site)
    return times, size


def _weather_columns(weather: Weather, times: Columns) -> Columns:
    columns = {
        "date": as_datetime64(times["date"]),
        "hour": times["hour"],
        "utc_offset": times["utc_offset"],
    }
    any_gap = np.zeros(1, bool)
    for name in WEATHER:
        columns[name] = np.array([np.nan])
        if name in weather:
            columns[name] = values_at(weather, name, times["time_days"])
            any_gap = any_gap | np.isnan(columns[name])
    classes = [flare_class(flux_wm2) for flux_wm2 in columns["xray_wm2"].tolist()]
    columns["xray_class"] = np.array(classes, object)
    columns["note"] = note_text({"no_weather": any_gap})
    return columns


def update_sunspots(options: Options) -> None:
    """Refresh the local copy of sunspot numbers. Only a terminal is told of success."""
    timeout_s = _timeout_s(options)
    with progress("fetching"):
        sunspot_files.update_copy(_mirror_or(SUNSPOTS_URL, options), timeout_s)
    if sys.stdout.isatty():
        print(sunspot_files.copy_status())


def update_weather(options: Options) -> None:
    """Fetch every feed, whatever becomes of the others. The forecast alone is optional."""
    from absorpcli.store.download import BadReplyError, DownloadError

    timeout_s = _timeout_s(options)
    with progress("fetching"):
        failures = weather_feeds.update_copy(_mirror_or(NOAA_URL, options), timeout_s)
        if options.fetch_sondes:
            try:
                sonde_copy.update_copy(_mirror_or(sonde_copy.KC2G_URL, options), timeout_s)
            except DownloadError as error:
                failures["sondes"] = error

    no_forecast = failures.pop(weather_feeds.FORECAST, None)
    if failures:
        raise _update_error(failures, len(weather_feeds.PATHS) + options.fetch_sondes)
    if no_forecast:
        text = f"the forecast of Kp is not updated: {no_forecast.problem}"
        advise([Advice(text, urgent=isinstance(no_forecast, BadReplyError))])
    if sys.stdout.isatty():
        print(weather_feeds.copy_status())
        if options.fetch_sondes:
            print(sonde_copy.copy_status())


def _update_error(failures: dict[str, "DownloadError"], feed_count: int) -> FileError:
    """Return one error that says which of the feeds did not arrive, and what became of the rest."""
    first = next(iter(failures.values()))
    all_failed = len(failures) == feed_count
    if all_failed and all(error.cause == first.cause for error in failures.values()):
        return first
    problems = "; ".join(error.problem for error in failures.values())
    outcome = "The local copy is unchanged"
    if not all_failed:
        subjects = " and ".join(_FEED_SUBJECTS[name] for name in failures)
        outcome = f"The other feeds are saved, but the copy of {subjects} is unchanged"
    return FileError(f"{problems}\n{outcome}; {first.remedy}.")


def _mirror_or(usual_url: str, options: Options) -> str:
    return usual_url if options.url is None else options.url


def _timeout_s(options: Options) -> float:
    usual = str(QUANTITIES["timeout_s"].default)
    return parse("timeout_s", *options.texts.get("timeout_s", [usual]))
