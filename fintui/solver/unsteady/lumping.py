"""A value that follows x, lumped at the points of a grid."""

import numpy as np

from fintui.physics.arrays import Array
from fintui.physics.fin import Fin
from fintui.physics.storage import Along, joints_of, values_at
from fintui.solver.grid import Grid, with_ends


def on_grid(along: Along, fin: Fin, grid: Grid, weight: Along = 1.0) -> Array:
    """The value at each point. One whose share of the fin has a joint in it gets the mean, by volume and `weight`."""
    values, joints = values_at(along, grid.x), joints_of(along)
    bounds = with_ends(0.0, grid.crossings, grid.x[-1])
    for point in np.unique(np.searchsorted(bounds[1:-1], joints)).tolist():
        edges = np.unique(np.clip([0.0, *joints, bounds[-1]], bounds[point], bounds[point + 1]))
        middles = (edges[:-1] + edges[1:]) / 2
        if len(middles):
            shares = np.diff(edges) * fin.section.area(middles) * values_at(weight, middles)
            values[point] = shares @ values_at(along, middles) / shares.sum()
    return values
