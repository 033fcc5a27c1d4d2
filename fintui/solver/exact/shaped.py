"""Closed forms for textbook fins whose section varies, as in Kraus, Aziz and Welty, Extended Surface Heat Transfer.

The Bessel functions are the scaled ones, I·e^(−u) and K·e^(u), since the plain ones overflow on a large fin.
For the tapered fins, z = mL and ξ = 1 − x/L.
"""

from collections.abc import Callable
from math import exp, log1p, pi, sqrt

import numpy as np
from scipy.special import i0e, i1e, ive, k0e, k1e

from fintui.model.sections import ConcaveWedge, Cone, Disc, Section, Trapezoid, Wedge
from fintui.physics.arrays import Array
from fintui.physics.textbook import TextbookFin
from fintui.solver.exact.uniform import Formulas, end_losses, nonzero_m

_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(48)


def _tapered(
    fin: TextbookFin, ratio: Callable[[Array], Array], efficiency: Callable[[Array], Array], side_power: int = 1
) -> Formulas:
    """The solution, from θ/θ_b and from the efficiency of the stretch between a point and the tip.

    Both are functions of ξ. That stretch's side is the whole side times ξ to the `side_power`.
    """
    length = fin.section.length
    side_area = fin.section.base_perimeter * length / side_power

    def excess(x: Array) -> Array:
        return fin.base_excess * ratio(np.maximum(1 - x / length, 0))

    def flow(x: Array) -> Array:
        left = np.maximum(1 - x / length, 0)
        return np.asarray(fin.h * side_area * left**side_power * excess(x) * efficiency(left))

    side_loss = fin.h * side_area * fin.base_excess * float(efficiency(np.ones(())))
    return Formulas(side_loss, 0.0, fin.base_excess * float(ratio(np.zeros(()))), excess, flow)


def _bessel_argument(fin: TextbookFin) -> tuple[float, Callable[[Array], Array]]:
    """2z, and 2z√ξ kept just above 0 so that it can be divided by."""
    at_base = 2 * nonzero_m(fin) * fin.section.length
    return at_base, lambda left: np.maximum(at_base * np.sqrt(left), 1e-60)


def wedge(fin: TextbookFin) -> Formulas:
    """θ/θ_b = I₀(2z√ξ) / I₀(2z), and η = I₁(2z) / (z I₀(2z)).

    >>> round(wedge(TextbookFin(Wedge(1.0, 2.0), k=1, h=1, base_excess=0.5)).side_loss, 4)  # η at z = 1
    0.6978
    """
    base, argument = _bessel_argument(fin)

    def ratio(left: Array) -> Array:
        u = argument(left)
        return np.asarray(i0e(u) / i0e(base) * np.exp(u - base))

    def efficiency(left: Array) -> Array:
        u = argument(left)
        return np.asarray(2 * i1e(u) / (u * i0e(u)))

    return _tapered(fin, ratio, efficiency)


def cone(fin: TextbookFin) -> Formulas:
    """θ/θ_b = I₁(2z√ξ) / (√ξ I₁(2z)), and η = 2 I₂(2z) / (z I₁(2z)).

    >>> round(cone(TextbookFin(Cone(1.0, 4.0), k=1, h=1, base_excess=0.5 / pi)).side_loss, 4)  # η at z = 1
    0.8663
    """
    base, argument = _bessel_argument(fin)

    def ratio(left: Array) -> Array:
        u = argument(left)
        return np.asarray(i1e(u) / u * base / i1e(base) * np.exp(u - base))

    def efficiency(left: Array) -> Array:
        u = argument(left)
        # The recurrence cancels for small u, and ive gives up for very large u.
        second = np.where(u < 100, ive(2, np.minimum(u, 100)), i0e(u) - 2 * i1e(u) / u)
        return np.asarray(4 * second / (u * i1e(u)))

    return _tapered(fin, ratio, efficiency, side_power=2)


def concave_wedge(fin: TextbookFin) -> Formulas:
    """θ/θ_b = ξ^n with n(n + 1) = z², and η = 2 / (1 + √(1 + 4z²)).

    >>> round(concave_wedge(TextbookFin(ConcaveWedge(1.0, 2.0), k=1, h=1, base_excess=0.5)).side_loss, 4)
    0.618
    """
    z = fin.m * fin.section.length
    efficiency = 2 / (1 + sqrt(1 + 4 * z * z))
    return _tapered(fin, lambda left: left ** (z * z * efficiency), lambda left: np.asarray(efficiency))


def disc(fin: TextbookFin) -> Formulas:
    """θ = C₁ I₀(mr) + C₂ K₀(mr).

    With h = 0 it is a cylinder's wall, which conducts 2πtk (θ_b − θ_L) / ln(r₂/r₁). Here that is 2π / ln 2:

    >>> round(disc(TextbookFin(Disc(1.0, 1.0, 1.0), k=1, h=0, base_excess=1, tip_excess=0)).tip_loss, 4)
    9.0647
    """
    section, m = fin.section, nonzero_m(fin)
    inner = section.base_perimeter / (4 * pi)
    return _bessel(fin, fin.k * section.base_area / inner, m * inner, m * (inner + section.length), lambda x: m * x)


def trapezoid(fin: TextbookFin) -> Formulas:
    """θ = C₁ I₀(u) + C₂ K₀(u), with u = 2m √(t_b t) L / |t_L − t_b| where the thickness is t.

    With h = 0 it conducts k (t_b − t_L)(θ_b − θ_L) / [L ln(t_b/t_L)]. Here that is 1 / ln 2:

    >>> round(trapezoid(TextbookFin(Trapezoid(1.0, 2.0, 1.0), k=1, h=0, base_excess=1, tip_excess=0)).tip_loss, 4)
    1.4427
    """
    section, m = fin.section, nonzero_m(fin)
    first, last = sqrt(section.base_area), sqrt(section.tip_area)
    gradient = abs(section.tip_area - section.base_area) / section.length

    def moved(x: Array) -> Array:
        return np.asarray(2 * m * first * x / (first + np.sqrt(section.area(x))))

    scale = 2 * m * first / gradient
    return _bessel(fin, fin.k * gradient / 2, scale * first, scale * last, moved)


def _bessel(
    fin: TextbookFin, conductance: float, at_base: float, at_tip: float, moved: Callable[[Array], Array]
) -> Formulas:
    """The solution of (1/u) d/du(u dθ/du) = θ, where the heat flow is `conductance`·u·dθ/du in size.

    u runs from `at_base` to `at_tip`, up or down, and `moved` is how far it has gone at x. θ is arranged as one shape
    times θ at the smaller u, a, plus another times θ at the larger, b.
    """
    rising = at_tip >= at_base
    a, b, z = min(at_base, at_tip), max(at_base, at_tip), float(moved(np.array(fin.section.length)))
    i0a, k0a, i0b, k0b = float(i0e(a)), float(k0e(a)), float(i0e(b)), float(k0e(b))
    whole = i0b * k0a - i0a * k0b * exp(-2 * z)

    def shapes(past_a: Array, slopes: bool = False) -> tuple[Array, Array]:
        """The two shapes at u = a + `past_a`, or their slopes."""
        u, behind, ahead = a + past_a, np.exp(-past_a), np.exp(past_a - z)
        first, second = (i1e(u), -k1e(u)) if slopes else (i0e(u), k0e(u))
        of_a = behind * (i0b * second - k0b * first * ahead * ahead) / whole
        return of_a, ahead * (k0a * first - i0a * second * behind * behind) / whole

    through = conductance * exp(-z) / whole
    if z > 1:
        leak_a = conductance * a * (i0b * k1e(a) + k0b * i1e(a) * exp(-2 * z)) / whole - through
        leak_b = conductance * b * (k0a * i1e(b) + i0a * k1e(b) * exp(-2 * z)) / whole - through
    else:
        # Those differences cancel on a nearly isothermal fin, so integrate h·p·θ instead, over ln u.
        half = log1p(z / a) / 2
        past_a = a * np.expm1(half * (_GAUSS_POINTS + 1))
        weights = conductance * half * _GAUSS_WEIGHTS * ((a + past_a) * fin.m / nonzero_m(fin)) ** 2
        leak_a, leak_b = (weights @ shape for shape in shapes(past_a))
    leaks = (leak_a, leak_b) if rising else (leak_b, leak_a)
    side_loss, tip_loss, tip_excess = end_losses(fin, through, *map(float, leaks))
    at_a, at_b = (fin.base_excess, tip_excess) if rising else (tip_excess, fin.base_excess)

    def place(x: Array) -> Array:
        return moved(x) if rising else np.maximum(z - moved(x), 0)

    def excess(x: Array) -> Array:
        of_a, of_b = shapes(place(x))
        return at_a * of_a + at_b * of_b

    def flow(x: Array) -> Array:
        if not fin.h:
            return np.full_like(x, tip_loss)
        of_a, of_b = shapes(place(x), slopes=True)
        toward_b = -conductance * (a + place(x)) * (at_a * of_a + at_b * of_b)
        return toward_b if rising else -toward_b

    return Formulas(side_loss, tip_loss, tip_excess, excess, flow)


BY_SECTION: dict[type[Section], Callable[[TextbookFin], Formulas]] = {
    Wedge: wedge,
    ConcaveWedge: concave_wedge,
    Cone: cone,
    Disc: disc,
    Trapezoid: trapezoid,
}
