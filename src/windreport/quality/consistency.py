"""A record against itself: a gust below its mean, or a negative deviation."""

import numpy as np

from windreport.core.arrays import BoolArray, FlagArray, FloatArray
from windreport.quality.flags import flag_where
from windreport.quality.resolution import infer_resolution

_BROKEN_COLUMN_SHARE = 0.1  # beyond it the gust or deviation column is at fault, not the mean


def gust_below_mean(values: FloatArray, maximum: FloatArray, resolution: float) -> BoolArray:
    """By more than the rounding of the two columns explains."""
    below = maximum < values
    if below.any():
        below = maximum < values - max(resolution, min(infer_resolution(maximum), 1)) - 1e-9
    return below


def consistency_test(
    values: FloatArray, maximum: FloatArray | None, std: FloatArray | None, resolution: float
) -> FlagArray | None:
    """Erroneous, unless so many records disagree that the mean is the more credible."""
    present = np.isfinite(values)
    faults = [] if maximum is None else [gust_below_mean(values, maximum, resolution)]
    faults += [] if std is None else [present & (std < 0)]
    if not faults:
        return None
    rare = [f & (f.sum() <= max(_BROKEN_COLUMN_SHARE * present.sum(), 1)) for f in faults]
    return flag_where(np.logical_or.reduce(rare), np.logical_or.reduce(faults))
