"""Settings of the wind atlas model."""

from windreport.project.block import Block


class TerrainSettings(Block):
    """Settings."""


class ProspectSettings(Block):
    """Settings."""


class ResourceMapSettings(Block):
    """Settings."""
