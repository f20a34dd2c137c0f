"""Means over time: by month, by day, and by the time of day."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from windreport.core.arrays import FloatArray, IntArray, TimeArray
from windreport.core.constants import DAY_MINUTES
from windreport.core.serialise import UNPUBLISHED
from windreport.wind.statistics import cube, group_means, power_density_wm2, ratio

MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
DAYS_FOR_A_MONTH = 10.0  # with less data, a calendar month is not represented
_STUB = np.timedelta64(12, "h")


def without_stubs(times: TimeArray) -> slice:
    """The records left when a few hours in another month, at either end, are set aside.

    End stamps leave such a stub, which would pass for a month, or even a year, in a table.
    """
    if times[-1] - times[0] < np.timedelta64(27, "D"):
        return slice(0, times.size)
    step = times[1] - times[0]
    first, last = (times[0] + _STUB).astype("M8[M]"), (times[-1] + step - _STUB).astype("M8[M]")
    start, end = np.searchsorted(times, np.array([first, last + 1]).astype(times.dtype))
    return slice(int(start), int(end))


@dataclass(frozen=True)
class Calendar:
    """Where each record of a time axis falls. Indices count from 0."""

    interval_minutes: float
    months: TimeArray  # every month from the first to the last
    days: TimeArray
    month_index: IntArray  # into months
    day_index: IntArray
    month: IntArray  # of the year
    minute: IntArray  # of the day

    @classmethod
    def of(cls, times: TimeArray, interval_minutes: float) -> "Calendar":
        """For rising times."""
        day, minute = np.divmod(times.astype("M8[s]").astype(np.int64) // 60, DAY_MINUTES)
        days = np.arange(day[0], day[-1] + 1).astype("M8[D]")
        month = days.astype("M8[M]").astype(np.int64)[day - day[0]]
        months = np.arange(month[0], month[-1] + 1).astype("M8[M]")
        return cls(
            interval_minutes, months, days, month - month[0], day - day[0], month % 12, minute
        )

    @property
    def hour(self) -> IntArray:
        return self.minute // 60

    @property
    def resolves_day(self) -> bool:
        """Whether the interval is short enough to show a daily cycle."""
        return self.interval_minutes <= DAY_MINUTES / 4

    @property
    def years(self) -> IntArray:
        first, last = self.months[[0, -1]].astype(np.int64) // 12 + 1970
        return np.arange(first, last + 1)

    @property
    def year_index(self) -> IntArray:
        year: IntArray = (self.month_index + self.month[0]) // 12
        return year

    def possible(self, periods: TimeArray) -> FloatArray:
        """How many records each of these whole days, months or years has room for."""
        length = (periods + 1).astype("M8[D]") - periods.astype("M8[D]")
        records: FloatArray = length.astype(np.float64) * DAY_MINUTES / self.interval_minutes
        return records

    def seasonal_coverage_pct(self, counts: IntArray) -> FloatArray:
        """Counts by calendar month as shares of the whole months that the period touches."""
        possible = np.bincount(self.months.astype(np.int64) % 12, self.possible(self.months), 12)
        return _pct(ratio(counts, possible))

    def days_watched(self, values: FloatArray, by: Literal["M", "Y"]) -> FloatArray:
        """The days with readings in each month or year; a thinner day than usual counts in part.

        Unlike coverage, this does justice to an hourly axis that is filled every third hour.
        """
        counts = group_means(self.day_index, values, self.days.size)[1]
        share = np.minimum(counts / np.median(counts[counts > 0]), 1.0)
        period = self.days.astype(f"M8[{by}]").astype(np.int64)
        return np.bincount(period - period[0], share).astype(np.float64)

    def covers_year(self, values: FloatArray) -> bool:
        """Whether every calendar month is represented, among values with at least one number."""
        days = np.bincount(self.months.astype(np.int64) % 12, self.days_watched(values, "M"), 12)
        # A record longer than a day stands for all of its days.
        return bool(days.min() * max(self.interval_minutes / DAY_MINUTES, 1) >= DAYS_FOR_A_MONTH)


@dataclass(frozen=True)
class YearMeans:
    """One calendar year. Coverage is of the whole month or year, also where the record is not."""

    year: int
    mean_ms: float
    coverage_pct: float
    monthly_mean_ms: FloatArray  # from January
    monthly_coverage_pct: FloatArray  # NaN outside the period


@dataclass(frozen=True)
class Seasons:
    """Each calendar month from January, with the records of all years pooled."""

    mean_ms: FloatArray
    power_density_wm2: FloatArray
    coverage_pct: FloatArray

    @property
    def months(self) -> int:
        """How many have a reading."""
        return int(np.isfinite(self.mean_ms).sum())


@dataclass(frozen=True)
class Diurnal:
    """The daily cycle. Hours are those in which some record starts."""

    hours: IntArray
    mean_ms: FloatArray
    month_hour_ms: FloatArray  # [calendar month][hour]
    lowest_ms: float  # of month_hour_ms
    highest_ms: float
    least_coverage_pct: float  # of any six hours in a row
    most_coverage_pct: float
    slot_hours: FloatArray = field(metadata=UNPUBLISHED)  # the middle of each interval of the day
    slot_ms: FloatArray = field(metadata=UNPUBLISHED)
    month_slot_ms: FloatArray = field(metadata=UNPUBLISHED)


@dataclass(frozen=True)
class Series:
    """Consecutive months or days."""

    starts: TimeArray
    mean_ms: FloatArray
    coverage_pct: FloatArray


@dataclass(frozen=True)
class TimeMeans:
    mean_of_months_ms: float | None  # the twelve calendar months with equal weight; needs them all
    years: tuple[YearMeans, ...]
    seasons: Seasons
    diurnal: Diurnal | None
    monthly: Series = field(metadata=UNPUBLISHED)
    daily: Series = field(metadata=UNPUBLISHED)


def time_means(speed_ms: FloatArray, calendar: Calendar) -> TimeMeans:
    """Of a series with at least one number."""
    monthly = _series(speed_ms, calendar, calendar.months, calendar.month_index)
    mean, counts = group_means(calendar.month, speed_ms, 12)
    mean_cube, _ = group_means(calendar.month, cube(speed_ms), 12)
    power = power_density_wm2(1.0) * mean_cube
    return TimeMeans(
        mean_of_months_ms=float(mean.mean()) if calendar.covers_year(speed_ms) else None,
        years=_years(speed_ms, calendar, monthly),
        seasons=Seasons(mean, power, calendar.seasonal_coverage_pct(counts)),
        diurnal=_diurnal(speed_ms, calendar) if calendar.resolves_day else None,
        monthly=monthly,
        daily=_series(speed_ms, calendar, calendar.days, calendar.day_index),
    )


def month_hour_means(values: FloatArray, calendar: Calendar) -> FloatArray:
    """As [calendar month][hour of the day]."""
    return group_means(calendar.month * 24 + calendar.hour, values, 12 * 24)[0].reshape(12, 24)


def _pct(share: FloatArray) -> FloatArray:
    # An interval that does not divide the day can put one record too many in a day or month.
    return np.minimum(100 * share, 100.0)


def _series(speed_ms: FloatArray, calendar: Calendar, starts: TimeArray, index: IntArray) -> Series:
    mean, counts = group_means(index, speed_ms, starts.size)
    return Series(starts, mean, _pct(counts / calendar.possible(starts)))


def _years(speed_ms: FloatArray, calendar: Calendar, monthly: Series) -> tuple[YearMeans, ...]:
    years = calendar.years
    mean, counts = group_means(calendar.year_index, speed_ms, years.size)
    coverage = _pct(counts / calendar.possible((years - 1970).astype("M8[Y]")))
    grid = np.full((2, years.size * 12), np.nan)
    first = int(calendar.month[0])
    grid[:, first : first + monthly.starts.size] = monthly.mean_ms, monthly.coverage_pct
    return tuple(
        YearMeans(int(year), float(mean[i]), float(coverage[i]), *grid[:, 12 * i : 12 * i + 12])
        for i, year in enumerate(years)
    )


def _diurnal(speed_ms: FloatArray, calendar: Calendar) -> Diurnal:
    hourly, counts = group_means(calendar.hour, speed_ms, 24)
    hours = np.flatnonzero(counts)
    table = month_hour_means(speed_ms, calendar)[:, hours]
    quarters = (np.arange(24)[:, None] + np.arange(6)) % 24
    possible = np.bincount(calendar.hour, minlength=24)
    coverage = 100 * ratio(counts[quarters].sum(axis=1), possible[quarters].sum(axis=1))
    step = max(round(calendar.interval_minutes), 1)
    slot, size = calendar.minute // step, -(-DAY_MINUTES // step)
    by_month, _ = group_means(calendar.month * size + slot, speed_ms, 12 * size)
    return Diurnal(
        hours=hours,
        mean_ms=hourly[hours],
        month_hour_ms=table,
        lowest_ms=float(np.nanmin(table)),
        highest_ms=float(np.nanmax(table)),
        least_coverage_pct=float(np.nanmin(coverage)),
        most_coverage_pct=float(np.nanmax(coverage)),
        slot_hours=(np.arange(size) + 0.5) * step / 60,
        slot_ms=group_means(slot, speed_ms, size)[0],
        month_slot_ms=by_month.reshape(12, size),
    )
