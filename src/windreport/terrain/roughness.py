"""Changes of surface roughness upwind of a site (Troen & Petersen 1989, 8.21 to 8.24)."""

import math
from itertools import pairwise

import numpy as np

from windreport.core.arrays import FloatArray
from windreport.project.terrain import WATER_Z0_M, Fetch

_FADING_M = 10_000.0  # beyond it the boundary layer has come to terms with a change
_COAST_M = 20_000.0  # deduced from the atlas's Spanish stations
_INNER, _OUTER = 0.09, 0.3  # where the profile bends, as shares of the internal layer's height
_MODE_REACH = 5.0  # a hill of scale L feels the ground over 5 L upwind


def internal_layer_m(distance_m: float, z0_m: float) -> float:
    """The height h at which (h/z0)(ln(h/z0) − 1) = 0.9 x/z0, with the rougher side's z0."""
    target = 0.9 * distance_m / z0_m
    ratio = target + math.e
    for _ in range(30):  # Newton's method, from above the root
        ratio = (ratio + target) / math.log(ratio)
    return ratio * z0_m


def change_factor(height_m: float, distance_m: float, near_m: float, far_m: float) -> float:
    """The speed behind one change of roughness, over the speed upwind of it."""
    layer = internal_layer_m(distance_m, max(near_m, far_m))
    friction_ratio = math.log(layer / far_m) / math.log(layer / near_m)
    low, high = _INNER * layer, _OUTER * layer
    if height_m >= high:
        return 1.0
    speed = friction_ratio * math.log(min(height_m, low) / near_m)
    if height_m > low:
        speed += (math.log(high / far_m) - speed) * math.log(height_m / low) / math.log(high / low)
    return speed / math.log(height_m / far_m)


def roughness_effect(fetch: Fetch, height_m: float) -> tuple[float, float]:
    """A sector's speed factor, and the effective roughness length that it is relative to."""
    factor, faded = 1.0, fetch[0][0]
    for (near, distance), (far, *_) in pairwise(fetch):
        beyond = faded * (far / near) ** math.exp(-distance / _FADING_M)
        factor *= change_factor(height_m, distance, faded, beyond)
        faded = beyond
    return factor, faded


def is_sea(fetch: Fetch) -> bool:
    """Whether the air of a sector has the sea's stability and not the land's."""
    coast_m = 0.0
    for z0, *out_to in fetch:
        if z0 > WATER_Z0_M:
            coast_m = out_to[0] if out_to else math.inf
    return coast_m < _COAST_M


def roughness_at_scale_m(fetch: Fetch, scale_m: FloatArray) -> FloatArray:
    """The roughness that hills of each scale feel: ln z0, weighted exponentially upwind."""
    log = np.full(scale_m.shape, math.log(fetch[0][0]))
    for (near, distance), (far, *_) in pairwise(fetch):
        log += math.log(far / near) * np.exp(-distance / (_MODE_REACH * scale_m))
    return np.asarray(np.exp(log))
