import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support import weather
from windreport.wind.climate import wind_climate
from windreport.wind.power_class import power_class

pytestmark = pytest.mark.filterwarnings("error")
KNOT = 1852 / 3600


def climate(speed, direction=np.nan, minutes=60, start="2021-01-01", **options):
    speed = np.asarray(speed, dtype=float)
    times = np.datetime64(start, "s") + np.arange(speed.size) * 60 * minutes
    return wind_climate(times, minutes, speed, np.zeros(speed.size) + direction, **options)


def weibull(size=60_000, k=2.0, scale=7.0):
    exact = stats.weibull_min.ppf((np.arange(size) + 0.5) / size, k, scale=scale)
    return np.random.default_rng(0).permutation(exact)


def test_no_speed_gives_no_climate():
    assert climate([np.nan, np.nan]) is None


def test_sectors_include_their_lower_edge_and_360_is_north():
    found = climate([5] * 5, np.array([345, 360, 14.99, 15, 344.99]))
    assert found.sector_frequency_pct.tolist() == [60, 20, *[0] * 9, 20]
    assert found.prevailing_deg == 0


def test_calms_count_in_the_mean_and_have_no_direction():
    found = climate([0, 0.4, 4, 6, 9.6, np.nan], np.array([90, 90, 180, 180, np.nan, 270]))
    assert (found.mean_ms, found.calm_pct) == (4, 20)
    assert found.coverage_pct == pytest.approx(500 / 6)
    assert found.sector_frequency_pct[[3, 6]] == pytest.approx([100 / 3, 200 / 3])
    assert found.rose.coverage_pct == pytest.approx(400 / 6)


def test_a_calm_threshold_moves_the_rose_and_leaves_the_mean():
    found = climate([0, 0.5, 4, 7.5], np.array([90, 90, 180, 180]), calm_threshold_ms=0.5)
    assert (found.mean_ms, found.calm_pct, found.sector_frequency_pct[6]) == (3, 50, 100)


@pytest.mark.parametrize("sectors", [8, 16])
def test_the_fixed_frequencies_keep_twelve_sectors(sectors):
    found = climate([5, 5], np.array([31.0, 200.0]), sectors=sectors)
    assert len(found.rose.sectors) == sectors
    assert np.flatnonzero(found.sector_frequency_pct).tolist() == [1, 7]


def test_joint_table_and_energy_rose():
    rose = climate([1, 7.2 / 3.6 - 2e-16, 3, 4], np.array([0, 0, 90, 90])).rose
    assert rose.table.counts[:, [0, 3]].tolist() == [[1, 0], [1, 1], [0, 1]]
    assert rose.table.class_pct.tolist() == [25, 50, 25]
    assert rose.energy_pct[[0, 3]] == pytest.approx([9, 91])
    assert rose.energy_deg == 90


def test_the_last_speed_class_loses_no_record():
    table = climate([5] * 200 + [45], 10).rose.table
    assert (table.from_ms[-1], table.class_counts[-1], table.counts.sum()) == (20, 1, 201)


def test_both_fits_recover_a_weibull():
    found = climate(weibull())
    for fit in (found.weibull, found.weibull_energy):
        assert (fit.k, fit.scale_ms) == pytest.approx((2, 7), rel=0.006)
    assert found.power_density_wm2 == pytest.approx(0.6125 * 343 * math.gamma(2.5), rel=1e-3)
    shares = np.array(found.duration.share_pct) / 100
    assert found.duration.speed_ms == pytest.approx(7 * np.sqrt(-np.log(shares)), rel=1e-3)


def test_fits_are_judged_with_the_calms_accounted_for():
    found = climate(np.append(weibull(), np.zeros(20_000)))
    assert found.weibull.k == pytest.approx(2, rel=1e-3)
    assert found.weibull_check.share_pct == 75
    assert abs(found.weibull_check.power_error_pct) < 0.1
    assert abs(found.weibull_energy_check.power_error_pct) < 0.7
    assert found.histogram.calm_pct[0] == 25


@pytest.mark.parametrize(
    ("step", "width"), [(0.1 * KNOT, 0.5), (0.2, 0.5), (0.44704, 0.5), (KNOT, 1), (1, 1)]
)
def test_coarse_speeds_leave_no_comb_and_no_shift(step, width):
    found = climate(np.round(weibull() / step) * step, resolution_ms=step)
    exact = 100 * np.diff(stats.weibull_min.cdf(found.histogram.edges_ms, 2, scale=7))
    assert found.histogram.bin_ms == width
    # Even spreading cannot follow the steep rise from zero within the first bin.
    assert found.histogram.frequency_pct[1:] == pytest.approx(exact[1:], abs=0.25)
    assert found.weibull_energy.scale_ms == pytest.approx(7, rel=0.006)


@pytest.mark.parametrize("sectors", [8, 12, 16])
@pytest.mark.parametrize("step", [10, 22.5, 45])
def test_a_coarse_vane_favours_no_sector(step, sectors):
    direction = np.round(np.tile(np.arange(0, 360, step), 1000))  # 22.5 is written as 22
    found = climate(weibull(direction.size), direction, sectors=sectors)
    assert found.rose.frequency_pct == pytest.approx(100 / sectors, abs=0.1)
    assert found.sector_frequency_pct == pytest.approx(100 / 12, abs=0.1)
    fits_exactly = (step, sectors) in [(10, 12), (22.5, 16), (45, 8)]
    assert found.rose.spread_step_deg == (None if fits_exactly else step)


def test_compass_points_on_sector_edges_do_not_turn_the_rose():
    direction = np.concatenate([np.arange(0, 360, 22.5), [337.5, 0, 22.5] * 1000])
    shares = climate(np.full(direction.size, 5), direction, sectors=8).rose.frequency_pct
    assert shares[1] == pytest.approx(shares[7], abs=0.2)


def test_means_over_time_match_pandas():
    table = weather(days=500, minutes=30, start="1969-03-10")
    table.loc[3000:5000, "speed"] = np.nan
    speed = table.set_index("time").speed
    means = climate(speed, minutes=30, start="1969-03-10").means
    months, when = speed.resample("MS"), speed.index
    assert means.monthly.mean_ms == pytest.approx(months.mean().to_numpy(), nan_ok=True)
    possible = 48 * months.count().index.days_in_month
    assert means.monthly.coverage_pct == pytest.approx((100 * months.count() / possible).to_numpy())
    assert means.daily.mean_ms == pytest.approx(speed.resample("D").mean().to_numpy(), nan_ok=True)
    assert means.mean_of_months_ms == pytest.approx(speed.groupby(when.month).mean().mean())
    assert [year.year for year in means.years] == [1969, 1970]
    assert means.years[1].monthly_mean_ms[1] == pytest.approx(speed["1970-02"].mean())
    assert means.years[0].coverage_pct == pytest.approx(speed["1969"].count() / 365 / 0.48)
    grid = speed.groupby([when.month, when.hour]).mean().unstack()
    assert means.diurnal.month_hour_ms == pytest.approx(grid.to_numpy())
    assert means.diurnal.slot_ms == pytest.approx(speed.groupby(when.time).mean().to_numpy())


def test_two_winters_do_not_bias_the_mean_of_months():
    days = pd.date_range("2021-01-01", "2022-03-31")
    found = climate(np.where(days.month <= 3, 8, 4), minutes=1440)
    assert found.means.mean_of_months_ms == 5
    assert found.mean_ms == pytest.approx((180 * 8 + 275 * 4) / 455)
    assert found.means.diurnal is None


def test_part_of_a_year_has_no_mean_of_months():
    assert climate(weibull(300), minutes=1440).means.mean_of_months_ms is None


@pytest.mark.parametrize(
    ("power", "height", "number"),
    [(0, 10, 1), (100, 10, 1), (101, 10, 2), (400, 10, 6), (401, 10, 7), (450, 50, 4)],
)
def test_power_classes_of_elliott(power, height, number):
    assert power_class(power, height).number == number


def test_other_heights_are_brought_to_the_nearer_reference():
    measured, assumed = power_class(800, 100, alpha=1 / 3), power_class(200, 20)
    assert (measured.height_m, measured.power_density_wm2) == (50, pytest.approx(400))
    assert (assumed.height_m, assumed.number) == (10, 2)
    assert assumed.power_density_wm2 == pytest.approx(200 / 2 ** (3 / 7))
    assert "assumed" in str(assumed.method)
    assert "0.333" in str(measured.method)
    assert power_class(200, None) is None
