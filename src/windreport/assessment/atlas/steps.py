"""The steps of the wind atlas method, and their results."""

from dataclasses import replace

from windreport.assessment.atlas.prospect import (
    add_hub_climate,
)
from windreport.assessment.atlas.regional import (
    add_cross_predictions,
)
from windreport.assessment.atlas.resource_map import add_resource_map
from windreport.assessment.atlas.sector_wind import observed_histogram
from windreport.assessment.results import Assessment, Surroundings


def add_histogram_wind(a: Assessment) -> Assessment:
    """The wind of a station whose data is a ``.tab``, which may also say where it stands."""
    observed = observed_histogram(a)
    assert observed and a.inputs.atlas and a.inputs.atlas.tab
    tab, station = a.inputs.atlas.tab, a.station
    if station.latitude is None:
        station = replace(station, latitude=tab.latitude, longitude=tab.longitude)
    return replace(a, station=station, wind=observed.wind()).noting(*tab.notices)


def add_applications(a: Assessment, surroundings: Surroundings) -> Assessment:
    """What follows from a regional climate: cross-predictions, the map and the wind at the hub."""
    return add_hub_climate(add_resource_map(add_cross_predictions(a, surroundings)))
