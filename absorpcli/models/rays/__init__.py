"""The kinds of ray by which a signal can reach the other end.

Each kind is one module with one `RayKind`. To add a kind, write its module and list it here.
Nothing else counts the rays, or knows a layer by its name.
"""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.rays import e_rays, f_rays, ground_wave, sporadic_e

RAY_KINDS = (
    f_rays.KIND,
    e_rays.KIND,
    sporadic_e.KIND,
    ground_wave.KIND,
)


def describe_ray(layer: str, hops: float) -> str:
    """Return a ray in words, such as "2 hops from the F layer"."""
    description = next(kind.description for kind in RAY_KINDS if kind.layer == layer)
    return description.format(hops="1 hop" if hops == 1 else f"{hops:.0f} hops")


def layer_at(height_km: Array, e_top_km: float) -> Array:
    """Return the name of the layer that a mirror at each height stands for."""
    names = np.array([e_rays.KIND.layer, f_rays.KIND.layer], dtype=object)
    return names[(height_km > e_top_km).astype(np.intp)]
