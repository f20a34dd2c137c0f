"""The usual requirements of a measurement campaign, each met or not."""

import math
from dataclasses import dataclass, replace

import numpy as np

from windreport.assessment.energy import LEAST_HEIGHT_RATIO
from windreport.assessment.exchange import height_m
from windreport.assessment.long_term import USUAL_R, USUAL_REFERENCE_YEARS
from windreport.assessment.results import Assessment, Surroundings
from windreport.core.arrays import BoolArray, FloatArray
from windreport.core.messages import Message, msg, msg_n
from windreport.wind.alignment import DAY_S, Series, calendar_edges_s
from windreport.wind.energy import YEAR_DAYS

RECOVERY_PCT = 90
MONTH_PCT = 70
_YEAR_DAYS = 364  # a campaign's first and last day are seldom whole
_LEAST_MONTH_DAYS = 7  # a shorter stub of a month at either end of the period is not judged
_SLACK = 1e-9


@dataclass(frozen=True)
class Criterion:
    """``met`` is ``None`` where the inputs do not allow a verdict."""

    id: str
    label: Message
    found: Message
    met: bool | None


def add_criteria(a: Assessment, surroundings: Surroundings) -> Assessment:
    """Of the primary anemometer's own accepted readings: nothing borrowed or filled counts."""
    if a.cleaned is None:
        return a
    record = a.cleaned.accepted
    nothing = np.full(record.axis.times.size, np.nan)
    speed = next((c.values for c in record.channels if c.id == a.primary.speed), nothing)
    series = Series.of(record.axis.times[0], record.axis.interval_minutes, speed, nothing)
    return replace(a, criteria=(*_of_record(series), _of_height(a), *_of_long_term(a)))


def _down(value: float, digits: int) -> float:
    """Rounded down, so that a figure just short of its limit never prints as the limit."""
    return float(math.floor(value * 10**digits + _SLACK) / 10**digits)


def _of_record(series: Series) -> list[Criterion]:
    grid = series.grid
    edges = calendar_edges_s(grid, "M")
    inside = np.clip(edges, grid.start_s, grid.end_s)
    month_pct, length = 100 * series.means(inside)[1], np.diff(inside)
    judged = length >= min(_LEAST_MONTH_DAYS * DAY_S, length.max())
    worst = int(np.where(judged, month_pct, np.inf).argmin())
    days, recovery = _longest_run_days(series, inside, month_pct > 0), 100 * series.weight.mean()
    months = max(_down(days * 12 / YEAR_DAYS, 1), 12.0 if days >= _YEAR_DAYS else 0.0)
    return [
        Criterion(
            "twelve_months",
            msg("Twelve consecutive months of measurement"),
            msg("{months:.1f} months", months=months)
            if months >= 1
            else msg_n("{count} day", "{count} days", round(days)),
            days >= _YEAR_DAYS,
        ),
        Criterion(
            "recovery",
            msg("At least {limit} % recovery after quality control", limit=RECOVERY_PCT),
            msg("{share:.1f} %", share=_down(recovery, 1)),
            bool(recovery >= RECOVERY_PCT - _SLACK),
        ),
        Criterion(
            "worst_month",
            msg("No month under {limit} %", limit=MONTH_PCT),
            msg(
                "Lowest: {share:.1f} % in {month:month}",
                share=_down(month_pct[worst], 1),
                month=np.datetime64(int(edges[worst]), "s"),
            ),
            bool(month_pct[worst] >= MONTH_PCT - _SLACK),
        ),
    ]


def _longest_run_days(series: Series, edges_s: FloatArray, has_data: BoolArray) -> float:
    """From first to last reading, in the longest run of months that each hold some."""
    starts = series.grid.edges_s[:-1][series.weight > 0]
    longest = 0.0
    for begin, end in edges_s[np.flatnonzero(np.diff(has_data, prepend=0, append=0))].reshape(
        -1, 2
    ):
        run = starts[(starts >= begin) & (starts < end)]
        if run.size:
            longest = max(longest, float(run[-1] - run[0]) + series.grid.step_s)
    return longest / DAY_S


def _of_height(a: Assessment) -> Criterion:
    label = msg("Top anemometer at two thirds of hub height or more")
    energy, top_m = a.inputs.settings.energy, height_m(a)
    if top_m is None:
        return Criterion("height", label, msg("Height not given"), None)
    if energy is None or energy.hub_height_m is None:
        return Criterion("height", label, msg("No hub height set"), None)
    found = msg("{top:g} m for a hub at {hub:g} m", top=top_m, hub=energy.hub_height_m)
    met = top_m >= LEAST_HEIGHT_RATIO * energy.hub_height_m - _SLACK
    return Criterion("height", label, found, met)


def _of_long_term(a: Assessment) -> list[Criterion]:
    if a.long_term is None:
        label = msg("Corrected to the long term")
        if a.inputs.settings.long_term.reference is None:
            return [Criterion("long_term", label, msg("No reference set"), None)]
        return [Criterion("long_term", label, msg("The reference cannot be used"), False)]
    shared, years, r = a.long_term.concurrent, a.long_term.reference.years, a.long_term.regression.r
    span = (shared.end - shared.start) / np.timedelta64(
        1, "D"
    ) + a.long_term.interval_minutes / 1440
    return [
        Criterion(
            "concurrent_year",
            msg("A year measured together with the reference"),
            msg_n("{count} day", "{count} days", math.floor(shared.days)),
            bool(span >= _YEAR_DAYS and shared.days >= RECOVERY_PCT / 100 * _YEAR_DAYS),
        ),
        Criterion(
            "reference_years",
            msg("About {limit} years of reference data", limit=USUAL_REFERENCE_YEARS),
            msg("{years:.1f} years", years=_down(years, 1)),
            years >= USUAL_REFERENCE_YEARS - 0.5,
        ),
        Criterion(
            "correlation",
            msg("Correlation with the reference of {limit:g} or more", limit=USUAL_R),
            msg("r = {r:.2f}", r=r if r >= USUAL_R else _down(r, 2)),
            r >= USUAL_R,
        ),
    ]
