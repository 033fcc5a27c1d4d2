"""The table of nodal values."""

from collections.abc import Sequence
from math import floor, log10
from typing import Any

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Array, Column, Table, Text, View
from fintui.features.fin.views.summary import exact_name, only_round_off, scheme_name
from fintui.kit.context import Context
from fintui.model import units
from fintui.solver.grid import with_ends
from fintui.solver.solution import Solution


class _NodeNames(Sequence[str]):
    """base, 1, 2, …, tip, without making a million strings."""

    def __init__(self, cells: int) -> None:
        self.cells = cells

    def __len__(self) -> int:
        return self.cells + 2

    def __getitem__(self, row: Any) -> Any:
        number = range(len(self))[row]
        if number == 0:
            return "base"
        if number > self.cells:
            return "tip"
        return str(number)


def without_round_off(errors: Array, solution: Solution) -> Array:
    """The errors of a solution's temperatures, or zeros if all are only round-off."""
    return np.zeros_like(errors) if only_round_off(solution) else errors


def largest_error(solution: Solution, show: Display) -> Text:
    """The answer of a view of the errors."""
    errors = without_round_off(solution.nodes.error, solution)
    worst = int(np.abs(errors).argmax())
    if not errors[worst]:
        return Text("No node has any error, apart from round-off.", "strong")
    largest = show.amount(errors[worst], units.TEMPERATURE_DIFFERENCE, 3, signed=True)
    return Text(f"Largest error {largest}, at node {worst + 1:,}", "strong")


def nodal_table(solution: Solution, show: Display) -> Table:
    """Each point from the base to the tip: its x, its temperature both ways, and the error."""
    nodes = solution.nodes
    x, temps, exact = nodes.x, nodes.temp, nodes.exact
    names: Sequence[object] = range(1, len(x) + 1)
    if solution.steady.grid.ends_are_faces:
        names, x = _NodeNames(len(x)), solution.steady.grid.x
        temps = with_ends(solution.base_temp, temps, solution.tip_temp)
        exact = with_ends(solution.exact.base_temp, exact, solution.exact.tip_temp)
    # Enough decimals to tell neighbouring nodes apart.
    closest = show.unit(units.LENGTH).from_base(min(x[1], x[-1] - x[-2]))
    decimals = min(max(2 - floor(log10(closest)), 0), 9)
    columns = [
        Column("node", names),
        show.column("x", x, units.LENGTH, decimals=decimals),
        show.column(scheme_name(solution), temps, units.TEMPERATURE, decimals=4),
        show.column(exact_name(solution.exact), exact, units.TEMPERATURE, decimals=4),
        show.column("error", without_round_off(temps - exact, solution), units.TEMPERATURE_DIFFERENCE, digits=3),
    ]
    return Table(columns, "Nodal temperatures")


def nodes(context: Context) -> View:
    """The view "Nodal values"."""
    solution, show = context.solution, context.display
    return View([largest_error(solution, show), nodal_table(solution, show)], solution.warnings)
