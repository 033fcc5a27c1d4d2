"""The same fin in 2-D on finer and finer grids: its errors, their order, and the sweeps that each grid takes."""

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Amount, Axis, Block, Chart, Column, Offer, Series, Table, Text, View
from fintui.features.field.study.convergence import FieldMesh, field_mesh_of
from fintui.features.field.study.field import SETTING
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.outputs import OUTPUTS
from fintui.model.parameter import Entry
from fintui.model.schemes import SCHEMES
from fintui.model.text import capitalised

ENOUGH = 0.001  # the error of a grid that is fine enough


def _name(grid: tuple[int, int]) -> str:
    return f"{grid[0]}x{grid[1]}"


def _table(study: FieldMesh, show: Display) -> Table:
    rows, judged = study.rows, OUTPUTS[study.judged_by]
    more = int(study.scheme == "finite-difference")
    columns = [
        Column("grid", [_name(row.grid) for row in rows], left=True),
        Column("nodes", [f"{row.grid[0] + more}×{row.grid[1] + more}" for row in rows]),
        show.column(judged.label, [getattr(row, study.judged_by) for row in rows], judged.quantity, 6),
        show.column("error", [row.error for row in rows], units.PERCENT, 2),
        Column("order", [row.order for row in rows], decimals=2),
        show.column("centre gap", [row.centre_gap for row in rows], units.TEMPERATURE_DIFFERENCE, 3),
    ]
    if any(row.iterations for row in rows):
        columns[-1] = columns[-1]._replace(optional=True)
        columns.append(Column("sweeps", [row.iterations for row in rows]))
    return Table(columns, "The same fin on finer grids")


def _offer(grid: str) -> Offer:
    return Offer(lambda document: document.with_changes({"field.grid": Entry(grid)}), f"Now Grid = {grid}")


def mesh_view(study: FieldMesh, show: Display, tolerance: float | None = None, relax: float | None = None) -> View:
    """The first grid that is fine enough, a row for each grid, and a chart of their errors."""
    judged, within = OUTPUTS[study.judged_by], f"within {brief(100 * ENOUGH)} %"
    errors = np.array([np.nan if row.error is None else abs(row.error) for row in study.rows])
    # An error that passes through zero makes one grid look good by luck, so the finer ones must be good too.
    enough = next((row for at, row in enumerate(study.rows) if (errors[at:] <= ENOUGH).all()), None)
    if enough:
        answer = Text(f"A grid of {_name(enough.grid)} is enough: {within}", "strong")
    elif np.isnan(errors[-1]):
        answer = Text(f"{judged.label} is 0, so it has no relative error.", "strong")
    else:
        answer = Text(f"The finest grid is still {brief(100 * errors[-1], 2)} % off", "strong")
    exact = show.amount(getattr(study.exact, study.judged_by), judged.quantity, 6)
    said = [capitalised(SCHEMES[study.scheme].label), f"exact {exact}"]
    if study.order is not None:
        said.append(f"observed order {Amount(study.order, digits=3)}")
    blocks: list[Block] = [answer, _table(study, show), Text(" · ".join(said))]
    if any(row.iterations for row in study.rows):
        solver = SETTING["solver"].choice_label(study.solver)
        if study.solver == "sor" and tolerance:
            solver += f", with ω = {brief(relax)}," if relax else ", with each grid's best ω,"
        limit = show.brief(tolerance, units.TEMPERATURE_DIFFERENCE) if tolerance else "the tolerance"
        blocks.append(Text(f"{solver} sweeps until no node changes by more than {limit}."))
    if (errors > 0).sum() > 1:
        along = np.array([row.grid[0] for row in study.rows], dtype=float)
        points = Series("", along, show.values(errors, units.PERCENT))
        x_axis = Axis("Intervals along", log=True, ticks=along.tolist())
        blocks.append(
            Chart(x_axis, show.axis("Error", units.PERCENT, log=True), [points, points._replace(kind="nodes")])
        )
    offer = _offer(_name(enough.grid)) if enough else None
    return View(blocks, study.warnings, offer=offer)


def mesh(context: Context) -> View:
    """The Grids view."""
    tolerance, relax = map(context.document.setting, ("field.tolerance", "field.relax"))
    return mesh_view(field_mesh_of(context.document), context.display, tolerance, relax)
