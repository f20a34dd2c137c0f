import numpy as np
import pytest
from scipy import stats

from windreport.plants import regressions


@pytest.mark.parametrize(
    ("kelvin", "sun", "by_five", "by_seven"),
    [(274.58, 1.87, 89.48, 80.05), (297.34, 7.98, 200.35, 214.60)],
)
def test_worked_example_of_martin_fernandez(kelvin, sun, by_five, by_seven):
    case = regressions.published_case(amorphous=False, tilt_deg=30)
    found = regressions.published_estimate(np.full(2, sun), np.array([kelvin, np.nan]), case, 30)
    assert 31 * found == pytest.approx([by_five, by_seven], rel=0.005)


@pytest.mark.parametrize(
    ("amorphous", "tilt_deg", "expected"),
    [
        (False, 20, 5.3887 + 2 * 2.8238 - 7.7662 * 0.93969),
        (False, 0, 5.3887 + 2 * 2.8238 - 7.7662 * 0.99452),  # held at 6°
        (False, 60, -1.4823 + 2 * 2.9759),
        (True, 15, -1.9959 + 2 * 2.9354),
    ],
)
def test_published_cases_by_hand(amorphous, tilt_deg, expected):
    case = regressions.published_case(amorphous, tilt_deg)
    found = regressions.published_estimate(np.array([4.0]), np.array([np.nan]), case, tilt_deg)
    assert found[0] == pytest.approx(expected, abs=1e-3)


def test_no_negative_energy_and_none_in_the_dark():
    sun, kelvin = np.array([0.05, 0.05, 0]), np.array([300, np.nan, 215])
    assert regressions.published_estimate(sun, kelvin, "crystalline_30", 30).tolist() == [0, 0, 0]


def test_statistics_match_scipy():
    rng = np.random.default_rng(0)
    sun = rng.uniform(1, 8, 40)
    observed = 3 * np.sqrt(sun) + rng.normal(0, 0.5, 40)
    fit = regressions.fit(regressions.terms_of({"H": sun}), observed, ["sqrt_H"], sun > 0)
    line = stats.linregress(np.sqrt(sun), observed)
    slope = fit.coefficients["sqrt_H"]
    assert (slope.value, slope.t) == pytest.approx((line.slope, line.slope / line.stderr))
    assert (fit.r2, fit.f) == pytest.approx((line.rvalue**2, slope.t**2))
    assert fit.adjusted_r2 == pytest.approx(1 - (1 - line.rvalue**2) * 39 / 38)
    assert np.log([slope.p, fit.f_p]) == pytest.approx(np.log(line.pvalue))
    spread = observed.std() * np.sqrt(1 - line.rvalue**2)
    assert fit.rmse_pct == pytest.approx(100 * spread / observed.mean())


def test_terms_without_effect_are_eliminated():
    rng = np.random.default_rng(1)
    weather = {"H": rng.uniform(1, 8, 300), "T": rng.uniform(270, 300, 300)}
    weather |= {"W": rng.uniform(20, 90, 300), "v": np.full(300, 3.0)}
    observed = 15 + 0.8 * weather["H"] - 0.05 * weather["T"] + rng.normal(0, 0.1, 300)
    terms = regressions.terms_of(weather)
    fit = regressions.fit(terms, observed, regressions.MODELS["1"], observed > 0)
    assert fit.eliminated == ("v", "W")
    assert fit.values == pytest.approx({"const": 15, "T": -0.05, "H": 0.8}, rel=0.03)


def test_a_model_that_repeats_another_for_want_of_temperature_is_left_out():
    assert list(regressions.possible_models(regressions.terms_of({"H": np.ones(3)}))) == [*"13457"]
