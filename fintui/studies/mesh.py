"""The mesh study: does the result still depend on the mesh, and how many cells are enough?"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil, expm1, inf, log, sqrt

from fintui.model import progress
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError
from fintui.model.parameters import MAX_CELLS
from fintui.model.settings import SETTINGS
from fintui.solver.exact import Exact, exact
from fintui.solver.fin import Fin
from fintui.solver.finite_volume import finite_volumes
from fintui.solver.grid import make_grid
from fintui.solver.notices import heat_rate_error
from fintui.solver.solution import Result, require_case, solve
from fintui.studies.common import read_all, result_fields

MOST_MESHES = 100
ROUND_OFF = 1e-13  # relative
SAFETY_FACTOR = 1.25  # Roache's, for an order observed on three meshes


@dataclass(frozen=True)
class MeshRow:
    cells: int
    heat_rate: float
    tip_temp: float
    heat_rate_error: float | None  # a fraction of the exact heat rate
    max_error: float


@dataclass(frozen=True, eq=False)
class MeshStudy(Result):
    """`order`, `extrapolated_heat_rate` and `gci` come from the three finest meshes; `remark` says why they cannot."""

    rows: tuple[MeshRow, ...]
    order: float | None
    extrapolated_heat_rate: float | None
    gci: float | None
    remark: str
    tolerance: float
    cells_needed: int | None  # None if even the most cells allowed are too few
    exact: Exact


def mesh(case: Case, meshes: str | Iterable[int] = (10, 20, 40, 80), tolerance: float | str = 0.001) -> MeshStudy:
    """Solve on each number of cells, and find the fewest that put the heat rate within `tolerance` of exact."""
    counts = sorted(set(read_all(SETTINGS["mesh.meshes"], meshes)))
    if len(counts) > MOST_MESHES:
        raise InputError(f"{len(counts):,} meshes are too many; the limit is {MOST_MESHES}.", "mesh.meshes")
    within = SETTINGS["mesh.tolerance"].read(tolerance)
    true = exact(require_case(case))
    rows = []
    for cells in progress.track(counts, "Solving each mesh"):
        found = solve(case.replace(cells=cells))
        error = heat_rate_error(found.heat_rate, true)
        rows.append(MeshRow(cells, found.heat_rate, found.tip_temp, error, found.max_error))
    order, extrapolated, gci, remark = _richardson(rows[-3:])
    return MeshStudy(
        **result_fields(case, true),
        rows=tuple(rows),
        order=order,
        extrapolated_heat_rate=extrapolated,
        gci=gci,
        remark=remark,
        tolerance=within,
        cells_needed=_cells_needed(case, true, within),
        exact=true,
    )


def _richardson(rows: list[MeshRow]) -> tuple[float | None, float | None, float | None, str]:
    """Fit Q(N) = Q∞ + C·N^(−p) through three heat rates. The meshes need not double."""
    if len(rows) < 3:
        return None, None, None, "An order needs three meshes."
    coarse, middle, fine = rows
    first, second = middle.heat_rate - coarse.heat_rate, fine.heat_rate - middle.heat_rate
    if min(abs(first), abs(second)) <= ROUND_OFF * abs(fine.heat_rate):
        return None, fine.heat_rate, None, "The heat rates differ only by round-off, so they show no order."
    up, down = log(middle.cells / coarse.cells), log(fine.cells / middle.cells)

    def too_high(order: float) -> bool:
        return expm1(order * up) / -expm1(-order * down) > first / second

    low, high = 0.01, 20.0
    if too_high(low) or not too_high(high):
        return None, None, None, "The heat rates do not yet settle steadily, so they show no order; use finer meshes."
    while high - low > 1e-13:
        order = (low + high) / 2
        low, high = (low, order) if too_high(order) else (order, high)
    remaining = second / expm1(low * down)
    return (
        low,
        fine.heat_rate + remaining,
        SAFETY_FACTOR * abs(remaining / fine.heat_rate) if fine.heat_rate else None,
        "",
    )


def _cells_needed(case: Case, true: Exact, tolerance: float) -> int | None:
    fin = Fin.of(case)

    def error(cells: int) -> float:
        progress.report("Finding the fewest cells", log(cells) / log(MAX_CELLS))
        try:
            losses = finite_volumes(fin, make_grid(fin.geometry, cells, case.grading)).losses
        except NoAnswerError:  # a coarse mesh can freeze a tip that a fine one does not
            return inf
        return abs(heat_rate_error(losses.side + losses.tip, true) or 0)

    too_few, enough = 0, 1
    while (left := error(enough)) > tolerance:
        if enough == MAX_CELLS:
            return None
        too_few, enough = enough, min(2 * enough, MAX_CELLS)
    # Second order predicts the answer well; halving at every other step covers the fins for which it does not.
    predicting = True
    while enough - too_few > 1:
        guess = ceil(enough * sqrt(left / tolerance)) if predicting else (too_few + enough) // 2
        guess, predicting = min(max(guess, too_few + 1), enough - 1), not predicting
        if (found := error(guess)) > tolerance:
            too_few = guess
        else:
            enough, left = guess, found
    return enough
