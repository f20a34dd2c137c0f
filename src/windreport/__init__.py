"""Quality-controlled wind reports and a static wind atlas from raw logger files.

Each function imports its work when it is called, so that the command line starts quickly.
"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from windreport.core.errors import InputError, OutputError, UsageError, WindreportError
from windreport.core.version import VERSION

if TYPE_CHECKING:
    from windreport.assessment.results import Assessment
    from windreport.reading.station import Station

__version__ = VERSION
__all__ = [
    "InputError",
    "OutputError",
    "UsageError",
    "WindreportError",
    "__version__",
    "assess",
    "load_station",
]


def load_station(path: str | Path) -> Station:
    """Read a station folder or a bare data file: SI units, one clock, nothing judged yet."""
    from windreport.project.folders import open_station
    from windreport.reading.station import read_station

    return read_station(open_station(Path(path))[1])


def assess(station: str | Path | Station, qc: str | None = None) -> Assessment:
    """Quality control and every analysis of one station, with its reference and neighbours.

    ``qc`` names a profile to use in place of the station's own. ``to_dict()`` of the result is
    the content of ``results.json``.
    """
    from windreport.building.assessing import assess_path, assess_station

    if isinstance(station, str | Path):
        return assess_path(Path(station), qc)[1]
    return assess_station(station, qc)
