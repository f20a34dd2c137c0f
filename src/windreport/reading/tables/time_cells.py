"""The cells of the time columns as stamps."""

import re
from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import NDArray

from windreport.core.arrays import BoolArray, FloatArray, IntArray
from windreport.core.constants import DAY_S
from windreport.project.data import parse_offset
from windreport.reading.tables.cells import to_numbers
from windreport.reading.tables.stamps import (
    NONE,
    ORDERS,
    Stamps,
    calendar_seconds,
    month_number,
    ordinal_seconds,
    parse_stamps,
    rounded_clock,
)
from windreport.reading.tables.time_columns import TimeColumns

Cells = NDArray[np.object_]
_SPAN_END = re.compile(r" ?[-–] ?(\d\d?:\d\d)$")


def read_stamps(time: TimeColumns, cells: Mapping[int, Cells]) -> Stamps:
    """The stamps of all rows, from the cells of their time columns."""
    stamps = _clock_times(time, cells)
    if time.zone is None:
        return stamps
    codes, distinct = factorize(cells[time.zone])
    offsets = np.array([NONE if (m := parse_offset(cell)) is None else m for cell in distinct])
    own = stamps.offset_minutes
    return Stamps(stamps.by_order, np.where(own == NONE, offsets[codes], own))


def _clock_times(time: TimeColumns, cells: Mapping[int, Cells]) -> Stamps:
    last = time.stamp if time.clock is None else time.clock
    if time.half is not None and last is not None:
        cells = {**cells, last: cells[last] + " " + cells[time.half]}
    if time.stamp is not None:
        stamps = parse_stamps(cells[time.stamp])
    else:
        assert time.year is not None and time.day is not None
        year, day = _whole(cells[time.year]), _numbers(cells[time.day])
        whole = np.nan_to_num(day, nan=-1).astype(np.int64)
        if time.month is None:
            days = ordinal_seconds(year, whole)
        else:
            days = calendar_seconds(year, _whole(cells[time.month]), whole)
        stamps = Stamps(dict.fromkeys(ORDERS, days), np.full(len(days), NONE))
        if time.clock is None:
            stamps = stamps.plus(rounded_clock(np.nan_to_num(day % 1) * DAY_S))
    if time.clock is None:
        return stamps
    seconds, offsets = _clock(cells[time.clock])
    for column, length in ((time.minute, 60), (time.second, 1)):
        if column is not None:
            count = _whole(cells[column])
            valid = (count >= 0) & (count <= 60) & (seconds != NONE)
            seconds = np.where(valid, seconds + length * count, NONE)
    if time.stamp is not None and (blank := cells[time.stamp] == "").any():
        stamps = stamps.take(_rows_of_dates(blank, seconds))
    offsets = np.where(offsets == NONE, stamps.offset_minutes, offsets)
    return Stamps(stamps.plus(seconds).by_order, offsets)


def _rows_of_dates(blank: BoolArray, seconds: IntArray) -> IntArray:
    """Where each row's date stands: a blank one is that above, as long as the clock runs on."""
    rows, timed = np.arange(len(blank)), seconds != NONE
    before = np.maximum.accumulate(np.where(timed, rows, 0))
    runs_on = ~timed | (seconds > np.append(NONE, seconds[before[:-1]]))
    return np.maximum.accumulate(np.where(blank & runs_on, 0, rows))


def factorize(cells: Collection[str]) -> tuple[IntArray, list[str]]:
    """Each cell's place among the distinct cells, and those in the order of their coming."""
    places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
    return np.fromiter(map(places.__getitem__, cells), np.int64, len(cells)), list(places)


def _numbers(cells: Cells) -> FloatArray:
    codes, distinct = factorize(cells)
    values = np.array(to_numbers(distinct))
    for index in np.flatnonzero(np.isnan(values)):
        values[index] = month_number(distinct[index]) or np.nan
    return np.where(abs(values) < 1e6, values, np.nan)[codes]


def _whole(cells: Cells) -> IntArray:
    values = _numbers(cells)
    return np.where(values % 1 == 0, values, -1).astype(np.int64)


def _clock(cells: Cells) -> tuple[IntArray, IntArray]:
    """Seconds since midnight, and offsets from UTC."""
    codes, distinct = factorize(cells)
    # Excel gives a time of day the date on which its calendar starts.
    texts = [re.sub(r"^\s*(?:1899|190[04])-\d\d-\d\d ", "", cell).strip() for cell in distinct]
    # The ends of spans such as 00:10-00:20 vary, as offsets from UTC do not.
    if len({end[1] for text in texts if (end := _SPAN_END.search(text))}) > 3:
        texts = [_SPAN_END.sub("", text) for text in texts]
    spelled = parse_stamps([f"1970-01-01 {text or '?'}" for text in texts])
    seconds = spelled.by_order["dmy"]
    plain = np.array([re.fullmatch(r"\d{1,6}([.,]\d+)?", text) is not None for text in texts])
    if plain.any():
        numbers = [text.replace(",", ".") for text, keep in zip(texts, plain, strict=True) if keep]
        seconds[plain] = _counted_clock(numbers, np.bincount(codes)[plain])
    return seconds[codes], spelled.offset_minutes[codes]


def _counted_clock(texts: list[str], counts: NDArray[np.intp]) -> IntArray:
    """Hours, HHMM, HHMMSS, HH.MM, decimal hours or a fraction of a day: the column tells which."""
    values = np.array([float(text) for text in texts])
    usual = np.quantile(np.repeat(values, counts), 0.9, method="higher")
    hundredths = np.round(values % 1 * 100)
    if hundredths.any():
        two_digits = all(len(text.partition(".")[2]) == 2 for text in texts)
        if not (two_digits and hundredths.max() < 60 and set(hundredths) - {0, 25, 50}):
            seconds = rounded_clock(values * (DAY_S if usual <= 1 else 3600))
            return np.where(seconds <= DAY_S, seconds, NONE)
        values = np.round(values * 100)
    elif usual <= 24 and not any(len(text) == 4 and text.isdigit() for text in texts):
        values = values * 100
    whole = values.astype(np.int64) * (
        1 if usual > 2400 or len(texts[0].split(".")[0]) == 6 else 100
    )
    seconds = whole // 10_000 * 3600 + whole // 100 % 100 * 60 + whole % 100
    return np.where((whole // 100 % 100 < 60) & (seconds <= DAY_S), seconds, NONE)
