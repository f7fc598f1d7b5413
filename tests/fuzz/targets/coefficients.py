"""A site's table of coefficients."""

import absorpcli

from . import TESTS, Target, saved


def coefficients(data):
    absorpcli.oblique(
        coefficients=saved(data), month=[1, 4], hour=[[0], [12]], rz=100, distance_km=445, fv_mhz=2
    )


TARGETS = {"coefficients": Target(coefficients, [(TESTS / "stored/format1.yaml").read_bytes()])}
