"""The nearest known names to a misspelt one, for an error message."""

from collections.abc import Mapping, Sequence

_MOST_SUGGESTIONS = 3


def bare_spelling(text: str) -> str:
    """Return a name's letters and digits in lower case, so that `FT-8` and `ft8` are one."""
    return "".join(filter(str.isalnum, text.lower()))


def nearest_names(
    text: str, names_by_spelling: Mapping[str, str], least_likeness: float = 0.6
) -> list[str]:
    """Return up to three names that `text` may be meant for, the likeliest first.

    The keys of `names_by_spelling` are bare spellings. Several may stand for one name. Likeness is
    difflib's ratio, from 0 for nothing in common to 1 for the same text.
    """
    import difflib

    spellings = difflib.get_close_matches(
        bare_spelling(text[:100]), list(names_by_spelling), 10, least_likeness
    )
    names = dict.fromkeys(names_by_spelling[spelling] for spelling in spellings)
    return list(names)[:_MOST_SUGGESTIONS]


def one_of(names: Sequence[str]) -> str:
    """Return `a, b or c`."""
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} or {names[-1]}"
