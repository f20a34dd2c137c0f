"""The base of every table of settings."""

from pydantic import BaseModel, ConfigDict


class Block(BaseModel):
    """One TOML table. Unknown keys are errors, so that a typing mistake never goes unnoticed.

    A validator raises ``ValueError`` with the remedy; the loader adds the file, line and key.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    def files(self) -> tuple[str, ...]:
        """The names of further input files that these settings may point to."""
        return ()
