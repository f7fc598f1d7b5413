"""What the commands do that show or refresh the figures behind a prediction."""

import sys

import numpy as np

from absorpcli.batches.sheet import Sheet
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import NOAA_URL, Options
from absorpcli.cli.output import Output
from absorpcli.cli.progress import progress
from absorpcli.cli.run import chosen_setup
from absorpcli.engine.defaults import settle
from absorpcli.engine.notes import note_lines, note_text
from absorpcli.errors import InputError
from absorpcli.inputs.dates import as_datetime64
from absorpcli.inputs.spellings import flare_class
from absorpcli.inputs.values import parse
from absorpcli.models.weather import HOLDS_S, readings
from absorpcli.render.coefficients import LAWS, plot_section, section_columns
from absorpcli.store import sunspots, weather

MOST_ROWS = 200_000


def update_copy(kind: str, options: Options) -> None:
    store, url = {"sunspots": (sunspots, NOAA_URL + "json/solar-cycle/"), "weather": (weather, NOAA_URL)}[kind]
    timeout_s = parse("timeout_s", *options.texts.get("timeout_s", ["10"]))
    with progress("fetching"):
        store.update_copy(url if options.url is None else options.url, timeout_s)
    if sys.stdout.isatty():
        print(store.copy_status())


def show_sunspots(options: Options) -> None:
    output, setup = Output(options), chosen_setup(options)
    series, sweep = setup.sunspots, Sweep({"date": ["today"]} | options.texts, setup.station.utc_offset)
    date = np.concatenate([block["date"] for block in sweep.blocks()])
    index = series.on(date.astype(float))
    notes = np.broadcast_to(note_text(index.notes), len(date))
    beneath = [
        f"ssn is the smoothed sunspot number on today's scale. rz is {series.rz_per_ssn} times that:",
        "the Zurich scale, which the paper and --rz use.",
        *note_lines(notes.tolist()),
        sunspots.copy_status(),
    ]
    columns = [date, index.rz, index.ssn.round(1), index.source.tolist(), notes]
    output.write_sheet(Sheet(["date", "rz", "ssn", "source", "note"], columns), beneath)


def show_weather(options: Options) -> None:
    output, setup, sweep = Output(options), chosen_setup(options), Sweep(options.texts, 0)
    feeds = setup.weather or {name: weather.as_feed(name, weather.read_copy()[1].get(name, {})) for name in HOLDS_S}
    if "date" in sweep.names and "hour" not in sweep.names:
        sweep.add_values({"hour": range(24)})
    if sweep.size > MOST_ROWS:
        raise InputError(f"that makes {sweep.size:,} rows, and the limit here is {MOST_ROWS:,}")
    inputs = sweep.across_clock_changes(sweep.at(np.arange(sweep.size)), sweep.size)
    given, (size,) = settle(inputs | {"lat": np.zeros(1), "lon": np.zeros(1)}, setup.station)
    columns = {"date": as_datetime64(given["date"]), "hour": given["hour"], "utc_offset": given["utc_offset"]}
    for name in HOLDS_S:
        columns[name] = readings(feeds, name, given["time_days"]) if name in feeds else np.array([np.nan])
    columns["xray_class"] = np.array(list(map(flare_class, columns["xray_wm2"].tolist())), object)
    columns["note"] = note_text({"no_weather": np.isnan(sum(columns[name] for name in feeds))})
    beneath = [*note_lines(columns["note"].tolist()), *([] if options.weather else [weather.copy_status()])]
    output.write_sheet(Sheet(list(columns), [np.broadcast_to(column, size) for column in columns.values()]), beneath)


def show_coefficients(options: Options) -> None:
    output, station = Output(options), chosen_setup(options).station
    section, columns = section_columns(station, options.section)
    if options.plot:
        plot_section(station, section, columns, options.x, options.plot)
    beneath = [f"{station.name}, {section}: {LAWS[section]}", f"Source: {station.source}"]
    output.write_sheet(Sheet(list(columns), list(columns.values())), beneath)
