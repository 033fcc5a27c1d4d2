"""A pin fin by finite volumes, in plain numpy. Run with: python -m fintui.demos.model_solver

It solves kA d²T/dx² = hp (T − T_fluid), with the base held at T_base and convection from the tip. Each cell's energy
balance is written as in Versteeg and Malalasekera, An Introduction to Computational Fluid Dynamics, chapter 4:

    a_P T_P = a_W T_W + a_E T_E + S_u,    with a_P = a_W + a_E − S_P
"""

import numpy as np
from numpy.typing import NDArray


def solve_pin(
    length: float, diameter: float, k: float, h: float, base_temp: float, fluid_temp: float, cells: int
) -> tuple[NDArray[np.float64], NDArray[np.float64], float]:
    """The x of each cell's centre in m, its temperature in °C, and the heat loss in W. Inputs are in SI and °C."""
    area, perimeter = np.pi * diameter**2 / 4, np.pi * diameter
    dx = length / cells
    x = (np.arange(cells) + 0.5) * dx

    # Each cell conducts to its two neighbours, and its side convects to the fluid.
    a_west = np.full(cells, k * area / dx)
    a_east = np.full(cells, k * area / dx)
    s_u = np.full(cells, h * perimeter * dx * fluid_temp)
    s_p = np.full(cells, -h * perimeter * dx)

    # The first cell has no west neighbour. The base is half a cell away.
    to_base = k * area / (dx / 2)
    a_west[0] = 0
    s_u[0] += to_base * base_temp
    s_p[0] -= to_base

    # The last cell has no east neighbour. Half a cell of conduction is in series with the tip's convection.
    through_tip = h * area / (1 + h * (dx / 2) / k)
    a_east[-1] = 0
    s_u[-1] += through_tip * fluid_temp
    s_p[-1] -= through_tip

    # One row for each cell: −a_W T_W + a_P T_P − a_E T_E = S_u.
    a_p = a_west + a_east - s_p
    matrix = np.diag(a_p) - np.diag(a_west[1:], -1) - np.diag(a_east[:-1], 1)
    temp = np.linalg.solve(matrix, s_u)

    # All that the fin loses enters through its base.
    heat_loss = to_base * (base_temp - temp[0])
    return x, temp, heat_loss


if __name__ == "__main__":
    x, temp, heat_loss = solve_pin(length=0.15, diameter=0.025, k=238, h=15, base_temp=260, fluid_temp=16, cells=5)
    print("  x (m)    T (°C)")
    for place, value in zip(x, temp, strict=True):
        print(f"{place:7.3f} {value:9.3f}")
    print(f"Heat loss: {heat_loss:.3f} W")
