"""The Numerics tab: its search words, and the fields and the key of a mesh study."""

from fintui.kit.tab.actions import offer_action
from fintui.kit.tab.fields import Field, setting_field
from fintui.kit.tab.workspace import Tab, Workspace

_EQUATIONS = Tab(
    "numerics",
    keywords={
        "equations": "analytical, closed form, formula, theory, working, steps",
        "equations.scheme": "matrix, linear system, tridiagonal, TDMA, Thomas, coefficients, stencil, discretisation",
        "equations.iteration": "Newton, nonlinear, residual",
        "equations.assumptions": "Biot number, valid, limits",
    },
)


def _fields(workspace: Workspace) -> list[Field]:
    return [setting_field(workspace.document, name, workspace.system) for name in ("mesh.meshes", "mesh.tolerance")]


_MESH = Tab(
    "numerics",
    _fields,
    [offer_action("use this mesh", "Use the number of cells that is enough")],
    keywords={
        "mesh": "several cases, grid independence, mesh independence, refinement, accuracy",
        "mesh.order": "order of accuracy, GCI",
        "mesh.schemes": "compare methods, compare finite volumes with differences and elements, FVM FDM FEM",
    },
    only_on=("mesh", "mesh.order", "mesh.schemes"),
)
TABS = [_EQUATIONS, _MESH]
