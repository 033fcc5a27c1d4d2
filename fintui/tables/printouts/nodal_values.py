"""A student's own nodal temperatures, from a table, from what their program printed, or from Python."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fintui.model import units
from fintui.model.errors import InputError, about_file
from fintui.model.text import counted, joined
from fintui.model.units import Unit
from fintui.tables.data.columns import DataOptions, choose_rows
from fintui.tables.printouts.choosing import choose_temps, choose_x, counts, variable_named
from fintui.tables.printouts.numbers import Array, true_steps, with_columns_apart, with_plain_numbers
from fintui.tables.printouts.spreadsheet import (
    is_a_spreadsheet,
    is_not_printed,
    missing_value,
    spreadsheet_variables,
    without_notes,
)
from fintui.tables.printouts.variables import Variable, printed_variables
from fintui.work.disk import encoding_of

_SHORTENED = (
    'it has "..." in place of some values; print them all, with print(T.tolist()) for numpy '
    "or print(table.to_string()) for pandas."
)


class Nodal(NamedTuple):
    """The temperatures of a student's nodes."""

    values: Array  # as written, in the order of x if there is one
    steps: Array  # the size of each one's last digit
    unit: Unit | None
    x: Array | None = None  # in whatever unit
    words: str = ""  # which numbers of the file these are


def _variables(data: bytes, name: str, options: DataOptions) -> tuple[list[Variable], str]:
    if is_not_printed(data):
        return spreadsheet_variables(data, name, options)
    text = with_columns_apart(with_plain_numbers(data.decode(encoding_of(data), errors="replace")))
    if options.table or is_a_spreadsheet(text) or not (printed := printed_variables(text)):
        return spreadsheet_variables(without_notes(text).encode(errors="replace"), name, options)
    return printed, ""


def _chosen(variables: list[Variable], options: DataOptions) -> tuple[Variable | None, Variable, int]:
    """x, T, and how many times T was printed."""
    if len(options.temp_columns) > 1:
        raise InputError("it can be checked one column at a time; give --temp-columns only one.", "data.temp_columns")
    if options.x_column is None:
        x = None
    else:
        x = variable_named(variables, options.x_column, "--x-column")
    if options.temp_columns:
        temps, times = variable_named(variables, options.temp_columns[0], "--temp-columns"), 1
    else:
        temps, times = choose_temps([each for each in variables if each is not x] or variables)
    if x is temps:
        raise InputError(f"{temps.title} cannot be both x and T; change --x-column.", "data.x_column")
    if x and len(x.values) != len(temps.values):
        sizes = f"{x.title} has {len(x.values):,} values and {temps.title} has {len(temps.values):,}"
        raise InputError(f"{sizes}; change --x-column, or leave it out.", "data.x_column")
    return x or choose_x(variables, temps), temps, times


def _unit(temps: Variable, options: DataOptions) -> Unit | None:
    if options.temp_unit:
        unit = units.TEMPERATURE.find(options.temp_unit)
    else:
        unit = temps.unit
    if (unit or options.temp_unit) and unit not in units.TEMPERATURE.units.values():
        raise InputError("its values are not in a unit of temperature; give --temp-unit C, K or F.")
    return unit


def _in_words(values: Array, x: Variable | None, temps: Variable, times: int, variables: list[Variable]) -> str:
    """Which numbers were taken, so that the student sees at once if they are the wrong ones."""
    words = f"Found {counted(len(values), 'value')}"
    if times > 1:
        words += f" in the last of {times:,} printouts, {temps.title}"
    elif len(variables) > 1:
        words += f" in {temps.title}"
    if len(values) > 1:
        words += f", from {values[0]:g} to {values[-1]:g}"
    if x and x.name.lower() == "x":
        words += ", with x"
    elif x:
        words += f", with x in {x.title}"
    rivals = [each.title for each in variables if each.role in ("exact", "temp") and each.name != temps.name]
    if len(rivals) > 3:
        rivals[2:] = [f"{len(rivals) - 2:,} more"]
    if times == 1 and rivals:
        return f"{words}. Left out {joined(rivals)}."
    return f"{words}."


def _nodal(variables: list[Variable], options: DataOptions) -> Nodal:
    x, temps, times = _chosen(variables, options)
    if temps.shortened:
        raise InputError(_SHORTENED)
    first, last = choose_rows(options.rows or ":", len(temps.values))
    rows = np.arange(first - 1, last)
    if x:
        # Rows at the end with a word for their x, such as the heat rate's, are not nodes.
        rows = rows[: len(np.trim_zeros(np.isfinite(x.values[rows]), "b")) or None]
        if not np.isfinite(x.values[rows]).all():
            x = None
    if x:
        rows = rows[np.argsort(x.values[rows], kind="stable")]
        if counts(x):  # it gives the order of the nodes, but not their places
            x = None
    values = temps.values[rows]
    if not np.isfinite(values).all():
        raise missing_value(temps.lines[rows][~np.isfinite(values)].min())
    steps, words = true_steps(values, temps.steps[rows]), _in_words(values, x, temps, times, variables)
    return Nodal(values, steps, _unit(temps, options), x.values[rows] if x else None, words)


def read_nodal(data: bytes, name: str, options: DataOptions) -> Nodal:
    """The temperatures in a file. Where it has several sets and nothing shows which is meant, it is refused."""
    variables, other_tables = _variables(data, name, options)
    with about_file(name), np.errstate(all="ignore"):
        nodal = _nodal(variables, options)
    return nodal._replace(words=f"{nodal.words} {other_tables}".strip())


def _items(given: object) -> Iterable[object]:
    """The items of a list, or else the one value."""
    if isinstance(given, Iterable) and not isinstance(given, str) and getattr(given, "ndim", None) != 0:
        return given
    return [given]


def _as_text(value: object) -> str:
    """A value as a program would print it."""
    if isinstance(value, Fraction):
        return repr(float(value))
    return str(value)


def nodal_of(given: Iterable[object], options: DataOptions) -> Nodal:
    """The temperatures in a list: of numbers, of rows (x, T), or the pair of lists x and T."""
    if isinstance(given, Mapping | Set | bytes) or not isinstance(given, Iterable):
        raise InputError("Give the temperatures as a list in order, as a pair of lists (x, T), or as a file's name.")
    rows = [list(map(_as_text, _items(item))) for item in _items(given)]
    if len(set(map(len, rows))) > 1:
        raise InputError("These lists have different lengths; give one x for each temperature.")
    # Two lists of two are rows (x, T), unless they come as a tuple.
    shortest = 2 if isinstance(given, tuple) else 3
    if len(rows) == 2 and len(rows[0]) >= shortest:
        rows = [["x", "T"], *map(list, zip(*rows, strict=True))]
    return read_nodal("\n".join(map(" ".join, rows)).encode(errors="replace"), "the list", options)
