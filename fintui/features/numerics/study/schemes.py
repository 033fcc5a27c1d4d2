"""The three schemes on one fin: how the error of each falls as its mesh is refined."""

from collections.abc import Iterable
from dataclasses import dataclass

from fintui.features.fin.study.measures import mesh_measure
from fintui.features.numerics.study.mesh import USUAL_MESHES, MeshRow, cell_counts, extrapolate, solve_each_mesh
from fintui.kit.study import result_fields
from fintui.model.case import Case
from fintui.model.schemes import SCHEMES
from fintui.solver.exact import Exact, solve_exactly
from fintui.solver.solution import Result, require_case


@dataclass(frozen=True)
class Convergence:
    """One scheme on each mesh. `order` is observed on the three finest; where it cannot be, `remark` says why."""

    scheme: str
    rows: tuple[MeshRow, ...]
    order: float | None
    remark: str


@dataclass(frozen=True, eq=False)
class SchemeComparison(Result):
    """Finite volumes, finite differences and finite elements, in that order. They are judged as in a mesh study."""

    schemes: tuple[Convergence, ...]
    exact: Exact
    judged_by: str = "heat_rate"
    scale: float = 0.0


def schemes(case: Case, meshes: str | Iterable[int] = USUAL_MESHES) -> SchemeComparison:
    """Solve by every scheme on each number of cells, and find the order of each.

    >>> bar = Case(shape="custom", area=0.01, perimeter=0.4, length=1, k=100, h=10, base_temp=100, fluid_temp=20)
    >>> [(each.scheme, round(each.order, 1)) for each in schemes(bar).schemes]
    [('finite-volume', 2.0), ('finite-difference', 2.0), ('finite-element', 2.0)]
    """
    counts = cell_counts(meshes)
    exact = solve_exactly(require_case(case))
    measure, results = mesh_measure(exact), []
    for scheme in SCHEMES:
        rows = solve_each_mesh(case.replace(scheme=scheme), counts)
        limit = extrapolate(rows, measure)
        results.append(Convergence(scheme, rows, limit.order, limit.remark))
    return SchemeComparison(
        **result_fields(case, exact),
        schemes=tuple(results),
        exact=exact,
        judged_by=measure.output.name,
        scale=measure.scale,
    )
