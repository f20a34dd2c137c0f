"""The steps of the wind atlas method, and their results."""

from dataclasses import replace

from windreport.assessment.prospect import (
    HubClimate,
    ProspectResults,
    add_hub_climate,
    add_prospect,
)
from windreport.assessment.regional import (
    CrossPrediction,
    RegionalResults,
    add_cross_predictions,
    add_regional,
)
from windreport.assessment.resource_map import ResourceMapResults, add_resource_map
from windreport.assessment.results import Assessment, Surroundings
from windreport.assessment.sector_wind import SectorWind, observed_histogram

__all__ = [
    "CrossPrediction",
    "HubClimate",
    "ProspectResults",
    "RegionalResults",
    "ResourceMapResults",
    "SectorWind",
    "add_applications",
    "add_histogram_wind",
    "add_prospect",
    "add_regional",
]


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
