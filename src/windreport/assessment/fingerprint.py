"""The wind fingerprint of a station's primary anemometer."""

from dataclasses import replace

from windreport.assessment.results import Assessment
from windreport.core.messages import msg
from windreport.wind.fingerprint import Fingerprint, fingerprint
from windreport.wind.means import Calendar

__all__ = ["Fingerprint", "add_fingerprint"]


def add_fingerprint(a: Assessment) -> Assessment:
    """After the climate, whose statistics and rose it is shown with."""
    if a.cleaned and a.wind:
        axis = a.cleaned.accepted.axis
        found = fingerprint(a.cleaned.speed_ms, Calendar.of(axis.times, axis.interval_minutes))
        if found:
            return replace(a, fingerprint=found)
    reason = msg(
        "It needs a changing wind, and two weeks of readings in each of six calendar months."
    )
    return a.omitting("fingerprint", reason)
