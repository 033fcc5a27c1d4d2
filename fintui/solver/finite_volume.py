"""Cell-centred finite volumes for d/dx(k A dT/dx) = p·q''(T).

    base                                                    tip
     |    1    |    2    |   ...   |    N    |
     o----o----|----o----|---------|----o----o      o  a point where θ is kept
     0    1         2                   N   N+1

Each cell's balance is: heat in at the west face − heat out at the east face − heat lost by its side = 0.
Instead of solving for temperatures, each pass solves for the correction that would cancel what is left of
those balances. For a linear fin the matrix is the textbook's, and so is the answer; for a nonlinear one this
is Newton's method.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgttrf, dgttrs

from fintui.solver.fin import Array, Fin, Losses
from fintui.solver.grid import Grid
from fintui.solver.newton import converge, starting_excess


class Discrete(NamedTuple):
    excess: Array  # θ at the base face, the N nodes and the tip face
    losses: Losses
    changes: list[float]  # the largest correction of each pass, in K


def finite_volumes(fin: Fin, grid: Grid) -> Discrete:
    excess = np.full(len(grid.gaps) + 1, starting_excess(fin))
    excess[0] = fin.base_excess
    if fin.tip == "temperature":
        excess[-1] = fin.tip_excess
    area_over_gap = grid.face_areas / grid.gaps
    factors: list[Array] = []

    def correction(excess: Array) -> Array:
        # LAPACK's banded solver for three diagonals, in effect the Thomas algorithm.
        if not (fin.linear and factors):  # a linear fin's matrix never changes
            factors[:] = dgttrf(*_matrix(fin, grid, area_over_gap, excess), True, True, True)[:5]
        return np.asarray(dgttrs(*factors, _imbalances(fin, grid, area_over_gap, excess), overwrite_b=True)[0])

    changes = converge(fin, excess, correction)
    held_tip_loss = _held_tip_loss(fin, grid, excess) if fin.tip == "temperature" else None
    return Discrete(excess, fin.losses(grid.surfaces, excess[1:-1], float(excess[-1]), held_tip_loss), changes)


def _imbalances(fin: Fin, grid: Grid, area_over_gap: Array, excess: Array) -> Array:
    """The net heat that each point gains. At the solution these are all 0, as they always are at a held end."""
    west, east = excess[:-1], excess[1:]  # either side of each face

    # Fourier's law across each face, with k at the mean of the temperatures on either side.
    k = fin.conductivity((west + east) / 2) if fin.k_slope else fin.k
    flow = (west - east) * area_over_gap * k

    gains = np.zeros(len(excess))
    gains[1:-1] = flow[:-1] - flow[1:] - fin.surface_flux(excess[1:-1]) * grid.surfaces
    if fin.tip != "temperature":
        # The tip's face passes on what half a cell conducts to it. Per unit area, so that a sharp tip works too.
        node, face = excess[-2:].tolist()
        gains[-1] = fin.conductivity((node + face) / 2) * (node - face) / grid.gaps[-1] - fin.tip_law(face)[0]
    return gains


def _matrix(fin: Fin, grid: Grid, area_over_gap: Array, excess: Array) -> tuple[Array, Array, Array]:
    """The diagonals −a_W, a_P and −a_E of a_P·δ_P − a_W·δ_W − a_E·δ_E = imbalance, with a row for each point."""
    # As k is linear in T, a face's flow changes with the temperature on one side by A/δx times k on that side.
    by_west = area_over_gap * fin.conductivity(excess[:-1])
    by_east = area_over_gap * fin.conductivity(excess[1:])

    a_p = np.ones(len(excess))  # a held end's row says only that its correction is 0
    a_p[1:-1] = by_east[:-1] + by_west[1:] + fin.surface_slope(excess[1:-1]) * grid.surfaces
    below, above = -by_west, -by_east
    above[0] = below[0] = below[-1] = 0
    if fin.tip != "temperature":
        node, face = excess[-2:].tolist()
        a_p[-1] = fin.conductivity(face) / grid.gaps[-1] + fin.tip_law(face)[1]
        below[-1] = -fin.conductivity(node) / grid.gaps[-1]
    return below, a_p, above


def face_flows(fin: Fin, grid: Grid, nodes: Array, tip_loss: float) -> Array:
    """The heat conducted through each face, in W: all that the fin loses beyond that face."""
    lost = grid.surfaces * fin.surface_flux(nodes)
    return np.cumsum(np.append(lost, tip_loss)[::-1])[::-1]


def _held_tip_loss(fin: Fin, grid: Grid, excess: Array) -> float:
    """The flow through the last face, from the whole drop in temperature along the fin.

    The drop across one half cell would give the same, but on a fine mesh it is mostly round-off.
    """
    resistances = grid.gaps / (grid.face_areas * fin.conductivity((excess[:-1] + excess[1:]) / 2))
    spent_on_sides = float(resistances @ face_flows(fin, grid, excess[1:-1], 0.0))
    left = fin.base_excess - fin.tip_excess - spent_on_sides
    return left / float(resistances.sum()) if abs(left) > 1e-13 * abs(spent_on_sides) else 0.0
