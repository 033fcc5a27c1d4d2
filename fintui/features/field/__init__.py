"""A fin in two dimensions."""

from fintui.features import Layout, Listing, PaneListing, Study

# fmt: off
STUDIES = [
    Study("field", "Solve in 2-D, to see if the 1-D model is enough.", ".study.field:field"),
    Study("grids", "Refine a 2-D grid, and see the error fall.", ".study.convergence:grids"),
]
VIEWS = [
    Listing("field.map", "Map", "The fin in 2-D, and the error of 1-D",
            ".views.map:map_and_verdict", "field", 10, takes_in=("field", "field.verdict")),
    Listing("field", "Temperature", "Temperature inside the fin, in 2-D", ".views.map:temperature", "field", 11),
    Listing("field.verdict", "1-D or 2-D", "The 1-D and 2-D results compared", ".views.map:comparison", "field", 12),
    Listing("field.lines", "Lines", "The centre, the surface and the average compared",
            ".views.map:lines", "field", 20, takes_in=("field.core", "field.deviation")),
    Listing("field.core", "Centre", "Centre − surface temperature, and T across the fin", ".views.map:core", "field", 21),
    Listing("field.deviation", "T − average", "Temperature − average temperature at the same x",
            ".views.map:deviation", "field", 22),
]
PANES = [
    PaneListing("Map", "field", "figure"),
    PaneListing("Centre and surface", "field.core", "figure"),
    PaneListing("T − average", "field.deviation", "figure"),
    PaneListing("1-D or 2-D", "field.verdict"),
]
LAYOUTS = [
    Layout("field", [], under=["1-D or 2-D"]),
    Layout("field.verdict", [], under=["Map"]),
    Layout("field.core", [], under=["T − average"]),
    Layout("field.deviation", [], under=["Centre and surface"]),
]
# fmt: on
