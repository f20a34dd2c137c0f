"""Series that are estimated rather than measured, each in a file of its own."""

import numpy as np

from windreport.assessment.results import Assessment
from windreport.core.arrays import FloatArray
from windreport.core.spreadsheet import csv_bytes, csv_cell
from windreport.wind.alignment import Series


def files(results: Assessment) -> dict[str, bytes]:
    """``filled.csv``, ``long_term.csv`` and ``neighbour_outliers.csv``, where they apply."""
    found = {}
    if filled := results.filled:
        names = np.array([*(csv_cell(source.id) for source in filled.sources), ""])
        found["filled.csv"] = _series_csv(
            filled.series,
            speed_filled_from=names[filled.speed_source].tolist(),
            direction_filled_from=names[filled.direction_source].tolist(),
        )
    if results.long_term:
        found["long_term.csv"] = _series_csv(results.long_term.series)
    neighbours = results.neighbours.stations if results.neighbours else ()
    if tested := [(n.id, n.outliers) for n in neighbours if n.outliers]:
        rows = (
            (time, name, round(speed, 2), round(predicted, 2))
            for name, far in tested
            for time, speed, predicted in zip(
                far.times, far.speed_ms, far.predicted_ms, strict=True
            )
        )
        head = ("timestamp", "neighbour", "speed_ms", "predicted_ms")
        found["neighbour_outliers.csv"] = csv_bytes(head, rows)
    return found


def _series_csv(series: Series, **further: list[str]) -> bytes:
    """Column by column, which is many times faster than cell by cell."""
    columns = {
        "timestamp": np.datetime_as_string(series.grid.times).tolist(),
        "speed_ms": _cells(series.speed_ms.round(3)),
        "direction_deg": _cells(series.direction_deg.round(1) % 360),
        **further,
    }
    lines = map(",".join, (columns, *zip(*columns.values(), strict=True)))
    return ("\n".join(lines) + "\n").encode()


def _cells(values: FloatArray) -> list[str]:
    distinct, index = np.unique(values, return_inverse=True)
    texts: list[str] = np.array([csv_cell(value) for value in distinct.tolist()])[index].tolist()
    return texts
