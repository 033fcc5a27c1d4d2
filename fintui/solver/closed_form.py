"""Closed forms for a linear fin of uniform section.

cosh overflows past mL = 710, and differences of exponentials cancel as m → 0. So everything here is
written with decaying exponentials and expm1, and the heat rate is a sum of losses, never a difference.
"""

from collections.abc import Callable
from math import exp, expm1, tanh
from typing import NamedTuple

import numpy as np

from fintui.solver.fin import Array, Fin, Losses
from fintui.solver.newton import require_physical


class Profile(NamedTuple):
    """An exact solution."""

    losses: Losses
    excess: Callable[[Array], Array]  # θ(x)
    flow: Callable[[Array], Array]  # heat conducted toward the tip at x, in W


def nonzero_m(fin: Fin) -> float:
    """m, raised from 0 by far less than round-off, so that h = 0 needs no formulas of its own."""
    return max(fin.m, 1e-30 / fin.geometry.length)


def end_losses(fin: Fin, through: float, base_leak: float, tip_leak: float) -> Losses:
    """Any tip on any linear fin, seen as three conductances in W/K: end to end, and each end to the fluid."""
    base, area = fin.base_excess, fin.geometry.tip_area
    if fin.tip == "temperature":
        tip = fin.tip_excess
        tip_loss = through * (base - tip) - tip_leak * tip
    else:
        tip = (through * base - area * fin.tip_flux) / (through + tip_leak + area * fin.h_tip)
        tip_loss = area * (fin.h_tip * tip + fin.tip_flux)
        require_physical(fin, tip)
    return Losses(base_leak * base + tip_leak * tip, tip_loss, 0.0, tip)


def uniform(fin: Fin) -> Profile:
    """θ(x) = [θ_b sinh m(L − x) + θ_L sinh mx] / sinh mL, with θ_L from the tip's condition."""
    length, m = fin.geometry.length, nonzero_m(fin)
    hp_over_m = fin.h * fin.geometry.base_perimeter / m  # equal to kAm, but exactly 0 when h is
    whole = expm1(-2 * m * length)
    leak = hp_over_m * tanh(m * length / 2)
    through = fin.k * fin.geometry.base_area * m * -2 * exp(-m * length) / whole  # kAm / sinh mL
    losses = end_losses(fin, through, leak, leak)

    def excess(x: Array) -> Array:
        behind, ahead = -m * x, m * (x - length)
        from_base = fin.base_excess / whole * np.exp(behind) * np.expm1(2 * ahead)
        return from_base + losses.tip_excess / whole * np.exp(ahead) * np.expm1(2 * behind)

    def flow(x: Array) -> Array:
        return losses.tip + hp_over_m * (excess(x) + losses.tip_excess) * np.tanh(m * (length - x) / 2)

    return Profile(losses, excess, flow)
