"""Time and memory of ``windreport check --out`` on a prospect with a large resource map.

Run from the repository's root, on Linux: ``python -m benchmarks.resource_map [CELLS_A_SIDE]``.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.atlas_support import histogram_station, prospect, terrain_grid, write_raster


def rolling(east, north):
    """Made-up hills of many sizes."""
    rng = np.random.default_rng(0)
    heights = np.full(east.shape, 400.0)
    for length in np.geomspace(100, 3000, 30):
        angle, phase = rng.uniform(0, 2 * np.pi, 2)
        along = east * np.sin(angle) + north * np.cos(angle)
        heights += 0.015 * length * np.sin(along / length + phase)
    return heights


def main(cells=500):
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        histogram_station(root)
        site = prospect(root, height=50, terrain='roughness = 0.03\nmap = "t.tif"\n[resource_map]')
        write_raster(site / "t.tif", *terrain_grid(rolling, cells=cells))
        command = [
            Path(sys.executable).with_name("windreport"),
            "check",
            site,
            "--out",
            root / "out",
        ]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        assert status == 0
        made = json.loads((root / "out" / "results.json").read_bytes())["resource_map"]["cells"]
    cpu = usage.ru_utime + usage.ru_stime
    print(f"{made:,} cells: {wall:.1f} s, {cpu:.1f} s of CPU, {usage.ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
