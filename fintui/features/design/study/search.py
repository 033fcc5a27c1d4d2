"""Finds every value at which a function of one input meets a target, or has a peak. It gives NaN for no answer.

It needs no bracket, because it looks over the input's whole range: a coarse scan, sharpened at each peak and at each
edge beyond which there is no answer, and then a root between every pair of points that straddle the target.
Peaks and roots are found by Brent's methods (Algorithms for Minimization without Derivatives, 1973).
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from math import inf, isfinite

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from fintui.model import progress, units
from fintui.model.parameter import Parameter

PER_DECADE = 6
FLAT = 1e-9  # relative differences below this are noise
LEAST_PROMINENCE = 1e-5  # of a peak, as a part of its size; the reference is good to 1e-6

Function = Callable[[float], float]
Point = tuple[float, float]  # an input, and the result there


def trial_values(parameter: Parameter, own: float, more: Iterable[float] = ()) -> list[float]:
    """Values that cover the parameter's whole range, in order. The case's `own` is among them, and any `more`."""
    low, high = parameter.low, parameter.high
    if parameter.quantity is units.TEMPERATURE:
        values = [*np.arange(-250.0, 2000, 50).tolist(), *_decades(2000, high)]
    elif low < 0:
        smallest = high * 1e-12 if high > 1 else 1e-6
        sizes = _decades(smallest, high)
        values = [0.0, *sizes, *(-size for size in sizes)]
    else:
        values = _decades(low or 1e-6, high)
        if high == 1:  # a fraction
            values += np.linspace(0, 1, 21).tolist()
    values = [min(max(value, low), high) for value in (*values, *more, low, high, own)]
    if parameter.quantity is units.COUNT:
        values = [round(value) for value in values]
    return sorted(set(values))


def _decades(start: float, stop: float) -> list[float]:
    count = round(PER_DECADE * np.log10(stop / start)) + 2
    return list(map(float, np.geomspace(start, stop, count)))


def scan(function: Function, values: list[float]) -> list[Point]:
    """The function at each of the values, and also at the edges and peaks that lie between them."""
    results = {value: function(value) for value in progress.track(values, "Searching")}
    for left, right in pairwise(values):
        for inside, outside in ((left, right), (right, left)):
            if isfinite(results[inside]) and not isfinite(results[outside]):
                edge = _edge(function, inside, outside)
                results[edge] = function(edge)
    for before, value, after in zip(values, values[1:], values[2:], strict=False):
        rise, fall = results[value] - results[before], results[value] - results[after]
        if rise * fall > 0 and min(abs(rise), abs(fall)) > FLAT * abs(results[value]):
            peak = _peak(function, before, after, is_maximum=rise > 0)
            results[peak] = function(peak)
    return sorted(results.items())


def _edge(function: Function, inside: float, outside: float) -> float:
    """The last value that has an answer, by bisection between one that has and one that has not."""
    for _ in range(30):
        middle = (inside + outside) / 2
        if isfinite(function(middle)):
            inside = middle
        else:
            outside = middle
    return inside


def _peak(function: Function, low: float, high: float, is_maximum: bool) -> float:
    """Where the function turns, between `low` and `high`."""
    sign = -1.0 if is_maximum else 1.0

    def depth(value: float) -> float:
        return float(np.nan_to_num(sign * function(value), nan=1e100))

    return float(minimize_scalar(depth, bounds=(low, high), options={"xatol": 1e-9 * (high - low)}).x)


def find_peaks(function: Function, points: list[Point], is_maximum: bool) -> list[Point]:
    """The peaks among the points of a scan, the best first. An end of the range is not a peak, and nor is a pole.

    >>> def hill(x):
    ...     return x * (2 - x)
    >>> [round(at, 6) for at, _ in find_peaks(hill, scan(hill, [-3, 0.5, 2, 5]), is_maximum=True)]
    [1.0]
    """
    sign = 1 if is_maximum else -1
    heights = [sign * result for _, result in points]
    usual = float(np.nanmedian(np.abs(heights)))
    peaks = []
    for index, (value, result) in enumerate(points):
        height, size = heights[index], max(abs(result), min(usual, 1.0))
        drop = min(_drop(height, reversed(heights[:index]), ties=False), _drop(height, heights[index + 1 :], ties=True))
        if not drop > LEAST_PROMINENCE * size:
            continue
        beside = [function(value * (1 + shift)) for shift in (-1e-5, 1e-5)]
        if all(abs(other - result) < 0.01 * drop for other in beside):
            peaks.append((value, result))
    return sorted(peaks, key=lambda peak: -sign * peak[1])


def _drop(height: float, onward: Iterable[float], ties: bool) -> float:
    """How far the heights fall below this one, before they end or pass it. Without `ties`, reaching it is enough."""
    lowest = height
    for other in onward:
        if not (other < height or (ties and other == height)):
            break
        lowest = min(lowest, other)
    return height - lowest


def find_roots(function: Function, points: list[Point], target: float, whole: bool = False) -> list[float]:
    """Every value at which the function meets the target. With `whole`, each is the first whole number to get there.

    >>> def square(x):
    ...     return x * x
    >>> [round(root, 6) for root in find_roots(square, scan(square, [-3, -1, 2, 5]), target=2)]
    [-1.414214, 1.414214]
    """

    def gap(value: float) -> float:
        return float(np.nan_to_num(function(value) - target, nan=inf))

    # A result that only creeps up to the target, and then sits on it but for noise, has not crossed it.
    # The test is written so that a NaN stays: no root is sought across it.
    gaps = [(value, result - target) for value, result in points if not abs(result - target) <= 1e-12 * abs(target)]
    roots: list[float] = []
    for (low, low_gap), (high, high_gap) in pairwise(gaps):
        if low_gap * high_gap < 0:
            root = float(brentq(gap, low, high, xtol=1e-15 * (high - low), rtol=1e-14, maxiter=200, disp=False))
            if whole:
                candidates = range(max(round(root) - 1, round(low)), round(high) + 1)
                roots.append(next(number for number in candidates if gap(number) * low_gap <= 0))
            elif abs(gap(root)) <= 1e-5 * min(abs(low_gap), abs(high_gap)) + 1e-7 * abs(target):  # and not a pole
                roots.append(root)
    return roots or _roots_on_ends(points, target)


def _roots_on_ends(points: list[Point], target: float) -> list[float]:
    """The ends of the range that are exactly on the target, where the point beside them is not."""
    roots = []
    for (value, result), (_, beside) in ((points[0], points[1]), (points[-1], points[-2])):
        if result == target and abs(beside - target) > FLAT * abs(target):
            roots.append(value)
    return roots
