"""Settings of quality control."""

from typing import Literal

from windreport.project.block import Block

Profile = Literal["guarded", "classic", "basic"]


class QcSettings(Block):
    """``[qc]``."""

    profile: Profile = "guarded"
