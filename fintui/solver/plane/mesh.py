"""The automatic mesh: finite differences on half of the section, crowded toward the corners."""

from collections.abc import Callable
from math import ceil, sqrt

import numpy as np

from fintui.model.sections import Disc
from fintui.physics.arrays import Array
from fintui.physics.ends import Held, Insulated
from fintui.physics.fin import Fin
from fintui.solver.newton import steepest_h_and_k
from fintui.solver.plane.grid import Layers, PlaneGrid, half_depth
from fintui.solver.schemes import finite_differences


def _spread(length: float, stretched: Callable[[Array], Array], fineness: int) -> Array:
    """Points at even steps of a stretched coordinate. Doubling `fineness` halves every step exactly."""
    near_an_end = np.geomspace(1e-13, 0.5, 400) * length
    table = np.concatenate([[0], near_an_end, length - near_an_end[-2::-1], [length]])
    along = stretched(table)
    steps = np.linspace(along[0], along[-1], ceil(1.25 * (along[-1] - along[0])) * fineness + 1)
    return np.asarray(np.interp(steps, along, table))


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

    def along(x: Array) -> Array:
        return np.asarray(np.log((corner + x) / (far_corner + length - x)) - 2 * np.expm1(-decay * x) + x / length)

    return _spread(length, along, fineness), _spread(depth, lambda y: y / depth - np.log(corner + depth - y), fineness)


def automatic_mesh(fin: Fin, rings: bool, fineness: int) -> PlaneGrid:
    """A mesh that suits the fin. Doubling `fineness` halves every step."""
    x, y = _graded_nodes(fin, half_depth(fin, rings), fineness)
    return PlaneGrid(finite_differences(fin.section, x, np.diff(x)), Layers.between(y, rings, nodes_on_lines=True))
