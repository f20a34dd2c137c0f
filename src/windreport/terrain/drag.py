"""The logarithmic profile and the geostrophic drag law (Troen & Petersen 1989, 8.1 and 8.5)."""

import math

import numpy as np

from windreport.core.arrays import FloatArray

KARMAN = 0.4
_A, _B = 1.8, 4.5  # the drag law's constants in neutral air
_TWICE_EARTH_ROTATION = 1.458e-4  # 1/s
LOWEST_LATITUDE = 5.0  # the law has no solution at the equator, so nearer sites borrow this
_STILL_MS = 1e-9  # keeps the logarithm finite at a calm

Values = float | FloatArray


def coriolis(latitude: float) -> float:
    """The size of the Coriolis parameter, in 1/s."""
    return _TWICE_EARTH_ROTATION * math.sin(math.radians(max(abs(latitude), LOWEST_LATITUDE)))


def friction_from_speed_ms(speed_ms: Values, height_m: Values, z0_m: Values) -> FloatArray:
    """The friction velocity under a neutral profile."""
    return np.asarray(KARMAN * speed_ms / np.log(height_m / z0_m))


def _resistance(friction_ms: Values, z0_m: Values, f: float) -> FloatArray:
    return np.asarray(np.hypot(np.log(np.maximum(friction_ms, _STILL_MS) / (f * z0_m)) - _A, _B))


def geostrophic_ms(friction_ms: Values, z0_m: Values, f: float) -> FloatArray:
    """The wind above the boundary layer that drives this friction velocity."""
    return friction_ms / KARMAN * _resistance(friction_ms, z0_m, f)


def friction_ms(geostrophic: Values, z0_m: Values, f: float) -> FloatArray:
    """The inverse of :func:`geostrophic_ms`."""
    friction = np.asarray(0.04 * geostrophic)
    for _ in range(12):  # each round gains at least a digit
        friction = KARMAN * geostrophic / _resistance(friction, z0_m, f)
    return friction


def veer_deg(geostrophic: Values, z0_m: Values, f: float) -> FloatArray:
    """The angle from the surface wind to the geostrophic: clockwise north of the equator."""
    return np.degrees(np.arcsin(_B / _resistance(friction_ms(geostrophic, z0_m, f), z0_m, f)))
