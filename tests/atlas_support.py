"""Stations, prospects and terrain models on disk, for the tests and benchmarks of the atlas."""

import json

import numpy as np
import pyproj
import rasterio

import windreport

FREQUENCY = np.array([4, 5, 6, 7, 6, 5, 8, 13, 17, 14, 9, 6], dtype=float)
SCALE = np.array([5, 5.5, 6, 6.5, 6, 5.5, 6.5, 7.5, 8, 8, 7, 6])
PLACE = (56.0, 9.0)  # on the central meridian of UTM zone 32, where grid north is true north


def tab_text(frequency, edges, shares, place=PLACE, height=10, factor=1, offset=0):
    """A ``.tab`` from shares as [sector][bin]."""
    lines = ["A title", f"{place[0]} {place[1]} {height}", f"{len(frequency)} {factor} {offset}"]
    lines.append(" ".join(map(str, frequency)))
    rows = zip(edges, np.transpose(shares), strict=True)
    return "\n".join(lines + [" ".join(f"{v:.3f}" for v in (e, *row)) for e, row in rows]) + "\n"


def weibull_tab(scale=SCALE, frequency=FREQUENCY, **header):
    """Rayleigh sectors in bins of 1 m/s."""
    exceedance = np.exp(-((np.arange(36) / np.asarray(scale)[:, None]) ** 2))
    return tab_text(frequency, range(1, 36), -1000 * np.diff(exceedance), **header)


def histogram_station(root, name="mast", tab=None, settings="[terrain]\nroughness = 0.03"):
    folder = root / "stations" / name
    (folder / "data").mkdir(parents=True)
    (folder / "data" / "wind.tab").write_text(tab or weibull_tab(), encoding="utf-8")
    (folder / "station.toml").write_text(settings, encoding="utf-8")
    return folder


def prospect(root, name="site", place=PLACE, height=10, source='station = "mast"', terrain=None):
    """``terrain`` is the rest of the file, from inside ``[terrain]`` on."""
    folder = root / "stations" / name
    folder.mkdir(parents=True)
    (folder / "station.toml").write_text(
        f'kind = "prospect"\nlatitude = {place[0]}\nlongitude = {place[1]}\n'
        f"[prospect]\n{source}\nheight_m = {height}\n[terrain]\n{terrain or 'roughness = 0.03'}\n",
        encoding="utf-8",
    )
    return folder


def ridge(east, north, height=40, half_width=250, bearing=0, length=2500):
    """A Gaussian hill whose crest runs along the bearing."""
    offset = (east + 1j * north) * np.exp(1j * np.radians(bearing))
    across = np.log(2) * (offset.real / half_width) ** 2
    return 100 + height * np.exp(-across - (offset.imag / length) ** 2)


def terrain_grid(shape=ridge, crs="EPSG:32632", place=PLACE, cell=50.0, cells=121):
    """Heights from a function of metres east and true north of a place, and their transform."""
    local = f"+proj=aeqd +lat_0={place[0]} +lon_0={place[1]} +datum=WGS84"
    to_map = pyproj.Transformer.from_crs(local, crs, always_xy=True)
    x, y = to_map.transform(0, 0)
    steps = (np.arange(cells) - cells // 2) * cell
    heights = shape(*to_map.transform(*np.meshgrid(x + steps, y - steps), direction="INVERSE"))
    reach = (cells // 2 + 0.5) * cell
    return heights, rasterio.Affine(cell, 0, x - reach, 0, -cell, y + reach)


def write_raster(path, heights, transform, crs="EPSG:32632", driver="GTiff", nodata=-9999):
    rows, columns = heights.shape
    with rasterio.open(
        path, "w", driver, columns, rows, 1, crs, transform, "float32", nodata
    ) as file:
        file.write(np.nan_to_num(heights, nan=nodata).astype("float32"), 1)


def book_station(root, source):
    """One of the European Wind Atlas's stations as a folder, with the book's own results."""
    book = json.loads(source.read_text(encoding="utf-8"))
    table = book["histogram"]
    tab = tab_text(
        table["frequency_pct"],
        [*table["upper_edges_ms"][:-1], 19],
        table["per_mille"],
        (book["latitude"], book["longitude"]),
        book["height_m"],
    )
    rose = [[[v for v in part.values() if v] for part in sector] for sector in book["roughness"]]
    given = "".join(f"{key} = {book[key]}\n" for key in ("speed_correction_pct", "turn_deg"))
    return histogram_station(
        root, source.stem, tab, f"[terrain]\nroughness = {rose}\n{given}"
    ), book


def error_pct(ours, printed):
    """Absolute errors, leaving out the cells of the book that could not be read."""
    errors = 100 * np.abs(np.asarray(ours) / np.array(printed, dtype=float) - 1).ravel()
    return errors[np.isfinite(errors)]


def askervein_ratios(root, folder):
    """Measured and modelled hilltop over reference speed, for wind from 210°, by height."""
    from windreport.terrain.orography import Flow

    lines = (folder / "RS-HT_TU03A_50m_tower.csv").read_text("utf-8").splitlines()[2:]
    rows = [line.split(",") for line in lines]
    measured = {int(r[0]): float(r[3]) / float(r[1]) for r in rows if 8 <= int(r[0]) <= 34}
    factors = []
    for name, position in (("top", [75383, 23737]), ("reference", [74300, 20980])):
        settings = f'[terrain]\nroughness = 0.03\nmap = "hill.map"\nmap_position = {position}'
        path = histogram_station(root, name, weibull_tab(place=(57.19, -7.38)), settings)
        (path / "hill.map").write_bytes(next(folder.glob("*.map")).read_bytes())
        station = windreport.load_station(path)
        flow, rose = Flow(station.atlas.terrain.ground), station.settings.terrain.roughness
        factors.append({z: flow.at_site(rose, z)[0][7] for z in measured})
    return {z: (ratio, factors[0][z] / factors[1][z]) for z, ratio in measured.items()}
