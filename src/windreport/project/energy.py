"""Settings of the long-term correction and the energy estimate."""

from windreport.project.block import Block


class LongTermSettings(Block):
    """Settings."""

    reference: str | None = None


class EnergySettings(Block):
    """Settings."""
