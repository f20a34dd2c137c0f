import math

import numpy as np
import pytest
from scipy import stats

from windreport.core.weibull import (
    SectorWeibulls,
    Weibull,
    fit_energy,
    fit_histogram,
    fit_likelihood,
    fit_moments,
)


@pytest.mark.parametrize("seed", range(8))
def test_likelihood_fit_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    values = (rng.uniform(0.3, 12) * rng.weibull(rng.uniform(0.6, 6), 2000)).round(2)
    k, _, scale = stats.weibull_min.fit(values[values > 0], floc=0)
    fit = fit_likelihood(np.append(values, [0.0, np.nan]))
    assert (fit.k, fit.scale_ms) == pytest.approx((k, scale), rel=1e-3)


@pytest.mark.parametrize("values", [[], [0, 0], [3, 3, 3], [np.nan, 5]])
def test_likelihood_fit_needs_two_different_speeds(values):
    assert fit_likelihood(np.array(values, dtype=float)) is None


def test_rayleigh_moments_by_hand():
    rayleigh = Weibull(2, 8)
    assert rayleigh.mean_ms == pytest.approx(4 * math.sqrt(math.pi))
    assert rayleigh.power_density_wm2 == pytest.approx(0.6125 * 512 * 0.75 * math.sqrt(math.pi))
    assert rayleigh.quantile(1 - 1 / math.e) == pytest.approx(8)


@pytest.mark.parametrize("k", [0.7, 1.3, 2, 3.5, 9])
def test_moment_fits_recover_a_known_distribution(k):
    truth = stats.weibull_min(k, scale=6.5)
    mean, cube = truth.mean(), truth.moment(3)
    edges = np.arange(0, 400, 0.02)
    for fit in (
        fit_moments(mean, cube),
        fit_energy(mean, cube, truth.sf(mean)),
        fit_histogram(edges, np.diff(truth.cdf(edges))),
    ):
        assert (fit.k, fit.scale_ms) == pytest.approx((k, 6.5), rel=2e-3)


def test_an_empty_sector_counts_for_nothing():
    sectors = SectorWeibulls(np.array([30, 10, 0.0]), np.array([4, 8, np.nan]), np.ones(3))
    assert sectors.moment(1) == pytest.approx(5)
