import datetime as dt

import pytest
from pydantic import ValidationError

from windreport.project.data import DataSettings, PeriodSettings, SensorSettings

SPEED = {"id": "s", "kind": "speed", "column": 2}


@pytest.mark.parametrize(
    ("typed", "kept"),
    [("UTC+2", "+02:00"), (-3.5, "-03:30"), ("utc", "+00:00"), ("+0545", "+05:45"),
     ("america/new york", "America/New_York")],
)  # fmt: skip
def test_time_zones_as_typed(typed, kept):
    assert DataSettings(timezone=typed).timezone == kept


def test_units_and_dates_as_typed():
    assert [SensorSettings(**SPEED, unit=u).unit for u in ("kph", "KT", "m s-1")] == [
        "km/h",
        "knots",
        "m/s",
    ]
    assert PeriodSettings(start="2021/3/4").start == dt.date(2021, 3, 4)


@pytest.mark.parametrize(
    ("model", "values", "remedy"),
    [
        (DataSettings, {"timezone": "Mars/../x"}, "Europe/Madrid"),
        (DataSettings, {"encoding": "hex"}, "cp1255"),
        (PeriodSettings, {"start": "01/02/2021"}, "2024-12-31"),
        (PeriodSettings, {"start": 2021}, "2024-12-31"),
        (PeriodSettings, {"start": "2021-02-01", "end": "2021-01-01"}, "swap"),
        (SensorSettings, SPEED | {"unit": "°C"}, "m/s, km/h, knots, mph"),
        (SensorSettings, SPEED | {"column": 0}, "counted from 1"),
        (SensorSettings, SPEED | {"id": "all"}, "flags.csv"),
        (SensorSettings, {"id": "s", "kind": "speed"}, "give column"),
        (SensorSettings, SPEED | {"calibration": [{"slope": 2}, {"offset": 1}]}, "overlap"),
        (SensorSettings, SPEED | {"kind": "direction", "calibration": {"slope": 2}}, "offset only"),
    ],
)
def test_mistakes_name_the_remedy(model, values, remedy):
    with pytest.raises(ValidationError, match=remedy):
        model(**values)
