"""One fin: its temperatures, its heat loss and their derivation, alone or beside other fins."""

from fintui.features import EntryRule, Listing, Study

# fmt: off
STUDIES = [
    Study("solve", "Solve a fin: chart, results and table of nodes.", "fintui.solver.solution:solve"),
    Study("compare", "Compare several fins on one chart.", ".study.compare:compare"),
]
VIEWS = [
    Listing("profile", "Curve", "Temperature along the fin", ".views.profile:temperature",
            entry=EntryRule(("kept", "readings"))),
    Listing("profile.error", "Error", "Error at each node", ".views.profile:error"),
    Listing("profile.flow", "Flow", "Heat conducted along the fin", ".views.profile:flow"),
    Listing("profile.losses", "Losses", "Heat loss and performance", ".views.results:losses"),
    Listing("profile.circuit", "Circuit", "Resistance circuit", ".views.circuits:circuit", last=True),
    Listing("nodes", "Nodal values", "Nodal temperatures", ".views.profile:nodal_values"),
    Listing("profile.tips", "Tips", "The same fin with each tip", ".views.compare:tips"),
    Listing("profile.sections", "Shapes", "Other sections of the same area", ".views.compare:sections"),
    Listing("equations", "Derivation", "Derivation of the exact solution", ".views.working.derivation:derivation"),
    Listing("equations.assumptions", "Assumptions", "The model's assumptions",
            ".views.assumptions:assumptions", last=True),
]
PANES = [".views.dashboard:panes_for"]
# fmt: on
