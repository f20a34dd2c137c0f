"""Values that no sensor of their kind can give, and double zeros."""

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray
from windreport.project.units import SensorKind

# Beyond the world's records at any inhabited altitude, with room for a sensor's tolerance.
_LIMITS: dict[SensorKind, tuple[float, float]] = {
    "direction": (0, 360),
    "temperature": (-95, 70),
    "pressure": (300, 1150),
    "humidity": (0, 110),
    "irradiance": (-100, 2500),
}


def possible_range(kind: SensorKind, max_speed_ms: float) -> tuple[float, float]:
    """The lowest and the highest possible value; both are allowed."""
    return (0, max_speed_ms) if kind == "speed" else _LIMITS[kind]


def outside(values: FloatArray, limits: tuple[float, float]) -> BoolArray:
    """Readings below the first limit or above the second."""
    return (values < limits[0]) | (values > limits[1])


def double_zeros(speed_ms: FloatArray, direction_deg: FloatArray) -> BoolArray:
    """Speed and direction both exactly 0: a logger without a signal, or an airport's calm."""
    return np.asarray((speed_ms == 0) & (direction_deg == 0))
