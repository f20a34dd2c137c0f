import math

import numpy as np
import pytest

from tests.climate_support import analysed, at_sea_level, sensor
from tests.support import codes, weather
from windreport.wind.density import air_density_kgm3, density_aloft, density_from_altitude
from windreport.wind.turbulence import category

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
VANE = sensor("direction", "direction", height_m=10)
AIR = (sensor("speed", height_m=10), sensor("t", "temperature"), sensor("p", "pressure"))


def mast(**columns):
    """Columns of (height, exponent), from the weather's speed at 80 m."""
    table = weather(days=10)
    return table.assign(**{c: table.speed * (z / 80) ** a for c, (z, a) in columns.items()})


def test_shear_follows_the_booms_on_the_primarys_side(tmp_path):
    _, r = analysed(
        tmp_path,
        mast(n80=(80, 0), s80=(80, 0), s40=(40, 0.1), n40=(40, 0.2), s60=(60, 0.1)),
        sensor("n80", height_m=80, boom_deg=350),
        sensor("s80", height_m=80, boom_deg=180),
        sensor("s60", height_m=60, boom_deg=180),
        sensor("s40", height_m=40, boom_deg=180),
        sensor("n40", height_m=40, boom_deg=10),
    )
    assert (r.shear.sensors, r.shear.one_side) == (("n80", "n40"), True)
    assert r.shear.alpha == pytest.approx(0.2)
    assert r.shear.other_side.profile.alpha == pytest.approx(0.1)
    assert r.shear.by_sector is None
    assert r.wind.power_class.power_density_wm2 == pytest.approx(
        r.wind.power_density_wm2 * (50 / 80) ** 0.6
    )


def test_without_booms_the_first_at_each_height_serves(tmp_path):
    table = mast(a=(40, 0.3), b=(40, 0.1))
    sensors = (sensor("a", height_m=40), sensor("speed", height_m=80), sensor("b", height_m=40))
    shear = analysed(tmp_path, table, *sensors)[1].shear
    assert (shear.sensors, shear.alpha) == (("speed", "a"), pytest.approx(0.3))
    assert shear.profile.count == (table.a > 3).sum()


def test_opposite_booms_serve_when_there_are_no_others(tmp_path):
    sensors = (sensor("speed", height_m=80, boom_deg=0), sensor("a", height_m=40, boom_deg=180))
    shear = analysed(tmp_path, mast(a=(40, 0.2)), *sensors)[1].shear
    assert (shear.alpha, shear.one_side) == (pytest.approx(0.2), False)


def test_a_short_lived_anemometer_does_not_discard_the_others_records(tmp_path):
    table = mast(a=(60, 0.2), b=(40, 0.2))
    table.loc[50:, "a"] = np.nan
    sensors = (sensor("speed", height_m=80), sensor("a", height_m=60), sensor("b", height_m=40))
    assert analysed(tmp_path, table, *sensors)[1].shear.sensors == ("speed", "b")


def test_log_law_and_shear_by_hour_and_sector(tmp_path):
    table = weather(days=10)
    night = table.time.dt.hour < 6
    table["direction"] = np.where(night, 91.0, 268.0)
    table["low"] = table.speed * np.where(night, 0.5**0.3, math.log(40 / 0.1) / math.log(80 / 0.1))
    sensors = (sensor("speed", height_m=80), sensor("low", height_m=40), VANE)
    shear = analysed(tmp_path / "all", table, *sensors)[1].shear
    assert shear.by_hour.alpha[:6] == pytest.approx(0.3)
    assert shear.by_sector.alpha[3] == pytest.approx(0.3)
    assert np.isnan(shear.by_sector.alpha[0])
    assert shear.by_month.alpha[0] == pytest.approx(shear.alpha)
    by_day = analysed(tmp_path / "day", table[~night], *sensors)[1]
    assert by_day.shear.profile.roughness_m == pytest.approx(0.1)
    assert "uneven_hours" in codes(by_day)


def test_swapped_heights_are_reported_and_kept_out_of_the_power_class(tmp_path):
    sensors = (sensor("speed", height_m=80), sensor("a", height_m=40))
    _, r = analysed(tmp_path, mast(a=(40, -0.2)), *sensors)
    assert "unusual_shear" in codes(r)
    assert (r.shear.profile.roughness_m, r.wind.power_class.alpha) == (None, 1 / 7)


@pytest.mark.parametrize("height", [80, 78, None])
def test_no_shear_without_two_distinct_heights(tmp_path, height):
    sensors = (sensor("speed", height_m=80), sensor("a", height_m=height))
    _, r = analysed(tmp_path, mast(a=(78, 0.2)), *sensors)
    assert r.shear is None
    assert "height_m" in str(r.omitted["shear"])


@pytest.mark.parametrize(
    ("p90_pct", "expected"), [(13.4, "C"), (13.5, "B"), (17.9, "A"), (20.2, "A+"), (20.3, None)]
)
def test_categories_at_15_ms(p90_pct, expected):
    # The curves are at 13.48, 15.73, 17.97 and 20.22 %.
    assert category(15, p90_pct) == expected


@pytest.mark.parametrize("minutes", [10, 60])
def test_turbulence_of_a_site_just_inside_category_b(tmp_path, minutes):
    table = weather(days=12 * minutes, minutes=minutes, scale_ms=10)
    table["sd"] = 0.135 * (0.75 * table.speed + 5.6)
    table.loc[:99, "sd"] = 0  # not logged
    _, r = analysed(tmp_path, table, sensor("speed", height_m=10, std_column="sd"), VANE)
    found, logged = r.turbulence, table[100:]
    near = logged[(logged.speed >= 14.5) & (logged.speed < 15.5)]
    assert found.at_15_ms.count == len(near)
    assert found.at_15_ms.p90_pct == pytest.approx(100 * (near.sd / near.speed).quantile(0.9))
    west = logged[(logged.speed >= 4) & (logged.direction >= 255) & (logged.direction < 285)]
    assert found.by_sector[9].mean_pct == pytest.approx(100 * (west.sd / west.speed).mean())
    if minutes == 10:
        assert (found.check.category, found.check.complete) == ("B", True)
    else:
        assert found.check is None


@pytest.mark.parametrize(("altitude", "density"), [(0, 1.225), (1000, 1.1116), (3000, 0.9091)])
def test_the_standard_atmosphere(altitude, density):
    assert density_from_altitude(altitude) == pytest.approx(density, abs=2e-4)
    assert density_aloft(1.225, altitude) == pytest.approx(density, abs=2e-4)


def test_moist_air_is_lighter():
    # Dalton's law with the 2339 Pa of saturated vapour at 20 °C.
    expected = ((101325 - 2339) / 287.05 + 2339 / 461.5) / 293.15
    found = air_density_kgm3(np.array([20.0]), np.array([1013.25]), 100.0)
    assert found == pytest.approx(expected, abs=5e-4)


def air(pressure_hpa):
    """At 1,000 m in the standard atmosphere: 8.5 °C, 898.75 hPa and 1.1116 kg/m³."""
    table = weather(days=4)
    swing = np.resize([-0.2, 0.2], len(table))
    return table.assign(t=8.5 + swing, p=pressure_hpa + swing)


@pytest.mark.parametrize(
    ("pressure", "sensors", "change", "source", "inferred"),
    [
        (898.75, 3, None, "measured", False),
        (1013.25, 3, None, "sea_level_pressure", True),
        (1013.25, 3, at_sea_level, "sea_level_pressure", False),
        (0, 2, None, "temperature", False),
        (0, 1, None, "altitude", False),
    ],
)
def test_every_source_of_density_agrees(tmp_path, pressure, sensors, change, source, inferred):
    options = {"settings": "altitude_m = 1000", "change": change}
    _, r = analysed(tmp_path, air(pressure), *AIR[:sensors], **options)
    assert (r.density.source, r.density.sea_level_inferred) == (source, inferred)
    assert r.density.mean_kgm3 == pytest.approx(1.1116, abs=5e-4)
    assert (r.density.series_kgm3 is None) == (source == "altitude")
    assert r.wind.site.power_density_wm2 / r.wind.power_density_wm2 == pytest.approx(0.9066, 1e-3)
    assert "series_kgm3" not in r.to_dict()["density"]


def test_sea_level_pressure_without_an_altitude_gives_no_density(tmp_path):
    _, r = analysed(tmp_path, air(1013), *AIR, change=at_sea_level)
    assert r.density is None
    assert "altitude_m" in str(r.omitted["density"])


def test_pressure_at_odds_with_the_altitude_and_thin_air_are_reported(tmp_path):
    _, r = analysed(tmp_path, air(800), *AIR, settings="altitude_m = 20")
    assert codes(r) >= {"pressure_against_altitude", "thin_air"}


def test_fahrenheit_taken_for_celsius_is_reported(tmp_path):
    table = air(1013)
    _, r = analysed(tmp_path, table.assign(t=table.t * 1.8 + 32), *AIR)
    assert "unusual_temperature" in codes(r)


def test_extremes_tell_of_gusts_and_of_rejected_readings(tmp_path):
    table = weather(days=365, minutes=60)
    table["gust"] = 1.5 * table.speed
    highest = table.speed.max()
    table.loc[5, ["speed", "gust"]] = 400
    _, r = analysed(tmp_path, table, sensor("speed", height_m=10, max_column="gust"))
    assert (r.extremes.highest_ms, r.extremes.rejected_above) == (highest, 1)
    assert r.extremes.gust_ms == pytest.approx(1.5 * highest)
