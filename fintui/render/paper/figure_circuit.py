"""A resistance circuit as vector art, from left to right as the books draw it.

Across the page, each resistor takes one unit. Up the page, the main wire is at 0.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fintui.blocks.drawing import Circuit, Point, Resistor
from fintui.render.paper.figure_parts import BLUE, INK, RED

_APART = 0.95  # of each parallel branch from the main wire
_LEAD = 0.3  # of wire, between a point and a fork
_LEAST_SPAN = 3.6


def circuit_height(circuit: Circuit) -> float:
    """The height of the figure, in inches."""
    return 2.1 if circuit.bare_wall else 1.05


def draw_circuit_figure(axes: Any, circuit: Circuit) -> None:
    """Draw the resistors with their values and heat flows, and the points with their temperatures."""
    axes.set_axis_off()
    left = -0.3
    if circuit.supply:
        left = -0.9
        _wire(axes, [left + 0.1, 0], [0, 0])
        _write(axes, -0.45, 0.25, circuit.supply, RED)
    x = _chain(axes, circuit.series, 0, 0)
    if circuit.bare_wall is None:
        x = _chain(axes, circuit.fins, x, 0)
    else:
        fork = x + _LEAD + 0.1
        join = _chain(axes, circuit.fins, fork, _APART)
        middle = (fork + join) / 2
        _resistor(axes, circuit.bare_wall, middle - 0.5, -_APART)
        _wire(axes, [x, fork], [0, 0])
        _wire(axes, [fork, fork, middle - 0.5], [_APART, -_APART, -_APART])
        _wire(axes, [join, join, middle + 0.5], [_APART, -_APART, -_APART])
        x = join + _LEAD
        _wire(axes, [join, x], [0, 0])
    _point(axes, circuit.end, x, 0)
    middle, half = (left + x + 0.3) / 2, max(x + 0.3 - left, _LEAST_SPAN) / 2
    reach = 0.9 + _APART if circuit.bare_wall else 0.9
    axes.set(xlim=(middle - half, middle + half), ylim=(-reach, reach))


def _chain(axes: Any, parts: Sequence[Point | Resistor], x: float, y: float) -> float:
    """Parts in series from x on. Returns where they end."""
    for part in parts:
        if isinstance(part, Point):
            _point(axes, part, x, y)
        else:
            _resistor(axes, part, x, y)
            x += 1
    return x


def _wire(axes: Any, xs: Sequence[float], ys: Sequence[float]) -> None:
    axes.plot(xs, ys, color=INK, linewidth=1)


def _write(axes: Any, x: float, y: float, text: str, colour: str) -> None:
    axes.text(x, y, text, color=colour, ha="center", va="center", fontsize=7.5)


def _point(axes: Any, point: Point, x: float, y: float) -> None:
    axes.plot(x, y, "o", color=BLUE, markersize=4, zorder=3)
    _write(axes, x, y - 0.52, f"{point.name}\n{point.temp}", BLUE)


def _resistor(axes: Any, resistor: Resistor, x: float, y: float) -> None:
    """A zigzag with its name and value above it, and its heat flow under those."""
    teeth = np.linspace(x + 0.33, x + 0.67, 6).tolist()
    _wire(axes, [x, x + 0.3, *teeth, x + 0.7, x + 1], [y, y, *(y + 0.1 * (-1) ** n for n in range(6)), y, y])
    _write(axes, x + 0.5, y + 0.78, resistor.name, INK)
    _write(axes, x + 0.5, y + 0.54, resistor.value, INK)
    _write(axes, x + 0.5, y + 0.3, f"{resistor.flow} →" if resistor.forward else f"← {resistor.flow}", RED)
