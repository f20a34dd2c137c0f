"""Turbulence intensity, σ/v within each record, against the curves of IEC 61400-1."""

import math
from dataclasses import dataclass

import numpy as np

from windreport.core.arrays import FloatArray, IntArray

# The reference intensity of each category, from the calmest up.
CATEGORIES = {"C": 0.12, "B": 0.14, "A": 0.16, "A+": 0.18}
REFERENCE_MS = 15
# About 0.6 to 1.6 times a usual rated speed: where turbulence does most of the fatigue damage.
CHECKED_MS = (7, 18)
FEWEST_RECORDS = 10  # for a 90th percentile
FEWEST_TO_CHECK = 50  # five records beyond the percentile, so that no single one decides
_LAST_BIN_MS = 40


@dataclass(frozen=True)
class Intensity:
    """Of a group of records. Only the mean is given for a small group."""

    count: int
    mean_pct: float = math.nan
    std_pct: float = math.nan
    p90_pct: float = math.nan


@dataclass(frozen=True)
class SpeedBin:
    """The records within half a metre per second of ``speed_ms``, lower edge included."""

    speed_ms: int
    intensity: Intensity


@dataclass(frozen=True)
class CategoryCheck:
    """The lowest category whose curve no checked bin's 90th percentile exceeds."""

    category: str | None  # None: above them all
    from_ms: int  # the bins that had enough records
    to_ms: int
    deciding_ms: int  # the bin that stands highest against the curves
    complete: bool  # the bins reach the reference speed


def iec_curve_pct(reference: float, speed_ms: FloatArray) -> FloatArray:
    """The normal turbulence model as an intensity, I_ref·(0.75 + 5.6/v)."""
    return 100 * reference * (0.75 + 5.6 / speed_ms)


def intensity_pct(speed_ms: FloatArray, std_ms: FloatArray) -> FloatArray:
    """σ/v; NaN where either is missing or 0, since a turning rotor always varies."""
    return 100 * std_ms / np.where((speed_ms > 0) & (std_ms > 0), speed_ms, np.nan)


def summarise(values: FloatArray) -> Intensity:
    """Of intensities, ignoring NaN."""
    values = values[np.isfinite(values)]
    if values.size < FEWEST_RECORDS:
        return Intensity(values.size, float(values.mean()) if values.size else math.nan)
    p90 = float(np.quantile(values, 0.9))
    return Intensity(values.size, float(values.mean()), float(values.std(ddof=1)), p90)


def at_speed(speed_ms: FloatArray, values: FloatArray, centre_ms: int) -> Intensity:
    """Of the intensities in one 1 m/s bin."""
    return summarise(values[(speed_ms >= centre_ms - 0.5) & (speed_ms < centre_ms + 0.5)])


def by_speed(speed_ms: FloatArray, values: FloatArray) -> tuple[SpeedBin, ...]:
    """Every bin from 1 m/s up that has a record."""
    bins = (SpeedBin(v, at_speed(speed_ms, values, v)) for v in range(1, _LAST_BIN_MS + 1))
    return tuple(found for found in bins if found.intensity.count)


def by_sector(sector: IntArray, sectors: int, values: FloatArray) -> tuple[Intensity, ...]:
    """From north."""
    return tuple(summarise(values[sector == number]) for number in range(sectors))


def category(speed_ms: float, p90_pct: float) -> str | None:
    """The lowest category whose curve is not below this point; ``None`` above them all."""
    needed = p90_pct / float(iec_curve_pct(1.0, np.array(speed_ms)))
    return next((name for name, reference in CATEGORIES.items() if needed <= reference), None)


def check_category(bins: tuple[SpeedBin, ...]) -> CategoryCheck | None:
    """``None`` if no bin in the checked range has enough records."""
    low, high = CHECKED_MS
    checked = [b for b in bins if low <= b.speed_ms <= high]
    checked = [b for b in checked if b.intensity.count >= FEWEST_TO_CHECK]
    if not checked:
        return None
    speeds = np.array([b.speed_ms for b in checked], dtype=np.float64)
    p90 = np.array([b.intensity.p90_pct for b in checked])
    worst = checked[int(np.argmax(p90 / iec_curve_pct(1.0, speeds)))]
    return CategoryCheck(
        category=category(worst.speed_ms, worst.intensity.p90_pct),
        from_ms=checked[0].speed_ms,
        to_ms=checked[-1].speed_ms,
        deciding_ms=worst.speed_ms,
        complete=checked[-1].speed_ms >= REFERENCE_MS,
    )
