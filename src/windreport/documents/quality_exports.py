"""``flags.csv``, ``clean.csv``, ``spells.csv`` and ``gaps.csv``.

The first two have up to millions of cells, so each distinct text is formatted once and the rows
are put together as arrays of bytes.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from windreport.assessment.anemograms import end_of
from windreport.assessment.cleaning import Cleaned
from windreport.assessment.results import Assessment
from windreport.assessment.spells import raised_bits, raised_names
from windreport.core.arrays import FloatArray, TimeArray
from windreport.core.spreadsheet import csv_bytes, csv_cell
from windreport.quality.flags import CORRECT, MISSING, WORDS, worst
from windreport.quality.runs import levels

Cells = NDArray[np.bytes_]

_BATCH = 20_000  # rows, which bounds the memory that padding takes


def files(results: Assessment) -> dict[str, bytes]:
    record, cleaned = results.inputs.record, results.cleaned
    if record is None or cleaned is None:
        return {}
    stamps = _stamps(record.axis.times)
    values = {channel.id: _numbers(channel.values) for channel in record.channels}
    written = {
        "flags.csv": _flags(cleaned, stamps, values),
        "clean.csv": _clean(results, cleaned, stamps, values),
        "spells.csv": _spells(cleaned),
    }
    if results.availability:
        starts, ends = results.availability.gap_spans
        edges = np.append(stamps, _stamps(np.array([end_of(record.axis)])))
        columns = [edges[starts], edges[ends], (ends - starts).astype(np.bytes_)]
        written["gaps.csv"] = _head("start", "end", "records") + _rows(columns)
    return written


def _flags(cleaned: Cleaned, stamps: Cells, values: dict[str, Cells]) -> bytes:
    """Every reading that a test or a line of the station's flags raised, sensor by sensor."""
    parts = [_head("timestamp", "sensor", "value", "flag", "tests")]
    for sensor in values:
        tests, flags = cleaned.tests[sensor], cleaned.flags[sensor]
        raised = worst(tests.values(), flags.size) > CORRECT
        index = np.flatnonzero(raised & (flags != MISSING))
        bits = raised_bits(tests, index)
        if sensor in cleaned.manual_lines:  # also where the engineer's verdict is "correct"
            decided = np.isfinite(cleaned.manual_lines[sensor]).astype(np.int8)
            bits |= raised_bits({"manual": decided}, index)
        kinds, kind = np.unique(bits * len(WORDS) + flags[index], return_inverse=True)
        verdicts = _texts(
            f"{WORDS[code % len(WORDS)]},{';'.join(raised_names(code // len(WORDS)))}"
            for code in kinds.tolist()
        )
        name = np.broadcast_to(_texts([csv_cell(sensor)]), index.shape)
        parts.append(_rows([stamps[index], name, values[sensor][index], verdicts[kind]]))
    return b"".join(parts)


def _clean(a: Assessment, cleaned: Cleaned, stamps: Cells, values: dict[str, Cells]) -> bytes:
    """Each sensor's own accepted readings, then the wind as analysed if a sister stands in."""
    head, columns = ["timestamp"], [stamps]
    for channel in cleaned.accepted.channels:
        head.append(channel.id)
        columns.append(np.where(np.isnan(channel.values), b"", values[channel.id]))
    for sensor, series, borrowed in (
        (a.primary.speed, cleaned.speed_ms, cleaned.borrowed_speed),
        (a.primary.direction, cleaned.direction_deg, cleaned.borrowed_direction),
    ):
        if borrowed.any():
            head.append(f"{sensor}_stand_in")
            columns.append(_numbers(np.where(borrowed, series.round(3), np.nan)))
    return _head(*head) + _rows(columns)


def _spells(cleaned: Cleaned) -> bytes:
    table = cleaned.spell_table()
    sensors = _texts(csv_cell(label[0]) for label in table.labels)
    verdicts = _texts(f"{f},{';'.join(tests)},{csv_cell(why)}" for _, f, tests, why in table.labels)
    spans = (_stamps(table.start), _stamps(table.end), table.records.astype(np.bytes_))
    columns = [sensors[table.label], *spans, verdicts[table.label]]
    return _head("sensor", "start", "end", "records", "flag", "tests", "reason") + _rows(columns)


def _head(*names: str) -> bytes:
    return csv_bytes(names, ())


def _texts(texts: Iterable[str]) -> Cells:
    return np.array([text.encode() for text in texts], np.bytes_)


def _stamps(times: TimeArray) -> Cells:
    return times.astype("M8[s]").astype("S19")


def _numbers(values: FloatArray) -> Cells:
    present, index = np.isfinite(values), np.full(values.size, -1)
    distinct, index[present] = levels(values[present] + 0.0)  # which turns −0 into 0
    texts = np.array([*(b"%.10g" % value for value in distinct.tolist()), b""], np.bytes_)
    return np.take(texts, index)


def _rows(columns: Sequence[Cells]) -> bytes:
    """The cells with commas and line ends between them, less the zero bytes that pad them."""
    fields = [("", kind) for column in columns for kind in (column.dtype, "S1")]
    parts = []
    for start in range(0, columns[0].size, _BATCH):
        table = np.empty(min(_BATCH, columns[0].size - start), np.dtype(fields))
        for place, column in enumerate(columns):
            table[f"f{2 * place}"] = column[start : start + _BATCH]
            table[f"f{2 * place + 1}"] = b"," if place < len(columns) - 1 else b"\n"
        parts.append(table.tobytes().translate(None, b"\0"))
    return b"".join(parts)
