"""Stuck vanes: one value, or a tremble about one value, while the wind blows."""

import numpy as np

from windreport.core.arrays import BoolArray, FlagArray, FloatArray
from windreport.core.directions import turn_deg
from windreport.quality.flags import flag_where
from windreport.quality.runs import DECIMALS, cover, lasting, totals, window_max
from windreport.quality.stuck import long_runs

STILL_STD_DEG = 0.3  # a free vane in wind swings by several degrees
MOVES_VANE_MS = 1.5
_HOURS_PER_DEGREE = 0.75  # a coarse vane stays in one sector for hours in a steady wind
_TREMBLE_DEG = 8.0  # the widest band that electrical noise or play explains
_STEADIER = 14.0  # times narrower than the band in which this vane usually moves in that time
_FIRST_WINDOW = 12  # records
_ALWAYS_STUCK_HOURS = 72  # not even a trade wind stays in that band for so long


def stuck_vane_test(
    direction_deg: FloatArray,
    speed_ms: FloatArray,
    resolution_deg: float,
    interval_minutes: float,
    std_deg: FloatArray | None = None,
    fixed_records: float | None = None,
) -> FlagArray | None:
    """Only records with wind count towards a run, since a vane may rest in a calm."""
    present = np.flatnonzero(np.isfinite(direction_deg))
    if present.size < 3:
        return None
    values, windy = direction_deg[present], ~(speed_ms[present] < MOVES_VANE_MS)
    turns = turn_deg(values[:-1], values[1:]).round(DECIMALS)
    per_hour = 60 / interval_minutes
    shortest = _HOURS_PER_DEGREE * min(resolution_deg, 45) * per_hour
    found = long_runs(turns == 0, windy, shortest, fixed_records and max(fixed_records, 2))
    stuck = np.zeros(present.size, bool)
    if resolution_deg < _TREMBLE_DEG / 2:
        first = max(_FIRST_WINDOW, round(fixed_records or 2 * per_hour))
        stuck = _trembling(turns, windy, first, _ALWAYS_STUCK_HOURS * per_hour)
    if std_deg is not None and not fixed_records and (std_deg > 1).any():
        motionless = (std_deg[present] < STILL_STD_DEG) & (speed_ms[present] >= 2 * MOVES_VANE_MS)
        stuck |= lasting(motionless & np.append(np.abs(turns) < 1, True), max(3, per_hour))
    flags = np.zeros(direction_deg.size, np.int8)
    flags[present] = np.maximum(found, flag_where(stuck))
    return flags


def _trembling(turns: FloatArray, windy: BoolArray, records: int, always: float) -> BoolArray:
    """Windows, of doubling length, in which the vane jitters inside a very narrow band.

    A smooth series can be as narrow, but it does not go back and forth.
    """
    unwound = np.concatenate([[0.0], np.cumsum(turns)])
    stuck = np.zeros(unwound.size, bool)
    high, low = window_max(unwound, records), window_max(-unwound, records)
    while high.size:
        band = high + low
        starts = np.flatnonzero(band <= _TREMBLE_DEG)
        if not starts.size:
            break
        free = band[::records][band[::records] > _TREMBLE_DEG]
        limit = float(np.median(free)) / _STEADIER if free.size else 0.0
        starts = starts[(band[starts] <= limit) | (records >= always)]
        travelled = totals(np.abs(turns), starts, starts + records - 1)
        jitters = (band[starts] > 0) & (travelled >= records / 8 * band[starts] + band[starts] / 2)
        starts = starts[jitters & (totals(windy, starts, starts + records) >= records / 2)]
        stuck |= cover(starts, starts + records, stuck.size)
        longer = records // 2
        high, low = (np.maximum(side[:-longer], side[longer:]) for side in (high, low))
        records += longer
    return stuck
