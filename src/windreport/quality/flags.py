"""Flags. A test gives one per record, or ``None`` when the data cannot support it."""

from collections.abc import Iterable
from functools import reduce

import numpy as np

from windreport.core.arrays import BoolArray, FlagArray, FloatArray

MISSING, CORRECT, SUSPICIOUS, ERRONEOUS = -1, 0, 1, 2
WORDS = ("correct", "suspicious", "erroneous")  # by flag

Findings = dict[str, FlagArray | None]


def flag_where(
    erroneous: BoolArray | bool = False, suspicious: BoolArray | bool = False
) -> FlagArray:
    """Flags from conditions, of which at least one is an array. The worse one wins."""
    grave = np.asarray(erroneous, np.int8) * np.int8(ERRONEOUS)
    return np.asarray(np.maximum(grave, suspicious), np.int8)


def worst(findings: Iterable[FlagArray | None], size: int) -> FlagArray:
    """The worst flag of each record among the tests that were evaluated."""
    evaluated = (flags for flags in findings if flags is not None)
    return reduce(np.maximum, evaluated, np.zeros(size, np.int8))


def vote(votes: Iterable[FlagArray | None], size: int) -> FlagArray:
    """The published global flag: one erroneous vote decides, and two suspicious ones do."""
    cast = [flags for flags in votes if flags is not None]
    doubts = sum((flags == SUSPICIOUS for flags in cast), np.zeros(size, np.int8))
    return flag_where(worst(cast, size) == ERRONEOUS, doubts >= 2)


def without(values: FloatArray, unwanted: BoolArray) -> FloatArray:
    """The values with NaN in place of the unwanted ones. The input is never changed."""
    return np.where(unwanted, np.nan, values) if unwanted.any() else values
