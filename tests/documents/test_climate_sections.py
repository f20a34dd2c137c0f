import re

import numpy as np
import pytest

from tests.climate_support import analysed, sensor
from tests.support import section_texts, weather
from windreport.core.serialise import to_json

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
SECTIONS = ("climate", "shear", "turbulence", "density", "extremes", "fingerprint")
MAST = (
    sensor("speed", height_m=40, std_column="sd"),
    sensor("low", height_m=20),
    sensor("direction", "direction", height_m=38),
)


def mast(table):
    return table.assign(low=table.speed * 0.5**0.2, sd=0.1 * table.speed + 0.2)


def report(root, table, *sensors, settings="", drawn=SECTIONS):
    project, results = analysed(root, table, *sensors, settings=settings)
    texts = section_texts(results, project, *drawn)
    for name in SECTIONS:
        assert (name in texts) != (name in results.omitted), name
        assert not re.search(r"\b(nan|None|inf)\b|– (m/s|%|W/m²)", texts.get(name, ""))
    assert len(to_json(results.to_dict()["wind"])) < 60_000  # it holds no series
    return {name: text.replace("\u00a0", " ") for name, text in texts.items() if name in SECTIONS}


def test_a_year_on_a_mast_has_every_section(tmp_path):
    table = mast(weather(days=365))
    texts = report(tmp_path, table, *MAST, settings="altitude_m = 1000")
    assert f"{table.speed.mean():.2f} m/s Mean speed" in texts["climate"]
    assert f"{0.6125 * (table.speed**3).mean():.0f} W/m² Power density at 1.225" in texts["climate"]
    assert "from 40 m to 50 m by the power law, with the measured exponent" in texts["climate"]
    prevailing = ((table.direction + 15) // 30 % 12).mode()[0] * 30
    assert f"most often from the sector around {prevailing:.0f}°" in texts["climate"]
    assert "speed and low give a power-law exponent of 0.200" in texts["shear"]
    assert "falls in category C" in texts["turbulence"]
    assert "1.112 kg/m³" in texts["density"]
    assert "indicative only" in texts["extremes"]
    assert "at 40 m above ground. It is a 10-minute mean, not a gust" in texts["extremes"]
    assert "includes the seasons" in texts["fingerprint"]


def test_decades_of_daily_means_without_a_vane_or_a_height(tmp_path):
    texts = report(tmp_path, weather(days=9131, minutes=1440), sensor("speed"))
    for words in ("height is not known", "has no vane", "class needs the anemometer's height"):
        assert words in texts["climate"]
    assert "The mean day" not in texts["climate"]
    assert "maxima of 25 calendar years" in texts["extremes"]
    assert "miss or smooth the peak" in texts["extremes"]
    assert "indicative" not in texts["extremes"]
    assert "Over 25 years" in texts["fingerprint"]


def test_a_week_of_minutes(tmp_path):
    texts = report(tmp_path, mast(weather(days=7, minutes=1, start="2021-01-28")), *MAST)
    assert list(texts) == ["climate", "shear", "turbulence"]
    assert "not those of a whole year" in texts["climate"]
    assert "no category is given" in texts["turbulence"]


def test_coarse_readings_are_explained(tmp_path):
    table = weather(days=60, minutes=180)
    table = table.assign(speed=table.speed.round(), direction=table.direction // 22.5 * 22.5)
    text = report(tmp_path, table)["climate"]
    assert "bins of 1 m/s" in text
    assert "steps of 1.00 m/s" in text
    assert "steps of 22.5°" in text


@pytest.mark.parametrize(
    ("speeds", "words"),
    [
        ([0.0], "nothing but calms"),
        ([5.0], "vary too little"),
        ([5.0, 5.01], "Maximum likelihood"),
        ([0.0, 0.0, 0.3], "make up 66.7 %"),
    ],
)
def test_a_day_of_degenerate_wind(tmp_path, speeds, words):
    table = weather(days=1)
    table["speed"] = np.resize(speeds, len(table))
    assert words in report(tmp_path, mast(table), *MAST)["climate"]


def test_no_accepted_reading_leaves_every_section_out(tmp_path):
    assert report(tmp_path, mast(weather(days=1).assign(speed=-5.0)), *MAST) == {}


def test_sixteen_sectors_and_a_calm_threshold(tmp_path):
    table = weather(days=5)
    settings = "[analysis]\nsectors = 16\ncalm_threshold_ms = 2"
    text = report(tmp_path, table, settings=settings, drawn=())["climate"]
    assert f"of 2 m/s or less, make up {100 * (table.speed <= 2).mean():.1f} %" in text
    assert "337.5°" in text
