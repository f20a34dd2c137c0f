import csv
import io
import json
from dataclasses import dataclass, field

import numpy as np
import pytest

from windreport.core.messages import msg
from windreport.core.serialise import UNPUBLISHED, to_json
from windreport.core.spreadsheet import csv_bytes


@dataclass
class Result:
    table: object
    times: object
    remark: object
    series: object = field(metadata=UNPUBLISHED)


def test_results_become_strict_json_without_their_series():
    times = np.array(["2020-01-01", "NaT"], "datetime64[s]")
    result = Result(np.array([[1 / 3, np.nan], [np.inf, 2]]), times, msg("{n} é", n=2), [1, 2])
    assert json.loads(to_json(result)) == {
        "table": [[1 / 3, None], [None, 2]],
        "times": ["2020-01-01T00:00:00", None],
        "remark": "2 é",
    }


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", '=a,"b"\nc'])
def test_a_formula_stays_text_in_a_spreadsheet(text):
    content = csv_bytes(["reason", "value"], [[text, -1.5]]).decode()
    assert list(csv.reader(io.StringIO(content)))[1] == ["'" + text, "-1.5"]
