"""The public functions. docs/python.md shows how to use them."""

from __future__ import annotations

import datetime
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.complete_inputs import with_both_antennas
from absorpcli.engine.dispatch import compute_arrays, named_frequencies_mhz
from absorpcli.engine.results import Prediction, offer
from absorpcli.engine.settings import Files, Settings, SiteSource, listed, load_settings
from absorpcli.errors import Advice, AdviceList, ColumnWarning, InputError
from absorpcli.inputs.antennas import shared_heading_advice
from absorpcli.inputs.columns import as_array, numbers
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.quantities import END_ANTENNAS, MEASURED_INPUTS, QUANTITIES
from absorpcli.inputs.results import RESULTS, USUAL_TARGET_PCT
from absorpcli.inputs.times import parse_users_zone
from absorpcli.store.files import Source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from absorpcli.batches.plan import Plan
    from absorpcli.fitting.fit_site import Fit
    from absorpcli.fitting.scores import Scores
    from absorpcli.fitting.spots.scores import SpotScores
    from absorpcli.logs.dataframe import Frame, FrameRows
    from absorpcli.logs.file_options import FileOptions
    from absorpcli.logs.observations import Observations

    # An input: a number, text, a date or a zone, or an array of them. None leaves it out.
    Value = (
        ArrayLike
        | datetime.date
        | datetime.tzinfo
        | datetime.timedelta
        | Sequence[object]
        | Mapping[str, str]
        | os.PathLike[str]
        | None
    )
    Log = Source | Sequence[Source] | Frame

_OBSERVED_INPUTS = list(dict.fromkeys(name for names in MEASURED_INPUTS.values() for name in names))


def predict(
    data: Frame | None = None,
    *,
    at: Value = None,
    freq_mhz: Value = None,
    date: Value = None,
    month: Value = None,
    hour: Value = None,
    utc_offset: Value = None,
    rz: Value = None,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: Value,
) -> Prediction:
    """Return the absorption of a wave that goes straight up and comes down again.

    The inputs are numbers, text as the options take it, or arrays of either, which broadcast.

    Args:
        data: A data frame or a dict of columns, with one case a row. It is read as a file is.
        at: A town, a saved station, a locator or "23,72.6". Default: the coefficients' site.
        freq_mhz: The frequency in MHz, or a band such as "80m". Default: the table's own.
        date: A date or a timestamp. Default: now.
        month: 1-12 or a name, instead of a date. It means the 15th, and needs a solar index.
        hour: The time of day in hours, 0-24. Default with a date or a month: noon.
        utc_offset: The clock: hours ahead of UTC, or a zone. Default at a named place: UTC.
        rz: The smoothed sunspot number on the Zurich scale. Default: looked up for the date.
        model: auto, hourly, zenith, cycle, rawer, p533 or scaled.
        coefficients: A coefficient table, or the path of one. Default: the paper's.
        indices: Sunspot files in which to look up a date.
        weather: NOAA's feeds of X-rays, protons and Kp as files, or "latest".
        wave: ordinary or extraordinary.
        flare_law: fiori or drap.
        **columns: Any other input column, such as `lat` and `lon` in degrees, `ssn`, or
            `xray_wm2`. With `data`, also `column` and `ignore`.

    Returns:
        The columns of `absorpcli predict`, such as `absorption_db` and `uncertainty_db`.

    Raises:
        InputError: An input is wrong. It is a ValueError.
        FileError: A file cannot be read.

    >>> print(round(predict(month="apr", hour=12, rz=100).absorption_db, 2))
    52.74
    """
    columns.update(at=at, freq_mhz=freq_mhz, rz=rz)
    columns.update(date=date, month=month, hour=hour, utc_offset=utc_offset)
    settings = load_settings(model, coefficients, indices, weather, wave, flare_law)
    return _predict("predict", data, columns, settings)


def oblique(
    data: Frame | None = None,
    *,
    tx: Value = None,
    rx: Value = None,
    at: Value = None,
    distance_km: Value = None,
    freq_mhz: Value = None,
    date: Value = None,
    month: Value = None,
    hour: Value = None,
    utc_offset: Value = None,
    rz: Value = None,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: Value,
) -> Prediction:
    """Return the absorption along a path, over all its hops.

    Args:
        tx, rx: The ends of the path: a town, a saved station, a locator or "51.5,-0.1".
        at, distance_km: Instead of the ends, the path's midpoint and its length in km.
        freq_mhz: The frequency in MHz, or a band such as "80m".
        **columns: Any other input column, such as `long_path`, or `hops` and `height_km` to fix
            the ray. The remaining arguments are those of `predict`.

    Returns:
        The columns of `absorpcli oblique`: `absorption_db`, and the ray that it is for.
    """
    columns.update(tx=tx, rx=rx, at=at, distance_km=distance_km, freq_mhz=freq_mhz, rz=rz)
    columns.update(date=date, month=month, hour=hour, utc_offset=utc_offset)
    settings = load_settings(model, coefficients, indices, weather, wave, flare_law)
    return _predict("oblique", data, columns, settings)


def link(
    data: Frame | None = None,
    *,
    tx: Value = None,
    rx: Value = None,
    freq_mhz: Value = None,
    date: Value = None,
    month: Value = None,
    hour: Value = None,
    utc_offset: Value = None,
    rz: Value = None,
    power_w: Value = None,
    mode: Value = None,
    noise: Value = None,
    antenna: Value = None,
    ground: Value = None,
    best_path: bool = False,
    both_ways: bool = False,
    target: float = USUAL_TARGET_PCT,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    sondes: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: Value,
) -> Prediction:
    """Return the MUF, the signal-to-noise ratio and the chance of an opening between two places.

    The inputs are numbers, text as the options take it, or arrays of either, which broadcast.

    Args:
        data: A data frame or a dict of columns, with one case a row. It is read as a file is.
        tx, rx: The sender and the receiver: a town, a saved station, a locator or "51.5,-0.1".
        freq_mhz: The frequency in MHz, or a band. Default: a last axis of the ten amateur bands.
            "contest", "broadcast" and "marine" are such an axis too.
        date: A date or a timestamp. Default: today.
        month: 1-12 or a name, instead of a date. It means the 15th, and needs a solar index.
        hour: The time of day in hours, 0-24. Default: a further axis of the hours 0-23.
        utc_offset: The clock: hours ahead of UTC, or a zone. Default: UTC.
        rz: The smoothed sunspot number on the Zurich scale. Default: looked up for the date.
        power_w: The power sent, in watts. Default: 100.
        mode: Such as "ssb", "cw" or "ft8". Default: ssb.
        noise: Around the receiver: city, residential, rural, quiet, or a level in dBW/Hz at
            3 MHz. Default: residential.
        antenna: At both ends: such as "dipole" or "yagi:60ft:45deg", or a pattern file.
            `tx_antenna` and `rx_antenna` give one end. Default: isotropic.
        ground: sea, good, average or poor. Default: average.
        target: The chance in per cent that `needed_power_w` is for.
        best_path: Whether to take the better of the short and the long path for each case.
        both_ways: Whether to take the weaker of the two directions for each case.
        sondes: Files of ionosonde readings, or "latest" for the local copy.
        **columns: Any other input column, such as `ssn`, `long_path`, `gain_db`, `need_db` or
            `kp`. The remaining arguments are those of `predict`.

    Returns:
        The columns of `absorpcli link`, such as `muf_mhz`, `snr_db` and `chance_pct`. The
        optional ones, such as `signal_dbm` and `fof2_mhz`, are attributes too.

    >>> link(tx="IO91", rx="FN20", month="dec", rz=60).chance_pct.shape
    (24, 10)
    """
    columns.update(tx=tx, rx=rx, freq_mhz=freq_mhz, rz=rz)
    columns.update(date=date, month=month, hour=hour, utc_offset=utc_offset)
    columns.update(power_w=power_w, mode=mode, noise=noise, antenna=antenna, ground=ground)
    settings = load_settings(model, coefficients, indices, weather, wave, flare_law, target)
    settings = _with_sondes(settings, sondes).on_ways(best_path, both_ways, _named(columns))
    result = _predict("link", data, columns, settings)
    if result.columns["note"].size == 1:
        from absorpcli.engine.link_terms import later_terms

        given = [*_named(columns), *_headings(data), "need_db"]  # one case's need says it all
        offer(result, partial(later_terms, given=given, settings=settings))
    return result


def window(
    data: Frame | None = None,
    *,
    tx: Value = None,
    rx: Value = None,
    freq_mhz: Value = None,
    date: Value = None,
    month: Value = None,
    hour: Value = None,
    utc_offset: Value = None,
    rz: Value = None,
    power_w: Value = None,
    mode: Value = None,
    noise: Value = None,
    antenna: Value = None,
    ground: Value = None,
    best_path: bool = False,
    both_ways: bool = False,
    target: float = USUAL_TARGET_PCT,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    sondes: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: Value,
) -> Prediction:
    """Return the lowest, the best and the highest usable frequency between two places.

    Args:
        tx, rx: The sender and the receiver: a town, a saved station, a locator or "51.5,-0.1".
        freq_mhz: The frequencies in MHz, or the bands, from which `best_band` is chosen. They add
            no axis. Default: the ten amateur bands.
        **columns: Any other input column. The remaining arguments are those of `link`.

    Returns:
        The columns of `absorpcli window`: `luf_mhz`, `best_mhz`, `muf_mhz` and `best_band`.
    """
    columns.update(tx=tx, rx=rx, rz=rz)
    columns.update(date=date, month=month, hour=hour, utc_offset=utc_offset)
    columns.update(power_w=power_w, mode=mode, noise=noise, antenna=antenna, ground=ground)
    settings = load_settings(model, coefficients, indices, weather, wave, flare_law, target)
    settings = _with_sondes(settings, sondes).on_ways(best_path, both_ways, _named(columns))
    if freq_mhz is not None:
        freqs = as_array("freq_mhz", freq_mhz)
        bands_mhz = numbers("freq_mhz", np.ravel(named_frequencies_mhz(freqs) or freqs))
        if not bands_mhz.size:
            raise InputError("there are no bands to choose from", "freq_mhz")
        settings = replace(settings, bands_mhz=tuple(bands_mhz.tolist()))
    return _predict("window", data, columns, settings)


def plan(
    data: Frame | None = None,
    *,
    tx: Value = None,
    rx: Value = None,
    freq_mhz: Value = None,
    channels: int | None = None,
    net: bool = False,
    target: float = USUAL_TARGET_PCT,
    best_path: bool = False,
    both_ways: bool = False,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    sondes: Files = None,
    wave: str = "ordinary",
    flare_law: str = "fiori",
    **columns: Value,
) -> Plan:
    """Return the few channels that serve some paths best, and the one to use in each case.

    The inputs do not broadcast. Each is a value, a list, or text as its option takes it, and the
    cases are all their combinations. With no time given, those are the next twelve months.

    Args:
        data: A data frame or a dict of columns, with one station a row. It is read as a file is.
        tx, rx: The sender and the receiver: a town, a saved station, a locator or "51.5,-0.1".
        freq_mhz: The candidates in MHz, or text such as "2..12/0.25". Default: the amateur bands.
        channels: How many to choose, from 1 to 10. Default: as few as will do, up to six.
        net: Whether all stations share one channel at a time, so that the worst of them counts.
        target: The chance in per cent from which a case is covered.
        **columns: Any other input of `link`, such as `month`, `hour`, `ssn` or `power_w`. The
            remaining arguments are those of `link`.

    Returns:
        The columns of `absorpcli plan`, flat, with `channels_mhz`, `covered_pct` and `sets`.
    """
    from absorpcli.batches import plan as planning
    from absorpcli.batches.plan_cases import plan_source

    columns.update(tx=tx, rx=rx, freq_mhz=freq_mhz, date=_midnights_as_dates(columns.get("date")))
    settings = load_settings(model, coefficients, indices, weather, wave, flare_law, target)
    settings = _with_sondes(settings, sondes).on_ways(best_path, both_ways, _named(columns))
    settings = settings.wanting(name for name, result in RESULTS.items() if result.is_cheap)
    reading = _take_file_options(columns)
    texts = _option_texts(_inputs("plan", columns, _keywords_of("link")))
    source = plan_source(texts, data, reading, settings)
    found = planning.plan(source, texts, None if channels is None else str(channels), bool(net))
    if problem := planning.shortfall(found):
        settings.advice.add(problem, urgent=True)
    _warn(settings.advice, stacklevel=3)
    return found


def fit(
    file: Log | None = None,
    *,
    observed_db: Value = None,
    level: Value = None,
    snr: Value = None,
    at: Value = None,
    tx: Value = None,
    rx: Value = None,
    freq_mhz: Value = None,
    method: str | None = None,
    name: str | None = None,
    drop_outliers: bool = False,
    indices: Files = None,
    **columns: Value,
) -> Fit:
    """Return a coefficient table that is fitted to observations.

    Args:
        file: A log, a list of logs, or a data frame.
        observed_db: Without a file, the measured absorption in dB. NaN is missing.
        level, snr: Instead of the absorption, a received level or a signal-to-noise ratio in dB.
            With a file, give its column's heading.
        at, tx, rx: The site, or the ends of the circuit, where the log does not give them.
        freq_mhz: The frequency in MHz, where the log does not give it.
        method: hourly, zenith, cycle or scaled. Default: the one that scores best.
        name: The site's name. Default: the log's.
        drop_outliers: Whether to leave out a level's gross outliers. An absorption's always are.
        indices: Sunspot files in which to look up a date.
        **columns: Any other input column, such as `date` and `hour`. With a file, also `column`,
            `ignore`, `names`, `sheet` and `skip_bad_rows`.

    Returns:
        The table, with its report. It serves as `coefficients=`, and `to_yaml()` gives its file.
    """
    from absorpcli.fitting.fit_site import fit_site

    columns.update(at=at, tx=tx, rx=rx, freq_mhz=freq_mhz)
    measures = {"observed_db": observed_db, "level": level, "snr": snr}
    log = _observations("fit", file, measures, columns, by=())
    site_name = None if name is None else str(name)
    return fit_site(log, method, load_settings(indices=indices), site_name, drop_outliers)


def compare(
    file: Log | None = None,
    *,
    observed_db: Value = None,
    level: Value = None,
    snr: Value = None,
    at: Value = None,
    tx: Value = None,
    rx: Value = None,
    freq_mhz: Value = None,
    model: str | Sequence[str] = (),
    by: str | Sequence[str] = (),
    drop_outliers: bool = False,
    coefficients: SiteSource = None,
    indices: Files = None,
    **columns: Value,
) -> Scores:
    """Return each model's error against observations, which are given as to `fit`.

    Args:
        model: The models to score. Default: all that give values.
        by: Columns of the log, or year, month or hour, by which to split the scores.
        drop_outliers: Whether to leave out gross outliers.
        coefficients: A coefficient table, or the path of one. Default: the paper's.

    Returns:
        The columns of `absorpcli compare`: `bias_db`, `rms_db` and `max_db` for each model.
    """
    from absorpcli.fitting.scores import Scores

    columns.update(at=at, tx=tx, rx=rx, freq_mhz=freq_mhz)
    measures = {"observed_db": observed_db, "level": level, "snr": snr}
    log = _observations("compare", file, measures, columns, _words(by))
    settings = load_settings("auto", coefficients, indices)
    return Scores(log, _words(model), _words(by), drop_outliers, settings)


def spots(
    file: Log,
    *,
    tx: Value = None,
    rx: Value = None,
    call: str | None = None,
    by: str | Sequence[str] = "band",
    snr: str | None = None,
    save: bool = False,
    power_w: Value = None,
    antenna: Value = None,
    noise: Value = None,
    model: str = "auto",
    coefficients: SiteSource = None,
    indices: Files = None,
    weather: Files = None,
    sondes: Files = None,
    flare_law: str = "fiori",
    **columns: Value,
) -> SpotScores:
    """Return how far a station's real signal reports lie from the predictions.

    Args:
        file: A WSPR, FT8 or ADIF log as it is saved, any other table, a list of them, or a frame.
        tx: Your station or its place, if the log is of your own signal.
        rx: Your station or its place, if the log is of what you heard.
        call: Take only the spots that this station sent or heard, from a log of many.
        by: One or more of band, bearing, distance, hour, station and file, to group the spots by.
        snr: The heading of the signal-to-noise ratio in dB, in a table of your own.
        save: Whether to write the offsets into the saved station that `tx` or `rx` names.
        power_w: The power sent in watts, where the log has none. Default: the station's, or 50.
        **columns: Any other input, as one value, and the keywords that say how to read a table.
            The remaining arguments are those of `link`.

    Returns:
        The columns of `absorpcli spots`, such as `offset_db`. `each` has a row for each spot.
    """
    from absorpcli.fitting.spots.scores import score_spots

    columns.update(tx=tx, rx=rx, power_w=power_w, antenna=antenna, noise=noise)
    settings = load_settings(model, coefficients, indices, weather, flare_law=flare_law)
    settings = _with_sondes(settings, sondes)
    reading = _take_log_options(columns)
    inputs = _with_antennas(_inputs("spots", columns, _keywords_of("link")), settings)
    scores = score_spots(
        _log_sources(file), inputs, reading, settings, call=call, by=_words(by), snr=snr, save=save
    )
    _warn(scores.advice, stacklevel=3)
    return scores


def scan(
    file: Log,
    *,
    rx: Value = None,
    tx: Value = None,
    date: Value = None,
    hour: Value = None,
    find: str | None = None,
    freq_mhz: Value = None,
    min_chance: float | None = None,
    antenna: Value = None,
    indices: Files = None,
    weather: Files = None,
    sondes: Files = None,
    flare_law: str = "fiori",
    **columns: Value,
) -> Prediction:
    """Return the transmissions of a list that are on the air, ranked for your station.

    Args:
        file: HFCC's zip, EiBi's schedule and its README, Winlink's gateways or any other table;
            one path, a list of them, or a frame.
        rx, tx: Your station or its place: `rx` to listen, or `tx` to call.
        date, hour: The moments, which broadcast. Default: now; with a date alone, every hour.
        find: Keep only the stations whose name, language or site holds this text.
        freq_mhz: Keep only a band such as "31m", or what lies within 5 kHz; or a list of those.
        min_chance: Keep only the rows with at least this chance, in per cent.
        antenna: Your own.
        **columns: Any other input of `link`, as one value, and the keywords that say how to read
            a table. The remaining arguments are those of `link`.

    Returns:
        The columns of `absorpcli scan`, flat, by time and then by falling chance. If nothing is on
        the air, they have no rows.
    """
    from absorpcli.batches import scan as scanning
    from absorpcli.batches.min_chance import parse_min_chance
    from absorpcli.batches.scan_filter import ScanFilter
    from absorpcli.logs.dataframe import FrameRows

    columns.update(rx=rx, tx=tx, date=date, hour=hour, antenna=antenna)
    settings = _with_sondes(
        load_settings("auto", None, indices, weather, flare_law=flare_law), sondes
    )
    reading = _take_file_options(columns)
    inputs = scanning.with_own_antenna(_inputs("scan", columns, scanning.INPUTS))
    freqs = [] if freq_mhz is None else as_array("freq_mhz", freq_mhz).ravel().tolist()
    wanted = ScanFilter(find, list(map(str, freqs)))
    least_pct = parse_min_chance(min_chance)
    files = listed(file) if isinstance(file, str | os.PathLike | Sequence) else FrameRows(file)
    found = scanning.scan(files, inputs, reading, settings, wanted, least_pct)
    _warn([*settings.advice, *found.skipped_warning], stacklevel=3)
    return found.as_prediction()


def _keywords_of(command: str) -> list[str]:
    """Return the inputs that a command's function takes as keywords."""
    record = COMMANDS[command]
    return [*record.inputs, "antenna"] if record.has_radios else list(record.inputs)


def _with_antennas(inputs: Columns, settings: Settings) -> Columns:
    """Return the inputs with `antenna` given to the ends, and warn if its heading turns both."""
    is_shared = "antenna" in inputs and inputs.keys().isdisjoint(END_ANTENNAS)
    inputs = with_both_antennas(inputs)
    if is_shared:
        settings.advice.extend(shared_heading_advice(inputs["tx_antenna"].ravel().tolist()))
    return inputs


def _named(keywords: Mapping[str, Value]) -> list[str]:
    return [name for name, value in keywords.items() if value is not None]


def _headings(data: Frame | None) -> list[str]:
    if data is None:
        return []
    from absorpcli.logs.dataframe import FrameRows

    return [heading.name or heading.text for heading in FrameRows(data).headings]


def _with_sondes(settings: Settings, sondes: Files) -> Settings:
    if sources := listed(sondes):
        from absorpcli.logs.sonde_files import load_sondes

        return replace(settings, sondes=load_sondes(sources, settings.advice))
    return settings


def _predict(
    command: str, data: Frame | None, keywords: dict[str, Value], settings: Settings
) -> Prediction:
    """Compute a command for the keywords, and for the rows of a frame if there is one."""
    known = _keywords_of(command)
    settings = settings.wanting(name for name, result in RESULTS.items() if result.is_cheap)
    if "hour" in COMMANDS[command].usual_axes:
        keywords["date"] = _midnights_as_dates(keywords["date"])
    if data is None:
        inputs = _with_antennas(_inputs(command, keywords, known), settings)
        result = compute_arrays(command, inputs, settings)
    else:
        from absorpcli.batches.frame_cases import compute_frame

        reading = _take_file_options(keywords)
        inputs = _with_antennas(_inputs(command, keywords, known), settings)
        result = compute_frame(command, data, inputs, reading, settings)
    _warn(settings.advice)
    return result


def _midnights_as_dates(date: Value) -> Value:
    """Return a frame's column of midnights as plain dates, since pandas has no type for those."""
    if not hasattr(date, "to_numpy"):
        return date
    from absorpcli.logs.dataframe import are_dates

    stamps = as_array("date", date)
    if stamps.dtype.kind == "M" and are_dates(stamps):
        return stamps.astype("M8[D]")
    return stamps


def _observations(
    function: str,
    file: Log | None,
    measures: Mapping[str, Value],
    keywords: dict[str, Value],
    by: Sequence[str],
) -> Observations:
    """Read the observations of `fit` or `compare`, from logs or else from arrays."""
    from absorpcli.logs.observations import observations_from_arrays, read_observations

    reading = _take_log_options(keywords)
    inputs = _inputs(function, keywords, _OBSERVED_INPUTS)
    measured = {name: value for name, value in measures.items() if value is not None}
    headings = {
        name: value
        for name, value in measured.items()
        if isinstance(value, str) and name != "observed_db"
    }
    has_array = len(measured) > len(headings)
    if len(measured) > 1 or has_array == (file is not None):
        rule = "`level` and `snr` are a file's headings, or arrays"
        raise TypeError(f"{function}() takes a file, or observed_db; {rule}")
    if file is None:
        measure, values = measured.popitem()
        return observations_from_arrays(measure, values, inputs)
    advice = AdviceList()
    log = read_observations(
        _log_sources(file), inputs, reading, advice, headings.get("level"), headings.get("snr"), by
    )
    _warn(advice)
    return log


def _log_sources(file: Log) -> Sequence[Source | FrameRows]:
    from absorpcli.logs.dataframe import FrameRows

    if isinstance(file, str | os.PathLike):
        return [file]
    if isinstance(file, Sequence):
        return file
    return [FrameRows(file)]


def _inputs(function: str, keywords: Mapping[str, object], known: Sequence[str]) -> Columns:
    """Return the keywords that have a value as arrays. One that is not `known` is a TypeError."""
    for keyword in keywords:
        if keyword not in known:
            meant = [name for name in known if QUANTITIES[name].option == f"--{keyword}"]
            hint = f"write {meant[0]}" if meant else f"its columns are {', '.join(known)}"
            raise TypeError(f"{function}() has no keyword {keyword!r}; {hint}")
    inputs = {name: as_array(name, value) for name, value in keywords.items() if value is not None}
    if isinstance(zone := keywords.get("utc_offset"), str):
        inputs["utc_offset"] = np.array(parse_users_zone(zone))
    return inputs


def _option_texts(inputs: Columns) -> dict[str, list[str]]:
    """Return the inputs as a command line would give them."""
    texts = {name: list(map(str, values.ravel())) for name, values in inputs.items()}
    for name, values in texts.items():
        if not values:
            raise InputError("give at least one value", name)
        if len(values) > 1 and not QUANTITIES[name].multiple:
            raise InputError("give one value here, or a column of the data", name)
    return texts


def _take_file_options(keywords: dict[str, Value]) -> FileOptions:
    """Remove the keywords that say how to read a file from among the inputs, and return them."""
    from absorpcli.logs.file_options import FileOptions

    column = keywords.pop("column", None)
    ignore = keywords.pop("ignore", None)
    names = keywords.pop("names", None)
    sheet = keywords.pop("sheet", None)
    if column is not None and not isinstance(column, Mapping):
        raise TypeError("column must be a dict of headings by input, as in {'freq_khz': 'QRG'}")
    ignored = [ignore] if isinstance(ignore, str) else _words(ignore)  # a heading may hold a comma
    return FileOptions(column or {}, ignored, _words(names), None if sheet is None else str(sheet))


def _take_log_options(keywords: dict[str, Value]) -> FileOptions:
    """As `_take_file_options`, for observations. Unlike a frame of cases, they may lose rows."""
    skip_bad_rows = bool(keywords.pop("skip_bad_rows", False))
    return _take_file_options(keywords)._replace(skip_bad_rows=skip_bad_rows)


def _words(value: object) -> list[str]:
    """Return a list of words, which is given as a sequence or as text with commas."""
    if isinstance(value, str):
        return [word.strip() for word in value.split(",")]
    if isinstance(value, Iterable):
        return [str(word) for word in value]
    return []


def _warn(advice: Iterable[Advice], stacklevel: int = 4) -> None:
    """Raise each distinct warning in Python, at the line that called the public function."""
    for each in dict.fromkeys(advice):
        if not each.urgent:
            continue
        text = each.text
        if isinstance(each, ColumnWarning):
            text += " (in Python, these options are column={NAME: HEADING} and ignore=)"
        warnings.warn(text, stacklevel=stacklevel)
