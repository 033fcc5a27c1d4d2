"""The finite-volume equations as students write them: a_P·T_P = a_W·T_W + a_E·T_E + b, with T in °C.

The coefficients are divided by k·A at the base. Radiation enters as h_r, and k(T) as a number at each face,
both taken at the temperatures given; at the converged ones this is the very system that was solved.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_banded

from fintui.solver.fin import Array, Fin
from fintui.solver.grid import Grid


class LinearSystem(NamedTuple):
    a_west: Array
    a_p: Array
    a_east: Array
    b: Array
    tip: tuple[float, float]  # the tip face is at tip[0]·T_N + tip[1]

    def solved(self) -> Array:
        """The temperatures of the nodes, and then of the tip face."""
        bands = [np.roll(-self.a_east, 1), self.a_p, np.roll(-self.a_west, -1)]
        nodes = solve_banded((1, 1), bands, self.b, check_finite=False)
        return np.append(nodes, self.tip[0] * nodes[-1] + self.tip[1])

    def residuals(self, temps: Array) -> Array:
        """How far each node's temperature is from what its own equation makes it, in K."""
        west, east = np.append(0, temps[:-1]), np.append(temps[1:], 0)
        return np.asarray(temps - (self.a_west * west + self.a_east * east + self.b) / self.a_p)


def linear_system(fin: Fin, grid: Grid, excess: Array) -> LinearSystem:
    """`excess` is at the base face, the nodes and the tip face."""
    fluid, walls = fin.fluid_temp, fin.fluid_temp + fin.surroundings_excess
    per_area = fin.conductivity((excess[:-1] + excess[1:]) / 2) / grid.gaps
    conductances = grid.face_areas * per_area
    h_r = fin.h_radiation(excess)

    a_west, a_east = np.append(0, conductances[1:-1]), np.append(conductances[1:-1], 0)
    a_p = a_west + a_east + grid.surfaces * (fin.h + h_r[1:-1])
    b = grid.surfaces * (fin.h * fluid + h_r[1:-1] * walls)

    a_p[0] += conductances[0]
    b[0] += conductances[0] * (fluid + fin.base_excess)

    if fin.tip == "temperature":
        share, rest = 0.0, fluid + fin.tip_excess
    else:  # half a cell of conduction, in series with whatever cools the face
        radiating = h_r[-1] if fin.tip == "convective" else 0.0
        total = per_area[-1] + fin.h_tip + radiating
        share, rest = per_area[-1] / total, (fin.h_tip * fluid + radiating * walls - fin.tip_flux) / total
    a_p[-1] += conductances[-1] * (1 - share)
    b[-1] += conductances[-1] * rest

    scale = fin.k * fin.geometry.base_area
    return LinearSystem(a_west / scale, a_p / scale, a_east / scale, b / scale, (float(share), float(rest)))
