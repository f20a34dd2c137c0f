"""Runs and windows of records, all in linear time. A span includes its start but not its end."""

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray, IntArray

DECIMALS = 6  # differences beyond these come from binary arithmetic, not from the sensor
_CELLS_PER_UNIT, _MOST_CELLS = 2000, 1_000_000  # the mean of two three-decimal values fits


def spans(mask: BoolArray) -> tuple[IntArray, IntArray]:
    """The starts and ends of the runs of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def runs(same: BoolArray) -> tuple[IntArray, IntArray]:
    """The starts and ends of runs, given whether each record but the first continues one."""
    edges = np.flatnonzero(np.concatenate([[True], ~same, [True]]))
    return edges[:-1], edges[1:]


def cover(starts: IntArray, ends: IntArray, size: int) -> BoolArray:
    """The records inside any of the spans, which may overlap or overhang."""
    if not starts.size:
        return np.zeros(size, bool)
    order = np.argsort(starts, kind="stable")
    starts, ends = np.clip(starts[order], 0, size), np.clip(ends[order], 0, size)
    reached = np.maximum.accumulate(np.maximum(ends, starts))
    begins = np.maximum(starts, np.append(0, reached[:-1]))
    edges = np.concatenate([[0], np.stack([begins, reached], axis=1).ravel(), [size]])
    return np.repeat(np.arange(edges.size - 1) % 2 == 1, np.diff(edges))


def totals(values: BoolArray | FloatArray, starts: IntArray, ends: IntArray) -> FloatArray:
    """The sum over each span."""
    running = np.insert(np.cumsum(values, dtype=np.int32 if values.dtype == bool else None), 0, 0)
    return np.asarray(running[ends] - running[starts], np.float64)


def tally(values: FloatArray) -> tuple[FloatArray, IntArray]:
    """The distinct finite values in order, and how often each occurs.

    Logged values have few decimals, and counting those is many times faster than sorting them.
    """
    finite = values[np.isfinite(values)]
    if (cells := _cells(finite)) is None:
        return np.unique(finite, return_counts=True)
    counts = np.bincount(cells - cells.min())
    used = np.flatnonzero(counts > 0)
    return (used + cells.min()) / _CELLS_PER_UNIT, counts[used]


def levels(finite: FloatArray) -> tuple[FloatArray, IntArray]:
    """The distinct values in order, and each value's place among them."""
    if (cells := _cells(finite)) is None:
        return np.unique(finite, return_inverse=True)
    lowest = cells.min()
    used = np.flatnonzero(np.bincount(cells - lowest) > 0)
    place = np.empty(used[-1] + 1, np.int64)
    place[used] = np.arange(used.size)
    return (used + lowest) / _CELLS_PER_UNIT, place[cells - lowest]


def _cells(finite: FloatArray) -> IntArray | None:
    """The values as whole numbers, if that loses nothing and they lie close together."""
    if not finite.size or np.abs(finite).max() > _MOST_CELLS:
        return None
    cells = np.rint(finite * _CELLS_PER_UNIT)
    exact = (cells / _CELLS_PER_UNIT == finite).all() and np.ptp(cells) < _MOST_CELLS
    return cells.astype(np.int64) if exact else None


def lasting(mask: BoolArray, records: float) -> BoolArray:
    """The runs of true values that are at least so long."""
    starts, ends = spans(mask)
    long = ends - starts >= records
    return cover(starts[long], ends[long], mask.size)


def window_max(values: FloatArray, records: int) -> FloatArray:
    """The maximum of every full window, by its first record; NaN if the window holds one."""
    width = 1
    while width < records:
        shift = min(width, records - width)
        values = np.maximum(values[:-shift], values[shift:])
        width += shift
    return values


def steps(values: FloatArray) -> FloatArray:
    """The size of the change from each record to the next; NaN beside a gap."""
    return np.abs(np.diff(values)).round(DECIMALS)


def typical_step(values: FloatArray) -> float:
    """The mean step, with the largest 2 % cut down so that faults do not inflate it."""
    sizes = np.abs(np.diff(values))
    sizes = sizes[np.isfinite(sizes)]
    return float(np.minimum(sizes, np.quantile(sizes, 0.98)).mean()) if sizes.size else 0.0


def pick(values: FloatArray, index: IntArray) -> FloatArray:
    """The values at the indices; NaN beyond either end."""
    inside = (index >= 0) & (index < values.size)
    return np.where(inside, values[np.clip(index, 0, values.size - 1)], np.nan)


def nearest(values: FloatArray, index: IntArray, direction: int, reach: int = 3) -> FloatArray:
    """The first reading at or within ``reach`` of each index, looking back (-1) or ahead (1)."""
    found = pick(values, index)
    for distance in range(1, reach):
        found = np.where(np.isnan(found), pick(values, index + direction * distance), found)
    return found
