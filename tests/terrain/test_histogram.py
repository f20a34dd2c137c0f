"""From readings to the observed histogram."""

import numpy as np
from pytest import approx

from windreport.terrain.histogram import histogram_of, night_gap_weights

KNOT = 1852 / 3600


def mean(histogram):
    return histogram.share.sum(axis=0) @ (histogram.edges_ms[1:] - 0.5)


def test_whole_knots_and_compass_points_leave_no_pattern():
    speed, direction = (v.ravel() for v in np.meshgrid(np.arange(1, 41), np.arange(16) * 22.5))
    histogram = histogram_of(speed * KNOT, direction.round(), KNOT, 22.5)
    assert histogram.share[:, 1:20] == approx(1 / 12 / (40 * KNOT), rel=2e-3)


def test_calms_go_everywhere_and_a_failed_vane_keeps_the_mean():
    speed = np.array([0, 4.5, 4.5, 9.5, np.nan])
    histogram = histogram_of(speed, np.array([0, 90, np.nan, np.nan, 10]))
    assert histogram.share[:, 0] == approx(0.25 / 12)
    assert histogram.share[3, [4, 9]] == approx([0.5, 0.25])


def test_no_wind_with_a_direction_gives_no_histogram():
    assert histogram_of(np.zeros(5), np.zeros(5)) is None
    assert histogram_of(np.ones(5), np.full(5, np.nan)) is None


def test_unobserved_nights_are_interpolated_between_evening_and_morning():
    times = np.datetime64("2020-01-01", "s") + np.arange(80) * np.timedelta64(3, "h")
    speed = np.tile([np.nan, np.nan, 2.5, 6.5, 8.5, 6.5, 4.5, np.nan], 10)
    histogram = histogram_of(speed, np.zeros(80), weights=night_gap_weights(times, speed))
    # 21, 0 and 3 o'clock lie between 4.5 and 2.5 m/s: 4, 3.5 and 3.
    assert mean(histogram) == approx((2.5 + 6.5 + 8.5 + 6.5 + 4.5 + 4 + 3.5 + 3) / 8)
    assert night_gap_weights(times, np.ones(80)) is None
    assert night_gap_weights(times[::2], np.ones(40)) is None
