"""A 2-D grid solved by sweeps, and how far from converged that really leaves it."""

from math import ceil
from typing import NamedTuple

import numpy as np

from fintui.model import limits
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError, Notice
from fintui.model.message import advice
from fintui.model.numbers import brief
from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.physics.storage import initial_excess, values_at
from fintui.solver.newton import hold_ends
from fintui.solver.plane.iteration import NAMES, SOR, SlowestError, sweep_until
from fintui.solver.plane.steady import Plane, plane_at

FAR = 1e-3  # of the range of θ: a result that is farther than this from converged gets a warning
CHEAP = 15_000_000  # nodes times sweeps, for a method that is run only to be compared: under half a second
OVERHEAD, NONLINEAR_COST = 800, 25  # a sweep costs as much as so many more nodes, and times this if it is nonlinear


class Count(NamedTuple):
    """How many sweeps a method takes. Without `changes`, it was too long to run, and the count is an estimate."""

    solver: str
    relax: float
    sweeps: int
    changes: Array | None = None
    distance: float | None = None


class Iteration(NamedTuple):
    """Where the sweeps ended, beside the direct solution of the same equations."""

    fin: Fin
    plane: Plane
    direct: Plane
    start: Array  # θ before the first sweep
    solver: str
    relax: float
    tolerance: float  # K
    changes: Array  # the largest of each sweep, in K
    slowest: SlowestError

    @property
    def iterations(self) -> int:
        """The count of sweeps, with the last, whose change was under the tolerance."""
        return len(self.changes)

    @property
    def best_relax(self) -> float:
        """SOR's best factor, rounded up to where it can be typed. A little too much costs less than too little."""
        return _typeable(self.slowest.best_relax)

    @property
    def distance(self) -> float:
        """The largest error left at any node, in K."""
        return _distance(self.plane.excess, self.direct)

    @property
    def notices(self) -> list[Notice]:
        """A warning if the sweeps stopped far from the solution."""
        left = f"{NAMES[self.solver]} is still {brief(self.distance, 2)} K from converged"
        if self.changes[-1] >= self.tolerance:
            words = f"{left}, and was stopped: this grid may have at most {self.iterations:,} sweeps"
            return [Notice("not-converged", words + advice("; use SOR, or a larger Tolerance") + ".", "field.solver")]
        if self.distance > max(FAR * np.abs(self.direct.excess).max(), 1e-9):
            words = f"{left}, though its last change is small" + advice("; use a smaller Tolerance, or SOR") + "."
            return [Notice("not-converged", words, "field.tolerance")]
        return []

    def counts(self) -> list[Count]:
        """This run, and the other methods' from the same start. SOR has its best factor."""
        own = Count(self.solver, self.relax, self.iterations, self.changes, self.distance)
        rivals = {(solver, self.best_relax if solver == SOR else 1.0) for solver in NAMES} - {(self.solver, self.relax)}
        counts = [own, *(self._count(*rival) for rival in rivals)]
        return sorted(counts, key=lambda count: (list(NAMES).index(count.solver), count.relax))

    def _count(self, solver: str, relax: float) -> Count:
        estimate = Count(solver, relax, self.slowest.sweeps(solver, relax, self.tolerance))
        most = CHEAP // ((self.start.size + OVERHEAD) * (1 if self.fin.linear else NONLINEAR_COST))
        if estimate.sweeps > most or not most:
            return estimate
        try:
            excess, changes = sweep_until(
                self.fin, self.plane.grid, self.start, solver, relax, self.tolerance, 2 * most
            )
        except NoAnswerError:
            return estimate._replace(sweeps=0)
        if changes[-1] >= self.tolerance:
            return estimate._replace(sweeps=max(estimate.sweeps, len(changes)))
        return Count(solver, relax, len(changes), changes, _distance(excess, self.direct))


def _typeable(relax: float) -> float:
    return min(ceil(relax * 1000 - 1e-6) / 1000, 1.999)


def _distance(excess: Array, direct: Plane) -> float:
    return float(np.abs(excess - direct.excess)[direct.grid.nodes].max())


def iterate(case: Case, fin: Fin, direct: Plane, solver: str, relax: float | None, tolerance: float) -> Iteration:
    """Solve the `direct` solution's equations again by sweeps, from the case's initial temperature or the fluid's.

    With no `relax`, SOR takes the best factor. A run that would be too long is refused before it starts.
    """
    grid = direct.grid
    along = values_at(initial_excess(case) if "initial_temp" in case.given else 0.0, grid.x)
    start = hold_ends(fin, np.repeat(along[:, None], len(grid.y), axis=1))
    slowest = SlowestError.of(direct.system.without_faces(grid, direct.excess), (start - direct.excess)[grid.nodes])
    relax = (relax or _typeable(slowest.best_relax)) if solver == SOR else 1.0
    nodes, needed = start[grid.nodes].size, slowest.sweeps(solver, relax, tolerance)
    most = min(limits.SWEEPS, limits.NODES_BY_SWEEPS // nodes)
    if needed > most:
        raise InputError(
            f"{NAMES[solver]} would need about {int(float(f'{needed:.2g}')):,} sweeps, and a grid of {nodes:,} nodes "
            f"may have at most {most:,}"
            + advice("; use a coarser Grid, a larger Tolerance, SOR with its best factor, or the direct solver")
            + ".",
            "field.solver",
        )
    excess, changes = sweep_until(fin, grid, start, solver, relax, tolerance, most)
    return Iteration(fin, plane_at(fin, grid, excess), direct, start, solver, relax, tolerance, changes, slowest)
