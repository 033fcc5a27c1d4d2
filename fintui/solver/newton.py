"""Newton's method, shared by every solver: correct the temperatures until the correction vanishes.

A linear fin goes through the same loop. Its first pass is the textbook's one solve, and the next removes
round-off, which on a very fine mesh would otherwise be larger than the error of a coarse one.
"""

from collections.abc import Callable

import numpy as np

from fintui.model import progress
from fintui.model.errors import NoAnswerError
from fintui.model.numbers import brief
from fintui.model.units import KELVIN
from fintui.solver.fin import Array, Fin

MAX_PASSES = 200
TOLERANCE = 1e-13  # of the error left, relative to the temperatures


def starting_excess(fin: Fin) -> float:
    """The hottest given temperature. From above, the fourth power converges steadily; from below it overshoots."""
    held = [fin.base_excess, fin.tip_excess] if fin.tip == "temperature" else [fin.base_excess]
    if min(fin.conductivity(excess) for excess in held) <= 0:
        raise _no_conductivity(fin)
    hottest = max(fin.given_excesses)
    return hottest if fin.conductivity(hottest) > 0 else max(held)


def converge(fin: Fin, excess: Array, correction: Callable[[Array], Array]) -> list[float]:
    """Add `correction(excess)` to `excess`, in place, until it settles. Returns each pass's largest change."""
    changes: list[float] = []
    scale = max(abs(given) for given in fin.given_excesses)
    for _ in range(MAX_PASSES):
        progress.report()
        step = correction(excess)
        change = float(np.abs(step).max())
        if not change < 1e30:
            break
        excess += _keeping_k_positive(fin, excess, step) if fin.k_slope else step
        if fin.tip_flux:
            scale = float(np.abs(excess).max())
        # The corrections shrink at least geometrically, so the next one is known without computing it.
        shrinks_by = min(1.0, change / changes[-1]) if changes and change < 1e-6 * scale else 1.0
        changes.append(change)
        if change * shrinks_by <= TOLERANCE * scale:
            require_physical(fin, float(excess[-1]))
            return changes
    require_physical(fin, float(excess[-1]))
    raise NoAnswerError(
        f"The temperatures did not converge in {MAX_PASSES} passes; check the units of the inputs, "
        "or try fewer cells and a grading nearer 1."
    )


def require_physical(fin: Fin, tip_excess: float) -> None:
    if fin.tip_flux > 0 and tip_excess + fin.fluid_temp < -KELVIN:
        raise NoAnswerError(
            f"A tip flux of {brief(fin.tip_flux)} W/m² would cool the tip below absolute zero; "
            "the fin cannot supply that much heat, so lower tip_flux."
        )


def _keeping_k_positive(fin: Fin, excess: Array, step: Array) -> Array:
    """The step, shortened wherever it would go most of the way to the temperature at which k is 0."""
    room = (_zero_k_excess(fin) - excess) * 0.75
    if np.abs(room).min() < 1e-9 / abs(fin.k_slope):
        raise _no_conductivity(fin)
    return np.maximum(step, room) if fin.k_slope > 0 else np.minimum(step, room)


def _zero_k_excess(fin: Fin) -> float:
    return fin.k_excess - 1 / fin.k_slope


def _no_conductivity(fin: Fin) -> NoAnswerError:
    return NoAnswerError(
        f"With k_slope {brief(fin.k_slope)} per K the conductivity falls to 0 at "
        f"{brief(_zero_k_excess(fin) + fin.fluid_temp, 5)} °C, which this fin would reach; use a k_slope nearer 0."
    )
