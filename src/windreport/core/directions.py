"""Directions are where the wind comes from, in degrees clockwise from north; 360 is north."""

import numpy as np

from windreport.core.arrays import FloatArray, IntArray


def sector_index(direction_deg: FloatArray, sectors: int = 12) -> IntArray:
    """The sector of each direction, or -1 for NaN. Sector 0 is centred on north.

    A sector includes its lower edge.
    """
    width = 360.0 / sectors
    index = np.floor((direction_deg + width / 2) / width) % sectors
    return np.where(np.isfinite(index), index, -1).astype(np.int64)


def sector_centres_deg(sectors: int = 12) -> FloatArray:
    """The middle of each sector, from north."""
    return np.arange(sectors, dtype=np.float64) * (360.0 / sectors)


def turn_deg(from_deg: FloatArray, to_deg: FloatArray) -> FloatArray:
    """The change of direction the short way round, in [-180, 180); clockwise is positive."""
    return (to_deg - from_deg + 180.0) % 360.0 - 180.0


def mean_direction_deg(direction_deg: FloatArray) -> float:
    """The direction of the mean unit vector, ignoring NaN; NaN if the vectors cancel."""
    radians = np.radians(direction_deg[np.isfinite(direction_deg)])
    east, north = float(np.sin(radians).sum()), float(np.cos(radians).sum())
    if np.hypot(east, north) <= 1e-9 * max(radians.size, 1):
        return float("nan")
    # The second modulo turns the 360.0 that a tiny negative angle rounds to into 0.
    return float(np.degrees(np.arctan2(east, north)) % 360.0 % 360.0)
