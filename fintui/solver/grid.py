"""The cells of a one-dimensional mesh."""

from math import log
from typing import NamedTuple

import numpy as np

from fintui.model.shapes import Geometry
from fintui.solver.fin import Array


class Grid(NamedTuple):
    """N cells and their N + 1 faces. Face 0 is the base, and face N the tip."""

    faces: Array  # x of each face
    centres: Array  # x of each node
    gaps: Array  # across each face, from node to node; half a cell at either end
    face_areas: Array | float  # A at each face; one number for a uniform fin
    surfaces: Array  # p·Δx of each cell


def make_grid(geometry: Geometry, cells: int, grading: float = 1.0) -> Grid:
    """Widths in a geometric series, the last `grading` times the first."""
    length = geometry.length
    if grading == 1 or cells == 1:
        widths = np.full(cells, length / cells)
        faces = np.arange(cells + 1.0) * (length / cells)
    else:
        steps = np.arange(cells + 1.0) * (log(grading) / (cells - 1))
        faces = length * np.expm1(steps) / np.expm1(steps[-1])
        widths = faces[1] * np.exp(steps[:-1])
    faces[-1] = length
    # From the widths, because a difference of two close positions has lost most of its digits.
    halves = widths / 2
    gaps = np.zeros(cells + 1)
    gaps[:-1] = halves
    gaps[1:] += halves
    centres = faces[:-1] + halves
    return Grid(faces, centres, gaps, geometry.area(faces), geometry.perimeter(centres) * widths)
