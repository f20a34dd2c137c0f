import numpy as np
import pytest
from scipy import stats

from windreport.wind.correlation import circular_correlation, least_squares, veer_deg, veered_deg

RNG = np.random.default_rng


def test_a_weight_counts_like_repeating_the_pair():
    x, y, weight = RNG(0).random(40), RNG(1).random(40), RNG(2).integers(0, 7, 40)
    expected = stats.linregress(np.repeat(x, weight), np.repeat(y, weight))
    line = least_squares(x, y, weight / 6)
    assert (line.slope, line.offset_ms, line.r) == pytest.approx(expected[:3])


def test_a_constant_has_no_correlation():
    steady, varied = np.full(50, 3.3), RNG(0).uniform(0, 360, 50)
    assert least_squares(steady, varied) is None
    assert circular_correlation(steady, varied, np.ones(50)) is None


@pytest.mark.parametrize("turn", [0, 77, 180])
def test_the_circular_coefficient_is_its_pairwise_definition_wherever_north_is(turn):
    a = RNG(0).normal(0, 50, 60)
    b = a + RNG(1).normal(0, 25, 60)
    da, db = (np.sin(np.radians(v[:, None] - v)) for v in (a, b))
    expected = (da * db).sum() / np.sqrt((da**2).sum() * (db**2).sum())
    found = circular_correlation((a + turn) % 360, b % 360, np.ones(60))
    assert found == pytest.approx(expected)


def test_veer_is_by_sector_and_crosses_north():
    source = np.repeat([355.0, 180.0], 20)
    veer = veer_deg(source, np.repeat([15.0, 170.0], 20))
    assert veer[[0, 6, 3]] == pytest.approx([20, -10, 5])
    np.testing.assert_allclose(veered_deg(np.array([350, np.nan]), veer), [10, np.nan])
