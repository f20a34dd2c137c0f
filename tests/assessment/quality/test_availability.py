import numpy as np
import pandas as pd
import pytest

import windreport
from tests.records import cup, record
from tests.support import weather, write_station
from windreport.assessment.quality.availability import best_year

BASIC = '[qc]\nprofile = "basic"\n'


def test_the_published_recovery_and_months_before_the_start(tmp_path):
    table = weather(days=365, start="2013-01-01").tail(41802)
    period = "[period]\nstart = 2013-01-01\nend = 2013-12-31\n"
    a = windreport.assess(
        write_station(tmp_path, table=table, settings=BASIC + period)
    ).availability
    assert (a.expected, a.present, round(a.present_pct, 2)) == (52560, 41802, 79.53)
    assert [month.before_start for month in a.months] == [True] * 2 + [False] * 10
    assert (a.gaps, a.present_since_start_pct, a.usable_year) == (0, 100, False)


def test_gaps_repeats_and_months_before_and_after(tmp_path):
    table = weather(days=59, minutes=60)
    table.loc[800:806, "speed"] = 77
    table = pd.concat([table.drop(index=[5, *range(100, 124)]), table.loc[[1000]]])
    a = windreport.assess(write_station(tmp_path, table=table, settings=BASIC)).availability
    assert (a.missing, a.gaps, a.repeated) == (25, 2, 1)
    gap = a.longest_gaps[0]
    assert (str(gap.start), str(gap.end)) == ("2021-01-05T04:00:00", "2021-01-06T04:00:00")
    assert (gap.records, gap.hours) == (24, 24)
    assert [(m.expected, m.present, m.accepted) for m in a.months] == [
        (744, 719, 719),
        (672, 672, 665),
    ]
    assert a.year is None


@pytest.mark.parametrize(
    ("start", "days", "lost_days", "usable"),
    [
        ("2021-01-01", 365, [], True),
        ("2021-01-17", 365, [], True),  # a year need not begin with a month
        ("2021-01-01", 365, range(9), True),  # January keeps 71 %
        ("2021-01-01", 365, range(31, 40), False),  # February keeps 68 %
        ("2021-01-01", 365, range(0, 365, 9), False),  # 89 % overall
        ("2021-01-01", 730, range(31, 100), True),  # from May on
    ],
)
def test_a_usable_year(start, days, lost_days, usable):
    axis = record(cup(np.zeros(24 * days)), minutes=60, start=start).axis
    accepted = ~np.isin(np.arange(24 * days) // 24, list(lost_days))
    assert best_year(axis, accepted).usable == usable


def test_eleven_months_are_not_a_year():
    axis = record(cup(np.zeros(24 * 334)), minutes=60).axis
    assert best_year(axis, np.ones(24 * 334, bool)) is None


def test_an_hour_left_in_another_year_gets_no_row(tmp_path):
    table = weather(days=40, minutes=60, start="2022-12-31 23:00")
    a = windreport.assess(write_station(tmp_path, table=table, settings=BASIC)).availability
    assert list(a.by_year) == [2023]
    assert sum(month.expected for month in a.months) == a.expected == 960
