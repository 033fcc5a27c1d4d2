"""The table of nodes by time that homework asks for, with its errors."""

from collections.abc import Iterator
from math import floor, log10

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Array, Block, Column, Heading, Table, Text, View
from fintui.features.transient.study.transient import Transient
from fintui.features.transient.views.run import clock_of, method_name, steps_words, view_of_run
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.numbers import brief
from fintui.model.schemes import SCHEMES
from fintui.model.text import counted
from fintui.model.units import Quantity

SIDE_BY_SIDE, BESIDE_NODE_NUMBERS = 6, 4  # times, in a table that fits a small screen


def _places(result: Transient, show: Display) -> list[Column]:
    return [Column("node", range(1, len(result.x) + 1)), show.column("x", result.x, units.LENGTH)]


def nodes_by_time(result: Transient, show: Display) -> Table:
    """A row for each node, with all its temperatures, then all the exact ones, and then the errors."""
    columns, times = _places(result, show), [brief(time, 12) for time in result.times.tolist()]
    for name, rows, quantity in (
        (show.temperature, result.temp, units.TEMPERATURE),
        ("exact", result.exact, units.TEMPERATURE),
        ("error", result.temp - result.exact, units.TEMPERATURE_DIFFERENCE),
    ):
        columns += [show.column(f"{name} at {time} s", row, quantity) for time, row in zip(times, rows, strict=True)]
    return Table(columns)


def _decimals(values: Array, span: float) -> int | None:
    """At least two, and enough for a fin whose temperatures differ little. None if the values have run wild."""
    if np.abs(values).max() >= 1e5:
        return None
    return min(max(3 - floor(log10(span or 100)), 2), 8)


def _tables(result: Transient, title: str, rows: Array, quantity: Quantity, show: Display) -> Iterator[Block]:
    """A column for each time, a few to a table."""
    clock, span = clock_of(result), float(np.ptp(result.frames.temp))
    title = f"{title}, {show.unit(quantity).symbol}"
    places = _places(result, show)[1 if len(rows) > BESIDE_NODE_NUMBERS else 0 :]
    columns = [
        Column(clock.words(time), values, digits=4, decimals=_decimals(values, span))
        for time, values in zip(result.times.tolist(), show.values(rows, quantity), strict=True)
    ]
    yield Heading(title)
    for start in range(0, len(columns), SIDE_BY_SIDE):
        yield Table([*places, *columns[start : start + SIDE_BY_SIDE]], title)


def _one_time(result: Transient, show: Display) -> Table:
    temp, exact = result.temp[0], result.exact[0]
    columns = [
        show.column(method_name(result), temp, units.TEMPERATURE, decimals=_decimals(temp, 0.1)),
        show.column("exact", exact, units.TEMPERATURE, decimals=4),
        show.column("error", temp - exact, units.TEMPERATURE_DIFFERENCE, decimals=_decimals(temp, 0.1)),
    ]
    return Table([*_places(result, show), *columns], f"Nodal temperatures at {clock_of(result).words(result.times[0])}")


def table_view(result: Transient, show: Display) -> View:
    """The nodes at each time, their errors, and the exact values."""
    errors = result.temp - result.exact
    moment, node = np.unravel_index(np.abs(errors).argmax(), errors.shape)
    largest = show.amount(errors[moment, node], units.TEMPERATURE_DIFFERENCE, 3, signed=True)
    when = clock_of(result).words(result.times[moment])
    where = show.brief(result.x[node], units.LENGTH, 4)
    blocks: list[Block] = [Text(f"Largest error {largest}, at {where} and {when}", "strong")]
    blocks.append(
        Text(f"{steps_words(result)}, on {counted(result.case.cells, SCHEMES[result.scheme].piece)}.", "quiet")
    )
    if len(result.times) == 1:
        blocks.append(_one_time(result, show))
    else:
        blocks += _tables(result, "T of each node", result.temp, units.TEMPERATURE, show)
        blocks += _tables(result, "Error: T − exact", errors, units.TEMPERATURE_DIFFERENCE, show)
        blocks += _tables(result, "Exact T", result.exact, units.TEMPERATURE, show)
    return View(blocks, result.warnings, nodes_by_time(result, show))


def table(context: Context) -> View:
    """The Table view."""
    view = view_of_run(table_view, context)
    return view._replace(wide=any(isinstance(block, Table) and len(block.columns) > 5 for block in view.blocks))
