"""Settings of the wind analysis."""

from windreport.project.block import Block


class AnalysisSettings(Block):
    """Settings."""

    sectors: int = 12
    calm_threshold_ms: float = 0
