import re

import numpy as np
import pytest

from windreport.reading.tables.digits import short_numbers


@pytest.mark.parametrize("mark", ".,")
def test_random_cells_are_read_as_python_reads_them_or_left(mark):
    rng = np.random.default_rng(3)
    alphabet = [*"0123456789" * 4, *mark * 4, *"-.,e +N/:é°"]
    cells = ["".join(rng.choice(alphabet, rng.integers(0, 11))) for _ in range(20_000)]
    cells = [("-" + cell if index % 4 == 0 else cell).encode() for index, cell in enumerate(cells)]
    ends = np.cumsum([len(cell) + 1 for cell in cells]) - 1
    starts = ends - [len(cell) for cell in cells]
    values, read = short_numbers(b";".join(cells), starts, ends, mark)

    plain = re.compile(rf"-?(?=.{{1,8}}$)(?=.*\d)\d*[{mark}]?\d*".encode())
    assert read.tolist() == [bool(plain.fullmatch(cell)) for cell in cells]
    assert read.sum() > 5000
    expected = [float(cells[index].replace(b",", b".")) for index in np.flatnonzero(read)]
    assert values[read].tolist() == expected
