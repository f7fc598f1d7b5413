"""The words of a result: the names of its models, the codes of its notes, and all its columns."""

from absorpcli.inputs.commands import COMMANDS, DISTURBED
from absorpcli.inputs.quantities import PLACE_NAMES, RADIO, WEATHER
from absorpcli.inputs.results import RESULTS

# The models that a site's coefficient table may hold, each in a section of its own.
SECTIONS = ("hourly", "zenith", "cycle", "scaled")
MODELS = ("auto", "hourly", "zenith", "cycle", "rawer", "p533", "scaled")
WAVES = ("ordinary", "extraordinary")
FLARE_LAWS = ("fiori", "drap")

# The codes of the `note` column, in the order that they are written in, with their meanings.
NOTES = {
    "night": "the sun is below the horizon",
    "outside_hours": "the site did not measure this hour in this month",
    "outside_freq": "the site did not measure this vertical frequency",
    "outside_cos_chi": "the model does not cover this height of the sun",
    "far_from_station": "too far from the site, or too long a path, for its table",
    "rz_high": "Rz is above the measured range",
    "rz_low": "Rz is below the measured range",
    "rz_estimated": "for NOAA's figures, run `absorpcli sunspots update`",
    "rz_guessed": "Rz is only a guess; run `absorpcli sunspots update`, or give --rz",
    "rz_stale": "the forecast of Rz is old; run `absorpcli sunspots update`",
    "auroral": "the usual day's auroral absorption comes on top at this latitude",
    "above_muf": "above the MUF, so the signal is weaker; link's chance allows for it",
    "two_rays": "a second ray is within 3 dB, so the value may jump to that one's",
    "no_weather": "a feed has no reading for this time, so its term is left out",
    "near_gyro": "within 1 MHz of the gyrofrequency, the law of the extraordinary wave fails",
    "closed": "no frequency is both reflected and strong enough on most days",
    "sporadic_e": "sporadic E gives much of the chance; it comes and goes, mostly in summer",
    "ground_wave": "the ground wave gives much of the chance",
    "storm": "a magnetic storm has changed the F2 layer",
    "storm_absorption": "a storm adds auroral absorption; allow a factor of two",
    "sondes": "ionosonde readings have corrected the F2 layer",
    "rough_place": "a place is only the middle of a country or a call area; a locator is better",
    "reply_weaker": "the far end's reply is the weaker direction, and is the one shown",
    "power_assumed": "the file gives no power, so one is assumed: 50 W in a log",
    "mode_assumed": "the list of a scan names no mode, so the likeliest is assumed",
    "antenna_assumed": "the list of a scan gives no antenna that is known, so one is assumed",
    "times_assumed": "the list of a scan gives no days or hours that can be read, so all count",
    "few_stations": "too few far stations have a spot that can be used, so there is no offset",
}
# These do not say that a number is wrong, so --strict lets them pass.
HARMLESS_NOTES = (
    "above_muf",
    "two_rays",
    "sporadic_e",
    "ground_wave",
    "storm",
    "storm_absorption",
    "sondes",
    "rough_place",
    "reply_weaker",
    "power_assumed",
    "mode_assumed",
    "antenna_assumed",
    "times_assumed",
    "few_stations",
)

_USUAL_COLUMNS = [name for command in COMMANDS.values() for name in command.columns]
EVERY_COLUMN = list(dict.fromkeys([*_USUAL_COLUMNS, *DISTURBED, *RADIO, *WEATHER]))
OPTIONAL_COLUMNS = [*(name for name in RESULTS if RESULTS[name].optional_in), *PLACE_NAMES]
