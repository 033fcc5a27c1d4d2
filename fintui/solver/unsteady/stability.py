"""The two limits of an explicit step, which multiplies an error by 1 − Δt·λ for each eigenvalue λ of C⁻¹K.

C holds the nodes' heat capacities, and K is the matrix of the steady equations. The textbook's limit is that of
Patankar, Numerical Heat Transfer and Fluid Flow, chapter 4. It is never above 2/λ, by Gershgorin's theorem.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.solver.grid import Grid, with_ends
from fintui.solver.system import System, side_places


class StepLimits(NamedTuple):
    """Both are in s, and are infinite if no node passes heat on."""

    textbook: float  # the least C/a_P. Past it a node takes a negative share of its old θ, and can overshoot
    critical: float  # 2/λ, for the largest λ. Past it a wiggle grows at every step


def tangent_system(fin: Fin, grid: Grid, excess: Array) -> System:
    """The equations of a small error in these temperatures.

    It feels the slope of each loss, which for radiation is up to four times h_r. A path has its ends' larger k.
    """
    x, slopes = grid.k_places, fin.loss_slope(side_places(fin, grid), grid.side.excesses(excess))
    links = np.maximum(fin.k(x, excess[:-1]), fin.k(x, excess[1:])) * grid.paths - grid.side.shared(slopes)
    s_p = -grid.side.to_points(slopes)
    for index, end, area in fin.open_ends:
        s_p[index] -= area * end.slope(excess[index])
    return System(with_ends(0.0, links, 0.0), np.zeros(len(excess)), s_p, fin.held)


def step_limits(systems: Iterable[System], grid: Grid, capacities: Array) -> StepLimits:
    """The least of each limit over these systems. `capacities` are those of the grid's points, in J/K."""
    textbook, critical = zip(*(_limits(system, grid, capacities) for system in systems), strict=True)
    return StepLimits(min(textbook), min(critical))


def _limits(system: System, grid: Grid, capacities: Array) -> StepLimits:
    from scipy.linalg import eigvalsh_tridiagonal

    if grid.ends_are_faces:
        system = system.without_faces()
    capacities = capacities[grid.nodes]
    # The diagonals of C^(−½) K C^(−½), which is symmetric and has the same eigenvalues as C⁻¹K.
    rates, roots = system.a_p / capacities, np.sqrt(capacities)
    beside = system.links[1:-1] / (roots[:-1] * roots[1:])
    for end in system.held:
        rates[end] = beside[end] = 0
    fastest, last = float(rates.max()), len(rates) - 1
    if not fastest > 0:
        return StepLimits(np.inf, np.inf)
    largest = eigvalsh_tridiagonal(rates / fastest, beside / fastest, select="i", select_range=(last, last))[0]
    return StepLimits(1 / fastest, 2 / (float(largest) * fastest))
