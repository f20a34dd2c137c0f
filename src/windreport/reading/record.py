"""What reading produces. Units are m/s, degrees, °C, hPa, % and W/m²."""

from dataclasses import dataclass

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray, TimeArray
from windreport.core.messages import Notice
from windreport.project.data import SensorKind


@dataclass(frozen=True)
class ReadingLog:
    """What was read, detected, assumed and skipped."""

    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Channel:
    """One sensor's readings on the record's grid; NaN where there is none."""

    id: str
    kind: SensorKind
    values: FloatArray
    height_m: float | None = None
    boom_deg: float | None = None
    std: FloatArray | None = None
    maximum: FloatArray | None = None
    column: str = ""
    unit: str = ""  # as in the file
    sea_level: bool = False  # a pressure reduced to sea level


@dataclass(frozen=True)
class TimeAxis:
    """The full grid of the period: the starts of its intervals, on standard time."""

    times: TimeArray
    interval_minutes: float
    logged: BoolArray  # some file has a row for this interval
    repeated: BoolArray  # more than one row
    out_of_order: int = 0
    utc_offset_minutes: int | None = None  # None: neither the files nor the settings say


@dataclass(frozen=True)
class Record:
    """All of a station's sensors on one time axis."""

    axis: TimeAxis
    channels: tuple[Channel, ...]
    log: ReadingLog = ReadingLog()

    def of_kind(self, kind: SensorKind) -> list[Channel]:
        """Highest first, and in the order listed on a tie; so the first is the primary."""
        return sorted(
            (c for c in self.channels if c.kind == kind), key=lambda c: -(c.height_m or 0)
        )


@dataclass(frozen=True)
class Table:
    """Chosen columns, unconverted, as ``groups[group][column]``; ungrouped rows are group ``""``."""

    axis: TimeAxis
    groups: dict[str, dict[str, FloatArray]]
    log: ReadingLog = ReadingLog()


@dataclass(frozen=True)
class ManualFlag:
    """One line of a station's ``flags.csv``: start included, end excluded."""

    sensor: str  # an id, or "all"
    start: np.datetime64
    end: np.datetime64
    flag: str  # "correct", "suspicious" or "erroneous"
    reason: str
