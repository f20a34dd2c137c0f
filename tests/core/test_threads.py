import windreport
from tests.support import weather, write_station
from windreport.core import threads


def test_results_do_not_depend_on_the_number_of_threads(tmp_path, monkeypatch):
    folder = write_station(tmp_path, table=weather(days=220))
    found = []
    for cores in (1, 4):
        monkeypatch.setattr(threads, "core_count", lambda cores=cores: cores)
        found.append(windreport.assess(folder).to_dict())
    assert found[0] == found[1]
