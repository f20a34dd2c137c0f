"""The order of the work: first a station's own data, then what needs other stations."""

from collections.abc import Callable

from windreport.assessment import (
    atlas,
    availability,
    cleaning,
    climate,
    conditions,
    criteria,
    energy,
    fingerprint,
    long_term,
    neighbours,
    solar,
)
from windreport.assessment.results import Assessment, Period, StationInfo, Surroundings
from windreport.reading.station import Station

OwnStep = Callable[[Assessment], Assessment]
JointStep = Callable[[Assessment, Surroundings], Assessment]


# Plants' modules are imported for plants only, which spares every mast a tenth of a second.
def _add_farm(a: Assessment) -> Assessment:
    from windreport.assessment.farm import add_farm

    return add_farm(a)


def _add_pv(a: Assessment, surroundings: Surroundings) -> Assessment:
    from windreport.assessment.pv import add_pv

    return add_pv(a, surroundings)


# What other stations may draw on.
SHARED_STEPS: dict[str, tuple[OwnStep, ...]] = {
    "wind": (cleaning.add_cleaning, atlas.add_regional),
    "histogram": (atlas.add_histogram_wind, atlas.add_regional),
}
OWN_STEPS: dict[str, tuple[OwnStep, ...]] = {
    "wind": (
        cleaning.add_comparison,
        availability.add_availability,
        conditions.add_shear,
        conditions.add_density,
        climate.add_climate,
        conditions.add_turbulence,
        conditions.add_extremes,
        fingerprint.add_fingerprint,
        solar.add_solar,
    ),
    "wind-farm": (_add_farm,),
}
JOINT_STEPS: dict[str, tuple[JointStep, ...]] = {
    "wind": (
        neighbours.add_neighbours,
        long_term.add_long_term,
        atlas.add_applications,
        energy.add_energy,
        criteria.add_criteria,
    ),
    "histogram": (atlas.add_applications, energy.add_energy),
    "prospect": (atlas.add_prospect, atlas.add_applications, energy.add_energy),
    "pv-plant": (_add_pv,),
}


def prepare(station: Station) -> Assessment:
    """Quality control and the regional climate: as much as another station needs of this one."""
    folder, settings, record = station.folder, station.settings, station.record
    # A bare file has no settings, but its header may say where it was measured.
    site = record.site if record and folder.bare_file else settings
    info = StationInfo(
        id=folder.id,
        name=site.name or folder.id,
        kind=settings.kind,
        latitude=site.latitude,
        longitude=site.longitude,
        altitude_m=site.altitude_m,
        source=settings.source,
        licence=settings.licence,
    )
    assessment = Assessment(
        station=info,
        inputs=station,
        period=Period.of(record.axis) if record else None,
        reading=record.log if record else None,
        notices=record.log.notices if record else (),
    )
    for step in SHARED_STEPS.get(assessment.layout, ()):
        assessment = step(assessment)
    return assessment


def complete(assessment: Assessment, surroundings: Surroundings) -> Assessment:
    """Everything else, for a station that :func:`prepare` has been through."""
    for step in OWN_STEPS.get(assessment.layout, ()):
        assessment = step(assessment)
    for joint_step in JOINT_STEPS.get(assessment.layout, ()):
        assessment = joint_step(assessment, surroundings)
    return assessment
