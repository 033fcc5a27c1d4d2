"""One solve: finite volumes beside the exact solution."""

from dataclasses import dataclass, field
from math import sqrt

import numpy as np

from fintui.model.case import Case
from fintui.model.errors import InputError, Notice
from fintui.solver.exact import Exact, exact
from fintui.solver.fin import Array, Fin
from fintui.solver.finite_volume import finite_volumes
from fintui.solver.grid import make_grid
from fintui.solver.notices import input_notices, mesh_notices, model_notices
from fintui.solver.performance import Performance, figures


@dataclass(frozen=True, eq=False)
class Nodes:
    """At each cell's centre: x in m, temperatures in °C, and finite volume less exact in K."""

    x: Array
    temp: Array
    exact: Array
    error: Array


@dataclass(frozen=True, eq=False)
class Result:
    """What every command's result carries."""

    case: Case
    per_width: bool
    warnings: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Solution(Performance, Result):
    """The figures are by finite volumes; `exact` has the same ones for the true solution."""

    iterations: int
    max_error: float
    rms_error: float
    exact: Exact
    nodes: Nodes = field(repr=False)


def require_case(case: object) -> Case:
    if not isinstance(case, Case):
        raise InputError(f"Expected a Case, not {type(case).__name__}; make one with Case(...) or load(...).")
    return case


def solve(case: Case) -> Solution:
    """Solve a fin by finite volumes, and compare with the exact solution at every node."""
    fin = Fin.of(require_case(case))
    true = exact(case, fin)
    grid = make_grid(fin.geometry, case.cells, case.grading)
    discrete = finite_volumes(fin, grid)
    temps, true_temps = discrete.excess[1:-1] + fin.fluid_temp, true.temp(grid.centres)
    errors = temps - true_temps
    found = figures(case, fin, discrete.losses)
    return Solution(
        case=case,
        per_width=case.per_width,
        warnings=(
            *input_notices(case),
            *model_notices(fin, true),
            *mesh_notices(fin, found["heat_rate"], true),
        ),
        **found,
        iterations=1 if fin.linear else len(discrete.changes),
        max_error=float(np.abs(errors).max()),
        rms_error=sqrt(errors @ errors / len(errors)),
        exact=true,
        nodes=Nodes(grid.centres, temps, true_temps, errors),
    )
