"""The automatic mesh: finite differences on half of the section, crowded toward the corners."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import ceil, sqrt

import numpy as np

from fintui.model.sections import Disc
from fintui.physics.arrays import Array
from fintui.physics.ends import Held, Insulated
from fintui.physics.fin import Fin
from fintui.solver.newton import steepest_h_and_k
from fintui.solver.plane.grid import Layers, PlaneGrid, half_depth
from fintui.solver.schemes import finite_differences

EVEN_STEPS_FOR_FORMULAS = 16  # a formula may change anywhere along the fin
_NEAR_AN_END = np.geomspace(1e-13, 0.5, 400)


def _spread(length: float, stretched: Callable[[Array], Array], fineness: int, joints: Sequence[float] = ()) -> Array:
    """Points at even steps of a stretched coordinate, with one on each joint. Doubling `fineness` halves every step."""
    near_an_end = _NEAR_AN_END * length
    table = np.concatenate([[0], near_an_end, length - near_an_end[-2::-1], [length]])
    along, points = stretched(table), [np.zeros(1)]
    for start, end in pairwise([0.0, *joints, length]):
        first, last = np.interp([start, end], table, along)
        steps = np.linspace(first, last, ceil(1.25 * (last - first)) * fineness + 1)
        points += [np.interp(steps[1:-1], along, table), np.array([end])]
    return np.concatenate(points)


def _graded_nodes(fin: Fin, depth: float, fineness: int) -> tuple[Array, Array]:
    """The nodes' x and y, crowded toward the corners, where a held face meets a cooled one and the flux is infinite."""
    length = fin.section.length
    h, k = steepest_h_and_k(fin)
    h = max(h, 1e-30)
    corner = min(0.25 * min(depth, length), 0.1 * k / h)
    if isinstance(fin.section, Disc):
        corner = min(corner, fin.section.inner_radius)
    if isinstance(fin.tip, Held):
        far_corner = corner
    elif isinstance(fin.tip, Insulated):
        far_corner = length
    else:
        far_corner = min(depth, length)
    decay = min(sqrt(h / (k * depth)), 2 / depth) / 2

    evenly = EVEN_STEPS_FOR_FORMULAS if fin.formulas else 1

    def along(x: Array) -> Array:
        toward_corners = np.log((corner + x) / (far_corner + length - x))
        return np.asarray(toward_corners - 2 * np.expm1(-decay * x) + evenly * x / length)

    x = _spread(length, along, fineness, fin.joints)
    return x, _spread(depth, lambda y: y / depth - np.log(corner + depth - y), fineness)


def automatic_mesh(fin: Fin, rings: bool, fineness: int) -> PlaneGrid:
    """A mesh that suits the fin. Doubling `fineness` halves every step."""
    x, y = _graded_nodes(fin, half_depth(fin, rings), fineness)
    joints = np.searchsorted(x, fin.joints) if fin.joints else None
    along = finite_differences(fin.section, x, np.diff(x), joints)
    return PlaneGrid(along, Layers.between(y, rings, nodes_on_lines=True))
