"""How a fin is solved: the equations of a scheme, and how its error falls with the mesh."""

from fintui.features import Layout, Listing, PaneListing, Study

# fmt: off
STUDIES = [
    Study("equations", "Show the derivation, and the equation of each node.", ".study.equations:equations"),
    Study("mesh", "Find how many cells are enough.", ".study.mesh:mesh"),
    Study("schemes", "Compare finite volumes, differences and elements.", ".study.mesh:schemes"),
]
VIEWS = [
    Listing("equations.scheme", "Scheme", "The equations of the scheme", ".views.scheme:scheme", "numerics", 21),
    Listing("equations.iteration", "Iteration", "Each pass of the iteration",
            ".views.scheme:iteration", "numerics", 22),
    Listing("mesh", "Convergence", "Mesh study", ".views.mesh:convergence", "numerics", 31),
    Listing("mesh.order", "Order", "Observed order and Richardson extrapolation", ".views.mesh:order", "numerics", 32),
    Listing("mesh.schemes", "Schemes", "The three schemes compared", ".views.mesh:three_schemes", "numerics", 40),
]
PANES = [
    PaneListing("Convergence", "mesh", "figure"),
    PaneListing("Order", "mesh.order"),
    PaneListing("Three schemes", "mesh.schemes", "figure"),
]
LAYOUTS = [
    Layout("equations.scheme", ["Temperature", "Nodes", "Section"]),
    Layout("equations.iteration", ["Nodes", "Section"], under=["Temperature"]),
    Layout("mesh", ["Order", "Three schemes"], under=["Error"]),
    Layout("mesh.order", ["Three schemes", "Error"], under=["Convergence"]),
    Layout("mesh.schemes", ["Order", "Convergence"]),
]
# fmt: on
