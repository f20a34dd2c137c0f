"""Everything that one station's folder holds, read into memory."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from windreport.project.folders import StationFolder
from windreport.project.settings import StationSettings
from windreport.reading.atlas_inputs import AtlasInputs, has_histogram, read_atlas_inputs
from windreport.reading.flags import read_manual_flags
from windreport.reading.power_curves import PowerCurve, read_turbines
from windreport.reading.record import ManualFlag, Record
from windreport.reading.series import read_record

if TYPE_CHECKING:
    from windreport.reading.plants import PlantInputs


@dataclass(frozen=True)
class Station:
    """A station's inputs. What its kind or its folder lacks is ``None`` or empty."""

    folder: StationFolder
    record: Record | None = None
    manual_flags: tuple[ManualFlag, ...] = ()
    turbines: tuple[PowerCurve | str, ...] = ()  # a text says why that curve is refused
    atlas: AtlasInputs | None = None
    plant: "PlantInputs | None" = None

    @property
    def settings(self) -> StationSettings:
        return self.folder.settings


def read_station(folder: StationFolder) -> Station:
    """Read every input, or raise ``InputError``."""
    if folder.settings.kind in ("wind-farm", "pv-plant"):
        from windreport.reading.plants import read_plant

        return Station(folder, plant=read_plant(folder))
    station = Station(folder, turbines=read_turbines(folder), atlas=read_atlas_inputs(folder))
    if folder.settings.kind == "prospect" or has_histogram(folder):
        return station
    record = read_record(folder)
    return replace(station, record=record, manual_flags=read_manual_flags(folder, record))
