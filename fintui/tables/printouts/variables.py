"""The vectors that a program printed, each with its name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fintui.model.text import quoted
from fintui.model.units import Unit
from fintui.tables.printouts.arrays import take_arrays
from fintui.tables.printouts.blocks import Block
from fintui.tables.printouts.lines import read_lines
from fintui.tables.printouts.names import Role, role_of, unit_in
from fintui.tables.printouts.numbers import Array, with_decimal_points


class Variable(NamedTuple):
    """One column, row or named vector."""

    number: int  # from 1, through the whole file
    name: str
    role: Role
    unit: Unit | None
    values: Array  # NaN where there is no number
    steps: Array  # the size of each one's last digit
    lines: NDArray[np.int64]  # where each one is
    block: int  # the same for the columns of one table
    place: str  # where it is, in words
    shortened: bool = False

    @property
    def title(self) -> str:
        """Its name, or else its place."""
        return quoted(self.name) if self.name else self.place


def _is_one_row_of_nodes(headings: list[str]) -> bool:
    """Whether columns are named T1, T2, T3 and so on."""
    return len(headings) > 2 and len({re.sub(r"\d+", "", heading) for heading in headings}) == 1


def _is_a_matrix(grid: Array) -> bool:
    """Whether a block is the coefficients of a linear system, perhaps with its right side."""
    rows, width = grid.shape
    return bool(rows > 2 and width in (rows, rows + 1) and np.diag(grid).all() and not np.tril(grid, -2).any())


def _vectors(block: Block) -> Iterator[tuple[str, Role, Array, str]]:
    """A block's vectors: each one's name, role, numbers (a value, a step and a line for each) and place."""
    cells = np.array(block.rows, dtype=float)
    rows, width, line = len(cells), block.width, block.rows[0][0].line
    roles = [role_of(heading) for heading in block.headings]
    # A title may have as many words as a row has numbers, by chance.
    has_headings = bool({"x", "count", "time"} & set(roles[:2]))
    is_one_node = rows == 1 and width == 2 and (roles[:1] == ["x"] or 0 < cells[0, 0, 0] < 1 < cells[0, 1, 0])
    if rows == 1 and not is_one_node:
        if _is_one_row_of_nodes(block.headings):
            name = re.sub(r"\d+", "", block.headings[0])
        else:
            name = block.title
        yield name, role_of(name), cells[0], f"line {line}"
    elif width == 1:
        name = next(iter(block.headings), "") or block.title
        yield name, role_of(name), cells[:, 0], f"the column at line {line}"
    elif _is_a_matrix(cells[:, :, 0]):
        return
    elif rows < width and not (has_headings or is_one_node):
        for row in cells:
            yield "", "unknown", row, f"the row at line {row[0, 2]:.0f}"
    else:
        for index, name in enumerate(block.headings or [""] * width):
            role = role_of(name)
            if "time" in roles:  # a history of the iteration, and not the nodes
                role = "other"
            elif role in ("temp", "unknown") and index == width - 1 and _is_all_exact(block, roles):
                role = "exact"
            yield name, role, cells[:, index], f"column {index + 1} at line {line}"


def _is_all_exact(block: Block, roles: list[Role]) -> bool:
    """Whether a table of x and T is under a title such as "Exact solution"."""
    return block.width == 2 and "exact" not in roles and role_of(block.title) == "exact"


def printed_variables(text: str) -> list[Variable]:
    """Every vector in a program's output, in order. A number on its own counts only if there is nothing else."""
    arrays, rest = take_arrays(with_decimal_points(text))
    blocks = sorted(arrays + read_lines(rest), key=lambda block: block.rows[0][0].line)
    blocks = [block for block in blocks if len(block.rows) * block.width > 1] or blocks
    variables: list[Variable] = []
    for index, block in enumerate(blocks):
        for name, role, cells, place in _vectors(block):
            values, steps, lines = cells.T
            numbers = values, steps, lines.astype(np.int64)
            unit = unit_in(name)
            if unit is None and block.width <= 2:
                unit = unit_in(block.title)
            variables.append(Variable(len(variables) + 1, name, role, unit, *numbers, index, place, block.shortened))
    return variables
