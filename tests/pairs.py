"""Made-up stations whose winds are related in a known way."""

import numpy as np

from tests.support import SENSORS, write_station
from windreport.building.assessing import assess_path

BASIC = '[qc]\nprofile = "basic"\n'
NO_VANE = SENSORS[: SENSORS.rindex("[[sensors]]")]


def related(table, slope=1.0, offset=0.0, noise=0.0, veer=0.0, seed=1):
    """slope·speed + offset with normal noise, and the direction turned clockwise."""
    rng = np.random.default_rng(seed)
    speed = slope * table.speed + offset + noise * rng.standard_normal(len(table))
    return table.assign(
        speed=speed.clip(lower=0).round(3), direction=((table.direction + veer) % 360).round(1)
    )


def station(root, name, table, settings="", north=0.0, sensors=SENSORS):
    """A station ``north`` degrees from the others, under the basic quality profile."""
    place = f"latitude = {40 + north}\nlongitude = 10\n"
    return write_station(root, name, table, f"{place}{settings}\n{BASIC}", sensors)


def assessed(root, name="site"):
    """The project and the station's results."""
    return assess_path(root / "stations" / name)
