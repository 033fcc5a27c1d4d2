"""The settings of the numerics feature, as a case file saves them."""

from fintui.model import units
from fintui.model.parameter import Parameter
from fintui.model.parameters import MAX_CELLS

# fmt: off
SETTINGS = [
    Parameter(
        "mesh.meshes", "Meshes", "Numbers of cells to compare, with commas between", units.COUNT, 1, MAX_CELLS,
        noun="cells in a mesh", default="10,20,40,80", example="10,20,40,80", group="Mesh study",
    ),
    Parameter(
        "mesh.tolerance", "Tolerance", "How close to exact the result must be", units.PERCENT, 1e-8, 0.5,
        noun="tolerance", default=0.001, example="0.1 %", group="Mesh study",
    ),
]
# fmt: on
LISTS = ["mesh.meshes"]
