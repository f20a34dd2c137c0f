"""The range and step tests, and the Weibull limits that they share with the trend tests."""

from dataclasses import dataclass

import numpy as np

from windreport.core.arrays import FlagArray, FloatArray
from windreport.core.weibull import Weibull, fit_counts
from windreport.project.qc import QcSettings
from windreport.quality.flags import flag_where
from windreport.quality.runs import steps, tally

FEWEST_VALUES = 30  # a fit to fewer says nothing about its tail


@dataclass(frozen=True)
class Limits:
    """In the unit of the quantity. The fit is ``None`` when the settings give the limits."""

    suspicious_above: float
    erroneous_above: float
    k: float | None = None
    scale: float | None = None

    @classmethod
    def of(cls, fit: Weibull, qc: QcSettings) -> "Limits":
        """The percentiles c·(−ln(1−p))^(1/k) (Berruezo Juandeaburre 2013)."""
        mild, grave = qc.suspicious_percentile / 100, qc.erroneous_percentile / 100
        return cls(fit.quantile(mild), fit.quantile(grave), fit.k, fit.scale_ms)

    def grade(self, values: FloatArray) -> FlagArray:
        return flag_where(values > self.erroneous_above, values > self.suspicious_above)


@dataclass(frozen=True)
class Graded:
    flags: FlagArray
    limits: Limits


def weibull_limits(
    values: FloatArray,
    qc: QcSettings,
    suspicious: float | None = None,
    erroneous: float | None = None,
) -> Limits | None:
    """Limits from a fit to the positive values, except for those that are given."""
    if suspicious is not None and erroneous is not None:
        return Limits(suspicious, erroneous)
    distinct, counts = tally(values[values > 0])
    fit = fit_counts(distinct, counts) if counts.sum() >= FEWEST_VALUES else None
    if fit is None:
        return None
    fitted = Limits.of(fit, qc)
    grave = erroneous or max(fitted.erroneous_above, suspicious or 0)
    return Limits(min(suspicious or fitted.suspicious_above, grave), grave, fit.k, fit.scale_ms)


def range_test(speed_ms: FloatArray, qc: QcSettings) -> Graded | None:
    """Speeds beyond the Weibull limits of the speed."""
    limits = weibull_limits(speed_ms, qc, qc.range_suspicious_ms, qc.range_erroneous_ms)
    return Graded(limits.grade(speed_ms), limits) if limits else None


def step_test(speed_ms: FloatArray, qc: QcSettings) -> Graded | None:
    """Both records of a change beyond the Weibull limits of the changes; never across a gap."""
    sizes = steps(speed_ms)
    limits = weibull_limits(sizes, qc, qc.step_suspicious_ms, qc.step_erroneous_ms)
    return Graded(at_both_ends(limits.grade(sizes), 2), limits) if limits else None


def at_both_ends(window_flags: FlagArray, records: int) -> FlagArray:
    """Give each window's flag to its first and its last record; the worse flag wins."""
    return np.maximum(
        np.pad(window_flags, (0, records - 1)), np.pad(window_flags, (records - 1, 0))
    )
