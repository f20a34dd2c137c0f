"""``[terrain]``, ``[prospect]`` and ``[resource_map]``."""

import pytest

import windreport
from tests.atlas_support import histogram_station, prospect
from windreport.core.errors import InputError
from windreport.project.terrain import TerrainSettings

OBSTACLE = "[[terrain.obstacles]]\nheight_m = 5\ndistances_m = [50, 60]\nbearings_deg = "


def test_short_forms_of_a_rose():
    assert TerrainSettings(roughness=0).roughness == (((0.0002,),),) * 12
    rose = TerrainSettings(roughness=[0.1, [[[0, 0.03, 0.1, 0.4], 500], [0.2]]] * 6).roughness
    assert rose[0] == ((0.1,),)
    assert rose[1][0] == pytest.approx((0.038, 500), abs=0.0014)


@pytest.mark.parametrize(
    ("terrain", "complaint"),
    [
        (f"roughness = {[[[0.03]]] * 11}", r"terrain.roughness: needs twelve.*has 11"),
        (f"roughness = {[[[0.03, 500]]] * 12}", "sector 1 .*last without a distance"),
        (f"roughness = {[[[0.03, 500], [0.1, 400], [0.2]]] * 12}", "grow outwards"),
        (f"roughness = {[[[500, 0.03], [0.1]]] * 12}", "500 is not a roughness length"),
        ("roughness = -0.1", "not a roughness length"),
        ("roughness = 0.1\nturn_deg = [1, 2]", "turn_deg: needs twelve"),
        (f"roughness = 0.1\nspeed_correction_pct = {[5] * 12}\n{OBSTACLE}[1, 9]", "twice"),
        (f"roughness = 0.1\n{OBSTACLE}[10, 190]", "in line with the site"),
        ('roughness = 0.1\nmap_crs = "EPSG:4326"', "needs a terrain model"),
        ("roughness = 0.1\n[resource_map]", "needs a terrain model"),
        ('roughness = 0.1\nmap = "none.tif"', "terrain.map names 'none.tif'"),
        ("roughness = 4", "prospect.height_m is 10 m.*at least 12.0 m"),
    ],
)
def test_mistakes_name_the_key(tmp_path, terrain, complaint):
    histogram_station(tmp_path)
    with pytest.raises(InputError, match=f"site/station.toml.*{complaint}"):
        windreport.assess(prospect(tmp_path, terrain=terrain))


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ("", "either station"),
        ('station = "mast"\nlib = "a.lib"', "not both"),
        ('station = "nowhere"', "prospect.station names 'nowhere'"),
        ('station = "mast"', "no regional climate. It needs the roughness"),
    ],
)
def test_a_prospect_needs_one_usable_source(tmp_path, source, complaint):
    histogram_station(tmp_path, settings="")
    with pytest.raises(InputError, match=complaint):
        windreport.assess(prospect(tmp_path, source=source))
