"""The chosen scheme, derived as a course does it: an inner node, each end, and then the matrix with its numbers."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fintui.blocks.view import Array, Block, Column, Heading, Table, Text, View
from fintui.blocks.worksheet import WorkingUnits
from fintui.features.fin.views.working.worksheet import main_result
from fintui.features.numerics.study.equations import Equations, equations
from fintui.features.numerics.views import differences, elements, volumes
from fintui.features.numerics.views.node import DIGITS, Node
from fintui.features.numerics.views.rows import rows_in
from fintui.kit.context import Context
from fintui.model.numbers import brief
from fintui.model.schemes import SCHEMES
from fintui.model.text import counted
from fintui.model.units import LENGTH, PER_LENGTH, TEMPERATURE, System

MOST_IN_MATRIX = 10  # cells
ANSWER_WIDTH = 51  # columns: what the form leaves of an 80-column screen


class _Working(NamedTuple):
    introduction: Callable[[Node], Iterator[Block]]
    node: Callable[[Node], Iterator[Block]]


_BY_SCHEME = {
    "finite-volume": _Working(volumes.volumes_introduction, volumes.volume_node),
    "finite-difference": _Working(differences.differences_introduction, differences.difference_node),
    "finite-element": _Working(elements.elements_introduction, elements.element_node),
}


def coefficient_table(result: Equations, system: System) -> Table:
    """a_W, a_P, a_E and b of every node."""
    units = WorkingUnits(system, result.per_width)
    rows = rows_in(result, units)
    named = {"a_W": rows.a_west, "a_P": rows.a_p, "a_E": rows.a_east}
    columns = [Column(name, values, units.symbol(PER_LENGTH), DIGITS, minus="−") for name, values in named.items()]
    numbers = Column(SCHEMES[result.scheme].owner, range(1, len(rows.b) + 1))
    b = Column("b", rows.b, f"{units.symbol(TEMPERATURE)}/{units.symbol(LENGTH)}", DIGITS, minus="−")
    return Table([numbers, *columns, b], "Coefficients, divided by kA")


def matrix_table(result: Equations, system: System) -> Table:
    """The same as a full matrix and its right-hand side, ready to type into a calculator."""
    rows = rows_in(result, WorkingUnits(system, result.per_width))
    matrix = np.diag(rows.a_p) - np.diag(rows.a_west[1:], -1) - np.diag(rows.a_east[:-1], 1)
    columns = [_matrix_column(f"T{number}", values) for number, values in enumerate(matrix.T, 1)]
    return Table([*columns, _matrix_column("= b", rows.b)], "The system as a matrix")


def _matrix_column(name: str, values: Array) -> Column:
    return Column(name, [brief(value, 5).replace("-", "−") for value in values])


def _answer(result: Equations, units: WorkingUnits) -> Text:
    """The main result and the scheme, with the number of equations if the line has room for it."""
    words = SCHEMES[result.scheme]
    answer = main_result(result.solution.exact, result.solution, units)
    line = f"{answer}: {counted(len(result.b), words.label.replace(' ', '-') + ' equation')}"
    if len(line) > ANSWER_WIDTH:
        line = f"{answer}: {words.plural}"
    return Text(line, "strong")


def scheme_view(result: Equations, system: System) -> View:
    """The answer, the working for an inner node, the first and the last, and then the numbers of all."""
    working, units = _BY_SCHEME[result.scheme], WorkingUnits(system, result.per_width)
    rows, last = rows_in(result, units), len(result.b) - 1
    shown = [1, 0, last] if last > 1 else range(last + 1)
    nodes = [Node(result, units, rows, row) for row in shown]
    blocks = [_answer(result, units), *units.note(), *working.introduction(nodes[0])]
    for node in nodes:
        blocks += working.node(node)
    if result.case.cells <= MOST_IN_MATRIX:
        blocks += [Heading("The whole system"), matrix_table(result, system)]
    blocks += [Heading(f"Every {SCHEMES[result.scheme].owner}"), coefficient_table(result, system)]
    return View(blocks, result.warnings)


def scheme(context: Context) -> View:
    """The Scheme view."""
    return scheme_view(equations(context.case), context.system)
