"""Stuck sensors: runs of one value that are too long to be chance in this series."""

import math
from collections.abc import Sequence

import numpy as np

from windreport.core.arrays import BoolArray, FlagArray, FloatArray
from windreport.quality.flags import flag_where
from windreport.quality.mast import STANDSTILL_MS
from windreport.quality.runs import runs, steps

# How many runs of this length a sound series of the same size would hold.
_ERRONEOUS_CHANCE, _SUSPICIOUS_CHANCE = 1e-3, 0.05
_TAIL_SHARE, _TAIL_RUNS = 0.02, 40  # the longest runs, from which the tail is extended
_SHORTEST = 3
_LIGHT_MS = 2.0  # lighter winds repeat more often, and are judged apart
_SISTER_MOVES_MS = 2.0


def chance_limits(lengths: FloatArray) -> tuple[float, float]:
    """The run lengths that are erroneous and suspicious, from a geometric tail.

    The tail is fitted to the longest runs, each capped so that a fault cannot excuse itself.
    """
    ordered = np.sort(lengths[lengths > 0])
    tail = max(_TAIL_RUNS, int(_TAIL_SHARE * ordered.size))
    origin = float(ordered[-tail]) if ordered.size > 2 * tail else 1.0
    if _TAIL_RUNS / 8 <= ordered.size <= 2 * tail:
        origin = float(np.median(ordered))
    excess = np.minimum(ordered[ordered >= origin] - origin, 3 * origin)
    mean = (float(excess.sum()) + 1) / (excess.size + 1)
    decay = math.log(1 + 1 / mean)
    grave, mild = (
        max(_SHORTEST, origin + math.log((excess.size + 1) / chance) / decay)
        for chance in (_ERRONEOUS_CHANCE, _SUSPICIOUS_CHANCE)
    )
    return grave, mild


def long_runs(
    same: BoolArray, counted: BoolArray, shortest: float = 0, fixed: float | None = None
) -> FlagArray:
    """Flag whole runs by how many of their records are ``counted``."""
    starts, ends = runs(same)
    lengths = np.add.reduceat(counted.astype(float), starts)
    grave, mild = (fixed, fixed) if fixed else np.maximum(chance_limits(lengths), shortest)
    return np.repeat(flag_where(lengths >= grave, lengths >= mild), ends - starts)


def stuck_speed_test(
    speed_ms: FloatArray,
    resolution_ms: float,
    companions: Sequence[FloatArray] = (),
    sisters: Sequence[FloatArray] = (),
    fixed_records: float | None = None,
) -> FlagArray | None:
    """Runs above a standstill, which a gap does not end.

    A shorter run is enough when a companion (the vane, or the sensor's own deviation) froze
    with it, or when another anemometer moved meanwhile.
    """
    present = np.flatnonzero(np.isfinite(speed_ms))
    if present.size < _SHORTEST:
        return None
    values = speed_ms[present]
    same, turning = steps(values) == 0, values > STANDSTILL_MS
    if fixed_records:
        found = long_runs(same, turning, fixed=max(fixed_records, 2))
    else:
        found = _against_sisters(same, [s[present] for s in sisters], resolution_ms) * turning
        for frozen in (same, *(same & (steps(c[present]) == 0) for c in companions)):
            for band in (turning & (values < _LIGHT_MS), values >= _LIGHT_MS):
                found = np.maximum(found, long_runs(frozen, band))
    flags = np.zeros(speed_ms.size, np.int8)
    flags[present] = found
    return flags


def _against_sisters(
    same: BoolArray, sisters: Sequence[FloatArray], resolution_ms: float
) -> FlagArray:
    """Runs during which every other anemometer that reads moved well beyond the resolution."""
    starts, ends = runs(same)
    long = ends - starts > _SHORTEST
    least = np.full(starts.size, np.nan)
    for sister in sisters if long.any() else ():
        moved = np.fmax.reduceat(sister, starts) - np.fmin.reduceat(sister, starts)
        least = np.fmin(least, np.where(moved > 0, moved, np.nan))
    stuck = long & (least > _SISTER_MOVES_MS + 2 * resolution_ms)
    return np.repeat(flag_where(stuck), ends - starts)
