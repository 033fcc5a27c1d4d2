"""The meshes that a student's rows could belong to, from their number and any x beside them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fintui.model import units
from fintui.model.sections import Disc
from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.solver.grid import divide


class Layout(NamedTuple):
    """A mesh, and how rows in order from base to tip lie on it."""

    edges: Array  # in m
    centres: bool  # the nodes are at the centres of the cells, and not on the edges
    # A row for an end's face besides the nodes is 1. A held end's node that has no row is −1.
    base_rows: int = 0
    tip_rows: int = 0

    @property
    def cells(self) -> int:
        """The number of cells, intervals or elements."""
        return len(self.edges) - 1

    @property
    def nodes(self) -> Array:
        """The x of each node."""
        if self.centres:
            return (self.edges[:-1] + self.edges[1:]) / 2
        return self.edges

    @property
    def rows(self) -> Array:
        """The x of each row."""
        if self.centres:
            return np.concatenate([self.edges[: self.base_rows], self.nodes, self.edges[-1:][: self.tip_rows]])
        return self.edges[-self.base_rows : len(self.edges) + self.tip_rows]

    @property
    def words(self) -> str:
        """What is unusual about its rows, as a sentence, or else ""."""
        return _ROWS_IN_WORDS.get((self.base_rows, self.tip_rows), "")


_ROWS_IN_WORDS = {
    (1, 1): "The first and last rows are the base and the tip.",
    (1, 0): "The first row is the base.",
    (0, 1): "The last row is the tip.",
    (-1, 0): "The node on the base is not included.",
    (0, -1): "The node on the tip is not included.",
    (-1, -1): "The nodes on the base and the tip are not included.",
}


def regular_layouts(fin: Fin, count: int, gradings: list[float]) -> Iterator[Layout]:
    """Each way that so many rows fit a mesh of one of these gradings, the plainest first."""
    kinds = [(True, 0, 0), (False, 0, 0), (True, 1, 1), (True, 1, 0), (True, 0, 1)]
    for base_rows, tip_rows in ((-1, 0), (0, -1), (-1, -1)):
        if (not base_rows or 0 in fin.held) and (not tip_rows or -1 in fin.held):
            kinds.append((False, base_rows, tip_rows))
    if count == 1:  # as a node beside a held end, too many wrong numbers would pass
        kinds = kinds[:1]
    for grading in gradings:
        for centres, base_rows, tip_rows in kinds:
            nodes = count - base_rows - tip_rows
            cells = nodes if centres else nodes - 1
            if cells >= 1:
                yield Layout(divide(fin.section.length, cells, grading)[0], centres, base_rows, tip_rows)


def last_digit(x: Array) -> float:
    """The largest power of ten of which every value is a whole multiple."""
    largest = float(np.abs(x).max()) or 1.0
    for power in range(int(np.log10(largest)) + 1, int(np.log10(largest)) - 9, -1):
        steps = x / 10.0**power
        if np.abs(steps - np.round(steps)).max() < 1e-6:
            return float(10.0**power)
    return 1e-8 * largest


def _inner_radius(fin: Fin) -> float | None:
    if isinstance(fin.section, Disc):
        return fin.section.inner_radius
    return None


def _origins(fin: Fin) -> dict[str, tuple[float, int]]:
    """Each thing that a column of positions may be: the x at which it is 0, and the direction in which it grows."""
    origins = {"x": (0.0, 1), "the distance from the tip": (fin.section.length, -1)}
    if radius := _inner_radius(fin):
        origins["the radius"] = (-radius, 1)
    return origins


def _unit_words(fin: Fin, metres: float, name: str) -> str | None:
    """What a column is, if one of its units is this long."""
    known = {unit.scale: f"{name} in {unit.symbol}" for unit in units.LENGTH.units.values()}
    known.setdefault(fin.section.length, f"{name} ÷ L")
    if radius := _inner_radius(fin):
        known.setdefault(radius, f"{name} ÷ the inner radius")
        known.setdefault(radius + fin.section.length, f"{name} ÷ the outer radius")
    return next((words for scale, words in known.items() if abs(metres / scale - 1) < 0.02), None)


def agreement(fin: Fin, layout: Layout, x: Array) -> str | None:
    """What a column of x is, as in "x in mm", if it gives the layout's rows from base to tip. Otherwise None.

    It is "" for a column that says nothing either way.
    """
    rows = layout.rows
    if len(rows) < 2 or x[0] == x[-1]:
        return ""
    slope, at_base = np.polyfit(rows, x, 1)
    spacing = abs(slope) * float(np.diff(rows).min())
    slack = 0.02 * spacing + min(0.6 * last_digit(x), max(0.2 * spacing, np.ptp(x) / 200))
    for name, (origin, direction) in _origins(fin).items():
        measured = direction * (rows - origin)
        scale = float(measured @ x / (measured @ measured))
        if scale > 0 and np.abs(x - scale * measured).max() <= slack:
            return _unit_words(fin, 1 / scale, name) or f"in proportion to {name}"
    if abs(at_base + slope * rows[0] - 1) < slack and np.allclose(np.abs(np.diff(x)), 1):
        return ""  # only the numbers of the rows
    return None


def positions(fin: Fin, x: Array) -> Iterator[tuple[Array, str]]:
    """Each way to put a column of x on the fin in a known unit, with most of the fin covered."""
    length, digit = fin.section.length, last_digit(x)
    runs = -1 if x[0] > x[-1] else 1
    origins = {name: (origin, direction) for name, (origin, direction) in _origins(fin).items() if direction == runs}
    for scale in dict.fromkeys([*(unit.scale for unit in units.LENGTH.units.values()), length]):
        slack = scale * max(digit / 2, 5e-6 * np.abs(x).max()) + 1e-9 * length  # %g keeps six figures
        for name, (origin, direction) in origins.items():
            along = origin + direction * x * scale
            if -slack <= along[0] <= 0.6 * length and 0.4 * length <= along[-1] <= length + slack:
                for row, end in ((0, 0.0), (-1, length)):
                    if abs(along[row] - end) <= min(slack, 0.01 * length):
                        along[row] = end
                yield along.clip(0, length), _unit_words(fin, scale, name) or name


def own_layouts(fin: Fin, x: Array) -> Iterator[tuple[Layout, str]]:
    """The uneven meshes that these x describe, each with what the column is."""
    length = fin.section.length
    for along, words in positions(fin, x):
        if (np.diff(along) <= 0).any():
            continue
        base_rows, tip_rows = int(along[0] == 0), int(along[-1] == length)
        inner = along[base_rows : len(along) - tip_rows]
        if (faces := _faces_around(inner, length)) is not None:
            yield Layout(faces, True, base_rows, tip_rows), words
        if (base_rows or 0 in fin.held) and (tip_rows or -1 in fin.held):
            yield Layout(np.concatenate([[0.0], inner, [length]]), False, base_rows - 1, tip_rows - 1), words


def _faces_around(centres: Array, length: float) -> Array | None:
    """The faces of the cells that have these centres, if such cells fill the fin."""
    signs = (-1.0) ** np.arange(len(centres))
    faces = np.append(0.0, 2 * signs * np.cumsum(signs * centres))  # each face is as far past a centre as the last
    if len(centres) < 2 or (np.diff(faces) <= 0).any() or abs(faces[-1] - length) > 0.05 * (faces[-1] - faces[-2]):
        return None
    faces[-1] = length
    return faces
