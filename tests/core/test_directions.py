import numpy as np
import pytest

from windreport.core.directions import mean_direction_deg, sector_index, turn_deg
from windreport.core.geography import distance_km


def test_sectors_are_centred_on_north_and_include_their_lower_edge():
    directions = np.array([0, 14.99, 15, 344.99, 345, 360, np.nan])
    assert sector_index(directions).tolist() == [0, 0, 1, 11, 0, 0, -1]


def test_a_turn_goes_the_short_way_round():
    assert turn_deg(np.array([350.0, 10.0]), np.array([10.0, 350.0])).tolist() == [20, -20]


def test_directions_average_as_vectors():
    assert mean_direction_deg(np.array([350, 20, np.nan])) == pytest.approx(5)
    assert np.isnan(mean_direction_deg(np.array([90.0, 270.0])))


def test_a_degree_across_the_antimeridian_is_111_km():
    assert distance_km(0, 179.5, 0, -179.5) == pytest.approx(111.195, abs=0.001)
