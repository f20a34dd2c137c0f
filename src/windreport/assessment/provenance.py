"""What a report was made from."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class ReportingPeriod:
    """The days asked for with ``--from`` and ``--to``, both included; ``None`` is an open end."""

    start: dt.date | None = None
    end: dt.date | None = None

    def __str__(self) -> str:
        ends = (("from", self.start), ("to", self.end))
        return " ".join(f"{word} {day}" for word, day in ends if day)


@dataclass(frozen=True)
class Provenance:
    """SHA-256 digests. Files are named from the project's folder, so none depends on its place."""

    version: str  # of windreport
    sha256: str  # of all that follows
    inputs: dict[str, str]  # the report's own files, and the project's logos and templates
    borrowed_inputs: dict[str, str]  # the data and settings of the other stations that it draws on
    project_settings: str  # the values in windreport.toml, but for the site's and the languages
    reporting_period: ReportingPeriod | None = None
    qc_profile: str | None = None  # one that was asked for in place of the station's own
