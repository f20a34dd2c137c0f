"""Equal stretches of a series, found by sorting their hashes."""

import numpy as np
from numpy.typing import NDArray

from windreport.core.arrays import FloatArray, IntArray
from windreport.quality.runs import DECIMALS

Hashes = NDArray[np.uint64]

_BASE = 0x9E3779B97F4A7C15  # odd, so that it has an inverse modulo 2⁶⁴
_MIXER = np.uint64(0xBF58476D1CE4E5B9)
_NO_READING = -1e9


def symbols(*series: FloatArray) -> Hashes:
    """One well-mixed number per record, equal where all the series are; a gap equals a gap."""
    mixed = np.zeros(series[0].size, np.uint64)
    for values in series:
        finite = np.where(np.abs(values) < -_NO_READING, values, _NO_READING)
        whole = np.rint(finite * 10**DECIMALS).astype(np.int64).view(np.uint64)
        mixed = (mixed + whole + np.uint64(_BASE)) * _MIXER
        mixed ^= mixed >> np.uint64(29)
    return mixed


class Stretches:
    """Polynomial hashes of any stretch of a series, each in constant time."""

    def __init__(self, coded: Hashes) -> None:
        powers, self._inverses = (
            np.cumprod(np.full(coded.size, base, np.uint64))
            for base in (_BASE, pow(_BASE, -1, 2**64))
        )
        self._running = np.concatenate([np.zeros(1, np.uint64), np.cumsum(coded * powers)])

    def twins(self, starts: IntArray, ends: IntArray) -> tuple[IntArray, IntArray]:
        """The stretches that have an equal, as indices into ``starts``, and their group numbers.

        Groups are contiguous, and in the order of ``starts`` within.
        """
        hashes = (self._running[ends] - self._running[starts]) * self._inverses[starts]
        ordered = np.sort(hashes)
        repeated = np.unique(ordered[1:][ordered[1:] == ordered[:-1]])
        if not repeated.size:
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        group = np.minimum(np.searchsorted(repeated, hashes), repeated.size - 1)
        index = np.flatnonzero(repeated[group] == hashes)
        index = index[np.argsort(group[index], kind="stable")]
        return index, group[index]
