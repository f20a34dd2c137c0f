"""The step in which a sensor is recorded."""

import numpy as np

from windreport.core.arrays import FloatArray
from windreport.quality.runs import DECIMALS, tally

_STRAY_SHARE = 0.1  # a value this much rarer than is usual may lie off the sensor's grid
_GRID_TOLERANCE = 0.25  # whole knots rounded to 0.1 m/s lie 0.5 or 0.6 apart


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


def _weighted_median(values: FloatArray, weights: FloatArray) -> float:
    order = np.argsort(values)
    running = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(running, running[-1] / 2)]])
