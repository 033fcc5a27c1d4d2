"""A fin in two dimensions."""

from fintui.features import Layout, Listing, PaneListing, Study

# fmt: off
STUDIES = [
    Study("field", "Solve in 2-D, to see if the 1-D model is enough.", ".study:field"),
]
VIEWS = [
    Listing("field", "Map", "Temperature inside the fin, in 2-D", ".views:temperature", "field", 10),
    Listing("field.deviation", "T − average", "Temperature − average temperature at the same x",
            ".views:deviation", "field", 21),
    Listing("field.core", "Centre", "Centre − surface temperature, and T across the fin", ".views:core", "field", 22),
    Listing("field.verdict", "1-D or 2-D", "The 1-D and 2-D results compared", ".views:comparison", "field", 23),
]
PANES = [
    PaneListing("Map", "field", "figure"),
    PaneListing("Centre and surface", "field.core", "figure"),
    PaneListing("1-D or 2-D", "field.verdict"),
]
LAYOUTS = [
    Layout("field", ["1-D or 2-D", "Temperature"], under=["Centre and surface"]),
    Layout("field.deviation", ["1-D or 2-D", "Temperature"], under=["Centre and surface"]),
    Layout("field.core", ["1-D or 2-D", "Temperature"], under=["Map"]),
    Layout("field.verdict", ["Temperature", "Section"], under=["Map", "Centre and surface"]),
]
# fmt: on
