"""A funder's reporting period, laid over a station's own."""

from windreport.assessment.provenance import ReportingPeriod
from windreport.core.errors import InputError
from windreport.project.folders import StationFolder


def limited(folder: StationFolder, period: ReportingPeriod) -> StationFolder:
    """The days that lie in both: data that ``[period]`` leaves out never comes back."""
    own = folder.settings.period
    start = max(filter(None, (own.start, period.start)), default=None)
    end = min(filter(None, (own.end, period.end)), default=None)
    if start and end and start > end:
        raise InputError(
            f"{folder.settings_label}: its [period] has no day {period}; change --from and --to, "
            "or name the stations to report on with --station"
        )
    return folder.overridden(period={"start": start, "end": end})
