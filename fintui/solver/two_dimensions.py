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
from fintui.solver.fin import Array, Fin
from fintui.solver.newton import converge, require_physical, starting_excess

SHAPES_IN_2D = ("pin", "plate", "annular")


class Plane(NamedTuple):
    """Nodes at every x and y. `excess[i, j]` is at x[i] and y[j]."""

    x: Array
    y: Array
    shares: Array  # of the section's area, for each y
    excess: Array
    heat_rate: float


def half_thickness(fin: Fin) -> float:
    """A pin's radius, or half of a plate or a disc."""
    return fin.geometry.base_area / fin.geometry.base_perimeter * (2 if fin.shape == "pin" else 1)


def _spread(length: float, stretched: Callable[[Array], Array], fineness: int) -> Array:
    """Points at even steps of a stretched coordinate. Doubling `fineness` halves every step exactly."""
    near_an_end = np.geomspace(1e-13, 0.5, 400) * length
    table = np.concatenate([[0], near_an_end, length - near_an_end[-2::-1], [length]])
    along = stretched(table)
    steps = np.linspace(along[0], along[-1], ceil(1.25 * (along[-1] - along[0])) * fineness + 1)
    return np.asarray(np.interp(steps, along, table))


def graded_nodes(fin: Fin, fineness: int) -> tuple[Array, Array]:
    """Crowded toward the corners, where a held face meets a cooled one and the flux is infinite."""
    length, depth, hottest = fin.geometry.length, half_thickness(fin), starting_excess(fin)
    k = min(fin.conductivity(hottest), fin.conductivity(fin.base_excess))
    h = max(fin.surface_slope(hottest), 1e-30)
    corner = min(0.25 * min(depth, length), 0.1 * k / h, -(fin.geometry.apex or -length))
    far_corner = corner if fin.tip == "temperature" else length if fin.tip == "adiabatic" else min(depth, length)
    decay = min(sqrt(h / (k * depth)), 2 / depth) / 2

    def along(x: Array) -> Array:
        return np.asarray(np.log((corner + x) / (far_corner + length - x)) - 2 * np.expm1(-decay * x) + x / length)

    return _spread(length, along, fineness), _spread(depth, lambda y: y / depth - np.log(corner + depth - y), fineness)


def _cells(nodes: Array) -> tuple[Array, Array, Array]:
    """The faces between the nodes, and the middle and the width of each node's cell."""
    faces = (nodes[:-1] + nodes[1:]) / 2
    edges = np.concatenate([nodes[:1], faces, nodes[-1:]])
    return faces, (edges[:-1] + edges[1:]) / 2, np.diff(edges)


def solve_plane(fin: Fin, fineness: int) -> Plane:
    geometry, (x, y) = fin.geometry, graded_nodes(fin, fineness)
    (x_faces, x_middles, widths), (y_faces, y_middles, heights) = _cells(x), _cells(y)
    # A pin's rings grow with their radius. A plate's layers, and a disc's, are all alike.
    rings = fin.shape == "pin"
    shares = heights * (y_middles if rings else 1)
    shares /= shares.sum()
    surfaces, tip_areas = geometry.perimeter(x_middles) * widths, geometry.tip_area * shares
    # Area over distance, from each node to the next along, and to the next across.
    along = np.outer(geometry.area(x_faces) / np.diff(x), shares)
    across = np.outer(surfaces, (y_faces / y[-1] if rings else 1) / np.diff(y))

    count, free = len(y), slice(1, -1 if fin.tip == "temperature" else None)
    diagonal = np.pad(along, ((1, 0), (0, 0)))
    diagonal[:-1] += along
    diagonal[:, :-1] += across
    diagonal[:, 1:] += across
    factors: list[Array] = []

    def imbalance(excess: Array) -> Array:
        """The net heat that each node gains, by conduction and through the side."""
        gain = np.zeros_like(excess)
        for nodes, conductances, net in ((excess, along, gain), (excess.T, across.T, gain.T)):
            flow = conductances * fin.conductivity((nodes[:-1] + nodes[1:]) / 2) * (nodes[:-1] - nodes[1:])
            net[:-1] -= flow
            net[1:] += flow
        gain[:, -1] -= surfaces * fin.surface_flux(excess[:, -1])
        return gain

    def correction(flat: Array) -> Array:
        # Solved for k·δθ, which keeps the matrix symmetric when k varies.
        excess = flat.reshape(-1, count)
        gain, sinks, k = imbalance(excess), np.zeros_like(excess), fin.conductivity(excess)
        flux, slope = fin.tip_law(excess[-1])
        gain[-1] -= tip_areas * flux
        if not (fin.linear and factors):
            sinks[:, -1] = surfaces * fin.surface_slope(excess[:, -1])
            sinks[-1] += tip_areas * slope
            factors[:] = [_factorised((diagonal + sinks / k)[free], across[free], along[free])]
        step = np.zeros_like(excess)
        step[free] = dpbtrs(factors[0], gain[free].ravel(), lower=1)[0].reshape(-1, count)
        return (step / k).ravel()

    excess = np.full((len(x), count), starting_excess(fin))
    excess[0] = fin.base_excess
    if fin.tip == "temperature":
        excess[-1] = fin.tip_excess
    converge(fin, excess.reshape(-1), correction)
    require_physical(fin, float(excess.min()))
    through_tip = imbalance(excess)[-1] if fin.tip == "temperature" else tip_areas * fin.tip_law(excess[-1])[0]
    return Plane(x, y, shares, excess, float(surfaces @ fin.surface_flux(excess[:, -1]) + through_tip.sum()))


def _factorised(diagonal: Array, across: Array, along: Array) -> Array:
    """Cholesky, in bands: a node's neighbour across is the next unknown, and its neighbour along is a row away."""
    rows, count = diagonal.shape
    bands = np.zeros((rows, count, count + 1))
    bands[:, :, 0], bands[:, :-1, 1], bands[:-1, :, count] = diagonal, -across, -along[: rows - 1]
    factor, failed = dpbtrf(bands.reshape(-1, count + 1).T, lower=1, overwrite_ab=1)
    if failed:
        raise NoAnswerError("This fin is too slender for two dimensions to be told from one; rely on the 1-D result.")
    return np.asarray(factor)
