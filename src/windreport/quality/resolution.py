"""The steps, of value and of time, in which a sensor is recorded."""

import numpy as np

from windreport.core.arrays import FloatArray
from windreport.quality.runs import DECIMALS, tally

_STRAY_SHARE = 0.1  # a value this much rarer than is usual may lie off the sensor's grid
_GRID_TOLERANCE = 0.25  # whole knots rounded to 0.1 m/s lie 0.5 or 0.6 apart
_FILLINGS = (12, 10, 6, 5, 4, 3, 2)  # records per measurement; all divide 60
_FEWEST_EVENTS, _IN_PHASE = 40, 0.95


def infer_resolution(values: FloatArray) -> float:
    """From the spacing of the values, since converted units show decimals that mean nothing."""
    levels, counts = tally(values.round(DECIMALS))
    if levels.size > 2:
        common = counts >= _STRAY_SHARE * _weighted_median(
            counts.astype(float), counts.astype(float)
        )
        if common.sum() > 2:
            levels, counts = levels[common], counts[common]
        gaps = np.diff(levels).round(DECIMALS)
        weights = np.minimum(counts[:-1], counts[1:]).astype(float)
        usual = _weighted_median(gaps, weights)
        regular = np.abs(gaps / usual - 1) <= _GRID_TOLERANCE
        if weights[regular].sum() > weights.sum() / 2 and counts.max() > 1:
            return usual
        multiples = gaps / gaps.min()  # a short series leaves most of the grid empty
        if np.abs(multiples - multiples.round()).max() < 0.02:
            return float(gaps.min())
    for digits in range(DECIMALS):
        if np.allclose(levels, levels.round(digits), rtol=0, atol=1e-9):
            return 10.0**-digits
    return 10.0**-DECIMALS


def measured_records(values: FloatArray, resolution: float) -> slice | None:
    """The original records of a series that was repeated or interpolated to a finer interval.

    Such a series changes, or bends, only at every so many records.
    """
    changes, bends = np.abs(np.diff(values)) > 0, np.abs(np.diff(values, 2)) > 1.5 * resolution
    for events in (changes, bends):
        counts = np.bincount((np.flatnonzero(events) + 1) % 60, minlength=60)
        for every in _FILLINGS if counts.sum() >= _FEWEST_EVENTS else ():
            by_phase = counts.reshape(-1, every).sum(axis=0)
            if by_phase.max() >= _IN_PHASE * counts.sum():
                return slice(int(by_phase.argmax()), None, every)
    return None


def _weighted_median(values: FloatArray, weights: FloatArray) -> float:
    order = np.argsort(values)
    running = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(running, running[-1] / 2)]])
