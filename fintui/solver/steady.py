"""The steady solution on a grid, found in the same way for every scheme."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fintui.physics.arrays import Array
from fintui.physics.ends import Held
from fintui.physics.fin import Fin
from fintui.solver.balance import HeatBalance, heat_balance, side_losses
from fintui.solver.grid import Grid
from fintui.solver.lapack import dgtsv
from fintui.solver.newton import converge, first_guess, hold_ends
from fintui.solver.system import System, assemble, conductances, generated, path_states, side_places


class Steady(NamedTuple):
    """A grid, its equations, and the temperatures that satisfy them."""

    grid: Grid
    system: System
    excess: Array  # θ at each of the grid's points
    balance: HeatBalance
    changes: list[float]  # the largest correction of each pass, in K

    def excess_at(self, x: Array) -> Array:
        """θ anywhere, by straight lines between the points."""
        return np.asarray(np.interp(x, self.grid.x, self.excess))

    @property
    def hottest(self) -> tuple[float, float]:
        """The x and the θ of the hottest point."""
        index = int(self.excess.argmax())
        return float(self.grid.x[index]), float(self.excess[index])


def solve_steady(fin: Fin, grid: Grid, guess: Array | None = None) -> Steady:
    """Correct the temperatures until every point's equation balances. A `guess` of θ is corrected in place."""
    if guess is None:
        excess = first_guess(fin, len(grid.x))
    else:
        excess = hold_ends(fin, guess)
    if fin.linear:  # its equations never change
        system = assemble(fin, grid, excess)
        changes = converge(fin, excess, system.corrector(), system.round_off)
    else:
        changes = converge(fin, excess, partial(newton_correction, fin, grid))
        system = assemble(fin, grid, excess)
    ends = float(excess[0]), float(excess[-1])
    held_tip_loss = _held_tip_loss(fin, grid, excess) if isinstance(fin.tip, Held) else 0.0
    arising = float(generated(fin, grid, excess).sum()) if fin.has_sources else 0.0
    by_law = side_losses(fin, grid.side.areas, side_places(fin, grid), grid.side.excesses(excess))
    balance = heat_balance(fin, by_law, ends, arising, held_tip_loss)
    return Steady(grid, system, excess, balance, changes)


def newton_correction(fin: Fin, grid: Grid, excess: Array, stored: tuple[Array, Array] | None = None) -> Array:
    """The change in θ that would cancel the system's imbalance, allowing for how k and the losses change with θ.

    In a time step, `stored` is a further S_u and S_P for each point.
    """
    slopes = fin.loss_slope(side_places(fin, grid), grid.side.excesses(excess))
    on_paths = path_states(fin, grid, excess)
    by_west = by_east = fin.k(*on_paths) * grid.paths - grid.side.shared(slopes)
    if fin.k_varies_with_temp:  # a path's flow then changes with θ at either end through k as well
        through_k = fin.k_slope(*on_paths) * grid.paths * (excess[:-1] - excess[1:])
        by_west, by_east = by_west + through_k * (1 - grid.k_taken_at), by_east - through_k * grid.k_taken_at

    diagonal = grid.side.to_points(slopes)
    diagonal[:-1] += by_west
    diagonal[1:] += by_east
    system = assemble(fin, grid, excess)
    if stored:
        system = system._replace(s_u=system.s_u + stored[0], s_p=system.s_p + stored[1])
        diagonal -= stored[1]
    for index, end, area in fin.ends:
        if isinstance(end, Held):
            diagonal[index], by_west[index], by_east[index] = 1, 0, 0
        else:
            diagonal[index] += area * end.slope(excess[index])
    *_, correction, failed = dgtsv(-by_west, diagonal, -by_east, system.imbalance(excess))
    return np.full_like(excess, np.nan) if failed else np.asarray(correction)


def path_flows(fin: Fin, grid: Grid, excess: Array, tip_loss: float) -> Array:
    """The heat conducted along each path, in W: all that the fin loses beyond it, minus what arises there."""
    lost = grid.side.to_points(fin.loss(side_places(fin, grid), grid.side.excesses(excess)))
    if fin.has_sources:
        lost -= generated(fin, grid, excess)
    return tip_loss + np.cumsum(lost[:0:-1])[::-1]


def _held_tip_loss(fin: Fin, grid: Grid, excess: Array) -> float:
    """The heat that leaves a held tip, from the whole drop in temperature along the fin.

    The drop along the last path would give the same, but on a fine mesh it is mostly round-off.
    """
    resistances = 1 / conductances(fin, grid, excess)
    spent_on_sides = float(resistances @ path_flows(fin, grid, excess, tip_loss=0.0))
    left = float(excess[0] - excess[-1]) - spent_on_sides
    if abs(left) <= 1e-13 * abs(spent_on_sides):
        return 0.0
    return left / float(resistances.sum())
