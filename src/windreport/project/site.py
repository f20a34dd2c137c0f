"""Settings of the atlas site."""

from windreport.project.block import Block


class SiteSettings(Block):
    """Settings."""
