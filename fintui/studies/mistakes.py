"""The usual mistakes in a student's own solver. To add one, write a function and a row of the table.

Each function takes the right case, on the student's number of cells, and yields the nodal temperatures in °C that
the mistake would give: several, if it can be made in several ways, and none where it does not apply.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fintui.model.case import Case
from fintui.solver.exact import exact
from fintui.solver.fin import Array, Excess, Fin
from fintui.solver.finite_volume import finite_volumes
from fintui.solver.grid import Grid, make_grid
from fintui.studies.equations import substitutions


def grid_of(case: Case) -> Grid:
    return make_grid(case.geometry, case.cells, case.grading)


def nodes(case: Case, fin: Fin | None = None, grid: Grid | None = None) -> Array:
    """By finite volumes, with another fin or another grid if one is given."""
    fin = fin or Fin.of(case)
    grid = grid or make_grid(fin.geometry, case.cells, case.grading)
    return finite_volumes(fin, grid).excess[1:-1] + fin.fluid_temp


def resized(case: Case, area: float = 1, perimeter: float = 1) -> Array:
    fin, old = Fin.of(case), case.geometry
    geometry = old._replace(base_area=old.base_area * area, base_perimeter=old.base_perimeter * perimeter)
    endless = fin.h_tip * (perimeter / area) ** 0.5 if fin.tip == "infinite" else fin.h_tip
    return nodes(case, fin._replace(geometry=geometry, h_tip=endless))


def _radius_for_diameter(case: Case) -> Iterator[Array]:
    if case.shape in ("pin", "cone", "annular"):
        yield from (nodes(case.replace(diameter=case.diameter * factor, fins=None)) for factor in (0.5, 2))
    if case.shape in ("pin", "cone"):  # in the area alone
        yield from (resized(case, area=factor) for factor in (0.25, 4))


def _half_perimeter(case: Case) -> Iterator[Array]:
    yield resized(case, perimeter=0.5)


def _wrong_tip(case: Case) -> Iterator[Array]:
    for tip in {"adiabatic", "convective", "temperature"} - {case.tip}:
        yield nodes(case.replace(tip=tip, tip_temp=case.fluid_temp if case.tip_temp is None else case.tip_temp))
    if case.tip != "infinite" and case.geometry.apex is None and Fin.of(case).linear:
        yield nodes(case.replace(tip="infinite"))
    if case.tip == "temperature":  # held, but a whole cell away
        grid = grid_of(case)
        grid.gaps[-1] *= 2
        yield nodes(case, grid=grid)


def _flux_sign(case: Case) -> Iterator[Array]:
    if case.tip == "flux":
        yield nodes(case.replace(tip_flux=-case.tip_flux))


class _InCelsius(Fin):
    def kelvin(self, excess: Excess) -> Excess:
        return excess + self.fluid_temp


def _celsius_in_radiation(case: Case) -> Iterator[Array]:
    if case.emissivity:
        yield nodes(case, _InCelsius(*Fin.of(case)))


def _radiation_not_iterated(case: Case) -> Iterator[Array]:
    fin = Fin.of(case)
    for start in {fin.base_excess, fin.base_excess / 2, 0.0, fin.surroundings_excess} if case.emissivity else ():
        yield next(substitutions(fin, grid_of(case), start))[1]


def _full_cell_at_base(case: Case) -> Iterator[Array]:
    for ends in ([0], [0, -1]):
        grid = grid_of(case)
        grid.gaps[ends] *= 2
        yield nodes(case, grid=grid)


def _exact_not_numerical(case: Case) -> Iterator[Array]:
    yield exact(case).temp(grid_of(case).centres)
    yield exact(case).temp(np.linspace(0, case.length, case.cells))


def _nodes_on_boundaries(case: Case) -> Iterator[Array]:
    """With or without the base's own node, and with a half cell or a one-sided difference at the tip."""
    fin, geometry = Fin.of(case), case.geometry
    for steps in (steps for steps in (case.cells - 1, case.cells) if steps > 1):
        width = case.length / steps
        x, faces = np.arange(1, steps + 1) * width, (np.arange(steps) + 0.5) * width
        surfaces, gaps = geometry.perimeter(x) * np.full(steps, width), np.full(steps, width)
        grids = [Grid(faces, x[:-1], gaps, geometry.area(faces), surfaces[:-1])]
        if geometry.apex is not None:  # the tip's flux must cross the tip's own area
            grids[0] = grids[0]._replace(face_areas=np.append(geometry.area(faces[:-1]), geometry.tip_area))
        if fin.tip != "temperature":
            faces, surfaces = np.append(faces, case.length), np.append(surfaces[:-1], surfaces[-1] / 2)
            grids.append(Grid(faces, x, np.append(gaps, 1e-7 * width), geometry.area(faces), surfaces))
        for grid in grids:
            yield finite_volumes(fin, grid).excess[: steps + 1][-case.cells :] + fin.fluid_temp


class Mistake(NamedTuple):
    cause: str
    what: str
    fix: str
    gives: Callable[[Case], Iterator[Array]]


MISTAKES = [
    Mistake(
        "radius-for-diameter",
        "the radius and the diameter are mixed up",
        "With D the diameter, a pin has A = πD²/4 and p = πD.",
        _radius_for_diameter,
    ),
    Mistake(
        "half-perimeter",
        "only half of the perimeter is cooled",
        "Count every cooled side: a plate has two, so p = 2 per metre of width.",
        _half_perimeter,
    ),
    Mistake(
        "wrong-tip",
        "the tip has another condition than this case's",
        "Compare your last cell's a_P and b with those of the Scheme view, or of fintui equations.",
        _wrong_tip,
    ),
    Mistake(
        "flux-sign",
        "the tip's flux has the wrong sign",
        "A positive flux leaves the fin, so it is subtracted: the last cell's b gains −q/k.",
        _flux_sign,
    ),
    Mistake(
        "celsius-in-radiation",
        "the radiation term has °C in it",
        "Add 273.15 to both temperatures before you raise them to a power.",
        _celsius_in_radiation,
    ),
    Mistake(
        "radiation-not-iterated",
        "h_r is computed once, from the first guess, and never updated",
        "Recompute h_r from each new solution, and repeat until the temperatures stop changing.",
        _radiation_not_iterated,
    ),
    Mistake(
        "full-cell-at-base",
        "the first node is a whole cell from the base",
        "It is half a cell away, so the base adds 2/Δx to a_P and 2·T_b/Δx to b.",
        _full_cell_at_base,
    ),
    Mistake(
        "nodes-on-boundaries",
        "the nodes are on the ends, as in finite differences",
        "Put a node at the centre of each cell: Δx = L/N, and the first is at Δx/2.",
        _nodes_on_boundaries,
    ),
    Mistake(
        "exact-not-numerical",
        "these are the exact solution's values, not the finite volumes'",
        "Hand in what your linear system gives; on a coarse mesh it should differ from the exact curve.",
        _exact_not_numerical,
    ),
]
