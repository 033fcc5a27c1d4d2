"""The vectors that a program printed, and which of them are the temperatures and the positions."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fintui.model.errors import InputError
from fintui.model.message import flag
from fintui.model.text import joined, quoted
from fintui.model.units import Unit
from fintui.tables.data.table import Array, abridged, counts_up
from fintui.tables.printouts.blocks import Block, role_of, turning_points, unit_in, with_decimal_points
from fintui.tables.printouts.parser import read_lines, take_arrays
from fintui.tables.vocabulary import Meaning


class Variable(NamedTuple):
    """One column, row or named vector."""

    number: int  # from 1, through the whole file
    name: str
    role: Meaning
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
    """True if columns are named T1, T2, T3 and so on."""
    return len(headings) > 2 and len({re.sub(r"\d+", "", heading) for heading in headings}) == 1


def _is_a_matrix(grid: Array) -> bool:
    """True if a block is the coefficients of a linear system, perhaps with its right side."""
    rows, width = grid.shape
    return bool(rows > 2 and width in (rows, rows + 1) and np.diag(grid).all() and not np.tril(grid, -2).any())


def _vectors(block: Block) -> Iterator[tuple[str, Meaning, Array, str]]:
    """A block's vectors: each one's name, role, numbers (a value, a step and a line for each) and place."""
    cells = np.array(block.rows, dtype=float)
    rows, width, line = len(cells), block.width, block.rows[0][0].line
    roles = [role_of(heading) for heading in block.headings]
    # A title may have as many words as a row has numbers, by chance.
    has_headings = bool({"x", "label", "time"} & set(roles[:2]))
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


def _is_all_exact(block: Block, roles: list[Meaning]) -> bool:
    """True if a table of x and T is under a title such as "Exact solution"."""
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


_SAY_NOTHING = ("unknown", "label", "time")  # as the title of a vector: "At each node", "After 37 iterations"
_SLACK, _HALF_STEP = 1.01, 0.51  # one step and half a step, with room for rounding
_EVEN = 1e-3  # share by which the steps of a uniform mesh may differ, beyond their printed digits
_ROUNDING_PARTS = 5  # coarse digits excuse at most a fifth of the range
_COMPARED = 4  # vectors of one length; x comes early, and there may be thousands
_ALIKE_SHARE, _ALIKE_RANGE = 0.05, 0.1  # of their size and of their range, within which two vectors are both T
_X_OVER_T = 0.5  # x in metres is far smaller than T
_UNEVEN = 0.6  # share by which the steps of x may differ; those of a decaying excess differ more
_SAME_KELVIN = 0.011  # two printings of one T differ by no more, however few their digits


def _rises_evenly(variable: Variable) -> bool:
    """True if it could be the x of a uniform mesh, perhaps with a half step to each end."""
    values = variable.values
    if len(values) < 3 or not values[-1] > values[0] >= 0:
        return False
    gaps, rounding = np.diff(values), min(variable.steps.min(), np.ptp(values) / _ROUNDING_PARTS)
    usual = np.median(gaps)
    is_usual = np.abs(gaps - usual) <= _SLACK * rounding + _EVEN * usual
    is_half = np.abs(gaps - usual / 2) <= _SLACK * rounding + _EVEN * usual
    return bool(is_usual[1:-1].all() and (is_usual | is_half)[[0, -1]].all())


def _is_even_from_0(variable: Variable) -> bool:
    """True if it rises evenly from 0, or from no more than a step past it."""
    values = variable.values
    return _rises_evenly(variable) and bool(values[0] <= _SLACK * (values[2] - values[1]))


def _reversed(variable: Variable) -> Variable:
    return variable._replace(values=variable.values[::-1])


def _is_like_x(variable: Variable, among: list[Variable]) -> bool:
    """True if a vector with no telling name is the positions of another one."""
    values = variable.values[np.isfinite(variable.values)]
    of_its_length = (each for each in among if len(each.values) == len(variable.values) and not counts_up(each.values))
    alike = list(islice(of_its_length, _COMPARED))
    others = [each for each in alike if each is not variable]
    if not others or 2 * len(np.unique(values)) <= len(variable.values):
        return False
    if np.allclose(variable.values, others[0].values, rtol=_ALIKE_SHARE, atol=_ALIKE_RANGE * np.ptp(values)):
        return False  # they are two sets of temperatures
    if _is_even_from_0(_reversed(alike[0])) and not any(map(_is_even_from_0, alike[1:])):
        return alike[0] is variable  # the rows start at the tip
    if _rises_evenly(variable) and (alike[0] is variable or not any(map(_rises_evenly, others))):
        return True
    if alike[0] is not variable:
        return False
    is_smaller = values.max() < _X_OVER_T * np.abs(others[0].values).max()
    if len(others) == 1 and others[0].block == variable.block and (is_smaller or turning_points(values.tolist()) > 1):
        return True  # two columns, x and T, whose rows may be in any order
    gaps = np.diff(values)
    if (gaps < 0).all() and _ends_near_0(values):  # from the tip, unless it is an excess that falls toward 0
        others_rise = all(each.values[-1] > each.values[0] and not _rises_evenly(each) for each in others)
        return bool(values.min() >= 0 and (others_rise or np.ptp(gaps) <= _UNEVEN * -gaps.min()))
    return bool(values.min() >= 0 and (gaps > 0).all())


def _ends_near_0(values: Array) -> bool:
    return bool(len(values) > 1 and values[-1] <= _HALF_STEP * (values[-2] - values[-1]))


def _is_a_curve(variable: Variable) -> bool:
    """True if it is shaped like temperatures along a fin, and not like a column of coefficients."""
    gaps = np.diff(variable.values)
    is_flat_inside = len(gaps) > 2 and not gaps[1:-1].any()
    if variable.shortened or not np.isfinite(gaps).all():
        return True  # it is too incomplete to tell, and the student must hear of that
    return bool(turning_points(variable.values.tolist()) <= 1 and gaps.any() and not is_flat_inside)


def _is_the_same(one: Variable, other: Variable) -> bool:
    """True if they are the same temperatures to the digits given, in the same unit or in °C and K."""
    if len(one.values) != len(other.values):
        return False
    apart = one.values - other.values
    offset, names = 0.0, one.name + other.name
    if "θ" in names or "theta" in names.lower():  # an excess is T less some constant
        offset = apart[0]
    slack = np.minimum(one.steps + other.steps, _SAME_KELVIN) + 1e-9
    return any((np.abs(apart - shift) <= slack).all() for shift in (offset, 273.15, -273.15, 273, -273))


def _preferring(candidates: list[Variable], test: Callable[[Variable], bool]) -> list[Variable]:
    return [each for each in candidates if test(each)] or candidates


def _listing(variables: list[Variable]) -> str:
    return joined(abridged([f"{each.number} for {each.title}" for each in variables], 5), "or")


def variable_named(variables: list[Variable], word: str | int, setting: str) -> Variable:
    """The vector that a setting names or numbers."""
    wanted = str(word).strip().lower()

    def names(variable: Variable) -> tuple[str, str]:
        return variable.name.lower(), re.sub(r"\s*([(\[/,°]| in |[ _]([ckf]|[mc]?m)$).*", "", variable.name.lower())

    found = [each for each in variables if wanted == names(each)[0]]
    found = found or [each for each in variables if wanted in (names(each)[1], str(each.number))]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"{len(found)} columns are called {quoted(word)}; give {flag(setting)} {_listing(found)}.", setting
        )
    raise InputError(
        f"no column of numbers is called {quoted(word)}; give {flag(setting)} {_listing(variables)}.", setting
    )


def choose_temps(variables: list[Variable]) -> tuple[Variable, int]:
    """The temperatures, and how many times they were printed. Raise InputError if two different sets could be T."""
    if len(variables) == 1 and not (variables[0].role == "x" and _rises_evenly(variables[0])):
        return variables[0], 1
    usable = _preferring([each for each in variables if not counts_up(each.values)], lambda each: len(each.values) > 2)
    unnamed = [each for each in usable if each.role in _SAY_NOTHING]
    candidates = (
        [each for each in usable if each.role in ("temp", "numerical")]
        or [each for each in unnamed if not _is_like_x(each, usable)]
        # The solution of A x = b is often called x.
        or [each for each in usable if each.name == "x" and not _rises_evenly(each) and each.values[0] > 1]
        or [each for each in usable if each.role == "exact"]
    )
    if not candidates:
        problem = f"none of its numbers look like temperatures; give --temp-columns {_listing(variables)}."
        raise InputError(problem, "data.temp_columns")
    candidates = _preferring(candidates, _is_a_curve)
    candidates = _preferring(candidates, lambda each: each.name != "b")  # the right side of A T = b
    candidates = _preferring(candidates, lambda each: each.role == "numerical")
    first, last = candidates[0], candidates[-1]
    if all(_is_the_same(first, each) for each in candidates[1:]):
        return min(candidates, key=lambda each: float(np.median(each.steps))), 1
    names = {re.sub(r"\d+", "", each.name) for each in candidates}
    is_repeated = len(names) == 1 and len({each.block for each in candidates}) == len(candidates)
    if is_repeated and first.name and (first.name == last.name or re.search("iter|step|sweep", first.name, re.I)):
        return last, len(candidates)
    numbers = {each.number for each in candidates}
    rivals = [each for each in usable if each.number in numbers or each.role == "exact"]
    problem = f"it has several sets of numbers that could be T; give --temp-columns {_listing(rivals)}."
    raise InputError(problem, "data.temp_columns")


def choose_x(variables: list[Variable], temps: Variable) -> Variable | None:
    """The positions of those temperatures, if the file has them."""
    alike = [each for each in variables if len(each.values) == len(temps.values)]
    beside = [each for each in alike if each.block == temps.block]
    for group in (beside, alike):
        others = [each for each in group if each is not temps]
        found = [each for each in others if each.role == "x"]
        found = found or [
            each
            for each in others
            if each.role in _SAY_NOTHING and not counts_up(each.values) and _is_like_x(each, group)
        ]
        if found:
            return min(found, key=lambda each: abs(each.block - temps.block))
    return None
