"""The wave in a periodic log: its period, and each sensor's amplitude and phase, beside its drift and harmonics.

The method is harmonic regression (Bloomfield, Fourier Analysis of Time Series: An Introduction).
"""

from math import floor, pi
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from fintui.model import progress
from fintui.physics.arrays import Array

HARMONICS = 5
LEAST_ROWS_IN_A_PERIOD = 6
Phasors = NDArray[np.complex128]  # the wave is the real part of phasor · e^(2πit/period)


def whole_periods(duration: float, period: float) -> int:
    """How many periods a log holds. The last may lack a few rows.

    >>> whole_periods(7199, 800), whole_periods(7000, 800)
    (9, 8)
    """
    return floor(duration / period + 0.04)


def _sines(time: Array, period: float, most: int = HARMONICS) -> Array:
    """A cosine and a sine for the fundamental, and for each harmonic that the rows are close enough to show."""
    count = int(np.clip(period * len(time) / np.ptp(time) / 4, 1, most))
    angles = 2 * pi / period * time[:, None] * np.arange(1, count + 1)
    return np.stack([np.cos(angles), np.sin(angles)], axis=2).reshape(len(time), -1)


def _drifts(time: Array, degree: int) -> Array:
    return np.asarray(legvander(2 * (time - time[0]) / np.ptp(time) - 1, degree))


class Wave(NamedTuple):
    """One sensor over some whole periods, as a drift, a fundamental and its harmonics."""

    phasor: complex  # of the fundamental, in K
    each_period: Phasors  # the same, from each period alone
    noise: float  # the amplitude that the misfit would give by chance


def fit_wave(time: Array, temp: Array, period: float, periods: int) -> Wave:
    """Fit a sensor's rows, which cover so many periods. A period with too many gaps has NaN for its own phasor."""
    known, sines = np.isfinite(temp), _sines(time, period)
    terms = np.hstack([sines, _drifts(time, min(periods, 6))])
    sizes = np.linalg.lstsq(terms[known], temp[known])[0]
    left = temp - terms @ sizes
    phasor, each = complex(sizes[0], -sizes[1]), np.full(periods, np.nan, dtype=complex)
    edges = np.searchsorted(time, time[0] + period * np.arange(periods + 1))
    for number in range(periods):
        rows = edges[number] + np.flatnonzero(known[edges[number] : edges[number + 1]])
        if len(rows) >= 0.5 * known.sum() / periods:
            own = np.linalg.lstsq(np.column_stack([sines[rows, :2], np.ones(len(rows))]), left[rows])[0]
            each[number] = phasor + complex(own[0], -own[1])
    misfit = float(np.sqrt(np.nanmean(left**2)))
    return Wave(phasor, each, max(misfit * (2 / known.sum()) ** 0.5, 1e-9))


def find_period(time: Array, temp: Array) -> float:
    """The period that suits a sensor best: the best of the peaks of its spectrum, each refined by least squares."""
    even = np.linspace(0, time[-1], len(time))
    drifts, values = _drifts(even, 2), np.interp(even, time, temp)
    values = values - drifts @ np.linalg.lstsq(drifts, values)[0]
    sizes = np.abs(np.fft.rfft(values, 8 * len(even)))
    cycles = np.arange(len(sizes)) / 8  # in the whole log
    sizes[(cycles < 1.3) | (cycles > len(time) / 3)] = 0
    peaks = np.flatnonzero((sizes > np.roll(sizes, 1)) & (sizes >= np.roll(sizes, -1)))
    strongest = peaks[np.argsort(-sizes[peaks])[:5]]
    candidates = progress.track(cycles[strongest].tolist(), "Finding the period")
    trials = [_refined(time, temp, candidate, reach=0.4, harmonics=1) for candidate in candidates]
    if not trials:
        return float(time[-1])
    rough = min(trials)[1]
    if rough < 1.8:
        return float(time[-1] / rough)
    # The harmonics sharpen it, and so does leaving out the start.
    late = time >= (time[-1] / 3 if rough > 3.5 else 0)
    span = float(np.ptp(time[late]))
    return span / _refined(time[late], temp[late], rough * span / float(time[-1]), reach=0.15, harmonics=HARMONICS)[1]


def _refined(time: Array, temp: Array, cycles: float, reach: float, harmonics: int) -> tuple[float, float]:
    """The least sum of squares near this number of cycles in the log, and the number that gives it."""
    drifts, span = _drifts(time, int(np.clip(cycles, 2, 4))), float(np.ptp(time))

    def squares(trial: float) -> float:
        progress.report()
        columns = np.hstack([_sines(time, span / trial, harmonics), drifts])
        return float(np.sum((temp - columns @ np.linalg.lstsq(columns, temp)[0]) ** 2))

    best = minimize_scalar(squares, bounds=(cycles - reach, cycles + reach), options={"xatol": 1e-4})
    return float(best.fun), float(best.x)
