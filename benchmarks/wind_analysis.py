"""CPU time of the wind analyses on the example mast, and on ten times its records."""

import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from windreport.assessment import climate, conditions, fingerprint
from windreport.assessment.pipeline import prepare
from windreport.project.folders import open_station
from windreport.reading.station import read_station

MAST = Path(__file__).resolve().parent.parent / "stations" / "demo-mast"
STEPS = (
    conditions.add_shear,
    conditions.add_density,
    climate.add_climate,
    conditions.add_turbulence,
    conditions.add_extremes,
    fingerprint.add_fingerprint,
)


def repeated(a, times):
    """The cleaned record end to end."""

    def tiled(part, *names):
        values = {name: getattr(part, name) for name in names}
        return replace(part, **{n: np.tile(v, times) for n, v in values.items() if v is not None})

    record = a.cleaned.accepted
    stamps = record.axis.times[0] + np.arange(times * record.axis.times.size) * 600
    channels = tuple(tiled(c, "values", "std", "maximum") for c in record.channels)
    record = replace(record, axis=replace(record.axis, times=stamps), channels=channels)
    cleaned = replace(tiled(a.cleaned, "speed_ms", "direction_deg"), accepted=record)
    return replace(a, cleaned=cleaned, inputs=replace(a.inputs, record=record))


def main():
    prepared = prepare(read_station(open_station(MAST)[1]))
    for times in (1, 10):
        a, spent = repeated(prepared, times), {}
        for step in STEPS:
            start = time.process_time()
            a = step(a)
            spent[step.__name__] = time.process_time() - start
        parts = ", ".join(f"{name} {seconds:.2f}" for name, seconds in spent.items())
        print(f"{a.cleaned.speed_ms.size} intervals: {sum(spent.values()):.2f} s ({parts})")


if __name__ == "__main__":
    main()
