"""The temperature of every node of a 2-D field, as a matrix."""

from math import floor, log10

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.view import Column, Table, Text, View
from fintui.features.field.study.field import Field, field_of
from fintui.features.field.views.words import across, how_solved
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.numbers import brief

FIGURES = 5  # of the highest temperature


def matrix(result: Field, show: Display) -> Table:
    """A row for each x, and a column for each place across the fin."""
    temps, name = show.values(result.temp, units.TEMPERATURE), across(result)
    largest = max(float(np.abs(temps).max()), 1e-3)
    decimals = max(FIGURES - 1 - floor(log10(largest)), 0)
    length, degrees = show.unit(units.LENGTH).symbol, show.unit(units.TEMPERATURE).symbol
    columns = [show.column("x", result.x, units.LENGTH)]
    for y, cells in zip(show.values(result.y, units.LENGTH).tolist(), temps.T, strict=True):
        csv_name = f"T at {name} = {brief(y, 10)} {length}".rstrip() + (f" ({degrees})" if degrees else "")
        columns.append(Column(f"{name}={brief(y, 4)}", cells, decimals=decimals, csv_name=csv_name))
    title = (
        f"{show.axis(show.temperature, units.TEMPERATURE).label}, at each x and {show.axis(name, units.LENGTH).label}"
    )
    return Table(columns, title, matrix=True)


def nodes_view(result: Field, show: Display) -> View:
    """The matrix, under its range and the grid that it is on."""
    least, most = (show.amount(temp, units.TEMPERATURE) for temp in (result.temp.min(), result.temp.max()))
    answer = Text(f"{show.temperature} is from {least._replace(unit='')} to {most}", "strong")
    return View([answer, how_solved(result, show), matrix(result, show)], result.warnings)


def nodes(context: Context) -> View:
    """The Nodes view."""
    return nodes_view(field_of(context.document), context.display)._replace(wide=True)
