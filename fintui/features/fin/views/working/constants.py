"""Numbers that only the working needs, found from the exact solution.

The solver never uses the two constants of a general solution: on a long fin they overflow or cancel.
"""

from math import exp, expm1, sqrt

from scipy.special import i0, i0e, i1, i1e, k0, k0e, k1, k1e

from fintui.blocks.worksheet import without_round_off
from fintui.model.sections import Disc
from fintui.physics.ends import Endless, HeatInput, Held, Insulated
from fintui.physics.fin import Fin, Sources
from fintui.solver.exact import Exact
from fintui.solver.exact.solution import closed_form

_LARGEST_ARGUMENT = 300  # beyond it, the constants of a Bessel solution are too small and too large to print


def root_conductance(fin: Fin) -> float:
    """How much more heat a fin with a closed form takes for each kelvin more at its root, in W/K."""
    tip = fin.tip
    if isinstance(tip, Held):
        tip = Held(0.0)
    elif isinstance(tip, HeatInput):
        tip = Insulated()
    profile = closed_form(fin._replace(base=Held(1.0), tip=tip, sources=Sources(), wall=None))
    assert profile
    return profile.balance.base


def uniform_constants(exact: Exact) -> tuple[float, float]:
    """C₁ and C₂ of θ = C₁e^(mx) + C₂e^(−mx), or of θ = C₁x + C₂ where m is 0."""
    fin, z = exact.fin, exact.mL
    base, tip = exact.balance.root_excess, exact.balance.tip_excess
    if not z:
        return (tip - base) / fin.section.length, base
    if isinstance(fin.tip, Endless):
        return 0.0, base
    if z > 1:  # from the tip's temperature and slope, since on a long fin the two terms of the other form cancel
        slope_over_m = -exact.tip_loss / (fin.conductivity.k * fin.section.base_area * exact.m)
        growing = (tip + slope_over_m) / 2 * exp(-z)
    else:
        growing = (base * exp(-z) - tip) * exp(-z) / expm1(-2 * z)
    return growing, base - growing


def heated_constants(exact: Exact, level: float) -> tuple[float, float]:
    """C₁ and C₂ of θ = C₁e^(mx) + C₂e^(−mx) + `level`, from the tip's temperature and slope."""
    fin, balance = exact.fin, exact.balance
    slope_over_m = -exact.tip_loss / (fin.conductivity.k * fin.section.base_area * exact.m)
    growing = without_round_off(balance.tip_excess - level + slope_over_m, level) / 2 * exp(-exact.mL)
    return growing, without_round_off(balance.root_excess - level - growing, level)


def disc_ratio(outer: float, beta: float) -> float:
    """C₁/C₂ of a disc whose rim, at mr = `outer`, has h_tip/(mk) = `beta`."""
    return float((k1e(outer) - beta * k0e(outer)) / (i1e(outer) + beta * i0e(outer))) * exp(-2 * outer)


def trapezoid_argument(exact: Exact) -> float:
    """The u of θ = C₁I₀(u) + C₂K₀(u) at the base."""
    section = exact.fin.section
    return 2 * exact.mL * section.base_area / abs(section.base_area - section.tip_area)


def disc_constants(exact: Exact, disc: Disc) -> tuple[float, float] | None:
    """C₁ and C₂ of θ = C₁I₀(mr) + C₂K₀(mr). None where they would overflow."""
    inner = exact.m * disc.inner_radius
    conductance = -exact.fin.conductivity.k * disc.base_area / disc.inner_radius
    return _bessel_constants(exact, inner, inner + exact.mL, conductance)


def trapezoid_constants(exact: Exact) -> tuple[float, float] | None:
    """C₁ and C₂ of θ = C₁I₀(u) + C₂K₀(u). None where they would overflow."""
    section, at_base = exact.fin.section, trapezoid_argument(exact)
    conductance = exact.fin.conductivity.k * (section.base_area - section.tip_area) / (2 * section.length)
    return _bessel_constants(exact, at_base, at_base * sqrt(section.tip_area / section.base_area), conductance)


def _bessel_constants(exact: Exact, at_base: float, at_tip: float, conductance: float) -> tuple[float, float] | None:
    """C₁ and C₂ from θ and its slope at the two ends, where u has these values. Heat flow = conductance·u·dθ/du."""
    if not min(at_base, at_tip) > 0 or max(at_base, at_tip) > _LARGEST_ARGUMENT:
        return None
    balance = exact.balance
    ends = [(at_base, balance.root_excess, balance.base), (at_tip, balance.tip_excess, balance.tip)]
    (small, small_excess, small_flow), (large, large_excess, large_flow) = sorted(ends)
    first = large * large_excess * k1(large) + large_flow / conductance * k0(large)
    second = small * small_excess * i1(small) - small_flow / conductance * i0(small)
    return float(first), float(second)
