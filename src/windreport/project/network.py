"""Settings of the work between stations."""

from windreport.project.block import Block


class NetworkSettings(Block):
    """Settings."""

    neighbours: int = 6
    max_distance_km: float = 350
