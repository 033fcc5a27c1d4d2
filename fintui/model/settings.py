"""The settings of each study, named STUDY.KEY and saved in a case file's [study.STUDY] table."""

import re

from fintui.model import units
from fintui.model.parameter import Parameter
from fintui.model.parameters import MAX_CELLS

# fmt: off
_TABLE = [
    Parameter(
        "mesh.meshes", "Meshes", "Numbers of cells to compare, with commas between", units.COUNT, 1, MAX_CELLS,
        noun="cells in a mesh", default="10,20,40,80", example="10,20,40,80", group="Mesh study",
    ),
    Parameter(
        "mesh.tolerance", "Tolerance", "How close to exact the heat rate must be", units.PERCENT, 1e-8, 0.5,
        noun="tolerance", default=0.001, example="0.1 %", group="Mesh study",
    ),
]
# fmt: on

SETTINGS = {setting.name: setting for setting in _TABLE}
LISTS = {"mesh.meshes"}  # those that hold several values


def setting_named(name: str) -> Parameter | None:
    return SETTINGS.get(re.sub(r"_\d+$", "", name))
