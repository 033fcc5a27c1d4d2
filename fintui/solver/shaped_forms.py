"""Closed forms for linear fins whose section varies.

The Bessel functions are the scaled ones, I·e^(−u) and K·e^(u), since the plain ones overflow on a large fin.
For the tapered fins, z = mL and ξ = 1 − x/L.
"""

from collections.abc import Callable
from math import exp, log1p, pi, sqrt

import numpy as np
from scipy.special import i0e, i1e, ive, k0e, k1e

from fintui.solver.closed_form import Profile, end_losses, nonzero_m
from fintui.solver.fin import Array, Fin, Losses

_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(48)


def _tapered(fin: Fin, ratio: Callable[[Array], Array], efficiency: Callable[[Array], Array]) -> Profile:
    """From θ/θ_b and the efficiency of the stretch between a point and the tip, each as a function of ξ."""
    geometry = fin.geometry

    def excess(x: Array) -> Array:
        return fin.base_excess * ratio(np.maximum(1 - x / geometry.length, 0))

    def flow(x: Array) -> Array:
        left = np.maximum(1 - x / geometry.length, 0)
        side_beyond = geometry.side_area * left ** (geometry.perimeter_power + 1)
        return np.asarray(fin.h * side_beyond * excess(x) * efficiency(left))

    side = fin.h * geometry.side_area * fin.base_excess * float(efficiency(np.ones(())))
    return Profile(Losses(side, 0.0, 0.0, fin.base_excess * float(ratio(np.zeros(())))), excess, flow)


def _bessel_argument(fin: Fin) -> tuple[float, Callable[[Array], Array]]:
    """2z, and 2z√ξ kept just above 0 so that it can be divided by."""
    at_base = 2 * nonzero_m(fin) * fin.geometry.length
    return at_base, lambda left: np.maximum(at_base * np.sqrt(left), 1e-60)


def triangular(fin: Fin) -> Profile:
    """θ/θ_b = I₀(2z√ξ) / I₀(2z), and η = I₁(2z) / (z I₀(2z))."""
    base, argument = _bessel_argument(fin)

    def ratio(left: Array) -> Array:
        u = argument(left)
        return np.asarray(i0e(u) / i0e(base) * np.exp(u - base))

    def efficiency(left: Array) -> Array:
        u = argument(left)
        return np.asarray(2 * i1e(u) / (u * i0e(u)))

    return _tapered(fin, ratio, efficiency)


def cone(fin: Fin) -> Profile:
    """θ/θ_b = I₁(2z√ξ) / (√ξ I₁(2z)), and η = 2 I₂(2z) / (z I₁(2z))."""
    base, argument = _bessel_argument(fin)

    def ratio(left: Array) -> Array:
        u = argument(left)
        return np.asarray(i1e(u) / u * base / i1e(base) * np.exp(u - base))

    def efficiency(left: Array) -> Array:
        u = argument(left)
        # The recurrence cancels for small u, and ive gives up for very large u.
        second = np.where(u < 100, ive(2, np.minimum(u, 100)), i0e(u) - 2 * i1e(u) / u)
        return np.asarray(4 * second / (u * i1e(u)))

    return _tapered(fin, ratio, efficiency)


def parabolic(fin: Fin) -> Profile:
    """θ/θ_b = ξ^n with n(n + 1) = z², and η = 2 / (1 + √(1 + 4z²))."""
    z = fin.m * fin.geometry.length
    efficiency = 2 / (1 + sqrt(1 + 4 * z * z))
    return _tapered(fin, lambda left: left ** (z * z * efficiency), lambda left: np.asarray(efficiency))


def annular(fin: Fin) -> Profile:
    """θ = C₁ I₀(mr) + C₂ K₀(mr), arranged as θ_b times one shape plus θ_L times another."""
    geometry, m = fin.geometry, nonzero_m(fin)
    length, inner = geometry.length, geometry.base_perimeter / (4 * pi)
    a, b, z = m * inner, m * (inner + length), m * length
    conductance = fin.k * geometry.base_area / inner  # 2πtk
    i0a, k0a, i0b, k0b = float(i0e(a)), float(k0e(a)), float(i0e(b)), float(k0e(b))
    whole = i0b * k0a - i0a * k0b * exp(-2 * z)

    def shapes(x: Array, first: Array, second: Array) -> tuple[Array, Array]:
        """With I₀ and K₀ of mr, the two shapes; with I₁ and −K₁, their slopes over m."""
        behind, ahead = np.exp(-m * x), np.exp(m * (x - length))
        of_base = behind * (i0b * second - k0b * first * ahead * ahead) / whole
        return of_base, ahead * (k0a * first - i0a * second * behind * behind) / whole

    def values(x: Array) -> tuple[Array, Array]:
        return shapes(x, i0e(a + m * x), k0e(a + m * x))

    through = conductance * exp(-z) / whole
    if z > 1:
        base_leak = conductance * a * (i0b * k1e(a) + k0b * i1e(a) * exp(-2 * z)) / whole - through
        tip_leak = conductance * b * (k0a * i1e(b) + i0a * k1e(b) * exp(-2 * z)) / whole - through
    else:
        # Those differences cancel on a nearly isothermal fin, so integrate h·p·θ instead, over ln r.
        half = log1p(length / inner) / 2
        x = inner * np.expm1(half * (_GAUSS_POINTS + 1))
        weights = fin.h * 4 * pi * half * _GAUSS_WEIGHTS * (inner + x) ** 2
        base_leak, tip_leak = (weights @ shape for shape in values(x))
    losses = end_losses(fin, through, float(base_leak), float(tip_leak))

    def excess(x: Array) -> Array:
        of_base, of_tip = values(x)
        return fin.base_excess * of_base + losses.tip_excess * of_tip

    def flow(x: Array) -> Array:
        mr = a + m * x
        if not fin.h:
            return np.full_like(x, losses.tip)
        of_base, of_tip = shapes(x, i1e(mr), -k1e(mr))
        return -conductance * mr * (fin.base_excess * of_base + losses.tip_excess * of_tip)

    return Profile(losses, excess, flow)


BY_SHAPE = {"triangular": triangular, "parabolic": parabolic, "cone": cone, "annular": annular}
