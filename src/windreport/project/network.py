"""Settings of the work between stations."""

from typing import Literal

from pydantic import Field

from windreport.project.block import Block


class NetworkSettings(Block):
    """``[network]``: which stations are compared, and when one may fill another's gaps."""

    neighbours: int = Field(6, ge=0, le=50)
    max_distance_km: float = Field(350, gt=0)
    use_suspicious: bool = True
    min_r: float = Field(0.8, gt=0, le=1)
    min_overlap_days: float = Field(14, ge=1)
    fill: Literal["auto", "native", "hourly", "off"] = "auto"
