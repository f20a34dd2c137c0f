"""Settings of operating plants."""

from windreport.project.block import Block


class FarmSettings(Block):
    """Settings."""


class PvSettings(Block):
    """Settings."""
