"""What is read where a file's columns, or its columns and the options, say the same thing twice."""

from collections.abc import Collection

from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES

# A cell may be blank only in a row that fills one of these instead, as the product's own output does.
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
# The output holds these beside the inputs that they follow from, and then they are not read.
_FOLLOWS_FROM: dict[str, tuple[str, ...]] = {
    "cos_chi": ("hour",),
    "fv_mhz": ("freq_mhz",),
    "mode": ("need_db",),
}
_FOLLOWS_FROM |= dict.fromkeys(("lat", "lon", "distance_km"), ENDS)
_KINDS = [INDICES, ("date", "month", "doy"), ("mode", "need_db")]


def with_parts(names: Collection[str]) -> set[str]:
    """A place stands for its latitude and its longitude."""
    return {part for name in names for part in QUANTITIES[name].parts or [name]}


def overruled_by(in_file: set[str]) -> set[str]:
    """An option yields to a column of its own name, or of the same kind."""
    return in_file.union(*(kind for kind in _KINDS if in_file & set(kind)))


def following_from(in_file: set[str]) -> set[str]:
    return {name for name, origins in _FOLLOWS_FROM.items() if in_file & set(origins)}


def following_from_options(options: Collection[str]) -> set[str]:
    """Results that were appended to a file may follow from an option, which is now given again."""
    given = with_parts(options)
    return {name for name, origins in _FOLLOWS_FROM.items() if given >= set(origins)} - {
        "lat",
        "lon",
    }
