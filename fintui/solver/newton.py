"""Newton's method, shared by every solver: correct the temperatures until the correction vanishes.

A linear fin goes through the same loop. Its first pass is the textbook's one solve, and any more remove
round-off, which on a very fine mesh would otherwise be larger than the error of a coarse one.
"""

from collections.abc import Callable
from math import inf

import numpy as np

from fintui.model import progress
from fintui.model.errors import NoAnswerError
from fintui.model.message import advice, aside, named
from fintui.model.numbers import brief
from fintui.model.units import KELVIN
from fintui.physics.arrays import Array, largest_size
from fintui.physics.ends import HeatInput
from fintui.physics.fin import Fin
from fintui.physics.roots import balance_point
from fintui.physics.traits import Trait

MAX_PASSES = 200
TOLERANCE = 1e-13  # of the error left, relative to the temperatures
CHECK_UNITS = advice("; check the units of the inputs") + "."


def starting_excess(fin: Fin) -> float:
    """The hottest given temperature. From above, the fourth power converges steadily; from below it overshoots.

    If no end is held, no given temperature need be near the fin's, so the start comes from its overall balance.
    """
    held = fin.held.values()
    if fin.k_varies_with_temp and any(fin.k(0.0, excess) <= 0 for excess in held):
        raise _no_conductivity(fin)
    start = max(fin.given_excesses) if held else _isothermal_excess(fin)
    if not start and Trait.H_OF_T in fin.traits:  # whose slope is 0 or infinite there
        start = min(fin.given_excesses, default=0.0) or 1.0
    if fin.k(0.0, start) > 0:
        return start
    return max(held, default=fin.k_law.at_excess)


def _isothermal_excess(fin: Fin) -> float:
    """The θ at which a fin with no held end would lose what it gains, if it were all at one temperature."""

    def loss(excess: float) -> float:
        of_ends = (area * end.flux(excess) for _, end, area in fin.open_ends)
        return sum(of_ends, start=fin.over_sides(fin.loss, excess)) - fin.total_source(excess)

    def slope(excess: float) -> float:
        of_ends = (area * end.slope(excess) for _, end, area in fin.open_ends)
        return sum(of_ends, start=fin.over_sides(fin.loss_slope, excess))

    if not slope(1e4):
        raise _no_steady_state(gain=-loss(0.0))
    excess = balance_point(loss, slope, start=max(fin.given_excesses, default=0.0))
    if excess is None:
        raise _no_steady_state(gain=-loss(0.0))
    return excess


def _no_steady_state(gain: float) -> NoAnswerError:
    fix = advice(" Give it a way to exchange heat: an h above 0, an emissivity, or an end at a fixed temperature.")
    if gain > 0:
        return NoAnswerError(
            "There is no steady state: the fin gains heat and cannot lose it, so it warms for ever."
            + fix
            + advice(" To watch it warm, use the Time tab (fintui transient).")
        )
    if gain < 0:
        return NoAnswerError("There is no steady state: the fin loses more heat than anything can give it." + fix)
    return NoAnswerError("There is no single steady state, because nothing sets the fin's temperature." + fix)


def first_guess(fin: Fin, *shape: int) -> Array:
    """An array of the starting excess, with the held ends at their own. Its first axis runs from base to tip."""
    return hold_ends(fin, np.full(shape, starting_excess(fin)))


def hold_ends(fin: Fin, excess: Array) -> Array:
    """Put the held ends of this array at their own θ, and return it."""
    for index, held in fin.held.items():
        excess[index] = held
    return excess


def steepest_h_and_k(fin: Fin) -> tuple[float, float]:
    """About the largest h and the least k that the fin will have. They set the thinnest layer that a mesh must fit."""
    hottest = starting_excess(fin)
    x = 0.0 if fin.uniform_properties else np.linspace(0, fin.section.length, 21)
    k = np.minimum(fin.k(x, hottest), fin.k(x, fin.held.get(0, hottest)))
    return float(np.max(fin.loss_slope(x, hottest))), float(k.min())


def converge(fin: Fin, excess: Array, correction: Callable[[Array], Array], missed: float = 1.0) -> list[float]:
    """Add `correction(excess)` to `excess`, in place, until it settles. Returns each pass's largest change.

    `missed` is the most of the error that one correction may leave, as a fraction, if that is known.
    """
    changes: list[float] = []
    scale, bounded = max(map(abs, fin.given_excesses), default=0.0), fin.bounded
    if bounded and not scale:  # everything is at the fluid's temperature, where an h(T) gives Newton no slope
        excess[:] = 0
        return [0.0]
    # Past absolute zero, or near a k of 0, the passes go anywhere. So the cause of a failure shows only on the way.
    coldest, held_back = inf, False
    for _ in range(MAX_PASSES):
        progress.report()
        step = correction(excess)
        change = largest_size(step)
        if not change < 1e30:  # it has diverged, or is NaN
            break
        if fin.k_varies_with_temp:
            wanted, step = step, keeping_k_positive(fin, excess, step)
            held_back = held_back or not np.array_equal(wanted, step)
        excess += step
        if not bounded:
            least = float(excess.min())
            scale, coldest = max(float(excess.max()), -least), min(coldest, least)
        error_left = change * missed
        if changes and change < 1e-6 * scale:
            # The corrections now shrink at least geometrically, so the next one is known without computing it.
            error_left = change * min(missed, change / changes[-1])
        changes.append(change)
        if error_left <= TOLERANCE * scale:
            if not bounded:
                require_above_absolute_zero(fin, float(excess.min()))
            return changes
    require_above_absolute_zero(fin, coldest)
    if held_back and not bounded:
        raise _no_conductivity(fin)
    raise NoAnswerError(
        f"The temperatures did not converge in {MAX_PASSES} passes"
        + advice("; check the units of the inputs, or try fewer cells and a Grading closer to 1")
        + "."
    )


def require_above_absolute_zero(fin: Fin, least_excess: float) -> None:
    """Refuse a fin that has more heat drawn from it than it can supply."""
    if not least_excess + fin.fluid_temp < -KELVIN:
        return
    if isinstance(fin.tip, HeatInput) and fin.tip.entering < 0:
        raise NoAnswerError(
            f"A tip flux of {brief(-fin.tip.entering)} W/m² would cool the tip below absolute zero; "
            "the fin cannot supply so much heat." + advice(" Use a smaller Tip flux" + aside("tip_flux") + ".")
        )
    if fin.has_sinks or (isinstance(fin.supply, HeatInput) and fin.supply.entering < 0):
        raise NoAnswerError(
            "A negative power, flux or generation would cool the fin below absolute zero. "
            "Check its sign: a positive value heats the fin."
        )


def require_conductivity(fin: Fin, excess: Array) -> None:
    """Refuse temperatures at which k(T) has fallen to almost nothing."""
    if fin.k_varies_with_temp and np.min(fin.k(0.0, excess)) <= 1e-3 * fin.nominal_k:
        raise _no_conductivity(fin)


def keeping_k_positive(fin: Fin, excess: Array, step: Array) -> Array:
    """The step, shortened wherever it would go most of the way to the temperature at which k is 0."""
    slope = fin.k_law.slope
    room = (fin.k_law.vanishes_at - excess) * 0.75
    if np.abs(room).min() < 1e-9 / abs(slope):
        require_above_absolute_zero(fin, float(excess.min()))
        raise _no_conductivity(fin)
    return np.maximum(step, room) if slope > 0 else np.minimum(step, room)


def _no_conductivity(fin: Fin) -> NoAnswerError:
    fix = "; use a " + named("k_slope") + " nearer 0"
    if isinstance(fin.tip, HeatInput) and fin.tip.entering * fin.k_law.slope < 0:  # it drives k toward 0
        fix += ", or a smaller Tip flux" + aside("tip_flux")
    return NoAnswerError(
        "With " + named("k_slope") + f" {brief(fin.k_law.slope)} per K the conductivity falls to 0 at "
        f"{brief(fin.k_law.vanishes_at + fin.fluid_temp, 5)} °C, which this fin would reach" + advice(fix) + "."
    )
