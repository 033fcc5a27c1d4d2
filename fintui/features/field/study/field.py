"""Is one dimension enough? The 2-D solution, on the automatic mesh or the user's own grid, beside the 1-D one."""

import dataclasses
from functools import lru_cache
from typing import Any

import numpy as np

from fintui.features.field.settings import DIRECT, SETTINGS
from fintui.features.field.study.automatic import ACCEPTED, ExactField, exact_field, plane_figures, solve_beside
from fintui.kit.study import scheme_unused
from fintui.model.case import Case
from fintui.model.errors import Notice
from fintui.model.numbers import brief
from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.solver.exact import Exact, solve_exactly
from fintui.solver.notices import input_notices
from fintui.solver.performance import ratio
from fintui.solver.plane.problem import GridLike, plane_fin, plane_grid
from fintui.solver.plane.steady import Plane
from fintui.solver.solution import Result, require_case
from fintui.work.document import Document

SETTING = {setting.name.removeprefix("field."): setting for setting in SETTINGS}
KEYWORDS = ("grid", "solver", "relax", "tolerance", "time", "step", "method")


@dataclasses.dataclass(frozen=True, eq=False)
class Field(Result):
    """The 2-D solution beside the 1-D one. Errors are fractions, and a T at some x is the mean over the section.

    `temp[i][j]` is at `x[i]` from the base and `y[j]` from the axis or mid-plane. On the user's own grid, j runs from
    face to face of a plate or a disc; the automatic mesh covers half.
    """

    heat_rate: float
    heat_rate_1d: float
    error_1d: float | None  # against the exact 2-D heat rate, whatever the grid
    estimated_error: float  # of the exact one
    tip_temp: float
    tip_temp_1d: float
    max_core_to_surface: float  # centre less surface, where that is largest in size
    max_core_to_surface_x: float
    biot: float | None
    x: Array = dataclasses.field(repr=False)
    y: Array = dataclasses.field(repr=False)
    temp: Array = dataclasses.field(repr=False)
    mean_temp: Array = dataclasses.field(repr=False)
    max_temp: float = 0.0  # anywhere in the fin
    max_temp_1d: float = 0.0
    probe_temp: float | None = None
    probe_temp_1d: float | None = None
    _: dataclasses.KW_ONLY
    root_temp: float = 0.0
    root_temp_1d: float = 0.0
    array_heat_rate: float | None = None  # of all the fins and the wall between them
    array_heat_rate_1d: float | None = None
    centre_temp: Array = dataclasses.field(repr=False)
    surface_temp: Array = dataclasses.field(repr=False)
    temp_1d: Array = dataclasses.field(repr=False)
    centre_gap: float = 0.0  # centre less 1-D, where that is largest in size
    centre_gap_x: float = 0.0
    surface_gap: float = 0.0  # the same for the surface
    surface_gap_x: float = 0.0
    grid: tuple[int, int] | None = None  # the intervals along and across; None on the automatic mesh
    scheme: str | None = None
    grid_error: float | None = None  # of the heat rate on that grid
    exact: ExactField = dataclasses.field(repr=False)
    solver: str = DIRECT
    iterations: int | None = None
    changes: Array | None = dataclasses.field(repr=False, default=None)
    time: float | None = None
    _fin: Fin = dataclasses.field(repr=False)
    _plane: Plane = dataclasses.field(repr=False)

    @property
    def fin(self) -> Fin:
        """The physics that was solved."""
        return self._fin

    @property
    def plane(self) -> Plane:
        """The grid and the very equations that were solved, with θ at each point."""
        return self._plane


def _array_heat_rate(fin: Fin, root_temp: float, heat_rate: float) -> float:
    """What all the fins lose, and the bare wall between them."""
    wall = fin.wall
    assert wall
    bare_loss = wall.surface.flux(wall.surface_excess(root_temp - fin.fluid_temp, heat_rate))
    return float(wall.fins * heat_rate + wall.bare_area * bare_loss)


def _lines(fin: Fin, plane: Plane, temp_1d: Array) -> dict[str, Any]:
    """The temperatures at the nodes, and how far the centre and the surface are from one dimension."""
    grid, (rows, columns) = plane.grid, plane.grid.nodes
    found: dict[str, Any] = {"x": grid.x[rows], "y": grid.y[columns], "temp": plane.excess[grid.nodes] + fin.fluid_temp}
    found |= {"mean_temp": plane.mean[rows] + fin.fluid_temp, "temp_1d": temp_1d}
    for name, line in (("centre", plane.centre), ("surface", plane.surface)):
        temps = line[rows] + fin.fluid_temp
        at = int(np.abs(temps - temp_1d).argmax())
        found |= {f"{name}_temp": temps, f"{name}_gap": float(temps[at] - temp_1d[at])}
        found[f"{name}_gap_x"] = float(found["x"][at])
    return found


def _beside_one_dimension(one_d: Exact, exact: ExactField, plane: Plane, figures: dict[str, Any]) -> dict[str, Any]:
    """The fields of a `Field` that come from a solution and its `figures`, and from the 1-D one."""
    fin, along = one_d.fin, plane.grid.along
    found = figures | _lines(fin, plane, one_d.excess_on(along)[along.nodes] + fin.fluid_temp)
    for name in ("heat_rate", "root_temp", "tip_temp", "max_temp", "probe_temp"):
        found[f"{name}_1d"] = getattr(one_d, name)
    if one_d.array:
        found["array_heat_rate"] = _array_heat_rate(fin, figures["root_temp"], figures["heat_rate"])
        found["array_heat_rate_1d"] = one_d.array.heat_rate
    found |= {"error_1d": ratio(one_d.heat_rate - exact.heat_rate, exact.heat_rate), "biot": one_d.biot}
    return found | {"estimated_error": exact.estimated_error, "exact": exact, "_fin": fin, "_plane": plane}


def field(
    case: Case,
    grid: GridLike | None = None,
    solver: str = DIRECT,
    relax: float | None = None,
    tolerance: float = 1e-6,
    time: object = None,
    step: float | str | None = None,
    method: str = "implicit",
) -> Field:
    """Solve a pin, a plate or an annular fin in two dimensions. `cells` and `grading` play no part.

    With no `grid`, fintui chooses its own mesh. A `grid` is the intervals along the fin, and across its thickness or a
    pin's radius, as "20x8" or (20, 8), or their sizes, as "10mm x 2.5mm". It follows the case's `scheme`.

    >>> pin = Case(length=0.15, diameter=0.025, k=238, h=15, base_temp=260, fluid_temp=16, tip="adiabatic")
    >>> round(field(pin).heat_rate, 3), field(pin, grid="6x2").temp.shape
    (40.121, (6, 2))
    """
    fin = plane_fin(require_case(case))
    notices = list(input_notices(case))
    own, about_grid = (None, []) if grid is None else plane_grid(case, fin, grid)
    one_d = solve_exactly(case, fin)
    exact = exact_field(case, one_d)
    if exact.estimated_error > ACCEPTED:
        words = f"heat loss may be wrong by about {brief(100 * exact.estimated_error, 2)} %."
        notices.append(Notice("coarse-field", ("The exact 2-D " if own else "The 2-D ") + words))
    if own is None:
        notices += scheme_unused(case, "the 2-D solution uses its own mesh")
        plane = exact.plane
        figures = {name: getattr(exact, name) for name in plane_figures(case, fin, plane)}
    else:
        plane = solve_beside(one_d, own)
        figures = plane_figures(case, fin, plane)
        figures |= {"grid": own.intervals, "scheme": own.scheme}
        figures["grid_error"] = ratio(plane.heat_rate - exact.heat_rate, exact.heat_rate)
    found = _beside_one_dimension(one_d, exact, plane, figures)
    return Field(case=case, per_width=case.per_width, warnings=(*notices, *about_grid), **found)


def keywords_of(document: Document) -> dict[str, Any]:
    """A document's settings, as the keywords of `field`."""
    values = {name: document.setting(f"field.{name}") for name in KEYWORDS}
    return {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}


remembered_field = lru_cache(maxsize=2)(field)


def field_of(document: Document) -> Field:
    """The field that a document asks for. The last two are remembered."""
    return remembered_field(document.case, **keywords_of(document))
