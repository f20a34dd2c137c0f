"""Settings of the wind analysis."""

from typing import Literal

from pydantic import Field

from windreport.project.block import Block


class AnalysisSettings(Block):
    """``[analysis]``."""

    sectors: Literal[8, 12, 16] = 12
    calm_threshold_ms: float = Field(0, ge=0, le=5)  # a calm is this speed or less
    shear_min_speed_ms: float = Field(3, ge=0, le=15)  # every height must exceed it
