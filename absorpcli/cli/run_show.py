"""What the commands do that show or refresh the figures behind a prediction."""

import sys

import numpy as np

from absorpcli.batches.batch import Sheet
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import NOAA_URL, Options
from absorpcli.cli.output import Output
from absorpcli.cli.run_predict import chosen_settings
from absorpcli.cli.stderr import progress
from absorpcli.engine.complete_inputs import complete_inputs
from absorpcli.engine.results import note_lines, note_text
from absorpcli.errors import InputError
from absorpcli.inputs.notation import flare_class
from absorpcli.inputs.times import as_datetime64
from absorpcli.inputs.values import parse
from absorpcli.models.disturbances import HOLDS_S, readings
from absorpcli.render.coefficient_listing import LAWS, plot_section, section_columns
from absorpcli.store import sunspot_files, weather_feeds

MOST_ROWS = 200_000


def update_copy(kind: str, options: Options) -> None:
    store, url = {
        "sunspots": (sunspot_files, NOAA_URL + "json/solar-cycle/"),
        "weather": (weather_feeds, NOAA_URL),
    }[kind]
    timeout_s = parse("timeout_s", *options.texts.get("timeout_s", ["10"]))
    with progress("fetching"):
        store.update_copy(url if options.url is None else options.url, timeout_s)
    if sys.stdout.isatty():
        print(store.copy_status())


def show_sunspots(options: Options) -> None:
    output, settings = Output(options), chosen_settings(options)
    series, sweep = (
        settings.sunspots,
        Sweep({"date": ["today"]} | options.texts, settings.site.utc_offset),
    )
    date = np.concatenate([block["date"] for block in sweep.blocks()])
    index = series.on(date.astype(float))
    notes = np.broadcast_to(note_text(index.notes), len(date))
    beneath = [
        f"ssn is the smoothed sunspot number on today's scale. rz is {series.rz_per_ssn} times that:",
        "the Zurich scale, which the paper and --rz use.",
        *note_lines(notes.tolist()),
        sunspot_files.copy_status(),
    ]
    columns = [date, index.rz, index.ssn.round(1), index.source.tolist(), notes]
    output.write_sheet(Sheet(["date", "rz", "ssn", "source", "note"], columns), beneath)


def show_weather(options: Options) -> None:
    output, settings, sweep = Output(options), chosen_settings(options), Sweep(options.texts, 0)
    feeds = settings.weather or {
        name: weather_feeds.as_feed(name, weather_feeds.read_copy()[1].get(name, {}))
        for name in HOLDS_S
    }
    if "date" in sweep.names and "hour" not in sweep.names:
        sweep.add_values({"hour": range(24)})
    if sweep.size > MOST_ROWS:
        raise InputError(f"that makes {sweep.size:,} rows, and the limit here is {MOST_ROWS:,}")
    inputs = sweep.across_clock_changes(sweep.at(np.arange(sweep.size)), sweep.size)
    given, (size,) = complete_inputs(
        inputs | {"lat": np.zeros(1), "lon": np.zeros(1)}, settings.site
    )
    columns = {
        "date": as_datetime64(given["date"]),
        "hour": given["hour"],
        "utc_offset": given["utc_offset"],
    }
    for name in HOLDS_S:
        columns[name] = (
            readings(feeds, name, given["time_days"]) if name in feeds else np.array([np.nan])
        )
    columns["xray_class"] = np.array(list(map(flare_class, columns["xray_wm2"].tolist())), object)
    columns["note"] = note_text({"no_weather": np.isnan(sum(columns[name] for name in feeds))})
    beneath = [
        *note_lines(columns["note"].tolist()),
        *([] if options.weather else [weather_feeds.copy_status()]),
    ]
    output.write_sheet(
        Sheet(list(columns), [np.broadcast_to(column, size) for column in columns.values()]),
        beneath,
    )


def show_coefficients(options: Options) -> None:
    output, site = Output(options), chosen_settings(options).site
    section, columns = section_columns(site, options.section)
    if options.plot:
        plot_section(site, section, columns, options.x, options.plot)
    beneath = [f"{site.name}, {section}: {LAWS[section]}", f"Source: {site.source}"]
    output.write_sheet(Sheet(list(columns), list(columns.values())), beneath)
