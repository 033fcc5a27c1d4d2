"""The settings of the field feature, as a case file saves them."""

from fintui.model import units
from fintui.model.parameter import Parameter
from fintui.model.parameters import stepping_method

DIRECT = "direct"

# fmt: off
SETTINGS = [
    Parameter(
        "field.grid", "Grid", "Intervals along × across, as 20x8, or spacings; if empty, fintui chooses",
        noun="grid", example="20x8", group="2-D grid", keywords="2-D mesh, nodes, spacing, dx, dy",
    ),
    Parameter(
        "field.grids", "Grids", "Grids to compare, with commas between; if empty, Grid and finer ones",
        noun="grids", example="10x4, 20x8, 40x16", group="2-D grid",
    ),
    Parameter(
        "field.solver", "Solver", "How the grid's equations are solved", default=DIRECT, noun="solver",
        group="2-D grid", keywords="iteration, iterative, sweeps",
        choices={
            DIRECT: "all at once",
            "jacobi": "sweeps that use only the old values",
            "gauss-seidel": "sweeps that use each new value at once",
            "sor": "Gauss–Seidel, with each change made larger",
        },
        aliases={"gs": "gauss-seidel", "seidel": "gauss-seidel", "gauss–seidel": "gauss-seidel"},
        short_names={"jacobi": "Jacobi", "gauss-seidel": "Gauss–Seidel", "sor": "SOR"},
    ),
    Parameter(
        "field.relax", "Relaxation", "SOR's factor ω, between 0 and 2; if empty, the best", units.NUMBER, 0.01, 1.9999,
        noun="relaxation factor", example="1.7", group="2-D grid", keywords="omega, over-relaxation",
    ),
    Parameter(
        "field.tolerance", "Tolerance", "Stop when no node changes by more than this in a sweep",
        units.TEMPERATURE_DIFFERENCE, 1e-13, 100, noun="tolerance", default=1e-6, example="1e-6", group="2-D grid",
    ),
    Parameter(
        "field.time", "Time", "The moments to show, with commas between; if empty, the steady state", units.TIME,
        0, 1e15,
        noun="time", example="3 s", group="2-D in time",
    ),
    Parameter(
        "field.step", "Step", "The length of one time step; if empty, fintui chooses", units.TIME, 1e-15, 1e15,
        noun="time step", example="0.01 s", group="2-D in time",
    ),
    stepping_method("field.method", noun="method", group="2-D in time"),
]
# fmt: on
LISTS = ["field.time"]
