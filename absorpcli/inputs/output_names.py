"""The names in a result: its columns, its models and the codes of its notes."""

from collections.abc import Collection

from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.commands import DISTURBED as DISTURBED
from absorpcli.inputs.commands import is_disturbed as is_disturbed
from absorpcli.inputs.quantities import RADIO as RADIO
from absorpcli.inputs.quantities import WEATHER as WEATHER

SECTIONS = ("hourly", "zenith", "cycle", "scaled")
MODELS = ("auto", "hourly", "zenith", "cycle", "rawer", "p533", "scaled")
WAVES = ("ordinary", "extraordinary")
FLARE_LAWS = ("fiori", "drap")
NOTES = {
    "night": "the sun is below the horizon",
    "outside_hours": "the station did not measure this hour in this month",
    "outside_freq": "the station did not measure this vertical frequency",
    "outside_cos_chi": "the model does not cover this height of the sun",
    "far_from_station": "too far from the station, or too long a path, for its table",
    "rz_high": "Rz is above the measured range",
    "rz_low": "Rz is below the measured range",
    "rz_estimated": "for NOAA's figures, run `absorpcli sunspots update`",
    "rz_stale": "the forecast of Rz is old; run `absorpcli sunspots update`",
    "auroral": "auroral absorption comes on top at this latitude",
    "above_muf": "on most days the ionosphere does not reflect this frequency",
    "two_rays": "a second ray is within 3 dB, so the value may jump to that one's",
    "no_weather": "a feed has no reading for this time, so its term is left out",
    "near_gyro": "within 1 MHz of the gyrofrequency, the law of the extraordinary wave fails",
    "closed": "no frequency is both reflected and strong enough on most days",
}
# These do not say that a number is wrong, so --strict lets them pass.
HARMLESS_NOTES = ("above_muf", "two_rays")

_USUAL_COLUMNS = [name for command in COMMANDS.values() for name in command.columns]
EVERY_COLUMN = list(dict.fromkeys([*_USUAL_COLUMNS, *DISTURBED, *RADIO, *WEATHER]))


def column_names(command: str, given: Collection[str]) -> list[str]:
    return COMMANDS[command].column_names(given)
