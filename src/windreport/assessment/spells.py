"""Flagged spells: consecutive readings of one sensor with one flag and one main cause."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from windreport.assessment.anemograms import end_of
from windreport.core.arrays import FlagArray, FloatArray, IntArray
from windreport.core.messages import Message, msg
from windreport.quality.catalogue import TESTS
from windreport.quality.flags import CORRECT, ERRONEOUS, SUSPICIOUS, WORDS
from windreport.quality.runs import runs
from windreport.reading.record import ManualFlag, TimeAxis

_NAMES = tuple(TESTS)
_MANUAL = _NAMES.index("manual")
# A wake follows the direction and not the clock: its spells would bury all the others.
_NO_SPELLS = _NAMES.index("shadow")
_NO_VOTE = "regression"


@dataclass(frozen=True)
class Spell:
    """The end is excluded. ``tests`` are all that raised any of its readings, the cause first."""

    sensor: str
    start: np.datetime64
    end: np.datetime64
    records: int
    flag: str
    tests: tuple[str, ...]
    reason: Message


def raised_bits(tests: Mapping[str, FlagArray], index: IntArray) -> IntArray:
    """For the records at ``index``, a bit for each test of the catalogue that raised them."""
    bits = np.zeros(index.size, np.int64)
    for name, flags in tests.items():
        if flags.any():
            bits |= (flags[index] > CORRECT).astype(np.int64) << _NAMES.index(name)
    return bits


def raised_names(bits: int) -> tuple[str, ...]:
    """The tests that :func:`raised_bits` stands for."""
    return tuple(name for place, name in enumerate(_NAMES) if bits >> place & 1)


def find_spells(
    axis: TimeAxis,
    flags: Mapping[str, FlagArray],
    tests: Mapping[str, Mapping[str, FlagArray]],
    manual_flags: Sequence[ManualFlag],
    manual_lines: Mapping[str, FloatArray],
    least: int = SUSPICIOUS,
) -> tuple[Spell, ...]:
    """Erroneous before suspicious, then the longest first; none milder than ``least``."""
    edges = np.append(axis.times, end_of(axis))
    spells: list[Spell] = []
    labels: dict[tuple[int, int], tuple[str, ...]] = {}
    for sensor, verdict in flags.items():
        index = np.flatnonzero(verdict >= least)
        if not index.size:
            continue
        grade, cause = verdict[index], _causes(tests[sensor], verdict, index)
        line = np.nan_to_num(manual_lines[sensor][index], nan=-1) if sensor in manual_lines else 0
        kind = (np.where(cause == _MANUAL, line, 0).astype(np.int64) * 64 + cause) * 4 + grade
        # Missing readings do not end an erroneous spell: a dead sensor is one fault.
        skipped = np.diff(np.cumsum(verdict >= CORRECT)[index])
        joined = np.where(grade[1:] == ERRONEOUS, skipped, np.diff(index)) == 1
        starts, ends = runs(joined & (kind[1:] == kind[:-1]))
        bits = np.bitwise_or.reduceat(raised_bits(tests[sensor], index), starts)
        columns = (kind[starts].tolist(), bits.tolist(), (ends - starts).tolist())
        times = edges[index[starts]], edges[index[ends - 1] + 1]
        for code, raised, records, start, end in zip(*columns, *times, strict=True):
            number, main, flag = code // 256, code // 4 % 64, code % 4
            if main == _NO_SPELLS:
                continue
            if (main, raised) not in labels:
                labels[main, raised] = (_NAMES[main], *raised_names(raised & ~(1 << main)))
            reason = TESTS[_NAMES[main]].reason
            if main == _MANUAL and (own := manual_flags[number].reason):
                reason = msg("Marked in flags.csv: {reason}", reason=own)
            names = labels[main, raised]
            spells.append(Spell(sensor, start, end, records, WORDS[flag], names, reason))
    return tuple(sorted(spells, key=lambda spell: (spell.flag != "erroneous", -spell.records)))


def _causes(tests: Mapping[str, FlagArray], verdict: FlagArray, index: IntArray) -> IntArray:
    """The first test in the catalogue that is as severe as each record's global flag."""
    cause, grade = np.zeros(index.size, np.int64), verdict[index]
    for name in reversed(_NAMES):
        if name in tests and name != _NO_VOTE and tests[name].any():
            cause[tests[name][index] >= grade] = _NAMES.index(name)
    return cause
