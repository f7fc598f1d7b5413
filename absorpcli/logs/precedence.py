"""What is read where a file's columns, or its columns and the options, say the same thing twice."""

from collections.abc import Collection

from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES

# A cell may be blank in a row that fills one of these instead, as our own output does.
STAND_INS = {
    "date": ("month", "cos_chi"),
    "month": ("date", "cos_chi"),
    "hour": ("cos_chi",),
    "utc_offset": ("cos_chi",),
    "cos_chi": ("hour",),
    "mode": ("need_db",),
    "need_db": ("mode",),
    "freq_mhz": ("fv_mhz",),
    "fv_mhz": ("freq_mhz",),
    **dict.fromkeys(INDICES, INDICES),
    **dict.fromkeys(("lat", "lon", "distance_km"), ENDS),
    **dict.fromkeys(ENDS, ("distance_km",)),
}
# Our output holds each of these beside the inputs that it follows from. Then it is not read.
_FOLLOWS_FROM: dict[str, tuple[str, ...]] = {
    "cos_chi": ("hour",),
    "fv_mhz": ("freq_mhz",),
    "mode": ("need_db",),
    **dict.fromkeys(("lat", "lon", "distance_km"), ENDS),
}
# The inputs of each group give the same thing in different ways.
_ALTERNATIVES = [INDICES, ("date", "month", "doy"), ("mode", "need_db")]


def with_parts(names: Collection[str]) -> set[str]:
    """Return these inputs, with each place replaced by its latitude and its longitude."""
    return {part for name in names for part in QUANTITIES[name].parts or [name]}


def overruled_by(in_file: set[str]) -> set[str]:
    """Return the options that yield to these columns: their namesakes and their alternatives."""
    return in_file.union(*(group for group in _ALTERNATIVES if in_file & set(group)))


def following_from(in_file: set[str]) -> set[str]:
    """Return the inputs that these columns settle, and whose own columns are therefore not read."""
    return {name for name, origins in _FOLLOWS_FROM.items() if in_file & set(origins)}


def following_from_options(options: Collection[str]) -> set[str]:
    """Return the results in our own output that follow from an option which is given again.

    `lat` and `lon` are never among them, since they may be the user's own.
    """
    given = with_parts(options)
    following = {name for name, origins in _FOLLOWS_FROM.items() if given >= set(origins)}
    return following - {"lat", "lon"}
