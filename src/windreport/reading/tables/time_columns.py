"""Which columns tell the time, and their cells as stamps."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from windreport.core.arrays import BoolArray, FloatArray, IntArray
from windreport.core.constants import DAY_S
from windreport.project.data import parse_offset
from windreport.reading.columns import vocabulary as v
from windreport.reading.tables.cells import to_numbers
from windreport.reading.tables.stamps import (
    NONE,
    ORDERS,
    Stamps,
    calendar_seconds,
    looks_like_stamp,
    month_number,
    ordinal_seconds,
    parse_stamps,
    rounded_clock,
)

Cells = NDArray[np.object_]
Sample = Sequence[Sequence[str]]
_CLOCK = re.compile(r"(?:(?:1899|190[04])-\d\d-\d\d )?\d\d?[:h]\d\d.{0,16}", re.I)
_SPAN_END = re.compile(r" ?[-–] ?(\d\d?:\d\d)$")
_UTC, _ZONE = {"utc", "gmt"}, {"offset", "zone", "timezone", "tz"}
_TIME_WORDS = v.DATE | v.HOUR | v.YEAR | v.MONTH | v.DAY | v.DAY_OF_YEAR


@dataclass(frozen=True)
class TimeColumns:
    """Column numbers from 0: a stamp or a date's parts, then the time of day or its parts."""

    stamp: int | None = None
    year: int | None = None
    month: int | None = None
    day: int | None = None  # of the year if there is no month
    clock: int | None = None
    minute: int | None = None
    second: int | None = None
    half: int | None = None  # AM or PM
    zone: int | None = None  # the offset from UTC

    def used(self) -> list[int]:
        """All of them."""
        return [index for index in vars(self).values() if index is not None]


def names_time(name: str) -> bool:
    """Whether a column's name speaks of dates or times."""
    return bool(set(v.words(name)) & _TIME_WORDS)


def find_time_columns(
    names: Sequence[str] | None, sample: Sample, chosen: int | None = None
) -> TimeColumns | None:
    """From a header, if there is one, and some rows of equal length."""
    columns = [[cell for cell in column if cell] for column in zip(*sample, strict=True)]
    words = [set(v.words(name)) for name in names or [""] * len(columns)]
    stamp = _stamp_column(words, columns, names is None) if chosen is None else chosen
    if stamp is None:
        found = _named_parts(words, columns) if names else _bare_parts(columns)
    else:
        found = {"stamp": stamp} | _clock_beside(stamp, words, columns, names is None)
    if not found:
        return None
    after = found.get("clock", found.get("stamp", -2)) + 1
    if 0 < after < len(columns) and _mostly(columns[after], re.compile(r"[ap]\.?m\.?", re.I)):
        found["half"] = after
    if not any(words[index] & _UTC for index in found.values()):
        for index, (name, cells) in enumerate(zip(words, columns, strict=True)):
            named = name & _ZONE and name <= _ZONE | _UTC | v.HOUR | {"time"}
            if named and cells and all(parse_offset(cell) is not None for cell in cells):
                found["zone"] = index
    return TimeColumns(**found)


def _mostly(cells: Sequence[str], pattern: re.Pattern[str]) -> bool:
    return sum(pattern.fullmatch(cell) is not None for cell in cells) * 2 > len(cells)


def _stamp_column(words: list[set[str]], columns: list[list[str]], bare: bool) -> int | None:
    ranked = []
    for index, cells in enumerate(columns):
        named = bool(words[index] & _TIME_WORDS)
        counts = named or (bare and index == 0)
        if not any(looks_like_stamp(cell, counts) for cell in cells[:3]):
            continue
        if sum(looks_like_stamp(cell, counts) for cell in cells) * 2 > len(cells):
            aside = bool(words[index] & (v.MAXIMUM | v.GUST | {"tmx", "tmn", "min"}))
            numeric = cells[0].isdigit() and not named
            ranked.append((aside, numeric, not named, len(set(cells)) * 2 <= len(cells), index))
    return min(ranked)[-1] if ranked else None


def _named(words: list[set[str]], role: frozenset[str], after: int = -1) -> int | None:
    """The first column whose name says this and nothing else."""
    fillers = role | v.TIME_FILLERS
    return next((i for i, w in enumerate(words) if i > after and w & role and w <= fillers), None)


def _named_clock(words: list[set[str]], columns: list[list[str]]) -> dict[str, int]:
    clock = _named([{w for w in name if not w.isdecimal()} for name in words], v.HOUR)
    if clock is None or not _mostly(columns[clock], re.compile(r"\d.*")):
        return {}
    found = {"clock": clock}
    if not _mostly(columns[clock], _CLOCK) and _named(words, v.MINUTE, clock) == clock + 1:
        found["minute"] = clock + 1
        if _named(words, v.SECOND, clock + 1) == clock + 2:
            found["second"] = clock + 2
    return found


def _clock_beside(
    stamp: int, words: list[set[str]], columns: list[list[str]], bare: bool
) -> dict[str, int]:
    times = np.concatenate(list(parse_stamps(columns[stamp]).by_order.values()))
    if (times[times != NONE] % DAY_S).any():
        return {}
    repeats = len(set(columns[stamp])) < len(columns[stamp])
    # In a table of days, H is the irradiation.
    words = [
        set() if i == stamp or (w == {"h"} and not repeats) else w for i, w in enumerate(words)
    ]
    if found := _named_clock(words, columns):
        return found
    for index in (stamp + 1, stamp - 1):
        if 0 <= index < len(columns) and not words[index] & (v.MAXIMUM | v.GUST):
            counted = (bare or words[index] & v.HOUR) and repeats
            cells = columns[index]
            if _mostly(cells, _CLOCK) or (counted and _mostly(cells, re.compile(r"\d{1,4}"))):
                return {"clock": index}
    return {}


def _named_parts(words: list[set[str]], columns: list[list[str]]) -> dict[str, int]:
    year, month, day = (_named(words, role) for role in (v.YEAR, v.MONTH, v.DAY))
    clock = _named_clock(words, columns)
    if month is not None and month in clock.values():
        month = None  # "mm" after the hour
    if month is None or day is None:
        ordinal = (w & v.DAY_OF_YEAR or (w & v.DAY and w & v.YEAR) for w in words)
        month, day = None, next((i for i, found in enumerate(ordinal) if found), day)
    if year is None or day is None:
        return {}
    return {"year": year, "day": day} | ({} if month is None else {"month": month}) | clock


def _bare_parts(columns: list[list[str]]) -> dict[str, int]:
    """Year, month, day, hour and perhaps minute; or year, day of the year and HHMM."""

    def within(index: int, low: int, high: int) -> bool:
        cells = columns[index] if index < len(columns) - 1 else []
        return bool(cells) and all(c.isdecimal() and low <= int(c[:9]) <= high for c in cells)

    year = next((index for index in (0, 1) if within(index, 1900, 2100)), None)
    if year is None:
        return {}
    hourly = within(year + 1, 1, 12) and within(year + 2, 1, 31) and within(year + 3, 0, 2400)
    if hourly:
        found = {"year": year, "month": year + 1, "day": year + 2, "clock": year + 3}
        hours = list(zip(columns[year + 2], columns[year + 3], strict=False))
        if within(year + 4, 0, 59) and (
            len(set(hours)) < len(hours) or (len(hours) > 3 and len(set(columns[year + 4])) == 1)
        ):
            found["minute"] = year + 4
        return found
    if within(year + 1, 1, 366) and within(year + 2, 0, 2400):
        return {"year": year, "day": year + 1, "clock": year + 2}
    return {}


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
