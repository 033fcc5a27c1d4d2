"""Steady conduction in two dimensions: along the fin (x), and across it from the axis or mid-plane (y).

Finite volumes again, with the same surface law, tips and Newton loop as in one dimension. Here the nodes lie on
the cells' corners, so that the axis and the surface have nodes of their own.
"""

from collections.abc import Callable
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from fintui.model.errors import NoAnswerError
from fintui.model.sections import Disc
from fintui.physics.arrays import Array
from fintui.physics.ends import Held, Insulated
from fintui.physics.fin import Fin
from fintui.solver.newton import converge, first_guess, require_above_absolute_zero, steepest_h_and_k


class Plane(NamedTuple):
    """Nodes at every x and y. `excess[i, j]` is at x[i] and y[j]."""

    x: Array
    y: Array
    shares: Array  # of the section's area, for each y
    excess: Array
    heat_rate: float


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


def _cells(nodes: Array) -> tuple[Array, Array, Array]:
    """The faces between the nodes, and the middle and the width of each node's cell."""
    faces = (nodes[:-1] + nodes[1:]) / 2
    edges = np.concatenate([nodes[:1], faces, nodes[-1:]])
    return faces, (edges[:-1] + edges[1:]) / 2, np.diff(edges)


class _Mesh2D:
    """The fin cut into cells both ways. A pin's cells are `rings`, which grow with their radius."""

    def __init__(self, fin: Fin, rings: bool, fineness: int) -> None:
        self.fin, section = fin, fin.section
        depth = section.base_area / section.base_perimeter  # half of a plate or a disc, or half of a pin's radius
        if rings:
            depth *= 2
        self.x, self.y = _graded_nodes(fin, depth, fineness)
        (x_faces, x_middles, widths), (y_faces, y_middles, heights) = _cells(self.x), _cells(self.y)
        shares = heights * y_middles if rings else heights
        self.shares = shares / shares.sum()
        self.surfaces, self.tip_areas = section.perimeter(x_middles) * widths, section.tip_area * self.shares
        # Area over distance, from each node to the next along, and to the next across.
        self.along = np.outer(section.area(x_faces) / np.diff(self.x), self.shares)
        self.across = np.outer(self.surfaces, (y_faces / self.y[-1] if rings else 1) / np.diff(self.y))
        self.x_faces, self.x_middles = x_faces[:, None], x_middles[:, None]
        self.volumes = (section.area(x_middles) * widths)[:, None] * self.shares
        self.free = slice(1, -1) if isinstance(fin.tip, Held) else slice(1, None)
        self.factor: Array | None = None

    def generated(self, excess: Array) -> Array:
        """The heat that arises in each node's cell, in W."""
        heat: Array = self.fin.generation(self.x_middles, excess) * self.volumes
        heat[:, -1] += self.fin.absorbed(self.x_middles[:, 0], excess[:, -1]) * self.surfaces
        return heat

    def side_loss(self, excess: Array) -> Array:
        """What the surface loses at each x, in W."""
        return self.surfaces * self.fin.loss(self.x_middles[:, 0], excess[:, -1])

    def imbalance(self, excess: Array) -> Array:
        """The net heat that each node gains, by conduction, from sources and through the side."""
        gain = self.generated(excess)
        both_ways = (excess, self.x_faces, self.along, gain), (excess.T, self.x_middles.T, self.across.T, gain.T)
        for nodes, x, paths, net in both_ways:
            flow = paths * self.fin.k(x, (nodes[:-1] + nodes[1:]) / 2) * (nodes[:-1] - nodes[1:])
            net[:-1] -= flow
            net[1:] += flow
        gain[:, -1] -= self.side_loss(excess)
        return gain

    def _factorised(self, sinks: Array) -> Array:
        """Cholesky, in bands: a node's neighbour across is the next unknown, and its neighbour along is a row away."""
        along, across = self.along * self.fin.k_profile(self.x_faces), self.across * self.fin.k_profile(self.x_middles)
        diagonal = np.pad(along, ((1, 0), (0, 0)))
        diagonal[:-1] += along
        diagonal[:, :-1] += across
        diagonal[:, 1:] += across
        diagonal = (diagonal + sinks)[self.free]
        rows, count = diagonal.shape
        bands = np.zeros((rows, count, count + 1))
        bands[:, :, 0], bands[:, :-1, 1], bands[:-1, :, count] = diagonal, -across[self.free], -along[1:rows]
        factor, failed = dpbtrf(bands.reshape(-1, count + 1).T, lower=1, overwrite_ab=1)
        if failed:
            raise NoAnswerError(
                "This fin is too slender for two dimensions to be told from one; rely on the 1-D result."
            )
        return np.asarray(factor)

    def correction(self, flat: Array) -> Array:
        """One step of Newton's method. It solves for k·δθ, which keeps the matrix symmetric when k varies."""
        fin, free, count = self.fin, self.free, len(self.y)
        excess = flat.reshape(-1, count)
        gain, sinks = self.imbalance(excess), np.zeros_like(excess)
        k = fin.k(self.x_middles, excess) / fin.k_profile(self.x_middles)
        if not isinstance(fin.tip, Held):
            gain[-1] -= self.tip_areas * fin.tip.flux(excess[-1])
            sinks[-1] = self.tip_areas * fin.tip.slope(excess[-1])
        if self.factor is None or not fin.linear:  # a linear fin's matrix never changes
            sinks[:, -1] += self.surfaces * fin.loss_slope(self.x_middles[:, 0], excess[:, -1])
            self.factor = self._factorised(sinks / k)
        step = np.zeros_like(excess)
        step[free] = dpbtrs(self.factor, gain[free].ravel(), lower=1)[0].reshape(-1, count)
        return (step / k).ravel()


def solve_plane(fin: Fin, rings: bool, fineness: int) -> Plane:
    """The temperatures over a fin whose base is held. Doubling `fineness` halves every step of the mesh."""
    mesh = _Mesh2D(fin, rings, fineness)
    excess = first_guess(fin, len(mesh.x), len(mesh.y))
    converge(fin, excess.reshape(-1), mesh.correction)
    require_above_absolute_zero(fin, float(excess.min()))
    if isinstance(fin.tip, Held):
        through_tip = mesh.imbalance(excess)[-1]
    else:
        through_tip = mesh.tip_areas * fin.tip.flux(excess[-1])
    heat_rate = float(mesh.side_loss(excess).sum() + through_tip.sum() - mesh.generated(excess).sum())
    return Plane(mesh.x, mesh.y, mesh.shares, excess, heat_rate)
