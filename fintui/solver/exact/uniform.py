"""The closed form for a fin of uniform section, with any tip.

It is that of Incropera et al., Fundamentals of Heat and Mass Transfer, section 3.6, but arranged for a computer.
cosh overflows past mL = 710, and differences of exponentials cancel as m → 0. So everything here is
written with decaying exponentials and expm1, and the heat rate is a sum of losses, never a difference.
"""

from collections.abc import Callable
from math import exp, expm1, tanh
from typing import NamedTuple

import numpy as np

from fintui.physics.arrays import Array
from fintui.physics.textbook import TextbookFin


class Formulas(NamedTuple):
    """What a closed form gives: the losses of the sides and the tip in W, the tip's excess, and the two functions."""

    side_loss: float
    tip_loss: float
    tip_excess: float
    excess: Callable[[Array], Array]
    flow: Callable[[Array], Array]


def nonzero_m(fin: TextbookFin) -> float:
    """m, raised from 0 by far less than round-off, so that h = 0 needs no formulas of its own."""
    return max(fin.m, 1e-30 / fin.section.length)


def end_losses(
    fin: TextbookFin, through: float, base_leak: float, tip_leak: float, arriving: float = 0.0
) -> tuple[float, float, float]:
    """The side loss, the tip loss and the tip's excess, for any tip.

    A linear fin acts as three conductances, in W/K: one `through` it, and one from each end to the fluid.
    A source adds the heat `arriving` at the tip, in W, and a side loss of its own, which is not counted here.
    """
    base, area = fin.base_excess, fin.section.tip_area
    if fin.tip_excess is None:
        tip = (through * base + arriving - area * fin.tip_flux) / (through + tip_leak + area * fin.h_tip)
        tip_loss = area * (fin.h_tip * tip + fin.tip_flux)
    else:
        tip = fin.tip_excess
        tip_loss = through * (base - tip) - tip_leak * tip + arriving
    return base_leak * base + tip_leak * tip, tip_loss, tip


def uniform(fin: TextbookFin) -> Formulas:
    """θ(x) = [θ_b sinh m(L − x) + θ_L sinh mx] / sinh mL, with θ_L from the tip's condition.

    A source of s W/m adds (s / kAm²) [1 − cosh m(x − L/2) / cosh (mL/2)].

    With an insulated tip the sides lose √(hpkA) θ_b tanh mL, which here is 80 tanh 2:

    >>> from fintui.model.sections import Uniform
    >>> round(uniform(TextbookFin(Uniform(2.0, 1.0, 1.0), k=1, h=1, base_excess=80)).side_loss, 4)
    77.1222
    """
    section, m = fin.section, nonzero_m(fin)
    length = section.length
    hp_over_m = fin.h * section.base_perimeter / m  # equal to kAm, but exactly 0 when h is
    whole = expm1(-2 * m * length)
    leak = hp_over_m * tanh(m * length / 2)
    through = fin.k * section.base_area * m * -2 * exp(-m * length) / whole  # kAm / sinh mL
    # What the source alone would do, with both ends at the fluid's temperature.
    arriving = fin.source / m * tanh(m * length / 2)
    rise = fin.source / (fin.k * section.base_area * m * m * (1 + exp(-m * length)))
    side_loss, tip_loss, tip_excess = end_losses(fin, through, leak, leak, arriving)
    if fin.source:
        side_loss += fin.source * length * _share_lost_by_sides(fin.m * length / 2)

    def from_ends(x: Array) -> Array:
        behind, ahead = -m * x, m * (x - length)
        from_base = fin.base_excess / whole * np.exp(behind) * np.expm1(2 * ahead)
        return from_base + tip_excess / whole * np.exp(ahead) * np.expm1(2 * behind)

    def excess(x: Array) -> Array:
        if not fin.source:
            return from_ends(x)
        return np.asarray(from_ends(x) + rise * np.expm1(-m * x) * np.expm1(m * (x - length)))

    def flow(x: Array) -> Array:
        of_ends = tip_loss - arriving + hp_over_m * (from_ends(x) + tip_excess) * np.tanh(m * (length - x) / 2)
        of_source = fin.source / m * (np.expm1(m * (x - length)) - np.expm1(-m * x)) / (1 + exp(-m * length))
        return np.asarray(of_ends + of_source)

    return Formulas(side_loss, tip_loss, tip_excess, excess, flow)


def _share_lost_by_sides(half: float) -> float:
    """1 − tanh(u)/u at u = mL/2, by its series where the difference would cancel."""
    if half > 0.02:
        return 1 - tanh(half) / half
    square = half * half
    return square * (1 / 3 - square * (2 / 15 - square * (17 / 315 - square * 62 / 2835)))
