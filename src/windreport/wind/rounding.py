"""Undo coarse recording before values are put in classes (Troen & Petersen 1989, eq. 8.45).

Whole knots in 0.5 m/s bins, or 16 compass points in 12 sectors, fill some classes from more
recordable values than others. Equal readings are therefore spread over their recording step. The
offsets follow the golden ratio, which covers the step more evenly than random ones and needs no
seed.
"""

import math

import numpy as np

from windreport.core.arrays import FloatArray

FINE_STEP_MS = 0.0125  # 40 steps to a 0.5 m/s bin: too many to leave a pattern
_GOLDEN = (math.sqrt(5) - 1) / 2
_VANE_STEPS_DEG = (45.0, 22.5, 11.25, 10.0, 5.0)  # compass points, and weather reports
_ROUNDED_DEG = 0.51  # 22.5° is often written as 22 or 23
_ON_STEPS = 0.98  # the share of readings that must lie on the steps
_STEPS_SEEN = 0.6  # and the share of the steps that must occur, to rule out coincidence
_SAMPLE = 5000


def spread_speeds(speed_ms: FloatArray, resolution_ms: float) -> FloatArray:
    """Speeds spread over ± half the recording step. Only a zero comes out as zero."""
    if not resolution_ms > FINE_STEP_MS:
        return speed_ms
    reach = np.minimum(resolution_ms, 2 * speed_ms)
    return speed_ms + reach * _offsets(speed_ms)


def vane_step_deg(direction_deg: FloatArray) -> float | None:
    """The step of a vane that reports compass points or rounded degrees; else ``None``."""
    known = direction_deg[np.isfinite(direction_deg)]
    sample = known[:: max(known.size // _SAMPLE, 1)]
    for step in _VANE_STEPS_DEG if sample.size else ():
        nearest, points = np.round(sample / step), round(360 / step)
        on_steps = np.abs(sample - nearest * step) <= _ROUNDED_DEG
        if on_steps.mean() >= _ON_STEPS and np.unique(nearest % points).size > _STEPS_SEEN * points:
            return step
    return None


def straddles_sectors(step_deg: float, sectors: int) -> bool:
    """Whether counting a vane's readings as they are would favour some sectors or turn the rose."""
    steps = 360 / sectors / step_deg
    return steps != round(steps) or (steps % 2 == 0 and step_deg > min(_VANE_STEPS_DEG))


def spread_directions(
    direction_deg: FloatArray, speed_ms: FloatArray, step_deg: float
) -> FloatArray:
    """Directions spread over ± half the step, evenly at every speed."""
    nearest = np.round(direction_deg / step_deg) * step_deg % 360
    return (nearest + step_deg * _offsets(speed_ms, nearest)) % 360


def _offsets(*keys: FloatArray) -> FloatArray:
    """Between −½ and ½, and evenly spread within each run of equal keys."""
    offsets = np.empty(keys[0].size)
    offsets[np.lexsort(keys)] = (np.arange(offsets.size) + 1) * _GOLDEN % 1 - 0.5
    return offsets
