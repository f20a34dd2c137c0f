"""The example mast against values from brightwind 2.7.0, windkit 2.2.0 and SciPy."""

import json
from dataclasses import replace

import numpy as np
import pytest

from tests.climate_support import analyse
from tests.support import REPOSITORY, corpus
from windreport.project.folders import open_station
from windreport.reading.station import read_station


@pytest.fixture(scope="module")
def reference():
    return json.loads(corpus("../reference/mast.json").read_text(encoding="utf-8"))["cleaned"]


@pytest.fixture(scope="module")
def mast(reference):
    _, folder = open_station(REPOSITORY / "stations" / "demo-mast")
    qc = folder.settings.qc.model_copy(update={"profile": "basic"})
    settings = folder.settings.model_copy(update={"qc": qc})
    return analyse(read_station(replace(folder, settings=settings)))


def test_statistics_and_monthly_means(mast, reference):
    expected, speed, means = reference["anemometers"]["Spd80mN"], mast.wind.speed, mast.wind.means
    found = (speed.count, speed.mean_ms, speed.std_ms, speed.min_ms, speed.max_ms)
    assert found == pytest.approx([expected[k] for k in ("count", "mean", "std", "min", "max")])
    assert means.monthly.starts.astype(str).tolist() == list(expected["monthly_mean"])
    assert means.monthly.mean_ms == pytest.approx(list(expected["monthly_mean"].values()))
    coverage = list(expected["monthly_coverage"].values())
    assert means.monthly.coverage_pct / 100 == pytest.approx(coverage)
    assert means.mean_of_months_ms == pytest.approx(expected["momm"])


def test_sectors(mast, reference):
    expected, rose = reference["anemometers"]["Spd80mN"]["sectors"], mast.wind.rose
    assert rose.total.count == expected["n"]
    assert mast.wind.sector_frequency_pct == pytest.approx(expected["frequency_percent"])
    assert [sector.mean_ms for sector in rose.sectors] == pytest.approx(expected["mean_speed"])
    mean_cube = reference["weibull_Spd80mN_Dir78mS"]["mean_cube"]
    assert rose.total.power_density_wm2 == pytest.approx(0.6125 * mean_cube)


def test_likelihood_fits(mast, reference):
    scipy, rose = reference["weibull_Spd80mN_Dir78mS"]["scipy_mle"], mast.wind.rose
    fits = [mast.wind.weibull, *(part.weibull for part in (rose.total, *rose.sectors))]
    expected = [scipy["total_all_speeds_ignoring_vane"], scipy["total"], *scipy["sectors"]]
    found = np.array([(fit.scale_ms, fit.k) for fit in fits])
    assert found == pytest.approx(np.array([(e["A"], e["k"]) for e in expected]), abs=2e-4)


def test_energy_preserving_fits(mast, reference):
    windkit, rose = reference["weibull_Spd80mN_Dir78mS"]["windkit"], mast.wind.rose
    fits = [part.weibull_energy for part in (rose.total, *rose.sectors)]
    total = windkit["total_one_sector"]
    assert [fit.scale_ms for fit in fits] == pytest.approx([total["A"], *windkit["A"]])
    assert [fit.k for fit in fits] == pytest.approx([total["k"], *windkit["k"]])


def test_shear_on_both_sides(mast, reference):
    assert mast.shear.sensors == ("Spd80mN", "Spd60mN", "Spd40mN")
    for side, profile in (("N", mast.shear.profile), ("S", mast.shear.other_side.profile)):
        expected = reference["shear"][side]
        found = (profile.alpha, profile.count, profile.roughness_m)
        assert found == pytest.approx((expected["alpha"], expected["n"], expected["z0_m"]))
        assert profile.mean_ms == pytest.approx(expected["mean_speeds_80_60_40"])


def test_turbulence_at_15_ms(mast, reference):
    assert [row.sensor for row in mast.turbulence.sensors] == list(reference["anemometers"])
    for row in mast.turbulence.sensors:
        expected, found = reference["anemometers"][row.sensor]["ti_15"], row.at_15_ms
        assert found.count == expected["n"]
        assert (found.mean_pct, found.std_pct, found.p90_pct) == pytest.approx(
            [100 * expected[key] for key in ("mean", "std", "p90")]
        )


def test_air_density(mast, reference):
    expected = reference["air_density"]["iec_humid"]
    assert np.isfinite(mast.density.series_kgm3).sum() == expected["n"]
    assert mast.density.mean_kgm3 == pytest.approx(expected["mean"])
