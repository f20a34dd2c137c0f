"""Runs of consecutive records."""

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray, IntArray, TimeArray


def grown(seeds: BoolArray, allowed: BoolArray) -> BoolArray:
    """The unbroken runs of ``allowed`` that hold a seed."""
    run = np.cumsum(~allowed)
    seeded = np.bincount(run[seeds & allowed], minlength=run.size + 1) > 0
    return np.asarray(allowed & seeded[run])


def window_mean(values: FloatArray, size: int) -> FloatArray:
    """The mean of every ``size`` consecutive values; empty if there are fewer."""
    total = np.concatenate([[0.0], np.cumsum(values)])
    return np.asarray((total[size:] - total[:-size]) / size)


def covered(windows: BoolArray, size: int, length: int) -> BoolArray:
    """The records that lie in any of the marked windows of :func:`window_mean`."""
    if not windows.size:
        return np.zeros(length, bool)
    return np.convolve(windows.astype(float), np.ones(size)) > 0


def calendar(times: TimeArray, unit: str = "M") -> tuple[TimeArray, IntArray]:
    """Every month (or day, or year) from the first time to the last, and each time's place."""
    floored = times.astype(f"M8[{unit}]")
    return np.arange(floored[0], floored[-1] + 1), (floored - floored[0]).astype(np.int64)


def likely_spells(evidence: FloatArray, cost: float) -> BoolArray:
    """The spells that gather the most evidence when each beginning and end has a cost.

    This is the most likely path of a two-state hidden Markov model.
    """
    before, after = _carried(evidence, cost), _carried(evidence[::-1], cost)[::-1]
    return np.asarray(before + evidence + after > 0)


def _carried(evidence: FloatArray, cost: float) -> FloatArray:
    """The running sum of the evidence before each record, held within ±cost.

    Steps of "add, then clip" compose into another such step, so doubling replaces a loop.
    """
    total = np.concatenate([[-2 * cost], evidence[:-1]])[: evidence.size]
    low, high = np.full(total.size, -cost), np.full(total.size, cost)
    span = 1
    while span < total.size and (low[span:] < high[span:]).any():
        low[span:], high[span:] = [
            np.minimum(np.maximum(bound[:-span] + total[span:], low[span:]), high[span:])
            for bound in (low, high)
        ]
        total[span:] = total[span:] + total[:-span]
        span *= 2
    return low
