"""One station's assessment among the others. ``check`` and ``build`` both end up here."""

import typing
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from windreport.assessment.pipeline import complete, prepare
from windreport.assessment.provenance import Provenance, ReportingPeriod
from windreport.assessment.results import Assessment, Surroundings
from windreport.building.inputs import Inputs
from windreport.building.relations import Relations, unreadable
from windreport.core.errors import UsageError
from windreport.core.messages import Notice, msg
from windreport.project.folders import Project, StationFolder, open_station
from windreport.project.qc import Profile
from windreport.reading.station import Station, read_station


def prepared(path: Path, qc: str | None = None) -> tuple[Project, Assessment]:
    """A station folder or a bare data file, read and through quality control, and no further."""
    _check_profile(qc)
    project, folder = open_station(path)
    return project, prepare(read_station(_with_profile(folder, qc)))


def assess_path(path: Path, qc: str | None = None) -> tuple[Project, Assessment]:
    """The full results for a station folder or a bare data file."""
    project, own = prepared(path, qc)
    return project, _among_others(project, own, qc)


def assess_station(station: Station, qc: str | None = None) -> Assessment:
    """The full results for a station that has been read already."""
    _check_profile(qc)
    folder = station.folder
    project, _ = open_station(folder.bare_file or folder.path)
    return _among_others(project, prepare(replace(station, folder=_with_profile(folder, qc))), qc)


def finish(
    own: Assessment, relations: Relations, others: Mapping[str, Assessment], provenance: Provenance
) -> Assessment:
    """Complete a prepared station. ``others`` holds those of its relations that could be read."""
    broken = {name: unreadable(name) for name in relations.named if name not in others}
    unusable = relations.unusable | broken
    neighbours = {name: km for name, km in relations.neighbours.items() if name in others}
    if provenance.reporting_period and (own.period or own.inputs.plant):
        own = own.noting(_period_notice(provenance.reporting_period))
    results = complete(own, Surroundings(others, neighbours, unusable))
    label = own.inputs.folder.settings_label
    unsaid = (
        f"{label}: {reason}"
        for reason in unusable.values()
        if not any(str(reason) in problem for problem in results.problems)
    )
    return replace(results, provenance=provenance, problems=(*results.problems, *unsaid))


def _among_others(project: Project, own: Assessment, qc: str | None) -> Assessment:
    inputs, folder = Inputs(project), own.inputs.folder
    relations = inputs.relations(folder)
    others = {}
    for name in relations.stations:
        try:
            others[name] = prepare(read_station(project.stations[name]))
        except Exception:  # whatever is wrong with it is reported when it is itself assessed
            continue
    return finish(own, relations, others, inputs.station_provenance(folder, qc))


def _period_notice(period: ReportingPeriod) -> Notice:
    if period.start and period.end:
        text = msg(
            "This report covers only the reporting period {start} to {end}, not the whole record.",
            start=period.start,
            end=period.end,
        )
    elif period.start:
        text = msg("This report leaves out all data before {start}.", start=period.start)
    else:
        text = msg("This report leaves out all data after {end}.", end=period.end)
    return Notice("warning", "reporting_period", text)


def _check_profile(qc: str | None) -> None:
    profiles = typing.get_args(Profile)
    if qc is not None and qc not in profiles:
        raise UsageError(
            f"{qc!r} is not a quality control profile; choose from {', '.join(profiles)}"
        )


def _with_profile(folder: StationFolder, qc: str | None) -> StationFolder:
    return folder if qc is None else folder.overridden(qc={"profile": qc})
