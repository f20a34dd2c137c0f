"""Reference power curves. Power is a fraction of the rating throughout."""

from dataclasses import dataclass

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray, IntArray

BIN_MS = 0.5
GRID_MS = np.arange(0, 40.01, 0.125)  # a curve is its power at these speeds
_BINS = int(GRID_MS[-1] / BIN_MS) + 1
_BIN_CENTRES_MS = (np.arange(_BINS) + 0.5) * BIN_MS
_HALF_TRUST = 6  # records in a bin that move a curve half way to them
_FULL_POWER_MS = np.array([18.0, 22.0])  # where any turbine is near its rating
_EXTRAPOLATED = (0.1, 0.6)  # records that end between these powers do not show the upper curve
_SEARCH_STRETCHES = np.linspace(0.9, 1.1, 41)


@dataclass(frozen=True)
class Gaussian:
    """P = s·Φ((v − μ)/σ) − m; the defaults are the first guess of Lázaro Gastón (2013)."""

    mu_ms: float = 9.5
    sigma_ms: float = 2.68
    s: float = 1.0
    m: float = 0.0

    def power(self, speed_ms: FloatArray) -> FloatArray:
        from scipy.special import ndtr

        return np.asarray(self.s * ndtr((speed_ms - self.mu_ms) / self.sigma_ms) - self.m)


def fit_gaussian(
    speed_ms: FloatArray, power: FloatArray, weight: FloatArray | float = 1.0
) -> Gaussian:
    """Least squares from the published first guess, which stands if there are too few points."""
    from scipy.optimize import leastsq

    if speed_ms.size < 4:
        return Gaussian()
    root = np.sqrt(weight)

    def errors(x: FloatArray) -> FloatArray:
        return np.asarray(root * (Gaussian(x[0], abs(x[1]) + 1e-6, *x[2:]).power(speed_ms) - power))

    first = Gaussian()
    with np.errstate(all="ignore"):
        guess = [first.mu_ms, first.sigma_ms, first.s, first.m]
        mu, sigma, s, m = leastsq(errors, guess, full_output=True, maxfev=400)[0].tolist()
    return Gaussian(mu, abs(sigma) + 1e-6, s, m)


def at(curve: FloatArray, speed_ms: FloatArray) -> FloatArray:
    """A curve's value at each speed."""
    return np.asarray(np.interp(speed_ms, GRID_MS, curve))


def bin_of(speed_ms: FloatArray) -> IntArray:
    return np.minimum(speed_ms / BIN_MS, _BINS - 1).astype(np.int64)


def bin_means(bins: IntArray, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each bin's mean, zero if it is empty, and its count."""
    count = np.bincount(bins, minlength=_BINS).astype(float)
    return np.bincount(bins, values, _BINS) / np.maximum(count, 1), count


def bin_deviations(bins: IntArray, values: FloatArray) -> FloatArray:
    """Each bin's standard deviation, with divisor n."""
    return np.sqrt(bin_means(bins, (values - bin_means(bins, values)[0][bins]) ** 2)[0])


def _bin_quantile(bins: IntArray, values: FloatArray, share: float) -> FloatArray:
    count = np.bincount(bins, minlength=_BINS)
    place = np.cumsum(count) - count + (share * count).astype(np.int64)
    return np.asarray(values[np.lexsort((values, bins))][np.minimum(place, values.size - 1)])


def _corrected(curve: FloatArray, residual: FloatArray, count: FloatArray) -> FloatArray:
    """Add the bins' residuals as far as their counts, and their neighbours', bear them out."""
    near = np.array([0.1, 0.2, 0.4, 0, 0.4, 0.2, 0.1])
    capped = np.minimum(count, 4 * _HALF_TRUST)
    around = np.convolve(residual * capped, near, "same") / (
        np.convolve(capped, near, "same") + _HALF_TRUST
    )
    shift = (count * residual + _HALF_TRUST * around) / (count + _HALF_TRUST)
    return np.asarray(curve + np.interp(GRID_MS, _BIN_CENTRES_MS, shift))


def censored(speed_ms: FloatArray, power: FloatArray, flat: BoolArray) -> BoolArray:
    """Records of bins that a plateau tops, where only those below the curve were left free."""
    bins = bin_of(speed_ms)
    level, held = bin_means(bins[flat], power[flat])
    above = np.bincount(bins, ~flat & (power > 1.03 * level[bins]), _BINS)
    return np.asarray(((held >= 3) & (above < 0.05 * held))[bins])


def _continued(curve: FloatArray, from_ms: float) -> FloatArray:
    """Go on in the shape of the published first guess; a fit to the foot alone is too steep."""
    generic = Gaussian().power(GRID_MS)
    matching_ms = np.interp(np.interp(from_ms, GRID_MS, curve), generic, GRID_MS)
    return np.where(from_ms < GRID_MS, at(generic, GRID_MS * matching_ms / from_ms), curve)


def first_curve(speed_ms: FloatArray, power: FloatArray, stalls: bool) -> FloatArray:
    """A Gaussian curve through the upper part of the records, bent to their shape.

    Faults only lower the power, so each bin's upper quantile is still normal operation when most
    of the bin is not. A bin that sags below those of lighter wind is passed over, unless the fall
    is a stall-regulated turbine's: gradual, and from near the rating.
    """
    bins = bin_of(speed_ms)
    centre, count = bin_means(bins, speed_ms)
    upper = np.where(count > 0, _bin_quantile(bins, power, 0.7), 0)
    peak = np.maximum.accumulate(np.where(count >= 3, upper, 0))
    sound: BoolArray = (count > 0) & (upper >= np.where(peak > 0.8, 0.6, 0.97) * peak)
    x = np.concatenate([centre[sound], _FULL_POWER_MS])
    y = np.concatenate([upper[sound], np.ones(_FULL_POWER_MS.size)])
    weight = np.concatenate([np.minimum(count[sound], 50), np.full(_FULL_POWER_MS.size, 5.0)])
    gaussian = fit_gaussian(x, y, weight)
    curve = np.clip(gaussian.power(GRID_MS), 0, max(1.0, peak[-1]))
    last = np.flatnonzero(sound & (count >= _HALF_TRUST))[-1:]
    if last.size and _EXTRAPOLATED[0] < curve[centre[last] >= GRID_MS][-1] < _EXTRAPOLATED[1]:
        curve = _continued(curve, float(centre[last[0]]))
    # The Gaussian says nothing of a stalled rotor, so there even a few records must prevail.
    for _ in range(4 if stalls else 1):
        residual = _bin_quantile(bins, power - at(curve, speed_ms), 0.7)
        curve = _corrected(curve, residual, count * sound)
    return np.maximum(curve, 0)


def refitted(curve: FloatArray, speed_ms: FloatArray, power: FloatArray) -> FloatArray:
    """A curve moved to normal records: stretched along the speed axis, then corrected by bin.

    The stretch carries a change of anemometer or air density to speeds that the records lack.
    """
    bins = bin_of(speed_ms)
    centre, count = bin_means(bins, speed_ms)
    residual = bin_means(bins, power - at(curve, speed_ms))[0]
    gain = at(curve, np.outer(_SEARCH_STRETCHES, centre)) - at(curve, centre)
    misfit = (gain - residual) ** 2 @ np.minimum(count, 100) + 20 * (_SEARCH_STRETCHES - 1) ** 2
    curve = at(curve, GRID_MS * _SEARCH_STRETCHES[np.argmin(misfit)])
    residual = bin_means(bins, power - at(curve, speed_ms))[0]
    return np.maximum(_corrected(curve, residual, count), 0)


def scatter(curve: FloatArray, speed_ms: FloatArray, power: FloatArray) -> FloatArray:
    """The standard deviation of normal operation at each speed of the grid.

    Its shape is that of an error of 3.5 % in the wind speed; its size comes from the records
    above the curve, which no fault reaches.
    """
    slope = np.abs(at(curve, GRID_MS + 0.5) - at(curve, GRID_MS - 0.5))
    # Lulls pull the power down for some way beyond the knee of the curve.
    slope = np.max([at(slope, GRID_MS - back) for back in (0, 0.75, 1.5)], axis=0)
    shape = np.sqrt((0.035 * GRID_MS * slope) ** 2 + (0.015 * curve) ** 2 + 0.004**2)
    excess = (power - at(curve, speed_ms)) / at(shape, speed_ms)
    above = excess > 0
    if above.sum() < 2 * _HALF_TRUST:
        return np.asarray(shape)
    bins = bin_of(speed_ms[above])
    count = np.bincount(bins, minlength=_BINS)
    overall = np.median(excess[above])
    own = _bin_quantile(bins, excess[above], 0.5)
    near = np.array([0.5, 1, 2, 1, 0.5]) / 2
    local = (np.convolve(count * own, near, "same") + 5 * overall) / (
        np.convolve(count, near, "same") + 5
    )
    size = np.maximum(local, 0.9 * overall) / 0.6745  # the median of a half-normal distribution
    return np.asarray(shape * np.interp(GRID_MS, _BIN_CENTRES_MS, np.clip(size, 0.4, 15)))
