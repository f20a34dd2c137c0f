import itertools

import numpy as np
import pytest
from scipy.stats import norm

from tests.plant_support import RATED_KW, pitch_curve, scada, stall_curve
from windreport.plants import anomalies, balance, curves, spells, turbines
from windreport.plants.anomalies import State


def operation(speed, power, months=1):
    return turbines.Operation(speed, power, np.arange(speed.size) * months // speed.size)


def sound(**options):
    table = scada(**options)
    return table["wind"].to_numpy(), table["power"].to_numpy() / RATED_KW


def judged(own, *sisters):
    judgement = turbines.judge_robustly(own, turbines.references([own, *sisters])[0])
    return judgement, turbines.lost_power(own, judgement)


def test_efficiency_by_hand():
    assert balance.efficiency_pct(90, 10) == 90
    assert balance.efficiency_pct(-2, 10) == 0
    assert balance.efficiency_pct(0, 0) is None


def test_gaussian_fit_recovers_its_parameters():
    speed = np.linspace(0, 20, 200)
    found = curves.fit_gaussian(speed, 1.02 * norm.cdf(speed, 8.4, 2.2) - 0.01)
    assert (found.mu_ms, found.sigma_ms, found.s, found.m) == pytest.approx((8.4, 2.2, 1.02, 0.01))


@pytest.mark.parametrize(("others", "caught"), [(8, False), (10, True)])
def test_published_filter_needs_three_deviations(others, caught):
    # One error among n equal ones lies √n deviations above their mean.
    power = np.array([0.51] * others + [0.3])
    found = anomalies.published_filter(np.full(power.size, 8.1), power, np.full(power.size, 0.5))
    assert found.tolist() == [False] * others + [caught]


def test_published_limit_is_capped_at_four_fifths_of_the_curve():
    power = np.array([1.0, 1.0, 0.25, 0.1])
    found = anomalies.published_filter(np.full(4, 15.0), power, np.ones(4))
    assert found.tolist() == [False, False, False, True]


@pytest.mark.parametrize("seed", range(5))
def test_likely_spells_are_the_best_of_all_paths(seed):
    evidence = np.random.default_rng(seed).normal(0, 2, 11)
    paths = np.array(list(itertools.product([0, 1], repeat=11)))
    changes = np.abs(np.diff(paths, prepend=0, append=0)).sum(axis=1)
    best = paths[np.argmax(paths @ evidence - 1.5 * changes)]
    assert spells.likely_spells(evidence, 1.5).tolist() == best.astype(bool).tolist()


@pytest.mark.parametrize("curve", [pitch_curve, stall_curve])
@pytest.mark.parametrize("scale_ms", [5, 8, 12])
def test_a_sound_month_has_no_losses(curve, scale_ms):
    speed, power = sound(curve=curve, scale_ms=scale_ms, seed=scale_ms)
    assert judged(operation(speed, power))[1].sum() < 0.001 * power.sum()


FAULTS = {
    State.STOP: lambda power, rng: 0 * power,
    State.CURTAILMENT: lambda power, rng: np.minimum(power, rng.uniform(0.1, 0.6)),
    State.UNDERPERFORMANCE: lambda power, rng: 0.6 * power,
}


@pytest.mark.parametrize("curve", [pitch_curve, stall_curve])
@pytest.mark.parametrize("share", [0.03, 0.3])
@pytest.mark.parametrize("cause", FAULTS)
def test_the_energy_taken_out_of_a_lone_month_is_found(curve, share, cause):
    speed, power = sound(curve=curve, seed=3, scale_ms=9)
    rng, faulty = np.random.default_rng(1), power.copy()
    for part in np.array_split(np.arange(power.size), 6):
        spell = part[: round(share * part.size)]
        faulty[spell] = FAULTS[cause](power[spell], rng)
    judgement, lost = judged(operation(speed, faulty))
    found = balance.efficiency_pct(faulty.sum(), lost.sum())
    assert found == pytest.approx(100 * faulty.sum() / power.sum(), abs=0.5)
    # Above the rated wind speed, derating is power held at a limit.
    least = 0.5 if cause == State.UNDERPERFORMANCE else 0.9
    assert lost[judgement.state == cause].sum() > least * lost.sum()


@pytest.mark.parametrize("fault", [lambda p: 0 * p, lambda p: np.minimum(p, 0.2), lambda p: p / 2])
def test_a_month_of_faults_borrows_the_other_months_curve(fault):
    speed, power = sound(days=90)
    own = operation(speed, power.copy(), months=3)
    second = own.month == 1
    own.power[second] = fault(power[second])
    lost = judged(own)[1]
    assert lost[second].sum() == pytest.approx((power - own.power).sum(), rel=0.03)


def test_a_turbine_at_half_power_throughout_borrows_its_sisters_curve():
    speed, power = sound()
    judgement, lost = judged(operation(speed, power / 2), operation(*sound(seed=1)))
    assert lost.sum() == pytest.approx(power.sum() / 2, rel=0.05)
    assert judgement.sources[0] == "sisters"


def test_a_storm_excuses_the_wait_for_a_restart_but_no_other_stop():
    speed = np.array([18, 21, 21, 19, 18, 22, 24, 26, 23, 21, 19, 15, 14.0])
    power = np.array([1, 0, 0, 1, 1, 1, 0.5, 0, 0, 0, 0.4, 0, 0])
    assert np.flatnonzero(anomalies.storm_shutdown(speed, power, 25)).tolist() == [6, 7, 8, 9, 10]


def test_a_repeated_calm_is_frozen_only_against_other_evidence():
    speed = np.array([0.0] * 8 + [4.31] + [7.27] * 6 + [7.5] * 3)
    still = np.zeros(speed.size, bool)
    assert np.flatnonzero(anomalies.frozen_speed(speed, still, 10)).tolist() == [*range(9, 15)]
    assert anomalies.frozen_speed(speed, ~still, 10).sum() == 14
    assert not anomalies.frozen_speed(speed.round(), ~still, 10).any()


def test_events_by_hand():
    times = np.datetime64("2021-01-01T00:00:00") + np.array([0, 1, 2, 9]) * np.timedelta64(1, "h")
    state, lost = np.array([1, 2, 2, 3], np.int8), np.array([1.5, 1, 1, 0.2])
    events = balance.loss_events(times, 60, state, lost, np.array([6.0, 7, 8, 9]))
    assert (events.end - events.start).astype(int).tolist() == [3 * 3600, 3600]
    assert events.cause.tolist() == [State.CURTAILMENT, State.UNDERPERFORMANCE]
    assert events.lost_mwh.tolist() == [3.5, 0.2]
    assert events.mean_speed_ms.tolist() == [7, 9]
