"""What reading produces. Units are m/s, degrees, °C, hPa, % and W/m²."""

from dataclasses import dataclass, field

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray, TimeArray
from windreport.project.units import SensorKind
from windreport.reading.log import ReadingLog


@dataclass(frozen=True)
class Site:
    """What the headers of the files say about the place."""

    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    altitude_m: float | None = None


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
    repeated: BoolArray  # one file has several rows for it; overlapping downloads do not count
    out_of_order: int = 0
    utc_offset_minutes: int | None = None  # None: neither the files nor the settings say


@dataclass(frozen=True)
class Record:
    """All of a station's sensors on one time axis."""

    axis: TimeAxis
    channels: tuple[Channel, ...]
    log: ReadingLog = field(default_factory=ReadingLog)
    site: Site = Site()

    def of_kind(self, kind: SensorKind) -> list[Channel]:
        """Highest first, and in the order listed on a tie; so the first is the primary."""
        return sorted(
            (c for c in self.channels if c.kind == kind), key=lambda c: -(c.height_m or 0)
        )


@dataclass(frozen=True)
class Table:
    """Chosen columns, unconverted, as ``groups[group][column]``; without groups, ``""``."""

    axis: TimeAxis
    groups: dict[str, dict[str, FloatArray]]
    log: ReadingLog = field(default_factory=ReadingLog)
    units: dict[str, str] = field(default_factory=dict)  # of the columns whose header gives one


@dataclass(frozen=True)
class ManualFlag:
    """One line of a station's ``flags.csv``: start included, end excluded."""

    sensor: str  # an id, or "all"
    start: np.datetime64
    end: np.datetime64
    flag: str  # "correct", "suspicious" or "erroneous"
    reason: str
