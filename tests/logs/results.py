"""Ways to look at a run that succeeds with a warning."""


def warned(result, *words):
    """Return the result without its one warning, which must say these words."""
    assert result.status == 0, result.err
    assert result.err.startswith("warning: ") and len(result.err.splitlines()) == 1, result.err
    assert all(word in result.err for word in words), result.err
    return result._replace(err="")


def numbers(result, name, decimals=None):
    return [round(float(cell), decimals) for cell in result.column(name)]
