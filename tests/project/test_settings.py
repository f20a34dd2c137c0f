import pytest

from tests.support import write_station
from windreport.core.errors import InputError
from windreport.project.coordinates import parse_angle
from windreport.project.folders import load_project, open_station


def problems(tmp_path, settings, sensors=""):
    write_station(tmp_path, settings=settings, sensors=sensors)
    return load_project(tmp_path).broken["hill"].problems


@pytest.mark.parametrize(
    ("text", "hemispheres", "degrees"),
    [
        ("32°19.160' N", "NS", 32 + 19.16 / 60),
        ("N 062 02.252'", "NS", 62 + 2.252 / 60),
        ("8°26′01″S", "NS", -(8 + 26 / 60 + 1 / 3600)),
        ("0°30' W", "EW", -0.5),
        ("-0°30'", "EW", -0.5),
        ("-8,4336", "NS", -8.4336),
    ],
)
def test_coordinates_as_a_gps_shows_them(text, hemispheres, degrees):
    assert parse_angle(text, hemispheres) == pytest.approx(degrees)


@pytest.mark.parametrize("text", ["32°61' N", "35° E", "-8 S", "north", ""])
def test_impossible_latitudes_are_refused(text):
    with pytest.raises(ValueError, match=r"coordinate|under 60|hemisphere"):
        parse_angle(text, "NS")


def test_all_problems_come_at_once_with_line_key_and_choices(tmp_path):
    found = problems(
        tmp_path,
        'kind = "mast"\nlatitude = 95\nlongitude = 3\naltitude = 5\n[qc]\nprofile = "strict"',
        '[[sensors]]\nid = "a"\nkind = "speed"\ncolumn = 2\n'
        '[[sensors]]\nkind = "speed"\ncolumn = 3',
    )
    text = "\n".join(found)
    assert len(found) == 5
    assert "hill/station.toml, line 1: kind should be 'wind', 'prospect'" in text
    assert "line 2: latitude should be less than or equal to 90" in text
    assert "line 4: unknown key altitude. Did you mean altitude_m?" in text
    assert "line 6: qc.profile should be 'guarded', 'classic' or 'basic'" in text
    assert "line 11: sensors[2].id is missing" in text


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("name = Hill Mast", "put text in quotes"),
        ("name = “Hill”", "straight quotes"),
        ("latitude = 32,5", "decimals with a point"),
        ('source = "C:\\data"', "in place of \\"),
    ],
)
def test_a_syntax_error_names_its_line_and_remedy(tmp_path, line, remedy):
    (problem,) = problems(tmp_path, f"# mast\n{line}")
    assert "hill/station.toml, line 2" in problem
    assert remedy in problem


def test_pasted_no_break_spaces_are_spaces(tmp_path):
    folder = write_station(tmp_path, settings="\u00a0altitude_m\u00a0=\u00a0570\u00a0")
    assert open_station(folder)[1].settings.altitude_m == 570


def test_a_kind_needs_its_table(tmp_path):
    assert "needs a [farm] table" in problems(tmp_path, 'kind = "wind-farm"')[0]


def test_a_station_overrides_the_project_key_by_key(tmp_path):
    shared = '[qc]\nprofile = "classic"\n[analysis]\nsectors = 16\ncalm_threshold_ms = 0.5'
    (tmp_path / "windreport.toml").write_text(shared)
    folder = write_station(tmp_path, settings="[analysis]\nsectors = 8")
    settings = open_station(folder)[1].settings
    assert settings.qc.profile == "classic"
    assert (settings.analysis.sectors, settings.analysis.calm_threshold_ms) == (8, 0.5)


def test_a_broken_station_leaves_the_others(tmp_path):
    write_station(tmp_path, "good")
    (tmp_path / "stations" / "empty").mkdir()
    (tmp_path / "stations" / ".Trashes").mkdir()
    project = load_project(tmp_path)
    assert list(project.stations) == ["good"]
    assert list(project.broken) == ["empty"]


def test_stray_files_are_not_data(tmp_path):
    folder = write_station(tmp_path)
    for name in (".DS_Store", "Thumbs.db", "~$data.xlsx"):
        (folder / "data" / name).write_bytes(b"\0")
    assert [path.name for path in open_station(folder)[1].data_files()] == ["data.csv"]


def test_a_setting_cannot_name_a_file_outside_the_project(tmp_path):
    (tmp_path / "outside.csv").write_text("1,2")
    _, station = open_station(write_station(tmp_path / "project"))
    with pytest.raises(InputError, match="not a file in this project"):
        station.locate("../../../outside.csv", "energy.power_curve")
