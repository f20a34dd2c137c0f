"""Production and losses, added up."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from windreport.core.arrays import FlagArray, FloatArray, IntArray, TimeArray
from windreport.plants.anomalies import State

# The last axis of an array of sums. The three losses stand at the values of their states.
PRODUCTION, UNASSESSED, ASSESSED, EXPECTED, SUMS = 0, 4, 5, 6, 7
_LOSSES = slice(State.STOP, State.UNDERPERFORMANCE + 1)
_EVENT_BREAK = np.timedelta64(3, "h")  # a lull or a gap shorter than this does not end an event


def efficiency_pct(production: float, losses: float) -> float | None:
    """100·production / (production + losses); ``None`` if there was nothing to produce."""
    production = max(production, 0)
    return 100 * production / (production + losses) if production + losses > 0 else None


@dataclass(frozen=True, kw_only=True)
class Balance:
    efficiency_pct: float | None
    production_mwh: float  # net of what idle turbines draw
    losses_mwh: float
    stop_mwh: float
    curtailment_mwh: float
    underperformance_mwh: float
    unassessed_mwh: float  # the part of the production for which no wind speed is known
    coverage_pct: float  # of the time, assessed

    @classmethod
    def of(cls, sums: FloatArray, **more: Any) -> Self:
        """From the sums of any number of turbines and months."""
        total = sums.reshape(-1, SUMS).sum(axis=0).tolist()
        production, losses = total[PRODUCTION], sum(total[_LOSSES])
        return cls(
            efficiency_pct=efficiency_pct(production, losses) if total[ASSESSED] else None,
            production_mwh=production,
            losses_mwh=losses,
            stop_mwh=total[State.STOP],
            curtailment_mwh=total[State.CURTAILMENT],
            underperformance_mwh=total[State.UNDERPERFORMANCE],
            unassessed_mwh=total[UNASSESSED],
            coverage_pct=100 * total[ASSESSED] / total[EXPECTED],
            **more,
        )


@dataclass(frozen=True)
class Events:
    """Spells of loss, an array element for each."""

    start: TimeArray
    end: TimeArray  # excluded
    cause: IntArray  # the state that lost most
    lost_mwh: FloatArray
    mean_speed_ms: FloatArray


def loss_events(
    times: TimeArray, minutes: float, state: FlagArray, lost_mwh: FloatArray, speed_ms: FloatArray
) -> Events:
    """Join a turbine's records of loss into events."""
    losing = lost_mwh > 0
    times, lost_mwh = times[losing], lost_mwh[losing]
    first = np.ones(times.size, bool)
    first[1:] = np.diff(times) > _EVENT_BREAK
    event, size = np.cumsum(first) - 1, int(first.sum())
    by_cause = np.bincount(event * len(State) + state[losing], lost_mwh, size * len(State))
    table = by_cause.reshape(size, len(State)).astype(float)
    end = times[np.roll(first, -1)] + np.timedelta64(round(60 * minutes), "s")
    speed = np.bincount(event, speed_ms[losing]) / np.bincount(event)
    return Events(times[first], end, table.argmax(axis=1), table.sum(axis=1), speed)
