"""The sunshine at a wind station that measures irradiance."""

from dataclasses import dataclass, replace

import numpy as np

from windreport.assessment.results import Assessment
from windreport.core.arrays import FloatArray, IntArray, TimeArray
from windreport.core.messages import msg
from windreport.plants.choice import LEAST_MONTH_DAYS
from windreport.plants.daily import Series, daily_total
from windreport.plants.spells import calendar

_MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True)
class SolarResults:
    """From complete days. The monthly values run from January, over all years."""

    sensor: str
    days: int
    coverage_pct: float
    mean_daily_kwh_m2: float
    max_daily_kwh_m2: float
    yearly_kwh_m2: float | None  # needs a week of every calendar month
    monthly_daily_kwh_m2: FloatArray
    monthly_days: IntArray


def add_solar(a: Assessment) -> Assessment:
    """Daily irradiation from the first irradiance sensor that has a complete day."""
    channels = a.cleaned.accepted.of_kind("irradiance") if a.cleaned else []
    if not a.cleaned or not channels:
        return a
    axis = a.cleaned.accepted.axis
    days = calendar(axis.times, "D")[0]
    for channel in channels:
        series = Series(axis.times, axis.interval_minutes, channel.values)
        irradiation = daily_total(series, days) / 1000
        if (irradiation > 0).any():
            return replace(a, solar=_results(channel.id, days, irradiation))
    return a.omitting("solar", msg("No day has accepted irradiance readings from dawn to dusk."))


def _results(sensor: str, days: TimeArray, irradiation: FloatArray) -> SolarResults:
    complete = np.isfinite(irradiation)
    month, values = days[complete].astype("M8[M]").astype(np.int64) % 12, irradiation[complete]
    count = np.bincount(month, minlength=12)
    monthly = np.bincount(month, values, 12) / np.where(count, count, np.nan)
    return SolarResults(
        sensor=sensor,
        days=values.size,
        coverage_pct=100 * values.size / days.size,
        mean_daily_kwh_m2=float(values.mean()),
        max_daily_kwh_m2=float(values.max()),
        yearly_kwh_m2=float(monthly @ _MONTH_DAYS) if count.min() >= LEAST_MONTH_DAYS else None,
        monthly_daily_kwh_m2=monthly,
        monthly_days=count,
    )
