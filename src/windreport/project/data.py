"""Settings that say how to read a station's files."""

import datetime as dt
from typing import Literal

from pydantic import Field

from windreport.project.block import Block

SensorKind = Literal["speed", "direction", "temperature", "pressure", "humidity", "irradiance"]
Column = str | int


class DataSettings(Block):
    """``[data]``: whatever is left out is detected."""

    interval_minutes: float | None = Field(None, gt=0)
    timezone: str | None = None
    stamp: Literal["start", "end"] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    encoding: str | None = None


class PeriodSettings(Block):
    """``[period]``: both days are included."""

    start: dt.date | None = None
    end: dt.date | None = None


class SensorSettings(Block):
    """One ``[[sensors]]`` entry."""

    id: str
    kind: SensorKind
    column: Column
    height_m: float | None = Field(None, gt=0)
    unit: str | None = None
    boom_deg: float | None = None
    std_column: Column | None = None
    max_column: Column | None = None
