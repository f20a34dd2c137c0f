"""An anemometer that keeps standing still while there is wind, as one with worn bearings does."""

from dataclasses import dataclass

import numpy as np

from windreport.core.arrays import FloatArray
from windreport.core.constants import DAY_MINUTES
from windreport.core.directions import turn_deg
from windreport.quality.mast import offset_ms

_PERIOD_DAYS = 30
_FEWEST = 100  # readings in a period
_STILL_SHARE = 0.3  # of a period; open sites have under a tenth
_GUST_MS = 3.0
_STEERED_DEG = 20.0  # a vane that moves, but by less than this, is held by a wind


@dataclass(frozen=True)
class Stalling:
    """``still_pct`` is the share of standstills in the ``days`` that are affected."""

    days: float
    still_pct: float


def stalling(
    speed_ms: FloatArray,
    direction_deg: FloatArray,
    gust_ms: FloatArray | None,
    interval_minutes: float,
) -> Stalling | None:
    """Months with many standstills, in most of which the gusts or the vane show wind."""
    present = np.isfinite(speed_ms)
    still = (speed_ms == 0) | (speed_ms == offset_ms(speed_ms))
    turn = np.abs(turn_deg(direction_deg[:-1], direction_deg[1:]))
    blowing = np.append(False, (turn > 0) & (turn < _STEERED_DEG))
    if gust_ms is not None:
        blowing |= gust_ms >= _GUST_MS
    period = (np.arange(speed_ms.size) * interval_minutes // (_PERIOD_DAYS * DAY_MINUTES)).astype(
        np.int64
    )
    readings, stills, denied = (np.bincount(period, m) for m in (present, still, still & blowing))
    affected = (readings >= _FEWEST) & (stills >= _STILL_SHARE * readings) & (denied > stills / 2)
    if not affected.any():
        return None
    total = float(readings[affected].sum())
    return Stalling(
        total * interval_minutes / DAY_MINUTES, 100 * float(stills[affected].sum()) / total
    )
