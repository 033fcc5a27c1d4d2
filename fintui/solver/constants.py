"""The two constants of a linear fin's general solution, for showing a derivation.

The solver never uses them: on a long fin they overflow or cancel.
"""

from math import exp, expm1

from scipy.special import i0, i1, k0, k1

from fintui.solver.exact import Exact
from fintui.solver.fin import Fin


def uniform_constants(fin: Fin, true: Exact) -> tuple[float, float]:
    """Of θ = C₁e^(mx) + C₂e^(−mx), or of θ = C₁x + C₂ where m is 0."""
    base, tip, z = fin.base_excess, true.tip_temp - fin.fluid_temp, true.mL
    if not z:
        return (tip - base) / fin.geometry.length, base
    # From the tip's temperature and slope on a long fin, where the two terms of the short form cancel.
    slope_over_m = -true.tip_loss / (fin.k * fin.geometry.base_area * true.m)
    growing = (tip + slope_over_m) / 2 * exp(-z) if z > 1 else (base * exp(-z) - tip) * exp(-z) / expm1(-2 * z)
    return (0.0, base) if fin.tip == "infinite" else (growing, base - growing)


def annular_constants(fin: Fin, true: Exact) -> tuple[float, float] | None:
    """Of θ = C₁I₀(mr) + C₂K₀(mr), from θ and its slope at either end. None where they would overflow."""
    geometry = fin.geometry
    a = -true.m * (geometry.apex or 0)
    b = a + true.mL
    if not a > 0 or b > 300:
        return None
    base_slope = -true.heat_rate / (fin.k * geometry.base_area * true.m)
    tip_slope = -true.tip_loss / (fin.k * geometry.tip_area * true.m)
    first = b * ((true.tip_temp - fin.fluid_temp) * k1(b) + tip_slope * k0(b))
    return float(first), float(a * (fin.base_excess * i1(a) - base_slope * i0(a)))
