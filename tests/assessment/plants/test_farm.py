import shutil

import numpy as np
import pandas as pd
import pytest

from tests.plant_support import (
    FARM,
    LONG_FARM,
    RATED_KW,
    assess_folder,
    assess_plant,
    long_table,
    pitch_curve,
    scada,
    write_plant,
)
from tests.support import codes, corpus
from windreport.core.errors import InputError

MWH = 1 / 6000  # of one kW in one record


def stopped(table, first=1000, last=1600):
    """The table with a stop, and the energy that it cost."""
    spell = table.index.isin(range(first, last))
    return table.assign(power=table["power"].mask(spell, 0)), table["power"][spell].sum() * MWH


def test_a_stop_is_counted_ranked_and_listed(tmp_path):
    faulty, lost = stopped(scada(seed=1))
    table = long_table(T10=faulty, T2=scada())
    farm = assess_plant(tmp_path, table, LONG_FARM).farm
    assert farm.production_mwh == pytest.approx(table["power"].sum() * MWH)
    assert (farm.losses_mwh, farm.stop_mwh) == pytest.approx((lost, lost), rel=0.02)
    potential = farm.production_mwh + farm.losses_mwh
    assert farm.efficiency_pct == pytest.approx(100 * farm.production_mwh / potential)
    assert [(t.id, t.rank) for t in farm.turbines] == [("T2", 1), ("T10", 2)]
    event = farm.largest_events[0]
    assert (event.turbine, event.cause) == ("T10", "stop")
    assert faulty["time"][1000] <= event.start < event.end <= faulty["time"][1600]


def test_wide_and_long_tables_agree(tmp_path):
    a, b = stopped(scada(14, seed=1))[0], scada(14)
    wide = a.merge(b, on="time", suffixes=(" A", " B"))
    settings = FARM.replace('"wind"', '"wind {turbine}"').replace('"power"', '"power {turbine}"')
    long = assess_plant(tmp_path, long_table(A=a, B=b), LONG_FARM, "long")
    assert assess_plant(tmp_path, wide, settings).to_dict()["farm"] == long.to_dict()["farm"]


def test_a_total_column_is_no_turbine(tmp_path):
    table = scada(3).rename(columns={"wind": "A wind", "power": "A power"})
    settings = FARM.replace('"wind"', '"{turbine} wind"').replace('"power"', '"{turbine} power"')
    results = assess_plant(tmp_path, table.assign(**{"Total power": table["A power"]}), settings)
    assert [turbine.id for turbine in results.farm.turbines] == ["A"]
    assert "farm_columns" in codes(results)


@pytest.mark.parametrize("method", ["robust", "published"])
def test_a_lone_month_stopped_throughout_is_zero(tmp_path, method):
    results = assess_plant(tmp_path, scada().assign(power=-3.0), FARM + f'filter = "{method}"')
    assert results.farm.efficiency_pct == 0
    assert "farm_generic_curve" in codes(results)


def test_a_limit_that_never_lifts_is_found_and_its_doubt_stated(tmp_path):
    table = scada()
    results = assess_plant(tmp_path, table.assign(power=table["power"].clip(upper=800)), FARM)
    truth = 100 * table["power"].clip(upper=800).sum() / table["power"].sum()
    assert results.farm.efficiency_pct == pytest.approx(truth, abs=6)
    assert results.farm.curtailment_mwh > 0.95 * results.farm.losses_mwh
    assert "farm_extrapolated" in codes(results)


def test_missing_data_is_missing_not_lost(tmp_path):
    table = scada(90)
    table.loc[500:900, "power"] = np.nan
    results = assess_plant(tmp_path, table[table["time"].dt.month != 2], FARM)
    farm = results.farm
    assert farm.efficiency_pct > 99.9
    assert (farm.months[1].efficiency_pct, farm.months[1].coverage_pct) == (None, 0)
    assert (farm.records.expected, farm.records.accepted) == (90 * 144, 62 * 144 - 401)
    assert "farm_coverage" in codes(results)


@pytest.mark.parametrize("reading", [0.0, 13.37])
def test_a_frozen_anemometer_is_set_aside(tmp_path, reading):
    table = scada()
    table.loc[1000:1599, "wind"] = reading
    results = assess_plant(tmp_path, table, FARM)
    assert results.farm.records.frozen == 600
    assert results.farm.efficiency_pct > 99.9
    assert results.farm.unassessed_mwh == pytest.approx(table["power"][1000:1600].sum() * MWH, 0.01)
    assert "farm_frozen_anemometer" in codes(results)


def gusty(curve, rated_kw=RATED_KW):
    """A month whose wind swells to 24 m/s and drops again every two days."""
    table = scada()
    swell = 12 - 12 * np.cos(np.arange(len(table)) * np.pi / 144)
    wind = abs(swell + np.random.default_rng(0).normal(0, 0.3, len(table))).round(2)
    return table.assign(wind=wind, power=rated_kw * curve(wind))


def test_a_low_cut_out_is_recognised_unless_another_is_set(tmp_path):
    table = gusty(lambda v: np.where(v < 20, pitch_curve(v), 0))
    assert assess_plant(tmp_path, table, FARM).farm.efficiency_pct == pytest.approx(100, abs=0.05)
    assert assess_plant(tmp_path, table, FARM + "cut_out_ms = 30", "b").farm.efficiency_pct < 70


def test_a_stop_that_outlasts_the_storm_is_a_loss(tmp_path):
    table = gusty(lambda v: np.where(v < 20, pitch_curve(v), 0))
    down = table.index.isin(range(130, 288))
    calmer_mwh = table["power"][down].sum() / 6000
    table.loc[down, "power"] = 0
    assert assess_plant(tmp_path, table, FARM).farm.stop_mwh == pytest.approx(calmer_mwh, rel=0.03)


@pytest.mark.parametrize(("rated_kw", "furls"), [(10, True), (RATED_KW, False)])
def test_only_a_small_turbine_furls(tmp_path, rated_kw, furls):
    table = gusty(lambda v: pitch_curve(v) * np.interp(v, [14, 16], [1, 0.25]), rated_kw)
    farm = assess_plant(tmp_path, table, FARM.replace(str(RATED_KW), str(rated_kw))).farm
    assert farm.efficiency_pct > 99.5 if furls else farm.efficiency_pct < 80


def test_noise_that_reaches_zero_in_light_wind_is_no_stop(tmp_path):
    table = scada()
    noise = np.random.default_rng(0).normal(0, 0.05 * RATED_KW, len(table))
    table["power"] = np.maximum(table["power"] + noise, 0)
    assert assess_plant(tmp_path, table, FARM).farm.efficiency_pct > 99.7


def test_scattered_underperformance_brings_a_warning(tmp_path):
    table = scada()
    assert "farm_scattered" not in codes(assess_plant(tmp_path, table, FARM, "sound"))
    table.loc[::7, "power"] /= 2
    assert "farm_scattered" in codes(assess_plant(tmp_path, table, FARM))


def test_turbines_that_print_alike_share_a_rank(tmp_path):
    other = scada()
    other.loc[other["power"].sub(300).abs().idxmin(), "power"] = 0
    turbines = assess_plant(tmp_path, long_table(A=scada(), B=other), LONG_FARM).farm.turbines
    assert turbines[1].losses_mwh > turbines[0].losses_mwh
    assert [turbine.rank for turbine in turbines] == [1, 1]


def test_a_storm_is_no_loss(tmp_path):
    table = scada()
    table.loc[1000:1099, "wind"] = np.linspace(28, 21, 100).round(2)
    table.loc[1000:1099, "power"] = 0
    farm = assess_plant(tmp_path, table, FARM).farm
    assert farm.efficiency_pct > 99.9
    assert farm.records.storm == 102


@pytest.mark.parametrize(("flag", "excluded"), [("erroneous", 7 * 144), ("correct", 0)])
def test_the_engineer_can_excuse_a_period(tmp_path, flag, excluded):
    folder = write_plant(tmp_path, long_table(A=stopped(scada())[0]), LONG_FARM)
    (folder / "flags.csv").write_text(
        f"sensor,start,end,flag,reason\nA,2021-01-07,2021-01-14,{flag},grid works\n"
    )
    farm = assess_folder(folder).farm
    assert farm.efficiency_pct > 99.9
    assert farm.records.excluded == excluded


def test_static_references_and_density(tmp_path):
    table = scada(31)
    kelvin = np.where(table.index < 2200, 258.15, 308.15)
    table["wind"] = (table["wind"] * np.cbrt(kelvin / 288.15)).round(2)
    table, lost = stopped(table.assign(air=kelvin), 3000, 3600)
    more = 'temperature_column = "air"\ntemperature_unit = "K"\npower_curve = "maker.csv"\n'
    folder = write_plant(
        tmp_path, table, FARM + more + "clean_start = 2021-01-01\nclean_end = 2021-01-15"
    )
    speed = np.arange(0, 24.6, 0.5)
    maker = pd.DataFrame({"speed_ms": speed, "power_kw": RATED_KW * pitch_curve(speed)})
    maker.to_csv(folder / "maker.csv", index=False)
    farm = assess_folder(folder).farm
    assert farm.density_kgm3 == pytest.approx(np.mean(101325 / 287.05 / kelvin), rel=0.001)
    assert farm.losses_mwh == pytest.approx(lost, rel=0.02)
    truth = 100 * farm.production_mwh / (farm.production_mwh + lost)
    for name in ("maker", "clean_period"):
        assert farm.references[name].efficiency_pct == pytest.approx(truth, abs=1)
        assert farm.references[name].production_of_reference_pct == pytest.approx(truth, abs=1)


def test_turbines_of_two_sizes(tmp_path):
    small = scada(14, seed=1).assign(power=lambda table: table["power"] / 4)
    settings = LONG_FARM + "turbine_rated_power_kw = { B = 500 }"
    farm = assess_plant(tmp_path, long_table(A=scada(14), B=small), settings).farm
    assert farm.rated_kw == 2500
    assert farm.efficiency_pct > 99.9


@pytest.mark.parametrize(("factor", "unit"), [(1000, "W"), (0.001, "MW")])
def test_power_in_the_wrong_unit_is_named_and_its_remedy_works(tmp_path, factor, unit):
    sound = scada(5)
    table = sound.assign(power=sound["power"] * factor)
    with pytest.raises(InputError, match=f'station.toml.*power_unit = "{unit}"'):
        assess_plant(tmp_path / "wrong", table, FARM)
    farm = assess_plant(tmp_path, table, FARM + f'power_unit = "{unit}"').farm
    assert farm.production_mwh == pytest.approx(sound["power"].sum() * MWH)


def test_energy_per_interval_in_place_of_power_is_an_alert(tmp_path):
    table = scada(scale_ms=10).assign(power=lambda table: table["power"] / 6)
    assert "farm_power_unit" in codes(assess_plant(tmp_path, table, FARM))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (FARM, "turbine_column"),
        (LONG_FARM.replace('"wind"', '"Ws"'), "speed_column names 'Ws'.*wind, power"),
        (LONG_FARM + 'temperature_column = "air"', "temperature_unit"),
        (LONG_FARM + "turbine_rated_power_kw = { C = 500 }", "turbines are A, B"),
        (LONG_FARM + "clean_start = 2021-01-01", "clean_end"),
    ],
)
def test_wrong_settings_are_named(tmp_path, settings, message):
    table = long_table(A=scada(2), B=scada(2, seed=1)).assign(air=285.0)
    with pytest.raises(InputError, match=message):
        assess_plant(tmp_path, table, settings)


def test_la_haute_borne_agrees_with_the_plants_own_file(tmp_path):
    source = corpus("scada/la-haute-borne")
    (tmp_path / "data").mkdir()
    shutil.copyfile(source / "scada.csv.gz", tmp_path / "data" / "scada.csv.gz")
    settings = FARM.replace('"wind"', '"Ws_avg"').replace('"power"', '"P_avg"')
    settings = settings.replace("2000", "2050") + 'turbine_column = "Wind_turbine_name"'
    (tmp_path / "station.toml").write_text(settings)
    farm, own = assess_folder(tmp_path).farm, pd.read_csv(source / "monthly_losses.csv")
    listed = (own["availability_kwh"] + own["curtailment_kwh"]) / 1000
    assert farm.production_mwh == pytest.approx(24629.6, rel=0.001)
    assert farm.losses_mwh == pytest.approx(listed.sum(), rel=0.15)
    assert np.corrcoef([month.losses_mwh for month in farm.months[:24]], listed)[0, 1] > 0.9
