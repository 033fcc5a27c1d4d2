"""The linear system that a solve satisfies, and the h_r iteration by which students reach it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from fintui.model import progress
from fintui.model.case import Case
from fintui.solver.fin import Array, Fin
from fintui.solver.finite_volume import finite_volumes
from fintui.solver.grid import Grid, make_grid
from fintui.solver.linear_system import linear_system
from fintui.solver.solution import Result, Solution, solve

SETTLED, MOST_PASSES = 1e-6, 100  # K
MOST_ITERATED_CELLS = 2000  # on more, round-off in this form of the system is larger than SETTLED


@dataclass(frozen=True)
class Pass:
    """One solve with h_r and k from the pass before. h_r is at the first and the last node."""

    h_r_first: float
    h_r_last: float
    change: float


@dataclass(frozen=True)
class Iteration:
    cells: int
    passes: tuple[Pass, ...]
    converged: bool
    newton_changes: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Equations(Result):
    """a_p·T_P = a_west·T_W + a_east·T_E + b for each cell, divided by kA at the base, with T in °C."""

    a_west: Array = field(repr=False)
    a_p: Array = field(repr=False)
    a_east: Array = field(repr=False)
    b: Array = field(repr=False)
    iteration: Iteration | None  # None for a linear fin
    solution: Solution = field(repr=False)


def equations(case: Case) -> Equations:
    """The finite-volume system, cell by cell. With radiation it is the converged one, in terms of h_r."""
    solution, fin = solve(case), Fin.of(case)
    temps = np.concatenate([[solution.base_temp], solution.nodes.temp, [solution.tip_temp]])
    system = linear_system(fin, make_grid(fin.geometry, case.cells, case.grading), temps - fin.fluid_temp)
    iteration = None
    if not fin.linear:
        grid = make_grid(fin.geometry, min(case.cells, MOST_ITERATED_CELLS), case.grading)
        passes = [step for step, _ in substitutions(fin, grid)]
        newton = tuple(finite_volumes(fin, grid).changes)
        iteration = Iteration(len(grid.centres), tuple(passes), passes[-1].change < SETTLED, newton)
    return Equations(case, case.per_width, solution.warnings, *system[:4], iteration, solution)


def substitutions(fin: Fin, grid: Grid, start: float | None = None) -> Iterator[tuple[Pass, Array]]:
    """Each pass of the students' iteration, with its nodal temperatures. It starts at the base's excess."""
    excess = np.full(len(grid.gaps) + 1, fin.base_excess if start is None else start)
    excess[0] = fin.base_excess
    for _ in range(MOST_PASSES):
        progress.report()
        h_r, temps = fin.h_radiation(excess[[1, -2]]), linear_system(fin, grid, excess).solved()
        change = float(np.abs(temps - fin.fluid_temp - excess[1:]).max())
        yield Pass(float(h_r[0]), float(h_r[1]), change), temps[:-1]
        excess[1:] = temps - fin.fluid_temp
        if not SETTLED <= change < 1e12 or np.min(fin.conductivity(excess)) <= 0:
            break
