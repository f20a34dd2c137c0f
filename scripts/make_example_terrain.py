"""Write the made-up terrain model of the example prospect: a few smooth hills, in UTM zone 28."""

from pathlib import Path

import numpy as np
import rasterio

TARGET = Path(__file__).resolve().parent.parent / "stations" / "example-ridge" / "terrain.tif"
WEST, NORTH, CELL_M, CELLS = 630_000, 3_213_000, 40, 175
# Metres east and north of the middle, height, half-length, half-width, bearing of the crest.
HILLS = [
    (0, 0, 70, 1100, 330, 110),
    (1500, -500, 45, 600, 300, 140),
    (-1700, 1500, 95, 520, 430, 60),
    (-900, -1900, 55, 900, 380, 80),
    (1900, 1900, 35, 420, 420, 0),
]


def main():
    east, south = (np.mgrid[:CELLS, :CELLS][::-1] - CELLS // 2) * CELL_M
    heights = 180 + 0.004 * east
    for x, y, height, length, width, bearing in HILLS:
        offset = (east - x + 1j * (-south - y)) * np.exp(1j * np.radians(bearing))
        heights += height * np.exp(-((offset.imag / length) ** 2) - (offset.real / width) ** 2)
    grid = {"width": CELLS, "height": CELLS, "count": 1, "dtype": "int16", "crs": "EPSG:32628"}
    transform = rasterio.Affine(CELL_M, 0, WEST, 0, -CELL_M, NORTH)
    with rasterio.open(
        TARGET, "w", driver="GTiff", transform=transform, compress="deflate", predictor=2, **grid
    ) as file:
        file.write(np.rint(heights * 20).astype("int16"), 1)
        file.scales = (0.05,)


if __name__ == "__main__":
    main()
