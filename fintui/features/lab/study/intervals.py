"""How uncertain a value from a log is, when the noise of one row is like that of the next.

A fitted value's error is a weighted sum of the errors of all the readings. Both the weights and the noise are split
into cosines, from the slowest to the fastest, since different cosines of such noise are nearly independent. The
residuals tell how much noise each band of cosines has. The slowest is a constant: each sensor's own offset. Few
cosines are slow, so their noise is poorly known, and Student's t widens the interval to match. Its degrees of
freedom are from Satterthwaite's approximation (Biometrics Bulletin 2, 1946).
"""

from collections.abc import Iterator
from math import sqrt

import numpy as np
from scipy.fft import dct
from scipy.special import stdtrit

from fintui.features.lab.study.least_squares import Estimate
from fintui.physics.arrays import Array

LEAST_DOF = 2.0  # degrees of freedom in a band: its values, minus those that the fit has used up
SLOW = slice(1, 24)  # the cosines that show how far the sensors err together


def estimate(value: float, variances: Array, dof: Array) -> Estimate:
    """A value's 95 % interval, from parts of its variance that each have their own degrees of freedom."""
    variance = float(variances.sum())
    if not variance > 1e-150:
        return Estimate(value, 0.0, value, value)
    half_width = float(stdtrit(1 / np.sum((variances / variance) ** 2 / dof), 0.975)) * sqrt(variance)
    return Estimate(value, sqrt(variance), value - half_width, value + half_width)


def variances_by_band(weights: Array, residuals: Array, absorbed: Array) -> tuple[Array, Array]:
    """The variance that each band gives each unknown, and the degrees of freedom of each band's noise.

    `weights[unknown, row, sensor]` is the change of an unknown for each kelvin of error in a reading. `residuals` has
    a row for each time, and NaN where a value is missing. `absorbed` holds the patterns of error, each of size 1,
    that the fit takes up and so hides from the residuals.
    """
    sensors = residuals.shape[1]
    present = float(np.isfinite(residuals).mean())
    noise = dct(np.nan_to_num(residuals), axis=0, norm="ortho") / sqrt(present)
    together = _correlation(noise[SLOW])

    def power(patterns: Array) -> Array:
        """How much of a noise of size 1 each pattern picks up, at each cosine."""
        cosines = dct(patterns, axis=1, norm="ortho")
        return np.asarray((1 - together) * (cosines**2).sum(axis=2) + together * cosines.sum(axis=2) ** 2)

    left = np.maximum(sensors - power(absorbed).sum(axis=0), 0.05 * sensors)
    independent = left / (1 + (sensors - 1) * together**2)
    picked_up, bands = power(weights), list(_bands(independent))
    parts = [picked_up[:, band].sum(axis=1) * np.sum(noise[band] ** 2) / left[band].sum() for band in bands]
    return np.transpose(parts), np.array([max(independent[band].sum(), 1) for band in bands])


def _correlation(noise: Array) -> float:
    """How alike the noise of any two sensors is, from 0 to 1."""
    sensors, sizes = noise.shape[1], (noise**2).sum(axis=1)
    if sensors == 1 or not sizes.all():
        return 0.0
    return float(np.clip((np.mean(noise.sum(axis=1) ** 2 / sizes) - 1) / (sensors - 1), 0, 1))


def _bands(dof: Array) -> Iterator[slice]:
    """Ranges of cosines, each about twice as wide as the last, with enough degrees of freedom to measure noise."""
    totals, start = np.cumsum(dof), 0
    while start < len(dof):
        enough = int(np.searchsorted(totals, totals[start] - dof[start] + LEAST_DOF)) + 1
        stop = max(2 * start + 1, enough)
        if 1.5 * stop > len(dof):
            stop = len(dof)
        yield slice(start, stop)
        start = stop
